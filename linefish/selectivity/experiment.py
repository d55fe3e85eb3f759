"""Turns a table of catches into a full grid of cells, deciding what its absent rows mean."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels
from .._common._types import Array
from ..errors import DataError, caution

_MOST_CELLS = 5_000_000


@dataclass(frozen=True)
class Experiment:
    """Counts and effort by day, gear, species and size. A cell not observed has no effort."""

    days: pd.Index
    gears: Array
    species: pd.Index
    sizes: Array
    count: Array
    effort: Array
    words: tuple[str, str]  # what a gear and a size are called
    labels: tuple[str, str]  # the same for an axis, with units where they are known
    notes: tuple[str, ...]

    @property
    def seen(self) -> Array:
        """Which cells of gear, species and size were observed on some day."""
        return self.effort.sum(axis=0) > 0

    @property
    def cells(self) -> tuple[Array, ...]:
        """The position of each such cell among the gears, the species and the sizes."""
        return np.nonzero(self.seen)

    @property
    def totals(self) -> tuple[Array, Array]:
        """Each such cell's count and effort, over all days."""
        return self.count.sum(axis=0)[self.seen], self.effort.sum(axis=0)[self.seen]

    def on(self, days: Array) -> Experiment:
        """The experiment on the days that a mask keeps."""
        return replace(self, days=self.days[days], count=self.count[days], effort=self.effort[days])


def read(
    table: pd.DataFrame, gear: str, size: str, absent: str | None, *, even: bool
) -> Experiment:
    """Check a table with columns named `gear` and `size`. `even` asks for equal classes."""
    if absent is not None:
        _inputs.choice("absent", absent, ("zero", "skip"))
    tags = {
        name: pd.factorize(_inputs.without_blanks(table[name]) if name in table else _one(table))
        for name in ("day", "species")
    }
    codes = {name: np.where(code < 0, np.nan, code) for name, (code, _) in tags.items()}
    data = _inputs.sample(**{gear: table[gear], size: table[size]}, **codes)
    count, effort = (_inputs.numeric(name, table[name])[data.kept] for name in ("count", "effort"))
    data = replace(data, values={**data.values, "count": count, "effort": effort})
    unknown, notes = np.isnan(count + effort), list(data.notes)
    _check_values(data.part(~unknown), gear, size)
    for name, (_, names) in tags.items():
        if (alike := pd.Series([_labels.key(x) for x in names]).duplicated(keep=False)).any():
            spellings = _inputs.listed(map(repr, names[alike.to_numpy()]))
            notes.append(
                caution(
                    f"In {name}, {spellings} were kept apart. If they are one, spell them alike."
                )
            )
    if unknown.any():
        notes.append(
            caution(
                f"Left out {_inputs.counted(int(unknown.sum()), 'row')} with missing count or "
                f"effort: row {_inputs.listed(data.rows[unknown])}. If a blank means that nothing "
                "was caught, write 0."
            )
        )

    gears, at_gear = np.unique(data[gear], return_inverse=True)
    sizes, at_size = _classes(size, data[size]) if even else np.unique(data[size], False, True)
    days, species = tags["day"][1], tags["species"][1]
    shape = len(days), len(gears), len(species), len(sizes)
    if np.prod(shape, dtype=float) > _MOST_CELLS:
        raise DataError(
            f"There are too many cells: {shape[0]:,} days, {shape[1]:,} values of {gear}, "
            f"{shape[2]:,} species and {shape[3]:,} classes of {size}. Use wider classes."
        )
    at = data["day"].astype(int), at_gear, data["species"].astype(int), at_size
    if (again := pd.Index(np.ravel_multi_index(at, shape)).duplicated()).any():
        keys = [name for name in (gear, "species", size, "day") if name in table]
        raise DataError(
            f"Row {_inputs.listed(data.rows[again])} has the same {_inputs.listed(keys)} as an "
            "earlier row. Add up the counts, so that each cell has one row."
        )

    spent = np.zeros(shape[:2])
    np.fmax.at(spent, at[:2], effort)
    data.require(
        "effort",
        np.isnan(effort) | np.isclose(effort, spent[at[:2]], rtol=1e-6, atol=0),
        f"the same in all rows of one {gear}" + " and day" * ("day" in table),
        f"It is the whole time for which that {gear} was fished, whatever it caught.",
    )
    counts, given, blank = np.zeros(shape), np.zeros(shape, bool), np.zeros(shape, bool)
    counts[at], given[at], blank[at] = np.where(unknown, 0, count), True, unknown
    efforts = spent[:, :, None, None] * ~blank
    gaps = (efforts > 0) & ~given
    if gaps.any():
        d, h, s, g = np.argwhere(gaps)[0]
        first = {
            gear: f"{gears[h]:g}",
            "species": species[s],
            size: f"{sizes[g]:g}",
            "day": days[d],
        }
        where = ", ".join(f"{name} {value}" for name, value in first.items() if name in table)
        notes.append(_absent(int(gaps.sum()), where, absent, zeros=bool((count == 0).any())))
        if absent == "skip":
            efforts = efforts * given
    if (idle := ~given.any(axis=(2, 3))).any():
        pairs = _inputs.listed(f"{gears[h]:g} on day {days[d]}" for d, h in np.argwhere(idle))
        words = (
            f"Taken as not fished, having no rows: {gear} {pairs}. A {gear} that was fished and "
            "caught nothing needs a row with its effort and a count of 0."
        )
        notes.append(caution(words) if absent == "zero" else words)

    caught, fished = counts.any(axis=(0, 1, 3)), efforts.any(axis=(0, 2, 3))
    if not caught.all():
        notes.append(
            caution(f"Left out, with no catch: species {_inputs.listed(species[~caught])}.")
        )
    return Experiment(
        days=days,
        gears=gears[fished],
        species=species[caught],
        sizes=sizes,
        count=counts[:, fished][:, :, caught],
        effort=efforts[:, fished][:, :, caught],
        words=(gear, size),
        labels=(data.labels[gear], data.labels[size]),
        notes=tuple(notes),
    )


def _one(table: pd.DataFrame) -> pd.Series:
    return pd.Series("all", index=table.index)


def _check_values(data: _inputs.Sample, gear: str, size: str) -> None:
    count, effort = data["count"], data["effort"]
    data.require(gear, data[gear] > 0, "above zero", "Give a measured size.")
    data.require(size, data[size] > 0, "above zero", "Give the middle of each class.")
    data.require(
        "count",
        (count >= 0) & (count == count.round()),
        "a whole number of fish, zero or more",
        "The likelihood needs counts, not masses or catch rates.",
    )
    data.require("effort", effort >= 0, "zero or more")
    data.require("effort", (effort > 0) | (count == 0), "above zero where fish were caught")
    if not count.any():
        raise DataError("No fish were caught: every count is zero or missing.")


def _classes(name: str, values: Array) -> tuple[Array, Array]:
    """All the classes from the smallest to the largest, with or without rows, and each row's."""
    found = np.unique(values)
    if len(found) == 1:
        return found, np.zeros(len(values), dtype=int)
    steps = (found[-1] - found[0]) / np.diff(found).min()
    place = (values - found[0]) / (found[-1] - found[0]) * steps.round()
    if steps > 2000 or np.abs(place - place.round()).max() > 0.01:
        raise DataError(
            f"{name} must be the middles of classes of one width, but it runs "
            f"{_inputs.listed(found, most=8)}. Group the measurements into equal classes."
        )
    return np.linspace(found[0], found[-1], round(steps) + 1), place.round().astype(int)


def _absent(gaps: int, first: str, absent: str | None, *, zeros: bool) -> str:
    """The note on cells that have no row, or an error if the user has not said what they mean."""
    cells = _inputs.counted(gaps, "cell")
    if absent is None:
        raise DataError(
            f"The table has no row for {cells}; the first is {first}. A catch of nothing is data "
            'too. Pass absent="zero" if no such fish were caught, or absent="skip" if such fish '
            "would not have been recorded."
        )
    if absent == "zero":
        return f"Took {cells} without a row to have caught nothing."
    words = f"Skipped {cells} without a row, as not observed."
    if zeros:
        return words
    return caution(
        f"{words} But no row has a count of 0. If the empty cells were simply not written down, "
        'these curves are too wide: use absent="zero".'
    )
