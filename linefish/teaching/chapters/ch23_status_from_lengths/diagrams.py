"""Chapter 23."""

from __future__ import annotations

import numpy as np

from .... import style
from ....selectivity import dome
from ....stats import logistic_ogive
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=84)
def missing_spawners(sketch: Sketch) -> None:
    """Two stocks with the same number of young fish. The unfished one has many medium and large
    fish, which spawn. In the fished one most of these are missing, and are drawn as outlines. It
    has under a third of the spawning."""
    columns = ((11, 9, 5), (32, 14, 4), (55, 19, 3), (82, 25, 2))  # place, length and number
    for top, title, left in ((80, "Never fished", (5, 4, 3, 2)), (41, "Fished", (5, 3, 2, 0))):
        sketch.heading((2, top), title)
        sketch.box((69.5, top - 17), (55, 28), colour=style.ORANGE, linewidth=0)
        for (x, length, number), alive in zip(columns, left, strict=True):
            for place in range(number):
                y = top - 17 + (place - (number - 1) / 2) * -(2.2 + 0.36 * length)
                sketch.fish((x, y), length, ghost=place >= alive)
    # Each spawner counts by its mass, which goes as the cube of its length.
    share = 2 * 19**3 / (3 * 19**3 + 2 * 25**3)
    sketch.text((97, 80), "spawning: 100%", align="right")
    sketch.text((97, 41), f"spawning: {share:.0%}", align="right")
    sketch.text((22, 5.5), "too small to spawn", style.GREY)
    sketch.text((69.5, 5.5), "spawners", style.GREY)


@Diagram.of(height=62)
def reading_the_lengths(sketch: Sketch) -> None:
    """The lengths in a catch form a hump. Its rising left side shows the size at which the gear
    takes fish. Its right side falls sooner than that of an unfished stock, and the gap between
    the two shows how heavy the fishing is."""
    x = np.linspace(0, 1, 200)
    left = np.clip(1 - x / 0.98, 0, None)
    gear = logistic_ogive(x, 0.3, 0.035)
    unfished = gear * left**0.7 * logistic_ogive(-x, -0.88, 0.04)
    fished = unfished * np.minimum(1, (left / 0.66) ** 2.4)
    across, high = 8 + 86 * x, 52
    sketch.ax.fill_between(across, 11 + high * fished, 11, color=style.BLUE, alpha=0.25, lw=0)
    sketch.line(across, 11 + high * unfished, style.GREY, linestyle="--")
    sketch.line(across, 11 + high * fished, style.BLUE)
    sketch.axes((8, 11), (89, 47), "", "fish caught")
    sketch.text((50, 6.5), "length", style.GREY)
    sketch.line([85.5] * 2, [10, 12], style.GREY)
    sketch.text((85.5, 6.5), r"$L_\infty$", style.GREY)
    sketch.text((11, 52), "The left side\nshows the gear", align="left")
    sketch.arrow((22, 46), (32.5, 30))
    sketch.text((74, 53), "The gap on the right\nshows the fishing", style.RED)
    sketch.arrow((68, 15.5), (68, 32), style.RED, both=True)
    sketch.line([72, 68.8], [47, 25], style.RED, linewidth=0.8)
    sketch.text((87, 31), "if never\nfished", style.GREY)
    sketch.text((45, 17), "the catch", style.BLUE)


@Diagram.of(height=66)
def dead_or_uncaught(sketch: Sketch) -> None:
    """Two ways to get a catch without large fish. With flat-topped selection, the large fish are
    missing because they are dead. With dome-shaped selection, they are alive, but the hook does
    not take them. Both give the same catch."""
    x = np.linspace(0, 1, 100)
    rising = logistic_ogive(x, 0.25, 0.05)
    cases = (
        (8, "Flat top", rising, "Large fish\nare dead"),
        (58, "Dome", rising * dome(np.maximum(x, 0.42), 0.42, 0.2), "Large fish are\nnot hooked"),
    )
    for left, title, curve, words in cases:
        sketch.heading((left, 62), title)
        sketch.axes((left, 38), (39, 20), "length", "selection")
        sketch.line(left + 37 * x, 38 + 16 * curve, style.GREEN)
        sketch.fish((left + 24, 22), 28, ghost=title != "Dome")
        sketch.hook((left + 3, 28), 8)
        sketch.line([left + 3] * 2, [28.6, 33], style.GREY, linewidth=0.8)
        sketch.text((left + 20, 8), words)
