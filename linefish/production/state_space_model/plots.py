"""The pictures of a state-space fit."""

from __future__ import annotations

from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import style
from ..._checking import _inputs
from ...stats.significance import p_text
from .drawn import LABELS, Drawn

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# For each quarter of the Kobe plot: whether it is to the right, whether at the top, and its colour.
QUARTERS = {
    "neither": (1, 0, style.GREEN),
    "overfishing only": (1, 1, style.ORANGE),
    "overfished only": (0, 0, "#F0E442"),
    "both": (0, 1, style.RED),
}


def _looks(fit: Drawn) -> Any:
    """Each index's name, colour and marker."""
    colours = cycle((*style.COLOURS[1:5], "black", style.GREY, style.BLUE))
    return zip(fit.residuals.columns, colours, cycle("os^DvP"), strict=False)


def _legend(ax: Axes, entries: int) -> None:
    """A legend with room of its own above what is drawn."""
    longest = max(map(len, ax.get_legend_handles_labels()[1]), default=1)
    letters = 14 * ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi  # in one row
    across = int(np.clip(letters // (longest + 4), 1, min(entries, 3)))
    (low, high), rows = ax.get_ylim(), -(-entries // across)
    ax.set_ylim(low, high + 0.09 * rows * (high - low))
    ax.legend(loc="upper right", ncols=across, columnspacing=1, handletextpad=0.4)


def trajectory(fit: Drawn, of: str, ax: Axes | None) -> Axes:
    table, ax = fit.trajectory(of), style.axes(ax)
    years, middle = table.index, table["median"]
    ax.fill_between(years, table["lower"], table["upper"], color=style.SKY, alpha=0.3, linewidth=0)
    ax.plot(years, middle, color=style.BLUE, label="median and 95% band")
    ax.set(xlabel="year", ylabel=LABELS[of])
    ax.locator_params(axis="x", integer=True)
    if of == "shock":
        ax.axhline(0, color=style.GREY, linewidth=1)
        return ax
    draws = fit.draws
    levels = {
        "biomass": draws["B_msy"],
        "B_over_K": draws["B_msy"] / draws["K"],
        "F": draws["F_msy"],
    }
    level = float(np.median(levels.get(of, 1.0)))
    ax.axhline(level, color=style.GREY, linestyle="--", linewidth=1, label="level at MSY")
    shown = [] if of.startswith("F") else list(_looks(fit))
    for title, colour, marker in shown:
        seen = middle * np.exp(fit.residuals[title])
        ax.plot(years, seen, marker, color=colour, markersize=4, label=style.literal(title))
    ax.set_ylim(bottom=0)
    _legend(ax, 2 + len(shown))
    return ax


def kobe(fit: Drawn, ax: Axes | None) -> Axes:
    ax = style.axes(ax)
    B, F = (fit.trajectory(name)["median"] for name in ("B_over_Bmsy", "F_over_Fmsy"))
    x, y = fit.draws["B_over_Bmsy"].ravel(), fit.draws["F_over_Fmsy"].ravel()
    right = max(2, 1.15 * B.max(), 1.1 * np.quantile(x, 0.98))
    top = max(2, 1.2 * F.max(), 1.1 * np.quantile(y, 0.98))
    for name, chance in fit.kobe.items():
        east, north, colour = QUARTERS[str(name)]
        across, up = (1, right * east), (1, top * north)
        ax.fill_between(across, *up, color=colour, alpha=0.25, linewidth=0)
        ax.text(
            0.01 + 0.98 * east,
            0.015 + 0.97 * north,
            f"{name}: {chance:.0%}",
            transform=ax.transAxes,
            ha="right" if east else "left",
            va="top" if north else "bottom",
            fontsize=9,
            zorder=4,
        )
    ax.axhline(1, color="white", linewidth=1)
    ax.axvline(1, color="white", linewidth=1)
    some = slice(None, None, len(x) // 800)
    ax.plot(x[some], y[some], ".", color=style.BLUE, alpha=0.35, markersize=4, markeredgewidth=0)
    ax.plot(B, F, ".-", color="black", linewidth=1)
    for year, marker in ((B.index[0], "s"), (B.index[-1], "o")):
        ax.plot(B[year], F[year], marker, color="white", markeredgecolor="black", markersize=8)
        ax.annotate(str(year), (B[year], F[year]), (7, 7), textcoords="offset points")
    ax.set(xlim=(0, right), ylim=(0, top))
    ax.set(xlabel=LABELS["B_over_Bmsy"], ylabel=LABELS["F_over_Fmsy"])
    return ax


def residuals(fit: Drawn, ax: Axes | None) -> Axes:
    ax, tests = style.axes(ax), fit.indices["runs_p"]
    for title, colour, marker in _looks(fit):
        label = f"{style.literal(title)} (runs: {p_text(tests.loc[title])})"
        ax.plot(fit.residuals[title], marker=marker, color=colour, linewidth=0.7, label=label)
    ax.axhline(0, color=style.GREY, linewidth=1)
    ax.set(xlabel="year", ylabel="residual: ln(index / fitted index)")
    ax.locator_params(axis="x", integer=True)
    _legend(ax, len(tests))
    return ax


def chains(fit: Drawn, name: str, ax: Axes | None) -> Axes:
    _inputs.choice("name", name, fit.draws)
    ax = style.axes(ax)
    for chain, colour in zip(fit.draws[name][:4], style.COLOURS, strict=False):
        ax.plot(chain, color=colour, linewidth=0.6, alpha=0.8)
    ax.set(xlabel="draw, in each of four chains", ylabel=style.literal(name))
    return ax
