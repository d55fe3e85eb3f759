"""Total mortality from the numbers of fish at and above the age of full selection."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import special

from .. import _inputs, _slips, style
from .._lengths import are_whole
from .._tables import by_year_and_age
from .._types import Array, ArrayLike
from ..errors import AssumptionWarning, DataError, FitError, caution
from ..result import Result
from ..stats.resampled import Resampled
from . import _ages
from .cohort import survivors

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# How the two notes on standard errors begin. A jackknife replaces those errors, and drops them.
_SCATTER = "The catches stray from a steady decline"
_NOT_COUNTS = "The catches are not whole numbers"


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SurvivalFit(Result):
    """The total mortality ``Z``, per year, and the share ``S`` that survives a year.

    The standard errors hold for a random sample of fish from year classes of equal size.

    Attributes
    ----------
    age, catch : numpy.ndarray
        The ages that were used, and their catches.
    """

    age: Array
    catch: Array
    _positive: tuple[str, ...] = ("Z", "S")

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals. That of ``S`` is worked out from that of ``Z``."""
        table = super().confint(level)
        table.loc["S"] = np.exp(-table.loc["Z"].to_numpy()[::-1])
        return table

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the catches on a logarithmic scale, and the decline that Z implies."""
        ax = _ages.draw(ax, self.age, self.catch)
        ax.plot(self.age, _expected(self.catch, self.params["Z"])[:-1], color=style.RED)
        return ax


def mean_age(
    age: ArrayLike, catch: ArrayLike, *, full_age: float, plus_group: bool = False
) -> SurvivalFit:
    r"""Estimate Z from the mean age of the fully selected fish.

    .. math:: Z = \ln\left(1 + \frac{1}{\bar a - a_f}\right),
        \qquad \mathrm{se} = \frac{1 - S}{\sqrt{N S}}

    This is equation 5.8 of Butterworth et al. (1989), and the maximum likelihood estimate. N fish
    are of `full_age`, :math:`a_f`, or older. It assumes what `catch_curve` does, and that no old
    fish were left out.

    Parameters
    ----------
    age, catch : array-like
        Ages a year apart, and the number of fish at each. Catch rates give Z but no standard
        error. Numbers that were raised from a sample give one that is too small.
    full_age : float
        The first age that is fully selected.
    plus_group : bool
        Whether the last age holds all the older fish too. Its P fish were not seen to stop at any
        age, so the likelihood gives S = A / (A + N - P), where A is the sum of all the fishes'
        years beyond `full_age`.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.mortality.mean_age([2, 3, 4, 5, 6], [20, 64, 25, 8, 3], full_age=3)
    >>> print(f"{fit.params['Z']:.2f}")
    1.10
    """
    plus_group = _inputs.flag("plus_group", plus_group)
    ages, catches, notes = _selected(age, catch, full_age, plus_group=plus_group)
    years, ended = catches @ (ages - ages[0]), catches.sum() - plus_group * catches[-1]
    S = years / (years + ended)
    mean = f"{ages[0] + years / catches.sum():.2f}{', with a plus group' * plus_group}"
    title, variance = f"Mortality from the mean age ({mean})", S * (1 - S) ** 2 / ended
    return _result(title, ages, catches, S, variance, notes, plus_group=plus_group)


def chapman_robson(age: ArrayLike, catch: ArrayLike, *, full_age: float) -> SurvivalFit:
    r"""Estimate Z by Chapman and Robson's (1960) unbiased estimator of survival.

    .. math:: S = \frac{A}{A + B - 1}, \qquad Z = -\ln S,
        \qquad \mathrm{var}(S) = S \left(S - \frac{A - 1}{A + B - 2}\right)

    B fish are of `full_age` or older, and A is the sum of their years beyond it. It differs from
    `mean_age` only in small samples, and has the same assumptions. The catches must be counts
    of fish, with no plus group.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.mortality.chapman_robson([2, 3, 4, 5, 6], [20, 64, 25, 8, 3], full_age=3)
    >>> print(f"{fit.params['Z']:.2f}")
    1.09
    """
    ages, catches, notes = _selected(age, catch, full_age)
    if not are_whole(catches):
        raise DataError(
            "Chapman and Robson's method needs counts of fish, but catch has "
            f"{_inputs.listed(catches[catches != catches.round()])}. For catch rates or shares use "
            "the regression, catch_curve, or mean_age."
        )
    B, A = catches.sum(), catches @ (ages - ages[0])
    if B < 2:
        raise FitError(f"There is only one fish of age {ages[0]:g} or more.")
    S = A / (A + B - 1)
    variance = S * (S - (A - 1) / (A + B - 2))
    return _result("Mortality by Chapman and Robson's method", ages, catches, S, variance, notes)


def heincke(age: ArrayLike, catch: ArrayLike, *, full_age: float) -> SurvivalFit:
    r"""Estimate Z from the share of the fully selected fish that are older than the first age.

    .. math:: S = \frac{N - C_{a_f}}{N}, \qquad Z = -\ln S,
        \qquad \mathrm{var}(S) = \frac{S (1 - S)}{N}

    Heincke's method (Sparre and Venema 1998, section 4.3.1) does not need the ages of the older
    fish, so the last age may be a plus group. It must hold all the older fish. The price is that
    Z leans wholly on the size of one year class. The arguments are as in `mean_age`.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.heincke([3, 4], [64, 36], full_age=3).params['Z']:.2f}")
    1.02
    """
    ages, catches, notes = _selected(age, catch, full_age, plus_group=True)
    fish = catches.sum()
    S = 1 - catches[0] / fish
    title = "Mortality by Heincke's method"
    return _result(title, ages, catches, S, S * (1 - S) / fish, notes, plus_group=True)


def jackknife_years(
    catch: pd.DataFrame, method: Callable[..., Result], **settings: Any
) -> Resampled:
    """Estimate mortality from the catch of all years together, leaving out each year in turn.

    The standard error then allows for differences between years, which counting fish does not
    (Butterworth et al. 1989, chapter V). It treats the years as independent. Neighbouring years
    share year classes, so it is only approximate, and it cannot show a bias common to all years.

    Parameters
    ----------
    catch : pandas.DataFrame
        Years in the index, and ages in the columns.
    method : function
        An estimator that takes ``age, catch``, such as `mean_age` or `catch_curve`.
    **settings
        Passed on to it.

    Examples
    --------
    >>> import linefish as lf
    >>> elf = lf.datasets.load("elf_catch_at_age")
    >>> fit = lf.mortality.jackknife_years(elf, lf.mortality.mean_age, full_age=3)
    >>> print(f"{fit.params['Z']:.2f}, {fit.se['Z']:.2f}")
    1.14, 0.09
    """
    table = by_year_and_age("catch", catch)
    if not callable(method):
        raise DataError(
            f"method must be a function, such as lf.mortality.mean_age, not {method!r:.60}."
        )
    fished, notes = table.to_numpy().any(axis=1), []
    if not fished.all():
        notes.append(f"Left out {_inputs.listed(table.index[~fished])}, with no catch.")
    years, values = table.index[fished], table.to_numpy()[fished]

    def fit(kept: np.ndarray | slice) -> Result:
        return method(table.columns, values[kept].sum(axis=0), **settings)

    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", AssumptionWarning)
        whole = fit(slice(None))
        jackknife = Resampled.leaving_out(
            lambda kept: fit(kept).params, years, "year", whole._positive
        )
    warned = {str(warning.message) for warning in raised}
    for note in (*whole.notes, *jackknife.notes):
        if not note.startswith((_SCATTER, _NOT_COUNTS)):
            notes.append(caution(note) if note.startswith(tuple(warned)) else note)
    if len(years) < 5:
        notes.append(caution(f"With only {len(years)} years the standard errors are rough."))
    return replace(jackknife, title=f"{whole.title}. {jackknife.title}", notes=tuple(notes))


def _selected(
    age: ArrayLike, catch: ArrayLike, full_age: float, *, plus_group: bool = False
) -> tuple[Array, Array, list[str]]:
    """The ages from `full_age` on and their catches, if those can give a Z."""
    full_age = _inputs.number("full_age", full_age, at_least=0)
    ages, catches, notes, given = _ages.every_age(age, catch, full_age)
    if not catches[1:].any():
        raise FitError(
            f"No fish is older than full_age ({full_age:g}), so there is no decline to measure."
        )
    # The last age may be a plus group, which can outnumber any other.
    single = len(ages) - plus_group
    falling = single == 1 or catches[:single] @ (ages[:single] - ages[:single].mean()) < 0
    advice = "That makes Z too high. Give mean_age plus_group=True, or use heincke."
    plus = None if plus_group else _slips.plus_group(given["age"], given["catch"], advice)
    if not falling or (plus_group and not catches[0]):
        with _slips.blamed(plus):
            raise FitError(
                f"The catch curve does not descend from age {full_age:g}, so it gives no Z. Choose "
                "a full_age at or beyond the peak."
            )
    single -= bool(plus)
    notes += [*_slips.told(plus), *_ages.late_peak(ages[:single], catches[:single])]
    return ages, catches, notes


def _expected(catches: Array, Z: float) -> Array:
    """The catch at each age under a steady decline, and last that at all older ages."""
    reaching = survivors(catches.sum(), Z, np.arange(len(catches) + 1))
    return -np.diff(reaching, append=0)


def _result(
    title: str,
    ages: Array,
    catches: Array,
    S: float,
    variance: float,
    notes: list[str],
    *,
    plus_group: bool = False,
) -> SurvivalFit:
    Z, fish, counts = -np.log(S), catches.sum(), are_whole(catches)
    expected = _expected(catches, Z)
    if not plus_group and expected[-1] > max(0.02 * fish, 5 if counts else 0):
        notes.append(
            caution(
                f"At this Z, {expected[-1] / fish:.0%} of the fish would be older than "
                f"{ages[-1]:g}, where the data end. If older fish were left out or put in a plus "
                "group, Z is too high. catch_curve does not need them."
            )
        )
    if counts:
        notes += _scatter(catches, expected)
        title += f", {fish:,.0f} fish"
    else:
        variance = np.nan
        notes.append(
            f"{_NOT_COUNTS}, so the size of the sample is unknown and there is no standard error. "
            "jackknife_years can give one."
        )
    return SurvivalFit(
        title=f"{title} from age {ages[0]:g}" if counts else f"{title}, from age {ages[0]:g}",
        params=pd.Series({"Z": Z, "S": S}),
        se=pd.Series({"Z": np.sqrt(variance) / S, "S": np.sqrt(variance)}),
        notes=tuple(notes),
        age=ages,
        catch=catches,
    )


def _scatter(catches: Array, expected: Array) -> list[str]:
    """Pearson's test of the steady decline, with the last age and any sparse ones pooled."""
    single = min(int((expected[:-1] >= 5).sum()), len(catches)) - 1
    if single < 2:
        return []
    seen, due = (np.append(c[:single], c[single:].sum()) for c in (catches, expected))
    statistic = float(((seen - due) ** 2 / due).sum())
    if special.chdtrc(single - 1, statistic) >= 0.01:
        return []
    return [
        caution(
            f"{_SCATTER} {np.sqrt(statistic / (single - 1)):.1f} times as far as sampling would "
            "explain, so the standard error is too small. With several years of data, use "
            "jackknife_years."
        )
    ]
