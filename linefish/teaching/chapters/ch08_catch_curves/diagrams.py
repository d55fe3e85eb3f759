"""Chapter 08."""

from __future__ import annotations

import numpy as np

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=88)
def limbs_of_a_catch_curve(sketch: Sketch) -> None:
    """Above, the fish in the sea get larger and fewer with age, and the two youngest ages are
    only partly exposed to the hook. Below, the catch at each age first rises, as the fish become
    exposed, and then falls in a straight line on a logarithmic scale, as they die."""
    across = np.array([16, 29, 44, 58, 73, 89])
    sketch.heading((2, 84), "In the sea")
    sketch.box((22, 66), (28, 30), colour=style.GREY, linewidth=0)
    sketch.box((67.5, 66), (61, 30), colour=style.ORANGE, linewidth=0)
    for x, number, length in zip(across, (7, 5, 4, 3, 2, 1), (6, 8, 10, 12, 13.5, 15), strict=True):
        for place in range(number):
            sketch.fish((x, 68.5 + (place - (number - 1) / 2) * (0.7 + 0.41 * length)), length)
    sketch.text((22, 54), "often missed")
    sketch.text((67.5, 54), "fully exposed to the hook")
    sketch.hook((95, 79), 6)
    sketch.line([95, 95], [79.4, 85], style.GREY, linewidth=0.8)

    sketch.heading((2, 46), "In the catch")
    sketch.axes((8, 11), (90, 31), "age", "log of number")
    high = np.r_[19, 33, 39 - 0.5 * (across[2:] - 44)]
    sketch.line(across[:3], high[:3], style.GREY, marker="o")
    sketch.line(across[2:], high[2:], style.RED, marker="o")
    sketch.line([44, 44], [11, 39], style.GREY, linestyle=":", linewidth=1)
    sketch.text((31, 19), "rising\nlimb", style.GREY)
    sketch.text((80, 38), "falling limb:\nits slope is −Z", style.RED)
    sketch.text((44, 7), "age of full selection")


@Diagram.of(height=82)
def year_classes_in_one_sample(sketch: Sketch) -> None:
    """Two stocks in which half of the fish die each year. In the first, every year class began
    with 8 fish, and 8, 4 and 2 are left at ages 3, 4 and 5. In the second, the older classes began
    with 12 and 16, so 8, 6 and 4 are left, and the fish seem to die more slowly."""
    stocks = ((78, "Steady recruitment", (8, 8, 8)), (47, "Falling recruitment", (8, 12, 16)))
    for top, title, starts in stocks:
        sketch.heading((2, top), title)
        depth = 11 + max(starts)
        for past, start in enumerate(starts):
            x, left = 18 + 32 * past, start // 2**past
            sketch.box((x, top - 4 - depth / 2), (30.5, depth), linewidth=0)
            for place in range(start):
                at = (x + 7.3 * (place % 4 - 1.5), top - 8 - 4.3 * (place // 4))
                sketch.fish(at, 6.6, ghost=place >= left)
            sketch.text((x, top - depth), f"age {3 + past}: {left} fish")
    sketch.fish((8, 11), 6.6, ghost=True)
    sketch.text((14, 11), "has died since age 3", style.GREY, "left")
    sketch.text((4, 5), "In both stocks, half of the fish die each year.", align="left")
