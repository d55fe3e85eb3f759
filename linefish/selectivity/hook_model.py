"""Equations 8.6 and 8.7 as a `Domes` model, and the names of their parameters.

Completing the square shows that exp(-M' g) times a normal curve with its peak at g_h is a normal
curve with its peak at g_h - M' sigma_h^2. Only its height keeps any other trace of M'. So with one
hook, or with a free height for each, the level of M' is lost. The model is then written for what
remains: the first group has no M' of its own, and the curves are those of that group's catch.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._common._types import Array
from ..stats.counts import CountFit
from .domes import Domes, caught_sizes
from .experiment import Experiment

CURVES = ("same_spread", "linear", "separate")  # each is a special case of the next
_PLENTY = 2000  # fish


@dataclass(frozen=True)
class HookModel:
    """One of the models of an experiment. `group` is each species' place in `groups`."""

    data: Experiment
    groups: tuple[str, ...]
    group: Array
    curves: str
    free_power: bool

    @property
    def shifted(self) -> bool:
        """Whether only the shifted curves can be estimated."""
        return self.free_power or len(self.data.gears) == 1

    @cached_property
    def centre(self) -> float:
        """The mean gape of the catch."""
        return float(np.average(self.data.sizes, weights=self.data.count.sum(axis=(0, 1, 2))))

    @cached_property
    def domes(self) -> Domes:
        """The design: terms for the species, the groups' declines and the hooks' powers."""
        data, unit = self.data, caught_sizes(self.data)[1]
        hook, species, gape = data.cells
        decline = np.eye(len(self.groups))[self.group[species], int(self.shifted) :]
        terms = [
            np.eye(len(data.species))[species],
            decline * (self.centre - data.sizes[gape, None]) / unit,
        ]
        if self.free_power:
            terms.append(np.eye(len(data.gears))[hook, 1:])
        # With a spread that is linear in h, the shift M' sigma^2 is quadratic in h.
        widening = self.curves == "linear"
        best = self.basis(data.gears, 2 + (widening and self.shifted))
        return Domes(data, np.hstack(terms), best, self.basis(data.gears, 1 + widening), unit)

    def basis(self, hook: Array, terms: int) -> Array:
        """Powers of hook size, or for separate curves a column that marks each hook tested."""
        tested = self.data.gears
        if self.curves == "separate":
            return np.isclose(hook[..., None], tested, atol=0).astype(float)
        scaled = (hook - tested.mean()) / np.ptp(tested)
        return scaled[..., None] ** np.arange(min(terms, len(tested)))

    def fit(self) -> list[CountFit]:
        """Search from the sizes caught, and from along the ridge. The best fit comes first.

        If the hooks' spreads differ and the fish are few, the ridge can have a second hollow far to
        either side.
        """
        thin = self.curves != "same_spread" and self.data.count.sum() < _PLENTY
        far = (-4, 4) if thin and not self.shifted else ()
        mean, within = caught_sizes(self.data)
        spread = np.full(len(mean), within)
        starts = [self.domes.start(mean + step * within, spread) for step in (0, 1.5, *far)]
        return self.domes.fit(starts, ordered=not self.shifted)

    def abundance(self, theta: Array) -> tuple[Array, Array, Array]:
        """The logarithm of each species' lambda, each group's M', and each hook's log power."""
        cuts = np.cumsum([len(self.data.species), len(self.groups) - self.shifted])
        level, decline, power = np.split(self.domes.split(theta)[0], cuts)
        decline = np.append([0.0] * self.shifted, decline / self.domes.unit)
        return level + decline[self.group] * self.centre, decline, np.append(0.0, power)

    def report(self, theta: Array) -> dict[str, float]:
        """The manual's parameters, NaN where they are lost, with what is left in their place."""
        hooks, (best, spread) = self.data.gears, self.domes.curves(theta)
        level, decline, _ = self.abundance(theta)
        kept = np.nan if self.shifted else 1.0

        def each(name: str, values: Array) -> dict[str, float]:
            return {f"{name}_{hook:.10g}": value for hook, value in zip(hooks, values, strict=True)}

        def line(name: str, values: Array) -> dict[str, float]:
            slope = (values[-1] - values[0]) / np.ptp(hooks)
            return {f"{name}1": values[0] - slope * hooks[0], f"{name}2": slope}

        if self.curves == "separate":
            params = each("g", kept * best) | each("sigma", spread)
        elif self.curves == "linear":
            params = line("g", kept * best) | line("sigma", spread)
        else:  # every curve is shifted by the same amount, which leaves their spacing
            params = line("g", best) | {"sigma1": spread[0]}
            params["g1"] *= kept
        names = [f"Mprime_{group}" for group in self.groups]
        params |= dict(zip(names, kept * decline, strict=True))
        if self.shifted:
            gaps = zip(names[1:], decline[1:], strict=True)
            params |= {f"{name} - {names[0]}": gap for name, gap in gaps} | each("peak", best)
        scale = zip(self.data.species, kept * np.exp(level), strict=True)
        return params | {f"lambda_{species}": value for species, value in scale}

    def within(self, other: HookModel) -> bool:
        """Whether this model is a special case of another for the same data."""
        mine, theirs = (dict(zip(m.data.species, m.group, strict=True)) for m in (self, other))
        return (
            len({(theirs[name], mine[name]) for name in mine}) == len(other.groups)
            and self.free_power <= other.free_power
            and CURVES.index(self.curves) <= CURVES.index(other.curves)
        )
