"""Heincke's estimator of survival."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._common._types import ArrayLike
from ._survival import SurvivalFit, fully_selected, survival_fit

if TYPE_CHECKING:
    pass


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
    ages, catches, notes = fully_selected(age, catch, full_age, plus_group=True)
    fish = catches.sum()
    S = 1 - catches[0] / fish
    title = "Mortality by Heincke's method"
    return survival_fit(title, ages, catches, S, S * (1 - S) / fish, notes, plus_group=True)
