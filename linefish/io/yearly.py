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


def _own_rows(rows: pd.DataFrame, species: str) -> pd.DataFrame:
    """One species' rows, from records that cannot be put together as trips."""
    ours = _is_species(rows, species)
    # Their catch rate would leave out the trips that caught none, and hide a decline.
    mixed = not ours.all() and rows["year"][ours].duplicated().any()
    return rows[ours].drop(columns=["effort", "cpue"] * int(mixed), errors="ignore")


def _by_year(rows: pd.DataFrame, series: Series, warnings: list[str]) -> None:
    """Fill a series from its rows. Its cpue is catch over effort if none is given."""
    table = (
        rows[rows.columns.intersection(["year", *HOLDS])].dropna(axis=1, how="all").astype(float)
    )
    once = ~rows.duplicated().to_numpy()
    if "year" in table and len(once) / 2 < once.sum() < len(once) and table["year"][once].is_unique:
        again = listed(table.index[~once])
        warnings.append(f"Left out row {again} of {series.file}, which only repeat other rows.")
        table = table[once]
    table = table.dropna(subset=table.columns.drop("year", errors="ignore"), how="all")
    if "year" not in table or table.empty:
        return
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
    # Where few years have several rows it is no logbook, and one may be a slip.
    again = table["year"][table["year"].duplicated(keep=False)]
    few = not series.from_trips and 0 < again.nunique() <= table["year"].nunique() / 4
    if few:
        warnings.append(
            f"In {whose}, most years have one row, but {listed(again.unique())} "
            f"{'has' if again.nunique() == 1 else 'have'} more: row {listed(again.index)}. A "
            "year's rows were put together. Look for a mistyped year, or one entered twice."
        )
    series.yearly = not repeated or few or set(table) == {"year", "catch"}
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
