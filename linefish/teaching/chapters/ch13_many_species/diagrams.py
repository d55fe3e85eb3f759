"""Chapter 13."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Ellipse, FancyArrowPatch
from scipy import interpolate

from .... import datasets, style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Point, Sketch

SHOALS = ("anchovy", "pilchard", "round herring", "lanternfish")
BIRDS = ("gannets", "cormorants", "penguins")


def _seal(sketch: Sketch, at: Point, size: float) -> None:
    """A fur seal, sitting up on its front flippers."""
    back = [(-0.5, -0.3), (-0.36, -0.2), (-0.15, -0.06), (0.08, 0.04), (0.18, 0.24), (0.28, 0.34)]
    front = [(0.47, 0.33), (0.37, 0.21), (0.36, 0), (0.28, -0.18), (0.42, -0.31), (0.2, -0.3)]
    belly = [(0.12, -0.24), (-0.1, -0.3), (-0.3, -0.3)]
    points = [*back, *front, *belly, back[0]]
    smooth = interpolate.PchipInterpolator(np.arange(len(points)), points)
    sketch.shape(smooth(np.linspace(0, len(points) - 1, 200)), at, size, style.GREY)
    sketch.eye((0.32, 0.29), at, size, 0.018)


def _squid(sketch: Sketch, at: Point, size: float) -> None:
    """A squid, with its fins to the left and its arms to the right."""
    along = np.linspace(0, 1, 20)
    for spread in np.linspace(-0.12, 0.12, 6):
        y = spread * (0.3 + along**2)
        sketch.line(at[0] + size * (0.2 + 0.3 * along), at[1] + size * y, style.PURPLE, linewidth=1)
    fins = [(-0.5, 0), (-0.28, 0.16), (-0.1, 0), (-0.28, -0.16)]
    head = [(0.08, 0.055), (0.23, 0.05), (0.23, -0.05), (0.08, -0.055)]
    mantle = [(-0.5, 0), (-0.2, 0.07), (0.1, 0.075), (0.1, -0.075), (-0.2, -0.07)]
    for part in (fins, head, mantle):
        sketch.shape(part, at, size, style.PURPLE)
    sketch.eye((0.165, 0), at, size, 0.022)


def _boat(sketch: Sketch, at: Point, size: float) -> None:
    cabin = [(-0.05, -0.05), (-0.05, 0.16), (0.18, 0.16), (0.23, -0.05)]
    hull = [(-0.5, -0.05), (0.1, -0.05), (0.5, 0.02), (0.34, -0.24), (-0.45, -0.24)]
    for part in (cabin, hull):
        sketch.shape(part, at, size, style.ORANGE)
    mast = np.array([(-0.2, -0.05), (-0.2, 0.3), (-0.47, -0.05)]) * size + at
    sketch.line(mast[:, 0], mast[:, 1], style.ORANGE, linewidth=1)


def _bird(sketch: Sketch, at: Point, size: float) -> None:
    x = np.linspace(-0.5, 0.5, 41)
    sketch.line(at[0] + size * x, at[1] + 0.2 * size * np.sin(4.6 * np.abs(x)), style.GREY)


def _flow(sketch: Sketch, start: Point, end: Point, flow: float | None, bend: float = 0) -> None:
    """An arrow that thickens with the flow. One of unknown size is dashed."""
    colour, width = (style.RED, 1.3) if flow is None else (style.GREY, 0.5 + 0.2 * np.sqrt(flow))
    path: dict[str, Any] = {"connectionstyle": f"arc3,rad={bend}", "color": colour, "shrinkA": 0}
    dashes = (0, (3, 2)) if flow is None else "-"
    shaft = {"arrowstyle": "-", "linewidth": width, "linestyle": dashes, "shrinkB": 4 + width}
    head = {"arrowstyle": "-|>", "linewidth": 0, "mutation_scale": 12 + 2.5 * width, "shrinkB": 0}
    for part in (shaft, head):  # drawn apart, so that the head is not dashed
        sketch.ax.add_patch(FancyArrowPatch(start, end, capstyle="butt", **(path | part)))


@Diagram.of(height=122)
def benguela_food_web(sketch: Sketch) -> None:
    """The main paths of food in the southern Benguela. Plankton feed small shoaling fish such as
    anchovy. Those are eaten by snoek, squid, hake, seabirds and seals, and caught by boats. Squid
    are eaten by snoek, hake and seals. Hake are taken by seals and boats, and by other hake. The
    flows into the squid are dashed, because their size is unknown."""
    table = datasets.load("benguela_flows")

    def known(prey: tuple[str, ...], *predators: str) -> float:
        rows = table["prey"].isin(prey) & table["predator"].isin(predators)
        return float(table["flow"][rows].sum())

    for y, height in ((107, 26), (72, 24), (42, 18), (20, 12)):
        sketch.box((50, y), (97, height), colour=style.SKY, facecolor="#F1F8FD", linewidth=0)
    sketch.text((14, 116), "seabirds")
    _bird(sketch, (11, 107), 10)
    _bird(sketch, (17, 102.5), 8)
    sketch.text((50, 116), "seals")
    _seal(sketch, (50, 106), 19)
    sketch.text((84, 116), "boats")
    _boat(sketch, (84, 106), 19)
    sketch.fish((20, 70), 19, style.GREEN)
    sketch.text((19, 79), "snoek and\nothers", linespacing=1)
    _squid(sketch, (48, 70), 17)
    sketch.text((48, 76), "squid")
    sketch.fish((77, 70), 19)
    sketch.text((78, 77), "hake")
    for place, x in enumerate(range(14, 90, 9)):
        sketch.fish((x, 46.5 - 2 * (place % 2)), 7, style.SKY)
    sketch.text((50, 37.5), "anchovy and other small shoaling fish")
    sketch.text((50, 18.5), "plankton")
    for place, x in enumerate([*range(12, 39, 4), *range(63, 90, 4)]):
        centre = (x, 19.5 + 2.5 * np.sin(2.4 * place))
        colour = style.ORANGE if place % 2 else style.GREEN
        sketch.ax.add_patch(Ellipse(centre, 2.4, 1.2, angle=50 * place, color=colour, zorder=5))

    snoek = "snoek and others"
    arrows: list[tuple[Point, Point, float | None, float]] = [
        ((50, 22), (50, 34), known(("phytoplankton", "zooplankton"), *SHOALS), 0),
        ((22, 50), (21, 65), known(SHOALS, snoek), 0),
        ((47, 50), (47, 66), None, 0),
        ((76, 50), (77, 65), known(SHOALS, "hake"), 0),
        ((8, 49), (7, 102), known(SHOALS, *BIRDS), -0.1),
        ((92, 49), (91, 100), known(SHOALS, "fishery"), 0.15),
        ((33, 50), (43, 98.5), known(SHOALS, "seals"), -0.15),
        ((39, 71), (30.5, 71), known(("squid",), snoek), 0),
        ((57.5, 71), (67, 71), known(("squid",), "hake"), 0),
        ((70, 65.5), (54, 66), None, -0.5),
        ((48, 79.5), (49, 98.5), known(("squid",), "seals"), 0),
        ((72, 79), (57, 98.5), known(("hake",), "seals"), 0),
        ((79, 80.5), (82, 100), known(("hake",), "fishery"), 0),
        ((83, 65.5), (84, 74.5), known(("hake",), "hake"), 1.6),
    ]
    for start, end, flow, bend in arrows:
        _flow(sketch, start, end, flow, bend)
    _flow(sketch, (4, 9), (14, 9), 30)
    sketch.text((16, 9), "from food to eater; thicker is more", align="left")
    _flow(sketch, (4, 3.5), (14, 3.5), None)
    sketch.text((16, 3.5), "amount unknown", style.RED, "left")


@Diagram.of(height=76)
def two_paths_from_seals(sketch: Sketch) -> None:
    """Two paths lead from fewer seals to the prey fish that we catch. On the direct path, seals eat
    fewer of the prey, which is a gain. On the indirect path, seals eat fewer predatory fish, and
    those increase and eat more of the prey, which is a loss."""
    sketch.heading((30, 72), "Fewer seals", "center")
    _seal(sketch, (30, 60), 22)
    sketch.fish((76, 41), 26)
    sketch.text((76, 31.5), "more predatory fish")
    for at in ((21, 15), (33, 16), (27, 10.5), (39, 11)):
        sketch.fish(at, 10, style.SKY)
    sketch.heading((34, 3.5), "More prey fish, or fewer?", "center")
    sketch.arrow((30, 50), (30, 21), style.GREEN)
    sketch.text((27, 36), "Direct path:\nseals eat\nless prey.\nA gain", style.GREEN, "right")
    sketch.arrow((43, 58), (72, 48), style.RED, bend=-0.25)
    sketch.text((75, 65), "Indirect path: seals\neat fewer predators", style.RED)
    sketch.arrow((66, 28), (46, 14), style.RED, bend=-0.25)
    sketch.text((80, 18), "They eat\nmore prey.\nA loss", style.RED)
