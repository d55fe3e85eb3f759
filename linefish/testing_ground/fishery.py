"""The history of fishing on a simulated stock, and the records that are kept of it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .._common._types import Array
from .life import log_uniform
from .population import History, Population

UNRECORDED, RECORDED, SAMPLED = 20, 25, 10  # years
YEARS = np.arange(2025 - UNRECORDED - RECORDED, 2025)
MEASURED, AGED = 300, 60  # fish a year
TRENDS = ("rises", "holds", "is cut")
PEAK = (0.22, 2.5)  # the range of the highest F, as a multiple of M


def draw_fishing(M: float, rng: np.random.Generator) -> tuple[str, Array]:
    """The trend of F in the recorded years, and the full F in each year since fishing began."""
    trend = TRENDS[rng.integers(len(TRENDS))]
    peak = M * log_uniform(rng, *PEAK)
    year = np.arange(1, len(YEARS) + 1)
    shape = np.minimum(year / rng.uniform(5, UNRECORDED), 1)
    if trend == "rises":
        shape *= np.interp(year, [UNRECORDED + 1, len(YEARS)], [rng.uniform(0.25, 0.6), 1])
    elif trend == "is cut":
        shape[-rng.integers(5, 16) :] *= rng.uniform(0.3, 0.6)
    return trend, peak * shape * noise(rng, 0.1, len(YEARS))


def noise(rng: np.random.Generator, sd: float, n: int) -> Array:
    """Lognormal multipliers with a mean of 1, whose logarithms have the standard deviation `sd`."""
    return rng.lognormal(-(sd**2) / 2, sd, n)


def record_catches(catch: Array, F: Array, creep: float, rng: np.random.Generator) -> pd.DataFrame:
    """The recorded years' catch and effort, where catchability grows by `creep` a year."""
    catch, F = catch[UNRECORDED:], F[UNRECORDED:]
    catchability = F.mean() / 10_000 * (1 + creep) ** np.arange(RECORDED)
    return pd.DataFrame(
        {
            "year": YEARS[UNRECORDED:],
            "catch": catch * noise(rng, 0.05, RECORDED),
            "effort": F / catchability * noise(rng, 0.2, RECORDED),
        }
    )


def record_fish(
    population: Population, history: History, F: Array, rng: np.random.Generator
) -> pd.DataFrame:
    """The fish measured in the last years, of which some were also aged and staged."""
    samples = [
        population.sample(numbers, rate, MEASURED, rng)
        for numbers, rate in zip(history.numbers[-SAMPLED:], F[-SAMPLED:], strict=True)
    ]
    age, length = np.concatenate(samples, axis=1)
    mature = rng.random(len(length)) < population.life.maturity(length)
    opened = np.tile(np.arange(MEASURED) < AGED, SAMPLED)  # the fish come in a random order
    return pd.DataFrame(
        {
            "year": np.repeat(YEARS[-SAMPLED:], MEASURED),
            "length": length.round(1),
            "age": np.where(opened, age, np.nan),
            "mature": np.where(opened, mature, np.nan),
        }
    )
