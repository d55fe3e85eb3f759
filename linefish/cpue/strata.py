"""Ratios that are taken area by area, and then weighted by the areas' sizes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from . import _records
from ._yearly import YearlyIndex


def stratify(
    year: ArrayLike,
    area: ArrayLike,
    catch: ArrayLike,
    effort: ArrayLike,
    *,
    size: Mapping[Any, float] | pd.Series,
) -> YearlyIndex:
    r"""Weight each area's catch rate by its size, and not by how much it was fished.

    .. math:: I = \frac{\sum_i A_i \, C_i / E_i}{\sum_i A_i}

    It assumes that the catch rate within an area follows the density of fish there, in the same
    way in all areas (Butterworth et al. 1989, chapter IV). The standard errors come from the
    scatter of the trips within each area and year, and run low with under about ten of them.

    Parameters
    ----------
    year, area, catch, effort : array-like
        A row for each trip, including those that caught nothing.
    size : mapping
        The extent of the species' habitat in each area, in any one unit.

    Returns
    -------
    Result
        ``params`` is the index by year, in the unit of the catch rate, and ``nominal`` the
        unweighted catch rate. A year in which an area was not fished is NaN, with a warning.

    Examples
    --------
    >>> import linefish as lf
    >>> area, catch = ["bay", "bay", "bank", "bank"], [1, 3, 9, 11]
    >>> index = lf.cpue.stratify([2001] * 4, area, catch, [1] * 4, size={"bay": 30, "bank": 10})
    >>> print(index.params[2001], index.nominal[2001])
    4.0 6.0
    """
    columns = {"year": year, "area": area, "catch": catch, "effort": effort}
    title = "Catch rate, weighted by the sizes of the areas"
    return _weighted(columns, "size", size, title, "catch per unit effort", total=False)


def patrol_effort(
    year: ArrayLike,
    zone: ArrayLike,
    rods: ArrayLike,
    distance: ArrayLike,
    *,
    length: Mapping[Any, float] | pd.Series,
) -> YearlyIndex:
    r"""Estimate how many rods are in use along a coast, from the counts of beach patrols.

    .. math:: E = \sum_i L_i \, \frac{\text{rods counted in zone } i}{\text{distance patrolled}}

    Rods per patrol would depend on how far the patrol went (Butterworth et al. 1989, chapter IV).
    The patrols must sample each zone's beaches, days and hours fairly. To allow for busy weekends,
    treat a zone's weekends and weekdays as two zones, with 2/7 and 5/7 of its length.

    Parameters
    ----------
    year, zone, rods, distance : array-like
        A row for each patrol, including those that saw nobody.
    length : mapping
        The whole length of each zone, in the unit of `distance`.

    Returns
    -------
    Result
        ``params`` is the mean number of rods in use in each year, during the hours patrolled.
        Multiply by those hours in a year to get rod-hours. ``nominal`` ignores the zones.

    Examples
    --------
    >>> import linefish as lf
    >>> zone, rods, km = ["north", "north", "south", "south"], [8, 12, 5, 15], [2, 2, 8, 12]
    >>> effort = lf.cpue.patrol_effort([1980] * 4, zone, rods, km, length={"north": 9, "south": 60})
    >>> print(effort.params[1980])
    105.0
    """
    columns = {"year": year, "zone": zone, "rods": rods, "distance": distance}
    title = "Mean number of rods in use, from patrols"
    return _weighted(columns, "length", length, title, "rods in use", total=True)


def _weighted(
    columns: dict[str, Any], setting: str, sizes: Any, title: str, label: str, *, total: bool
) -> YearlyIndex:
    """The columns are the year, the stratum, and the top and the bottom of the ratio."""
    _, stratum, top, bottom = columns
    data, factors = _records.records(
        {name: columns[name] for name in ("year", top, bottom)}, {stratum: columns[stratum]}
    )
    data.require(top, data[top] >= 0, "zero or more")
    data.require(bottom, data[bottom] > 0, "above zero", "Leave a missing value empty.")
    if not data[top].any():
        raise DataError(f"{top} is zero in every row.")
    (place, strata), (when, years) = factors[stratum], _records.years(data["year"])
    weights = _sizes(setting, sizes, strata)
    weights = weights if total else weights / weights.sum()
    cell, shape = when * len(strata) + place, (len(years), len(strata))

    def summed(values: Array | None) -> Array:
        return np.bincount(cell, values, shape[0] * shape[1]).reshape(shape)

    def named(cells: np.ndarray) -> str:
        return _inputs.listed(f"{strata[j]} in {years[i]}" for i, j in np.argwhere(cells))

    n, above, below = summed(None), summed(data[top]), summed(data[bottom])
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = above / below
        scatter = summed((data[top] - ratio.ravel()[cell] * data[bottom]) ** 2)
        variance = np.where(n > 1, scatter * n / (n - 1) / below**2, np.nan)
    notes, whole = [*data.notes, *_records.slips(data, top, bottom)], n.min(axis=1) > 0
    if not whole.all():
        gaps = f"There is no record for {named(n == 0)}."
        advice = f"Join neighbouring {stratum}s, or leave that {stratum} out of every year."
        if not whole.any():
            raise FitError(f"{gaps} No year is complete. {advice}")
        notes.append(caution(f"{gaps} Such a year has no estimate. {advice}"))
    if (n[whole] == 1).any():
        alone = named((n == 1) & whole[:, None])
        notes.append(caution(f"One record gives no standard error, and that is all for {alone}."))
    # Satterthwaite's degrees of freedom, in the year that has fewest.
    parts = variance * weights**2
    known = parts.sum(axis=1) > 0
    shares = parts[known] / parts[known].sum(axis=1, keepdims=True)
    return YearlyIndex(
        title=title,
        params=pd.Series((ratio * weights).sum(axis=1), years),
        se=pd.Series(np.sqrt(parts.sum(axis=1)), years),
        notes=tuple(notes),
        df=float(np.min(1 / (shares**2 / (n[known] - 1)).sum(axis=1), initial=np.inf)),
        nominal=pd.Series(weights.sum() * above.sum(axis=1) / below.sum(axis=1), years),
        _label=label,
    )


def _sizes(setting: str, sizes: Any, strata: pd.Index) -> Array:
    """The size of each stratum, in order."""
    if not isinstance(sizes, Mapping | pd.Series):
        raise DataError(
            f"{setting} must give a number for each {strata.name} by name, as in "
            f"{{{strata.tolist()[0]!r}: 25, ...}}."
        )
    given, seen = {_labels.key(k): v for k, v in sizes.items()}, strata.map(_labels.key)
    if len(given) < len(sizes):
        raise DataError(
            f"{setting} names a {strata.name} twice: {_inputs.listed(sizes.keys(), 20)}."
        )
    if lacking := [name for name, k in zip(strata, seen, strict=True) if k not in given]:
        raise DataError(f"{setting} lacks the {strata.name} {_inputs.listed(lacking)}.")
    if unseen := [k for k in given if k not in seen]:
        raise DataError(
            f"{setting} names the {strata.name} {_inputs.listed(unseen)}, for which there is no "
            "record. Check the spelling, or leave it out and say that the result does not cover it."
        )
    return np.array([_inputs.number(f"The {setting} of {k}", given[k], above=0) for k in seen])
