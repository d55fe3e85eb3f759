"""Follows each cohort back through time: exactly, or by Pope's or MacCall's approximation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from ..._checking import _inputs, _tables
from ..._common._types import Array
from ...errors import DataError
from ...mortality.catch_equations import a_year_on, catch_equation, log_mean_slope
from .. import settings

METHODS = {
    "pope": "Pope's approximation",
    "maccall": "MacCall's approximation",
    "exact": "the exact catch equation",
}

# Given a row number and the F found so far in that year, the F to assume at each age.
Rule = Callable[[int, Array], Array]


class Solution(NamedTuple):
    """Arrays by year and age. `assumed` marks the cells in which F was set, not calculated."""

    numbers: Array
    F: Array
    assumed: Array


def step_back(after: Array, catch: Array, M: Array, method: str) -> tuple[Array, Array]:
    """The numbers at the start of a year, and its F, from those at its end (equations 5.3 to 5.6).

    With no survivors F is infinite, or NaN if there was no catch either.
    """
    lift = np.exp(M / 2) if method == "pope" else 1 / special.exprel(-M)
    unfished = after * np.exp(M)
    numbers = unfished + catch * lift
    with np.errstate(divide="ignore", invalid="ignore"):
        F = np.log1p(catch * lift / unfished)
    if method == "exact":
        solve = (after > 0) & (catch > 0)
        F[solve] = _exact_F(np.log(catch[solve] / after[solve]), M[solve], F[solve])
        numbers[solve] = after[solve] * np.exp(F[solve] + M[solve])
        numbers[after == 0] = catch[after == 0]  # an infinite F leaves no time for natural deaths
    return numbers, F


def _exact_F(log_ratio: Array, M: Array, F: Array) -> Array:
    """Solve for the F that gives this logarithm of the catch per survivor, starting at `F`.

    That logarithm is a rising, convex function of ln F, so Newton's method cannot fail.
    """
    from scipy.optimize import newton  # slow to load, and seldom needed

    def gap(log_F: Array) -> Array:
        Z = np.exp(log_F) + M
        return log_F + np.log(special.exprel(-Z)) + Z - log_ratio

    def slope(log_F: Array) -> Array:
        F = np.exp(log_F)
        return 1 + F * (1 + log_mean_slope(F + M))

    # The error that remains is about the square of the tolerance.
    return np.exp(newton(gap, np.log(F), slope, tol=1e-8, disp=False)) if len(F) else F


@dataclass(frozen=True)
class Cohorts:
    """Checked catches, with what is needed to step back through them."""

    catch: pd.DataFrame
    M: Array
    method: str
    plus_group: bool
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, catch: Any, M: Any, method: str, plus_group: bool) -> Cohorts:
        """Check what the user gave."""
        table = _tables.by_year_and_age("catch", catch)
        settings.in_order("catch", catch)
        _tables.unbroken("catch", table)
        _inputs.choice("method", method, METHODS)
        if not isinstance(plus_group, bool | np.bool_):
            raise DataError(
                f"plus_group must be True or False, not {plus_group!r}. It says whether the last "
                "column holds all older fish as well."
            )
        if len(table) < 2 or table.shape[1] < 2 + plus_group:
            raise DataError(
                "To follow a cohort, catch needs at least two years and two ages, not counting a "
                "plus group. For a single year, use a catch curve."
            )
        notes: list[str] = []
        rates = settings.rates("M", M, table, notes)
        if rates.max() > 10:
            raise DataError(f"M reaches {rates.max():g}. It is a rate per year, not a percentage.")
        notes += [] if plus_group else settings.undeclared(table)
        notes += settings.odd_years(table)
        return cls(table, rates, method, bool(plus_group), tuple(notes))

    @property
    def true_ages(self) -> int:
        """How many columns hold a single age."""
        return self.catch.shape[1] - self.plus_group

    @property
    def closed(self) -> Array:
        """Whether each year had no catch at all."""
        return ~self.catch.to_numpy().any(axis=1)

    def first(self, years: int) -> Cohorts:
        """The same, as it stood after this many years."""
        return Cohorts(self.catch.iloc[:years], self.M[:years], self.method, self.plus_group)

    def solve(self, rule: Rule | None, left: Array | None = None) -> Solution:
        """Work back from the end of each cohort.

        `left` holds the survivors of the cells in which a cohort leaves the table, or NaN. A
        cohort without them starts from its last catch, at the F that `rule` gives. With no rule
        it stays unknown.
        """
        catch, M, ages = self.catch.to_numpy(), self.M, self.true_ages
        after = np.full(catch.shape, np.nan) if left is None else left.copy()
        N, F, assumed = np.empty(catch.shape), np.empty(catch.shape), np.zeros(catch.shape, bool)
        for y in reversed(range(len(catch))):
            N[y], F[y] = step_back(after[y], catch[y], M[y], self.method)
            start = np.isnan(after[y]) & (catch[y] > 0)
            if rule is not None and start.any():
                F[y, start] = rule(y, F[y])[start]
                if (idle := start & (F[y] == 0)).any():
                    raise DataError(
                        f"The terminal F is zero at age {_inputs.listed(self.catch.columns[idle])} "
                        f"in {self.catch.index[y]}, but fish were caught there."
                    )
                N[y, start] = catch[y, start] / catch_equation(1, F=F[y, start], M=M[y, start])
                assumed[y] = start
            if y:
                after[y - 1, : ages - 1] = N[y, 1:ages]
        F[(catch == 0) & ((N != 0) | self.closed[:, None])] = 0
        self._carry_forward(N, F)
        return Solution(N, F, assumed)

    def _carry_forward(self, N: Array, F: Array) -> None:
        """Fill in the years after a cohort's last catch, in which only natural deaths occur."""
        for y in np.flatnonzero((np.isnan(N) & (F == 0))[1:].any(axis=1)):
            Z = np.where(np.isinf(F[y]), np.nan, F[y]) + self.M[y]
            alive = a_year_on(N[y], Z, plus_group=self.plus_group)
            N[y + 1, 1:] = np.where(np.isnan(N[y + 1, 1:]), alive[1:], N[y + 1, 1:])
