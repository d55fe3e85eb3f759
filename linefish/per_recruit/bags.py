"""What a bag limit does to fishing mortality."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class BagLimit(Result):
    """What `bag_limit` returns. It keeps the `bags` and the `limit`."""

    bags: Array
    limit: int
    _positive: tuple[str, ...] = ("F_ratio", "kept", "days_affected")

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals, kept between 0 and 1."""
        return super().confint(level).clip(0, 1)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the fish taken in bags of each size, and those that the limit would save."""
        ax, (size, days) = style.axes(ax), np.unique(self.bags, return_counts=True)
        within = days * np.minimum(size, self.limit)
        ax.bar(size, within, color=style.SKY, label=f"within a limit of {self.limit}")
        ax.bar(size, days * size, color=style.RED, label="over it", zorder=0.9)
        ax.set(xlabel="size of the bag (fish per angler-day)", ylabel="fish in bags of that size")
        ax.locator_params(axis="x", integer=True)
        ax.legend()
        return ax


def checked(bags: ArrayLike) -> _inputs.Sample:
    """The catch of each angler-day."""
    data = _inputs.sample(bags=bags)
    fish = data["bags"]
    advice = "Give the number of fish for each angler-day, not a mass or an average."
    data.require("bags", (fish >= 0) & (fish % 1 == 0), "a whole number from 0 up", advice)
    if not fish.any():
        raise DataError("Every bag is empty, so there is nothing for a bag limit to act on.")
    return data


def kept(bags: Array, limit: int) -> float:
    """The share of the fish in these bags that is within the limit."""
    return float(np.minimum(bags, limit).sum() / bags.sum())


def bag_limit(bags: ArrayLike, *, limit: int, release_mortality: float = 0.0) -> BagLimit:
    r"""The first effect of a daily bag limit on F, from the catch of each angler-day.

    .. math:: b = \frac{\sum \min(c_i, \text{limit})}{\sum c_i}, \qquad
        \frac{F_\text{new}}{F} = b + d\, (1 - b)

    Anglers are taken to obey, to fish as often as before, and not to swap small fish for large.
    The standard errors take the days as independent. In simulations with 5 to 50 days over the
    limit, the 95% interval of ``F_ratio`` held the truth 91% to 94% of the time.

    Parameters
    ----------
    bags : array_like
        The legal-sized fish :math:`c_i` caught on each angler-day, blank days included. They must
        not have been cut short by a limit below the one being tried.
    limit : int
        The most that one angler may keep in a day.
    release_mortality : float
        The share d of the fish over the limit that die anyway. It is 0 if anglers stop fishing.

    Returns
    -------
    BagLimit
        With ``F_ratio`` (new F over old), ``kept`` (b) and ``days_affected`` (a share).

    Examples
    --------
    >>> import linefish as lf
    >>> bags = [0] * 120 + [1] * 40 + [3] * 20 + [10] * 10
    >>> print(lf.per_recruit.bag_limit(bags, limit=2).params["F_ratio"])
    0.5
    """
    data, limit = checked(bags), _inputs.whole("limit", limit)
    dying = _inputs.number("release_mortality", release_mortality, at_least=0, at_most=1)
    fish, notes = data["bags"], list(data.notes)
    share, over, n = kept(fish, limit), fish > limit, len(fish)
    if not over.any():
        notes.append(
            caution(
                f"No bag exceeds {limit}; the largest is {fish.max():g}. The limit would have "
                "saved nothing on these days, unless a limit already cut them short."
            )
        )
    elif over.sum() < 10:
        days = _inputs.counted(int(over.sum()), "angler-day")
        notes.append(caution(f"The saving rests on {days}, so it is poorly known."))
    se_share = se_days = np.nan
    if n > 1 and over.any():  # the usual standard error of a ratio of two means
        se_share = np.std(np.minimum(fish, limit) - share * fish, ddof=1) / fish.mean() / np.sqrt(n)
        se_days = np.std(over, ddof=1) / np.sqrt(n)
    names = ["F_ratio", "kept", "days_affected"]
    return BagLimit(
        title=f"Bag limit of {limit}, {_inputs.counted(n, 'angler-day')}",
        params=pd.Series([share + dying * (1 - share), share, over.mean()], names),
        se=pd.Series([(1 - dying) * se_share, se_share, se_days], names),
        notes=tuple(notes),
        df=max(int(over.sum()) - 1, 1),  # the days over the limit carry the information
        bags=fish,
        limit=limit,
    )
