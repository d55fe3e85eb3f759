"""A file's cells before any meaning is given to them, and the limits on their number."""

from __future__ import annotations

import io
import os
import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import IO, TypeAlias

import numpy as np

from .._common import _files
from .._common._types import Array
from ..errors import DataError
from .cells import Cell, tidied

Source: TypeAlias = str | os.PathLike[str] | IO[bytes]
Merged: TypeAlias = tuple[int, int, int, int]  # Top and bottom row from 1; left and right from 0.

LIMITS = {
    "bytes": 250_000_000,
    "bytes when unpacked": 1_000_000_000,
    "sheets": 500,
    "rows": 2_000_000,
    "columns": 2_000,
    "cells": 40_000_000,
}
TOP = 60  # The header is looked for in this many filled rows.


def within_limit(name: str, size: int, what: str, advice: str = "") -> None:
    """Refuse a file that has too much of something."""
    if size > LIMITS[what]:
        raise DataError(
            f"{name} is too large: it reaches {size:,} {what}, and the limit is "
            f"{LIMITS[what]:,}. {advice or 'Save only the rows and columns that you need.'}"
        )


def refuse_lock_file(name: str) -> None:
    """Beside an open workbook, Excel keeps a small file that has the same ending."""
    if re.fullmatch(r"~\$.+\.(xls[xmb]?|ods)", own := Path(name).name, re.IGNORECASE):
        raise DataError(
            f"{own} is the lock file that Excel makes while a workbook is open, and holds no data. "
            f"Use {own[2:]}."
        )


def contents(source: Source) -> tuple[str, bytes]:
    """The name to use in messages, and the file's bytes."""
    if isinstance(source, str | os.PathLike):
        name = os.fspath(source)
        refuse_lock_file(name)
        try:
            path = Path(source).expanduser()
            if not path.is_file():
                trouble = "is not a file" if path.exists() else "does not exist"
                raise DataError(f"{name} {trouble}. The working folder is {Path.cwd()}.")
            within_limit(name, path.stat().st_size, "bytes")
            data = _files.read(path)
        except _files.LockedError as error:
            raise DataError(str(error)) from None
        except (OSError, RuntimeError) as error:
            raise DataError(f"{name} cannot be opened: {str(error).rstrip('.')}.") from None
    else:
        readable = hasattr(source, "read") and not hasattr(source, "encoding")
        if not readable:
            raise DataError(
                f"path must be a file's name or a file opened in binary mode, not {source!r:.60}."
            )
        name, data = str(getattr(source, "name", "The file")), source.read(LIMITS["bytes"] + 1)
        refuse_lock_file(name)
        within_limit(name, len(data), "bytes")
    if not data:
        raise DataError(f"{name} is empty.")
    return name, data


def is_workbook(data: bytes) -> bool:
    """Whether a file begins as an archive or an xls file does."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0"))


def named_file(name: str, data: bytes) -> io.BytesIO:
    """Bytes as a file that messages can name."""
    file = io.BytesIO(data)
    file.name = name
    return file


def letters(column: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


@dataclass
class Grid:
    """The filled rows of a sheet.

    Each different cell is stored once, in `cells`, and `codes` holds positions in that list, with
    0 for a blank. A large file then takes little memory, and a value is interpreted only once.
    """

    name: str
    cells: list[Cell]
    codes: Array
    rows: Array  # As the spreadsheet numbers them.
    fields: Array  # How many cells each row was written with, blank or not.
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    sheet: str = ""
    merged: list[Merged] = field(default_factory=list)

    def row(self, place: int) -> list[Cell]:
        return [self.cells[code] for code in self.codes[place].tolist()]


def gather(
    name: str,
    rows: Iterable[tuple[int, list]],
    mend: Callable[[list[Cell]], list[Cell]] = list,
) -> Grid:
    """Make a grid of numbered rows. `mend` may replace the different cells, all at once."""
    known: defaultdict[Cell, int] = defaultdict(count(1).__next__, {"": 0})
    flat, numbers, lengths = array("i"), array("i"), array("i")
    code, widest, most = known.__getitem__, 0, LIMITS["cells"]
    for number, row in rows:
        if row:
            flat.extend(map(code, row))
            numbers.append(number)
            lengths.append(len(row))
            if len(row) > widest:
                within_limit(name, widest := len(row), "columns")
            if widest * len(numbers) > most:
                within_limit(name, widest * len(numbers), "cells")
    written = mend(list(known))
    known = defaultdict(count(1).__next__, {"": 0})
    renumbered = np.array([known[tidied(cell)] for cell in written], dtype=np.int32)
    fields = np.asarray(lengths)
    codes = np.zeros((len(fields), widest), dtype=np.int32)
    codes[np.arange(widest) < fields[:, None]] = renumbered[np.asarray(flat)]
    filled = codes.any(axis=1)
    return Grid(name, list(known), codes[filled], np.asarray(numbers)[filled], fields[filled])
