"""Chapter 22."""

from __future__ import annotations

import warnings
from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import datasets, growth, lengths, style
from ...._common._types import Array
from ....errors import AssumptionWarning
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

STUDIES = {"north": (40, 0.3), "south": (47, 0.45), "west": (40, 0.9)}


@Exercise.of(
    "22.1",
    hint="The two yearly steps are 12 and 7.2 cm. Their ratio is e to the power -k. The first "
    "step is the share 1 - e^-k of the growth that was left at 18 cm.",
    lesson="Three peaks fix the curve exactly, but try 38.2 cm for the last. That one centimetre "
    "moves linf from 48 to 56 cm, which is why the response surface has a ridge.",
)
def three_peaks() -> dict[str, Answer]:
    ratio = 7.2 / 12
    ks = {
        "That is the ratio of the steps, e^-k. Take its logarithm, and change the sign.": ratio,
        "That uses logarithms to base 10. Use np.log.": -np.log10(ratio),
    }
    linfs = {
        "That is the growth that was left at 18 cm. Add the 18.": 12 / (1 - ratio),
        "The first step is the share 1 - e^-k of what was left, not e^-k.": 18 + 12 / ratio,
    }
    return {"k": Number(-np.log(ratio), ks), "linf": Number(18 + 12 / (1 - ratio), linfs)}


@Exercise.of(
    "22.2",
    hint="Each moving average is the mean of five classes, with the class itself in the middle.",
    lesson="The class with 12 fish is worth more than the class with 90. So a few old fish can "
    "steer the curve, and in a small sample they are often there by chance.",
)
def points() -> dict[str, Answer]:
    def number(counts: list[int]) -> Number:
        ratio = counts[2] / np.mean(counts)
        others = counts[2] / np.mean(counts[:2] + counts[3:]) - 1
        slips = {
            "That is the ratio. Take away 1.": ratio,
            "The moving average includes the class itself.": others,
        }
        return Number(ratio - 1, slips)

    return {"young": number([30, 70, 90, 65, 25]), "old": number([4, 5, 12, 3, 1])}


@Exercise.of(
    "22.3",
    hint="Find the years in the class, and then H. Multiply the survivors by H, add the catch, and "
    "multiply by H again.",
    lesson="F here is M times the ratio of the catch to the natural deaths. A higher M means more "
    "unseen deaths, and so more fish and a lower F.",
)
def one_class() -> dict[str, Answer]:
    years = np.log((60 - 30) / (60 - 35)) / 0.25
    H = np.exp(0.4 * years / 2)
    entering = (5000 * H + 3000) * H
    numbers = {
        "That leaves out the natural deaths.": 8000,
        "H is for half of the time in the class.": (5000 * H**2 + 3000) * H**2,
        "That takes the class to last a year.": (5000 * np.exp(0.2) + 3000) * np.exp(0.2),
    }
    rates = {
        "That is E, the share of the deaths that are catches.": 3000 / (entering - 5000),
        "That is F over M. Multiply by M.": 3000 / (entering - 8000),
    }
    return {"entering": Number(entering, numbers), "F": Number(1200 / (entering - 8000), rates)}


@Exercise.of(
    "22.4",
    hint="lf.lengths.elefan_score(mackerel, linf=..., k=..., anchor=anchors).max() is a study's "
    "best score. lf.growth.phi_prime(linf, k) gives the index.",
    lesson="The study with the least similar linf is the one that agrees with ours. Never compare "
    "linf or k alone, and never take them from different studies.",
)
def three_studies() -> dict[str, Answer]:
    fish, anchors = datasets.load("simulated_mackerel_months"), np.arange(100) / 100
    scores = {
        name: lengths.elefan_score(fish, linf=linf, k=k, anchor=anchors).max()
        for name, (linf, k) in STUDIES.items()
    }
    best = max(scores, key=scores.__getitem__)
    reasons = {
        name: f"The {name} has our linf, but its curve scores only {score:.2f}."
        for name, score in scores.items()
    }
    linf, k = STUDIES[best]
    indices = {
        "Phi-prime uses logarithms to base 10: np.log10.": np.log(k * linf**2),
        "The logarithm of linf counts twice.": np.log10(k * linf),
    }
    return {
        "study": Pick.among(best, reasons),
        "phi_prime": Number(growth.phi_prime(linf, k), indices, 0.003),
    }


@cache
def _goatfish(M: float) -> lengths.LengthCohorts:
    fish = datasets.load("goatfish_lengths")
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return lengths.cohort_analysis(
            fish["lower"], fish["count"], linf=23.1, k=0.59, M=M, pool_from=18, method="exact"
        )


@Exercise.of(
    "22.5",
    hint="stock.fishing_mortality[14] is the F of that class. In stock.predict, give "
    'mass=(0.01, 3) and relative=True, and read the column "yield".',
    lesson="These counts are a sample, so the numbers in the sea mean nothing. But F and the "
    "relative changes do not depend on the size of the catch.",
)
def the_goatfish() -> dict[str, Answer]:
    stock = _goatfish(1.4)
    F, half = stock.fishing_mortality, stock.predict(0.5, mass=(0.01, 3), relative=True).iloc[0]
    rates = {"That is the mean F, not that of the one class.": stock.params["mean_F"]}
    changes = {
        "That is the catch in numbers. The fish are heavier too.": 100 * half["catch"],
        "That is the biomass in the sea.": 100 * half["biomass"],
        "That is the first year's yield. Let the stock settle.": 50,
    }
    return {"F": Number(F[14], rates), "kept": Number(100 * half["yield"], changes)}


@Exercise.of(
    "22.6",
    hint="Repeat the analysis for each M. Then predict at a multiplier of 1, with minimum_size=14 "
    "and relative=True. A value above 1 is a gain.",
    lesson="Promise only what holds for every M that is plausible. More fish in the sea is a safe "
    "promise here, and more fish on the quay is not.",
)
def the_promise() -> dict[str, Answer]:
    stocks = map(_goatfish, (1, 1.4, 1.8))
    rows = [s.predict(1, mass=(0.01, 3), minimum_size=14, relative=True).iloc[0] for s in stocks]
    least = {name: min(row[name] for row in rows) for name in ("catch", "yield", "biomass")}
    reasons = {
        name: f"With one of those values of M, the {name} falls to {value:.0%} of today's."
        for name, value in least.items()
    }
    return {"rises": Pick.among(max(least, key=least.__getitem__), reasons)}


@Exercise.of(
    "22.7",
    hint="What do the five runs have in common? Which of the choices would give new evidence "
    "about growth?",
    lesson="Agreement between seeds shows that the search found the highest score. It says nothing "
    "about whether the peaks are year classes.",
)
def five_seeds() -> dict[str, Answer]:
    reasons = {
        "accept it": "All five runs used the same fish, and so the same chance bumps.",
        "more seeds": "The search is not at fault. More runs would find the same bumps.",
        "more fish": "That would smooth away the bumps, but the year classes would still merge.",
    }
    return {"next_step": Pick("age some fish", reasons)}


def _rates(
    lower: Array, catch: Array, linf: float, k: float, M: float, E: float, *, slip: str = ""
) -> Array:
    """The analysis that the learner builds, with or without a usual slip."""
    years = np.diff(growth.age_at_length(lower, linf, k, 0)) ** (slip != "a year")
    H = np.exp(M * years / (1 if slip == "whole" else 2))
    F, N = np.full(len(lower), M * E / (1 - E)), catch[-1] / (1 if slip == "all caught" else E)
    for i in reversed(range(len(H))):
        entering = (N * H[i] + catch[i]) * H[i]
        F[i], N = M * catch[i] / (entering - N - catch[i] * (slip != "all deaths")), entering
    return F


def _right(lower: Array, catch: Array, linf: float, k: float, M: float, E: float) -> Array:
    return _rates(lower, catch, linf, k, M, E)


@cache
def _draws() -> tuple[Array, Array]:
    """Evenly spread values of M, and the F at 20 cm that each gives."""
    fish = datasets.load("simulated_mackerel_catch")
    catch = fish["count"].groupby(fish["lower"].clip(upper=32)).sum()
    lower, count = catch.index.to_numpy(), catch.to_numpy()
    M = 0.8 * np.exp(0.25 * special.ndtri((np.arange(400) + 0.5) / 400))
    return M, np.array([_rates(lower, count, 40, 0.6, each, 0.5)[7] for each in M])


def _model_plot(ax: Axes) -> None:
    """The estimated F falls steadily as the assumed M rises. It crosses the line on which F equals
    M at an M near 1, and most of the simulated values lie to the left of that."""
    style.points(ax, *_draws(), label="one simulated M")
    ax.plot([0.3, 1.7], [0.3, 1.7], color=style.GREY, linestyle="--", label="F = M")
    ax.set(xlabel="assumed M (per year)", ylabel="F at 20 cm (per year)")
    ax.legend(loc="upper center")


@Exercise.of(
    "22.8",
    hint=(
        "Start from the chapter's loop. Make an array F with np.zeros(len(lower)), fill in its "
        "last place, and then use: for i in reversed(range(len(lower) - 1)).",
        "For each M, keep fishing_mortality(lower, catch, 40, 0.6, M, 0.5)[7], which is the class "
        "from 20 cm. np.mean(F > M) is the share in which F is the larger.",
        "Give F with its range, the chance that it is above M, and the study that would help most.",
    ),
    lesson="The lengths fix F + M far better than they fix F. An error in M counts twice in their "
    "ratio, because it moves F the other way.",
)
def too_much_fishing() -> dict[str, Answer]:
    inputs = [
        (np.array([20.0, 25]), np.array([300.0, 100]), 50, 0.5, 0.6, 0.5),
        (np.arange(10.0, 22, 3), np.array([40.0, 250, 130, 60]), 30, 0.8, 1.1, 0.3),
        (np.array([30.0, 35, 40, 50, 60]), np.array([500.0, 900, 0, 210, 75]), 95, 0.15, 0.2, 0.7),
        (np.array([20, 24, 28]), np.array([400, 150, 60]), 45, 0.4, 0.5, 0.4),
    ]
    slips = {
        "a year": "A fish does not spend a year in each class. Work out the time from growth.",
        "whole": "H is for half of the time in the class.",
        "all caught": "The number that enter the open class is its catch over E.",
        "all deaths": "Divide by the natural deaths alone: take the catch away too.",
    }
    M, F = _draws()
    chance = float(np.mean(F > M))
    chances = {
        "That is the chance that F is below M.": 1 - chance,
        "That compares F with 0.8. Compare each F with its own M.": float(np.mean(F > 0.8)),
    }
    whole = "An array of whole numbers drops the decimals put into it. Use np.zeros(len(lower))."
    mistakes: dict[str, Any] = {words: partial(_rates, slip=s) for s, words in slips.items()}
    mistakes[whole] = lambda *given: _rates(*given).astype(given[1].dtype)
    return {
        "fishing_mortality": Function(_right, inputs, mistakes),
        "chance": Number(chance, chances, 0.06),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "Fishing kills the simulated mackerel of 20 cm at a rate of about 1.1 a year, and the "
            "chance that this is above their natural mortality is about four in five. That allows "
            "only for our doubt about natural mortality, and doubt about growth would make it less "
            "sure. I advise that the fishing be reduced, and that natural mortality be studied "
            "before more money goes on measuring fish."
        ),
    }
