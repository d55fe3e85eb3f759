"""Lines up settings that vary by age or by year with a table of catches."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _series, _slips, _tables
from .._common._types import Array
from ..errors import DataError


def in_order(name: str, table: pd.DataFrame) -> None:
    """Refuse a table that is out of order, since a list of values beside it would be ambiguous."""
    for word, labels in (("year", table.index), ("age", table.columns)):
        if not _tables.whole_labels(name, word, labels).is_monotonic_increasing:
            raise DataError(
                f"The {word}s of {name} must be in rising order. Sort the table, and with it "
                f"anything else that is given by {word}."
            )


def undeclared(table: pd.DataFrame, remedy: str = "give plus_group=True") -> list[str]:
    """Warn if the last age of a table seems to be a plus group."""
    advice = (
        f"Taken as one age, it makes F too low and the stock too large. If it is one, {remedy}."
    )
    return _slips.told(_slips.plus_group_in_table(table, advice))


def odd_years(catch: pd.DataFrame) -> list[str]:
    """Warn of a year whose whole catch seems to be in another unit."""
    return _series.jumps("The total catch", catch.to_numpy().sum(axis=1), catch.index, catch=True)


def rates(name: str, value: Any, catch: pd.DataFrame, notes: list[str] | None = None) -> Array:
    """A rate for each cell of `catch`, from a number, one for each age, or a whole table."""
    if isinstance(value, pd.DataFrame):
        words = [one for one in value.columns if isinstance(one, str) and one[:1].isalpha()]
        by_age = "age" in words or catch.columns.isin(value.index).all()
        if by_age and len(words) == len(value.columns) and not catch.index.isin(value.index).all():
            last = f'.set_index("age")["{words[-1]}"]' if "age" in words else f'["{words[-1]}"]'
            raise DataError(
                f"{name} is a table with a row for each age. Give just one of its columns, as in "
                f"{name}=table{last}."
            )
        table = _tables.by_year_and_age(name, value)
        for word, wanted, given in (
            ("year", catch.index, table.index),
            ("age", catch.columns, table.columns),
        ):
            if len(lacking := wanted.difference(given)):
                raise DataError(f"{name} has no value for {word} {_inputs.listed(lacking)}.")
        return table.loc[catch.index, catch.columns].to_numpy()
    if isinstance(value, str) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        return np.full(catch.shape, _inputs.number(name, value, at_least=0))
    if getattr(value, "ndim", 1) > 1:
        raise DataError(f"To vary by year and age, {name} must be a DataFrame {_tables.LAYOUT}.")
    by_age = _inputs.along(name, value, catch.columns, "age", notes=notes)
    if (gaps := np.isnan(by_age)).any():
        raise DataError(f"{name} has no value for age {_inputs.listed(catch.columns[gaps])}.")
    if (below := by_age < 0).any():
        raise DataError(f"{name} is below zero at age {_inputs.listed(catch.columns[below])}.")
    return np.tile(by_age, (len(catch), 1))
