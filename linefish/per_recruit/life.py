"""Cuts a fish's life into steps short enough for its rates to be taken as constant."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common._types import Array
from ..errors import DataError
from ..mortality.catch_equations import mean_numbers, survivorship

STEPS = 500


@dataclass(frozen=True)
class Life:
    """Each step's length in years, and the fish in the middle of it. `gain` is of mass."""

    years: Array
    gain: Array
    mass: Array
    M: Array
    selectivity: Array
    maturity: Array
    legal: Array

    def lived(self, F: Array, killed: Array) -> tuple[Array, Array]:
        """The fish-years and mass-years in each step, when `killed` of the hooked fish die."""
        deaths = (self.M + F[..., None] * (self.selectivity * killed)) * self.years
        fish = mean_numbers(survivorship(deaths), deaths) * self.years
        # The faster they die, the more of those years come early in the step, at a lower mass.
        some = np.clip(deaths, 1e-4, 500)
        return fish, fish * (self.mass + self.gain * (1 / some - 1 / np.expm1(some) - 0.5))


def evaluate(name: str, function: Callable[[Array], Any], x: Array, of: str) -> Array:
    """A user's function at each of `x`, as numbers."""
    with np.errstate(all="ignore"):
        try:
            return np.broadcast_to(np.asarray(function(x.copy()), dtype=float), x.shape)
        except (TypeError, ValueError) as error:
            raise DataError(
                f"{name} must take an array of {of}s and return a number for each, but: {error} "
                "(In place of `if`, use np.where.)"
            ) from error


def spread(first: float, last: float) -> Array:
    """Ages that are closest together in youth, when growth is fastest."""
    return first + (last - first) * np.linspace(0, 1, STEPS + 1) ** 2


def last_age(first: float, at: Callable[[Array], dict[str, Array]]) -> float:
    """The age by which an unfished year class has next to no mass left."""
    for span in 4.0 ** np.arange(1, 7):
        age = spread(first, first + span)
        fish = at((age[1:] + age[:-1]) / 2)
        alive = survivorship(fish["M"] * np.diff(age))
        biomass = alive * fish["mass"]
        left = np.flatnonzero((biomass > 1e-9 * biomass.max()) | (alive > 1e-9))
        if left[-1] < STEPS - 1:
            return float(age[left[-1] + 1])
    raise DataError(
        "The year class never dies out: M is too low, or mass grows faster than fish die. Check "
        "M and the growth curve, or give max_age."
    )


def cut(first: float, last: float, at: Callable[[Array], dict[str, Array]]) -> Life:
    """Split each step in which a rate changes by over 1% of its peak. That finds knife edges."""
    age, names = spread(first, last), ("M", "selectivity", "maturity", "large", "small")
    for _ in range(8):  # each round cuts a step into four
        edges = at(age)
        rough = np.any([np.abs(np.diff(edges[n])) > 0.01 * edges[n].max() for n in names], axis=0)
        if not rough.any() or len(age) > 10 * STEPS:
            break
        age = np.union1d(age, age[:-1][rough] + np.outer([0.25, 0.5, 0.75], np.diff(age)[rough]))
    middle, mass = at((age[1:] + age[:-1]) / 2), at(age)["mass"]
    return Life(
        years=np.diff(age),
        gain=np.diff(mass),
        mass=(mass[1:] + 4 * middle["mass"] + mass[:-1]) / 6,  # Simpson's rule
        M=middle["M"],
        selectivity=middle["selectivity"],
        maturity=middle["maturity"],
        legal=middle["large"] * middle["small"],
    )
