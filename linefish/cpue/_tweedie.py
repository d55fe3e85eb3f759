"""The likelihood of the Tweedie distribution, and the variance power that makes it greatest."""

from __future__ import annotations

import numpy as np
from scipy import special
from scipy.optimize import minimize_scalar

from .._common._progress import progress
from .._common._types import Array
from ..errors import FitError, caution
from ._design import Design
from ._loglinear import fit_means

_POWERS = np.linspace(1.05, 1.95, 7)
_CLASSES = 2000  # the most sizes of catch for which the series is summed
_TERMS = np.arange(41)


def log_series(logs: Array, dispersion: float, power: float) -> Array:
    """The part of the log density that is free of the mean, from the logarithms of the catches.

    A catch is the sum of a Poisson number of gamma lumps, and the series runs over that number
    (Dunn and Smyth 2005). Its terms form a bell, which is summed in strides if it is wide.
    """
    shape = (2 - power) / (power - 1)
    peak = np.exp((2 - power) * logs) / (dispersion * (2 - power))
    stride = np.maximum(np.floor(np.sqrt(peak * (power - 1)) / 1.5), 1)
    first = np.maximum(np.round(peak) - stride * (len(_TERMS) // 2), 1)
    lumps = first[:, None] + stride[:, None] * _TERMS
    each = shape * (logs - np.log(dispersion * (power - 1))) - np.log(dispersion * (2 - power))
    terms = lumps * each[:, None] - special.gammaln(lumps + 1) - special.gammaln(lumps * shape)
    return special.logsumexp(terms, axis=1) + np.log(stride) - logs


def best_power(design: Design, catch: Array, effort: Array) -> tuple[float, list[str]]:
    """The power of greatest likelihood, with the effects and the dispersion refitted for each."""
    catch = catch / catch.mean()
    logs, count = _sizes(np.log(catch[catch > 0]))

    def badness(power: float) -> float:
        mean = fit_means(design, catch, effort, power)[1]
        weight = mean ** (1 - power)
        kernel = catch @ weight / (1 - power) - mean @ weight / (2 - power)
        deviance = 2 * ((catch ** (2 - power)).sum() / ((1 - power) * (2 - power)) - kernel)
        if deviance < 1e-9 * len(catch):
            raise FitError("The catches have no scatter, so variance_power cannot be estimated.")
        guess = np.log(deviance / len(catch))
        return float(
            minimize_scalar(
                lambda x: -kernel / np.exp(x) - count @ log_series(logs, np.exp(x), power),
                bounds=(guess - 3, guess + 3),
            ).fun
        )

    best = int(np.argmin([badness(p) for p in progress(_POWERS.tolist(), "Trying powers")]))
    around = _POWERS[max(best - 1, 0)], _POWERS[min(best + 1, len(_POWERS) - 1)]
    power = float(minimize_scalar(badness, bounds=around, options={"xatol": 5e-4}).x)
    if _POWERS[0] + 0.005 < power < _POWERS[-1] - 0.005:
        return power, []
    cause = (
        'Small counts of fish do this, and family="poisson" suits them.'
        if power < 1.5
        else "Widely scattered catches with few zeros do this. Check that no blank trips are lost."
    )
    return power, [caution(f"variance_power ran to its limit of {power:.2f}. {cause}")]


def _sizes(logs: Array) -> tuple[Array, Array]:
    """The distinct values and their counts. If there are very many, near neighbours are merged."""
    distinct, count = np.unique(logs, return_counts=True)
    if len(distinct) <= _CLASSES:
        return distinct, count
    place = ((logs - distinct[0]) / np.ptp(distinct) * _CLASSES).astype(int)
    count = np.bincount(place)
    return np.bincount(place, logs)[count > 0] / count[count > 0], count[count > 0]
