"""Tests of whether neighbouring residuals resemble each other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError

_EXACT_UP_TO = 400  # points; beyond this the eigenvalues are slow and a normal curve is as good


@dataclass(frozen=True)
class RunsTest:
    """The outcome of `runs_test`.

    Attributes
    ----------
    runs : int
        The number of unbroken stretches of one sign.
    expected : float
        The mean number of runs if the signs were shuffled.
    p_value : float
        The chance that shuffled signs give this few runs or fewer.
    negative, positive : int
        The number of residuals of each sign.
    """

    runs: int
    expected: float
    p_value: float
    negative: int
    positive: int


def runs_test(residuals: ArrayLike) -> RunsTest:
    """Test whether residuals change sign too seldom (Butterworth et al. 1989, appendix III).

    Too few runs mean that the curve misses a pattern. The probability is exact for any number
    of residuals: it counts the arrangements of the signs.

    Parameters
    ----------
    residuals : array-like
        In order of x. Zeros have no sign and are passed over. Where points share an x their
        order is arbitrary: use ``fit.diagnostics()``, which tests their mean.

    Examples
    --------
    >>> import linefish as lf
    >>> test = lf.stats.runs_test([1, 1, -1, -1, -1, 1, 1, 1, -1, -1, 1, 1, 1])
    >>> test.runs, round(test.p_value, 3)
    (5, 0.152)
    """
    signs = np.sign(_inputs.sample(residuals=residuals)["residuals"])
    signs = signs[signs != 0]
    if not len(signs):
        raise DataError("Every residual is zero, so there are no runs to count.")
    runs = 1 + int(np.count_nonzero(np.diff(signs)))
    n1, n2 = int((signs < 0).sum()), int((signs > 0).sum())
    p_value = 1.0
    if n1 and n2:
        # An arrangement with u runs cuts one sign into u // 2 pieces, the other into the rest.
        u = np.arange(2, runs + 1)
        fewer, more = u // 2 - 1, (u + 1) // 2 - 1
        ways = np.logaddexp(
            _log_choose(n1 - 1, fewer) + _log_choose(n2 - 1, more),
            _log_choose(n1 - 1, more) + _log_choose(n2 - 1, fewer),
        )
        p_value = min(1.0, float(np.exp(ways - _log_choose(n1 + n2, np.array(n1))).sum()))
    return RunsTest(runs, 1 + 2 * n1 * n2 / (n1 + n2), p_value, n1, n2)


def _log_choose(n: int, k: np.ndarray) -> Array:
    rest = np.maximum(n - k, 0)
    value = special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(rest + 1)
    return np.where(k <= n, value, -np.inf)


def durbin_watson(residuals: Array, design: Array) -> tuple[float, float]:
    """Durbin and Watson's d, and the chance of one so small from independent normal errors.

    `design` (points, parameters) holds the curve's derivatives, on which the distribution of d
    depends. The chance comes from Imhof's (1961) integral, and is exact for a linear model.
    """
    count, size = design.shape
    d = float((np.diff(residuals) ** 2).sum() / (residuals @ residuals))
    if count > _EXACT_UP_TO:
        steps = np.diff(np.linalg.qr(design)[0], axis=0)
        inner, df = steps.T @ steps, count - size
        bends = np.diff(steps, axis=0, prepend=0, append=0)
        first = 2 * (count - 1) - np.trace(inner)
        second = 6 * count - 8 - 2 * (bends**2).sum() + (inner**2).sum()
        variance = 2 * (second - first**2 / df) / (df * (df + 2))
        return d, float(special.ndtr((d - first / df) / np.sqrt(variance)))

    steps = np.diff(np.linalg.qr(design, mode="complete")[0][:, size:], axis=0)
    weights = np.linalg.eigvalsh(steps.T @ steps) - d
    # Over ln u the integrand is smooth and dies away at both ends, where plain sums are exact.
    width = 0.05
    scaled = np.exp(np.arange(-25, 30, width))[:, None] * weights
    integrand = np.sin(np.arctan(scaled).sum(axis=1) / 2)
    integrand *= np.exp(-np.log1p(scaled**2).sum(axis=1) / 4)
    return d, float(np.clip(0.5 - integrand.sum() * width / np.pi, 0, 1))
