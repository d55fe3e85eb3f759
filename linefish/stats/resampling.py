"""The jackknife and the bootstrap of a fitted curve.

A resample changes only the mean and the total weight of the points at each x. So each resample is
one row of means and one of weights, and a block of rows is refitted at once.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._common._progress import progress
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError, FitError, caution
from .fitted_points import FittedPoints
from .model import leverages
from .resampled import Resampled

# From a range of resample numbers to their means and weights, each (resamples or 1, distinct x).
Draw: TypeAlias = Callable[[range], tuple[Array, Array]]

_BLOCK = 30_000  # values worked on at a time: this bounds the memory, and fits the cache
_NEIGHBOURS = 12


def jackknife(fit: FittedPoints, groups: ArrayLike | None) -> Resampled:
    """See `CurveFit.jackknife`."""
    pooled = fit._pooled
    notes: list[str] = []
    if groups is None:
        codes, labels, unit = np.arange(fit.n), fit._data.rows, "point"
    else:
        (codes, labels), unit = fit._group_codes(groups, notes), "group"
        if len(labels) < 2:
            raise DataError("A jackknife by group needs at least two groups, and there is one.")
        if len(labels) < 5:
            notes.append(caution(f"With only {len(labels)} groups the standard errors are rough."))
    order = np.argsort(codes, kind="stable")
    bounds = np.searchsorted(codes[order], np.arange(len(labels) + 1))
    deviations = fit.weights * (fit._observed - pooled.mean[pooled.place])

    def draw(block: range) -> tuple[Array, Array]:
        out = order[bounds[block.start] : bounds[block.stop]]
        touched = (codes[out] - block.start) * len(pooled.x) + pooled.place[out]
        cells, cell, lost = np.unique(touched, return_inverse=True, return_counts=True)
        row, place = np.divmod(cells, len(pooled.x))
        left = pooled.weight[place] - np.bincount(cell, fit.weights[out])
        left *= lost < pooled.size[place]
        means, weights = (
            np.tile(values, (len(block), 1)) for values in (pooled.mean, pooled.weight)
        )
        means[row, place] -= _ratio(np.bincount(cell, deviations[out]), left)
        weights[row, place] = left
        return means, weights

    samples = _refit(fit, draw, len(labels), len(pooled.x), "Jackknife")
    title = f"Jackknife, leaving out each of {_inputs.counted(len(labels), unit)}"
    return _summarise(fit, "jackknife", title, samples, labels, notes)


def bootstrap(fit: FittedPoints, n: int, rng: Seed, method: str) -> Resampled:
    """See `CurveFit.bootstrap`."""
    n, random = _inputs.whole("n", n, at_least=2), _inputs.generator(rng)
    _inputs.choice("method", method, ("auto", *fit._bootstraps))
    if not fit.df:
        raise FitError("The curve passes through every point, so there is nothing to resample.")
    notes, x_name = [], fit._labels[0]
    alone = int((fit._pooled.size == 1).sum())
    if method in ("auto", "conditioned"):
        asked, method = method, fit._bootstraps[0]
        if method == "conditioned" and alone > fit.n / 2:
            method = fit._bootstraps[1]
            instead = "residuals" if method == "residual" else "whole points"
            reason = (
                f"{alone:,} of the {fit.n:,} points are alone at their value of {x_name}, and "
                "redrawing a lone point from itself would give a standard error of zero. The "
                f"bootstrap resampled {instead} instead."
            )
            notes.append(reason if asked == "auto" else caution(reason))
        elif method == "conditioned" and alone:
            notes.append(
                f"{_inputs.counted(alone, 'point')} had no companion at the same {x_name}, and "
                "borrowed residuals from the nearest points."
            )
    draw = _pairs(fit, random) if method == "pairs" else _shifts(fit, random, method)
    samples = _refit(fit, draw, n, fit.n, "Bootstrap")
    title = f"{method.capitalize()} bootstrap, {n:,} resamples"
    return _summarise(fit, method, title, samples, pd.RangeIndex(n), notes)


def _shifts(fit: FittedPoints, random: np.random.Generator, method: str) -> Draw:
    """Resamples in which each point keeps its x and draws a new error."""
    pooled, order = fit._pooled, _by_x(fit)
    index, root = pooled.place[order], np.sqrt(fit.weights[order])
    starts = np.cumsum(pooled.size) - pooled.size

    # A point pulls the curve towards itself, which shrinks its residual by a known factor.
    leverage = leverages(fit._linearised()[2][order] * root[:, None])
    errors = fit.residuals[order] * root / np.sqrt(np.where(leverage < 1, 1 - leverage, 1))
    errors -= errors.mean()
    first, size = np.zeros(fit.n, dtype=np.intp), np.full(fit.n, float(fit.n))
    centre = (fit._observed - fit.residuals)[order][starts]
    if method == "conditioned":
        count, centre = pooled.size[index], pooled.mean
        own = (fit._observed[order] - centre[index]) * root
        own -= (np.add.reduceat(own, starts) / pooled.size)[index]
        own *= np.sqrt(count / np.maximum(count - 1, 1))
        # A lone point borrows from its neighbours along x, whose scatter is most like its own.
        near = min(_NEIGHBOURS, fit.n)
        window = np.clip(np.arange(fit.n) - near // 2, 0, fit.n - near)
        errors *= np.sqrt(near / (near - 1))
        totals = np.concatenate([[0], np.cumsum(errors)])
        offset = (totals[window + near] - totals[window]) / near / root
        centre = centre - np.where(count > 1, 0, offset)[starts]
        first = np.where(count > 1, fit.n + starts[index], window)
        size = np.where(count > 1, count, float(near))
        errors = np.concatenate([errors, own])

    def draw(block: range) -> tuple[Array, Array]:
        places = random.random((len(block), fit.n))
        places *= size
        picks = places.astype(np.intp)
        picks += first
        drawn = np.take(errors, picks, out=places, mode="clip")
        drawn *= root
        return centre + _totals(drawn, starts) / pooled.weight, pooled.weight[None]

    return draw


def _pairs(fit: FittedPoints, random: np.random.Generator) -> Draw:
    """Resamples of whole points."""
    pooled, order = fit._pooled, _by_x(fit)
    starts = np.cumsum(pooled.size) - pooled.size

    def draw(block: range) -> tuple[Array, Array]:
        picks = random.integers(fit.n, size=(len(block), fit.n))
        picks += fit.n * np.arange(len(block))[:, None]
        each = np.bincount(picks.ravel(), minlength=picks.size).reshape(picks.shape)
        each = each * fit.weights[order]
        weights = _totals(each, starts)
        return _ratio(_totals(each * fit._observed[order], starts), weights), weights

    return draw


def _by_x(fit: FittedPoints) -> np.ndarray:
    """The points in order of x, then y, so that a seed gives one answer for any order of rows."""
    return np.lexsort((fit.weights, fit.y, fit._pooled.place))


def _totals(values: Array, starts: np.ndarray) -> Array:
    return values if len(starts) == values.shape[1] else np.add.reduceat(values, starts, axis=1)


def _ratio(totals: Array, weights: Array) -> Array:
    return totals / np.where(weights > 0, weights, np.inf)


def _refit(fit: FittedPoints, draw: Draw, count: int, width: int, label: str) -> Array:
    size = max(1, min(_BLOCK // len(fit._pooled.x), 100 * _BLOCK // width))
    piece = max(1, _BLOCK // width)
    samples = np.empty((count, len(fit._theta)))
    for first in progress(range(0, count, size), label):
        block = range(first, min(first + size, count))
        pieces = [draw(block[i : i + piece]) for i in range(0, len(block), piece)]
        y = np.concatenate([means for means, _ in pieces])
        weights = np.concatenate([np.broadcast_to(w, means.shape) for means, w in pieces])
        with np.errstate(all="ignore"):
            found = fit._model.refit(
                fit._pooled.x, y, weights, fit._theta, fit.error == "multiplicative"
            )
        enough = np.count_nonzero(weights, axis=1) >= len(fit._theta)
        samples[block.start : block.stop] = np.where(enough[:, None], found, np.nan)
    return samples


def _summarise(
    fit: FittedPoints, method: str, title: str, samples: Array, labels: pd.Index, notes: list[str]
) -> Resampled:
    params = fit.params
    table = pd.DataFrame(samples, index=labels, columns=params.index, copy=False)
    return Resampled.of(params, table, method=method, title=title, notes=notes, fit=fit)
