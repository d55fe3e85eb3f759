"""Samples whose years, classes or ages run across the columns."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import counted
from ..errors import DataError
from .cells import as_date
from .columns import Column
from .doubts import Doubt
from .headers import recognise, words
from .labels import as_age, as_class, as_period
from .layout import TOTAL
from .sheet import Sheet
from .tidy import is_serial
from .vocabulary import MATURITY, SEXES, UNITS, folded

ACROSS = ("age", "length", "month")
Heads = dict[Column, dict[str, Any]]


@dataclass
class Wide:
    """Columns that hold the same thing, and what each one's header says of its fish.

    Counts that have their own column of lengths beside them name it as their "length".
    """

    holds: str  # "count" or "length"
    heads: Heads
    across: str  # In words, for the account of the file.
    unit: str | None = None


def _said(text: str, dayfirst: bool) -> dict[str, Any] | None:
    """When the fish under a header were caught, and their sex. None if it says anything else."""
    said: dict[str, Any] = {}
    period = as_period(text, dayfirst)
    if folded(text).rstrip(".") in SEXES and len(text) > 1:
        return {"sex": SEXES[folded(text).rstrip(".")]}
    if not period:
        year = re.search(r"(?<!\d)(1[89]|20)\d\d([-/]\d\d(\d\d)?)?(?!\d)", text)
        period = as_period(year[0]) if year else None
        for word in words(text.replace(year[0], " ") if year else text) or [text]:
            if SEXES.get(word):
                said["sex"] = SEXES[word]
            elif word in ("unsexed", "unknown", "u") or word.startswith("indet"):
                said["sex"] = None
            elif word in MATURITY and re.fullmatch("(im|in)?ma[td]ur.", word):
                said["mature"] = MATURITY[word]
            elif word not in (*UNITS, "of") and not any(
                recognise(word, name)[0] for name in ("count", "number", "length")
            ):
                return None
    if period:
        said |= {
            name: value
            for name, value in zip(("year", "month", "day"), period, strict=False)
            if value
        }
    return said or None


def sample_heads(columns: list[Column]) -> Heads:
    """The columns that are headed by a year, a month, a date or a sex."""
    dayfirst = next((c.options.dayfirst for c in columns), None)
    if dayfirst is None:
        dayfirst = not any(month and not day for day, month in (as_date(c.header) for c in columns))
    heads: Heads = {}
    for column in columns:
        above, own = _said(column.group, dayfirst) or {}, _said(column.header, dayfirst)
        if above and not own and recognise(column.header, "length")[0]:
            heads[column] = above
        elif own and (column.holds_numbers() or column.empty):
            heads[column] = above | own
    return heads


def _describe(heads: Heads) -> str:
    said = next(iter(heads.values()))
    noun = next((n for n in ("day", "month", "year") if n in said), "group").replace("day", "date")
    return counted(len(heads), noun)


def _numbered(
    sheet: Sheet, columns: list[Column], side: Column | None, across: str | None
) -> Wide | None:
    """Columns headed by ages or by length classes, or by months beside a column of lengths."""
    usable = [c for c in columns if c.named and (c.holds_numbers() or c.empty)]
    ages = {c: age for c in usable if (age := as_age(c.header))}
    # R adds .1 to a header that it has met before.
    texts = {
        c: c.header.removesuffix(".1") if sheet.matching(c.header[:-2]) else c.header
        for c in usable
    }
    classes = {c: found for c in usable if (found := as_class(texts[c]))}
    if len(ages) < 2 and len(classes) < 3:
        return None
    above = " ".join({column.group for column in (*ages, *classes)})
    hints = [name for name in ACROSS if any(recognise(word, name)[0] for word in words(above))]
    first, last = (f([age for age, _ in ages.values()], default=0) for f in (min, max))
    if across is None and len(hints) == 1:
        across = hints[0]
    elif across is None and len(ages) > len(classes):
        across = "age"
    elif across is None and side is not None:
        means = [
            np.nansum(side.glance() * c.glance()) / np.nansum(c.glance())
            for c in ages
            if np.nansum(c.glance())
        ]
        growing = len(means) > 1 and (np.diff(means) > 0).mean() > 0.7
        across = "month" if first >= 1 and last <= 12 and not growing else "age"
        if across == "age" and first >= 1 and last <= 12:
            raise _which(sheet, ages, "ages or months", "age", "month")
    elif across is None:
        steps = np.diff(sorted({found.low for found in classes.values()}))
        whole = len(ages) == len(classes) and (steps == 1).all()
        if any(found.named for found in classes.values()) or not whole or first >= 10 or last > 45:
            across = "length"
        elif first > 3:
            raise _which(sheet, ages, "ages or lengths", *sorted(ACROSS[:2], reverse=first > 6))
    if across == "length" and side is None:
        heads: Heads = {
            c: {"length": texts[c]} | ({"sex": k.sex} if k.sex else {}) for c, k in classes.items()
        }
        for column in heads:
            heads[column] |= _said(column.group, True) or {}
        unit = next((found.unit for found in classes.values() if found.unit), None)
        unit = unit or next(
            (u for word in words(above) if (u := UNITS.get(word)) in ("mm", "cm")), None
        )
        return Wide("count", heads, counted(len(heads), "length class", "length classes"), unit)
    if across == "month":
        return Wide(
            "count", {c: {"month": n} for c, (n, _) in ages.items()}, counted(len(ages), "month")
        )
    heads = {column: {"age": age, "plus": plus} for column, (age, plus) in ages.items()}
    return Wide("count", heads, counted(len(heads), "age")) if heads else None


def _which(
    sheet: Sheet, columns: Mapping[Column, Any], both: str, likely: str, other: str
) -> Doubt:
    first, *_, last = (column.header for column in columns)
    return Doubt(
        f"{sheet.name}, row {sheet.header_row}: the columns headed {first} to {last} could be "
        f"{both}. Give across={likely!r} or across={other!r}.",
        {"across": likely},
    )


def find_wide(
    sheet: Sheet, found: dict[str, Column], free: list[Column], across: str | None, tabular: bool
) -> Wide | None:
    """The columns among `free` that make a wide table, if any do.

    `tabular` says whether the rows look like length classes. A column of classes that has no
    usual header is added to `found`.
    """
    free = [column for column in free if not TOTAL.fullmatch(folded(column.header))]
    heads, side = sample_heads(free), found.get("length")
    dated = [column for column, said in heads.items() if said.keys() & {"year", "month"}]
    if side is None and "age" not in found and heads:
        first = next((column for column in free if column not in heads), None)
        cells = np.array([column.glance() for column in heads])
        if first is sheet.columns[0] and first is not None and looks_like_classes(first):
            numbering = is_serial(first) and first.glance()[0] <= 1 and not (cells == 0).any()
            if not numbering:
                found["length"] = first
                return Wide("count", heads, _describe(heads))
        if dated or len(heads) > 1:
            return Wide("length", heads, _describe(heads))
    elif heads and (tabular or len(dated) > 1):
        return Wide("count", heads, _describe(heads))
    if side is None and "age" in found:
        return None
    return _numbered(sheet, free, side, across) if tabular or side is None else None


def looks_like_classes(column: Column, beside: tuple[Column, ...] = ()) -> bool:
    """Whether a column lists classes, each once in a sample, and not the sizes of single fish."""
    classes = [as_class(cell) if isinstance(cell, str) else None for cell in column.cells[:3]]
    if any(found and found.named for found in classes):
        values = column.spread(
            [(k.low if (k := as_class(str(c))) else np.nan) for c in column.cells]
        )
    else:
        values = column.glance()
    known = ~np.isnan(values)
    steps = np.diff(values[known]).round(6)
    if len(steps) < 3 or not steps.any():
        return False
    if pd.Series(steps[steps != 0]).value_counts().iloc[0] >= 0.7 * len(steps):
        return True
    distinct = np.unique(values[known])
    filled = len(distinct) * np.diff(distinct).min() / np.ptp(distinct)
    samples = pd.DataFrame({n: other.codes for n, other in enumerate(beside)}, range(len(values)))
    size = len(values) / max(len(samples.drop_duplicates()) if beside else 1, 1)
    return bool(
        filled > 0.6 and size >= 6 and not samples.assign(v=values)[known].duplicated().any()
    )


def melted(sheet: Sheet, sides: pd.DataFrame, wide: Wide) -> pd.DataFrame:
    """A row for each cell of the wide columns, with the labels of its row and of its column."""
    columns, parts, blanks = list(wide.heads), [], 0
    for column, said in wide.heads.items():
        values = column.amounts(columns)
        if wide.holds == "count" and not np.isnan(values).all():
            blanks += int(np.isnan(values).sum())
            values = np.nan_to_num(values)
        own = {name: v.amounts(columns) if isinstance(v, Column) else v for name, v in said.items()}
        if isinstance(said.get("length"), Column):
            values[np.isnan(own["length"]) & (values == 0)] = np.nan
        part = sides.assign(**own, **{wide.holds: values})
        parts.append(part[~np.isnan(values)])
    if blanks:
        sheet.notes.append(f"{counted(blanks, 'empty cell')} among the counts meant no fish.")
    table = pd.concat(parts)
    if table.empty:
        raise DataError(f"{sheet.name} has no numbers under its {wide.across}.")
    return table
