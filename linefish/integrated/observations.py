"""All the data on one grid of years, length classes and ages."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from .._checking import _slips, _years
from .._checking._inputs import listed
from .._common._types import Array
from ..errors import DataError, FitError, caution
from .samples import Fish, class_limits
from .series import Records

FEWEST_FISH, MOST_YEARS, MOST_AGES = 20, 150, 90
LONGEST_GAP = 25


class Index(NamedTuple):
    """A series that is proportional to something in the stock, in the years at `rows`."""

    name: str
    follows: Literal["catchable", "spawners", "F"]
    rows: Array
    logs: Array
    errors: Array


@dataclass(frozen=True)
class Observations:
    """The tallies and the series.

    `lengths` is (year, class). `aged` is (year, class, age), with one more class for the fish that
    were aged but not measured; its last age holds all older fish. The model follows `ages`, from 0
    to a plus group, and none is caught before `first_age`. `catch` is NaN where it is unknown.
    """

    years: Array
    ages: Array
    first_age: int
    limits: Array
    lengths: Array
    aged: Array
    catch: Array
    indices: tuple[Index, ...]
    label: str

    @property
    def middles(self) -> Array:
        """The midpoint of each class."""
        return (self.limits[1:] + self.limits[:-1]) / 2

    @property
    def open(self) -> Array:
        """Whether there was any fishing in each year."""
        return self.catch != 0

    @property
    def sampled(self) -> Array:
        """Whether any fish were measured or aged in each year."""
        return np.asarray(self.lengths.any(axis=1) | self.aged.any(axis=(1, 2)))

    @property
    def landed(self) -> Array:
        """Whether each year has a catch to fit."""
        return self.catch > 0


def gather(
    fish: Fish,
    records: Records,
    *,
    M: float,
    linf: float,
    surveys: list[str],
    plus_age: int | None,
    notes: list[str],
) -> Observations:
    """Tally the fish, and line the series up with them. `M` and `linf` are rough values."""
    year = _dated(fish, records, notes)
    years = _span(year, records.years.to_numpy(), notes)
    row, read = (year - years[0]).astype(int), np.isfinite(fish.age)
    measured, limits = np.isfinite(fish.length), class_limits(fish, linf)
    classes = len(limits) - 1
    place = np.where(measured, np.searchsorted(limits, fish.length, side="right") - 1, classes)

    oldest = int(min(max(5 / M, fish.age[read].max(initial=0) + 1, 4), MOST_AGES))
    last = oldest if plus_age is None else min(plus_age, oldest)
    lengths, aged = np.zeros((len(years), classes)), np.zeros((len(years), classes + 1, last + 1))
    np.add.at(lengths, (row[measured], place[measured]), fish.count[measured])
    age = np.minimum(fish.age[read], last).astype(int)
    np.add.at(aged, (row[read], place[read], age), fish.count[read])
    if plus_age is not None and (older := fish.count[fish.age > plus_age].sum()):
        notes.append(f"{older:,.0f} fish older than plus_age were counted in the plus group.")
    by_age = aged.sum(axis=(0, 1))
    if plus_age is None and by_age[age.max(initial=0)] > 0.015 * by_age.sum():
        advice = "If it is, give plus_age=, or F will be too high."
        notes += _slips.told(_slips.plus_group(np.arange(last + 1), by_age, advice))

    indices = []
    for name, values in (*records.indices.items(), ("effort", records.effort)):
        if len(values := values.dropna()):
            follows: Literal["catchable", "spawners", "F"] = (
                "F" if name == "effort" else "spawners" if name in surveys else "catchable"
            )
            errors = records.errors[name][values.index] if follows != "F" else 0 * values
            rows = values.index.to_numpy() - years[0]
            indices.append(
                Index(str(name), follows, rows, np.log(values.to_numpy()), errors.to_numpy())
            )
    data = Observations(
        years=years,
        ages=np.arange(oldest + 1),
        first_age=int(read.any() and age.min() > 0),
        limits=limits,
        lengths=lengths,
        aged=aged,
        catch=records.catch.reindex(years).to_numpy(dtype=float),
        indices=tuple(indices),
        label=fish.label,
    )
    _require_enough(data, fish)
    return data


def _dated(fish: Fish, records: Records, notes: list[str]) -> Array:
    """Each fish's year. A sample without years is put in the last year of the catches."""
    if np.isfinite(fish.year).all():
        return fish.year
    if not len(records.years):
        notes.append("The fish have no years, so they were taken as one sample, in year 1.")
        return np.ones(len(fish.year))
    last = records.years[-1]
    notes.append(
        caution(
            f"The fish have no years, so all were taken as caught in {last}. If they were not, "
            "add a column named year."
        )
    )
    return np.full(len(fish.year), float(last))


def _span(sampled: Array, recorded: Array, notes: list[str]) -> Array:
    known = np.unique(np.concatenate([sampled, recorded])).astype(int)
    if not len(known):
        raise DataError("There are no data. Give fish, catches or both.")
    gaps = np.diff(known)
    if np.ptp(known) > MOST_YEARS or (len(gaps) and gaps[-1] > LONGEST_GAP):
        at = int(gaps.argmax())
        raise DataError(
            f"The years run from {known[0]} to {known[-1]}, with nothing between {known[at]} and "
            f"{known[at + 1]}. Look for a mistyped year, and write the years of both tables in "
            f"full. The model follows at most {MOST_YEARS} years."
        )
    stray = _years.check("The table of fish or of catches", known)
    if not stray and len(gaps) > 2:
        usual = np.median(gaps)
        lone = known[[0, -1]][gaps[[0, -1]] > np.array([10, 4]) * usual]
        words = f"{listed(lone)} lies far from all the other years. Is it mistyped?"
        stray = _slips.told(words * bool(len(lone)))
    notes += stray
    return np.arange(known[0], known[-1] + 1)


def _require_enough(data: Observations, fish: Fish) -> None:
    trend = data.landed.sum() > 4 and any(len(index.rows) > 4 for index in data.indices)
    if not data.open.any():
        raise FitError("There was no fishing in any year, so there is no F to estimate.")
    if not len(fish.count) and not trend:
        raise FitError(
            "Without fish, the model needs five years or more of both the total catch and an index "
            "of abundance. Either alone cannot say how hard a stock is fished. Add the other, or "
            "a sample of lengths."
        )
    if 0 < fish.count.sum() < FEWEST_FISH and not trend:
        raise FitError(
            f"There are only {fish.count.sum():g} fish, and no long series of catches with an "
            f"index. The model needs at least {FEWEST_FISH} fish, and hundreds to say much."
        )
    if 0 < (seen := data.lengths.any(axis=0)).sum() < 4:
        raise FitError(
            f"All the fish are about {listed(data.middles[seen].round(1))} long, which shows "
            "neither growth nor deaths. Check the column of lengths."
        )
