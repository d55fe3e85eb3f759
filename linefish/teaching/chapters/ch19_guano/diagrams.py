"""Chapter 19."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Circle

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import INK, Point, Sketch, tint

# fmt: off
COAST = np.array([  # degrees east and south, roughly, from the west coast round to the east
    (17.45, 30.6), (17.85, 31.25), (18.19, 31.7), (18.3, 32.09), (18.33, 32.4), (18.15, 32.75),
    (17.95, 32.7), (17.85, 32.85), (17.95, 33.1), (18.3, 33.5), (18.47, 33.87), (18.32, 34.05),
    (18.48, 34.35), (18.5, 34.1), (18.82, 34.1), (18.83, 34.38), (19.3, 34.45), (19.3, 34.62),
    (20.0, 34.83), (20.5, 34.47), (20.85, 34.46), (21.3, 34.42), (21.9, 34.35), (22.15, 34.12),
    (22.55, 34.0), (23.4, 34.1), (23.6, 33.98), (24.85, 34.2), (25.0, 33.97), (25.7, 34.03),
    (25.65, 33.85), (25.9, 33.7), (26.45, 33.75), (27.1, 33.5), (27.6, 33.2),
])
GANNET = [
    (0.52, 0.06), (0.52, 0.06), (0.3, 0.3), (0.05, 0.5), (-0.14, 0.56), (-0.15, 0.76),
    (-0.14, 0.94), (-0.26, 1.01), (-0.38, 0.94), (-0.38, 0.86), (-0.29, 0.8), (-0.31, 0.62),
    (-0.36, 0.42), (-0.24, 0.18), (0.0, 0.08), (0.28, 0.1),
]
SACK = [
    (-0.42, 0), (-0.42, 0), (-0.48, 0.35), (-0.38, 0.72), (-0.08, 0.82), (-0.22, 1), (-0.22, 1),
    (0.22, 1), (0.22, 1), (0.08, 0.82), (0.38, 0.72), (0.48, 0.35), (0.42, 0), (0.42, 0),
]
PILCHARD = [
    (0.52, 0), (0.38, 0.09), (0.05, 0.12), (-0.35, 0.025), (-0.5, 0.11), (-0.5, 0.11), (-0.42, 0),
    (-0.5, -0.11), (-0.5, -0.11), (-0.35, -0.025), (0.05, -0.12), (0.38, -0.09),
]
# fmt: on


def _pilchard(sketch: Sketch, at: Point, length: float) -> None:
    sketch.shape([(0.14, 0.09), (0.05, 0.18), (-0.04, 0.08)], at, length, style.BLUE)
    sketch.shape(PILCHARD, at, length, style.BLUE, cuts=3)
    sketch.eye((0.39, 0.015), at, length, 0.02)


def _gannet(sketch: Sketch, feet: Point, height: float) -> None:
    """A Cape gannet that faces left: white, with a yellow head and black flight feathers."""
    head = [(-0.15, 0.72), (-0.135, 0.94), (-0.26, 1.005), (-0.38, 0.94), (-0.37, 0.85)]
    head += [(-0.28, 0.8), (-0.29, 0.72)]
    wing = [(-0.08, 0.26), (0.2, 0.24), (0.36, 0.26), (0.62, 0.1), (0.62, 0.1), (0.14, 0.15)]
    leg = [(-0.06, 0.14), (-0.06, 0.03), (-0.22, 0), (0, 0), (-0.02, 0.14)]
    bill = [(-0.36, 0.95), (-0.62, 0.87), (-0.36, 0.86)]
    sketch.shape(leg, feet, height, facecolor=INK)
    sketch.shape(GANNET, feet, height, cuts=3, facecolor="white")
    sketch.shape(head, feet, height, cuts=3, facecolor="#F3D98B", linewidth=0)
    sketch.shape(GANNET, feet, height, cuts=3, fill=False)
    sketch.shape(wing, feet, height, cuts=3, facecolor=INK)
    sketch.shape(bill, feet, height, facecolor=tint(style.SKY, 0.4))
    sketch.eye((-0.32, 0.925), feet, height, 0.018)


@Diagram.of(height=70)
def from_fish_to_guano(sketch: Sketch) -> None:
    """A shoal of young pilchard feeds a gannet, whose guano is scraped into a sack and weighed.
    The first link fails if the birds eat other fish or move away. The second fails if rain washes
    the guano off, or the island is not scraped."""
    for at in ((10, 57), (20, 53.5), (9, 50), (19, 46), (9, 42.5)):
        _pilchard(sketch, at, 12)
    _gannet(sketch, (51, 39), 21)
    sketch.shape(SACK, (87, 39), 19, cuts=3, facecolor=tint(style.ORANGE, 0.35))
    sketch.line([84.6, 89.4], [55, 55], zorder=7)
    sketch.text((87, 46), "guano")
    sketch.heading((14, 65.5), "What we want", "center")
    sketch.heading((83, 65.5), "What we have", "center")
    for x, words in ((14, "young\npilchard"), (51, "birds rear\nchicks"), (87, "tonnes\nscraped")):
        sketch.text((x, 32), words)
    sketch.arrow((28, 49), (40, 49))
    sketch.arrow((62, 49), (75, 49))
    faults = (
        (26, 33.5, "Fails if the birds\neat other fish,\nor move away"),
        (74, 68.5, "Fails if rain washes\nit off, or nobody\nscrapes the island"),
    )
    for middle, link, words in faults:
        sketch.box((middle, 12), (43, 18), words, style.RED)
        sketch.line([link] * 2, [21, 47], style.RED, linewidth=1, linestyle=":")


@Diagram.of(height=68)
def two_guano_islands(sketch: Sketch) -> None:
    """A sketch map of the South African coast. The birds of Lambert's Bay, on the west coast, eat
    young pilchard. The fish are thought to move round the Cape as they grow, and the birds of Algoa
    Bay, on the south coast, eat the adults some years later."""

    def place(east: Any, south: Any) -> Any:
        return 7.3 * (east - 14.2), 66 - 8.7 * (south - 30.6)

    x, y = place(*COAST.T)
    sketch.box((50, 34), (96, 64), colour=style.SKY, linewidth=0)
    sketch.ax.fill([*x, x[-1]], [*y, y[0]], color="#F6EDD9", linewidth=0, zorder=2)
    sketch.line(x, y, style.GREY, linewidth=1)
    for island in (place(18.25, 32.09), place(26.29, 33.86)):
        sketch.ax.add_patch(Circle(island, 1.3, color=style.RED, zorder=7))
    sketch.heading((33, 58), "Lambert's Bay")
    sketch.text((33, 53), "birds eat recruits", align="left")
    sketch.heading((96, 47.5), "Algoa Bay", "right")
    sketch.text((93, 42.7), "birds eat adults", align="right")
    sketch.text((33.5, 39.5), "Cape Town", style.GREY, "left")
    at: Point
    for at in ((18, 57), (12, 53), (21, 51), (14, 47)):
        _pilchard(sketch, at, 8)
    for at in ((85, 29), (83, 22.5)):
        _pilchard(sketch, at, 17)
    sketch.arrow((19, 43), (71, 24), style.BLUE, bend=0.42)
    sketch.text((50, 10), "If the fish move east as they grow,\ngood years reach Algoa Bay later")


@Diagram.of(height=76)
def a_record_as_waves(sketch: Sketch) -> None:
    """An uneven record is the sum of a long wave that fits into it once and a short wave that fits
    five times. The period is the time from one crest to the next. The amplitude is the height of a
    crest above the mean."""
    t = np.linspace(0, 1, 300)
    long, short = 6 * np.sin(2 * np.pi * t), 4.5 * np.sin(10 * np.pi * t)
    rows = (
        (62, long + short, "The record", style.RED),
        (37, long, "is wave 1", style.BLUE),
        (14, short, "plus wave 5", style.BLUE),
    )
    for level, wave, name, colour in rows:
        sketch.heading((2, level), name)
        sketch.line([30, 97], [level] * 2, style.GREY, linewidth=0.8, linestyle="--")
        sketch.line(30 + 67 * t, level + wave, colour)
    sketch.arrow((46.75, 37), (46.75, 43), both=True)
    sketch.text((46.75, 33.5), "amplitude")
    sketch.arrow((60.15, 20.5), (73.55, 20.5), both=True)
    sketch.text((66.85, 24), "period")
    sketch.arrow((30, 4), (84, 4), style.GREY)
    sketch.text((97, 4), "years", style.GREY, "right")
