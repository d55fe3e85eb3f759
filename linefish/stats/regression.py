"""Straight lines: predictive, weighted and functional regression."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd
from scipy import special

from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import FitError, caution
from .curve import CurveFit, require_spread
from .model import Model
from .moments import line, moments


class Line(Model):
    """y = intercept + slope x."""

    names: tuple[str, ...] = ("intercept", "slope")

    def curve(self, x: Array, params: Array) -> Array:
        return params[:, :1] + params[:, 1:] * x

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        slopes = np.broadcast_to([np.ones_like(x), x], (len(theta), 2, len(x)))
        return self.curve(x, theta), slopes

    def sensitivity(self, theta: Array) -> Array:
        return np.eye(2)

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        return line(x, y, weights)


def linear(x: ArrayLike, y: ArrayLike, *, weights: ArrayLike | None = None) -> CurveFit:
    r"""Fit the straight line that best predicts y from x.

    .. math:: b = \frac{\sum w (x - \bar x)(y - \bar y)}{\sum w (x - \bar x)^2},
        \qquad a = \bar y - b \bar x

    The x are taken as exact, and the errors in y as independent (Butterworth et al. 1989,
    appendix IV). A point that lies grossly far from the others is named in a warning.

    Parameters
    ----------
    x, y : array-like
        The points, in any units.
    weights : array-like, optional
        In proportion to one over each point's variance. For a mean, that is the number of
        observations behind it. Only their ratios matter.

    Returns
    -------
    CurveFit
        With ``intercept`` (a) and ``slope`` (b).

    Examples
    --------
    >>> import linefish as lf
    >>> hake = lf.datasets.load("hake_catch_effort")
    >>> print(f"{lf.stats.linear(hake['year'], hake['cpue']).params['slope']:.3f}")
    -0.307
    """
    return plain_line(x, y, weights)._naming_outliers()


def plain_line(x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None) -> CurveFit:
    """`linear` without the search for outliers, for points that the user did not give."""
    data = _inputs.sample(x=x, y=y, **({} if weights is None else {"weights": weights}))
    if weights is not None:
        data.require(
            "weights", data["weights"] > 0, "above zero", "To ignore a point, leave its row out."
        )
    require_spread(data["x"], 2, "x", "A straight line")
    theta = line(data["x"], data["y"], data.values.get("weights", np.ones(len(data["x"]))))
    kind = "Straight line" if weights is None else "Weighted straight line"
    return CurveFit._at(
        Line(), theta, data, title=f"{kind}, {len(data['x']):,} points", x="x", y="y"
    )


@dataclass(frozen=True)
class _FunctionalLine(Line):
    ratio: float | None
    pools = False

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        mean_x, mean_y, sxx, sxy, syy = moments(x, y, weights)
        ratio = syy / sxx if self.ratio is None else self.ratio
        # The root p + sqrt(p² + ratio), in whichever of its two forms does not cancel.
        excess = syy - ratio * sxx
        root = np.hypot(excess, 2 * np.sqrt(ratio) * sxy) + np.abs(excess)
        slope = np.where(excess >= 0, root / (2 * sxy), 2 * ratio * sxy / root)
        return np.stack([mean_y - slope * mean_x, slope], axis=-1)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class FunctionalFit(CurveFit):
    """A line through points that have error in both x and y.

    Attributes
    ----------
    ratio : float
        The ratio of error variances, y over x, that was given or implied.
    """

    ratio: float
    _bootstraps: ClassVar[tuple[str, ...]] = ("pairs",)
    _least_squares: ClassVar[bool] = False

    def _grid(self) -> Array:
        return np.linspace(self.x.min(), self.x.max(), 200)

    def _design(self) -> Array:
        return np.column_stack([np.ones(self.n), self.x])

    def _linearised(self) -> tuple[Array, Array, Array]:
        # The observed x shares its error with the residual. The estimated true x does not.
        slope = self._theta[1]
        true_x = self.x + slope * self.residuals / (self.ratio + slope**2)
        fitted, slopes = self._model.evaluate(true_x, self._theta[None])
        return true_x, fitted[0], slopes[0].T


def functional(x: ArrayLike, y: ArrayLike, *, ratio: float | None = None) -> FunctionalFit:
    r"""Estimate the straight-line relation between two quantities that both have error.

    .. math:: b = p \pm \sqrt{p^2 + \lambda},
        \qquad p = \frac{S_{yy} - \lambda S_{xx}}{2 S_{xy}}

    S are sums of squares and products about the means, and the root takes the sign of
    :math:`S_{xy}` (Butterworth et al. 1989, appendix I). The slope's coefficient of variation is
    :math:`\sqrt{(1 - r^2) / ((n - 2) r^2)}` for a known ratio, and :math:`|r|` times that for
    the geometric-mean line. Neither allows for the ratio being wrong.

    Parameters
    ----------
    x, y : array-like
        The points, with independent errors.
    ratio : float, optional
        :math:`\lambda`, the variance of the errors in y divided by that of the errors in x.
        Without it the result is the geometric-mean line, of slope :math:`\pm\sqrt{S_{yy}/S_{xx}}`.

    Returns
    -------
    CurveFit
        With ``intercept`` and ``slope``. Its residuals are vertical, and its bootstrap redraws
        whole points.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.stats.functional([1, 2, 3, 4, 5], [2.5, 3.5, 6.5, 7.5, 10.5], ratio=1)
    >>> print(f"{fit.params['slope']:.3f}")
    2.048
    """
    data = _inputs.sample(x=x, y=y)
    if ratio is not None:
        ratio = _inputs.number("ratio", ratio, at_least=0)
    x, y, n = data["x"], data["y"], len(data["x"])
    require_spread(x, 2, "x", "A straight line")
    mean_x, _, sxx, sxy, syy = moments(x, y, np.ones(n))
    if np.ptp(y) == 0 or sxy**2 <= 1e-24 * sxx * syy:
        raise FitError("x and y are uncorrelated, so a functional line has no direction.")
    r2, notes = min(float(sxy**2 / (sxx * syy)), 1.0), []
    if ratio is None:
        notes.append(
            "No ratio of error variances was given, so each variable's error is taken to be in "
            "proportion to its own spread."
        )
    if n > 2 and special.betainc((n - 2) / 2, 0.5, 1 - r2) > 0.05:
        notes.append(
            caution(
                f"The correlation of x and y ({np.sign(sxy) * np.sqrt(r2):.2f}) could be chance. "
                "A functional line is steep even between unrelated quantities."
            )
        )
    model = _FunctionalLine(ratio)
    theta = model.refit(x, y[None], np.ones((1, n)), np.zeros(2), False)[0]
    kind = "Geometric-mean line" if ratio is None else f"Functional line for a ratio of {ratio:g}"
    fit = FunctionalFit._at(
        model,
        theta,
        data,
        title=f"{kind}, {n:,} points",
        x="x",
        y="y",
        notes=notes,
        ratio=float(syy / sxx) if ratio is None else ratio,
    )._naming_outliers()
    if not fit.df:
        return fit
    slope_variance = theta[1] ** 2 * (1 - r2) / fit.df / (1 if ratio is None else r2)
    cov = slope_variance * np.outer([-mean_x, 1], [-mean_x, 1]) + np.diag([fit.sigma**2 / n, 0])
    names = fit.params.index
    return replace(
        fit,
        se=pd.Series(np.sqrt(np.diag(cov)), index=names),
        cov=pd.DataFrame(cov, index=names, columns=names),
    )
