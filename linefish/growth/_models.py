"""The growth curves in the form in which they are fitted.

Each is a case of Schnute's, and is searched for in his parameters: the sizes at the youngest and
oldest ages, and ``bend = a (t2 - t1)``. These stay finite as a curve straightens and passes
through a line, whereas linf runs off to infinity. So the search always ends somewhere, and where
it ends shows whether an asymptote exists.
"""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from .._common._types import Array
from ..stats.model import Model
from ..stats.moments import line
from ..stats.optimise import differentiate
from . import curves

# e to the minus this is lost in rounding: a curve that closes so much of its gap between two
# neighbouring ages is a step, and any steeper one fits as well.
STEP = 18.0
STEEPEST = 290.0  # the largest exponent, well short of overflow, for curves with a free b


@dataclass(frozen=True)
class GrowthModel(Model):
    """Working parameters: the two end sizes in some transformation, the bend, and perhaps b."""

    t1: float
    t2: float
    bends: tuple[float, float]  # beyond these the curve is a step at its last or first age
    unit: float  # a typical size, so that the search is the same in any unit
    b: float | None  # None if it is estimated
    positive = ("linf", "k", "y1", "y2")

    @property
    def span(self) -> float:
        return self.t2 - self.t1

    def share(self, x: Array, bend: Array) -> tuple[Array, Array]:
        """`curves.share` at ages `x`, and its derivative with respect to the bend."""
        along = (x - self.t1) / self.span
        done, straight = curves.share(along, bend), np.abs(bend) < 1e-7
        tail = 1 / np.expm1(np.where(straight, 1, np.minimum(bend, 700)))
        change = along * (1 + tail) - done * (along + tail)
        if straight.any():  # there the two terms cancel
            change = np.where(straight, along * (1 - along) / 2, change)
        return done, change

    def starts(self, x: Array, y: Array, weights: Array, bend: Array, b: Array, log: bool) -> Array:
        """Good end sizes for each bend and b: the regression of y to the power b on the share."""
        y, power = y / self.unit, np.where(b == 0, 1e-6, b)[:, None]
        if self.b != 1:
            y = np.maximum(y, 1e-3)
        weights = weights * np.abs(y) ** (2 * (int(not log) - power))
        intercept, slope = line(self.share(x, bend[:, None])[0], y**power, weights).T
        ends = np.column_stack([intercept, intercept + slope])
        if log or self.b != 1:
            ends = np.where(ends > 0, ends, np.maximum(y[[0, -1]], 1e-3) ** power)
        return np.column_stack([self.ends(ends, power), bend, *([b] if self.b is None else [])])

    @abstractmethod
    def ends(self, powered: Array, b: Array) -> Array:
        """The first two working parameters, from the end sizes to the power b."""

    def rises(self, theta: Array) -> np.ndarray:
        """Whether each curve is larger at the oldest age than at the youngest."""
        return theta[:, 1] > theta[:, 0] + 1e-9

    def admits(self, theta: Array) -> np.ndarray:
        """Whether each curve belongs to the family, however extreme it is."""
        return self.rises(theta) & (theta[:, 2] > 0)

    def extreme(self, theta: Array) -> np.ndarray:
        """Whether each curve has become a step."""
        return (theta[:, 2] <= self.bends[0]) | (theta[:, 2] >= self.bends[1])

    def report(self, theta: Array) -> Array:
        with np.errstate(all="ignore"):
            params = self.convert(theta)
            good = self.admits(theta) & ~self.extreme(theta) & np.isfinite(params).all(axis=1)
        return np.where(good[:, None], params, np.nan)

    def sensitivity(self, theta: Array) -> Array:
        # Near a straight line the parameters change by their own size within a tiny step, so
        # the step shrinks until two successive derivatives agree.

        scale, previous = np.ones(len(theta)), None
        with np.errstate(all="ignore"):
            for _ in range(6):
                slopes = differentiate(self.convert, theta[None], scale)[0]
                if previous is not None:
                    noise = 1e-5 * np.abs(slopes).max(axis=0)
                    if (np.abs(slopes - previous) <= noise).all():
                        return previous
                scale, previous = scale / 10, slopes
        return slopes

    @abstractmethod
    def convert(self, theta: Array) -> Array:
        """The reported parameters, without asking whether the curve is acceptable."""


@dataclass(frozen=True)
class Bertalanffy(GrowthModel):
    """Von Bertalanffy's curve (b = 1) or its cube (b = 1/3). The ends are sizes to the power b.

    Unlike Schnute's, these curves may be below zero at the youngest age.
    """

    names = ("linf", "k", "t0")

    def curve(self, x: Array, params: Array) -> Array:
        shape = curves.von_bertalanffy if self.b == 1 else curves.putter
        return shape(x, *params.T[:, :, None])

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        first, last, bend = theta.T[:, :, None]
        done, change = self.share(x, bend)
        unit = self.unit if self.b == 1 else np.cbrt(self.unit)
        rise = unit * (last - first)
        size, slopes = unit * first + rise * done, np.empty((len(theta), 3, len(x)))
        np.multiply(unit, done, out=slopes[:, 1])
        np.subtract(unit, slopes[:, 1], out=slopes[:, 0])
        np.multiply(rise, change, out=slopes[:, 2])
        return (size, slopes) if self.b == 1 else (size**3, slopes * (3 * size**2)[:, None])

    def ends(self, powered: Array, b: Array) -> Array:
        return powered

    def convert(self, theta: Array) -> Array:
        first, last, bend = theta.T
        gap = (first - last) / np.expm1(-bend)  # from the first size to the asymptote
        k = bend / self.span
        linf = self.unit * (first + gap) ** (1 if self.b == 1 else 3)
        return np.column_stack([linf, k, self.t1 - np.log1p(first / gap) / k])


@dataclass(frozen=True)
class Richards(GrowthModel):
    """Curves with an asymptote, for any b or for a fixed one. The ends are log sizes."""

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return ("linf", "k", "t0", *(["b"] if self.b is None else []))

    def curve(self, x: Array, params: Array) -> Array:
        return curves.richards(x, *params.T[:, :, None], *([] if self.b is None else [self.b]))

    def shape(self, theta: Array) -> Array:
        """b, for each curve."""
        return theta[:, 3] if self.b is None else np.full(len(theta), self.b)

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        first, last, bend = theta.T[:3, :, None]
        b, rise = self.shape(theta)[:, None], last - first
        done, change = self.share(x, bend)
        left, back = self.share(self.t1 + self.t2 - x, -bend)
        # Whichever of the two shares is the smaller carries the accurate derivative.
        change = np.where(done < left, change, back)
        gain = curves.blend(done, left, rise, b)
        power, inverse = b * rise, np.exp(-b * gain)
        pull = done * np.exp(power) * inverse
        ratio = np.where(b == 0, rise, np.expm1(power) / np.where(b == 0, 1, b))
        slopes = [left * inverse, pull, change * ratio * inverse]
        if self.b is None:
            flat = np.abs(power) < 1e-6
            limit = done * left * rise**2 / 2
            slopes.append(np.where(flat, limit, (pull * rise - gain) / np.where(flat, 1, b)))
        size = self.unit * np.exp(first + gain)
        return size, np.stack(slopes, axis=1) * size[:, None]

    def ends(self, powered: Array, b: Array) -> Array:
        return np.log(powered) / b

    def admits(self, theta: Array) -> np.ndarray:
        levels_off = theta[:, 2] + self.shape(theta) * (theta[:, 1] - theta[:, 0]) > 0
        return super().admits(theta) & levels_off

    def extreme(self, theta: Array) -> np.ndarray:
        """Whether each curve has a step or a corner, or starts from nothing."""
        rise = theta[:, 1] - theta[:, 0]
        if self.b is not None:
            return super().extreme(theta)
        power, bend = theta[:, 3] * rise, theta[:, 2]
        # A steep bend is no step if b, of the opposite sign, holds the curve back meanwhile.
        step = bend + np.minimum(power, 0) >= self.bends[1]
        step |= bend + np.maximum(power, 0) <= self.bends[0]
        return step | (np.abs(power) > STEEPEST) | (rise > 2 * STEP)

    def convert(self, theta: Array) -> Array:
        first, last, bend = theta.T[:3]
        height, delay = curves.asymptote(last - first, bend, self.shape(theta))
        k = bend / self.span
        linf = self.unit * np.exp(first + height)
        return np.column_stack([linf, k, self.t1 + delay / k, *theta.T[3:]])


@dataclass(frozen=True)
class Schnute(Richards):
    """Schnute's whole family, reported as the sizes at two reference ages, a and b."""

    reference: tuple[float, float]

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return ("y1", "y2", "a", "b")

    def curve(self, x: Array, params: Array) -> Array:
        y1, y2, a, b = params.T[:, :, None]
        return curves.schnute(x, y1, y2, a, b, t1=self.reference[0], t2=self.reference[1])

    def admits(self, theta: Array) -> np.ndarray:
        return self.rises(theta)

    def convert(self, theta: Array) -> Array:
        sizes = self.evaluate(np.array(self.reference), theta)[0]
        return np.column_stack([sizes, theta[:, 2] / self.span, theta[:, 3]])
