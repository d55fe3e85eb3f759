"""Chapter 01."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import datasets, stats, style
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

M = 0.4
Z_NOT_F = "That is Z; the question asks for F. Take away M."


def _Z(catch: pd.Series) -> float:
    return -stats.linear(catch.index, np.log(catch)).params["slope"]


@Exercise.of(
    "1.1",
    hint="Add the two rates to get Z. The share that survives is np.exp(-Z).",
    lesson="A Z above 1 still leaves survivors, because a rate is not a percentage.",
)
def survival() -> dict[str, Answer]:
    F = 0.74
    mistakes = {
        "That allows for fishing only. Natural deaths go on as well.": np.exp(-F),
        "That allows for natural deaths only.": np.exp(-M),
        "That is the share that dies.": 1 - np.exp(-F - M),
        "That treats Z as a share. Survival is e to the power of minus Z.": 1 - F - M,
        "A share cannot exceed 1. The power needs a minus sign.": np.exp(F + M),
    }
    return {"survival": Number(np.exp(-F - M), mistakes)}


@Exercise.of(
    "1.2",
    hint="Survival is the older catch over the younger. Then Z = -np.log(survival), and F = Z - M.",
    lesson="Two ages give nearly the same F as all eight, but no means of checking it.",
)
def two_ages() -> dict[str, Answer]:
    total = datasets.load("elf_catch_at_age").sum()
    share = total[4] / total[3]
    mistakes = {
        Z_NOT_F: -np.log(share),
        "That uses logarithms to base 10. The natural one is np.log.": -np.log10(share) - M,
        "That takes M from the share that dies. Turn the share into a rate first.": 1 - share - M,
        "The ratio is upside down, or Z has lost its minus sign.": np.log(share) - M,
    }
    return {"F": Number(-np.log(share) - M, mistakes)}


@Exercise.of(
    "1.3",
    hint="Give lf.stats.linear the ages, and the logarithms of recent[age]. Z is minus the slope.",
    lesson="These years hold most of the very old fish in the table. Either mortality fell, or "
    "the way of catching or ageing old fish changed; the catches alone cannot say which.",
)
def recent_years() -> dict[str, Answer]:
    elf = datasets.load("elf_catch_at_age")
    recent = elf.loc[1972:1976].sum()
    mistakes = {
        Z_NOT_F: _Z(recent.loc[3:]),
        "That is for all 21 years. Use recent, not the whole table.": _Z(elf.sum().loc[3:]) - M,
        "That includes age 2, which is not yet fully exposed to fishing.": _Z(recent) - M,
        "The slope is minus Z. Change its sign before you take away M.": -_Z(recent.loc[3:]) - M,
    }
    return {"F": Number(_Z(recent.loc[3:]) - M, mistakes)}


@Exercise.of(
    "1.4",
    hint="The older fish in the catch come from earlier year classes, which started out smaller. "
    "Does that make the fall with age steeper or gentler? Fit a line to np.log(catch) and see.",
    lesson="Improving recruitment looks like overfishing. Worse, a stock with failing "
    "recruitment looks lightly fished.",
)
def rising_recruitment() -> dict[str, Answer]:
    age, F = np.arange(3, 11), 0.3
    found = _Z(pd.Series(np.exp(-(F + M) * age) / 1.15**age, index=age)) - M
    reasons = {
        "too high": "The old fish are commoner than mortality alone would leave them.",
        "too low": "The old fish came from smaller year classes, so they are scarcer than deaths "
        "alone would make them. What does the method make of scarce old fish?",
        "right": "The method assumes year classes of equal size, and these are not.",
    }
    return {"bias": Pick.among("too high" if found > F else "too low", reasons)}


@Exercise.of(
    "1.5",
    hint="The share that survives three years is np.exp(-Z * 3). Work it out with the old Z and "
    "with the new one, and divide. M does not change.",
    lesson="Half the fishing gives three times as many six-year-olds, because the gain is "
    "multiplied year after year. That is why old fish are the first to show a change in F.",
)
def half_the_fishing() -> dict[str, Answer]:
    spared = 0.74 / 2
    mistakes = {
        "Survival is not in proportion to F. Work out both shares, and divide.": 2.0,
        "That is the gain in one year. From age 3 to age 6 is three years.": np.exp(spared),
        "From age 3 to age 6 is three years, not four.": np.exp(4 * spared),
        "That halves Z. The manager cannot change M.": np.exp(3 * (spared + M / 2)),
        "The ratio is upside down. Divide the new share by the old.": np.exp(-3 * spared),
    }
    return {"times": Number(np.exp(3 * spared), mistakes)}


@Exercise.of(
    "1.6",
    hint="Ask two questions of each stock. Is F above M? Are fewer than half of the fish left?",
    lesson="The reef needs less fishing, before it becomes overfished. The bay needs time.",
)
def which_word() -> dict[str, Answer]:
    many = "Nine tenths of the fish are still there, so the stock is not yet low."
    light = "F is Z less M, or 0.1. That is well under M."
    reef = {"overfished": many, "both": many, "neither": "Compare F with M."}
    bay = {"overfishing": light, "both": light, "neither": "Only a fifth of the fish are left."}
    return {"reef": Pick("overfishing", reef), "bay": Pick("overfished", bay)}


def _estimate(age: Array, catch: Array, M: float, *, slip: str = "") -> float:
    """The estimator that the learner builds, with or without a usual slip."""
    height = catch if slip == "no log" else np.log10(catch) if slip == "log10" else np.log(catch)
    slope = float(np.polyfit(age, height, 1)[0])
    Z = slope if slip == "sign" else -slope
    return Z - {"Z": 0, "elf": 0.4}.get(slip, M)


def _right(age: Array, catch: Array, M: float) -> float:
    return _estimate(age, catch, M)


def _model_plot(ax: Axes) -> None:
    """The estimates from 200 simulated catches form a narrow heap around 0.5. The true fishing
    mortality, 0.2, lies far to the left of them all."""
    age = np.arange(3, 11)
    catches = np.random.default_rng(1).poisson(20_000 * np.exp(-0.9 * (age - 3)), (200, len(age)))
    ax.hist([_right(age, catch, M) for catch in catches], color=style.SKY, ec="white")
    ax.axvline(0.2, color=style.RED, label="true F")
    ax.set(xlim=(0, 0.7), xlabel="estimated F (per year)", ylabel="simulated catches")
    ax.legend(loc="upper left")


@Exercise.of(
    "1.7",
    hint=(
        "slope, intercept = np.polyfit(age, np.log(catch), 1) fits the line. Z is minus the slope. "
        "End with return Z - M, and indent every line by four spaces.",
        "Copy the line that makes estimates from the question. Then average = np.mean(estimates). "
        'Label the axes with plt.xlabel("...") and plt.ylabel("...").',
        "More fish would make the heap narrower. Would they move it? What would show whether the "
        "old fish are dead, or only out of reach?",
    ),
    lesson="All 200 estimates agree with each other, and all are wrong. Only a simulation, or "
    "data of another kind, can show a bias.",
)
def first_estimator() -> dict[str, Answer]:
    inputs = [
        (np.arange(3, 7), np.array([800, 400, 200, 100]), 0.4),
        (np.arange(2, 7), np.array([950, 610, 290, 180, 75]), 0.25),
        (np.array([4, 5, 6, 8, 11]), np.array([310, 260, 150, 90, 22]), 0.1),
    ]
    slips = {
        "Z": Z_NOT_F,
        "sign": "The slope is minus Z. Change its sign before you take away M.",
        "no log": "Fit the line to np.log(catch), not to the catch itself.",
        "log10": "That uses logarithms to base 10. The natural one is np.log.",
        "elf": "That always takes M as 0.4. Use the M that the function is given.",
    }
    mistakes = {words: partial(_estimate, slip=slip) for slip, words in slips.items()}
    averages = {"That is the true F. Give the mean of the estimates.": 0.2, Z_NOT_F: 0.9}
    return {
        "estimate_F": Function(_right, inputs, mistakes),
        "average": Number(0.2 + 0.3, averages, 0.03),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "The ages put fishing mortality at about 0.5 a year, which is above M and would mean "
            "overfishing. That figure is precise, but a simulated stock with an F of only 0.2 "
            "gave it every time, because its fish moved out of reach. Ageing more fish would not "
            "change this, so spend the money on tagging or on fishing offshore, and do not let "
            "the fishing grow meanwhile."
        ),
    }
