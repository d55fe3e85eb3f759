"""Checks the settings of a model that go by age or by month."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._common._types import Array
from ..errors import DataError
from ..per_recruit.doubts import function

MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


def ages(given: Any) -> Array:
    """Whole ages that rise by one."""
    age = _inputs.numeric("age", given)
    if len(age) < 2 or not (np.diff(age) == 1).all() or age[0] < 0 or age[0] % 1:
        raise DataError(
            "age must be two or more whole years from 0 up, rising by one, not "
            f"{_inputs.listed(age, 12) or 'nothing'}."
        )
    return age.astype(int)


def in_order(name: str, given: Any, age: Any, notes: list[str]) -> Any:
    """A setting with its labels matched to the model's `age`, or a fit's ``predict``."""
    if isinstance(given, pd.Series | Mapping):
        return _inputs.along(name, given, age, "age", notes=notes, every=True)
    return given if isinstance(given, pd.DataFrame) else function(given)


def by_age(name: str, given: Any, age: Array, within: Any = 0.0, *, most: float = np.inf) -> Array:
    """A table with a column for each age, and a row for each time `within` the year."""
    exact = age + np.reshape(within, (-1, 1))
    if callable(given):
        values = _inputs.numeric(name, np.ravel(given(exact.ravel())))
        if values.size != exact.size:
            raise DataError(f"The function for {name} must return a value for each age it gets.")
        values = values.reshape(exact.shape)
    elif np.ndim(given) == 0:
        values = np.array(_inputs.number(name, given))
    else:
        values = _inputs.numeric(name, given)
        if len(values) != len(age):
            raise DataError(
                f"{name} has {_inputs.counted(len(values), 'value')}, but there are {len(age)} "
                f"ages, from {age[0]} to {age[-1]}."
            )
    table = np.broadcast_to(values, exact.shape)
    if (bad := ~((table >= 0) & (table <= most))).any():
        shown = table[bad.argmax(axis=0), np.arange(len(age))][bad.any(axis=0)]
        rule = "zero or more" if np.isinf(most) else f"from 0 to {most:g}"
        raise DataError(
            f"{name} must be {rule} at every age, but it is {_inputs.listed(shown)} at age "
            f"{_inputs.listed(age[bad.any(axis=0)])}."
        )
    return table


def season(availability: Any, closed: Any, steps: int, notes: list[str]) -> Array:
    """The F in each step, for a year's F of 1. A closed month's effort moves to the open ones."""
    if isinstance(availability, pd.Series | Mapping):
        given = pd.Series(availability).copy()
        names = [str(label).strip().lower()[:3] for label in given.index]
        if set(names) <= set(MONTHS):
            given.index = pd.Index([MONTHS.index(name) + 1 for name in names], name="month")
        availability = _inputs.along(
            "availability", given, range(1, 13), "month", notes=notes, every=True
        )
    if np.ndim(availability) == 0:
        availability = [_inputs.number("availability", availability)] * 12
    monthly = _inputs.numeric("availability", availability)
    if len(monthly) != 12 or not (monthly >= 0).all():
        raise DataError(
            "availability must be one number, or 12 for the months, none missing or below zero, "
            f"not {_inputs.listed(monthly, 13)}."
        )
    months = _inputs.numeric("closed", np.atleast_1d(closed))
    if not np.isin(months, np.arange(1, 13)).all():
        raise DataError(f"closed must list months from 1 to 12, not {_inputs.listed(months, 12)}.")
    fished = ~np.isin(np.arange(1, 13), months)
    if not (monthly * fished).any():
        raise DataError("No month is both open and has fish. To close the fishery, use effort=0.")
    return (monthly * fished / fished.mean()).reshape(steps, -1).mean(axis=1)
