"""Fishing mortality from how many tags come back, and how soon."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import special
from scipy.optimize import brentq

from .. import style
from .._checking import _inputs, _slips
from .._common._types import Array
from ..errors import DataError, FitError, caution
from ..mortality.catch_equations import catch_equation, fishing_rate, mean_numbers
from ..result import Result
from ..stats.intervals import binomial_limits

if TYPE_CHECKING:
    from matplotlib.axes import Axes

YEAR = 365  # days
FEW = 10  # returns


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class TagRates(Result):
    """Rates per year from tag returns: ``F``, and given a return time, ``E`` and ``annual_F``.

    Attributes
    ----------
    Z : float
        The rate at which tags within the fishery's reach disappear, from all causes.
    removed : float
        The share of the untagged fish that the fishery takes in a year.
    """

    Z: float
    removed: float
    _recaptured: int
    _years: float
    _limits: Callable[[float], tuple[Any, Any]]

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Intervals for sampling error alone. They take every assumed value as exact."""
        lower, upper = self._limits((1 - _inputs.confidence(level)) / 2)
        return pd.DataFrame({"lower": lower, "upper": upper}, index=self.params.index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw how the returns should build up with time, for comparison with the real dates."""
        ax, time = style.axes(ax), np.linspace(0, self._years, 200)
        at_risk = time * mean_numbers(1, self.Z, time)
        ax.plot(YEAR * time, self._recaptured * at_risk / at_risk[-1], color=style.RED)
        ax.set(xlabel="time since release (days)", ylabel="tags expected back so far")
        return ax


def rates(
    tagged: int,
    recaptured: int,
    *,
    M: float,
    mean_return_days: float | None = None,
    tag_loss_days: float | None = None,
    survival: float = 1.0,
    reporting: float = 1.0,
    years: float = 1.0,
) -> TagRates:
    r"""Estimate fishing mortality from tag returns (Butterworth et al. 1989, chapter VII).

    Of T tags, r come back within a time t of their release:

    .. math:: \frac{r}{T} = \frac{F}{Z} \left(1 - e^{-Z t}\right), \qquad Z = F + M + L + E

    L is the rate of tag loss, and E of emigration out of the fishery's reach. Without a return
    time, E is taken as 0 and the equation is solved for F (equation 7.4). A mean return time
    gives Z, and so E as well:

    .. math:: \bar t = \frac{1}{Z} - \frac{t}{e^{Z t} - 1}

    The manual's appendix XI has the first term alone, which is too long unless nearly all the
    tags are gone by the time t. F then acts only on fish that have not yet left. ``annual_F`` is
    the steady rate that would take the same share of the stock in a year. It assumes that the
    whole stock comes within reach once a year, and that the fish were tagged as they arrived.

    All rates are per year and are assumed constant. Deaths from tagging and unreported tags make
    F too low, unless they are allowed for. Without a return time the interval is the exact
    binomial one. With it, the intervals are approximate and need about 10 returns.

    Parameters
    ----------
    tagged, recaptured : int
        The fish released with a tag, and the tags returned within `years` of their release.
    M : float
        Natural mortality.
    mean_return_days : float, optional
        The mean time from release to recapture of those returns.
    tag_loss_days : float, optional
        The mean time for which a tag stays on, so that L = 365 / `tag_loss_days`.
    survival : float
        The share of fish that survive being tagged.
    reporting : float
        The share of recaptured tags that are handed in.
    years : float
        t, the time for which every tag has been followed. Leave out later returns.

    Returns
    -------
    TagRates
        With ``F``; given `mean_return_days`, also ``E`` and ``annual_F``.

    Examples
    --------
    >>> import linefish as lf
    >>> elf = lf.tagging.rates(5111, 402, M=0.4, mean_return_days=36, tag_loss_days=145)
    >>> elf.params.round(2).to_dict()
    {'F': 0.8, 'E': 6.42, 'annual_F': 0.14}
    """
    T, r = _inputs.whole("tagged", tagged, at_least=1), _inputs.whole("recaptured", recaptured)
    M, years = _inputs.number("M", M, at_least=0), _inputs.number("years", years, above=0)
    survival = _inputs.number("survival", survival, above=0, at_most=1)
    reporting = _inputs.number("reporting", reporting, above=0, at_most=1)
    L = (
        0
        if tag_loss_days is None
        else YEAR / _inputs.number("tag_loss_days", tag_loss_days, above=0)
    )
    counted, notes = survival * reporting, []
    if r > T:
        raise DataError(f"recaptured is {r:,}, but only {T:,} fish were tagged. Give tagged first.")
    if r >= T * counted:
        raise FitError(
            f"{r:,} tags came back of the {T * counted:,.0f} that could have, so F has no upper "
            "limit. Check the counts, and the values of survival and reporting."
        )
    if r < FEW:
        notes.append(
            caution(
                f"With only {_inputs.counted(r, 'return')}, F is imprecise. Quote its interval."
            )
        )
    notes += _slips.told(_slips.percentage("M", M))
    if years > 50:
        notes.append(caution(f"years is {years:g}. If these are days, divide them by {YEAR}."))
    for name, days in (("mean_return_days", mean_return_days), ("tag_loss_days", tag_loss_days)):
        if days is not None and _inputs.number(name, days, above=0) < 3:
            notes.append(caution(f"{name} is only {days:g}. If that is years, give it in days."))
    if counted < 1:
        notes.append(
            f"Assumes that {survival:.0%} of the fish survive tagging, and that {reporting:.0%} "
            "of recaptured tags are reported."
        )

    share, share_se = r / T / counted, np.sqrt(r * (T - r) / T**3) / counted
    F = float(fishing_rate(share, 1, M=M + L, years=years))
    Z, E = F + M + L, 0.0
    limits: Callable[[float], tuple[Any, Any]]
    if mean_return_days is None:
        nearby = fishing_rate(share * (1 - 1e-6), 1, M=M + L, years=years)
        params = pd.Series({"F": F})
        se = pd.Series({"F": (F - nearby) / (1e-6 * share) * share_se if r else np.nan})
        limits = partial(_exact_limits, T, r, counted, M + L, years)
    else:
        Z, Z_se, doubts = _from_times(mean_return_days / YEAR, r, Z, years)
        params, se = _split(share, share_se, Z, Z_se, M, L, years)
        F, E, notes = params["F"], params["E"], [*notes, *doubts]
        limits = partial(_approximate_limits, params.to_numpy(), se.to_numpy())
        if tag_loss_days is None:
            notes.append("No tag loss was given. Any that occurs is counted in E.")
    return TagRates(
        title=f"Rates per year from {_inputs.counted(r, 'return')} of {T:,} tags, with M = {M:g}",
        params=params,
        se=se,
        notes=tuple(notes),
        Z=Z,
        removed=float(catch_equation(1, F=F, M=M + E)),
        _recaptured=r,
        _years=years,
        _limits=limits,
    )


def _return_time(Z: float, years: float) -> tuple[float, float]:
    """The mean and standard deviation of the return times that fall within `years`."""
    x = Z * years
    if x < 1e-3:  # the exact forms lose their digits here
        return years * (0.5 - x / 12), years / np.sqrt(12)
    late = np.exp(-x) / -np.expm1(-x)
    return years * (1 / x - late), years * np.sqrt(1 / x**2 - late * (1 + late))


def _from_times(mean: float, r: int, least: float, years: float) -> tuple[float, float, list[str]]:
    """Z, its standard error and any doubts. `least` is the Z that holds with no emigration."""
    if not r:
        raise DataError("mean_return_days was given, but recaptured is 0. Leave it out.")
    if mean > years:
        raise DataError(
            f"mean_return_days is {mean * YEAR:g}, but the tags were followed for only "
            f"{years * YEAR:g} days. Set years to the time for which they were followed."
        )
    longest, spread = _return_time(least, years)
    if mean < longest:
        Z = brentq(lambda Z: _return_time(Z, years)[0] - mean, least, least + 2 / mean)
        return Z, 1 / (_return_time(Z, years)[1] * np.sqrt(r)), []
    clash = (
        f"The tags took {mean * YEAR:.0f} days on average to come back. Even with no emigration "
        f"they should take only {longest * YEAR:.0f}"
    )
    if mean > longest + 4 * spread / np.sqrt(r):
        raise FitError(
            f"{clash}. M or the tag loss may be too high, survival or reporting too low, or the "
            "tags followed for longer than years says."
        )
    doubt = caution(f"{clash}. That may be chance, so E is set to 0.")
    return least, 1 / (spread * np.sqrt(r)), [doubt]


def _split(
    share: float, share_se: float, Z: float, Z_se: float, M: float, L: float, years: float
) -> tuple[pd.Series, pd.Series]:
    """Divide Z among its causes, and carry the two independent errors through."""
    step = 1e-6  # each is moved the way that raises E, which may start at 0
    shares, totals = share * np.array([1, 1 - step, 1]), Z * np.array([1, 1, 1 + step])
    F = shares / (years * mean_numbers(1, totals, years))
    E = totals - F - M - L
    E[E < 1e-12 * Z] = 0
    annual = fishing_rate(np.minimum(catch_equation(1, F=F, M=M + E), 1 - 1e-15), 1, M=M)
    table = pd.DataFrame({"F": F, "E": E, "annual_F": annual})
    change = (table - table.loc[0]) / step
    se = np.hypot(change.loc[1] * share_se / share, change.loc[2] * Z_se / Z)
    return table.loc[0].rename(None), pd.Series(se)


def _exact_limits(
    T: int, r: int, counted: float, other: float, years: float, tail: float
) -> tuple[float, float]:
    """F at Clopper and Pearson's limits for the share returned."""
    least, most = (float(share) / counted for share in binomial_limits(r, T, tail))
    upper = fishing_rate(most, 1, M=other, years=years) if most < 1 else np.inf
    return fishing_rate(least, 1, M=other, years=years), upper


def _approximate_limits(params: Array, se: Array, tail: float) -> tuple[Array, Array]:
    """Normal limits: on logarithms for the two Fs, and cut off at zero for E."""
    reach, is_E = -special.ndtri(tail) * se, np.array([False, True, False])
    factor = np.exp(np.divide(reach, params, out=np.zeros(3), where=~is_E))
    return (
        np.where(is_E, np.maximum(params - reach, 0), params / factor),
        np.where(is_E, params + reach, params * factor),
    )
