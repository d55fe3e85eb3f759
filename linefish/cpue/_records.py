"""Columns of names, such as boats and areas, beside columns of numbers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .. import _inputs, _labels
from .._types import Array


def records(
    numbers: Mapping[str, Any], names: Mapping[str, Any]
) -> tuple[_inputs.Sample, dict[str, tuple[np.ndarray, pd.Index]]]:
    """Check both kinds of column. Each column of names comes back as codes and their names."""
    rows = _inputs.aligned({**numbers, **names})
    found = {
        name: _labels.coded(name, _inputs.column(name, values)) for name, values in names.items()
    }
    data = _inputs.sample(
        **numbers, **{name: pd.Series(codes, index=rows) for name, (codes, _) in found.items()}
    )
    factors = {}
    for name, (_, labels) in found.items():
        used, codes = np.unique(data[name].astype(int), return_inverse=True)
        factors[name] = codes, labels[used]
    return data, factors


def years(year: Array) -> tuple[np.ndarray, pd.Index]:
    """Each row's place among the years, and the years, as whole numbers if they are."""
    distinct, codes = np.unique(year, return_inverse=True)
    return codes, pd.Index(distinct if (distinct % 1).any() else distinct.astype(int), name="year")
