"""Chapter 22."""

from __future__ import annotations

import numpy as np

from .... import style
from ....growth import von_bertalanffy
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=74)
def moving_peaks(sketch: Sketch) -> None:
    """Three samples of lengths, taken in January, May and September. Each has a large peak of
    young fish and a smaller peak of fish that are a year older. Both peaks move to greater lengths
    from one sample to the next, the young one faster."""
    x = np.linspace(0, 1, 300)
    cohorts = ((0.55, 11, style.BLUE), (1.75, 5.5, style.GREEN))  # age in January, and height
    tops: list[list[tuple[float, float]]] = [[], []]
    for row, month in enumerate(("January", "May", "September")):
        base = 48 - 18 * row
        sketch.text((1, base + 3), month, align="left")
        for path, (age, height, colour) in zip(tops, cohorts, strict=True):
            middle = von_bertalanffy(age + row / 3, 1.12, 0.6, 0)
            hump = height * 0.87**row * np.exp(-(((x - middle) / (0.035 + 0.04 * middle)) ** 2))
            sketch.ax.fill_between(16 + 80 * x, base + hump, base, color=colour, alpha=0.45, lw=0)
            path.append((16 + 80 * middle, base + hump.max()))
        sketch.line([20, 97], [base] * 2, style.GREY, linewidth=1)
    for path in tops:
        for (x1, _), (x2, y2), base in zip(path, path[1:], (48, 30), strict=False):
            sketch.arrow((x1, base - 1), (x2 - 0.5, y2 + 0.7), style.RED)
    sketch.fish((tops[0][0][0], 63.5), 11)
    sketch.fish((tops[1][0][0], 61), 22, style.GREEN)
    sketch.text((tops[0][0][0] - 3, 70.5), "one year class", style.BLUE)
    sketch.text((tops[1][0][0], 70.5), "a year older", style.GREEN)
    sketch.text((40, 41), "4 months\nof growth", style.RED, "right")
    sketch.arrow((20, 8), (97, 8), style.GREY)
    sketch.text((58, 4), "length", style.GREY)


@Diagram.of(height=72)
def through_the_classes(sketch: Sketch) -> None:
    """Three length classes in a row. Each year 1,000 fish grow into the first, 600 into the second
    and 250 into the last. The rest leave each class either in the catch, which we count, or by
    natural deaths. The calculation starts at the last class and works back to the first."""
    classes = ((21, 10, 1000, 200, 200), (53, 14, 600, 220, 130), (85, 18, 250, 150, 100))
    for x, length, entering, caught, died in classes:
        sketch.box((x, 38), (20, 14))
        sketch.fish((x, 38), length)
        sketch.arrow((x - 21 + 1.5 * (x < 30), 38), (x - 10.5, 38))
        sketch.text((x - 15.7, 42), f"{entering}")
        sketch.arrow((x, 45.5), (x, 55), style.RED)
        sketch.text((x, 58.5), f"{caught} caught", style.RED)
        sketch.arrow((x, 30.5), (x, 24), style.GREY)
        sketch.text((x, 18.5), f"{died} natural\ndeaths", style.GREY)
    sketch.hook((21, 70.5), 7, style.RED)
    sketch.text((55, 67), "The catch of each class is known", style.RED)
    sketch.arrow((92, 10), (12, 10), style.BLUE)
    sketch.text((52, 5), "Work backwards: 250 + 220 + 130 = 600", style.BLUE)
