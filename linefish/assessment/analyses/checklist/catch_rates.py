"""The checklist's steps on the fall in catch rate."""

from __future__ import annotations

import warnings
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import pandas as pd

from .... import cpue
from ...._checking import _inputs
from ....cpue._fall import Fall, measure
from ....errors import DataError, FitError, caution
from ....io.doubts import several
from ....io.headers import squashed
from ....io.yearly import Series, by_trip, trip_labels
from ... import pictures
from ...data.held import Data
from ...step import Needs, Picture, Step, need
from ...words import change, error, percent

RATES = "yearly catch rates, from a file of catches (--catches)"
_BIASES = {
    "Better gear or boats": ("hides a decline", "Have sounders, engines or tackle improved?"),
    "Moving to new grounds": ("hides a decline", "Do people fish further out than they did?"),
    "Fish that gather": ("hides a decline", "Is fishing aimed at shoals or spawning sites?"),
    "Blank trips not recorded": ("hides a decline", "Would a trip with no catch be written down?"),
    "Fishing before the records": ("hides a decline", "How old was the fishery in the first year?"),
    "A change of target": ("either way", "Have prices or rules turned effort to other species?"),
    "New bag or size limits": ("overstates it", "Are released fish missing from later years?"),
    "Crowding, or more novices": ("overstates it", "Has the number or skill of anglers changed?"),
}


class Rates(NamedTuple):
    """Every index and the fall of each that has one, with the index to quote first."""

    indices: dict[str, Series]
    falls: dict[str, Fall]

    @property
    def quoted(self) -> Series:
        """The index to quote."""
        return self.indices[next(iter(self.falls))]

    @property
    def fall(self) -> Fall:
        """Its fall."""
        return next(iter(self.falls.values()))

    @property
    def yearly(self) -> pd.DataFrame:
        """Its catch, effort and cpue by year."""
        return self.quoted.table.reindex(columns=["catch", "effort", "cpue"]).astype(float)


class Adjusted(NamedTuple):
    """The trips' catch rate by year, adjusted for boat or area, and its fall."""

    rates: pd.Series
    fall: Fall


def _species(data: Data, records: pd.DataFrame) -> str:
    names = records["species"].dropna().unique()
    if data.species is None and len(names) > 1:
        raise Needs(f"--species, to choose among {_inputs.listed(names, 10)}")
    return data.species or names[0]


def directed(data: Data, step: Step) -> cpue.DirectedEffort:
    """The effort that was aimed at the species, on each basis."""
    catches = data.fished().trips
    trips = None if catches is None else trip_labels(catches)
    if catches is None or trips is None or not {"species", "catch", "effort"} <= set(catches):
        raise Needs("trip records: species, catch, effort, and a trip label or a date and boat")
    species = _species(data, catches)
    columns = (catches["year"], trips, catches["species"], catches["catch"], catches["effort"])
    bases = cpue.directed_effort(*columns, of=species, target=catches.get("target"))
    step.text.append(
        f"Not all of the effort was aimed at {species}. Each basis allots it differently: all of "
        "it; in proportion to the catch; only trips that caught some; only trips on which it was "
        "the majority. Those that choose trips by their catch tend to hide a decline."
    )
    if "trip" not in catches:
        step.assumptions.append("The rows of one boat on one date are one trip.")
    step.tables |= {
        "Decline on each basis": bases.summary()
        .drop(columns="se")
        .clip(upper=1)
        .assign(se=bases.se)[["estimate", "se", "lower", "upper"]],
        "Catch rate on each basis": bases.cpue,
    }
    step.pictures.append(Picture("The catch rate on each basis, over its own mean.", bases.plot))
    if bases.params.min() < 0.5 < bases.params.max():
        step.disagreements.append(
            f"The fall in catch rate runs from {bases.params.min():.0%} to "
            f"{percent(min(bases.params.max(), 1))}, depending on how effort is allotted to the "
            "species."
        )
    return bases


def _indices(data: Data, bases: cpue.DirectedEffort | None, step: Step) -> dict[str, Series]:
    """Every index, with the one to quote first: the user's choice, or else the longest."""
    fishing, basis = data.fished(), data.settings.basis
    indices = dict(fishing.indices)
    if bases:
        if basis not in bases.cpue:
            raise Needs(f"a column of targets, for the basis {basis!r}")
        step.assumptions.append(f"Catch rates are quoted on the basis {basis!r} (--basis).")
        table = {"catch": bases.catch, "effort": bases.effort[basis], "cpue": bases.cpue[basis]}
        for name in [name for name, series in indices.items() if series.from_trips][:1]:
            indices[name] = replace(indices[name], table=pd.DataFrame(table))
    elif basis != "all":
        raise Needs(f"trip records with species, for the basis {basis!r}")
    if not indices and fishing.trips is not None and fishing.trips["species"].nunique() > 1:
        _species(data, fishing.trips)
        raise Needs("the step on directed effort, because the records mix several species")
    if not indices:
        raise Needs(
            "both catch and effort, or a column of catch rates. Another file may be added with a "
            "second --catches, and a column that was not used is named as in --catch-columns "
            "cpue=HEADER"
        )
    named = [
        squashed(header) for header in several((data.settings.catch_columns or {}).get("cpue"))
    ]

    def merit(name: str) -> tuple[bool, bool, int]:
        return (
            squashed(name) in named[:1],
            indices[name].from_trips,
            indices[name].table["cpue"].count(),
        )

    return {name: indices[name] for name in sorted(indices, key=merit, reverse=True)}


def _compare_indices(step: Step, indices: dict[str, Series], falls: dict[str, Fall]) -> None:
    step.tables["Decline of each index"] = pd.DataFrame(
        [
            (fall.first, fall.last, fall.share, fall.se, fall.chance_below(0.5))
            for fall in falls.values()
        ],
        list(falls),
        ["from", "to", "fall", "se", "chance of a fall of over half"],
    )
    rates = pd.DataFrame({name: series.table["cpue"] for name, series in indices.items()})
    draw = partial(pictures.lines, (rates / rates.mean()).sort_index(), "index over its own mean")
    step.pictures.append(Picture("Every index. Each has its own years and its own scale.", draw))


def decline(data: Data, bases: cpue.DirectedEffort | None, step: Step) -> Rates:
    """How far each index fell."""
    indices, failures = _indices(data, bases, step), {}
    falls: dict[str, Fall] = {}
    for name, series in indices.items():
        try:
            # One index's doubts are enough to read. The table shows how the others compare.
            with warnings.catch_warnings(action="ignore") if falls else nullcontext():
                falls[name] = measure(series.table["cpue"].dropna())
        except (DataError, FitError) as reason:
            failures[name] = reason
    name = next(iter(falls or indices))
    if not falls:
        raise failures[name]
    for other, failure in failures.items():
        caution(f"The index {other!r} gives no trend. {failure}")
    rates, which = Rates(indices, falls), f"index {name!r}" if len(indices) > 1 else "catch rate"
    fall, yearly = rates.fall, rates.yearly
    if fall.line is None:
        how = "the last years against the first, as a straight line would come too near to zero"
        draw = partial(pictures.lines, yearly[["cpue"]], "catch rate")
        step.pictures.append(Picture(f"The {which} in each year.", draw))
    else:
        how = "a straight line, with its error from the jackknife"
        draw = partial(pictures.trend, fall.line)
        step.pictures.append(Picture(f"The {which}, with the line and its 95% band.", draw))
    step.text.append(
        f"From {fall.first} to {fall.last} the {which} {change(fall.share)}{error(fall.se)}. That "
        f"is by {how}. A fall of over half suggests overfishing."
    )
    if fall.disputed:
        step.disagreements.append(
            f"By a straight line the {which} {change(fall.share)}, but from its first three years "
            f"to its last three it {change(fall.plain)}. So it does not decide the verdict."
        )
    if len(indices) > 1:
        _compare_indices(step, indices, falls)
    step.assumptions += indices[name].assumptions
    step.assumptions.append("The catch rate is in proportion to the biomass of the stock.")
    step.tables["Catch and effort by year"] = yearly.dropna(axis=1, how="all")
    return rates


def biases(
    data: Data, bases: cpue.DirectedEffort | None, rates: Rates | None, step: Step
) -> Adjusted | None:
    """List the usual biases, and adjust the catch rate for those that the trips record."""
    plain = need(rates, RATES).fall.share
    step.text.append(
        "No standard error allows for these. Choose the two that matter most in this fishery, and "
        "say in your advice which way they would move the result."
    )
    table = pd.DataFrame.from_dict(_BIASES, orient="index", columns=["effect", "ask"])
    step.tables["Likely biases"] = table
    catches = data.fished().trips
    if catches is None or bases is None:
        return None
    if not (factors := [name for name in ("boat", "area") if name in catches]):
        return None
    trips = by_trip(catches, _species(data, catches), factors)
    trips = trips[trips["effort"] > 0].reset_index(drop=True)
    try:
        index = cpue.standardise(
            trips["year"], trips["catch"], trips["effort"], factors=trips[factors]
        )
        adjusted = measure(index.params, index.trend)
    except (DataError, FitError) as reason:
        caution(f"The catch rates could not be adjusted for {' and '.join(factors)}. {reason}")
        return None
    fall = adjusted.share
    words = f"Adjusted for {' and '.join(factors)}, the fall in catch rate is {percent(fall)}"
    step.text.append(f"{words}, against {plain:.0%} as recorded.")
    step.pictures.append(
        Picture(f"The catch rate, adjusted for {' and '.join(factors)}.", index.plot)
    )
    if (fall > 0.5) != (plain > 0.5) or abs(fall - plain) > 0.15:
        step.disagreements.append(
            f"{words}. As recorded it is {plain:.0%}. The verdict uses the first."
        )
    return Adjusted(index.params, adjusted)
