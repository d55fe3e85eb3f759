"""The hake model that chapter 21 builds step by step, for its explorers and exercises.

What is cached is shared, so callers must not change it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from .... import datasets, mortality, projection, vpa
from ...._common._types import Array

M = 0.24
OLD_MESH = 102
PATTERNS = ("none", "moderate", "heavy")


@cache
def effort() -> pd.Series:
    """Thousands of boat-days, by year."""
    return datasets.load("hake_catch_effort").set_index("year")["effort"]


@cache
def _growth() -> Array:
    mean = datasets.load("hake_landed_mass").sum() / datasets.load("hake_landed_numbers").sum()
    return np.polyfit(mean.index + 0.5, (mean / 7e-6) ** (1 / 3), 2)


def length(age: Array) -> Array:
    """Centimetres at an exact age."""
    return np.polyval(_growth(), age)


def mass(age: Array) -> Array:
    """Kilograms at an exact age."""
    return 7e-6 * length(age) ** 3


@cache
def _l50_line() -> Array:
    trials = datasets.load("hake_mesh_selection")
    return np.polyfit(trials["mesh"], trials["K"], 1)


def l50(mesh: float) -> float:
    """The length at which a mesh holds half."""
    return float(np.polyval(_l50_line(), mesh))


def selection(mesh: float) -> Callable[[Array], Array]:
    """The share held, as a function of exact age."""
    return lambda age: projection.retention(length(age), x50=l50(mesh), delta=1 / 0.13)


@cache
def assessed(pattern: str) -> vpa.TunedPopulation:
    """The VPA of the landings, with a pattern of discards put back."""
    caught = datasets.load("hake_landed_numbers") / (1 - datasets.load("hake_discards")[pattern])
    return vpa.tuned(caught, effort(), M=M, method="exact")


@cache
def _availability() -> pd.Series:
    months = datasets.load("hake_monthly").groupby("month").sum()
    rate = months["catch"] / months["effort"]
    return rate / rate.max()


def catchability(pattern: str) -> pd.Series:
    """The VPA's q at each age, corrected for selection and availability."""
    q = assessed(pattern).catchability
    return q / selection(OLD_MESH)(q.index.to_numpy() + 0.5) / _availability().mean()


@cache
def model(pattern: str) -> projection.Model:
    """The monthly model under a pattern of discards, without noise."""
    stock, age = assessed(pattern), np.arange(3, 10)
    return projection.Model(
        age,
        mass=mass,
        selectivity=selection(OLD_MESH),
        maturity=age >= 4,
        M=M,
        recruitment=stock.numbers[3].mean(),
        plus_group=True,
        catchability=catchability(pattern).loc[5:7].mean(),
        steps=12,
        availability=_availability(),
        discards=datasets.load("hake_discards")[pattern],
    )


def _landings(pattern: str, fishery: projection.Model) -> pd.DataFrame:
    """The share of an age that is landed does not depend on its numbers, so one run gives all."""
    numbers = assessed(pattern).numbers
    run = projection.project(fishery, numbers=numbers.iloc[0], effort=effort().loc[numbers.index])
    return numbers * run.catch_at_age / run.numbers.loc[numbers.index]


@cache
def hindcast(pattern: str) -> pd.DataFrame:
    """The landings predicted for each year from that year's estimated stock."""
    return _landings(pattern, model(pattern))


def hindcast_with(pattern: str, q: float, mesh: float) -> pd.DataFrame:
    """The same, with another catchability and mesh."""
    return _landings(pattern, model(pattern).replace(catchability=q, selectivity=selection(mesh)))


@cache
def printed(pattern: str) -> pd.DataFrame:
    """The hindcast that Mertens printed."""
    return datasets.load("hake_hindcast_1978").set_index(["discards", "year"]).loc[pattern]


@cache
def inferred() -> tuple[float, float]:
    """The q and mesh that best match his hindcast, by least squares on logarithms.

    Age 9 is left out, because his table rounds it to 0 or 1 in all years but one.
    """

    def misses(settings: Array) -> Array:
        ratios = [hindcast_with(each, *settings) / printed(each) for each in PATTERNS]
        return np.log(pd.concat(ratios).loc[:, 3:8].to_numpy()).ravel()

    ours = [model("none").catchability, OLD_MESH]
    q, mesh = least_squares(misses, ours, x_scale=ours).x
    return float(q), float(mesh)


@cache
def reconstruction(pattern: str) -> pd.DataFrame:
    """The hindcast with the settings inferred from his."""
    return hindcast_with(pattern, *inferred())


@cache
def start(pattern: str) -> pd.Series:
    """Numbers at the start of 1975, with an average year class at age 3."""
    stock = assessed(pattern)
    left = mortality.survivors(stock.numbers.loc[1974], stock.fishing_mortality.loc[1974] + M)
    numbers = [stock.numbers[3].mean(), *left[:-2], left[-2:].sum()]
    return pd.Series(numbers, stock.numbers.columns)


@cache
def uncertain(pattern: str) -> projection.Model:
    """The model in yearly steps, with recruits that vary as much as the VPA's."""
    return model(pattern).replace(steps=1, recruit_sd=np.log(assessed(pattern).numbers[3]).std())


@cache
def lowest(pattern: str) -> float:
    """The lowest spawning biomass of 1964 to 1974."""
    age = np.arange(3, 10)
    return float((assessed(pattern).numbers @ (mass(age) * (age >= 4))).min())
