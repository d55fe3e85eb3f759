"""Mortality and survival as functions of length. Rates are per year; lengths share one unit."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._checking import _inputs, _names
from ..._checking._formulas import elementwise
from ..._common._types import Array, ArrayLike
from ...errors import DataError, caution
from . import _classes


@elementwise("length")
def mortality_at_length(length: ArrayLike, *, M_inf: float, linf: float) -> Any:
    r"""Natural mortality in inverse proportion to length (Beyer et al. 1999, equation 1).

    .. math:: M(L) = M_\infty L_\infty / L

    Pass it to a per-recruit model as ``M=lambda length: ...``, or give a VPA its values at the
    mid-year lengths. At another species' linf it gives that species' `M_inf`, if fish of one
    length die at one rate.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.mortality.mortality_at_length([20, 70, 103], M_inf=0.29, linf=70).round(2)
    array([1.01, 0.29, 0.2 ])
    """
    (length,) = _inputs.not_negative(length=length)
    if (length == 0).any():
        raise DataError("length must be above zero: M has no limit as length falls to zero.")
    M_inf = _inputs.number("M_inf", M_inf, at_least=0)
    return M_inf * _inputs.number("linf", linf, above=0) / length


@elementwise("length")
def survival_to_length(
    length: ArrayLike, *, start: float, linf: float, k: float, Z: float = 0.0, M_inf: float = 0.0
) -> Any:
    r"""The share of the fish of length `start` that live to reach `length`.

    .. math:: \frac{N(L)}{N(L_0)} =
        \left(\frac{L_\infty - L}{L_\infty - L_0}\right)^{(Z + M_\infty) / k}
        \left(\frac{L_0}{L}\right)^{M_\infty / k}

    `Z` is the part of mortality that is the same at all lengths, and `M_inf` sets the part that
    falls with length (Beyer et al. 1999, equations 4 and 8). All fish follow one von Bertalanffy
    curve, so none reaches `linf`.

    Examples
    --------
    >>> import linefish as lf
    >>> share = lf.mortality.survival_to_length(50, start=40, linf=70, k=0.083, M_inf=0.29)
    >>> print(f"{share:.3f}")
    0.111
    """
    (length,), (linf, k) = _inputs.not_negative(length=length), _classes.growth(linf, k)
    Z, M_inf = _inputs.number("Z", Z, at_least=0), _inputs.number("M_inf", M_inf, at_least=0)
    start = _inputs.number("start", start, above=0 if M_inf else None, at_least=0)
    if start >= linf:
        raise DataError(f"start ({start:g}) must be below linf ({linf:g}).")
    if (short := length < start).any():
        raise DataError(
            f"length must be at least start ({start:g}), not {_inputs.listed(length[short])}."
        )
    share = (np.maximum(linf - length, 0) / (linf - start)) ** ((Z + M_inf) / k)
    if M_inf:
        share = share * (start / length) ** (M_inf / k)
    return np.where(length >= linf, 0.0, share)[()]


@elementwise("mean")
def beverton_holt_z(
    mean: ArrayLike,
    *,
    full_length: float | None = None,
    linf: float | None = None,
    k: float | None = None,
    full_age: float | None = None,
    start: float | None = None,
) -> Any:
    r"""Z from a mean length or a mean age, by Beverton and Holt's (1956) equations.

    .. math:: Z = k\, \frac{L_\infty - \bar L}{\bar L - L'} \qquad \text{or} \qquad
        Z = \frac{1}{\bar t - t'}

    These are equations 4.5.1.1, 4.5.2.1 and 4.5.3.1 of Sparre and Venema (1998), for a steady
    state. With a whole length frequency use `mean_length`, which adds a standard error.

    Parameters
    ----------
    mean : float or array-like
        The mean of the fully selected fish. It is a length if `linf` and `k` are given, and
        otherwise an exact age in years. For ages in completed years use `mean_age`.
    full_length, full_age : float
        One of the two: the length or age from which fish are fully selected. With the mean length
        of the whole catch, give the length at 50% selection: that form is approximate.
    linf, k : float, optional
        Von Bertalanffy's parameters, which go with `full_length`.
    start
        An older name for both `full_length` and `full_age`.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.beverton_holt_z(58.9, full_length=45, linf=100, k=0.3):.1f}")
    0.9
    >>> print(f"{lf.mortality.beverton_holt_z(3.11, full_age=2):.1f}")
    0.9
    """
    wanted = "full_length, linf and k for a mean length, or full_age alone for a mean age"
    name, given = _names.one_of(wanted, full_length=full_length, full_age=full_age, start=start)
    by_age = linf is None and k is None
    if name == ("full_length" if by_age else "full_age") or (linf is None) != (k is None):
        raise DataError(f"Give {wanted}.")
    (mean,), start = _inputs.not_negative(mean=mean), _inputs.number(name, given, at_least=0)
    if (short := mean <= start).any():
        raise DataError(
            f"The mean ({_inputs.listed(mean[short])}) must be above {name} ({start:g}). Average "
            f"only the fish from {name} up."
        )
    if by_age:
        return 1 / (mean - start)
    linf, k = _classes.growth(linf, k)
    if mean.size and (linf > 8 * mean).all():
        caution(
            f"linf ({linf:g}) is over eight times the mean length ({mean.max():g}). "
            "Are both in the same unit?"
        )
    return z_from_mean(mean, start, linf, k)


def z_from_mean(mean: Array, start: float, linf: float, k: float) -> Array:
    """`beverton_holt_z` for lengths, from values that have been checked."""
    if (long := mean >= linf).any():
        raise DataError(
            f"The mean length ({_inputs.listed(mean[long])}) is not below linf ({linf:g}), so it "
            "gives no Z. Check that both are in one unit, and that linf belongs to this stock."
        )
    return k * (linf - mean) / (mean - start)
