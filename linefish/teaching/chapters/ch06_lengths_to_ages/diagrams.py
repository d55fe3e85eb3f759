"""Chapter 06."""

from __future__ import annotations

import numpy as np

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import INK, Sketch, tint


@Diagram.of(height=92)
def key_shares_out_classes(sketch: Sketch) -> None:
    """An age-length key for three length classes, with five aged fish in each. Of the short fish,
    four are of age 1 and one of age 2, so the 100 measured are shared out as 80 and 20. The 50
    middling fish become 10, 30 and 10 of ages 1, 2 and 3, and the 20 long fish become 8 and 12 of
    ages 2 and 3. The totals are 90, 58 and 22."""
    colours = {1: style.BLUE, 2: style.ORANGE, 3: style.GREEN}
    classes = (
        ("short", 10, 100, [1, 1, 1, 1, 2]),
        ("middling", 12.5, 50, [1, 2, 2, 2, 3]),
        ("long", 15, 20, [2, 2, 3, 3, 3]),
    )
    sketch.heading((2, 88), "1. Age five fish from each length class")
    sketch.heading((2, 43), "2. Share out the measured fish alike")
    sketch.text((2, 36), "measured", style.GREY, "left")
    totals = dict.fromkeys(colours, 0)
    for row, (name, length, measured, ages) in enumerate(classes):
        y = 79 - 12.5 * row
        sketch.text((2, y), name, align="left")
        for place, age in enumerate(ages):
            sketch.fish((27 + 15.8 * place, y + 1.5), length, colours[age])
            sketch.text((27 + 15.8 * place, y - 4), f"age {age}")
        y = 29 - 7.5 * row
        sketch.text((2, y), f"{measured} {name}", align="left")
        sketch.arrow((29, y), (37, y), style.GREY)
        for age, colour in colours.items():
            number = measured * ages.count(age) // len(ages)
            totals[age] += number
            pale = {} if number else {"facecolor": "white"}
            sketch.box((29 + 20 * age, y), (18, 6.2), str(number), colour, linewidth=0, **pale)
    sketch.line([2, 98], [9, 9], style.GREY, linewidth=1)
    sketch.heading((2, 5), "3. Add up")
    for age in colours:
        sketch.text((29 + 20 * age, 36), f"age {age}")
        sketch.heading((29 + 20 * age, 5), str(totals[age]), "center")


@Diagram.of(height=56)
def slices_and_spills(sketch: Sketch) -> None:
    """The lengths of a strong year class of age 3 form a tall bell, and those of a weak one of age
    4 a low bell beside it. One cut divides them. The long tail of the strong class lies beyond the
    cut and is called age 4. Far fewer fish cross the other way."""
    x, cut = np.linspace(9, 93, 169), 55
    sketch.axes((8, 9), (89, 43), "length", "fish")
    for mean, height, colour, wrong in (
        (42, 34, style.GREEN, x >= cut),
        (67, 9, style.RED, x <= cut),
    ):
        y = 9 + height * np.exp(-(((x - mean) / 10.5) ** 2) / 2)
        sketch.ax.fill_between(x, 9, y, where=wrong, color=tint(colour, 0.5), linewidth=0)
        sketch.line(x, y, colour, linewidth=2)
    sketch.line([cut, cut], [9, 53], linestyle="--")
    sketch.text((cut - 2, 51), "called age 3", align="right")
    sketch.text((cut + 2, 51), "called age 4", align="left")
    sketch.text((21, 36), "truly 3,\nand many", style.GREEN)
    sketch.text((88, 19), "truly 4,\nand few", style.RED)
    sketch.text((76, 35), "long for their age,\nso put too old", style.GREEN)
    sketch.arrow((66, 29.5), (57, 18.5), style.GREEN)


@Diagram.of(height=70)
def doubtful_ring(sketch: Sketch) -> None:
    """A slice of an otolith with five rings, which crowd together towards the edge. The fourth is
    faint. One reader counts it, and makes the fish five years old. The other does not, and makes
    it four."""
    turn = np.linspace(0, 2 * np.pi, 200)
    shape = 1 + 0.05 * np.cos(3 * turn) + 0.03 * np.sin(2 * turn)
    x, y = 36 * shape * np.cos(turn) + 11, 19 * shape * np.sin(turn)
    core, sizes = (33, 43), [0.33, 0.56, 0.72, 0.83, 0.92]
    sketch.ax.fill(core[0] + x, core[1] + y, fc=tint(style.ORANGE), ec=INK)
    ends = []
    for ring, size in enumerate(sizes, 1):
        across, up = core[0] + size * x, core[1] + size * y
        look = {"linestyle": (0, (1, 2)), "linewidth": 1.2} if ring == 4 else {"linewidth": 2.2}
        sketch.line(across, up, style.GREY, **look)
        ends.append(across[0])
    sketch.line([core[0]], [core[1]], marker="o", markersize=4)
    sketch.text((2, 66.5), "A slice of an otolith", align="left", fontweight="bold")
    sketch.text((98, 66.5), "a faint ring", style.RED, "right")
    sketch.arrow((86, 63.5), (ends[3] - 3.4, 48.8), style.RED)
    for end in ends:
        sketch.line([end, end], [core[1], 19], style.SKY, linewidth=0.8)
    rows = ((16, "One reader", "12345", style.BLUE), (7, "Another", "123-4", style.RED))
    for level, reader, counts, colour in rows:
        sketch.text((2, level), f"{reader} counts", colour, "left")
        for end, count in zip(ends, counts, strict=True):
            sketch.text((end, level), count, colour)
        sketch.text((98, level), f"age {counts[-1]}", colour, "right", fontweight="bold")
