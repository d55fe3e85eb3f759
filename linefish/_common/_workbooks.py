"""Makes workbooks, which open alike in every language. Users' text stays text in them."""

from __future__ import annotations

import io
import math
import re
import zipfile
from collections.abc import Iterable, Mapping
from typing import Any

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")  # in XML


def workbook(sheets: Mapping[str, Iterable[Iterable[Any]]]) -> bytes:
    """An xlsx file with these rows on each sheet. The first row is the header."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    book, wrapped = Workbook(), Alignment(wrap_text=True, vertical="top")
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name[:31])
        sheet.freeze_panes = "A2"
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                if isinstance(value, tuple):
                    value = " ".join(map(str, value))
                if isinstance(value, float) and not math.isfinite(value):
                    value = None if math.isnan(value) else "infinite"
                cell = sheet.cell(r, c)
                if isinstance(value, str):
                    cell.value = _ILLEGAL.sub("\ufffd", value)
                    # Set afterwards, because a leading = has just made it a formula.
                    cell.data_type, cell.quotePrefix = "s", value.startswith(("=", "+", "-", "@"))
                    cell.alignment = wrapped
                    column = sheet.column_dimensions[cell.column_letter]
                    column.width = min(max(column.width, len(value) + 2), 100)
                else:
                    cell.value = value
                if r == 1:
                    cell.font = Font(bold=True)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def of_table(name: str, table: Any) -> bytes:
    """A workbook of one DataFrame, without its index."""
    values = table.astype(object).where(table.notna(), None)
    return workbook({name: [table.columns, *values.itertuples(index=False)]})


def resaved(content: bytes) -> bool:
    """Whether a spreadsheet program has saved a workbook. openpyxl signs its own as version 3."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            about = "docProps/app.xml"
            return about not in archive.namelist() or b"<AppVersion>3." not in archive.read(about)
    except zipfile.BadZipFile:
        return False


def same(ours: bytes, other: bytes) -> bool:
    """Whether two workbooks differ only in when they were saved."""

    def parts(content: bytes) -> dict[str, int]:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return {p.filename: p.CRC for p in archive.infolist() if "docProps" not in p.filename}

    try:
        return parts(ours) == parts(other)
    except zipfile.BadZipFile:
        return False
