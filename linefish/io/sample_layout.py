"""Finds where a sample keeps its lengths, and whether its rows are fish or counts of them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._inputs import counted, listed
from .._lengths import are_whole
from ..errors import DataError
from .across import Wide, find_wide, looks_like_classes, sample_heads
from .columns import Column
from .doubts import Doubt, several
from .headers import is_label, recognise, squashed, unit_of, words
from .sheet import Sheet
from .tidy import is_dated, is_serial

_COUNTING = re.compile("count|freq|frec|frek|raised|effectif|cantidad|quantidade|jumlah")
_BARE = re.compile("n|nb|nos?|num|numbers?|numero|nombre")  # These also head a fish's own number.
_NOT_OF_FISH = re.compile("countr|county|ring|annul|egg|raker|ray|scale|vertebr|parasit|band|hook")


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
    if unit_of(column.header) not in (None, "fish") or _NOT_OF_FISH.search(key):
        return False
    if tabular:
        return bool(np.ptp(values)) and not is_serial(column)
    worded = _COUNTING.search(key) or words(column.header)[:1] in (["n"], ["nb"], ["num"])
    varied = len(np.unique(values)) > 2 and values.min() >= 0
    return bool(worded or _BARE.fullmatch(key)) and varied and not _is_id(column)


def _count_column(sheet: Sheet, free: list[Column], tabular: bool) -> Column | None:
    """The column that counts fish. One that may do so, but does not say, stops the reading."""
    numeric = [c for c in free if c.holds_numbers() and not (is_label(c.header) or _says(c, "id"))]
    bare = [c for c in numeric if _BARE.fullmatch(squashed(c.header)) and not is_serial(c)]
    tiers = [[column for column in numeric if _says(column, "count")]]
    if tabular:
        vague = [
            c for c in numeric if _says(c, "number") or _says(c, "catch") or c.header == "Total"
        ]
        tiers += [
            bare,
            [c for c in vague if not is_serial(c) and unit_of(c.header) in (None, "fish")],
        ]
    else:  # Fish that were tallied are often alone in their row. Fish that were numbered are not.
        tiers.append(
            [
                column
                for column in bare
                if len(sheet.rows) < 4 or (column.glance() == 1).mean() > 0.3
            ]
        )
    if named := next(filter(None, tiers), None):
        if len(named) > 1:
            raise sheet.rivals("count", named)
        return named[0]
    if not (doubtful := [column for column in numeric if _could_count(column, tabular)]):
        return None
    addresses = [sheet.address(column) for column in doubtful]
    fix = {"columns": {"count": addresses if len(addresses) > 1 else addresses[0]}}
    plain = not sheet.header_row and all(are_whole(np.nan_to_num(c.glance())) for c in doubtful)
    raise Doubt(
        f"{sheet.name}: {listed(map(repr, addresses))} may count the fish in each row, as in a "
        f"length-frequency table. If so, give columns={fix['columns']}. If each row is one fish, "
        "give columns={'count': None}.",
        fix,
        "The file has no header. Its first column was read as classes, and the rest as counts."
        * plain,
    )


def no_lengths(sheet: Sheet, free: list[Column]) -> Doubt:
    numeric = [c for c in free if c.holds_numbers() and not is_label(c.header) and not is_dated(c)]
    numeric = [column for column in numeric if not is_serial(column)] or numeric
    guess = [sheet.address(c) for c in sorted(numeric, key=lambda c: -len(c.cells))[:1]]
    example = {"length": guess[0] if guess else "My header"}
    fix = {"columns": example} if guess else {}
    return sheet.lacks("with lengths in it", f"Name it, as in columns={example}. ", **fix)


def find_layout(
    sheet: Sheet, chosen: dict[str, Any], found: dict[str, Column], across: str | None
) -> Wide | None:
    """Add the columns of lengths and of counts to `found`, or return the wide table."""

    def free() -> list[Column]:
        return sheet.free(found.values())

    if len(several(chosen.get("length"))) > 1:
        named = sheet.named(chosen, "length")
        said = sample_heads(named)
        return Wide("length", {c: said.get(c, {}) for c in named}, counted(len(named), "sample"))
    first, paired = sheet.columns[0], sample_heads(sheet.candidates("length", {}))
    if "length" not in chosen and len(paired) > 1:  # A column of lengths under each year.
        return Wide("length", paired, counted(len(paired), "sample"))
    if column := _length_column(sheet, chosen):
        if column.empty:
            raise DataError(f"{sheet.name}: column {column.letter} ({column.header!r}) is empty.")
        if column in found.values():
            raise DataError(
                f"{sheet.name}: {column.header!r} cannot hold lengths and more besides."
            )
        found["length"] = column
        if sample_heads([column]):
            return Wide("length", sample_heads([found.pop("length")]), "1 sample")
    elif not sheet.header_row and (len(sheet.columns) == 1 or looks_like_classes(first)):
        found["length"] = first
    side = found.get("length") or found.get("age")
    labels = [
        c for c in sheet.columns if c is not side and (is_label(c.header) or not c.holds_numbers())
    ]
    labels += [found[name] for name in ("year", "sex", "age") if found.get(name, side) is not side]
    tabular = side is not None and looks_like_classes(side, tuple(labels))
    if side is not None and "length" not in found:  # A few ages are enough to make a table.
        rows = pd.DataFrame({n: c.codes for n, c in enumerate([side, *labels])})
        tabular = not rows.duplicated().any()
    if "count" in chosen:
        named = sheet.named(chosen, "count")
        if len(named) > 1 or sample_heads(named):
            said = sample_heads(named)
            return Wide("count", {c: said.get(c, {}) for c in named}, counted(len(named), "sample"))
        found |= {"count": named[0]} if named else {}
        return None
    if tabular and "mature" in found and any("mature" in s for s in sample_heads(free()).values()):
        del found["mature"]  # It counts the mature fish, beside a count of the immature.
    if wide := find_wide(sheet, found, free(), across, tabular):
        return wide
    if side is not None and (column := _count_column(sheet, free(), tabular)):
        found["count"] = column
    return None
