"""Chapter 01."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Circle, Ellipse, Polygon
from scipy.interpolate import PchipInterpolator

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import INK, Point, Sketch, tint

# Rough degrees east and south of capes, river mouths and towns, from the Orange River to St Lucia.
# fmt: off
_COAST = (
    (16.45, 28.6), (16.87, 29.25), (17.27, 30.32), (18.19, 31.7), (18.31, 32.09), (18.3, 32.55),
    (18.1, 32.78), (17.85, 32.83), (18.15, 33.35), (18.45, 33.88), (18.32, 34.05), (18.49, 34.35),
    (18.48, 34.11), (18.82, 34.11), (18.83, 34.38), (19.25, 34.42), (19.3, 34.63), (20.0, 34.83),
    (20.86, 34.46), (21.88, 34.36), (22.14, 34.18), (22.58, 34.0), (23.41, 34.1), (23.65, 33.98),
    (24.84, 34.21), (25.03, 33.97), (25.7, 34.03), (25.68, 33.8), (26.46, 33.77), (26.9, 33.6),
    (27.91, 33.03), (29.55, 31.63), (30.23, 31.05), (31.05, 29.87), (31.5, 29.22), (32.09, 28.8),
    (32.3, 28.6),
)
# fmt: on


def _elf(sketch: Sketch, y: float) -> None:
    """An elf that faces left, with its jaw at x = 6, tail base at 77, fork at 86 and tips at 94."""

    def shape(points: Any, **look: Any) -> None:
        sketch.shape(points, (0, y), **{"facecolor": tint(style.GREY, 0.3), "zorder": 1, **look})

    def stroke(x: Any, up: Any, colour: str = INK) -> None:
        sketch.line(x, y + np.asarray(up), colour, linewidth=0.9)

    x = np.linspace(6, 77, 120)
    back = PchipInterpolator([6, 8, 14, 24, 37, 52, 66, 77], [0, 1.8, 5.5, 8.8, 10, 8.5, 4.6, 2.6])
    belly = PchipInterpolator([6, 8, 14, 24, 38, 52, 66, 77], [0.6, 3, 6, 8.6, 9.8, 8.4, 4.4, 2.6])
    spines = [(30 + 0.9 * i, 12.4 - 0.05 * (i - 4) ** 2 / 2 - 1.1 * (i % 2)) for i in range(14)]
    shape([(29, 9), *spines, (44, 9)])
    shape([(44.5, 9), (49, 15), (53, 11.8), (61, 8.6), (70, 6.3), (69, 3)])
    shape([(47.5, -8.5), (52, -14), (55, -11), (62, -8.2), (70.5, -6), (69.5, -3)])
    shape([(27, -8.5), (33, -13), (34, -9)])
    lobe = np.array([(76, 2.6), (80, 4.6), (86, 9), (94, 12), (90, 6.5), (87.3, 2.3), (86, 0)])
    shape([*lobe, *lobe[::-1] * (1, -1)])
    body = np.c_[np.r_[x, x[::-1]], np.r_[back(x), -belly(x[::-1])]]
    shape(body, facecolor=tint(style.SKY, 0.15), linewidth=0)
    upper = np.c_[np.r_[x, x[::-1]], np.r_[back(x), 0.35 * back(x[::-1])]]
    shape(upper, facecolor=tint("#1B7F8C", 0.6), linewidth=0)
    shape(body, fill=False, linewidth=1.3)
    turn = np.linspace(-1.25, 1.1, 30)
    stroke(19 + 7 * np.cos(turn), 7.6 * np.sin(turn) - 0.5)  # the gill cover
    stroke([6.4, 11, 15.5], [0.1, -1.6, -3.2])  # the mouth
    stroke(x[36:], 0.35 * back(x[36:]), style.GREY)
    shape([(27, -1.8), (33, -1.6), (38.5, -2.6), (33, -5), (27, -4.2)])
    sketch.ax.add_patch(Ellipse((27.3, y - 3), 1.5, 2.6, color=INK, linewidth=0))
    sketch.ax.add_patch(Circle((13.5, y + 1.9), 1.5, facecolor="white", edgecolor=INK, zorder=3))
    sketch.ax.add_patch(Circle((13.5, y + 1.9), 0.8, color=INK, linewidth=0, zorder=3))


@Diagram.of(height=66)
def measuring_an_elf(sketch: Sketch) -> None:
    """An elf: a long, silvery fish with a blue-green back, a large mouth and a forked tail. Three
    lengths start at the front of its head. The standard length ends at the base of the tail, the
    fork length in the fork of the tail, and the total length at the tips of the tail."""
    _elf(sketch, 48)
    sketch.line([6, 6], [3, 56], style.GREY, linewidth=2.5, zorder=0)
    lengths = (
        ("standard length", 77, 45, 25, style.GREEN),
        ("fork length", 86, 48, 15, style.BLUE),
        ("total length", 94, 60, 5, style.RED),
    )
    for words, end, top, y, colour in lengths:
        sketch.line([end] * 2, [y - 2, top], colour, linewidth=1, linestyle=":")
        sketch.arrow((6.5, y), (end, y), colour, both=True)
        sketch.text((42, y + 3), words)


def _on_map(east: float, south: float) -> Point:
    """Where a place falls. At this latitude a degree of longitude is 0.85 of one of latitude."""
    return 5 + 4.9 * (east - 16), 68 - 5.77 * (south - 28.6)


@Diagram.of(height=72)
def elf_migration_map(sketch: Sketch) -> None:
    """A sketch map of the coast of South Africa, with Cape Town in the south-west and Durban, in
    Natal, in the north-east. One arrow shows adult elf swimming from the Cape to Natal in winter.
    Another shows the adults returning after they have spawned, and the larvae drifting south."""
    coast = np.array([_on_map(*place) for place in _COAST])
    sketch.box((50, 35), (96, 66), colour=style.SKY, linewidth=0)
    sketch.ax.add_patch(Polygon(coast, facecolor=tint(style.ORANGE, 0.25), linewidth=0))
    sketch.line(coast[:, 0], coast[:, 1], style.GREY, linewidth=1.2)
    sketch.text((38, 62), "South Africa", style.GREY)
    sketch.heading((37, 46), "The Cape", "center")
    sketch.heading((71, 64.5), "Natal", "center")
    towns = (("Cape Town", 18.45, 33.9, (11, 1.5)), ("Durban", 31.03, 29.87, (-10, -1.5)))
    for name, east, south, (across, up) in towns:
        x, y = _on_map(east, south)
        sketch.ax.add_patch(Circle((x, y), 0.9, color=INK, zorder=5))
        sketch.text((x + across, y + up), name)
    sketch.arrow((30, 30.5), (80.5, 57), style.RED, bend=0.29)
    sketch.arrow((86, 54), (33, 25), style.BLUE, bend=-0.32)
    sketch.text((5, 23), "Adults swim\nto Natal\nin winter", style.RED, "left")
    back = "After spawning, the adults\nreturn and the larvae\ndrift south"
    sketch.text((96, 17), back, style.BLUE, "right")
    sketch.text((96, 5.5), "a sketch map", style.GREY, "right")
    sketch.fish((90, 61), 11)
    sketch.line([6, 6 + 5.77 * 300 / 111], [5.5, 5.5], style.GREY)
    sketch.text((13.8, 8.5), "300 km", style.GREY)


@Diagram.of(height=58)
def a_year_class_halves(sketch: Sketch) -> None:
    """One year class at ages 3 to 6. Half of the fish die each year, so 16 fish become 8, then 4,
    then 2. The fish that have died in each year are drawn as outlines."""
    for step, alive in enumerate((16, 8, 4, 2)):
        x = 13 + 24.7 * step
        for place in range(min(2 * alive, 16)):
            at = (x + 10.6 * (place % 2 - 0.5), 14 + 4.6 * (place // 2))
            sketch.fish(at, 9.6, ghost=place >= alive)
        sketch.heading((x, 54), f"age {3 + step}", "center")
        sketch.text((x, 6), f"{alive} alive")
        if step:
            sketch.arrow((x - 17, 54), (x - 8, 54), style.GREY)
    sketch.text((76, 42), "Half of them die\nin each year", style.GREY)
