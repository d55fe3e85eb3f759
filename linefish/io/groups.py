"""Looks in a table's labels for rows that must not be added: other stocks, units, or subtotals."""

from __future__ import annotations

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed
from .._common._types import Array
from .cells import shown
from .choosing import labels
from .columns import Column
from .doubts import Doubt
from .headers import recognise, squashed, unit_of
from .labels import as_period
from .sheet import Sheet
from .tidy import labels_rows

_LATIN = re.compile(
    r"[A-Z][a-z]*(us|a|is|um|on|es|ps|x|er|ys|\.)[ _][a-z]{3,}(us|a|is|um|i|x|ens|or)"
)
_REMARKS = re.compile("note|remark|comment|obs|reader|initial|source|used|flag|quality|stage")
_UNIT = re.compile("(?P<of>.*?)(units?(name)?|unidad(e|es)?|unites?|satuan|measure|uom)(?P<on>.*)")


def _choose(sheet: Sheet, column: Column) -> dict[str, dict[str, str]]:
    return {"where": {sheet.address(column): labels(column)[0]}}


def _repeats_years(column: Column, names: list[str], years: Array) -> bool:
    """Whether each label has its own run of the same years, and is no month or quarter."""
    if all(map(as_period, names)) or re.fullmatch("[Qq][1-4]", names[0]):
        return False
    pairs = pd.DataFrame({"year": years, "label": column.codes})
    shared = pairs["year"].duplicated().mean() > 0.25
    return len(years) >= 4 * len(names) and shared and not pairs.duplicated().any()


def check_pooling(
    sheet: Sheet, columns: list[Column], pool: Collection[str], years: Array | None = None
) -> None:
    """Stop at an unused column that looks like several stocks, and point out other groups.

    With the `years` of yearly totals, a column that repeats them all looks like stocks too.
    """
    for column in columns:
        key, text = squashed(column.header), not column.holds_numbers()
        named = any(recognise(column.header, name)[0] for name in ("stock", "species"))
        if (len(column.cells) > 500 and not named) or not (text or labels_rows(column)):
            continue
        if len(names := labels(column)) < 2:
            continue
        grouping = any(
            recognise(column.header, name)[0] for name in ("series", "area", "place", "boat")
        )
        few = len(names) <= min(12, len(sheet.rows) / 3) and not _REMARKS.search(key)
        stocks = (
            (named and not re.search("target|prey|bait|other", key))
            or (text and few and key in ("fish", "name", "nombre", "nom", "nama", "ikan"))
            or (text and 2 * sum(bool(_LATIN.fullmatch(name)) for name in names) > len(names))
            or (
                text and not grouping and years is not None and _repeats_years(column, names, years)
            )
        )
        address, choice = sheet.address(column), _choose(sheet, column)
        if stocks and not {key, squashed(address)} & set(pool):
            raise Doubt(
                f"{sheet.name}, column {column.letter} ({column.header!r}) looks like "
                f"{len(names)} stocks, species or surveys ({listed(names)}). Choose one, as in "
                f"where={choice['where']!r}, or give pool={[address]!r} to take them as one.",
                choice,
            )
        if stocks or grouping or (text and few and not all(map(as_period, names))):
            (sheet.warn if stocks else sheet.notes.append)(
                f"The {len(names)} groups in {column.header!r} ({listed(names, 4)}) were taken "
                f"together. To choose one, give where={choice['where']!r}."
            )


def stated_units(
    sheet: Sheet, columns: list[Column], names: Collection[str], series: Column | None = None
) -> dict[str, str]:
    """The unit of each quantity that has a column for it. A bare "Unit" is of the first name.

    Rows in different units are refused, unless they are efforts of different `series`.
    """
    found = {}
    for column in columns:
        key = squashed(column.header)
        worded = _UNIT.fullmatch(key)
        about = (
            worded["of"] + worded["on"].removeprefix("of").removeprefix("de") if worded else None
        )
        if re.fullmatch("(length|lngt|len)(code|type)", key):
            about = "length"
        name = next(
            (name for name in names if about == "" or recognise(about or "", name)[0]), None
        )
        if name is None or column.empty or not (written := labels(column) or ["."]):
            continue
        units = [unit_of(f"{name} ({text})", name) for text in written]
        if about == "" and not all(units):  # A management unit, perhaps.
            continue
        pairs = pd.DataFrame({0: column.codes, 1: series.codes if series else 0})
        per_series = name == "effort" and pairs[column.codes != 0].drop_duplicates()[1].is_unique
        several = len(set(units)) if all(units) else len(written) + ("." in column.cells)
        if several > 1 and not per_series and written != ["."]:
            raise Doubt(
                f"{sheet.name}, column {column.letter} ({column.header!r}): {name} is measured in "
                f"more than one way ({listed(map(shown, column.cells))}). Convert the rows to one, "
                f"or choose one as in where={_choose(sheet, column)['where']!r}."
            )
        sheet.chose.add(column.letter)
        if several == 1 and units[0]:
            found[name] = units[0]
    return found


def drop_subtotals(sheet: Sheet, key: Column, amounts: list[Column]) -> None:
    """Leave out the rows of a label, such as "All gears", that are the sums of the other labels'.

    They are compared at each value of the `key`: a year or a length.
    """
    values = np.nansum([column.glance() for column in amounts], axis=0)
    for column in sheet.columns:
        if column is key or column in amounts or not 2 < len(column.cells) <= 60:
            continue
        totals = np.bincount(column.spread(np.arange(len(column.cells))), values)
        top = int(totals.argmax())
        if not totals[top] or not np.isclose(2 * totals[top], totals.sum(), rtol=0.005):
            continue
        ours = column.spread(np.arange(len(totals)) == top)
        sums = (
            pd.DataFrame({"ours": values * ours, "rest": values * ~ours}).groupby(key.codes).sum()
        )
        if len(sums) > 2 and np.isclose(sums["ours"], sums["rest"], rtol=0.01).mean() > 0.9:
            sheet.warn(
                f"Left out {counted(int(ours.sum()), 'row')} where {column.header} is "
                f"{shown(column.cells[top]) or 'empty'}, because they are the sums of the others."
            )
            sheet.keep(~ours)
            values = values[~ours]
