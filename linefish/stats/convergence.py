"""Whether the chains of a sampler agree, and how many independent draws they are worth."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import fft, special

from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError


def mixing(draws: Mapping[str, ArrayLike]) -> pd.DataFrame:
    """R-hat and the effective numbers of draws, after Vehtari and others (2021).

    Each chain is cut in two, so that one which drifts disagrees with itself. The draws are
    replaced by the normal scores of their ranks, so that long tails do no harm.

    Parameters
    ----------
    draws : dict
        For each name, an array with a row for each chain and its draws in the order made.
        Shuffled draws would pass every check.

    Returns
    -------
    pandas.DataFrame
        A row for each name. A quantity that never changes has NaN.

        ============ =======================================================================
        ``r_hat``    The spread of all the draws over that within a chain, for the values or
                     for their distances from the median, whichever is worse. 1 is perfect.
        ``ess_bulk`` How many independent draws would fix the median as well as these do.
        ``ess_tail`` The same for the 5% or the 95% point, whichever is worse.
        ============ =======================================================================

    Examples
    --------
    >>> import numpy as np, linefish as lf
    >>> agree = np.random.default_rng(1).normal(size=(4, 500))
    >>> apart = agree + [[0], [0], [0], [3]]
    >>> lf.stats.mixing({"agree": agree, "apart": apart})["r_hat"].round(1).tolist()
    [1.0, 1.5]
    """
    if not isinstance(draws, Mapping):
        raise DataError('draws must be a dictionary of arrays, as in {"K": chains}.')
    rows = {name: _row(name, _inputs.array(name, chains)) for name, chains in draws.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["r_hat", "ess_bulk", "ess_tail"])


def _row(name: str, chains: Array) -> tuple[float, float, float]:
    if chains.ndim != 2 or chains.shape[1] < 8 or not len(chains):
        raise DataError(
            f"{name} needs a row for each chain, with at least 8 draws in each, but its shape "
            f"is {chains.shape}."
        )
    if not np.isfinite(chains).all():
        raise DataError(f"{name} has draws that are missing or infinite.")
    if not np.ptp(chains):
        return np.nan, np.nan, np.nan
    half = chains.shape[1] // 2
    halves = np.vstack([chains[:, :half], chains[:, -half:]])
    scores, folded = _scores(halves), _scores(np.abs(halves - np.median(halves)))
    tails = [_effective(1.0 * (halves <= point)) for point in np.quantile(chains, [0.05, 0.95])]
    return float(np.fmax(_r_hat(scores), _r_hat(folded))), _effective(scores), min(tails)


def _scores(chains: Array) -> Array:
    """The normal scores of the ranks. A draw that is repeated takes the mean of its ranks."""
    _, place, times = np.unique(chains.ravel(), return_inverse=True, return_counts=True)
    ranks = np.cumsum(times) - (times - 1) / 2
    return special.ndtri((ranks - 3 / 8) / (chains.size + 1 / 4))[place].reshape(chains.shape)


def _variances(chains: Array) -> tuple[float, float]:
    """The variance within a chain, and the estimate of the whole variance."""
    return chains.var(axis=1, ddof=1).mean(), chains.var(axis=1).mean() + chains.mean(1).var(ddof=1)


def _r_hat(chains: Array) -> float:
    within, whole = _variances(chains)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.sqrt(whole / within)


def _effective(chains: Array) -> float:
    """The number of draws over the sum of their autocorrelations, cut off by Geyer's rule."""
    if not np.ptp(chains):
        return float(chains.size)
    length, (within, whole) = chains.shape[1], _variances(chains)
    padded = fft.next_fast_len(2 * length)
    power = np.abs(fft.rfft(chains - chains.mean(axis=1, keepdims=True), padded)) ** 2
    rho = 1 - (within - fft.irfft(power.mean(axis=0), padded)[:length] / length) / whole
    rho[0] = 1
    # Sums of neighbouring lags are truly positive and falling. Where they are not, it is noise.
    pairs = rho[: (length - 1) // 2 * 2].reshape(-1, 2).sum(axis=1)
    end = int(np.argmax(np.r_[pairs[:-1] <= 0, True]))
    last = rho[2 * end] if pairs[end] >= 0 else max(rho[2 * end], 0)
    time = 2 * np.minimum.accumulate(pairs[:end]).sum() - 1 + last
    return float(chains.size / max(time, 1 / np.log10(chains.size)))
