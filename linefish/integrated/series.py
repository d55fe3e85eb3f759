"""Checks the table of catches, and sorts its columns into a total catch, indices and effort."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _series
from .._checking._inputs import listed
from ..errors import DataError, caution
from .samples import as_table, column, one_stock, years_in

_INDEX = re.compile(r"cpue|index|survey|catch.?rate", re.IGNORECASE)
_ERROR = re.compile(r"(?:(.*?)[ _.-]+)?(?:se|sd|cv)|(?:se|sd|cv)[ _.-]+(.*)", re.IGNORECASE)
_KNOWN = {"year", "species", "catch", "total", "effort"}
_TAKEN = {"catch", "effort", "lengths", "ages", "recruitment", "total", "other priors"}
USUAL_ERROR = 0.2


@dataclass(frozen=True)
class Records:
    """Series by year, with NaN for a gap. `errors` are those of the logarithms of `indices`."""

    catch: pd.Series
    effort: pd.Series
    indices: pd.DataFrame
    errors: pd.DataFrame

    @property
    def years(self) -> pd.Index:
        """The years about which anything is known."""
        known = self.catch.notna() | self.effort.notna() | self.indices.notna().any(axis=1)
        return known.index[known]


def read(given: Any, names: Any, notes: list[str]) -> Records:
    """Check `catches`. `names` are the columns to take as indices, or None to go by the headers."""
    if given is None:
        given = {"year": [], "catch": []}
    elif isinstance(given, pd.Series):
        given = given.to_frame("cpue" if _INDEX.search(str(given.name)) else "catch")
    table = as_table("catches", given)
    names = [names] if isinstance(names, str) else names
    if table.columns.nlevels > 1:
        table, own = _flat(table)
        names = own if names is None else names
    one_stock("catches", table)
    table = _by_year(table)
    catch, effort = (pd.Series(column(table, name), table.index) for name in ("catch", "effort"))
    if catch.isna().all():
        catch = pd.Series(column(table, "total"), table.index)
    indices, errors = _indices(table, names, notes)
    for name, values in (("catch", catch), ("effort", effort), *indices.items()):
        if (bad := values < 0).any():
            raise DataError(
                f"{name} must be zero or more, but it is {listed(values[bad])} in "
                f"{listed(values.index[bad])}. Leave missing values empty."
            )
        notes += _series.jumps(str(name), values.to_numpy(), values.index, catch=name == "catch")
    if len(table) and not (catch.notna() | effort.notna() | indices.notna().any(axis=1)).any():
        raise DataError(
            f"catches needs a column named catch, effort or cpue, but has only {listed(table, 8)}. "
            "Rename yours, or name your indices in indices=."
        )
    if catch.notna().any() and not (catch > 0).any():
        raise DataError("Every catch is zero. If the catches are not known, leave that column out.")
    catch = _closed(catch, effort, notes)
    rates = indices.loc[catch == 0, ["cpue" in str(name).lower() for name in indices]]
    if (fished := (rates > 0).any(axis=1)).any():
        notes.append(
            caution(
                f"The catch is 0 in {listed(rates.index[fished])}, although there is a catch rate. "
                "If the catch was not recorded, leave it empty, or F will be too low."
            )
        )
    recent = catch.dropna().tail(4)
    if len(recent) == 4 and 0 < recent.iloc[-1] < recent.iloc[:-1].min() / 3:
        notes.append(
            caution(
                f"The catch of {recent.index[-1]} is under a third of any just before. If that "
                "year is not fully reported yet, leave its catch empty."
            )
        )
    effort, indices = _once(catch, effort.where(effort > 0), indices, notes)
    indices = _usable(indices, notes)
    return Records(catch, effort, indices, errors.reindex(columns=indices.columns).fillna(0.0))


def _flat(table: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """What `lf.io.read_series` gives, with one row of headers; and the names of its indices."""
    parts = {kind: table[kind] for kind in table.columns.unique(0)}
    flat, names = {}, []
    if "total" in parts:
        flat["catch"] = parts["total"]
    elif "catch" in parts:
        flat["catch"] = pd.DataFrame(parts["catch"]).sum(axis=1, min_count=1)
    # A fleet's effort is not that of the whole fishery, and its catch rate is among the indices.
    efforts, fleets = (pd.DataFrame(parts.get(kind)) for kind in ("effort", "catch"))
    if efforts.shape[1] == 1 and fleets.shape[1] < 2:
        flat["effort"] = efforts.iloc[:, 0]
    errors = pd.DataFrame(parts.get("se"))
    for head, values in pd.DataFrame(parts.get("cpue")).items():
        names.append(name := f"{head} index" if str(head).lower() in _KNOWN else str(head))
        flat[name] = values
        if head in errors:
            flat[f"{name} se"] = errors[head]
    return pd.DataFrame(flat, table.index), names


def _by_year(table: pd.DataFrame) -> pd.DataFrame:
    heads = {head.lower() for head in table}
    if heads & {"length", "lower"} and not heads & {"catch", "effort", "cpue"}:
        raise DataError("catches holds lengths. Give the fish first and the catches second.")
    table = table.dropna(how="all")
    year = years_in("catches", table)
    if np.isnan(year).any():
        where = (
            "" if np.isnan(year).all() else f" Row {listed(table.index[np.isnan(year)])} has none."
        )
        raise DataError(f"catches needs the years, as its index or a column named year.{where}")
    table = table.set_axis(pd.Index(year.astype(int), name="year")).sort_index()
    if table.index.has_duplicates:
        raise DataError(
            f"catches has several rows for {listed(table.index[table.index.duplicated()].unique())}"
            ", but needs one for each year. lf.io.read_series adds up trips and fleets, and "
            "lf.cpue.standardise makes an index from trips."
        )
    return table


def _indices(
    table: pd.DataFrame, names: Any, notes: list[str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The indices, and the errors of their logarithms."""
    owners = {head: found[1] or found[2] for head in table if (found := _ERROR.fullmatch(head))}
    others = [head for head in table if head.lower() not in _KNOWN and head not in owners]
    chosen = names is not None
    if not chosen:
        names = [head for head in others if _INDEX.search(head) or head in owners.values()]
    indices, errors = pd.DataFrame(index=table.index), pd.DataFrame(index=table.index)
    for head in map(str, names):
        _inputs.choice("An index", head, list(table))
        name = f"{head} index" if head in _TAKEN else head
        indices[name] = _inputs.numeric(head, table[head])
        for own, owner in list(owners.items()):
            if (owner or "").lower() == head.lower() or (owner is None and len(names) == 1):
                error = pd.Series(_inputs.numeric(own, table[own]), table.index)
                errors[name] = _relative(name, error, indices[name], notes)
                del owners[own]
    spare = [head for head in (*others, *owners) if head not in names]
    if not chosen and (spare := [head for head in spare if table[head].dtype.kind in "fiu"]):
        notes.append(
            caution(
                f"The column {listed(map(repr, spare))} of catches was not used. The whole catch "
                'must be headed "catch". Name every index of abundance in indices=, and head its '
                "errors with its name and _se."
            )
        )
    return indices, errors


def _relative(name: str, error: pd.Series, index: pd.Series, notes: list[str]) -> pd.Series:
    """Errors as shares of the index, read in the way that makes them most usual."""
    error = error.where((error > 0) & (index > 0))
    if error.isna().all():
        return error
    readings = {
        "c.v.s": error,
        "standard errors in the unit of the index": error / index,
        "c.v.s in percent": error / 100,
    }
    taken = min(readings, key=lambda way: abs(np.log(readings[way].median() / USUAL_ERROR)))
    shares = readings[taken]
    notes.append(f"The errors of {name} were taken as {taken}: about {shares.median():.0%} of it.")
    return shares.fillna(shares.median())


def _closed(catch: pd.Series, effort: pd.Series, notes: list[str]) -> pd.Series:
    """The catches, in which a zero means that there was no fishing."""
    if (fished := (catch == 0) & (effort > 0)).any():
        notes.append(
            caution(
                f"The catch is 0 in {listed(catch.index[fished])}, although there was effort. It "
                "was taken as not recorded."
            )
        )
    catch = catch.mask(fished).mask(catch.isna() & (effort == 0) & (effort > 0).any(), 0.0)
    if (catch == 0).any():
        notes.append(
            f"Nothing was caught in {listed(catch.index[catch == 0])}, so F is 0 there. If the "
            "fishery was open and the records are missing, leave those cells empty."
        )
    return catch


def _once(
    catch: pd.Series, effort: pd.Series, indices: pd.DataFrame, notes: list[str]
) -> tuple[pd.Series, pd.DataFrame]:
    """Count effort once: as a catch rate where each year has its catch, or else as a guide to F."""
    rate = (catch / effort).dropna()
    ratios = np.log(indices.where(indices > 0).div(rate, axis=0))
    same = indices.columns[(ratios.count() > 2) & (ratios.std() < 0.05)]
    if len(rate) < effort.count():
        if len(same):
            notes.append(f"{listed(same)} is the catch over the effort, so the effort was fitted.")
        return (effort if effort.count() > 1 else effort * np.nan), indices.drop(columns=same)
    if len(rate) and "cpue" not in map(str.lower, indices) and not len(same):
        indices = indices.assign(cpue=rate)
    elif len(rate) and not len(same):
        notes.append("The effort was not used, as cpue was given.")
    return effort * np.nan, indices


def _usable(indices: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    for name, values in indices.items():
        if (values == 0).any():
            years = listed(values.index[values == 0])
            notes.append(
                caution(f"{name} is 0 in {years}. That has no logarithm, so was left out.")
            )
    indices = indices.where(indices > 0)
    if len(short := indices.columns[indices.count() < 2]):
        notes.append(caution(f"{listed(short)} was left out: an index needs two years or more."))
    return indices.drop(columns=short)
