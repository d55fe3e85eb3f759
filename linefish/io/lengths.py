"""Reads a length frequency, from counts in any layout or from single fish."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed, number
from .._checking._lengths import SLACK, class_numbers, whole_if_possible
from ..errors import DataError, caution
from .choosing import Choice
from .classes import round_width
from .grid import Source, within_limit
from .options import Options
from .sample import read_assuming


def read_lengths(
    path: Source,
    *,
    width: float | None = None,
    classes: str | None = None,
    columns: Mapping[str, Any] | None = None,
    across: str | None = None,
    species: str | None = None,
    where: Mapping[str, Any] | None = None,
    pool: Any = (),
    **options: Any,
) -> pd.DataFrame:
    """Read the number of fish in each length class.

    The file may have a length and a count in each row; lengths down the side with years, months
    or dates across; classes across; or single lengths, in one column or in a column for each
    year. A single column needs no header.

    Parameters
    ----------
    path
        A text file or a workbook.
    width
        The width of a class. Counts can be regrouped only into a multiple of their own width.
        For single lengths the default is a round width that makes at most about 100 classes.
    classes : {"lower", "midpoint", "upper"}, optional
        Which part of its class a label such as 20 is. Without it, the header decides; or else
        labels such as 2.5 and 7.5 are midpoints, and others are lower limits.
    columns
        Your headers, as in ``{"length": "LF", "count": ["North", "South"]}``.
    across : {"length", "age", "month"}, optional
        What the columns are, if their headers are small numbers that could be either.
    species, where
        The rows to keep, as in ``where={"gear": "handline"}``.
    pool
        Headers of columns whose stocks, species or surveys may be added together.
    **options
        As in `read_table`.

    Returns
    -------
    pandas.DataFrame
        ``lower`` and ``count``, after ``year``, or ``year`` and ``date``, where the file gives
        them. Months without a year come as ``month``. Every sample has every class, the empty
        ones too. ``attrs`` holds the ``width``, the ``units`` and the ``notes``, which say how
        the labels were taken.

    Examples
    --------
    >>> import io, linefish as lf
    >>> lf.io.read_lengths(io.BytesIO(b"Length,2022,2023\\n22.5,4,1\\n27.5,9,6\\n"))
       year  lower  count
    0  2022   20.0      4
    1  2022   25.0      9
    2  2023   20.0      1
    3  2023   25.0      6
    """
    choice = Choice(where, species, pool)
    asked = ("sex",) * any(key.lower().startswith(("sex", "gender")) for key in choice.where)
    how = {"classes": classes, "across": across, "only": ("year", "month", "date", *asked)}
    fish, notes = read_assuming(path, Options.of(options), choice, columns, **how), []
    choice.check("the file")
    facts = fish.attrs
    for words in facts["warnings"]:
        caution(words)
    if (
        unmeasured := ~(fish["length"] > 0)
        & (fish.get("count", 1) > 0)
        & ~(fish.get("lower", -1) >= 0)
    ).any():
        rows = listed(fish.index[unmeasured].tolist())
        notes.append(
            caution(f"Left out {counted(unmeasured.sum(), 'row')} with no length: row {rows}.")
        )
    fish = fish[~unmeasured].dropna(subset="length")
    if fish.empty:
        raise DataError("The file has no lengths.")
    table, width = _counted(fish, facts.get("width"), width)
    if "width" not in facts:
        notes.append(f"Single lengths were counted in classes {width:g} wide.")
    table.attrs = {
        "notes": (*facts["notes"], *notes),
        "units": {"lower": unit} if (unit := facts["units"].get("length")) else {},
        "width": width,
    }
    return table


def _counted(fish: pd.DataFrame, own: float | None, width: Any) -> tuple[pd.DataFrame, float]:
    """The counts in every class of every sample, and the width of a class."""
    lengths = fish["lower" if own else "length"].to_numpy()
    if width is None:
        width = own or round_width(lengths, 100)
    width = number("width", width, above=0)
    if own and (width < own / 2 or abs(width / own - round(width / own)) > SLACK):
        raise DataError(
            f"The file's classes are {own:g} wide, so width must be a multiple of that."
        )
    start = lengths.min() % own if own else 0.0
    place = class_numbers(lengths, width, start)
    samples = fish[fish.columns.intersection(["year", "date"])].reset_index(drop=True)
    if "month" in fish and "date" not in fish:
        parts = fish.reindex(columns=["year", "month", "day"]).fillna({"day": 1})
        if "year" in fish:
            samples["date"] = pd.to_datetime(parts.reset_index(drop=True))
        else:
            samples["month"] = parts["month"].to_numpy()
    which = np.zeros(len(fish), dtype=int)
    if len(samples.columns):
        which = samples.groupby(list(samples), dropna=False).ngroup().to_numpy()
    first, size = np.unique(which, return_index=True)[1], int(np.ptp(place)) + 1
    within_limit(
        "The table of samples by classes", len(first) * size, "cells", "Give a larger width=."
    )
    count = np.bincount(which * size + place - place.min(), fish.get("count"), len(first) * size)
    lower = (start + width * np.arange(place.min(), place.max() + 1)).round(6)
    table = samples.iloc[np.repeat(first, size)].reset_index(drop=True)
    return table.assign(lower=np.tile(lower, len(first)), count=whole_if_possible(count)), width
