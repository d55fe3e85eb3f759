"""The checklist's steps on catch and effort."""

from __future__ import annotations

import warnings
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import pandas as pd

from .. import _inputs, cpue, production, stats
from ..errors import AssumptionWarning, DataError, FitError, caution
from ..io.doubts import several
from ..io.headers import squashed
from ..io.joining import Fishing
from ..io.yearly import Series, by_trip, trip_labels
from . import pictures
from .falls import chance_below_half, change, error, measure, percent
from .study import Needs, Picture, Step, Study

_RATES = "yearly catch rates, from a file of catches (--catches)"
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


def _fishing(study: Study) -> Fishing:
    if study.fishing is None:
        raise Needs("a file of catches (--catches)")
    return study.fishing


def series_read(study: Study) -> list[Picture]:
    """The catches as they were read, if there are any."""
    if study.fishing is None or len(study.fishing.catches) < 2:
        return []
    label = f"catch ({study.fishing.unit or 'as in the file'})"
    return [
        Picture("The catch in each year.", partial(pictures.lines, study.fishing.catches, label))
    ]


def _species(study: Study, records: pd.DataFrame) -> str:
    names = records["species"].dropna().unique()
    if study.species is None and len(names) > 1:
        raise Needs(f"--species, to choose among {_inputs.listed(names, 10)}")
    return study.species or names[0]


def directed(study: Study, step: Step) -> None:
    """Directed effort"""
    catches = _fishing(study).trips
    trips = None if catches is None else trip_labels(catches)
    if catches is None or trips is None or not {"species", "catch", "effort"} <= set(catches):
        raise Needs("trip records: species, catch, effort, and a trip label or a date and boat")
    species = _species(study, catches)
    columns = (catches["year"], trips, catches["species"], catches["catch"], catches["effort"])
    bases = cpue.directed_effort(*columns, of=species, target=catches.get("target"))
    study.fits["directed_effort"] = bases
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
        study.disagreements.append(
            f"The fall in catch rate runs from {bases.params.min():.0%} to "
            f"{percent(min(bases.params.max(), 1))}, depending on how effort is allotted to the "
            "species."
        )


def _indices(study: Study, step: Step) -> dict[str, Series]:
    """Every index, with the one to quote first: the user's choice, or else the longest."""
    fishing, basis = _fishing(study), study.settings.basis
    indices, bases = dict(fishing.indices), study.fits.get("directed_effort")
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
        _species(study, fishing.trips)
        raise Needs("the step on directed effort, because the records mix several species")
    if not indices:
        raise Needs(
            "both catch and effort, or a column of catch rates. Another file may be added with a "
            "second --catches, and a column that was not used is named as in --catch-columns "
            "cpue=HEADER"
        )
    named = [
        squashed(header) for header in several((study.settings.catch_columns or {}).get("cpue"))
    ]

    def merit(name: str) -> tuple[bool, bool, int]:
        return (
            squashed(name) in named[:1],
            indices[name].from_trips,
            indices[name].table["cpue"].count(),
        )

    return {name: indices[name] for name in sorted(indices, key=merit, reverse=True)}


def _compare_indices(study: Study, step: Step, indices: dict[str, Series]) -> None:
    step.tables["Decline of each index"] = pd.DataFrame(
        [
            (fall.first, fall.last, fall.share, fall.se, fall.chance)
            for fall in study.falls.values()
        ],
        list(study.falls),
        ["from", "to", "fall", "se", "chance of a fall of over half"],
    )
    rates = pd.DataFrame({name: series.table["cpue"] for name, series in indices.items()})
    draw = partial(pictures.lines, (rates / rates.mean()).sort_index(), "index over its own mean")
    step.pictures.append(Picture("Every index. Each has its own years and its own scale.", draw))


def decline(study: Study, step: Step) -> None:
    """Decline in catch rate"""
    indices, failures = _indices(study, step), {}
    for name, series in indices.items():
        try:
            # One index's doubts are enough to read. The table shows how the others compare.
            with warnings.catch_warnings(action="ignore") if study.falls else nullcontext():
                study.falls[name] = measure(series.table["cpue"].dropna())
        except (DataError, FitError) as reason:
            failures[name] = reason
    name = next(iter(study.falls or indices))
    yearly = indices[name].table.reindex(columns=["catch", "effort", "cpue"]).astype(float)
    study.fits |= {"yearly": yearly, "index": indices[name]}
    if not study.falls:
        raise failures[name]
    for other, failure in failures.items():
        caution(f"The index {other!r} gives no trend. {failure}")
    fall, which = study.falls[name], f"index {name!r}" if len(indices) > 1 else "catch rate"
    study.estimates["cpue_decline"] = (fall.share, fall.se)
    study.chances["decline_over_half"] = fall.chance
    if fall.line is None:
        how = "the last years against the first, as a straight line would come too near to zero"
        draw = partial(pictures.lines, yearly[["cpue"]], "catch rate")
        step.pictures.append(Picture(f"The {which} in each year.", draw))
    else:
        how, study.fits["trend"] = "a straight line, with its error from the jackknife", fall.line
        draw = partial(pictures.trend, fall.line)
        step.pictures.append(Picture(f"The {which}, with the line and its 95% band.", draw))
    step.text.append(
        f"From {fall.first} to {fall.last} the {which} {change(fall.share)}{error(fall.se)}. That "
        f"is by {how}. A fall of over half suggests overfishing."
    )
    if fall.disputed:
        study.disagreements.append(
            f"By a straight line the {which} {change(fall.share)}, but from its first three years "
            f"to its last three it {change(fall.plain)}. So it does not decide the verdict."
        )
    if len(indices) > 1:
        _compare_indices(study, step, indices)
    step.assumptions += indices[name].assumptions
    step.assumptions.append("The catch rate is in proportion to the biomass of the stock.")
    step.tables["Catch and effort by year"] = yearly.dropna(axis=1, how="all")


def _possible(table: pd.DataFrame) -> pd.DataFrame:
    """A summary in which the limits of the share left reach no further than a share can."""
    most = max(table.loc["depletion", "estimate"], 1)
    table.loc["depletion", ["lower", "upper"]] = table.loc["depletion", ["lower", "upper"]].clip(
        0, most
    )
    return table


def depletion(study: Study, step: Step) -> None:
    """Depletion"""
    known = study.fit("yearly", _RATES)[["effort", "cpue"]].dropna()
    if len(known) < 4:
        raise Needs(
            "recorded effort beside the catch rate, in at least 4 years. Effort worked out as "
            "catch over the catch rate would make a falling line by itself"
        )
    fit = production.equilibrium(known["cpue"] * known["effort"], known["effort"])
    jackknife, study.fits["equilibrium"] = fit.jackknife(), fit
    if fit.depletion < 0.01:
        raise FitError(
            "The line of catch rate against effort reaches zero, although fish are still caught. "
            "It cannot describe this stock."
        )
    step.text.append(
        "A line of catch rate against effort, extended back to no effort, gives the catch rate of "
        f"the unfished stock. At the effort of {known.index[-1]} it is at "
        f"{percent(fit.depletion)} of that{error(jackknife.se['depletion'])}."
    )
    lately = known["cpue"].iloc[-3:].mean() / fit.predict(0)
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):  # said above
        falling = stats.linear(fit.x, fit.y).confint().loc["slope", "upper"] < 0
    if not falling:
        step.text.append("But the slope could be chance, so this is left out of the findings.")
    elif not 1 / 1.5 < lately / fit.depletion < 1.5:
        step.text.append(
            f"But the catch rates of the last years are at {percent(lately)} of it. The line does "
            "not describe them, so this is left out of the findings."
        )
    else:
        study.record(jackknife, depletion="depletion")
        chance = chance_below_half(*study.estimates["depletion"], jackknife.df)
        study.chances["depleted_below_half"] = chance
    step.assumptions.append(
        "The recorded effort follows that of the whole fishery, and the stock had settled to each "
        "year's effort. While a stock is being fished down, that makes msy too high."
    )
    step.tables["Catch rate against effort"] = _possible(jackknife.summary())
    draw = partial(pictures.against_effort, fit)
    step.pictures.append(Picture("Catch rate against effort, extended to no effort.", draw))


def dynamic(study: Study, step: Step) -> None:
    """Dynamic production model"""
    yearly, fishing = study.fit("yearly", _RATES), _fishing(study)
    catch = fishing.total if len(fishing.total) else yearly["cpue"] * yearly["effort"]
    whole = fishing.whole if len(fishing.total) else study.fits["index"].yearly
    if not whole or catch.isna().any() or len(catch) < 10:
        raise Needs("a row for each of at least 10 years, with the whole fishery's catch")
    yearly = pd.DataFrame({"catch": catch, "cpue": yearly["cpue"].reindex(catch.index)})
    fit = production.fit(yearly.index.to_series(), yearly["catch"], yearly["cpue"])
    study.fits["dynamic"], left = fit, fit.params["depletion"]
    step.text.append(
        f"Schaefer's model, stepped through the catches, leaves the stock at {percent(left)} of "
        "its unfished size. This is beyond the checklist, as a check on the line above."
    )
    step.assumptions.append(
        "For the dynamic model, the catches are complete from an unfished start."
    )
    step.tables["Dynamic Schaefer model"] = _possible(fit.summary())
    step.pictures.append(Picture("Catch rates, and those of the dynamic model.", fit.plot))
    if "depletion" in study.estimates and (left < 0.5) != (study.value("depletion") < 0.5):
        study.disagreements.append(
            f"The line against effort leaves {study.value('depletion'):.0%} of the stock, and the "
            f"dynamic model {left:.0%}."
        )


def biases(study: Study, step: Step) -> None:
    """Likely biases in the catch rates"""
    study.fit("yearly", _RATES)
    step.text.append(
        "No standard error allows for these. Choose the two that matter most in this fishery, and "
        "say in your advice which way they would move the result."
    )
    table = pd.DataFrame.from_dict(_BIASES, orient="index", columns=["effect", "ask"])
    step.tables["Likely biases"] = table
    catches = _fishing(study).trips
    if catches is None or "directed_effort" not in study.fits or not study.falls:
        return
    if not (factors := [name for name in ("boat", "area") if name in catches]):
        return
    trips = by_trip(catches, _species(study, catches), factors)
    trips = trips[trips["effort"] > 0].reset_index(drop=True)
    try:
        index = cpue.standardise(
            trips["year"], trips["catch"], trips["effort"], factors=trips[factors]
        )
        adjusted = measure(index.params, index.trend)
    except (DataError, FitError) as reason:
        caution(f"The catch rates could not be adjusted for {' and '.join(factors)}. {reason}")
        return
    study.estimates["standardised_decline"] = (adjusted.share, adjusted.se)
    if study.fits["index"].from_trips:
        study.fits["adjusted"] = adjusted
        study.chances["decline_over_half"] = adjusted.chance
    fall, plain = adjusted.share, study.value("cpue_decline")
    words = f"Adjusted for {' and '.join(factors)}, the fall in catch rate is {percent(fall)}"
    step.text.append(f"{words}, against {plain:.0%} as recorded.")
    step.pictures.append(
        Picture(f"The catch rate, adjusted for {' and '.join(factors)}.", index.plot)
    )
    if (fall > 0.5) != (plain > 0.5) or abs(fall - plain) > 0.15:
        study.disagreements.append(
            f"{words}. As recorded it is {plain:.0%}. The verdict uses the first."
        )
