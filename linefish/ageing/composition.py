"""Numbers at age, as a key or a growth curve gives them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .. import style
from .._checking._lengths import Frequency
from .._common._types import Array
from ..errors import caution
from ..result import Result
from ..stats.intervals import share_limits

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class AgeComposition(Result):
    """Numbers at age. ``params`` is indexed by age, and adds up to the total of the counts.

    The standard errors take that total as exact, and the fish as a random sample.
    """

    @property
    def shares(self) -> pd.DataFrame:
        """The ``summary`` as shares of the total."""
        return self.summary() / self.params.sum()

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals, worked out for the log odds so that they stay above zero."""
        total = self.params.sum()
        limits = share_limits(
            self.params.to_numpy() / total, self._t(level) * self.se.to_numpy() / total
        )
        return pd.DataFrame(total * limits, index=self.params.index, columns=["lower", "upper"])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the numbers at age, with their 95% intervals."""
        ax, table = style.axes(ax), self.summary()
        ax.bar(table.index, table["estimate"], color=style.SKY)
        ax.vlines(table.index, table["lower"], table["upper"], color=style.BLUE)
        ax.locator_params(axis="x", integer=True)
        ax.set(xlabel="age (years)", ylabel="fish")
        return ax


def compose(
    data: Frequency,
    shares: Array,
    ages: pd.Index,
    *,
    measured: float | None,
    title: str,
    notes: Iterable[str],
    key_variance: Array | float = 0.0,
) -> AgeComposition:
    """Divide each class among the ages by its row of `shares`.

    `key_variance` is what error in those rows adds to the variance of each age's share.
    """
    data = data.sized(measured)
    total, size, notes = data.count.sum(), data.measured, [*data.notes, *notes]
    weight = data.count / total
    share = weight @ shares
    variance = key_variance + weight @ (shares - share) ** 2 / size
    if np.isnan(size):
        notes.append(
            caution(
                "The counts are not whole numbers, so the size of the sample is unknown and there "
                "are no standard errors. Give the number of fish measured as measured=."
            )
        )
    return AgeComposition(
        title=title,
        params=pd.Series(total * share, index=ages),
        se=pd.Series(total * np.sqrt(variance), index=ages),
        notes=tuple(notes),
    )
