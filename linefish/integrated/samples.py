"""Checks the table of fish, and chooses the length classes in which they are tallied."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels, _lengths, _slips
from .._checking._inputs import counted, listed
from .._common._types import Array
from ..errors import DataError, caution

CLASSES = 25  # across the lengths that hold all but the ends of a sample
UNKNOWN_SIZE = 100.0  # fish taken to be behind a year's shares
_ALIKE = {
    "count": r"^(n|no|num|numbers?|freq|frequency|counts|total|size|0)$",
    "age": r"(?<![a-z])(ages?|rings)(?![a-z])",
}


@dataclass(frozen=True)
class Fish:
    """A row for each fish or class. Any of `year`, `length` and `age` may be NaN.

    Lengths were recorded to the nearest `step`, which is 0 if they lie on no grid. `table` holds
    the same rows as they were given.
    """

    year: Array
    length: Array
    age: Array
    count: Array
    step: float
    table: pd.DataFrame
    label: str

    def quantile(self, share: Any) -> Any:
        """The length below which a share of the measured fish lie. NaN if none was measured."""
        return _quantile(self.length, self.count, share)


def as_table(name: str, given: Any) -> pd.DataFrame:
    """A table, with the years in a column if they were its index."""
    if isinstance(given, Mapping):
        try:
            given = pd.DataFrame(dict(given))
        except ValueError:
            raise DataError(f"The columns of {name} need the same number of values.") from None
    if not isinstance(given, pd.DataFrame):
        raise DataError(
            f"{name} must be a table or None, not {given!r:.60}. To read one from a file, use "
            "lf.io.read_fish, lf.io.read_lengths or lf.io.read_series."
        )
    table = given.rename(columns=lambda head: str(head).strip())
    if table.columns.has_duplicates:
        twice = table.columns[table.columns.duplicated()]
        raise DataError(f"{name} has more than one column named {listed(map(repr, twice))}.")
    return table


def column(table: pd.DataFrame, name: str) -> Array:
    """The numbers under a header, in any capitals, or NaN if there is none."""
    heads = [head for head in table if head.lower() == name]
    return _inputs.numeric(name, table[heads[0]]) if heads else np.full(len(table), np.nan)


def years_in(name: str, table: pd.DataFrame) -> Array:
    """Each row's year, from a column or the index. NaN where there is none."""
    year = column(table, "year")
    if np.isnan(year).all():
        named = [level for level in table.index.names if str(level).strip().lower() == "year"]
        dated = [head for head in table if head.lower() == "date" and table[head].dtype.kind == "M"]
        if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex):
            year = _inputs.numeric("year", table.index.year)
        elif named:
            year = _inputs.numeric("year", table.index.get_level_values(named[0]))
        elif dated:
            year = _inputs.numeric("year", table[dated[0]].dt.year)
        elif name == "catches" and _labels.are_years(labels := _labels.numbers(table.index)):
            year = np.asarray(labels, dtype=float)
    return np.floor(year)


def one_stock(name: str, table: pd.DataFrame) -> None:
    """Refuse a table of several species."""
    for head in table:
        if head.lower() == "species":
            kinds = {_labels.key(kind) for kind in table[head].dropna().unique()}
            if len(kinds) > 1:
                raise DataError(
                    f"{name} holds {len(kinds)} species ({listed(sorted(map(str, kinds)))}), but "
                    "the model is for one stock. Give the rows of one."
                )


def read(given: Any, notes: list[str]) -> Fish:
    """Check `fish`. None gives a sample without rows."""
    table = as_table("fish", {"length": []} if given is None else given)
    heads = {str(head).lower(): head for head in table}
    if not heads.keys() & {"length", "lower", "age"}:
        swapped = heads.keys() & {"catch", "cpue", "effort"} or table.columns.nlevels > 1
        raise DataError(
            f"fish needs a column named length, lower or age, but has {listed(table, 8) or 'none'}."
            + (" Give the fish first and the catches second." if swapped else " Rename yours.")
        )
    one_stock("fish", table)
    _misnamed(heads, notes)
    year, age = years_in("fish", table), column(table, "age")
    count = column(table, "count") if "count" in heads else np.ones(len(table))
    length, step = _classes(table[heads["lower"]]) if "lower" in heads else (None, 0.0)
    if length is None:
        length = column(table, "length")
    for name, values in (("length", length), ("age", age), ("count", count)):
        if (bad := values < 0).any():
            raise DataError(
                f"{name} must be zero or more, but it is {listed(values[bad])} in row "
                f"{listed(table.index[bad])}. Leave missing values empty."
            )
    length[length == 0] = np.nan
    kept = count != 0
    for lacking, what in (
        (np.isnan(count), "no count"),
        (np.isnan(length) & np.isnan(age), "neither a length nor an age"),
        (np.isnan(year) & np.isfinite(year).any(), "no year"),
    ):
        kept &= ~_left_out(table, kept & lacking, what, notes)
    if given is not None and not kept.any():
        raise DataError("fish has no row with a length or an age. If there are none, give None.")
    _require_one_unit(year[kept], length[kept], count[kept])
    far = length > 2.5 * _quantile(length[kept], count[kept], 0.95)
    words = "a length far beyond the rest, perhaps mistyped or in another unit"
    kept &= ~_left_out(table, kept & far, words, notes)
    year, length, age, count = (values[kept] for values in (year, length, age, count))
    unit = getattr(given, "attrs", {}).get("units", {})
    unit = unit.get("length") or unit.get("lower")
    return Fish(
        year=year,
        length=length,
        age=_whole_ages(age, length, notes),
        count=_numbers(year, count, notes),
        step=step or _step(length[np.isfinite(length)]),
        table=table[kept],
        label=f"length ({unit})" if unit else "length",
    )


def _misnamed(heads: Mapping[str, Any], notes: list[str]) -> None:
    """Warn of a column that seems to hold counts or ages, under a header that is not read."""
    for wanted, pattern in _ALIKE.items():
        found = [head for key, head in heads.items() if re.search(pattern, key)]
        if found and wanted not in heads:
            instead = "each row is one fish" if wanted == "count" else "no fish has an age"
            notes.append(
                caution(
                    f"The column {found[0]!r} was not used, so {instead}. If it holds the "
                    f'{wanted}s, rename it "{wanted}".'
                )
            )


def class_limits(fish: Fish, linf: float) -> Array:
    """Classes of one width across the fish, then a few wide ones that reach from 0 past `linf`.

    The empty classes matter: that a length was never caught is evidence too.
    """
    seen = fish.length[np.isfinite(fish.length)]
    if not len(seen):
        return np.linspace(0, 1.5 * linf, 41)
    low, high = fish.quantile([0.005, 0.995])
    width = max((high - low) / CLASSES, np.ptp(seen) / (2 * CLASSES), high / 100)
    origin = 0.0
    if fish.step:  # each class must hold the same number of the values that can be recorded
        width = fish.step * max(1, round(width / fish.step))
        origin = float(fish.quantile(0.5)) - fish.step / 2
    first, last = np.floor((np.array([seen.min(), seen.max()]) - origin) / width)
    even = origin + width * np.arange(first - 1, last + 3)
    even = even[even > width / 100]
    above = np.geomspace(even[-1], 1.3 * max(even[-1], linf), 4)[1:]
    return np.concatenate([even[0] * np.array([0, 0.5, 0.75, 0.9]), even, above])


def _quantile(length: Array, count: Array, share: Any) -> Any:
    measured = np.flatnonzero(np.isfinite(length))
    if not len(measured):
        return np.full(np.shape(share), np.nan)[()]
    order = measured[np.argsort(length[measured])]
    below = np.cumsum(count[order])
    return length[order][np.searchsorted(below, np.multiply(share, below[-1]))]


def _left_out(table: pd.DataFrame, rows: Array, what: str, notes: list[str]) -> Array:
    if rows.any():
        notes.append(
            caution(
                f"Left out {counted(int(rows.sum()), 'row')} of fish with {what}: row "
                f"{listed(table.index[rows])}."
            )
        )
    return rows


def _classes(given: pd.Series) -> tuple[Array | None, float]:
    """The midpoints and the width of classes that are given by their lower limits."""
    lower = _inputs.numeric("lower", _lengths.lower_limits(given))
    limits = np.unique(lower[np.isfinite(lower)].round(9))
    if not len(limits):
        return None, 0.0
    steps = np.diff(limits)
    width = float(steps.min(initial=np.inf))
    if not len(steps) or not _lengths.on_limits(steps, width):
        raise DataError(
            f"lower must hold the limits of several classes of one width, but has {listed(limits)}."
            " Regroup them, or give each fish's length."
        )
    return np.where(lower < 0, lower, lower + width / 2), width


def _step(length: Array) -> float:
    """The coarsest unit to which nine lengths in ten seem to have been rounded."""
    values, times = np.unique(length.round(9), return_counts=True)
    if len(values) < 3:
        return 0.0
    gaps, common = np.unique(np.diff(values).round(9)), values[times.argmax()]
    rounded = 10.0 ** np.floor(np.log10(np.ptp(values))) * np.array([0.01, 0.05, 0.1, 0.2, 0.5])
    for step in sorted({*gaps[:20].tolist(), *rounded.tolist()}, reverse=True):
        place = (values - common) / step
        if times[np.abs(place - place.round()) < 0.01].sum() >= 0.9 * len(length):
            return step if step <= np.ptp(values) / 2 else 0.0
    return 0.0


def _require_one_unit(year: Array, length: Array, count: Array) -> None:
    sums = pd.DataFrame({"n": count, "logs": count * np.log(length)})[np.isfinite(length)]
    sums = sums.groupby(year[np.isfinite(length)]).sum()
    usual = np.exp(sums["logs"] / sums["n"])
    if len(usual) > 1 and usual.max() > 6 * usual.min():
        raise DataError(
            f"A usual length is {usual.max():.3g} in {usual.idxmax():.0f}, but {usual.min():.3g} "
            f"in {usual.idxmin():.0f}. Put all the years in one unit."
        )


def _whole_ages(age: Array, length: Array, notes: list[str]) -> Array:
    read = np.isfinite(age)
    if not read.any():
        return age
    both = read & np.isfinite(length)
    if (young := both & (age == 0)).sum() > 10 and (older := both & (age > 1)).sum() > 10:
        usual = np.median(length[older])
        if (length[young] > usual).mean() > 0.2:
            raise DataError(
                f"{young.sum():,} fish have the age 0, and many of them are longer than most old "
                "fish. If 0 means that a fish was not aged, leave it empty."
            )
    slip = both.any() and _slips.swapped(age[both], length[both], "Check the two headers.")
    if slip := slip or _slips.not_years(age[read], "Ages must be in years."):
        raise DataError(slip)
    if not _lengths.are_whole(age[read]):
        notes.append("Ages were rounded down to whole years.")
    return np.floor(age + 1e-9)


def _numbers(year: Array, count: Array, notes: list[str]) -> Array:
    """Counts of fish. Shares and raised numbers do not say how many were measured."""
    if _lengths.are_whole(count):
        return count
    sample = np.unique(np.nan_to_num(year), return_inverse=True)[1]
    notes.append(
        caution(
            "The counts are not whole numbers, so they do not say how many fish were measured. "
            f"Each year was taken as {UNKNOWN_SIZE:g} fish. Give the counts as they were made, if "
            "you have them."
        )
    )
    return count * UNKNOWN_SIZE / np.bincount(sample, count)[sample]
