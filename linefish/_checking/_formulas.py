"""Lets a formula that is written for arrays take whatever users have, and keep their labels."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from .._common._types import Array
from ..errors import DataError
from . import _inputs, _labels
from ._answers import labelled

Formula = TypeVar("Formula", bound=Callable[..., Any])
NUMBERS = frozenset({float, int, np.float64, np.int64, type(None)})


def elementwise(*names: str) -> Callable[[Formula], Formula]:
    """Decorate a function or a method that works element by element on the named arguments.

    With no names, that is every argument but ``self``. Each reaches the function as a number or an
    array of numbers, with NaN for a missing value; None is passed on. Labelled arguments are
    matched by `_labels.lined_up`, and a result of their shape gets their labels. Plain numbers and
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
            return labelled(result, axes)

        def given(args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
            pairs = (*zip(order, args, strict=False), *kwargs.items())
            return {name: value for name, value in pairs if name in chosen and value is not None}

        return cast(Formula, formula)

    return decorate


def _read_all(given: dict[str, Any]) -> tuple[dict[str, Array], list[pd.Index]]:
    """Each argument as an array, in the order of the leading one's labels; and those labels."""
    given = {n: pd.Series(v) if isinstance(v, Mapping) else v for n, v in given.items()}
    arrays = {name: _inputs.array(name, value) for name, value in given.items()}
    axes = _labels.lined_up(given, arrays)
    _broadcast(arrays)
    return arrays, axes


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
