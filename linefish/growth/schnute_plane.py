"""Schnute's (a, b) plane: which shapes of curve the data allow."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs
from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError
from ..stats.curve import CurveFit
from ..stats.optimise import minimise
from . import curves
from ._models import Schnute

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SHAPES = {
    1: "starts from zero at some age, is S-shaped, and levels off",
    2: "starts from zero at some age, slows from the start, and levels off",
    3: "starts from zero at some age, slows at first, and never levels off",
    4: "starts from zero at some age, and keeps speeding up",
    5: "rises from a lower limit above zero, and keeps speeding up",
    6: "rises from a lower limit above zero, and becomes infinite at some age",
    7: "rises from zero in the far past, and becomes infinite at some age",
    8: "rises from zero in the far past, is S-shaped, and levels off",
}
NAMED = {1: "von Bertalanffy", 1 / 3: "Pütter", 0: "Gompertz", -1: "logistic"}


def schnute_region(a: float, b: float, *, y1: float, y2: float, t1: float, t2: float) -> int:
    r"""Which of the eight regions of the (a, b) plane a curve lies in.

    Four lines divide the plane: a = 0, b = 0, b = 1 and
    :math:`b = -a (t_2 - t_1) / \ln(y_2 / y_1)` (Butterworth et al. 1989, appendix V). Only the
    curves of regions 1, 2 and 8 level off.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.growth.schnute_region(0.58, -0.19, y1=97.8, y2=538.2, t1=2, t2=11)
    8
    """
    a, b = _inputs.number("a", a), _inputs.number("b", b)
    y1, t1 = _inputs.number("y1", y1, above=0), _inputs.number("t1", t1)
    y2, t2 = _inputs.number("y2", y2, above=y1), _inputs.number("t2", t2, above=t1)
    if a * (t2 - t1) + b * np.log(y2 / y1) <= 0:
        return 5 if b >= 0 else 6 if a < 0 else 7
    if a <= 0:
        return 3 if b > 1 else 4
    return 2 if b >= 1 else 1 if b > 0 else 8


def draw_plane(
    ax: Axes, rate: float, a_limits: tuple[float, float], b_limits: tuple[float, float]
) -> None:
    """Draw and number the regions, where ``rate = ln(y2 / y1) / (t2 - t1)``."""
    thin: dict[str, Any] = {"color": style.GREY, "linewidth": 0.8}
    ax.plot([0, 0], b_limits, **thin)
    ax.plot(a_limits, [0, 0], **thin)
    ax.plot([-rate, max(a_limits[1], -rate)], [1, 1], **thin)
    ax.plot(-rate * np.array(b_limits), b_limits, **thin)
    a, b = (
        grid.ravel() for grid in np.meshgrid(*(np.linspace(*v, 16) for v in (a_limits, b_limits)))
    )
    ends = {"y1": 1.0, "y2": float(np.exp(rate)), "t1": 0.0, "t2": 1.0}
    regions = np.array([schnute_region(*point, **ends) for point in zip(a, b, strict=True)])
    for region in np.unique(regions):
        inside = regions == region
        ax.text(
            a[inside].mean(),
            b[inside].mean(),
            str(region),
            color=style.GREY,
            ha="center",
            va="center",
        )
    ax.set(xlim=a_limits, ylim=b_limits, xlabel="a (per year)", ylabel="b")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SchnuteFit(CurveFit):
    """Schnute's curve fitted to sizes at age. It adds the tools for choosing a simpler curve."""

    @property
    def _family(self) -> Schnute:
        return cast(Schnute, self._model)

    @property
    def region(self) -> int:
        """The region of the (a, b) plane in which the best fit lies; see `schnute_region`."""
        t1, t2 = self._family.reference
        return schnute_region(**self.params.to_dict(), t1=t1, t2=t2)

    @property
    def shape(self) -> str:
        """What the curves of that region look like."""
        return SHAPES[self.region]

    def landmarks(self) -> pd.Series:
        """The asymptote, the age at size zero, and the age and size at the inflection.

        Each is NaN if the curve has none.
        """
        y1, y2, a, b = self.params
        t1, t2 = self._family.reference
        rise, bend = np.log(y2 / y1), a * (t2 - t1)
        with np.errstate(all="ignore"):
            height, _ = curves.asymptote(np.array(rise), np.array(bend), np.array(b))
            # y to the power b falls to zero, if at all, where e^(a (t - t1)) has this value.
            zero = np.expm1(b * rise) / (np.exp(b * rise) - np.exp(-bend))
            t0 = t1 + np.log(zero) / a if b > 0 else np.nan
            turn = t1 + np.log(zero / b) / a if self.region in (1, 3, 8) else np.nan
        marks = {"linf": y1 * np.exp(height), "t0": t0, "inflection_age": turn}
        return pd.Series({**marks, "inflection_size": self.predict(turn)}, dtype=float)

    @elementwise("a", "b")
    def joint_region(self, a: ArrayLike, b: ArrayLike, level: float = 0.95) -> np.ndarray:
        r"""Whether each pair (a, b) lies in their joint confidence region.

        A pair does if, with y1 and y2 refitted, its sum of squares is at most

        .. math:: SS_\text{min} \left[1 + \frac{2}{n - 4} F_{2,\,n-4}\right]

        Examples
        --------
        >>> import linefish as lf
        >>> cisco = lf.datasets.load("cisco_weights")
        >>> fit = lf.growth.fit(cisco["age"], cisco["mass"], model="schnute")
        >>> fit.joint_region([0.54, 0.3], [0, 1])
        array([ True, False])
        """
        return self._excess(a, b, level) <= 1

    def plot_plane(self, ax: Axes | None = None, level: float = 0.95) -> Axes:
        """Draw the joint confidence region on the (a, b) plane, with the named curves' b."""
        ax = style.axes(ax)
        best, reach = self.params[["a", "b"]], 2 * self._t(level) * self.se[["a", "b"]]
        span = self._family.span
        rate = (self._theta[1] - self._theta[0]) / span
        reach = np.minimum(reach, [30 / span, 30])
        a_limits = (min(best["a"] - reach["a"], -1.5 * rate), max(best["a"] + reach["a"], 1 / span))
        b_limits = (min(best["b"] - reach["b"], -1.3), max(best["b"] + reach["b"], 1.6))
        # The region is a thin slanted sliver, so the grid is laid along it, finest in the middle.
        slant = self.cov.loc["a", "b"] / self.cov.loc["b", "b"]
        near = best["b"] + reach["b"] * np.linspace(-1, 1, 41)
        along = np.union1d(np.linspace(*b_limits, 41), near)
        across = np.ptp(a_limits) * np.sinh(np.linspace(-5, 5, 61)) / np.sinh(5)
        a, b = np.broadcast_arrays(best["a"] + slant * (along - best["b"]) + across[:, None], along)
        excess = np.sqrt(np.clip(self._excess(a, b, level), 0, 100))
        ax.contourf(a, b, excess, [0, 1], colors=[style.SKY], alpha=0.6)
        draw_plane(ax, rate, a_limits, b_limits)
        for value, name in NAMED.items():
            ends = [max(0, -value * rate), a_limits[1]]
            ax.plot(ends, [value, value], ":", color=style.BLUE, linewidth=1)
            ax.text(ends[1], value, name, color=style.BLUE, ha="right", va="bottom", size=9)
        ax.plot(best["a"], best["b"], "o", color=style.RED)
        return ax

    def _excess(self, a: ArrayLike, b: ArrayLike, level: float) -> Array:
        """The rise in the sum of squares at each (a, b), as a share of what `level` allows."""
        if not self.df or self.rss <= 0:
            raise FitError("The curve fits exactly, so there is no confidence region to find.")
        a, b = np.broadcast_arrays(np.asarray(a, dtype=float), np.asarray(b, dtype=float))
        if not (np.isfinite(a).all() and np.isfinite(b).all()):
            raise DataError("a and b must be finite numbers.")
        means, log = self._pooled, self.error == "multiplicative"
        objective = self._family.objective(means.x, log)
        theta = np.tile(self._theta, (a.size + 1, 1))
        theta[1:, 2], theta[1:, 3] = a.ravel() * self._family.span, b.ravel()
        rss = minimise(objective, theta, means.mean, means.weight, free=[0, 1], steps=50).rss
        allowed = 2 * self.sigma**2 * special.fdtri(2, self.df, _inputs.confidence(level))
        return ((rss[1:] - rss[0]) / allowed).reshape(a.shape)
