"""Chapter 09."""

from __future__ import annotations

import numpy as np

from .... import style
from ....per_recruit import BevertonHolt
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=72)
def life_of_the_recruits(sketch: Sketch) -> None:
    """A year class grows from many small fish into a few large ones. From the age at first
    capture, fish are caught and add to the yield. From the later age at maturity, those that are
    still alive add to the spawning biomass."""
    sketch.text((50, 68), "Each fish grows heavier, and the fish grow fewer.")
    for x, number, length in ((9, 8, 5), (19, 6, 8), (35, 4, 13), (59, 2, 19), (85, 1, 24)):
        for place in range(number):
            sketch.fish((x, 49 + (place - (number - 1) / 2) * (1.3 + 0.42 * length)), length)
    sketch.arrow((3, 32), (98, 32), style.GREY)
    sketch.text((97, 35.5), "age", style.GREY, "right")
    stages = (
        (26, 23, style.RED, "caught fish: the yield", "first capture, $t_c$"),
        (46, 10, style.GREEN, "live fish: the spawners", "maturity, $t_m$"),
    )
    for x, y, colour, words, name in stages:
        sketch.line([x, x], [y, 63], colour, linestyle=":", linewidth=1.2, zorder=0)
        sketch.box(((x + 98) / 2, y), (98 - x, 9), words, colour)
        sketch.text((x - 2, y), name.replace("first ", "first\n"), colour, "right")
    sketch.hook((35, 26), 6)


@Diagram.of(height=76)
def tangent_of_F01(sketch: Sketch) -> None:
    """A curve of yield per recruit against fishing mortality rises steeply, flattens and falls. A
    straight line touches it at the start. A second line, a tenth as steep, touches it at F 0.1.
    Further right, at F max, the curve is level."""
    model = BevertonHolt(winf=4320, k=0.2, t0=-0.5, M=0.2, tc=2, maturity_age=4)
    peak, tenth, _ = model.reference_points()
    wide, high = 84 / 0.45, 36 / model.yield_per_recruit(peak)
    F = np.linspace(0, 0.45, 120)
    slope = high * model.yield_per_recruit(1e-6) / (wide * 1e-6)
    sketch.axes((9, 14), (89, 58), "", "yield per recruit")
    sketch.line(9 + wide * F, 14 + high * model.yield_per_recruit(F), style.BLUE, linewidth=2.4)
    sketch.line([9, 9 + 53 / slope], [14, 67], style.GREEN, linestyle="--")
    sketch.text((30, 71), "slope at the start", style.GREEN)
    for at, name, colour in ((tenth, "$F_{0.1}$", style.RED), (peak, "$F_{max}$", style.BLUE)):
        x, y = 9 + wide * at, 14 + high * model.yield_per_recruit(at)
        sketch.line([x, x], [14, y], colour, linestyle=":", linewidth=1.2)
        sketch.line([x], [y], colour, marker="o", markersize=6, zorder=6)
        sketch.text((x, 10), name, colour)
    reach = np.array([-16, 42])
    touch = 14 + high * model.yield_per_recruit(tenth)
    sketch.line(9 + wide * tenth + reach, touch + slope / 10 * reach, style.RED, linestyle="--")
    sketch.text((79, 63.5), "a tenth of that slope", style.RED)
    sketch.text((78, 39), "more fishing,\nless yield", style.BLUE)
    sketch.text((53, 4), "fishing mortality, F", style.GREY)
