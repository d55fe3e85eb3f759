"""Chapter 12."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, selectivity, style
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise
from .explorers import GROUPS, stock


def _fit(**options: Any) -> selectivity.HookFit:
    catches = datasets.load("simulated_hook_experiment")
    return selectivity.fit_hooks(catches, **{"groups": GROUPS, "power": "equal", **options})


@Exercise.of(
    "12.1",
    hint="Work out the hook's best gape and its spread first. Then put them in equation 8.2.",
    lesson="A fish 8 mm short of the best gape is still caught at half the full rate. A hook is "
    "far from being a knife edge.",
)
def one_curve() -> dict[str, Answer]:
    best, spread = 6 + 1.6 * 16, 2 + 0.3 * 16
    gap = 23.6 - best
    mistakes = {
        "The 2 is missing from the bottom of the fraction.": np.exp(-(gap**2) / spread**2),
        "The spread must be squared.": np.exp(-(gap**2) / (2 * spread)),
        "Selectivity cannot exceed 1. The power needs a minus sign.": np.exp(
            gap**2 / (2 * spread**2)
        ),
    }
    return {"S": Number(selectivity.dome(23.6, best, spread), mistakes)}


@Exercise.of(
    "12.2",
    hint="The catch peaks at the best gape less M' times the spread squared. Turn that round.",
    lesson="The hook is best for fish larger than those it most often catches. How much larger "
    "depends on M', which this one hook's catch cannot tell you.",
)
def undo_the_shift() -> dict[str, Answer]:
    peak, spread, decline = 30, 8, 0.1
    mistakes = {
        "That is the peak of the catch. Small fish are commoner, which pulls it down.": peak,
        "The shift goes the other way: the catch peaks below the best gape.": peak
        - decline * spread**2,
        "The spread must be squared.": peak + decline * spread,
    }
    return {"best": Number(peak + decline * spread**2, mistakes)}


@Exercise.of(
    "12.3",
    hint='Fit with groups=two and with groups=three, each with power="equal". Give the simpler '
    "fit to lf.selectivity.likelihood_ratio first, and take .statistic from the result.",
    lesson="One parameter is worth a fall of 3.84 at the 5% level, and this is far more. A "
    "difference in M' does not depend on the hooks' power, so this conclusion is a safe one.",
)
def two_groups() -> dict[str, Answer]:
    two = _fit(groups={"slow": list("ABC"), "faster": list("DEFGHI")})
    test = selectivity.likelihood_ratio(two, _fit())
    mistakes = {
        "That is the gain in log-likelihood. The statistic is twice that.": test.statistic / 2,
        "That is the difference in AIC, which has paid 2 for the parameter.": test.statistic - 2,
        "That is one model's deviance. Take the difference between the two.": two.deviance,
    }
    reasons = {
        "yes": "The fall in deviance is no more than chance would give.",
        "no": "Chance alone would seldom give a fall of more than 3.84. Look at the p-value.",
    }
    return {
        "statistic": Number(test.statistic, mistakes),
        "keep_three": Pick.among(test.p_value < 0.05, reasons),
    }


@Exercise.of(
    "12.4",
    hint="Each of these cells was fished, and any fish in it would have been written down. Pass "
    'groups=three, power="equal" and the right choice of absent.',
    lesson="With the zeros put back, the answer is all but that of the full table. Without them "
    "every cell seems to hold a fish, and numbers hardly seem to fall with gape.",
    retired=True,
)
def the_logbook() -> dict[str, Answer]:
    logbook = datasets.load("simulated_hook_experiment").query("count > 0")
    zero, skip = (
        selectivity.fit_hooks(logbook, groups=GROUPS, power="equal", absent=absent).params
        for absent in ("zero", "skip")
    )
    mistakes = {
        "That skips the empty cells. They were fished, so they are zeros.": skip["Mprime_fast"],
        "That is for the slow group.": zero["Mprime_slow"],
    }
    return {"decline": Number(zero["Mprime_fast"], mistakes)}


@Exercise.of(
    "12.5",
    hint='Fit with power="free", and see which of the three has an estimate.',
    lesson="Comparisons survive: of species on the same hook, and of hooks at the same gape. The "
    "level of M' and the best gapes need an assumption or a second source of data.",
)
def what_survives() -> dict[str, Answer]:
    params = _fit(power="free").params
    names = {"level": "Mprime_fast", "difference": "Mprime_fast - Mprime_slow", "best": "g1"}
    (known,) = (word for word, name in names.items() if np.isfinite(params[name]))
    reasons = {
        "level": "Any M' fits as well as any other, once the curves and their heights may move.",
        "difference": "The fit leaves the difference blank.",
        "best": "The catch shows where its own peak is. The best gape lies M' times sigma squared "
        "beyond that, and M' is unknown.",
    }
    return {"safe": Pick.among(known, reasons)}


@Exercise.of(
    "12.6",
    hint="Build stock(22) and call its spawning_ratio with the new F. For the second part, use "
    "F_at_spawning_ratio(0.4).",
    lesson="For this species the large hook is safe only with far less fishing. A rule on gear "
    "does not take the place of a limit on effort.",
)
def paying_for_the_rule() -> dict[str, Answer]:
    old, new = stock("large", 13), stock("large", 22)
    ratios = {
        "That is for the 13 mm hook.": old.spawning_ratio(0.3),
        "That is the biomass in grams. Divide by its unfished value.": new.spawning_biomass(0.3),
    }
    rates = {
        "That is for the 13 mm hook.": old.F_at_spawning_ratio(0.4),
        "That leaves 60%. The question asks for 40% to be left.": new.F_at_spawning_ratio(0.6),
    }
    return {
        "ratio": Number(new.spawning_ratio(0.3), ratios),
        "F": Number(new.F_at_spawning_ratio(0.4), rates),
    }


@Exercise.of(
    "12.7",
    hint="A catch rate is the number present, times the power, times the selectivity. Divide one "
    "hook's rate by the other's. How much of that ratio do the two selectivities explain?",
    lesson="Power can be measured only when the curves are known from elsewhere. If it rises with "
    "the size of the hook and is ignored, large fish seem commoner than they are.",
)
def measuring_the_power() -> dict[str, Answer]:
    small, large = (selectivity.dome(33, 6 + 1.6 * h, 2 + 0.3 * h) for h in (13, 19))
    rates, curves = (90 / 50) / (60 / 80), large / small
    mistakes = {
        "That is the ratio of the catch rates. Part of it is due to the selection curves.": rates,
        "The hooks were fished for different times. Use the catch per hour.": 90 / 60 / curves,
        "Divide each catch rate by its selectivity. That multiplies them.": rates * curves,
        "That is the small hook's power over the large one's.": curves / rates,
    }
    reasons = {
        "too high": "The large hook catches more than the model allows for. Will large fish then "
        "seem scarcer than they are, or commoner?",
        "right": "The fit learns M' from the hooks' total catches, which their power changes.",
    }
    return {"power": Number(rates / curves, mistakes), "bias": Pick("too low", reasons)}


def _best(gape: Array, count: Array, decline: float, *, slip: str = "") -> float:
    """The estimator that the learner builds, with or without a usual slip."""
    peak = np.average(gape, weights=count)
    variance = np.average((gape - peak) ** 2, weights=count)
    shifts = {"none": 0, "sign": -variance, "root": np.sqrt(variance), "classes": np.var(gape)}
    start = gape[count.argmax()] if slip == "fullest" else peak
    return float(start + decline * shifts.get(slip, variance))


def _right(gape: Array, count: Array, decline: float) -> float:
    return _best(gape, count, decline)


def _one_catch() -> tuple[Array, Array]:
    """The classes of the simulation, and the catch expected in each."""
    gape = np.arange(5.0, 76, 2)
    return gape, 20_000 * np.exp(-0.08 * gape) * selectivity.dome(gape, 36.4, 7.7)


def _model_plot(ax: Axes) -> None:
    """The estimated best gape rises in a straight line, from 32 mm with no decline to 41 mm with a
    decline of 0.16. It crosses the true 36.4 mm at 0.08."""
    declines = np.linspace(0, 0.16, 9)
    ax.plot(declines, [_right(*_one_catch(), each) for each in declines], "o-", label="estimate")
    ax.axhline(36.4, color=style.RED, linestyle="--", label="truth, in the simulation")
    ax.set(xlabel="assumed M′ (per mm)", ylabel="best gape (mm)")
    ax.legend(loc="upper left")


@Exercise.of(
    "12.8",
    hint=(
        "The peak is np.average(gape, weights=count). The variance is the same kind of average of "
        "(gape - peak) ** 2. Add the decline times the variance to the peak.",
        "Make the counts once, with lf.selectivity.dome(gape, 36.4, 7.7) as the selectivity. Then "
        "call your function on those same counts for each assumed decline.",
        "Read your plot at 0.04 and at 0.12. Is 35 mm between the two? Would more fish from the "
        "same hook tell you M'?",
    ),
    lesson="More than 12,000 fish fix the peak of the catch to about a tenth of a millimetre, and "
    "leave the best gape open by several. What is missing is the sizes of the fish in the sea.",
)
def one_hook() -> dict[str, Answer]:
    inputs = [
        (np.arange(20, 41, 5), np.array([100, 400, 600, 400, 100]), 0.1),
        (np.arange(14, 43, 4), np.array([20, 110, 290, 380, 340, 170, 50, 10]), 0.06),
        (np.arange(21, 70, 6), np.array([15, 70, 210, 390, 410, 280, 120, 30, 5]), 0.14),
    ]
    slips = {
        "none": "That is the peak of the catch. Now undo the shift.",
        "sign": "The shift goes the other way: the best gape lies above the peak.",
        "root": "That uses the spread. The shift needs its square, the variance.",
        "classes": "That is the variance of the classes. Weigh each by its count of fish.",
        "fullest": "That takes the fullest class for the peak. Use the mean gape.",
    }
    mistakes = {words: partial(_best, slip=slip) for slip, words in slips.items()}
    estimates = {
        "That is the true best gape, which needs the true M'. Assume 0.12.": 36.4,
        "That is the peak of the catch, or the estimate with no decline.": _right(*_one_catch(), 0),
    }
    return {
        "best_gape": Function(_right, inputs, mistakes),
        "estimate": Number(_right(*_one_catch(), 0.12), estimates, 0.02),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "This hook most often catches immature fish of about 32 mm, but it works best at a "
            "gape between 34 and 39 mm. That range includes the 35 mm at which the fish mature, "
            "and it comes almost wholly from not knowing how fast their numbers fall with size. "
            "Measuring more of the catch would not narrow it, so pay for an underwater survey of "
            "the sizes that are there."
        ),
    }
