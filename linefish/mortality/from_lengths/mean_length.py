"""Mortality from the mean length of the fully selected fish."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _slips
from ..._checking._lengths import SLACK, Frequency, length_frequency
from ..._common._types import Array, ArrayLike
from ...errors import caution
from . import _classes
from ._sample_fit import LengthSampleFit, sampling_error
from .formulas import z_from_mean

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class MeanLengthFit(LengthSampleFit):
    """Z from the mean length.

    Attributes
    ----------
    full_length : float
        The class limit from which fish were used.
    mean : float
        Their mean length.
    """

    full_length: float
    mean: float

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the length frequency, with the classes used and their mean length."""
        ax, fish = style.axes(ax), self._fish
        colours = np.where(fish.lower >= self.full_length, style.SKY, "#CCCCCC")
        ax.bar(fish.middle, fish.count, 0.92 * fish.width, color=colours)
        ax.axvline(self.mean, color=style.RED, label=f"mean from {self.full_length:g} up")
        ax.set(xlabel=style.literal(fish.label), ylabel="count")
        ax.legend(loc="upper right")
        return ax


def mean_length(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    full_length: float,
    measured: float | None = None,
) -> MeanLengthFit:
    r"""Estimate Z from the mean length of the fully selected fish (Beverton and Holt 1956).

    .. math:: Z = k\, \frac{L_\infty - \bar L}{\bar L - L'}

    This is equation 4.5.1.1 of Sparre and Venema (1998). It assumes a steady state, and equal
    selection and mortality from L' up, and that the last class is no plus group. The standard
    error allows for the sampling of independent fish, and takes growth as known.

    Parameters
    ----------
    lower, count, linf, k
        As for `length_converted`. Each fish is put at the midpoint of its class.
    full_length : float
        L', from which all fish are fully selected. It is rounded up to a class limit.
    measured : float, optional
        The number of fish measured, if the counts are shares or were raised to the whole catch.

    Returns
    -------
    MeanLengthFit
        With ``Z``, per year.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("goatfish_lengths")
    >>> fit = lf.mortality.mean_length(
    ...     fish["lower"], fish["count"], linf=23.1, k=0.59, full_length=13
    ... )
    >>> print(f"{fit.mean:.2f} cm, Z = {fit.params['Z']:.2f}")
    14.59 cm, Z = 3.16
    """
    fish, (linf, k) = length_frequency(lower, count).sized(measured), _classes.growth(linf, k)
    used = _classes.from_full_length(fish, full_length, linf)
    first = int(used.argmax())
    start, mean = float(fish.lower[first]), np.average(fish.middle[used], weights=fish.count[used])
    Z = z_from_mean(np.asarray(mean), start, linf, k)
    advice = "That makes Z too high. Use jones_van_zalinge, which allows for it."
    slip = _classes.strays(fish) or _classes.plus_group(fish, advice)
    notes = [*fish.notes, *_slips.told(slip), *_classes.doubts(fish, first, linf)]
    if abs(start - full_length) > SLACK * fish.width:
        notes.append(
            f"full_length was raised from {full_length:g} to the class limit at {start:g}."
        )
    if fish.width > mean - start:
        notes.append(
            caution(
                f"The mean is less than one class above {start:g}. The midpoints of such wide "
                "classes overstate it, so Z is too low. Use narrower classes."
            )
        )
    estimate = partial(_from_means, fish, used, linf, k)
    se, df = sampling_error(estimate, fish, first, notes)
    return MeanLengthFit(
        title=f"Z from the mean length, {mean:.4g}, of the fish from {start:g} up",
        params=pd.Series({"Z": Z}),
        se=pd.Series(se, index=["Z"]),
        df=df,
        notes=tuple(notes),
        measured=fish.measured,
        full_length=start,
        mean=float(mean),
        _fish=fish,
        _estimate=estimate,
    )


def _from_means(fish: Frequency, used: np.ndarray, linf: float, k: float, counts: Array) -> Array:
    means = counts[:, used] @ fish.middle[used] / counts[:, used].sum(axis=1)
    return z_from_mean(np.where(means < linf, means, np.nan)[:, None], fish.lower[used][0], linf, k)
