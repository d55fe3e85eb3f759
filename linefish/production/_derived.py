"""Fits that report, after their free parameters, the quantities that a manager wants."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._common._types import Array, ArrayLike, Seed
from ..stats.checks import examine
from ..stats.curve import CurveFit
from ..stats.model import Model
from ..stats.resampled import Resampled
from ..stats.resampling import bootstrap, jackknife

if TYPE_CHECKING:
    from ..stats.diagnostics import Diagnostics


class Deriving(Model):
    """A model whose ``curve`` and ``refit`` deal in the free parameters, which come first."""

    @abstractmethod
    def free(self, theta: Array) -> Array:
        """The free parameters as they are quoted, with NaN in each row outside the family."""

    @abstractmethod
    def derive(self, params: Array) -> Array:
        """The derived quantities, from the free parameters."""

    def report(self, theta: Array) -> Array:
        params = self.free(theta)
        return np.hstack([params, self.derive(params)])


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class DerivedFit(CurveFit):
    """A fit of a `Deriving` model. Intervals of positive quantities are worked out on logs."""

    _model: Deriving

    @property
    def depletion(self) -> float:
        """The latest biomass as a share of the carrying capacity: 1 is an unfished stock."""
        return float(self.params["depletion"])

    def _on_logarithms(self) -> list[Any]:
        return [name for name, value in self.params.items() if value > 0 and name != "p"]

    def diagnostics(self) -> Diagnostics:
        """Check the fit for trends, outliers, influence, changing spread and normality."""
        return examine(self._bare())

    def jackknife(self, groups: ArrayLike | None = None) -> Resampled:
        """Refit with each year's catch rate left out in turn, or each group of them."""
        return self._extended(jackknife(self._bare(), groups))

    def bootstrap(self, n: int = 1000, rng: Seed = None, *, method: str = "auto") -> Resampled:
        """Refit to `n` resamples of the catch rates, by default by redrawing the residuals.

        This takes the years to be independent. A refit in which the stock has no production or
        no upper limit counts as failed.
        """
        return self._extended(bootstrap(self._bare(), n, rng, method))

    def _bare(self) -> CurveFit:
        """The same fit with its free parameters only, which is how the statistics count them."""
        return replace(self, params=self.params.iloc[: len(self._theta)])

    def _extended(self, refits: Resampled) -> Resampled:
        free, params = refits.samples.to_numpy(), self.params
        values = np.hstack([free, self._model.derive(free)])
        return Resampled.of(
            params,
            pd.DataFrame(values, index=refits.samples.index, columns=params.index),
            method=refits.method,
            title=refits.title,
            notes=(*self.notes, *refits.notes),
            fit=self,
            failed=refits.failed,
        )
