"""The ceiling that the oldest fish set on natural mortality."""

from __future__ import annotations

import numpy as np
from scipy import special

from ..._checking import _inputs
from ..._common._types import ArrayLike
from ...errors import FitError

_OLD = 0.1  # the share of the fish that count as the oldest


def ceiling(age: ArrayLike, count: ArrayLike, *, level: float = 0.995) -> float:
    r"""The highest M, per year, that would have let the oldest fish of a sample live so long.

    Of the n fish that have reached the commonest age c, let m have reached an old age t. The
    share that survives so long is at least s, the lower confidence limit of m / n. So

    .. math:: M \le Z \le -\ln(s) / (t - c)

    The lowest such limit among the oldest tenth of the fish is returned. Fishing, and gear that
    misses old fish, can only raise it. An unusually strong old year class, or old fish that were
    picked out for ageing, can lower it wrongly.

    Parameters
    ----------
    age, count : array-like
        Ages in years, and the number of fish that were aged at each. The last may be a plus group.
    level : float
        The one-sided confidence of each limit. As the lowest of several is taken, the default
        falls below the true Z in up to 5% of samples from a steady stock.

    Examples
    --------
    >>> import linefish as lf
    >>> count = [100, 74, 55, 41, 30, 22, 17, 12, 9, 7, 5, 4, 3, 2, 1]  # Z is 0.3
    >>> print(f"{lf.mortality.ceiling(range(3, 18), count):.2f}")
    0.38
    """
    data, tail = _inputs.sample(age=age, count=count), 1 - _inputs.confidence(level)
    for name in ("age", "count"):
        data.require(name, data[name] >= 0, "zero or more")
    ages, place = np.unique(data["age"], return_inverse=True)
    fish = np.bincount(place, data["count"])
    first = int(fish.argmax())
    reached = np.cumsum(fish[::-1])[::-1][first:]
    years, n = ages[first:] - ages[first], reached[0]
    beyond = (years > 0) & (reached > 0)
    if not beyond.any():
        raise FitError("No fish is older than the commonest age, so these ages set no ceiling.")
    old = beyond & (reached <= max(_OLD * n, reached[beyond].min()))
    least = special.betaincinv(reached[old], n - reached[old] + 1, tail)
    return float(np.min(-np.log(np.maximum(least, 1e-300)) / years[old]))
