"""Chapter 14."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import datasets, mortality, stats, style
from ...._common._types import Array, ArrayLike
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


def _Z(age: ArrayLike, catch: ArrayLike) -> float:
    return -stats.linear(age, np.log(catch)).params["slope"]


@Exercise.of(
    "14.1",
    hint="First find the survivors of the half year. Of those that then die in two years, fishing "
    "takes the share F / Z.",
    lesson="Nearly half of the cohort died before it could be caught. No catch curve from the reef "
    "could tell you so.",
)
def two_stages() -> dict[str, Answer]:
    def caught(numbers: float, M: float = 0.3, years: float = 2) -> float:
        return mortality.catch_equation(numbers, F=0.6, M=M, years=years)

    arrive = mortality.survivors(10_000, 1.2, 0.5)
    mistakes = {
        "That leaves out the deaths on the nursery ground.": caught(10_000),
        "The nursery stage lasts half a year, not a whole one.": caught(10_000 * np.exp(-1.2)),
        "That is one year's catch. The question asks for two.": caught(arrive, years=1),
        "That is all the deaths on the reef. Fishing takes F / Z of them.": caught(arrive) * 1.5,
        "That leaves out natural deaths on the reef.": caught(arrive, M=0),
    }
    return {"caught": Number(caught(arrive), mistakes)}


@Exercise.of(
    "14.2",
    hint="Divide each catch by its hours. Take the logarithm of the ratio, and divide by the time "
    "between the surveys in years.",
    lesson="The catchability cancelled, so it need not be known. It must be the same in March and "
    "December, though, and fish often behave differently by season.",
)
def two_surveys() -> dict[str, Answer]:
    fall = np.log((480 / 40) / (270 / 60))
    mistakes = {
        "That compares catches. The hours differ, so compare catch rates.": np.log(480 / 270)
        / 0.75,
        "That is the fall over nine months. Divide by the time in years.": fall,
        "That is per month. The question asks for a rate per year.": fall / 9,
    }
    return {"Z": Number(fall / 0.75, mistakes)}


@Exercise.of(
    "14.3",
    hint="lf.mortality.by_cohort(elf).loc[1960] gives the catches, with the ages as its index. "
    "Pass both to catch_curve, with between=(3, 6).",
    lesson="This Z owes nothing to the size of other year classes. But these are catches, not "
    "catch rates, so any change in angling effort from 1963 to 1966 is in the slope.",
)
def elf_cohort() -> dict[str, Answer]:
    elf, age = datasets.load("elf_catch_at_age"), np.arange(3, 7)
    cohorts = mortality.by_cohort(elf)[age]
    mistakes = {
        "That is the catch of the year 1960, a pseudo-cohort.": _Z(age, elf[age].loc[1960]),
        "That cohort was 3 in 1960. The year class of 1960 was 0 then.": _Z(age, cohorts.loc[1957]),
    }
    return {"Z": Number(_Z(age, cohorts.loc[1960]), mistakes)}


@Exercise.of(
    "14.4",
    hint='Use lf.mortality.grouped_catch_curve, with between=(4, 14) and method="cumulated".',
    lesson="An ordinary catch curve would have given little over half of this, because the wide "
    "groups prop up the old end.",
)
def wide_groups() -> dict[str, Answer]:
    start, catch = [4, 5, 6, 8, 10, 14], [262, 189, 251, 133, 116, 49]
    fit = mortality.grouped_catch_curve(start, catch, between=(4, 14), method="cumulated")
    mistakes = {
        "That treats the groups as equally wide.": _Z(start, catch),
        "Add up from the oldest group, not from the youngest.": _Z(start, np.cumsum(catch)),
    }
    return {"Z": Number(fit.params["Z"], mistakes)}


@Exercise.of(
    "14.5",
    hint="Multiply each year's effort by 1.08**years_on, and give that to z_on_effort.",
    lesson="The later points move to the right, so the line flattens and its intercept rises. The "
    "8% is a guess, and these data cannot check it.",
)
def better_trawlers() -> dict[str, Answer]:
    scad = datasets.load("thailand_scad")

    def M(gain: float) -> float:
        effort = scad["effort"] * gain ** (scad["year"] - 1966)
        return stats.linear(effort, scad["Z"]).params["intercept"]

    mistakes = {
        "That is the chapter's value. Correct the effort first.": M(1),
        "A later hour is worth more hours of 1966, so multiply, not divide.": M(1 / 1.08),
    }
    reasons = dict.fromkeys(["too high", "too low"], "Compare your corrected M with 2.03.")
    return {
        "M": Number(M(1.08), mistakes),
        "chapter_was": Pick.among("too low" if M(1) < M(1.08) else "too high", reasons),
    }


@Exercise.of(
    "14.6",
    hint="Each year a cohort's catch rate is multiplied by exp(-Z), and by any change in "
    "catchability. Divide the fleet's multiplier by the survey's.",
    lesson="The fleet's Z is too low by a fifth, but its F is too low by nearly half. An error in "
    "Z goes whole into F, which is the smaller number.",
)
def fleet_and_survey() -> dict[str, Answer]:
    fleet, survey, M = 0.53, 0.65, 0.4
    gains = {
        "That is the gap between the rates. Turn it into a multiplier with np.exp.": 100
        * (survey - fleet),
        "The fleet's catch rate falls more slowly, so its catchability is rising.": 100
        * np.expm1(fleet - survey),
        "That compares the two values of Z. Compare the yearly multipliers, exp(-Z).": 100
        * (survey / fleet - 1),
    }
    rates = {
        "That trusts the fleet. Whose gear has stayed the same?": fleet - M,
        "Do not average them. One of the two is known to be biased.": (fleet + survey) / 2 - M,
        "That is Z. Take away M.": survey,
    }
    return {"gain": Number(100 * np.expm1(survey - fleet), gains), "F": Number(survey - M, rates)}


SURVEYS = np.arange(2, 8)


def _yearly(catch: Array, effort: Array, *, slip: str = "") -> Array:
    """The function that the learner builds, with or without a usual slip."""
    rate = catch / effort[:, None] ** {"catches": 0, "multiplied": -1}.get(slip, 1)
    before, after = {
        "same ages": (rate[:-1], rate[1:]),
        "same year": (rate[:-1, :-1], rate[:-1, 1:]),
        "all before": (rate[:-1], rate[1:, 1:]),
        "all after": (rate[:-1, :-1], rate[1:]),
        "upside down": (rate[1:, 1:], rate[:-1, :-1]),
    }.get(slip, (rate[:-1, :-1], rate[1:, 1:]))
    return np.log(before.sum(axis=1) / after.sum(axis=1))


def _right(catch: Array, effort: Array) -> Array:
    return _yearly(catch, effort)


def _false_alarms() -> Array:
    """The luck of all but the first and last survey cancels, so the mean Z is normal."""
    spread = 0.2 * np.sqrt(2) / (SURVEYS - 1)
    return special.ndtr((0.8 - 1.0) / spread)


def _model_plot(ax: Axes) -> None:
    """The chance of a false alarm falls from 24% with two surveys to 8% with three and 2% with
    four. With five or more it is almost nothing."""
    ax.plot(SURVEYS, _false_alarms(), "o-")
    ax.axhline(0.05, color=style.GREY, linestyle="--")
    ax.set(xlabel="yearly surveys", ylabel="simulated chance of a false alarm", ylim=(0, 0.3))


@Exercise.of(
    "14.7",
    hint=(
        "Loop over range(len(effort) - 1). catch[year, :-1] is that year without its oldest age, "
        "and catch[year + 1, 1:] is the next year without its youngest. Add up each, and divide "
        "it by its own year's effort.",
        "Use two loops: over the number of surveys, and inside it over the 2,000 trials. In each "
        "trial keep np.mean(yearly_Z(catch, effort)). np.ones(surveys) gives the effort.",
        "Give the chance of a false alarm from two surveys, and the number that you would use. "
        "What does waiting cost if mortality really has risen?",
    ),
    lesson="One pair of years is a poor guide. The mean improves quickly, because a lucky survey "
    "lowers one Z by as much as it raises the next. A drift in catchability does not cancel so.",
)
def false_alarms() -> dict[str, Answer]:
    tables = (
        ([[90, 40, 22], [120, 44, 18], [70, 65, 21]], [1, 1, 1]),
        ([[300, 170, 60, 35], [410, 260, 150, 48]], [10, 16]),
        ([[52, 30], [75, 21], [48, 44], [66, 15]], [4, 3, 5, 2.5]),
    )
    inputs = [(np.array(catch, float), np.array(effort, float)) for catch, effort in tables]
    slips = {
        "catches": "That compares catches. Divide each year's by its effort.",
        "multiplied": "That multiplies by the effort. A catch rate is catch divided by effort.",
        "same ages": "That compares the same ages. The same fish are a year older in the next row.",
        "same year": "That compares ages within one year, which is a pseudo-cohort.",
        "all before": "Leave out the first year's oldest age. Next year it is beyond the table.",
        "all after": "Leave out the second year's youngest age. Those fish are new to the table.",
        "upside down": "The ratio is upside down. Divide the earlier catch rate by the later.",
    }
    mistakes = {words: partial(_yearly, slip=slip) for slip, words in slips.items()}
    fewest = SURVEYS[_false_alarms() < 0.05].min()
    counts = {
        "That many surveys give over 5%. Count the surveys, and not the pairs.": fewest - 1,
        "That many will do, but so will fewer.": fewest + 1,
    }
    return {
        "yearly_Z": Function(_right, inputs, mistakes),
        "fewest": Number(fewest, counts),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "If the rule uses only the last two surveys, it will cut the fishing needlessly in "
            "about one year in four. With the mean Z from the last 4 surveys that chance is about "
            "2%, provided that the surveys vary no more than we assumed and the gear stays the "
            "same. I advise using four, though a real rise in mortality will then take up to "
            "three years to show in full."
        ),
    }
