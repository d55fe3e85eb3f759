"""Chapter 15."""

from __future__ import annotations

import numpy as np

from .... import style
from ...._common._types import Array
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch, tint


@Diagram.of(height=100)
def time_in_a_length_class(sketch: Sketch) -> None:
    """A growth curve crosses three length classes of equal width. It takes 1 year to cross the
    first, 1.5 years for the second and 3 years for the third. A fish is drawn on the curve every
    half year, and none dies, so the classes hold 2, 3 and 6 fish. A table shows that the count
    divided by the years is 2 in every class."""

    def curve(age: Array) -> tuple[Array, Array]:
        """With this growth rate, the three classes are almost exactly as wide as each other."""
        return 10 + 15 * age, 44 + 57 * (1 - np.exp(-0.325 * age))

    sketch.heading((2, 96.5), "Two fish arrive each year, and none dies")
    x, y = curve(np.array([0, 1, 2.5, 5.5]))
    classes = (
        ("small", style.GREEN, 2, "1 year", 18, 39),
        ("medium", style.ORANGE, 3, "1.5 years", 36.5, 60),
        ("large", style.BLUE, 6, "3 years", 70, 81),
    )
    for i, (name, colour, count, years, under, column) in enumerate(classes):
        sketch.ax.fill_between([10, 96], y[i], y[i + 1], color=tint(colour, 0.14), linewidth=0)
        sketch.text((90, y[i] + 3.5), name, align="right")
        sketch.line([x[i + 1]] * 2, [41, y[i + 1]], style.GREY, linestyle=":", linewidth=1)
        sketch.arrow((x[i], 41.5), (x[i + 1], 41.5), colour, both=True)
        sketch.text((under - 1, 37), years)
        sketch.box((column + 6, 15), (19, 27), colour=colour, linewidth=0)
        for level, words in ((24.5, name), (18, f"{count}"), (12, years.split()[0])):
            sketch.text((column + 6, level), words)
        sketch.heading((column + 6, 5), "2", "center")
    sketch.line(*curve(np.linspace(0, 5.7, 80)), style.GREY, linewidth=1)
    colours = [colour for _, colour, count, *_ in classes for _ in range(count)]
    for age, colour in zip(np.arange(0.25, 5.5, 0.5), colours, strict=True):
        across, up = curve(np.asarray(age))
        sketch.fish((float(across), float(up)), 4 + (up - 44) / 15, colour)
    sketch.axes((10, 44), (88, 50), "", "length")
    sketch.text((98, 37), "age", style.GREY, "right")
    sketch.text((2, 18), "fish counted", align="left")
    sketch.text((2, 12), "years in the class", align="left")
    sketch.heading((2, 5), "count ÷ years")


@Diagram.of(height=78)
def growth_made_and_missed(sketch: Sketch) -> None:
    """Three fish with their tails in line: one at the length of full selection, one of the mean
    length in the catch, and the outline of one at the asymptote. From the first to the second is
    the growth made. From the second to the third is the growth missed by dying."""
    rows = (
        (69, 30, "$L'$", "first fully selected"),
        (52, 44, r"$\bar L$", "the mean in the catch"),
        (29, 88, r"$L_\infty$", ""),
    )
    for level, length, symbol, words in rows:
        snout = 4 + length
        sketch.fish((4 + length / 2, level), length, ghost=not words)
        sketch.line([snout] * 2, [14, level], style.GREY, linestyle=":", linewidth=1, zorder=7)
        sketch.text((snout, 11), symbol)
        if words:
            sketch.text((snout + 3, level), words, align="left")
    sketch.text((69, 29), "if it never died", style.GREY)
    sketch.arrow((34, 15), (48, 15), style.GREEN, both=True)
    sketch.arrow((48, 15), (92, 15), style.RED, both=True)
    sketch.text((38, 4.5), "growth made", style.GREEN)
    sketch.text((71, 4.5), "growth missed", style.RED)
