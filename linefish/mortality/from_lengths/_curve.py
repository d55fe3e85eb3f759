"""What the catch curves from lengths share: a straight line with one point for each class."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._checking import _inputs, _slips
from ..._checking._lengths import SLACK, Frequency, are_whole
from ..._common._types import Array
from ...errors import FitError, caution
from ...stats.model import Model
from ...stats.moments import line
from . import _classes
from ._curve_fit import LengthCurveFit
from .formulas import survival_to_length


@dataclass(frozen=True)
class Rate(Model):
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


def room_to_grow(fish: Frequency, linf: float) -> Array:
    """How far each midpoint is below linf."""
    return np.where(fish.middle < linf, linf - fish.middle, np.nan)


def fit_classes(
    fish: Frequency,
    model: Rate,
    x: Array,
    shift: Array,
    growth: tuple[float, float],
    classes: tuple[np.ndarray, list[str]],
    kind: str,
    labels: tuple[str, str],
    rates: Callable[[float], dict[str, float]],
    F: float = 0.0,
) -> LengthCurveFit:
    """Fit ln(count) + `shift` against `x`. `rates` says what an estimate means for survival.

    `classes` is the answer of `_classes.chosen`.
    """
    (linf, k), (inside, notes) = growth, classes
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
    notes = [*notes, *_slips.told(plus), *_classes.doubts(fish, int(used.argmax()), linf)]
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
