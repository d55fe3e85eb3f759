"""Chapter 25."""

from __future__ import annotations

import warnings
from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import integrated, style
from ...._common._types import Array
from ....errors import AssumptionWarning
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

YEARS = (1, 2, 4, 8)


@cache
def _santer() -> integrated.SimulatedStock:
    return integrated.simulate([0.03] * 35 + [0.05, 0.1, 0.2, 0.35, 0.4], M=0.25, rng=1)


@cache
def _fit(**settings: Any) -> integrated.IntegratedFit:
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return integrated.fit(_santer().fish, _santer().catches, **{"M": 0.25, **settings})


@Exercise.of(
    "25.1",
    hint="For each age, multiply the fish by the share that is in the class. Then ask what part of "
    "the total is aged 4.",
    lesson="Selection multiplies every age in a class alike, so it cancels. That is why otoliths "
    "may be chosen by length, and need not be a random sample of the catch.",
)
def ages_in_a_class() -> dict[str, Answer]:
    numbers, key = np.array([1000, 600, 300]), np.array([0.05, 0.25, 0.4])
    right = (numbers * key)[1] / (numbers @ key)
    shares = {
        "That leaves out how many fish there are of each age.": key[1] / key.sum(),
        "That is the share of age 4 among fish of all lengths.": numbers[1] / numbers.sum(),
        "That is the share of the 4-year-olds that are in the class. Turn it round.": key[1],
    }
    halved = {"Half as many are caught of every age. What does that do to a share?": right / 2}
    return {"share": Number(right, shares), "with_half": Number(right, halved)}


@Exercise.of(
    "25.2",
    hint="The catch of each length is its share in the sea times its selection. Use those three "
    "products as the weights of a mean.",
    lesson="The sample is nearly 2 cm too long, and reading more otoliths would not shrink that "
    "error. Only a model of the selection can take it out.",
)
def too_long() -> dict[str, Answer]:
    length, share, selection = np.array([[24, 28, 32], [0.25, 0.5, 0.25], [0.1, 0.4, 0.9]])
    means = {
        "That is the mean in the sea. Weight by the selection too.": length @ share,
        "That leaves out the shares in the sea.": length @ selection / selection.sum(),
        "Divide by the sum of the weights.": length @ (share * selection),
    }
    return {"mean": Number(np.average(length, weights=share * selection), means, 0.003)}


@Exercise.of(
    "25.3",
    hint="The effective size is the variance of one fish over the mean of the squared misses. For "
    "the plans, work out n / (1 + (m - 1) × 0.15), where n is all the fish and m those of a trip.",
    lesson="The plan with the fewest fish is worth the most. A new trip tells you something new, "
    "and another fish from the same boat mostly repeats the last.",
)
def worth() -> dict[str, Answer]:
    misses = np.array([1.2, -0.9, 1.5, -1.4, 0.3, -0.8])
    sizes = {
        "Square the standard deviation of one fish too.": 7 / np.mean(misses**2),
        "Use the mean of the squared misses, not their sum.": 49 / np.sum(misses**2),
        "Square each miss before you take the mean.": 49 / np.mean(np.abs(misses)) ** 2,
    }
    plans = {"a": (5, 200), "b": (15, 20), "c": (30, 5)}
    effective = {name: trips * m / (1 + (m - 1) * 0.15) for name, (trips, m) in plans.items()}
    reasons = {
        name: f"That is worth {n:.0f} fish. Another is better." for name, n in effective.items()
    }
    return {
        "effective": Number(49 / np.mean(misses**2), sizes),
        "plan": Pick.among(max(effective, key=effective.__getitem__), reasons),
    }


@Exercise.of(
    "25.4",
    hint='fit.chance_below("spawning_ratio", 0.5) is the chance of overfishing. For an overfished '
    'stock, ask the same of "biomass_ratio".',
    lesson="The santer are the carpenter turned round. The fishing has only just grown, so the "
    "stock has not yet had time to fall. This is the cheapest moment at which to act.",
)
def the_santer() -> dict[str, Answer]:
    fit = _fit()
    ratio, left = fit.params[["spawning_ratio", "biomass_ratio"]]
    fishing, low = (fit.chance_below(n, 0.5) > 2 / 3 for n in ("spawning_ratio", "biomass_ratio"))
    reasons = {
        "neither": "Look again at the chance that the spawning ratio is under 0.5.",
        "overfishing": "Look again at the two chances.",
        "overfished": "That word is for a low biomass ratio. Which of the two ratios is low?",
        "both": "Look again at the chance that the biomass ratio is under 0.5.",
    }
    return {
        "ratio": Number(ratio, {"That is the biomass ratio.": left}, 0.03),
        "left": Number(left, {"That is the spawning ratio.": ratio}, 0.03),
        "state": Pick.among(list(reasons)[fishing + 2 * low], reasons),
    }


@Exercise.of(
    "25.5",
    hint='Fit four times, each with one keyword changed, and print fit.chance_below("biomass_'
    'ratio", 0.5) for each.',
    lesson="One doubt of the four changes the verdict, so that is the one to look into and to put "
    "in the report. The verdict of overfishing stands under all of them.",
)
def the_doubts() -> dict[str, Answer]:
    fits = {
        "mortality": _fit(M=0.16),
        "creep": _fit(effort_creep=0.04),
        "dome": _fit(dome_spread=(15, 0)),
        "steepness": _fit(steepness=0.6),
    }
    chances = {name: fit.chance_below("biomass_ratio", 0.5) for name, fit in fits.items()}
    reasons = {
        name: f"With that, the chance is still only {chance:.0%}."
        for name, chance in chances.items()
    }
    return {"doubt": Pick.among(max(chances, key=chances.__getitem__), reasons)}


@Exercise.of(
    "25.6",
    hint="Ask of each method: are its estimates near the truth, and are its intervals honest? For "
    "the luck of the trial, the standard error of a share p from n stocks is √(p (1 - p) / n).",
    lesson="Judge a method by its errors and by its intervals. One that is right on average can "
    "still be far too sure, and one that is never wrong may be saying nothing.",
)
def three_methods() -> dict[str, Answer]:
    reasons = {
        "a": "Its intervals miss the truth for nearly half the stocks. A manager would be misled.",
        "c": "An interval 0.9 wide holds nearly every possible ratio, so it cannot guide anyone.",
    }
    luck = {"no": "With 200 stocks the standard error is about 1.5 points, and 93% is 2 from 95%."}
    return {"method": Pick("b", reasons), "luck": Pick("yes", luck)}


def _predict(F_old: float, F_new: float, M: float, years: int, *, slip: str = "") -> Array:
    """The model that the learner builds, with or without a usual slip."""
    ages = np.arange(4, 31)
    natural = 0 if slip == "no M" else M
    under_new = np.minimum(ages - 4, np.inf if slip == "steady" else years)
    before = np.exp(-(natural + F_old) * (ages - 4))
    numbers = before * np.exp((F_old - F_new) * under_new)
    rate = numbers.sum() / (1 if slip == "total" else before.sum())
    return np.array([rate, numbers @ ages / numbers.sum() - 4 * (slip == "from zero")])


def _right(F_old: float, F_new: float, M: float, years: int) -> Array:
    return _predict(F_old, F_new, M, years)


@cache
def _chances() -> Array:
    """By years since the cut: how often the catch rate, the mean age and both find F under 0.2."""
    rng, grid, rows = np.random.default_rng(25), np.linspace(0, 0.6, 61), []
    for years in YEARS:
        rate, age = np.array([_predict(0.4, F, 0.2, years) for F in grid]).T
        true, errors = _predict(0.4, 0.1, 0.2, years), rng.normal(size=(2, 5000, 1))
        of_rate = (np.log(true[0] / rate) / 0.2 + errors[0]) ** 2
        of_age = ((true[1] - age) / 0.3 + errors[1]) ** 2
        misfits = (of_rate, of_age, of_rate + of_age)
        rows.append([np.mean(grid[each.argmin(axis=1)] < 0.195) for each in misfits])
    return np.array(rows).T


def _model_plot(ax: Axes) -> None:
    """The chance of seeing that F has been halved rises with the years since the cut. With both
    sources it is about 63% after one year, 87% after four and 97% after eight. Either source
    alone does less well."""
    names = ("catch rate alone", "mean age alone", "both")
    for chances, name, look in zip(_chances(), names, ("s--", "^:", "o-"), strict=True):
        ax.plot(YEARS, chances, look, label=name)
    ax.axhline(0.8, color=style.GREY, linewidth=0.8)
    ax.set(xlabel="years since the cut", ylabel="simulated chance of seeing it", ylim=(0.4, 1))
    ax.legend(loc="lower right")


@Exercise.of(
    "25.7",
    hint=(
        "Start with N = np.exp(-(M + F_old) * (ages - 4)), and keep its sum. Then repeat "
        "N[1:] = N[:-1] * np.exp(-(M + F_new)) once for each year. N[0] stays at 1.",
        "For each number of years, call predict once for every F in the grid, and keep the two "
        "columns. Then loop over the data sets. grid[misfit.argmin()] is the estimate from one.",
        "Say how long the manager must wait, with what chance of a clear answer. Your simulation "
        "knew M and had steady recruitment: would real data do better, or worse?",
    ),
    lesson="Two weak sources together beat either alone, but no model can see a recovery before "
    "the fish have had time to grow old. Say so before the cut is made, not after.",
)
def how_long() -> dict[str, Answer]:
    inputs = [(0.4, 0.4, 0.2, 3), (0.4, 0.1, 0.2, 1), (0.6, 0.0, 0.15, 4), (0.1, 0.5, 0.3, 6)]
    slips = {
        "total": "Divide the number of fish by the number before the change.",
        "from zero": "The youngest fish are aged 4, not 0.",
        "no M": "The fish die at the rate M plus F.",
        "steady": "That is the stock long after the change. Step through the years one at a time.",
    }
    mistakes = {words: partial(_predict, slip=slip) for slip, words in slips.items()}
    wait = np.array(YEARS)[_chances()[2] >= 0.8].min()
    waits = {
        "That gives under four chances in five.": 2,
        "A shorter wait will do. Does your misfit add up both sources?": 8,
    }
    return {
        "predict": Function(_right, inputs, mistakes),
        "wait": Number(wait, waits),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "If the cut works as planned, the catch rate and the ages together have about an 87% "
            "chance of showing it after 4 years, but only about 63% after one. Those chances are "
            "hopeful, because I assumed that M is known and that all year classes are alike. Keep "
            "both kinds of sampling going, and do not judge the rule before its fourth year."
        ),
    }
