"""Fits selection and F/M to one sample of lengths, and carries the doubt in the life history."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special
from scipy.interpolate import RegularGridInterpolator

from ..._checking._lengths import Frequency
from ..._common._types import Array
from ...errors import FitError
from ...stats.counts import CountFit, fit_counts
from ...stats.optimise import slopes_at
from .growth_groups import Groups, cells, selected
from .steady_stock import SteadyStock

# The working parameters are the logarithms of l50 / linf, of (l95 - l50) / linf, and of Z / M. F
# may be negative there, so that the scatter of the estimates is not cut off at zero.
HIGHEST = 20.0  # F / M
_BOUNDS = np.log([[0.02, 0.0002, 0.1], [1.15, 0.7, 1 + HIGHEST]])
_VAGUE = np.diag([1, 1, 0.25])  # a little curvature, for a parameter that the data leave open
_STRAYS = 3e-4  # the share of the fish that may have any length, so that none is impossible
_STEPS = np.linspace(-2.5, 2.5, 5), np.array([-2.2, 0, 2.2])  # standard deviations: linf, M / k


class Sample:
    """One year's fish, in classes from zero to the greatest length, and the model for them."""

    def __init__(self, fish: Frequency, stock: SteadyStock, doubt: tuple[float, float]) -> None:
        self.stock, self.doubt = stock, doubt
        self.width = fish.width * max(1, int(stock.linf / 100 / fish.width))  # finer is only slower
        top = stock._longest * np.exp(_STEPS[0][-1] * doubt[0])
        self.edges = cells(fish.lower[0], self.width, top, stock.linf)
        places = (self.edges[1:] + self.edges[:-1]) / 2, np.minimum(fish.middle, top)
        of_cell, of_fish = (((at - fish.lower[0]) // self.width).astype(int) for at in places)
        self.place = of_cell - of_cell[0]
        size = self.place[-1] + 1
        self.lower = fish.lower[0] + self.width * (of_cell[0] + np.arange(size))
        self.count = np.bincount((of_fish - of_cell[0]).clip(0, size - 1), fish.count, size)
        self.share = self.count / self.count.sum()

    def life(self, steps: tuple[float, float] = (0, 0)) -> tuple[Groups, float]:
        """The groups and M / k, some standard deviations from the life history that was given."""
        linf, M_over_k = np.exp(np.multiply(steps, self.doubt))
        groups = Groups.of(self.edges, linf * self.stock.linf, self.stock.cv)
        return groups, M_over_k * self.stock.M_over_k

    def gear(self, theta: Array) -> Array:
        """The selection in each cell."""
        l50, rise = self.stock.linf * np.exp(theta[:2])
        return selected(self.edges, l50, rise, self.stock.dome)

    def expected(self, theta: Array, groups: Groups, M_over_k: float) -> Array:
        """The share of the catch in each class."""
        gear = self.gear(theta)
        caught = gear * groups.standing(M_over_k * (1 + np.expm1(theta[2]) * gear))
        share = np.bincount(self.place, caught) / max(caught.sum(), 1e-300)
        return (1 - _STRAYS) * share + _STRAYS / len(share)

    def descend(
        self, start: Array, life: tuple[Groups, float], bounds: Array = _BOUNDS
    ) -> CountFit:
        """The fit from one start, as if one fish had been measured."""
        start = np.clip(start, bounds[0] + 1e-6, bounds[1] - 1e-6)
        return fit_counts(
            lambda theta: self.expected(theta, *life),
            start,
            self.share,
            bounds=(bounds[0], bounds[1]),
            steps=60,
        )

    def curvatures(self, theta: Array, life: tuple[Groups, float]) -> list[Array]:
        """The curvature of one fish's misfit: as the model expects it, and as this sample has it.

        They agree if the model fits. If it does not, the second can be far flatter.
        """

        def slopes(at: Array) -> Array:
            return slopes_at(lambda near: np.log(self.expected(near, *life)), at, np.ones(3))

        here = slopes(theta)
        expected = here * self.expected(theta, *life) @ here.T
        seen = np.array([(here - slopes(theta + step)) @ self.share for step in 1e-3 * np.eye(3)])
        seen = (seen + seen.T) / 2e-3
        return [expected, seen] if np.linalg.eigvalsh(seen).min() > 0 else [expected]

    def logs(self, theta: Array, groups: Groups, M_over_k: float) -> Array:
        """The logarithms of the stock's ratios, and of Z / M, l50 and l95."""
        ratios = self.stock._ratios(groups, M_over_k, np.expm1(theta[2]) * self.gear(theta))
        lengths = self.stock.linf * np.exp(theta[:2]).cumsum()
        return np.r_[np.log(ratios), theta[2], np.log(lengths)]


class Found(NamedTuple):
    """A sample's fit."""

    stock: SteadyStock
    lower: Array
    width: float
    measured: Array
    expected: Array
    draws: Array  # (draws, estimates), in the order of `Sample.logs`
    worth: float  # the number of fish, taken at random, that would scatter as these do
    misfit: float  # the share of the fish that the model puts at the wrong lengths, beyond chance
    rival: float  # the spawning ratio of another fit that is nearly as good, or NaN


def search(sample: Sample, measured: float) -> Found:
    """The best fit from several starts. `measured` is the number of fish, or NaN."""
    life, linf = sample.life(), sample.stock.linf
    if (sample.count > 0).sum() < 4 or measured < 10:
        raise FitError("Three things are estimated, which takes at least 10 fish in 4 classes.")
    middle = np.maximum(sample.lower + sample.width / 2, sample.width / 4) / linf
    low, median, high = middle[np.searchsorted(sample.share.cumsum(), [0.1, 0.5, 0.75])]
    starts = np.log([[low, 0.05, 1.5], [median, 0.15, 3], [high, 0.25, 8]])
    fits = sorted((sample.descend(start, life) for start in starts), key=lambda fit: fit.deviance)
    best = fits[0]
    worth, misfit = _scatter(sample.share, best.expected, measured)
    draws = _draws(sample, best.theta, worth)

    def ratio(fit: CountFit) -> float:
        return min(1, float(np.exp(sample.logs(fit.theta, *life)[0])))

    close = [fit for fit in fits if fit.converged and (fit.deviance - best.deviance) * worth < 4]
    rival = next((ratio(fit) for fit in close if abs(ratio(fit) - ratio(best)) > 0.1), np.nan)
    theta = best.theta
    if theta[2] < 0:
        best = sample.descend(theta, life, np.c_[_BOUNDS[:, :2], [0, 1e-5]])
        theta = np.r_[best.theta[:2], 0]
    selection = linf * np.exp(theta[:2]).cumsum()
    stock = sample.stock.replace(selection=selection, F_over_M=np.expm1(theta[2]))
    expected = best.expected * sample.count.sum()
    return Found(
        stock, sample.lower, sample.width, sample.count, expected, draws, worth, misfit, rival
    )


def _scatter(share: Array, expected: Array, measured: float) -> tuple[float, float]:
    """What a sample is worth, and its misfit, from about a dozen bands with like numbers of fish.

    So neither depends on the width of the classes.
    """
    bands = int(np.clip(measured / 8, 5, 12)) if np.isfinite(measured) else 12
    band = np.minimum((expected.cumsum() - expected / 2) * bands, bands - 1).astype(int)
    band = np.unique(band, return_inverse=True)[1]
    seen, wanted = np.bincount(band, share), np.bincount(band, expected)
    pearson, df = max(((seen - wanted) ** 2 / wanted).sum(), 1e-9), max(len(seen) - 4, 1)
    by_chance = special.chdtrc(df, measured * pearson) > 0.001
    misfit = 0 if by_chance else np.abs(seen - wanted).sum() / 2
    return float(np.fmin(measured, df / pearson)), misfit


def _draws(sample: Sample, theta: Array, worth: float) -> Array:
    """Values of the estimates under the doubt in linf, in M / k and in the sample.

    The sample is refitted on a grid of life histories. Between those, the logarithms of the
    estimates and their standard errors are interpolated.
    """

    @cache
    def refit(*steps: float) -> Array:
        life = sample.life((steps[0], steps[1]))
        fit = sample.descend(theta, life)
        slopes = slopes_at(lambda at: sample.logs(at, *life), fit.theta, np.ones(3))
        variances = [
            np.einsum("pe,pe->e", slopes, np.linalg.solve(worth * curvature + _VAGUE, slopes))
            for curvature in sample.curvatures(fit.theta, life)
        ]
        return np.array([sample.logs(fit.theta, *life), np.sqrt(np.max(variances, axis=0))])

    linf, M_over_k = (steps * bool(sd) for steps, sd in zip(_STEPS, sample.doubt, strict=True))
    grid = np.array([[refit(one, other) for other in M_over_k] for one in linf])
    normal = _normals()
    between = RegularGridInterpolator(_STEPS, grid, bounds_error=False, fill_value=None)
    mean, sd = between(normal[:, :2]).transpose(1, 0, 2)
    values = np.exp(np.minimum(mean + np.abs(sd) * normal[:, 2:], 200))
    values[:, :-3] = np.minimum(values[:, :-3], 1)
    values[:, -3] = np.maximum(values[:, -3] - 1, 0)
    return values


def lives(stock: SteadyStock, doubt: tuple[float, float]) -> Array:
    """The linf and the M / k behind each of a fit's draws."""
    return np.exp(_normals()[:, :2] * doubt) * [stock.linf, stock.M_over_k]


@cache
def _normals() -> Array:
    """Three columns of normal values, spread evenly, so that the intervals need no seed."""
    from scipy.stats import qmc

    return special.ndtri(qmc.Sobol(3, scramble=False).random(4096) + 0.5 / 4096)
