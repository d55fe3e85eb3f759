"""Text files: their encoding, their separator and their rows."""

from __future__ import annotations

import codecs
import csv
import io
import math
import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise

import numpy as np

from ..errors import DataError
from .cells import Broken, Cell, as_number, is_number
from .grid import LIMITS, Grid, gather, letters, within_limit

_SEPARATORS = "\t;,|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNDECODED = re.compile("[\udc80-\udcff]")
# Read as cp1252, other alphabets give rare signs, or runs of accents with no plain letter.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÏÑ-Üß-ïñ-üœŒ°±µ²½¼×·«»©®£€§ºª‘’“”–—…•\xa0]|[^\x00-\x7f\xa0]{4}"
    r"|(?<![A-Za-zÀ-ÿ])[À-ÿ]{2,}(?![A-Za-zÀ-ÿ])|[£±¼½§©][a-z]|[œŒ](?![dilnsu])|ê\b"
)
# A cell between spaces: in quotation marks, or one word with any unit in brackets after it.
_WORD = re.compile(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?')
_WORDS = re.compile(r"\S+(?: \S+)*")  # If single spaces are inside cells.
_COMMA_DECIMALS = re.compile(r"\s*\d+(?:,\d+)?(?:\s+\d+(?:,\d+)?)+\s*")
_QUOTE = 'a quotation mark (") opens a cell and is not closed in that row. Remove it.'


def decoded(name: str, data: bytes, encoding: str | None) -> str:
    """The file's text. Bytes of an unknown code page are kept as surrogates, to judge later."""
    marked = next((code for mark, code in _MARKS.items() if data.startswith(mark)), None)
    if not (marked or encoding):
        even, odd = (data[start:400:2].count(0) / len(data[:400]) for start in (0, 1))
        if max(even, odd) > 0.3 and min(even, odd) < 0.05:
            marked = "utf-16-be" if even > odd else "utf-16-le"
    if data.startswith(codecs.BOM_UTF8):
        data, encoding = data[3:], None
    code = marked or encoding
    try:
        text = data.decode(code) if code else data.decode("utf-8", "surrogateescape")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(code or "utf-8", "replace")
        raise DataError(
            f"{name}, row {len((before + '.').splitlines())}: the text is not valid {code}. Give "
            "another encoding=, or save the file again as CSV UTF-8."
        ) from None
    except (LookupError, TypeError, ValueError):
        raise DataError(f"encoding cannot be {encoding!r}. Try 'utf-8' or 'cp1252'.") from None
    if text.startswith("%PDF") or len(re.findall("[\x01-\x08\x0e-\x19]", text[:2000])) > 10:
        raise DataError(f"{name} is neither text nor an Excel workbook. Save it as CSV or xlsx.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:200], re.IGNORECASE):
        raise DataError(f"{name} is a web page or XML, not a table. Save it as CSV or xlsx.")
    text = text.rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    within_limit(name, text.count("\n"), "rows")
    return text


def western(text: str) -> str:
    """Undecoded text as Windows in western Europe would show it."""
    return _UNDECODED.sub(lambda b: bytes([ord(b[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _code_page(cells: list[Cell], notes: list[str]) -> list[Cell]:
    """Read cells that are not UTF-8 as cp1252 if all then look right, or else mark them."""
    odd = {
        cell: western(cell)
        for cell in cells
        if isinstance(cell, str) and not cell.isascii() and _UNDECODED.search(cell)
    }
    mended: dict[Cell, Cell] = dict(odd.items())
    if any(_NOT_WESTERN.search(text) for text in odd.values()):
        trouble = (
            "the text is not UTF-8, and the file does not say which code page it uses. Give one, "
            "such as encoding='cp1252' (western Europe), 'cp1250' (central Europe) or 'cp1251' "
            "(Cyrillic), or save the file again as CSV UTF-8."
        )
        mended = {cell: Broken(text, trouble) for cell, text in odd.items()}
    elif odd:
        notes.append(
            "The text is not UTF-8 and was read as the Windows code page cp1252, which gives "
            f"{next(iter(odd.values()))!r:.40}. If that is wrong, give encoding=."
        )
    return [mended.get(cell, cell) for cell in cells]


def _separator(text: str) -> str:
    """The separator that splits most rows and leaves fewest other separators inside cells."""
    lines = text[:100_000].split("\n")[:200]

    def merit(separator: str) -> float:
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        split = [row for row in rows if len(row) > 1]
        if separator == "," and all(is_number(",".join(row).strip()) for row in split):
            steps = {
                round(b - a)
                for a, b in pairwise(as_number(row[0])[0] for row in split)
                if not math.isnan(b - a)
            }
            if (
                len(split) < 5
                or len(steps) > 1
                or steps == {0}
                or len({len(r[1]) for r in split}) < 2
            ):
                return 0  # One column with commas in its numbers, and not classes with counts.
        others = set(_SEPARATORS) - {separator}
        return sum(
            sum(others.isdisjoint(cell) or is_number(cell.strip()) for cell in row) / len(row)
            + 0.01
            for row in split
        )

    return max(_SEPARATORS, key=merit)


def _tabs_will_do(lines: list[str], body: list[str]) -> bool:
    """Whether each tab parts two cells, and nothing else does. Then empty cells can be seen."""

    def is_several(cell: str) -> bool:
        parts = cell.split()
        return len(parts) > 1 and all(map(is_number, parts)) and not is_number(cell.strip())

    if not any("\t" in line for line in body):
        return False
    if any(is_several(cell) for line in lines for cell in line.split("\t")):
        return False
    padded = len({line.count("\t") for line in lines}) > 1 and "\t\t" in "".join(lines)
    return not (padded and len({len(line.split()) for line in lines}) == 1)


def _has_row_names(rows: list[list[str]]) -> bool:
    """Whether rows are named under no header, as R and pandas print them."""
    if len(rows) < 3 or not 2 < len(rows[0]) + 1 == len(rows[1]) == len(rows[2]):
        return False
    names = [row[0] for row in rows[1:3]]
    return names in (["0", "1"], ["1", "2"]) or all(name[0] == '"' for name in [*rows[0], *names])


def _spaced(text: str, mark: str) -> re.Pattern[str] | None:
    """What a cell looks like if runs of spaces or tabs part the cells, and `mark` does not."""
    lines = [line for line in text[:100_000].split("\n")[:200] if line.strip()]
    body = lines[len(lines) // 2 : -1] or lines[-1:]
    if not body or (mark != "\t" and mark in body[0] and not _COMMA_DECIMALS.fullmatch(body[0])):
        return None
    if mark == "\t" and _tabs_will_do(lines, body):
        return None
    for cell in (_WORD, _WORDS):
        rows = [cell.findall(line) for line in lines]
        widths = [len(cell.findall(line)) for line in body]
        width = max(widths)
        if width < 2 or widths.count(width) < 0.9 * len(widths):
            continue
        if _has_row_names(rows):
            return cell
        numbers = [sum(map(is_number, row)) for row in rows if len(row) == width]
        if not numbers[-1] or (numbers[0] == numbers[-1] < width and len(rows[0]) < width):
            continue  # One column of names, such as "Boat 1".
        first = next(n for n, row in enumerate(rows) if len(row) == width)
        named = not any(map(is_number, rows[first][:1]))
        above = len(rows[first - 1]) if first else 0
        # One column of numbers such as 1 234, or of dates with times, has no such header.
        if (named and not (above > width and is_number(rows[first][-1]))) or (
            not first and not all(is_number(line.strip()) for line in body)
        ):
            return cell
    return None


def _spaced_rows(text: str, cell: re.Pattern[str]) -> Iterator[tuple[int, list]]:
    def cells(line: str) -> list[str]:
        """A remark is one cell. A header may have # before it, but then without a space."""
        return [line.strip()] if line.startswith("# ") else cell.findall(line)

    rows = map(cells, _lines(text))
    top = list(islice(rows, 3))
    if _has_row_names(top):
        top[0].insert(0, "")
    return enumerate(([part.strip('"') for part in row] for row in chain(top, rows)), 1)


def _lines(text: str) -> Iterator[str]:
    """The lines, a block at a time, as one StringIO would take four bytes for each letter."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 1_000_000) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def _rows(name: str, text: str, separator: str) -> Iterator[tuple[int, list]]:
    # The added line comes back as an empty row, unless an open quotation swallows it.
    reader = csv.reader(chain(_lines(text), ["\n"]), delimiter=separator, skipinitialspace=True)
    number = 0
    row: list[str] = []
    try:
        for number, row in enumerate(reader, 1):
            yield number, row
    except csv.Error:
        raise DataError(
            f"{name}, row {number + 1}: a cell has over {csv.field_size_limit():,} characters, or "
            + _QUOTE
        ) from None
    if row:
        raise DataError(f"{name}, row {number}, column {letters(len(row) - 1)}: {_QUOTE}")


def read_text(name: str, data: bytes, encoding: str | None, separator: str | None) -> Grid:
    """The cells of a text file."""
    text = decoded(name, data, encoding)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        text, separator = text[declared.end() :], separator or declared[1]
    mark = separator or _separator(text)
    # A spreadsheet writes an empty cell for every column that has been coloured.
    if mark * 500 in text:
        text = re.sub(rf"(?<![{mark}])[{mark}]{{500,}}+$", "", text, flags=re.MULTILINE)
    by_spaces = _WORD if separator == " " else None if separator else _spaced(text, mark)
    for line in islice(_lines(text), 5):
        if '"' not in line:
            within_limit(name, line.count(mark) + 1, "columns")
    if text.count(mark) > LIMITS["cells"]:
        within_limit(name, text.count(mark), "cells")
    notes: list[str] = []
    swallowed = Broken("", _QUOTE)
    width = max(line.count(mark) for line in islice(chain(_lines(text), [""]), 20))

    spaced = 2 * text.count(mark + " ", 0, 10_000) > text.count(mark, 0, 10_000) + 2

    def mend(cells: list[Cell]) -> list[Cell]:
        # Two stray quotation marks make one cell of all the rows between them.
        for place, cell in enumerate(cells):
            if isinstance(cell, str) and "\n" in cell and cell.count(mark) >= max(width // 2, 1):
                parts = cell.replace("\n", mark).split(mark)
                # In a remark a space follows each comma, so its numbers do not count.
                if any(is_number(part.strip() if spaced else part) for part in parts[1:]):
                    cells[place] = swallowed
        return _code_page(cells, notes)

    if by_spaces:
        grid = gather(name, _spaced_rows(text, by_spaces), lambda cells: _code_page(cells, notes))
        grid.separator, grid.notes = " ", notes
        return grid
    grid = gather(name, _rows(name, text, mark), mend)
    if swallowed in grid.cells:
        row, column = np.argwhere(grid.codes == grid.cells.index(swallowed))[0]
        raise DataError(f"{name}, row {grid.rows[row]}, column {letters(column)}: {_QUOTE}")
    grid.separator, grid.notes = mark, notes
    return grid
