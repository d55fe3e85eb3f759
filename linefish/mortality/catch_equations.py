"""The decay of a cohort, and the catch equation. Rates are per year; arguments broadcast."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from .._checking import _labels, _slips
from .._checking._answers import labelled
from .._checking._formulas import elementwise
from .._checking._inputs import array, flag, listed, not_negative
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..stats.bisection import bisect


@elementwise()
def survivors(numbers: ArrayLike, Z: ArrayLike, years: ArrayLike = 1.0) -> Any:
    r"""The fish left after a time at the total mortality rate Z.

    .. math:: N_t = N_0\, e^{-Z t}

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.survivors(1000, Z=1.14):.0f}")
    320
    """
    numbers, Z, years = not_negative(numbers=numbers, Z=Z, years=years)
    return numbers * np.exp(-Z * years)


@elementwise()
def mean_numbers(numbers: ArrayLike, Z: ArrayLike, years: ArrayLike = 1.0) -> Any:
    r"""The average number alive during a time at the total mortality rate Z.

    .. math:: \bar N = N_0\, \frac{1 - e^{-Z t}}{Z t}

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.mean_numbers(1000, Z=1.14):.0f}")
    597
    """
    numbers, Z, years = not_negative(numbers=numbers, Z=Z, years=years)
    return numbers * special.exprel(-Z * years)


@elementwise()
def catch_equation(
    numbers: ArrayLike, *, F: ArrayLike, M: ArrayLike, years: ArrayLike = 1.0
) -> Any:
    r"""The number caught while F and M act together (Butterworth et al. 1989, equation 5.4).

    .. math:: C = N_0\, \frac{F}{F + M} \left(1 - e^{-(F + M) t}\right)

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.catch_equation(1000, F=0.74, M=0.4):.0f}")
    442
    """
    F, M, years = not_negative(F=F, M=M, years=years)
    return F * years * mean_numbers(numbers, F + M, years)


@elementwise()
def fishing_rate(
    catch: ArrayLike, numbers: ArrayLike, *, M: ArrayLike, years: ArrayLike = 1.0
) -> Any:
    """The F that takes `catch` from `numbers`: the catch equation, solved for F.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.fishing_rate(402, 5111, M=0.4):.2f}")
    0.10
    """
    catch, numbers, M, years = not_negative(catch=catch, numbers=numbers, M=M, years=years)
    if ((catch >= numbers) & (catch > 0)).any() or (years == 0).any():
        raise DataError(
            "No fishing rate gives that catch: it must be smaller than the number of fish at the "
            "start, and be taken over some time."
        )
    share = catch / np.where(catch == 0, 1, numbers)
    # F / (F + M) and 1 - exp(-F t) both bound the share caught, which brackets the root.
    low = -np.log1p(-share) / years
    high = np.maximum(-np.log1p(-np.sqrt(share)) / years, M / (1 - np.sqrt(share)))
    with np.errstate(divide="ignore"):  # no catch has a logarithm of minus infinity, and F = 0
        low, high = np.log(low), np.log(np.where(share == 0, 0, high))

    def short(log_F: Array) -> np.ndarray:  # true if a value is missing, so that F is missing too
        return ~(catch_equation(1, F=np.exp(log_F), M=M, years=years) >= share)

    return np.exp(bisect(short, low, high, 60))


def survivorship(Z: ArrayLike, *, plus_group: bool = False) -> Any:
    """The share of a cohort alive at the start of each age, given each age's Z along the last axis.

    With `plus_group`, the last age gathers all older fish as well. A Series or a table keeps its
    labels, and is followed in order of age.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.mortality.survivorship([0.4, 0.7, 1.1]).round(3)
    array([1.   , 0.67 , 0.333])
    """
    if isinstance(Z, Mapping):
        Z = pd.Series(Z).rename_axis("age")
    if not isinstance(Z, pd.Series | pd.DataFrame):
        return _alive(Z, plus_group)
    order = _youngest_first(Z.axes[-1], column=isinstance(Z, pd.Series) and isinstance(Z.name, str))
    alive = _alive(array("Z", Z)[..., order], plus_group)[..., order.argsort()]
    return labelled(alive, Z.axes)


def _youngest_first(labels: pd.Index, *, column: bool) -> np.ndarray:
    """The order of the ages in some labels. A table's `column` may have only row numbers."""
    ages = _labels.numbers(labels)
    if ages is None:
        return np.arange(len(labels))
    if column and labels.name is None and labels.dtype.kind in "iu":
        if (np.diff(ages) < 0).any():
            caution(
                f"Z has the labels {listed(labels)}, which may be ages or only row numbers. Its "
                'values were taken in order. If they are ages, write Z.rename_axis("age"); if not, '
                "Z.to_numpy()."
            )
        return np.arange(len(labels))
    advice = ", so nothing was taken to die there. Give Z for every age."
    _slips.told(_slips.skipped_ages(ages, advice))
    return ages.argsort(kind="stable")


def _alive(Z: ArrayLike, plus_group: bool) -> Array:
    rates = np.atleast_1d(not_negative(Z=Z)[0])
    alive = survivors(1, np.maximum(np.cumsum(rates, axis=-1) - rates, 0))
    if flag("plus_group", plus_group):
        if (rates[..., -1] == 0).any():
            raise DataError("A plus group needs some mortality, or it would grow without limit.")
        alive[..., -1] /= -np.expm1(-rates[..., -1])
    return alive


def a_year_on(numbers: Array, Z: Array, *, plus_group: bool) -> Array:
    """The survivors of a year, each an age older along the last axis. No recruits have come yet.

    With `plus_group` the oldest stay in the last age, and without it they leave.
    """
    left = numbers * np.exp(-Z)
    after = np.zeros_like(left)
    after[..., 1:] = left[..., :-1]
    if plus_group:
        after[..., -1] += left[..., -1]
    return after


def log_mean_slope(Z: Array) -> Array:
    """The derivative of the logarithm of a year's `mean_numbers` with respect to Z, for Z > 0."""
    return np.exp(-Z) / -np.expm1(-Z) - 1 / Z


def share_beyond(M: Array, weight: Array) -> float:
    """The share of an unfished stock, weighted by age, that is older than the last age given."""
    whole = survivorship(M, plus_group=True) * weight
    return float(whole[-1] * np.exp(-M[-1]) / whole.sum())
