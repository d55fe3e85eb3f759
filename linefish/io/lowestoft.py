"""Reads the Lowestoft format, in which ICES assessments keep tables by year and age."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed
from ..errors import DataError, caution
from .cells import as_number, is_missing, is_number, tidied
from .grid import Source, contents
from .text import decoded, western

_MOST_YEARS, _MOST_AGES = 2000, 500


class _Line(NamedTuple):
    number: int
    words: list[str]
    text: str


def _refuse_other_kinds(name: str, lines: list[_Line]) -> None:
    """Name the files that lie beside the tables in an assessment's folder."""
    if len(lines) < 3 or not is_number(lines[0].words[0]):
        return
    named = [not is_number(line.words[0]) for line in lines[:3]]
    if named[1] and named[2] and len(lines[0].words) == 1:
        raise DataError(
            f"{name} is a Lowestoft index file: it only lists a stock's other files, such as "
            f"{lines[1].text!r:.60} and {lines[2].text!r:.60}. Read each of those by its own name."
        )
    # A survey file has 100 plus its count of fleets. Each has a name, its years, then four codes.
    fleets = as_number(lines[0].words[0])[0] > 100
    codes = [n for n in (2, 3) if n < len(lines) and sum(map(is_number, lines[n].words)) == 4]
    biomass = lines[1].words[0].strip("'\"").lower() == "year"
    if (named[1] and (fleets or biomass or 3 in codes)) or (fleets and 2 in codes):
        raise DataError(
            f"{name} is a survey (tuning fleet) file, not one table by year and age. Copy one "
            "survey's values to a sheet with a row for each year, and read that with read_table. "
            "Where a fleet's rows begin with its effort, divide the numbers at age by it."
        )


def _whole(name: str, line: _Line, count: int, what: str) -> list[int]:
    """The whole numbers that begin a line of the heading. A remark may follow them."""
    values = [as_number(word)[0] for word in line.words[:count]]
    if len(values) < count or not all(value.is_integer() and 0 <= value < 1e4 for value in values):
        raise DataError(
            f"{name}, row {line.number}: a Lowestoft file has {what} here, not "
            f"{' '.join(line.words)!r:.60}."
        )
    return [int(value) for value in values]


def _span(name: str, line: _Line, what: str, most: int) -> pd.Index:
    first, last = _whole(name, line, 2, f"the first and last {what}")
    if not 0 <= last - first < most:
        raise DataError(
            f"{name}, row {line.number}: the {what}s cannot run from {first} to {last}. The first "
            f"comes before the last, and the limit is {most:,} {what}s."
        )
    return pd.Index(np.arange(first, last + 1), name=what)


def _values(name: str, lines: list[_Line], rows: int, width: int) -> list[float]:
    """The numbers. A row may run over several lines, but it must end where a line ends."""
    values: list[float] = []
    wrapped = len(lines) != rows
    for number, words, _ in lines:
        if len(values) >= rows * width:
            raise DataError(
                f"{name}, row {number}: there is more here than the heading calls for, which is "
                f"{counted(rows, 'row')} of {counted(width, 'value')}."
            )
        if len(words) > width - len(values) % width or (len(words) < width and not wrapped):
            raise DataError(
                f"{name}, row {number}: the heading calls for {counted(width, 'value')} in a row, "
                f"but this line has {len(words):,}. Commas and spaces part values, and cannot be "
                "in them. Mend the line, or the heading."
            )
        for column, word in enumerate(words, 1):
            values.append(as_number(word)[0])
            if np.isnan(values[-1]) and not is_missing(word):
                raise DataError(
                    f"{name}, row {number}, column {column}: {word!r:.40} is not a number."
                )
    if len(values) < rows * width:
        raise DataError(
            f"{name} ends after {counted(len(values), 'value')}, but its heading calls for "
            f"{counted(rows, 'row')} of {width}."
        )
    return values


def _surplus(name: str, lines: list[_Line], years: pd.Index, rows: int, width: int) -> int:
    """How many columns lie past the last age. 0 unless the others are surely in their places."""
    counts = {len(line.words) for line in lines}
    if len(lines) != rows or len(counts) > 1 or min(counts) <= width:
        return 0
    first = np.array([as_number(line.words[0])[0] for line in lines])
    if np.array_equal(first, years) or (rows > 2 and (np.diff(first) == 1).all()):
        raise DataError(
            f"{name}, row {lines[0].number}: the rows begin with their years or numbers, which a "
            "Lowestoft table does not have. Delete that column."
        )
    if any(_may_be_split(line, width) for line in lines):
        return 0
    return min(counts) - width


def _may_be_split(line: _Line, width: int) -> bool:
    """Whether decimal commas, or marks between thousands, could be why a line is too long."""
    if any(re.fullmatch(r"0\d\d(\.\d*)?", word) for word in line.words[1:]):
        return True
    if not re.search(r"\d,\d", line.text):
        return False
    if width == 1 or re.search("[ ;]", line.text):
        return True
    held = any(as_number(word)[0] > 0 for word in line.words[width:])
    return "." not in line.text and (held or len(line.words) == 2 * width)


def _trimmed(name: str, surplus: np.ndarray, last_age: int) -> str:
    """The note on columns that were left out. It is a warning too if they held anything."""
    words = f"Left out of {name}: {counted(surplus.shape[1], 'column')} after age {last_age}"
    if not (held := int((surplus > 0).sum())):
        return f"{words}, with only zeros or marks for missing."
    return caution(
        f"{words}, with {counted(held, 'value')} above zero. Nothing was added to a plus group. If "
        "these are older ages, raise the last age in the heading. If the extra columns are the "
        "first ones, delete them, because every age is then misread."
    )


def read_lowestoft(path: Source, *, encoding: str | None = None) -> pd.DataFrame:
    """Read one table by year and age in the Lowestoft format, such as ``cn.dat`` or ``CANUM``.

    The file has a title, a line of two codes, the first and last year, the first and last age, and
    a code for the layout of the numbers: 1 for a row for each year, 2 for one row that holds in
    every year, 3 for one value that holds throughout, or 5 for one value for each year. Index
    files and files of survey fleets are not tables of this kind, and are refused by name.

    In layouts 1 and 2, columns after the last age are left out, as the ICES readers do. The notes
    say so, with a warning if any value in them is above zero. Rows that are too long are refused if
    they differ in length, begin with the year, or may hold decimal commas.

    Parameters
    ----------
    path
        The file's name, or a file opened in binary mode.
    encoding
        The code page, which matters only for the title.

    Returns
    -------
    pandas.DataFrame
        A row for each year and a column for each age; for layout 5, the one column ``"all"``. Its
        ``attrs`` hold the ``title`` and ``notes``. The format states no units, and does not say
        whether the last age is a plus group.

    Examples
    --------
    >>> import io, linefish as lf
    >>> lf.read_lowestoft(io.BytesIO(b"M\\n1 5\\n2022 2023\\n1 3\\n2\\n0.8 0.4 0.2\\n"))
    age     1    2    3
    year
    2022  0.8  0.4  0.2
    2023  0.8  0.4  0.2
    """
    name, data = contents(path)
    if len(data) > 20_000_000:
        raise DataError(f"{name} is too large: the limit for a Lowestoft file is 20,000,000 bytes.")
    title, *rest = decoded(name, data, encoding).split("\n")
    lines = []
    for number, line in enumerate(rest, 2):
        text = tidied(re.split(r"(?:^|\s)#(?![A-Z/0]+[!?]|N/A)", western(line))[0] + " ;")
        # Two commas together are an empty cell, which must not let the later values move left.
        text = str(text).rstrip(",; ")
        if any(words := re.split(r" ?[,;] ?| ", text)):
            lines.append(_Line(number, words, text))
    _refuse_other_kinds(name, lines)
    if len(lines) < 5:
        raise DataError(
            f"{name} is too short for a Lowestoft file: five lines precede the numbers."
        )
    _whole(name, lines[0], 1, "its codes for the sex and the kind of table")
    years = _span(name, lines[1], "year", _MOST_YEARS)
    ages = _span(name, lines[2], "age", _MOST_AGES)
    (layout,) = _whole(name, lines[3], 1, "the code for its layout")
    shapes = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
    if layout not in shapes:
        raise DataError(
            f"{name}, row {lines[3].number}: the layout must be 1, 2, 3 or 5, not {layout}."
        )
    body, (rows, width) = lines[4:], shapes[layout]
    if layout == 5:
        ages = pd.Index(["all"], name="age")
        body = body if len(body) > 1 else [_Line(body[0].number, [w], w) for w in body[0].words]
    surplus = _surplus(name, body, years, rows, width) if layout in (1, 2) else 0
    values = np.reshape(_values(name, body, rows, width + surplus), (rows, -1))
    notes = [_trimmed(name, values[:, width:], ages[-1])] if surplus else []
    values = values[:, :width]
    table = pd.DataFrame(np.broadcast_to(values, (len(years), len(ages))).copy(), years, ages)
    for odd, what in (
        (table.isna(), "Missing"),
        (table < 0, "Negative (often a mark for missing)"),
    ):
        if odd.any(axis=None):
            notes.append(f"{what} values are in {listed(years[odd.any(axis=1)].tolist())}.")
    table.attrs = {"title": western(title).strip(), "notes": tuple(notes)}
    return table
