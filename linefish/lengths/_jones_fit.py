"""The result of a length cohort analysis, with its intervals and its predictions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError
from ..result import Result
from ..stats.intervals import tails
from ._by_class import Classes
from ._class_steps import Steps
from .thompson_and_bell import Outlook

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Stocks(NamedTuple):
    """Stocks worked back from their catches, with a row for each and a column for each class."""

    steps: Steps
    catch: Array
    numbers: Array
    F: Array

    @classmethod
    def of(cls, steps: Steps, catch: Array, terminal_E: Array | float) -> Stocks:
        """Do the cohort analysis."""
        return cls(steps, catch, *steps.back(catch, np.reshape(terminal_E, (-1, 1))))

    @property
    def mean_numbers(self) -> Array:
        """The mean number in the sea: all the deaths in a class, over Z."""
        return -np.diff(self.numbers, append=0) / (self.F + self.steps.M)

    @property
    def median(self) -> int:
        """The place of the class that holds the middle fish of the first stock's catch."""
        return int(np.searchsorted(self.catch[0].cumsum(), self.catch[0].sum() / 2))

    def estimates(self, first: int) -> pd.DataFrame:
        """The parameters of each stock, with F averaged from the class at `first` up."""
        caught, alive = (part[:, first:].sum(axis=1) for part in (self.catch, self.mean_numbers))
        return pd.DataFrame({"recruits": self.numbers[:, 0], "mean_F": caught / alive})


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LengthCohorts(Result):
    """A steady stock, rebuilt from its catch at length. Tables are by lower class limit.

    ``recruits`` is the number that grow into the first class in a year. ``mean_F`` is the
    fishing mortality of the larger fish: their catch over their mean number in the sea. Intervals
    are percentiles of repeated analyses.

    Attributes
    ----------
    catch : pandas.Series
        The number caught in each class in a year. The last class holds all longer fish too.
    numbers : pandas.Series
        The number that grow into each class in a year.
    fishing_mortality : pandas.Series
        F in each class, per year. That of the last follows from ``terminal_E``.
    mean_numbers : pandas.Series
        The mean number in the sea in each class.
    mean_F_from : float
        The length from which ``mean_F`` is taken: that of the class with the middle fish caught.
    """

    catch: pd.Series
    numbers: pd.Series
    fishing_mortality: pd.Series
    mean_numbers: pd.Series
    mean_F_from: float
    _classes: Classes
    _best: Stocks
    _draws: Stocks | None
    _label: str

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals, in the columns ``lower`` and ``upper``."""
        draws = self._draws
        values = None if draws is None else draws.estimates(self._best.median).to_numpy()
        return pd.DataFrame(_limits(values, level), self.params.index)

    def by_class(self, level: float = 0.95) -> pd.DataFrame:
        """The catch, and the numbers and F with their limits, as ``F_lower`` and so on."""
        table = {"catch": self.catch}
        for name, best in (("numbers", self.numbers), ("F", self.fishing_mortality)):
            limits = _limits(getattr(self._draws, name, None), level)
            table |= {name: best, **{f"{name}_{end}": limits[end] for end in limits}}
        return pd.DataFrame(table)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw F in each class, with its 95% interval. The open class is an open circle."""
        ax, table = style.axes(ax), self.by_class()
        x, F = table.index.to_numpy() + self._classes.width / 2, table["F"].to_numpy()
        ax.vlines(x, table["F_lower"], table["F_upper"], color=style.BLUE, linewidth=1)
        ax.plot(x[:-1], F[:-1], "o-", color=style.BLUE, label="F")
        ax.plot(x[-1], F[-1], "o", color=style.BLUE, markerfacecolor="white", label="F, assumed")
        ax.plot(x, self._best.steps.M[0], "--", color=style.GREY, label="M, assumed")
        ax.set(xlabel=style.literal(self._label), ylabel="mortality (per year)", ylim=(0, None))
        ax.legend(loc="upper left")
        return ax

    def predict(
        self,
        multipliers: ArrayLike,
        *,
        mass: Any,
        price: Any = None,
        maturity: Any = None,
        minimum_size: float | None = None,
        release_mortality: float = 0.0,
        relative: bool = False,
        level: float | None = None,
    ) -> pd.DataFrame:
        """Thompson and Bell's table: where the stock settles when F is multiplied.

        The other arguments and the columns are those of `thompson_bell`. Values by class may be
        for the classes that you gave, or for those of this result.

        Parameters
        ----------
        relative : bool
            Whether to divide by today's values, at a multiplier of 1 and with no size limit. A
            change is better known than a total. The spawning ratio is left as it is.
        level : float, optional
            Adds intervals at this level, such as 0.95, as ``yield_lower`` and so on. They
            take in the error of Jones's approximation too.

        Examples
        --------
        >>> import linefish as lf
        >>> catch = [90, 260, 240, 130, 60, 30]
        >>> stock = lf.lengths.cohort_analysis(range(20, 38, 3), catch, linf=50, k=0.4, M=0.5)
        >>> stock.predict([0.5, 1], mass=(0.01, 3), relative=True)["biomass"].round(1).tolist()
        [2.1, 1.0]
        """
        linf, relative = self._best.steps.linf.item(), _inputs.flag("relative", relative)
        rules = (minimum_size, release_mortality)
        outlook = Outlook.of(self._classes, linf, mass, price, maturity, *rules)
        best, draws = self._best, self._draws
        table = outlook.table(best.steps, best.numbers[:, 0], best.F, multipliers)
        if relative:
            table[:] = np.hstack(list(_totals(outlook, best, table.index, True).values()))
        if level is None:
            return table
        if draws is None:
            raise DataError(
                "Intervals need the number of fish measured. Give measured when you fit."
            )
        # Jones's approximation has an error of its own, so its draws are joined by exact ones.
        found = [
            _totals(
                outlook,
                draws._replace(steps=replace(draws.steps, exact=way)),
                table.index,
                relative,
            )
            for way in {draws.steps.exact, True}
        ]
        columns: dict[str, Any] = {}
        for name in table:
            limits = _limits(np.hstack([totals[name] for totals in found]).T, level)
            columns |= {name: table[name].to_numpy(), **{f"{name}_{e}": limits[e] for e in limits}}
        return pd.DataFrame(columns, table.index)


def _totals(outlook: Outlook, stocks: Stocks, times: pd.Index, relative: bool) -> dict[str, Array]:
    """Each column of a prediction, with a row for each multiplier and a column for each stock."""
    state = stocks.steps, stocks.numbers[:, 0], stocks.F
    totals = outlook.totals(*state, times.to_numpy())
    if relative:
        for name, now in outlook.today.totals(*state, np.ones(1)).items():
            totals[name] /= 1 if name == "spawning_ratio" else np.where(now > 0, now, 1)
    return totals


def _limits(draws: Array | None, level: float) -> dict[str, Any]:
    """The percentiles of each column, or NaN if there are no draws."""
    shares = tails(level)
    ends = [np.nan] * 2 if draws is None else np.nanquantile(draws, shares, axis=0)
    return dict(zip(("lower", "upper"), ends, strict=True))
