"""How far a catch rate fell, in a figure that can be true."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from ..errors import AssumptionWarning, FitError, caution
from . import decline
from .decline import Trend


class Fall(NamedTuple):
    """A fall as a share of the first catch rate. It is negative for a rise, and at most 1."""

    share: float
    se: float
    df: float
    first: int
    last: int
    years: int
    line: Trend | None  # None if the last years were set against the first
    plain: float  # the share by that comparison

    def chance_below(self, mark: float) -> float:
        """The chance that under this share of the first catch rate is left."""
        if self.share == 1:  # nothing is left, and there is no scatter to measure
            return 1.0
        return chance_below(mark, 1 - self.share, self.se, self.df)

    @property
    def disputed(self) -> bool:
        """Whether the line and the plain comparison are far apart, and on either side of half."""
        return bool(
            (self.share > 0.5) != (self.plain > 0.5)
            and abs(self.share - self.plain) > max(0.15, 2 * self.se)
        )


def chance_below(mark: float, value: float, se: float, df: float) -> float:
    """The chance that the truth behind an estimate is under a mark, by Student's t."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(special.stdtr(df, np.divide(mark - value, se)))


def measure(rate: pd.Series, trend: Callable[[], Trend] | None = None) -> Fall:
    """The fall of yearly catch rates along a line, which `trend` may fit in its own way.

    A line that comes near to zero describes no catch rate, so the last three years are then set
    against the first three.
    """
    if len(rate) < 3:
        raise FitError(f"A trend needs at least 3 years with a catch rate, not {len(rate)}.")
    span, line, ends = (int(rate.index[0]), int(rate.index[-1])), None, min(3, len(rate) // 2)
    with warnings.catch_warnings(record=True) as caught, contextlib.suppress(FitError):
        warnings.simplefilter("always", AssumptionWarning)
        line = (
            trend() if trend else decline.trend(rate.index.to_series(), rate.rename("catch rate"))
        )
    early, late = rate.iloc[:ends], rate.iloc[-ends:]
    plain = float(1 - late.mean() / early.mean()) if early.any() else np.nan
    if line is not None and (line.predict(span) > [early.mean() / 2, late.mean() / 4]).all():
        for warning in caught:
            caution(str(warning.message))
        share, se, df = line.params["decline"], line.se["decline"], line.df
    elif early.any():
        line, share, df = None, plain, max(2 * ends - 2, 1)
        se = np.hypot(late.sem(), (1 - plain) * early.sem()) / early.mean()
    else:
        raise FitError("The catch rate begins at zero, so its change is no share of anything.")
    se = np.nan if share == 1 else se  # No fish at the end leaves no scatter to measure.
    return Fall(float(share), float(se), df, *span, len(rate), line, plain)
