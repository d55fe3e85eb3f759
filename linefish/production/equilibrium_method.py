"""The equilibrium method: a line of catch rate against effort."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd

from .._checking import _inputs, _series, _years
from .._common._types import Array, ArrayLike, Error
from ..errors import DataError, FitError, caution
from ..stats.curve import on_scale, require_spread
from ..stats.moments import line
from ..stats.regression import Line
from ._derived import DerivedFit, Deriving
from .schaefer_fox import TITLES, peak, settled


@dataclass(frozen=True)
class _Steady(Deriving):
    """The working parameters are the intercept and slope of the line, on the fitted scale."""

    p: float
    latest: float  # the last year's effort
    names = positive = ("msy", "effort_msy", "depletion")

    def curve(self, x: Array, params: Array) -> Array:
        msy, effort = params[:, :1], params[:, 1:2]
        level, pressure = peak(self.p)
        return msy / effort / level * settled(pressure * x / effort, self.p)

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        fitted, slopes = Line().evaluate(x, theta)
        return (fitted, slopes) if self.p else (np.exp(fitted), slopes * np.exp(fitted)[:, None])

    def free(self, theta: Array) -> Array:
        a, b = theta[:, 0], np.where(theta[:, 1] < 0, -theta[:, 1], np.nan)
        if self.p:
            return np.column_stack([a**2 / (4 * b), a / (2 * b)])
        return np.column_stack([np.exp(a - 1) / b, 1 / b])

    def derive(self, params: Array) -> Array:
        return settled(peak(self.p)[1] * self.latest / params[:, 1:2], self.p)

    def sensitivity(self, theta: Array) -> Array:
        steps = 1e-6 * np.diag([theta[0] if self.p else 1, theta[1]])
        change = self.report(theta + steps) - self.report(theta - steps)
        return change / (2 * np.diag(steps)[:, None])

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        return self.free(line(x, y, weights))


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class EquilibriumFit(DerivedFit):
    """Catch rate (``y``) against effort (``x``). ``predict(0)`` is the unfished catch rate."""

    _bootstraps: ClassVar[tuple[str, ...]] = ("residual", "pairs")


def equilibrium(catch: ArrayLike, effort: ArrayLike, *, model: str = "schaefer") -> EquilibriumFit:
    r"""Estimate MSY from catch and effort, as if the stock had settled to each year's effort.

    .. math:: C/E = \alpha - \beta E, \qquad \mathrm{MSY} = \frac{\alpha^2}{4\beta},
        \qquad E_\mathrm{MSY} = \frac{\alpha}{2\beta}

    (Butterworth et al. 1989, appendix VII). Fox's model fits the line to :math:`\ln(C/E)`, and
    has :math:`\mathrm{MSY} = e^{\alpha - 1} / \beta` at :math:`E = 1/\beta`.

    A stock that is being fished down has not settled, and the method then overstates both MSY
    and its effort. Error in the effort makes a falling line by itself, since effort is on both
    axes. No interval allows for either. Prefer `fit` wherever every year's catch is known.

    Parameters
    ----------
    catch, effort : array-like
        One value for each year, in any units, with the latest year last unless the years are in
        the index. If they cover only a part of the fishery, so does ``msy``.
    model : {"schaefer", "fox"}
        The shape of the production curve.

    Returns
    -------
    EquilibriumFit
        With ``msy``, ``effort_msy`` and ``depletion``: the line's catch rate at the last year's
        effort, as a share of its catch rate at no effort.

    Examples
    --------
    >>> import linefish as lf
    >>> hake = lf.datasets.load("hake_catch_effort_1955")
    >>> fit = lf.production.equilibrium(hake["catch"], hake["effort"])
    >>> print(f"{fit.params['msy']:.0f} {fit.params['effort_msy']:.1f} {fit.depletion:.2f}")
    192 30.8 0.20
    """
    _inputs.choice("model", model, ("schaefer", "fox"))
    data = _catch_rates(catch, effort, log=model == "fox")
    effort, error = data["effort"], _error(model)
    order, unsure = _years.in_time({"catch": pd.Series(effort, data.rows)})
    order = np.arange(len(effort)) if order is None else order
    latest, slips = effort[order[-1]], list[str]()
    for name in ("effort", "cpue"):
        rows = data.rows[order]
        slips = slips or _series.jumps(name, data[name][order], rows, place="row ")
    require_spread(effort, 2, "effort", "A line of catch rate against effort")
    y = on_scale(data, "cpue", error)
    theta = line(effort, y, np.ones(len(y)))
    if theta[1] * np.ptp(effort) >= -1e-12 * (1 if model == "fox" else y.max()):
        raise FitError(
            "The catch rate does not fall as effort rises, so the line sets no limit to the "
            "yield. Effort may have varied too little, or fishing may have grown more efficient."
        )
    result = EquilibriumFit._at(
        _Steady(float(model == "schaefer"), latest),
        theta,
        data,
        title=f"Equilibrium {TITLES[model]} model, {len(y):,} years",
        x="effort",
        y="cpue",
        error=error,
        notes=[
            *map(caution, unsure),
            *slips,
            "This takes the stock to have settled to each year's effort. If it was being fished "
            "down, msy and effort_msy are too high.",
            f"depletion is the share of K that is left at the last effort, {latest:g}.",
        ],
    )
    result = result if slips else result._naming_outliers()
    return replace(result, notes=(*result.notes, *_doubts(result)))


def _error(model: str) -> Error:
    return "multiplicative" if model == "fox" else "additive"


def _catch_rates(catch: ArrayLike, effort: ArrayLike, *, log: bool) -> _inputs.Sample:
    """The years that have a catch rate which can be fitted."""
    data = _inputs.sample(catch=catch, effort=effort)
    for name in ("catch", "effort"):
        data.require(name, data[name] >= 0, "zero or more", "Leave a missing value empty.")
    closed, empty = data["effort"] == 0, data["catch"] == 0
    data.require("effort", ~closed | empty, "above zero where there was a catch")
    if empty.all():
        raise DataError("Every catch is zero, so there is nothing to fit.")
    notes, used = list(data.notes), ~(empty if log else closed)
    for rows, words in (
        (closed, "with no effort, and so no catch rate"),
        (~used & ~closed, "with a catch of zero, which has no logarithm"),
    ):
        if rows.any():
            count = _inputs.counted(int(rows.sum()), "row")
            notes.append(
                caution(f"Left out {count} {words}: row {_inputs.listed(data.rows[rows])}.")
            )
    kept = data.kept.copy()
    kept[kept] = used
    values = {"effort": data["effort"][used], "cpue": data["catch"][used] / data["effort"][used]}
    labels = {**data.labels, "cpue": "catch per unit of effort"}
    return _inputs.Sample(values, labels, data.given_rows, kept, tuple(notes))


def _doubts(fit: EquilibriumFit) -> list[str]:
    doubts, spread = [], np.sum((fit.x - fit.x.mean()) ** 2)
    if -fit._theta[1] < fit._t(0.95) * fit.sigma / np.sqrt(spread):
        doubts.append(
            "The fall in catch rate with effort could be chance, so these data set no upper "
            "limit to msy or effort_msy, whatever the intervals say."
        )
    if fit.params["effort_msy"] > fit.x.max():
        doubts.append(
            f"effort_msy lies beyond the greatest effort seen ({fit.x.max():g}), so msy rests on "
            "the shape of the curve and not on the data."
        )
    if fit.depletion == 0:
        doubts.append(
            "The line reaches zero before the last year's effort, so depletion is given as 0, "
            'with no useful interval. The points may curve: try model="fox".'
        )
    return [caution(words) for words in doubts]
