"""What the samplers, skippers and taggers wrote down, with the bias and the untidiness."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..._common._types import Array
from .truth import AGES, CV, YEARS, Truth, random

SPECIES, OTHER = "mystery bream", "snoek"
UNREADABLE = -99
_MEASURED, _AGED = 1000, 0.4  # fish in each year of sampling, and the share that is aged
_SAMPLED = YEARS[-4:]
_TAGGED, _REWARDED = 3000, 1 / 3
_TRIPS = 130  # logged in a year at today's effort, were all aimed at the stock by the first boats
_BOATS = (
    *("Albatross", "Bonito", "Cormorant", "Dolphin", "Egret", "Fulmar"),
    *("Gannet", "Heron", "Ibis", "Jaeger", "Kestrel", "Lapwing"),
)


def _hooked(truth: Truth, year: int, n: int, rng: np.random.RandomState) -> tuple[Array, Array]:
    """The whole ages and the lengths of a fair sample of the catch, in the middle of a year."""
    caught = truth.history.catch_at_age.loc[year].to_numpy()
    age = rng.choice(AGES, n, p=caught / caught.sum())
    return age, truth.length(age + 0.5) * rng.normal(1, CV, n)


def _dates(year: Any, days: Any) -> pd.DatetimeIndex:
    first = (np.asarray(year, dtype=np.int64) - 1970).astype("datetime64[Y]")
    return pd.DatetimeIndex(first + np.asarray(days, dtype=np.int64).astype("timedelta64[D]"))


def fish(truth: Truth) -> pd.DataFrame:
    """A row for each fish measured at the slipway."""
    rng, years, n = random(truth.name, "fish"), [], _MEASURED
    for year in _SAMPLED:
        age, length = _hooked(truth, year, 20 * n, rng)
        appeal = length ** (-3.5 if truth.bias == "large fish missed" else 0)
        chosen = rng.choice(len(age), n, p=appeal / appeal.sum())
        age, length = age[chosen], length[chosen]
        false = (rng.uniform(size=(n, len(AGES))) < 0.5) & (age[:, None] >= AGES)
        rings = age + false.sum(axis=1) * (truth.bias == "false rings")
        opened = pd.DataFrame(
            {
                "Otolith age": np.where(rng.uniform(size=n) < 0.02, UNREADABLE, rings),
                "Wt (kg)": (truth.mass(length) * rng.lognormal(0, 0.08, n)).round(3),
                "Sex": np.where(rng.uniform(size=n) < 0.5, "F", "M"),
                "Mature": np.where(rng.uniform(size=n) < truth.maturity(age + 0.5), "yes", "no"),
            }
        ).astype({"Otolith age": "Int64"})
        day = _dates(year, np.sort(rng.uniform(165, 200, n)))
        measured = pd.DataFrame({"Date": day.strftime("%d.%m.%Y"), "FL (cm)": length.round(1)})
        years.append(measured.join(opened[rng.uniform(size=n) < _AGED]))
    return pd.concat(years, ignore_index=True)


def trips(truth: Truth) -> pd.DataFrame:
    """A row for each species on each logged trip."""
    rng, years = random(truth.name, "trips"), []
    joined = YEARS[0] + np.maximum(2 * (np.arange(len(_BOATS)) - 3), 0)
    power = rng.lognormal(0, 0.05, len(_BOATS))
    if truth.bias == "better boats":
        power = power * 1.07 ** (joined - YEARS[0])
    elsewhere = np.linspace(0.15, 0.7 if truth.bias == "change of target" else 0.15, len(YEARS))
    rate = truth.history.catch_rate / truth.history.catch_rate.iloc[0]
    for year, effort, away in zip(YEARS, truth.effort, elsewhere, strict=True):
        fleet = np.flatnonzero(joined <= year)[-6:]
        n = round(_TRIPS * effort / power[fleet].mean() / (1 - 0.9 * away)) + 30
        boat, hours = rng.choice(fleet, n), rng.uniform(4, 10, n).round(1)
        aimed = rng.permutation(n) >= away * n
        expected = {
            SPECIES: 3 * rate[year] * np.where(aimed, 1, 0.1),
            OTHER: np.where(aimed, 0.15, 3),
        }
        log = pd.DataFrame(
            {
                "Trip ID": [f"T{year}-{number + 1:03d}" for number in range(n)],
                "Trip date": _dates(year, np.sort(rng.uniform(0, 365, n))).strftime("%d/%m/%Y"),
                "Vessel": np.array(_BOATS)[boat],
                "Target species": np.where(aimed, SPECIES, OTHER),
                "Hours fished": hours,
            }
        )
        for species, hourly in expected.items():
            hooked = rng.poisson(hourly * hours * power[boat] * rng.gamma(10, 1 / 10, n))
            catch = (hooked * rng.uniform(1.2, 1.8, n)).round(1)
            years.append(log.assign(**{"Species": species, "Catch (kg)": catch}))
    return pd.concat(years).sort_values(["Trip ID", "Species"], ignore_index=True)


def tags(truth: Truth) -> pd.DataFrame:
    """A row for each fish tagged, with its return if that came within a year."""
    rng, year, n = random(truth.name, "tags"), int(YEARS[-2]), _TAGGED
    age, length = _hooked(truth, year, 20 * n, rng)
    large = np.flatnonzero(length >= truth.tagging_length)[:n]
    age, length = age[large] + 0.5, length[large]
    F = truth.F * truth.selectivity(age + 0.5)
    free = rng.exponential(1 / (F + truth.M))
    reward = rng.uniform(size=n) < _REWARDED
    reporting = np.where(reward, 1, 0.4 if truth.bias == "unreported tags" else 1)
    back = (free < 1) & (rng.uniform(size=n) < reporting * F / (F + truth.M))
    grown = length * truth.length(age + free) / truth.length(age)
    day = np.sort(rng.uniform(165, 200, n)).astype(int)
    released = pd.DataFrame(
        {
            "Tag": [f"A{number + 1:04d}" for number in range(n)],
            "Reward": np.where(reward, "yes", "no"),
            "Released": _dates(year, day).strftime("%Y-%m-%d"),
            "Release length (mm)": (10 * length).round().astype(int),
        }
    )
    returned = pd.DataFrame(
        {
            "Recaptured": _dates(year, day + np.ceil(365 * free)).strftime("%Y-%m-%d"),
            "Recapture length (mm)": (10 * grown + rng.normal(0, 5, n)).round(),
        }
    ).astype({"Recapture length (mm)": "Int64"})
    return released.join(returned[back])


def files(truth: Truth) -> dict[str, bytes]:
    """The three files, each in the habits of a different office."""

    def sheet(title: str, table: pd.DataFrame, encoding: str, **form: Any) -> bytes:
        body = table.to_csv(index=False, lineterminator="\r\n", **form)
        return f"{title}\r\nSimulated data\r\n\r\n{body}".encode(encoding)

    slipway = f"Slipway samples of {SPECIES} (age {UNREADABLE} = unreadable)"
    return {
        "fish": sheet(slipway, fish(truth), "utf-8-sig", sep=";", decimal=",", na_rep="n/a"),
        "trips": sheet("Skippers’ logbooks", trips(truth), "cp1252"),
        "tags": sheet(f"Tagging of {SPECIES}", tags(truth), "utf-8", na_rep="-"),
    }
