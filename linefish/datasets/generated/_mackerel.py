"""A simulated stock with one spawning season. Its defaults are those of chapter 22's mackerel."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ..._common._types import Array
from ...growth.curves import seasonal_von_bertalanffy
from ...stats.ogive import logistic_ogive

_AGES = 240  # steps in a year


@dataclass(frozen=True)
class Stock:
    """Fish that differ in their asymptote and their birthday, and are fished by length."""

    linf: float = 40
    k: float = 0.6
    anchor: float = 0.3
    C: float = 0.0
    ts: float = 0.0
    cv: float = 0.05
    spawning_sd: float = 0.04
    M: float = 0.8
    F: float = 1.2
    l50: float = 14
    width: float = 1

    def selection(self, length: Array) -> Array:
        """The share of F that a fish of each length meets."""
        return logistic_ogive(length, self.l50, 0.08 * self.l50)

    def _lives(self) -> tuple[Array, Array, Array]:
        """At each step of age (rows) for each kind of fish: length, share alive, and F."""
        z = special.ndtri((np.arange(61) + 0.5) / 61)
        late = self.spawning_sd * z[np.arange(61) * 23 % 61]  # shuffled, so apart from growth
        time = self.anchor + (np.arange(_AGES * int(12 / self.M))[:, None] + 0.5) / _AGES
        length = seasonal_von_bertalanffy(
            time, self.linf * (1 + self.cv * z), self.k, self.anchor + late, self.C, self.ts
        ).clip(min=0)
        F = self.F * self.selection(length) * (length > 0)
        Z = (self.M + F) / _AGES
        return length, np.exp(Z / 2 - Z.cumsum(axis=0)) / 61, F

    def _counted(self, length: Array, weights: Array) -> pd.Series:
        edges = np.arange(0, 1.5 * self.linf, self.width, dtype=float)
        return pd.Series(np.histogram(length, edges, weights=weights)[0], edges[:-1])

    def year(self) -> pd.DataFrame:
        """By class, for one recruit a year: the mean number ``alive``, and the ``catch``."""
        length, alive, F = self._lives()
        parts = {"alive": alive / _AGES, "catch": F * alive / _AGES}
        return pd.DataFrame({name: self._counted(length, part) for name, part in parts.items()})

    def monthly(self, fish: int, seed: int) -> pd.DataFrame:
        """A sample of the catch on the 15th of each month of 2023, with uneven year classes."""
        random, (length, alive, F) = np.random.RandomState(seed), self._lives()
        strength, samples = random.lognormal(0, 0.3, len(length) // _AGES + 1), {}
        for date in (pd.Timestamp(2023, month, 15) for month in range(1, 13)):
            since = (date.day_of_year - 1) / 365 - self.anchor
            steps = np.arange(int(since % 1 * _AGES), len(length), _AGES)
            born = strength[int(since < 0) :][: len(steps), None]
            caught = self._counted(length[steps], born * alive[steps] * F[steps])
            samples[date] = pd.Series(random.multinomial(fish, caught / caught.sum()), caught.index)
        table = pd.DataFrame(samples).rename_axis(index="lower", columns="date")
        held = table.index[table.any(axis=1)]
        return table.loc[held[0] : held[-1]].unstack().reset_index(name="count")


MACKEREL = Stock()
STEENBRAS = Stock(linf=70, k=0.1, cv=0.1, M=0.15, F=0.15, l50=34, width=2)
