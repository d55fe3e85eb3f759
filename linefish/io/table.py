"""Reads any table, with each column as numbers, dates or text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking._lengths import whole_if_possible
from .cells import as_date
from .choosing import Choice
from .columns import Column
from .doubts import several
from .grid import Source
from .headers import is_label, recognise, unit_of
from .options import Options
from .sheet import open_sheet


def _kind(column: Column) -> str:
    """What at least half of a column's values are."""
    given = ~column.absent()
    rows = int(column.spread(given).sum())
    numeric = given & ~np.isnan(column.readings).all(axis=0)
    numbers = int(column.spread(numeric).sum())
    if any(isinstance(c, str) and len(c) > 15 and c.isdecimal() for c in column.cells):
        return "text"  # A tag's number, which would lose its last digits.
    values = np.fmax(*column.readings)[numeric]
    if numbers and recognise(column.header, "date")[0] and (values >= 10_000).all():
        return "date"
    if 2 * numbers >= rows or (numbers and unit_of(column.header)):
        return "number"
    dated = [any(as_date(cell)) for cell in column.cells]
    return "date" if 2 * column.spread(dated).sum() >= rows else "text"


def read_table(
    path: Source,
    *,
    text: str | Iterable[str] = (),
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    missing: Any = (),
    where: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """Read a table from a text file or a workbook, as it was saved.

    Titles, empty rows and totals are left out and counted. A column in which at least half of the
    values are numbers, or dates, must hold nothing else. No option is needed unless an error asks
    for it.

    Parameters
    ----------
    path
        The file's name, or a file opened in binary mode.
    text
        Headers of columns to keep as text, such as tag numbers.
    sheet
        The name of the sheet in a workbook.
    header_row
        The row that names the columns, counting from 1; or 0 if none does.
    encoding
        The code page of a text file, such as ``"cp1251"``.
    separator
        What stands between the cells of a text file, such as ``";"``.
    decimal
        The decimal mark, ``"."`` or ``","``.
    dayfirst
        Whether 01/02/2024 is the first of February.
    missing
        Your own marks for a missing value, such as ``[-999, "lost"]``. One written like
        ``"Age=99"`` holds in that column only.
    where
        The rows to keep, as in ``{"gear": "handline", "depth": "10:50"}``. A list keeps any of
        its values, and a header that ends in ``!`` keeps all but them.

    Returns
    -------
    pandas.DataFrame
        ``attrs["notes"]`` says what was left out or assumed, and
        ``attrs["units"]`` gives the units that the headers state.

    Raises
    ------
    DataError
        If the file is ambiguous, too large or has a cell that cannot be read.

    Examples
    --------
    >>> import io, linefish as lf
    >>> file = io.BytesIO(b"Elf\\n\\nAge;Length (cm)\\n1;24,5\\n2;31,0\\n")
    >>> lf.read_table(file)
       Age  Length (cm)
    0    1         24.5
    1    2         31.0
    """
    options = Options(sheet, header_row, encoding, separator, decimal, dayfirst, missing)
    found = open_sheet(path, options)
    choice = Choice(where)
    choice.rows(found, later=())
    choice.check(found.name)
    as_text = [found.headed(header, "text") for header in several(text)]
    kinds = {column: "text" if column in as_text else _kind(column) for column in found.columns}
    numeric = [column for column, kind in kinds.items() if kind == "number"]
    repeats = Counter(column.header for column in kinds)
    data, units = {}, {}
    for column, kind in kinds.items():
        name = column.header
        if repeats[name] > 1:
            name = f"{name} (column {column.letter})"
            found.notes.append(f"A repeated header became {name!r}.")
        advice = f" To keep the column as text, give text=[{column.header!r}]."
        if kind == "number":
            values = column.spread(column.numbers(numeric, advice))
            if column.merged is not None and not is_label(column.header):
                values[column.merged & (np.diff(column.codes, prepend=-1) == 0)] = np.nan
                column.note("the amount in a merged cell was put in its first row only.")
            data[name] = whole_if_possible(values)
            if unit := unit_of(column.header):
                units[name] = unit
        else:
            data[name] = column.dates(advice=advice) if kind == "date" else column.names()
    table = pd.DataFrame(data, index=found.rows).reset_index(drop=True)
    table.attrs = {"notes": tuple(found.notes), "units": units}
    return table
