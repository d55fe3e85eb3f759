"""The things that diagrams are drawn with, so that all have one style."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Circle, FancyArrowPatch, FancyBboxPatch, Polygon

from ... import style

Point: TypeAlias = tuple[float, float]

INK = "#222222"
LETTERING = 11  # points; on a phone's screen this is as small as can be read


def tint(colour: str, strength: float = 0.18) -> tuple[float, ...]:
    """A pale form of a colour, on which lettering can be read."""
    return tuple(1 - strength * (1 - np.array(to_rgb(colour))))


class Sketch:
    """A sheet 100 units wide, with (0, 0) at its lower left. A line of text is 4 units high.

    A letter is about 1.8 units wide. For other shapes, draw on the Matplotlib axes ``ax``.
    """

    def __init__(self, ax: Axes) -> None:
        self.ax = ax

    def text(
        self, at: Point, words: str, colour: str = INK, align: str = "center", **look: Any
    ) -> None:
        """Words, centred on a point, or with their "left" or "right" end there."""
        options = {"ha": align, "va": "center", "fontsize": LETTERING, "zorder": 9, **look}
        self.ax.text(*at, words, color=colour, **options)

    def heading(self, at: Point, words: str, align: str = "left") -> None:
        """The name of a part of the diagram."""
        self.text(at, words, align=align, fontweight="bold")

    def line(self, x: Any, y: Any, colour: str = INK, **look: Any) -> None:
        """A line or a curve through points."""
        self.ax.plot(x, y, color=colour, **{"linewidth": 1.6, **look})

    def arrow(
        self, start: Point, end: Point, colour: str = INK, *, bend: float = 0, both: bool = False
    ) -> None:
        """An arrow, which curves if `bend` is not 0. With `both` it has two heads, for a span."""
        self.ax.add_patch(
            FancyArrowPatch(
                start,
                end,
                arrowstyle="<|-|>" if both else "-|>",
                connectionstyle=f"arc3,rad={bend}",
                mutation_scale=11,
                color=colour,
                linewidth=1.3,
                shrinkA=0,
                shrinkB=0,
                zorder=8,
            )
        )

    def box(
        self, centre: Point, size: Point, words: str = "", colour: str = style.BLUE, **look: Any
    ) -> None:
        """A tinted box of the given width and height, with words in its middle."""
        corner = (centre[0] - size[0] / 2, centre[1] - size[1] / 2)
        options = {"facecolor": tint(colour), "edgecolor": colour, "linewidth": 1.3, **look}
        self.ax.add_patch(FancyBboxPatch(corner, *size, "round,pad=0,rounding_size=1.5", **options))
        if words:
            self.text(centre, words)

    def axes(self, corner: Point, size: Point, xlabel: str = "", ylabel: str = "") -> None:
        """Two bare axes from their lower left corner, for a curve that needs no numbers."""
        (x, y), (width, height) = corner, size
        self.arrow(corner, (x + width, y), style.GREY)
        self.arrow(corner, (x, y + height), style.GREY)
        if xlabel:
            self.text((x + width, y - 3.5), xlabel, style.GREY, "right")
        if ylabel:
            self.text((x - 3, y + height / 2), ylabel, style.GREY, rotation=90)

    def shape(
        self,
        outline: Any,
        at: Point = (0, 0),
        size: float = 1,
        colour: str = INK,
        *,
        cuts: int = 0,
        **look: Any,
    ) -> None:
        """A tinted outline, given as points for a size of 1 about (0, 0).

        It is rounded by cutting off its corners `cuts` times. A point given twice stays sharp.
        """
        points = np.array(outline)
        for _ in range(cuts):
            step = np.roll(points, -1, axis=0) - points
            points = np.stack([points + step / 4, points + 3 * step / 4], axis=1).reshape(-1, 2)
        usual = {"facecolor": tint(colour, 0.45), "edgecolor": colour, "linewidth": 1, "zorder": 5}
        self.ax.add_patch(Polygon(points * size + at, **{**usual, **look}))

    def eye(self, place: Point, at: Point, size: float, radius: float) -> None:
        """The eye of a `shape`. Its place and radius are given for a size of 1, as the outline."""
        centre = (at[0] + place[0] * size, at[1] + place[1] * size)
        self.ax.add_patch(Circle(centre, radius * size, color=INK, linewidth=0, zorder=6))

    def fish(
        self, centre: Point, length: float, colour: str = style.BLUE, *, ghost: bool = False
    ) -> None:
        """A fish that faces right, from snout to tail tips. A `ghost` is a fish that is missing."""
        along = np.linspace(0, np.pi, 40)
        x = 0.08 + 0.42 * np.cos(along)
        back = (0.5 - x) / 0.84  # from 0 at the snout to 1 at the tail
        depth = 0.125 * np.sin(np.pi * back**0.68) ** 0.85 + 0.03 * back
        tail = [(-0.5, 0.14), (-0.44, 0), (-0.5, -0.14)]
        body = [*zip(x, depth, strict=True), *tail, *zip(x[::-1], -depth[::-1], strict=True)]
        fins = (
            [(0.2, 0.12), (0.13, 0.21), (0.0, 0.16), (-0.16, 0.15), (-0.22, 0.06)],
            [(-0.06, -0.1), (-0.17, -0.16), (-0.21, -0.06)],
            [(0.2, -0.12), (0.1, -0.19), (0.1, -0.12)],
        )
        width = float(np.clip(length / 14, 0.6, 1.4))
        if ghost:
            dashed: dict[str, Any] = {"facecolor": "white", "linestyle": (0, (2, 1.5))}
            self.shape(body, centre, length, colour, linewidth=width, **dashed)
            return
        for outline in (*fins, body):
            self.shape(outline, centre, length, colour, linewidth=width)
        self.eye((0.39, 0.025), centre, length, 0.017)

    def hook(self, eye: Point, height: float, colour: str = INK) -> None:
        """A hook that hangs from its eye, with its point to the left."""
        turn = np.linspace(0, np.pi, 30)
        x = np.r_[0, 0.25 * np.cos(turn) - 0.25, -0.5, -0.41]
        y = np.r_[-0.07, -0.75 - 0.25 * np.sin(turn), -0.5, -0.64]
        self.line(eye[0] + height * x, eye[1] + height * y, colour, zorder=7)
        self.ax.add_patch(Circle(eye, 0.07 * height, fill=False, color=colour, linewidth=1.3))
