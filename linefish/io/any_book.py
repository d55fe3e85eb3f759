"""Opens a workbook with the reader for its kind, and takes the cells of one sheet."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Callable
from xml.parsers import expat

from .._checking._inputs import listed
from ..errors import DataError
from .books import Book, unpacked
from .grid import Grid, gather

_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OverflowError)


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
