"""What every kind of workbook shares: its limits, and the choice of a sheet."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice

from .._checking._inputs import listed
from ..errors import DataError
from .doubts import Doubt
from .grid import TOP, Grid, Merged, gather, within_limit
from .headers import mentions

CLEAR = "If most of it is empty, copy the table alone into a new workbook."
_MOST_PACKED = 100  # Tables shrink about tenfold in a workbook.


class NoSuchSheet(Doubt):
    """The workbook has no sheet of the name that was given."""


class SeveralSheets(Doubt):
    """More than one sheet could hold the table."""

    def among(self, names: list[str]) -> SeveralSheets:
        self.names = names
        return self


def unpacked(name: str, data: bytes) -> zipfile.ZipFile:
    """A workbook's archive, if it is of a size that can be read."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    size = sum(part.file_size for part in archive.infolist())
    within_limit(name, size, "bytes when unpacked")
    if size > max(20_000_000, _MOST_PACKED * len(data)):
        raise DataError(
            f"{name} is too large: it unpacks to {size:,} bytes, which is over the limit of "
            f"{_MOST_PACKED} times its own size. {CLEAR}"
        )
    return archive


class Book:
    """A workbook. `merged` is known for a sheet once its rows have been read to the end."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: dict[str, str] = {}
        self.hidden: set[str] = set()
        self.merged: list[Merged] = []

    def rows(self, sheet: str) -> Iterator[tuple[int, list]]:
        """The filled rows, with their numbers."""
        raise NotImplementedError

    def label(self, sheet: str) -> str:
        return f"{self.name}, sheet {sheet!r}" if len(self.sheets) > 1 else self.name

    def choose(
        self, sheet: str | int | None, merit: Callable[[Grid], int], species: str | None
    ) -> str:
        names = list(self.sheets)
        if sheet is not None:
            for name in names:
                if name.strip().casefold() == str(sheet).strip().casefold():
                    return name
            raise NoSuchSheet(
                f"{self.name} has no sheet {sheet!r}. Give sheet= one of these names: "
                f"{listed(map(repr, names), 20)}."
            )
        names = [name for name in names if name not in self.hidden] or names
        names = [name for name in names if species and mentions(name, species)] or names
        if len(names) > 1:
            tops = ((name, islice(self.rows(name), TOP)) for name in names)
            merits = {name: merit(gather(self.label(name), top)) for name, top in tops}
            names = [name for name in names if merits[name] == max(merits.values())]
            if len(names) > 1 and merits[names[0]]:
                raise SeveralSheets(
                    f"{self.name} has several sheets that could hold the table: "
                    f"{listed(map(repr, names), 20)}. Choose one, as in sheet={names[0]!r}.",
                    {"sheet": names[0]},
                ).among(names)
        return names[0]
