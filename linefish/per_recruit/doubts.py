"""Slips of unit in a life history. Each check returns the words of its warnings."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _labels, _slips
from .._common._types import Array

UNITS = "Check that all lengths are in one unit, and that growth was fitted to old fish too."


def function(given: Any) -> Any:
    """A fit's ``predict``, or else what was given."""
    return given if callable(given) else getattr(given, "predict", given)


def selection(most: float, limit: float = 1 + 1e-9) -> list[str]:
    """A selectivity that may be in percent."""
    if most <= limit:
        return []
    return [
        f"selectivity reaches {most:.3g}, so some fish are caught at {most:.3g} times F. Divide it "
        "by its largest value if F is to be that of a fully selected fish."
    ]


def rate(name: str, value: float) -> list[str]:
    """A rate of mortality that may be in percent."""
    return [words] if (words := _slips.percentage(name, value)) else []


def masses(name: str, mass: Array, age: Array) -> list[str]:
    """A mass at one age that may be in another unit. Only the youngest fish grow 100-fold."""
    age, mass = age[mass > 0], mass[mass > 0]
    change = mass[1:] / mass[:-1]
    odd = (change < 0.2) | ((change > 100) & (age[:-1] >= 2))
    return [
        f"{name} goes from {mass[i]:g} at age {age[i]:g} to {mass[i + 1]:g} at age {age[i + 1]:g}. "
        "Look for a mistyped value or another unit."
        for i in np.flatnonzero(odd)[:1]
    ]


def small(name: str, length: float, longest: float, share: float = 0.1) -> list[str]:
    """A length below this share of the greatest. Zero is no slip: it means every fish."""
    if not 0 < length < longest * share:
        return []
    return [
        f"{name} is set at a length of {length:.3g}, but the fish grow to {longest:.3g}. Check "
        f"that all lengths are in one unit, and that {name} is not by age."
    ]


def halfway(curve: Callable[[Array], Any], x: Array) -> float:
    """The first x at which a curve is half of its highest, or 0 if it starts there."""
    try:
        with np.errstate(all="ignore"):
            values = np.nan_to_num(np.broadcast_to(np.asarray(curve(x), dtype=float), x.shape))
    except (TypeError, ValueError, LookupError):  # it need not work beyond the model's own fish
        return 0.0
    first = int((values >= values.max() / 2).argmax())
    return float(x[first]) if first else 0.0


def fitted(name: str, given: Any, word: str, largest: float) -> list[str]:
    """A fit whose x is not the model's "age" or "length", which runs up to `largest`."""
    fit = getattr(given, "__self__", given)
    if not hasattr(fit, "_labels") or np.ndim(fit.x) != 1:
        return []
    other = "length" if word == "age" else "age"
    misnamed = _labels.is_named(pd.Index([], name=fit._labels[0]), other)
    if not (misnamed or fit.x.min() > largest or (word == "length" and fit.x.max() < largest / 4)):
        return []
    return [
        f"{name} was fitted to {fit._labels[0]} from {fit.x.min():.3g} to {fit.x.max():.3g}, but "
        f"the model gives it {word}s up to {largest:.3g}. Check that it was fitted to {word}s, in "
        "the model's unit."
    ]
