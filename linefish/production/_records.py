"""Checks catches and indices that are labelled by year."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels, _series, _years
from .._checking._inputs import listed
from .._checking._tables import whole_labels
from ..errors import DataError, FitError, caution

LONGEST = 500  # years; a longer record is a slip in the dates
FILLED = 0.5  # the sd of the logarithm of a catch that was filled in
NOT_INDICES = ("year", "catch", "landings", "total", "effort", "se", "cv")


@dataclass(frozen=True)
class Records:
    """A row for every year in order. An index is NaN where it has no value.

    `catch_sd` and `se` are standard deviations of logarithms, and zero where none is known.
    """

    catch: pd.Series
    catch_sd: pd.Series
    indices: pd.DataFrame
    se: pd.DataFrame

    def until(self, year: int) -> Records:
        """The records as they stood at the end of a year."""
        kept = self.indices.columns[self.indices.loc[:year].count() > 1]
        cut = {"indices": self.indices.loc[:year, kept], "se": self.se.loc[:year, kept]}
        return replace(self, catch=self.catch.loc[:year], catch_sd=self.catch_sd.loc[:year], **cut)


def read_catch(
    catch: Any, notes: list[str], *, fill: bool = False, remedy: str = ""
) -> tuple[pd.Series, pd.Series]:
    """The catch in every year, and whether it was filled in. `remedy` is more advice on gaps."""
    table = _by_year("catch", catch, notes)
    if table.shape[1] != 1:
        raise DataError(
            f"catch must be one column, the whole fishery's, but it has {listed(table.columns)}. "
            'Add the fleets up, or choose one column, as in table["catch"].'
        )
    given = table.iloc[:, 0].sort_index()
    if not (given > 0).any():
        raise DataError(
            "catch is zero or missing in every year. Only the effect of a known catch can show "
            "how large a stock is."
        )
    first, last = given.dropna().index[[0, -1]]
    if last - first > LONGEST:
        raise DataError(f"The years of catch run from {first} to {last}. Is one mistyped?")
    if len(ends := given.index[(given.index < first) | (given.index > last)]):
        notes.append(
            caution(
                f"catch is missing in {listed(ends)}, so the model runs from {first} to {last}."
            )
        )
    catches = given.reindex(pd.RangeIndex(first, last + 1, name="year")).rename("catch")
    if (gaps := catches.isna()).any():
        if not fill or gaps.mean() > 1 / 3:
            raise DataError(
                f"catch is missing in {listed(catches.index[gaps])}. The model needs every year's "
                "catch: give an estimate, or 0 if the fishery was closed. "
                f"{'There are too many gaps to fill.' if fill else remedy}".rstrip()
            )
        catches = catches.interpolate()
        notes.append(
            caution(
                f"catch is missing in {listed(catches.index[gaps])}. It was filled in from the "
                "years to either side, and is allowed to be out by a factor of two or three."
            )
        )
    if len(catches) < 3:
        raise FitError(f"There are catches for only {_inputs.counted(len(catches), 'year')}.")
    notes += _series.jumps("catch", catches.to_numpy(), catches.index, catch=True)
    return catches, gaps


def read(
    catch: Any, indices: Any, notes: list[str], *, se: Any, fixed: float, catch_sd: Any, fill: bool
) -> Records:
    """Check everything that a state-space model is fitted to. Doubts are added to `notes`."""
    remedy = "Or let the model estimate it, with fill_catch=True."
    catches, filled = read_catch(catch, notes, fill=fill, remedy=remedy)
    years = catches.index
    rows = _by_year("catch", catch, None).index
    if not isinstance(catch, pd.Series | pd.DataFrame | Mapping) and _dated(indices):
        raise DataError(
            "indices has years, but catch has none. Write pd.Series(catch, index=years)."
        )
    given = _by_year("indices", indices, notes, rows)
    table = _usable(given, years, notes)
    if np.ndim(catch_sd) == 0 and not isinstance(catch_sd, Mapping):
        doubt = np.full(len(years), _inputs.number("catch_sd", catch_sd))
    else:
        doubt = _inputs.along("catch_sd", catch_sd, years, "year", notes=notes)
    if ((doubt < 0) | (doubt > 1)).any():
        raise DataError("catch_sd must be a share from 0 to 1, such as 0.1 for an error of 10%.")
    doubts = pd.Series(np.nan_to_num(doubt), index=years).mask(filled, FILLED)
    return Records(catches, doubts, table, np.hypot(_errors(se, given, table, notes), fixed))


def _dated(values: Any) -> bool:
    labelled = isinstance(values, pd.Series | pd.DataFrame)
    return labelled and _years.dates(values.index) is not None


def _by_year(
    name: str, given: Any, notes: list[str] | None, rows: pd.Index | None = None
) -> pd.DataFrame:
    """Numbers from zero up, by whole years in the order given. Without labels they take `rows`."""
    if isinstance(given, Mapping):
        tables = all(np.ndim(part) or isinstance(part, Mapping) for part in given.values())
        try:
            given = pd.DataFrame(dict(given)) if tables else pd.Series(dict(given))
        except ValueError:
            raise DataError(f"Each series in {name} needs its years, as a pd.Series.") from None
        given = given if _labels.are_rows(given.index) else given.rename_axis("year")
    if not isinstance(given, pd.Series | pd.DataFrame):
        flat = getattr(given, "ndim", 1) != 2
        given = _inputs.column(name, given) if flat else pd.DataFrame(given)
    table = given
    if isinstance(given, pd.Series):  # one from a table with two rows of headers has two names
        title = given.name[-1] if isinstance(given.name, tuple) else given.name
        table = given.to_frame(title or "index")
    if table.empty:
        raise DataError(f"There are no data: {name} came without a single value.")
    if isinstance(table.columns, pd.MultiIndex):
        part = {"catch": "total", "indices": "cpue"}.get(name, "se")
        raise DataError(f'{name} has two rows of headers. Give one part, as in table["{part}"].')
    if "year" in map(_labels.key, table.columns):
        raise DataError(f'{name} has a column of years. Move it, with .set_index("year").')
    if table.columns.has_duplicates:
        raise DataError(
            f"{name} has two columns named {table.columns[table.columns.duplicated()][0]}."
        )
    labels = _labels.numbers(table.index)
    if _labels.are_rows(table.index) and rows is not None:
        if len(rows) != len(table):
            raise DataError(
                f"{name} has {len(table)} values and no years, so it cannot be matched with "
                f'{len(rows)} years. Label it by year, as in table.set_index("year").'
            )
        years = rows
    else:
        advice = 'Label it by year, with one row for each, as in table.set_index("year").'
        years = whole_labels(
            name, "year", table.index if labels is None else pd.Index(labels), advice
        )
        if notes is not None:
            notes += _years.check(name, years)
            if isinstance(given, pd.Series) and given.name and _labels.may_be_rows(given):
                notes.append(caution(_labels.taken_as("year", name, given.index)))
    read = {}
    for title, column in table.items():
        called = name if table.shape[1] == 1 else f"{name} ({title})"
        read[title] = values = _inputs.numeric(called, column)
        if (values < 0).any():
            raise DataError(
                f"{called} is negative in {listed(years[values < 0])}. If that is a code for a "
                "missing value, leave the cell empty."
            )
    return pd.DataFrame(read, index=years)


def _usable(given: pd.DataFrame, years: pd.Index, notes: list[str]) -> pd.DataFrame:
    """The indices in the years of the catches, less zeros and those that can show no change."""
    if odd := [title for title in given.columns if _labels.key(title) in NOT_INDICES]:
        raise DataError(
            f"indices has the column {listed(map(repr, odd))}, which is not an index of the stock. "
            'Give the catch first, and then only the catch rates or surveys, as in table["cpue"].'
        )
    known = given.dropna(how="all").index.sort_values()
    outside = known.difference(years)
    if len(known) and len(outside) == len(known):
        raise DataError(
            f"The indices are for {known[0]} to {known[-1]}, but the catches for {years[0]} to "
            f'{years[-1]}. Label both by year, as in table.set_index("year").'
        )
    said = []
    if len(outside):
        said.append(f"Left out the index for {listed(outside)}, for want of a catch.")
    table = given.reindex(years)
    for title, values in table.items():
        if (values == 0).any():
            said.append(
                f"{title} is zero in {listed(years[values == 0])}. Zero has no logarithm, and was "
                "left out. If people fished and caught nothing, the stock is lower than fitted."
            )
    table = table.where(table > 0)
    if not len(known):
        raise DataError(
            "indices has no values at all. If it is one table divided by another, their columns "
            "need the same names."
        )
    if table.count().max() < 3:
        raise FitError(
            "No index has three years above zero, so there is no trend to fit. With catches "
            "alone, see lf.production.catch_only."
        )
    if len(short := table.columns[table.count() < 2]):
        said.append(f"Left out {listed(short)}: an index needs two years to show a change.")
    notes += map(caution, said)
    table = table.drop(columns=short)
    for title, values in table.items():
        notes += _series.jumps(str(title), values.to_numpy(), years)
    return table


def _errors(se: Any, given: pd.DataFrame, table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """The known error of each value of each index."""
    if se is None or (np.ndim(se) == 0 and not isinstance(se, Mapping)):
        same = 0.0 if se is None else _inputs.number("index_se", se, at_least=0)
        errors = pd.DataFrame(same, index=table.index, columns=table.columns)
    elif isinstance(se, Mapping) and all(isinstance(title, str) for title in se):
        by_name = {t: pd.Series(v, given.index) if np.ndim(v) == 0 else v for t, v in se.items()}
        return _errors(_by_year("index_se", by_name, None, given.index), given, table, notes)
    else:
        errors = _by_year("index_se", se, notes, given.index).reindex(table.index)
        if errors.shape[1] == given.shape[1] == 1:
            errors.columns = given.columns
        names = {_labels.key(title): title for title in given.columns}
        if strange := [title for title in errors.columns if _labels.key(title) not in names]:
            raise DataError(
                f"index_se has the column {listed(map(repr, strange))}, but the indices are "
                f"{listed(map(repr, given.columns))}. Give each column the name of its index."
            )
        errors.columns = pd.Index([names[_labels.key(title)] for title in errors.columns])
        errors = errors.reindex(columns=table.columns)
    errors = errors.where(table.notna())
    if errors.isna().all(axis=None):
        raise DataError("index_se has no value for any year of the indices. Are its years right?")
    for title, values in errors.dropna(axis=1, how="all").items():
        if (usual := values.median()) > 1:
            raise DataError(
                f"index_se is about {usual:.3g} for {title}. It must be a share of the index, such "
                "as 0.2 for 20%: divide a standard error by its index, or a percentage by 100."
            )
        varies = values.count() > 4 and min(values.nunique(), table[title].nunique()) > 2
        if varies and usual > 0.3 and values.corr(table[title]) > 0.8:
            notes.append(
                caution(
                    f"index_se is large, and rises and falls with {title}, so it may be in the "
                    "unit of that index. It must be a share: divide it by the index."
                )
            )
        if (gaps := values.isna() & table[title].notna()).any():
            errors[title] = values.fillna(usual)
            notes.append(
                caution(
                    f"index_se is missing for {title} in {listed(table.index[gaps])}. The median "
                    f"of its other years, {usual:.2g}, was used."
                )
            )
    return errors.fillna(0.0)
