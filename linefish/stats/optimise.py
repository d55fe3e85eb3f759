"""Solves many small least-squares problems at once.

SciPy solves one problem per call, and the cost of the call dwarfs the arithmetic. Resampling and
searching from many starts need thousands of solutions, so Levenberg and Marquardt's method is
written here over a leading batch axis.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from .._common._types import Array

# From parameters (batch, p) to fitted values (batch, m) and their derivatives (batch, p, m).
Evaluate: TypeAlias = Callable[[Array], tuple[Array, Array]]

_BLOCK = 40_000  # fitted values worked on at a time, few enough to stay in the processor's cache
_UNDAMPED = 1e-12


class Minima(NamedTuple):
    """Where each search ended, its sum of squares there, and whether that is a minimum."""

    theta: Array
    rss: Array
    converged: np.ndarray

    def ranked(self, chosen: np.ndarray) -> Minima:
        """The searches that are marked as `chosen`, best first."""
        rows = np.flatnonzero(chosen)[self.rss[chosen].argsort(kind="stable")]
        return Minima(*(part[rows] for part in self))


def minimise(
    evaluate: Evaluate,
    start: Array,
    y: Array,
    weights: Array,
    *,
    free: list[int] | None = None,
    tolerance: float = 1e-8,
    steps: int = 200,
) -> Minima:
    """Minimise the weighted sum of squares for each row of `start`, `y` and `weights`.

    Any of the three may have a single row, which then serves all. Only the parameters numbered
    in `free` move. A search ends when its next step would gain less than the share `tolerance`.
    """
    start, y, weights = np.atleast_2d(start, y, weights)
    count = max(len(start), len(y), len(weights))
    size = max(1, _BLOCK // y.shape[1])
    moving = slice(None) if free is None else free
    with np.errstate(all="ignore"):  # a trial step may leave the curve's domain; it is refused
        blocks = [
            _descend(
                evaluate,
                start if len(start) == 1 else start[first : first + size],
                np.broadcast_to(y, (count, y.shape[1]))[first : first + size],
                np.broadcast_to(weights, (count, y.shape[1]))[first : first + size],
                moving,
                tolerance,
                steps,
            )
            for first in range(0, count, size)
        ]
    return Minima(*(np.concatenate(parts) for parts in zip(*blocks, strict=True)))


def _descend(
    evaluate: Evaluate,
    theta: Array,
    y: Array,
    weights: Array,
    free: slice | list[int],
    tolerance: float,
    steps: int,
) -> Minima:
    def expand(theta: Array) -> tuple[Array, Array, Array]:
        fitted, slopes = evaluate(theta)
        slopes, misfit = slopes[:, free], y - fitted
        pull, size = weights * misfit, slopes.shape[1]
        rss = np.einsum("bm,bm->b", pull, misfit)
        if len(slopes) == 1:  # one start for all, so each sum is one product of matrices
            pairs = (slopes[0, :, None] * slopes[0]).reshape(size * size, -1)
            gradient, curvature = pull @ slopes[0].T, (weights @ pairs.T).reshape(-1, size, size)
        else:
            gradient = (slopes @ pull[:, :, None])[:, :, 0]
            curvature = (slopes * weights[:, None]) @ slopes.transpose(0, 2, 1)
        rss[~np.isfinite(rss + np.einsum("bii->b", curvature))] = np.inf
        return rss, gradient, curvature

    rss, gradient, curvature = expand(theta)
    theta = np.broadcast_to(theta, (len(y), theta.shape[1])).copy()
    found = Minima(theta.copy(), rss.copy(), np.zeros(len(y), dtype=bool))
    rounding = 1e-27 * np.einsum("bm,bm,bm->b", weights, y, y)
    rows, damping = np.arange(len(y)), np.full(len(y), 1e-8)

    for remaining in range(steps, -1, -1):
        step = solve(curvature, gradient, damping)
        gain = np.einsum("bp,bp->b", step, gradient)
        small = gain <= tolerance * rss + rounding
        settled = small & np.isfinite(rss)
        # Heavy damping makes any step small, so there the undamped step has the last word.
        damped = settled & (damping > 1e-7)
        if damped.any():
            full = solve(curvature[damped], gradient[damped], np.full(damped.sum(), _UNDAMPED))
            full_gain = np.einsum("bp,bp->b", full, gradient[damped])
            enough = np.where(damping[damped] > 1e6, 1e-7, 100 * tolerance)
            settled[damped] = full_gain <= enough * rss[damped] + rounding[damped]
        ended = settled | ~np.isfinite(rss) | (damping > 1e10) | (remaining == 0)
        if ended.any():
            last = theta[ended]  # the last step is too small to need trying, but not to take
            last[:, free] += np.where(settled[ended, None], step[ended], 0)
            found.theta[rows[ended]] = last
            found.rss[rows[ended]] = rss[ended]
            found.converged[rows[settled]] = True
            if ended.all():
                break
            going = ~ended
            rows, theta, y, weights = rows[going], theta[going], y[going], weights[going]
            rss, gradient, curvature = rss[going], gradient[going], curvature[going]
            step, gain, damping, rounding = (
                step[going],
                gain[going],
                damping[going],
                rounding[going],
            )

        trial = theta.copy()
        trial[:, free] += step
        new_rss, new_gradient, new_curvature = expand(trial)
        better = new_rss < rss
        # A step that delivers far less than it promised has overshot, even if it gained.
        as_promised = rss - new_rss > 0.25 * gain
        damping = np.where(
            as_promised, np.maximum(damping / 5, _UNDAMPED), np.maximum(damping * 6, 1e-6)
        )
        if better.all():
            theta, rss, gradient, curvature = trial, new_rss, new_gradient, new_curvature
        else:
            theta[better], rss[better] = trial[better], new_rss[better]
            gradient[better], curvature[better] = new_gradient[better], new_curvature[better]
    return found


def dips(values: Array) -> np.ndarray:
    """Mark the values below their neighbours along the last axis, and the lowest of all."""
    wall = np.full((*values.shape[:-1], 1), np.inf)
    around = np.concatenate([wall, values, wall], axis=-1)
    marks = (values < around[..., :-2]) & (values <= around[..., 2:])
    marks.flat[values.argmin()] = True
    return marks


def even_points(count: int, size: int) -> Array:
    """A fixed sequence of points that fills a cube of side 1 evenly, to serve as starts."""
    from scipy.optimize import brentq  # slow to load, and seldom needed

    root = brentq(lambda x: x ** (size + 1) - x - 1, 1, 2, xtol=1e-15)
    return (0.5 + np.outer(np.arange(1, count + 1), root ** -np.arange(1, size + 1))) % 1


def solve(matrices: Array, vectors: Array, damping: Array) -> Array:
    """Solve each symmetric system, with its diagonal raised by the share `damping`.

    Plain elimination across the batch: it needs no pivoting on these positive definite
    matrices, and one bad row gives NaN in that row where LAPACK would raise for all.
    """
    size = vectors.shape[1]
    a, b = matrices.transpose(1, 2, 0).copy(), vectors.T.copy()
    for i in range(size):
        a[i, i] = a[i, i] * (1 + damping) + 1e-300
    for i in range(size - 1):
        factor = a[i + 1 :, i] / a[i, i]
        a[i + 1 :] -= factor[:, None] * a[i]
        b[i + 1 :] -= factor * b[i]
    for i in range(size - 1, -1, -1):
        b[i] /= a[i, i]
        b[:i] -= a[:i, i] * b[i]
    return b.T


def differentiate(function: Callable[[Array], Array], theta: Array, scale: Array) -> Array:
    """Central differences (batch, p, m) of a batched function, in steps relative to `scale`."""
    slopes = []
    for j, step in enumerate(6e-6 * np.asarray(scale)):
        shift = np.zeros(theta.shape[1])
        shift[j] = step
        slopes.append((function(theta + shift) - function(theta - shift)) / (2 * step))
    return np.stack(slopes, axis=1)


def slopes_at(function: Callable[[Array], Array], theta: Array, scale: Array) -> Array:
    """Central differences (p, m) of a function that takes one set of parameters at a time."""
    return differentiate(lambda batch: function(batch[0])[None], theta[None], scale)[0]
