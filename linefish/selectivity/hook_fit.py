"""The result of a hook experiment."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from ..stats.resampled import Resampled
from .domes import dome
from .hook_model import HookModel
from .reporting import DomeFit


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class HookFit(DomeFit):
    """Selection curves for hooks, with each species' abundance by gape. See `fit_hooks`.

    The intervals of the lambdas are made on a logarithmic scale.

    Attributes
    ----------
    dispersion : float
        What the Poisson variances were multiplied by: 1, unless the counts clearly vary more.
    deviance, aic : float
        Of the counts added up over days, which hold all that the model can learn.
    parameters : int
        How many independent parameters were fitted.
    fitted : pandas.DataFrame
        The ``count`` and the ``expected`` count for each hook, species and gape.
    """

    _hooks: HookModel

    @elementwise()
    def selectivity(self, gape: ArrayLike, hook: ArrayLike) -> Any:
        """How well a hook catches fish of each gape, from 0 to 1. The arguments broadcast.

        Raises `FitError` if the fit could not separate selection from abundance.
        """
        if self._hooks.shifted:
            raise FitError(
                "This fit cannot place the selection curves: it has one hook, or hooks of unknown "
                "power. predict() still gives catch rates, and so can compare hooks at one gape."
            )
        gapes, hooks = _inputs.not_negative(gape=gape, hook=hook)
        return dome(gapes, *self._curve(hooks))

    @elementwise("gape", "hook")
    def predict(self, gape: ArrayLike, hook: ArrayLike, species: object = None) -> Any:
        """The number caught for each unit of effort, in the gape class with this middle.

        It is for one `species`, or by default for all together. Within the range of the
        experiment it does not depend on the hooks' having equal power.
        """
        model = self._hooks
        gapes, hooks = _inputs.not_negative(gape=gape, hook=hook)
        chosen = np.array([species is None or name == species for name in model.data.species])
        if not chosen.any():
            raise DataError(
                f"There is no species {species!r}, only {_inputs.listed(model.data.species, 20)}."
            )
        rate = dome(gapes, *self._curve(hooks))
        level, decline, power = model.abundance(self._found.theta)
        if model.free_power:
            rate = rate * np.exp(np.interp(hooks, model.data.gears, power))
        return rate * np.exp(level - decline[model.group] * gapes[..., None])[..., chosen].sum(-1)

    def jackknife(self) -> Resampled:
        """Refit without each day in turn, for the parameters that could be estimated.

        Its standard errors allow for shoals, and for good and bad days. They do not allow for a
        wrong assumption about the hooks' power.
        """
        model, known = self._hooks, self.params.dropna().index

        def estimate(kept: Array) -> pd.Series:
            part = replace(model, data=model.data.on(kept))
            if not part.data.count.any(axis=(0, 1, 3)).all():
                raise FitError("A species was caught on one day only.")
            found = part.domes.fit([self._found.theta])[0]
            if len(found.flat) > len(self._found.flat):
                raise FitError("A parameter rests on one day only.")
            return pd.Series(part.report(found.theta))[known]

        return Resampled.leaving_out(estimate, model.data.days, "day", self._positive)

    def _on_logarithms(self) -> list[Any]:
        return [name for name in self.params.index if name.startswith("lambda_")]

    def _curve(self, hook: Array) -> tuple[Array, Array]:
        """The peak and the spread for any size of hook that the model covers."""
        model, tested = self._hooks, self._hooks.data.gears
        if len(self._found.flat):
            raise FitError("The data do not fix all of this model's parameters: see its notes.")
        new = ~np.isclose(hook[..., None], tested, atol=0).any(axis=-1)
        if new.any() and (model.curves == "separate" or model.free_power):
            raise DataError(
                f"This model covers only the hooks tested ({_inputs.listed(tested, 20)}), "
                f"not {_inputs.listed(np.unique(hook[new]))}."
            )
        _, b, c = model.domes.split(self._found.theta)
        best, spread = model.basis(hook, len(b)) @ b, model.basis(hook, len(c)) @ c
        if (outside := new & ((hook < tested[0]) | (hook > tested[-1]))).any():
            words = (
                f"Hook {_inputs.listed(np.unique(hook[outside]))} lies outside the sizes tested "
                f"({tested[0]:g} to {tested[-1]:g})"
            )
            if (spread <= 0).any():
                raise DataError(f"{words}, so far that its curve has no width.")
            caution(f"{words}, so its curve is an extrapolation.")
        return best, spread
