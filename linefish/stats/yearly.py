"""What the time-series methods share: checked yearly series, their persistence, and a display."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._checking._tables import whole_labels
from .._common import _display
from .._common._types import Array
from ..errors import DataError
from ..result import Frozen

LONGEST = 10_000  # years; a longer span is a slip in the dates


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SeriesTest(Frozen, _display.Shown):
    """A table of tests, one for each period or lag."""

    title: str
    table: pd.DataFrame
    notes: tuple[str, ...] = ()

    def summary(self) -> pd.DataFrame:
        """The rows that are displayed."""
        return self.table

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return self.title, self.summary(), self.notes


def by_year(
    year: Any, notes: list[str] | None = None, /, *, gaps: bool = False, **columns: Any
) -> pd.DataFrame:
    """The columns with a row for every year in order. A gap is NaN if allowed, or else refused.

    Any doubt about their labels is added to `notes`.
    """
    if not len(_inputs.aligned({"year": year, **columns}, notes)):
        raise DataError(f"There are no data: {_inputs.listed(columns)} came without a value.")
    years = whole_labels(
        "the series", "year", pd.Index(_inputs.column("year", year)), "The years come first."
    )
    if years.max() - years.min() > LONGEST:
        raise DataError(f"The years run from {years.min()} to {years.max()}. Is one mistyped?")
    table = pd.DataFrame({n: _inputs.numeric(n, v) for n, v in columns.items()}, index=years)
    table = table.reindex(pd.RangeIndex(years.min(), years.max() + 1, name="year"))
    for name in columns:
        if not gaps and len(missing := table.index[table[name].isna()]):
            raise DataError(
                f"{name} has no value for {_inputs.listed(missing)}, and this method needs one "
                "for every year. Use the longest unbroken stretch, or fill the gap and say so."
            )
    return table


def anomalies(series: pd.Series, detrend: bool) -> Array:
    """A series less its mean or its straight line, in standard deviations. Gaps stay NaN."""
    values, time = series.to_numpy(), np.arange(len(series))
    known = ~np.isnan(values)
    line = np.polynomial.Polynomial.fit(time[known], values[known], int(bool(detrend)))
    left = values - line(time)
    if np.nanstd(left) <= 1e-10 * np.nanmax(np.abs(values)):
        shape = "lies on a straight line" if detrend else "is the same in every year"
        raise DataError(f"{series.name} {shape}, so it has no ups and downs to analyse.")
    return left / np.nanstd(left)


def persistence(values: Array) -> Array:
    """The correlation of neighbouring years in each row of anomalies.

    Removing the mean biases it low, by about (1 + 4 rho) / n, and that is added back.
    """
    products = values[..., 1:] * values[..., :-1]
    pairs = np.maximum((~np.isnan(products)).sum(axis=-1), 1)
    raw = np.nansum(products, axis=-1) / (pairs + 1) / np.nanmean(values**2, axis=-1)
    return np.clip(raw + (1 + 4 * raw) / (pairs + 1), -0.98, 0.98)


def persistent(noise: Array, rho: float) -> Array:
    """Standard normal noise, by year down the first axis, made to correlate by `rho` each year."""
    series = noise.copy()
    for year in range(1, len(series)):
        series[year] = rho * series[year - 1] + np.sqrt(1 - rho**2) * series[year]
    return series
