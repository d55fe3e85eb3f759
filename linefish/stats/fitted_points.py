"""Points and the curve through them: what the checks and the resampling work on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs, _labels
from .._common._types import Array, ArrayLike, Error
from ..errors import DataError
from ..result import Result
from .model import Model, Pooled, pool

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class FittedPoints(Result):
    """The data of a `CurveFit`, which describes them."""

    x: Array
    y: Array
    weights: Array
    error: Error
    residuals: Array
    rss: float
    cov: pd.DataFrame
    _model: Model
    _theta: Array
    _data: _inputs.Sample
    _labels: tuple[str, str]

    # The ways of resampling that suit this kind of fit; "auto" takes the first that can work.
    _bootstraps: ClassVar[tuple[str, ...]] = ("conditioned", "residual", "pairs")

    @property
    def n(self) -> int:
        """The number of points that were used."""
        return len(self.y)

    @property
    def sigma(self) -> float:
        """The standard deviation of the errors, on the fitted scale, for a point of weight 1."""
        return float(np.sqrt(self.rss / self.df)) if self.df else np.nan

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the points and the curve."""
        ax = style.axes(ax)
        style.points(ax, self.x, self.y)
        grid = self._grid()
        ax.plot(grid, self._curves(grid, self._estimates)[0], color=style.RED)
        ax.set(xlabel=style.literal(self._labels[0]), ylabel=style.literal(self._labels[1]))
        return ax

    @cached_property
    def _estimates(self) -> Array:
        return self.params.to_numpy()[None]

    @cached_property
    def _observed(self) -> Array:
        """y on the fitted scale."""
        return np.log(self.y) if self.error == "multiplicative" else self.y

    @cached_property
    def _pooled(self) -> Pooled:
        return pool(self.x, self._observed, self.weights, merge=self._model.pools)

    @property
    def _influence_limit(self) -> float:
        """The Cook's distance that reaches the edge of the estimates' 50% confidence region."""
        return float(special.fdtri(len(self._theta), self.df, 0.5))

    def _curves(self, x: Array, params: Array) -> Array:
        with np.errstate(all="ignore"):  # NaN where the curve is not defined
            return self._model.curve(x, params)

    def _grid(self) -> Array:
        """Where to evaluate the curve in order to draw it."""
        if not self._model.pools:
            return self.x
        return np.linspace(self.x.min(), self.x.max(), 200)

    def _linearised(self) -> tuple[Array, Array, Array]:
        """For the diagnostics: each point's place along x, fitted value and derivatives."""
        objective = self._model.objective(self.x, self.error == "multiplicative")
        fitted, slopes = objective(self._theta[None])
        return self.x, fitted[0], slopes[0].T

    def _group_codes(self, groups: ArrayLike, notes: list[str]) -> tuple[np.ndarray, pd.Index]:
        """Number the groups of the points that were used. Any doubt is added to `notes`."""
        given = pd.Series(0, index=self._data.given_rows)
        # Data that came without labels have none for those of the groups to differ from.
        unlabelled = _labels.are_rows(given.index)
        if unlabelled and isinstance(groups, pd.Series) and set(groups.index) != set(given.index):
            groups = groups.to_numpy()
        _inputs.aligned({"the data": given, "groups": groups}, notes)
        codes, labels = pd.factorize(
            _inputs.without_blanks(_inputs.column("groups", groups))[self._data.kept]
        )
        if (codes < 0).any():
            raise DataError(
                f"groups is missing in row {_inputs.listed(self._data.rows[codes < 0])}. "
                "Give each point a group, or fit without those rows."
            )
        return codes, pd.Index(labels)
