"""Reads a table of catches by year and age, however it is laid out."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed
from .._common._types import Array
from ..errors import DataError
from .cells import shown
from .columns import Column
from .grid import Source
from .labels import as_age, as_period
from .options import Options
from .sheet import Sheet, choices, knowing, open_sheet


def _year(text: str) -> int | None:
    period = as_period(text)
    return period.year if period and (period.season or not period.month) else None


def _ages(column: Column) -> tuple[Array, Array]:
    column.absent()
    ages = [as_age(shown(cell)) for cell in column.cells]
    column.refuse([age is None for age in ages], "{cell} is not a whole age, such as 3 or 7+.")
    age, plus = column.spread(ages).T
    return age, plus.astype(bool)


def _years(column: Column) -> Array:
    column.refuse(column.absent(), "the year is missing.")
    return column.years().astype(int)


def _across(sheet: Sheet, side: Column | None, heads: list[Column], what: str) -> Column:
    """The column beside a wide table, after a check that no other was meant to be in the table."""
    side = side or (None if sheet.columns[0] in heads else sheet.columns[0])
    if side is None:
        raise sheet.lacks(f"for the {what}", f"Name it, as in columns={{{what!r}: 'My header'}}. ")
    first, last = sheet.columns.index(heads[0]), sheet.columns.index(heads[-1])
    for place, column in enumerate(sheet.columns):
        doubtful = re.search(r"\d|\+|plus|older", column.header.partition("(")[0], re.IGNORECASE)
        if column is not side and column not in heads and not column.empty:
            column.check_header()
            if doubtful or (not column.named and first <= place <= last + 1):
                raise DataError(
                    f"{sheet.name}, row {sheet.header_row}, column {column.letter}: "
                    f"{column.header!r} is not one age or year. Write it like 3, 7+ or 1998, or "
                    "give the column a name in words to leave it out."
                )
    return side


def _records(sheet: Sheet, chosen: dict[str, Any]) -> tuple[pd.DataFrame, list[Column]]:
    """A record for each cell of catch, and the columns from which they came."""
    year, age = sheet.find("year", chosen), sheet.find("age", chosen)
    rest = [column for column in sheet.columns if column not in (year, age)]
    by_age = [column for column in rest if as_age(column.header)]
    by_year = [column for column in rest if _year(column.header)]
    labels: list[tuple[Any, Any, Any]]
    if year and age and not (by_age or by_year):
        catch = sheet.find("catch", chosen, "number") or (rest[0] if len(rest) == 1 else None)
        if catch is None:
            raise sheet.lacks("for the catch", "Name it, as in columns={'catch': 'My header'}. ")
        used, values, labels = [year, age], [catch], [(_years(year), *_ages(age))]
    elif by_age:
        year = _across(sheet, year, by_age, "year")
        years, used, values = _years(year), [year], by_age
        labels = [(years, *found) for column in by_age if (found := as_age(column.header))]
    elif by_year:
        age = _across(sheet, age, by_year, "age")
        ages, used, values = _ages(age), [age], by_year
        labels = [(_year(column.header), *ages) for column in by_year]
    else:
        raise sheet.lacks(
            "for each age, nor one each for year, age and catch", "Name those three in columns=. "
        )
    parts = [
        pd.DataFrame({"catch": column.amounts(values), "row": sheet.rows}).assign(
            year=label[0], age=label[1], plus=label[2], column=column.letter
        )
        for column, label in zip(values, labels, strict=True)
    ]
    return pd.concat(parts, ignore_index=True), used + values


def read_catch_at_age(
    path: Source, *, columns: Mapping[str, str] | None = None, **options: Any
) -> pd.DataFrame:
    """Read catches by year and age from a text file or a workbook.

    The file may have a column for each age, a column for each year, or three columns for year, age
    and catch. The oldest age may be a plus group, such as ``7+``.

    Parameters
    ----------
    path
        The file's name, or a file opened in binary mode.
    columns
        Your headers for ``"year"``, ``"age"`` or ``"catch"``, if they are not recognised.
    **options
        `sheet`, `header_row`, `encoding`, `separator`, `decimal` and `missing`, as in `read_table`.

    Returns
    -------
    pandas.DataFrame
        A row for each year and a column for each age, in order and without gaps. A catch that the
        file does not give is NaN, never zero. ``attrs["plus_group"]`` is True if the last age is a
        plus group, and ``attrs["notes"]`` says what was left out or is missing.

    Examples
    --------
    >>> import io, linefish as lf
    >>> catch = lf.read_catch_at_age(io.BytesIO(b"Year,1,2,3+\\n2022,90,41,12\\n2023,75,52,9\\n"))
    >>> catch
    age      1     2     3
    year
    2022  90.0  41.0  12.0
    2023  75.0  52.0   9.0
    >>> catch.attrs["plus_group"]
    True
    """
    chosen = choices(columns, ("year", "age", "catch"))
    named = knowing(("year", "age"), chosen)

    def known(text: str) -> bool:
        return named(text) or (text[:1].isalpha() and bool(as_age(text)))

    sheet = open_sheet(path, Options.of(options), known)
    records, used = _records(sheet, chosen)
    oldest, plus = int(records["age"].max()), bool(records["plus"].any())
    for bad, trouble in (
        (records.duplicated(["year", "age"]), "is given twice. Keep one stock in each table"),
        (records["plus"] & (records["age"] < oldest), "is a plus group, but there are older ages"),
        (~records["plus"] & (records["age"] == oldest) & plus, "is a plus group in other years"),
    ):
        if bad.any():
            first = records[bad].iloc[0]
            raise DataError(
                f"{sheet.name}, row {first['row']}, column {first['column']}: age {first['age']} "
                f"in {first['year']} {trouble}."
            )
    years, ages = records["year"], records["age"]
    table = records.pivot(index="year", columns="age", values="catch").reindex(
        index=pd.Index(np.arange(years.min(), years.max() + 1), name="year"),
        columns=pd.Index(np.arange(ages.min(), oldest + 1), name="age"),
    )
    if len(gaps := np.argwhere(table.isna().to_numpy())):
        places = listed(f"age {table.columns[age]} in {table.index[year]}" for year, age in gaps)
        sheet.notes.append(
            f"The file gives no catch for {counted(len(gaps), 'cell')}: {places}. If none were "
            "caught, use .fillna(0)."
        )
    sheet.note_unused(used)
    table.attrs = {"notes": tuple(sheet.notes), "plus_group": plus}
    return table
