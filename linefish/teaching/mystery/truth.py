"""The true stock behind a seed: its biology, and twenty years of fishing."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ... import growth, mortality, projection, recruitment, stats
from ..._common._types import Array
from .biases import BIASES

YEARS = np.arange(2005, 2025)
AGES = np.arange(1, 31)
CV = 0.06  # of length at age
SIGMA = 0.2  # of ln recruits
RELEASE_MORTALITY = 0.2
_RISING = 8  # years for which effort grew
_STEEPNESS = 0.8  # the share of the recruits that a fifth of the unfished spawners still give
_SIZES = 1 + CV * special.ndtri((np.arange(200) + 0.5) / 200)  # equally common, about the mean


def random(name: str, purpose: str) -> np.random.RandomState:
    """Random numbers for one purpose. NumPy keeps this generator the same in every version."""
    digest = hashlib.sha256(f"{purpose}:{name}".encode(errors="backslashreplace")).digest()
    return np.random.RandomState(np.frombuffer(digest, dtype="<u4"))


@dataclass(frozen=True)
class Truth:
    """A stock, in centimetres, kilograms and years. The bias touches only its records."""

    name: str
    bias: str | None
    max_age: int
    M: float
    F: float
    linf: float
    k: float
    t0: float
    capture_age: float
    maturity_age: float

    @classmethod
    def of(cls, name: str) -> Truth:
        """Draw the stock that belongs to a name."""
        rng = random(name, "stock")
        max_age = int(rng.uniform(16, 25))
        M = mortality.natural_mortality(max_age=max_age).M * rng.uniform(0.92, 1.08)
        return cls(
            name=name,
            bias=list(BIASES)[int(rng.uniform(0, len(BIASES)))],
            max_age=max_age,
            M=M,
            F=M * rng.uniform(0.5, 2),
            linf=rng.uniform(55, 110),
            k=M * rng.uniform(0.55, 0.75),
            t0=rng.uniform(-0.5, 0),
            capture_age=rng.uniform(1.8, 2.8),
            maturity_age=rng.uniform(1.0, 1.4) / M,
        )

    def length(self, age: Any) -> Array:
        """The mean length at an exact age."""
        return growth.von_bertalanffy(age, linf=self.linf, k=self.k, t0=self.t0)

    @staticmethod
    def mass(length: Any) -> Array:
        """The mass at a length."""
        return 1.2e-5 * length**3

    def selectivity(self, age: Any) -> Array:
        """The share of F that acts at an exact age."""
        return stats.logistic_ogive(age, self.capture_age, 0.25)

    def maturity(self, age: Any) -> Array:
        """The share mature at an exact age."""
        return stats.logistic_ogive(age, self.maturity_age, 0.5)

    @property
    def tagging_length(self) -> int:
        """The smallest fish that is tagged. Nearly all above it are fully selected."""
        return round(float(self.length(self.capture_age + 1)))

    def size_limit(self, limit: float) -> dict[str, Array]:
        """The model's settings under a minimum size: who is put back, and what the rest weigh."""
        lengths = np.outer(self.length(AGES + 0.5), _SIZES)
        kept = lengths >= limit
        each = self.mass(lengths)
        landed = (each * kept).sum(axis=1) / np.maximum(kept.sum(axis=1), 1)
        return {
            "discards": 1 - kept.mean(axis=1),
            "catch_mass": np.where(kept.any(axis=1), landed, each.mean(axis=1)),
        }

    @cached_property
    def per_recruit(self) -> projection.Model:
        """The stock with one recruit a year and no size limit. An effort of 1 is today's."""
        return projection.Model(
            AGES,
            mass=lambda age: self.mass(self.length(age)),
            selectivity=self.selectivity,
            maturity=self.maturity,
            M=self.M,
            recruitment=1.0,
            plus_group=True,
            catchability=self.F,
            release_mortality=RELEASE_MORTALITY,
        ).replace(**self.size_limit(0))

    @cached_property
    def model(self) -> projection.Model:
        """The same, with recruits that depend on the spawners. Unfished, there is one a year."""
        a = 4 * _STEEPNESS / (1 - _STEEPNESS) / self.per_recruit.K
        curve = recruitment.Curve(a=a, b=a - 1 / self.per_recruit.K, model="beverton_holt")
        return self.per_recruit.replace(recruitment=curve)

    @property
    def effort(self) -> Array:
        """Each past year's F, as a share of today's."""
        return np.interp(YEARS, [YEARS[0], YEARS[_RISING]], [0.35, 1])

    @cached_property
    def history(self) -> History:
        """The past, from a steady state at the first year's effort."""
        model, effort = self.model, self.effort
        start = model.equilibrium(effort[:1])["spawning_biomass"].iloc[0]
        numbers = model.steady_numbers(start / model.K).to_numpy()
        luck = random(self.name, "recruits").lognormal(-(SIGMA**2) / 2, SIGMA, len(YEARS))
        caught, catch = [], []
        # A year at a time, so that the recruits come from the generator that never changes.
        for fished, strength in zip(effort, luck, strict=True):
            year = projection.project(model, numbers=numbers, effort=fished, years=1)
            caught.append(year.catch_at_age.to_numpy()[0])
            catch.append(year.params["catch"])
            numbers = year.numbers.to_numpy()[1] * np.where(AGES == 1, strength, 1)
        return History(pd.DataFrame(caught, YEARS, AGES), pd.Series(catch / effort, YEARS), numbers)


@dataclass(frozen=True)
class History:
    """The numbers caught by year and age, the true catch rate, and the numbers left today."""

    catch_at_age: pd.DataFrame
    catch_rate: pd.Series
    numbers: Array
