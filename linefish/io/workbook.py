"""Excel workbooks.

The sheet's XML is read here as a stream. That keeps memory small, and it shows in one pass both a
formula and its stored value, of which openpyxl gives only one or the other.
"""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cache
from xml.parsers import expat

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from .books import CLEAR, Book, unpacked
from .cells import Broken, Cell, duration, spreadsheet_error
from .grid import within_limit

_UNCALCULATED = Broken(
    "(a formula)",
    "the cell is a formula with no stored value. Open the workbook in a spreadsheet program and "
    "save it again, so that the value is calculated.",
)
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
# What a number's format shows as it stands, and so says nothing of dates.
_LITERAL = re.compile(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|am/pm')


@cache
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


class Workbook(Book):
    """An xlsx file."""

    def __init__(self, name: str, data: bytes) -> None:
        super().__init__(name)
        self.archive = unpacked(name, data)
        parts, kinds = {}, {}
        for _, link in self.elements("xl/_rels/workbook.xml.rels", "Relationship"):
            part = posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:]
            kinds[kind := posixpath.basename(link["Type"])] = part
            if kind == "worksheet":
                parts[link["Id"]] = part
        self.epoch = WINDOWS_EPOCH
        self.stale = False  # Programs that cannot calculate store zeros, and ask Excel to do it.
        for tag, item in self.elements("xl/workbook.xml", "sheet", "workbookPr", "calcPr"):
            self.stale |= item.get("fullCalcOnLoad") in ("1", "true")
            if item.get("date1904") in ("1", "true"):
                self.epoch = MAC_EPOCH
            if tag == "sheet" and item["id"] in parts:
                self.sheets[item["name"]] = parts[item["id"]]
                if item.get("state", "visible") != "visible":
                    self.hidden.add(item["name"])
        within_limit(name, len(self.sheets), "sheets")
        self.dates = self.date_styles(kinds["styles"]) if "styles" in kinds else {}
        self.strings = self.shared(kinds["sharedStrings"]) if "sharedStrings" in kinds else []

    def parse(
        self, part: str, start: Callable, end: Callable | None = None, text: Callable | None = None
    ) -> Iterator[None]:
        """Feed one part to the handlers, pausing after each block."""

        def refuse(*_: object) -> None:
            raise ValueError("it declares a document type")  # Entities can expand without limit.

        parser = expat.ParserCreate()
        parser.buffer_text, parser.StartDoctypeDeclHandler = True, refuse
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text
        with self.archive.open(part) as stream:
            fed = 0
            while block := stream.read(1 << 16):
                parser.Parse(block)
                if (fed := fed + len(block)) - parser.CurrentByteIndex > 2_000_000:
                    raise ValueError("one of its tags does not end")
                yield
        parser.Parse(b"", True)
        yield

    def elements(self, part: str, *tags: str) -> Iterator[tuple[str, dict[str, str]]]:
        found = []

        def start(tag: str, attributes: dict[str, str]) -> None:
            if _local(tag) in tags:
                found.append((_local(tag), {_local(k): v for k, v in attributes.items()}))

        for _ in self.parse(part, start):
            yield from found
            found.clear()

    def date_styles(self, part: str) -> dict[str, bool]:
        """The styles that show a date or a time, and for each whether it is a time alone."""
        styles: list[int] = []
        formats, inside = dict(BUILTIN_FORMATS), False
        # These are built in only in east Asian versions.
        formats |= dict.fromkeys([*range(27, 32), 36, *range(50, 59)], "yyyy-mm-dd")
        for tag, item in self.elements(part, "numFmt", "cellXfs", "cellStyleXfs", "xf"):
            if tag == "numFmt":
                if not styles:  # Later formats are for conditional formatting.
                    formats[int(item["numFmtId"])] = item["formatCode"]
            elif tag != "xf":
                inside = tag == "cellXfs"
            elif inside:
                styles.append(int(item.get("numFmtId", 0)))
        shows = {
            style: _LITERAL.sub("", formats[style].lower())
            for style in set(styles)
            if is_date_format(formats.get(style))
        }
        return {
            str(place): bool(
                re.search("[hs]", shows[style]) and not re.search("[dy]", shows[style])
            )
            for place, style in enumerate(styles)
            if style in shows
        }

    def shared(self, part: str) -> list[str]:
        strings: list[str] = []
        pieces: list[str] = []
        kept: list[str] = []

        def end(tag: str) -> None:
            tag = _local(tag)
            if tag == "t":
                kept.append("".join(pieces))
            elif tag == "rPh":  # A guide to pronunciation.
                del kept[-1:]
            elif tag == "si":
                strings.append(_unescaped("".join(kept)))
                kept.clear()

        for _ in self.parse(part, lambda *_: pieces.clear(), end, pieces.append):
            within_limit(self.name, len(strings), "cells")
        return strings

    def value(self, attributes: dict[str, str], text: str | None, formula: bool) -> Cell:
        kind = attributes.get("t", "n")
        if not text:
            return _UNCALCULATED if formula and (text is None or kind != "str") else ""
        if kind == "n":
            number = float(text)
            if formula and self.stale and number == 0:
                return _UNCALCULATED
            if attributes.get("s", "0") not in self.dates or not 0 <= number < 2_900_000:
                return number
            if self.dates[attributes.get("s", "0")]:
                return duration(number)
            moment = from_excel(number, self.epoch)
            return moment if isinstance(moment, datetime) else str(moment)
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return "TRUE" if text in ("1", "true") else "FALSE"
        if kind == "d" and text[4:5] == "-":
            return datetime.fromisoformat(text).replace(tzinfo=None)
        return spreadsheet_error(text) if kind == "e" else _unescaped(text)

    def rows(self, sheet: str) -> Iterator[tuple[int, list]]:
        name, self.merged = self.label(sheet), []
        done: list[tuple[int, list]] = []
        row: list[Cell] = []
        pieces: list[str] = []
        cell: dict[str, str] = {}
        stored: str | None = None
        number, column, formula, spoken = 0, 0, False, False

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal row, cell, stored, number, column, formula, spoken
            tag = _local(tag)
            pieces.clear()
            if tag == "c":
                cell, stored, formula, spoken = attributes, None, False, False
                place = attributes.get("r")
                column = (
                    column_index_from_string(place.rstrip("0123456789")) if place else column + 1
                )
            elif tag == "row":
                row, column, number = [], 0, int(attributes.get("r", number + 1))
            elif tag == "f":
                formula = True
            elif tag == "rPh":
                spoken = True
            elif tag == "mergeCell":
                left, top, right, bottom = range_boundaries(attributes["ref"])
                if left and top and right and bottom:
                    self.merged.append((top, bottom, left - 1, right - 1))

        def end(tag: str) -> None:
            nonlocal stored
            tag = _local(tag)
            if tag == "c":
                value = self.value(cell, stored, formula)
                if not isinstance(value, str) or value.strip():
                    if column > len(row):
                        row.extend([""] * (column - len(row)))
                    row[column - 1] = value
            elif tag == "v" or (tag == "t" and not spoken):
                stored = (stored or "") + "".join(pieces)
            elif tag == "row" and row:
                within_limit(name, number, "rows", CLEAR)
                done.append((number, row))

        for _ in self.parse(self.sheets[sheet], start, end, pieces.append):
            yield from done
            done.clear()
