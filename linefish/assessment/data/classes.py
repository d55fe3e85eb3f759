"""The length classes in which an assessment counts its fish."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ... import ageing
from ...io.classes import round_width
from ...projection.forecast import RECENT


def quantile(fish: pd.DataFrame, share: float) -> float:
    """The length that this share of the fish do not exceed."""
    counts = fish.groupby("length")["count"].sum()
    return float((counts.cumsum() >= share * counts.sum()).idxmax())


def class_width(fish: pd.DataFrame) -> float:
    """A round width that makes about 20 classes, and is no finer than the measurements."""
    lengths = fish["length"].to_numpy()
    lengths = lengths[lengths <= 1.25 * quantile(fish, 0.98)]  # A few giants do not set it.
    if own := fish.attrs.get("width"):
        return float(own * max(np.ceil(np.ptp(lengths) / own / 25 - 0.3), 1))
    return round_width(lengths, 25)


def class_start(fish: pd.DataFrame) -> float:
    """A class limit: one of the file's own, if it has classes."""
    return float(fish["lower"].min() % fish.attrs["width"]) if "lower" in fish else 0.0


def frequency(fish: pd.DataFrame, width: float) -> pd.Series:
    """The number of fish in each class, by its lower limit."""
    length, count = fish["length"].to_numpy(), fish["count"].to_numpy()
    classes = ageing.frequency(length, width=width, start=class_start(fish), count=count)
    return classes.set_index("lower")["count"]


def lately(fish: pd.DataFrame) -> pd.DataFrame:
    """The fish of the last three years, or all of them if they have no years."""
    if "year" not in fish or fish["year"].isna().all():
        return fish
    return fish[fish["year"] > fish["year"].max() - RECENT]
