"""Finds the table in a grid: its header, and the rows that are not data."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed
from .._common._types import Array
from ..errors import DataError
from .cells import Broken, Cell, as_number, is_missing, is_number, is_value, shown
from .grid import TOP, Grid, letters
from .headers import is_unit, recognise, words
from .labels import as_class, as_period
from .vocabulary import UNITS

TOTAL = re.compile(
    r"(?:(?:grand |sub-? ?)?(?:totals?|totaal|totale)(?: .{1,30})?|.{1,40} total|sum|summe|somme"
    r"|gesamt|totales|suma|soma|promedio|moyenne|rata-rata"
    r"|(?:mean|average|median)(?: [\d –-]+)?|all years)[:.]?",
    re.IGNORECASE,
)
_SUMMARY = re.compile(rf"{TOTAL.pattern}|s\.?d\.?|stdev|minimum|maximum", re.IGNORECASE)
_FOOTNOTE = re.compile(r"[*#†`]|(sources?|notes?)\b", re.IGNORECASE)


def value_columns(rows: list[list[Cell]]) -> list[int]:
    """The columns in which at least half of what is written is numbers or dates."""
    found = []
    for place, cells in enumerate(zip(*rows, strict=True)):
        given = [cell for cell in cells if not is_missing(cell)]
        if given and 2 * sum(map(is_value, given)) >= len(given):
            found.append(place)
    return found


def top(grid: Grid) -> list[list[Cell]]:
    return [grid.row(place) for place in range(min(TOP, len(grid.rows)))]


def _in_order(cells: list[Cell]) -> bool:
    """Whether cells are a run of ages, classes, years or dates, such as head a wide table."""
    steps = [b - a for a, b in pairwise(as_number(cell)[0] for cell in cells)]
    if steps and all(step == 1 for step in steps):
        return True
    periods = [as_period(shown(cell)) for cell in cells]
    if len(cells) > 1 and all(periods) and (len(cells) > 2 or all(map(is_number, cells))):
        return len(set(periods)) == len(periods)
    lows = [found.low for cell in cells if (found := as_class(shown(cell)))]
    steps = np.diff(lows).tolist()
    return len(lows) == len(cells) > 4 and steps[0] > 0 and bool(np.allclose(steps, steps[0]))


def _wordiness(row: list[Cell]) -> int:
    """2 for a row of names, 1 for a name and then ages or years in order, 0 for anything else."""
    values = [cell for cell in row if is_value(cell)]
    if not values:
        return 2
    years = all(as_period(shown(cell)) for cell in values)
    return int(_in_order(values) and (years or not is_value(row[0])))


def find_header(grid: Grid, known: Callable[[str], bool] | None) -> int | None:
    """The header's place: the row with most `known` names, or the best row above the numbers."""
    rows = top(grid)
    counts = [sum(known(shown(cell)) for cell in row if cell) if known else 0 for row in rows]
    if max(counts) > 1:
        return counts.index(max(counts))
    filled = np.count_nonzero(grid.codes[:TOP], axis=1)
    usual = np.median(filled[len(rows) // 2 :])
    numeric = value_columns(rows[len(rows) // 2 :])
    merits = []
    for place, row in enumerate(rows):
        wide, wordy = 2 * filled[place] > usual, _wordiness(row)
        wide = wide or (usual == len(row) == 2 and not row[0])  # Over R's row names and one column.
        cells = [row[column] for column in numeric]
        if wide and not wordy and all(is_value(cell) or is_missing(cell) for cell in cells):
            break
        remark = any(shown(cell).endswith(":") or shown(cell)[:2] == "# " for cell in row[:1])
        after_gap = bool(numeric and place and grid.rows[place] > grid.rows[place - 1] + 1)
        above_numbers = any(not is_missing(cell) for cell in cells)
        size, named = min(filled[place], usual), counts[place] == filled[place]
        merits.append((wide, not remark, above_numbers, wordy, named, size, after_gap, -place))
    if not merits or not max(merits)[0]:
        return None
    return -max(merits)[-1]


def _only_unit(text: str) -> bool:
    """Whether a header can only be a unit. "Line" may be a fleet, and "Year" a column."""
    named = recognise(text, "year")[0] or len(text) < 2
    return is_unit(text) and not named and any(word in UNITS for word in words(text))


def _spanning(upper: list[Cell], lower: list[Cell]) -> list[str]:
    """For each column, the name in an upper row that stands over it or runs on from its left."""
    groups, name = [], ""
    for above, below in zip(upper, lower, strict=True):
        name = shown(above) or (name if below != "" else "")
        groups.append(name if below != "" else "")
    return groups


def read_header(grid: Grid, place: int) -> tuple[list[Cell], list[str], int]:
    """The headers, with any row of units joined on; the name over each, in a header of two rows;
    and the place of the first row of data.
    """
    headers, first = grid.row(place), place + 1
    groups = [""] * len(headers)
    if place and grid.rows[place - 1] + 1 == grid.rows[place]:
        upper = grid.row(place - 1)
        if not upper[0] or np.count_nonzero(grid.codes[place - 1]) > 1:
            groups = _spanning(upper, headers)
        if np.count_nonzero(grid.codes[place - 1]) > 1:
            # A header that is merged over two rows is stored in the upper one.
            headers = [own or above for own, above in zip(headers, upper, strict=True)]
        for column, (own, above) in enumerate(zip(headers, upper, strict=True)):
            if groups[column] and above and _only_unit(shown(own)):
                headers[column], groups[column] = f"{shown(above)} ({shown(own).strip('()[]')})", ""
    below = [grid.row(row) for row in range(first, min(first + TOP, len(grid.rows)))]
    if len(below) > 1 and (wordiness := _wordiness(below[0])):
        units = {c: shown(below[0][c]) for c in value_columns(below[1:])}
        units = {column: unit for column, unit in units.items() if not is_missing(unit)}
        dashes = all(not shown(cell).strip("-–—") for cell in below[0])
        measured = {column: unit for column, unit in units.items() if headers[column] != ""}
        if dashes or (measured and 2 * sum(map(is_unit, measured.values())) >= len(units)):
            for column, unit in units.items():
                own = shown(headers[column])
                if not own:
                    headers[column] = unit
                elif (unit := unit.strip("()[]")) not in re.split(r"[\W_]+", own):
                    headers[column] = f"{own} ({unit})"
            headers = [own or lower for own, lower in zip(headers, below[0], strict=True)]
            grid.notes.append(f"Read row {grid.rows[first]} as the units of the columns.")
            first += 1
        elif len(measured) < len(units) or (wordiness == 2 and len(units) > 1):
            groups = _spanning(headers, below[0])  # The header spans two rows.
            for column, lower in enumerate(below[0]):
                if headers[column] != "" and _only_unit(shown(lower)):
                    lower, groups[column] = f"{groups[column]} ({shown(lower).strip('()[]')})", ""
                headers[column] = lower if lower != "" else headers[column]
            grid.notes.append(f"Read row {grid.rows[first]} as part of the header.")
            first += 1
    if place:
        grid.notes.append(_left_out(grid.rows[:place], "above the header"))
    return headers, groups, first


def _left_out(rows: Array, what: str) -> str:
    return f"Left out {counted(len(rows), 'row')} {what}: row {listed(rows.tolist())}."


def _adds_up(grid: Grid, place: int, start: int) -> bool:
    """Whether each number in a row is the sum of the rows from `start`, or repeats their label."""
    sums = 0
    for column, cell in enumerate(grid.row(place)):
        if place - start < 2 or not is_number(cell):
            continue
        codes, different = pd.factorize(grid.codes[start:place, column])
        values = np.array([as_number(grid.cells[code]) for code in different])
        total = np.bincount(codes) @ np.nan_to_num(values)
        if np.isclose(total, as_number(cell), rtol=1e-9, atol=0).any():
            sums += bool(total.any() and np.count_nonzero(grid.codes[start:place, column]) > 1)
        elif different.tolist() != [grid.codes[place, column]]:
            return False
    return sums > 0


def _totals(grid: Grid, first: int, end: int) -> list[int]:
    """The places of totals. The word alone is not enough, as "total" is also a kind of length."""
    body = grid.codes[first:end]
    numeric = value_columns([grid.row(place) for place in range(first, min(first + TOP, end))])
    labels = np.array([isinstance(c, str) and bool(_SUMMARY.fullmatch(c)) for c in grid.cells])[
        body
    ]
    often = labels.sum(axis=0) > max(5, len(body) / 3)
    labels[:, often] = False
    marked = labels.any(axis=1)
    last_plain = first + (np.flatnonzero(~marked)[-1] if not marked.all() else len(body))
    found: list[int] = []
    start = first
    for place in (first + np.flatnonzero(marked)).tolist():
        column = int(labels[place - first].argmax())
        leads = not grid.codes[place, :column].any()
        closes = place > last_plain and (body[:, column] == grid.codes[place, column]).sum() == 1
        averages = (
            closes and len(body) > 20 and "total" not in shown(grid.row(place)[column]).lower()
        )
        if (
            (leads and (column in numeric or closes or found))
            or averages
            or _adds_up(grid, place, start)
        ):
            found.append(place)
        start = place + 1
    if not found and len(body) > 3:
        lacks_label = (body[:-1].all(axis=0) & (body[-1] == 0)).any()
        wordless = all(is_number(cell) or not cell for cell in grid.row(end - 1))
        if wordless and (lacks_label or len(body) > 8) and _adds_up(grid, end - 1, first):
            found.append(end - 1)
    return found


def _footnotes(grid: Grid, first: int) -> int:
    """The place at which remarks under the table begin."""
    end = len(grid.rows)
    left = int(grid.codes[first : first + TOP].any(axis=0).argmax())
    narrow = np.count_nonzero(grid.codes[max(first - 1, 0)]) < 2
    for place in range(end - 1, max(first, end - TOP), -1):
        cells = grid.row(place)
        text = cells[left]
        if sum(cell != "" for cell in cells) > 1 or isinstance(text, Broken):
            break
        if not isinstance(text, str) or is_missing(text) or is_value(text):
            break
        if _FOOTNOTE.match(text) or (grid.rows[place] > grid.rows[place - 1] + 1 and not narrow):
            end = place
    return end


def _check_widths(grid: Grid, header: int, kept: Array) -> None:
    """Refuse rows of text whose cells may have slipped into the wrong columns."""
    fields, width = grid.fields[kept], grid.fields[header]
    long = grid.codes[kept, width:].any(axis=1)
    if grid.separator == ",":
        long |= fields > max(width, fields.min())
    if long.any():
        place = kept[long.argmax()]
        raise DataError(
            f"{grid.name}, row {grid.rows[place]}, column {letters(width)}: the row has "
            f"{grid.fields[place]} cells, but the header in row {grid.rows[header]} has {width}. "
            f"Put quotation marks round any cell that holds {grid.separator!r}. If the header or "
            "the separator was mistaken, give header_row= or separator=."
        )
    if grid.separator == " " and (short := fields < width).any():
        raise DataError(
            f"{grid.name}, row {grid.rows[kept[short.argmax()]]}: the row has fewer cells than the "
            "header, and spaces cannot show which are empty. Write NA in each empty cell."
        )
    if (short := fields < np.flatnonzero(grid.codes[header])[-1] + 1).any():
        grid.notes.append(
            f"The last cells were taken as empty in {counted(int(short.sum()), 'row')} shorter "
            f"than the header: row {listed(grid.rows[kept[short]].tolist())}."
        )


def data_rows(grid: Grid, header: int, first: int) -> Array:
    """The places of the rows of data. Each other row is counted in the grid's notes.

    With no header, `header` and `first` are both 0.
    """
    if first >= len(grid.rows):
        raise DataError(f"{grid.name} has no data under its header in row {grid.rows[header]}.")
    end = _footnotes(grid, first)
    places = np.arange(first, end)
    again = places[(grid.codes[first:end] == grid.codes[header]).all(axis=1) & (first > header)]
    totals = np.array(_totals(grid, first, end), dtype=int)
    kept = places[~np.isin(places, np.concatenate([again, totals]))]
    if not len(kept):
        raise DataError(f"{grid.name} has no data under its header in row {grid.rows[header]}.")
    span = np.arange(grid.rows[header], grid.rows[end - 1])
    for rows, what in (
        (span[~np.isin(span, grid.rows)], "with nothing written"),
        (grid.rows[again], "repeating the header"),
        (grid.rows[totals], "of totals or averages"),
        (grid.rows[end:], "of remarks under the table"),
    ):
        if len(rows):
            grid.notes.append(_left_out(rows, what))
    if grid.separator:
        _check_widths(grid, header, kept)
    return kept
