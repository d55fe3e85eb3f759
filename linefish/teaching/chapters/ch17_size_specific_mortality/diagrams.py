"""Chapter 17."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Point, Sketch

# Outlines of animals that face right, 100 units long. A point given twice is a sharp corner.
# fmt: off
_SHARK = (
    (50, 0), (50, 0), (40, 6), (22, 9), (13, 9), (13, 9), (7, 18), (0, 21), (0, 21), (1, 13),
    (-1, 8), (-1, 8), (-20, 5), (-20, 5), (-26, 9), (-26, 9), (-26, 4), (-26, 4), (-35, 2),
    (-42, 12), (-50, 18), (-50, 18), (-46, 7), (-42, 0), (-42, 0), (-46, -11), (-46, -11),
    (-35, -2), (-20, -4), (-12, -6), (-12, -6), (-14, -10), (-14, -10), (-5, -7), (-5, -7),
    (14, -8), (14, -8), (6, -19), (6, -19), (17, -15), (24, -8), (24, -8), (40, -5),
)
_SEAL = (
    (50, 5), (50, 8), (44, 9), (39, 15), (29, 12), (12, 14), (-10, 12), (-30, 4), (-36, 3),
    (-50, 9), (-50, 9), (-47, 2), (-40, 0), (-40, 0), (-49, -5), (-50, -9), (-50, -9), (-35, -4),
    (-16, -9), (6, -11), (6, -11), (0, -19), (-10, -26), (-10, -26), (10, -22), (19, -9), (19, -9),
    (29, -4), (38, 2), (46, 3),
)
# fmt: on


def _animal(
    sketch: Sketch, outline: Sequence[Point], eye: Point, centre: Point, length: float
) -> None:
    scale = length / 100
    sketch.shape(outline, centre, scale, style.GREY, cuts=3, zorder=1)
    sketch.eye(eye, centre, scale, 0.4 / scale)


@Diagram.of(height=80)
def outgrowing_predators(sketch: Sketch) -> None:
    """A large fish, a seal and a shark, with arrows to the prey that each can take. All three
    can take a fish of 20 cm, two a fish of 40 cm, and only the shark a fish of 70 cm. Natural
    mortality falls from 1.0 a year for the smallest to 0.5 and 0.29. It is not to scale."""
    sketch.heading((22, 76), "Predators", "center")
    sketch.heading((82, 76), "Steenbras", "center")
    sketch.fish((28, 66), 22, style.GREY)
    _animal(sketch, _SEAL, (40, 9), (24, 44), 31)
    _animal(sketch, _SHARK, (41, 1.5), (21, 19), 38)
    for x in (12.5, 13.5, 14.5):  # the shark's gills
        sketch.line([x + 18.5] * 2, [17.8, 20.4], style.GREY, linewidth=0.7)
    for y, name in ((57.5, "larger fish"), (33, "fur seal"), (7, "shark")):
        sketch.text((25, y), name, style.GREY)
    rows = (66, 45, 19)
    for row, (y, length) in enumerate(zip(rows, (20, 40, 70), strict=True)):
        sketch.fish((82, y), 0.4 * length)
        words = f"{length} cm: $M$ = {0.29 * 70 / length:.{1 if length < 70 else 2}f}"
        sketch.text((82, y - 4.5 - 0.09 * length), words)
        for eater in range(row, 3):
            sketch.arrow((42, rows[eater]), (65, y - 2 * (eater - row)), style.RED)


@Diagram.of(height=66)
def young_fish_in_old_classes(sketch: Sketch) -> None:
    """The lengths of a large group of young fish, and of a small group of old fish. The fastest
    growers among the young reach into the length class where the old fish are, and add to its
    count. The method takes them all for old survivors."""
    x = np.linspace(8, 95, 300)
    young = 38 * np.exp(-0.5 * ((x - 42) / 12) ** 2)
    old = 8 * np.exp(-0.5 * ((x - 67) / 13) ** 2)
    sketch.box((66, 28), (12, 38), colour=style.GREY, linewidth=0, zorder=0)
    for curve, colour in ((young, style.BLUE), (old, style.RED)):
        sketch.line(x, 9 + curve, colour)
    inside = np.abs(x - 66) <= 6
    sketch.ax.fill_between(x, 9, 9 + young, where=inside, color=style.BLUE, alpha=0.45, lw=0)
    sketch.axes((8, 9), (89, 53), "length", "number of fish")
    sketch.text((29, 57), "many young fish", style.BLUE)
    for place in (19, 29, 39):
        sketch.fish((place, 51), 8)
    sketch.text((68, 52.5), "one length\nclass", style.GREY)
    sketch.text((87, 40), "fast growers\ncounted\nas old", style.BLUE)
    sketch.arrow((79, 35), (63, 13))
    sketch.fish((88, 25), 13, style.RED)
    sketch.text((88, 19), "few old fish", style.RED)
