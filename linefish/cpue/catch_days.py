"""A catch rate from records that leave out the days on which nothing was caught."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import special
from scipy.optimize import brentq

from .._checking import _inputs
from .._common._types import ArrayLike
from ..errors import FitError, caution
from ..result import Result
from ._yearly import Positive


def from_catch_days(catch: ArrayLike) -> Result:
    r"""Estimate the catch per day fished, when only the days with a catch were recorded.

    .. math:: \mathrm{CND} = \frac{\lambda}{1 - e^{-\lambda}}

    CND, the catch per net catch-day, is the mean of the recorded catches. The equation is solved
    for :math:`\lambda`, the catch per day fished (Butterworth et al. 1989, appendix VIII). It
    assumes that fish are caught independently, at the same rate by every boat on every day. If
    they come in shoals, or some boats are better, the estimate is too high.

    Parameters
    ----------
    catch : array-like
        The number of fish for each boat and day with a catch, over one year or season.

    Returns
    -------
    Result
        With ``cpue`` (:math:`\lambda`) and ``cnd``, in fish per boat-day.

    Examples
    --------
    >>> import linefish as lf
    >>> rate = lf.cpue.from_catch_days([1] * 12 + [2] * 6 + [3] * 2)
    >>> print(f"{rate.params['cnd']:.1f} becomes {rate.params['cpue']:.3f}")
    1.5 becomes 0.874
    """
    data = _inputs.sample(catch=catch)
    fish, notes = data["catch"], list(data.notes)
    data.require("catch", fish % 1 == 0, "a whole number of fish", "Masses will not do.")
    data.require(
        "catch", fish >= 1, "at least 1", "If all the blank days are recorded, use the plain mean."
    )
    n, cnd = len(fish), fish.mean()
    if cnd == 1:
        raise FitError(
            f"No day of the {n:,} had more than one fish. The catch rate is low, but these "
            "records cannot say how low. Join several years."
        )
    rate = brentq(lambda rate: 1 / special.exprel(-rate) - cnd, 0, cnd + 1, xtol=1e-14)
    variance = cnd * (1 + rate - cnd)  # of one Poisson catch, given that it is not zero
    if n > 1 and special.chdtrc(n - 1, n * fish.var() / variance) < 0.01:
        notes.append(
            caution(
                f"The catches have {fish.var(ddof=1) / variance:.1f} times the variance of fish "
                "caught independently. Blank days were then commoner than this method allows, and "
                "the catch rate is too high."
            )
        )
    return Positive(
        title=f"Catch per day fished, from {_inputs.counted(n, 'day')} with a catch",
        params=pd.Series({"cpue": rate, "cnd": cnd}),
        se=pd.Series({"cpue": rate / np.sqrt(n * variance), "cnd": np.sqrt(variance / n)}),
        notes=tuple(notes),
    )
