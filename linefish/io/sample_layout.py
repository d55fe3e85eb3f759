"""Finds where a sample keeps its lengths, and whether its rows are fish or counts of them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._checking._inputs import counted, listed
from .._checking._lengths import are_whole
from ..errors import DataError
from .across import Wide, find_wide, looks_like_classes, sample_heads
from .columns import Column
from .doubts import Doubt, several
from .headers import is_label, recognise, squashed, words
from .sheet import Sheet
from .tidy import is_dated, is_serial, rows_repeat

_VAGUE = ("Total", "total", "Fish", "fish")
_LENGTH_UNITS = ("mm", "cm", "in")
_COUNTING = re.compile(
    "numberper|count|freq|frec|frek|rais(ed|ing)|effectif|cantidad|quantidade|jumlah"
)
_BARE = re.compile("n|nb|nos?|num|numbers?|numero|nombre")  # These also head a fish's own number.
_NOT_OF_FISH = re.compile(
    "increment|countr|county|ring|annul|egg|raker|ray|scale|vertebr|parasit|band|hook"
)


def _length_column(sheet: Sheet, chosen: Mapping[str, Any]) -> Column | None:
    found = sheet.candidates("length", chosen)
    if "length" not in chosen and any("latitud" in squashed(c.header) for c in sheet.columns):
        found = [column for column in found if squashed(column.header) != "longitud"]
    if len(found) < 2:
        return found[0] if found else None
    kinds = {"total|^(tl|lt)": 0, "fork|furc|horq|fourche|cagak|^(fl|lf|lh)": 1}
    kinds |= {"stand|estan|padrao|baku|^(sl|ls)": 3, "lower|min|from": 0, "upper|max": 4}

    def rank(column: Column) -> int:
        return next((n for key, n in kinds.items() if re.search(key, squashed(column.header))), 2)

    best, *others = sorted(found, key=rank)
    filled = {column: np.isfinite(column.glance()).sum() for column in found}
    if filled[best] < 0.9 * max(filled.values()):
        raise sheet.rivals("length", sorted(found, key=lambda column: -filled[column]))
    doubt = sheet.rivals("length", [best, *others])
    if rank(best) < min(map(rank, others)) and rank(best) < 2:
        doubt.assumed = (
            f"The lengths are those in {best.header!r}, and not "
            f"{listed(repr(column.header) for column in others)}. To choose another, give "
            f"columns={ {'length': sheet.address(others[0])} }."
        )
        doubt.contested = rank(others[0]) < 3
    raise doubt


def _is_id(column: Column) -> bool:
    values = column.glance()
    return is_serial(column) or (len(values) > 20 and len(np.unique(values)) == len(values))


def _says(column: Column, name: str) -> bool:
    return any(recognise(text, name)[0] for text in (column.header, column.title))


def _could_count(column: Column, tabular: bool) -> bool:
    """Whether a column's header or its place in a table suggests counts, and nothing forbids it."""
    key, values = squashed(column.header), column.glance()
    values = values[~np.isnan(values)]
    worded = _COUNTING.search(key) or words(column.header)[:1] in (["n"], ["nb"], ["num"])
    if _NOT_OF_FISH.search(key) or (column.unit not in (None, "fish") and "number" not in key):
        return False
    if tabular:
        return bool(np.ptp(values)) and not is_serial(column)
    varied = len(np.unique(values)) > 2 and values.min() >= 0
    return bool(worded or _BARE.fullmatch(key)) and varied and not _is_id(column)


def _is_tally(sheet: Sheet, side: Column, column: Column) -> bool:
    """Whether rows that are not plainly classes may still be fish that were counted.

    Then many are alone in their row, or the other columns never repeat a length.
    """
    counts = column.glance()
    if np.isnan(counts).mean() > 0.5:
        return False
    if len(counts) < 4 or ((counts == 1).mean() > 0.3 and _BARE.fullmatch(squashed(column.header))):
        return True
    others = [c for c in sheet.columns if c is not column and 2 * len(c.cells) <= len(counts)]
    lumped = side in others or (counts == 1).mean() > 0.3
    return bool((counts == 1).all() or (lumped and not rows_repeat([side, *others])))


def _may_count(sheet: Sheet, columns: list[Column], likely: bool, assumed: str = "") -> Doubt:
    addresses = [sheet.address(column) for column in columns]
    counts = {"count": addresses if len(addresses) > 1 else addresses[0]}
    return Doubt(
        f"{sheet.name}: {listed(map(repr, addresses))} may count the fish in each row, as in a "
        f"length-frequency table. If so, give columns={counts}. If each row is one fish, give "
        "columns={'count': None}.",
        {"columns": counts if likely else {"count": None}},
        assumed,
    )


def _names_fish(column: Column) -> bool:
    """Whether a column holds IDs. Under the bare word "Fish" there may be counts instead."""
    return _says(column, "id") and (squashed(column.header) != "fish" or _is_id(column))


def _numeric(columns: list[Column]) -> list[Column]:
    return [
        c for c in columns if c.holds_numbers() and not is_label(c.header) and not _names_fish(c)
    ]


def _count_column(sheet: Sheet, found: dict[str, Column], tabular: bool) -> Column | None:
    """The column that counts fish. One that may do so, but is not sure to, stops the reading."""
    numeric, side = _numeric(sheet.free(found.values())), found.get("length") or found["age"]
    worded = [column for column in numeric if _says(column, "count")]
    bare = [c for c in numeric if _BARE.fullmatch(squashed(c.header)) and not is_serial(c)]
    vague = [c for c in numeric if _says(c, "number") or _says(c, "catch") or c.header in _VAGUE]
    vague = [c for c in vague if tabular and not is_serial(c) and c.unit in (None, "fish")]
    at_length = [c for c in worded if re.search("at(length|len|lngt|age)", squashed(c.header))]
    for named in (at_length, worded, bare, vague):
        if named := [
            column
            for column in named
            if tabular or column in at_length or _is_tally(sheet, side, column)
        ]:
            if len(named) > 1:
                raise sheet.rivals("count", named)
            return named[0]
    doubtful = [c for c in numeric if c in worded or _could_count(c, tabular)]
    if not doubtful:
        return None
    assumed = ""
    tags = [c for c in sheet.candidates("id", {}) if len(c.cells) == len(sheet.rows)]
    alone = (doubtful[0].glance() == 1).mean() > 0.3  # As in a tally of fish that were weighed.
    weighed = "mass" in found and 2 * len(found["mass"].cells) > len(sheet.rows) and not alone
    if not tabular and (tags or weighed):
        assumed = (
            f"Each row was read as one fish, since it has its own {'ID' if tags else 'mass'}. If "
            f"{doubtful[0].header!r} counts fish, give "
            f"columns={ {'count': sheet.address(doubtful[0])} }."
        )
    elif tabular and not sheet.header_row and not any(map(is_dated, doubtful)):
        whole = all(are_whole(np.nan_to_num(column.glance())) for column in doubtful)
        assumed = "The file has no header. It was read as classes, with counts beside them." * whole
    single = len(side.cells) > len(sheet.rows) / 3 or not _is_tally(sheet, side, doubtful[0])
    raise _may_count(sheet, doubtful, tabular or not (assumed or (single and not alone)), assumed)


def no_lengths(sheet: Sheet, free: list[Column]) -> Doubt:
    """The doubt over a file in which no column of lengths was found."""
    numeric = [c for c in _numeric(free) if not is_dated(c) and c.unit in (None, *_LENGTH_UNITS)]
    numeric = [column for column in numeric if not is_serial(column)] or numeric
    numeric.sort(key=lambda column: (not column.unit, -len(column.cells)))
    example = {"length": sheet.address(numeric[0]) if numeric else "My header"}
    advice = f"Name it, as in columns={example}. "
    if not sheet.header_row and len(numeric) > 1:
        advice = "Add a row that names the columns, such as Year, Length and Count. "
    sure = numeric and (sheet.header_row or len(numeric) == 1) and not _says(numeric[0], "number")
    return sheet.lacks("with lengths in it", advice, **{"columns": example} if sure else {})


def _samples(holds: str, columns: list[Column]) -> Wide:
    said = sample_heads(columns)
    return Wide(holds, {c: said.get(c, {}) for c in columns}, counted(len(columns), "sample"))


def _side_by_side(sheet: Sheet, lengths: list[Column]) -> Wide | None:
    """Samples that each have a column of lengths, with or without one of counts beside it."""
    if len(lengths) < 2:
        return None
    after = [next(iter(sheet.columns[sheet.columns.index(c) + 1 :]), c) for c in lengths]
    said = sample_heads(lengths)
    if all(_says(column, "count") or _BARE.fullmatch(squashed(column.header)) for column in after):
        pairs = zip(after, lengths, strict=True)
        heads = {count: said.get(length, {}) | {"length": length} for count, length in pairs}
        return Wide("count", heads, counted(len(heads), "sample"))
    return _samples("length", list(said)) if len(said) > 1 else None


def _is_tabular(sheet: Sheet, found: dict[str, Column]) -> bool:
    """Whether the rows are classes of length or of age."""
    if (side := found.get("length") or found.get("age")) is None:
        return False
    labels = [c for c in sheet.columns if is_label(c.header) or not c.holds_numbers()]
    labels += [found[name] for name in ("year", "sex", "age") if name in found]
    labels = [column for column in labels if column is not side]
    if "length" in found:
        by_age = "age" in found and len(found["age"].cells) == len(sheet.rows)  # Mean lengths.
        return looks_like_classes(side, tuple(labels)) or (
            by_age and looks_like_classes(found["age"])
        )
    return not rows_repeat([side, *labels])


def find_layout(
    sheet: Sheet, chosen: dict[str, Any], found: dict[str, Column], across: str | None
) -> Wide | None:
    """Add the columns of lengths and of counts to `found`, or return the wide table."""
    if len(several(chosen.get("length"))) > 1:
        return _samples("length", sheet.named(chosen, "length"))
    if "length" not in chosen and (wide := _side_by_side(sheet, sheet.candidates("length", {}))):
        return wide
    first = sheet.columns[0]
    if column := _length_column(sheet, chosen):
        if column.empty:
            raise DataError(f"{sheet.name}: column {column.letter} ({column.header!r}) is empty.")
        if column in found.values():
            raise DataError(
                f"{sheet.name}: {column.header!r} cannot hold lengths and more besides."
            )
        if sample_heads([column]):
            return _samples("length", [column])
        found["length"] = column
    elif not sheet.header_row and (len(sheet.columns) == 1 or looks_like_classes(first)):
        found["length"] = first
    tabular = _is_tabular(sheet, found)
    if "count" in chosen:
        if len(named := sheet.named(chosen, "count")) > 1 or sample_heads(named):
            return _samples("count", named)
        found |= {"count": named[0]} if named else {}
        return None
    free = sheet.free(found.values())
    if tabular and "mature" in found and any("mature" in s for s in sample_heads(free).values()):
        free.append(found.pop("mature"))  # It counts the mature fish, beside the immature.
    if wide := find_wide(sheet, found, free, across, tabular):
        rest = _numeric(sheet.free([*found.values(), *wide.heads])) if "length" in found else []
        rest = [c for c in rest if _could_count(c, True) and not _is_summary(c, list(wide.heads))]
        if rest and wide.holds == "count" and "age" not in next(iter(wide.heads.values())):
            raise _may_count(sheet, [*wide.heads, *rest], True)
        return wide
    if found.keys() & {"length", "age"} and (column := _count_column(sheet, found, tabular)):
        found["count"] = column
    return None


def _is_summary(column: Column, counts: list[Column]) -> bool:
    """Whether a column sums up the counts beside it, or goes with the lengths as limits do."""
    values = np.nan_to_num(column.glance())
    total = np.nansum([other.glance() for other in counts], axis=0)
    rising = (np.diff(values) >= 0).all()
    return bool(
        rising or np.allclose(values * total.sum(), total * values.sum(), 0.05, total.sum())
    )
