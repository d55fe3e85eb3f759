"""What holds at each age in every year: length, selection, spawning and natural mortality."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .._common._types import Array
from ..growth.curves import von_bertalanffy
from ..selectivity.domes import dome
from ..stats.ogive import LN19, logistic_ogive
from .observations import Observations
from .parameters import Parameters

_SCORES = np.linspace(-3.5, 3.5, 29)[:, None]  # lengths of one age, in standard deviations
_SHARES = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()


class Life(NamedTuple):
    """Values by age. Each ``d_`` holds the derivatives of a logarithm, along one more axis.

    `key` (class, age) is the share of an age in each length class at mid-year. `hooked` (period,
    class, age) is that times the selection, with the sum over the classes as one more class.
    `landed` (period, age) is the catch that one fish would give at an F of 1, and `spawning` is a
    fish's mature mass at the start of the year. Mass is 1 at the top of the last class.

    `d_hooked` covers only the first parameters, those of growth and selection.
    """

    length: Array
    key: Array
    hooked: Array
    landed: Array
    spawning: Array
    M: Array
    d_hooked: Array
    d_selected: Array
    d_landed: Array
    d_spawning: Array
    d_M: Array

    @property
    def selected(self) -> Array:
        """The share of F that each age feels, by period."""
        return self.hooked[:, -1]


def selection(length: Array, l50: Any, delta: Any, spread: float) -> tuple[Array, Array, Array]:
    """The share selected; its rising part; and the distance into the dome, which begins at l95."""
    rise, top = logistic_ogive(length, l50, delta), l50 + LN19 * delta
    beyond = np.maximum(length - top, 0)
    return rise * dome(beyond, 0.0, spread), rise, beyond


def life(data: Observations, parameters: Parameters, theta: Array) -> Life:
    """Work out the values by age, and their derivatives."""
    at, unit, rules = parameters.at, np.eye(parameters.of_life), parameters.rules
    value = np.exp(theta[: parameters.of_life])
    d = {name: unit[place][0] for name, place in at.items() if place.stop <= len(unit)}
    age = data.ages.astype(float)
    age[-1] += rules.plus_years

    mean, sd, d_mean, d_sd = _lengths(
        np.maximum(age, data.first_age) + 0.5, data, parameters, value
    )
    z = (data.limits[1:-1, None] - mean) / sd
    slope = np.exp(-(z**2) / 2) / -np.sqrt(2 * np.pi)
    key = np.diff(special.ndtr(z), axis=0, prepend=0, append=1) + 1e-12
    by_mean = np.diff(slope, axis=0, prepend=0, append=0) * mean / sd / key
    by_sd = np.diff(slope * z, axis=0, prepend=0, append=0) / key

    # At by_length = 0 a fish is selected by the mean length of its age, which is to say by age.
    l50, delta = (value[at[name], None, None] for name in ("l50", "delta"))
    spread, by_length = value[at["dome_spread"]][0], theta[at["by_length"]][0]
    apart = data.middles[:, None] - mean
    size = mean + by_length * apart
    chosen, rise, beyond = selection(size, l50, delta, spread)
    by_size = (1 - rise) / delta - beyond / spread**2
    by_delta = (rise - 1) * (size - l50) / delta + beyond / spread**2 * LN19 * delta

    periods = np.arange(len(l50))
    hooked = np.empty((len(periods), len(key) + 1, len(age)))
    d_hooked = np.empty((*hooked.shape, len(unit)))
    cells, d_cells = hooked[:, :-1], d_hooked[:, :-1]
    cells[:] = key * chosen * (data.ages >= data.first_age) + 1e-200
    d_cells[:] = (by_mean + by_size * (1 - by_length) * mean)[..., None] * d_mean
    d_cells += by_sd[..., None] * d_sd
    d_cells[..., at["by_length"].start] = by_size * apart
    d_cells[..., at["dome_spread"].start] = (beyond / spread) ** 2
    d_cells[periods, :, :, at["l50"].start + periods] = -by_size * l50
    d_cells[periods, :, :, at["delta"].start + periods] = by_delta
    hooked[:, -1], d_hooked[:, -1] = _summed(cells, d_cells)
    power = 0 if rules.in_numbers else rules.b
    landed, d_landed = _summed(cells * (data.middles[:, None] / data.limits[-1]) ** power, d_cells)

    maturity = value[at["maturity"]][0]
    M = value[at["M"]] * (mean / maturity) ** -rules.M_power
    d_M = d["M"] - rules.M_power * (d_mean - d["maturity"])

    usual, scatter, d_usual, d_scatter = _lengths(np.maximum(age, 1), data, parameters, value)
    each = np.maximum(usual + scatter * _SCORES, 1e-9 * maturity)
    width = rules.maturity_width * maturity
    mature = logistic_ogive(each, maturity, width)
    by_maturity = (mature - 1) * each / width
    by_each = (rules.b - by_maturity) / each
    eggs = _SHARES * mature * (each / data.limits[-1]) ** rules.b + 1e-200
    share = eggs / eggs.sum(axis=0)
    d_spawning = (
        ((share * by_each).sum(axis=0) * usual)[:, None] * d_usual
        + ((share * by_each * _SCORES).sum(axis=0) * scatter)[:, None] * d_scatter
        + (share * by_maturity).sum(axis=0)[:, None] * d["maturity"]
    )
    spawning = eggs.sum(axis=0) * (data.ages > 0)

    def widened(slopes: Array) -> Array:
        wide = np.zeros((*slopes.shape[:-1], len(theta)))
        wide[..., : len(unit)] = slopes
        return wide

    slopes = map(widened, (d_hooked[:, -1], d_landed, d_spawning, d_M))
    return Life(mean, key, hooked, landed, spawning, M, d_hooked, *slopes)


def _lengths(
    age: Array, data: Observations, parameters: Parameters, value: Array
) -> tuple[Array, Array, Array, Array]:
    """The mean and the standard deviation of length at exact ages, and their ``d_``.

    `lead` is the time from t0 to the first age at which fish are caught. The c.v. moves from its
    young value to its old one as growth is completed.
    """
    linf, k, lead, young, old = value[:5]
    since = age - data.first_age - 0.5
    grown = np.maximum(since + lead, lead / 10)
    mean = von_bertalanffy(grown, linf, k, 0.0)
    d_mean = np.zeros((len(age), parameters.of_life))
    slowing = k * np.exp(-k * grown) / -np.expm1(-k * grown)
    d_mean[:, 0], d_mean[:, 1] = 1, slowing * grown
    d_mean[:, 2] = slowing * np.minimum(lead, np.where(grown > lead / 10, np.inf, grown))
    since = np.maximum(since, 0)
    left = np.exp(-k * since)
    d_sd = d_mean.copy()
    d_sd[:, 1] += np.log(old / young) * k * since * left
    d_sd[:, 3], d_sd[:, 4] = left, 1 - left
    return mean, mean * young**left * old ** (1 - left), d_mean, d_sd


def _summed(cells: Array, slopes: Array) -> tuple[Array, Array]:
    """A sum over the length classes, and the derivatives of its logarithm."""
    total = cells.sum(axis=1)
    return total, np.einsum("pla,plag->pag", cells / total[:, None], slopes)
