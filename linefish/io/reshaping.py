"""Puts a table of fishing in the usual shape: years down the side, and a column a series."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .cells import shown
from .choosing import labels
from .columns import Column
from .grid import within_limit
from .headers import squashed
from .labels import as_period
from .layout import TOTAL
from .quantities import quantity_in
from .sheet import Sheet
from .tidy import is_dated

_CHOOSE = "Choose the rows of one stock with where=."


def years_across(sheet: Sheet) -> list[Column]:
    years = [c for c in sheet.columns if (period := as_period(c.header)) and period.year]
    down = any(map(is_dated, sheet.candidates("year", {})))
    return years if len(years) > 2 and not down else []


def turn(sheet: Sheet) -> None:
    """Make a column of each row of a table that has its years across.

    The labels that differ between rows become the headers, and the others the name above them.
    """
    within_limit(f"{sheet.name}, with its rows as series,", len(sheet.rows), "columns", _CHOOSE)
    years = years_across(sheet)
    sides = [c for c in sheet.columns if c not in years and not TOTAL.fullmatch(c.header)]
    sides = [column for column in sides if not column.holds_numbers()] or sides[:1]
    varying = [column for column in sides if len(column.cells) > 1] or sides[:1]
    shared = " ".join(shown(column.cells[0]) for column in sides if column not in varying)
    names = [column.spread([shown(cell) for cell in column.cells]) for column in varying]
    grid, options = years[0].grid, years[0].options
    places, cells = pd.RangeIndex(1, len(years) + 1), np.array([c.codes for c in years]).T
    dates = len(grid.cells) + np.arange(len(years))
    grid.cells.extend(column.header for column in years)
    columns = [Column(grid, options, "Year", str(sheet.header_row), places, dates)]
    for place, row in enumerate(sheet.rows):
        header = " ".join(name[place] for name in names).strip()
        columns.append(Column(grid, options, header, str(row), places, cells[place]))
        columns[-1].group = shared.strip()
    for column in columns:
        column.turned = [year.letter for year in years]
    sheet.titles += [column.header for column in sides]
    sheet.columns, sheet.rows, sheet.chose = columns, places, set()
    sheet.notes.append("The years run across, so each row was read as a series.")


def spread_values(sheet: Sheet) -> None:
    """Make a column of each quantity, where one column names the quantity and one has the value."""
    values = [
        c for c in sheet.columns if squashed(c.header) in ("value", "valor", "valeur", "nilai")
    ]
    worded = [c for c in sheet.columns if 1 < len(c.cells) < 30 and not c.holds_numbers()]
    worded = [c for c in worded if len({quantity_in(text) for text in labels(c)} - {None}) > 1]
    if len(values) != 1 or not worded:
        return
    value, names = values[0], worded[0]
    rest = [c for c in sheet.columns if c not in (value, names) and "unit" not in c.header.lower()]
    keys = pd.DataFrame(dict(enumerate(column.codes for column in rest)))
    if not rest or keys.assign(name=names.codes).duplicated().any():
        return
    row, first = (
        keys.groupby(list(keys), sort=False).ngroup().to_numpy(),
        ~keys.duplicated().to_numpy(),
    )
    cells = np.zeros((len(names.cells), row.max() + 1), dtype=value.codes.dtype)
    cells[names.spread(np.arange(len(names.cells))), row] = value.codes
    headers = [shown(cell) for cell in names.cells]
    sheet.columns = rest
    sheet.keep(first)
    for place, (header, codes) in enumerate(zip(headers, cells, strict=True), 1):
        letter = f"{value.letter}{place}"
        sheet.columns.append(Column(value.grid, value.options, header, letter, sheet.rows, codes))
