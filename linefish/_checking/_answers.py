"""A formula's answer to labelled arguments: a Series or a table that still works as an array.

Programs use such an answer as the NumPy array that it is for any other arguments. So where NumPy
and pandas would differ, as in ``answer[0]`` or ``answer.sum()``, NumPy's meaning holds. All else is
pandas'.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..errors import caution
from . import _labels

_SUMMARIES = ("all", "any", "argmax", "argmin", "max", "mean", "min", "prod", "std", "sum", "var")
_CELLWISE = (
    "argsort",
    "astype",
    "clip",
    "copy",
    "cumprod",
    "cumsum",
    "round",
    "transpose",
)
_PANDAS_METHODS = (
    *("agg", "aggregate", "apply", "describe", "get", "groupby", "hist", "merge", "nlargest"),
    *("nsmallest", "plot", "rolling", "xs"),
    *("_repr_html_", "to_html", "to_latex", "to_markdown", "to_string"),
)


def labelled(result: Any, axes: list[pd.Index]) -> Any:
    """A result with the labels of the arguments, if it has their shape."""
    if isinstance(result, tuple):
        return tuple(labelled(part, axes) for part in result)
    if not axes or not isinstance(result, np.ndarray) or result.shape != tuple(map(len, axes)):
        return result
    return (SeriesAnswer if len(axes) == 1 else TableAnswer)(result, *axes)


def _plain(value: Any) -> Any:
    """An answer as an ordinary Series or table."""
    if not isinstance(value, _AsArray):
        return value
    return pd.Series(value) if isinstance(value, pd.Series) else pd.DataFrame(value)


class _AsArray(NDArrayOperatorsMixin):
    # Arithmetic with another Series or table comes here, whichever side that is on.
    __pandas_priority__ = __array_priority__ = 5000
    _from_formula = True

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **kwargs: Any) -> Any:
        arrays = [np.asarray(x) if isinstance(x, pd.Series | pd.DataFrame) else x for x in inputs]
        changed = kwargs.pop("out")[0] if kwargs.get("out", [None])[0] is self else None
        axes: list[pd.Index] = []
        if method == "__call__" and ufunc.signature is None:
            sides = dict(zip(("the left side", "the right side"), inputs, strict=False))
            read = dict(zip(sides, arrays, strict=False))
            # An ordinary Series leads, as it would beside an array.
            order = sorted(sides, key=lambda n: changed is None and isinstance(sides[n], _AsArray))
            axes = _labels.lined_up({side: sides[side] for side in order}, read)
            arrays[:2] = read.values()
        result = labelled(getattr(ufunc, method)(*arrays, **kwargs), axes)
        if changed is not None:
            changed[...] = result
            return changed
        ordinary = any(type(x) in (pd.Series, pd.DataFrame) for x in inputs)
        return _plain(result) if ordinary else result

    def __getitem__(self: Any, key: Any) -> Any:
        try:
            found = np.asarray(self)[key]
        except (IndexError, TypeError):
            return _plain(self)[key]
        self._doubt(key)
        if np.ndim(found) == self.ndim and getattr(key, "dtype", None) == np.dtype(bool):
            return labelled(found, [self.index[np.asarray(key)], *self.axes[1:]])
        return found.copy() if isinstance(found, np.ndarray) else found

    def __setitem__(self: Any, key: Any, value: Any) -> None:
        values = np.array(self)
        try:
            values[key] = value
        except (IndexError, TypeError):
            super().__setitem__(key, value)  # type: ignore[misc]
        else:
            self._doubt(key)
            self.iloc[:] = values

    def _doubt(self: Any, key: Any) -> None:
        """Warn of positions that are also labels, and would then pick other values."""
        if isinstance(key, tuple) or (places := np.ravel(key)).dtype.kind not in "iu":
            return
        labels = self.axes[-1]
        if self.ndim == 1 and (labels[places] == places).all():
            return
        if places.size and all(place in labels for place in places.tolist()):
            caution(
                "In a formula's answer, square brackets take positions, as in an array, but "
                f"{places[0]} is also a label. Write .loc for labels, or .iloc for positions."
            )

    def __repr__(self) -> str:
        return repr(_plain(self))

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and hasattr(np.ndarray, name):
            return getattr(np.asarray(self), name)
        return super().__getattr__(name)  # type: ignore[misc]


def _as_array(name: str) -> Callable[..., Any]:
    """The array's method, or pandas' if it is given arguments that only pandas knows."""

    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        try:
            result = getattr(np.asarray(self), name)(*args, **kwargs)
        except TypeError:
            return getattr(_plain(self), name)(*args, **kwargs)
        axes, axis = list(self.axes), kwargs.get("axis", args[0] if args else None)
        if name in _SUMMARIES and isinstance(axis, int):
            del axes[axis]
        elif name == "transpose":
            axes.reverse()
        return result if name == "argsort" else labelled(result, axes)

    return method


def _as_pandas(name: str) -> property:
    """The method of an ordinary Series or table, for those that rely on what is changed here."""
    return property(lambda self: getattr(_plain(self), name))


for _name in (*_SUMMARIES, *_CELLWISE):
    setattr(_AsArray, _name, _as_array(_name))
for _name in _PANDAS_METHODS:
    setattr(_AsArray, _name, _as_pandas(_name))


class SeriesAnswer(_AsArray, pd.Series):
    """A Series whose square brackets take positions. ``.loc`` takes labels."""


class TableAnswer(_AsArray, pd.DataFrame):
    """A table whose square brackets take positions, and whose loops go through its rows."""

    def __iter__(self) -> Iterator[Any]:
        return iter(np.asarray(self))
