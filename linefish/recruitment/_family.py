"""Least squares on logarithms for many stock-recruit series at once, with error in one or both."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common._types import Array
from ..stats.model import Model
from ..stats.optimise import Minima, minimise
from .ricker_beverton_holt import losses, recruits

REACH = 1e4  # b S beyond this, or below its inverse, at every point: the search has run away
_SHIFTS = np.linspace(-1, 1, 9)[:, None, None]


@dataclass(frozen=True)
class Family(Model):
    """The working parameters are ln a, ln b and, unless it is fixed, gamma.

    `share` is Bergh's eta: the variance of the error in ln S over that of the scatter in ln R.
    """

    gamma: float | None
    share: float
    smallest: float
    largest: float
    pools = False

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return ("a", "b", "gamma") if self.gamma is None else ("a", "b")

    @property
    def ceiling(self) -> float:
        """The highest gamma. Above 0 a curve ends in a cliff, and with error in the stock any
        poor year could be explained as having fallen off it."""
        return 0.0 if self.share else 1.0

    def gammas(self, params: Array) -> Any:
        """Gamma, as a number or a column, from working or reported parameters."""
        return params[:, 2:3] if self.gamma is None else self.gamma

    def curve(self, x: Array, params: Array) -> Array:
        stock = np.where(x >= 0, x, np.nan)
        return recruits(stock, params[:, :1], params[:, 1:2], self.gammas(params))

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        fitted = np.exp(self._height(np.log(x), theta))
        return fitted, fitted[:, None] * self._slopes(np.log(x), theta)

    def report(self, theta: Array) -> Array:
        with np.errstate(over="ignore"):
            params = np.column_stack([np.exp(theta[:, :2]), theta[:, 2:]])
        b, gamma = params[:, 1:2], self.gammas(theta)
        good = (b * self.largest > 1 / REACH) & (b * self.smallest < REACH)
        return np.where(good & (gamma > -100), params, np.nan)

    def sensitivity(self, theta: Array) -> Array:
        return np.diag([*np.exp(theta[:2]), 1][: len(theta)])

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        y = np.where(weights > 0, y, self._height(np.log(x), theta[None]))
        return self.estimates(self.solve(np.log(x), y, weights, theta))

    def estimates(self, found: Minima) -> Array:
        """The reported parameters of each search; NaN where it found no minimum."""
        return np.where(found.converged[:, None], self.report(found.theta), np.nan)

    def solve(
        self, x: Array, y: Array, weights: Array, start: Array, tolerance: float = 1e-8
    ) -> Minima:
        """Fit each row of ln S (`x`) and ln R (`y`). A single row of anything serves for all."""
        x, y, weights, start = np.atleast_2d(x, y, weights, start)
        count, n, p = max(map(len, (x, y, weights, start))), x.shape[1], start.shape[1]

        # Each row's data ride along as parameters that do not move, so that rows can differ in x.
        def misfit(row: Array) -> tuple[Array, Array]:
            distance, slopes, _ = self.distances(row[:, p : p + n], row[:, p + n :], row[:, :p])
            return 1 - distance, slopes  # against a target of 1, which sets the scale of rounding

        rows = np.hstack([np.broadcast_to(v, (count, v.shape[1])) for v in (start, x, y)])
        found = minimise(
            misfit, rows, np.ones(n), weights, free=list(range(p)), tolerance=tolerance, steps=100
        )
        if self.gamma is None and (over := found.theta[:, 2] > self.ceiling).any():
            held = rows[over] if self.share else found.theta[over]
            held[:, 2] = self.ceiling
            weights = np.broadcast_to(weights, (count, n))[over]
            again = minimise(misfit, held, np.ones(n), weights, free=[0, 1], tolerance=tolerance)
            for whole, part in zip(found, again, strict=True):
                whole[over] = part
        return found._replace(theta=found.theta[:, :p])

    def distances(self, x: Array, y: Array, theta: Array) -> tuple[Array, Array, Array]:
        """Each point's signed distance from the curve, minus its derivatives, and its true ln S.

        The squares add up to the sum in section 7.6.2 of Bergh (1986), with each point's error
        in ln S already at its best value.
        """
        above = y - self._height(x, theta)
        if not self.share:
            return above, self._slopes(x, theta), x
        true = self._nearest(x, y, theta, above)
        above, slopes = y - self._height(true, theta), self._slopes(true, theta)
        distance = np.sign(above) * np.sqrt(above**2 + (true - x) ** 2 / self.share)
        return distance, slopes / np.sqrt(1 + self.share * (1 + slopes[:, 1:2]) ** 2), true

    def _nearest(self, x: Array, y: Array, theta: Array, above: Array) -> Array:
        """A point under a dome can belong to either side, so a grid comes before Newton's steps.

        All points move at once, which is far faster than a search by SciPy for each.
        """
        reach = np.fmin(np.sqrt(self.share) * np.abs(above), 4)
        trials = _SHIFTS * reach
        cost = (y - self._height(x + trials, theta)) ** 2 + trials**2 / self.share
        shift = np.take_along_axis(trials, cost.argmin(axis=0)[None], axis=0)[0]
        for _ in range(15):
            above = y - self._height(x + shift, theta)
            crowding = np.exp(theta[:, 1:2] + x + shift)
            room = 1 - self.gammas(theta) * crowding
            slope = 1 - crowding / room
            plain = slope**2 + 1 / self.share
            bend = np.maximum(plain + above * crowding / room**2, plain / 10)
            step = np.clip((above * slope - shift / self.share) / bend, -reach / 6, reach / 6)
            shift = shift + step
            if not (np.abs(step) > 1e-7).any():
                break
        return x + shift

    def _height(self, x: Array, theta: Array) -> Array:
        """ln R at ln S = `x`."""
        return theta[:, :1] + x - losses(np.exp(theta[:, 1:2] + x), self.gammas(theta))

    def _slopes(self, x: Array, theta: Array) -> Array:
        crowding, gamma = np.exp(theta[:, 1:2] + x), self.gammas(theta)
        z = gamma * crowding
        slopes = [np.ones_like(z), -crowding / (1 - z)]
        if self.gamma is None:
            small = np.abs(z) < 1e-5
            exact = (losses(crowding, gamma) + slopes[1]) / np.where(small, 1, gamma)
            slopes.append(np.where(small, -(crowding**2) * (1 / 2 + 2 * z / 3), exact))
        return np.stack(slopes, axis=1)

    def starts(self, x: Array, y: Array) -> Array:
        """The best points of a grid over b, for each of several gammas. ln a is then a mean."""
        b = np.geomspace(0.003 / self.largest, 300 / self.smallest, 60)[:, None]
        best = []
        for gamma in (
            [-4, -2, -1, -0.5, 0, self.ceiling / 2] if self.gamma is None else [self.gamma]
        ):
            with np.errstate(all="ignore"):
                level = y - x + losses(b * np.exp(x), gamma)
                row = np.nanargmin(level.var(axis=1))
            best.append([level[row].mean(), np.log(b[row, 0]), gamma])
        starts = np.array(best)[:, : len(self.names)]
        if not self.share:
            return starts
        # Error in the stock hides crowding, so the best b may lie well above the plain fit's.
        # A higher a with it makes a steep dome, with points on both of its sides.
        shifts = np.array(
            [[0, 0, 0], [0.5, 1, 0], [1, 2, 0], [1, 0.5, 0], [1.5, 1, 0], [3, 1.5, 0]]
        )
        return np.vstack([starts + shift[: len(self.names)] for shift in shifts])
