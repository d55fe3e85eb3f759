"""Total mortality from following year classes through a table by year and age."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _inputs, _slips
from ..._checking._tables import by_year_and_age
from ...errors import DataError, FitError, caution
from ...result import Result
from . import _ages

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def by_cohort(catch: pd.DataFrame) -> pd.DataFrame:
    """Rearrange a table by year and age so that each row follows one year class.

    The index is the year in which the fish were of age 0. Ages that a year class passed outside
    the table's years are NaN. Drop a plus group first, because it mixes year classes.

    Examples
    --------
    >>> import linefish as lf
    >>> whiting = lf.datasets.load("whiting_catch_at_age").loc[:, :6]
    >>> lf.mortality.by_cohort(whiting).loc[1974].tolist()
    [599.0, 860.0, 1071.0, 269.0, 69.0, 25.0, 8.0]
    """
    table = by_year_and_age("catch", catch)
    _slips.told(_slips.plus_group_in_table(table, "It mixes year classes, so drop its column."))
    shifted = {age: table[age].set_axis(table.index - age) for age in table.columns}
    return pd.DataFrame(shifted).sort_index().rename_axis(index="year class", columns="age")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class YearlyMortality(Result):
    """The mean total mortality ``Z``, per year, and the values that it is the mean of.

    Attributes
    ----------
    by_year : pandas.Series
        Z from each year to the next, under the first of the two.
    """

    by_year: pd.Series
    _positive: tuple[str, ...] = ("Z",)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each Z between its two years, and the mean."""
        ax = style.axes(ax)
        style.points(ax, self.by_year.index + 0.5, self.by_year)
        ax.axhline(self.params["Z"], color=style.RED)
        ax.locator_params(axis="x", integer=True)
        ax.set(xlabel="year", ylabel="Z (per year)")
        return ax


def z_from_cpue(
    cpue: pd.DataFrame, *, full_age: int | None = None, between: tuple[int, int] | None = None
) -> YearlyMortality:
    r"""Estimate Z from the fall in the catch rate of the same year classes, year by year.

    .. math:: Z_y = \ln \frac{U_{y,a} + \dots + U_{y,b-1}}{U_{y+1,a+1} + \dots + U_{y+1,b}}

    This is equation 4.3.0.3 of Sparre and Venema (1998), with the year classes added up.
    Recruitment may vary, but catchability must be the same in all years and at ages a to b. The
    standard error comes from the scatter of the yearly values. Successive values share a year's
    errors with opposite signs, which makes it too large; it cannot show a drift in catchability.

    Parameters
    ----------
    cpue : pandas.DataFrame
        Numbers caught per unit of effort, with years in the index and ages in the columns.
        Catches will serve only if effort was steady.
    full_age : int
        a, the first age that is fully selected. b is then the oldest.
    between : (int, int)
        In place of `full_age`, both a and b. Leave out a plus group this way.

    Returns
    -------
    YearlyMortality

    Examples
    --------
    >>> import linefish as lf
    >>> whiting = lf.datasets.load("whiting_catch_at_age")
    >>> print(f"{lf.mortality.z_from_cpue(whiting, between=(3, 6)).params['Z']:.2f}")
    1.27
    """
    Z, (low, high), notes = yearly_falls(cpue, full_age, between)
    if Z.mean() <= 1e-12:
        raise FitError(
            "The catch rates of these year classes do not fall, so they give no Z. Start at an "
            "age that is fully selected, and leave out a plus group."
        )
    if (Z <= 0).any():
        notes.append(
            caution(
                "The catch rate of the same fish did not fall after "
                f"{_inputs.listed(Z.index[Z <= 0])}. That is noise or a change in catchability. It "
                "was kept, since leaving it out would make the mean too high."
            )
        )
    if len(Z) == 1:
        notes.append("One pair of years gives no standard error.")
    return YearlyMortality(
        title=f"Mortality from catch rates, ages {low:g} to {high:g}, "
        f"{_inputs.counted(len(Z), 'pair')} of years",
        params=pd.Series({"Z": Z.mean()}),
        se=pd.Series({"Z": Z.sem()}),
        df=max(len(Z) - 1, 1),
        notes=tuple(notes),
        by_year=Z,
    )


def yearly_falls(
    cpue: pd.DataFrame, full_age: int | None, between: tuple[int, int] | None
) -> tuple[pd.Series, tuple[float, float], list[str]]:
    """The fall in the log catch rate of the same fish from year to year, their ages, and notes."""
    table = by_year_and_age("cpue", cpue)
    low, high = _ages.age_range(full_age, between, (ages := table.columns)[-1])
    if (
        low not in ages
        or high not in ages
        or len(ages[ages.slice_indexer(low, high)]) <= high - low
    ):
        raise DataError(
            f"cpue needs every age from {low:g} to {high:g}, but it has "
            f"{_inputs.listed(ages, most=30)}. between is in ages, not column numbers, and so is "
            "full_age."
        )
    advice = "That makes Z too low: end between at the age before it."
    notes = _slips.told(_slips.plus_group_in_table(table, advice) if high == ages[-1] else None)
    table = table.loc[:, int(low) : int(high)]
    years = table.index[(table.index + 1).isin(table.index)]
    before = table.loc[years].to_numpy()[:, :-1].sum(axis=1)
    after = table.loc[years + 1].to_numpy()[:, 1:].sum(axis=1)
    used = (before > 0) & (after > 0)
    if not used.any():
        raise DataError(
            f"cpue needs two successive years with fish of the same year classes, at ages {low:g} "
            f"to {high:g}. For one year's sample use catch_curve."
        )
    if len(gaps := table.index[:-1].difference(years)):
        notes.append(f"There is no Z for {_inputs.listed(gaps)}, as the next year is absent.")
    if not used.all():
        notes.append(
            caution(
                f"Left out the step from {_inputs.listed(years[~used])} to the next year, where a "
                "catch rate of zero has no logarithm. If the zero is real, that biases Z."
            )
        )
    notes += _ages.late_peak(table.columns.to_numpy(), table.to_numpy().sum(axis=0))
    Z = pd.Series(np.log(before[used] / after[used]), index=years[used], name="Z")
    return Z, (low, high), notes
