"""Chapter 16."""

from __future__ import annotations

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=80)
def the_unseen_deaths(sketch: Sketch) -> None:
    """Of 14 fish at the start of a year, nine are still alive at its end. Three were caught, and
    can be counted. Two were eaten, or died of disease or old age, and nobody saw them go."""
    sketch.heading((50, 76), "14 fish at the start of a year", "center")
    sketch.box((50, 64), (84, 16))
    for place in range(14):
        sketch.fish((17 + 11 * (place % 7), 67.5 - 7 * (place // 7)), 9.5)
    fates = (
        (19, 34, "9 live on", style.BLUE, "They start\nthe next year"),
        (53, 27, "3 are caught", style.RED, "Fishing, $F$:\nlanded and\ncounted"),
        (84, 28, "2 vanish", style.GREY, "Nature, $M$:\neaten, sick or old,\nand never seen"),
    )
    for x, width, title, colour, words in fates:
        sketch.arrow((50 + 0.7 * (x - 50), 55), (x, 47.5), colour)
        sketch.heading((x, 44), title, "center")
        sketch.box((x, 28.5), (width, 23), colour=colour)
        sketch.text((x - (x > 80), 15), words, va="top")
    for place in range(9):
        sketch.fish((8.3 + 10.7 * (place % 3), 35.5 - 7 * (place // 3)), 9.5)
    for y in (35.5, 28.5, 21.5):
        sketch.fish((49, y), 9.5, style.RED)
    sketch.hook((62, 33), 9)
    sketch.line([62, 62], [33.7, 40], style.GREY, linewidth=0.8)
    for y in (32, 25):
        sketch.fish((84, y), 9.5, style.GREY, ghost=True)


@Diagram.of(height=82)
def why_no_old_fish(sketch: Sketch) -> None:
    """Three stocks along an axis of age. With a low natural mortality and no fishing, fish reach
    30. With a high natural mortality they reach only 12. With a low natural mortality and heavy
    fishing they also reach only 12, so the second and third stocks look alike."""
    stocks = (
        (78, "Low $M$, never fished", 30, ""),
        (55, "High $M$, never fished", 12, "died naturally"),
        (32, "Low $M$, fished hard", 12, "caught"),
    )
    fish = ((3, 8), (7, 10.5), (12, 13), (18, 14.5), (24, 15.5), (30, 16))  # age and length
    for top, title, oldest, fate in stocks:
        sketch.heading((2, top), title)
        colour = style.RED if fate == "caught" else style.GREY
        for age, length in fish:
            gone = age > oldest
            sketch.fish(
                (2 + 2.9 * age, top - 9), length, colour if gone else style.BLUE, ghost=gone
            )
        sketch.text((2 + 2.9 * oldest, top - 15.5), "oldest", style.BLUE)
        if fate:
            sketch.text((71.6, top - 15.5), fate, colour)
    sketch.arrow((2, 11), (98, 11), style.GREY)
    for age in (3, 12, 30):
        sketch.line([2 + 2.9 * age] * 2, [10, 12], style.GREY)
        sketch.text((2 + 2.9 * age, 7), str(age), style.GREY)
    sketch.text((63, 6), "age (years)", style.GREY)
