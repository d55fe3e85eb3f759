"""A model that adds an effect for each factor and a slope for each covariate, and its fit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from .._checking import _inputs
from .._common._types import Array
from ..errors import FitError

Factors = dict[str, tuple[np.ndarray, pd.Index]]  # each trip's level, and the levels' names
# From the trips' sums of effects: the log-likelihood, and each trip's slope and curvature in it.
Likelihood = Callable[[Array], tuple[float, Array, Array]]

# A fit holds several square tables of the levels. It is refused only beyond both of these.
_MOST_LEVELS, _MOST_LEVELS_BY_CELLS = 2000, 40_000_000


@dataclass(frozen=True)
class Design:
    """The effects are those of every level, factor after factor, and then the slopes.

    Trips that share every level form a cell. They are added up before any product with the levels,
    so the work hardly grows with the number of boats.
    """

    factors: Factors
    cell: np.ndarray  # of each trip
    levels: sparse.csr_matrix  # (cells, levels): ones and zeros
    covariates: Array  # (trips, slopes)

    @classmethod
    def of(cls, factors: Factors) -> Design:
        sizes = [len(levels) for _, levels in factors.values()]
        cell = np.zeros(trips := len(factors["year"][0]), dtype=np.int64)
        for (codes, _), size in zip(factors.values(), sizes, strict=True):
            _, first, cell = np.unique(cell * size + codes, return_index=True, return_inverse=True)
        huge = sum(sizes) > _MOST_LEVELS and len(first) * sum(sizes) > _MOST_LEVELS_BY_CELLS
        if huge or sum(sizes) - len(sizes) + 1 >= trips:
            counts = [f"{name} has {size:,}" for name, size in zip(factors, sizes, strict=True)]
            raise FitError(
                f"There are too many levels to fit to these {trips:,} trips: "
                f"{_inputs.listed(counts)}. Join levels into classes, such as months into seasons, "
                "or drop a factor."
            )
        levels = indicators([codes[first] for codes, _ in factors.values()], sizes)
        return cls(factors, cell, levels, np.zeros((trips, 0)))

    def plus(self, covariates: Array) -> Design:
        """The same factors, with these covariates (trips, slopes)."""
        if self.levels.shape[1] - len(self.factors) + 1 + covariates.shape[1] >= len(self.cell):
            raise FitError(
                f"These {len(self.cell):,} trips are too few to fit the composition as well as the "
                "factors. Drop one or the other."
            )
        return replace(self, covariates=np.asfortranarray(covariates))

    @property
    def size(self) -> int:
        return int(self.levels.shape[1] + self.covariates.shape[1])

    def predict(self, effects: Array) -> Array:
        """Each trip's sum of effects."""
        of_levels, slopes = np.split(effects, [self.levels.shape[1]])
        return (self.levels @ of_levels)[self.cell] + self.covariates @ slopes

    def totals(self, values: Array) -> Array:
        """X'v, where X has a row for each trip and a column for each effect."""
        return np.append(self.levels.T @ np.bincount(self.cell, values), values @ self.covariates)

    def cross(self, weights: Array) -> Array:
        """X'WX."""
        table, edge = np.empty((self.size, self.size)), self.levels.shape[1]
        by_cell = sparse.diags(np.bincount(self.cell, weights))
        table[:edge, :edge] = (self.levels.T @ by_cell @ self.levels).toarray()
        for place, column in enumerate(self.covariates.T, edge):
            table[place] = table[:, place] = self.totals(weights * column)
        return table

    def flat(self, chosen: np.ndarray) -> Array:
        """The changes of the effects (directions, effects) that move none of the chosen trips."""
        once = chosen / np.maximum(np.bincount(self.cell, chosen), 1)[self.cell]
        values, vectors = np.linalg.eigh(self.cross(once))
        return vectors[:, values < 1e-11 * values[-1]].T

    def maximise(self, likelihood: Likelihood, ridge: float = 0.0) -> Array:
        """Newton's method. Each likelihood here has a single hill, so one start is enough.

        With hundreds of boats SciPy is several times slower, even given the same derivatives.
        A `ridge` pulls every effect slightly towards zero, which keeps them all finite.
        """
        effects, sums = np.zeros(self.size), np.zeros(len(self.cell))
        height, slope, curvature = likelihood(sums)
        for _ in range(200):
            gradient, table = self.totals(slope) - ridge * effects, self.cross(curvature)
            # The effects are more than the data fix, and this small addition chooses among them.
            table[np.diag_indices(self.size)] += ridge + 1e-11 * (table.diagonal() + 1e-20)
            step = linalg.cho_solve(linalg.cho_factor(table), gradient)
            if gradient @ step < 1e-14 * len(sums):
                return effects + step
            change = self.predict(step)
            longest = (5 + np.abs(sums)) / np.maximum(np.abs(change), 1e-9)
            for length in min(1, longest.min()) / 2.0 ** np.arange(30):
                trial = effects + length * step
                reached, slope, curvature = likelihood(sums + length * change)
                if (reached := reached - ridge * (trial @ trial) / 2) >= height - 1e-12 * len(sums):
                    break
            effects, sums, height = trial, sums + length * change, reached
        raise FitError("The fit did not settle. Join the levels that have few catches.")


def indicators(codes: list[np.ndarray], sizes: list[int]) -> sparse.csr_matrix:
    """Ones and zeros (rows, levels), from each row's level of each factor."""
    parts = [sparse.eye(size, format="csr")[row] for row, size in zip(codes, sizes, strict=True)]
    return sparse.hstack(parts).tocsr()


def inverse(table: Array) -> Array:
    """An inverse of X'WX that is right for whatever the data fix, however unequal the weights."""
    scale = np.sqrt(np.maximum(table.diagonal(), 1e-300))
    values, vectors = np.linalg.eigh(table / np.outer(scale, scale))
    kept = values > 1e-12 * values[-1]
    root = vectors[:, kept] / np.sqrt(values[kept]) / scale[:, None]
    return root @ root.T


def among(factors: Factors, chosen: np.ndarray) -> Factors:
    """The factors of some trips, without the levels that none of them has."""
    found = {}
    for name, (codes, levels) in factors.items():
        kept, renumbered = np.unique(codes[chosen], return_inverse=True)
        found[name] = renumbered, levels[kept]
    return found
