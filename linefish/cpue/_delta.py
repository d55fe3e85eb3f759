"""The delta-lognormal fit: the chance of a catch, times the catch rate when there is one."""

from __future__ import annotations

import math
from functools import partial

import numpy as np
import pandas as pd
from scipy import linalg, sparse, special

from .._checking import _inputs
from .._common._types import Array
from ..errors import FitError, caution
from ._design import Design, indicators, inverse
from ._loglinear import Effects, unfixed

_RIDGE = 1e-6  # keeps the log odds finite in a level where every trip caught something
_LARGEST = 2_000_000  # combinations of levels that are averaged over


def binomial_likelihood(caught: np.ndarray, odds: Array) -> tuple[float, Array, Array]:
    """The `Likelihood` of catching something or nothing, from the log odds."""
    chance = special.expit(odds)
    height = -float(np.logaddexp(0, np.where(caught, -odds, odds)).sum())
    return height, caught - chance, chance * special.expit(-odds)


def fit_delta(
    design: Design, presence: Design, catch: Array, effort: Array
) -> tuple[Effects, pd.DataFrame, list[str]]:
    """The effects; a table of the two parts by year; and the doubts.

    `design` is for the catch rates and `presence` for the chance; only their covariates differ.
    A level's effect is its mean catch rate over all combinations of the other factors' levels, with
    any covariates at zero.
    """
    caught, factors = catch > 0, design.factors
    flat = unfixed(design, caught)
    if (df := int(caught.sum()) - design.size + len(flat)) < 1:
        raise FitError(
            f"Only {caught.sum():,} trips caught anything, which is too few to fit their catches "
            'to so many levels. Join levels, or use family="tweedie".'
        )
    odds = presence.maximise(partial(binomial_likelihood, caught), _RIDGE)
    _, surprise, spread = binomial_likelihood(caught, presence.predict(odds))
    rates = np.log(np.where(caught, catch / effort, 1))
    bread = inverse(design.cross(1.0 * caught))
    logs = bread @ design.totals(rates)
    residuals = (rates - design.predict(logs)) * caught
    variance = float(residuals @ residuals / df)
    information = presence.cross(spread) + _RIDGE * np.eye(presence.size)
    root = linalg.cholesky(information, lower=True)

    sizes = [len(levels) for _, levels in factors.values()]
    edge, seen, notes = sum(sizes), None, []
    tangled = np.linalg.matrix_rank(flat[:, :edge], 1e-6) >= len(sizes) if len(flat) else False
    if tangled or math.prod(sizes) > _LARGEST:
        seen = design.levels[np.unique(design.cell[caught])]
        notes.append(
            "The index is an average over the combinations of levels that had a catch, as all the "
            f"possible ones {'cannot be told apart' if tangled else 'are too many'}."
        )
    means = [
        _averaged(_others(sizes, place, seen), own, odds[:edge], logs[:edge])
        for place, own in enumerate(np.split(np.arange(edge), np.cumsum(sizes)[:-1]))
    ]
    mean, chance, by_odds, by_logs = (np.concatenate(part) for part in zip(*means, strict=True))
    padded = np.pad(by_odds, [(0, 0), (0, presence.size - edge)])
    doubt = linalg.solve_triangular(root, padded.T, lower=True)
    cov = doubt.T @ doubt + variance * by_logs @ bread[:edge, :edge] @ by_logs.T

    years, rate = factors["year"][1], np.exp(mean[: sizes[0]] + variance / 2)
    parts = pd.DataFrame({"chance": chance[: sizes[0]]}, years)
    parts = parts.assign(when_caught=rate / parts["chance"], rate=rate)
    parts["se"] = rate * np.sqrt(cov.diagonal()[: sizes[0]])
    if (vague := (doubt[:, : sizes[0]] ** 2).sum(axis=0) > 4).any():
        raise FitError(
            f"The chance of a catch in {_inputs.listed(years[vague])} cannot be told from that of "
            "the levels fished then, which never had a blank trip. Join levels, or use "
            'family="tweedie".'
        )
    if exact := variance < 1e-20:
        residuals[:] = 0
    else:
        notes += _unequal_scatter(factors["year"], caught, residuals)
    weight = 0 if exact else 1 / variance
    misfit, scatter = surprise + weight * residuals, spread + weight * caught
    return Effects(mean, (cov,), flat, misfit, scatter, variance, df), parts, notes


def _others(sizes: list[int], place: int, seen: sparse.csr_matrix | None) -> sparse.csr_matrix:
    """Ones and zeros (combinations, levels) for all factors but one: those `seen`, or else all."""
    if seen is None:
        codes = np.indices([*sizes[:place], 1, *sizes[place + 1 :]]).reshape(len(sizes), -1)
    else:
        starts = np.cumsum([0, *sizes[:-1]])
        codes = (seen.sorted_indices().indices.reshape(-1, len(sizes)) - starts).T
        codes[place] = 0
        codes = np.unique(codes, axis=1)
    keep = np.repeat(np.arange(len(sizes)) != place, sizes)
    return (indicators(list(codes), sizes) @ sparse.diags(1.0 * keep)).tocsr()


def _averaged(
    others: sparse.csr_matrix, own: np.ndarray, odds: Array, logs: Array
) -> tuple[Array, Array, Array, Array]:
    """For the `own` levels: log mean rate, mean chance, and the first's slopes by both parts."""
    base, rate = others @ odds, np.exp(others @ logs)
    mean, chance = np.empty((2, len(own)))
    by_odds, by_logs = np.empty((2, len(own), len(odds)))
    for row, level in enumerate(own):
        each = special.expit(base + odds[level])
        share = each * rate / (total := each @ rate)
        mean[row], chance[row] = np.log(total / len(rate)) + logs[level], each.mean()
        for slopes, weights in ((by_odds, share * (1 - each)), (by_logs, share)):
            slopes[row] = weights @ others
            slopes[row, level] = weights.sum()
    return mean, chance, by_odds, by_logs


def _unequal_scatter(
    year: tuple[np.ndarray, pd.Index], caught: np.ndarray, residuals: Array
) -> list[str]:
    """Warn if the logarithms scatter more in some years, by enough to bend the index by a fifth."""
    when, years, residuals = year[0][caught], year[1], residuals[caught]
    count, df = np.bincount(when), (len(years) - 1, len(when) - len(years))
    # Levene's test, on the sizes of the residuals. A year's own mean shrinks those of a thin year.
    size = np.abs(residuals) * np.sqrt(count / np.maximum(count - 1, 1))[when]
    typical = np.bincount(when, size) / count
    between, within = count @ (typical - size.mean()) ** 2, ((size - typical[when]) ** 2).sum()
    if min(df) < 1 or within <= 0 or special.fdtrc(*df, between / df[0] / (within / df[1])) > 0.001:
        return []
    variance = pd.Series(np.bincount(when, size**2) / count, years)[count >= 10]
    if not variance.max() - variance.min() > 2 * np.log(1.2):
        return []
    return [
        caution(
            f"The logarithms of the catch rates have a variance of {variance.max():.2g} in "
            f"{variance.idxmax()}, but {variance.min():.2g} in {variance.idxmin()}. The "
            "delta-lognormal index assumes one variance, so it is too low in the years with more "
            'scatter. Compare family="tweedie".'
        )
    ]
