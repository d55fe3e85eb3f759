"""Chapter 04."""

from __future__ import annotations

import numpy as np

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch, tint


@Diagram.of(height=58)
def surplus_gains_and_losses(sketch: Sketch) -> None:
    """A box of fish is the biomass. Arrows for young fish and for growth lead into it, and an arrow
    for natural deaths leads out. Together these three make the surplus production. A fourth arrow
    leads up to a hook, and is the catch."""
    sketch.box((50, 27), (40, 26), linewidth=0)
    for at, length in (((41, 34), 15), ((59, 35), 10), ((39, 26), 9), ((57, 26.5), 17)):
        sketch.fish(at, length)
    sketch.heading((50, 18), "Biomass, $B$", "center")
    for y, words in ((32, "young fish"), (19, "growth")):
        sketch.text((15, y + 3.5), words, style.GREEN)
        sketch.arrow((4, y), (29, y), style.GREEN)
    sketch.text((85, 31), "natural\ndeaths", style.GREEN)
    sketch.arrow((71, 25), (96, 25), style.GREEN)
    sketch.arrow((50, 41), (50, 54), style.RED)
    sketch.hook((44, 53), 9)
    sketch.text((53, 48), "the catch, $C$", style.RED, "left")
    sketch.text(
        (50, 6.5), "surplus production, $P$ =\nyoung fish + growth − natural deaths", style.GREEN
    )


@Diagram.of(height=86)
def surplus_dome(sketch: Sketch) -> None:
    """Surplus production against biomass is a dome. Its top is MSY, above a biomass of half of K.
    Under it are three stocks. One has few fish and so little surplus. The middle one has the most
    surplus. The last is crowded, and has none."""
    x = np.linspace(0, 1, 80)
    across, up = 11 + 76 * x, 42 + 128 * x * (1 - x)
    sketch.ax.fill_between(across[:41], 42, up[:41], color=tint(style.RED), linewidth=0)
    sketch.axes((11, 42), (86, 40), ylabel="surplus")
    sketch.line(across, up, style.GREEN, linewidth=2.4)
    sketch.line([49, 49], [42, 74], style.GREY, linestyle=":")
    sketch.line([49], [74], marker="o")
    sketch.text((49, 79), "MSY, the largest surplus")
    sketch.text((34, 50), "overfished", style.RED)
    sketch.text((13, 38), "biomass", style.GREY, "left")
    sketch.text((49, 38), "MSYL = $K/2$")
    sketch.text((87, 38), "$K$")
    places = [(0, 0), (-4.5, 6), (4.5, -6), (4.5, 6), (-4.5, -6)]
    crowd = [(dx, dy) for dx in (-8.6, 0, 8.6) for dy in (-6, 0, 6)]
    for middle, fish, words in (
        (17, places[:1], "few fish\nto breed"),
        (49, places, "many fish,\nand room"),
        (82, crowd, "no food or\nroom to spare"),
    ):
        sketch.box((middle, 22.5), (28, 21), linewidth=0)
        for dx, dy in fish:
            sketch.fish((middle + dx, 22.5 + dy), 8)
        sketch.text((middle, 6), words)


@Diagram.of(height=68)
def break_even_biomass(sketch: Sketch) -> None:
    """A boat's income in a day rises with the biomass, and its cost is a level line. They cross at
    the break-even biomass, with loss to the left and profit to the right. A steeper line, for a
    higher price, crosses at a lower biomass, on the other side of MSYL."""
    sketch.ax.fill([9, 57, 9], [14, 32, 32], color=tint(style.RED), linewidth=0)
    sketch.ax.fill([57, 89, 89], [32, 44, 32], color=tint(style.GREEN), linewidth=0)
    sketch.axes((9, 14), (87, 50), ylabel="money in a day")
    sketch.line([9, 89], [32, 32], style.RED)
    sketch.line([9, 89], [14, 44], style.BLUE, linewidth=2.2)
    sketch.line([9, 69], [14, 59], style.BLUE, linestyle="--")
    sketch.text((11, 35), "cost", style.RED, "left")
    sketch.text((91, 47.5), "income", style.BLUE, "right")
    sketch.text((56, 57), "income at\ntwice the price", style.BLUE, "right")
    sketch.text((15.5, 27), "loss", style.RED)
    sketch.text((82, 35.3), "profit", style.GREEN)
    for x in (33, 57):
        sketch.line([x, x], [14, 32], style.GREY, linestyle=":")
        sketch.line([x], [32], marker="o")
    sketch.text((59, 21), "break-even", align="left")
    for x, words in ((49, "MSYL"), (89, "$K$")):
        sketch.line([x, x], [13, 15], style.GREY)
        sketch.text((x, 9.5), words)
    sketch.text((96, 4), "biomass", style.GREY, "right")
