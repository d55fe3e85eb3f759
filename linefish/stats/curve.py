"""A fitted curve: the result that lines, growth curves and ogives have in common."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from .._checking import _inputs, _slips
from .._checking._formulas import elementwise
from .._checking._lengths import are_whole
from .._common._types import Array, ArrayLike, Error, Seed
from ..errors import FitError, caution
from . import resampling
from .checks import examine
from .diagnostics import Diagnostics
from .fitted_points import FittedPoints
from .model import Model
from .resampled import Resampled


def on_scale(data: _inputs.Sample, name: str, error: Error) -> Array:
    """The column `name` on the scale that is fitted: as it is, or its logarithm."""
    _inputs.choice("error", error, ("additive", "multiplicative"))
    if error == "additive":
        return data[name]
    data.require(
        name,
        data[name] > 0,
        "above zero for a fit on logarithms",
        "If that stands for a missing value, leave the cell empty.",
    )
    return np.log(data[name])


def require_spread(x: Array, parameters: int, name: str, model: str) -> None:
    """Refuse data that have fewer distinct x than the curve has parameters."""
    distinct = len(np.unique(x, axis=0 if x.ndim > 1 else None))
    if distinct < parameters:
        raise FitError(
            f"{model} has {_inputs.counted(parameters, 'parameter')}, so it needs at least "
            f"{parameters} different values of {name}. These data have {distinct}."
        )


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CurveFit(FittedPoints):
    """A curve fitted to points.

    Its standard errors treat the curve as linear in its parameters near the best fit, and the
    errors as independent and of equal variance. ``diagnostics`` tests the last two assumptions;
    ``jackknife`` and ``bootstrap`` need fewer.

    Attributes
    ----------
    x, y, weights : numpy.ndarray
        The points that were used, in the order given.
    error : str
        ``"additive"``, or ``"multiplicative"`` if logarithms were fitted.
    residuals : numpy.ndarray
        Observed minus fitted, on the fitted scale.
    rss : float
        The sum of the squared residuals, weighted if the fit was.
    cov : pandas.DataFrame
        The covariances of the estimates.
    """

    # Whether the fit minimises `rss`, as `aic`, the F test and `compare` assume.
    _least_squares: ClassVar[bool] = True

    @classmethod
    def _at(
        cls,
        model: Model,
        theta: Array,
        data: _inputs.Sample,
        *,
        title: str,
        x: str | list[str],
        y: str,
        error: Error = "additive",
        notes: Iterable[str] = (),
        **extra: Any,
    ) -> Self:
        """Work out the fit whose best working parameters are `theta`; `x` and `y` name columns."""
        xs = data[x] if isinstance(x, str) else np.column_stack([data[name] for name in x])
        weights = data.values.get("weights", np.ones(len(xs)))
        fitted, slopes = model.objective(xs, error == "multiplicative")(theta[None])
        residuals = on_scale(data, y, error) - fitted[0]
        rss, df = float(weights @ residuals**2), len(xs) - len(theta)
        notes = [*data.notes, *notes]
        if df == 0:
            notes.append(
                caution(
                    "There are as many parameters as points, so the curve passes through them "
                    "all and nothing is left from which to estimate its precision."
                )
            )
        working = cls._covariance(slopes[0].T, fitted[0], weights, rss / df if df else np.nan)
        change = model.sensitivity(theta)
        cov, names = change.T @ working @ change, list(model.names)
        if model.positive:
            extra.setdefault("_positive", model.positive)
        return cls(
            title=title,
            params=pd.Series(model.report(theta[None])[0], index=names),
            se=pd.Series(np.sqrt(np.abs(np.diag(cov))), index=names),
            notes=tuple(notes),
            df=df,
            x=xs,
            y=data[y],
            weights=weights,
            error=error,
            residuals=residuals,
            rss=rss,
            cov=pd.DataFrame(cov, index=names, columns=names),
            _model=model,
            _theta=theta,
            _data=data,
            _labels=(data.labels[x if isinstance(x, str) else x[0]], data.labels[y]),
            **extra,
        )

    @staticmethod
    def _covariance(slopes: Array, fitted: Array, weights: Array, variance: float) -> Array:
        """The covariance of the working parameters, from the derivatives (points, p)."""
        design = slopes * np.sqrt(weights)[:, None]
        norms = np.linalg.norm(design, axis=0)
        _, singular, directions = np.linalg.svd(design / norms, full_matrices=False)
        root = directions / singular[:, None] / norms
        return variance * root.T @ root

    @property
    def aic(self) -> float:
        """Akaike's information criterion on the fitted scale, counting `sigma` as a parameter.

        It is built on vertical distances, so it is NaN for a fit that allows for error in x.
        """
        if not self._least_squares:
            return np.nan
        with np.errstate(divide="ignore"):
            deviance = self.n * (np.log(2 * np.pi * self.rss / self.n) + 1)
        return float(deviance - np.log(self.weights).sum() + 2 * (len(self._theta) + 1))

    @elementwise()
    def predict(self, x: ArrayLike) -> Any:
        """The curve at `x`: a number for a number, and with the labels of a Series or a table.

        With multiplicative error this is the median of y, which lies a little below its mean.
        """
        places = _inputs.array("x", x)
        values = self._curves(_inputs.numeric("x", places.ravel()), self._estimates)[0]
        return values.reshape(places.shape) if places.ndim else float(values[0])

    def diagnostics(self) -> Diagnostics:
        """Check the fit for trends, outliers, influence, changing spread and normality."""
        return examine(self)

    def jackknife(self, groups: ArrayLike | None = None) -> Resampled:
        r"""Refit with each point left out in turn (Butterworth et al. 1989, equation 3.6).

        .. math:: \mathrm{se}^2 = \frac{n-1}{n} \sum_j (p_{(j)} - \bar p)^2

        Parameters
        ----------
        groups : array-like, optional
            A label, such as the trip or the year, for each row of the original data. Whole groups
            are then left out. Use this when the points within a group resemble each other.

        Examples
        --------
        >>> import linefish as lf
        >>> fit = lf.stats.linear([1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1])
        >>> print(f"{fit.jackknife().se['slope']:.3f}")
        0.061
        """
        return resampling.jackknife(self, groups)

    def bootstrap(self, n: int = 1000, rng: Seed = None, *, method: str = "auto") -> Resampled:
        """Refit to `n` resamples of the data (Butterworth et al. 1989, appendix VI).

        Parameters
        ----------
        n : int
            The number of resamples.
        rng : int or numpy.random.Generator, optional
            A seed, to get the same answer each time.
        method : {"auto", "conditioned", "residual", "pairs"}
            ``"conditioned"`` redraws the points at each x from among themselves. Drawing from
            m points understates their variance by (m - 1) / m, so they are first spread about
            their mean to make that up; a point alone at its x borrows a residual from its
            neighbours. ``"residual"`` adds redrawn residuals to the curve, and so assumes equal
            variance. ``"pairs"`` redraws whole points. ``"auto"`` conditions unless most points
            are alone at their x. The result's title and notes say which was used.

        Examples
        --------
        >>> import linefish as lf
        >>> fish = lf.datasets.load("simulated_steenbras")
        >>> fit = lf.growth.fit(fish["age"], fish["length"], error="multiplicative")
        >>> fit.bootstrap(200, rng=1).samples.shape
        (200, 3)
        """
        return resampling.bootstrap(self, n, rng, method)

    def _naming_outliers(self, counts: Array | None = None) -> Self:
        """This fit, with a warning and a note for its `_outliers`."""
        notes = self._outliers(counts)
        return replace(self, notes=(*self.notes, *notes)) if notes else self

    def _outliers(self, counts: Array | None = None) -> list[str]:
        """Warn if some rows lie grossly far from the rest, and return the note.

        However tight the others are, such a row must be out by a factor of 1.5 on logarithms, or
        else by half the range of the middle half of y. Where y is fitted on the logarithms of
        `counts`, a row is excused if it has, and should have, only a few.
        """
        root = np.sqrt(self.weights / np.median(self.weights))
        log = self.error == "multiplicative"
        least = np.log(1.5) if log else np.ptp(np.quantile(self.y, [0.25, 0.75])) / 2
        least = max(least, 1e-6 * np.abs(self._observed).max())
        slopes = self._design() * root[:, None]
        found = _slips.outlying(self.residuals * root, slopes, least=least)
        if counts is not None and are_whole(counts):
            found = found[(counts * np.exp(np.maximum(-self.residuals, 0)))[found] >= 10]
        return _slips.told(_slips.far_points(found, self._describe))

    def _design(self) -> Array:
        """The derivatives (points, parameters) by which the curve could follow an outlier."""
        return self._linearised()[2]

    def _describe(self, place: int) -> str:
        """Name the point at a position by its row and its values."""
        x, (x_name, y_name) = np.ravel(self.x[place])[0], self._labels
        return f"row {self._data.rows[place]} ({x_name} = {x:g}, {y_name} = {self.y[place]:g})"
