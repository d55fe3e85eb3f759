"""Opens any file as named columns, and finds a column by what it holds."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import choice, counted, listed
from .._common._types import Array
from ..errors import DataError
from . import layout
from .cells import Broken, is_value, shown
from .columns import Column
from .doubts import Doubt, several
from .grid import Grid, Source, contents, is_workbook, letters
from .headers import is_label, patterns, recognise, squashed
from .options import Options
from .text import read_text


@dataclass
class Sheet:
    """The columns of a table, as yet unread. `warnings` are the notes that must not be missed."""

    name: str
    header_row: int
    columns: list[Column]
    rows: pd.Index
    notes: list[str]
    titles: list[str]  # The sheet's name, and what is written above the header.
    warnings: list[str] = field(default_factory=list)
    chose: set[str] = field(default_factory=set)  # The letters of the columns that chose rows.

    def warn(self, words: str) -> None:
        self.notes.append(words)
        self.warnings.append(words)

    def free(self, used: Iterable[Column]) -> list[Column]:
        """The columns that have no use as yet."""
        taken = self.chose | {column.letter for column in used}
        return [column for column in self.columns if column.letter not in taken]

    def matching(self, header: object) -> list[Column]:
        """The columns that the user may mean, by a header or else as "column C"."""
        text = " ".join(str(header).split())
        for same in (
            lambda column: column.header == text,
            lambda column: squashed(text) in (squashed(column.header), squashed(column.title)),
            lambda column: f"column {column.letter}".lower() == text.lower(),
        ):
            if found := list(filter(same, self.columns)):
                return found
        return []

    def headed(self, header: object, option: str) -> Column:
        """The one column that the user names."""
        found = self.matching(header)
        if not found:
            raise self.lacks(f"{' '.join(str(header).split())!r}, which {option}= names", "")
        if len(found) > 1:
            raise DataError(
                f"{self.name}, row {self.header_row}: columns "
                f"{listed(column.letter for column in found)} are all headed {header!r}. In "
                f"{option}=, write 'column {found[0].letter}' for the first."
            )
        return found[0]

    def address(self, column: Column) -> str:
        """How an option can name this column and no other."""
        for text in (column.header, column.title):
            if self.matching(text) == [column] and not set(text) & set('"$`%!\\'):
                return text
        return f"column {column.letter}"

    def lacks(self, what: str, advice: str, **fix: Any) -> Doubt:
        for column in self.columns:
            column.check_header()
        headers = listed((f"{column.header!r:.50}" for column in self.columns), 30)
        if not self.header_row:
            return Doubt(f"{self.name} has no header, and so no column {what}. {advice}", fix)
        return Doubt(
            f"{self.name}, row {self.header_row}: there is no column {what}. The headers are "
            f"{headers}. {advice}If they are in another row, give header_row=.",
            fix,
        )

    def named(self, chosen: Mapping[str, Any], name: str) -> list[Column]:
        """The columns that the user gives for a standard name."""
        return [self.headed(header, "columns") for header in several(chosen.get(name))]

    def candidates(self, name: str, chosen: Mapping[str, Any], key: str = "") -> list[Column]:
        """The user's choice for a standard name, or else the columns whose headers fit it best."""
        if name in chosen:
            return self.named(chosen, name)
        taken = [column for other in chosen for column in self.named(chosen, other)]
        free, empty = [column for column in self.columns if column not in taken], []
        for pattern in patterns(key or name):
            for texts in (lambda c: [c.header], lambda c: [c.title, f"{c.header} {c.group}"]):
                fit = [
                    c for c in free if any(recognise(t, key or name, pattern)[0] for t in texts(c))
                ]
                if found := [column for column in fit if not column.empty]:
                    return found
                empty += fit
        return empty[:1]

    def find(self, name: str, chosen: Mapping[str, Any], key: str = "") -> Column | None:
        """The one column for a standard name, if there is any."""
        found = self.candidates(name, chosen, key)
        if len(found) > 1:
            raise self.rivals(name, found)
        return found[0] if found else None

    def rivals(self, name: str, found: list[Column]) -> Doubt:
        """The doubt over columns that could each be one thing. The first is the likeliest."""
        example = self.address(found[0])
        if name == "year" and any(
            self.matching(c.header) != [c] or "time" in c.header for c in found
        ):
            return Doubt(
                f"{self.name}, row {self.header_row}: columns {listed(c.letter for c in found)} "
                "each hold years, as if tables stood side by side. Give each table a file or a "
                f"sheet of its own. To read only the first, give columns={ {name: example} }."
            )
        return Doubt(
            f"{self.name}, row {self.header_row}: more than one column could be {name}: "
            f"{listed(f'{c.header!r} (column {c.letter})' for c in found)}. Choose one, as in "
            f"columns={{{name!r}: {example!r}}}.",
            {"columns": {name: example}},
        )

    def keep(self, kept: Array) -> None:
        """Leave out all other rows."""
        for column in self.columns:
            column.rewrite(column.codes, kept)
        self.rows = self.rows[kept]

    def fill_labels(self) -> None:
        """Let a label that is written once, at the top of its rows, hold for all of them."""
        for column in self.columns:
            written = column.codes[column.codes != 0]
            leading = (column.codes[:-1] != 0) & (column.codes[1:] == 0)
            sparse = column.codes[0] and 2 * leading.sum() > len(written)
            if sparse and is_label(column.header) and np.diff(written).all():
                filled = written[np.cumsum(column.codes != 0) - 1]
                column.rewrite(filled)
                self.warn(
                    f"In {column.header!r}, {counted(len(filled) - len(written), 'empty cell')} "
                    "took the label above, as merged cells would."
                )

    def note_unused(self, used: Collection[Column]) -> list[str]:
        """Note the headers of the other columns, and return them."""
        unused = [column.title for column in self.free(used)]
        if unused:
            self.notes.append(f"Columns not used: {listed((f'{h!r:.50}' for h in unused), 20)}.")
        return unused


def choices(columns: Mapping[str, Any] | None, names: Collection[str]) -> dict[str, Any]:
    """Check the `columns` option."""
    if columns is not None and not isinstance(columns, Mapping):
        raise DataError(
            "columns must pair standard names with your headers, as in "
            f"columns={{{next(iter(names))!r}: 'My header'}}, not {columns!r:.60}."
        )
    for name in columns or {}:
        choice("A name in columns", name, names)
    return dict(columns or {})


def knowing(names: Iterable[str], chosen: Mapping[str, Any]) -> Callable[[str], bool]:
    """A test of whether a header stands for one of these names."""
    own = {squashed(header) for name in names for header in several(chosen.get(name))}
    return lambda text: squashed(text) in own or any(recognise(text, name)[0] for name in names)


def _grid(
    source: Source, options: Options, needed: Callable[[str], bool] | None, species: str | None
) -> Grid:
    def merit(grid: Grid) -> int:
        """0 for an empty sheet, 1 for words, 2 for a table, 3 for one with a needed column."""
        rows = layout.top(grid)
        valued = [place for place, row in enumerate(rows) if any(map(is_value, row))]
        if not valued or not valued[-1]:
            return int(bool(rows))
        above = (shown(cell) for row in rows[: valued[-1]] for cell in row if cell)
        return 2 + bool(needed and any(map(needed, above)))

    name, data = contents(source)
    if is_workbook(data):
        from .any_book import read_book

        return read_book(name, data, options.sheet, merit, species)
    return read_text(name, data, options.encoding, options.separator)


def _unmerge(grid: Grid, kept: Array) -> Array:
    """Give a merged cell's value to each of its rows of data, and return which cells are merged."""
    merged, rows = np.zeros(grid.codes.shape, dtype=bool), grid.rows[kept]
    for top, bottom, left, right in grid.merged:
        start, end = np.searchsorted(rows, [top, bottom + 1])
        if start < end and rows[start] == top and left < len(merged[0]):
            places = kept[start:end]
            if value := grid.codes[places[0], left]:
                grid.codes[places, left] = value
                merged[places, left] = end - start > 1 or grid.codes[:, left + 1 : right + 1].any()
    return merged


def open_sheet(
    source: Source,
    options: Options,
    known: Callable[[str], bool] | None = None,
    needed: Callable[[str], bool] | None = None,
    *,
    headerless: bool = False,
    species: str | None = None,
) -> Sheet:
    """Find the table in a file. `known` headers point to its header, `needed` ones to its sheet.

    A table with no header is refused, unless the caller can read one that is `headerless`. A
    sheet that is named for the `species` comes before any other.
    """
    grid = _grid(source, options, needed, species)
    if not len(grid.rows):
        raise DataError(f"{grid.name} is empty.")
    if options.header_row is None:
        header = layout.find_header(grid, known)
        if header is None and not headerless:
            raise DataError(
                f"{grid.name}, row {grid.rows[0]}: there is no header above the numbers. Add a row "
                "that names the columns, or give its number as header_row=, or 0 if there is none."
            )
    elif options.header_row in grid.rows:
        header = int((grid.rows == options.header_row).argmax())
    elif options.header_row:
        raise DataError(f"{grid.name}, row {options.header_row}: header_row= names an empty row.")
    else:
        header = None
    blank: list[Any] = [""] * grid.codes.shape[1]
    headers, groups, first = (
        (blank, blank, 0) if header is None else layout.read_header(grid, header)
    )
    kept = layout.data_rows(grid, header or 0, first)
    rows = pd.Index(grid.rows[kept].astype(np.int64), name="row")
    row = 0 if header is None else int(grid.rows[header])
    merged = _unmerge(grid, kept) if grid.merged else None
    columns = []
    for place, cell in enumerate(headers):
        codes = grid.codes[kept, place]
        if cell != "" or codes.any():
            column = Column(grid, options, shown(cell), letters(place), rows, codes)
            column.group = groups[place]
            if merged is not None and merged[:, place].any():
                column.merged = merged[kept, place]
            if isinstance(cell, Broken):
                column.header_trouble = f"row {row}, column {column.letter}: {cell.trouble}"
            columns.append(column)
    above = [shown(cell) for place in range(header or 0) for cell in grid.row(place) if cell]
    return Sheet(grid.name, row, columns, rows, grid.notes, [grid.sheet, *above])
