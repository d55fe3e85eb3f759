"""Turns what users pass into checked arrays, with errors that name the column and the row."""

from __future__ import annotations

import difflib
import numbers
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._common._types import Array, Seed
from .._common._words import counted as counted
from .._common._words import listed as listed
from ..errors import DataError, caution
from . import _labels, _years
from ._columns import array as array
from ._columns import column as column
from ._columns import numeric as numeric
from ._columns import without_blanks as without_blanks


def choice(name: str, value: object, allowed: Collection[str]) -> None:
    """Refuse a setting that is not one of the allowed words."""
    if not isinstance(value, str) or value not in allowed:
        close = difflib.get_close_matches(str(value).lower(), allowed, n=1)
        guess = f" Did you mean {close[0]!r}?" if close else ""
        raise DataError(
            f"{name} cannot be {value!r}.{guess} The choices are {', '.join(map(repr, allowed))}."
        )


def number(
    name: str,
    value: Any,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> float:
    """Return a setting as a finite float within the given limits."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise DataError(f"{name} must be a single number, not {value!r}.")
    value = float(value)
    if not np.isfinite(value):
        raise DataError(f"{name} must be a finite number, not {value}.")
    for limit, words, holds in (
        (above, "above", np.greater),
        (at_least, "at least", np.greater_equal),
        (below, "below", np.less),
        (at_most, "at most", np.less_equal),
    ):
        if limit is not None and not holds(value, limit):
            raise DataError(f"{name} must be {words} {limit:g}, not {value:g}.")
    return value


def not_negative(**values: Any) -> list[Array]:
    """Return numbers or arrays as float arrays, refusing any value below zero. NaN passes."""
    arrays = []
    for name, value in values.items():
        read = array(name, value)
        if (bad := (read < 0) | np.isinf(read)).any():
            raise DataError(f"{name} must be finite and zero or more, not {listed(read[bad])}.")
        arrays.append(read)
    return arrays


def whole(name: str, value: Any, *, at_least: int = 0) -> int:
    """Return a setting that counts something as an int."""
    value = number(name, value, at_least=at_least)
    if not value.is_integer():
        raise DataError(f"{name} must be a whole number, not {value:g}.")
    return int(value)


def flag(name: str, value: Any) -> bool:
    """Return a setting that is on or off. Python alone would take "no", or an age, to mean on."""
    if not isinstance(value, bool | np.bool_):
        raise DataError(f"{name} must be True or False, not {value!r:.60}.")
    return bool(value)


def confidence(level: Any) -> float:
    """Check the level of an interval."""
    level = number("level", level)
    if not 0 < level < 1:
        raise DataError(f"level must lie between 0 and 1 (0.95 for 95%), not {level:g}.")
    return level


def generator(rng: Seed) -> np.random.Generator:
    """Turn a seed into a generator."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise DataError(
            f"rng must be a whole number from 0 up or a NumPy Generator, not {rng!r}."
        ) from None


def along(
    name: str,
    values: Any,
    wanted: Any,
    word: str,
    *,
    notes: list[str] | None = None,
    every: bool = False,
) -> Array:
    """One value for each wanted "year" or "age", or NaN. Any doubt is added to `notes`.

    A Series or a dictionary is matched by `_labels.places`. Anything else is taken in order, and
    so is a column of the same table as `wanted`. With `every`, a label that is lacking is refused.
    """
    if isinstance(values, Mapping):
        values = pd.Series(dict(values)).rename_axis(word)
    rows = wanted.index if isinstance(wanted, pd.Series) else None
    read, wanted = numeric(name, values), numeric(word, wanted)
    if isinstance(values, pd.Series) and (rows is None or not values.index.equals(rows)):
        found, doubts = _labels.places(name, values, wanted, word, or_in_order=every)
        ([] if notes is None else notes).extend(map(caution, doubts))
        if found is not None:
            if every and (found < 0).any():
                raise DataError(
                    f"{name} is for the {word}s {listed(values.index, 12)}, and has no value for "
                    f"{word} {listed(wanted[found < 0])}."
                )
            return np.append(read, np.nan)[found]
    if len(read) != len(wanted):
        raise DataError(
            f"{name} has {counted(len(read), 'value')}, but needs one for each {word} from "
            f"{wanted[0]:g} to {wanted[-1]:g}, which is {len(wanted)}."
        )
    return read


def label(name: str, values: Any) -> str:
    """An axis label for a column: its own name if it has one, with its unit if that is known."""
    own = getattr(values, "name", None)
    if not isinstance(own, str):
        return name
    unit = getattr(values, "attrs", {}).get("units", {}).get(own)
    return f"{own} ({unit})" if unit else own


def aligned(columns: Mapping[str, Any], notes: list[str] | None = None) -> pd.Index:
    """Check that columns pair up row by row, and return their row labels.

    Labels that differ are warned of, and the words are added to `notes`.
    """
    rows = _rows(columns)
    ([] if notes is None else notes).extend(map(caution, _labels.paired(columns)))
    return rows


def _rows(columns: Mapping[str, Any]) -> pd.Index:
    """The row labels of columns, which must be equally long."""
    series = {name: column(name, values) for name, values in columns.items()}
    if len({len(values) for values in series.values()}) > 1:
        sizes = listed(f"{name} has {len(values):,}" for name, values in series.items())
        raise DataError(f"The columns need the same number of values, but {sizes}.")
    labelled = [v for v in columns.values() if isinstance(v, pd.Series)]
    return (labelled or list(series.values()))[0].index


@dataclass(frozen=True)
class Sample:
    """Columns of numbers that belong together, less the rows in which one is missing."""

    values: dict[str, Array]
    labels: dict[str, str]
    given_rows: pd.Index
    kept: np.ndarray
    notes: tuple[str, ...]

    def __getitem__(self, name: str) -> Array:
        return self.values[name]

    @property
    def rows(self) -> pd.Index:
        """The labels of the rows that were kept."""
        return self.given_rows[self.kept]

    def row(self, place: int) -> str:
        """Name the kept row at a position."""
        return f"row {self.rows[place]}"

    def part(self, chosen: np.ndarray) -> Sample:
        """The sample of the `chosen` rows, a mask or positions, as if only they had been given."""
        values = {name: array[chosen] for name, array in self.values.items()}
        rows = self.rows[chosen]
        return Sample(values, self.labels, rows, np.ones(len(rows), dtype=bool), self.notes)

    def in_time(self, columns: Mapping[str, Any]) -> Sample:
        """A complete sample, sorted by any years or dates that label the `columns` it came from."""
        order, unsure = _years.in_time(columns)
        data = self if order is None else self.part(order)
        return replace(data, notes=(*self.notes, *map(caution, unsure)))

    def require(self, name: str, holds: np.ndarray, rule: str, advice: str = "") -> None:
        """Refuse the sample unless `holds` is true in each row; `rule` ends "x must be ..."."""
        if not holds.all():
            raise DataError(
                f"{name} must be {rule}, but it is {listed(self[name][~holds])} in row "
                f"{listed(self.rows[~holds])}. {advice}".rstrip()
            )


def sample(**columns: Any) -> Sample:
    """Check paired columns. A row with a missing value is left out, counted and warned of."""
    columns = {
        name: values if hasattr(values, "__len__") else column(name, values).to_numpy()
        for name, values in columns.items()
    }
    notes: list[str] = []
    rows = aligned(columns, notes)
    values = {name: numeric(name, given) for name, given in columns.items()}
    missing = {name: np.isnan(array) for name, array in values.items()}
    kept = ~np.any(list(missing.values()), axis=0)
    gaps = " or ".join(name for name, gap in missing.items() if gap.any())
    if not len(rows):
        raise DataError(f"There are no data: {listed(columns)} came without a single value.")
    if not kept.any():
        raise DataError(f"There are no data left: every row lacks {gaps}.")
    if not kept.all():
        notes.append(
            caution(
                f"Left out {counted(int((~kept).sum()), 'row')} of {len(rows):,} with missing "
                f"{gaps}: row {listed(rows[~kept])}."
            )
        )
    return Sample(
        values={name: array[kept] for name, array in values.items()},
        labels={name: label(name, given) for name, given in columns.items()},
        given_rows=rows,
        kept=kept,
        notes=tuple(notes),
    )


def complete(advice: str, **columns: Any) -> Sample:
    """Check paired columns from which no row can be left out. `advice` says why not."""
    rows = _rows(columns)
    for name, values in columns.items():
        if (gaps := np.isnan(numeric(name, values))).any():
            raise DataError(f"{name} is missing in row {listed(rows[gaps])}. {advice}")
    return sample(**columns)
