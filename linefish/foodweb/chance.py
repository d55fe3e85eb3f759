"""How strong a correlation a search among unrelated series turns up."""

from __future__ import annotations

import numpy as np

from .._checking import _inputs
from .._common._types import Array, Seed
from ..stats.yearly import persistent


def chance_correlations(
    years: int,
    *,
    candidates: int = 1,
    autocorrelation: float = 0.0,
    n: int = 2000,
    rng: Seed = None,
) -> Array:
    r"""Simulate the strongest correlation between one series and some that are unrelated to it.

    Every series, the fish's and each candidate's, is drawn independently from

    .. math:: x_{t} = \rho\, x_{t-1} + \sqrt{1 - \rho^2}\, \varepsilon_t

    where :math:`\varepsilon` is standard normal noise. The share of the trials that beat a real
    correlation is its P value, allowing for the search and for persistence. That share is too
    high if the real candidates resemble each other, and too low if the series have trends.

    Parameters
    ----------
    years : int
        The length of each series.
    candidates : int
        How many series were tried. Count each lag, season and site.
    autocorrelation : float
        :math:`\rho`, the correlation of each year with the one before.
    n : int
        How many searches to simulate.
    rng : int or numpy.random.Generator, optional
        The seed.

    Returns
    -------
    numpy.ndarray
        The strongest correlation in each trial, without its sign.

    Examples
    --------
    >>> import linefish as lf
    >>> best = lf.foodweb.chance_correlations(20, candidates=10, rng=1)
    >>> print(f"{(best > 0.444).mean():.1f}")
    0.4
    """
    years = _inputs.whole("years", years, at_least=3)
    candidates = _inputs.whole("candidates", candidates, at_least=1)
    n = _inputs.whole("n", n, at_least=1)
    rho = _inputs.number("autocorrelation", autocorrelation, above=-1, below=1)
    random = _inputs.generator(rng)

    def series() -> Array:
        """One for each trial, centred and scaled so that a sum of products is a correlation."""
        x = persistent(random.standard_normal((years, n)), rho)
        x -= x.mean(axis=0)
        return x / np.linalg.norm(x, axis=0)

    fish, best = series(), np.zeros(n)
    for _ in range(candidates):
        best = np.maximum(best, np.abs((fish * series()).sum(axis=0)))
    return best
