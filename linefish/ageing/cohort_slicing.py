"""Ages from lengths, by cutting the length frequency where the growth curve has a birthday."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .._checking import _inputs, _slips
from .._checking._lengths import length_frequency
from .._common._types import ArrayLike
from ..errors import DataError, caution
from ..growth.curves import von_bertalanffy
from .composition import AgeComposition, compose

_OLDEST = 300  # years, which no fish that is caught on a line reaches


def slicing(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    t0: float,
    plus_age: int | None = None,
    season: float = 0.5,
    measured: float | None = None,
) -> AgeComposition:
    r"""Give each fish the age at which the von Bertalanffy curve reaches its length.

    .. math:: t = t_0 - \ln(1 - L / L_\infty) / k

    A class that holds a birthday is divided in proportion to length. The method assumes that
    all fish of one age are equally long (Butterworth et al. 1989, chapter V). They are not, so it
    smears a strong year class over its neighbours, and the standard errors do not show that.

    Parameters
    ----------
    lower, count : array-like
        The lower limit of each length class, and the fish in it.
    linf, k, t0 : float
        The growth curve, with `linf` in the unit of `lower`.
    plus_age : int, optional
        The last age, which gathers all longer fish. It is needed if any class with fish reaches
        `linf`, because the curve gives those no age.
    season : float
        The mean time from the birthday to capture, in years. Age a runs from
        ``a + season - 0.5`` to ``a + season + 0.5`` on the curve. The default suits fishing all
        year round. Use 0 if the curve was fitted to ages in completed years.
    measured : float, optional
        The number of fish measured, if the counts were raised to the catch or are percentages.

    Returns
    -------
    AgeComposition
        The numbers at each age, in completed years.

    Examples
    --------
    >>> import linefish as lf
    >>> ages = lf.ageing.slicing([20, 30, 40], [50, 30, 20], linf=48, k=0.4, t0=0, plus_age=3)
    >>> ages.params.round().to_dict()
    {1: 32.0, 2: 28.0, 3: 39.0}
    """
    data = length_frequency(lower, count)
    linf, k = _inputs.number("linf", linf, above=0), _inputs.number("k", k, above=0)
    t0, season = _inputs.number("t0", t0), _inputs.number("season", season, at_least=0, at_most=1)
    held = data.count > 0
    if data.lower[held][0] >= linf:
        raise DataError(
            f"linf is {linf:g}, but the smallest fish are at least {data.lower[held][0]:g} long. "
            "Are both in the same unit?"
        )
    beyond, notes = held & (data.upper >= linf), []
    if plus_age is not None:
        plus_age = _inputs.whole("plus_age", plus_age, at_least=1)
        _inputs.number("plus_age", plus_age, at_most=_OLDEST)
        notes.append(f"Age {plus_age} is a plus group: it holds all older fish as well.")
    if beyond.any():
        words = (
            f"{data.count[beyond].sum() / data.count.sum():.1%} of the fish are in classes that "
            f"reach or pass linf ({linf:g}): those from {_inputs.listed(data.lower[beyond])}."
        )
        if plus_age is None:
            raise DataError(
                f"{words} The growth curve gives them no age. Choose a plus_age, to gather them "
                "with the other old fish."
            )
        notes.append(f"{words} Those at or above linf are in the plus group.")

    ages = np.arange((_OLDEST if plus_age is None else plus_age) + 1)
    cuts = von_bertalanffy(ages[1:] + season - 0.5, linf, k, t0)
    below = np.clip((cuts - data.lower[:, None]) / data.width, 0, 1)
    shares = np.diff(below, prepend=0, append=1)
    first, last = np.flatnonzero(data.count @ shares)[[0, -1]]
    if plus_age is None and last == _OLDEST:
        raise DataError(
            f"With k = {k:g} the longest fish would be over {_OLDEST} years old. Is k per year?"
        )
    if first == last:
        notes.append(
            caution(
                f"All the fish fall into age {first}. Check that linf ({linf:g}) is in the unit "
                f"of the lengths, which reach {data.upper[held][-1]:g}."
            )
        )
    else:
        notes += _slips.told(_slips.far_linf(linf, data.upper[held][-1]))
    if plus_age is None or shares[held][-1, -1] < 1:
        advice = "Its fish are given too young an age: choose a plus_age that gathers them all."
        notes += _slips.told(_slips.plus_group(data.lower, data.count, advice, kind="length"))
    notes.append("The standard errors leave out the overlap of ages, usually the larger error.")
    return compose(
        data,
        shares[:, first : last + 1],
        pd.Index(ages[first : last + 1], name="age"),
        measured=measured,
        title="Numbers at age, by slicing",
        notes=notes,
    )
