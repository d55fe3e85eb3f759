"""Chapman and Robson's estimator of survival."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._checking import _inputs
from ..._checking._lengths import are_whole
from ..._common._types import ArrayLike
from ...errors import DataError, FitError
from ._survival import SurvivalFit, fully_selected, survival_fit

if TYPE_CHECKING:
    pass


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
    ages, catches, notes = fully_selected(age, catch, full_age)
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
    return survival_fit(
        "Mortality by Chapman and Robson's method", ages, catches, S, variance, notes
    )
