"""The steps' figures. They are plain functions, so that an assessment can be pickled."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from ..errors import AssumptionWarning

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .. import per_recruit

POINTS = ("F_max", "F_01", "F_SB50")


def trend(fit: Any, ax: Axes) -> None:
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        fit.jackknife().plot(ax)
    ax.set_ylim(bottom=0)


def lines(table: pd.DataFrame, label: str, ax: Axes) -> None:
    """Each column against the years."""
    drawn = []
    for place, (_, values) in enumerate(table.items()):
        colour, marker = style.COLOURS[place % len(style.COLOURS)], "o^sDv"[place % 5]
        dashes = "-" if place < len(style.COLOURS) else "--"
        drawn += ax.plot(values.index, values, marker + dashes, color=colour, markersize=3)
    if 1 < len(drawn) <= 12:
        names = [style.literal(str(name)[:24]) for name in table.columns]
        ax.legend(drawn, names, loc="upper left", bbox_to_anchor=(1, 1))
    ax.set(xlabel="year", ylabel=style.literal(label), ylim=(0, None))
    ax.locator_params(axis="x", integer=True)


def against_effort(fit: Any, ax: Axes) -> None:
    fit.plot(ax)
    ax.plot([0, fit.x.min()], fit.predict([0, fit.x.min()]), "--", color=style.RED)
    ax.set(xlim=(0, None), ylim=(0, None), ylabel="catch rate")


def bars(counts: pd.Series, width: float, label: str, ax: Axes) -> None:
    ax.bar(counts.index, counts, width, align="edge", color=style.SKY, ec="white")
    ax.set(xlabel=style.literal(label), ylabel="fish")


def growth(jackknife: Any, checks: Any, left: Axes, right: Axes) -> None:
    jackknife.plot(left).set_title("The fit and its 95% band")
    checks.plot(right)


def catch_curve(fit: Any, unused: pd.Series, ax: Axes) -> None:
    fit.plot(ax).plot(unused, "o", color=style.GREY, markerfacecolor="none")


def per_recruit_curves(
    model: per_recruit.BevertonHolt, now: float | None, unit: str, *axes: Axes
) -> None:
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        points = model.reference_points()
    F = np.linspace(0, max(3 * points["F_01"], 1.3 * (now or 0)), 200)
    curves = {
        f"yield per recruit ({unit})": model.yield_per_recruit,
        "spawning biomass (% of unfished)": lambda F: 100 * model.spawning_ratio(F),
        f"mean mass ({unit})": model.mean_mass,
    }
    for ax, (label, curve) in zip(axes, curves.items(), strict=True):
        ax.plot(F, curve(F), color=style.BLUE)
        for name, marker in zip(POINTS, "^os", strict=True):
            if points[name] <= F[-1]:
                ax.plot(points[name], curve(points[name]), marker, color="black", label=name)
        if now is not None:
            ax.axvline(now, color=style.RED, linestyle="--", label="now")
        ax.set(xlabel="F (per year)", ylabel=style.literal(label), ylim=(0, None))
    axes[1].legend()


def spawning_draws(ratios: pd.Series, ax: Axes) -> None:
    ax.hist(100 * ratios, range(0, 101, 4), color=style.SKY, ec="white")
    ax.axvline(50, color=style.RED, linestyle="--", label="F_SB50")
    ax.set(xlabel="spawning biomass per recruit (% of unfished)", ylabel="draws")
    ax.legend()


def isopleths(plane: per_recruit.Isopleths, here: float, tc: float, *axes: Axes) -> None:
    for ax, show in zip(axes, ("yield_per_recruit", "spawning_ratio", "mean_mass"), strict=True):
        plane.plot(ax, show=show).plot(here, tc, "o", color="black")
        ax.set(xlabel=f"{plane.mean_mass.columns.name} (per year)", ylabel="tc (years)")
