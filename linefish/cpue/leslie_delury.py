"""The size of a closed stock, from how fast fishing lowers the catch rate."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._checking import _inputs, _series
from .._common._types import Array, ArrayLike, Error
from ..errors import DataError, FitError, caution
from ..stats.curve import CurveFit, on_scale
from ..stats.model import Model
from ..stats.moments import line
from ..stats.regression import Line


@dataclass(frozen=True)
class _Depletion(Model):
    """The working parameters are a line through the catch rates, or through their logarithms."""

    log: bool
    names = positive = ("N0", "q")

    def curve(self, x: Array, params: Array) -> Array:
        stock, q = params[:, :1], params[:, 1:]
        return q * stock * np.exp(-q * x) if self.log else q * (stock - x)

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        fitted, slopes = Line().evaluate(x, theta)
        return (np.exp(fitted), slopes * np.exp(fitted)[:, None]) if self.log else (fitted, slopes)

    def report(self, theta: Array) -> Array:
        q = np.where(theta[:, 1] < 0, -theta[:, 1], np.nan)
        return np.column_stack([(np.exp(theta[:, 0]) if self.log else theta[:, 0]) / q, q])

    def sensitivity(self, theta: Array) -> Array:
        stock, q = self.report(theta[None])[0]
        return np.array([[stock if self.log else 1 / q, 0], [stock / q, -1]])

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        return self.report(line(x, y, weights))


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class DepletionFit(CurveFit):
    """Catch rates against the catch, or the effort, that came before them."""

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals. That of ``N0`` is lopsided, and may have no upper limit.

        It spans the N0 of every line whose sum of squares is within t² variances of the least.
        For Leslie's method that is Fieller's interval.
        """
        table, reach = super().confint(level), self._t(level) * self.sigma
        angle = np.linspace(0, 2 * np.pi, 4001)
        tilt = reach * np.cos(angle) / (self.x.std() * np.sqrt(self.n))
        shift = reach * np.sin(angle) / np.sqrt(self.n) - tilt * self.x.mean()
        with np.errstate(over="ignore"):
            stock = self._model.report(self._theta + np.column_stack([shift, tilt]))[:, 0]
        table.loc["N0"] = np.nanmin(stock), np.inf if np.isnan(stock).any() else stock.max()
        if table.loc["N0", "lower"] <= 0:
            table.loc["N0", "lower"] = self._above_zero(table["lower"])["N0"]
        return table


def leslie(catch: ArrayLike, effort: ArrayLike, *, midpoint: bool = False) -> DepletionFit:
    r"""Estimate a stock from the fall in catch rate as the catch mounts (Leslie and Davis 1939).

    .. math:: C_t / E_t = q \, (N_0 - K_t)

    :math:`K_t` is the catch before period t. Nothing but this fishing may add to or take from the
    stock, and every fish must stay equally catchable. If the keenest biters go first, the stock is
    underestimated.

    Parameters
    ----------
    catch, effort : array-like
        Everything caught in each period, in numbers or mass, and the effort, in order of time.
        Series with years or dates in the index are put in that order.
    midpoint : bool
        Count half of a period's own catch as already taken. Use it if one period removes more
        than about a tenth of the stock, and each period is a spell of continuous fishing.

    Returns
    -------
    CurveFit
        With ``N0``, the stock at the start in the unit of the catch, and ``q``, the share that one
        unit of effort takes. The interval of N0 is Fieller's, and may have no upper limit.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.cpue.leslie([100, 80, 64, 51, 41], [10, 10, 10, 10, 10])
    >>> print(f"{fit.params['N0']:.0f}")
    499
    """
    midpoint = _inputs.flag("midpoint", midpoint)
    return _fit(catch, effort, midpoint, "Leslie", "catch")


def delury(catch: ArrayLike, effort: ArrayLike, *, midpoint: bool = False) -> DepletionFit:
    r"""Estimate a stock from the fall in catch rate as the effort mounts (DeLury 1947).

    .. math:: \ln(C_t / E_t) = \ln(q N_0) - q \sum_{s < t} E_s

    It makes the assumptions of `leslie`, and leans more on the effort being well measured. A
    period without a catch has no logarithm: it is left out of the line, but its effort counts.

    Parameters
    ----------
    catch, effort : array-like
        Everything caught in each period, in numbers or mass, and the effort, in order of time.
        Series with years or dates in the index are put in that order.
    midpoint : bool
        Count half of a period's own effort as already spent. Without it N0 is low by about half
        of the share that one period removes.

    Returns
    -------
    CurveFit
        With ``N0`` and ``q``, as for `leslie`. The interval of N0 may have no upper limit.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.cpue.delury([100, 80, 64, 51, 41], [10, 10, 10, 10, 10], midpoint=True)
    >>> print(f"{fit.params['N0']:.0f}")
    501
    """
    midpoint = _inputs.flag("midpoint", midpoint)
    return _fit(catch, effort, midpoint, "DeLury", "effort")


def _fit(
    catch: ArrayLike, effort: ArrayLike, midpoint: bool, author: str, mounting: str
) -> DepletionFit:
    given = _inputs.complete(
        "The method needs all that came before each period: estimate the value, or end the series "
        "before it.",
        catch=catch,
        effort=effort,
    )
    given = given.in_time({"catch": catch, "effort": effort})
    rows, notes = given.rows, list(given.notes)
    caught, spent = given["catch"], given["effort"]
    given.require("catch", caught >= 0, "zero or more")
    given.require("effort", (spent > 0) | ((spent == 0) & (caught == 0)), "above zero")
    if not caught.any():
        raise DataError("catch is zero in every period.")
    log = mounting == "effort"
    used = caught > 0 if log else spent > 0
    if (blank := ~used & (spent > 0)).any():
        notes.append(
            caution(
                f"Left out row {_inputs.listed(rows[blank])}: a catch of zero has no logarithm. "
                "That flattens the line and raises N0. Leslie's method can use every row."
            )
        )
    if used.sum() < 3:
        raise FitError(f"{author}'s method needs at least 3 periods, and can use {used.sum()}.")
    before = np.cumsum(given[mounting]) - given[mounting] * (0.5 if midpoint else 1)
    points = {"before": before[used], "cpue": caught[used] / spent[used]}
    labels = {"before": f"cumulative {given.labels[mounting]}", "cpue": "catch per unit effort"}
    data = _inputs.Sample(points, labels, rows, used, ())
    error: Error = "multiplicative" if log else "additive"
    slips = _series.jumps("The catch rate", data["cpue"], data.rows, place="row ")
    x, y = data["before"], on_scale(data, "cpue", error)
    theta = line(x, y, np.ones(len(x))) if np.ptp(x) else np.zeros(2)
    if -theta[1] * np.ptp(x) <= 1e-12 * (1 if log else y.max()):
        raise FitError(
            f"The catch rate does not fall as the {mounting} mounts, so the stock has no upper "
            "limit. Either too little of it was taken, fish came in, or the rows are not in order "
            "of time."
        )
    title = f"{author}'s depletion estimate, {len(x):,} periods"
    fit = DepletionFit._at(
        _Depletion(log), theta, data, title=title, x="before", y="cpue", error=error
    )
    notes += slips
    if np.isinf(fit.confint().loc["N0", "upper"]):
        notes.append(caution("The fall in catch rate could be chance, so N0 has no upper limit."))
    if fit.params["N0"] < caught.sum():
        notes.append(
            caution(
                f"N0 is less than the {caught.sum():g} that were caught. Catchability fell, fish "
                "came in, or the periods are long enough to need midpoint=True."
            )
        )
    elif not slips:
        notes += fit._outliers()
    return replace(fit, notes=tuple(notes))
