"""Lets a formula that is written for arrays take whatever users have, and keep their labels."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from . import _inputs, _labels
from ._types import Array
from .errors import DataError, caution

Formula = TypeVar("Formula", bound=Callable[..., Any])
NUMBERS = frozenset({float, int, np.float64, np.int64, type(None)})


def elementwise(*names: str) -> Callable[[Formula], Formula]:
    """Decorate a function or a method that works element by element on the named arguments.

    With no names, that is every argument but ``self``. Each reaches the function as a number or an
    array of numbers, with NaN for a missing value; None is passed on. Labelled arguments are
    matched by `_labels.matched`, and a result of their shape gets their labels. Plain numbers and
    arrays go straight through, so the function may run in an inner loop.
    """

    def decorate(function: Formula) -> Formula:
        order = list(inspect.signature(function).parameters)
        chosen = frozenset(names or (name for name in order if name != "self"))

        @functools.wraps(function)
        def formula(*args: Any, **kwargs: Any) -> Any:
            for name, value in (*zip(order, args, strict=False), *kwargs.items()):
                kind = type(value)
                plain = kind in NUMBERS or (kind is np.ndarray and value.dtype.kind in "fi")
                if not plain and name in chosen:
                    break
            else:
                try:
                    return function(*args, **kwargs)
                except ValueError:
                    _broadcast(given(args, kwargs))
                    raise
            arrays, axes = _read_all(given(args, kwargs))
            result = function(
                *(arrays.get(name, value) for name, value in zip(order, args, strict=False)),
                *args[len(order) :],
                **{name: arrays.get(name, value) for name, value in kwargs.items()},
            )
            return _relabelled(result, axes)

        def given(args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
            pairs = (*zip(order, args, strict=False), *kwargs.items())
            return {name: value for name, value in pairs if name in chosen and value is not None}

        return cast(Formula, formula)

    return decorate


def _read_all(given: dict[str, Any]) -> tuple[dict[str, Array], list[pd.Index]]:
    """Each argument as an array, in the order of the leading one's labels; and those labels."""
    given = {n: pd.Series(v) if isinstance(v, Mapping) else v for n, v in given.items()}
    arrays = {name: _inputs.array(name, value) for name, value in given.items()}
    labelled = {n: v.axes for n, v in given.items() if isinstance(v, pd.Series | pd.DataFrame)}
    lead = max(labelled, key=lambda n: (len(labelled[n]), arrays[n].size > 1), default="")
    axes = labelled.pop(lead, [])
    for name, own in labelled.items():
        targets = axes[-len(own) :]
        down = len(own) < len(axes) and _runs_down(own[0], *axes)
        for axis, (target, labels) in enumerate(
            zip(axes[:1] if down else targets, own, strict=True)
        ):
            if len(labels) == 1 < len(target) and _labels.are_rows(labels):
                continue
            order, doubts = _labels.matched(lead, target, name, labels)
            if order is not None:
                arrays[name] = arrays[name].take(order, axis=axis)
            for doubt in doubts:
                caution(doubt)
        if down:
            arrays[name] = arrays[name][:, None]
    _broadcast(arrays)
    return arrays, axes


def _runs_down(labels: pd.Index, rows: pd.Index, columns: pd.Index) -> bool:
    """Whether a Series goes with a table's rows. By default it goes with the columns."""
    if set(labels) == set(columns):
        return labels.name is not None and labels.name == rows.name != columns.name
    return set(labels) == set(rows)


def _broadcast(arrays: dict[str, Any]) -> None:
    """Refuse arguments whose shapes do not go together."""
    shapes = {name: np.shape(value) for name, value in arrays.items() if np.ndim(value)}
    try:
        np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = (f"{name} has {' by '.join(map(str, shape))}" for name, shape in shapes.items())
        raise DataError(
            f"Each argument needs one value, or as many as the others, but {_inputs.listed(sizes)}."
        ) from None


def _relabelled(result: Any, axes: list[pd.Index]) -> Any:
    """A result with the labels of the arguments, if it has their shape."""
    if isinstance(result, tuple):
        return tuple(_relabelled(part, axes) for part in result)
    if not axes or not isinstance(result, np.ndarray) or result.shape != tuple(map(len, axes)):
        return result
    return pd.Series(result, *axes) if len(axes) == 1 else pd.DataFrame(result, *axes)
