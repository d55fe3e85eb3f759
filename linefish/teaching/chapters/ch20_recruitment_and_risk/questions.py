"""Chapter 20."""

from __future__ import annotations

import warnings
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import datasets, per_recruit, projection, recruitment, style
from ...._common._types import Array
from ....errors import AssumptionWarning
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


def _life() -> dict[str, Any]:
    fish = datasets.load("pilchard_mass_at_age")
    return {"mass": fish["mass"], "selectivity": np.ones(8), "maturity": fish["maturity"], "M": 0.5}


def _pilchard(
    columns: str = "", share: float = 0.5
) -> tuple[recruitment.RecruitmentFit, recruitment.SustainableYield]:
    table = datasets.load("pilchard_stock_recruit")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)  # the learner's own fit gives them
        stock, recruits = table[f"stock{columns}"], table[f"recruits{columns}"]
        fit = recruitment.fit(stock, recruits, measurement_share=share)
        return fit, recruitment.msy(fit, per_recruit.AgeStructured(range(8), **_life()))


def _model() -> projection.Model:
    fit = _pilchard()[0]
    return projection.Model(
        range(8), **_life(), recruitment=fit.mean_curve, recruit_sd=fit.process_sd
    )


def _largest(model: projection.Model, depletion: float = 0.5) -> float:
    return projection.largest_catch(model, start_depletion=depletion, rng=1).params["catch"]


@Exercise.of(
    "20.1",
    hint="Ricker's curve is a * S * np.exp(-b * S). The mean is that times np.exp(sigma**2 / 2).",
    lesson="With this much scatter, about two years in three fall short of the mean. A few large "
    "year classes supply the rest.",
)
def median_and_mean() -> dict[str, Answer]:
    a, b, stock, sigma = 5, 0.004, 200, 0.8
    median = float(recruitment.Curve(a=a, b=b)(stock))
    curve = {
        "That is Beverton and Holt's curve.": a * stock / (1 + b * stock),
        "That is recruits per unit of stock. Multiply by the stock.": median / stock,
        "Crowding lowers recruitment: the power needs a minus sign.": a * stock * np.exp(b * stock),
    }
    correction = {
        "That is the median again.": median,
        "Square sigma before you halve it.": median * np.exp(sigma / 2),
        "Halve the square of sigma.": median * np.exp(sigma**2),
        "The mean lies above the median, not below.": median * np.exp(-(sigma**2) / 2),
    }
    return {
        "median": Number(median, curve),
        "mean": Number(median * np.exp(sigma**2 / 2), correction),
    }


@Exercise.of(
    "20.2",
    hint="SB/R is one over the slope. The crossing is at np.log(a * SB/R) / b. The stock dies out "
    "when a * SB/R falls to 1.",
    lesson="The limit depends on a alone, and not on b. It is the least well known part of the "
    "curve, which is why targets for spawning biomass per recruit are set well above it.",
)
def crossing() -> dict[str, Answer]:
    curve, slope = recruitment.Curve(a=0.0465, b=0.644), 0.00976
    gain = curve.a / slope
    K = {
        "That uses logarithms to base 10. The natural one is np.log.": np.log10(gain) / curve.b,
        "That is where the curve peaks, not where it crosses the line.": 1 / curve.b,
        "The slope is recruits per unit of stock. SB/R is one over it.": (
            np.log(curve.a * slope) / curve.b
        ),
    }
    limit = {"That is a times SB/R. What share of it would leave just 1?": gain}
    return {"K": Number(curve.equilibrium(1 / slope), K), "limit": Number(1 / gain, limit)}


@Exercise.of(
    "20.3",
    hint="First find tau = K / msyl - 1. The quota is now * msy / msyl * 0.9**tau.",
    lesson="With M = 0.3 Bergh got the same MSY, but a quota of 70. The state of the stock is far "
    "more sensitive to M than its MSY is.",
)
def quota() -> dict[str, Answer]:
    now, msy, msyl, K = 174, 142, 256, 545
    mistakes = {
        "That is the share at MSY. Multiply by 0.9 to the power tau.": now * msy / msyl,
        "tau is K / msyl less 1.": now * msy / msyl * 0.9 ** (K / msyl),
        "That ignores the size of the stock now.": msy * 0.9 ** (K / msyl - 1),
    }
    return {"quota": Number(recruitment.f01_quota(now, msy=msy, msyl=msyl, K=K), mistakes)}


@Exercise.of(
    "20.4",
    hint="Give lf.recruitment.fit the two columns and measurement_share=0.5. Pass the fit and "
    "one_pilchard to lf.recruitment.msy.",
    lesson="The catches and ages are the same, and yet MSY has trebled. The errors of a "
    "stock-recruit fit leave out the largest doubt, which is the assessment behind it.",
)
def another_assessment() -> dict[str, Answer]:
    other, usual = _pilchard("_bergh_settings")[1], _pilchard()[1]
    mistakes = {
        "That is from the chapter's columns.": usual.params["msy"],
        "That takes the stock as exact. Give measurement_share=0.5.": (
            _pilchard("_bergh_settings", 0)[1].params["msy"]
        ),
        "That is the biomass that gives MSY.": other.params["msyl"],
    }
    lower, upper = usual.confint().loc["msy"]
    reasons = dict.fromkeys(["yes", "no"], 'Compare it with the row "msy" of best.confint().')
    return {
        "msy": Number(other.params["msy"], mistakes),
        "inside": Pick.among(lower <= other.params["msy"] <= upper, reasons),
    }


@Exercise.of(
    "20.5",
    hint="Make the new model with model.replace(recruit_correlation=0.55), and give it to "
    "lf.projection.largest_catch with start_depletion=0.5 and rng=1.",
    lesson="A short-lived fish can ride out one poor year class, but not four in a row. Runs cost "
    "a large part of the safe catch, with no change in mean recruitment or in sigma.",
)
def runs() -> dict[str, Answer]:
    model = _model()
    mistakes = {"That is without the runs. Use the model that replace returns.": _largest(model)}
    catch = _largest(model.replace(recruit_correlation=0.55))
    return {"catch": Number(catch, mistakes, tolerance=0.05)}


@Exercise.of(
    "20.6",
    hint="Call lf.projection.risk twice, with years=20 and years=60, and compare the params.",
    lesson="Each further decade is another chance of a bad run. A constant catch never eases off "
    "when the stock is low, so no such catch is safe for ever.",
)
def longer() -> dict[str, Answer]:
    model = _model()
    short, long = (
        projection.risk(model, 160, start_depletion=0.5, years=years, rng=1).params.item()
        for years in (20, 60)
    )
    reasons = {
        "lower": "A future that has fallen once is counted for good, so risk cannot go down.",
        "the same": "The futures that last 20 years still have 40 in which to fall.",
        "higher": "Run both, and compare.",
    }
    return {"risk": Pick.among("higher" if long > short + 0.02 else "the same", reasons)}


@Exercise.of(
    "20.7",
    hint="With no change in the stock, the boats of 1974 also caught 6.67 t a day, and landed 4.65 "
    "of it. For the second part, 4.65 is 60% of the true catch rate of 1974.",
    lesson="One unrecorded habit can turn a rise of 43% into a fall. No fit to these records can "
    "tell which happened, so the evidence must come from observers or a survey.",
)
def fewer_discards() -> dict[str, Answer]:
    early, late = 4.65, 6.67
    shares = {
        "That is the discards over the landings. Divide by the whole catch.": late / early - 1,
        "That is the share that was landed.": early / late,
    }
    changes = {
        "That is the change in the recorded catch rate.": 100 * (late / early - 1),
        "The 0.4 is a share of the catch, not of the landings.": 100 * (late / (1.4 * early) - 1),
    }
    return {
        "share": Number(1 - early / late, shares),
        "change": Number(100 * (late * 0.6 / early - 1), changes),
    }


RATES = np.array([0.1, 0.2, 0.3, 0.4])
SPAWN = np.array([2.44, 1.47, 0.95, 0.65])
YIELDS = np.array([0.249, 0.314, 0.324, 0.316])


def _catch(a: float, b: float, sigma: float, spawn: float, kg: float, *, slip: str = "") -> float:
    """The steady catch that the learner works out, with or without a usual slip."""
    correction = {"median": 0, "unsquared": sigma / 2}.get(slip, sigma**2 / 2)
    stock = np.log(a * np.exp(correction) * spawn) / b
    if slip != "negative":
        stock = max(stock, 0)
    return float(stock * kg / (1 if slip == "stock" else spawn))


def _steady_catch(
    a: float, b: float, sigma: float, spawn_per_recruit: float, yield_per_recruit: float
) -> float:
    return _catch(a, b, sigma, spawn_per_recruit, yield_per_recruit)


def _chances() -> Array:
    """The chance at each F that a recruit leaves less than one recruit, even in a sparse stock."""
    return special.ndtr(-np.log(2 * np.exp(0.6**2 / 2) * SPAWN) / 0.5)


def _model_plot(ax: Axes) -> None:
    """The chance that the stock dies out is under 1% up to an F of 0.2. It is 5% at 0.3, and
    nearly 20% at 0.4. A dashed line marks the limit of 2%."""
    ax.plot(RATES, 100 * _chances(), "o-")
    ax.axhline(2, color=style.GREY, linestyle="--")
    ax.set(xlabel="F (per year)", ylabel="chance of dying out (%)", xticks=RATES)


@Exercise.of(
    "20.8",
    hint=(
        "The stock is np.log(a * spawn_per_recruit) / b, with the corrected a, and max(stock, 0) "
        "stops it from being negative. Divide it by spawn_per_recruit to get the recruits.",
        "Use two loops: over the four values of F, and inside it over the 2,000 values of a. "
        "np.mean(np.array(catches) == 0) is the share of stocks that die out.",
        "Compare the catch at your two values of F, with a = 2. Then compare their chances.",
    ),
    lesson="The yield curve is flat near its top, and the danger is not. A little less than MSY "
    "buys a great deal of safety.",
)
def a_doubtful_curve() -> dict[str, Answer]:
    inputs = [(3, 0.01, 0, 2, 0.5), (5, 0.004, 0.8, 0.6, 0.2), (1.2, 0.002, 0.4, 0.5, 0.3)]
    slips = {
        "median": "That uses the median. Multiply a by np.exp(sigma**2 / 2).",
        "unsquared": "Square sigma before you halve it.",
        "negative": "A catch cannot be negative. This stock dies out, so return 0.",
        "stock": "Multiply the yield per recruit by the recruits, not by the stock.",
    }
    mistakes = {words: partial(_catch, slip=slip) for slip, words in slips.items()}
    catches = [_catch(2, 0.002, 0.6, *each) for each in zip(SPAWN, YIELDS, strict=True)]
    best, highest = RATES[np.argmax(catches)], RATES[_chances() < 1 / 50].max()
    bests = {
        "A higher F gives a little more, when a is 2.": 0.2,
        "That is the catch. Give the F at which it is taken.": max(catches),
    }
    highests = {
        "At that F the chance is about 1 in 20.": 0.3,
        "That F will do, but so will a higher one.": 0.1,
    }
    return {
        "steady_catch": Function(_steady_catch, inputs, mistakes),
        "best": Number(best, bests),
        "highest": Number(highest, highests),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "On our best estimate the catch is largest at an F of 0.3, about 140 t a year, but "
            "there is one chance in twenty that the stock cannot bear that fishing. At 0.2 the "
            "catch is only 4% less and that chance is under 1%, though both chances leave out "
            "runs of bad years and any error in the shape of the curve. I advise an F of 0.2."
        ),
    }
