"""Checks a table of the trips' catches by species, and finds the species that is being indexed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels
from .._common._types import Array
from ..errors import DataError, caution

_NOT_SPECIES = {"year", "trip", "id", "boat", "area", "month", "effort", "hours", "depth", "total"}
_PIVOT = (
    'To make it from a row for each trip and species, write log.pivot_table("catch", "trip", '
    '"species", aggfunc="sum", fill_value=0).'
)


def columns(composition: Any, factors: list[str], trips: int) -> tuple[dict[Any, Any], list[str]]:
    """The catches of each species. In a table that has no zeros, a blank is a zero."""
    if isinstance(composition, pd.DataFrame):
        if composition.columns.has_duplicates:
            raise DataError("composition has two columns of one name. Add them up, or rename one.")
    elif not isinstance(composition, Mapping):
        if (cells := np.asarray(composition, dtype=object)).ndim != 2:
            raise DataError(
                f"composition must have a row for each trip and a column for each species. {_PIVOT}"
            )
        composition = {f"species {i}": column for i, column in enumerate(cells.T, 1)}
    given = dict(composition.items())
    if "species" in map(_labels.key, given):
        raise DataError(f"composition must have a column for each species. {_PIVOT}")
    taken = _NOT_SPECIES | set(map(_labels.key, factors))
    if stray := [name for name in given if _labels.key(name) in taken]:
        raise DataError(f"composition must hold only species. Drop {_inputs.listed(stray)}.")
    if len(given) < 2:
        raise DataError(f"composition needs two or more species, but has {len(given)}. {_PIVOT}")
    read = {name: _inputs.numeric(label(name), values) for name, values in given.items()}
    if (rows := len(next(iter(read.values())))) != trips:
        raise DataError(
            f"composition has {rows:,} rows, but there are {trips:,} trips. If it lacks those that "
            "caught nothing, add them: composition.reindex(trips.index, fill_value=0)."
        )
    every, notes = np.concatenate(list(read.values())), []
    if np.isnan(every).any() and not (every == 0).any():
        read = {name: np.nan_to_num(values) for name, values in read.items()}
        notes.append("composition has blanks and no zeros, so a blank was taken as no catch.")
    # One column carries the labels of a table's rows, so that a mismatch is reported once.
    labelled = list(given)[:1] if isinstance(composition, pd.DataFrame) else list(given)
    rows_of = {name: given[name].index for name in labelled if isinstance(given[name], pd.Series)}
    return read | {name: pd.Series(read[name], index) for name, index in rows_of.items()}, notes


def label(species: Any) -> str:
    """What a species' column is called in messages."""
    return f"composition[{species!r}]"


def checked(data: _inputs.Sample, species: list[Any]) -> pd.DataFrame:
    """The catches by species, with the rows of the sample."""
    table = np.column_stack([data[label(name)] for name in species])
    for name, values in zip(species, table.T, strict=True):
        data.require(label(name), values >= 0, "zero or more", "Leave a missing value empty.")
        is_total = len(species) > 2 and np.allclose(2 * values, table.sum(axis=1), atol=0)
        if values.any() and (is_total or np.array_equal(values, data["effort"])):
            what = "the total of the other columns" if is_total else "the effort"
            raise DataError(f"composition must hold only species, but {name} is {what}. Drop it.")
    return pd.DataFrame(table, data.rows, pd.Index(species, tupleize_cols=False))


def own_column(table: pd.DataFrame, catch: Array, of: Any) -> int | None:
    """The place of the species that is being indexed, which may be in another unit or a share."""
    values, caught = table.to_numpy(), catch > 0
    for name, column in zip(table, values.T, strict=True):
        shuffled = np.array_equal(np.sort(column), np.sort(catch)) and (column != catch).any()
        if shuffled and not (values == catch[:, None]).all(axis=0).any():
            raise DataError(
                f"{label(name)} holds the same values as catch, in another order. Put the rows of "
                "composition in the order of the trips."
            )
    # How far each column's zeros are those of the catch: 1 if wholly, and 0 if as by chance.
    present, share = values > 0, caught.mean()
    luck = present.mean(axis=0) * (1 - share) + (1 - present.mean(axis=0)) * share
    alike = 1 - (present != caught[:, None]).mean(axis=0) / np.where(luck > 0, luck, np.inf)
    if of is not None:
        names = [_labels.key(name) for name in table]
        if _labels.key(of) not in names:
            raise DataError(f"of is {of!r}, but composition has {_inputs.listed(table, 12)}.")
        if alike[place := names.index(_labels.key(of))] < 0.5 and share < 0.95:
            raise DataError(
                f"{label(of)} is not zero on the same trips as catch. Check that both are of one "
                "species, and that the rows are in the same order."
            )
        return place
    multiples = np.isclose(values * catch.sum(), np.outer(catch, values.sum(axis=0)), 1e-6, 0)
    for found in (multiples.all(axis=0) & values.any(axis=0), (alike > 0.95) & (luck > 0)):
        if found.sum() == 1:
            return int(found.argmax())
    return None


def drifting(values: Array, when: np.ndarray, own: np.ndarray) -> Iterator[tuple[int, int, float]]:
    """Each other species that rises or falls against the one it is most often caught with.

    A change of target would move the two together. Gives both their columns, and the logarithm of
    the change in their ratio from the first years to the last.
    """
    third = (when.max() + 1) / 3
    ends = values[when < third], values[when > when.max() - third]
    roots = (values / np.maximum(values.sum(axis=1, keepdims=True), 1e-300)) ** 0.25
    with np.errstate(all="ignore"):
        together = np.nan_to_num(np.corrcoef(roots.T)) - np.eye(len(own))
        change = np.log(ends[1].sum(axis=0) / ends[0].sum(axis=0))
        luck = np.sum([(part**2).sum(axis=0) / part.sum(axis=0) ** 2 for part in ends], axis=0)
    for one in np.flatnonzero(~own & np.isfinite(change)):
        other = together[one].argmax()
        gap = change[one] - change[other]
        beyond = max(np.log(2.5), 4 * np.sqrt(luck[one] + luck[other]))
        if together[one, other] > 0.1 and beyond < abs(gap) < np.inf:
            yield int(one), int(other), float(gap)


def unrecorded(table: pd.DataFrame, year: tuple[np.ndarray, pd.Index]) -> list[str]:
    """Warn of a species that is common in some years and wholly absent in others."""
    when, years = year
    seen = (table > 0).groupby(when).sum().to_numpy()
    trips, found = np.bincount(when)[:, None], []
    usual = seen.sum(axis=0) / np.maximum((trips * (seen > 0)).sum(axis=0), 1)
    for name, absent in zip(table, ((seen == 0) & (trips * usual > 20)).T, strict=True):
        found += [f"{name} in {_inputs.listed(years[absent], 3)}"] if absent.any() else []
    if not found:
        return []
    return [
        caution(
            f"No trip caught {'; or '.join(found[:3])}, though many did in other years. A change "
            "in the records or the rules would pass for a change of target. If so, drop that "
            "species from composition."
        )
    ]
