"""The dynamic method: a production model fitted to a series of catches and catch rates."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
import pandas as pd

from .._checking import _inputs, _series, _years
from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from ..stats.rivals import with_rival_curve
from ._derived import DerivedFit
from ._history import START_RANGE, Best, History, search
from .schaefer_fox import TITLES, Stock, shape

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class DynamicFit(DerivedFit):
    """A production model fitted to catch rates (``y``) by year (``x``).

    Attributes
    ----------
    biomass : pandas.Series
        The biomass at the start of each year, up to the year after the last catch.
    stock : Stock
        The fitted production curve, with its ``msyl`` and ``F_msy``. The effort that gives MSY
        is ``F_msy`` over ``q``.
    """

    biomass: pd.Series
    stock: Stock
    _bootstraps: ClassVar[tuple[str, ...]] = ("residual",)

    @elementwise()
    def predict(self, x: ArrayLike) -> Any:
        """The fitted catch rate at the start of the year `x`, which ``biomass`` must cover."""
        years, asked = self.biomass.index, np.atleast_1d(x)
        if (outside := (asked < years[0]) | (asked > years[-1])).any():
            raise DataError(
                f"The fit runs from {years[0]} to {years[-1]}, so it has no catch rate for "
                f"{_inputs.listed(asked[outside])}."
            )
        return super().predict(x)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the catch rates and the fitted ones, which are in proportion to the biomass."""
        ax = super().plot(ax)
        ax.locator_params(axis="x", integer=True)
        ax.set_ylim(bottom=0)
        return ax

    def _grid(self) -> Array:
        return self.biomass.index.to_numpy(dtype=float)


def fit(
    year: ArrayLike,
    catch: ArrayLike,
    cpue: ArrayLike,
    *,
    model: str = "schaefer",
    p: float | None = None,
    start_depletion: float | Literal["estimate"] | None = None,
) -> DynamicFit:
    r"""Fit a surplus production model to yearly catches and catch rates.

    .. math:: B_{t+1} = B_t + P(B_t) - C_t, \qquad \ln U_t = \ln(q B_t) + \varepsilon_t

    B is the biomass at the start of a year, P its production (see `Stock`), C the catch and U
    the catch rate. The errors are taken to be normal and independent, the catches and the steps
    to be exact, and q to be constant. This is the observation-error estimator of Polacheck,
    Hilborn and Punt (1993).

    If the stock itself has good and bad years, the intervals are far too narrow, and the
    residuals seldom show it. In simulations of 30 years with 15% error in the catch rate, 95%
    intervals held the truth about 9 times in 10. With yearly shocks of 10% to the biomass as
    well, they held it only about half of the time.

    A year whose catch or catch rate is far out of line with the others is named in a warning.

    Parameters
    ----------
    year : array-like
        Whole years in any order, with none skipped.
    catch : array-like
        The whole fishery's catch, in any unit of mass. A closed year is 0.
    cpue : array-like
        Any index in proportion to the biomass. A year in which it is missing or zero is named,
        and counts only for its catch. So early catches with no index can be included.
    model : {"schaefer", "fox", "pella_tomlinson"}
        The shape of the production curve.
    p : float, optional
        Fixes Pella and Tomlinson's shape. Otherwise it is estimated, which few series allow.
    start_depletion : float or "estimate", optional
        The first year's biomass as a share of K. Without it the stock starts at K, with a
        warning if the first catch looks too large for a new fishery.

    Returns
    -------
    DynamicFit
        With ``r``, ``K``, ``q``, ``msy``, and ``depletion``: the biomass after the last catch, as
        a share of K. Also ``p`` and ``start_depletion``, if they were estimated.

    Examples
    --------
    >>> import linefish as lf
    >>> hake = lf.datasets.load("hake_catch_effort")
    >>> fit = lf.production.fit(hake["year"], hake["catch"], hake["cpue"], start_depletion=1)
    >>> print(f"{fit.params['msy']:.0f} {fit.depletion:.2f}")
    125 0.56
    """
    p = shape(model, p)
    start = _start(start_depletion)
    data, first, catches = _checked(year, catch, cpue)
    history = History(first, catches, p, start)
    y, count = np.log(data["cpue"]), len(history.names) - 2
    if len(y) <= count:
        raise FitError(
            f"This model has {count} parameters, so it needs at least {count + 1} years with a "
            f"catch rate, and in practice 15 or more. These data have {len(y)}."
        )
    if np.ptp(y) < 1e-12:
        raise FitError("The catch rate never changes, so K has no upper limit.")
    slips = _series.jumps("catch", catches, first + np.arange(len(catches)), catch=True)
    slips += _series.jumps("cpue", data["cpue"], data["year"])
    try:
        best = search(history, data["year"], y)
    except FitError as error:
        raise FitError(_failure(str(error), data, slips, start_depletion is None)) from None
    params = history.free(best.theta[None])
    (r, K), shapes = params[0, :2], history.shape_and_start(params)[0]
    years = pd.RangeIndex(first, first + len(catches) + 1, name="year")
    began = "" if start is None else f"The stock is assumed to start {first} at {start:.0%} of K. "
    result = DynamicFit._at(
        history,
        best.theta,
        data,
        title=f"Dynamic {TITLES[model]} model, {first} to {years[-2]}",
        x="year",
        y="cpue",
        error="multiplicative",
        notes=[
            *slips,
            f"{began}depletion is the share of K left at the start of {years[-1]}.",
            "The intervals allow for error in cpue only. If the stock itself has good and bad "
            "years, they are far too narrow.",
        ],
        biomass=pd.Series(K * history.depletions(params)[:, 0], index=years, name="biomass"),
        stock=Stock(
            r=r,
            K=K,
            model=model,
            p=float(np.squeeze(shapes)) if model == "pella_tomlinson" else None,
        ),
    )
    result = result if slips else result._naming_outliers()
    advice = "Try each in any forecast, or give priors to lf.production.state_space."
    result = with_rival_curve(result, best.minima, advice, ["r", "K", "msy", "depletion"])
    doubts = _doubts(result, best, catches, start_given=start_depletion is not None)
    return replace(result, notes=(*result.notes, *map(caution, doubts)))


def _failure(cause: str, data: _inputs.Sample, slips: list[str], assumed: bool) -> str:
    """Why no stock fits. A slip in the data, or a start that was `assumed`, may be behind it."""
    if slips:
        return f"{' '.join(slips)} As the data stand: {cause}"
    if not assumed:
        return cause
    remedy = 'give start_depletion a share of K, or "estimate".'
    index = data["cpue"][np.argsort(data["year"])]
    early, *later = (part.mean() for part in np.array_split(index, min(4, len(index))))
    if max(later) > 1.1 * early:
        return (
            "The catch rate rises above that of the first years, when the stock was assumed to be "
            f"unfished. If it had been fished before, {remedy} From an unfished start: {cause}"
        )
    return (
        f"{cause} The stock was assumed to start unfished. If it had been fished before, {remedy}"
    )


def _start(given: float | str | None) -> float | None:
    if isinstance(given, str):
        _inputs.choice("start_depletion, if it is not a number,", given, ["estimate"])
        return None
    if given is None:
        return 1.0
    low, high = START_RANGE
    return _inputs.number("start_depletion (a share of K)", given, at_least=low, at_most=high)


def _checked(
    year: ArrayLike, catch: ArrayLike, cpue: ArrayLike
) -> tuple[_inputs.Sample, int, Array]:
    """The years that have a usable index, the first year of all, and the catches in order."""
    given = {"year": year, "catch": catch, "cpue": cpue}
    columns = {k: v if hasattr(v, "__len__") else _inputs.column(k, v) for k, v in given.items()}
    said: list[str] = []
    rows = _inputs.aligned(columns, said)
    if not len(rows):
        raise DataError("There are no data: year, catch and cpue came without a single value.")
    years, catches, index = (_inputs.numeric(name, values) for name, values in columns.items())
    if (odd := years != np.round(years)).any():
        raise DataError(
            f"year must be a whole number, but it is {_inputs.listed(years[odd])} in row "
            f"{_inputs.listed(rows[odd])}. The model takes one step a year."
        )

    said += _years.check("year", years)

    def named(chosen: np.ndarray) -> str:
        return _inputs.listed(np.sort(years[chosen]))

    distinct, times = np.unique(years, return_counts=True)
    if (times > 1).any():
        raise DataError(
            f"There is more than one row for {_inputs.listed(distinct[times > 1])}. Add up the "
            "catches, and give one catch rate for each year."
        )
    gaps = [(int(a) + 1, int(b) - 1) for a, b in itertools.pairwise(distinct) if b - a > 1]
    if gaps:
        raise DataError(
            f"There is no row for {_inputs.listed(a if a == b else f'{a} to {b}' for a, b in gaps)}"
            ". The model needs every year's catch: add the row, with an estimate of the catch "
            "if need be, and leave its cpue empty."
        )
    if np.isnan(catches).any():
        raise DataError(
            f"catch is missing in {named(np.isnan(catches))}. The model needs every year's "
            "catch: give an estimate, or 0 if the fishery was closed."
        )
    for name, values in (("catch", catches), ("cpue", index)):
        if (values < 0).any():
            raise DataError(
                f"{name} is negative in {named(values < 0)}. If that is a code for a missing "
                "value, leave the cell empty."
            )
    if not catches[years < years.max()].any() and (len(years) > 1 or not catches.any()):
        raise DataError(
            "Every catch before the last year is zero. Only the effect of a known catch can show "
            "how large a stock is."
        )
    kept, notes = index > 0, []
    if not kept.any():
        raise DataError("cpue is zero or missing in every year, so there is nothing to fit.")
    if np.isnan(index).any():
        notes.append(f"cpue is missing in {named(np.isnan(index))}. Only the catch is used there.")
    if (index == 0).any():
        notes.append(
            f"cpue is zero in {named(index == 0)}, and zero has no logarithm. Only the catch is "
            "used there. If people fished and caught nothing, the stock is lower than fitted."
        )
    data = _inputs.Sample(
        values={"year": years[kept], "cpue": index[kept]},
        labels={name: _inputs.label(name, values) for name, values in columns.items()},
        given_rows=rows,
        kept=kept,
        notes=(*said, *map(caution, notes)),
    )
    return data, int(distinct[0]), catches[np.argsort(years)]


def _doubts(fit: DynamicFit, best: Best, catch: Array, *, start_given: bool) -> list[str]:
    doubts, params, biomass = [], fit.params, fit.biomass
    # A sum of squares below this lies inside one parameter's 95% profile interval.
    limit = fit.rss * (1 + fit._t(0.95) ** 2 / fit.df)
    rivals = {
        "has no production": best.slowest,
        "recovers within a year": best.fastest,
        "is too large to feel the catches": fit.n * np.log(fit.y).var(),
    }
    vague = [name for name in params.index if name != "p" and fit.se[name] > params[name] / 2]
    if close := [words for words, rss in rivals.items() if rss < limit]:
        doubts.append(
            f"The fit is flat: a stock that {', or that '.join(close)} fits about as well. "
            "The data cannot separate r from K, and the intervals understate the doubt."
        )
    elif vague:
        doubts.append(
            f"The fit is flat: the standard error is more than half of the estimate for "
            f"{_inputs.listed(vague, 7)}. The intervals are rough."
        )
    if not start_given and catch[0] > params["msy"] / 2:
        doubts.append(
            f"The first catch is already {catch[0] / params['msy']:.0%} of MSY, so the stock "
            "may have been fished before and not have started at K. Add the earlier catches, or "
            "give start_depletion (1 if it truly was unfished)."
        )
    if params.get("start_depletion", 0) > 1.2:
        doubts.append("The stock is estimated to have started well above K. Check the first years.")
    if (heavy := catch > biomass.to_numpy()[:-1]).any():
        doubts.append(
            f"The catch exceeds the fitted biomass in {_inputs.listed(biomass.index[:-1][heavy])}"
            ". Yearly steps are too coarse for such a stock."
        )
    errors = fit.residuals[np.argsort(fit.x)]
    if fit.sigma > 1e-6 and (likeness := errors[1:] @ errors[:-1] / fit.rss) > 2 / np.sqrt(fit.n):
        doubts.append(
            f"Each year's residual resembles the last (correlation {likeness:.2f}). The model "
            "misses a pattern, and all its intervals, the bootstrap's too, are too narrow."
        )
    return doubts
