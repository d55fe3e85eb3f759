"""Chapter 06."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from .... import ageing, datasets
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


@Exercise.of(
    "6.1",
    hint="Length is (mass / a) ** (1 / b). Then age is t0 - np.log(1 - length / linf) / k.",
    lesson="Try 2,200 g and then 2,400 g. Near the asymptote a good meal adds years.",
)
def mass_to_age() -> dict[str, Answer]:
    mass, a, b, linf, k, t0 = 1200, 0.012, 3, 60, 0.25, -0.5
    length = float(ageing.mass_to_length(mass, a=a, b=b))
    years = -np.log(1 - length / linf) / k
    lengths = {
        "That is the length cubed. Take the root, with ** (1 / 3).": mass / a,
        "That multiplies the mass by a. Divide by it.": (mass * a) ** (1 / b),
    }
    ages = {
        "That leaves out t0.": years,
        "t0 is added, and it is negative.": years - t0,
        "That uses logarithms to base 10. The natural one is np.log.": t0 + years / np.log(10),
    }
    return {"length": Number(length, lengths), "age": Number(t0 + years, ages)}


@Exercise.of(
    "6.2",
    hint="In each class, multiply the fish measured by the share of the aged fish that were 2. "
    "Then add up the three classes.",
    lesson="The aged fish say what each class is made of. Only the measured fish say how common "
    "each class is.",
)
def key_by_hand() -> dict[str, Answer]:
    twos, aged, measured = np.array([2, 12, 3]), np.array([10, 20, 10]), np.array([500, 300, 50])
    mistakes = {
        "That treats the aged fish as a random sample of the catch. Work class by class.": (
            measured.sum() * twos.sum() / aged.sum()
        ),
        "That divides by the column's total. Divide by the number aged in the class.": (
            measured @ twos / twos.sum()
        ),
        "Those are the aged fish only. Scale each class up to the number measured.": twos.sum(),
    }
    return {"age_two": Number(measured @ (twos / aged), mistakes)}


@Exercise.of(
    "6.3",
    hint='Make the key with lf.ageing.key and width=0.5, and apply it with fill="nearest". The '
    "result's .shares has a row for each age, and the columns estimate and se.",
    lesson="Filling is safe here, because fish shorter than a class of pure age 0 can only be age "
    "0 too. At the long end of a key it would make old fish too young.",
)
def anchovy_catch() -> dict[str, Answer]:
    fish = datasets.load("anchovy_age_length")
    key = ageing.key(fish["length"], fish["age"], width=0.5)
    lower = np.arange(6, 13, 0.5)
    count = np.array([40, 90, 150, 170, 140, 110, 85, 65, 50, 40, 28, 18, 10, 4])
    found = key.apply(lower, count, fill="nearest")
    share, se = found.shares.loc[0, ["estimate", "se"]]
    shares = {
        "That is the number of fish. Take the share from .shares.": found.params[0],
        "That drops the shortest class. Fill it instead.": (
            key.apply(lower[1:], count[1:]).shares.loc[0, "estimate"]
        ),
        "That is the share among the aged fish. Apply the key.": (fish["age"] == 0).mean(),
    }
    errors = {"That is for the number of fish. Take it from .shares.": found.se[0]}
    return {"share": Number(share, shares, tolerance=0.003), "se": Number(se, errors)}


@Exercise.of(
    "6.4",
    hint="Last year the class held 67, 30 and 3 fish of ages 2, 3 and 4. Divide the first by 4, "
    "and work out its share of the new total.",
    lesson="The old key would still call 67% of this class two-year-olds, and so hide much of the "
    "failure.",
)
def weak_year_class() -> dict[str, Answer]:
    twos, others = 67 / 4, 30 + 3
    mistakes = {
        "The class's total has shrunk too. Divide by the new total.": twos / 100,
        "That is last year's share.": 0.67,
        "That is the share in the whole stock, not in this length class.": 25 / (25 + 30 + 10),
    }
    return {"share": Number(twos / (twos + others), mistakes)}


@Exercise.of(
    "6.5",
    hint="Call lf.ageing.mixture with components=4, and look at fit.components. Compare its last "
    'share with (fish["true_age"] == 4).mean().',
    lesson="The fit is good and gives no warning, yet its last bump holds four ages. Read as one "
    "age, it would say that no fish lives past 4.",
)
def last_bump() -> dict[str, Answer]:
    fish = datasets.load("simulated_landings")
    table = ageing.frequency(fish["length"], width=2)
    last = ageing.mixture(table["lower"], table["count"], components=4).components.loc[4]
    true = (fish["true_age"] == 4).mean()
    mistakes = {
        "That is the mean length. Take the share.": last["mean"],
        "That is the true share of age 4. Take the share from the fit.": true,
    }
    reasons = {
        "yes": "Compare it with the true share of age 4. Where have ages 5 to 7 gone?",
        "no": "The share is close to the true share of age 4.",
    }
    return {
        "share": Number(last["share"], mistakes),
        "is_age_four": Pick.among(abs(last["share"] - true) < 0.04, reasons),
    }


@Exercise.of(
    "6.6",
    hint="For a fish, d is half the difference, and you divide it by the mean of the two ages. "
    "Average over all 100 fish. For the test, count the fish made older and those made younger.",
    lesson="An APE of 1.7% looks excellent, yet 15 of the 18 disagreements go one way, and those "
    "are the old fish. APE measures the size of the differences and ignores their direction.",
)
def good_agreement() -> dict[str, Answer]:
    first, second, fish = np.array([[2, 8, 13], [3, 7, 11], [3, 10, 5]])
    ape = fish @ (np.abs(first - second) / (first + second))
    u, v = fish[second > first].sum(), fish[second < first].sum()
    errors = {
        "That averages over the disagreements only. The other 82 fish count too.": ape / 0.18,
        "d is the distance from the mean, which is half the difference.": 2 * ape,
        "That is the ACV. Use d, not the standard deviation.": np.sqrt(2) * ape,
    }
    tests = {
        "Divide by the disagreements, u + v, and not by all the fish.": (u - v) ** 2 / 100,
        "Square the difference between u and v.": abs(u - v) / (u + v),
        "That has a term for each row, as in Bowker's test. Pool each side first.": fish.sum(),
    }
    return {
        "APE": Number(ape, errors),
        "chi2": Number((u - v) ** 2 / (u + v), tests),
        "pool": Pick("no", {"yes": "Compare your chi squared with 3.84. Are the slips even?"}),
    }


@Exercise.of(
    "6.7",
    hint='Give lf.ageing.agreement the table readings[["B", "C"]], and take .consensus.mean(). '
    "Then ask which fish were dropped, and what a lack of them usually means.",
    lesson="Every age that was kept is right, but the sample is no longer a fair one. It "
    "has lost its old fish, just as heavy fishing would have lost them.",
)
def sure_ones() -> dict[str, Answer]:
    readings = datasets.load("simulated_readings")
    found = ageing.agreement(readings, readers=["B", "C"])
    errors = {
        "That is the APE.": found.params["APE"],
        "That uses every column. Give only B and C.": ageing.agreement(readings).params["ACV"],
    }
    means = {
        "That is the true mean of all the fish.": readings["true_age"].mean(),
        "That averages all the readings. Keep only the fish on which both agree.": (
            found.readings.to_numpy().mean()
        ),
    }
    reasons = {
        "too low": "The fish that were kept are too young. Does heavy fishing leave many old fish?",
        "right": "Each age may be right, but compare their mean with the true one.",
    }
    return {
        "ACV": Number(found.params["ACV"], errors),
        "mean_age": Number(found.consensus.mean(), means),
        "mortality": Pick("too high", reasons),
    }


_MEASURED = np.array([500, 300, 50])
_TWOS = np.array([0.2, 0.6, 0.3])  # the share of each class that is of age 2
_PLANS = {"even": np.array([20, 20, 20]), "in proportion": np.array([35, 21, 4])}


def _at_age(aged: Array, measured: Array) -> Array:
    return np.asarray(measured @ (aged / aged.sum(axis=1, keepdims=True)))


def _model_plot(ax: Axes) -> None:
    """Two histograms of the simulated number at age 2, both centred on the true 295. The one for
    otoliths shared in proportion to the catch is a little narrower."""
    rng = np.random.default_rng(1)
    for (name, aged), look in zip(_PLANS.items(), ("-", "--"), strict=True):
        found = rng.binomial(aged, _TWOS, (5000, 3)) / aged @ _MEASURED
        ax.hist(found, 14, range=(95, 495), histtype="step", linestyle=look, lw=2, label=name)
    ax.set(xlabel="estimated fish of age 2", ylabel="simulated samples")
    ax.legend(loc="upper right")


@Exercise.of(
    "6.8",
    hint=(
        "Start with total = 0. For each row of aged, add measured[i] * aged[i] / aged[i].sum().",
        "One simulated table is rng.multinomial([20, 20, 20], shares). Age 2 is the second number "
        "that your function returns, [1]. Keep 5,000 of those, and take their np.std.",
        "Set each standard error beside the true 295 fish. Which plan is better, and what would "
        "it do to the oldest age, which is mostly in the longest classes?",
    ),
    lesson="The same 60 otoliths give a seventh less error when most come from the common "
    "classes. That is like ageing 20 more fish for nothing. But four fish say little about the "
    "longest class, so age more there if the old fish matter.",
)
def where_to_age() -> dict[str, Answer]:
    tables = (
        ([[3, 1], [2, 6]], [200, 40]),
        ([[9, 1, 0], [2, 2, 1], [0, 5, 15]], [120, 400, 60]),
        ([[5, 0], [6, 2], [1, 3], [0, 2]], [30, 160, 80, 7]),
    )
    mistakes = {
        "That treats the aged fish as a random sample. Work class by class.": (
            lambda aged, measured: measured.sum() * aged.sum(axis=0) / aged.sum()
        ),
        "That divides by each age's total. Divide by the number aged in the class.": (
            lambda aged, measured: measured @ (aged / aged.sum(axis=0))
        ),
        "Turn each row into shares first, by dividing it by its sum.": (
            lambda aged, measured: measured @ aged
        ),
        "Those are shares of the catch. Give numbers of fish.": (
            lambda aged, measured: _at_age(aged, measured) / measured.sum()
        ),
    }
    even, fitted = (np.sqrt(_MEASURED**2 @ (_TWOS * (1 - _TWOS) / n)) for n in _PLANS.values())
    usual = {"That is the mean. Take the standard deviation.": float(_MEASURED @ _TWOS)}
    other = "That is for the other plan."
    return {
        "catch_at_age": Function(_at_age, [tuple(map(np.array, t)) for t in tables], mistakes),
        "even": Number(even, {**usual, other: fitted}, tolerance=0.06),
        "in_proportion": Number(fitted, {**usual, other: even}, tolerance=0.06),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "With 60 otoliths we can estimate the two-year-olds to within about a third, 19 times "
            "in 20, so only large changes will show. Taking most of them from the common lengths "
            "cuts the standard error from 56 fish to 48, at no cost. I advise that plan, with a "
            "few more of the longest fish, and a new key every year."
        ),
    }
