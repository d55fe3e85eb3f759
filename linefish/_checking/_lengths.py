"""Checks a length frequency: lower class limits, and the count in each class."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._common._types import Array
from ..errors import DataError, caution
from . import _inputs

SLACK = 1e-4  # the share of a class's width that is put down to rounding
_MOST = 100_000  # classes
_WRITTEN = re.compile(r"[(\[](.+),(.+)[)\]]")
_MIDDLE = re.compile(r"(?<![a-z])(mid(?!water)|cent(re|er|ral)(?![a-z])|class.?mark)|midp")


@dataclass(frozen=True)
class Frequency:
    """Classes of one width, ascending and without gaps. Each holds its lower limit."""

    lower: Array
    count: Array
    width: float
    label: str
    notes: tuple[str, ...]
    size: float | None = None  # the number of fish measured, if it was given

    @property
    def upper(self) -> Array:
        """The upper limits."""
        return self.lower + self.width

    @property
    def middle(self) -> Array:
        """The midpoints."""
        return self.lower + self.width / 2

    @property
    def median(self) -> float:
        """The midpoint of the class that holds the middle fish."""
        return float(self.middle[np.searchsorted(self.count.cumsum(), self.count.sum() / 2)])

    @property
    def one(self) -> float:
        """The count that stands for one fish, or NaN. Ten counts seldom share a factor."""
        if self.size is not None:
            return float(self.count.sum() / self.size)
        if not are_whole(self.count):
            return np.nan
        many = (self.count > 0).sum() >= 10 and self.count.max() < 2**53
        return float(np.gcd.reduce(self.count.round().astype(np.int64))) if many else 1.0

    @property
    def measured(self) -> float:
        """The size of the sample: as given, or the total of whole counts, or else NaN."""
        if self.size is not None:
            return self.size
        return float(self.count.sum()) if are_whole(self.count) else np.nan

    def sized(self, measured: float | None) -> Frequency:
        """With the number of fish measured. Without it, counts that seem raised are warned of."""
        if measured is not None:
            return replace(self, size=_inputs.number("measured", measured, at_least=1))
        if not self.one > 1:
            return self
        note = caution(
            f"Every count is a multiple of {self.one:.0f}, so the counts seem to have been raised. "
            "If so, the intervals are too narrow. Give measured, the number of fish."
        )
        return replace(self, notes=(*self.notes, note))


def are_whole(values: Array) -> bool:
    """Whether all the values are whole numbers, but for rounding."""
    return bool(np.allclose(values, np.round(values), rtol=1e-12, atol=1e-9))


def whole_if_possible(values: Array) -> Array:
    """The numbers as integers, if all are whole and none is missing."""
    exact = (values == np.round(values)).all() and (np.abs(values) < 2**53).all()
    return values.astype(np.int64) if exact else values


def class_numbers(length: Array, width: float, start: float) -> np.ndarray:
    """The class of each length, counted from the one that begins at `start`."""
    place = (length - start) / width
    if np.ptp(place) > _MOST:
        raise DataError(
            f"Classes of width {width:g} from {length.min():g} to {length.max():g} would number "
            f"over {_MOST:,}. Check the units, and look for a mistyped length."
        )
    return np.floor(place + SLACK).astype(int)


def length_frequency(lower: Any, count: Any, *, lone_width: float | None = None) -> Frequency:
    """Check `lower, count`. The width is the smallest step, or `lone_width` for a single class.

    Intervals, as from ``pd.cut``, give their lower limits. A class that is skipped is taken as
    empty, with a warning. A missing count is refused, because leaving its row out would come to
    the same as counting no fish.
    """
    if isinstance(count, pd.Series) and _intervals(count.index) is not None:
        count = count.set_axis(lower_limits(count.index))
    data = _inputs.complete(
        "Every class needs its lower limit and its count: write 0 for a class without fish.",
        lower=lower_limits(lower),
        count=count,
    )
    for name in ("lower", "count"):
        data.require(name, data[name] >= 0, "zero or more")
    if not data["count"].any():
        raise DataError("Every count is zero, so there are no fish to work on.")
    order = np.argsort(data["lower"])
    limits, counts = data["lower"][order], data["count"][order]
    width = _width(limits, lone_width)
    place = class_numbers(limits, width, limits[0])
    full_limits, full_counts = limits[0] + width * np.arange(place[-1] + 1), np.zeros(place[-1] + 1)
    full_limits[place], full_counts[place] = limits, counts
    notes = [*data.notes, *not_lower(lower, limits, width)]
    if len(skipped := np.delete(full_limits, place)):
        notes.append(
            caution(
                f"The classes are {width:g} wide, and none is listed at {_inputs.listed(skipped)}. "
                "Those were taken as empty. If they are, list them with a count of 0; if your "
                "classes differ in width, regroup them."
            )
        )
    label = data.labels["lower"].replace("lower", "length", 1)
    return Frequency(full_limits, full_counts, width, label, tuple(notes))


def lower_limits(classes: Any) -> Any:
    """The lower limits of intervals, as from ``pd.cut``. Anything else is returned as it is."""
    if (intervals := _intervals(classes)) is None:
        return classes
    left, right = (end.to_numpy(dtype=float) for end in (intervals.left, intervals.right))
    width = float(np.nanmedian(right - left))
    # pd.cut moves the first limit down by a thousandth of the range, or of the unit, to take it in.
    slack = max(0.0011 * np.ptp(right[np.isfinite(right)]) + 0.0011 * width, min(0.0011, width / 9))
    if (uneven := np.abs(right - left - width) > slack).any():
        raise DataError(
            f"The length classes must have one width, but most are {width:g} wide and "
            f"{intervals[uneven][0]} is not. Regroup them, or leave out a plus group."
        )
    # It also rounds the limits, so they are put back at even steps.
    first, place = np.nanmin(right), np.round((right - np.nanmin(right)) / width)
    width = (np.nanmax(right) - first) / np.nanmax(place) if np.nanmax(place) else width
    even = np.abs(right - first - place * width) <= slack
    limits = np.where(even, (first + (place - 1) * width).round(10), left)
    if isinstance(classes, pd.Series):
        return pd.Series(limits, index=classes.index, name=classes.name)
    return pd.Index(limits, name=getattr(classes, "name", None))


def _intervals(classes: Any) -> pd.IntervalIndex | None:
    """The classes, if they are intervals between numbers."""
    if not hasattr(classes, "__len__") or getattr(classes, "ndim", 1) != 1:
        return None
    if not isinstance(next(iter(classes), None), pd.Interval | str):
        return None
    try:
        intervals = pd.IntervalIndex([_interval(cell) for cell in classes])
    except (TypeError, ValueError):
        return None
    return intervals if intervals.left.dtype.kind in "fiu" else None


def _interval(cell: Any) -> Any:
    """An interval, also from the text that it becomes in a file."""
    found = _WRITTEN.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return pd.Interval(float(found[1]), float(found[2])) if found else cell


def not_lower(lower: Any, limits: Array, width: float) -> list[str]:
    """A warning if the column `lower`, which holds `limits`, seems to hold midpoints.

    Its name must say so. A column keeps its name when half a class is taken from it, so its
    values must also lie off the whole multiples of the width, where limits usually are.
    """
    name = getattr(lower, "name", None)
    if not isinstance(name, str) or _intervals(lower) is not None or on_limits(limits, width):
        return []
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower()
    if not _MIDDLE.search(words) or "low" in words:
        return []
    return [
        caution(
            f"The column {name!r} is named as midpoints, but was taken as lower class limits. If "
            f"it holds midpoints, subtract {width / 2:g} from it. Once it holds lower limits, give "
            'it as .rename("lower").'
        )
    ]


def on_limits(lengths: Array, width: float) -> bool:
    """Whether lengths are whole multiples of a class's width."""
    return bool(np.allclose(lengths / width, np.round(lengths / width), rtol=0, atol=0.01))


def _width(limits: Array, lone_width: float | None) -> float:
    """The width of the classes that begin at these ascending limits."""
    steps = np.diff(limits)
    if not len(steps):
        if lone_width is None:
            raise DataError(
                f"There is only one length class, at {limits[0]:g}, so its width is unknown. List "
                "the next class too, with a count of 0."
            )
        return lone_width
    if (repeated := steps <= 1e-12 * limits[-1]).any():
        raise DataError(
            f"lower has {_inputs.listed(np.unique(limits[1:][repeated]))} more than once. Give "
            "one row for each class; lf.ageing.frequency makes the classes from single fish."
        )
    multiples = steps / steps.min()
    if (uneven := np.abs(multiples - multiples.round()) > SLACK * multiples).any():
        first = int(uneven.argmax())
        raise DataError(
            f"The length classes must have one width, but the narrowest is {steps.min():g} wide "
            f"and the one from {limits[first]:g} is {steps[first]:g}. Regroup them."
        )
    return float(np.ptp(limits) / multiples.round().sum())
