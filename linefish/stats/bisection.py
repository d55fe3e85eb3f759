"""Bisection: finds many roots at once."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._common._progress import progress
from .._common._types import Array


def bisect(short: Callable[[Array], np.ndarray], low: Array, high: Array, halvings: int) -> Array:
    """The highest value found in each bracket that is still `short` of its root, or else `low`.

    `short` takes a value for each bracket, and says yes or no to each. SciPy 1.12 searches one
    bracket a call, which is several times slower for a bootstrap or a set of futures.
    """
    for _ in progress(range(halvings), "Search"):
        middle = (low + high) / 2
        below = short(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return low
