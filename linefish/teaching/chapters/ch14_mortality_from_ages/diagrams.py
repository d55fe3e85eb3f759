"""Chapter 14."""

from __future__ import annotations

import itertools

import numpy as np

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import INK, Sketch, tint


@Diagram.of(height=92)
def cohort_or_pseudo_cohort(sketch: Sketch) -> None:
    """A table with the years 1974 to 1977 down its side and the ages 3 to 6 along its top. Each
    cell shows a fish and the year in which it hatched. A true cohort runs down the diagonal, where
    every fish hatched in 1971. A pseudo-cohort runs along the last row, where the fish hatched in
    four different years."""
    x, y = 24 + 20.5 * np.arange(4), 76 - 15 * np.arange(4)
    for place in range(4):
        sketch.heading((x[place], 87), f"age {place + 3}", "center")
        sketch.heading((2, y[place]), f"{1974 + place}")
        sketch.box((x[place], y[place]), (18, 12.5), zorder=2)
    for place in range(3):
        sketch.arrow((x[place] + 7.5, y[place] - 5), (x[place] + 14, y[place] - 10.5), style.BLUE)
    sketch.box((x.mean(), y[3]), (82.5, 15.5), colour=style.ORANGE)
    others = (style.RED, style.GREEN, style.PURPLE)
    for row, column in itertools.product(range(4), repeat=2):
        colour = style.BLUE if row == column else others[column] if row == 3 else "#AAAAAA"
        sketch.fish((x[column], y[row] + 2.3), 9 + 2 * column, colour)
        ink = INK if row in (column, 3) else style.GREY
        sketch.text((x[column], y[row] - 3.5), f"{1971 + row - column}", ink)
    sketch.text((54, 19), "Under each fish is the year that it hatched.", style.GREY)
    for level, colour, words in (
        (11, style.BLUE, "True cohort: the same fish, year after year"),
        (4.5, style.ORANGE, "Pseudo-cohort: four cohorts in one year"),
    ):
        sketch.box((6, level), (7, 4), colour=colour)
        sketch.text((12, level), words, align="left")


@Diagram.of(height=64)
def mortality_against_effort(sketch: Sketch) -> None:
    """Total mortality against fishing effort. Natural mortality is a level band, the same at any
    effort. Fishing mortality is a wedge on top of it, which grows with effort. The years lie along
    the top of the wedge, and a line through them, extended back to no effort, ends at M."""
    sketch.ax.fill_between([12, 94], 11, 27, color=tint(style.GREEN), linewidth=0)
    sketch.ax.fill_between([12, 94], 27, [27, 58], color=tint(style.RED), linewidth=0)
    effort = np.array([42, 50, 59, 68, 78, 88, 94])
    Z = 27 + 31 * (effort - 12) / 82
    sketch.line(effort, Z)
    sketch.line([12, effort[0]], [27, Z[0]], linestyle=":")
    scatter = np.array([1, -1.5, 1.5, -1, -1.3, 1.3])
    sketch.line(effort[:-1], Z[:-1] + scatter, style.BLUE, linestyle="", marker="o")
    sketch.axes((12, 11), (85, 50), "fishing effort, $E$")
    sketch.text((4, 45), "total mortality, $Z$", style.GREY, rotation=90)
    sketch.text((12, 7.5), "0", style.GREY)
    sketch.text((55, 19), "natural mortality, $M$")
    sketch.text((74, 35), "fishing mortality,\n$F = qE$")
    sketch.text((68, 58), "each dot is a year", style.BLUE)
    sketch.text((16, 49), "With no fishing,\n$Z$ would be $M$", align="left")
    sketch.arrow((20, 43), (13, 28.5))
