"""Jones and van Zalinge's cumulated catch curve."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from ..._checking._lengths import length_frequency
from ..._common._types import Array, ArrayLike
from ...errors import caution
from ...stats.moments import line
from ...stats.regression import plain_line
from . import _classes
from ._sample_fit import LengthLineFit


def jones_van_zalinge(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    full_length: float | None = None,
    between: tuple[float, float] | None = None,
    measured: float | None = None,
) -> LengthLineFit:
    r"""Estimate Z from the cumulated catch at length (Jones and van Zalinge 1981).

    .. math:: \ln C(L, L_\infty) = a + (Z / k) \ln(L_\infty - L)

    :math:`C(L, L_\infty)` counts all fish of length L and over, even beyond the classes used
    (Sparre and Venema 1998, equation 4.4.6.1). The assumptions are those of `length_converted`,
    but the last class may be a plus group.
    The standard error is the regression's, as in the source. It is too small, because each point
    contains the next: ``bootstrap()`` redraws the fish instead.

    Parameters
    ----------
    lower, count, linf, k, full_length, between
        As for `length_converted`.
    measured : float, optional
        The number of fish measured, if the counts are shares or were raised to the whole catch.

    Returns
    -------
    LengthLineFit
        With ``Z``, per year.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("goatfish_lengths")
    >>> fit = lf.mortality.jones_van_zalinge(
    ...     fish["lower"], fish["count"], linf=23.1, k=0.59, between=(13, 20)
    ... )
    >>> print(f"{fit.params['Z']:.2f}")
    3.84
    """
    fish, (linf, k) = length_frequency(lower, count).sized(measured), _classes.growth(linf, k)
    inside, notes = _classes.chosen(fish, full_length, between, linf)
    total = _classes.above(fish.count)
    used = inside & (total > 0)
    x = np.log(np.where(fish.lower < linf, linf - fish.lower, np.nan))
    y = np.log(np.where(total > 0, total, np.nan))
    notes += _classes.doubts(fish, int(used.argmax()), linf)
    if (inside & ~used).any():
        notes.append(
            caution(f"No fish reaches {fish.lower[inside & ~used][0]:g}, so the line ends there.")
        )
    notes.append("Each point contains the next, so this interval is too narrow. Use bootstrap().")
    fit = plain_line(x[used], y[used])
    return LengthLineFit(
        title=f"Jones and van Zalinge's cumulated curve, lengths {_classes.span(fish, used)}",
        params=pd.Series({"Z": k * fit.params["slope"]}),
        se=pd.Series({"Z": k * fit.se["slope"]}),
        df=fit.df,
        notes=tuple(notes),
        measured=fish.measured,
        **LengthLineFit._through(
            fish, x, y, used, ("ln(linf - length)", "ln(count of this length and over)")
        ),
        _fish=fish,
        _estimate=partial(_from_totals, x, used, k),
    )


def _from_totals(x: Array, used: np.ndarray, k: float, counts: Array) -> Array:
    totals = _classes.above(counts)[:, used]
    logs = np.log(np.where(totals > 0, totals, 1))
    return k * line(x[used], logs, 1.0 * (totals > 0))[:, 1:]
