"""Checks a table by year and age, with errors that name the year and the age."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..errors import DataError, caution
from . import _labels, _years
from ._inputs import counted, listed, without_blanks

LAYOUT = "with the years in the index and the ages in the columns"
OLDEST = 999  # a label above this is a year


def by_year_and_age(name: str, table: Any) -> pd.DataFrame:
    """Return a new table of floats, with whole years and ages in rising order.

    Every cell must be a number from zero up, and at least one must be above zero. Years and ages
    may have gaps: a method that follows cohorts also calls `unbroken`.
    """
    if not isinstance(table, pd.DataFrame):
        raise DataError(
            f"{name} must be a DataFrame {LAYOUT}, not a {type(table).__name__}. "
            "Write pd.DataFrame(values, index=years, columns=ages)."
        )
    if table.empty:
        raise DataError(f"{name} is empty. It needs a table {LAYOUT}.")
    _upright(name, table)
    years = whole_labels(name, "year", table.index, f"It needs a table {LAYOUT}.")
    ages = whole_labels(
        name,
        "age",
        table.columns,
        'Move a column of years to the index with .set_index("year"), drop any totals, and name '
        "each other column by its age alone (a plus group by its first age).",
    )
    if ages.max() > OLDEST:
        raise DataError(
            f"{name} has the age {ages.max()}, which looks like a year. It needs a table "
            f"{LAYOUT}: turn it over with .T."
        )
    if ages.min() < 0:
        raise DataError(f"{name} has the age {ages.min()}, but an age cannot be below zero.")
    if odd := [str(kind) for kind in table.dtypes if kind.kind in "mMcb"]:
        raise DataError(f"{name} holds {odd[0]} values. Convert them to plain numbers first.")

    def refuse(bad: np.ndarray, kind: str, advice: str) -> None:
        if bad.any():
            places = listed(f"age {ages[j]} in {years[i]}" for i, j in np.argwhere(bad))
            raise DataError(f"{name} has {counted(int(bad.sum()), kind)}: {places}. {advice}")

    if all(kind.kind in "fiu" for kind in table.dtypes):
        values = table.to_numpy(dtype=float, na_value=np.nan, copy=True)
    else:
        cells = without_blanks(pd.Series(table.to_numpy(dtype=object).ravel()))
        read = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        values, text = read.reshape(table.shape), cells.notna().to_numpy() & np.isnan(read)
        if text.any():
            refuse(
                text.reshape(table.shape),
                "unreadable cell",
                f"The first is {cells[text].iloc[0]!r}. Look for units, commas or remarks.",
            )
    refuse(
        np.isnan(values),
        "missing value",
        "A blank is not read as zero. If it means that there were none, write .fillna(0).",
    )
    refuse(np.isinf(values), "infinite value", "Look for a division by zero.")
    refuse(values < 0, "negative value", "Is that a code for a missing value?")
    if not values.any():
        raise DataError(f"{name} is zero in every year and at every age.")
    return pd.DataFrame(values, index=years, columns=ages).sort_index().sort_index(axis=1)


def _upright(name: str, table: pd.DataFrame) -> None:
    """Refuse a table whose axes say that it is turned. An index may be named for a corner cell."""

    def only(labels: pd.Index, word: str, other: str) -> bool:
        return _labels.is_named(labels, word) and not _labels.is_named(labels, other)

    if _labels.are_years(_labels.numbers(table.index)):
        return
    advice = f"It needs a table {LAYOUT}: turn it over with .T."
    if only(table.columns, "year", "age"):
        raise DataError(f"The columns of {name} are named {table.columns.name!r}. {advice}")
    if only(table.index, "age", "year") and not _labels.are_years(_labels.numbers(table.columns)):
        caution(
            f"The index of {name} is named {table.index.name!r}, but was read as years. {advice}"
        )


def unbroken(name: str, table: pd.DataFrame) -> None:
    """Refuse a checked table that skips a year or an age, since cohorts would be misaligned."""
    for labels, word in ((table.index, "year"), (table.columns, "age")):
        if len(jumps := np.flatnonzero(np.diff(labels) > 1)):
            places = listed(f"from {labels[i]} to {labels[i + 1]}" for i in jumps)
            raise DataError(
                f"The {word}s of {name} jump {places}, but a cohort must be followed one year at "
                f"a time. Add each missing {word}, with zeros only if nothing was caught."
            )


def whole_labels(name: str, word: str, labels: pd.Index, advice: str = "") -> pd.Index:
    """Years or ages as whole numbers, also if they were written as text."""
    texts = pd.Series([str(label) for label in labels])
    values = pd.to_numeric(texts, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    if (bad := ~(np.abs(values) < 1e9) | (values != np.round(values))).any():
        raise DataError(
            f"The {word}s of {name} must be whole numbers, not {listed(map(repr, texts[bad]))}. "
            f"{advice}".rstrip()
        )
    index = pd.Index(values.astype(np.int64), name=word)
    if index.has_duplicates:
        raise DataError(
            f"{name} has the {word} {listed(index[index.duplicated()].unique())} more than once. "
            "Correct the label, or merge the two."
        )
    if word == "year":
        _years.two_digits(name, np.sort(index.to_numpy(dtype=float)))
    return index
