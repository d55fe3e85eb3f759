"""Normal selection curves, and their fit to counts. Hooks and meshes share it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError
from ..stats.counts import CountFit, fit_counts
from .experiment import Experiment


@elementwise()
def dome(size: ArrayLike, best: ArrayLike, spread: ArrayLike) -> Any:
    r"""The normal selection curve (Butterworth et al. 1989, equation 8.2).

    .. math:: S = e^{-(g - g_h)^2 / (2 \sigma_h^2)}

    It is 1 at the size that the gear catches `best`, and 0.61 one `spread` to either side. All
    three arguments are in one unit, and broadcast.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.selectivity.dome([24, 30, 42], best=30, spread=6).round(3)
    array([0.607, 1.   , 0.135])
    """
    size, best, spread = (np.asarray(value, dtype=float) for value in (size, best, spread))
    if (spread <= 0).any():
        raise DataError(f"spread must be above zero, not {spread.min():g}.")
    return np.exp(_log_dome(size, best, spread))


def _log_dome(size: Array, best: Array, spread: Array) -> Array:
    return -(((size - best) / spread) ** 2) / 2


@dataclass(frozen=True)
class Domes:
    """A cell's mean is its effort, times exp(`terms` @ a), times its gear's selection curve.

    The gears' curves have their peaks at `best` @ b and the spreads `spread` @ c. The working
    parameters are a, b and c in turn, with sizes measured in `unit`.
    """

    data: Experiment
    terms: Array  # (cells, a)
    best: Array  # (gears, b)
    spread: Array  # (gears, c)
    unit: float

    def split(self, theta: Array) -> list[Array]:
        """a, b and c, the last two in the data's unit of size."""
        a, b, c = np.split(theta, np.cumsum([self.terms.shape[1], self.best.shape[1]]))
        return [a, b * self.unit, c * self.unit * np.sign((self.spread @ c).sum())]

    def curves(self, theta: Array) -> tuple[Array, Array]:
        """Each gear's peak and spread."""
        _, b, c = self.split(theta)
        return self.best @ b, self.spread @ c

    def start(self, best: Array, spread: Array) -> Array:
        """Working parameters with about these curves, and abundances to suit them."""
        pairs = (self.best, best), (self.spread, spread)
        b, c = (np.linalg.lstsq(*pair, rcond=None)[0] for pair in pairs)
        (gear, _, size), (count, effort) = self.data.cells, self.data.totals
        width = np.maximum(self.spread @ c, spread.min() / 2)
        offset = np.log(effort) + _log_dome(
            self.data.sizes[size], (self.best @ b)[gear], width[gear]
        )
        weight = np.sqrt(count + 1e-6)
        logs = (np.log(count + 0.1) - offset) * weight
        a = np.linalg.lstsq(self.terms * weight[:, None], logs, rcond=None)[0]
        return np.concatenate([a, b / self.unit, c / self.unit])

    def fit(self, starts: Iterable[Array], *, ordered: bool = False) -> list[CountFit]:
        """The best of the fits from several starts, and after it any others that are sound.

        With `ordered`, fits whose peaks run against the sizes caught come last. Two hooks of
        equal power have a second, equally good, fit of that kind.
        """
        (gear, _, size), (count, effort) = self.data.cells, self.data.totals
        x, offset = self.data.sizes[size] / self.unit, np.log(effort)
        best, spread = self.best[gear], self.spread[gear]
        cuts = np.cumsum([self.terms.shape[1], best.shape[1]])

        def expected(theta: Array) -> Array:
            a, b, c = np.split(theta, cuts)
            return np.exp(
                np.minimum(offset + self.terms @ a + _log_dome(x, best @ b, spread @ c), 99)
            )

        def slopes(theta: Array) -> Array:
            _, b, c = np.split(theta, cuts)
            width = (spread @ c)[:, None]
            z = (x - best @ b)[:, None] / width
            parts = np.hstack([self.terms, best * z / width, spread * z**2 / width])
            return expected(theta)[:, None] * parts

        mean = caught_sizes(self.data)[0]

        def rank(fit: CountFit) -> tuple[bool, float]:
            backward = ordered and self.curves(fit.theta)[0] @ (mean - mean.mean()) < 0
            return bool(backward), fit.deviance

        def sound(fit: CountFit) -> bool:
            width = self.curves(fit.theta)[1]
            return fit.converged and 0 < width.min() <= width.max() <= 3 * np.ptp(self.data.sizes)

        fits = [fit_counts(expected, start, count, slopes=slopes, steps=100) for start in starts]
        found, *others = sorted(fits, key=rank)
        if not sound(found):
            gears, sizes = self.data.words
            raise FitError(
                f"These catches do not fix a curve that rises and falls with {sizes} for every "
                f"{gears}. There may be too few fish or too narrow a range of {sizes}, or the "
                "selection may not be dome-shaped. Try a model with fewer parameters."
            )
        return [found, *(fit for fit in others if sound(fit) and not rank(fit)[0])]


def caught_sizes(data: Experiment) -> tuple[Array, float]:
    """The mean size in each gear's catch, and the standard deviation within a gear."""
    count = data.count.sum(axis=(0, 2))
    total = count.sum(axis=1)
    mean = count @ data.sizes / np.maximum(total, 1)
    within = np.sqrt((count * (data.sizes - mean[:, None]) ** 2).sum() / total.sum())
    mean[total == 0] = np.interp(data.gears[total == 0], data.gears[total > 0], mean[total > 0])
    return mean, float(within)
