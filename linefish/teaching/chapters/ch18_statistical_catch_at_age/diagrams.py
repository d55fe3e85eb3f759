"""Chapter 18."""

from __future__ import annotations

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=82)
def guess_predict_score(sketch: Sketch) -> None:
    """A loop. A guess at the stock and its fishing predicts three records: the ages in the catch,
    the mass landed and the effort. Each is compared with the real record. The three misfits add
    up to the deviance, and the guess is changed until that is as small as it can be."""
    sketch.box((44, 70), (82, 19))
    sketch.heading((44, 75), "1  Guess the fish and the fishing", "center")
    for place, length in ((10, 7), (19, 7), (30, 10), (44, 13), (61, 16)):
        sketch.fish((place, 66), length)
    sketch.hook((78, 70.5), 8)
    records = ((15.5, "ages in\nthe catch"), (44, "mass\nlanded"), (72.5, "days\nfished"))
    sketch.heading((44, 51), "2  Predict each record", "center")
    sketch.arrow((44, 60), (44, 54))
    for x, words in records:
        sketch.box((x, 41), (25, 12), words, style.GREEN)
        sketch.arrow((x, 34.5), (x, 29))
    sketch.heading((44, 25.5), "3  Compare with what was seen", "center")
    sketch.arrow((44, 22), (44, 16.5))
    sketch.box((44, 9), (82, 14), "misfit + misfit + misfit\n= the deviance", style.ORANGE)
    sketch.line([85, 91, 91], [9, 9, 70], style.RED, linewidth=1.3)
    sketch.arrow((91, 70), (85.3, 70), style.RED)
    sketch.text((95, 40), "4  Try a better guess", style.RED, rotation=90, fontweight="bold")


@Diagram.of(height=80)
def cohorts_run_forwards(sketch: Sketch) -> None:
    """A table with years down the side and ages along the top. The first row and the first
    column are shaded, as they are guessed. Arrows lead from each cell to the next age in the next
    year, so every other cell follows from those."""
    sketch.text((57, 76), "age", style.GREY)
    for year in range(4):
        y = 61 - 14 * year
        sketch.text((2, y), f"year {year + 1}", style.GREY, "left")
        for age in range(4):
            x = 27 + 20 * age
            if year == 0:
                sketch.text((x, 70), str(age), style.GREY)
            guessed = 0 in (year, age)
            sketch.box((x, y), (16, 9), colour=style.ORANGE if guessed else style.SKY)
            sketch.fish((x, y), 6.5 + 2.5 * age)
            if max(year, age) < 3:
                sketch.arrow((x + 7, y - 4), (x + 13, y - 10))
    for x, colour, words in (
        (6, style.ORANGE, "guessed"),
        (39, style.SKY, "survivors, calculated"),
    ):
        sketch.box((x, 6), (7, 5), colour=colour)
        sketch.text((x + 6, 6), words, align="left")
