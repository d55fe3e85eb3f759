"""Chapter 10."""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import special

from .... import assessment, datasets, growth, mortality, style
from ...._common._types import Array
from ....errors import AssumptionWarning
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise
from .explorers import kob


def _assessed(fish: pd.DataFrame, **settings: Any) -> assessment.Assessment:
    """Both the checklist's answers and the model's, which an older sheet's call now gives."""
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return assessment.assess(fish, draws=100, doubts=False, **settings)


@Exercise.of(
    "10.1",
    hint="Turn linf into centimetres first. Then M = 10 ** (the sum), with np.log10 throughout.",
    lesson="A length in millimetres would have halved M without any sign of trouble. That is why "
    "the assessment will not guess a unit.",
)
def pauly_by_hand() -> dict[str, Answer]:
    M = mortality.pauly(linf_cm=65, k=0.18, temperature=19)
    mistakes = {
        "That uses millimetres. The formula needs centimetres.": M * 10**-0.279,
        "That is the logarithm of M. Raise 10 to that power.": np.log10(M),
    }
    return {"M": Number(M, mistakes)}


@Exercise.of(
    "10.2",
    hint='Give lf.assess fish=reef, M=0.1 and method="checklist". The result has params["F"] and '
    'params["F_SB50"].',
    lesson="Ages, lengths and maturity from one survey, with a value for M, are enough for the "
    "whole per-recruit half of the checklist.",
)
def reef_fish() -> dict[str, Answer]:
    both = _assessed(datasets.load("simulated_reef_fish"), M=0.1)
    found, model = both.checklist.params, both.params
    return {
        "F": Number(
            found["F"], {"That is Z; the question asks for F.": found["Z"]}, also=(model["F"],)
        ),
        "F_SB50": Number(
            found["F_SB50"], {"That is F_01.": found["F_01"]}, also=(model["F_SB50"],)
        ),
    }


@Exercise.of(
    "10.3",
    hint="Assess the fish, and read what the result's not_done says of natural mortality.",
    lesson="The temperature alone does not help, because Pauly's formula also needs to know that "
    "the lengths are in centimetres.",
    retired=True,
)
def what_is_lacking() -> dict[str, Answer]:
    fish = datasets.load("simulated_steenbras")
    fish.attrs = {}
    extras: dict[str, dict[str, object]] = {
        "length_unit": {"length_unit": "cm"},
        "species": {"species": "steenbras"},
        "capture_age": {"capture_age": 2},
    }
    helps = [
        name
        for name, extra in extras.items()
        if "M" in _assessed(fish, temperature=15, method="checklist", **extra).params
    ]
    reasons = {
        "length_unit": "The unit is already known.",
        "species": "The name of the species plays no part in any formula.",
        "capture_age": "The catch curve gave the age at first capture. M is what is missing.",
    }
    return {"setting": Pick.among(helps[0], reasons)}


@Exercise.of(
    "10.4",
    hint="Run lf.assess with M=0.41 in place of the temperature. Z stays the same, so F falls.",
    lesson="One formula says heavy overfishing and the other just on the line, for the same fish. "
    "The honest report gives both, and names M as the thing to find out.",
)
def the_other_formula() -> dict[str, Answer]:
    model, Z = kob().fits["per_recruit"], kob().params["Z"]
    left = replace(model, M=0.41).spawning_ratio(Z - 0.41)
    mistakes = {
        "That is with Pauly's M.": kob().params["spawning_ratio"],
        "That keeps the old F. With a higher M, less of Z is fishing.": (
            replace(model, M=0.41).spawning_ratio(kob().params["F"])
        ),
    }
    reasons = {"yes": "Compare the share with one half.", "no": "The share is under one half."}
    modelled = _assessed(datasets.load("simulated_kob"), M=0.41, error="multiplicative")
    return {
        "left": Number(left, mistakes, also=(modelled.params["spawning_ratio"],)),
        "overfished": Pick.among(left < 0.5, reasons),
    }


@Exercise.of(
    "10.5",
    hint='Take params["spawning_ratio"]. The cut is 1 less the share of today\'s F that may stay.',
    lesson="One year in the age at first capture brings the checklist close to the true 13% to "
    "16%, and deepens the cut. Always set that age beside the youngest fish in the catch.",
)
def mend_the_checklist() -> dict[str, Answer]:
    late, F = kob().params, kob().params["F"]
    model = replace(kob().fits["per_recruit"], tc=2)
    stays, old = model.F_at_spawning_ratio(0.5) / F, "That still starts the fishing at age 3."
    cuts = {"That is the share of F that may stay.": stays, old: 1 - late["F_SB50"] / F}
    return {
        "left": Number(model.spawning_ratio(F), {old: late["spawning_ratio"]}),
        "cut": Number(1 - stays, cuts),
    }


@Exercise.of(
    "10.6",
    hint="Which figure describes today's fishing, and which the fish that are left?",
    lesson="The fishing is already light enough, so this stock needs time. A catch curve would "
    "still show the hard years, and call for another cut.",
)
def which_trouble() -> dict[str, Answer]:
    light = "The spawning ratio describes today's fishing, and 0.65 is above the target."
    reasons = {
        "overfishing": light,
        "both": light,
        "neither": "Only 0.2 of the spawning stock is left.",
    }
    return {"trouble": Pick("overfished", reasons)}


def _ratio(Z: float, M: float, tc: float, tm: float, *, slip: str = "") -> float:
    """The model that the learner builds, with or without a usual slip."""
    age, F = np.arange(41), Z if slip == "Z" else Z - M if slip == "negative" else max(Z - M, 0)
    mass = growth.von_bertalanffy(age, 1, 0.14, -0.8) ** (1 if slip == "length" else 3)
    spawning = mortality.survivors(mass, M, age) * (age >= (0 if slip == "immature" else tm))
    years = age * (age >= tc) if slip == "from birth" else np.maximum(age - tc, 0)
    return float(spawning @ np.exp(-F * years) / spawning.sum())


def _right(Z: float, M: float, tc: float, tm: float) -> float:
    return _ratio(Z, M, tc, tm)


def _ratios() -> Array:
    """The kob's, from evenly spread values of M."""
    values = 0.27 * np.exp(0.56 * special.ndtri((np.arange(400) + 0.5) / 400))
    return np.array([_ratio(0.59, M, 2, 4) for M in values])


def _model_plot(ax: Axes) -> None:
    """Most of the simulated spawning ratios are under 0.3, and the bars fall away to the right.
    One more bar stands at 1, for the stocks whose M is as large as Z."""
    ax.hist(_ratios(), 25, range=(0, 1), color=style.SKY, ec="white")
    ax.axvline(0.5, color=style.GREY, linestyle="--")
    ax.set(xlabel="spawning ratio", ylabel="simulated stocks")


@Exercise.of(
    "10.7",
    hint=(
        "The share alive at each age is np.exp(-M * age - F * np.maximum(age - tc, 0)). Multiply "
        "it by the mass and by (age >= tm), and add up. Do the same with no F, and divide.",
        "Call your function once for each M, and keep the results in an array. "
        "np.mean(ratios < 0.5) is the share that are under a half.",
        "Give the chance, and the one input that causes the doubt. Would more otoliths from the "
        "catch change it?",
    ),
    lesson="One uncertain input spreads the answer from almost nothing to no harm at all. A "
    "verdict can be likely while the estimate behind it is very rough.",
)
def how_sure() -> dict[str, Answer]:
    inputs = [(0.6, 0.25, 3, 4), (0.35, 0.2, 1, 5), (0.9, 0.4, 4, 2), (0.3, 0.36, 2, 3)]
    slips = {
        "Z": "That takes all of Z for fishing. F is Z less M.",
        "negative": "Where M is above Z, F must be 0.",
        "length": "That weighs each spawner by its length. Mass is the cube of that.",
        "immature": "That counts immature fish too.",
        "from birth": "That fishes the older fish from birth. Count only the years beyond tc.",
    }
    mistakes = {words: partial(_ratio, slip=slip) for slip, words in slips.items()}
    chance = float(np.mean(_ratios() < 0.5))
    return {
        "spawning_ratio": Function(_right, inputs, mistakes, tolerance=0.01),
        "chance": Number(chance, {"That is the chance of no overfishing.": 1 - chance}, 0.04),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "The chance of overfishing of the kob is about 80%, and our best "
            "figure is that fishing leaves a sixth of its spawning. The doubt is nearly all in "
            "natural mortality, which comes from a formula that can be out by a factor of three. "
            "I advise a cut in fishing now, and a search for the oldest fish, which would narrow "
            "that doubt more than further samples from the catch."
        ),
    }
