"""Chapter 10."""

from __future__ import annotations

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=84)
def two_questions(sketch: Sketch) -> None:
    """Four stocks in a square. Those on the left have one hook, and those on the right have four,
    which is overfishing. Those above have six fish, and those below only two, so they are
    overfished. A stock can have either trouble without the other."""
    sketch.heading((35, 80), "Light fishing", "center")
    sketch.heading((78, 80), "Overfishing", "center")
    sketch.heading((7, 58), "Many\nfish", "center")
    sketch.heading((7, 20), "Over-\nfished", "center")
    cases = (
        (35, 58, 1, 6, style.GREEN, "sound"),
        (78, 58, 4, 6, style.ORANGE, "heading down"),
        (35, 20, 1, 2, style.ORANGE, "recovering"),
        (78, 20, 4, 2, style.RED, "low, and staying low"),
    )
    for x, y, hooks, left, colour, words in cases:
        sketch.box((x, y), (40, 35), colour=colour, linewidth=0)
        for place in range(hooks):
            at = x + 8 * (place - (hooks - 1) / 2)
            sketch.hook((at, y + 14), 6)
            sketch.line([at] * 2, [y + 14.4, y + 17.5], style.GREY, linewidth=0.8)
        for place in range(6):
            at_x, at_y = x + 12.5 * (place % 3 - 1), y + 2.5 - 7.5 * (place // 3)
            sketch.fish((at_x, at_y), 11, ghost=place >= left)
        sketch.text((x, y - 13), words)
