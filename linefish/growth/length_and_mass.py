"""The relation of mass to length."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._checking import _inputs, _slips
from .._common._types import Array, ArrayLike
from ..errors import caution
from ..stats.curve import CurveFit, on_scale, require_spread
from ..stats.model import Model
from ..stats.moments import line


class _Power(Model):
    """Works on ln a and b."""

    names = positive = ("a", "b")

    def curve(self, x: Array, params: Array) -> Array:
        return params[:, :1] * x ** params[:, 1:]

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        mass = self.curve(x, self.report(theta))
        return mass, np.stack([mass, mass * np.log(x)], axis=1)

    def report(self, theta: Array) -> Array:
        return np.column_stack([np.exp(theta[:, 0]), theta[:, 1]])

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        return self.report(line(np.log(x), y, weights))


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LengthMassFit(CurveFit):
    """The length-mass relation. ``predict`` gives the median mass at each length.

    The interval of ``a`` is worked out for ln a, so it stays above zero.
    """

    @property
    def bias_correction(self) -> float:
        """exp(sigma² / 2), which turns a median mass into a mean. Use it to add up masses."""
        return float(np.exp(self.sigma**2 / 2))

    def _on_logarithms(self) -> list[Any]:
        return ["a"]


def length_mass(length: ArrayLike, mass: ArrayLike) -> LengthMassFit:
    r"""Fit mass as a power of length, by a straight line through the logarithms.

    .. math:: W = a L^b

    The error is taken to be multiplicative. b has no unit, and is near 3 for a fish that keeps its
    shape; a depends on the units of both columns. A fish that lies grossly far from the others
    is named in a warning.

    Returns
    -------
    LengthMassFit
        With ``a`` and ``b``.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.growth.length_mass([20, 30, 40, 50], [82, 265, 650, 1240])
    >>> print(f"{fit.params['b']:.2f}")
    2.98
    """
    data = _inputs.sample(length=length, mass=mass)
    x, y = (on_scale(data, name, "multiplicative") for name in ("length", "mass"))
    require_spread(x, 2, "length", "The length-mass relation")
    theta, notes = line(x, y, np.ones(len(x))), []
    if not 2 <= theta[1] <= 4:
        notes.append(
            caution(
                f"b is {theta[1]:.2f}, and fish lie between about 2.5 and 3.5. Check that length "
                "comes first, and that each column keeps to one unit."
            )
        )
    fit = LengthMassFit._at(
        _Power(),
        theta,
        data,
        title=f"Mass = a × length^b, fitted on logarithms, {len(x):,} points",
        x="length",
        y="mass",
        error="multiplicative",
        notes=notes,
    )
    slips = fit._outliers() or _slips.told(_slips.two_units(fit.residuals, data.labels["mass"]))
    return replace(fit, notes=(*fit.notes, *slips))
