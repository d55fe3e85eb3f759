"""Chapter 20."""

from __future__ import annotations

import numpy as np

from .... import style
from ....recruitment import Curve
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch
from ..ch21_projecting_hake.diagrams import hake


@Diagram.of(height=76)
def from_spawners_and_back(sketch: Sketch) -> None:
    """A circle of two arrows. The recruitment curve leads from a few large hake, the spawners, to
    many small ones, the recruits. The per-recruit model leads back, as the recruits grow or die.
    The catch is taken out on the way back."""
    for at in ((18, 49), (20, 41)):
        hake(sketch, at, 30)
    for row, level in enumerate((52, 48, 44, 40)):
        for x in (73, 82, 91)[: 3 - row % 2]:
            hake(sketch, (x + 4.5 * (row % 2), level), 8, style.GREEN)
    sketch.heading((18, 33), "Spawners, S", "center")
    sketch.heading((82, 33), "Recruits, R", "center")
    sketch.arrow((26, 55), (74, 56), bend=-0.28)
    sketch.text((50, 69), "The recruitment curve:\nhow many young do they leave?")
    sketch.arrow((76, 29), (24, 29), bend=-0.28)
    sketch.text((50, 29.5), "Per recruit:\ngrowth, death")
    sketch.arrow((50, 21.5), (50, 11), style.RED)
    sketch.box((50, 6.5), (24, 8), "the catch", style.RED)


@Diagram.of(height=66)
def two_recruitment_curves(sketch: Sketch) -> None:
    """Recruits against spawners. Both curves leave the origin along a straight line of slope a,
    and crowding bends them below it. Beverton and Holt's curve levels off. Ricker's peaks at a
    stock of one over b, and then falls."""
    stock = np.linspace(0, 86, 200)
    ricker, level = Curve(a=3, b=1 / 24), Curve(a=3, b=0.06, model="beverton_holt")
    sketch.axes((8, 10), (89, 53), "spawners, S", "recruits, R")
    sketch.line([8, 24], [10, 58], style.GREY, linestyle=":")
    sketch.line(8 + stock, 10 + level(stock), style.GREEN, linestyle="--")
    sketch.line(8 + stock, 10 + ricker(stock), style.RED)
    sketch.line([32, 32], [10, 10 + float(ricker(24))], style.RED, linewidth=0.8, linestyle=":")
    sketch.text((26, 60), "with no crowding: slope a", style.GREY, "left")
    sketch.text((96, 41), "Beverton-Holt\nlevels off", style.GREEN, "right")
    sketch.text((55, 19), "Ricker peaks,\nthen falls", style.RED)
    sketch.text((32, 6.5), "1/b", style.RED)


@Diagram.of(height=74)
def a_false_recovery(sketch: Sketch) -> None:
    """Two days of trawling bring the same two large and four small hake on deck. In earlier years
    the small ones are thrown back dead, and only the large ones are recorded. In later years all
    are landed. The records show a higher catch rate and younger fish, with no change in the sea."""
    for x, title in ((26, "Earlier years"), (74, "Later years")):
        sketch.heading((x, 70), title, "center")
        kept = x > 50
        sketch.box((x, 42.5 if kept else 52), (42, 45 if kept else 26))
        sketch.text((x, 61), "landed and recorded")
        for level in (53, 44.5):
            hake(sketch, (x, level), 30)
        if not kept:
            sketch.box((x, 28.5), (42, 17), colour=style.GREY, linestyle="--")
            sketch.text((x, 23.5), "thrown back, dead")
        for across in (-8, 8):
            for level in (33.5, 29):
                hake(sketch, (x + across, level), 13, style.BLUE if kept else style.GREY)
    sketch.text((50, 15), "The same day's catch comes on deck.")
    sketch.text((50, 7), "But the records show more tonnes a day,\nand younger fish.", style.RED)
