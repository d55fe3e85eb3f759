"""Priors for quantities above zero, and their joint density for a sampler."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError

WALL = 500.0  # a soft limit takes this times the squared distance, on logarithms, off the density
_REACH = 40.0  # on logarithms: how far a vague prior is followed when it is summarised


@dataclass(frozen=True, kw_only=True)
class Prior:
    r"""What is believed of a quantity above zero before the data are seen.

    Most calls take a pair, (median, sd of the logarithm), which is `Prior.lognormal`. This class
    is for other shapes, and for limits. Make one with the methods below. With u the logarithm of
    the quantity, each is a case of

    .. math:: \ln p(u) = -\tfrac12 \left(\frac{u - \mathrm{centre}}{\mathrm{sd}}\right)^2
        + \mathrm{tilt}\; u - \mathrm{rate}\; e^{-\mathrm{power}\; u} + \mathrm{constant}

    Examples
    --------
    >>> import linefish as lf
    >>> prior = lf.stats.Prior.lognormal(0.3, 0.5)
    >>> prior.quantile([0.025, 0.5, 0.975]).round(2)
    array([0.11, 0.3 , 0.8 ])
    >>> prior.within(0, 0.3).quantile([0.5]).round(2)
    array([0.21])
    """

    centre: float = 0.0
    sd: float = np.inf
    tilt: float = 0.0
    rate: float = 0.0
    power: float = 1.0
    low: float = 0.0
    high: float = np.inf
    soft: bool = False

    @classmethod
    def lognormal(cls, median: float, sd: float) -> Prior:
        """A normal curve for the logarithm. An `sd` of 0.35 allows from half to twice `median`."""
        median = _inputs.number("The prior's median", median, above=0)
        return cls(centre=float(np.log(median)), sd=_inputs.number("The prior's sd", sd, above=0))

    @classmethod
    def uniform(cls, low: float, high: float) -> Prior:
        """Every value from `low` to `high` is as likely as any other."""
        return cls(tilt=1.0).within(low, _inputs.number("high", high))

    @classmethod
    def log_uniform(cls, low: float, high: float) -> Prior:
        """Every doubling from `low` to `high` is as likely as any other."""
        return cls().within(_inputs.number("low", low, above=0), _inputs.number("high", high))

    @classmethod
    def inverse_gamma(cls, shape: float, rate: float, *, squared: bool = False) -> Prior:
        """One over the quantity has a gamma distribution; or, if `squared`, one over its square.

        So a gamma prior on a precision is the prior of a standard deviation with `squared`.
        """
        power = 2.0 if _inputs.flag("squared", squared) else 1.0
        shape, rate = _inputs.number("shape", shape, above=0), _inputs.number("rate", rate, above=0)
        return cls(tilt=-power * shape, rate=rate, power=power)

    def within(self, low: float, high: float, *, soft: bool = False) -> Prior:
        """The same prior, with nothing outside two limits. They may be 0 and infinity.

        A `soft` limit can be passed by a few percent: the log density falls by 500 times the
        square of the distance, on logarithms.
        """
        low = _inputs.number("The lower limit", low, at_least=0)
        if not (isinstance(high, float) and high == np.inf):
            high = _inputs.number("The upper limit", high, above=low)
        if self.sd == np.inf and not self.rate and (self.low, self.high) != (0, np.inf):
            raise DataError("This prior is a range already. Make a new one with the new limits.")
        if beyond(np.array(self.centre), *Prior(low=low, high=high).limits) ** 2 > 25 * self.sd**2:
            raise DataError(f"This prior has next to nothing between {low:g} and {high:g}.")
        return replace(self, low=low, high=high, soft=_inputs.flag("soft", soft))

    def quantile(self, chance: ArrayLike) -> Any:
        """The value that the quantity is below with each `chance`."""
        logs, density = self._curve
        total = np.r_[0, np.cumsum(density[1:] + density[:-1])]
        return np.exp(np.interp(_inputs.array("chance", chance), total / total[-1], logs))

    def density(self, value: ArrayLike) -> Any:
        """The density of the logarithm, at each `value`: the height to draw on a log axis."""
        return np.interp(np.log(_inputs.array("value", value)), *self._curve, left=0, right=0)

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation of the logarithm."""
        logs, density = self._curve
        mean = np.average(logs, weights=density)
        return float(mean), float(np.sqrt(np.average((logs - mean) ** 2, weights=density)))

    @property
    def limits(self) -> tuple[float, float]:
        """The limits of the logarithm."""
        return float(np.log(self.low)) if self.low else -np.inf, float(np.log(self.high))

    @cached_property
    def _curve(self) -> tuple[Array, Array]:
        """The density of the logarithm, on a grid that holds all of it that matters."""
        low, high = np.add(self.limits, np.array([-0.2, 0.2]) * self.soft)
        if self.sd < np.inf:
            peak, left, right = self.centre, 7 * self.sd, 7 * self.sd
        elif self.rate:
            peak = np.log(-self.rate * self.power / self.tilt) / self.power
            width = np.sqrt(-1 / (self.tilt * self.power))
            left, right = min(7 * width, 12), min(7 * width - 14 / self.tilt, _REACH)
        elif high < np.inf and (self.tilt or low > -np.inf):
            peak, left, right = high, 20 if self.tilt else high - low, 0
        else:
            raise DataError("This prior is flat without end. Make one with a method of Prior.")
        peak = np.clip(peak, low, high)
        logs = np.linspace(max(peak - left, low), min(peak + right, high), 4001)
        height = -(((logs - self.centre) / self.sd) ** 2) / 2 + self.tilt * logs
        height -= self.rate * np.exp(-self.power * logs) if self.rate else 0
        height -= WALL * beyond(logs, *self.limits) ** 2
        height = np.exp(height - height.max())
        return logs, height / ((height[1:] + height[:-1]) @ np.diff(logs) / 2)


def beyond(logs: Array, low: Any, high: Any) -> Array:
    """How far values lie outside two limits: negative below, positive above, and zero between."""
    return logs - np.minimum(np.maximum(logs, low), high)


def read(name: str, given: Any) -> Prior | float:
    """A user's prior: a `Prior`, a pair of median and sd of the logarithm, or a fixed number."""
    if isinstance(given, Prior):
        return given
    if isinstance(given, str) or np.ndim(given) > 1 or (np.ndim(given) and len(given) != 2):
        raise DataError(
            f"{name} must be a pair, (median, sd of the logarithm), not {given!r:.60}. A single "
            "number fixes it, and lf.stats.Prior gives other shapes."
        )
    if not np.ndim(given):
        return _inputs.number(name, given, above=0)
    median, sd = given
    median = _inputs.number(f"The median of the prior for {name}", median, above=0)
    sd = _inputs.number(f"The sd of the prior for {name}", sd, at_least=0)
    if sd > 5:
        raise DataError(
            f"The prior for {name} is (median, sd of the logarithm), and an sd of {sd:g} allows "
            "any value at all. An sd of 0.35 allows from half to twice the median. For a range, "
            "give lf.stats.Prior.uniform(low, high)."
        )
    return Prior.lognormal(median, sd) if sd else median


class Joint:
    """Independent priors, as one density for the logarithms of the quantities over their `units`.

    A number among the priors is a quantity that is fixed. The sampler moves the others without
    limits: a hard limit is met by bending the last stretch before it out to infinity. Each array
    has a row for a quantity and a column for a chain.
    """

    def __init__(self, priors: Sequence[Prior | float], units: Sequence[float]) -> None:
        self.free = np.flatnonzero([isinstance(prior, Prior) for prior in priors])
        self.priors = [prior for prior in priors if isinstance(prior, Prior)]
        self.shift = np.log(units)[:, None]
        shift = self.shift[self.free]

        def column(field: str) -> Array:
            return np.array([getattr(prior, field) for prior in self.priors], dtype=float)[:, None]

        # Rounding leaves no trace of the units, so that other units give the very same draws.
        with np.errstate(divide="ignore"):
            fixed = np.log([1.0 if isinstance(prior, Prior) else prior for prior in priors])
        self.fixed = (fixed[:, None] - self.shift).round(9)
        self.weight, self.tilt, self.power = column("sd") ** -2, column("tilt"), column("power")
        self.centre = (column("centre") - shift).round(9)
        self.rate = column("rate") * np.exp(-self.power * shift)
        self.low, self.high = (column("limits").reshape(-1, 2) - shift).round(9).T[:, :, None]
        limited, soft = np.isfinite(self.low) | np.isfinite(self.high), column("soft") > 0
        self.hard = np.flatnonzero(limited & ~soft)
        self.gamma, self.walled = bool(self.rate.any()), bool((limited & soft).any())
        self.ends = np.clip([self.low[self.hard], self.high[self.hard]], -1e3, 1e3)
        spread = np.array([self.priors[row].moments[1] for row in self.hard])
        self.sharp = 3 / np.minimum(spread, 1)[:, None]

    def logs(self, position: Array) -> Array:
        """The logarithms of all the quantities, the fixed ones too."""
        logs = self.fixed.repeat(position.shape[1], axis=1)
        logs[self.free] = position
        if len(self.hard):
            inside = np.logaddexp(0, self.sharp * (position[self.hard] - self.ends))
            logs[self.free[self.hard]] = self.ends[0] + (inside[0] - inside[1]) / self.sharp
        return logs

    def density(self, position: Array, logs: Array, slopes: Array) -> tuple[Array, Array]:
        """The log density; and its gradient, with the `slopes` that the data give to the `logs`."""
        logs = logs[self.free]
        away = logs - self.centre
        pull = self.weight * away
        terms, gradient = self.tilt * logs - pull * away / 2, slopes[self.free] + self.tilt - pull
        if self.gamma:
            tail = self.rate * np.exp(-self.power * logs)
            terms -= tail
            gradient += self.power * tail
        if self.walled:
            over = beyond(logs, self.low, self.high)
            terms -= WALL * over**2
            gradient -= 2 * WALL * over
        if len(self.hard):
            past = self.sharp * (position[self.hard] - self.ends)
            lower, upper = special.expit(past)
            terms[self.hard] += special.log_expit(past[0]) + special.log_expit(-past[1])
            gradient[self.hard] *= lower - upper
            gradient[self.hard] += self.sharp * (1 - lower - upper)
        return terms.sum(axis=0), gradient
