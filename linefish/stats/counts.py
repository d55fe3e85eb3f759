"""Maximum likelihood for counts, or for anything whose variance is in proportion to its mean."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special
from scipy.optimize import least_squares

from .._common._types import Array
from .optimise import slopes_at

_LEAST = 1e-200  # of a mean, which must have a logarithm


class CountFit(NamedTuple):
    """A Poisson fit. Given their total, it is also the multinomial fit of the same counts."""

    theta: Array
    expected: Array
    cov: Array  # for Poisson scatter: multiply by `dispersion` to allow for more
    flat: Array  # (directions, p): the combinations of parameters that the data do not fix
    deviance: float
    log_likelihood: float
    dispersion: float  # Pearson's chi-squared for each degree of freedom
    df: int
    converged: bool


def deviances(means: Array, counts: Array) -> tuple[Array, Array]:
    """The residuals whose squares add up to the deviance, and their derivatives by the means."""
    means = np.maximum(means, _LEAST)
    misfit = np.sign(means - counts) * np.sqrt(2 * np.abs(special.kl_div(counts, means)))
    close = np.abs(means - counts) < 1e-5 * means
    return misfit, np.where(close, means**-0.5, (1 - counts / means) / np.where(close, 1, misfit))


def fit_counts(
    expected: Callable[[Array], Array],
    start: Array,
    counts: Array,
    *,
    slopes: Callable[[Array], Array] | None = None,
    bounds: tuple[Array | float, Array | float] = (-np.inf, np.inf),
    steps: int = 500,
) -> CountFit:
    """Maximise the Poisson likelihood, by least squares on the deviance residuals.

    `expected` gives the mean of each count from the parameters, which should be of about size 1.
    `slopes` gives its derivatives (counts, p), and by default they are found numerically.
    """

    def mean(theta: Array) -> Array:
        return np.maximum(expected(theta), _LEAST)

    def derivatives(theta: Array) -> Array:
        if slopes:
            return slopes(theta)
        return slopes_at(expected, theta, np.maximum(np.abs(theta), 1)).T

    def residuals(theta: Array) -> Array:
        return deviances(expected(theta), counts)[0]

    def jacobian(theta: Array) -> Array:
        return derivatives(theta) * deviances(expected(theta), counts)[1][:, None]

    with np.errstate(all="ignore"):
        found = least_squares(
            residuals, start, jacobian, bounds, ftol=1e-13, xtol=1e-12, gtol=None, max_nfev=steps
        )
        fitted = mean(found.x)
        design = derivatives(found.x) / np.sqrt(fitted)[:, None]
        pearson = float(((counts - fitted) ** 2 / fitted).sum())
    _, singular, directions = np.linalg.svd(design, full_matrices=len(counts) < len(start))
    rank = int((singular > 1e-7 * singular[0]).sum())
    root, df = directions[:rank] / singular[:rank, None], len(counts) - rank
    return CountFit(
        theta=found.x,
        expected=fitted,
        cov=root.T @ root,
        flat=directions[rank:],
        deviance=float(2 * found.cost),
        log_likelihood=float(
            (special.xlogy(counts, fitted) - fitted - special.gammaln(counts + 1)).sum()
        ),
        dispersion=pearson / df if df else np.nan,
        df=df,
        converged=bool(found.success),
    )
