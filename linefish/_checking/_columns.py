"""Reads a column, or an array of any shape, as numbers."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._common._types import Array
from .._common._words import counted, listed
from ..errors import DataError
from . import _labels


def column(name: str, values: Any) -> pd.Series:
    """Return one column of anything as a Series, keeping its row labels."""
    if isinstance(values, pd.Series):
        return values
    if callable(getattr(values, "predict", None)):
        raise DataError(
            f"{name} must be a column of values, not a fitted curve. Give the curve's values, as "
            "in fit.predict(age)."
        )
    if isinstance(values, str | bytes | Mapping | set) or not isinstance(values, Iterable):
        raise DataError(
            f"{name} must be a list, an array or a table's column, not {values!r:.60}. "
            f'To take a column from a table, write table["{name}"].'
        )
    if getattr(values, "ndim", 1) != 1:
        shape = getattr(values, "shape", None)
        raise DataError(f"{name} must be one column, but its shape is {shape}.")
    return pd.Series(values if isinstance(values, np.ndarray) else list(values))


def without_blanks(series: pd.Series) -> pd.Series:
    """The column with each empty or all-space text made a missing value."""
    blank = [isinstance(cell, str) and not cell.strip() for cell in series]
    return series.astype(object).mask(np.array(blank, dtype=bool))


def _floats(name: str, series: pd.Series) -> Array:
    """A column as a new float array, with NaN for each missing value."""
    if series.dtype.kind in "mMc":
        raise DataError(f"{name} holds {series.dtype} values. Convert them to plain numbers first.")
    if series.dtype.kind not in "fiub":
        given = without_blanks(series)
        series = pd.to_numeric(given, errors="coerce")
        unread = given[series.isna() & given.notna()]
        if len(unread):
            raise DataError(
                f"{name} has {counted(len(unread), 'value')} that cannot be read as a number; the "
                f"first is {unread.iloc[0]!r} in row {unread.index[0]}. "
                f"{_advice(name, unread, given.count())}"
            )
    return series.to_numpy(dtype=float, na_value=np.nan, copy=True)


def _advice(name: str, unread: pd.Series, filled: int) -> str:
    """What to do about the cells of a column that are not numbers."""
    first = unread.iloc[0]
    if isinstance(first, pd.Interval):
        return (
            "These are classes, as from pd.cut. Give their lower limits, [c.left for c in "
            "classes], or c.mid where midpoints are asked for."
        )
    if isinstance(first, datetime.date | datetime.timedelta | pd.Period):
        return "Convert dates and durations to plain numbers first, such as years."
    words = sorted(set(map(str, unread)))
    if len(unread) == filled and all(word.replace(" ", "").isalpha() for word in words):
        codes = {word: int(_labels.key(word) in (name, "yes", "true")) for word in words}
        example = f", as in .map({codes})" if len(words) == 2 and any(codes.values()) else ""
        return (
            f"The column holds only words: {listed(map(repr, words))}. If it is the right column, "
            f"give each word a number{example or ' with .map'}."
        )
    return (
        "Look for units, decimal commas or remarks in the column, and leave missing values empty."
    )


def numeric(name: str, values: Any) -> Array:
    """Return a column as a new float array, with NaN for each missing value."""
    series = column(name, values)
    read = _floats(name, series)
    if np.isinf(read).any():
        raise DataError(
            f"{name} is infinite in row {listed(series.index[np.isinf(read)])}. "
            "Look for a division by zero or the logarithm of zero."
        )
    return read


def array(name: str, value: Any) -> Array:
    """Return a number, or numbers of any shape, as floats, with NaN for each missing value."""
    if isinstance(value, float | int) or (type(value) is np.ndarray and value.dtype.kind in "fiub"):
        return np.asarray(value, dtype=float)
    if isinstance(value, pd.Series | pd.Index):
        return _floats(name, pd.Series(value))
    if isinstance(value, np.ma.MaskedArray) and value.dtype.kind in "fiub":
        return np.ma.filled(value.astype(float), np.nan)
    try:
        value = list(value) if isinstance(value, Iterator) else value
        cells = np.asarray(value)
        if cells.dtype.kind in "fiub":
            return cells.astype(float)
        if cells.dtype.kind == "U":  # NumPy would make text of a NaN beside text
            cells = np.asarray(value, dtype=object)
        if cells.ndim or value is pd.NA or cells.dtype.kind in "mMc":
            return _floats(name, pd.Series(cells.ravel())).reshape(cells.shape)
        return np.asarray(float(value))
    except DataError:
        raise
    except (TypeError, ValueError):
        raise DataError(f"{name} must be a number or numbers, not {value!r:.60}.") from None
