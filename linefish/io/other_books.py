"""Workbooks saved as xls, xlsb or ods, which python-calamine reads."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any
from xml.etree import ElementTree

import python_calamine as calamine

from ..errors import DataError
from .books import CLEAR, Book, unpacked
from .cells import Cell, duration
from .grid import Merged, within_limit

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def _cell(value: Any) -> Cell:
    if isinstance(value, str | float | datetime):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, timedelta):
        return duration(value / timedelta(days=1))
    return f"{value:%H:%M:%S}" if isinstance(value, time) else float(value)


class OtherBook(Book):
    """An xls, xlsb or ods file."""

    def __init__(self, name: str, data: bytes) -> None:
        super().__init__(name)
        with self._explained():
            self.book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in self.book.sheets_metadata:
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet:
                self.sheets[sheet.name] = sheet.name
                if sheet.visible != calamine.SheetVisibleEnum.Visible:
                    self.hidden.add(sheet.name)
        within_limit(name, len(self.sheets), "sheets")
        self.data = data

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # A fault inside the reader's own code arrives as a PanicException.
            if not isinstance(error, calamine.CalamineError) and "Panic" not in repr(type(error)):
                raise
            raise DataError(
                f"{self.name} has a password or is damaged, or it is an old Excel file of a kind "
                f"that cannot be read ({error!s:.80}). Save it as xlsx or CSV, without a password."
            ) from None

    def rows(self, sheet: str) -> Iterator[tuple[int, list]]:
        with self._explained():
            found = self.book.get_sheet_by_name(sheet)
            bottom, right = found.end or (0, 0)
            within_limit(self.label(sheet), (bottom + 1) * (right + 1), "cells", CLEAR)
            rows, ranges = found.to_python(skip_empty_area=False), found.merged_cell_ranges
        for number, row in enumerate(rows, 1):
            while row and row[-1] == "":
                row.pop()
            if row:
                yield number, [_cell(value) for value in row]
        self.merged = [(a[0] + 1, b[0] + 1, a[1], b[1]) for a, b in ranges or ()]
        if self.data.startswith(b"PK"):
            self.merged += self._spans(sheet)

    def _spans(self, sheet: str) -> Iterator[Merged]:
        """The merged cells of an ods file, which python-calamine does not report."""
        archive = unpacked(self.name, self.data)
        if "content.xml" not in archive.namelist():
            return
        row, column, ours = 1, 0, False
        with archive.open("content.xml") as stream:
            for event, item in ElementTree.iterparse(stream, ("start", "end")):
                tag = item.tag.removeprefix(_TABLE)
                if event == "start" and tag == "table":
                    row, ours = 1, item.get(_TABLE + "name") == sheet
                elif event == "end" and tag == "table-row":
                    row, column = row + int(item.get(_TABLE + "number-rows-repeated", 1)), 0
                    item.clear()
                elif event == "end" and tag in ("table-cell", "covered-table-cell"):
                    down = int(item.get(_TABLE + "number-rows-spanned", 1))
                    across = int(item.get(_TABLE + "number-columns-spanned", 1))
                    if ours and down * across > 1:
                        yield row, row + down - 1, column, column + across - 1
                    column += int(item.get(_TABLE + "number-columns-repeated", 1))
