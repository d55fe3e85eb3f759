"""What every kind of workbook shares: its limits, and the choice of a sheet."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import islice
from xml.parsers import expat

from .._checking._inputs import listed
from ..errors import DataError
from .doubts import Doubt
from .grid import TOP, Grid, Merged, gather, within_limit
from .headers import mentions

CLEAR = "If most of it is empty, copy the table alone into a new workbook."
_MOST_PACKED = 100  # Tables shrink about tenfold in a workbook.
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OverflowError)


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


def _opened(name: str, data: bytes) -> Book:
    if data.startswith(b"PK"):
        parts = unpacked(name, data).namelist()
        if "xl/workbook.xml" in parts:
            from .workbook import Workbook

            return Workbook(name, data)
        if not {"xl/workbook.bin", "content.xml"} & set(parts):
            raise DataError(f"{name} is an archive, but not a workbook. Save it as xlsx or CSV.")
    from .other_books import OtherBook

    return OtherBook(name, data)


def read_book(
    name: str,
    data: bytes,
    sheet: str | int | None,
    merit: Callable[[Grid], int],
    species: str | None,
) -> Grid:
    """The cells of the named sheet, or else of the one sheet whose top has the most `merit`."""
    try:
        book = _opened(name, data)
        chosen = book.choose(sheet, merit, species)
        grid = gather(book.label(chosen), book.rows(chosen))
    except DataError:
        raise
    except (*_DAMAGE, LookupError, ValueError, RuntimeError, OSError) as error:
        raise DataError(
            f"{name} is damaged and cannot be read as a workbook ({error!s:.80}). Open it in a "
            "spreadsheet program and save it again."
        ) from None
    grid.sheet, grid.merged = chosen, book.merged
    if others := [repr(other) for other in book.sheets if other != chosen]:
        grid.notes.append(f"Read the sheet {chosen!r}, and not {listed(others)}.")
    return grid
