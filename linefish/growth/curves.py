"""The growth curves. Ages are in years and rates per year; sizes are in any one unit.

Parameters may be arrays, which broadcast against the ages. Series and tables are matched by their
labels, which the result keeps.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import special

from .._checking._formulas import elementwise
from .._checking._inputs import array
from .._common._types import Array, ArrayLike
from ..errors import DataError


def _floats(**values: ArrayLike) -> list[Array]:
    return [array(name, value) for name, value in values.items()]


@elementwise()
def von_bertalanffy(age: ArrayLike, linf: ArrayLike, k: ArrayLike, t0: ArrayLike) -> Any:
    r"""Length at age when growth slows steadily (Butterworth et al. 1989, equation 3.5).

    .. math:: L_t = L_\infty \left(1 - e^{-k (t - t_0)}\right)

    `linf` is the mean length that very old fish approach, `k` the rate of approach, and `t0` the
    age at which the curve, extended backwards, gives zero.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.growth.von_bertalanffy([0, 10, 20], linf=70, k=0.083, t0=-2.4).round(1)
    array([12.6, 45. , 59.1])
    """
    age, linf, k, t0 = _floats(age=age, linf=linf, k=k, t0=t0)
    return -linf * np.expm1(-k * (age - t0))


@elementwise()
def seasonal_von_bertalanffy(
    time: ArrayLike, linf: ArrayLike, k: ArrayLike, t0: ArrayLike, C: ArrayLike, ts: ArrayLike
) -> Any:
    r"""Length when growth is faster in one half of the year than in the other (Somers 1988).

    .. math:: L_t = L_\infty \left(1 - e^{-k (t - t_0) - V(t) + V(t_0)}\right), \qquad
        V(t) = \frac{C k}{2 \pi} \sin 2 \pi (t - t_s)

    Growth is fastest at `ts`, a fraction of the year, and slowest half a year later. At those
    times it is 1 + `C` and 1 - `C` times that of von Bertalanffy's curve, so with C = 1 it just
    stops. `time`, `t0` and `ts` are in years on one clock: all ages, or all dates.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.growth.seasonal_von_bertalanffy([0.25, 0.5, 0.75, 1], 40, 0.8, 0, C=1, ts=0).round(1)
    array([11.2, 13.2, 15.1, 22. ])
    """
    time, linf, k, t0, C, ts = _floats(time=time, linf=linf, k=k, t0=t0, C=C, ts=ts)
    # The first sine is expanded, so that a grid of times by curves needs none for each cell.
    now, peak = 2 * np.pi * time, 2 * np.pi * ts
    ahead = np.sin(now) * np.cos(peak) - np.cos(now) * np.sin(peak) - np.sin(2 * np.pi * (t0 - ts))
    return von_bertalanffy(time + C / (2 * np.pi) * ahead, linf, k, t0)


@elementwise()
def age_at_length(length: ArrayLike, linf: ArrayLike, k: ArrayLike, t0: ArrayLike) -> Any:
    r"""The age at which von Bertalanffy's curve reaches a length. NaN from `linf` up.

    .. math:: t = t_0 - \ln(1 - L / L_\infty) / k

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.growth.age_at_length(40, linf=70, k=0.083, t0=-2.4):.1f}")
    7.8
    """
    length, linf, k, t0 = _floats(length=length, linf=linf, k=k, t0=t0)
    return t0 - np.log1p(-np.where(length < linf, length / linf, np.nan)) / k


@elementwise()
def phi_prime(linf: ArrayLike, k: ArrayLike) -> Any:
    r"""Pauly and Munro's (1984) index of growth performance.

    .. math:: \phi' = \log_{10} k + 2 \log_{10} L_\infty

    Studies of one species differ much less in this than in `linf` or `k`. Published values are
    usually for lengths in cm: lengths in mm add 2.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.growth.phi_prime(linf=23.1, k=0.59):.2f}")
    2.50
    """
    linf, k = _floats(linf=linf, k=k)
    if (linf <= 0).any() or (k <= 0).any():
        raise DataError("phi_prime needs linf and k above zero.")
    return np.log10(k) + 2 * np.log10(linf)


@elementwise()
def putter(age: ArrayLike, linf: ArrayLike, k: ArrayLike, t0: ArrayLike) -> Any:
    r"""Pütter's second curve: the mass of a fish whose length follows von Bertalanffy's.

    .. math:: W_t = W_\infty \left(1 - e^{-k (t - t_0)}\right)^3

    The asymptote is called `linf`, as in the other curves, although it is a mass.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.growth.putter(5, linf=555.5, k=0.46, t0=0.27):.0f}")
    387
    """
    return array("linf", linf) * von_bertalanffy(age, 1, k, t0) ** 3


@elementwise()
def richards(age: ArrayLike, linf: ArrayLike, k: ArrayLike, t0: ArrayLike, b: ArrayLike) -> Any:
    r"""An asymptotic curve with a shape parameter, Schnute's b.

    .. math:: y_t = L_\infty \left(1 - b\, e^{-k (t - t_0)}\right)^{1/b}

    b = 1 is von Bertalanffy's curve, b = 0 Gompertz's and b = -1 the logistic. For b below 1,
    `t0` is the age of fastest growth. For b above 0 the curve is NaN before it leaves zero. In
    Butterworth et al. (1989, appendix V) the exponent is written -p, so p = -1 / b.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.growth.richards(3.22, linf=544.1, k=0.58, t0=3.22, b=-0.19):.0f}")
    218
    """
    age, linf, k, t0, b = _floats(age=age, linf=linf, k=k, t0=t0, b=b)
    with np.errstate(all="ignore"):
        gap = np.exp(-k * (age - t0))
        return linf * np.exp(np.where(b == 0, -gap, np.log1p(-b * gap) / b))


@elementwise()
def gompertz(age: ArrayLike, linf: ArrayLike, k: ArrayLike, t0: ArrayLike) -> Any:
    r"""An S-shaped curve that is steepest at age `t0`, at 37% of `linf`.

    .. math:: y_t = L_\infty \exp\left(-e^{-k (t - t_0)}\right)

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.growth.gompertz(3, linf=100, k=0.5, t0=3):.1f}")
    36.8
    """
    return richards(age, linf, k, t0, 0)


@elementwise()
def logistic(age: ArrayLike, linf: ArrayLike, k: ArrayLike, t0: ArrayLike) -> Any:
    r"""An S-shaped curve that is steepest at age `t0`, at half of `linf`.

    .. math:: y_t = \frac{L_\infty}{1 + e^{-k (t - t_0)}}

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.growth.logistic(3, linf=100, k=0.5, t0=3):.1f}")
    50.0
    """
    return richards(age, linf, k, t0, -1)


@elementwise("age", "y1", "y2", "a", "b")
def schnute(
    age: ArrayLike,
    y1: ArrayLike,
    y2: ArrayLike,
    a: ArrayLike,
    b: ArrayLike,
    *,
    t1: float,
    t2: float,
) -> Any:
    r"""Schnute's curve, of size `y1` at age `t1` and `y2` at age `t2`.

    .. math:: y_t = \left[y_1^b + (y_2^b - y_1^b)
        \frac{1 - e^{-a (t - t_1)}}{1 - e^{-a (t_2 - t_1)}}\right]^{1/b}

    Where `a` or `b` is zero this takes its limit, so the one function covers equations A5.1 to
    A5.4 of Butterworth et al. (1989) and passes smoothly between them. It is NaN at ages where
    the bracket is negative.

    Examples
    --------
    With a = 0 and b = 1 it is a straight line.

    >>> import linefish as lf
    >>> lf.growth.schnute([1, 2, 3], y1=10, y2=30, a=0, b=1, t1=1, t2=3).round(6)
    array([10., 20., 30.])
    """
    age, y1, y2, a, b = _floats(age=age, y1=y1, y2=y2, a=a, b=b)
    along, bend = (age - t1) / (t2 - t1), a * (t2 - t1)
    with np.errstate(all="ignore"):
        return y1 * np.exp(blend(share(along, bend), share(1 - along, -bend), np.log(y2 / y1), b))


def share(along: Array, bend: Array) -> Array:
    """The fraction in Schnute's equation, at `along` from 0 to 1, for ``bend = a (t2 - t1)``."""
    size = np.maximum(np.abs(bend), 1e-100)
    fraction = np.expm1(-size * along) / np.expm1(-size)
    # Written so for a negative bend, it cannot overflow.
    return fraction * np.exp(np.minimum(bend, 0) * (1 - along)) if (bend < 0).any() else fraction


def blend(done: Array, left: Array, rise: Array, b: Array) -> Array:
    """ln(y / y1) in Schnute's equation, where ``rise = ln(y2 / y1)`` and ``done + left = 1``.

    `left` is passed, not subtracted, because it matters most where `done` rounds to 1.
    """
    b = np.where(b == 0, 1e-100, b)
    power = b * rise
    if np.abs(power).max() <= 1:
        return np.log1p(done * np.expm1(power)) / b
    near = np.log1p(done * np.expm1(np.clip(power, -1, 1)))
    far = np.log(left + done * np.exp(power))
    return np.where(np.abs(power) <= 1, near, far) / b


def asymptote(rise: Array, bend: Array, b: Array) -> tuple[Array, Array]:
    """For Schnute's curve: ln(linf / y1), and ``k (t0 - t1)`` for Richards's t0. NaN if none."""
    bend = np.where((bend > 0) & (bend + b * rise > 0) & (rise > 0), bend, np.nan)
    height = blend(-1 / np.expm1(-bend), -1 / np.expm1(bend), rise, b)
    return height, np.log(height * special.exprel(-b * height))
