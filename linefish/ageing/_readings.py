"""Checks a table of age readings, with a row for each fish and a column for each reader."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels, _slips
from .._common._types import Array
from ..errors import DataError, caution

_NOT_AGES = re.compile(
    r"(fish|sample|specimen|otolith|tag)?(id|no|nr|num|number)|fish|sample|specimen|tag|unnamed\d*"
    r"|(total|fork|standard)?(length|len|mass|weight|wt)(cm|mm|g|kg)?|[tfs]l(cm|mm)?"
    r"|sex|maturity|year|month|date|area|species|readability|quality|confidence"
)
_DERIVED = re.compile(r"consensus|agreed|final|mean|median|modal|average")


def read(readings: Any, readers: Iterable[Any] | None) -> tuple[pd.DataFrame, list[str]]:
    """The readings as numbers, with NaN where there is none; and the doubts about them."""
    notes: list[str] = []
    table = _table(readings, notes)
    if readers is not None:
        chosen = [readers] if isinstance(readers, str) else list(readers)
        if absent := [repr(name) for name in chosen if name not in table.columns]:
            raise DataError(
                f"readings has no column {_inputs.listed(absent)}. Its columns are "
                f"{_inputs.listed(map(repr, table.columns), 12)}."
            )
        table = table[chosen]
    if table.columns.has_duplicates:
        twice = _inputs.listed(table.columns[table.columns.duplicated()].unique())
        raise DataError(f"readings has the column {twice} twice. Give each reading its own name.")
    if table.shape[1] < 2 or table.empty:
        raise DataError(
            f"readings has {_inputs.counted(len(table), 'row')} and "
            f"{_inputs.counted(table.shape[1], 'column')}. It needs a row for each fish, and a "
            "column for each of two or more readers."
        )
    if readers is None and table.shape[1] > max(len(table), 8):
        raise DataError(
            f"readings has {_inputs.counted(len(table), 'row')} and {table.shape[1]:,} columns, as "
            "if each row were a reader. Give readings.T, or name the columns in readers=."
        )
    if readers is None and (named := [c for c in table if _NOT_AGES.fullmatch(_bare(c))]):
        raise _stray(table, named, "to judge by the name")
    ages = pd.DataFrame({name: _ages(str(name), table[name], notes) for name in table}, table.index)
    if readers is None:
        _refuse_strays(ages)
        if derived := [name for name in ages if _DERIVED.search(_bare(name))]:
            notes.append(
                caution(
                    f"If {_inputs.listed(derived)} was worked out from the other readings, it "
                    "makes the agreement look better than it is. Name the readers in readers=."
                )
            )
    advice = "Check that these are ages in years, and leave a missing reading empty."
    every = ages.to_numpy()
    return ages, notes + _slips.told(
        _mistyped(ages) or _slips.not_years(every[~np.isnan(every)], advice)
    )


def _bare(name: object) -> str:
    return re.sub(r"[\W_]", "", str(_labels.key(name)))


def _table(readings: Any, notes: list[str]) -> pd.DataFrame:
    if isinstance(readings, pd.DataFrame):
        return readings
    if isinstance(readings, list | tuple) and all(isinstance(r, pd.Series) for r in readings):
        readings = {f"reader {i}": column for i, column in enumerate(readings, 1)}
    if isinstance(readings, Mapping) and readings:
        rows = _inputs.aligned({str(name): column for name, column in readings.items()}, notes)
        columns = {k: _inputs.column(str(k), v).to_numpy() for k, v in readings.items()}
        return pd.DataFrame(columns, rows)
    cells = np.asarray(readings, dtype=object)
    if cells.ndim != 2:
        raise DataError(
            "readings must be a table with a row for each fish and a column for each reader, as "
            'in fish[["first", "second"]] or {"first": [3, 5, 4], "second": [3, 6, 4]}.'
        )
    if cells.shape[1] > len(cells):
        raise DataError(
            f"readings has {_inputs.counted(len(cells), 'row')} and {cells.shape[1]:,} columns, as "
            'if each row were a reader. Name the readers, as in {"first": [3, 5, 4], "second": '
            "[3, 6, 4]}."
        )
    return pd.DataFrame(cells, columns=[f"reader {i + 1}" for i in range(cells.shape[1])])


def _ages(name: str, cells: pd.Series, notes: list[str]) -> Array:
    """One reader's ages. Text without a figure, such as "?", is a fish that could not be read."""
    if cells.dtype.kind == "O":
        cells = _inputs.without_blanks(cells)
        words = cells.map(lambda cell: cell if isinstance(cell, str) else "0").astype(str)
        if (plus := words.str.fullmatch(r"\s*\d+\s*\+\s*").to_numpy()).any():
            raise DataError(
                f"{name} has {words[plus].iloc[0]!r} in row {cells.index[plus][0]}. If the + means "
                'growth beyond the last ring, remove it: readings.replace(r"\\+", "", regex=True). '
                "If it means that age or older, leave those fish out, as their ages are not known."
            )
        if (unread := ~words.str.contains(r"\d").to_numpy()).any():
            cells = cells.mask(unread)
            if cells.notna().any():
                notes.append(
                    caution(
                        f"{name} has {_inputs.listed(map(repr, words[unread].unique()))} in row "
                        f"{_inputs.listed(cells.index[unread])}, which was taken as no reading."
                    )
                )
    ages = _inputs.numeric(name, cells)
    if np.isnan(ages).all():
        raise DataError(f"{name} holds no ages. Name the readers' columns in readers=.")
    if (bad := ages < 0).any():
        raise DataError(
            f"{name} is {_inputs.listed(ages[bad])} in row {_inputs.listed(cells.index[bad])}, but "
            "an age cannot be negative. Leave a missing reading empty."
        )
    return ages


def _stray(table: pd.DataFrame, names: list[Any], why: str) -> DataError:
    rest = [name for name in table if name not in names]
    example = f", as in readers={rest!r}" if len(rest) > 1 else " in readers="
    return DataError(
        f"{_inputs.listed(names)} cannot be a reader's ages, {why}. Every column is taken as a "
        f"reader, unless you name the readers' columns{example}."
    )


def _refuse_strays(ages: pd.DataFrame) -> None:
    """Refuse a column that numbers the rows, or is on another scale from the two most alike."""

    def counts(name: Any) -> bool:
        return len(ages) >= 8 and bool((np.diff(ages[name]) == 1).all())

    def ratio(first: Any, second: Any) -> float:
        """How many times one column is the other, for the typical fish. Age 0 is allowed for."""
        logs = np.log((ages[first].to_numpy() + 1) / (ages[second].to_numpy() + 1))
        logs = logs[~np.isnan(logs)]
        return float(np.exp(np.median(np.abs(logs)))) if len(logs) >= 3 else np.nan

    ratios = {pair: r for pair in combinations(ages, 2) if not np.isnan(r := ratio(*pair))}
    if not ratios:
        return
    best = min(ratios, key=lambda pair: ratios[pair])
    youngest = min(best, key=lambda name: ages[name].median())
    if far := [name for name in ages if ratio(name, youngest) > 2.5]:
        spans = [f"{n} runs from {ages[n].min():g} to {ages[n].max():g}" for n in (*far, youngest)]
        raise _stray(ages, far, f"as {_inputs.listed(spans)}")
    alike = {name for pair, apart in ratios.items() if apart < 1.2 for name in pair}
    if numbering := [name for name in ages if counts(name) and name not in alike]:
        raise _stray(ages, numbering, "as it only counts the rows")


def _mistyped(ages: pd.DataFrame) -> str | None:
    """Whether a reading is far beyond another of the same fish: 44 for 4, or 99 for none."""
    low, high = ages.min(axis=1).to_numpy(), ages.max(axis=1).to_numpy()
    odd = (high >= 3 * low + 8) | (np.isin(high, [99, 999, 9999]) & (np.nanmedian(low) < 30))
    if not odd.any():
        return None
    found = (
        f"{a:g} and {b:g} in row {row}"
        for a, b, row in zip(low[odd], high[odd], ages.index[odd], strict=True)
    )
    return (
        f"The same fish was read as {_inputs.listed(found, 3)}. Look for a mistyped value, or a "
        "code for a missing reading, which should be left empty."
    )
