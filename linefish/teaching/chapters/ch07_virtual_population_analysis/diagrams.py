"""Chapter 07."""

from __future__ import annotations

from .... import datasets, style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=92)
def cohort_through_the_table(sketch: Sketch) -> None:
    """A corner of the elf's catch table, with years down the side and ages across the top. One
    cohort is shaded along the diagonal, from age 2 in 1965 to age 6 in 1969, and its fish grow at
    each step. The fish move down and to the right. The calculation goes the other way."""
    elf = datasets.load("elf_catch_at_age")
    sketch.heading((56, 88), "age (years)", "center")
    sketch.heading((7, 82), "year", "center")
    for row, year in enumerate(range(1965, 1970)):
        y = 72 - 12.5 * row
        sketch.text((7, y), str(year))
        sketch.text((22 + 17 * row, 82), str(2 + row))
        for column in range(5):
            x, caught = 22 + 17 * column, f"{elf.loc[year, 2 + column]:,}"
            if column == row:
                sketch.box((x, y), (16, 11.5), colour=style.ORANGE)
                sketch.fish((x, y + 2.1), 8 + 1.4 * row)
                sketch.text((x, y - 3.2), caught, fontweight="bold")
            else:
                sketch.box((x, y), (16, 11.5), facecolor="white", edgecolor="#dddddd", zorder=0)
                sketch.text((x, y), caught, style.GREY)
        if row < 4:
            sketch.arrow((28 + 17 * row, y - 4.2), (33.5 + 17 * row, y - 8.6), style.RED)
    sketch.arrow((5, 12.5), (10, 8.5), style.RED)
    sketch.text((13, 10.5), "Each year the cohort is a year older.", style.RED, "left")
    sketch.text((13, 5), "We count from its end, back to its start.", align="left")


@Diagram.of(height=62)
def three_fates_of_a_cohort(sketch: Sketch) -> None:
    """Nine fish at the start of a year divide into three groups. Four are caught, and are known
    from the table. Two die naturally, and are worked out from M. Three survive, and are known from
    the next year. Adding the three groups gives the number at the start."""
    sketch.heading((18, 58), "At the start", "center")
    sketch.heading((72, 58), "A year later", "center")
    sketch.box((18, 28), (32, 28), linewidth=0)
    for place in range(9):
        sketch.fish((8 + 10 * (place % 3), 38 - 5.5 * (place // 3)), 8.5)
    sketch.text((18, 19), "how many?")
    fates = (
        (45.5, 4, style.RED, "caught: in the table"),
        (28, 2, style.GREY, "died naturally: from M"),
        (10.5, 3, style.GREEN, "alive: from the next year"),
    )
    for y, number, colour, words in fates:
        sketch.box((72, y), (52, 15), colour=colour, linewidth=0)
        sketch.arrow((35, 28 + (y - 28) / 2), (45, y), colour)
        for place in range(number):
            x = 72 + 11 * (place - (number - 1) / 2)
            sketch.fish((x, y + 3), 9.5, ghost=colour == style.GREY)
        sketch.text((72, y - 3.8), words)
