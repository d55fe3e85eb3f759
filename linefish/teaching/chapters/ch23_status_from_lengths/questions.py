"""Chapter 23."""

from __future__ import annotations

import warnings
from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import lengths, selectivity, style
from ...._common._types import Array
from ....errors import AssumptionWarning
from ....lengths.lbspr.growth_groups import Groups
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

# Drawn once from a stock with this life history, selection (39, 46) and F/M = 1.15.
LOWER = np.arange(28, 96, 4)
COUNT = np.array([1, 13, 48, 83, 87, 79, 58, 42, 26, 25, 19, 8, 4, 4, 1, 1, 1])
SIZES = np.arange(40, 70, 5)


@cache
def _fit(**settings: Any) -> lengths.SpawningRatio:
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return lengths.spawning_ratio(
            LOWER, COUNT, linf=90, M_over_k=1.5, maturity=(45, 54), **settings
        )


@Exercise.of(
    "23.1",
    hint="At each length, work out how much growth is left. Raise their ratio to the power Z/k.",
    lesson="Doubling the mortality squares the survival. A quarter becomes a sixteenth, which is "
    "why large fish are the first sign of fishing.",
)
def growing_up() -> dict[str, Answer]:
    left = (90 - 72) / (90 - 45)
    unfished = {
        "That is the ratio of the growth left. Raise it to the power M/k.": left,
        "Use the growth that is left, linf less the length, and not the length.": (45 / 72) ** 1.5,
    }
    fished = {
        "Z/k is M/k times (1 + F/M). You have added F/M to M/k.": left**2.5,
        "That is without fishing. Z is M plus F.": left**1.5,
    }
    return {"unfished": Number(left**1.5, unfished), "fished": Number(left**3, fished)}


@Exercise.of(
    "23.2",
    hint="The peak holds 87 fish. Which is the first class with half as many? Its midpoint is 2 cm "
    "above its lower limit.",
    lesson="The mean is right at its reference, which suggests that F is near M. That is not the "
    "same as safe: these fish are caught 7 cm before they mature.",
)
def by_hand() -> dict[str, Answer]:
    found = lengths.indicators(LOWER, COUNT, linf=90, maturity_length=45)
    mean, reference = found.params["mean_length"], found.references["mean_length"]
    means = {
        "That uses the lower limits. Use the midpoints.": mean - 2,
        "That is the mean of all the fish. Leave out those below lc.": np.average(
            LOWER + 2, weights=COUNT
        ),
    }
    references = {
        "That takes lc as the lower limit of its class. Use the midpoint.": reference - 1.5,
        "That takes lc as the peak. It is the first class with half as many.": reference + 6,
    }
    return {"mean": Number(mean, means, 0.004), "reference": Number(reference, references, 0.004)}


@Exercise.of(
    "23.3",
    hint="fit.stock.F_over_M_at(0.4) is the F/M that is wanted. Compare it with the estimate.",
    lesson="F is only a little above M, and yet the stock is at the danger mark. Catching fish "
    "before they mature leaves little room for fishing.",
)
def the_rockcod() -> dict[str, Answer]:
    fit = _fit()
    ratio, F_over_M = fit.params[["spawning_ratio", "F_over_M"]]
    kept = 100 * fit.stock.F_over_M_at(0.4) / F_over_M
    cuts = {
        "That is the share of the fishing that may stay. The cut is the rest.": kept,
        "The ratio is not in proportion to the fishing. Ask the model.": 100 - 100 * ratio / 0.4,
    }
    return {"ratio": Number(ratio, {"That is F/M.": F_over_M}), "cut": Number(100 - kept, cuts)}


@Exercise.of(
    "23.4",
    hint="Fit three times, with measured=5000, with linf_sd=0.025 and with M_over_k_sd=0.125. "
    'fit.confint().loc["spawning_ratio"] gives the two limits.',
    lesson="The largest doubt rules the interval, so only work on that one narrows it much. Ten "
    "times the measuring changes almost nothing.",
)
def the_money() -> dict[str, Answer]:
    studies = {
        "measure": _fit(measured=5000),
        "growth": _fit(linf_sd=0.025),
        "mortality": _fit(M_over_k_sd=0.125),
    }
    widths = {name: np.ptp(fit.confint().to_numpy()[0]) for name, fit in studies.items()}
    reasons = {
        name: f"That leaves an interval {width:.2f} wide. Another does better."
        for name, width in widths.items()
    }
    return {"best": Pick.among(min(widths, key=widths.__getitem__), reasons)}


@Exercise.of(
    "23.5",
    hint="Add dome=(50, 40) to the call, and then narrow the spread until the estimate passes 0.4.",
    lesson="The skippers' story needs most large fish to escape. That can be tested: fish heavy "
    "line beside the usual line for some days, and compare the lengths.",
)
def the_skippers() -> dict[str, Answer]:
    spread = next(s for s in (40, 25, 15, 10) if _fit(dome=(50, s)).stock.spawning_ratio >= 0.4)
    spreads = {
        "That leaves the estimate under 0.4. A smaller spread is a steeper dome.": 25,
        "That clears the stock, but so does a wider one.": 10,
    }
    share = selectivity.dome(80, 50, spread)
    shares = {
        "That is the share that escapes.": 1 - share,
        "That is right for a spread of 25. Mend the spread first.": selectivity.dome(80, 50, 25),
    }
    return {
        "spread": Number(spread, spreads),
        "selection": Number(share, shares),
    }


@Exercise.of(
    "23.6",
    hint="Have large fish been taken away, or have small ones been added?",
    lesson="The method sees only shares, so more small fish look like fewer large ones. Always set "
    "the estimate beside the catch rate.",
)
def a_sudden_fall() -> dict[str, Answer]:
    reasons = {
        "heavier fishing": "The effort is the same, and a day still brings as many large fish.",
        "wrong linf": "That would have biased all seven years alike.",
        "new dome": "That would lower the number of large fish in a day's catch.",
    }
    return {"cause": Pick("strong year class", reasons)}


_CLASSES = Groups.at(np.linspace(0, 1, 201), 1, np.ones(1), np.ones(1))


def _ratio(
    F_over_M: float, capture: float, mature: float, M_over_k: float, *, slip: str = ""
) -> float:
    """The model that the learner builds, with or without a usual slip."""
    length = _CLASSES.middle
    fishing = np.outer([F_over_M, 0], length > capture)
    Z = M_over_k + fishing if slip == "added" else M_over_k * (1 + fishing)
    numbers = _CLASSES.standing(Z) * (Z if slip == "deaths" else 1)
    spawning = length ** (0 if slip == "counted" else 3) * (
        length > (0 if slip == "immature" else mature)
    )
    fished, unfished = numbers @ spawning
    return float(fished / unfished)


def _right(F_over_M: float, capture: float, mature: float, M_over_k: float) -> float:
    return _ratio(F_over_M, capture, mature, M_over_k)


@cache
def _chances() -> Array:
    """The chance of reaching the target at each size, from evenly spread values of M/k."""
    values = 1.5 * np.exp(0.25 * special.ndtri((np.arange(100) + 0.5) / 100))
    ratios = [[_ratio(max(3.2 / x - 1, 0), size / 90, 0.5, x) for x in values] for size in SIZES]
    return (np.array(ratios) >= 0.4).mean(axis=1)


def _model_plot(ax: Axes) -> None:
    """The chance of reaching the target rises with the minimum size, from about one in six at
    40 cm to near certainty at 65 cm. It passes three in four between 55 and 60 cm."""
    ax.plot(SIZES, _chances(), "o-")
    ax.axhline(0.75, color=style.GREY, linestyle="--")
    ax.set(xlabel="minimum size (cm)", ylabel="simulated chance of reaching 0.4", ylim=(0, 1))


@Exercise.of(
    "23.7",
    hint=(
        "Start from the chapter's function numbers. Put 1 in place of 60, and your arguments in "
        "place of its other numbers. Add up the spawning twice: with the fishing, and with none.",
        "Use two loops: over the sizes, and inside it over the 1,000 stocks. Divide each size by "
        "90. np.mean(np.array(ratios) >= 0.4) is the share that reach the target.",
        "Give the size, its chance, and the assumption that worries you most. count[lower < 60]"
        ".sum() is the number of the 500 fish that a limit of 60 cm would send back.",
    ),
    lesson="A limit at the length of maturity is often thought safe, but here it would most likely "
    "miss the target. Advice under doubt is a chance for each choice, not one number.",
)
def a_size_limit() -> dict[str, Answer]:
    inputs = [(1, 0.5, 0.5, 1.5), (2, 0.3, 0.6, 1.5), (0.7, 0.65, 0.4, 0.8), (0, 0.4, 0.55, 2.2)]
    slips = {
        "added": "Z/k is M/k times (1 + F/M). You have added F/M to M/k.",
        "deaths": "Those are the deaths in each class. Divide them by Z/k to get the numbers.",
        "counted": "That counts the spawners. Weigh each by the cube of its length.",
        "immature": "That counts immature fish too.",
    }
    mistakes = {words: partial(_ratio, slip=slip) for slip, words in slips.items()}
    smallest = SIZES[_chances() >= 0.75].min()
    sizes = {
        "That size has less than three chances in four.": smallest - 5,
        "That size will do, but so will a smaller one.": smallest + 5,
    }
    return {
        "spawning_ratio": Function(_right, inputs, mistakes, tolerance=0.01),
        "smallest": Number(smallest, sizes),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "At the present fishing, a minimum size of 60 cm has about five chances in six of "
            "bringing spawning up to 40% of its unfished level, and one at the length of maturity "
            "about one in four. Those chances assume that every released fish lives, and rockcod "
            "from deep water often do not. A limit of 60 cm would send back about 80% of today's "
            "catch, so I advise a smaller limit together with less fishing."
        ),
    }
