"""The steps' figures. They are plain functions, so that an assessment can be pickled."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._common._types import Array
from ..errors import AssumptionWarning
from .settings import MARKS
from .words import label as in_words

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .. import per_recruit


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
        for name, marker in zip(points.index, "^os", strict=True):
            if points[name] <= F[-1]:
                ax.plot(
                    points[name], curve(points[name]), marker, color="black", label=in_words(name)
                )
        if now is not None:
            ax.axvline(now, color=style.RED, linestyle="--", label="now")
        ax.set(xlabel="F (per year)", ylabel=style.literal(label), ylim=(0, None))
    axes[1].legend()


def spawning_draws(ratios: pd.Series, target: float, ax: Axes) -> None:
    ax.hist(100 * ratios, range(0, 101, 4), color=style.SKY, ec="white")
    ax.axvline(100 * target, color=style.RED, linestyle="--", label="target")
    ax.set(xlabel="spawning biomass per recruit (% of unfished)", ylabel="draws")
    ax.legend()


def isopleths(plane: per_recruit.Isopleths, here: float, tc: float, *axes: Axes) -> None:
    for ax, show in zip(axes, ("yield_per_recruit", "spawning_ratio", "mean_mass"), strict=True):
        plane.plot(ax, show=show).plot(here, tc, "o", color="black")
        ax.set(xlabel=f"{plane.mean_mass.columns.name} (per year)", ylabel="tc (years)")


def position(shares: dict[str, tuple[float, Array]], target: float, ax: Axes) -> None:
    """Each share of the unfished stock, from its estimate and draws, against the marks."""
    rows = np.arange(len(shares))
    limits = np.array([np.quantile(d, [0.025, 0.25, 0.75, 0.975]) for _, d in shares.values()])
    values = np.array([value for value, _ in shares.values()])
    right = 100 * max(1, min(1.05 * limits.max(), 1.3), 1.1 * values.max())
    ax.hlines(rows, *(100 * limits[:, [0, 3]]).T, color=style.BLUE, linewidth=2)
    ax.hlines(rows, *(100 * limits[:, [1, 2]]).T, color=style.BLUE, linewidth=7)
    ax.plot(100 * values, rows, "o", color="white", mec="black", markersize=10, clip_on=False)
    ax.axvspan(0, 100 * target, color=style.RED, alpha=0.1, linewidth=0)
    for mark in {*MARKS, target}:
        ax.axvline(100 * mark, **_mark(mark == target))
    ax.text(100 * target, -0.62, "target", ha="center", va="bottom")
    ticks = {0, 75, 100, *(100 * mark for mark in MARKS)}
    ax.set_xticks(sorted({100 * target, *(t for t in ticks if abs(t - 100 * target) > 6)}))
    ax.set_yticks(rows, list(shares))
    ax.set(xlim=(0, right), ylim=(len(rows) - 0.4, -0.6), xlabel="% of the unfished level")
    ax.tick_params(axis="y", length=0)


def path(table: pd.DataFrame, label: str, target: float, ax: Axes) -> None:
    """A share of the unfished stock by year, with its band, against the marks."""
    shown = 100 * table
    ax.fill_between(shown.index, shown["lower"], shown["upper"], color=style.BLUE, alpha=0.2, lw=0)
    ax.plot(shown["estimate"], ".-", color=style.BLUE)
    for mark in {*MARKS, target}:
        ax.axhline(100 * mark, **_mark(mark == target))
    top = max(100, min(shown["upper"].max(), 130), 1.1 * shown["estimate"].max())
    ax.set(xlabel="year", ylabel=f"{label}\n(% of unfished)", ylim=(0, top))
    ax.locator_params(axis="x", integer=True, nbins=5)


def _mark(is_target: bool) -> dict[str, Any]:
    colour, dashes = (style.RED, "--") if is_target else (style.GREY, ":")
    return {"color": colour, "linestyle": dashes, "linewidth": 1.5 if is_target else 1, "zorder": 1}
