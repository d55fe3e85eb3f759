"""The catch curve for a natural mortality that falls with length."""

from __future__ import annotations

import numpy as np

from ..._checking import _inputs
from ..._checking._lengths import length_frequency
from ..._common._types import ArrayLike
from . import _classes
from ._curve import Rate, fit_classes, room_to_grow
from ._curve_fit import LengthCurveFit


def size_specific(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    full_length: float | None = None,
    between: tuple[float, float] | None = None,
    F: float = 0.0,
) -> LengthCurveFit:
    r"""Estimate the natural mortality of the largest fish, where M falls as one over length.

    .. math:: \ln (C_i L_i) = \text{intercept} + (M_\infty / k - 1) \ln(L_\infty / L_i - 1)

    :math:`L_i` is the midpoint of class i (Beyer et al. 1999, equation 9). It assumes an unfished
    stock in a steady state, one growth curve for all fish, and equal selection in the classes
    used. Variation in length at age makes it too low when :math:`M_\infty / k` is above about 3.

    Parameters
    ----------
    lower, count, linf, k, full_length, between
        As for `length_converted`.
    F : float
        Fishing mortality in the classes used, if it is known from elsewhere. Then
        :math:`(F / k) \ln(L_\infty - L_i)` is taken from the left side (their equation 8).

    Returns
    -------
    LengthCurveFit
        With ``M_inf``, per year, and ``intercept``. Its ``selection()`` gives the implied ogive.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.mortality.simulate_lengths(
    ...     linf=70, k=0.083, t0=-2.4, cv=0, x50=38, delta=2, width=2.5, M_inf=0.3
    ... )
    >>> fit = lf.mortality.size_specific(
    ...     fish["lower"], fish["count"], linf=70, k=0.083, between=(45, 55)
    ... )
    >>> print(f"{fit.params['M_inf']:.2f}")
    0.30
    """
    fish, (linf, k) = length_frequency(lower, count), _classes.growth(linf, k)
    F, room = _inputs.number("F", F, at_least=0), room_to_grow(fish, linf)
    return fit_classes(
        fish,
        Rate("M_inf", 1 / k, -1),
        np.log(room / fish.middle),
        np.log(fish.middle) - F / k * np.log(room),
        (linf, k),
        _classes.chosen(fish, full_length, between, linf),
        f"Size-specific catch curve for F = {F:g}",
        ("ln(linf / length - 1)", "ln(count times length)" + (", less fishing" if F else "")),
        lambda M_inf: {"Z": F, "M_inf": M_inf},
        F,
    )
