"""A number with its doubt."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._common._types import Array, ArrayLike
from ...result import Result


class Estimate(NamedTuple):
    """A value and its standard error. Where there are `draws`, its intervals come from them."""

    value: float
    se: float = np.nan
    draws: Array | None = None

    @classmethod
    def of(cls, result: Result, name: str, draws: ArrayLike | None = None) -> Estimate:
        """One of a result's estimates."""
        drawn = None if draws is None else np.ravel(draws)
        return cls(float(result.params[name]), float(result.se[name]), drawn)

    @classmethod
    def drawn(cls, value: float, draws: ArrayLike) -> Estimate:
        """A value whose error is half the range of the middle 68%, as draws may be infinite."""
        low, high = cls(value, draws=np.ravel(draws)).interval(0.68)
        return cls(float(value), (high - low) / 2 if high < np.inf else np.nan, np.ravel(draws))

    @property
    def sample(self) -> Array:
        """The draws, of an estimate that must have them."""
        assert self.draws is not None
        return self.draws

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """The middle of the draws."""
        tail = round((1 - level) / 2, 12)
        lower, upper = np.quantile(self.sample, [tail, 1 - tail], method="inverted_cdf")
        return float(lower), float(upper)

    def chance_below(self, mark: float) -> float:
        """The share of the draws that are under a mark."""
        return float(np.mean(self.sample < mark))
