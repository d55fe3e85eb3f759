"""Chapter 02."""

from __future__ import annotations

import numpy as np
from matplotlib.patches import Ellipse, Rectangle
from scipy import special

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch, tint


@Diagram.of(height=66)
def squares_of_the_misses(sketch: Sketch) -> None:
    """A rising line passes among five points. A vertical stroke from each point to the line is its
    residual, and a square is drawn on each stroke. The point that misses by most has by far the
    largest square. The line's height at x = 0 is the intercept a, and its rise in one step of x
    is the slope b."""
    sketch.axes((10, 8), (87, 55), "x", "")
    sketch.text((6, 60), "y", style.GREY)
    sketch.text((10, 4.5), "0", style.GREY)
    sketch.line([10, 95], [20, 54], style.RED)
    for x, miss in ((22, 4), (31, -6), (52, 14), (61, -3), (89, 5)):
        y = 16 + 0.4 * x
        fill, edge = tint(style.BLUE), tint(style.BLUE, 0.5)
        sketch.ax.add_patch(Rectangle((x, y), -miss, miss, facecolor=fill, edgecolor=edge))
        sketch.line([x, x], [y, y + miss], style.BLUE)
        sketch.ax.plot(x, y + miss, "o", color=style.BLUE, markersize=6)
    sketch.text((54, 48), "residual", style.BLUE, "left")
    sketch.text((24, 54), "its square", style.BLUE)
    sketch.arrow((30, 51), (43, 44), style.BLUE)
    sketch.text((6, 20), "$a$", style.RED)
    sketch.text((13, 14), "intercept", style.RED, "left")
    sketch.arrow((14.5, 16), (10.5, 19.5), style.RED)
    sketch.line([71, 84, 84], [44.4, 44.4, 49.6], style.RED, linewidth=1, linestyle="--")
    sketch.text((77.5, 41), "1", style.RED)
    sketch.text((86.5, 46.5), "$b$", style.RED)
    sketch.text((80, 32), "slope: the rise\nin one step of x", style.RED)


@Diagram.of(height=52)
def normal_plot_shapes(sketch: Sketch) -> None:
    """Three normal probability plots. Normal residuals follow the straight line. Lopsided
    residuals form a bow, with both ends above the line. Long-tailed residuals fall below the line
    on the left and rise above it on the right."""
    z = special.ndtri((np.arange(15) + 0.625) / 15.25)
    cases = (
        ("Normal", z, "on the line"),
        ("Lopsided", z + 0.3 * (z**2 - 1), "a bow"),
        ("Long tails", 0.6 * z + 0.3 * z**3, "both ends\nswing out"),
    )
    for left, (title, found, words) in zip((8, 39, 70), cases, strict=True):
        sketch.heading((left + 14, 48), title, "center")
        sketch.axes((left, 17), (27, 28), ylabel="residual" if left == 8 else "")
        sketch.line(left + 14 + np.array([-12, 12]), [21.4, 40.6], style.GREY, linewidth=1)
        sketch.ax.plot(left + 14 + 5.5 * z, 31 + 4.4 * found, "o", color=style.BLUE, markersize=3.5)
        sketch.text((left + 14, 6), words, style.BLUE)
    sketch.text((53, 13.5), "expected if normal", style.GREY)


@Diagram.of(height=45)
def three_mature_in_ten(sketch: Sketch) -> None:
    """Ten fish of one size. Three carry ripe roe, and each of those has the chance p. Seven are
    immature, and each of those has the chance 1 minus p."""
    for place in range(10):
        x, y, mature = 12 + 19 * (place % 5), 39 - 16 * (place // 5), place in (1, 4, 7)
        sketch.fish((x, y), 16, style.RED if mature else style.BLUE)
        if mature:
            sketch.ax.add_patch(Ellipse((x + 1, y - 0.5), 5.5, 1.7, color=style.RED, zorder=6))
        sketch.text(
            (x, y - 6.5), "$p$" if mature else "$1 - p$", style.RED if mature else style.BLUE
        )
    sketch.text((27, 6), "3 are mature", style.RED)
    sketch.text((71, 6), "7 are not", style.BLUE)


@Diagram.of(height=66)
def bells_along_a_line(sketch: Sketch) -> None:
    """Three bell curves stand on their sides, each centred on a rising line. A point near the line
    meets its bell where the bell is high, and so is likely. A point far from the line meets its
    bell in the thin tail, and so is unlikely."""
    sketch.axes((7, 8), (90, 55), "x", "y")
    sketch.line([7, 95], [25, 47], style.RED)
    across = np.linspace(-15, 15, 80)
    for x, miss in ((18, 2), (45, -5.5), (72, -10.5)):
        y = 23.25 + 0.25 * x
        bell, height = (14 * np.exp(-(e**2) / (2 * 5.5**2)) for e in (across, miss))
        sketch.ax.fill_betweenx(y + across, x, x + bell, color=tint(style.GREEN), linewidth=0)
        sketch.line(x + bell, y + across, style.GREEN, linewidth=1.2)
        sketch.line([x, x], [y - 15, y + 15], style.GREY, linewidth=0.6)
        sketch.line([x, x + height], [y + miss] * 2, style.BLUE, linewidth=2.5)
        sketch.ax.plot(x, y + miss, "o", color=style.BLUE, markersize=6)
    sketch.text((25, 54), "a small miss\nis likely", style.BLUE)
    sketch.arrow((26, 48.5), (25, 31), style.BLUE)
    sketch.text((83, 17), "a large miss\nis unlikely", style.BLUE)
    sketch.arrow((82, 22), (75.5, 29.5), style.BLUE)
    sketch.text((90, 51.5), "the line", style.RED)
