"""The per-recruit model that steps a year at a time through a table of ages."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError
from ..mortality.catch_equations import mean_numbers, share_beyond, survivors, survivorship
from . import doubts
from .reference_points import PerRecruit


@dataclass(frozen=True, kw_only=True, repr=False, eq=False, init=False)
class AgeStructured(PerRecruit):
    r"""Yield per recruit at the first age, from a table with a row for each year of age.

    With :math:`Z_a = M_a + s_a F`, and :math:`N_a` the share alive at the start of age :math:`a`,

    .. math:: Y/R = \sum_a N_a W_a \frac{s_a F}{Z_a} \left(1 - e^{-Z_a}\right)

    .. math:: SB/R = \sum_a N_a W_a P_a\, e^{-p_F s_a F - p_M M_a}

    Parameters
    ----------
    age : array_like
        Ages in years, rising by one.
    mass, selectivity, maturity : array_like
        At each age: the mean mass W, the share s of F that acts, and the share P that is mature.
        A Series or a dictionary is matched by age.
    M : float or array_like
        Natural mortality per year, for all ages or for each.
    plus_group : bool
        Whether the last row stands for all older fish too. If not, they count for nothing.
    F_before_spawning, M_before_spawning : float
        The fractions :math:`p_F` and :math:`p_M` of each year's mortality that come before
        spawning. By default the fish spawn at the start of the year.

    Examples
    --------
    >>> import linefish as lf
    >>> model = lf.per_recruit.AgeStructured(
    ...     [1, 2, 3, 4],
    ...     mass=[0.2, 0.6, 1.1, 1.6],
    ...     selectivity=[0.1, 0.6, 1, 1],
    ...     maturity=[0, 0.5, 1, 1],
    ...     M=0.4,
    ...     plus_group=True,
    ... )
    >>> print(f"{model.yield_per_recruit(0.4):.2f}")
    0.30
    """

    age: Array
    mass: Array
    selectivity: Array
    maturity: Array
    M: Array
    plus_group: bool
    F_before_spawning: float
    M_before_spawning: float

    def __init__(
        self,
        age: ArrayLike,
        *,
        mass: ArrayLike,
        selectivity: ArrayLike,
        maturity: ArrayLike,
        M: ArrayLike,
        plus_group: bool = False,
        F_before_spawning: float = 0.0,
        M_before_spawning: float = 0.0,
    ) -> None:
        notes: list[str] = []
        table = {"age": _ages(age)}
        if np.ndim(M) == 0 and not isinstance(M, Mapping):
            M = np.full(len(table["age"]), _inputs.number("M", M, at_least=0))
        given = {"mass": mass, "selectivity": selectivity, "maturity": maturity, "M": M}
        for name, values in given.items():
            table[name] = _inputs.along(name, values, age, "age", notes=notes, every=True)
        _check(table)
        _inputs.flag("plus_group", plus_group)
        if plus_group and table["M"][-1] == 0:
            raise DataError("M must be above 0 in the plus group, or its fish would never die.")
        self._set(**table, plus_group=bool(plus_group), notes=tuple(notes))
        before = {"F_before_spawning": F_before_spawning, "M_before_spawning": M_before_spawning}
        for name, value in before.items():
            self._set(**{name: _inputs.number(name, value, at_least=0, at_most=1)})
        self.__post_init__()
        self._doubt(
            *doubts.selection(self.selectivity.max()),
            *doubts.rate("M", self.M.min()),
            *doubts.masses("mass", self.mass, self.age),
        )
        if (
            not plus_group
            and self.M[-1] > 0
            and (lost := share_beyond(self.M, self.mass * self.maturity)) > 0.25
        ):
            self._doubt(
                f"Fish older than {self.age[-1]:g} are left out. If they live on, they are "
                f"{lost:.0%} of the unfished spawning biomass. The yield and spawning biomass per "
                "recruit are then too low, as are MSY and K, but the spawning ratio at any F is "
                "too hopeful: use plus_group=True."
            )

    def _caught(self, F: Array) -> tuple[Array, Array]:
        Z = self.M + F[..., None] * self.selectivity
        exposed = self.selectivity * mean_numbers(survivorship(Z, plus_group=self.plus_group), Z)
        return exposed @ self.mass, exposed.sum(axis=-1)

    def _spawning(self, F: Array) -> Array:
        fishing = F[..., None] * self.selectivity
        alive = survivorship(self.M + fishing, plus_group=self.plus_group)
        before = self.F_before_spawning * fishing + self.M_before_spawning * self.M
        return survivors(alive, before) @ (self.mass * self.maturity)

    def _heaviest(self) -> float:
        return float(1e4 / self.selectivity.max())

    def _title(self) -> str:
        plus = "+" if self.plus_group else ""
        return f"Age-structured model: ages {self.age[0]:g} to {self.age[-1]:g}{plus}"


def _ages(given: ArrayLike) -> Array:
    """Refuse ages with a gap. Leaving a row out would drop a year of deaths."""
    age = _inputs.numeric("age", given)
    if not len(age):
        raise DataError("There are no data: age came without a single value.")
    if np.isnan(age).any() or not np.allclose(np.diff(age), 1):
        raise DataError(f"age must rise by one from row to row, not {_inputs.listed(age, 12)}.")
    return age


def _check(table: dict[str, Array]) -> None:
    """Refuse a value that is missing or impossible."""
    age = table["age"]
    for name, values in table.items():
        rule, top = ("from 0 to 1", 1) if name == "maturity" else ("zero or more", np.inf)
        if (bad := ~((values >= 0) & (values <= top))).any():
            raise DataError(
                f"{name} must be {rule} at every age, but it is {_inputs.listed(values[bad])} at "
                f"age {_inputs.listed(age[bad])}."
            )
    for name in ("mass", "selectivity", "maturity"):
        if not (table[name] * table["mass"]).any():
            raise DataError(f"{name} is zero at every age that has a mass. It must be above zero.")
