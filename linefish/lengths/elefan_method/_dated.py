"""Checks length frequencies that were taken on several dates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._checking import _inputs, _labels, _years
from ..._checking._lengths import Frequency, class_numbers, length_frequency, lower_limits
from ..._common._types import Array
from ...errors import DataError, caution
from ._dates import decimal_years


@dataclass(frozen=True)
class Dated:
    """Samples in order of time. `counts` has a row for each, and `pooled` is their total."""

    counts: Array
    times: Array
    labels: pd.Index
    pooled: Frequency
    notes: tuple[str, ...]

    def table(self, values: Array) -> pd.DataFrame:
        """Values for each sample and class, with the lower limits in the index."""
        return pd.DataFrame(values.T, pd.Index(self.pooled.lower, name="lower"), self.labels)


def dated(frequencies: Any, dayfirst: bool | None) -> Dated:
    """Check a table with a column for each date, or one with `date`, `lower` and `count`."""
    if not isinstance(frequencies, pd.DataFrame):
        raise DataError(
            "frequencies must be a table (a DataFrame) with the lower class limits in its index "
            "and a column of counts for each date, or the table that lf.io.read_lengths gives."
        )
    if frequencies.empty:
        raise DataError("frequencies is empty, so there are no fish to work on.")
    notes: list[str] = []
    table, heads = frequencies, set(frequencies.columns)
    if {"date", "length"} <= heads and "count" not in heads:
        raise DataError(
            "frequencies has a row for each fish. Count them into classes first, with "
            'pd.crosstab(fish["length"] // 2 * 2, fish["date"]) for a width of 2, or read their '
            "file with lf.io.read_lengths."
        )
    if "count" in heads:
        table = _widened(table, notes)
    elif "lower" in heads:
        table = table.set_index("lower")
    if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex) or table.index.name == "date":
        raise DataError("The dates must be in the columns, not the index. Give frequencies.T.")
    labels = table.columns.get_level_values(-1)
    times, counts = decimal_years(labels, dayfirst), _counts(table, labels, notes)
    if isinstance(table.index, pd.RangeIndex) and _labels.are_rows(table.index):
        notes.append(
            caution(
                "The index of frequencies is 0, 1, 2 and so on, which may be only row numbers. "
                "They were taken as lower class limits. If they are, write "
                'frequencies.rename_axis("lower"); if not, put the limits in the index.'
            )
        )
    lower = lower_limits(table.index)
    fish = length_frequency(pd.Series(lower, name=lower.name), counts.sum(axis=0))
    if unit := frequencies.attrs.get("units", {}).get("lower"):
        fish = Frequency(fish.lower, fish.count, fish.width, f"length ({unit})", fish.notes)
    notes += [*fish.notes, *_years.check("frequencies", times // 1 if times.max() > 100 else [])]
    if not (held := counts.any(axis=1)).all():
        notes.append(caution(f"Left out {_named(labels[~held])}, with no fish."))
        counts, times, labels = counts[held], times[held], labels[held]
    distinct, first, which = np.unique(times, return_index=True, return_inverse=True)
    if len(distinct) < len(times):
        twice = labels[first[np.bincount(which) > 1]]
        notes.append(caution(f"More than one sample is dated {_named(twice)}. They were added."))
    full = np.zeros((len(distinct), len(fish.lower)))
    place = class_numbers(_inputs.numeric("lower", lower), fish.width, fish.lower[0])
    np.add.at(full, (which[:, None], place), counts)
    return Dated(full, distinct, labels[first], fish, tuple(notes))


def _named(labels: pd.Index) -> str:
    return _inputs.listed(str(label).removesuffix(" 00:00:00") for label in labels)


def _counts(table: pd.DataFrame, labels: pd.Index, notes: list[str]) -> Array:
    """The counts, with a row for each sample."""
    counts = table.to_numpy()
    if counts.dtype.kind not in "fiu":
        counts = np.transpose([_inputs.numeric(f"The sample {n}", c) for n, c in table.items()])
    counts = counts.T.astype(float)
    if (bad := (counts < 0) | np.isinf(counts)).any():
        sample, place = np.argwhere(bad)[0]
        raise DataError(
            f"Counts must be finite and zero or more, but the class from {table.index[place]} has "
            f"{counts[sample, place]:g} on {_named(labels[[sample]])}. Give the fish that were "
            "counted, not restructured points or a code for a missing value."
        )
    blank = np.isnan(counts)
    if (gaps := blank.any(axis=1) & ~blank.all(axis=1)).any():
        notes.append(
            caution(
                f"Some classes are blank on {_named(labels[gaps])}. They were taken to have no "
                "fish. If that is right, give frequencies.fillna(0)."
            )
        )
    return np.where(blank, 0, counts)


def _widened(long: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """A column for each date, from a row for each date and class."""
    if "lower" not in long or not {"date", "month", "year"} & set(long.columns):
        raise DataError(
            "A table with a column 'count' also needs 'lower', for the lower class limits, and "
            f"'date'. This one has {_inputs.listed(map(repr, long.columns), 8)}. Growth can be "
            "followed only through samples whose dates are known."
        )
    if "date" in long:
        when = _inputs.without_blanks(long["date"]).infer_objects()
    elif "month" not in long:
        when = long["year"]
    else:
        month = _inputs.numeric("month", long["month"])
        if (odd := ~np.isin(month, np.arange(1, 13)) & ~np.isnan(month)).any():
            raise DataError(f"month must be from 1 to 12, not {month[odd][0]:g}.")
        if "year" not in long:
            notes.append("The months have no year, and were taken as those of a single year.")
        year = _inputs.numeric("year", long["year"]) if "year" in long else 0
        when = pd.Series(year + (month - 0.5) / 12)
    data = _inputs.sample(
        lower=lower_limits(long["lower"]),
        count=long["count"],
        date=np.where(when.isna(), np.nan, 0),
    )
    data.require("count", data["count"] >= 0, "zero or more")
    notes += data.notes
    rows = pd.DataFrame({**data.values, "date": when.array[data.kept]})
    if rows.duplicated(["lower", "date"]).any():
        notes.append(
            caution(
                "Some classes have more than one row for the same date. Their counts were added. "
                "If the rows are of different species or stocks, give one at a time."
            )
        )
    return rows.pivot_table("count", "lower", "date", "sum", fill_value=0, observed=True)
