"""Chapter 11."""

from __future__ import annotations

from matplotlib.patches import Circle

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Point, Sketch


def _tagged(sketch: Sketch, centre: Point, length: float) -> None:
    """A fish with a tag in its back. It has another colour too, so that it can be counted."""
    sketch.fish(centre, length, style.RED)
    x, y = centre[0] + 0.05 * length, centre[1] + 0.08 * length
    end = (x - 0.2 * length, y + 0.2 * length)
    sketch.line([x, end[0]], [y, end[1]], linewidth=1.2, zorder=7)
    sketch.ax.add_patch(Circle(end, 0.05 * length, color="black", linewidth=0, zorder=7))


@Diagram.of(height=90)
def a_tagging_experiment(sketch: Sketch) -> None:
    """Three steps. First, 6 fish are tagged and released. Second, they mix with the other fish.
    Third, a sample of 8 fish holds 2 with tags. A quarter of the sample has tags, so the 6 tagged
    fish are a quarter of the population, which must number 24."""
    sketch.heading((3, 86), "1. Tag 6 fish, and let them go")
    for place in range(6):
        _tagged(sketch, (11 + 15.6 * place, 77), 12)
    sketch.heading((3, 68), "2. Wait while they mix with the rest")
    sketch.box((50, 50), (96, 28), colour=style.SKY, linewidth=0)
    fish = [((9.5 + 11.5 * (i % 8), 58 - 8.5 * (i // 8) + 1.2 * (i % 2)), i) for i in range(24)]
    for at, place in fish:
        if place in (1, 6, 11, 13, 16, 23):
            _tagged(sketch, at, 10)
        else:
            sketch.fish(at, 10)
    sketch.heading((3, 30), "3. Catch a sample, and count the tags")
    for place in range(8):
        at = (9.5 + 11.5 * place, 21)
        if place in (2, 5):
            _tagged(sketch, at, 10)
        else:
            sketch.fish(at, 10)
    sketch.text((50, 9), "2 of the 8 have tags: a quarter.\nSo 6 fish are a quarter of all 24.")


@Diagram.of(height=66)
def four_fates_of_a_tag(sketch: Sketch) -> None:
    """A tagged fish within reach of the anglers, with four arrows that lead away from it. It is
    caught, at the rate F; it dies naturally, at the rate M; its tag falls off, at the rate L; or it
    swims away, at the rate E. Only the first of these brings a tag back."""
    _tagged(sketch, (50, 32), 26)
    fates = (
        (21, 55, "Caught: $F$\nWe see the tag", style.GREEN),
        (79, 55, "Dies naturally: $M$\nNot seen", style.GREY),
        (21, 11, "Tag falls off: $L$\nNot seen", style.GREY),
        (79, 11, "Swims away: $E$\nNot seen", style.GREY),
    )
    for x, y, words, colour in fates:
        sketch.box((x, y), (38, 14), words, colour)
        across, up = (1 if x > 50 else -1), (1 if y > 33 else -1)
        sketch.arrow((50 + 16 * across, 33 + 4 * up), (50 + 26 * across, 33 + 14 * up), colour)
