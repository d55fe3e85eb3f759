"""One year of deaths and catches, in equal steps, for many futures at once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._common._types import Array
from ..errors import FitError
from ..mortality.catch_equations import mean_numbers, survivorship


@dataclass(frozen=True)
class Year:
    """A year's rates. The tables have a row for each step and a column for each age.

    `landed` and `wasted` are the rates per year at which fish are landed, and die after being
    discarded, when F is 1. Numbers have a row for each future, and F has a value for each.
    """

    M: Array
    landed: Array
    wasted: Array
    mass: Array

    def Z(self, F: Array) -> Array:
        """Total mortality over the whole year, by future and age."""
        return self.M + F[:, None] * (self.landed + self.wasted).mean(axis=0)

    def exposure(self, numbers: Array, F: Array) -> Array:
        """The fish-years lived in each step. Times a rate, this is the catch equation."""
        deaths = (self.M + F[:, None, None] * (self.landed + self.wasted)) / len(self.mass)
        alive = numbers[:, None, :]
        if len(self.mass) > 1:
            alive = alive * survivorship(deaths.swapaxes(1, 2)).swapaxes(1, 2)
        return mean_numbers(alive, deaths) / len(self.mass)

    def weighed(self, exposure: Array, rate: Array) -> Array:
        """The mass that `rate` takes in each future, for each unit of F."""
        return np.einsum("rsa,sa->r", exposure, rate * self.mass)

    def rate_for(self, numbers: Array, quota: Array, most: float) -> tuple[Array, Array]:
        """The lowest F that lands each quota, and whether it does. If none does, F is `most`.

        Landings rise ever more slowly with F, and may fall again if fish are caught before they
        have grown. Secant steps from zero therefore approach the first solution from below.
        SciPy's bracketed searches take one future a call, and are many times slower.
        """
        F, met = np.zeros(len(quota)), quota == 0
        unfished = self.exposure(np.ones((1, len(self.M))), np.zeros(1))[0]
        slope = numbers @ (unfished * self.landed * self.mass).sum(axis=0)
        F[~met] = most
        rows = np.flatnonzero(~met & (slope * most > quota))
        wanted = quota[rows]
        trial, low, high = wanted / slope[rows], 0 * wanted, np.full(len(rows), np.inf)
        last, last_gap = low, -np.ones(len(rows))
        for _ in range(200):
            if not len(rows):
                return F, met
            landed = trial * self.weighed(self.exposure(numbers[rows], trial), self.landed)
            gap = landed / wanted - 1
            F[rows], met[rows] = trial, np.abs(gap) < 1e-10
            going = ~met[rows] & ((trial < most) | (gap > 0))
            low, high = np.where(gap < 0, trial, low), np.where(gap > 0, trial, high)
            with np.errstate(all="ignore"):
                step = trial - gap * (trial - last) / (gap - last_gap)
            step = np.minimum(np.where((step > low) & (step < high), step, (low + high) / 2), most)
            rows, wanted, low, high, last, last_gap, trial = (
                part[going] for part in (rows, wanted, low, high, trial, gap, step)
            )
        raise FitError("The search for the F that takes the quota did not settle.")
