"""Checks a plan of effort or quotas, and gives it its years."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels, _years
from .._common._types import Array
from ..errors import DataError, caution


def yearly(
    name: str, given: Any, years: Any, first: Any, notes: list[str]
) -> tuple[Array, pd.Index]:
    """A value for each year, and the years' labels with one more for the end."""
    years = None if years is None else _inputs.whole("years", years, at_least=1)
    first = None if first is None else _inputs.whole("first_year", first)
    if isinstance(given, Mapping):
        given = pd.Series(given, dtype=object).rename_axis("year")
    if isinstance(given, pd.Series) and len(given):
        given, first = _by_year(name, given, years, first, notes)
    if np.ndim(given) == 0:
        given = [_inputs.number(name, given, at_least=0)] * (years or 20)
    plan = _inputs.numeric(name, given)
    if not len(plan) or len(plan) != (years or len(plan)):
        raise DataError(f"{name} has {len(plan)} values, but needs one, or one for each year.")
    index = pd.RangeIndex(first or 0, (first or 0) + len(plan) + 1, name="year")
    if (bad := ~(plan >= 0)).any():
        raise DataError(
            f"{name} is missing or below zero in year {_inputs.listed(index[:-1][bad])}."
        )
    return plan, index


def _by_year(
    name: str, given: pd.Series, years: int | None, first: int | None, notes: list[str]
) -> tuple[Array, int | None]:
    """A Series' values in order, and the first year. Only an index named "year" sets that."""
    order, unsure = _years.in_time({name: given})
    labels = _labels.numbers(given.index)
    if order is None or labels is None:
        if first and labels is not None and not _labels.are_rows(given.index):
            wanted = first + np.arange(years or len(given))
            return _inputs.along(name, given, wanted, "year", notes=notes, every=True), first
        notes += map(caution, unsure)
        return _inputs.numeric(name, given if order is None else given.iloc[order]), first
    named = _labels.is_named(given.index, "year")
    start = int(labels.min()) if first is None else first
    count = int(labels.max()) - start + 1 if start in labels else len(given)
    wanted = start + np.arange(years or min(count, len(given) + 1))
    if named and not np.isin(wanted, labels).all():
        raise DataError(
            f"The years of {name} must rise by one from {start} to {wanted[-1]}, not "
            f"{_inputs.listed(np.sort(labels), 12)}."
        )
    values = _inputs.along(name, given, wanted, "year", notes=notes, every=True)
    return values, start if named else first
