"""Total mortality from the mean age of the fully selected fish."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._checking import _inputs
from ..._common._types import ArrayLike
from ._survival import SurvivalFit, fully_selected, survival_fit

if TYPE_CHECKING:
    pass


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
    ages, catches, notes = fully_selected(age, catch, full_age, plus_group=plus_group)
    years, ended = catches @ (ages - ages[0]), catches.sum() - plus_group * catches[-1]
    S = years / (years + ended)
    mean = f"{ages[0] + years / catches.sum():.2f}{', with a plus group' * plus_group}"
    title, variance = f"Mortality from the mean age ({mean})", S * (1 - S) ** 2 / ended
    return survival_fit(title, ages, catches, S, variance, notes, plus_group=plus_group)
