"""Follows the stock through the years. Numbers are in units of the unfished recruitment."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._common._types import Array
from ..mortality.catch_equations import a_year_on, log_mean_slope, mean_numbers, survivorship
from ..recruitment.ricker_beverton_holt import recruits
from .life import Life
from .observations import Observations
from .parameters import Parameters

# The stock was fished for this many generations before the first year. With many more, a heavy
# F would empty it, and the fit could choose any biomass by a hair's change in steepness.
GENERATIONS = 2
_TINY = 1e-250


class Stock(NamedTuple):
    """Tables (year, age), and values by year.

    `numbers` are at the start of the year, and `present` are their mean over it. `biomass` is the
    spawning biomass over its unfished value, and `unfished` that value for one recruit.
    """

    F: Array
    F_at_age: Array
    numbers: Array
    present: Array
    biomass: Array
    unfished: float
    parents: Array  # the biomass ratio of each generation before the first year


class Slopes(NamedTuple):
    """The derivatives of the logarithms of what a `Stock` holds. Those of `F_at_age` are plain."""

    F_at_age: Array
    numbers: Array
    present: Array
    biomass: Array
    unfished: Array


def follow(data: Observations, parameters: Parameters, life: Life, theta: Array) -> Stock:
    """Run the stock forwards from a steady state, with Beverton and Holt's recruitment."""
    at, years = parameters.at, len(data.years)
    F = np.exp(theta[at["F"]]) * data.open
    F_at_age = F[:, None] * life.selected[parameters.period]
    Z = F_at_age + life.M
    unfished = float(survivorship(life.M, plus_group=True) @ life.spawning)
    spawning, crowding = life.spawning / unfished, float(np.exp(theta[at["crowding"]][0]))

    alive = survivorship(life.M + _earlier(parameters, life, theta), plus_group=True)
    ratio, level, parents = float(alive @ spawning), 1.0, np.empty(GENERATIONS)
    for generation in range(GENERATIONS):
        parents[generation] = level * ratio
        level = float(born(level * ratio, crowding))

    luck = np.exp(theta[at["luck"]])
    numbers, biomass = np.empty_like(Z), np.empty(years)
    numbers[0] = level * alive
    numbers[0, 1 : len(luck) - years + 1] *= luck[:-years][::-1]
    for year, now in enumerate(numbers):
        biomass[year] = now[1:] @ spawning[1:] + _TINY
        now[0] = born(biomass[year], crowding) * luck[year - years]
        if year + 1 < years:
            numbers[year + 1] = a_year_on(now, Z[year], plus_group=True)
    numbers += _TINY
    return Stock(F, F_at_age, numbers, mean_numbers(numbers, Z), biomass, unfished, parents)


def slopes(parameters: Parameters, life: Life, stock: Stock, theta: Array) -> Slopes:
    """Carry the derivatives forwards along the same path as `follow`."""
    at, years, rows = parameters.at, len(stock.F), np.arange(len(stock.F))
    d_F = stock.F_at_age[..., None] * life.d_selected[parameters.period]
    d_F[rows, :, at["F"].start + rows] = stock.F_at_age
    Z, d_Z = stock.F_at_age + life.M, d_F + life.M[:, None] * life.d_M
    d_unfished = per_recruit(life, 0 * life.M, 0 * life.d_M)[2]
    d_spawning, crowding = life.d_spawning - d_unfished, np.exp(theta[at["crowding"]][0])

    def d_born(biomass: float, d_biomass: Array) -> Array:
        slope = d_biomass / (1 + crowding * biomass)
        slope[at["crowding"].start] += 1 / (1 + crowding * biomass) - 1 / (1 + crowding)
        return slope

    earlier = _earlier(parameters, life, theta)
    d_earlier = earlier[:, None] * life.d_selected[0]
    d_earlier[:, at["earlier"].start] = earlier
    d_alive, _, d_eggs = per_recruit(life, earlier, d_earlier)
    d_level = np.zeros(len(theta))
    for parents in stock.parents:
        d_level = d_born(parents, d_level + d_eggs - d_unfished)

    d_N, first = np.empty_like(d_Z), at["luck"].stop - years
    d_N[0] = d_level + d_alive
    before = np.arange(1, first - at["luck"].start + 1)
    d_N[0, before, first - before] += 1
    shares = (stock.numbers * life.spawning / stock.unfished / stock.biomass[:, None])[:, 1:]
    stayed = stock.numbers[:-1, -1] * np.exp(-Z[:-1, -1]) / stock.numbers[1:, -1]
    d_biomass = shares @ d_spawning[1:]
    for year, now in enumerate(d_N):
        d_biomass[year] += shares[year] @ now[1:]
        now[0] = d_born(stock.biomass[year], d_biomass[year])
        now[0, first + year] += 1
        if year + 1 < years:
            after = np.subtract(now[:-1], d_Z[year, :-1], out=d_N[year + 1, 1:])
            after[-1] += stayed[year] * (now[-1] - d_Z[year, -1] - after[-1])
    d_Z *= log_mean_slope(Z)[..., None]
    d_Z += d_N
    return Slopes(d_F, d_N, d_Z, d_biomass, d_unfished)


def per_recruit(life: Life, F: Array, d_F: Array) -> tuple[Array, Array, Array]:
    """Under a steady F by age: the ``d_`` of survival, one recruit's spawning, and its ``d_``.

    `F` may have a row for each year. `d_F` holds its plain derivatives.
    """
    Z, d_Z = F + life.M, d_F + life.M[:, None] * life.d_M
    d_alive = d_Z - np.cumsum(d_Z, axis=-2)
    d_alive[..., -1, :] -= d_Z[..., -1, :] / np.expm1(Z[..., -1:])
    eggs = survivorship(Z, plus_group=True) * life.spawning + _TINY
    total = eggs.sum(axis=-1)
    shares = (eggs / total[..., None])[..., None, :]
    return d_alive, total, (shares @ (d_alive + life.d_spawning))[..., 0, :]


def spawning_odds(life: Life, stock: Stock, d: Slopes, F: Array, d_F: Array) -> tuple[Array, Array]:
    """The log odds of the spawning ratio under a steady F by age, and their derivatives."""
    _, eggs, d_eggs = per_recruit(life, F, d_F)
    ratio = np.minimum(eggs / stock.unfished, 1 - 1e-12)
    slope = (d_eggs - d.unfished) / (1 - ratio)[..., None] * F.any(axis=-1, keepdims=True)
    return np.log(ratio / (1 - ratio)), slope


def born(biomass: Array | float, crowding: Array | float) -> Array:
    """Recruits from a spawning biomass, each over its unfished value: Beverton and Holt's curve."""
    return recruits(biomass, 1 + crowding, crowding, -1)


def _earlier(parameters: Parameters, life: Life, theta: Array) -> Array:
    """F by age before the first year."""
    return np.exp(theta[parameters.at["earlier"]]) * life.selected[0]
