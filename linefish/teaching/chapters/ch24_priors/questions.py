"""Chapter 24."""

from __future__ import annotations

import warnings
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import special

from .... import production, style
from ...._common._types import Array
from ....errors import AssumptionWarning
from ....production.schaefer_fox import step
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

# Drawn once from a Schaefer stock with r = 0.35 and K = 4,000, which ends at 0.22 of K.
_TONNES = """188 318 401 377 415 461 590 545 566 430 648 469
             462 365 303 280 263 215 213 199 151 129 137 118"""
_RATES = """9.5 7.7 9.2 7.6 6.6 6.2 6.7 4.5 4.9 4.4 3.3 3.3
            2.8 2.8 2.2 2.1 2.1 1.7 2.2 1.9 2.0 1.9 2.3 2.4"""
CATCH, CPUE = (pd.Series(text.split(), range(1996, 2020), float) for text in (_TONNES, _RATES))
SURVEYS = np.array([1, 2, 4, 8, 16])


@cache
def _fit(first: int = 1996) -> production.StateSpaceFit:
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return production.state_space(
            CATCH.loc[first:], CPUE.loc[first:], r=(0.3, 0.5), start_depletion=(0.9, 0.15), rng=1
        )


@Exercise.of(
    "24.1",
    hint="Multiply each weight by its likelihood, and divide by the total of the three products. "
    "The posterior after one survey is the prior for the next.",
    lesson="Today's posterior is tomorrow's prior. Each piece of evidence is used once, so a prior "
    "must not be made from the data that you are about to fit.",
)
def by_hand() -> dict[str, Answer]:
    prior, likelihood = np.array([0.2, 0.5, 0.3]), np.array([0.9, 0.3, 0.05])

    def low(weights: Array) -> float:
        return weights[0] / weights.sum()

    one = {
        "That is prior times likelihood. Now divide by the total of all three.": 0.2 * 0.9,
        "That leaves out the prior.": low(likelihood),
    }
    two = {
        "That uses the prior twice. Use it once, and the likelihood twice.": low(
            (prior * likelihood) ** 2
        ),
        "Likelihoods multiply. Doubling them all changes nothing.": low(prior * likelihood),
    }
    return {
        "after_one": Number(low(prior * likelihood), one),
        "after_two": Number(low(prior * likelihood**2), two),
    }


@Exercise.of(
    "24.2",
    hint="Take np.log of both ends, and work there. Only the median is turned back with np.exp. "
    "F at MSY is r / 2 for Schaefer's curve, and r for Fox's.",
    lesson="Print a prior's range before you use it. The same r means twice the fishing with Fox's "
    "curve as with Schaefer's.",
)
def a_range() -> dict[str, Answer]:
    median, sd = np.sqrt(0.1 * 0.6), np.log(6) / (2 * 1.96)
    sds = {
        "The whole range is twice 1.96 sd wide.": 2 * sd,
        "That is the sd of r itself. Use the logarithms of the ends.": 0.5 / (2 * 1.96),
    }
    foxes = {
        "That would double F at MSY, which for Fox's curve is r itself.": median,
        "That is the wrong way round. Fox's r is the smaller.": 2 * median,
    }
    return {
        "median": Number(median, {"That is half-way on the ordinary scale. Use logarithms.": 0.35}),
        "sd": Number(sd, sds),
        "fox_median": Number(median / 2, foxes),
    }


@Exercise.of(
    "24.3",
    hint="B at MSY is K / 2, and F at MSY is r / 2. F is the catch over the biomass.",
    lesson="A catch below MSY can still be overfishing. MSY is what the stock can give at its MSY "
    "level, and a smaller stock must be given a smaller catch.",
)
def one_draw() -> dict[str, Answer]:
    F = 240 / 1200
    ratios = {
        "That is the catch over MSY. Compare the shares that are caught.": 240 / 300,
        "F at MSY is half of r.": F / 0.3,
    }
    quarters = {
        "neither": "Look again at both ratios. The line for each is at 1.",
        "overfished only": "The catch is below MSY, but is F below its level at MSY?",
        "overfishing only": "Is the biomass above half of K?",
    }
    return {
        "B_ratio": Number(1200 / 2000, {"That is B over K. The MSY level is half of K.": 0.3}),
        "F_ratio": Number(F / 0.15, ratios),
        "quarter": Pick("both", quarters),
    }


@Exercise.of(
    "24.4",
    hint='Give **priors to lf.production.state_space. Then use fit.params, fit.chance("B_over_K", '
    "below=...) and fit.kobe.",
    lesson="The catch has been cut far enough to end the overfishing, but the stock is still low. "
    "It now needs time. The simulated truth is an MSY of 350 t, with 0.22 of K left.",
)
def the_snapper() -> dict[str, Answer]:
    fit = _fit()
    chance = fit.chance("B_over_K", below=0.25)
    chances = {
        "That is the chance of being above the mark.": 1 - chance,
        "That is the share of K that is left, and not a chance.": fit.params["B_over_K"],
    }
    reasons = {name: f"That has a chance of only {p:.0%}." for name, p in fit.kobe.items()}
    reasons["neither"] = "The stock is far below half of K."
    return {
        "msy": Number(fit.params["msy"], {"That is K.": fit.params["K"]}, 0.02),
        "chance": Number(chance, chances, 0.1),
        "quarter": Pick.among(fit.kobe.idxmax(), {str(k): v for k, v in reasons.items()}),
    }


@Exercise.of(
    "24.5",
    hint="fit.project([50, 100, 150, 200, 250]).chance has the chances; read its last row. For "
    "the short cut, step Schaefer's equation 11 times, and see whether B ends above K / 2.",
    lesson="The middle stock only tells you what has about an even chance. To be surer than that, "
    "the catch must also suit the less productive stocks that the data allow.",
)
def rebuilding() -> dict[str, Answer]:
    fit, options = _fit(), np.arange(50, 300, 50)
    largest = options[fit.project(options, rng=1).chance.iloc[-1] >= 0.75].max()
    r, K, left = fit.params[["r", "K", "B_over_K"]]
    for taken in [CATCH.iloc[-1], *[options] * 10]:
        left = step(left, r, 1, taken / K)
    bold = options[left > 0.5].max()
    sizes = {
        "That has less than three chances in four.": largest + 50,
        "That will do, but so will a larger catch.": largest - 50,
    }
    cuts = {
        "Her stock ends below half of K with that catch.": bold + 50,
        "Her stock allows more than that.": bold - 50,
    }
    return {"largest": Number(largest, sizes), "short_cut": Number(bold, cuts)}


@Exercise.of(
    "24.6",
    hint="catch.loc[2012:] keeps the last years. Which year does start_depletion now describe?",
    lesson="A stock at a quarter of K now looks nearly unfished. When records begin late, people "
    "take a poor stock for the natural one. Ask what happened before the first row of any table.",
)
def lost_logbooks() -> dict[str, Answer]:
    whole = {"That is from all 24 years. Cut both series.": _fit().params["B_over_K"]}
    reasons = {
        "too few draws": "The chains have mixed. More draws would give the same wrong answer.",
        "the prior for r": "That prior is as good as it was. Which one describes a certain year?",
        "process error": "The full fit had that too, and was not misled.",
    }
    return {
        "left": Number(_fit(2012).params["B_over_K"], whole, 0.03),
        "cause": Pick("the prior for the start", reasons),
    }


@Exercise.of(
    "24.7",
    hint="Each pair is a range, such as K=(650, 15000). Only end_depletion differs between the "
    "two calls. Why were the other stocks thrown away?",
    lesson="The catches fit both stories. The snapper is in fact low, but it was the catch rates "
    "that showed it.",
)
def catches_alone() -> dict[str, Answer]:
    ranges: dict[str, Any] = {"r": (0.1, 0.6), "K": (650, 15000), "start_depletion": (0.7, 1)}
    low, high = (
        production.catch_only(CATCH, **ranges, end_depletion=end, n=200_000, rng=1).params["msy"]
        for end in ((0.1, 0.4), (0.5, 0.7))
    )
    swapped = "That belongs to the other range."
    return {
        "if_low": Number(low, {swapped: high}, 0.04),
        "if_high": Number(high, {swapped: low}, 0.04),
        "evidence": Pick("no", {"yes": "They end there because all the others were thrown away."}),
    }


def _chance(
    mark: float, surveys: Any, error: float, median: float, sd: float, *, slip: str = ""
) -> float:
    """The function that the learner builds, with or without a usual slip."""
    left = np.geomspace(0.05, 1, 500)
    misses = (np.log(np.divide.outer(surveys, left)) / error) ** 2
    squares = misses.mean(axis=0) if slip == "averaged" else misses.sum(axis=0)
    squares += 0 if slip == "no prior" else (np.log(left / median) / sd) ** 2
    weights = np.exp(-squares / (1 if slip == "not halved" else 2))
    return float(weights[left < mark].sum() / (1 if slip == "not scaled" else weights.sum()))


def _right(mark: float, surveys: Any, error: float, median: float, sd: float) -> float:
    return _chance(mark, surveys, error, median, sd)


@cache
def _acts(sd: float) -> Array:
    """The share of programmes that lead to action, from evenly spread mean results of them."""
    luck = special.ndtri((np.arange(200) + 0.5) / 200)
    chances = [
        [_right(0.5, [0.3 * np.exp(error * z)], error, 0.7, sd) for z in luck]
        for error in 0.4 / np.sqrt(SURVEYS)
    ]
    return (np.array(chances) > 2 / 3).mean(axis=1)


def _model_plot(ax: Axes) -> None:
    """The share of simulated programmes that lead to action rises with the number of surveys. With
    the firm prior it passes nine in ten at 8 surveys, and with the open one at 4."""
    for sd, look in ((0.2, "o-"), (0.6, "s--")):
        ax.plot(SURVEYS, _acts(sd), look, label=f"prior sd {sd}")
    ax.axhline(0.9, color=style.GREY, linestyle=":")
    ax.set(xlabel="number of surveys", ylabel="simulated share that lead to action")
    ax.set(xticks=SURVEYS, ylim=(0, 1.05))
    ax.legend(loc="lower right")


@Exercise.of(
    "24.8",
    hint=(
        "Start with the prior's z squared at every point of the grid. In a loop, add each "
        "survey's. Then weights[left < mark].sum() is the weight below the mark.",
        "Use two loops: over the numbers of surveys, and inside it over 500 programmes. "
        "np.mean(np.array(chances) > 2 / 3) is the share in which the committee acts.",
        "Give the number of surveys for each prior. Would more surveys help if all had the same "
        "bias, as they would if the reserve were poached?",
    ),
    lesson="A narrow prior counts as data: an sd of 0.2 weighs as much as four of these surveys. "
    "Claim that much only if you have the evidence for it.",
)
def changing_a_mind() -> dict[str, Answer]:
    inputs = [
        (0.5, [0.4], 0.3, 0.6, 0.4),
        (0.5, [0.3, 0.45], 0.4, 0.7, 0.2),
        (0.25, [0.2, 0.35, 0.15, 0.3], 0.5, 0.4, 0.6),
    ]
    slips = {
        "not scaled": "Divide by the total of all the weights.",
        "no prior": "That leaves out the prior.",
        "averaged": "Add up the surveys' values of z squared. Do not average them.",
        "not halved": "The weight is exp(-squares / 2). You have left out the 2.",
    }
    mistakes = {words: partial(_chance, slip=slip) for slip, words in slips.items()}
    fewest = SURVEYS[_acts(0.2) >= 0.9].min()
    numbers = {
        "With the committee's own prior, so few lead to action too seldom.": fewest / 2,
        "That many will do, but so will fewer.": fewest * 2,
    }
    return {
        "chance_below": Function(_right, inputs, mistakes, slack=0.015),
        "fewest": Number(fewest, numbers),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "If the stock is really at 30%, your present belief would take 8 surveys to overturn "
            "nine times in ten, where a more open one would take 4. That assumes that the surveys "
            "err independently, and no number of them will help if the reserve is itself fished. "
            "I advise widening the prior unless there is evidence for it, and paying for at least "
            "4 surveys before calling the stock healthy."
        ),
    }
