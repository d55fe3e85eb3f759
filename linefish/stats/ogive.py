"""The logistic ogive, and its fit to yes-or-no observations by maximum likelihood."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from scipy import special

from .. import style
from .._checking import _inputs, _slips
from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import FitError, caution
from .checks import influence, point_table, worst
from .curve import CurveFit
from .diagnostics import Check, Diagnostics
from .model import Model, leverages, pool
from .optimise import solve
from .significance import LEVEL

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LN19 = np.log(19)  # an ogive reaches 95% this many deltas above its midpoint


@elementwise()
def logistic_ogive(x: ArrayLike, x50: ArrayLike, delta: ArrayLike) -> Any:
    r"""The S-shaped rise of a proportion from 0 to 1.

    .. math:: P(x) = \frac{1}{1 + e^{-(x - x_{50}) / \delta}}

    Half is reached at `x50`, and 95% at ``x50 + 2.94 * delta``. Both are in the units of `x`.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.stats.logistic_ogive([25, 30, 35], x50=30, delta=2).round(3)
    array([0.076, 0.5  , 0.924])
    """
    return special.expit((np.asarray(x, dtype=float) - np.asarray(x50)) / np.asarray(delta))


@dataclass(frozen=True)
class _Ogive(Model):
    """Works on the log odds, a straight line in (x - centre) / scale."""

    centre: float
    scale: float
    names = positive = ("x50", "delta")

    def curve(self, x: Array, params: Array) -> Array:
        return logistic_ogive(x, params[:, :1], params[:, 1:])

    def design(self, x: Array) -> Array:
        return np.array([np.ones_like(x), (x - self.centre) / self.scale])

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        share = special.expit(theta @ self.design(x))
        return share, (share * (1 - share))[:, None] * self.design(x)

    def report(self, theta: Array) -> Array:
        delta = self.scale / np.where(theta[:, 1] > 0, theta[:, 1], np.nan)
        return np.column_stack([self.centre - theta[:, 0] * delta, delta])

    def maximise(self, x: Array, y: Array, weights: Array) -> Array:
        """Newton's method from a flat start, from which it climbs without overshooting.

        It fits every row at once, which for a bootstrap is several times faster than SciPy.
        """
        design, theta = self.design(x), np.zeros((len(y), 2))
        for _ in range(60):
            share, slopes = self.evaluate(x, theta)
            information = (slopes * weights[:, None]) @ design.T
            step = solve(information, (weights * (y - share)) @ design.T, np.zeros(len(y)))
            theta += step
            moving = np.abs(step).max(axis=1) > 1e-9 * (1 + np.abs(theta).max(axis=1))
            if not moving.any():
                break
        return np.where(moving[:, None], np.nan, theta)

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        y, weights = np.broadcast_arrays(y, weights)
        first_yes = np.where((weights > 0) & (y > 1e-9), x, np.inf).min(axis=1)
        last_no = np.where((weights > 0) & (y < 1 - 1e-9), x, -np.inf).max(axis=1)
        params, mixed = np.full((len(y), 2), np.nan), first_yes < last_no
        params[mixed] = self.report(self.maximise(x, y[mixed], weights[mixed]))
        return params


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class OgiveFit(CurveFit):
    """A logistic ogive fitted to ones and zeros.

    Its standard errors and AIC come from the binomial likelihood. Its bootstrap redraws whole
    observations, and its diagnostics leave out the checks that assume normal errors.
    """

    _bootstraps: ClassVar[tuple[str, ...]] = ("pairs",)
    _least_squares: ClassVar[bool] = False

    @staticmethod
    def _covariance(slopes: Array, fitted: Array, weights: Array, variance: float) -> Array:
        binomial = np.maximum(fitted * (1 - fitted), 1e-300)
        return CurveFit._covariance(slopes, fitted, weights / binomial, 1.0)

    @property
    def aic(self) -> float:
        """Akaike's information criterion, from the binomial likelihood."""
        return float(4 - 2 * np.log1p(-np.abs(self.residuals)).sum())

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the ogive, and the observed proportions in up to 15 classes."""
        ax = style.axes(ax)
        classes, grid = self._classes(15), self._grid()
        count = np.bincount(classes)
        x, y = (np.bincount(classes, values) / count for values in (self.x, self.y))
        style.points(ax, x, y)
        ax.plot(grid, self.predict(grid), color=style.RED)
        ax.set(xlabel=style.literal(self._labels[0]))
        ax.set(ylabel=style.literal(f"proportion {self._labels[1]}"))
        return ax

    def diagnostics(self) -> Diagnostics:
        """Check the fit for a wrong shape, improbable observations and influence."""
        x, fitted, slopes = self._linearised()
        spread = np.sqrt(np.maximum(fitted * (1 - fitted), 1e-300))
        leverage = leverages(slopes / spread[:, None])
        standard = self.residuals / spread / np.sqrt(np.maximum(1 - leverage, 1e-9))
        deviance = np.sqrt(-2 * np.log(np.maximum(1 - np.abs(self.residuals), 1e-300)))
        points = point_table(self, x, fitted, standard, np.sign(standard) * deviance, leverage)

        # The chance that some observation is as improbable as the least probable one.
        rare = np.minimum(fitted, 1 - fitted)
        least = 1 - np.abs(self.residuals).max()
        p_value = float(-np.expm1(np.log1p(-rare[rare <= least * (1 + 1e-9) + 1e-15]).sum()))
        outliers = Check.tested(
            least,
            p_value,
            "",
            "No observation is less likely than chance allows",
            f"Check the record of {worst(self, points, points['studentised'].abs())}, which is "
            "very unlikely under this ogive",
        )
        checks = {
            "lack_of_fit": self._shape(fitted),
            "outliers": outliers,
            "influence": influence(self, points),
        }
        return Diagnostics(checks=checks, points=points, _fit=self)

    def _shape(self, fitted: Array) -> Check:
        """Hosmer and Lemeshow's test, over the classes in which both outcomes are expected."""
        classes = self._classes(10)
        misfit = np.bincount(classes, self.residuals)
        variance = np.bincount(classes, fitted * (1 - fitted))
        used = variance >= 0.5
        if used.sum() < 3:
            return Check(None, "Too few classes hold both outcomes to test the ogive's shape.")
        statistic = float((misfit[used] ** 2 / variance[used]).sum())
        return Check.tested(
            statistic,
            special.chdtrc(used.sum() - 2, statistic),
            f"chi-squared = {statistic:.1f}, ",
            "The ogive passes as near the observed proportions as chance allows",
            "The ogive misses the observed proportions by more than chance",
        )

    def _classes(self, most: int) -> np.ndarray:
        """Number the points by classes of x that hold about equally many, keeping ties together."""
        if len(self._pooled.x) <= most:
            return self._pooled.place
        edges = np.quantile(self.x, np.linspace(0, 1, most + 1)[1:-1])
        return np.unique(np.searchsorted(edges, self.x), return_inverse=True)[1]


def _strays(x: Array, y: Array) -> np.ndarray:
    """The positions of up to three zeros far above every other x, or of ones far below them."""
    order, found = np.argsort(x, kind="stable"), []
    for count in (3, 2, 1) if len(x) >= 15 else ():
        top, bottom, rest = order[-count:], order[:count], x[order[count:-count]]
        if x[top[0]] > 2 * rest[-1]:
            found += [at for at in top[::-1] if not y[at]]
        if 0 < 3 * x[bottom[-1]] < rest[0]:
            found += [at for at in bottom if y[at]]
    return np.array(list(dict.fromkeys(found)), dtype=int)


def fit_ogive(data: _inputs.Sample, *, x: str, y: str, no: str, title: str) -> OgiveFit:
    """Fit a rising ogive to the column `y` of ones and zeros; `no` is the word for a zero."""
    xs, ys, name = data[x], data[y], data.labels[x]
    data.require(y, (ys == 0) | (ys == 1), "1 or 0 (True or False), with a row for each individual")
    if ys.all() or not ys.any():
        raise FitError(f"All {len(ys):,} are {y if ys.any() else no}. An ogive needs some of each.")
    slip = _slips.far_points(
        _strays(xs, ys),
        lambda at: f"row {data.rows[at]} ({name} = {xs[at]:g}, {y if ys[at] else no})",
    )
    falling = FitError(
        f"The proportion {y} does not rise with {name}. Check that 1 means {y} and 0 means {no}."
        + (f" {slip}" if slip else "")
    )
    if xs[ys == 1].mean() <= xs[ys == 0].mean():
        raise falling
    last_no, first_yes = xs[ys == 0].max(), xs[ys == 1].min()
    if last_no <= first_yes:
        raise FitError(
            f"All are {no} below {name} = {first_yes:g} and all are {y} above {last_no:g}, with no "
            "overlap, so the ogive is a step whose width cannot be estimated. Half is reached "
            f"from {last_no:g} to {first_yes:g}; sample more around there."
        )
    model, means = _Ogive(float(xs.mean()), float(xs.std())), pool(xs, ys, np.ones(len(xs)))
    theta = model.maximise(means.x, means.mean[None], means.weight[None])[0]
    if not theta[1] > 0:
        raise falling
    x50, notes = model.report(theta[None])[0, 0], _slips.told(slip)
    if not xs.min() <= x50 <= xs.max():
        notes.append(
            caution(
                f"x50 ({x50:.4g}) lies outside the sample, which runs from {xs.min():g} to "
                f"{xs.max():g}. It is an extrapolation."
            )
        )
    if special.chdtrc(1, len(xs) * np.corrcoef(xs, ys)[0, 1] ** 2) > LEVEL:
        notes.append(caution(f"The rise in the proportion {y} with {name} could be chance."))
    return OgiveFit._at(model, theta, data, title=title, x=x, y=y, notes=notes)
