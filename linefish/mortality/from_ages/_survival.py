"""What the estimators of survival share: the fish that they use, and their result."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from ... import style
from ..._checking import _inputs, _slips
from ..._checking._lengths import are_whole
from ..._common._types import Array, ArrayLike
from ...errors import FitError, caution
from ...result import Result
from ..catch_equations import survivors
from . import _ages

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# How the two notes on standard errors begin. A jackknife replaces those errors, and drops them.
SCATTER = "The catches stray from a steady decline"
NOT_COUNTS = "The catches are not whole numbers"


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


def fully_selected(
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


def survival_fit(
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
            f"{NOT_COUNTS}, so the size of the sample is unknown and there is no standard error. "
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
            f"{SCATTER} {np.sqrt(statistic / (single - 1)):.1f} times as far as sampling would "
            "explain, so the standard error is too small. With several years of data, use "
            "jackknife_years."
        )
    ]
