"""Reduces the rows of a table of fishing to series by year."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed
from .layout import TOTAL
from .quantities import HOLDS


@dataclass
class Series:
    """One fleet's or survey's catch, effort, cpue and se by year. What it lacks has no column."""

    owner: str
    file: str
    table: pd.DataFrame
    headers: dict[str, str]
    units: dict[str, str | None]
    yearly: bool  # Whether the file had one row a year, or catches alone: not a logbook.
    from_trips: bool = False
    assumptions: list[str] = field(default_factory=list)

    def name(self, quantity: str) -> str:
        """What the file calls one of its quantities."""
        if quantity in self.headers:
            return self.headers[quantity]
        return f"{self.owner} catch per effort".strip()


def trip_labels(records: pd.DataFrame) -> pd.Series | None:
    """What tells one trip from another, if anything does."""
    if "trip" in records:
        return records["trip"]
    if {"date", "boat"} <= set(records):
        labels = records["boat"].astype(str) + records["date"].dt.strftime(" on %Y-%m-%d")
        return labels.where(records["boat"].notna())
    return None


def catch_rate(catch: pd.Series, effort: pd.Series) -> pd.Series:
    """Catch over effort, which is unknown where there was no effort."""
    return catch / effort.where(effort > 0)


def _is_species(rows: pd.DataFrame, species: str) -> pd.Series:
    return rows["species"].astype(str).str.casefold() == species.casefold()


def by_trip(rows: pd.DataFrame, species: str, also: Sequence[str] = ()) -> pd.DataFrame:
    """Each trip's year, effort, catch of one species and `also` some of its labels.

    Trips that caught none of the species are kept.
    """
    own = rows.assign(catch=rows["catch"].where(_is_species(rows, species), 0))
    groups = own.groupby(["year", np.asarray(trip_labels(rows))])
    table = pd.DataFrame(
        {"catch": groups["catch"].sum(min_count=1), "effort": groups["effort"].max()}
    )
    table = table.assign(**{name: groups[name].first() for name in also})
    return table.reset_index(level=0).reset_index(drop=True)


def _entered_twice(rows: pd.DataFrame) -> np.ndarray:
    """Mark the rows that share a year, month and place, in a table that has one for most of those.

    A logbook has no such rule: it has dates or trips, or its years differ in their rows.
    """
    known, marked = rows["year"].notna().to_numpy(), np.zeros(len(rows), dtype=bool)
    if not known.any() or {"date", "trip"} & set(rows):
        return marked
    key = list(rows.columns.intersection(["year", "part", "boat", "area", "target"]))
    sizes = rows[known].groupby(key, dropna=False).size()
    regular = sizes.groupby(level="year").size().value_counts(normalize=True).iloc[0] >= 0.5
    if regular and ((sizes > 1).mean() <= 0.25 or (sizes.min(), sizes.max()) == (1, 2)):
        marked = known & rows.duplicated(key, keep=False).to_numpy()
    return marked


def _is_yearly(rows: pd.DataFrame, again: np.ndarray) -> bool:
    """Whether there is one row a year, apart from those that were entered `again`."""
    years = pd.concat([rows["year"][~again], rows["year"][again].drop_duplicates()])
    return years.dropna().is_unique


def _own_rows(rows: pd.DataFrame, species: str) -> pd.DataFrame:
    """One species' rows, from records that cannot be put together as trips."""
    ours = _is_species(rows, species)
    own = rows[ours]
    # Their catch rate would leave out the trips that caught none, and hide a decline.
    mixed = not ours.all() and not _is_yearly(own, _entered_twice(own))
    return own.drop(columns=["effort", "cpue"] * int(mixed), errors="ignore")


def _by_year(rows: pd.DataFrame, series: Series, warnings: list[str]) -> None:
    """Fill a series from its rows. Its cpue is catch over effort if none is given."""
    table = (
        rows[rows.columns.intersection(["year", *HOLDS])].dropna(axis=1, how="all").astype(float)
    )
    once = ~rows.duplicated().to_numpy()
    if "year" in table and len(once) / 2 < once.sum() < len(once) and table["year"][once].is_unique:
        copies = listed(table.index[~once])
        warnings.append(f"Left out row {copies} of {series.file}, as a copy of another row.")
        table, rows = table[once], rows[once]
    filled = table.drop(columns="year", errors="ignore").notna().any(axis=1).to_numpy()
    table, rows = table[filled], rows[filled]
    if "year" not in table or table.empty:
        return
    again = _entered_twice(rows) & (not series.from_trips)
    whose = f"{series.file}{f' ({series.owner})' * bool(series.owner)}"
    if {"catch", "cpue"} <= set(table) and (
        blank := (table["cpue"] == 0) & (table["catch"] > 0)
    ).any():
        warnings.append(
            f"In {whose}, cpue is 0 beside a catch in row {listed(table.index[blank])}, so it was "
            "taken as missing."
        )
        table["cpue"] = table["cpue"].mask(blank)
    if {"catch", "effort"} <= set(table):
        worked_out = catch_rate(table["catch"], table["effort"])
        if "cpue" not in table:
            table["cpue"] = worked_out
        elif (
            ratio := worked_out / table["cpue"].where(table["cpue"] > 0)
        ).max() > 1.1 * ratio.min():
            warnings.append(
                f"In {whose}, cpue is not in proportion to catch over effort. It was used as given."
            )
    repeated = table["year"].dropna().duplicated().any()
    gaps = (
        table[table.columns.intersection(["year", "cpue"] if repeated else ["year"])]
        .isna()
        .any(axis=1)
    )
    if gaps.any() and not series.from_trips:
        warnings.append(
            f"{counted(int(gaps.sum()), 'row')} of {whose} gave no year or no catch rate: row "
            f"{listed(table.index[gaps])}."
            + " If an empty catch means that none was caught, write 0."
            * ("effort" in table)
        )
    table = table.dropna(subset="year").astype({"year": int})
    if again.any():
        warnings.append(
            f"In {whose}, there is more than one entry for "
            f"{listed(rows['year'][again].astype(int).unique())}: row {listed(rows.index[again])}. "
            "Their catches and efforts were added, and their catch rates averaged. Look for a "
            "mistyped year, or one entered twice."
        )
    series.yearly = _is_yearly(rows, again) or set(table) == {"year", "catch"}
    if not repeated:
        series.table = table.set_index("year").sort_index()
        return
    totals = table.groupby("year")[table.columns.intersection(["catch", "effort"])].sum(min_count=1)
    if "cpue" in table:
        rated = table.dropna(subset="cpue")
        weight = (
            rated["effort"] if "effort" in rated else rated.get("catch", np.nan) / rated["cpue"]
        )
        if np.isfinite(weight).all():
            sums = rated.assign(cpue=rated["cpue"] * weight, weight=weight).groupby("year").sum()
            totals["cpue"] = sums["cpue"] / sums["weight"]
        else:
            totals["cpue"] = rated.groupby("year")["cpue"].mean()
            series.assumptions.append("A year's catch rate is the plain mean of its rows.")
    if not series.assumptions and not series.from_trips:
        series.assumptions.append(
            "Each row is a separate spell of fishing, and a year's rows add up."
        )
    series.table = totals


def series_in(table: pd.DataFrame, species: str | None, warnings: list[str]) -> list[Series]:
    """The series in one table."""
    found = []
    fleet = table["series"].fillna("unnamed") if "series" in table else np.full(len(table), "")
    for (owner, label), rows in table.groupby(
        [table["owner"].to_numpy(), np.asarray(fleet)], sort=False
    ):
        described = table.attrs["owners"][owner]
        rows = rows.drop(columns=[name for name in HOLDS if name in rows and name not in described])
        alone = len(table.attrs["owners"]) == 1
        headers = {
            name: label if label and alone else f"{label} {header}".strip()
            for name, (header, _) in described.items()
        }
        units = {name: unit for name, (_, unit) in described.items()}
        owner = "" if TOTAL.fullmatch(label) else f"{label} {owner}".strip()
        series = Series(owner, table.attrs["name"], pd.DataFrame(), headers, units, True)
        if "species" in rows and (rows["species"].nunique() > 1 or trip_labels(rows) is not None):
            if species is None and rows["species"].nunique() > 1:
                continue
            series.from_trips = trip_labels(rows) is not None and {"catch", "effort"} <= set(rows)
            name = species or rows["species"].dropna().iloc[0]
            rows = by_trip(rows, name) if series.from_trips else _own_rows(rows, name)
        _by_year(rows, series, warnings)
        if len(series.table):
            found.append(series)
    return found
