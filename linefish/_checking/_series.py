"""Notices a mistyped value or a change of unit in amounts, before any curve is fitted to them.

Such a value can bend a model through itself, or stop the fit, so residuals may never show it.
Zeros and missing values are passed over. Each check warns, and returns its notes.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .._common._display import figures
from .._common._types import Array
from .._common._words import listed
from ..errors import caution

LEAST, SURE = np.log(5), np.log(100)  # no smaller step is a slip, and any larger one is doubted
ADVICE = "Look for a mistyped value or another unit: even one can move the estimates."


def jumps(
    name: str, values: Array, when: Any, *, place: str = "", catch: bool = False
) -> list[str]:
    """Warn of a value far from both its neighbours in time, or a lasting step of 100 times.

    `when` holds the years; or, after the word `place`, the labels of rows that are in order. How
    far is too far depends on the series' usual step. A fishery may begin or end with next to
    nothing, so a low value at either end must be out by 100 times. A `catch` is not judged where
    it and its neighbours are too small to matter.
    """
    order = np.arange(len(values)) if place else np.argsort(np.asarray(when), kind="stable")
    order = order[values[order] > 0]
    values, when = values[order], np.asarray(when)[order]
    if len(values) < 4:
        return []
    steps = np.diff(np.log(values))
    limit = np.clip(6 * np.median(np.abs(steps)), LEAST, SURE)
    if catch:
        steps[np.maximum(values[1:], values[:-1]) < np.quantile(values, 0.75) / 20] = 0
    alone = np.zeros(len(values), dtype=bool)
    alone[1:-1] = (steps[1:] * steps[:-1] < 0) & (
        np.minimum(abs(steps[1:]), abs(steps[:-1])) > limit
    )
    # An end has only one neighbour, which may be the one at fault.
    above = np.array([-steps[0], steps[-1]])
    alone[[0, -1]] = ((above > limit + 0.3) | (above < -SURE)) & ~alone[[1, -2]]

    def named(i: int) -> str:
        return f"{values[i]:g} in {place}{listed([when[i]])}"

    if alone.any():
        usual = np.median(values[max(alone.argmax() - 2, 0) :][:5])
        found = listed(map(named, np.flatnonzero(alone).tolist()))
        return [caution(f"{name} is {found}, against about {figures(usual, 3)} nearby. {ADVICE}")]
    if np.abs(steps).max() > SURE:
        at = int(np.abs(steps).argmax())
        return [caution(f"{name} jumps from {named(at)} to {named(at + 1)}. {ADVICE}")]
    return []


def apart(
    name: str, values: Array, describe: Callable[[int], str], side: str = "above"
) -> list[str]:
    """Warn of up to five records far "above" or "below" all the rest, which may have long tails."""
    known, sign = np.flatnonzero(values > 0), 1 if side == "above" else -1
    order = known[np.argsort(-sign * values[known], kind="stable")]
    logs = sign * np.log(values[order])
    reach = 2 + 20 / max(len(logs), 1)  # the scatter of a few records is itself uncertain
    for count in range(min(5, len(logs) // 6), 0, -1):
        if logs[count - 1] - logs[count] > np.clip(reach * logs[count:].std(ddof=1), LEAST, SURE):
            found = listed(f"{values[i]:g} in {describe(i)}" for i in order[:count])
            rest = values[order[count]]
            return [caution(f"{name} is {found}, but no other is {side} {rest:g}. {ADVICE}")]
    return []
