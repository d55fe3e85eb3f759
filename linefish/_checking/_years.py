"""Reads the order of time from labels, and notices years that are mistyped or have two digits."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._common._types import Array
from .._common._words import listed
from ..errors import DataError, caution
from . import _labels


def dates(index: pd.Index) -> Array | None:
    """Numbers that put an index in order of time, or None unless it holds years or dates."""
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex | pd.TimedeltaIndex):
        return index.asi8
    labels = _labels.numbers(index)
    return labels if _labels.are_years(labels) or _labels.is_named(index, "year") else None


def in_time(columns: Mapping[str, Any]) -> tuple[np.ndarray | None, list[str]]:
    """For a method that takes no years: what sorts its rows by time, or None to leave them.

    The doubts come second. Other labels that do not rise may be the row numbers of a sorted table,
    or months that pass the new year, so those rows stay as they are.
    """
    labelled = {name: v.index for name, v in columns.items() if isinstance(v, pd.Series)}
    for name, index in labelled.items():
        if (times := dates(index)) is not None:
            check(name, times if _labels.is_named(index, "year") else [])
            return np.argsort(times, kind="stable"), []
    for name, index in labelled.items():
        if (labels := _labels.numbers(index)) is not None and (np.diff(labels) < 0).any():
            return None, [
                f"The labels of {name} ({listed(index)}) do not rise, but its rows were taken as "
                "in order of time. If they are, use .reset_index(drop=True); if not, sort them."
            ]
    return None, []


def check(name: str, years: Any) -> list[str]:
    """Warn of years that seem mistyped, and refuse those that must be."""
    distinct = np.unique(np.asarray(years, dtype=float))
    distinct = distinct[np.isfinite(distinct)]
    return two_digits(name, distinct) or _stray(name, distinct)


def _stray(name: str, distinct: Array) -> list[str]:
    """Warn of a year or two far from the rest, and outside the calendar or still to come.

    A year long past may be that of an old survey.
    """
    real = (distinct >= _labels.CALENDAR[0]) & (distinct <= datetime.date.today().year + 1)
    if real.sum() < max(3, len(distinct) - 2):
        return []
    first, last = distinct[real][[0, -1]]
    if not len(odd := distinct[~real & ((distinct < first) | (distinct > last + 25))]):
        return []
    return [
        caution(
            f"{name} has the year {listed(odd)}, but the others run from {first:g} to {last:g}. "
            "Look for a mistyped year."
        )
    ]


def two_digits(name: str, distinct: Array) -> list[str]:
    """Refuse rising years of two digits that cross a century, or warn if they only seem to."""
    if len(distinct) < 2 or not 0 <= distinct[0] < 100:
        return []
    advice = "Write each year in full, such as 1999 and 2000."
    short, steps = distinct < 100, np.diff(distinct)
    if not short.all() and _labels.are_years(distinct[~short]):
        raise DataError(
            f"{name} has the year {listed(distinct[short])} beside {distinct[-1]:g}. {advice}"
        )
    over = distinct[0] + 100 - distinct[-1]  # the step from the last year to the first, as 99 to 00
    if not short.all() or steps.max() < max(20, 2 * over):
        return []
    at = steps.argmax()
    found = (
        f"{name} has no year between {distinct[at]:g} and {distinct[at + 1]:g}, so these look like "
        f"years of two digits, in which {distinct[0]:02g} comes after {distinct[-1]:g}."
    )
    if len(steps) > 1 and over <= np.delete(steps, at).max():
        raise DataError(f"{found} {advice}")
    return [caution(f"{found} They were taken as they stand. {advice}")]
