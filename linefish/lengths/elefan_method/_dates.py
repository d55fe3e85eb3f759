"""Reads the dates of samples as decimal years, and never guesses at the order of day and month."""

from __future__ import annotations

import datetime
import re
from typing import Any

import numpy as np
import pandas as pd

from ..._checking import _inputs, _labels
from ..._common._types import Array
from ...errors import DataError

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_CLOCK = re.compile(r"[T ]\d\d?:\d\d.*$")
_NUMBER = re.compile(r"\d+(\.\d+)?")


def decimal_years(labels: Any, dayfirst: bool | None) -> Array:
    """Timestamps, dates as text or decimal years, as decimal years. A month is its first day."""
    labels = list(labels)
    first, second = np.array([_readings(label) for label in labels]).reshape(-1, 2).T
    if (unread := np.isnan(first) & np.isnan(second)).any():
        raise DataError(
            f"{labels[unread.argmax()]!r:.60} is not a date. Each sample needs one, with its year "
            "in full, such as 2024-01-31, or a decimal year such as 2024.08. If that column holds "
            "the lengths, make it the index with .set_index(). Drop a column of totals."
        )
    if dayfirst is None:
        dayfirst = not np.isnan(first).any()
        if dayfirst and not np.isnan(second).any() and (first != second).any():
            raise DataError(
                f"{labels[(first != second).argmax()]} could have the day or the month first. "
                "Give dayfirst=True or dayfirst=False."
            )
    times = first if _inputs.flag("dayfirst", dayfirst) else second
    if np.isnan(times).any():
        raise DataError(
            f"{labels[np.isnan(times).argmax()]} is not a date with the "
            f"{'day' if dayfirst else 'month'} first, which dayfirst= or another date calls for. "
            "Write every date in the same way."
        )
    # Years counted from the start of a study will serve, but whole numbers may be months.
    counted = (times >= 0).all() and times.max() < 100 and np.ptp(times % 1) > 0
    if not (_labels.are_years(times) or counted):
        raise DataError(
            f"The samples are labelled {_inputs.listed(labels)}, which are not dates. Label each "
            "with a date such as 2024-01-31, or a decimal year such as 2024.08. For the months 1 "
            "to 12 of one year, use 2024 + (month - 0.5) / 12."
        )
    return times


def _readings(label: Any) -> tuple[float, float]:
    """A label's decimal year if the day comes first, and if the month does. NaN if it has none."""
    if isinstance(label, pd.Period):
        label = label.start_time
    if isinstance(label, datetime.date | np.datetime64) and not pd.isna(label):
        day = pd.Timestamp(label)
        return (_decimal(day.year, day.month, day.day),) * 2
    text = _CLOCK.sub("", str(label).strip()).removeprefix("X")  # R puts an X before a number
    if _NUMBER.fullmatch(text):
        if len(text) != 8 or "." in text:
            return (float(text),) * 2
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.findall(r"\d+|[^\W\d_]+", text)
    years = [part for part in parts if part.isdigit() and len(part) == 4]
    numbers = [int(part) for part in parts if part.isdigit() and len(part) <= 2]
    named = [MONTHS.index(part[:3].title()) + 1 for part in parts if part[:3].title() in MONTHS]
    rest = named + numbers
    if len(years) != 1 or len(rest) != len(parts) - 1 or len(rest) not in (1, 2) or len(named) > 1:
        return np.nan, np.nan
    year, (one, other) = int(years[0]), [*rest, 1][:2]
    if named or len(rest) == 1 or parts[0] == years[0]:
        return (_decimal(year, one, other),) * 2
    return _decimal(year, other, one), _decimal(year, one, other)


def _decimal(year: int, month: int, day: int) -> float:
    try:
        start, date = datetime.date(year, 1, 1), datetime.date(year, month, day)
        return year + (date - start) / (datetime.date(year + 1, 1, 1) - start)
    except ValueError:
        return np.nan
