"""Chapter 21."""

from __future__ import annotations

import numpy as np
from matplotlib.patches import Polygon

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Point, Sketch, tint


def hake(sketch: Sketch, centre: Point, length: float, colour: str = style.BLUE) -> None:
    """A hake that faces right: slender, with two fins on its back and a square tail."""
    back = np.linspace(0, 1, 40) ** 1.5  # from 0 at the snout to 1 at the tail
    x, depth = 0.5 - 0.87 * back, 0.075 * np.sin(np.pi * back**0.65) ** 0.9 + 0.022 * back
    tail = [(-0.5, 0.07), (-0.5, -0.07)]
    body = [*zip(x, depth, strict=True), *tail, *zip(x[::-1], -depth[::-1], strict=True)]
    long_fin = [(0.08, 0.06), (0.05, 0.115), (-0.16, 0.09), (-0.28, 0.1), (-0.33, 0.02)]
    fins = ([(0.23, 0.07), (0.18, 0.16), (0.11, 0.07)], long_fin, [(a, -b) for a, b in long_fin])
    width = float(np.clip(length / 20, 0.5, 1.2))
    for outline in (*fins, body):
        sketch.shape(outline, centre, length, colour, linewidth=width)
    sketch.eye((0.41, 0.015), centre, length, 0.015)


@Diagram.of(height=80)
def one_year_forward(sketch: Sketch) -> None:
    """Three age groups, this year and next. Each loses fish to fishing and to natural death. The
    survivors of age 1 become age 2. Those of age 2 join the survivors of the oldest group, which
    is 3 and over. New recruits fill age 1."""
    groups = ((30, 11, "age 1"), (57, 16, "age 2"), (84, 21, "3 and over"))
    for level, when in ((66, "This\nyear"), (30, "Next\nyear")):
        sketch.heading((2, level), when)
        for x, length, name in groups:
            sketch.box((x, level), (24, 16))
            hake(sketch, (x, level + 2.5), length)
            sketch.text((x, level - 4.5), name)
    for start, end in ((32, 55), (59, 81), (88, 88)):
        sketch.arrow((start, 57.5), (end, 38.5), style.BLUE)
    sketch.text((2, 47), "Some are caught,\nsome die. The rest\ngrow a year older.", align="left")
    sketch.arrow((30, 11), (30, 21.5), style.GREEN)
    sketch.text((30, 7), "new recruits", style.GREEN)
    sketch.text((97, 14), "the plus group keeps\nits own survivors", align="right")


@Diagram.of(height=84)
def four_parts_of_trawling(sketch: Sketch) -> None:
    """A trawler tows a net along the sea bed. Effort is the days that the boats fish. Availability
    is the share of the hake that are near the bottom, and not swimming above the net. Catchability
    is the share of those that a unit of effort meets. Selection is the share that the mesh holds,
    while small fish slip through."""
    sketch.ax.fill_between([2, 98], 19, 69, color=tint(style.SKY), linewidth=0)
    sketch.ax.fill_between([2, 98], 16.5, 19, color=tint(style.ORANGE, 0.45), linewidth=0)
    hull = [(72, 72), (90, 72), (96, 74), (92, 67), (73, 67)]
    cabin = [(83, 72), (83, 77), (88, 77), (89, 72)]
    for part in (cabin, hull):
        sketch.shape(part, facecolor=tint(style.GREY, 0.4), zorder=4)
    sketch.line([78, 78, 73], [72, 80, 72], linewidth=1)
    net = [(58, 36), (33, 28.5), (18, 28.5), (16, 26.5), (16, 22), (18, 20), (58, 19.5)]
    sketch.ax.add_patch(
        Polygon(net, facecolor="white", edgecolor=tint(style.GREY, 0.55), hatch="xxx", linewidth=0)
    )
    sketch.line(*np.array(net).T, linewidth=1.2)
    sketch.line([58, 64, 58], [36, 40, 19.5], linewidth=0.9)
    sketch.line([64, 73], [40, 71], linewidth=0.9)
    at: Point
    for at in ((25, 26), (26, 22.4), (46, 26), (73, 23), (88, 26), (78, 29.5)):
        hake(sketch, at, 15)
    for at in ((13, 47), (30, 44.5), (46, 48)):
        hake(sketch, at, 15)
    for at in ((7.5, 24), (10, 29), (18, 32.5)):
        hake(sketch, at, 7.5, style.GREEN)
    labels = (
        ((4, 79), "Effort, E", "days that the boats fish"),
        ((4, 63), "Availability, v", "not all fish are within reach"),
        ((4, 12), "Selection, s", "small fish slip\nthrough the mesh"),
        ((55, 12), "Catchability, q", "the share met by\none unit of effort"),
    )
    for (x, y), name, words in labels:
        sketch.heading((x, y), name)
        sketch.text((x, y - 2.8), words, align="left", va="top")
    sketch.arrow((52, 75), (70, 72), style.GREY)
    sketch.arrow((27, 55.5), (29, 48), style.GREY)
    sketch.arrow((9, 14.5), (8, 22), style.GREY)
    sketch.arrow((70, 14.5), (72, 20.8), style.GREY)
