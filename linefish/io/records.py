"""Reads records of fish and of catches into tables with standard column names."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..errors import caution
from .choosing import Choice
from .fishing import read_plain
from .grid import Source
from .options import Options
from .sample import read_assuming


def _announced(table: pd.DataFrame, choice: Choice) -> pd.DataFrame:
    choice.check("the file")
    table.attrs = {name: table.attrs[name] for name in ("notes", "units", "headers")}
    return table


def read_fish(
    path: Source,
    *,
    columns: Mapping[str, str | None] | None = None,
    mature_from: int | str | None = None,
    sex_codes: Mapping[Any, str | None] | None = None,
    classes: str | None = None,
    where: Mapping[str, Any] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Read a file that has a row for each fish.

    Parameters
    ----------
    path
        A text file or a workbook.
    columns
        Your header for any standard name, as in ``{"length": "LF"}``. None ignores that name.
        Other columns are recognised by their headers.
    mature_from
        The first mature stage, where maturity is in numbered stages.
    sex_codes
        What your own codes mean, as in ``{1: "male", 2: "female", 0: None}``.
    classes
        As in `read_lengths`, if the file counts its fish.
    where, **options
        The rows to keep; and `sheet`, `header_row`, `encoding`, `separator`, `decimal`,
        `dayfirst` and `missing`. All are as in `read_table`.

    Returns
    -------
    pandas.DataFrame
        ``length`` and any of ``age``, ``mass``, ``mature`` (1, 0 or NaN), ``sex`` ("female",
        "male" or missing), ``year`` and ``species``, indexed by the spreadsheet's row numbers.
        Its ``attrs`` hold the ``notes``, and each name's ``headers`` and ``units`` as the file
        states them. No unit is guessed or converted. If the file counts its fish, the table has
        ``count`` too and there is a warning: `read_lengths` is the reader for such files.

    Examples
    --------
    >>> import io, linefish as lf
    >>> fish = lf.io.read_fish(io.BytesIO(b"TL_cm,Sex,Date\\n31.5,F,3 May 2024\\n"))
    >>> fish
         length     sex  year
    row
    2      31.5  female  2024
    >>> fish.attrs["units"]
    {'length': 'cm'}
    """
    choice = Choice(where)
    how = {"mature_from": mature_from, "sex_codes": sex_codes, "classes": classes}
    fish = read_assuming(path, Options.of(options), choice, columns, one_stock=False, **how)
    if "count" in fish:
        fish.attrs["notes"] += (
            caution(
                f"The file counts its fish, so its rows stand for {fish['count'].sum():,.0f} fish. "
                "Weight each by its count, or use lf.io.read_lengths."
            ),
        )
    return _announced(fish, choice)


def read_catches(
    path: Source,
    *,
    columns: Mapping[str, str | None] | None = None,
    where: Mapping[str, Any] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Read catch and effort, with a row for each year or for each species on each trip.

    It reads one column each of catch, effort and CPUE. For several fleets, indices or files, use
    `read_series`.

    Parameters
    ----------
    path
        A text file or a workbook.
    columns, where, **options
        As in `read_fish`.

    Returns
    -------
    pandas.DataFrame
        ``year``, at least one of ``catch``, ``effort`` and ``cpue``, and any of ``species``,
        ``trip``, ``date``, ``boat``, ``area``, ``target`` and ``possible_target``. These last are
        text, apart from the date. No rows are added together. The index and ``attrs`` are as in
        `read_fish`.

    Examples
    --------
    >>> import io, linefish as lf
    >>> lf.io.read_catches(io.BytesIO(b"Year;Landings (t);Boat days\\n2023;1 204,5;310\\n"))
         year   catch  effort
    row
    2    2023  1204.5   310.0
    """
    choice = Choice(where)
    return _announced(read_plain(path, Options.of(options), choice, columns), choice)
