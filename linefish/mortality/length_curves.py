"""Catch curves from lengths: a straight line with one point for each length class."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import _inputs, _slips
from .._lengths import SLACK, Frequency, are_whole, length_frequency
from .._types import Array, ArrayLike
from ..errors import FitError, caution
from ..growth.curves import age_at_length
from ..stats.model import Model
from ..stats.regression import line
from . import _classes
from .by_length import survival_to_length
from .length_fit import LengthCurveFit


@dataclass(frozen=True)
class _Rate(Model):
    """y = intercept + slope x, where slope = gain * rate + offset."""

    rate: str
    gain: float
    offset: float
    positive = ("Z", "M_inf")

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return (self.rate, "intercept")

    def curve(self, x: Array, params: Array) -> Array:
        return params[:, 1:] + (self.gain * params[:, :1] + self.offset) * x

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        slopes = np.broadcast_to([self.gain * x, np.ones_like(x)], (len(theta), 2, len(x)))
        return self.curve(x, theta), slopes

    def sensitivity(self, theta: Array) -> Array:
        return np.eye(2)

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        return (line(x, y, weights)[..., ::-1] - [self.offset, 0]) / [self.gain, 1]


def length_converted(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    between: tuple[float, float],
    method: str = "pauly",
) -> LengthCurveFit:
    r"""Estimate Z from a length frequency, by the length-converted catch curve.

    .. math:: \ln (C_i / \Delta t_i) = \text{intercept} - Z\, t_i

    :math:`\Delta t_i` is the time taken to grow through class i, and :math:`t_i` the age at its
    midpoint, counted from t0 (Sparre and Venema 1998, equation 4.4.5.3). It assumes a steady
    state, a sample spread over the year, one growth curve for all fish, and equal selection and
    mortality in the classes used. An error in k gives the same percentage error in Z.

    Parameters
    ----------
    lower, count : array-like
        The lower limit of each class, and the number or share of the fish in it. The
        intervals of ``pd.cut`` will serve as limits.
    linf, k : float
        Von Bertalanffy's asymptote, in the unit of `lower`, and his rate, per year.
    between : (float, float)
        The lengths to use: from just beyond the peak to well short of `linf`. Classes that lie
        wholly inside are taken. An empty one is left out with a warning. Leave out a plus group.
    method : {"pauly", "beyer"}
        ``"beyer"`` fits equation 6 of Beyer et al. (1999), which needs no ages:
        :math:`\ln C_i = \text{intercept} + (Z / k - 1) \ln(L_\infty - L_i)`. The two agree
        closely unless the classes are wide.

    Returns
    -------
    LengthCurveFit
        With ``Z``, per year, and ``intercept``. Its ``selection()`` gives the implied ogive.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("goatfish_lengths")
    >>> fit = lf.mortality.length_converted(
    ...     fish["lower"], fish["count"], linf=23.1, k=0.59, between=(13, 20)
    ... )
    >>> print(f"{fit.params['Z']:.2f}")
    4.19
    """
    _inputs.choice("method", method, ("pauly", "beyer"))
    fish, (linf, k) = length_frequency(lower, count), _classes.growth(linf, k)
    if method == "pauly":
        model, x = _Rate("Z", -1, 0), age_at_length(fish.middle, linf, k, 0)
        shift = -np.log(_classes.years(fish, linf, k))
        labels = "age since t0 (years)", "ln(count / years in the class)"
    else:
        model, x = _Rate("Z", 1 / k, -1), np.log(_room(fish, linf))
        shift, labels = np.zeros(len(x)), ("ln(linf - length)", "ln(count)")
    kind = "Length-converted catch curve" if method == "pauly" else "Length-based catch curve"
    return _fit(fish, model, x, shift, (linf, k), between, kind, labels, lambda Z: {"Z": Z})


def size_specific(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    between: tuple[float, float],
    F: float = 0.0,
) -> LengthCurveFit:
    r"""Estimate the natural mortality of the largest fish, where M falls as one over length.

    .. math:: \ln (C_i L_i) = \text{intercept} + (M_\infty / k - 1) \ln(L_\infty / L_i - 1)

    :math:`L_i` is the midpoint of class i (Beyer et al. 1999, equation 9). It assumes an unfished
    stock in a steady state, one growth curve for all fish, and equal selection in the classes
    used. Variation in length at age makes it too low when :math:`M_\infty / k` is above about 3.

    Parameters
    ----------
    lower, count, linf, k, between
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
    ...     linf=70, k=0.083, t0=-2.4, cv=0, l50=38, steepness=0.5, width=2.5, M_inf=0.3
    ... )
    >>> fit = lf.mortality.size_specific(
    ...     fish["lower"], fish["count"], linf=70, k=0.083, between=(45, 55)
    ... )
    >>> print(f"{fit.params['M_inf']:.2f}")
    0.30
    """
    fish, (linf, k) = length_frequency(lower, count), _classes.growth(linf, k)
    F, room = _inputs.number("F", F, at_least=0), _room(fish, linf)
    return _fit(
        fish,
        _Rate("M_inf", 1 / k, -1),
        np.log(room / fish.middle),
        np.log(fish.middle) - F / k * np.log(room),
        (linf, k),
        between,
        f"Size-specific catch curve for F = {F:g}",
        ("ln(linf / length - 1)", "ln(count times length)" + (", less fishing" if F else "")),
        lambda M_inf: {"Z": F, "M_inf": M_inf},
        F,
    )


def _room(fish: Frequency, linf: float) -> Array:
    """How far each midpoint is below linf."""
    return np.where(fish.middle < linf, linf - fish.middle, np.nan)


def _fit(
    fish: Frequency,
    model: _Rate,
    x: Array,
    shift: Array,
    growth: tuple[float, float],
    between: tuple[float, float],
    kind: str,
    labels: tuple[str, str],
    rates: Callable[[float], dict[str, float]],
    F: float = 0.0,
) -> LengthCurveFit:
    """Fit ln(count) + `shift` against `x`. `rates` says what an estimate means for survival."""
    linf, k = growth
    inside = _classes.chosen(fish, between, linf)
    used = inside & (fish.count > 0)
    y, words = (
        np.log(np.where(fish.count > 0, fish.count, np.nan)) + shift,
        _classes.span(fish, used),
    )

    def through(values: Array) -> Array:
        return model.refit(x[used], values, np.ones(len(values)), np.zeros(2), False)

    theta = through(y[used])
    advice = f"That makes {model.rate} too low: end between at its lower limit."
    plus = _classes.plus_group(fish, advice, used)
    if theta[0] <= 1e-9 * k:
        with _slips.blamed(plus):
            raise FitError(
                f"The catch curve does not descend from {words}{' by more than F' if F else ''}, "
                f"so it gives no {model.rate}. Use only the classes beyond the peak."
            )
    notes = [*fish.notes, *_slips.told(plus), *_classes.doubts(fish, int(used.argmax()), linf)]
    if (inside & ~used).any():
        notes.append(
            caution(
                f"Left out the class from {_inputs.listed(fish.lower[inside & ~used])}, where the "
                f"count is zero and has no logarithm. That tends to make {model.rate} too low."
            )
        )
    elif are_whole(fish.count) and (few := used & (fish.count < 5)).any():
        notes.append(
            f"The class from {_inputs.listed(fish.lower[few])} has under 5 fish, but as much "
            "weight as any other."
        )
    if theta[0] > 3 * k and model.rate == "M_inf":
        notes.append(
            f"M_inf is {theta[0] / k:.1f} times k. At ratios above 3, variation in length at age "
            "makes it too low, often by 10% or more. Compare straight_line_linf."
        )
    # A midpoint stands for its whole class. Try that on exact counts at the estimated rate.
    edges = np.append(fish.lower[inside], fish.upper[inside][-1]).clip(SLACK * fish.width)
    fine = np.linspace(edges[:-1], edges[1:], 41)
    length = (fine[1:] + fine[:-1]) / 2
    alive = survival_to_length(length, start=edges[0], linf=linf, k=k, **rates(theta[0]))
    exact = np.maximum((alive / (linf - length)).sum(axis=0), 1e-300)[used[inside]]
    if abs(error := through(np.log(exact) + shift[used])[0] / theta[0] - 1) > 0.05:
        notes.append(
            caution(
                f"Fish take so long to cross these classes that {model.rate} is about "
                f"{abs(error):.0%} too {'high' if error > 0 else 'low'}. Use narrower classes, or "
                "end further below linf."
            )
        )
    expected = np.exp(model.curve(x, theta[None])[0] - shift)
    table = pd.DataFrame(
        {"count": fish.count, "x": x, "y": y, "used": used, "expected": expected},
        index=pd.Index(fish.lower, name="lower"),
    )
    points = _inputs.Sample(
        {"x": x[used], "y": y[used]}, dict(zip("xy", labels, strict=True)), table.index, used, ()
    )
    fit = LengthCurveFit._at(
        model,
        theta,
        points,
        title=f"{kind}, lengths {words}",
        x="x",
        y="y",
        notes=notes,
        slope=float(model.gain * theta[0] + model.offset),
        classes=table,
        _fish=fish,
        _growth=growth,
        _F=F,
    )
    return fit if plus else fit._naming_outliers(fish.count[used])
