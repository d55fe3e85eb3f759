"""Chapter 03."""

from __future__ import annotations

import numpy as np
from matplotlib.patches import Ellipse

from .... import style
from ....growth import von_bertalanffy
from ...widgets.drawing import Diagram
from ...widgets.sketch import INK, Sketch, tint


@Diagram.of(height=82)
def rings_of_an_otolith(sketch: Sketch) -> None:
    """A fish with its otolith marked in the head, just behind the eye. Below is the otolith,
    enlarged. Five dark rings surround its core, each closer to the last than the one before.
    They are numbered outwards, and show that the fish is five years old."""
    sketch.fish((30, 69), 48)
    sketch.ax.add_patch(Ellipse((45, 71), 2.6, 1.5, facecolor="white", edgecolor=INK, zorder=7))
    sketch.text((61, 73), "the otolith lies in the\nskull, behind the eye", align="left")
    sketch.arrow((60, 76), (46, 72.2), bend=0.25)

    turn = np.linspace(0, 2 * np.pi, 300)

    def outline(size: float) -> tuple[np.ndarray, np.ndarray]:
        reach = size * (1 + 0.012 * size**2 * np.sin(17 * turn) + 0.04 * np.cos(3 * turn))
        return 48 + 42 * reach * np.cos(turn), 32 + 20 * reach * np.sin(turn)

    sketch.ax.fill(*outline(1), facecolor=tint(style.ORANGE, 0.12), edgecolor=INK, linewidth=1.3)
    for year, size in enumerate((0.36, 0.58, 0.74, 0.86, 0.945), 1):
        sketch.line(*outline(size), "#8A7350", linewidth=2.4)
        x = outline(size)[0][0]
        disc = {"boxstyle": "circle,pad=0.08", "facecolor": "white", "linewidth": 0}
        sketch.text((x, 32), str(year), bbox=disc)
    sketch.ax.add_patch(Ellipse((48, 32), 3, 1.8, color=INK))
    sketch.text((41, 32), "core")
    sketch.text((2, 54), "enlarged", style.GREY, "left")
    sketch.text((2, 5.5), "one dark ring\nfor each year", align="left")
    sketch.arrow((22, 10), (33, 23.3))
    sketch.text((98, 5.5), "the rings crowd\nas growth slows", align="right")
    sketch.arrow((82, 10.5), (77, 19))


@Diagram.of(height=70)
def growth_curve_parts(sketch: Sketch) -> None:
    """A growth curve rises steeply and then levels off under a dashed line, L-infinity. The gap
    between the curve and that line halves in equal steps of age, each 0.69 over k years long. Run
    backwards, the curve reaches zero length at t0, a little before age 0."""
    floor, top, start, step = 12, 60, 9, 17  # the gap halves in each step

    def height(x: np.ndarray) -> np.ndarray:
        return floor + von_bertalanffy(x, top - floor, np.log(2) / step, start)

    sketch.axes((15, floor), (82, 55), "age", "")
    sketch.text((12, 42), "length", style.GREY, rotation=90)
    sketch.line([4, 15], [floor] * 2, style.GREY, linewidth=1.3)
    sketch.text((15, 8.5), "0", style.GREY)
    sketch.line([15, 96], [top] * 2, style.GREY, linestyle="--")
    sketch.text((10, top), r"$L_\infty$", style.RED)
    sketch.text((96, 64), "the mean length of very old fish", style.GREY, "right")
    before, after = np.linspace(start, 15, 10), np.linspace(15, 96, 80)
    sketch.line(before, height(before), style.BLUE, linestyle=":")
    sketch.line(after, height(after), style.BLUE, linewidth=2.2)
    sketch.ax.plot(start, floor, "o", color=style.RED, markersize=5)
    sketch.text((start - 1, 8), "$t_0$", style.RED)

    places = np.array([22, 22 + step, 22 + 2 * step])
    for x, y, words in zip(places, height(places), ("gap", "1/2", "1/4"), strict=True):
        sketch.arrow((x, y), (x, top), style.GREEN, both=True)
        sketch.text((x + 1.8, 56.8), words, style.GREEN, "left")
        sketch.line([x, x], [25, y], style.GREY, linewidth=0.7, linestyle=":")
    for x in places[:2]:
        sketch.arrow((x, 25), (x + step, 25), style.RED, both=True)
    sketch.text((22, 19.5), "the gap halves every $0.69 / k$ years", style.RED, "left")
    sketch.fish((80, 45), 26)


@Diagram.of(height=78)
def jackknife_and_bootstrap_samples(sketch: Sketch) -> None:
    """A sample of five fish, lettered A to E. Each jackknife sample leaves out one of them: first
    A, then B, and so on. Each bootstrap sample draws five at random, so that some fish come twice
    and others not at all."""
    colours = dict(zip("ABCDE", style.COLOURS, strict=False))
    lengths = dict(zip("ABCDE", (10, 12.5, 9, 13, 11), strict=True))

    def row(y: float, letters: str, missing: str = "") -> None:
        for place, letter in enumerate(letters):
            x = 13 + 19 * place
            sketch.fish((x, y), lengths[letter], colours[letter], ghost=letter == missing)
            if letter != missing:
                sketch.text((x - lengths[letter] / 2 - 2, y), letter)

    sketch.heading((2, 74), "The sample")
    row(67, "ABCDE")
    sketch.heading((2, 57), "Jackknife: leave out each in turn")
    row(50, "ABCDE", "A")
    row(42, "ABCDE", "B")
    sketch.text((50, 36), "and so on, to E", style.GREY)
    sketch.heading((2, 27), "Bootstrap: draw five, with repeats")
    row(20, "BEBAD")
    row(12, "CCEAE")
    sketch.text((50, 5), "and so on, 1,000 times", style.GREY)
