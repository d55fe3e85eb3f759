"""Chapter 03."""

from __future__ import annotations

from functools import cache, partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import datasets, growth, stats, style
from ...._common._types import Array, Error
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


@Exercise.of(
    "3.1",
    hint="For the length, put the numbers into the curve; t - t0 is 5 - (-2.4). For the age, use "
    "t0 - np.log(1 - L / linf) / k.",
    lesson="A limit of 40 cm would protect this slow-growing fish for nearly eight years.",
)
def curve_by_hand() -> dict[str, Answer]:
    sign = "t0 is negative, and has lost its sign on the way."
    omitted = "That leaves out t0."

    def length(t0: float) -> float:
        return growth.von_bertalanffy(5, 70, 0.083, t0)

    def age(t0: float) -> float:
        return growth.age_at_length(40, 70, 0.083, t0)

    return {
        "length_at_5": Number(length(-2.4), {sign: length(2.4), omitted: length(0)}),
        "age_at_40": Number(age(-2.4), {sign: age(2.4), omitted: age(0)}),
    }


@Exercise.of(
    "3.2",
    hint="k.drop(j).mean() is the mean without fish j. Collect all 19, then follow the equation: "
    "(n - 1) / n times the sum of their squared differences from their mean, then a square root.",
    lesson="For a mean, the jackknife gives exactly the familiar standard deviation over the root "
    "of n. Its value is that it also works where there is no familiar formula.",
)
def jackknife_by_hand() -> dict[str, Answer]:
    k = datasets.load("steenbras_tags")["k"]
    se = k.std() / np.sqrt(len(k))
    mistakes = {
        "That is the variance. Take its square root.": se**2,
        "That is the spread of single fish, not the error of their mean.": k.std(),
        "That is the plain spread of the 19 means. They are so alike that it must be scaled up.": (
            se / np.sqrt(len(k) - 1)
        ),
        "That leaves out the factor (n - 1) / n.": k.std() / np.sqrt(len(k) - 1),
    }
    return {"se": Number(se, mistakes)}


@Exercise.of(
    "3.3",
    hint='Fit with error="multiplicative". Then fit.jackknife().derive(age=...) takes a function '
    "of the parameters p, as in the chapter.",
    lesson="The sample was simulated from the curve of exercise 3.1, and the true age lies inside "
    "the interval.",
)
def age_at_limit() -> dict[str, Answer]:
    fish = datasets.load("simulated_steenbras")

    def estimate(error: Error) -> stats.Resampled:
        fit = growth.fit(fish["age"], fish["length"], error=error)
        return fit.jackknife().derive(age=lambda p: growth.age_at_length(40, **p.to_dict()))

    right, additive = estimate("multiplicative"), estimate("additive")
    words = "That is with additive error, and the scatter grows with length."
    return {
        "age": Number(right.params["age"], {words: additive.params["age"]}, 0.005),
        "se": Number(right.se["age"], {"That is the variance.": right.se["age"] ** 2}, 0.02),
    }


@Exercise.of(
    "3.4",
    hint="Fit both curves, and give lf.stats.f_test the simpler one first. Its result has "
    ".statistic and .p_value.",
    lesson="Ten points cannot rule the logistic curve out, although Gompertz's fits better. Not "
    "rejected is a long way from shown to be right.",
)
def logistic_cisco() -> dict[str, Answer]:
    cisco = datasets.load("cisco_weights")
    simple, full = (
        growth.fit(cisco["age"], cisco["mass"], model=m) for m in ("logistic", "schnute")
    )
    test = stats.f_test(simple, full)
    mistakes = {
        "That is the p-value.": test.p_value,
        "That is the ratio of the two sums of squares.": simple.rss / full.rss,
        "That divides by the simpler curve's variance.": (simple.rss - full.rss) / simple.sigma**2,
    }
    reasons = {
        "yes": "Its sum of squares is larger, but is the p-value below 0.05?",
        "no": "The p-value is below 0.05.",
    }
    return {
        "F": Number(test.statistic, mistakes),
        "rejected": Pick.among(test.p_value < 0.05, reasons),
    }


@Exercise.of(
    "3.5",
    hint='Fit lf.growth.maturity and lf.growth.length_mass to the females. Give params["x50"] of '
    "the first to predict() of the second.",
    lesson="A limit at this size lets only half of the fish spawn first. Size limits are usually "
    "set somewhat above it.",
)
def mass_at_maturity() -> dict[str, Answer]:
    fish = datasets.load("simulated_reef_fish")

    def estimate(rows: pd.DataFrame) -> tuple[float, float]:
        x50 = growth.maturity(rows["length"], rows["mature"]).params["x50"]
        return x50, growth.length_mass(rows["length"], rows["mass"]).predict(x50)

    females = fish[fish["sex"] == "female"]
    (x50, mass), (_, both) = estimate(females), estimate(fish)
    mistakes = {
        "That is the length. Turn it into a mass.": x50,
        "That is for both sexes together.": both,
        "That is the mean mass of the mature females.": females["mass"][females["mature"]].mean(),
    }
    return {"mass": Number(mass, mistakes)}


@Exercise.of(
    "3.6",
    hint="Divide each standard error by its estimate. fit.jackknife().band(5) has the length at "
    "age 5 and its standard error.",
    lesson="The curve is sound among the ages that were sampled, even when its parameters are not. "
    "Use it there, and do not pass linf or k on to other methods.",
)
def young_fish_only() -> dict[str, Answer]:
    fish = datasets.load("simulated_steenbras").query("age <= 6")
    jackknife = growth.fit(fish["age"], fish["length"], error="multiplicative").jackknife()
    at_five = jackknife.band(5).iloc[0]
    cv = (jackknife.se / jackknife.params)[["linf", "k"]]
    cv["length at 5"] = at_five["se"] / at_five["estimate"]
    reasons = {
        "linf": "linf lies far beyond the oldest fish here. Compare its error with its size.",
        "k": "k trades off against linf along the flat valley, so it is no better known.",
        "length at 5": "One of the parameters is more precise.",
    }
    return {"most_precise": Pick.among(cv.idxmin(), reasons)}


TRIED = np.arange(0.02, 0.8, 0.005)
MISSED = np.array([0, 0.1, 0.2, 0.3])


def _search(age: Array, length: Array, *, slip: str = "") -> float:
    """The search for k that the learner builds, with or without a usual slip."""
    x = np.exp(np.outer(TRIED if slip == "sign" else -TRIED, age))
    dx, dy = x - x.mean(axis=1, keepdims=True), length - length.mean()
    slope = dx @ dy / (dx**2).sum(axis=1)
    SS = dy @ dy - slope * (dx @ dy)
    best = {"last": -1, "largest": SS.argmax()}.get(slip, SS.argmin())
    return float(SS[best] if slip == "SS" else TRIED[best])


def _best_k(age: Array, length: Array) -> float:
    return _search(age, length)


@cache
def _mean_k() -> Array:
    """The mean estimate of k from 100 simulated samples, at each chance of missing a ring."""
    random, age = np.random.RandomState(1), np.repeat(np.arange(1, 16), 20)
    length = growth.von_bertalanffy(age, 60, 0.2, -0.5) + random.normal(0, 3, (100, len(age)))
    found = [[_best_k(random.binomial(age, 1 - p), each) for each in length] for p in MISSED]
    return np.mean(found, axis=1)


def _model_plot(ax: Axes) -> None:
    """The estimate of k is right, at 0.2, when no rings are missed. It rises steadily as more are
    missed, to about 0.24 when three in ten are."""
    ax.plot(MISSED, _mean_k(), "o-", label="simulated estimates")
    ax.axhline(0.2, color=style.GREY, linestyle="--", label="truth")
    ax.set(xlabel="chance of missing a ring", ylabel="mean k (per year)", xticks=MISSED)
    ax.legend()


@Exercise.of(
    "3.7",
    hint=(
        "Start from the chapter's function search. Keep the lowest sum of squares so far, and the "
        "k that gave it. Return that k after the loop has ended.",
        "Use two loops: over the chances, and inside it over the 20 samples. Make the lengths from "
        "the true ages, but give best_k the rings that were counted.",
        "Say which way k is wrong, and by how much. Does the wait for a fish to grow then look "
        "shorter or longer than it is? Would more otoliths help?",
    ),
    lesson="Missed rings make fish seem young for their size, so growth looks fast. This is bias, "
    "and neither the jackknife nor the bootstrap can see it.",
)
def missed_rings() -> dict[str, Answer]:
    inputs = [
        (np.arange(1.0, 6), np.array([16.0, 25, 31, 35, 37])),
        (np.array([2.0, 2, 5, 9, 14, 20]), np.array([22.0, 26, 43, 61, 74, 85])),
        (np.array([3.5, 0.5, 1.5, 6.5, 2.5]), np.array([18.1, 7.0, 13.2, 20.0, 16.0])),
    ]
    slips = {
        "last": "That is the last k that was tried. Keep the best one under another name.",
        "largest": "That is the k with the largest sum of squares. The best has the smallest.",
        "sign": "The minus sign is missing from np.exp(-k * age).",
        "SS": "That is the smallest sum of squares. Return the k that gave it.",
    }
    mistakes = {words: partial(_search, slip=slip) for slip, words in slips.items()}
    means = {"That is the true k. Fit to the rings that were counted, not the true ages.": 0.2}
    return {
        "best_k": Function(_best_k, inputs, mistakes, slack=0.006),
        "mean_k": Number(_mean_k()[-1], means, 0.08),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "If the reader misses three rings in ten, k comes out near 0.24 when it is truly 0.20, "
            "so the fish seem to reach a size limit sooner than they do. We do not know how many "
            "are missed, and more otoliths read in the same way would only repeat the error. "
            "Check the ages against thin slices of otolith or against tagged fish before you "
            "promise how soon a higher limit will pay."
        ),
    }
