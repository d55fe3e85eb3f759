"""Growth from the increments of tagged fish."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special

from .. import style
from .._checking import _inputs, _slips
from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from ..stats.curve import CurveFit
from ..stats.model import Model
from ..stats.optimise import Minima, dips, minimise
from ..stats.rivals import with_rival_curve
from ._models import STEP
from ._records import odd_returns
from .fitting import doubts

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class _Fabens(Model):
    """x holds the length at release and the time at liberty.

    The working parameters are k and, unless linf is fixed, the product k linf. The product stays
    finite as k passes through zero.
    """

    linf: float | None
    steepest: float
    positive = ("linf", "k")

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return ("linf", "k") if self.linf is None else ("k",)

    def curve(self, x: Array, params: Array) -> Array:
        theta = np.column_stack([params[:, -1], params[:, 0] * params[:, -1]])
        return self.evaluate(x, theta[:, : params.shape[1]])[0]

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        (length, years), k = x.T, theta[:, :1]
        speed = (theta[:, 1:] if self.linf is None else k * self.linf) - k * length
        # The time at that first speed which would give the same growth.
        time = years * special.exprel(-k * years)
        flat = np.abs(k * years) < 1e-7
        change = np.where(flat, -(years**2) / 2, (years * np.exp(-k * years) - time) / (k + flat))
        slopes = [speed * change + ((self.linf or 0) - length) * time, time]
        return length + speed * time, np.stack(slopes[: theta.shape[1]], axis=1)

    def report(self, theta: Array) -> Array:
        good = (theta > 0).all(axis=1) & (theta[:, 0] < self.steepest)
        k = np.where(good, theta[:, 0], np.nan)
        return k[:, None] if self.linf is not None else np.column_stack([theta[:, 1] / k, k])

    def sensitivity(self, theta: Array) -> Array:
        if self.linf is not None:
            return np.eye(1)
        return np.array([[-theta[1] / theta[0] ** 2, 1], [1 / theta[0], 0]])


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class TagFit(CurveFit):
    """Growth fitted to tag returns. ``x`` has two columns: length at release, and years free.

    ``y`` is the length at recapture. A band takes rows of (length at release, years).
    """

    @elementwise()
    def predict(self, x: ArrayLike, years: ArrayLike = 1.0) -> Any:
        """The length that a fish of length `x` is expected to reach after `years`."""
        length, time = np.broadcast_arrays(np.asarray(x, float), np.asarray(years, float))
        pairs = np.column_stack([length.ravel(), time.ravel()])
        return self._curves(pairs, self._estimates)[0].reshape(length.shape)[()]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw length a year after release against length at release.

        Each fish is drawn at the fitted line plus its own residual, which allows for its time
        at liberty. Growth stops where the line meets the dashed diagonal.
        """
        ax = style.axes(ax)
        length, grid = self.x[:, 0], self._grid()[:, 0]
        ax.plot(grid, grid, "--", color=style.GREY, linewidth=1)
        style.points(ax, length, self.predict(length) + self.residuals)
        ax.plot(grid, self.predict(grid), color=style.RED)
        ax.set(xlabel=style.literal(self._labels[0]))
        ax.set(ylabel=style.literal(f"{self._labels[1]}, adjusted to one year free"))
        return ax

    def _grid(self) -> Array:
        length = np.linspace(self.x[:, 0].min(), self.x[:, 0].max(), 50)
        return np.column_stack([length, np.ones(50)])

    def _linearised(self) -> tuple[Array, Array, Array]:
        _, fitted, slopes = super()._linearised()
        return self.x[:, 0], fitted, slopes


def fit_tags(
    length1: ArrayLike, length2: ArrayLike, years: ArrayLike, *, linf: float | None = None
) -> TagFit:
    r"""Fit von Bertalanffy growth to tag returns, by Fabens's (1965) method.

    .. math:: L_2 = L_1 + (L_\infty - L_1) \left(1 - e^{-k \Delta t}\right)

    It needs no ages, and so gives no t0. It assumes that tagging does not slow growth and that
    all fish share one linf. Where they do not, linf comes out too high and k too low.

    Parameters
    ----------
    length1, length2 : array-like
        Length at release and at recapture, in one unit.
    years : array-like
        Time at liberty, in years.
    linf : float, optional
        An asymptote known from elsewhere. Then only k is estimated, and its standard error does
        not allow for error in linf.

    Returns
    -------
    TagFit
        With ``linf`` and ``k``, or ``k`` alone.

    Examples
    --------
    >>> import linefish as lf
    >>> tags = lf.datasets.load("steenbras_tags")
    >>> fit = lf.growth.fit_tags(tags["length1"], tags["length2"], tags["days"] / 365, linf=70)
    >>> print(f"{fit.params['k']:.3f}")
    0.081
    """
    data = _inputs.sample(length1=length1, length2=length2, years=years)
    for name in ("length1", "length2"):
        data.require(name, data[name] > 0, "above zero")
    data.require("years", data["years"] >= 0, "zero or more", "Check the two dates.")
    first, second, time = data["length1"], data["length2"], data["years"]
    free, notes = time > 0, []
    if linf is not None:
        linf = _inputs.number("linf", linf, above=0)
        if linf <= np.median(first):
            raise DataError(
                f"linf is {linf:g}, but half of the fish were at least {np.median(first):g} long "
                "at release. Are both in the same unit?"
            )
        notes += _slips.told(_slips.far_linf(linf, second.max()))
        notes.append(f"linf was fixed at {linf:g}.")
    if len(np.unique(np.column_stack([first, time])[free], axis=0)) < (2 if linf is None else 1):
        raise FitError("There are too few different fish with some time at liberty to fit growth.")
    if time.max() > 50:
        notes.append(
            caution(
                f"The longest time at liberty is {time.max():g} years. If these are days, divide "
                "them by 365: otherwise k is per day."
            )
        )
    model = _Fabens(linf, STEP / time[free].min())
    slip = _unlike(first, second) or odd_returns(data)
    with _slips.blamed(slip):
        found = _search(model, np.column_stack([first, time]), second)
    notes += _slips.told(slip)
    result = TagFit._at(
        model,
        found.theta[0],
        data,
        title=f"Von Bertalanffy growth from {len(first):,} tag returns",
        x=["length1", "years"],
        y="length2",
        notes=notes,
    )
    result = with_rival_curve(
        result, found, "More returns, after both short and long times, would help."
    )
    if linf is not None:
        return result
    return replace(result, notes=(*result.notes, *doubts(result, second.max())))


def _unlike(first: Array, second: Array) -> str | None:
    """Whether the two lengths differ by more than growth could make them."""
    ratio = second / first
    if np.quantile(ratio, 0.1) < 5 and np.quantile(ratio, 0.9) > 0.5:
        return None
    return f"length2 is typically {np.median(ratio):.2g} times length1. Are both in the same unit?"


def _search(model: _Fabens, x: Array, length2: Array) -> Minima:
    """The minima, best first, from the dips of a grid over k. The other parameter is linear."""
    if (length2 - x[:, 0]) @ x[:, 1] <= 0:
        raise FitError(
            "On the whole these fish did not grow. Check that the length at release comes first."
        )
    k = np.geomspace(1e-6 / x[:, 1].max(), 2 * model.steepest, 150)
    objective, weights = model.objective(x, False), np.ones(len(x))
    if model.linf is None:
        start = np.column_stack([k, k * length2.mean()])
        grid = minimise(objective, start, length2, weights, free=[1])
    else:
        grid = minimise(objective, k[:, None], length2, weights, steps=0)
    straight, sudden = grid.rss[[0, -1]]
    # Rounding makes dips where the curve has become one of those two limits.
    level = np.isclose(grid.rss[:, None], [straight, sudden], rtol=1e-9, atol=0).any(axis=1)
    if (starts := dips(grid.rss) & ~level).any():
        found = minimise(objective, grid.theta[starts], length2, weights, tolerance=1e-15)
        fits = found.converged & np.isfinite(model.report(found.theta)).all(axis=1)
        found = found.ranked(fits & (found.theta[:, 0] > k[0]))
        if found.rss.min(initial=np.inf) < min(straight, sudden) * (1 - 1e-9):
            return found
    if straight <= sudden:
        raise FitError(
            "These returns show no asymptote: the larger fish grew no more slowly than the "
            "smaller ones. Tag a wider range of lengths, or pass a linf known from elsewhere."
        )
    raise FitError(
        "The length at recapture does not depend on the length at release or the time at liberty, "
        "so k has no upper limit. Add small fish that were free for a short time."
    )
