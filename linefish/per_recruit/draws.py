"""Reference points for many stocks, each of which the data allow."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
import pandas as pd

from .._common._progress import progress
from ..errors import AssumptionWarning
from .reference_points import PerRecruit

T = TypeVar("T")
POINTS = ("F_max", "F_01", "F_SB50")


def reference_points(
    draws: Sequence[T], stock: Callable[[T], tuple[PerRecruit, float]]
) -> pd.DataFrame:
    """A row for each draw: its `POINTS`, ``F`` and ``spawning_ratio``.

    `stock` gives a draw's model and its F. If F is NaN, the last two columns are left out.
    """
    rows = []
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        for draw in progress(draws, "Reference points"):
            model, F = stock(draw)
            rows.append((*model.reference_points(), F, model.spawning_ratio(F)))
    return pd.DataFrame(rows, columns=[*POINTS, "F", "spawning_ratio"]).dropna(axis=1)


def chances(found: pd.DataFrame) -> dict[str, float]:
    """The share of those draws in which F is above each reference point."""
    return {f"F_above_{name}": float(np.mean(found["F"] > found[name])) for name in POINTS}
