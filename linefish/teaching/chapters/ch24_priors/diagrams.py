"""Chapter 24."""

from __future__ import annotations

import numpy as np

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch, tint


@Diagram.of(height=82)
def belief_times_evidence(sketch: Sketch) -> None:
    """Three rows of bars over five possible states of a stock. The prior favours the low states.
    The likelihood favours the middle ones. Multiplying the two bars in each column gives the
    posterior, which is high only where both are high."""
    left, prior = np.array([0.2, 0.3, 0.4, 0.5, 0.6]), np.array([0.2, 0.3, 0.3, 0.1, 0.1])
    likelihood = np.exp(-((np.log(6.67 / (14.6 * left)) / 0.2) ** 2) / 2)
    rows = (
        (62, "Prior", "what we\nbelieved", prior, style.GREY),
        (38, "× Likelihood", "how well each\nexplains the data", likelihood, style.ORANGE),
        (14, "= Posterior", "what we\nbelieve now", prior * likelihood, style.BLUE),
    )
    across = 46 + 11.5 * np.arange(5)
    for floor, title, words, heights, colour in rows:
        sketch.heading((2, floor + 14), title)
        sketch.text((2, floor + 6), words, style.GREY, "left")
        bars = 16 * heights / heights.max()
        sketch.ax.bar(across, bars, 8, floor, facecolor=tint(colour, 0.5), edgecolor=colour)
        sketch.line([40, 98], [floor] * 2, style.GREY, linewidth=1)
    for x, share in zip(across, left, strict=True):
        sketch.text((x, 10), f"{share:g}")
    sketch.text((69, 4), "share of the stock that is left", style.GREY)


@Diagram.of(height=80)
def hidden_stock(sketch: Sketch) -> None:
    """Under the sea, the stock passes from one year to the next. It gains its production, loses
    the catch, and has a good or bad year, which is process error. Above the surface, each year
    gives one catch rate, blurred by observation error. Only the catch rates and catches are seen.
    """
    sketch.box((50, 26), (98, 50), colour=style.SKY, linewidth=0)
    sketch.heading((2, 77), "What we see")
    sketch.heading((3, 5), "What is hidden")
    places = ((-4.5, 3), (4.5, 3), (0, -0.5), (-4.5, -4), (4.5, -4))
    for x, year, number in ((15, "this year", 5), (85, "next year", 4)):
        sketch.box((x, 30), (23, 17), facecolor="white")
        for right, up in places[:number]:
            sketch.fish((x + right, 30.5 + 1.2 * up), 8.5)
        sketch.text((x, 17.5), year, style.BLUE)
        sketch.box((x, 67), (23, 9), "catch rate", style.GREEN)
        sketch.arrow((x, 39), (x, 62), style.PURPLE)
    sketch.text((17, 56), "observation\nerror", style.PURPLE, "left")
    sketch.text((83, 56), "observation\nerror", style.PURPLE, "right")
    sketch.arrow((27, 30), (73, 30))
    sketch.box((50, 67), (18, 9), "catch", style.GREEN)
    sketch.arrow((50, 30), (50, 62), style.GREEN)
    sketch.text((38, 18), "production")
    sketch.arrow((38, 21), (38, 29.5))
    sketch.text((62, 13), "process error:\na good or\nbad year", style.RED)
    sketch.arrow((62, 21), (62, 29.5), style.RED)


@Diagram.of(height=58)
def grid_or_walk(sketch: Sketch) -> None:
    """Two maps of the same posterior for r and K, which is a narrow curved ridge. On the left, a
    grid of points covers the map, and nearly all of them miss the ridge. On the right, a walk
    climbs to the ridge and then stays on it, so that nearly all its points are of use."""
    x, y = np.meshgrid(*[np.linspace(0, 1, 120)] * 2)

    def height(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return -(((x - 0.45) / 0.17) ** 2 + ((y - 0.26 / (x + 0.2)) / 0.045) ** 2) / 2

    rng, walk = np.random.default_rng(4), [np.array([0.85, 0.85])]
    while len(walk) < 55:
        trial = walk[-1] + rng.normal(0, 0.09, 2)
        if trial.max() < 0.9 and np.log(rng.random()) < height(*trial) - height(*walk[-1]):
            walk.append(trial)
    points = np.reshape(np.meshgrid(*[np.linspace(0.08, 0.92, 8)] * 2), (2, -1))
    cases = (
        (8, "A grid", points, "", "Most points\nare wasted"),
        (58, "A walk", np.transpose(walk), "-", "Most points are\non the ridge"),
    )
    for left, title, (across, up), line, words in cases:
        sketch.heading((left, 55), title)
        colours = [tint(style.BLUE, 0.2), tint(style.BLUE, 0.5)]
        sketch.ax.contourf(left + 38 * x, 16 + 34 * y, height(x, y), [-3, -0.8, 0], colors=colours)
        sketch.axes((left, 16), (39, 35), "r", "K")
        look = {"linestyle": line, "marker": "o", "markersize": 2.5, "linewidth": 0.5}
        sketch.line(left + 38 * across, 16 + 34 * up, style.RED, **look)
        sketch.text((left + 18, 7), words)
    sketch.text((90, 48.5), "start", style.RED)
