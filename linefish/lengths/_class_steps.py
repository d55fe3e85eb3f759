"""Steps a steady stock through its length classes: back from the catch, or on from the recruits."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._checking._lengths import SLACK
from .._common._types import Array
from ..growth.curves import age_at_length
from ..mortality.catch_equations import survivors
from ..vpa.classical.pope_and_exact import step_back

METHODS = {"jones": "Jones's approximation", "exact": "the exact catch equation"}
_NODES = 8  # lengths at which the exact method looks at the fish of a class


@dataclass(frozen=True)
class Steps:
    """Length classes under several life histories at once.

    `linf` and `k` are columns, with a row for each life history, and `M` has a column for each
    class. The last class is open, and so is any that reaches linf.
    """

    lower: Array
    width: float
    linf: Array
    k: Array
    M: Array
    exact: bool

    @cached_property
    def open(self) -> Array:
        """Whether no fish grows out of each class."""
        reaches = self.lower + (1 + SLACK) * self.width >= self.linf
        return reaches | (self.lower == self.lower[-1])

    @cached_property
    def years(self) -> Array:
        """The time taken to grow through each class, or 1 in place of an endless time."""
        start, end = (age_at_length(self.lower + w, self.linf, self.k, 0) for w in (0, self.width))
        return np.where(self.open, 1, end - start)

    @property
    def middle(self) -> Array:
        """The midpoint of each class. An open one runs to linf."""
        upper = np.where(self.open, np.maximum(self.linf, self.lower), self.lower + self.width)
        return (self.lower + upper) / 2

    def back(self, catch: Array, terminal_E: Array) -> tuple[Array, Array]:
        """The number that grow into each class in a year, and F there."""
        from_here = catch[:, ::-1].cumsum(axis=1)[:, ::-1]
        numbers = from_here / terminal_E
        F = self.M * terminal_E / (1 - terminal_E)
        natural, method = self.M * self.years, "exact" if self.exact else "pope"
        for i in reversed(range(len(self.lower) - 1)):
            rows = ~self.open[:, i] & (from_here[:, i + 1] > 0)
            after, caught = numbers[rows, i + 1], catch[rows, i]
            # Jones's step is Pope's, over the time in the class instead of a year.
            numbers[rows, i] = step_back(after, caught, natural[rows, i], method)[0]
            F[rows, i] = self.M[rows, i] * caught / (numbers[rows, i] - after - caught)
        return numbers, F

    def standing(self, recruits: Array, F: Array) -> Array:
        """The mean number in the sea in each class, given the number that enter the first."""
        Z = F + self.M
        if self.exact:
            survival = survivors(1, Z, self.years)
        else:
            half = survivors(1, self.M, self.years / 2)
            survival = (half * (half - F / Z) / (1 - half * F / Z)).clip(min=0)
        survival = np.where(self.open, 0, survival)
        entering = np.cumprod(np.column_stack([recruits, survival[:, :-1]]), axis=1)
        return entering * (1 - survival) / Z

    def lengths(self, F: Array) -> tuple[Array, Array]:
        """Lengths that stand for the fish of each class, along a new first axis; and their weights.

        Jones's approximation uses the midpoint. The exact method follows the fish through the
        class, which matters in the open one, where heavy fishing leaves few near linf.
        """
        if not self.exact:
            return self.middle[None], np.ones(1)
        nodes, weights = np.polynomial.legendre.leggauss(_NODES)
        Z = F + self.M
        dying = np.where(self.open, 1, 1 - survivors(1, Z, self.years))
        to_grow = (1 - dying * (nodes[:, None, None] + 1) / 2) ** (self.k / Z)
        return self.lower + (self.linf - self.lower).clip(min=0) * (1 - to_grow), weights / 2
