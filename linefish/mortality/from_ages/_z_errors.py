"""Errors of Z that a catch curve's own fit does not see."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..._common._types import Array
from ...result import Result


def of_mean_age(
    used: pd.Series, Z: float, *, full_age: int, plus_group: bool, sampling: float
) -> dict[str, float]:
    """The standard error of a Z from the mean age, by the source of the doubt.

    `used` is the numbers at each fully selected age, and `sampling` the error of their mean age.
    """
    beyond = used.index.to_numpy() - full_age
    mean = beyond @ used / used.sum()
    dying = np.where(plus_group & (beyond == beyond[-1]), 1, -np.expm1(-Z))
    misfit = (used - used.sum() * dying * np.exp(-Z * beyond)) * (beyond - mean)
    scatter = np.sqrt(misfit @ misfit * len(used) / max(len(used) - 2, 1)) / used.sum()
    # How fast the mean age falls as Z rises, which turns its errors into those of Z.
    slope = beyond @ np.exp(-Z * beyond) if plus_group else mean * (1 + mean)
    return {"sampling": sampling / slope, "the scatter among ages": scatter / slope}


def under_other_growth(fit: Result, *, gap: Array, k: Array, rng: np.random.Generator) -> Array:
    """Draws of a Z from lengths, with its own error, for draws of the growth curve.

    Z is in proportion to k, and nearly so to the gap between linf and the lengths that were used.
    `gap` and `k` are those two, each over the value that the fit assumed.
    """
    Z = fit.params["Z"]
    scatter = rng.lognormal(0, np.nan_to_num(fit.se["Z"]) / Z, len(gap))
    return np.asarray(Z * np.maximum(gap, 0.05) * k * scatter)
