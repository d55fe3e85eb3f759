"""Growth in two phases."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._checking import _inputs, _slips
from .._common._types import Array, ArrayLike, Error
from ..errors import DataError, FitError
from ..stats.curve import CurveFit, on_scale, require_spread
from ..stats.model import Model
from ..stats.optimise import minimise
from ._records import odd_sizes
from .fitting import sizes_at_age


@dataclass(frozen=True)
class _TwoLines(Model):
    change_age: float
    names = ("size_at_change", "rate_before", "rate_after")
    positive = ("size_at_change",)

    def design(self, x: Array) -> Array:
        since = x - self.change_age
        return np.array([np.ones_like(x), np.minimum(since, 0), np.maximum(since, 0)])

    def curve(self, x: Array, params: Array) -> Array:
        return params @ self.design(x)

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        return self.curve(x, theta), np.broadcast_to(self.design(x), (len(theta), 3, len(x)))

    def sensitivity(self, theta: Array) -> Array:
        return np.eye(3)

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        both_sides = (weights @ np.abs(self.design(x)[1:].T)).min(axis=1) > 0
        return np.where(both_sides[:, None], super().refit(x, y, weights, theta, log), np.nan)


def fit_two_phase(
    age: ArrayLike, size: ArrayLike, *, change_age: float, error: Error = "additive"
) -> CurveFit:
    r"""Fit two straight lines that meet at a given age (Butterworth et al. 1989, Figure 3).

    .. math:: y_t = y_c + g\,(t - t_c)

    The growth rate g has one value before the change at :math:`t_c` and another after it.

    Parameters
    ----------
    age, size : array-like
        Ages in years, and sizes in any one unit.
    change_age : float
        Choose it from the biology, such as the age at maturity, before looking at the fit. The
        standard errors and AIC do not allow for an age that was picked to fit well.
    error : {"additive", "multiplicative"}
        Whether the scatter is the same at all sizes, or in proportion to size.

    Returns
    -------
    CurveFit
        With ``size_at_change``, and ``rate_before`` and ``rate_after`` in size per year.

    Examples
    --------
    >>> import linefish as lf
    >>> cisco = lf.datasets.load("cisco_weights")
    >>> lf.growth.fit_two_phase(cisco["age"], cisco["mass"], change_age=6).params.round()
    size_at_change    470.0
    rate_before        92.0
    rate_after         16.0
    dtype: float64
    """
    data = sizes_at_age(age, size)
    ages, target = data["age"], on_scale(data, "size", error)
    model = _TwoLines(_inputs.number("change_age", change_age))
    if not ages.min() < change_age < ages.max():
        raise DataError(
            f"change_age is {change_age:g}, but it must lie between the youngest age "
            f"({ages.min():g}) and the oldest ({ages.max():g})."
        )
    require_spread(ages, 3, "age", "Two-phase growth")
    start = np.array([data["size"].mean(), 0, 0])
    objective = model.objective(ages, error == "multiplicative")
    found = minimise(objective, start, target, np.ones(len(ages)), tolerance=1e-15)
    if not found.converged[0]:
        raise FitError("The search for the two lines did not settle. Try additive error.")
    title = f"Two-phase growth changing at age {change_age:g}, {error} error, {len(ages):,} points"

    def refit(kept: np.ndarray) -> Array:
        return model.curve(ages, minimise(objective, start, target, 1.0 * kept).theta)[0]

    notes = _slips.told(odd_sizes(data, refit, log=error == "multiplicative"))
    return CurveFit._at(
        model, found.theta[0], data, title=title, x="age", y="size", error=error, notes=notes
    )
