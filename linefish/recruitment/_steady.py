"""The peak of the sustainable yield, for many stock-recruit curves at once."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._common._types import Array
from ..per_recruit.reference_points import PerRecruit
from ._family import REACH, Family
from .ricker_beverton_holt import settled

NAMES = ["msy", "msyl", "K", "F_msy"]
BLOCK = 50  # series that are refitted together


class Schedule(NamedTuple):
    """A per-recruit model worked out once, at values of F that are even on a log scale."""

    F: Array
    spawning: Array
    taken: Array  # yield for each unit of spawning biomass
    unfished: float

    @classmethod
    def of(cls, model: PerRecruit) -> Schedule:
        F = np.geomspace(1e-6, min(10, model._heaviest()), 3000)
        spawning = model.spawning_biomass(F)
        taken = model.yield_per_recruit(F) / np.where(spawning > 0, spawning, np.inf)
        return cls(F, spawning, taken, float(model.spawning_biomass(0)))

    def peaks(self, a: Array, b: Array, gamma: Any) -> Array:
        """A row of `NAMES` for each row of the columns `a` and `b`. A dying stock has zeros."""
        stock = settled(self.spawning, a, b, gamma)
        yields, rows = stock * self.taken, np.arange(len(stock))[:, None]
        near = np.clip(yields.argmax(axis=1), 1, len(self.F) - 2)[:, None] + np.arange(-1, 2)
        # A parabola through the best three points places the peak between them.
        left, middle, right = yields[rows, near].T
        bend = 2 * middle - left - right
        t = np.where(bend > 0, (right - left) / np.where(bend > 0, 2 * bend, 1), 1).clip(-1, 1)
        blend = np.column_stack([t * (t - 1) / 2, 1 - t**2, t * (t + 1) / 2])
        msy, msyl, F = (
            (blend * values).sum(axis=1)
            for values in (yields[rows, near], stock[rows, near], self.F[near])
        )
        K = settled(self.unfished, a, b, gamma)[:, 0]
        return np.column_stack([msy, msyl, K, np.where(K > 0, F, 0)])


class Refits(NamedTuple):
    """Makes a block of new series, refits them, and finds the peak of each."""

    schedule: Schedule
    family: Family
    theta: Array
    x: Array  # ln(stock)
    y: Array  # ln(recruits)
    sigma: float

    def resampled(self, random: np.random.Generator) -> Array:
        """Years drawn with replacement."""
        n = len(self.x)
        order = np.lexsort((self.y, self.x))  # so that the order of the rows does not matter
        weights = random.multinomial(n, np.full(n, 1 / n), size=BLOCK).astype(float)
        peaks = self._refit(self.x[order], self.y[order], weights)
        peaks[np.count_nonzero(weights, axis=1) <= len(self.theta)] = np.nan
        return peaks

    def simulated(self, random: np.random.Generator) -> Array:
        """New errors about `x` and `y`, which are then the true stocks and the curve."""
        in_stock, in_recruits = random.normal(0, self.sigma, (2, BLOCK, len(self.x)))
        x = self.x + np.sqrt(self.family.share) * in_stock
        return self._refit(x, self.y + in_recruits, np.ones(len(self.x)))

    def mean_peaks(self, theta: Array, variance: Array) -> Array:
        """The peaks of the mean curves, from working parameters and the variance of the scatter."""
        a = np.exp(theta[:, 0] + variance * (1 - self.family.share) / 2)
        return self.schedule.peaks(a[:, None], np.exp(theta[:, 1:2]), self.family.gammas(theta))

    def _refit(self, x: Array, y: Array, weights: Array) -> Array:
        found = self.family.solve(x, y, weights, self.theta)
        with np.errstate(all="ignore"):
            peaks = self.mean_peaks(found.theta, found.rss / (len(self.x) - len(self.theta)))
            # A level curve has no finite a, but still has an MSY. A straight one has none.
            bends = np.exp(found.theta[:, 1]) * self.family.largest > 1 / REACH
        return np.where((found.converged & bends)[:, None], peaks, np.nan)
