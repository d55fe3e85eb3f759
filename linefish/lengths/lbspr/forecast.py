"""Turns the stocks that a sample of lengths allows into rates, and tries other rules on them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._common._types import Array
from ...per_recruit.reference_points import PerRecruit
from ...projection.forecast import Forecast, Rule
from .growth_groups import REACH, Groups, selected
from .steady_stock import SteadyStock

_CELLS, _GROUPS = 80, 12  # coarser than the fit's, which moves a spawning ratio by under 0.01


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Timed(PerRecruit):
    """A `SteadyStock` with a growth rate `k`, so that M and F are per year.

    Examples
    --------
    >>> stock = SteadyStock(
    ...     linf=100, M_over_k=1.5, maturity=(66, 70), selection=(50, 65), F_over_M=1
    ... )
    >>> timed = Timed.of(stock, k=0.2)
    >>> print(f"{timed.F:.1f}, {timed.spawning_ratio(timed.F):.2f}")
    0.3, 0.23
    """

    k: float
    M: float
    F: float
    groups: Groups
    gear: Array
    mass: Array
    eggs: Array  # by group and cell

    @classmethod
    def of(cls, stock: SteadyStock, k: float, **changes: Any) -> Timed:
        """The stock, with any `changes` to its linf, M_over_k, F_over_M, l50 and l95."""
        value = vars(stock) | dict(zip(("l50", "l95"), stock.selection, strict=True)) | changes
        linf, M = value["linf"], value["M_over_k"] * k
        edges = np.linspace(0, linf * (1 + REACH * stock.cv), _CELLS + 1)
        groups = Groups.of(edges, linf, stock.cv, _GROUPS)
        rise = max(value["l95"] - value["l50"], linf / 1000)
        gear = selected(edges, value["l50"], rise, stock.dome)
        mass = (groups.middle / linf) ** stock.b
        eggs = groups.recruits[:, None] * groups.past(stock.maturity) * mass
        return cls(
            k=k, M=M, F=value["F_over_M"] * M, groups=groups, gear=gear, mass=mass, eggs=eggs
        )

    def under(self, rule: Rule, years: int, release_mortality: float) -> tuple[float, ...]:
        """One row of a `Forecast`, if recruitment stays as it is."""
        kept, fishing = rule.kept(self.groups.edges), rule.effort * self.F * self.gear
        before = self._Z(np.array(self.F))
        after = (self.M + fishing * (kept + release_mortality * (1 - kept))) / self.k
        first, last, end = (
            self.groups.lived_since(before, after, self.k * time)
            for time in (0.5, years - 0.5, years)
        )
        unfished = self._spawning(np.zeros(()))
        ratios = [(lived * self.eggs).sum() / unfished for lived in (self.groups.lived(after), end)]
        landed = fishing * kept * self.mass
        return (*ratios, *(self.groups.recruits @ lived @ landed for lived in (first, last)))

    def _Z(self, F: Array) -> Array:
        return (self.M + F[..., None] * self.gear) / self.k

    def _caught(self, F: Array) -> tuple[Array, Array]:
        exposed = self.gear * self.groups.standing(self._Z(F)) / self.k
        return exposed @ self.mass, exposed.sum(axis=-1)

    def _spawning(self, F: Array) -> Array:
        return (self.groups.lived(self._Z(F)) * self.eggs).sum(axis=(-2, -1))

    def _heaviest(self) -> float:
        return 100 * self.M  # beyond this, the edge of a cell would pass for a peak

    def _title(self) -> str:
        return f"Growth groups: M = {self.M:.3g}, k = {self.k:.3g}"


def forecast(
    stocks: Sequence[Timed], rules: Iterable[Rule], *, years: int, release_mortality: float
) -> dict[Rule, Forecast]:
    """Each rule's results. Lengths say nothing of recruitment, so it is taken to stay as it is."""
    return {
        rule: Forecast(*np.transpose([one.under(rule, years, release_mortality) for one in stocks]))
        for rule in rules
    }
