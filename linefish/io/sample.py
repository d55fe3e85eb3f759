"""Reads a sample of fish in any layout: a row for each fish, or counts by length or by age."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import choice as check_choice
from .._checking._inputs import counted, listed
from .._common._types import Array
from ..errors import DataError, caution
from .across import ACROSS, Wide, melted
from .cells import as_date, shown
from .choosing import Choice
from .classes import CLASSES, has_spans, spans, with_classes
from .codes import maturities, sexes, stage
from .columns import Column
from .doubts import Doubt, assuming
from .grid import Source, contents, named_file
from .groups import check_pooling, drop_subtotals, stated_units
from .headers import squashed, unit_of
from .labels import as_age, as_period
from .options import Options
from .repeats import without_repeats
from .sample_layout import find_layout, no_lengths
from .sheet import Sheet, choices, knowing, open_sheet
from .strays import without_strays
from .tidy import find_all, finished, is_dated, read_columns

NAMES = ("length", "age", "mass", "mature", "sex", "year", "species", "date", "count", "id")


def _take_plus_groups(column: Column) -> Array:
    """Let cells such as 7+ or VII be ages from now on, and say which rows are a plus group."""
    plus = np.zeros(len(column.cells), dtype=bool)
    for place in np.flatnonzero(np.isnan(column.readings).all(axis=0)):
        text = shown(column.cells[place]).lower()
        if found := as_age(text):
            column.readings[:, place], plus[place] = found
        elif re.fullmatch("[ivx]+", text):
            column.readings[:, place] = stage(text)
        elif text in ("+gp", "+ gp", "plus") and not np.isnan(column.readings).all():
            column.readings[:, place], plus[place] = np.nanmax(column.readings) + 1, True
    if plus.any() and column.readings[0, plus].min() < np.nanmax(column.readings):
        column.note("ages such as 1+ were read as completed years.")
        plus[:] = False
    return column.spread(plus)


def _months(column: Column) -> Array:
    named = [found.month if (found := as_period(shown(cell))) else 0 for cell in column.cells]
    months = np.where(named, named, np.fmin(*column.readings))
    column.refuse(~column.absent() & ~np.isin(months, range(1, 13)), "{cell} is not a month.")
    return column.spread(months)


def _add_times(sheet: Sheet, found: dict[str, Column], wide: bool, dates: bool) -> None:
    """Add the unnamed years beside a `wide` table, and the `dates` that stand under "Year"."""
    first = sheet.columns[0]
    if wide and "year" not in found and first not in found.values() and is_dated(first):
        found["year"] = first
    if dates and "date" not in found and "year" in found:
        periods = (as_period(shown(cell)) for cell in found["year"].cells)
        if any(period and period.month and not period.season for period in periods):
            found["date"] = found["year"]


def _require_one_order(sheet: Sheet, heads: list[Column]) -> None:
    """Refuse dates across the columns that could all have the day or the month first."""
    orders = [as_date(column.header) for column in heads]
    if all(map(all, orders)) and any(day != month for day, month in orders):
        raise Doubt(
            f"{sheet.name}, row {sheet.header_row}: the dates could have the day or the month "
            "first. Give dayfirst=True or dayfirst=False.",
            {"dayfirst": True},
        )


def _one_row_each(sheet: Sheet, table: pd.DataFrame, chosen: Mapping[str, Any]) -> pd.DataFrame:
    """The table without the further rows of a fish, as its IDs or its numbered rings show them."""
    rings = [] if "id" in chosen else sheet.candidates("annulus", chosen)
    for tags in [*sheet.candidates("id", chosen), *rings]:
        if "age" in table or not squashed(tags.header).startswith(("sample", "muestra")):
            table = without_repeats(sheet, table, tags)
    return table


def read_sample(
    path: Source,
    options: Options,
    choice: Choice,
    *,
    columns: Mapping[str, Any] | None = None,
    mature_from: int | str | None = None,
    sex_codes: Mapping[Any, str | None] | None = None,
    classes: str | None = None,
    across: str | None = None,
    only: tuple[str, ...] = ("age", "mass", "mature", "sex", "year"),
    one_stock: bool = True,
    needs_lengths: bool = True,
) -> pd.DataFrame:
    """A row for each fish, or with ``count`` for each class, and `only` some of their facts.

    Counts by length also have ``lower``, and ``attrs`` then gives the ``width`` of a class.
    """
    for name, value, allowed in (("classes", classes, CLASSES), ("across", across, ACROSS)):
        if value is not None:
            check_choice(name, value, list(allowed))
    chosen = choices(columns, NAMES)
    known, needed = knowing(NAMES[:8], chosen), knowing(["length"], chosen)
    sheet = open_sheet(path, options, known, needed, headerless=True, species=choice.species)
    sheet.fill_labels()
    choice.rows(sheet)
    kinds, species = choice.species_column(sheet, chosen), None
    if one_stock or choice.species:
        species = choice.one_species(sheet, kinds)
    found = find_all(sheet, only, chosen)
    if kinds is not None:
        found["species"] = kinds
    elif choice.species and "count" not in chosen and sheet.matching(choice.species):
        chosen["count"], choice.species_found = choice.species, True  # A column for each species.
        species = choice.species
    wide = find_layout(sheet, chosen, found, across)
    heads = wide.heads if wide else {}
    said = {name for labels in heads.values() for name in labels}
    for name in said & {"year", "sex", "age"}:
        found.pop(name, None)
    _add_times(sheet, found, bool(wide) and "year" not in said, "date" in only)
    if "date" in only and options.dayfirst is None:
        _require_one_order(sheet, list(heads))
    if wide and "sex" in found and "sex" not in chosen and found["sex"].holds_numbers():
        del found["sex"]  # In Stock Synthesis it says which columns are filled.
    lengths = [v for labels in heads.values() for v in labels.values() if isinstance(v, Column)]
    used = [*found.values(), *heads, *lengths]
    counts = list(heads) if wide and wide.holds == "count" else [found.get("count")]
    if (side := found.get("length") or found.get("age")) and all(counts):
        drop_subtotals(sheet, side, counts)  # type: ignore[arg-type]
    units = stated_units(sheet, sheet.free(used), ("length", "age", "mass")) if one_stock else {}
    if titled := re.search(
        r"\bages? (?:are )?in (months|weeks|days)", " ".join(sheet.titles).lower()
    ):
        units.setdefault("age", titled[1])
    free = sheet.free(used)
    holds = {*found, *said, wide.holds if wide else ""}
    if "length" not in holds:
        unexplained = "count" not in holds and no_lengths(sheet, free).fix
        if needs_lengths or "age" not in holds or (unexplained and "length" not in chosen):
            raise no_lengths(sheet, free)
    if one_stock:
        twins = sheet.candidates("species", {})  # Such as a code beside a name.
        check_pooling(sheet, [column for column in free if column not in twins], choice.pool)
    readers = {
        "sex": lambda column: sexes(column, sex_codes),
        "mature": lambda column: maturities(column, mature_from),
        "month": _months,
    }
    if "length" in found and has_spans(found["length"]):
        readers["length"] = spans
    if "age" in found:
        plus = _take_plus_groups(found["age"])
        readers["age"] = lambda column: column.amounts(shared=True)
    order = ("length", "age", "mass", "mature", "sex", "year", "month", "date", "species", "count")
    found = {name: found[name] for name in order if name in found}
    table = read_columns(sheet, found, readers)
    if "age" in found and plus.any():
        table["plus"] = np.where(plus, 1, np.nan)
    if wide:
        table = melted(sheet, table, wide)
    elif "count" not in table:
        table = _one_row_each(sheet, table, chosen)
    if "count" in found and (
        scale := re.search("thousand|000\\b|million", found["count"].header.lower())
    ):
        table["count"] *= 1e6 if scale[0] == "million" else 1e3
        found["count"].note("the counts were multiplied out.")
    table = choice.values(sheet, table)
    if one_stock and "length" in table and table["length"].dtype.kind == "f":
        table = without_strays(sheet, table, found["length"].header if "length" in found else "")
    table = _accounted(sheet, table, found, used, wide, classes, species)
    table.attrs["units"] = units | table.attrs["units"]
    return table


def read_assuming(
    path: Source, options: Options, choice: Choice, columns: Mapping[str, Any] | None, **how: Any
) -> pd.DataFrame:
    """`read_sample`, which goes on with a warning where a doubt has a safe answer."""
    name, data = contents(path)

    def read(columns: Mapping[str, Any] | None) -> pd.DataFrame:
        return read_sample(named_file(name, data), options, choice, columns=columns, **how)

    table, assumed = assuming(read, columns=columns)
    table.attrs["notes"] += tuple(map(caution, assumed))
    return table


def _accounted(
    sheet: Sheet,
    table: pd.DataFrame,
    found: dict[str, Column],
    used: list[Column],
    wide: Wide | None,
    classes: str | None,
    species: str | None,
) -> pd.DataFrame:
    """The table with its classes worked out, and ``attrs`` that say how it was read."""
    facts: dict[str, Any] = {"species": species, "plus_group": False, "layout": ""}
    if "plus" in table:
        plus = table.pop("plus") == 1
        facts["plus_group"] = bool(plus.any() and table["age"][plus].min() == table["age"].max())
    spanned = "length" in table and table["length"].dtype.kind != "f"
    if "count" in table and (unknown := table["count"].isna()).any() and not unknown.all():
        sheet.warn(
            f"Left out {counted(int(unknown.sum()), 'row')} with no count: row "
            f"{listed(table.index[unknown].tolist())}."
        )
        table = table[~unknown]
    if "count" in table and not table["count"].any():
        raise DataError(f"{sheet.name} counts no fish: every count is zero or empty.")
    table = table.copy()
    if "count" in table and (table["count"] == 1).all() and not spanned:
        del table["count"]
    elif spanned and "count" not in table:
        table["count"] = 1.0
    if "count" in table and "length" in table and table["length"].notna().any():
        header = found["length"].header if "length" in found else ""
        facts |= with_classes(sheet, table, header, classes)
    if wide:
        facts["layout"] = f"{wide.holds}s from columns for {wide.across}"
    table = finished(sheet, table, found, used)
    if wide:
        texts = [text for column in wide.heads for text in (column.header, column.group)]
        units = [unit_of(text, "length") for text in texts] if wide.holds == "length" else []
        if unit := wide.unit or next(filter(None, units), None):
            table.attrs["units"]["length"] = unit
    table.attrs |= facts
    return table
