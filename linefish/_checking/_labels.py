"""The one rule for labels: values are matched by their labels, or the call says that they differ.

A list or an array has no labels, and is taken in order. Three kinds of call use the rule:

- columns of data, through `_inputs.sample` and `_inputs.aligned`, which ask `paired`;
- a setting for each age or year, through `_inputs.along`, which asks `places`;
- the arguments of a formula, through `_formulas.elementwise`, which asks `lined_up`.

The first two return their doubts as text, for the caller to warn of. `coded` tidies labels that are
names. Labels that are years or dates are left to `_years`.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._common._types import Array
from .._common._words import listed
from ..errors import DataError, caution

CALENDAR = (1700, 2300)  # a whole number in this range is a year, not an age or a row
KEYS = ("year", "age")  # columns whose values say what the labels of the others should be
AROUND = re.compile(r"^\s*(age|year|[axy])[ _.]?|\+\s*$|(?<=^\d{4})[/-]\d{2,4}$", re.I)


def numbers(labels: Any) -> Array | None:
    """Labels as numbers, or None if one is not.

    Text is read, also as "age3", "8+" or the season "2004/05". A date gives its year.
    """
    index = labels if isinstance(labels, pd.Index) else pd.Index(labels)
    if isinstance(index, pd.MultiIndex):  # one stock's rows, as from groupby(["stock", "year"])
        levels = [index.get_level_values(i) for i in range(index.nlevels)]
        varying = [level for level in levels if level.nunique() > 1]
        return numbers(varying[0]) if len(varying) == 1 else None
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return index.year.to_numpy(dtype=float) if index.year.is_unique else None
    if index.dtype.kind in "mbc":
        return None
    if index.dtype.kind not in "fiu":
        bare = index.astype(str).str.replace(AROUND, "", regex=True)
        index = pd.Index(pd.to_numeric(bare, errors="coerce"))
        if bare.nunique() < len(set(labels)):  # months, such as 2004-05, and not seasons
            return None
    values = index.to_numpy(dtype=float, na_value=np.nan)
    return values if np.isfinite(values).all() else None


def are_years(values: Array | None) -> bool:
    """Whether all these numbers lie in the calendar."""
    return values is not None and bool(((values >= CALENDAR[0]) & (values <= CALENDAR[1])).all())


def are_rows(index: pd.Index) -> bool:
    """Whether an index is the 0, 1, 2, ... that pandas gives to whatever has no labels."""
    return _unnamed(index) and np.array_equal(index, np.arange(len(index)))


def is_named(index: pd.Index, word: str) -> bool:
    """Whether an index is named as `word` is: "Age", "ages" and "age (years)" are all ages."""
    name = str(key(index.name))
    return name.startswith(word) or (name.endswith(word) and not name[: -len(word)][-1].isalpha())


def _unnamed(index: pd.Index) -> bool:
    return index.name is None and index.dtype.kind in "iu"


def _comparable(first: pd.Index, second: pd.Index) -> tuple[pd.Index, pd.Index]:
    """Two sets of labels in one form, so that 2020 and "2020" are the same."""
    if first.dtype.kind == second.dtype.kind == "M":
        return first, second
    a, b = numbers(first), numbers(second)
    if a is None or b is None or first.dtype == second.dtype != object:
        return pd.Index([key(x) for x in first]), pd.Index([key(x) for x in second])
    return pd.Index(a), pd.Index(b)


def _reordered(a: pd.Index, b: pd.Index) -> bool:
    return bool(a.isin(b).all() and b.isin(a).all())


def _by_position(first: str, labels: Any, second: str, others: Any, at: int) -> str:
    mine, theirs = listed([labels[at]]), listed([others[at]])
    return (
        f"{first} and {second} have different labels, and were paired by position: {first} at "
        f"{mine} with {second} at {theirs}, and so on. If that is meant, as for a lag, give "
        f"{second} as .to_numpy(). If not, put both in one table and use its complete rows."
    )


def matched(
    first: str, labels: pd.Index, second: str, others: pd.Index
) -> tuple[np.ndarray | None, list[str]]:
    """Where each of `labels` is among `others`, or None to pair by position; and the doubts."""
    if labels.equals(others):
        return None, []
    a, b = _comparable(labels, others)
    if a.equals(b):
        return None, []
    if len(a) != len(b):
        raise DataError(
            f"{first} and {second} have different labels: {first} has {listed(labels)}, and "
            f"{second} has {listed(others)}. Give both the same."
        )
    if not _reordered(a, b):
        at = next(i for i, (x, y) in enumerate(zip(a, b, strict=True)) if x != y)
        return None, [_by_position(first, labels, second, others, at)]
    if not (a.is_unique and b.is_unique):
        raise _disordered(first, second)
    return b.get_indexer(a), []


def lined_up(given: Mapping[str, Any], arrays: dict[str, Any]) -> list[pd.Index]:
    """Put the `arrays` of some arguments in the order of the leading one's labels; return those."""
    labelled = {n: v.axes for n, v in given.items() if isinstance(v, pd.Series | pd.DataFrame)}
    lead = max(labelled, key=lambda n: (len(labelled[n]), arrays[n].size > 1), default="")
    axes = labelled.pop(lead, [])
    for name, own in labelled.items():
        targets = axes[-len(own) :]
        down = len(own) < len(axes) and _runs_down(own[0], *axes)
        for axis, (target, labels) in enumerate(
            zip(axes[:1] if down else targets, own, strict=True)
        ):
            if len(labels) == 1 < len(target) and are_rows(labels):
                continue
            order, doubts = matched(lead, target, name, labels)
            if order is not None:
                arrays[name] = arrays[name].take(order, axis=axis)
            for doubt in doubts:
                caution(doubt)
        if down:
            arrays[name] = arrays[name][:, None]
    return axes


def _runs_down(labels: pd.Index, rows: pd.Index, columns: pd.Index) -> bool:
    """Whether a Series goes with a table's rows. By default it goes with the columns."""
    if set(labels) == set(columns):
        return labels.name is not None and labels.name == rows.name != columns.name
    return set(labels) == set(rows)


def _disordered(first: str, second: str, word: str = "row") -> DataError:
    return DataError(
        f"{first} and {second} have the same {word}s in a different order, so their values would "
        "be paired wrongly. Sort the whole table, not one column of it."
    )


def paired(columns: Mapping[str, Any]) -> list[str]:
    """The doubts about pairing columns of equal length by position. Another order is refused.

    Each Series is compared with the first. It is also compared with the values of the column of
    years or ages, unless that comes from the same table.
    """
    labelled = {name: v.index for name, v in columns.items() if isinstance(v, pd.Series)}
    if not labelled:
        return []
    word = next((name for name in columns if name in KEYS), next(iter(columns)))
    doubts, own = [], labelled.get(word)
    apart = [name for name, index in labelled.items() if own is None or not index.equals(own)]
    if apart and (keys := numbers(list(columns[word]))) is not None:
        for name in apart:
            verdict = _against(word, keys, name, labelled[name])
            if verdict and own is not None and _reordered(own, labelled[name]):
                raise _disordered(word, name)
            if verdict is not None:
                del labelled[name]
                doubts += verdict
    first = next(iter(labelled), "")
    for name in list(labelled)[1:]:
        order, differ = matched(first, labelled[first], name, labelled[name])
        if order is not None:
            raise _disordered(first, name)
        doubts += differ
    return doubts


def _against(word: str, keys: Array, name: str, index: pd.Index) -> list[str] | None:
    """The doubts about an index that should hold `keys`. None if it labels something else."""
    labels = index.left.to_numpy() if isinstance(index, pd.IntervalIndex) else numbers(index)
    if labels is None or are_rows(index):
        return None
    if (same := (labels == keys) | (labels == np.floor(keys))).all():  # age 2.5 has the label 2
        return []
    distinct = len(np.unique(keys)) == len(keys)
    shuffled = distinct and np.array_equal(np.sort(labels), np.sort(keys))
    told = is_named(index, word) or (distinct and are_years(labels) and are_years(keys))
    if shuffled and (told or not _unnamed(index) or labels.min() > 0):
        raise _disordered(word, name, "label")
    if shuffled or told or (word in KEYS and distinct and np.isin(labels, keys).any()):
        return [_by_position(word, keys, name, index, int(same.argmin()))]
    return None


def places(
    name: str, given: pd.Series, wanted: Array, word: str, *, or_in_order: bool = False
) -> tuple[np.ndarray | None, list[str]]:
    """Where each wanted age or year is in a Series (-1 if absent), or None to take it in order.

    The doubts come second. A table's column with an unnamed index of whole numbers may have only
    row numbers, and is not matched silently where the two readings differ. With `or_in_order`, a
    Series of the right length whose labels may be something else is taken in order, with a doubt.
    """
    index, labels = given.index, numbers(given.index)
    fits, told = len(index) == len(wanted), is_named(index, word)
    if fits and are_rows(index):
        return None, []
    found = None if labels is None else _found(labels, wanted)
    covers = found is not None and bool((found >= 0).all())
    dated = are_years(labels) and found is not None and bool((found >= 0).any())
    # A formula's answer has no name to show that its labels came from a table's rows.
    vague = hasattr(given, "_from_formula") and _unnamed(index) and not dated
    vague = vague and not np.array_equal(index, wanted // 1)
    if fits and (vague or (or_in_order and not (told or covers or dated))):
        return None, [
            f"{name} has the labels {listed(index)}, which are not the {word}s {listed(wanted)}. "
            f"Its values were taken in order. If that is meant, give {name}.to_numpy()."
        ]
    if labels is None or found is None:
        odd = [repr(label) for label in index if numbers([label]) is None] or list(index)
        raise DataError(f"The {word}s of {name} must be whole numbers, not {listed(odd)}.")
    if len(twice := np.unique(labels[pd.Index(labels).duplicated()])):
        raise DataError(
            f"{name} has the {word} {listed(twice)} more than once. Correct the label, or merge "
            "the two."
        )
    agree = np.array_equal(found, np.arange(len(wanted)))
    if (agree and fits) or (found < 0).all() or not may_be_rows(given):
        return found, []
    rows = np.array_equal(np.sort(labels), np.arange(len(labels)))
    if rows and isinstance(given.name, str) and not agree:
        raise DataError(
            f"{name} has the labels {listed(index)}, which may be {word}s or only row numbers. "
            f'Label it by {word}, as in table.set_index("{word}")["{given.name}"], or give a list '
            f"with one value for each {word} from {wanted[0]:g} to {wanted[-1]:g}."
        )
    return found, [taken_as(word, name, index)]


def may_be_rows(given: pd.Series) -> bool:
    """Whether a Series may have only row numbers: 0, 1, 2, ..., or any in a table's column."""
    index = given.index
    if not _unnamed(index) or are_years(index.to_numpy()):
        return False
    return isinstance(given.name, str) or are_rows(index)


def taken_as(word: str, name: str, index: pd.Index) -> str:
    """The doubt about labels that may be row numbers."""
    return (
        f"{name} has the labels {listed(index)}, which may be only row numbers. They were taken as "
        f'{word}s. If they are, write {name}.rename_axis("{word}"); if not, label it by {word}.'
    )


def _found(labels: Array, wanted: Array) -> np.ndarray:
    """Where each wanted value is among the labels, or -1. Age 2.5 may have the label 2."""
    place = {label: i for i, label in enumerate(labels.tolist())}
    return np.array([place.get(x, place.get(x // 1, -1)) for x in wanted.tolist()], dtype=int)


def key(name: object) -> Any:
    """What two spellings of one name have in common."""
    return name.strip().casefold() if isinstance(name, str) else name


def coded(name: str, values: pd.Series) -> tuple[Array, pd.Index]:
    """A number for each row's name, or NaN for a blank, and the names in order.

    Names that differ only in capitals or in surrounding spaces are one name, spelt as it first is.
    """
    codes, names = pd.factorize(values)
    spelt: dict[object, Any] = {}
    for given in names:
        spelt.setdefault(key(given), given.strip() if isinstance(given, str) else given)
    spelt.pop("", None)
    order = sorted(spelt, key=lambda k: (isinstance(k, str), k))
    place = {k: i for i, k in enumerate(order)}
    lookup = np.array([*(place.get(key(given), np.nan) for given in names), np.nan])
    return lookup[codes], pd.Index([spelt[k] for k in order], name=name)
