"""Fitting a stock-recruit curve."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs, _series, _years
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from ..stats.curve import CurveFit, on_scale, require_spread
from ..stats.optimise import Minima
from ..stats.rivals import with_rival_curve
from ._family import Family
from .ricker_beverton_holt import TITLES, Curve, shape

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class RecruitmentFit(CurveFit):
    """A curve through spawning stock (``x``) and recruits (``y``).

    ``params`` and ``predict`` describe the median year. ``mean_curve`` describes the average one.

    Attributes
    ----------
    model : str
        The shape that was fitted.
    true_stock : numpy.ndarray
        Each stock with its estimated error taken out. It is ``x`` if none was allowed for.
    """

    model: str
    true_stock: Array
    _model: Family
    _positive: tuple[str, ...] = ("a", "b")
    _bootstraps: ClassVar[tuple[str, ...]] = ("pairs", "residual")

    @property
    def process_sd(self) -> float:
        """The standard deviation of ln(recruits) about the curve, less the measurement error."""
        return float(self.sigma * np.sqrt(1 - self._model.share))

    @property
    def mean_curve(self) -> Curve:
        """The curve of mean recruitment: ``a`` times exp(process_sd ** 2 / 2).

        This is the lognormal correction (Bergh 1986, equation 7.23).
        """
        params = self.params
        return Curve(
            a=params["a"] * np.exp(self.process_sd**2 / 2),
            b=params["b"],
            model=self.model,
            gamma=params.get("gamma", self._model.gamma),
        )

    def plot(self, ax: Axes | None = None, *, spawning_per_recruit: float | None = None) -> Axes:
        """Draw the points and the median curve; with `spawning_per_recruit`, the replacement line.

        A year class above that line leaves more spawning biomass than it came from.
        """
        ax = super().plot(ax)
        top = 1.08 * max(self.y.max(), np.max(self.predict(self._grid())))
        if spawning_per_recruit is not None:
            slope = 1 / _inputs.number("spawning_per_recruit", spawning_per_recruit, above=0)
            ends = self._grid()[[0, -1]]
            ax.plot(ends, slope * ends, "--", color=style.GREY, label="replacement line")
            ax.legend()
        ax.set_xlim(left=0)
        ax.set_ylim(0, top)
        return ax

    def _grid(self) -> Array:
        return np.linspace(0, self.x.max(), 200)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class _BothErrorsFit(RecruitmentFit):
    """Its residuals are slanting distances, so they cannot be added back or compared by AIC."""

    _bootstraps: ClassVar[tuple[str, ...]] = ("pairs",)
    _least_squares: ClassVar[bool] = False

    def _linearised(self) -> tuple[Array, Array, Array]:
        fitted, slopes = self._model.objective(self.true_stock, True)(self._theta[None])
        return self.true_stock, fitted[0], slopes[0].T


def fit(
    stock: ArrayLike,
    recruits: ArrayLike,
    *,
    model: str = "ricker",
    gamma: float | None = None,
    measurement_share: float = 0.0,
) -> RecruitmentFit:
    r"""Fit a stock-recruit curve, by least squares on logarithms.

    .. math:: \ln R = \ln f(S) + \varepsilon

    f is :math:`a S e^{-bS}` (Ricker), :math:`a S / (1 + bS)` (Beverton and Holt) or
    :math:`a S (1 - \gamma b S)^{1/\gamma}` (Deriso). The errors are taken to be normal and
    independent, and the curve to be the same in all years.

    If the stock is itself measured with an error w, so that its true value is :math:`S e^{-w}`,
    the fit minimises :math:`\sum \varepsilon^2 + w^2 / \eta` over the curve and every w. This is
    Ludwig and Walters's (1981) method as Bergh (1986, section 7.6.2) adapted it.

    Parameters
    ----------
    stock, recruits : array-like
        Each year's spawning stock, and the recruits that came *from* it, in any units. Shift the
        recruits back by their age first. Two Series whose labels differ are paired by position,
        with a warning that shows the first pair. Give the years in order, or as the index, so that
        runs of good or bad years can be noticed.
    model : {"ricker", "beverton_holt", "deriso"}
        The shape of the curve.
    gamma : float, optional
        Fixes Deriso's shape. Otherwise it is estimated, which few series allow, up to a limit
        of 1, or of 0 if the stock has error.
    measurement_share : float
        :math:`\eta`, from 0 to below 1: the share of the variance of :math:`\varepsilon` that is
        error in measuring recruits. The stock is taken to be measured equally badly. The data
        cannot estimate it; Bergh assumed 0.5.

    Returns
    -------
    RecruitmentFit
        With ``a`` and ``b``, and ``gamma`` if it was estimated. They have no lognormal
        correction: for that see ``mean_curve``.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.recruitment.fit([10, 25, 50, 80, 120, 200], [41, 70, 135, 130, 155, 105])
    >>> print(f"{fit.params['a']:.2f} {fit.params['b']:.4f}")
    4.14 0.0103
    """
    fixed = shape(model, gamma)
    share = _inputs.number("measurement_share", measurement_share, at_least=0, below=1)
    if share and fixed is not None and fixed > 0:
        raise DataError(
            f"With error in the stock, gamma must be 0 or less, not {fixed:g}. Above 0 the curve "
            "ends in a cliff, which could explain away any poor year."
        )
    data = _inputs.sample(stock=stock, recruits=recruits)
    x, y = (on_scale(data, name, "multiplicative") for name in ("stock", "recruits"))
    family = Family(fixed, share, data["stock"].min(), data["stock"].max())
    size, name = len(family.names), f"{TITLES[model]} curve"
    require_spread(x, size, "stock", f"The {name}")
    if len(x) == size:
        raise FitError(
            f"The {name} needs at least {size + 1} years, so that the scatter can be measured, "
            f"and in practice 15 or more. These data have {size}."
        )
    order = _years.in_time({"stock": pd.Series(x, data.rows)})[0]
    order = np.arange(len(x)) if order is None else order
    slips = _out_of_line(data, order)
    found = _search(family, x, y)
    theta = found.theta[0]
    residuals, slopes, true = (v[0] for v in family.distances(x[None], y[None], theta[None]))
    rss, df = float(residuals @ residuals), len(x) - size
    change = family.sensitivity(theta)
    cov = change @ CurveFit._covariance(slopes.T, y, np.ones(len(x)), rss / df) @ change
    notes = [f"gamma was fixed at {fixed:g}."] if model == "deriso" and fixed is not None else []
    if share:
        notes.append(f"Measurement error is assumed to be {share:.0%} of the variance.")
    names = list(family.names)
    result = (_BothErrorsFit if share else RecruitmentFit)(
        title=f"{name}{' with errors in both variables' if share else ''}, {len(x):,} years",
        params=pd.Series(family.report(theta[None])[0], index=names),
        se=pd.Series(np.sqrt(np.diag(cov)), index=names),
        df=df,
        x=data["stock"],
        y=data["recruits"],
        weights=np.ones(len(x)),
        error="multiplicative",
        residuals=residuals,
        rss=rss,
        cov=pd.DataFrame(cov, index=names, columns=names),
        model=model,
        true_stock=np.exp(true) if share else data["stock"],
        _model=family,
        _theta=theta,
        _data=data,
        _labels=(data.labels["stock"], data.labels["recruits"]),
    )
    result = replace(result, notes=(*data.notes, *slips, *notes))
    result = result if slips else result._naming_outliers()
    result = with_rival_curve(result, found, "Years with a very small or large stock would help.")
    return replace(result, notes=(*result.notes, *map(caution, _doubts(result, order))))


def _out_of_line(data: _inputs.Sample, order: np.ndarray) -> list[str]:
    """A year in another unit. Good and bad year classes differ too much to be judged alone."""
    stock = data["stock"][order]
    # Neighbours are a guide only if the stock changes smoothly, as it does in order of time.
    if np.median(np.abs(np.diff(np.log(stock)))) < 0.25 and (
        notes := _series.jumps("stock", stock, data.rows[order], place="row ")
    ):
        return notes
    for name, side in itertools.product(("stock", "recruits"), ("above", "below")):
        if notes := _series.apart(name, data[name], data.row, side):
            return notes
    return []


def _search(family: Family, x: Array, y: Array) -> Minima:
    """The true minima, best first."""
    found = family.solve(x, y, np.ones(len(x)), family.starts(x, y), tolerance=1e-14)
    if not found.converged[found.rss.argmin()]:  # in a long flat valley the steps are short
        found = family.solve(x, y, np.ones(len(x)), found.theta, tolerance=1e-10)
    rss = np.where(np.isfinite(family.estimates(found)).all(axis=1), found.rss, np.inf)
    # The limits of the family, each with the sum of squares that a real minimum must beat.
    straight = len(x) * np.var(y - x) / (1 + family.share)
    level = len(x) * np.var(y) if family.gamma in (None, -1) else np.inf
    if (
        rss.min() < min(straight, level) * (1 - 1e-9)
        and rss.min() <= found.rss.min() * 1.001 + 1e-20
    ):
        return found.ranked(np.isfinite(rss))
    if straight <= found.rss.min() * (1 + 1e-4) + 1e-20:
        raise FitError(
            "Recruits per unit of stock do not fall as the stock grows, so the curve has no bend "
            "and the stock no upper limit. Years with a larger stock would help. Check too that "
            "stock comes first and recruits second."
        )
    if family.gamma is None:
        raise FitError(
            "These data cannot fix the shape of Deriso's curve: the search runs out of the "
            'family. Fix gamma, or use model="ricker" or "beverton_holt".'
        )
    raise FitError(
        "Recruitment does not fall off at the smallest stocks seen, so a has no upper limit. Only "
        "years with a smaller stock can fix it. Use the mean recruitment within this range of "
        "stock, and do not assume that it holds below."
    )


def _doubts(fit: RecruitmentFit, order: np.ndarray) -> list[str]:
    doubts, params, se = [], fit.params, fit.se
    if (spread := fit.x.max() / fit.x.min()) < 2:
        doubts.append(
            f"The largest stock is only {spread:.2f} times the smallest, so most of the curve is "
            "extrapolation. Years with a much smaller or larger stock would help."
        )
    if vague := [name for name in ("a", "b") if se[name] > params[name] / 2]:
        doubts.append(
            f"The fit is flat: the standard error is more than half of the estimate for "
            f"{_inputs.listed(vague)}, and the intervals are rough. Years with a very small stock "
            "fix a, and years with a very large one fix b."
        )
    if params.get("gamma") == fit._model.ceiling:
        doubts.append(
            f"gamma was held at its upper limit of {params['gamma']:g}, so its standard error "
            "means little. Fix it there, or use the bootstrap."
        )
    errors, chance = fit.residuals[order], 1.65 / np.sqrt(fit.n)  # a one-sided test at about 5%
    if fit.sigma > 1e-6 and (likeness := errors[1:] @ errors[:-1] / fit.rss) > chance:
        doubts.append(
            f"Each row's residual resembles the last (correlation {likeness:.2f}). Good and bad "
            "years come in runs, or the shape is wrong. All the intervals are then too narrow."
        )
    return doubts
