"""Chapter 18."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import datasets, mortality, style
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise
from .explorers import assess


@Exercise.of(
    "18.1",
    hint="F at each age is 0.8 times its selectivity, and Z is that plus M. The catch is "
    "N * F / Z * (1 - np.exp(-Z)). Divide the first catch by the sum of the three.",
    lesson="The youngest fish are 59% of the stock and a third of the catch. Selectivity is the "
    "difference.",
)
def expected_share() -> dict[str, Answer]:
    N, S = np.array([1000, 500, 200]), np.array([0.25, 0.75, 1])
    catch = mortality.catch_equation(N, F=0.8 * S, M=0.4)
    mistakes = {
        "That is the share of the stock. The gear takes some ages more readily.": N[0] / N.sum(),
        "That takes the catch as N times F. Fish that die cannot be caught later in the year: "
        "use the catch equation.": N[0] * S[0] / (N @ S),
        "That is the number caught. Divide by the whole catch.": catch[0],
    }
    return {"share": Number(catch[0] / catch.sum(), mistakes)}


@Exercise.of(
    "18.2",
    hint="The deviance is 2 * Q * (seen * np.log(seen / fitted)).sum().",
    lesson="The same misfit costs 25 times as much at Q = 2,500, far more than an effort that is "
    "wrong by a factor of two. The sample size decides which data the fit listens to.",
)
def costs() -> dict[str, Answer]:
    seen, fitted = np.array([0.6, 0.3, 0.1]), np.array([0.5, 0.35, 0.15])
    ages, effort = 200 * seen @ np.log(seen / fitted), (np.log(2) / 0.3) ** 2
    return {
        "ages": Number(
            ages,
            {"That lacks the factor of 2.": ages / 2, "That lacks the sample size.": ages / 100},
        ),
        "effort": Number(
            effort,
            {"That still needs squaring.": effort**0.5, "Take the logarithm first.": 1 / 0.3**2},
        ),
    }


@Exercise.of(
    "18.3",
    hint="Change M in the chapter's call. Then take fit.biomass(spawning), and its "
    "column 'estimate'.",
    lesson="A lower M means a smaller stock and a higher F, and the data can hardly tell which "
    "is right. The interval of one fit does not include that doubt.",
)
def lower_M() -> dict[str, Answer]:
    spawning = datasets.load("anchovy_mass_at_age")["start_of_year"]
    fit, usual = assess("anchovy", M=0.8), assess("anchovy")
    mistakes = {
        "That is with M = 1.": usual.biomass(spawning)["estimate"].iloc[-1],
        "That uses the masses of the catch, so it counts the fish of age 0. Give biomass() the "
        "masses at the start of the year.": fit.params["biomass"],
    }
    return {"spawners": Number(fit.biomass(spawning)["estimate"].iloc[-1], mistakes)}


@Exercise.of(
    "18.4",
    hint="Fit twice, with selectivity='logistic' and 'drifting'. Subtract the second .deviance "
    "from the first.",
    lesson="One more parameter should gain about 1 by chance, and seldom 4. The ages did shift, "
    "but the fit cannot say whether the nets changed or only what was thrown back.",
)
def drift() -> dict[str, Answer]:
    gain = assess("hake", selectivity="logistic").deviance - assess("hake").deviance
    reasons = {
        "yes": "A gain that small could be chance.",
        "no": "Chance alone seldom gains more than 4 for one parameter.",
    }
    return {
        "gain": Number(gain, {"Subtract the other way round.": -gain}),
        "needed": Pick.among("yes" if gain > 4 else "no", reasons),
    }


@Exercise.of(
    "18.5",
    hint="True effort is recorded effort times 1.03 ** (year - 1964). Refit with that, and "
    "compare params['depletion'] with the usual fit's.",
    lesson="The last years lean on effort, so a fleet that improves unrecorded makes the stock "
    "look healthier than it is, and the fit gives no warning.",
)
def creep() -> dict[str, Answer]:
    effort = datasets.load("hake_catch_effort").set_index("year")["effort"]
    better = 1.03 ** (effort.index.to_numpy() - 1964)
    found, usual, reverse = (
        assess("hake", effort=effort * factor).params["depletion"]
        for factor in (better, 1, 1 / better)
    )
    mistakes = {
        "That is with the recorded effort.": usual,
        "That makes the boats worse each year. Multiply the effort; do not divide it.": reverse,
    }
    return {"depletion": Number(found, mistakes)}


@Exercise.of(
    "18.6",
    hint="Which term sets the scale of the stock? Which term has an unknown constant that can "
    "take up a factor of 2?",
    lesson="A mistake that is the same in every year leaves F and the trend as they were. The "
    "dangerous mistakes are those that change with time, as in exercise 18.5.",
)
def two_mistakes() -> dict[str, Answer]:
    effort = "Effort shows only how the fishing changed. What would happen to q?"
    same = "The ages and the effort fix F, and they have not changed."
    scale = {
        "The same F must now give larger landings. What does that need?": 200.0,
        "Larger landings at the same F need more fish, not fewer.": 200 / 1.5,
    }
    return {
        "biomass_1": Number(200, {f"Not half. {effort}": 100, f"Not double. {effort}": 400}),
        "biomass_2": Number(300, scale),
        "F_2": Number(0.6, {f"F does not rise. {same}": 0.9, f"F does not fall. {same}": 0.4}),
    }


def _deviance(F: float, aged: Array, selectivity: Array, M: float, *, slip: str = "") -> float:
    """The model that the learner builds, with or without a usual slip."""
    Z = F * selectivity + M
    N = np.exp(-np.cumsum(Z)) if slip == "own Z" else mortality.survivorship(Z)
    wrong = {"stock": N, "N times F": N * selectivity}
    C = wrong.get(slip, mortality.catch_equation(N, F=F * selectivity, M=M))
    if slip == "zeros" and not aged.all():
        return np.nan
    factor = {"no 2": 1, "no Q": 2 / aged.sum()}.get(slip, 2)
    return float(factor * special.rel_entr(aged, aged.sum() * C / C.sum()).sum())


def _right(F: float, aged: Array, selectivity: Array, M: float) -> float:
    return _deviance(F, aged, selectivity, M)


def _covered(per_shoal: float, limit: float = 3.84) -> float:
    """Counting each shoal n times multiplies the deviance, which is near chi-squared, by n."""
    return float(special.chdtr(1, limit / per_shoal))


def _model_plot(ax: Axes) -> None:
    """With one fish from each shoal, 95% of the intervals hold the truth. That falls to 83% with
    two fish from each, 62% with five, and under a half with ten."""
    sizes = [1, 2, 5, 10]
    ax.plot(sizes, [_covered(size) for size in sizes], "o-")
    ax.axhline(0.95, color=style.GREY, linestyle="--")
    ax.set(xlabel="fish from each simulated shoal", ylabel="share that hold the truth", ylim=(0, 1))


@Exercise.of(
    "18.7",
    hint=(
        "Fill the numbers in a loop: N[a] = N[a - 1] * np.exp(-Z[a - 1]). Exercise 18.1 has the "
        "catch, and the chapter's ages_term shows how to leave out an age with no fish.",
        "Use two loops: over the four sizes, and inside it over the 1,000 samples. Keep True or "
        "False for each sample in a list. np.mean of that list is the share.",
        "How many independent fish are 600 from 60 shoals worth? That is the Q that they deserve.",
    ),
    lesson="Ten fish of one age from one shoal tell no more than one does. The effective sample "
    "size follows the number of shoals, or of trips, more than the number of fish.",
)
def a_few_shoals() -> dict[str, Answer]:
    inputs = [
        (0.5, np.array([50, 30, 20]), np.array([0.5, 1, 1]), 0.3),
        (1.2, np.array([40, 95, 50, 15]), np.array([0.1, 0.6, 0.9, 1]), 0.2),
        (0.8, np.array([31, 22, 6, 0, 1]), np.array([0.3, 0.5, 0.8, 1, 1]), 0.7),
    ]
    slips = {
        "no 2": "That lacks the factor of 2.",
        "no Q": "That lacks the sample size Q.",
        "stock": "Those are the shares of the stock. Use the shares of the catch.",
        "N times F": "That takes the catch as N times F. Use the catch equation.",
        "own Z": "The fish of each age are those that survived the Z of the age before.",
        "zeros": "Zero has no logarithm. Leave out the ages with no fish.",
    }
    mistakes = {words: partial(_deviance, slip=slip) for slip, words in slips.items()}
    others = {
        "That is for fish drawn one by one. Take 10 from each shoal.": 0.95,
        "That is too low. In deviance the limit is 3.84, and not 1.92.": _covered(10, 1.92),
    }
    return {
        "deviance": Function(_right, inputs, mistakes),
        "covered": Number(_covered(10), others, tolerance=0.14),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "With 10 fish from each shoal, under half of our simulated 95% intervals held the "
            "true F. That is the worst case, as real shoals mix their ages, so your 600 fish are "
            "worth somewhere between 60 and 600. Lower Q until the dispersion is near 1, and "
            "spread the same ageing over more shoals."
        ),
    }
