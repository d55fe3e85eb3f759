"""Weighted sums of squares, and the straight line that they give."""

from __future__ import annotations

import numpy as np

from .._common._types import Array


def moments(x: Array, y: Array, weights: Array) -> tuple[Array, Array, Array, Array, Array]:
    """Weighted means of x and y, then Sxx, Sxy and Syy about them, along the last axis."""
    total = weights.sum(axis=-1)
    mean_x, mean_y = (weights * x).sum(axis=-1) / total, (weights * y).sum(axis=-1) / total
    dx, dy = x - mean_x[..., None], y - mean_y[..., None]
    sxx, sxy, syy = ((weights * a * b).sum(axis=-1) for a, b in ((dx, dx), (dx, dy), (dy, dy)))
    return mean_x, mean_y, sxx, sxy, syy


def line(x: Array, y: Array, weights: Array) -> Array:
    """The least-squares intercept and slope (..., 2) of each row of points."""
    mean_x, mean_y, sxx, sxy, _ = moments(x, y, weights)
    return np.stack([mean_y - sxy / sxx * mean_x, sxy / sxx], axis=-1)
