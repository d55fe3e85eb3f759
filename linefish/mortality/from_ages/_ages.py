"""Checks a catch by age, and draws it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import style
from ..._checking import _inputs, _names, _slips
from ..._checking._lengths import are_whole
from ..._checking._tables import OLDEST
from ..._common._types import Array
from ...errors import DataError, caution

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def catch_by_age(age: Any, catch: Any) -> _inputs.Sample:
    """Check `age, catch`: one row for each age, and some fish."""
    data = _inputs.sample(age=_without_plus(age), catch=catch)
    data.require(
        "age",
        (data["age"] >= 0) & (data["age"] <= OLDEST),
        f"from 0 to {OLDEST}",
        "Give the ages first, and then the catches.",
    )
    data.require("catch", data["catch"] >= 0, "zero or more", "Give the catch, not its logarithm.")
    ages, times = np.unique(data["age"], return_counts=True)
    swapped = _swapped(data["age"], data["catch"])
    if (times > 1).any():
        raise DataError(
            f"age has {_inputs.listed(ages[times > 1])} more than once. Add up the catch at each "
            f"age, and give one row for each. {swapped or ''}".rstrip()
        )
    if not data["catch"].any():
        raise DataError("Every catch is zero, so there are no fish to work on.")
    unit = "Ages should be in years and come first; in any other unit, Z is per that unit."
    return replace(data, notes=(*data.notes, *_slips.told(swapped or _slips.not_years(ages, unit))))


def _without_plus(age: Any) -> Any:
    """The ages, unless one is written as a plus group, which these methods must be told about."""
    ages = _inputs.column("age", age)
    if ages.dtype.kind == "O" and (plus := [a for a in ages if str(a).strip().endswith("+")]):
        raise DataError(
            f"age has {plus[0]!r}, a plus group. Leave that row out for catch_curve or "
            "whole_catch_curve. For heincke or grouped_catch_curve, write its first age alone."
        )
    return age if hasattr(age, "__len__") else ages.to_numpy()


def _swapped(age: Array, catch: Array) -> str | None:
    """Whether the catches go up in ones, as ages do, and the ages do not."""

    def counting(values: Array) -> bool:
        steps = np.diff(np.sort(values))
        return bool(steps.all() and np.isclose(steps, 1).mean() > 0.7)

    if len(age) < 3 or not counting(catch) or counting(age):
        return None
    steps = np.diff(np.sort(age))
    if np.allclose(steps, steps[0]) or (np.ptp(age) < 3 * len(age) and are_whole(steps)):
        return None
    return (
        f"The catches ({_inputs.listed(catch)}) look like ages, and the ages "
        f"({_inputs.listed(age)}) like catches. Give the ages first."
    )


def every_age(
    age: Any, catch: Any, first: float | None = None
) -> tuple[Array, Array, list[str], _inputs.Sample]:
    """The ages in yearly steps from `first`, their catches, notes, and all that was given.

    For methods that count fish. To those a row that is left out is a catch of zero, so a missing
    value is refused, and a skipped age is warned of.
    """
    age = _without_plus(age)
    rows = _inputs.column("catch", catch).index
    ages, catches = _inputs.numeric("age", age), _inputs.numeric("catch", catch)
    if len(ages) == len(catches) and (gaps := np.isnan(catches) & (ages >= (first or 0))).any():
        raise DataError(
            f"catch is missing at age {_inputs.listed(ages[gaps])} (row "
            f"{_inputs.listed(rows[gaps])}). Write 0 if none was caught. If the number is unknown, "
            "use catch_curve, which can leave an age out."
        )
    data = catch_by_age(age, catch)
    if first is None:
        first = float(data["age"].min())
    elif not np.isclose(data["age"], first).any():
        raise DataError(
            f"full_age is {first:g}, which is not among the ages. They run from "
            f"{data['age'].min():g} to {data['age'].max():g}."
        )
    used = data.part(data["age"] > first - 1e-4)
    steps = (used["age"] - first).round().astype(int)
    used.require(
        "age", np.abs(used["age"] - first - steps) < 1e-4, f"a whole number of years from {first:g}"
    )
    catches, notes = np.bincount(steps, used["catch"]), list(data.notes)
    ages = first + np.arange(len(catches))
    if len(skipped := np.delete(ages, steps)):
        notes.append(
            caution(
                f"There is no row for age {_inputs.listed(skipped)}, so the catch there was taken "
                "as zero. If it was, list it with a 0."
            )
        )
    return ages, catches, notes, data


def late_peak(age: Array, catch: Array) -> list[str]:
    """A warning if the first of the ages that are taken as fully selected is not the commonest."""
    if catch[age.argmin()] == catch.max():
        return []
    return [
        caution(
            f"The catch peaks at age {age[catch.argmax()]:g}, but the ages used start at "
            f"{age.min():g}. If the younger fish are not fully selected, Z is too low."
        )
    ]


def draw(ax: Axes | None, age: Array, catch: Array, used: np.ndarray | None = None) -> Axes:
    """Draw catches on a logarithmic scale, with open circles for those that were not used."""
    ax, used = style.axes(ax), np.ones(len(age), dtype=bool) if used is None else used
    style.points(ax, age[used & (catch > 0)], catch[used & (catch > 0)])
    left = ~used & (catch > 0)
    ax.plot(age[left], catch[left], "o", color=style.GREY, markerfacecolor="none")
    ax.set(yscale="log", xlabel="age (years)", ylabel="catch")
    return ax


def age_range(full_age: Any, between: Any, oldest: float) -> tuple[float, float]:
    """The first and last age to use: from `full_age` to the `oldest`, or those of `between`."""
    wanted = "full_age for every age from it up, or between to stop before the oldest"
    if _names.one_of(wanted, full_age=full_age, between=between)[0] == "full_age":
        if (low := _inputs.number("full_age", full_age, at_least=0)) > oldest:
            raise DataError(f"full_age ({low:g}) is beyond the oldest age ({oldest:g}).")
        return low, oldest
    if not isinstance(between, tuple | list | np.ndarray) or np.shape(between) != (2,):
        raise DataError(f"between must be two ages, as in between=(3, 10), not {between!r:.60}.")
    low = _inputs.number("The first age of between", between[0])
    return low, _inputs.number("The last age of between", between[1], above=low)
