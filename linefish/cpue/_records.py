"""Columns of names, such as boats and areas, beside columns of numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels, _series, _years
from .._checking._lengths import whole_if_possible
from .._common._types import Array
from ..errors import caution


def records(
    numbers: Mapping[str, Any], names: Mapping[str, Any]
) -> tuple[_inputs.Sample, dict[str, tuple[np.ndarray, pd.Index]]]:
    """Check both kinds of column. Each column of names comes back as codes and their names."""
    found, columns = {}, dict(numbers)
    for name, values in names.items():
        codes, _ = found[name] = _labels.coded(name, _inputs.column(name, values))
        columns[name] = pd.Series(codes, values.index) if isinstance(values, pd.Series) else codes
    data = _inputs.sample(**columns)
    data = replace(data, notes=(*data.notes, *_years.check("year", data["year"])))
    factors = {}
    for name, (_, labels) in found.items():
        used, codes = np.unique(data[name].astype(int), return_inverse=True)
        factors[name] = codes, labels[used]
    return data, factors


def slips(data: _inputs.Sample, top: str, bottom: str) -> list[str]:
    """Warn of a record, or else of a whole year, that seems to be in another unit."""
    notes = _series.apart(top, data[top], data.row) + _series.apart(bottom, data[bottom], data.row)
    when, labels = years(data["year"])
    ratio = np.bincount(when, data[top]) / np.bincount(when, data[bottom])
    return notes or _series.jumps(f"{top} over {bottom}", ratio, labels)


def lost_blanks(catch: Array, year: tuple[np.ndarray, pd.Index]) -> list[str]:
    """Warn of years with no blank trip, beside a year with too many for that to be chance."""
    when, labels = year
    trips, share = np.bincount(when), np.bincount(when, catch == 0) / np.bincount(when)
    beside = np.maximum(np.r_[0, share[:-1]], np.r_[share[1:], 0])
    fewest = np.minimum(trips, np.maximum(np.r_[0, trips[:-1]], np.r_[trips[1:], 0]))
    if not ((share == 0) & (beside > 0.1) & (fewest * beside > 15)).any():
        return []
    return [
        caution(
            f"No trip was blank in {_inputs.listed(labels[share == 0])}, though many were in the "
            "year before or after. If blank trips went unrecorded then, the index of those years "
            "is too high. Leave them out, or use lf.cpue.from_catch_days."
        )
    ]


def years(year: Array) -> tuple[np.ndarray, pd.Index]:
    """Each row's place among the years, and the years, as whole numbers if they are."""
    distinct, codes = np.unique(year, return_inverse=True)
    return codes, pd.Index(whole_if_possible(distinct), name="year")
