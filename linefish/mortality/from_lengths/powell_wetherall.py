"""Powell and Wetherall's plot: linf and Z / k from a length frequency alone."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from ..._checking import _slips
from ..._checking._lengths import Frequency, length_frequency
from ..._common._types import Array, ArrayLike
from ...errors import FitError, caution
from ...stats.moments import line
from . import _classes
from ._sample_fit import LengthLineFit, sampling_error


def powell_wetherall(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    full_length: float | None = None,
    between: tuple[float, float] | None = None,
    measured: float | None = None,
) -> LengthLineFit:
    r"""Estimate linf and Z / k from a length frequency alone (Powell 1979; Wetherall et al. 1987).

    .. math:: \bar L - L' = a + b L', \qquad L_\infty = -a / b, \qquad Z / k = -(1 + b) / b

    :math:`\bar L` is the mean of all the fish from the class limit L' up (Sparre and Venema 1998,
    equation 4.5.4.1). The assumptions are those of `mean_length`. Variation in length at age
    makes both estimates too high. The standard errors are for the sampling of independent fish:
    the regression's own would be far too small, because each point contains the next.

    Parameters
    ----------
    lower, count, full_length, between
        As for `length_converted`, with no `linf` to stop at. Each class used gives an L'.
    measured : float, optional
        The number of fish measured, if the counts are shares or were raised to the whole catch.

    Returns
    -------
    LengthLineFit
        With ``linf`` and ``Z_over_k``.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("powell_wetherall_example")
    >>> fit = lf.mortality.powell_wetherall(fish["lower"], fish["count"], between=(23, 43))
    >>> print(f"{fit.params['linf']:.1f} cm, {fit.params['Z_over_k']:.2f}")
    49.7 cm, 3.26
    """
    fish = length_frequency(lower, count).sized(measured)
    inside, notes = _classes.chosen(fish, full_length, between)
    used = inside & (_classes.above(fish.count) > 0)
    estimate = partial(_from_excess, fish, used)
    advice = "That makes both estimates too low. This method needs the lengths of the largest fish."
    slip = _classes.strays(fish) or _classes.plus_group(fish, advice)
    linf, ratio = estimate(fish.count[None])[0]
    if not ratio > 0:
        with _slips.blamed(slip):
            raise FitError(
                f"From {_classes.span(fish, used)}, the mean excess over each length does not fall "
                "as growth towards an asymptote would make it. A few very large fish can do that. "
                "Use only the classes beyond the peak, or take linf from aged fish."
            )
    notes += _slips.told(slip)
    if (inside & ~used).any():
        notes.append(
            caution(f"No fish reaches {fish.lower[inside & ~used][0]:g}, so the line ends there.")
        )
    first = int(used.argmax())
    se, df = sampling_error(estimate, fish, first, notes)
    if linf > 1.5 * (longest := fish.upper[fish.count > 0][-1]) or 2 * se[1] > ratio:
        notes.append(
            caution(
                f"The line is too flat or too uncertain to place linf ({linf:.3g}, where the "
                f"largest fish is {longest:g}). Do not rely on either estimate."
            )
        )
    else:
        notes += _classes.doubts(fish, first, linf)
        notes.append("If fish of one age differ in length, both estimates are too high.")
    labels = f"cut-off {fish.label}", "mean excess over the cut-off"
    return LengthLineFit(
        title=f"Powell-Wetherall plot, lengths {_classes.span(fish, used)}",
        params=pd.Series({"linf": linf, "Z_over_k": ratio}),
        se=pd.Series(se, index=["linf", "Z_over_k"]),
        df=df,
        notes=tuple(notes),
        measured=fish.measured,
        **LengthLineFit._through(fish, fish.lower, _excess(fish, fish.count), used, labels),
        _fish=fish,
        _estimate=estimate,
    )


def _excess(fish: Frequency, counts: Array) -> Array:
    total = _classes.above(counts)
    return _classes.above(counts * fish.middle) / np.where(total > 0, total, np.nan) - fish.lower


def _from_excess(fish: Frequency, used: np.ndarray, counts: Array) -> Array:
    y = _excess(fish, counts)[:, used]
    a, b = line(fish.lower[used], np.nan_to_num(y), 1.0 * np.isfinite(y)).T
    b = np.where(b < -1e-9, b, np.nan)
    return np.column_stack([-a / b, -(1 + b) / b])
