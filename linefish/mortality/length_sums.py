"""Mortality from a line through sums over all the fish above each length."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from .. import _slips
from .._lengths import Frequency, length_frequency
from .._types import Array, ArrayLike
from ..errors import FitError, caution
from ..stats.regression import line, plain_line
from . import _classes
from .length_sample import LengthLineFit, sampling_error


def _above(values: Array) -> Array:
    """The sum of each class and all those above it."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def jones_van_zalinge(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    between: tuple[float, float],
    measured: float | None = None,
) -> LengthLineFit:
    r"""Estimate Z from the cumulated catch at length (Jones and van Zalinge 1981).

    .. math:: \ln C(L, L_\infty) = a + (Z / k) \ln(L_\infty - L)

    :math:`C(L, L_\infty)` counts all fish of length L and over, including those beyond `between`
    (Sparre and Venema 1998, equation 4.4.6.1). The assumptions are those of `length_converted`,
    but the last class may be a plus group.
    The standard error is the regression's, as in the source. It is too small, because each point
    contains the next: ``bootstrap()`` redraws the fish instead.

    Parameters
    ----------
    lower, count, linf, k, between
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
    fish, (linf, k) = length_frequency(lower, count), _classes.growth(linf, k)
    inside, total = _classes.chosen(fish, between, linf), _above(fish.count)
    used = inside & (total > 0)
    x = np.log(np.where(fish.lower < linf, linf - fish.lower, np.nan))
    y = np.log(np.where(total > 0, total, np.nan))
    notes = [*fish.notes, *_classes.doubts(fish, int(used.argmax()), linf)]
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
        measured=fish.measured(measured),
        **LengthLineFit._through(
            fish, x, y, used, ("ln(linf - length)", "ln(count of this length and over)")
        ),
        _fish=fish,
        _estimate=partial(_from_totals, x, used, k),
    )


def _from_totals(x: Array, used: np.ndarray, k: float, counts: Array) -> Array:
    totals = _above(counts)[:, used]
    logs = np.log(np.where(totals > 0, totals, 1))
    return k * line(x[used], logs, 1.0 * (totals > 0))[:, 1:]


def powell_wetherall(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    between: tuple[float, float],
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
    lower, count, between
        As for `length_converted`. The lower limit of each class inside `between` is an L'.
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
    fish = length_frequency(lower, count)
    inside = _classes.chosen(fish, between)
    used, notes = inside & (_above(fish.count) > 0), list(fish.notes)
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
    first, size = int(used.argmax()), fish.measured(measured)
    se, df = sampling_error(estimate, fish, size, first, notes)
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
        measured=size,
        **LengthLineFit._through(fish, fish.lower, _excess(fish, fish.count), used, labels),
        _fish=fish,
        _estimate=estimate,
    )


def _excess(fish: Frequency, counts: Array) -> Array:
    total = _above(counts)
    return _above(counts * fish.middle) / np.where(total > 0, total, np.nan) - fish.lower


def _from_excess(fish: Frequency, used: np.ndarray, counts: Array) -> Array:
    y = _excess(fish, counts)[:, used]
    a, b = line(fish.lower[used], np.nan_to_num(y), 1.0 * np.isfinite(y)).T
    b = np.where(b < -1e-9, b, np.nan)
    return np.column_stack([-a / b, -(1 + b) / b])
