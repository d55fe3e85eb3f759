"""A stock stepped through its history of catches, and the search for the best such history."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from .._common._types import Array
from ..errors import FitError
from ..stats.bisection import bisect
from ..stats.optimise import Evaluate, Minima, differentiate, dips, minimise
from ._derived import Deriving
from .schaefer_fox import FASTEST, peak, room, room_slope

SLOWEST = 1e-3  # a smaller r is no production at all
LIGHTEST = 1e-4  # the largest catch as a share of K, below which K has run away
P_RANGE = (-0.95, 10.0)
START_RANGE = (0.01, 2.0)


@dataclass(frozen=True, eq=False)
class History(Deriving):
    """x is the year. `p` and `start` are estimated where they are None.

    The working parameters are r, the largest catch over K, and ln(qK); then p and the starting
    depletion, if free. In these the valley of equal MSY is straight, an endless stock is an
    ordinary point, and no step depends on the unit of mass.
    """

    first: int
    catch: Array
    p: float | None
    start: float | None
    positive = ("r", "K", "q", "start_depletion", "msy", "depletion")

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        free = [n for n, v in (("p", self.p), ("start_depletion", self.start)) if v is None]
        return ("r", "K", "q", *free, "msy", "depletion")

    def shape_and_start(self, values: Array) -> tuple[Any, Any]:
        """p and the starting depletion, from working or reported parameters."""
        start = self.start or values[:, 3 + (self.p is None)]
        return values[:, 3] if self.p is None else self.p, start

    def path(self, r: Array, taken: Array, p: Any, start: Any) -> Array:
        """B/K (years + 1, batch) at the start of each year; `taken` is the largest catch over K."""
        path = np.empty((len(self.catch) + 1, len(r)))
        path[0] = start
        for t, share in enumerate(self.catch / self.catch.max()):
            path[t + 1] = path[t] * (1 + r * room(path[t], p)) - share * taken
        return np.where((path > 0).all(axis=0), path, np.nan)

    def depletions(self, params: Array) -> Array:
        """`path`, from reported parameters."""
        return self.path(
            params[:, 0], self.catch.max() / params[:, 1], *self.shape_and_start(params)
        )

    def curve(self, x: Array, params: Array) -> Array:
        path, time = self.depletions(params), x - self.first
        inside = (time >= 0) & (time <= len(self.catch))
        before = np.where(inside, np.minimum(time, len(self.catch) - 1), 0).astype(int)
        part = np.where(inside, time - before, np.nan)[:, None]
        return (
            (path[before] * (1 - part) + path[before + 1] * part) * params[:, 1] * params[:, 2]
        ).T

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        fitted, slopes = self.logarithms(x, theta)
        return np.exp(fitted), slopes * np.exp(fitted)[:, None]

    def objective(self, x: Array, log: bool) -> Evaluate:
        return lambda theta: (self.logarithms if log else self.evaluate)(x, theta)

    def logarithms(self, x: Array, theta: Array) -> tuple[Array, Array]:
        """ln(qB) and its derivatives, which are stepped through the years as the biomass is."""
        r, (p, start) = (
            np.where(theta[:, 0] < FASTEST, theta[:, 0], np.nan),
            self.shape_and_start(theta),
        )
        path = self.path(r, theta[:, 1], p, start)
        spare = room(path[:-1], p)
        carried = 1 + r * ((1 + p) * spare - 1)
        slopes = np.zeros((len(path), theta.shape[1], len(r)))
        slopes[1:, 0] = path[:-1] * spare
        slopes[1:, 1] = -self.catch[:, None] / self.catch.max()
        if self.p is None:
            slopes[1:, 3] = r * path[:-1] * room_slope(np.log(path[:-1]), p)
        if self.start is None:
            slopes[0, -1] = 1
        for t in range(len(self.catch)):
            slopes[t + 1] += carried[t] * slopes[t]
        rows = (x - self.first).astype(int)
        slopes = slopes[rows] / path[rows, None]
        slopes[:, 2] = 1
        return (np.log(path[rows]) + theta[:, 2]).T, np.ascontiguousarray(slopes.T)

    def faults(self, theta: Array) -> dict[str, Any]:
        """Each way of lying outside the family, and the rows that do."""
        p, start = self.shape_and_start(theta)
        return {
            "K": theta[:, 1] < LIGHTEST,
            "p": (self.p is None) & ((p < P_RANGE[0]) | (p > P_RANGE[1])),
            "start": (self.start is None) & ((start < START_RANGE[0]) | (start > START_RANGE[1])),
            "slow": theta[:, 0] < SLOWEST,
            "fast": theta[:, 0] > 0.99 * FASTEST,
        }

    def free(self, theta: Array) -> Array:
        outside = np.any(np.broadcast_arrays(*self.faults(theta).values()), axis=0)
        params = np.where(outside[:, None], np.nan, theta)
        params[:, 1] = self.catch.max() / params[:, 1]
        params[:, 2] = np.exp(params[:, 2]) / params[:, 1]
        return params

    def derive(self, params: Array) -> Array:
        level, pressure = peak(self.shape_and_start(params)[0])
        msy = params[:, 0] * pressure * params[:, 1] * level
        return np.column_stack([msy, self.depletions(params)[-1]])

    def sensitivity(self, theta: Array) -> Array:
        scale = 1e-3 * np.r_[theta[:2], np.ones(len(theta) - 2)]
        return differentiate(self.report, theta[None], scale)[0]

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        return super().refit(x, y, weights, theta, log)[:, : len(theta)]


class Best(NamedTuple):
    """The best working parameters, all the true minima, and the least sums of squares at the two
    ends of r."""

    theta: Array
    minima: Minima
    slowest: float
    fastest: float


_CAUSES = {
    "K": "The catch rate does not fall in answer to the catches, so K has no upper limit. "
    "Fishing may be too light to show, or the catch rate may not follow the stock.",
    "p": "These data cannot fix the shape of the curve: p runs away. Give p, or fit "
    'model="schaefer" and model="fox" and report both.',
    "start": "These data cannot fix the starting depletion: it runs away. Give start_depletion "
    "a number, and try several.",
    "slow": "The catch rate is best fitted by a stock with no production at all: the best r is "
    "zero, so there is no estimate of MSY. Years in which the stock recovers are needed.",
    "fast": f"r has no upper limit below {FASTEST:g}, where yearly steps become unstable. The "
    "catch rate shows no lasting effect of the catches, or the stock did not start where assumed.",
}


def search(model: History, year: Array, y: Array) -> Best:
    """Find the best K and q at each r of a grid, then set r free from the best few and each dip."""
    objective, weights = model.objective(year, True), np.ones(len(y))
    rates = np.geomspace(SLOWEST, 0.98 * FASTEST, 25)
    extras = [(0.0, 1.0, 3.0)] * (model.p is None) + [(0.2, 0.5, 1.0)] * (model.start is None)
    grid = np.array([(r, 0, 0, *others) for r, *others in itertools.product(rates, *extras)])
    free = [*range(1, grid.shape[1])]
    profile = minimise(objective, _sized(model, grid, year, y), y, weights, free=free, steps=30)
    # A negative K would let the catches feed the stock.
    rss = np.where(profile.theta[:, 1] > 0, profile.rss, np.inf)
    order = np.argsort(rss if np.isfinite(rss).any() else profile.rss)
    by_rate = rss.reshape(len(rates), -1)
    lowest, rows = (
        by_rate.min(axis=1),
        by_rate.argmin(axis=1) + np.arange(len(rates)) * by_rate.shape[1],
    )
    hollows = rows[1:-1][dips(lowest)[1:-1]]
    starts = profile.theta[pd.unique(np.r_[order[:4], order[grid[order, 0] < 1][:1], hollows])]
    slowest, fastest = lowest[[0, -1]]
    minima: list[Minima] = []
    for attempt in range(4):
        found = minimise(objective, starts, y, weights, tolerance=1e-13, steps=150)
        # At the largest r the steps zigzag, and can follow the noise. That is only a rival.
        zigzag = model.faults(found.theta)["fast"]
        fastest = found.rss[zigzag].min(initial=fastest)
        sound = np.isfinite(model.free(found.theta)[:, 0] + found.rss)
        scores = np.where(zigzag & sound.any(), np.inf, found.rss)
        true = sound & found.converged
        minima.append(found.ranked(true))
        # A K that has passed through infinity is outside the family, however well it fits.
        beyond = found.theta[:, 1] < 0
        if beyond.any() and true.any() and found.rss[true].min() < _endless(model, grid, year, y):
            scores[beyond] = np.inf
        tied = scores <= scores.min() * (1 + 1e-7)
        best = int(np.argmax(tied & found.converged if (tied & found.converged).any() else tied))
        theta = found.theta[[best]]
        for name, fault in model.faults(theta).items():
            if np.any(fault):
                raise FitError(_CAUSES[name])
        if found.converged[best]:
            every = Minima(*map(np.concatenate, zip(*minima, strict=True)))
            return Best(theta[0], every, slowest, fastest)
        # Where the stock was nearly emptied, the valley is too narrow and curved to walk along.
        # Lay a finer grid of r across it instead.
        fine = np.repeat(theta, 41, axis=0)
        fine[:, 0] *= np.exp(np.linspace(-0.4, 0.4, 41) / 10**attempt)
        near = minimise(objective, _sized(model, fine, year, y), y, weights, free=[1, 2], steps=30)
        starts = np.vstack([theta, near.theta[near.rss.argmin()]])
    raise FitError(
        "No one history of the stock fits best: either many fit equally well, or the best "
        "is all but emptied by the catches. Check the last catches, or fix p and "
        "start_depletion if they were estimated."
    )


def _endless(model: History, grid: Array, year: Array, y: Array) -> float:
    """The least sum of squares for a stock that is too large to feel the catches."""
    free = [*range(2, grid.shape[1])]
    found = minimise(model.objective(year, True), grid, y, np.ones(len(y)), free=free, steps=30)
    return float(found.rss.min())


def _sized(model: History, theta: Array, year: Array, y: Array) -> Array:
    """Give each row a good K and q. The best K is often barely above the least that survives."""

    def lasts(size: Array) -> np.ndarray:
        return model.path(theta[:, 0], size, *model.shape_and_start(theta))[-1] > 0

    with np.errstate(all="ignore"):
        edge = bisect(lasts, np.zeros(len(theta)), np.full(len(theta), 4.0), 40)
        shares = special.expit(np.r_[np.arange(-5, 5, 0.4), 5:24])
        grid = np.repeat(theta, len(shares), axis=0)
        grid[:, 1] = np.outer(edge, shares).ravel()
        path = model.path(grid[:, 0], grid[:, 1], *model.shape_and_start(grid))
        misfit = y[:, None] - np.log(path[(year - model.first).astype(int)])
    grid[:, 2] = misfit.mean(axis=0)
    score = np.nan_to_num(misfit.var(axis=0), nan=np.inf).reshape(-1, len(shares))
    return grid[score.argmin(axis=1) + len(shares) * np.arange(len(score))]
