"""Reads a whole column as numbers, dates or names, and settles or refuses what is ambiguous."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed
from .._common._types import Array
from ..errors import DataError
from .cells import MISSING, MISSING_VALUE, Broken, Cell, as_date, as_hours, as_number, shown
from .doubts import Doubt
from .grid import Grid
from .headers import recognise, squashed, unit_of
from .labels import as_period
from .options import Options
from .vocabulary import UNITS

_IF_MISSING = "Mend the cell or, if it stands for a missing value, give missing=[{cell}]."
DATED = "A spreadsheet makes a date of what is typed like 8-10 or 3.5. Type it again, as text."
_MOST_MARKS = 8  # More different bad cells than this are not marks for a missing value.


class Column:
    """One column. Arrays about it have an entry for each of its different `cells`."""

    header_trouble = ""
    group = ""  # The name above it, in a header of two rows.
    turned: list[str] | None = None  # If it is a row of the file, the letters of its cells.
    merged: Array | None = None  # The rows whose cell is part of a merged one.

    def __init__(
        self, grid: Grid, options: Options, header: str, letter: str, rows: pd.Index, codes: Array
    ) -> None:
        self.grid, self.options, self.letter, self.rows = grid, options, letter, rows
        self.header, self.named = header or f"column {letter}", bool(header)
        self.empty, self.codes = not codes.any(), codes

    @property
    def title(self) -> str:
        """The header, after the name above it if there is one."""
        return f"{self.group} {self.header}".strip()

    def rewrite(self, codes: Array, kept: Any = slice(None)) -> None:
        """Give the column other cells, or keep only some of its rows."""
        self.rows, self.codes, self.empty = self.rows[kept], codes[kept], not codes[kept].any()
        self.merged = None if self.merged is None else self.merged[kept]
        for name in ("_factors", "cells", "readings", "_words"):
            vars(self).pop(name, None)

    @cached_property
    def _factors(self) -> tuple[Array, Array]:
        return pd.factorize(self.codes)

    @cached_property
    def cells(self) -> list[Cell]:
        """The different cells, in the order in which they first appear."""
        return [self.grid.cells[code] for code in self._factors[1].tolist()]

    def spread(self, values: Any) -> Array:
        """Turn a value for each different cell into a value for each row."""
        return np.asarray(values)[self._factors[0]]

    def at(self, place: int) -> str:
        """Where a row of this column is, for a message."""
        header = f" ({self.header!r:.50})" if self.named else ""
        if self.turned:
            return f"{self.grid.name}, row {self.letter}{header}, column {self.turned[place]}"
        return f"{self.grid.name}, row {self.rows[place]}, column {self.letter}{header}"

    def refuse(self, bad: Any, trouble: str, **fix: Any) -> None:
        """Stop at the first bad cell, if there is one. Its text replaces ``{cell}``.

        `fix` would settle the matter. So might ``missing=``, where the message speaks of it.
        """
        if np.any(bad):
            rows, cell = self.spread(bad), self.cells[int(np.argmax(bad))]
            text = shown(cell) if len(shown(cell)) < 60 else shown(cell)[:57] + "..."
            others = self.rows[rows][1:].tolist()
            also = f" See also row {listed(others)}." if others and not self.turned else ""
            trouble = cell.trouble if isinstance(cell, Broken) else trouble
            marks = [self.cells[place] for place in np.flatnonzero(bad)[: _MOST_MARKS + 1]]
            spoken = "missing=" in trouble or shown(cell).startswith("#")
            if spoken and not fix and len(marks) <= (_MOST_MARKS if rows.mean() < 0.3 else 2):
                fix = {"missing": [shown(mark) for mark in marks]}
            raise Doubt(
                f"{self.at(int(rows.argmax()))}: {trouble.replace('{cell}', repr(text))}{also}", fix
            )

    def note(self, words: str) -> None:
        self.grid.notes.append(f"In {self.header!r}, {words}")

    def check_header(self) -> None:
        if self.header_trouble:
            raise DataError(f"{self.grid.name}, {self.header_trouble}")

    @cached_property
    def unit(self) -> str | None:
        """The unit in the header; or for a length without one, that typed in all of its cells."""
        if (unit := unit_of(self.header)) or not recognise(self.header, "length")[0]:
            return unit
        typed = (re.fullmatch(r"[\d.,]+ ?([a-z]*)", shown(cell).lower()) for cell in self.cells)
        units = {UNITS.get(found[1]) for found in typed if found}
        return units.pop() if len(units) == 1 else None

    @cached_property
    def readings(self) -> Array:
        """Each cell's value with a decimal point, and with a decimal comma."""
        values = np.array([as_number(cell) for cell in self.cells])
        if unit := self.unit:  # The column's own unit may be typed after a number.
            for place in np.flatnonzero(np.isnan(values).all(axis=1)):
                typed = re.fullmatch(r"(.*\d) ?([a-z]+)", shown(self.cells[place])[:100].lower())
                if typed and UNITS.get(typed[2]) == unit:
                    values[place] = as_number(typed[1])
        return values.T

    @cached_property
    def _words(self) -> tuple[pd.Index, Array]:
        """Each cell in small letters, and whether it is broken."""
        words = pd.Index([shown(cell).lower() for cell in self.cells], dtype=object)
        return words, np.array([isinstance(cell, Broken) for cell in self.cells])

    def absent(self, spellings: set[str] = MISSING_VALUE) -> Array:
        """Which cells are missing. A broken cell stops the reading, unless `missing` names it."""
        self.check_header()
        own = []
        for mark in self.options.missing:  # "Age=99" is a mark for that column alone.
            header, equals, value = mark.rpartition("=")
            own.append(value if equals and squashed(header) == squashed(self.header) else mark)
        spellings = spellings | {word.strip().lower() for word in own}
        words, broken = self._words
        found = words.isin(spellings)
        self.refuse(broken & ~found, "")
        if own:
            found |= np.isin(self.readings, [as_number(word)[0] for word in own]).any(axis=0)
        return found

    def note_missing(self, absent: Array) -> None:
        """Count the cells that were taken as missing although something is written in them."""
        if (written := absent & (self._factors[1] != 0)).any():
            spellings = listed(repr(shown(self.cells[place])) for place in np.flatnonzero(written))
            cells = counted(int(self.spread(written).sum()), "cell")
            self.note(
                f"{spellings} {'were' if written.sum() > 1 else 'was'} read as missing ({cells})."
            )

    def marks(self) -> dict[str, Array]:
        """For each decimal mark, the cells that make sense with it alone."""
        point, comma = ~np.isnan(self.readings) & ~self.absent()
        return {".": point & ~comma, ",": comma & ~point}

    def _decimal(self, beside: Sequence[Column], doubtful: Array) -> str:
        own = {mark: cells for mark, cells in self.marks().items() if cells.any()}
        if len(own) > 1:
            rarer = min(own, key=lambda mark: (self.spread(own[mark]).sum(), mark == "."))
            self.refuse(
                own[rarer],
                "{cell} has a different decimal mark from other numbers in the column. Use a "
                "point throughout or a comma throughout.",
            )
        if own or not doubtful.any():
            return next(iter(own), ".")
        example = shown(self.cells[int(doubtful.argmax())])
        point, comma = self.readings[:, doubtful.argmax()]
        written = {mark for c in np.flatnonzero(doubtful) for mark in shown(self.cells[c])}
        shown_beside = {mark for other in beside for mark, c in other.marks().items() if c.any()}
        if self.grid.separator == "," and "," not in written | shown_beside:
            return "."
        # Semicolons are a sign of decimal commas, so a point elsewhere does not outweigh them.
        against = self.grid.separator == ";" and "," in written and "." in shown_beside
        if len(shown_beside) != 1 or against:
            self.refuse(
                doubtful,
                f"{{cell}} could be {point:.15g} or {comma:.15g}. Give decimal='.' for the first "
                "or decimal=',' for the second.",
                decimal="," if self.grid.separator == ";" else ".",
            )
        mark = shown_beside.pop()
        value = comma if mark == "," else point
        self.note(f"{example} was read as {value:.15g}, by the decimal mark of the other columns.")
        return mark

    def numbers(self, beside: Sequence[Column] = (), advice: str = "") -> Array:
        """The number in each different cell. Columns `beside` it may show the decimal mark."""
        absent, (point, comma) = self.absent(), self.readings
        neither = np.isnan(point) & np.isnan(comma)
        if any(isinstance(self.cells[n], datetime) for n in np.flatnonzero(neither & ~absent)):
            self.refuse(neither & ~absent, f"{{cell}} is not a number. {DATED}")
        self.refuse(neither & ~absent, f"{{cell}} is not a number. {_IF_MISSING}{advice}")
        doubtful = ~absent & ~np.isnan(point + comma) & (point != comma)
        mark = self.options.decimal or self._decimal(beside, doubtful)
        values = np.where(absent, np.nan, comma if mark == "," else point)
        self.refuse(np.isnan(values) & ~absent, f"{{cell}} is not a number with decimal={mark!r}.")
        self.note_missing(absent)
        return values

    def amounts(self, beside: Sequence[Column] = (), *, shared: bool = False) -> Array:
        """The number in each row, which cannot be negative.

        A merged cell is refused, unless its number could be `shared` by all the rows.
        """
        if not shared and self.merged is not None and self.merged.any():
            raise DataError(
                f"{self.at(int(self.merged.argmax()))}: the cell is merged with others, so its "
                "amount could be for each of them or for all together. Unmerge it, and give each "
                "cell its own amount."
            )
        values = self.numbers(beside)
        self.refuse(values < 0, f"{{cell}} is negative. {_IF_MISSING}")
        return self.spread(values)

    def take_durations(self) -> bool:
        """Let cells such as 5:30 be hours from now on, and say whether there are any."""
        hours, readings = np.array([as_hours(cell) for cell in self.cells]), self.readings
        if not (timed := ~np.isnan(hours)).any():
            return False
        if (
            unit_of(self.header) not in (None, "hours", "hh mm", "hours mm")
            or "(min" in self.header.lower()
        ):
            self.refuse(
                np.fmax(*readings) > 0,
                "{cell} is a plain number among durations. Write them all in the same way.",
            )
        readings[:, timed] = hours[timed]
        first = int(timed.argmax())
        self.note(f"durations were read as hours: {shown(self.cells[first])} is {hours[first]:g}.")
        return True

    def holds_numbers(self) -> bool:
        """Whether at least half of what is written is numbers."""
        given = ~self._words[0].isin(MISSING_VALUE)
        numbers = self.spread(given & ~np.isnan(self.readings).all(axis=0)).sum()
        return bool(numbers and 2 * numbers >= self.spread(given).sum())

    def glance(self) -> Array:
        """The number in each row or else NaN, unchecked: enough to judge what a column holds."""
        return self.spread(np.fmin(*self.readings))

    def years(self) -> Array:
        """The year in each row, from years, seasons, months or dates."""
        absent, (point, comma) = self.absent(), self.readings
        years = np.where(np.isnan(point) | (np.abs(point) < 3), comma, point)
        seasons = []
        for place in np.flatnonzero(np.isnan(years) & ~absent):
            text = re.sub(r"^(\d\d)[-–](\d\d)$", r"\1/\2", shown(self.cells[place]))
            if not any(as_date(text)) and (period := as_period(text)) and period.year:
                years[place] = period.year
                seasons += [(period.month, text, period.year)] * period.season
        dated = np.array([any(as_date(cell)) for cell in self.cells]) | (years > 9999)
        if 2 * self.spread(dated & ~absent).sum() > self.spread(~absent).sum():
            return pd.DatetimeIndex(self.dates(year_only=True)).year.to_numpy(dtype=float)
        good = (years >= 1700) & (years <= 2200)
        worded = np.array([bool(re.search("[^\\W\\d]{3}", shown(cell))) for cell in self.cells])
        if not good.any():
            advice = "Write each year like 2004, or a season like 2004/05."
        elif (worded & ~good & ~absent).any():
            advice = "Mend the cell. If another table begins there, give it a file of its own."
        else:
            advice = _IF_MISSING
        self.refuse(~good & ~absent, f"{{cell}} is not a year of four digits. {advice}")
        if (years[good] % 1).any():
            self.note("the fraction of each year was dropped.")
        if seasons:
            self.note(
                "a season was read as the year in which it begins: {1} is {2}.".format(*seasons[0])
            )
        self.note_missing(absent)
        return self.spread(np.where(absent, np.nan, np.floor(years)))

    def dates(self, *, year_only: bool = False, advice: str = "") -> Array:
        """The date in each row. The order of day and month is no matter if only the year is."""
        absent, pairs = self.absent(), [as_date(cell) for cell in self.cells]
        serial = None
        for place, value in enumerate(np.fmax(*self.readings).tolist()):
            if 10_000 <= value < 80_000 and not absent[place]:
                serial = place, datetime(1899, 12, 30) + timedelta(seconds=round(value * 86400))
                pairs[place] = serial[1], serial[1]
            elif value > 1e7 and value.is_integer():
                pairs[place] = as_date(re.sub(r"^(....)(..)(..)$", r"\1-\2-\3", f"{value:.0f}"))
            elif np.isnan(value) and not any(pairs[place]):
                month_only = as_period(shown(self.cells[place]))
                if month_only and month_only.year and month_only.month:
                    pairs[place] = (datetime(month_only.year, month_only.month, 1),) * 2
        day, month = np.array(pairs, dtype="datetime64[s]").T
        day[absent] = month[absent] = np.datetime64("NaT", "s")
        no_day, no_month = np.isnat(day) & ~absent, np.isnat(month) & ~absent
        self.refuse(
            no_day & no_month, f"{{cell}} is not a date such as 2024-01-31. {_IF_MISSING}{advice}"
        )
        if serial:
            self.note(
                "numbers were read as days in Excel's usual calendar, so that "
                f"{shown(self.cells[serial[0]])} is {shown(serial[1])}."
            )
        texts = (cell for cell in self.cells if isinstance(cell, str))
        if any(re.match(r"(\d\d?|[A-Za-z]+)\W+\w+\W+\d\d(?!\d)", text) for text in texts):
            self.note("years of two digits were read as coming last, and as 1950 to 2049.")
        self.note_missing(absent)
        if year_only:
            return self.spread(np.where(no_day, month, day))
        dayfirst = self.options.dayfirst
        if dayfirst is None:
            dayfirst = not no_day.any()
            if dayfirst and not no_month.any():
                self.refuse(
                    (day != month) & ~absent,
                    "{cell} could have the day or the month first. Give dayfirst=True or "
                    "dayfirst=False.",
                    dayfirst=True,
                )
        self.refuse(
            no_day if dayfirst else no_month,
            f"{{cell}} is not a date with the {'day' if dayfirst else 'month'} first, which "
            "dayfirst= or another row calls for. Write every date in the same way.",
        )
        return self.spread(day if dayfirst else month)

    def names(self, *, unify: bool = False) -> Array:
        """The text in each row. With `unify`, spellings that differ only in case become one."""
        absent = self.absent(MISSING)
        texts = [shown(cell) for cell in self.cells]
        if unify:
            texts = [re.sub(r"^(\d+)\.0$", r"\1", text) for text in texts]
            keys = [text.casefold().rstrip(".") for text in texts]
            if len(set(keys)) < len(set(texts)):
                counts = Counter(dict(enumerate(np.bincount(self._factors[0]).tolist())))
                usual: dict[str, str] = {}
                for place, _ in counts.most_common():
                    usual.setdefault(keys[place], texts[place])
                changed = zip(texts, keys, absent, strict=True)
                pairs = [f"{t!r} as {usual[k]!r}" for t, k, a in changed if t != usual[k] and not a]
                if pairs:
                    self.note(f"spellings were made the same: {listed(pairs)}.")
                texts = [usual[key] for key in keys]
        self.note_missing(absent)
        return self.spread(np.where(absent, np.array(None), np.array(texts, dtype=object)))
