"""Chapter 12."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Circle, Ellipse

from .... import style
from ....selectivity import dome
from ...widgets.drawing import Diagram
from ...widgets.sketch import Point, Sketch, tint


def _head_on(sketch: Sketch, centre: Point, gape: float) -> None:
    """A fish seen from the front, whose open mouth has the given width and centre."""
    x, y = centre
    look: dict[str, Any] = {
        "facecolor": tint(style.BLUE, 0.45),
        "edgecolor": style.BLUE,
        "linewidth": 1.2,
    }
    fins = [[(-0.08, 1.3), (0, 1.8), (0.08, 1.3)]]
    flipper = ((0.7, 0.05), (1.05, -0.1), (1.35, -0.5), (0.95, -0.42), (0.6, -0.2))
    fins += [[(side * across, up) for across, up in flipper] for side in (-1, 1)]
    for fin in fins:
        sketch.shape(fin, centre, gape, zorder=1, **look)
    sketch.ax.add_patch(Ellipse((x, y + 0.32 * gape), 1.55 * gape, 2.15 * gape, **look))
    sketch.ax.add_patch(Ellipse(centre, gape, 0.85 * gape, **{**look, "facecolor": "white"}))
    for side in (-1, 1):
        eye = (x + 0.56 * side * gape, y + 0.74 * gape)
        sketch.ax.add_patch(Circle(eye, 0.15 * gape, **{**look, "facecolor": "white"}))
        sketch.eye((0.56 * side, 0.74), centre, gape, 0.08)


@Diagram.of(height=100)
def hook_and_gape(sketch: Sketch) -> None:
    """Above, a hook with its width marked, and a fish seen from the front with the width of its
    open mouth, the gape, marked. Below, one hook beside three fish. The small fish cannot take it
    in, the middle fish is often caught, and the large fish is seldom caught."""
    sketch.heading((3, 96), "What is measured")
    sketch.hook((32, 88), 22)
    sketch.arrow((21, 62), (32, 62), style.RED, both=True)
    for x in (21, 32):
        sketch.line([x, x], [60.5, 71], style.RED, linewidth=0.8, linestyle=":")
    sketch.text((26.5, 57), "hook width, $h$")
    _head_on(sketch, (72, 74), 12)
    sketch.arrow((66, 62), (78, 62), style.RED, both=True)
    for x in (66, 78):
        sketch.line([x, x], [60.5, 74], style.RED, linewidth=0.8, linestyle=":")
    sketch.text((72, 57), "gape, $g$")
    sketch.heading((3, 47), "One hook, three fish")
    cases = (
        (12, 3, "Too small:\ncannot take\nit in"),
        (45, 7.5, "The best gape:\noften\ncaught"),
        (80, 13.5, "Too large:\nignores it, or\nbends it"),
    )
    for x, gape, words in cases:
        _head_on(sketch, (x, 27), gape)
        sketch.hook((x + (2.2 if gape > 4.5 else 9.5), 31.5), 9)  # beside a mouth too small for it
        sketch.text((max(x, 15), 9), words)


@Diagram.of(height=92)
def present_times_selected(sketch: Sketch) -> None:
    """Three curves against gape, one above another. The number of fish present falls as gape
    rises. The hook's selectivity is a bell. Their product, the catch, is a bell too, but its peak
    lies to the left of the hook's best gape."""
    gape = np.linspace(0, 70, 200)
    present, selected = np.exp(-0.06 * gape), dome(gape, 40, 11)
    caught = present * selected
    rows = (
        (66, present, style.GREY, "The fish\nthat are\nthere"),
        (38, selected, style.GREEN, "× the hook's\nselectivity"),
        (10, caught / caught.max(), style.BLUE, "= the catch"),
    )
    for y, curve, colour, words in rows:
        sketch.axes((30, y), (67, 22))
        sketch.ax.fill_between(30 + 0.9 * gape, y + 18 * curve, y, color=tint(colour), linewidth=0)
        sketch.line(30 + 0.9 * gape, y + 18 * curve, colour)
        sketch.text((2, y + 10), words, align="left")
    peak = 30 + 0.9 * gape[caught.argmax()]
    sketch.line([66, 66], [10, 56], style.GREEN, linewidth=1, linestyle="--")
    sketch.line([peak, peak], [10, 28], style.BLUE, linewidth=1, linestyle="--")
    sketch.text((66, 60), "best gape", style.GREEN)
    sketch.text((peak - 2, 6), "peak", style.BLUE)
    sketch.text((97, 6), "gape", style.GREY, "right")
    sketch.text((72, 80), "small fish are\ncommoner", style.GREY)
