"""The reasons not to trust ELEFAN. Most functions return the words of their warnings."""

from __future__ import annotations

import numpy as np

from ..._checking import _inputs, _slips
from ..._checking._lengths import Frequency, are_whole
from ..._common._types import Array
from ...errors import DataError
from ...mortality.from_lengths import _classes
from ._dated import Dated
from .points import rn
from .search import Found, Searches, Space


def same_unit(fish: Frequency, low: float, high: float) -> None:
    """Refuse values of linf that cannot belong to these fish."""
    if high < fish.median / 2 or low > 5 * fish.upper[fish.count > 0][-1]:
        raise DataError(
            f"linf is {_inputs.listed(dict.fromkeys([low, high])).replace('and', 'to')}, but the "
            f"fish measure {_classes.span(fish, fish.count > 0)}. Check that both are in one unit, "
            "and that the index of the table holds the lower class limits."
        )


def movement(samples: Dated) -> float:
    """How far the samples differ, beyond chance: the typical greatest gap between the share of a
    sample under some length and the share of all. Fast growers give 0.15 or more."""
    sizes = samples.counts.sum(axis=1)
    under = samples.counts.cumsum(axis=1) / sizes[:, None]
    gaps = np.abs(under - under.mean(axis=0)).max(axis=1)
    chance = 0.6 / sizes if are_whole(samples.counts) else 0
    return float(np.sqrt(max(np.mean(gaps**2 - chance), 0)))


def thin(samples: Dated, window: int, seasonal: bool) -> list[str]:
    """What the samples lack, whichever curve is best."""
    fish, seasons, found = samples.pooled, np.sort(samples.times % 1), []
    covered = 1 - np.diff(seasons, append=seasons[0] + 1).max()
    if len(seasons) < 3 or covered < 0.24:
        found.append(
            f"With {_inputs.counted(len(seasons), 'sample')}, all from one part of the "
            "year, the peaks are hardly seen to move. The curve rests on their "
            "being a year apart. Sample through the year."
        )
    elif movement(samples) < 0.04:
        found.append(
            "The lengths are nearly the same on every date, so no peak is seen to move. The fish "
            "may grow slowly, or spawn all year. Do not use this curve: age or tag some fish."
        )
    elif seasonal and (covered < 0.6 or len(seasons) < 6):
        found.append(
            "Seasonal growth needs six or more samples, from all parts of the year. These cannot "
            "fix C and ts."
        )
    sizes = samples.counts.sum(axis=1)
    if are_whole(samples.counts) and (few := int((sizes < 30).sum())) > len(sizes) / 3:
        found.append(
            f"{few} of the {len(sizes)} samples have under 30 fish. Their peaks are mostly chance, "
            "but count as much as any others. Add together the samples of each month or quarter."
        )
    if (classes := np.ptp(np.flatnonzero(fish.count)) + 1) < 1.5 * window:
        found.append(
            f"The fish fill only {classes} classes, which is few for a window of {window}. Use "
            "narrower classes, or a smaller window."
        )
    advice = "It makes a false peak, so leave that class out."
    slips = (
        _classes.strays(fish),
        _slips.plus_group(fish.lower, fish.count, advice, kind="length"),
    )
    return found + [words for words in slips if words]


def about_curve(
    samples: Dated, space: Space, found: Found, curve: Array, rivals: Array
) -> list[str]:
    """The reasons not to trust the best curve."""
    fish = samples.pooled
    (linf, k), usual, doubts = curve[:2], fish.median, []
    places = space.places(np.vstack([found.tied, curve]))
    for side, name in enumerate(("linf", "k")):
        for end, reached in enumerate((places[:, side].min() < 0.02, places[:, side].max() > 0.98)):
            if reached:
                doubts.append(
                    f"The best score is reached at the {('lower', 'upper')[end]} end of the range "
                    f"of {name} ({space.ranges[side, end]:g}), so a better one may lie beyond it. "
                    f"Widen the range. If the best moves to the new end, the samples do not fix "
                    f"{name}."
                )
    if (np.abs(np.log(rivals / curve[:2])).max(axis=0) > np.log([1.5, 2])).any():
        low, high = rivals.min(axis=0), rivals.max(axis=0)
        doubts.append(
            f"Very different curves score nearly as well, with linf from {low[0]:.3g} to "
            f"{high[0]:.3g} and k from {low[1]:.2g} to {high[1]:.2g}. Look at .plot_surface(), and "
            "do not rely on the best alone."
        )
    followed = k > 0.3 and found.shares.max() > 0.75 and movement(samples) > 0.13
    if (gain := max(linf - usual, 0) * -np.expm1(-k) / usual) < 0.3 and k < 1 and not followed:
        doubts.append(
            f"By this curve a fish of the usual length ({usual:.3g}) grows by {gain:.0%} in a "
            "year. Year classes so close together merge, so the curves may be joining chance "
            "peaks. If the fish do grow slowly, age or tag some."
        )
    if (share := found.shares.max()) < 0.4:
        doubts.append(
            f"The best curve collects only {share:.0%} of the points, as one through chance peaks "
            "can. Look at .plot() to see whether any peaks move along it."
        )
    if linf > 2 * (longest := fish.upper[fish.count > 0][-1]):
        doubts.append(
            f"linf ({linf:.4g}) is over twice the length of the largest fish ({longest:g}). The "
            "samples show how fast small fish grow, but not where growth ends."
        )
    return doubts


def net_passed_over(searches: Searches) -> str:
    """The note for a fit that is not the highest score in its range."""
    whole = searches.whole
    return (
        f"A slow curve (k = {whole.best[1]:.2g}, Rn = {rn(whole.shares.max()):.3f}) scores higher, "
        "but was passed over. It is a net: its many cohorts catch the peaks whenever they start."
    )


def net_reported(searches: Searches, found: Found) -> str:
    """The warning for a fit whose curve is a net."""
    words = (
        f"The best curve keeps {found.chance / found.shares.max():.0%} of its points whenever its "
        "cohorts start. It is a net that catches the peaks, and does not follow them."
    )
    if searches.clear:
        linf, k = searches.clear.best[:2]
        words += f" The best that is no net has linf {linf:.3g} and k {k:.2g}."
    return f"{words} Give max_age, or use wider classes or a wider window."
