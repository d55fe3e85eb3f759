"""The effort that a mixed fishery spends on one species."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs, _labels, _series, _years
from .._common._types import Array, ArrayLike
from ..errors import AssumptionWarning, DataError, FitError, caution
from ..result import Result
from . import _records
from .decline import at_most_all, trend

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class DirectedEffort(Result):
    """One species' catch rates on each basis of effort. ``params`` is the decline on each.

    Attributes
    ----------
    catch : pandas.Series
        The species' catch in each year, over all the trips that were used.
    effort, cpue : pandas.DataFrame
        The effort spent on it and its catch rate, by year and basis. NaN where a basis has
        nothing to go on.
    """

    catch: pd.Series
    effort: pd.DataFrame
    cpue: pd.DataFrame

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals. A decline of under 100% has no limit above that."""
        return at_most_all(super().confint(level), self.params)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the catch rate on each basis, divided by its own mean."""
        ax = style.axes(ax)
        for (basis, rate), marker, colour in zip(self.cpue.items(), "os^vDx", cycle(style.COLOURS)):
            ax.plot(rate / rate.mean(), marker=marker, color=colour, linewidth=1.2, label=basis)
        ax.set(xlabel="year", ylabel="catch rate, relative to its mean", ylim=(0, None))
        ax.locator_params(axis="x", integer=True)
        ax.legend(ncols=3, loc="lower left")
        return ax


def directed_effort(
    year: ArrayLike,
    trip: ArrayLike,
    species: ArrayLike,
    catch: ArrayLike,
    effort: ArrayLike,
    *,
    of: object,
    target: ArrayLike | None = None,
) -> DirectedEffort:
    r"""Allot the effort of a mixed fishery to one species, in each of several ways.

    The first four bases are those of Butterworth et al. (1989), chapter VI:

    - ``all``: the effort of every trip.
    - ``proportional``: each trip's effort, times the species' share of its catch.
    - ``caught``: the effort of the trips that caught the species (Penney's method).
    - ``majority``: the trips on which it made up more than half of the catch.
    - ``stated``, if `target` is given: the trips that set out for it.
    - ``possible``, if some trips have no target: those trips and the stated ones (chapter IV).

    For the last three, the effort :math:`E^D` of the chosen trips is raised by the species' whole
    catch over their catch (equation 4.2.3), so that the catch rate is that of the chosen trips:

    .. math:: E = E^D \, C / C^D

    The bases that choose trips by their catch tend to hide a decline. ``all`` is misled if the
    fleet changes its target.

    Parameters
    ----------
    year, trip, species, catch : array-like
        A row for each trip and species, with all catches in one unit. A trip is known by its
        year and label, and one without a row for the species caught none. A trip that caught
        nothing needs a row too, with a catch of 0 or with species and catch both empty. Capitals
        and surrounding spaces in names are ignored.
    effort : array-like
        The effort of the whole trip, on each of its rows or on only one.
    of : str
        The species.
    target : array-like, optional
        The species that the trip set out for.

    Returns
    -------
    DirectedEffort
        With the tables ``cpue`` and ``effort``. ``params`` and ``se`` hold the decline that
        `trend` finds on each basis, or NaN where it finds none.

    Examples
    --------
    >>> import linefish as lf
    >>> log = lf.datasets.load("simulated_trips")
    >>> columns = [log[name] for name in ("year", "trip", "species", "catch", "effort")]
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore"):  # it warns that the bases disagree
    ...     kob = lf.cpue.directed_effort(*columns, of="kob")
    >>> list(kob.cpue.columns)
    ['all', 'proportional', 'caught', 'majority']
    """
    columns = {"year": year, "trip": trip, "species": species, "catch": catch, "effort": effort}
    trips, notes = _trips(columns if target is None else {**columns, "target": target}, of)
    when, years = _records.years(trips["year"].to_numpy())
    own, total, spent = (trips[name].to_numpy() for name in ("own", "total", "effort"))
    share = own / np.where(total > 0, total, np.inf)
    chosen = {
        "all": np.ones(len(own), dtype=bool),
        "caught": own > 0,
        "majority": share > 0.5 + 1e-12,
    }
    if target is not None:
        aimed, unknown = (trips["aimed"] == 1).to_numpy(), trips["aimed"].isna().to_numpy()
        if not aimed.any():
            notes.append(caution(f"No trip names {of} as its target, so that basis is left out."))
        else:
            chosen |= {"stated": aimed} | ({"possible": aimed | unknown} if unknown.any() else {})

    def yearly(values: Array) -> pd.Series:
        return pd.Series(np.bincount(when, values), years)

    landed = yearly(own)
    directed = pd.DataFrame({basis: yearly(spent * rows) for basis, rows in chosen.items()})
    taken = pd.DataFrame({basis: yearly(own * rows) for basis, rows in chosen.items()})
    directed.insert(1, "proportional", yearly(spent * share))
    taken.insert(1, "proportional", landed)
    cpue = (taken / directed).rename_axis(columns="basis")
    raised = directed * taken.where(taken > 0).rdiv(landed, axis=0)
    raised.loc[landed == 0] = directed.where(directed > 0).loc[landed == 0]
    if (own > 0).all():
        notes.append(
            caution(
                f"Every trip caught {of}. If the trips that caught none were left out of the "
                "records, every basis will hide part of a decline."
            )
        )
    if (part := taken["majority"].sum() / landed.sum()) < 0.25:
        notes.append(caution(f"The majority basis rests on only {part:.0%} of the catch of {of}."))
    declines, doubts = _declines(cpue)
    return DirectedEffort(
        title=f"Decline in the catch rate of {of} on each basis, {len(trips):,} trips",
        params=declines["decline"].rename(None),
        se=declines["se"].rename(None),
        notes=(*notes, *doubts),
        df=float(declines["df"].min()),
        catch=landed.rename("catch"),
        effort=raised.rename_axis(columns="basis"),
        cpue=cpue,
    )


def _trips(columns: dict[str, Any], of: object) -> tuple[pd.DataFrame, list[str]]:
    """A row for each usable trip: year, effort, own and total catch, and whether it was aimed."""
    notes: list[str] = []
    rows = _inputs.aligned(columns, notes)
    if not len(rows):
        raise DataError("There are no data: the trip records are empty.")
    values = {name: _inputs.numeric(name, columns[name]) for name in ("year", "catch", "effort")}
    given = _inputs.Sample(values, {}, rows, np.ones(len(rows), dtype=bool), ())
    for name in ("catch", "effort"):
        given.require(name, ~(values[name] < 0), "zero or more", "Leave a missing value empty.")
    table, names = pd.DataFrame(values), {}
    for name in columns.keys() - values.keys():
        table[name], names[name] = _labels.coded(name, _inputs.column(name, columns[name]))

    def is_wanted(name: str) -> pd.Series:
        places = [i for i, seen in enumerate(names[name]) if _labels.key(seen) == _labels.key(of)]
        return table[name].isin(places)

    if not is_wanted("species").any():
        raise DataError(
            f"No row has the species {of!r}. The records name "
            f"{_inputs.listed(map(repr, names['species'].tolist()), most=20) or 'none'}."
        )
    table["catch"] = table["catch"].mask(table["species"].isna() & table["catch"].isna(), 0)
    table["own"] = table["catch"].where(is_wanted("species"), 0)
    table["gap"] = table["catch"].isna() | (table["species"].isna() & (table["catch"] > 0))
    if "target" in table:
        table["aimed"] = is_wanted("target").astype(float).where(table["target"].notna())
    notes += _years.check("year", values["year"])
    placed = table["year"].notna() & table["trip"].notna()
    if not placed.all():
        lost = rows[~placed.to_numpy()]
        # A trip that may have lost one of its rows has an unknown catch.
        table["gap"] |= table["trip"].isin(table["trip"][~placed])
        notes.append(
            caution(
                f"Left out {_inputs.counted(len(lost), 'row')} with missing year or trip: row "
                f"{_inputs.listed(lost)}."
            )
        )

    def named(keys: Any) -> str:
        return _inputs.listed(f"{names['trip'][int(trip)]} in {year:g}" for year, trip in keys)

    table = table[placed]
    groups = table.groupby(["year", "trip"])
    if (varies := groups["effort"].nunique() > 1).any():
        raise DataError(
            f"effort differs among the rows of trip {named(varies.index[varies])}. Give the whole "
            "trip's effort on each row, and each trip of a year its own label."
        )
    twice = table[table.duplicated(["year", "trip", "species"]) & table["species"].notna()]
    if len(twice):
        which = named(twice.groupby(["year", "trip"]).size().index)
        notes.append(
            caution(
                f"A species has more than one row in trip {which}. The catches were added. "
                "Look for rows entered twice, or trips that share a label."
            )
        )
    trips = groups[[name for name in ("effort", "gap", "aimed") if name in table]].max()
    trips["own"], trips["total"] = groups["own"].sum(), groups["catch"].sum()
    if (bad := trips["gap"].astype(bool) | ~(trips["effort"] > 0)).any():
        notes.append(
            caution(
                f"Left out {_inputs.counted(int(bad.sum()), 'trip')} of {len(trips):,} without "
                f"effort, or with a missing species or catch: trip {named(trips.index[bad])}."
            )
        )
    if not trips["own"][~bad].any():
        raise DataError(f"No trip with a complete record caught any {of}.")
    trips = trips[~bad]
    for name, column in ((f"The catch of {of}", "own"), ("effort", "effort")):
        notes += _series.apart(
            name, trips[column].to_numpy(), lambda i: f"trip {named([trips.index[i]])}"
        )
    return trips.reset_index(), notes


def _declines(cpue: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The trend on each basis. A doubt that several bases share is given once."""
    table = pd.DataFrame(np.nan, cpue.columns, ["decline", "se", "df"])
    doubts: dict[str, list[str]] = {}
    for basis in cpue.columns:
        rate, found = cpue[basis].dropna(), []
        if len(gaps := cpue.index.difference(rate.index)):
            found.append(f"No trip qualifies in {_inputs.listed(gaps)}, which the trend omits.")
        try:
            with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
                fit = trend(rate.index, rate.to_numpy())
        except (DataError, FitError) as reason:
            found.append(f"There is no decline to report. {reason}")
        else:
            table.loc[basis] = fit.params["decline"], fit.se["decline"], fit.df
            found += fit.notes
        for words in found:
            doubts.setdefault(words, []).append(basis)
    notes = [f"Basis {_inputs.listed(bases, most=6)}: {words}" for words, bases in doubts.items()]
    low, high = table["decline"].min(), table["decline"].max()
    if high - low > max(0.1, table["se"].min()):
        notes.append(
            f"The decline runs from {low:.0%} to {high:.0%} according to the basis. Report the "
            "range: the standard errors do not include it."
        )
    return table, [caution(note) for note in notes]
