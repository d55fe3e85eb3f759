"""Chapter 15."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import datasets, growth, mortality
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

LINF, K = 100, 0.3


def _sample(year: int) -> tuple[pd.Series, pd.Series]:
    table = datasets.load("simulated_three_decades")
    table = table[table["year"] == year]
    return table["lower"], table["count"]


@Exercise.of(
    "15.1",
    hint="The age at length L is -np.log(1 - L / 100) / 0.3. Divide each count by the years "
    "between its class limits, and take logarithms. Z is their fall over the gap in age between "
    "the midpoints.",
    lesson="The true Z is 1.2. The larger class holds its fish about twice as long, and ignoring "
    "that would have given 0.9.",
)
def two_classes() -> dict[str, Answer]:
    age = growth.age_at_length(np.array([[50, 52.5, 55], [75, 77.5, 80]]), LINF, K, 0)
    years, gap = age[:, 2] - age[:, 0], age[1, 1] - age[0, 1]
    fall, slowing = np.log(161 / 17), np.log(years[1] / years[0])
    wrong_years = {
        "That is for the class from 50 to 55 cm.": years[0],
        "That leaves out the division by k.": K * years[1],
        "That is the age at the midpoint. Take the age at 75 cm from the age at 80.": age[1, 1],
    }
    wrong_Z = {
        "That uses the counts as they are. Divide each by the years in its class.": fall / gap,
        "That multiplies the counts by the years. Divide them.": (fall - slowing) / gap,
        "That is the fall per centimetre. Z is per year.": (fall + slowing) / 25,
    }
    return {"years": Number(years[1], wrong_years), "Z": Number((fall + slowing) / gap, wrong_Z)}


@Exercise.of(
    "15.2",
    hint="Put each fish at the midpoint of its class, 2.5 cm above the lower limit. L' is the "
    "lower limit of the first class.",
    lesson="Half a class matters. Lower limits in place of midpoints would have given 1.6.",
)
def mean_by_hand() -> dict[str, Answer]:
    lower, count = _sample(1980)
    fit = mortality.mean_length(lower, count, linf=LINF, k=K, full_length=45)

    def Z(mean: float, start: float) -> float:
        return mortality.beverton_holt_z(mean, full_length=start, linf=LINF, k=K)

    limits = "That puts the fish at the lower limits. Use the midpoints."
    wrong_mean = {limits: fit.mean - 2.5, "Weight each class by its count.": lower.mean() + 2.5}
    wrong_Z = {
        limits: Z(fit.mean - 2.5, 45),
        "L' is the lower limit of the first class, not its midpoint.": Z(fit.mean, 47.5),
        "That is Z / k. Multiply by k.": fit.params["Z"] / K,
    }
    return {"mean": Number(fit.mean, wrong_mean), "Z": Number(fit.params["Z"], wrong_Z)}


@Exercise.of(
    "15.3",
    hint="Call lf.mortality.length_converted with between=(45, 85), and take M from its Z.",
    lesson="The true Z is 0.9. With the right growth curve and a steady state the method works, "
    "and the doubt left in F is mostly the doubt in M.",
)
def fishing_in_1970() -> dict[str, Answer]:
    def Z(year: int) -> float:
        fit = mortality.length_converted(*_sample(year), linf=LINF, k=K, between=(45, 85))
        return fit.params["Z"]

    mistakes = {
        "That is Z; the question asks for F. Take away M.": Z(1970),
        "That is for 1980.": Z(1980) - 0.4,
        "That is for 1960.": Z(1960) - 0.4,
    }
    return {"F": Number(Z(1970) - 0.4, mistakes)}


@Exercise.of(
    "15.4",
    hint='lf.mortality.powell_wetherall gives "linf" and "Z_over_k". Multiply the second by k.',
    lesson="The truth is 100 cm and 0.6. The lengths gave the ratio, but it took the tags to put "
    "it in years.",
)
def without_growth() -> dict[str, Answer]:
    fit = mortality.powell_wetherall(*_sample(1960), between=(45, 80))
    linf, ratio = fit.params
    wrong_Z = {"That is Z / k. Multiply by k.": ratio, "Multiply by k; do not divide.": ratio / K}
    return {
        "linf": Number(linf, {"That is the intercept a. linf is -a / b.": fit.intercept}),
        "Z": Number(K * ratio, wrong_Z),
    }


@Exercise.of(
    "15.5",
    hint="The plot finds the length that no fish exceeds. Is that what linf means?",
    lesson="linf is the mean length of very old fish, and the plot looks for the longest. Z / k "
    "comes out too high with it, so the stock looks more heavily fished than it is.",
)
def varied_lengths() -> dict[str, Answer]:
    fish = mortality.simulate_lengths(linf=LINF, k=K, t0=0, cv=0.1, x50=30, delta=2, width=5, M=0.9)
    fit = mortality.powell_wetherall(fish["lower"], fish["count"], between=(45, 90))
    error = fit.params["linf"] / LINF - 1
    reasons = {
        "too high": "The line reaches zero short of the true asymptote.",
        "too low": "Some of these fish are longer than linf. What do they do to the mean excess "
        "over a high cut-off?",
        "right": "The method gives every fish the same growth curve, and these fish differ.",
    }
    found = "right" if abs(error) < 0.03 else "too high" if error > 0 else "too low"
    return {"bias": Pick.among(found, reasons)}


@Exercise.of(
    "15.6",
    hint="If F equals M, Z is 0.8. Multiply both sides of Beverton and Holt's equation by the "
    "bottom of its fraction, and gather the mean length on one side.",
    lesson="The target is under 4 cm above the mean of 1980, so the fish must be measured with "
    "care. And the manager must be told to wait some years before judging the cut.",
)
def a_target_length() -> dict[str, Answer]:
    def mean(Z: float) -> float:
        return (K * LINF + Z * 45) / (Z + K)

    mistakes = {
        "That is for Z = 0.4, with no fishing. Z is F plus M.": mean(0.4),
        "That is the mean at the Z of 1980, before the cut.": mean(1.2),
        "That is the mean's excess over 45 cm. Add the 45.": mean(0.8) - 45,
    }
    reasons = {
        "at": "The equation is for a steady state. Have the spared fish had time to grow large?",
        "above": "The large fish of next year are the few that survived the heavy fishing.",
    }
    return {"target": Number(mean(0.8), mistakes), "next_year": Pick("below", reasons)}


MEASURED = (500, 1000, 2000, 5000, 10_000)


def _converted(lower: Array, count: Array, linf: float, k: float, *, slip: str = "") -> Array:
    """The function that the learner builds, with or without a usual slip.

    `count` may have a row for each of many samples.
    """
    width = lower[1] - lower[0]
    start, middle, end = (growth.age_at_length(lower + width * x, linf, k, 0) for x in (0, 0.5, 1))
    y = np.log(count / (end - start) ** {"undivided": 0, "multiplied": -1}.get(slip, 1))
    x = {"lengths": lower, "limits": start, "no k": k * middle}.get(slip, middle)
    return np.polyfit(x, y.T, 1)[0] * (1 if slip == "slope" else -1)


def _right(lower: Array, count: Array, linf: float, k: float) -> Array:
    return _converted(lower, count, linf, k)


def _spread(measured: int, doubt: float, trials: int = 2000) -> float:
    """The standard deviation of Z over simulated studies, given the doubt in the logarithm of k."""
    lower, count = (column.to_numpy()[:6] for column in _sample(1980))
    rng = np.random.default_rng(15)
    samples = rng.multinomial(measured, count / count.sum(), size=trials)
    return float(np.std(_converted(lower, samples, LINF, K) * rng.lognormal(0, doubt, trials)))


def _model_plot(ax: Axes) -> None:
    """With k known, the standard deviation of Z falls from 0.09 to 0.02 as the sample grows from
    500 to 10,000 fish. With k in doubt it stays near 0.25 however many fish are measured."""
    for doubt, marks, label in ((0.2, "o-", "k in doubt"), (0, "s--", "k known")):
        ax.plot(MEASURED, [_spread(n, doubt) for n in MEASURED], marks, label=label)
    ax.set(xlabel="simulated fish measured", ylabel="standard deviation of Z (per year)")
    ax.set(ylim=(0, 0.3))
    ax.legend(loc="center right")


@Exercise.of(
    "15.7",
    hint=(
        "The width is lower[1] - lower[0]. Find the age at lower, at lower + width and at the "
        "midpoint. Fit np.log(count / years) against the age at the midpoint, with np.polyfit.",
        "Loop over the five sizes, and inside that over the 1,000 studies. In each study draw one "
        "sample and one k, and call length_Z twice. np.std gives the standard deviation of a list.",
        "Compare what twenty times the measuring gains with what knowing k gains. Twice the "
        "standard deviation, on each side of 1.2, is a rough 95% interval.",
    ),
    lesson="More fish shrink only the luck of the sample. An error in the growth curve is the same "
    "for every fish, so it never averages out.",
)
def measure_or_age() -> dict[str, Answer]:
    samples = (
        ([20, 21, 22, 23, 24], [310, 236, 161, 118, 70], 32, 0.5),
        ([40, 50, 60, 70], [420, 260, 150, 48], 95, 0.12),
        ([12, 14.5, 17, 19.5, 22, 24.5], [35.5, 27, 18, 11.5, 6, 2], 30, 0.9),
    )
    inputs = [(np.array(lower), np.array(count), linf, k) for lower, count, linf, k in samples]
    slips = {
        "slope": "That is the slope. Z is the slope with its sign changed.",
        "undivided": "That uses the counts as they are. Divide each by the years in its class.",
        "multiplied": "That multiplies the counts by the years. Divide them.",
        "lengths": "That is the fall per centimetre. Fit against age, and not against length.",
        "limits": "That uses the ages at the lower limits. Use those at the midpoints.",
        "no k": "That is Z / k. Divide by k when you find the ages.",
    }
    mistakes = {words: partial(_converted, slip=slip) for slip, words in slips.items()}
    spread = _spread(10_000, 0.2, 20_000)
    spreads = {
        "That is with k known. Give the value with k in doubt.": _spread(10_000, 0),
        "That is the variance. Take its square root, or use np.std.": spread**2,
    }
    return {
        "length_Z": Function(_right, inputs, mistakes, tolerance=0.01),
        "spread": Number(spread, spreads, tolerance=0.15),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "Total mortality is about 1.2 a year, but with the growth rate in doubt it could be "
            "from about 0.8 to 1.8. Measuring 10,000 fish in place of 500 would hardly narrow "
            "that, while a well-known growth curve could cut the error to a third. Pay for the "
            "ageing, and remember that neither study would show whether large fish escape the gear."
        ),
    }
