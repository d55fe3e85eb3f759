"""Chapter 02."""

from __future__ import annotations

from functools import cache, partial

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, growth, stats, style
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


@Exercise.of(
    "2.1",
    hint="Take each column's mean away from it to get dx and dy. The slope is the sum of dx * dy "
    "over the sum of dx**2.",
    lesson="The fall began before 1964, so the chapter's series misses the start of it.",
)
def slope_by_hand() -> dict[str, Answer]:
    early = datasets.load("hake_catch_effort_1955")
    year, cpue = early["year"], early["cpue"]
    mistakes = {
        "That predicts the year from the catch rate. Divide by the squares of dx, not of dy.": (
            stats.linear(cpue, year).params["slope"]
        ),
        "That is a line through the origin. Take the means away first.": year
        @ cpue
        / (year @ year),
        "That is the intercept.": stats.linear(year, cpue).params["intercept"],
    }
    return {"slope": Number(stats.linear(year, cpue).params["slope"], mistakes)}


@Exercise.of(
    "2.2",
    hint="A new run starts at each change of sign, and the first residual starts one too. "
    "lf.stats.runs_test(residuals).p_value gives the probability.",
    lesson="So few runs come about by chance one time in seven. That is not proof that "
    "the curve is right: with so few points the test can catch only gross faults.",
)
def runs() -> dict[str, Answer]:
    test = stats.runs_test([0.4, 1.1, -0.2, -0.9, -0.5, 0.3, 0.8, 0.2, -0.6, -1.3, 0.1, 0.5, 0.7])
    counts = {
        "That is the number of changes of sign. The first stretch is a run too.": test.runs - 1,
        "That is the number of positive residuals. Count stretches, not points.": test.positive,
    }
    reasons = {
        "yes": "A trend needs a p-value below 0.05. Compare yours with that.",
        "no": "The p-value is below 0.05.",
    }
    return {
        "runs": Number(test.runs, counts),
        "p_value": Number(test.p_value, {"That is the chance of more runs.": 1 - test.p_value}),
        "trend": Pick.among(test.p_value < 0.05, reasons),
    }


@Exercise.of(
    "2.3",
    hint='later = hake[hake["year"] > 1964] drops the first row. Fit two_lines to its columns.',
    lesson="One year moves the slope by more than its standard error, so it is influential. The "
    "story of a steep fall survives, though. Report both fits, and keep the point.",
)
def first_year() -> dict[str, Answer]:
    def two_lines(year: Array, level: float, before: float, after: float) -> Array:
        return level + np.where(year < 1972, before, after) * (year - 1972)

    hake, start = datasets.load("hake_catch_effort"), {"level": 5, "before": -1, "after": 0}
    full, later = (
        stats.fit_curve(two_lines, rows["year"], rows["cpue"], start=start).params
        for rows in (hake, hake[hake["year"] > 1964])
    )
    mistakes = {
        "That is the slope with 1964 still in.": full["before"],
        "That is the slope after 1972.": later["after"],
    }
    return {"before": Number(later["before"], mistakes)}


@Exercise.of(
    "2.4",
    hint="Both series have error, so use lf.stats.functional. Equal variances mean ratio=1.",
    lesson="The slope is above 1: the later compilation shows a slightly steeper fall. The two "
    "agree so closely that the kind of regression hardly matters. They also share their raw "
    "data, so their errors are not really independent.",
)
def two_indices() -> dict[str, Answer]:
    old, new = (
        datasets.load(name).set_index("year").loc[1964:1973, "cpue"]
        for name in ("hake_catch_effort_1955", "hake_catch_effort")
    )
    x, y = np.log(old), np.log(new)
    mistakes = {
        "That is the predictive slope, which takes x as exact.": stats.linear(x, y).params["slope"],
        "That has x and y the wrong way round.": stats.functional(y, x, ratio=1).params["slope"],
        "That is for the catch rates, not their logarithms.": (
            stats.functional(old, new, ratio=1).params["slope"]
        ),
    }
    return {"slope": Number(stats.functional(x, y, ratio=1).params["slope"], mistakes, 0.003)}


@Exercise.of(
    "2.5",
    hint="Show fit.diagnostics() and its plot. Go down the list: the first failure is the one to "
    "mend, as it can cause the others.",
    lesson="Mass is not a straight line in length. Scatter and normality fail too, but there is no "
    "sense in judging them around the wrong curve.",
)
def first_remedy() -> dict[str, Answer]:
    fish = datasets.load("simulated_reef_fish")
    first = stats.linear(fish["length"], fish["mass"]).diagnostics().problems[0]
    remedy = {"outliers": "outliers", "influence": "outliers", "spread": "weights"}.get(
        first, "curve"
    )
    reasons = {
        "curve": "The residuals show no trend.",
        "outliers": "Those points are far from the line only because the line is the wrong shape.",
        "weights": "The scatter is unequal, but a more important check fails before that one.",
    }
    return {"remedy": Pick.among(remedy, reasons)}


@Exercise.of(
    "2.6",
    hint="Put the three fits in a dictionary, by name, and give it to lf.stats.compare.",
    lesson="Two phases fit more closely with three parameters than the quartic does with five. "
    "The right shape is worth more than extra parameters, which ten points cannot pay for.",
)
def parsimony() -> dict[str, Answer]:
    def quartic(age: Array, a: float, b: float, c: float, d: float, e: float) -> Array:
        return np.polyval([e, d, c, b, a], age)

    cisco = datasets.load("cisco_weights")
    age, mass = cisco["age"], cisco["mass"]
    fits = {
        "line": stats.linear(age, mass),
        "two phases": growth.fit_two_phase(age, mass, change_age=6),
        "quartic": stats.fit_curve(quartic, age, mass, start=dict.fromkeys("abcde", 1)),
    }
    reasons = {
        "line": "It is the simplest, but its fit is far too poor to win.",
        "two phases": "Another curve has a lower aicc.",
        "quartic": "It follows the bend, but five parameters cost a great deal on ten points.",
    }
    return {"best": Pick.among(stats.compare(fits).index[0], reasons)}


@Exercise.of(
    "2.7",
    hint="Each dead fish adds np.log(p) to the log-likelihood, and each live one np.log(1 - p). "
    "Work out the total for the best p and for 0.3, and take the second from the first.",
    lesson="The data speak against 0.3, but they leave open everything from 0.06 to 0.28. Forty "
    "fish give only a rough share.",
)
def deaths_after_release() -> dict[str, Answer]:
    best, assumed = (6 * np.log(p) + 34 * np.log(1 - p) for p in (6 / 40, 0.3))
    shares = {
        "That is the share that lived.": 34 / 40,
        "That is the dead over the living. Divide by all the fish.": 6 / 34,
    }
    drops = {
        "That is the log-likelihood at 0.3. Take it from the one at the best p.": assumed,
        "That counts only the dead fish. The 34 that lived are data too.": 6 * np.log(0.15 / 0.3),
        "That is the ratio of the two likelihoods. Take its logarithm.": np.exp(best - assumed),
    }
    reasons = {
        "yes": "The interval holds the values whose drop is less than 1.92. Is yours?",
        "no": "The drop is less than 1.92.",
    }
    return {
        "best": Number(6 / 40, shares),
        "drop": Number(best - assumed, drops),
        "inside": Pick.among(best - assumed < 1.92, reasons),
    }


CARRY_OVERS = np.array([0, 0.25, 0.5, 0.75])


def _t_values(x: Array, y: Array, *, slip: str = "") -> Array:
    """The slope over its standard error, for each row of `y`, with or without a usual slip."""
    dx, dy = x - x.mean(), y - y.mean(axis=-1, keepdims=True)
    slope = dy @ dx / (dx @ dx)
    misses = dy if slip == "mean" else dy - np.multiply.outer(slope, dx)
    variance = (misses**2).sum(axis=-1) / (len(x) - (0 if slip == "n" else 2)) / (dx @ dx)
    return slope / {"root": variance, "slope": 1}.get(slip, np.sqrt(variance))


def _t_value(x: Array, y: Array) -> float:
    return float(_t_values(x, y))


@cache
def _false_alarms() -> Array:
    """The share of 20-year series without a trend whose t is beyond 3, at each carry-over."""
    errors = np.random.RandomState(1).normal(size=(len(CARRY_OVERS), 10_000, 20))
    for year in range(1, 20):
        errors[..., year] += CARRY_OVERS[:, None] * errors[..., year - 1]
    return (np.abs(_t_values(np.arange(20.0), errors)) > 3).mean(axis=1)


def _model_plot(ax: Axes) -> None:
    """The share of false alarms rises with the carry-over, from under 1% with none to nearly a
    quarter at 0.75. It passes 5% between 0.25 and 0.5."""
    ax.plot(CARRY_OVERS, _false_alarms(), "o-")
    ax.axhline(0.05, color=style.GREY, linestyle="--")
    ax.set(xlabel="carry-over", ylabel="share of simulated t beyond 3", xticks=CARRY_OVERS)


@Exercise.of(
    "2.8",
    hint=(
        "Follow the chapter's function fit_line: the slope, the residuals, their sum of squares, "
        "and the standard error. Return the slope divided by that.",
        "Use two loops: over the carry-overs, and inside it over the 2,000 series. Count a series "
        "when abs(t_value(years, series)) > 3. Then divide the count by 2,000.",
        "Say how often luck alone gives such a trend, with and without linked years. What other "
        "data would show whether the stock is falling?",
    ),
    lesson="A t of 3 is strong evidence only if the years are independent. Look at the runs and at "
    "Durbin and Watson's d before you quote it.",
)
def a_real_decline() -> dict[str, Answer]:
    inputs = [
        (np.array([1.0, 2, 3, 4]), np.array([2.0, 3, 5, 6])),
        (np.arange(2001.0, 2007), np.array([9.1, 8.2, 8.8, 7.0, 7.4, 6.1])),
        (np.array([3.0, 10, 4, 25, 12]), np.array([31.0, 28, 35, 33, 40])),
    ]
    slips = {
        "slope": "That is the slope. Divide it by its standard error.",
        "root": "That divides by the slope's variance. Take the square root of that first.",
        "n": "Divide the sum of squares by n - 2, not by n.",
        "mean": "The residuals are the misses from the line, not from the mean of y.",
    }
    mistakes = {words: partial(_t_values, slip=slip) for slip, words in slips.items()}
    smallest = CARRY_OVERS[_false_alarms() > 0.05].min()
    others = {
        "At that carry-over the share is still under 5%.": smallest - 0.25,
        "A smaller one passes 5% too. Count both rises and falls.": smallest + 0.25,
    }
    return {
        "t_value": Function(_t_value, inputs, mistakes),
        "smallest": Number(smallest, others),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "The catch rate has fallen, and if the years were independent, luck would give so "
            "clear a trend less than 1% of the time. But good and poor years come in spells, and "
            "with a carry-over of 0.5 a steady stock gives one about 10% of the time, so a lasting "
            "decline is likely but not proven. Allow no more fishing for now, and look at the "
            "ages in the catch to see whether a few weak year classes explain the fall."
        ),
    }
