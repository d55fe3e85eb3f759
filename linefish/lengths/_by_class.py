"""Reads a setting that varies with length: mass, price, maturity or natural mortality."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._checking._lengths import class_numbers
from .._common._types import Array
from ..errors import DataError, caution
from ..per_recruit import doubts, life
from ..stats.ogive import LN19, logistic_ogive

# From lengths, with the classes along the last axis, to a value for each.
PerFish: TypeAlias = Callable[[Array], Array]


@dataclass(frozen=True)
class Classes:
    """The classes in use, of which the last is open; and the user's own, with their counts."""

    lower: Array
    width: float
    given: Any
    counts: Array

    def values(self, name: str, values: Any) -> Array:
        """A value for each class in use, from one for each of those or of the user's own.

        The open class takes the mean of the classes that it holds, weighted by their fish.
        """
        size = len(values if isinstance(values, Mapping) else _inputs.column(name, values))
        if size != len(self.counts):
            return _inputs.along(name, values, self.lower, "length", every=True)
        read = _inputs.along(name, values, self.given, "length", every=True)
        lower = _inputs.numeric("lower", self.given)
        place = class_numbers(lower, self.width, self.lower[0])
        top = (place >= len(self.lower) - 1) & (self.counts > 0)
        known = np.flatnonzero(~np.isnan(read))[np.argsort(lower[~np.isnan(read)])]
        if not len(known) or np.isnan(read[self.counts > 0]).any():
            raise DataError(f"{name} needs a value for every class with fish.")
        filled = np.interp(self.lower, lower[known], read[known])
        if top.any():
            filled[-1] = np.average(read[top], weights=self.counts[top])
        return filled

    def per_fish(self, name: str, given: Any, most: float = np.inf) -> PerFish:
        """A function of length, from a number, values by class, a function or a fitted curve."""
        if isinstance(given, numbers.Real):
            given = np.full(len(self.lower), _inputs.number(name, given))
            return partial(_checked, name, lambda _: given, most)
        if callable(function := doubts.function(given)):
            for words in doubts.fitted(name, function, "length", self.lower[-1] + self.width):
                caution(words)
            return partial(_checked, name, partial(_evaluated, name, function), most)
        values = self.values(name, given)
        return partial(_checked, name, lambda _: values, most)

    def mass(self, given: Any) -> PerFish:
        """As `per_fish`, or from the a and b of the length-mass relation."""
        if isinstance(given, Mapping | pd.Series) and set(given.keys()) == {"a", "b"}:
            given = given["a"], given["b"]
        if isinstance(given, numbers.Real):
            raise DataError(
                "mass must depend on length. Give (a, b) for a * length**b, a value for each "
                "class, a function of length, or a fit from lf.growth.length_mass."
            )
        if not self._is_pair(given):
            return self.per_fish("mass", given)
        a, b = (
            _inputs.number(f"The {n} of mass", v, above=0) for n, v in zip("ab", given, strict=True)
        )
        if not 1.5 <= b <= 4.5:
            raise DataError(
                f"mass=({a:g}, {b:g}) means {a:g} * length**{b:g}, but the power is near 3 for "
                "fish. Give a first, and then b."
            )
        return lambda length: a * length**b

    def maturity(self, given: Any, linf: float) -> PerFish:
        """As `per_fish`, or from the length at maturity, or the lengths at 50% and 95%."""
        if not (isinstance(given, numbers.Real) or self._is_pair(given)):
            return self.per_fish("maturity", given, 1)
        half = _inputs.number("maturity", np.ravel(given)[0], at_least=0)
        if half >= linf:
            raise DataError(
                f"maturity is set at a length of {half:g}, but linf is {linf:g}. Check that both "
                "are in one unit."
            )
        for words in doubts.small("maturity", half, linf):
            caution(words)
        if half < self.lower[0] - self.width / 2:
            caution(
                f"Fish mature at {half:g}, but the first class starts at {self.lower[0]:g}. The "
                "spawners below it are not counted, so the spawning ratio is too low. Add empty "
                "classes, from below the length at maturity."
            )
        if isinstance(given, numbers.Real):  # the class that holds that length is partly mature
            upper = np.append(self.lower[1:], linf)
            share = ((upper - half) / (upper - self.lower)).clip(0, 1)
            return lambda length: np.broadcast_to(share, length.shape)
        most = _inputs.number("The length at 95% maturity", given[1], above=half)
        return lambda length: logistic_ogive(length, half, (most - half) / LN19)

    def _is_pair(self, given: Any) -> bool:
        """Whether two numbers are parameters. With two classes, only a tuple is taken so."""
        listed = isinstance(given, list | np.ndarray) and np.ndim(given) and len(self.lower) != 2
        return bool(isinstance(given, tuple) or listed) and len(given) == 2


def _evaluated(name: str, function: Callable[[Array], Any], length: Array) -> Array:
    return life.evaluate(name, function, length.ravel(), "length").reshape(length.shape)


def _checked(name: str, function: PerFish, most: float, length: Array) -> Array:
    values = np.broadcast_to(function(length), length.shape)
    if (bad := ~((values >= 0) & (values <= most) & np.isfinite(values))).any():
        rule = "from 0 to 1" if most == 1 else "finite and zero or more"
        raise DataError(
            f"{name} must be {rule}, but it is {values[bad][0]:.3g} at length {length[bad][0]:.3g}."
        )
    return values
