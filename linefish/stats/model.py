"""What the fitting machinery needs to know about a family of curves."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from .._common._types import Array
from .optimise import Evaluate, differentiate, minimise


class Model(ABC):
    """A family of curves.

    The search for a best fit moves *working* parameters, ``theta``, chosen to be well behaved.
    ``report`` turns them into the parameters that people quote. Parameters always come as a
    batch, one set to a row.
    """

    names: tuple[str, ...]

    # The reported parameters that cannot be zero or less, and so have limits above zero.
    positive: ClassVar[tuple[str, ...]] = ()

    # Whether points that share an x may be replaced by their weighted mean, which is far faster.
    pools: bool = True

    @abstractmethod
    def curve(self, x: Array, params: Array) -> Array:
        """The curve (batch, m) at `x`, from reported parameters (batch, p)."""

    @abstractmethod
    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        """The curve (batch, m) and its derivatives (batch, p, m), from working parameters."""

    def report(self, theta: Array) -> Array:
        """The reported parameters, with NaN in each row that lies outside the family."""
        return theta

    def sensitivity(self, theta: Array) -> Array:
        """Derivatives (working, reported) of ``report`` at one set of working parameters."""
        return differentiate(self.report, theta[None], np.maximum(np.abs(theta), 1e-3))[0]

    def objective(self, x: Array, log: bool) -> Evaluate:
        """``evaluate`` on the scale that is fitted."""

        def on_scale(theta: Array) -> tuple[Array, Array]:
            fitted, slopes = self.evaluate(x, theta)
            return (np.log(fitted), slopes / fitted[:, None]) if log else (fitted, slopes)

        return on_scale

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        """Reported parameters for each row of `y` and `weights`; NaN where there is no fit."""
        found = minimise(self.objective(x, log), theta, y, weights)
        return np.where(found.converged[:, None], self.report(found.theta), np.nan)


class Pooled(NamedTuple):
    """Points gathered by their x. The means give the same least-squares fit as the points."""

    x: Array  # each distinct x, ascending
    mean: Array
    weight: Array
    size: Array  # the number of points at each x
    place: Array  # for each point, the place of its x


def pool(x: Array, y: Array, weights: Array, *, merge: bool = True) -> Pooled:
    """Gather points by their x, or with ``merge=False`` keep each as a group of its own."""
    if merge:
        distinct, index = np.unique(x, axis=0 if x.ndim > 1 else None, return_inverse=True)
        index = index.ravel()
    else:
        distinct, index = x, np.arange(len(x))
    weight = np.bincount(index, weights).astype(float)
    return Pooled(
        distinct, np.bincount(index, weights * y) / weight, weight, np.bincount(index), index
    )


def leverages(design: Array) -> Array:
    """How strongly each point pulls the curve to itself, from 0 to 1."""
    leverage = (np.linalg.qr(design)[0] ** 2).sum(axis=1)
    return np.where(leverage > 1 - 1e-9, 1.0, leverage)
