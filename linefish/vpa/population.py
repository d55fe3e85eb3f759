"""The result of a virtual population analysis."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._types import Array
from ..errors import DataError, caution
from ..mortality.catch_equations import catch_equation
from ..result import Result
from .classical.pope_and_exact import METHODS, Cohorts, Solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Kind = TypeVar("Kind", bound="Population")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Population(Result):
    """A stock rebuilt from its catches.

    ``params`` holds two means over the years in which they are known: ``F``, at the main ages,
    and ``recruits``, the number at the youngest age. A VPA reproduces any catches exactly, so it
    has no standard errors. Repeat it under other assumptions instead.

    Attributes
    ----------
    numbers : pandas.DataFrame
        Fish alive at the start of each year, in the unit of the catch. NaN where unknown.
    fishing_mortality : pandas.DataFrame
        F per year. NaN where it is unknown, and where a cohort is assumed to have no survivors.
    cumulative_F : pandas.DataFrame
        The F that a cohort meets from each cell until it leaves the table. An error in its
        survivors reaches that cell shrunk by about ``exp(-cumulative_F)``. NaN for a plus group,
        and for a cohort that is assumed to die out.
    main_ages : tuple of int
        The first and last of the ages over which F is averaged unless you choose others. They
        run from the commonest age in the catch until they hold 90% of the catch from there on.
    """

    numbers: pd.DataFrame
    fishing_mortality: pd.DataFrame
    cumulative_F: pd.DataFrame
    main_ages: tuple[int, int]

    @classmethod
    def _of(
        cls: type[Kind],
        cohorts: Cohorts,
        found: Solution,
        *,
        title: str,
        notes: Iterable[str],
        **more: Any,
    ) -> Kind:
        def table(values: Array) -> pd.DataFrame:
            finite = np.where(np.isfinite(values), values, np.nan)
            return pd.DataFrame(finite, index=cohorts.catch.index, columns=cohorts.catch.columns)

        ages = cohorts.true_ages
        total = cumulative(found.F, ages)
        total[np.isnan(found.numbers)] = np.nan
        numbers, F = table(found.numbers), table(found.F)
        main = most_caught(cohorts.catch.iloc[:, :ages])
        params = overall_means(F, numbers, main)
        means = (
            f"These are means over the years: F at {age_span(*main)}, and recruits at age "
            f"{numbers.columns[0]}. The full tables are .numbers and .fishing_mortality."
        )
        return cls(
            title=f"{title} by {METHODS[cohorts.method]}, {F.index[0]} to {F.index[-1]}",
            params=params,
            se=params * np.nan,
            notes=(means, *cohorts.notes, *notes, *_remarks(cohorts, found)),
            numbers=numbers,
            fishing_mortality=F,
            cumulative_F=table(total),
            main_ages=main,
            **more,
        )

    def mean_F(self, *, between: tuple[int, int] | None = None) -> pd.Series:
        """Each year's plain mean of F over the ages `between`, both included, or the main ages.

        A year is NaN if one of those ages belongs to a cohort that could not be rebuilt. Cells
        in which a cohort is assumed to die out are passed over, as in Table 4 of Butterworth et
        al. (1989).
        """
        return mean_over_ages(self.fishing_mortality, self.numbers, *self._ages(between))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the mean F at the main ages, year by year."""
        ax, F = style.axes(ax), self.mean_F()
        ax.plot(F.index, F, "o-", color=style.BLUE)
        return label_F(ax, self.main_ages)

    def _ages(self, between: Any) -> tuple[int, int]:
        if between is None:
            return self.main_ages
        if np.shape(between) != (2,):
            raise DataError(f"between must be two ages, such as (3, 6), not {between!r}.")
        low, high = (_inputs.whole("Each age in between", age) for age in between)
        ages = self.numbers.columns
        if not ages[0] <= low <= high <= ages[-1]:
            raise DataError(
                f"between is ({low}, {high}), but it must be two ages from {ages[0]} to "
                f"{ages[-1]}, the younger first."
            )
        return low, high

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return self.title, self.summary()[["estimate"]], self.notes


def cumulative(F: Array, ages: int) -> Array:
    """The F that each cohort has still to meet within the first `ages` columns. NaN beyond."""
    total = F.copy()
    total[:, ages:] = np.nan
    for y in reversed(range(len(total) - 1)):
        total[y, : ages - 1] += total[y + 1, 1:ages]
    return total


def label_F(ax: Axes, ages: tuple[int, int]) -> Axes:
    """Finish a plot of mean F against the year."""
    ax.set(xlabel="year", ylabel=f"F at {age_span(*ages)} (per year)")
    ax.set_ylim(0, 1.08 * ax.dataLim.y1 if ax.dataLim.y1 > 0 else 1)
    ax.locator_params(axis="x", integer=True)
    return ax


def age_span(low: int, high: int) -> str:
    return f"age {low}" if low == high else f"ages {low} to {high}"


def most_caught(catch: pd.DataFrame) -> tuple[int, int]:
    total = catch.sum()
    onward = total.loc[total.idxmax() :].cumsum()
    return int(onward.index[0]), int(onward.index[onward >= 0.9 * onward.iloc[-1]][0])


def mean_over_ages(F: pd.DataFrame, numbers: pd.DataFrame, low: int, high: int) -> pd.Series:
    """Each year's mean F, or NaN if a cohort that was fished at these ages is unknown."""
    unknown = (F.isna() & numbers.isna()).loc[:, low:high].any(axis=1)
    return F.loc[:, low:high].mean(axis=1).mask(unknown).rename("F")


def overall_means(F: pd.DataFrame, numbers: pd.DataFrame, ages: tuple[int, int]) -> pd.Series:
    """F at these ages and the numbers at the youngest age, each as a mean over the years."""
    return pd.Series(
        {"F": mean_over_ages(F, numbers, *ages).mean(), "recruits": numbers.iloc[:, 0].mean()}
    )


def _remarks(cohorts: Cohorts, found: Solution) -> Iterator[str]:
    """What should be known about any VPA, however its cohorts were started."""
    catch, years, ages = cohorts.catch.to_numpy(), cohorts.catch.index, cohorts.catch.columns
    if cohorts.closed.any():
        yield (
            f"Nothing was caught in {_inputs.listed(years[cohorts.closed])}, so F is 0 there. If "
            "the fishery was open and the records are missing, the earlier numbers are too low."
        )
    early = [
        f"age {ages[a]} in {years[y]}"
        for y, a in np.argwhere(found.assumed[:, : cohorts.true_ages])
        if not cohorts.closed[y + 1 : y + cohorts.true_ages - a].all()
    ]
    if early:
        yield caution(
            f"The catch falls to zero before the end of {_inputs.counted(len(early), 'cohort')}, "
            "and a zero cannot be scaled up to a stock. The terminal F was applied to the last "
            f"catch instead: {_inputs.listed(early)}. Many such cohorts make F too low: pool the "
            "old ages in a plus group."
        )
    if unknown := int(np.isnan(found.numbers).sum()):
        yield (
            f"The numbers are unknown (NaN) in {_inputs.counted(unknown, 'cell')}, whose cohorts "
            "have no terminal value to start from."
        )
    known = np.isfinite(found.F) & np.isfinite(found.numbers) & ~found.assumed
    implied = catch_equation(found.numbers[known], F=found.F[known], M=cohorts.M[known]).sum()
    if catch[known].any() and abs(error := implied / catch[known].sum() - 1) > 0.1:
        yield caution(
            f"Mortality is too high for {METHODS[cohorts.method]}: fishing all year at these rates "
            f"would miss the catch by {abs(error):.0%}. Unless the season is short, use "
            'method="exact".'
        )
