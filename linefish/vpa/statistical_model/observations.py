"""Checks the data of a statistical catch-at-age model, and lines them up by year."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._checking import _inputs, _labels, _tables
from ..._common._types import Array
from ...errors import DataError
from .. import settings

FEWEST_YEARS, FEWEST_AGES, MOST_YEARS = 4, 3, 300


class Series(NamedTuple):
    """The logarithms of a yearly series, NaN in its gaps, and their standard deviation."""

    logs: Array
    sd: float


@dataclass(frozen=True)
class Observations:
    """What a model is fitted to. Tables are (year, age); a year without ages has size 0."""

    years: pd.Index
    ages: pd.Index
    shares: Array
    size: Array
    series: dict[str, Series]  # by the name of the argument; recruit_index runs over cohorts
    mass: Array
    M: Array | None
    biomass_mass: Array
    biomass_time: float
    biomass_q: float | None
    plus_group: bool
    ignore_zeros: bool

    def table(self, values: Array) -> pd.DataFrame:
        """Label an array by year and age."""
        return pd.DataFrame(values, self.years, self.ages)

    def labels(self, name: str) -> pd.Index:
        """The years of a series."""
        return cohort_years(self.years, self.ages) if name == "recruit_index" else self.years

    def without_last(self, count: int) -> Observations:
        """The data as they stood `count` years earlier."""
        kept = len(self.years) - count
        series = {
            name: Series(logs[: len(logs) - count], sd) for name, (logs, sd) in self.series.items()
        }
        tables: dict[str, Any] = {
            name: getattr(self, name)[:kept]
            for name in ("years", "shares", "size", "mass", "M", "biomass_mass")
            if getattr(self, name) is not None
        }
        known = {name: one for name, one in series.items() if np.isfinite(one.logs).any()}
        return replace(self, series=known, **tables)


def cohort_years(years: pd.Index, ages: pd.Index) -> pd.Index:
    """The year in which each cohort of the table was at the youngest age."""
    return pd.Index(np.arange(years[0] - len(ages) + 1, years[-1] + 1), name="year")


def age_shares(proportions: Any, first_year: Any) -> pd.DataFrame:
    """Rows that sum to 1, for every year in turn. A year without ages is all zero."""
    if isinstance(proportions, pd.DataFrame) and (blank := proportions.isna().values.all(1)).any():
        proportions = proportions.mask(np.broadcast_to(blank[:, None], proportions.shape), 0)
    table = _tables.by_year_and_age("proportions", proportions)
    settings.in_order("proportions", proportions)
    first, last = table.index[0], table.index[-1]
    if first_year is not None:
        if _inputs.whole("first_year", first_year) > first:
            raise DataError(
                f"first_year cannot be after {first}, when proportions begins. To start later, "
                "leave out the early rows."
            )
        first = int(first_year)
    if last - first >= MOST_YEARS:
        raise DataError(f"The years run from {first} to {last}. Is one of them mistyped?")
    table = table.reindex(pd.Index(np.arange(first, last + 1), name="year"), fill_value=0.0)
    _tables.unbroken("proportions", table)
    values = table.to_numpy()
    total = values.sum(axis=1, keepdims=True)
    years, ages = int((total > 0).sum()), int(values.any(axis=0).sum())
    if years < FEWEST_YEARS or ages < FEWEST_AGES:
        raise DataError(
            f"proportions has fish in {_inputs.counted(years, 'year')} and at "
            f"{_inputs.counted(ages, 'age')}. Following cohorts needs at least {FEWEST_YEARS} "
            f"years and {FEWEST_AGES} ages."
        )
    return pd.DataFrame(values / np.where(total > 0, total, 1), table.index, table.columns)


def sizes(sample_size: Any, shares: pd.DataFrame, notes: list[str]) -> Array:
    """The number of fish behind each year's ages."""
    aged = shares.to_numpy().any(axis=1)
    if not isinstance(sample_size, Mapping) and np.ndim(sample_size) == 0:
        return _inputs.number("sample_size", sample_size, at_least=1) * aged
    size = _inputs.along("sample_size", sample_size, shares.index, "year", notes=notes)
    if (bad := aged & ~(size >= 1)).any():
        raise DataError(
            "sample_size must be at least 1 in each year with ages, but is not in "
            f"{_inputs.listed(shares.index[bad])}."
        )
    return np.where(aged, size, 0)


def logs(
    name: str, values: Any, years: pd.Index, earlier: pd.Index, fewest: int, notes: list[str]
) -> Array:
    """A series' logarithms over `earlier`, which ends in `years`. A plain list may cover either."""
    if not isinstance(values, Mapping):
        column = _inputs.column(name, values)
        if _labels.are_rows(column.index) and len(column) != len(earlier):
            values = pd.Series(_inputs.along(name, column.to_numpy(), years, "year"), years)
            values = values.reindex(earlier)
        else:
            values = column
    array = _inputs.along(name, values, earlier, "year", notes=notes)
    if (bad := array <= 0).any():
        raise DataError(
            f"{name} must be above zero, since its logarithm is fitted, but is not in "
            f"{_inputs.listed(earlier[bad])}. Mark a missing value with NaN, and give a closed "
            "year a very small catch."
        )
    if (count := int(np.isfinite(array).sum())) < fewest:
        raise DataError(
            f"{name} has {_inputs.counted(count, 'value')} from {earlier[0]} to {earlier[-1]}, "
            f"and needs at least {fewest}. A Series is matched by its index, which must hold the "
            'years: use .set_index("year").'
        )
    return np.log(array)


def positive(
    name: str,
    value: Any,
    shares: pd.DataFrame,
    notes: list[str] | None = None,
    *,
    everywhere: bool = True,
) -> Array:
    """A value for each cell, above zero at every age or at some age."""
    table = settings.rates(name, value, shares, notes)
    if everywhere and (zero := ~table.all(axis=0)).any():
        raise DataError(
            f"{name} must be above zero, but is not at age {_inputs.listed(shares.columns[zero])}."
        )
    if not table.any(axis=1).all():
        raise DataError(f"{name} must be above zero at some age in every year.")
    return table
