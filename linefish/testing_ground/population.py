"""The true population: numbers by age and growth group, stepped through the seasons of each year.

A fish stays in its growth group for life. So a gear that selects by length takes the fast growers
first, and leaves the slow ones to grow old.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._common._types import Array
from .life import Life

SEASONS = 4
GROUP_WIDTH = 0.2  # in standard deviations of the asymptote
DEVIATES = GROUP_WIDTH * np.arange(-15, 16)


@dataclass(frozen=True)
class History:
    """What happened in each year, where the unfished stock averages one recruit a year."""

    numbers: Array  # at the start of the year, by year, age and growth group
    biomass_ratio: Array  # spawning biomass at the start of the year, over its unfished value
    catch: Array  # kg


class Population:
    """The rates of a life history by age, season and growth group, and what follows from them."""

    def __init__(self, life: Life) -> None:
        self.life = life
        # Under one unfished fish in 40,000 outlives twice the greatest age: no plus group is kept.
        self.ages = np.arange(int(2 * life.greatest_age) + 2)
        weights = np.exp(-(DEVIATES**2) / 2)
        self.shares = weights / weights.sum()

        middles = self.ages[:, None] + (np.arange(SEASONS) + 0.5) / SEASONS
        length = life.length(middles[:, :, None], DEVIATES)
        self.natural = life.natural_mortality(length) / SEASONS
        self.selected = life.selection(length) / SEASONS
        self.mass = life.mass(length)

        at_spawning = life.length(self.ages[:, None], DEVIATES)
        self.spawn = life.mass(at_spawning) * life.maturity(at_spawning)
        self.spawn[0] = 0  # the year's own young are not among its parents
        self.unfished = float((self.survivors(0) * self.spawn).sum())

    def survivors(self, F: float) -> Array:
        """The share of a cohort in each growth group that reaches each age under a steady F."""
        deaths = (self.natural + F * self.selected).sum(axis=1)
        return self.shares * np.exp(deaths - deaths.cumsum(axis=0))

    def spawning_ratio(self, F: float) -> float:
        """Spawning biomass per recruit under a steady F, over its unfished value."""
        return float((self.survivors(F) * self.spawn).sum() / self.unfished)

    def caught(self, numbers: Array, F: float) -> Array:
        """A year's catch in numbers by age, season and growth group, from those at its start."""
        fishing = F * self.selected
        deaths = self.natural + fishing
        alive = numbers[:, None] * np.exp(deaths - deaths.cumsum(axis=1))
        return alive * -np.expm1(-deaths) * fishing / deaths

    def strengths(self, years: int, rng: np.random.Generator) -> Array:
        """Lognormal multipliers of recruitment, with a mean of 1, in the order `project` takes."""
        sd, rho = self.life.recruitment_sd, self.life.autocorrelation
        series = rng.standard_normal(len(self.ages) - 1 + years)
        for place in range(1, len(series)):
            series[place] = rho * series[place - 1] + np.sqrt(1 - rho**2) * series[place]
        # Drawn from the last year back, so that a longer life leaves the later cohorts the same.
        return np.exp(sd * series[::-1] - sd**2 / 2)

    def project(self, F: Array, strengths: Array) -> History:
        """Fish an unfished stock with each year's F, under Beverton and Holt's recruitment.

        `strengths` multiply the recruitment: first of the cohorts that are alive at the start,
        from the oldest to those aged 1, and then of each year's own.
        """
        earlier, h = len(self.ages) - 1, self.life.steepness
        now = self.survivors(0) * strengths[earlier::-1, None]
        numbers, ratios, catch = [], [], []
        for rate, strength in zip(F, strengths[earlier:], strict=True):
            ratio = (now * self.spawn).sum() / self.unfished
            now[0] = self.shares * strength * 4 * h * ratio / (1 - h + (5 * h - 1) * ratio)
            numbers.append(now)
            ratios.append(ratio)
            catch.append((self.caught(now, rate) * self.mass).sum())
            left = now * np.exp(-(self.natural + rate * self.selected).sum(axis=1))
            now = np.vstack([np.zeros_like(self.shares), left[:-1]])
        return History(np.array(numbers), np.array(ratios), np.array(catch))

    def sample(
        self, numbers: Array, F: float, n: int, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """The completed years and the lengths of `n` fish taken at random from a year's catch."""
        caught = self.caught(numbers, F)
        cells = rng.choice(caught.size, n, p=caught.ravel() / caught.sum())
        age, season, group = np.unravel_index(cells, caught.shape)
        # Each fish is placed at random within its season and group, so lengths are not lumpy.
        exact_age = age + (season + rng.random(n)) / SEASONS
        deviate = DEVIATES[group] + GROUP_WIDTH * (rng.random(n) - 0.5)
        return age, self.life.length(exact_age, deviate)
