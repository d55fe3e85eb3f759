"""Chapter 10."""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from .... import assessment, style
from ....errors import AssumptionWarning
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer


@cache
def kob() -> assessment.Assessment:
    """The checklist, on the example's fish."""
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return assessment.assess(
            **assessment.example() | {"catches": None, "draws": 100}, method="checklist"
        )


@Explorer.of(
    M=Slider("M (per year)", [0.1, 0.15, 0.2, 0.27, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55], 0.27),
    tc=Slider("age at first capture (years)", [2, 3, 4, 5], 3),
)
def verdict_and_M(ax: Axes, M: float, tc: float) -> str:
    """Spawning biomass per recruit falls as F rises, past a line at one half. A dot marks today's
    F, which is Z less the chosen M. Raising M lifts the curve and moves the dot to the left."""
    model, now = replace(kob().fits["per_recruit"], M=M, tc=tc), kob().params["Z"] - M
    F, left = np.linspace(0, 0.6, 60), model.spawning_ratio(now)
    ax.axhline(50, color=style.GREY, linestyle="--", linewidth=1)
    ax.plot(F, 100 * model.spawning_ratio(F), color=style.BLUE)
    ax.plot(now, 100 * left, "o", color=style.RED, markersize=9)
    ax.set(xlim=(0, 0.6), ylim=(0, 100), xlabel="fishing mortality F (per year)")
    ax.set(ylabel="spawning biomass per recruit (%)", title="Simulated kob")
    verdict = "overfishing" if left < 0.5 else "no overfishing"
    return f"F = Z − M = {now:.2f}, which leaves {left:.0%} of the spawning biomass: {verdict}."
