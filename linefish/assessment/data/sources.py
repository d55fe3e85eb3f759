"""The user's files, held as bytes so that a report can keep a copy of exactly what was read."""

from __future__ import annotations

import io
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ..._checking import _inputs
from ..._common import _files
from ...errors import DataError
from ...io.grid import named_file, refuse_lock_file
from ...io.headers import recognise
from ...io.labels import as_period

_LARGEST = 300_000_000  # bytes; the readers have tighter limits of their own


@dataclass(frozen=True, repr=False)
class Input:
    """A file's name and content, and its place if it came from a disk."""

    name: str
    content: bytes
    path: Path | None = None
    named: bool = True  # Whether the name is the user's own.

    @classmethod
    def of(cls, given: Any, kind: str) -> Input:
        """Take a path, a file opened in binary mode, a DataFrame, or a dict of columns."""
        if isinstance(given, dict):
            _inputs.aligned(given)
            given = pd.DataFrame(given)
        if isinstance(given, pd.Series):
            given = given.to_frame()
        if isinstance(given, pd.DataFrame):
            heads = [_header(name, values) for name, values in given.items()]
            sides = _labelling(given)
            text = given.to_csv(index=bool(sides), index_label=sides or None, header=heads)
            return cls(f"{kind}.csv", text.replace("\r\n", "\n").encode(), named=False)
        if isinstance(given, str | os.PathLike):
            refuse_lock_file(os.fspath(given))
            path = Path(given).expanduser()
            if not path.is_file():
                raise DataError(f"There is no file called {path}.")
            if path.stat().st_size > _LARGEST:
                raise DataError(f"{path.name} is over {_LARGEST // 10**6} MB, which is too large.")
            return cls(path.name, _files.read(path), path.resolve())
        content = given.read(_LARGEST) if hasattr(given, "read") else None
        if not isinstance(content, bytes):
            raise DataError(f"{kind} must be a file's name, a binary file or a DataFrame.")
        return cls(
            Path(str(getattr(given, "name", kind))).name, content, named=hasattr(given, "name")
        )

    def open(self) -> io.BytesIO:
        """The content as a file, under its name."""
        return named_file(self.name, self.content)

    @property
    def suffix(self) -> str:
        """An ending for a copy of the file."""
        own = Path(self.name).suffix.lower()
        if re.fullmatch(r"\.(csv|tsv|txt|dat|xls[xmb]?|ods)", own):
            return own
        return {b"PK": ".xlsx", b"\xd0\xcf": ".xls"}.get(self.content[:2], ".csv")


def _header(name: Any, values: pd.Series) -> str:
    parts = name if isinstance(name, tuple) else [name]
    return _inputs.label(" ".join(map(str, parts)).strip(), values)


def _labelling(table: pd.DataFrame) -> list[str]:
    """The names of a table's index, if it holds data and not the numbers of the rows."""
    names, index = table.index.names, table.index
    if all(names) and names != ["row"] and not set(names) & set(table.columns):
        return list(map(str, names))
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return ["date"]
    if index.nlevels == 1 and index.inferred_type == "string":
        return ["year" if all(map(as_period, index)) else ""]
    dated = any(recognise(str(header), name)[0] for header in table for name in ("year", "date"))
    years = index.dtype.kind == "i" and len(index) and 1800 < index.min() <= index.max() < 2100
    fish = any(recognise(str(header), "length")[0] for header in table)
    return ["year"] if years and not (dated or fish) else []
