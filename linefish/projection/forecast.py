"""What a change of rules would do, in one form for every model of a stock."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._common._types import Array

RECENT = 3  # the last years, whose mean is taken as today's fishing


class Rule(NamedTuple):
    """Effort as a multiple of today's, and a minimum size, which is 0 if there is no new one."""

    effort: float = 1.0
    size_limit: float = 0.0

    def kept(self, limits: Array) -> Array:
        """The share of each length class that may be landed, from the classes' limits."""
        return np.clip((limits[1:] - self.size_limit) / np.diff(limits), 0, 1)


class Forecast(NamedTuple):
    """A rule's results, with a value for each stock that the data allow.

    The catches are those of the first and the last year. Only their ratios to those of another
    rule mean anything.
    """

    spawning_ratio: Array
    biomass_ratio: Array  # when the last year has ended
    first_catch: Array
    last_catch: Array
