"""Chapter 08."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import datasets, mortality, style
from ...._common._types import ArrayLike
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise
from ..ch01_introduction.questions import Z_NOT_F, M


@Exercise.of(
    "8.1",
    hint="Leave out age 2. The mean age is the sum of age times catch, over the sum of the "
    "catches. Then Z = np.log(1 + 1 / (mean - 3)).",
    lesson="The fully selected fish are on average only 0.7 years past age 3. The nearer the mean "
    "is to the first age, the higher Z must be.",
)
def by_mean_age() -> dict[str, Answer]:
    age, catch = np.arange(2, 9), np.array([30, 120, 46, 21, 8, 4, 1])
    mean, of_all = np.average(age[1:], weights=catch[1:]), np.average(age, weights=catch)
    mistakes = {
        "That includes the two-year-olds in the mean.": np.log1p(1 / (of_all - 3)),
        "That leaves out the logarithm. It would suit exact ages, not whole years.": 1 / (mean - 3),
        "Take the first age, 3, away from the mean.": np.log1p(1 / mean),
        "That is the mean age. Now put it into the equation.": mean,
    }
    return {"Z": Number(np.log1p(1 / (mean - 3)), mistakes)}


@Exercise.of(
    "8.2",
    hint="Survival is the fish aged 4 or more, over the fish aged 3 or more. Z is -np.log of that.",
    lesson="No old fish had to be aged. But one strong year class at age 3 would pass for heavy "
    "fishing.",
)
def by_heincke() -> dict[str, Answer]:
    first, older = 150, 90
    Z = mortality.heincke([3, 4], [first, older], full_age=3).params["Z"]
    mistakes = {
        Z_NOT_F: Z,
        "That divides by the three-year-olds alone. Divide by all 240.": np.log(first / older) - M,
        "That uses the share that dies as the survival.": np.log(1 + older / first) - M,
    }
    return {"F": Number(Z - M, mistakes)}


@Exercise.of(
    "8.3",
    hint="Give lf.mortality.jackknife_years the table early, the function lf.mortality.mean_age "
    'and full_age=3. Then use .params["Z"] and .se["Z"].',
    lesson="Ten years leave F far less certain than thousands of fish suggest. M is taken as "
    "exact, so F has the same standard error as Z.",
)
def early_years() -> dict[str, Answer]:
    elf = datasets.load("elf_catch_at_age")
    early = elf.loc[1956:1965]
    fit, whole = (
        mortality.jackknife_years(table, mortality.mean_age, full_age=3) for table in (early, elf)
    )
    Z, S = fit.params
    all_years = "That is for all 21 years. Use early."
    counting = (1 - S) / np.sqrt(early.loc[:, 3:].to_numpy().sum() * S)
    errors = {
        "That comes from counting the fish. Use the jackknife.": counting,
        "That is the standard error of S.": fit.se["S"],
        all_years: whole.se["Z"],
    }
    return {
        "F": Number(Z - M, {Z_NOT_F: Z, all_years: whole.params["Z"] - M}),
        "se": Number(fit.se["Z"], errors),
    }


@Exercise.of(
    "8.4",
    hint="Call lf.mortality.whole_catch_curve(age, catch, M=0.2), and read F and a50 from .params.",
    lesson="The catch peaks at age 5, but fit.table shows that age 5 is not fully selected. A "
    "curve that starts at the peak would put F too low.",
)
def slow_selection() -> dict[str, Answer]:
    age = np.arange(1, 14)
    catch = [11, 42, 122, 226, 239, 170, 95, 48, 24, 12, 6, 3, 1]
    fit, wrong_M = (mortality.whole_catch_curve(age, catch, M=m).params for m in (0.2, M))
    return {
        "F": Number(
            fit["F"], {Z_NOT_F: fit["Z"], "That uses the elf's M. Here it is 0.2.": wrong_M["F"]}
        ),
        "a50": Number(fit["a50"], {"That is delta, the width of the ogive.": fit["delta"]}),
    }


@Exercise.of(
    "8.5",
    hint="A trend adds np.log(1 + g) to the estimate, and here g is -0.2. Take that away again.",
    lesson="Failing recruitment makes heavy fishing look safe, just when the stock can least "
    "bear it. Never give advice from a catch curve without looking at the catch rates.",
)
def failing_recruitment() -> dict[str, Answer]:
    apparent, natural, g = 0.35, 0.2, -0.2
    F = apparent - np.log1p(g) - natural
    mistakes = {
        Z_NOT_F: F + natural,
        "That ignores the trend.": apparent - natural,
        "The correction goes the other way: the curve was too flat.": (
            apparent + np.log1p(g) - natural
        ),
        "Turn the 20% into a rate first, with np.log(0.8).": apparent - g - natural,
    }
    reasons = {"yes": "Compare the corrected F with M.", "no": "The corrected F is below M."}
    return {"F": Number(F, mistakes), "below_M": Pick.among(natural > F, reasons)}


@Exercise.of(
    "8.6",
    hint="The slope measures every way in which older fish become scarce in the catch. For each "
    "case, ask whether the old fish become scarcer beside the young ones, or commoner, or neither.",
    lesson="A catch curve reads only the shares of the ages. Whatever takes old fish out of the "
    "sample passes for fishing, and whatever treats all ages alike does no harm.",
)
def which_way() -> dict[str, Answer]:
    sold = "The largest fish are mostly the oldest. Without them, does the curve fall faster?"
    fewer = "Every age loses the same share, so the mean age stays as it was."
    early = "The youngest age used is short of fish. What does that do to the mean age?"
    return {
        "sold": Pick("too high", {"too low": sold, "right": sold}),
        "fewer": Pick("right", {"too high": fewer, "too low": fewer}),
        "early": Pick("too low", {"too high": early, "right": early}),
    }


def _estimate(ages: ArrayLike, full_age: float, *, slip: str = "") -> float:
    """Equation 5.8, with or without a usual slip."""
    past = np.asarray(ages) - full_age
    mean = past[past >= {"all": -np.inf, "older": 1}.get(slip, 0)].mean()
    if slip == "no logarithm":
        return float(1 / mean)
    return float(np.log1p(1 / (mean + full_age if slip == "from birth" else mean)))


def _right(ages: ArrayLike, full_age: float) -> float:
    return _estimate(ages, full_age)


def _model_plot(ax: Axes) -> None:
    """The simulated estimates of F form a hump about the true 0.4, from about 0.2 to 0.7. A small
    part of the hump lies to the left of a line at M, which is 0.3."""
    years = np.random.default_rng(1).negative_binomial(60, -np.expm1(-0.7), 10_000)
    ax.hist(np.log1p(60 / years) - 0.3, 16, color=style.SKY, ec="white")
    ax.axvline(0.3, color=style.GREY, linestyle="--", label="M")
    ax.set(xlabel="estimate of F (per year)", ylabel="simulated samples")
    ax.legend()


@Exercise.of(
    "8.7",
    hint=(
        "Make an array with ages = np.array(ages). Then ages[ages >= full_age] keeps the fully "
        "selected fish. Put their mean into the chapter's equation.",
        "In a loop, draw one sample, call your function with a full_age of 3, take away 0.3 and "
        "append the result to a list. np.mean(np.array(found) < 0.3) is the share under M.",
        "Say how often 60 fish give the wrong verdict. Four times as many fish halve the scatter. "
        "Is the luck of the sample the only doubt?",
    ),
    lesson="Even when every assumption holds, a small sample can call heavy fishing safe. A real "
    "sample is worse, since its year classes differ and its fish come in shoals.",
)
def sixty_fish() -> dict[str, Answer]:
    inputs = [
        ([3, 3, 3, 4, 4, 6], 3),
        ([1, 2, 2, 2, 3, 3, 4, 7], 2),
        ([9, 4, 5, 5, 12, 6, 3, 5, 8, 6], 5),
    ]
    slips = {
        "all": "That counts the fish that are younger than full_age. Leave them out.",
        "older": "That leaves out the fish of exactly full_age. Use >=, not >.",
        "no logarithm": "That is 1 over the mean years past full_age. Add 1, and take np.log.",
        "from birth": "Take full_age away from the mean age.",
    }
    mistakes = {words: partial(_estimate, slip=slip) for slip, words in slips.items()}
    # Z is under 0.6 when the 60 fish's years past full selection add up to more than this.
    years = int(60 / np.expm1(0.6))
    chance = float(special.nbdtrc(years, 60, -np.expm1(-0.7)))
    return {
        "total_mortality": Function(_right, inputs, mistakes),
        "chance": Number(chance, {"That is the chance of an F above M.": 1 - chance}, 0.2),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "With 60 aged fish, a true F of 0.4 is reported as anything from about 0.25 to 0.6. "
            "About one sample in nine would put it under M, and so call the fishing safe when it "
            "is not. Age at least 250 fish, from many trips and several years, and do not relax "
            "any rule on the strength of one small sample."
        ),
    }
