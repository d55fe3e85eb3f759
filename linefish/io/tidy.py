"""Turns the columns that were found into a table with standard names."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed
from .._checking._lengths import are_whole, whole_if_possible
from .._common._types import Array
from ..errors import DataError
from .cells import shown
from .columns import Column
from .doubts import Doubt
from .headers import is_label, unit_of
from .labels import as_period
from .sheet import Sheet

AMOUNTS = ("length", "age", "mass", "count", "catch", "effort", "cpue", "se")
_DISPENSABLE = ("age", "mass", "mature", "sex", "month", "boat", "area", "target")


def find_all(sheet: Sheet, names: Collection[str], chosen: Mapping[str, Any]) -> dict[str, Column]:
    """The column for each name that has one. A date stands in for a missing year."""
    found: dict[str, Column] = {}
    for name in names:
        column = sheet.find(name, chosen)
        if name == "year" and name not in chosen:
            if column is not None and "season" in column.header.lower() and not is_dated(column):
                column = None  # Wet or dry, and not 2004/05.
            if column is None or column.empty:
                dated = filter(is_dated, sheet.matching("data"))  # A date, in Portuguese.
                column = sheet.find("date", chosen) or next(dated, column)
        if column is None or (column.empty and name not in chosen):
            continue
        for other, taken in found.items():
            if taken is column and {name, other} != {"year", "date"}:
                raise DataError(
                    f"{sheet.name}: column {column.letter} ({column.header!r}) cannot be both "
                    f"{other} and {name}. Give each its own column in columns=."
                )
        found[name] = column
    return found


def is_dated(column: Column) -> bool:
    """Whether most of a column is years, seasons or dates, whatever its header."""
    periods = [as_period(shown(cell)) for cell in column.cells[:50] if cell != ""]
    return 2 * sum(bool(period and period.year) for period in periods) > len(periods)


def is_serial(column: Column) -> bool:
    """Whether a column numbers its rows."""
    steps = np.diff(column.glance())
    return len(steps) > 1 and (steps == 1).mean() > 0.8


def rows_repeat(columns: Collection[Column]) -> bool:
    """Whether any two rows are alike in all of these columns."""
    return bool(pd.DataFrame(dict(enumerate(c.codes for c in columns))).duplicated().any())


def labels_rows(column: Column) -> bool:
    """Whether a column says what its rows belong to. "Survey" may also head a survey's results."""
    if not is_label(column.header):
        return False
    values = np.nan_to_num(column.glance())
    return not column.holds_numbers() or (
        are_whole(values) and 2 * len(column.cells) <= len(values)
    )


def read_columns(
    sheet: Sheet, found: Mapping[str, Column], readers: Mapping[str, Callable[[Column], Array]]
) -> pd.DataFrame:
    """A row for each of the sheet's. `readers` are for the names that are not read as usual."""
    amounts, data = [column for name, column in found.items() if name in AMOUNTS], {}
    for name, column in found.items():
        try:
            if name in readers:
                data[name] = readers[name](column)
            elif name in AMOUNTS:
                data[name] = column.amounts(amounts)
            elif name == "year":
                data[name] = column.years()
            else:
                data[name] = column.dates() if name == "date" else column.names(unify=True)
        except DataError as error:
            if getattr(error, "fix", None) or name not in _DISPENSABLE:
                raise
            fix = {"columns": {name: None}}
            raise Doubt(f"{error} To do without it, give columns={fix['columns']}.", fix) from None
    return pd.DataFrame(data, index=sheet.rows)


def finished(
    sheet: Sheet, table: pd.DataFrame, found: Mapping[str, Column], used: Collection[Column] = ()
) -> pd.DataFrame:
    """The table without its void rows, and with ``attrs`` that account for the file."""
    if (void := table.isna().all(axis=1).to_numpy()).any():
        sheet.warn(
            f"Left out {counted(int(void.sum()), 'row')} with no value in the columns that were "
            f"used: row {listed(table.index[void].tolist())}."
        )
    table = table[~void].copy()
    if table.empty:
        raise DataError(f"{sheet.name} has only missing values for {listed(table.columns)}.")
    if "year" in table:
        table["year"] = whole_if_possible(table["year"].to_numpy(dtype=float))
    unused = sheet.note_unused([*found.values(), *used])
    units = {
        name: unit_of(column.header, name)
        or unit_of(column.group, name)
        or (column.unit if name == "length" else None)
        for name, column in found.items()
        if name in AMOUNTS and name != "count"
    }
    table.attrs = {
        "notes": tuple(dict.fromkeys(sheet.notes)),
        "warnings": tuple(dict.fromkeys(sheet.warnings)),
        "units": {name: unit for name, unit in units.items() if unit},
        "headers": {name: column.header for name, column in found.items()},
        "unused": tuple(unused),
    }
    return table
