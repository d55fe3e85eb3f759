"""The decline of a catch rate over the years."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs, _labels, _series, _slips, _years
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError, FitError, caution
from ..stats.curve import CurveFit
from ..stats.moments import line
from ..stats.regression import Line
from ..stats.resampled import Resampled
from ..stats.serial import durbin_watson

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class _Decline(Line):
    """A line that also reports its fall between two fixed years."""

    first: float
    last: float
    names = ("decline", "intercept", "slope")

    def curve(self, x: Array, params: Array) -> Array:
        return super().curve(x, params[:, -2:])

    def report(self, theta: Array) -> Array:
        start, end = self.curve(np.array([self.first, self.last]), theta).T
        return np.column_stack([1 - end / np.where(start > 0, start, np.nan), theta])

    def sensitivity(self, theta: Array) -> Array:
        intercept, slope = theta
        scale = (self.last - self.first) / (intercept + slope * self.first) ** 2
        return np.column_stack([[scale * slope, -scale * intercept], np.eye(2)])


def at_most_all(limits: pd.DataFrame, declines: pd.Series) -> pd.DataFrame:
    """Intervals in which a catch rate that is still above zero falls by no more than 100%."""
    names = declines.index[declines < 1]
    limits.loc[names, "upper"] = limits.loc[names, "upper"].clip(upper=1)
    return limits


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Trend(CurveFit):
    """A straight line through catch rates. Its ``se`` and ``cov`` come from the jackknife."""

    _line: CurveFit

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals. A decline of under 100% has no limit above that."""
        return at_most_all(super().confint(level), self.params[["decline"]])

    def jackknife(self, groups: ArrayLike | None = None) -> Resampled:
        """Refit with each year, or each of `groups`, left out in turn."""
        if groups is None and len(self._pooled.x) < self.n:
            groups = np.zeros(len(self._data.kept))
            groups[self._data.kept] = self.x
        return self._with_decline(self._line.jackknife(groups))

    def bootstrap(self, n: int = 1000, rng: Seed = None, *, method: str = "auto") -> Resampled:
        """Refit to `n` resamples, as any fitted curve does."""
        return self._with_decline(self._line.bootstrap(n, rng, method=method))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the catch rates and the line, on a scale that starts at zero."""
        ax = super().plot(ax)
        ax.axhline(0, color=style.GREY, linewidth=0.5)
        ax.locator_params(axis="x", integer=True)
        return ax

    def _with_decline(self, lines: Resampled) -> Resampled:
        params, samples = self.params, lines.samples
        return Resampled.of(
            params,
            pd.DataFrame(self._model.report(samples.to_numpy()), samples.index, params.index),
            method=lines.method,
            title=lines.title,
            notes=lines.notes,
            failed=lines.failed,
            fit=self,
        )


def trend(year: ArrayLike, cpue: ArrayLike) -> Trend:
    r"""Estimate how far a catch rate has fallen, from a straight line through it.

    .. math:: \text{decline} = 1 - \frac{a + b\, y_\text{last}}{a + b\, y_\text{first}}

    The standard errors come from leaving out each year in turn (Butterworth et al. 1989,
    chapter IV and figure 10a). They take the years as independent, and there is a warning if
    neighbouring years are too alike for that. The decline is that of the stock only if CPUE is in
    proportion to biomass, and it leaves out whatever was lost before the first year.

    Parameters
    ----------
    year : array-like
        At least three different years, in any order.
    cpue : array-like
        Catch per unit effort, in any unit. A zero is a year in which fishing caught nothing.
        Leave a year without data empty.

    Returns
    -------
    Trend
        With ``decline``, a fraction of the first year's fitted value that is negative for a rise,
        and the line's ``intercept`` (a) and ``slope`` (b).

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.cpue.trend([2001, 2002, 2003, 2004, 2005], [10.2, 8.6, 8.3, 6.8, 6.1])
    >>> print(f"{fit.params['decline']:.2f} with standard error {fit.se['decline']:.2f}")
    0.40 with standard error 0.03
    """
    data = _inputs.sample(year=year, cpue=cpue)
    year, cpue = data["year"], data["cpue"]
    data.require("cpue", cpue >= 0, "zero or more", "Leave a missing value empty.")
    if not cpue.any():
        raise DataError("cpue is zero in every year, so there is no decline to measure.")
    if (years := len(np.unique(year))) < 3:
        raise FitError(
            f"A trend with a standard error needs at least 3 different years, not {years}."
        )
    slips = _years.check("year", year)
    if _labels.are_years(cpue) and not (cpue % 1).any() and not _labels.are_years(year):
        slips.append(caution("cpue looks like years, and year does not. The years come first."))
    model, theta = _Decline(year.min(), year.max()), line(year, cpue, np.ones(len(year)))
    if theta[0] + theta[1] * model.first <= 1e-9 * cpue.max():
        raise FitError(
            f"The catch rate rises so steeply that the line is not above zero in {model.first:g}. "
            f"A change cannot be given as a fraction of that. Check its highest value, "
            f"{cpue.max():g} in {year[cpue.argmax()]:g}; if that is right, start the series later."
        )
    if years == len(year):
        slips += _series.jumps("cpue", cpue, year)
    else:
        means = pd.Series(cpue).groupby(year).mean()
        slips += _series.apart("cpue", cpue, data.row) or _series.jumps(
            "The mean cpue", means.to_numpy(), means.index
        )
    title = f"Decline in catch rate, {model.first:g} to {model.last:g}, with jackknife errors"
    plain = CurveFit._at(Line(), theta, data, title=title, x="year", y="cpue")
    fit = Trend._at(model, theta, data, title=title, x="year", y="cpue", _line=plain)
    if not slips and _gross(year, cpue):
        slips += plain._outliers()
    jack = fit.jackknife()
    left = len(jack.samples) - 1
    return replace(
        fit,
        se=jack.se,
        cov=jack.samples.cov(ddof=0) * left,
        notes=(*fit.notes, *slips, *jack.notes, *_doubts(fit)),
    )


def _gross(year: Array, cpue: Array) -> bool:
    """Whether a point is a gross outlier on logarithms too. Catch rates have a long upper tail."""
    time = year[cpue > 0] - year.mean()
    design = np.column_stack([np.ones(len(time)), time])
    return bool(len(_slips.outlying(np.log(cpue[cpue > 0]), design, least=np.log(1.5))))


def _doubts(fit: Trend) -> list[str]:
    notes, means = [], fit._pooled
    if len(means.x) < fit.n:
        repeated = _inputs.listed(means.x[means.size > 1])
        notes.append(
            f"There is more than one catch rate for {repeated}. Each counts equally in the line, "
            "whatever the effort behind it."
        )
    if (fit.y == 0).any():
        notes.append(
            f"The catch rate is zero in {_inputs.listed(np.unique(fit.x[fit.y == 0]))}, which is "
            "taken to mean that fishing caught nothing. If nobody fished, leave the cell empty."
        )
    if fit.params["decline"] > 1 + 1e-9:
        notes.append(
            "The line ends below zero, so the decline exceeds 100%. The catch rate fell along a "
            "curve: compare the first few years with the last few instead."
        )
    residuals = means.mean - fit.predict(means.x)
    if len(residuals) >= 6 and np.abs(residuals).max() > 1e-9 * fit.y.max():
        design = np.column_stack([np.ones(len(residuals)), means.x - means.x.mean()])
        if durbin_watson(residuals, design)[1] < 0.01:
            notes.append(
                "The catch rates run above and below the line for years at a time. Either the "
                "trend is not straight or the years are not independent, so the decline is less "
                "certain than its standard error says."
            )
    return [caution(note) for note in notes]
