"""What the model expects of each source of data, and how badly it misses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from .._common._types import Array
from ..stats.scoring import Misfit
from . import dynamics
from .life import life
from .observations import Observations
from .parameters import Parameters

STRAY = 1e-3  # the share of fish whose length or age is taken to be recorded at random


@dataclass(frozen=True)
class Weights:
    """What is settled between searches, and held during each.

    `lengths` and `ages` are what one fish is worth in each year, and `sd` the standard deviations
    of each series. `luck` is the mean of each year class's luck. For `tilt`, see `weighting.tilt`.
    """

    lengths: Array
    ages: Array
    sd: dict[str, Array]
    luck: Array
    tilt: Array


class Model(NamedTuple):
    """The data, the unknowns with their priors, and the weights."""

    data: Observations
    parameters: Parameters
    weights: Weights

    def misfit(self, theta: Array) -> Misfit:
        """The sum over every source and prior."""
        return Guess(self, theta).misfit


def added(*parts: Misfit) -> Misfit:
    """The misfit of several sources together."""
    return Misfit(*(sum(values[1:], values[0]) for values in zip(*parts, strict=True)))


def normal(error: Array, slopes: Array, sd: Array | float) -> Misfit:
    """The misfit of observed less expected values, whose errors are normal."""
    error, slopes = error / sd, slopes / np.reshape(sd, (-1, 1))
    return Misfit(float(error @ error), error @ slopes, slopes.T @ slopes)


class Guess:
    """The stock that some parameters describe, and the data that it would give.

    In the sampled years, `by_age` (year, class, age) is each age's share of the catch in a length
    class, and `by_length` (year, class) is each class's share of the whole catch.
    """

    def __init__(self, model: Model, theta: Array) -> None:
        self.data, self.parameters, self.weights = model
        self.theta = theta
        self.life = life(self.data, self.parameters, theta)
        self.stock = dynamics.follow(self.data, self.parameters, self.life, theta)
        self.d = dynamics.slopes(self.parameters, self.life, self.stock, theta)
        self.rows = np.flatnonzero(self.data.sampled)
        self._period, self._d_present = self.parameters.period[self.rows], self.d.present[self.rows]
        caught = self.stock.present[self.rows, None] * self.life.hooked[self._period] + 1e-300
        totals = caught.sum(axis=2)
        self.by_age, self.by_length = caught / totals[..., None], totals[:, :-1] / totals[:, -1:]

    def slopes(self, weights: Array) -> Array:
        """Weighted sums over ages of the derivatives of the log catch: (year, class, parameter)."""
        total = weights @ self._d_present
        for period, d_hooked in enumerate(self.life.d_hooked):
            rows = self._period == period
            part = weights[rows].swapaxes(0, 1) @ d_hooked
            total[rows, :, : d_hooked.shape[-1]] += part.swapaxes(0, 1)
        return total

    @cached_property
    def d_class(self) -> Array:
        """The derivatives of the log catch in each class, and last in all of them."""
        return self.slopes(self.by_age)

    def series(self) -> dict[str, tuple[Array, Array, Array, Array]]:
        """For the catch and each index: its rows, its logs, those expected, and their slopes."""
        data, at, rules, theta = self.data, self.parameters.at, self.parameters.rules, self.theta
        period, unit = self.parameters.period, np.eye(len(theta))
        parts = self.stock.present * self.life.landed[period]
        total = parts.sum(axis=1) + 1e-300
        shares = parts / total[:, None]
        d_total = (shares[:, None] @ self.d.present)[:, 0]
        for each, d_landed in enumerate(self.life.d_landed):
            d_total[period == each] += shares[period == each] @ d_landed
        creep = np.log1p(rules.effort_creep) * np.arange(len(total))
        followed = {
            "catchable": (np.log(total) + creep, d_total),
            "spawners": (np.log(self.stock.biomass), self.d.biomass),
            "F": (theta[at["F"]] - creep, unit[at["F"]]),
        }
        found = {}
        if len(rows := np.flatnonzero(data.landed)):
            logs = np.log(total) + theta[at["F"]] + theta[at["scale"]]
            slopes = d_total + unit[at["F"]] + unit[at["scale"]]
            found["catch"] = rows, np.log(data.catch[rows]), logs[rows], slopes[rows]
        for q, (name, follows, rows, seen, _) in enumerate(data.indices, at["q"].start):
            logs, slopes = followed[follows]
            found[name] = rows, seen, logs[rows] + theta[q], slopes[rows] + unit[q]
        return found

    @cached_property
    def misfit(self) -> Misfit:
        """The sum over every source and prior."""
        return added(*self.of_data.values(), self.of_priors(slice(None)), self.of_tilt())

    @cached_property
    def of_data(self) -> dict[str, Misfit]:
        """The misfit of each source."""
        parts = {
            name: normal(seen - expected, slopes, self.weights.sd[name])
            for name, (_, seen, expected, slopes) in self.series().items()
        }
        if self.data.lengths.any():
            parts["lengths"] = self._of_lengths()
        if self.data.aged.any():
            parts["ages"] = self._of_ages()
        return parts

    def of_priors(self, rows: Array | slice) -> Misfit:
        """The misfit of some of the priors."""
        priors = self.parameters.priors
        centred = self.theta.copy()
        centred[self.parameters.at["luck"]] -= self.weights.luck
        error = priors.mean[rows] - priors.matrix[rows] @ centred
        return normal(error, priors.matrix[rows], priors.sd[rows])

    def of_tilt(self) -> Misfit:
        """The allowance for what is uncertain in the other parameters: see `weighting.tilt`."""
        tilt = self.weights.tilt
        deviance = tilt @ (self.theta - self.parameters.usual)
        return Misfit(float(deviance), -tilt / 2, np.zeros((len(tilt), len(tilt))))

    def pooled(self, by_age: Array) -> Array:
        """Values by the model's ages, added up into the ages that were read."""
        return np.add.reduceat(by_age, np.arange(self.data.aged.shape[2]), axis=-1)

    def _of_lengths(self) -> Misfit:
        fish = (self.data.lengths * self.weights.lengths[:, None])[self.rows]
        shares, genuine = with_strays(self.by_length)
        slopes = (self.d_class[:, :-1] - self.d_class[:, -1:]) * genuine[..., None]
        slopes = slopes.reshape(fish.size, -1)
        expected = fish.sum(axis=1, keepdims=True) * shares
        score = fish.ravel() @ slopes
        slopes *= np.sqrt(expected).reshape(-1, 1)
        return Misfit(_deviance(fish, expected), score, slopes.T @ slopes)

    def _of_ages(self) -> Misfit:
        """Within a length class the ages are multinomial, however many of it were chosen."""
        fish = (self.data.aged * self.weights.ages[:, None, None])[self.rows]
        size, read = fish.sum(axis=2, keepdims=True), self.pooled(self.by_age)
        shares, genuine = with_strays(read)
        cell = np.minimum(self.data.ages, fish.shape[2] - 1)
        seen = (fish * genuine / read)[..., cell] * self.by_age
        pull = seen - seen.sum(axis=2, keepdims=True) * self.by_age
        expected = size * self.by_age
        information = self._scatter(expected, self.d_class)
        if cell[-2] == cell[-1]:  # differences among the ages of a plus group are not seen
            unseen = self.by_age * (cell == cell[-1])
            information -= self._scatter(size * unseen, self.slopes(unseen / read[..., -1:]))
        score = pull.sum(axis=1).ravel() @ self._d_present.reshape(-1, len(self.theta))
        for period, d_hooked in enumerate(self.life.d_hooked):
            part = np.tensordot(pull[self._period == period].sum(axis=0), d_hooked)
            score[: len(part)] += part
        return Misfit(_deviance(fish, size * shares), score, information)

    def _scatter(self, fish: Array, centres: Array) -> Array:
        """The sum over `fish` (year, class, age) of the squares of their slopes about `centres`.

        A cell's slopes are those of its year and age plus those of its class and age. So the sum
        falls into parts, none of which needs an array with all four axes.
        """
        size, first = len(self.theta), self.parameters.of_life
        rooted = (self._d_present * np.sqrt(fish.sum(axis=1))[..., None]).reshape(-1, size)
        in_class = fish.sum(axis=2)
        centres = centres[in_class > 0] * np.sqrt(in_class[in_class > 0])[:, None]
        total = rooted.T @ rooted - centres.T @ centres
        for period, d_hooked in enumerate(self.life.d_hooked):
            rows = self._period == period
            flat = d_hooked.reshape(-1, first)
            total[:first, :first] += (flat.T * fish[rows].sum(axis=0).ravel()) @ flat
            both = (fish[rows].transpose(2, 0, 1) @ d_hooked.swapaxes(0, 1)).swapaxes(0, 1)
            cross = both.reshape(-1, first).T @ self._d_present[rows].reshape(-1, size)
            total[:first] += cross
            total[:, :first] += cross.T
        return total


def with_strays(shares: Array) -> tuple[Array, Array]:
    """Shares with room for wrong records, and the chance that a fish in each cell is not one.

    Without that room, one mistyped age far from the growth curve would move the whole fit.
    """
    mixed = (1 - STRAY) * shares + STRAY / shares.shape[-1]
    return mixed, (1 - STRAY) * shares / mixed


def _deviance(fish: Array, expected: Array) -> float:
    seen = fish > 0
    return float(2 * special.rel_entr(fish[seen], expected[seen]).sum())
