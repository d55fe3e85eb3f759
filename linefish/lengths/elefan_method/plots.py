"""Draws samples along a calendar, and the curves of the cohorts that pass through them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ... import style
from ..._common._types import Array
from ._dated import Dated
from ._dates import MONTHS
from .points import length_at, lifespan

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_samples(ax: Axes, samples: Dated, values: Array) -> tuple[float, float]:
    """Draw bars from each date: right if positive, left if negative. Return the first and last."""
    from matplotlib.collections import PolyCollection

    times, fish = samples.times, samples.pooled
    gap = min(float(np.median(np.diff(times))), 0.5) if len(times) > 1 else 0.5
    sample, place = np.nonzero(values)
    bars = values[sample, place]
    reach = gap * (0.6 if bars.min() < 0 else 0.9) / np.abs(bars).max()
    x = times[sample, None] + np.outer(reach * bars, [0, 1, 1, 0])
    y = fish.lower[place, None] + fish.width * np.array([0, 0, 1, 1])
    colours = np.where(bars > 0, style.BLUE, "#BBBBBB").tolist()
    ax.add_collection(PolyCollection(list(np.dstack([x, y])), facecolors=colours, linewidths=0))
    top = fish.upper[fish.count > 0][-1]
    ax.vlines(times, 0, top, color=style.GREY, linewidth=0.5)
    first, last = times[0] - gap, times[-1] + gap
    label = fish.label if fish.label.lower().startswith("length") else "length"
    ax.set(xlim=(first, last), ylim=(0, 1.03 * top), xlabel="date", ylabel=style.literal(label))
    if last - first > 4:
        ax.set_xlabel("date (years)")
    else:
        step = 1 if last - first < 0.6 else 3 if last - first < 2.3 else 6
        months = step * np.arange(np.ceil(12 * first / step), 12 * last / step).astype(int)
        names = [MONTHS[m % 12] + (f"\n{m // 12}" if first > 100 else "") for m in months]
        ax.set_xticks(months / 12, names)
    return first, last


def cohort_lines(
    curve: Array, first: float, last: float, max_age: int | None
) -> tuple[Array, Array]:
    """Dates and lengths of every cohort between two dates, as one line with gaps."""
    years = lifespan(curve[1:2], max_age)[0]
    births = (np.arange(np.floor(first) - years, np.floor(last) + 1) + curve[2])[:, None]
    start, end = np.maximum(births, first), np.minimum(births + years, last)
    time = np.where(
        end > start, start + (end - start) * np.append(np.linspace(0, 1, 60), np.nan), np.nan
    )
    return time.ravel(), length_at(time, births, curve).ravel()
