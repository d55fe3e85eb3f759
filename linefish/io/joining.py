"""Joins tables of catches, effort and indices by year, and keeps every series."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._checking._inputs import listed
from ..errors import DataError
from .headers import squashed
from .yearly import Series, catch_rate, series_in, trip_labels

_KILOGRAMS = {"g": 1e-3, "kg": 1.0, "t": 1e3, "1000 t": 1e6, "lb": 0.45359237}


@dataclass
class Fishing:
    """All that the tables say of one stock, by year."""

    indices: dict[str, Series]
    catches: pd.DataFrame  # A column for each fleet.
    efforts: pd.DataFrame
    total: pd.Series
    unit: str | None
    whole: bool  # Whether the total is likely to be the whole fishery's.
    trips: pd.DataFrame | None
    notes: list[str]
    warnings: list[str]

    def of_indices(self, quantity: str) -> pd.DataFrame:
        """The "cpue" or the "se" of each index that has it, side by side."""
        having = {n: s.table for n, s in self.indices.items() if quantity in s.table}
        return pd.DataFrame({name: table[quantity] for name, table in having.items()})


def _convert(series: Series, unit: str | None, notes: list[str]) -> None:
    """Put a series' catches into another's unit."""
    own = series.units.get("catch")
    if "catch" not in series.table or not own or not unit or own == unit:
        return
    if not {own, unit} <= _KILOGRAMS.keys():
        raise DataError(
            f"{series.file}: {series.name('catch')!r} is in {own}, and another catch is in {unit}, "
            "so they cannot be added. Convert one, or name those to use in columns=."
        )
    factor = _KILOGRAMS[own] / _KILOGRAMS[unit]
    series.table["catch"] *= factor
    if "cpue" in series.table and "cpue" not in series.headers:
        series.table["cpue"] *= factor
    notes.append(f"{series.name('catch')!r} was turned from {own} into {unit}.")
    series.units["catch"] = unit


def _absorbs(first: Series, other: Series, notes: list[str]) -> bool:
    """Join `other` to `first` if it has the same owner, and only other years or quantities."""
    if squashed(first.owner) != squashed(other.owner) or first.file == other.file:
        return False
    if (
        first.from_trips
        or other.from_trips
        or (first.yearly != other.yearly and "cpue" in (*first.table, *other.table))
    ):
        return False
    shared, years = first.table.columns.intersection(other.table.columns), first.table.index
    if len(shared):
        if "cpue" in shared and (
            "cpue" in first.headers or first.units.get("effort") != other.units.get("effort")
        ):
            return False  # Two indices need not be on one scale.
        _convert(other, first.units.get("catch"), notes)
        both = years.intersection(other.table.index)
        if not np.allclose(
            first.table.loc[both, shared], other.table.loc[both, shared], 1e-3, equal_nan=True
        ):
            return False
    first.table = first.table.combine_first(other.table)
    if {"catch", "effort"} <= set(first.table) and "cpue" not in first.headers | other.headers:
        first.table["cpue"] = catch_rate(first.table["catch"], first.table["effort"])
    first.headers, first.units = other.headers | first.headers, other.units | first.units
    first.assumptions += other.assumptions
    return True


def _named(found: list[Series], quantity: str) -> dict[str, Series]:
    """The series that have a quantity, each under a name of its own."""
    having = [series for series in found if quantity in series.table]
    names, named = [series.name(quantity) for series in having], {}
    for place, (name, series) in enumerate(zip(names, having, strict=True), 1):
        if names.count(name) > 1:
            name = f"{name} ({series.owner if series.owner not in name else series.file})"
        named[f"{name} {place}" if name in named else name] = series
    return named


def _columns(named: dict[str, Series], quantity: str) -> pd.DataFrame:
    table = pd.DataFrame({name: series.table[quantity] for name, series in named.items()})
    return table.dropna(how="all").sort_index().rename_axis("year")


def _sum_of_others(catches: pd.DataFrame) -> list[str]:
    """The series that are the sum of those next to them, as totals and subtotals are."""
    names, values, found = list(catches), catches.fillna(0).to_numpy(), []
    for place in np.flatnonzero((values > 0).sum(axis=0) > 2):
        own = values[values[:, place] > 0]
        rest = [n for n in range(len(names)) if n != place and names[n] not in found]
        before, after = [n for n in rest if n < place][::-1], [n for n in rest if n > place]
        for run in (before, after, rest):
            sums = own[:, run].cumsum(axis=1)[:, 1:]
            if (np.isclose(sums, own[:, [place]], rtol=0.005).mean(axis=0) > 0.9).any():
                found.append(names[place])
                break
    return found


def _parts_of_total(caught: dict[str, Series], notes: list[str]) -> dict[str, Series]:
    """The catches to add up. A whole fishery's catch already holds its fleets' and logbooks'."""
    whole = {name: series for name, series in caught.items() if not series.owner}
    if len({series.file for series in caught.values()}) > 1:
        alone = {name: series for name, series in caught.items() if "effort" not in series.headers}
        yearly = {name: s for name, s in whole.items() if s.yearly and len(whole) == 1}
        whole = {name: series for name, series in whole.items() if name in alone} or yearly or alone
    parts, catches = whole or caught, _columns(caught, "catch")
    total = catches[list(parts)].sum(axis=1, min_count=1)
    unit = next((series.units.get("catch") for series in parts.values()), None)
    rest = catches[
        [n for n, s in caught.items() if n not in parts and s.units.get("catch") == unit]
    ]
    if (rest.gt(1.05 * total, axis=0).sum() > rest.le(total, axis=0).sum()).any():
        parts = caught  # It cannot hold what is larger than itself.
    sums = _sum_of_others(catches[list(parts)])
    parts = {name: series for name, series in parts.items() if name not in sums}
    if len(parts) < len(caught):
        notes.append(
            f"The total catch is that of {listed(map(repr, parts))}. It was taken to include "
            f"{listed(repr(name) for name in caught if name not in parts)}."
        )
    return parts


def join(tables: list[pd.DataFrame], species: str | None) -> Fishing:
    """Join what `read_fishing` made of each table."""
    notes: list[str] = []
    warnings: list[str] = []
    logged = [t for t in tables if "species" in t and trip_labels(t) is not None]
    if len(logged) > 1 and all(t.attrs["owners"] == logged[0].attrs["owners"] for t in logged):
        years = pd.concat([t["year"].drop_duplicates() for t in logged])
        if not years.duplicated().any():  # One logbook, kept in several files.
            whole = pd.concat(logged)
            whole.attrs = logged[0].attrs
            tables, logged = (
                [whole, *(t for t in tables if all(t is not o for o in logged))],
                [whole],
            )
    found: list[Series] = []
    for table in tables:
        for series in series_in(table, species, warnings):
            if not any(_absorbs(earlier, series, notes) for earlier in found):
                found.append(series)
    caught = _named(found, "catch")
    unit = next(
        (s.units["catch"] for s in caught.values() if s.units.get("catch") in _KILOGRAMS), None
    )
    for series in caught.values():
        if series.units.get("catch") in _KILOGRAMS:
            _convert(series, unit, notes)
    parts = _parts_of_total(caught, notes)
    unit = next((s.units["catch"] for s in parts.values() if s.units.get("catch")), None)
    for series in parts.values():
        _convert(series, unit, notes)
    added = _columns(parts, "catch")
    total = added.sum(axis=1, min_count=1).astype(float).rename("catch")
    if len(parts) > 1:
        warnings.append(
            f"The catches of {listed(map(repr, parts), 8)} were added together, as fleets that "
            "fish one stock. If they are species, choose one with species=."
        )
        inside = added.isna() & added.ffill().notna() & added.bfill().notna()
        if inside.any(axis=None):
            warnings.append(
                f"A fleet's catch is empty in {listed(added.index[inside.any(axis=1)])}, and was "
                "taken as 0."
            )
    for series in found:
        if set(series.table) == {"effort"} and len(total) and len(_named(found, "effort")) == 1:
            series.table["cpue"] = catch_rate(total, series.table["effort"])
            notes.append(
                f"The total catch was divided by {series.name('effort')!r} for a catch rate."
            )
        elif set(series.table) <= {"effort", "se"}:
            warnings.append(
                f"{listed(map(repr, series.headers.values()))} belongs to no catch or index, so "
                "it was not used."
            )
    indices = {n: s for n, s in _named(found, "cpue").items() if s.table["cpue"].notna().any()}
    mixed = [t for t in tables if "species" in t and t["species"].nunique() > 1]
    return Fishing(
        indices=indices,
        catches=_columns(caught, "catch"),
        efforts=_columns(_named(found, "effort"), "effort"),
        total=total,
        unit=unit,
        whole=all(series.yearly for series in parts.values()),
        trips=next(iter(logged or mixed), None),
        notes=notes,
        warnings=warnings,
    )
