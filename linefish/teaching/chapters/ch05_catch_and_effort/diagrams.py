"""Chapter 05."""

from __future__ import annotations

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Point, Sketch, tint


def _boat(sketch: Sketch, at: Point, length: float, *, new: bool) -> None:
    """A boat that faces right, with the middle of its waterline at `at`. A new one has a cabin."""
    colour = style.ORANGE if new else style.GREY
    hull = [(-0.5, 0.15), (0.1, 0.15), (0.52, 0.22), (0.34, -0.05), (-0.46, -0.05)]
    cabin = [(-0.2, 0.15), (-0.2, 0.38), (0.05, 0.38), (0.17, 0.15)]
    for outline in [cabin, hull] if new else [hull]:
        sketch.shape(outline, at, length, colour, facecolor=tint(colour, 0.5), zorder=6)


@Diagram.of(height=70)
def catch_rate_as_index(sketch: Sketch) -> None:
    """Three days of fishing. An old boat above eight fish catches two. The same boat above four
    fish catches one, so the catch rate follows the stock. A new boat with two hooks above four fish
    catches two, so its catch rate hides the fall."""
    days = (
        (17, "Many fish", 8, 1, "catch: 2"),
        (50, "Half as many", 4, 1, "catch: 1\nshows the fall"),
        (83, "Half as many,\nbetter boat", 4, 2, "catch: 2\nhides the fall"),
    )
    for x, title, fish, hooks, words in days:
        sketch.heading((x, 64), title, "center")
        sketch.box((x, 31), (30, 36), linewidth=0)
        _boat(sketch, (x, 49), 20, new=hooks > 1)
        for at in [x] if hooks == 1 else [x - 4, x + 5]:
            sketch.line([at, at], [49, 44.4], style.GREY, linewidth=0.8)
            sketch.hook((at, 44), 4.5)
        for place in range(8):
            row, column = divmod(place, 2)
            gone = fish < 8 and (row + column) % 2 == 1
            sketch.fish((x - 7 + 14 * column, 35 - 6 * row), 11, ghost=gone)
        sketch.text((x, 11), words, style.RED if hooks > 1 else style.BLUE, va="top")


@Diagram.of(height=70)
def boats_side_by_side(sketch: Sketch) -> None:
    """Four boats each fish for an hour. In an early year three old boats catch 4 kg each and a new
    one 12 kg, a mean of 6. In a late year one old boat catches 2 kg and three new ones 6 kg each,
    a mean of 5. Each kind of boat catches half as much as before, but the mean hardly falls."""
    for top, title, old, rate in ((66, "Early year", 3, 4), (36, "Late year", 1, 2)):
        sketch.heading((2, top), title)
        sketch.box((39, top - 14.5), (74, 3), linewidth=0)
        catches = [rate] * old + [3 * rate] * (4 - old)
        for place, catch in enumerate(catches):
            _boat(sketch, (12 + 18 * place, top - 13), 15, new=place >= old)
            sketch.text((12 + 18 * place, top - 20), f"{catch} kg")
        sketch.text((88, top - 15), f"mean\n{sum(catches) / 4:g} kg", style.RED)
    for x, name in ((24, "old boat"), (60, "new boat")):
        _boat(sketch, (x, 4), 9, new=name == "new boat")
        sketch.text((x + 7, 5), name, style.GREY, "left")


@Diagram.of(height=80)
def change_of_target(sketch: Sketch) -> None:
    """Four trips in an early year, and four in a late one. A trip for kob lands three kob and a
    geelbek, and a trip to the reef lands four reef fish. Three early trips seek kob, but only one
    late trip does. The kob per trip fall by two thirds, though a trip for kob does just as well."""
    for left, title, seeking in ((2, "Early", 3), (52, "Late", 1)):
        sketch.heading((left + 23, 76), title, "center")
        for trip in range(4):
            y, for_kob = 66 - 12 * trip, trip < seeking
            colour = style.BLUE if for_kob else style.ORANGE
            sketch.box((left + 23, y), (46, 10), colour=colour, facecolor="white")
            sketch.text((left + 1.5, y), "for\nkob" if for_kob else "to\nreef", align="left")
            for place in range(4):
                kind = (style.BLUE if place < 3 else style.GREEN) if for_kob else style.ORANGE
                length = 8.2 if kind == style.BLUE else 6.5
                sketch.fish((left + 14.5 + 8.9 * place, y), length, kind)
        sketch.text((left + 23, 20), f"{3 * seeking} kob in 4 trips")
    for x, name, colour, length in (
        (10, "kob", style.BLUE, 8.2),
        (38, "geelbek", style.GREEN, 6.5),
        (71, "reef fish", style.ORANGE, 6.5),
    ):
        sketch.fish((x, 7), length, colour)
        sketch.text((x + 6, 7), name, style.GREY, "left")
