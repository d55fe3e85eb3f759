"""The straight-line asymptote: size-specific mortality without a growth curve."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from ..._checking import _slips
from ..._checking._lengths import length_frequency
from ..._common._types import Array, ArrayLike
from ...errors import FitError, caution
from ...stats.bisection import bisect
from ...stats.moments import line
from . import _classes
from ._sample_fit import LengthLineFit, sampling_error


def straight_line_linf(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    full_length: float | None = None,
    between: tuple[float, float] | None = None,
    measured: float | None = None,
) -> LengthLineFit:
    r"""Estimate M_inf / k with the asymptote that straightens the size-specific catch curve.

    Variation in length at age bends the plot of `size_specific`, and too large an asymptote bends
    it back. This finds the one at which the first half of the classes has the same slope as all
    of them (Beyer et al. 1999, section 3.4.2). It needs an unfished stock whose M falls as one
    over length, and does not work for a constant M. The standard errors are for the sampling of
    independent fish.

    Parameters
    ----------
    lower, count, full_length, between
        As for `length_converted`. The range needs at least six classes, and may pass the true
        asymptote.
    measured : float, optional
        The number of fish measured, if the counts are shares or were raised to the whole catch.

    Returns
    -------
    LengthLineFit
        With ``M_inf_over_k``, and ``linf``, which is a device and no estimate of growth.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.mortality.simulate_lengths(
    ...     linf=70, k=0.1, t0=0, cv=0.15, x50=38, delta=2, width=2.5, M_inf=0.3
    ... )
    >>> fit = lf.mortality.straight_line_linf(fish["lower"], fish["count"], between=(45, 65))
    >>> print(f"{fit.params['M_inf_over_k']:.1f}")
    3.2
    """
    fish = length_frequency(lower, count).sized(measured)
    inside, notes = _classes.chosen(fish, full_length, between, fewest=6)
    used = inside & (fish.count > 0)
    length, top = fish.middle[used], fish.upper[used][-1]
    estimate = partial(_straighten, length, top, used)
    plus = _classes.plus_group(fish, "End between at its lower limit.", used)
    ratio, linf = estimate(fish.count[None])[0]
    if np.isnan(ratio):
        with _slips.blamed(plus):
            raise FitError(
                f"No asymptote from {top:g} to {3 * top:g} makes the classes from "
                f"{_classes.span(fish, used)} a straight, descending catch curve. Use only classes "
                "beyond the peak that hold many fish, or give size_specific a linf from aged fish."
            )
    first = int(used.argmax())
    notes.append("This linf straightens the line. It is not an estimate of growth.")
    if (inside & ~used).any():
        notes.append(
            caution(f"Left out the empty classes from {_classes.span(fish, inside & ~used)}.")
        )
    notes += [*_slips.told(plus), *_classes.doubts(fish, first, linf)]
    se, df = sampling_error(estimate, fish, first, notes)
    x = np.log(np.where(fish.middle < linf, linf / fish.middle - 1, np.nan))
    y = np.log(np.where(fish.count > 0, fish.count * fish.middle, np.nan))
    labels, names = ("ln(linf / length - 1)", "ln(count times length)"), ["M_inf_over_k", "linf"]
    return LengthLineFit(
        title=f"Straightened size-specific catch curve, lengths {_classes.span(fish, used)}",
        params=pd.Series([ratio, linf], index=names),
        se=pd.Series(se, index=names),
        df=df,
        notes=tuple(notes),
        measured=fish.measured,
        **LengthLineFit._through(fish, x, y, used, labels),
        _fish=fish,
        _estimate=estimate,
    )


def _straighten(length: Array, top: float, used: np.ndarray, counts: Array) -> Array:
    """M_inf / k and the asymptote for each row of counts, by bisection above `top`."""
    every, half = np.ones(len(length)), 1.0 * (np.arange(len(length)) < len(length) / 2)
    y = np.log(np.where(counts > 0, counts, np.nan)[:, used] * length)

    def slope(linf: Array, weights: Array) -> Array:
        return line(np.log(linf[:, None] / length - 1), y, weights)[:, 1]

    def bend(linf: Array) -> Array:
        return np.sign(slope(linf, half) - slope(linf, every))

    low, high = np.full(len(y), top), np.full(len(y), 3 * top)
    side = bend(low)
    bracketed = side * bend(high) < 0
    linf = bisect(lambda linf: bend(linf) == side, low, high, 52)
    found = np.column_stack([slope(linf, every) + 1, linf])
    return np.where((bracketed & (found[:, 0] > 0))[:, None], found, np.nan)
