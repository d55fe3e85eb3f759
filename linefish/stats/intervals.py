"""Confidence limits: the quantiles of draws, and limits for a share that stay between 0 and 1."""

from __future__ import annotations

import numpy as np
from scipy import special

from .._checking import _inputs
from .._common._types import Array, ArrayLike


def tails(level: float) -> list[float]:
    """The two quantiles that hold a central interval."""
    level = _inputs.confidence(level)
    return [(1 - level) / 2, (1 + level) / 2]


def binomial_limits(count: ArrayLike, total: int, tail: float) -> tuple[Array, Array]:
    """Clopper and Pearson's exact limits for `count` out of `total`, with `tail` beyond each."""
    yes = np.asarray(count, dtype=float)
    no = total - yes
    lower = special.betaincinv(np.maximum(yes, 1), no + 1, tail)
    upper = special.betaincinv(yes + 1, np.maximum(no, 1), 1 - tail)
    return np.where(yes > 0, lower, 0.0), np.where(no > 0, upper, 1.0)


def share_limits(share: Array, reach: Array) -> Array:
    """Limits (shares, 2) worked out for the log odds, given how far ordinary ones would reach."""
    share = np.clip(share, 0, 1)
    inside = (share > 0) & (share < 1)
    step = reach / np.where(inside, share * (1 - share), 1)
    return special.expit(special.logit(share)[:, None] + np.outer(step, [-1, 1]))
