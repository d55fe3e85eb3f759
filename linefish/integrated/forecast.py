"""Carries the stocks that a fit allows forwards, under other rules."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from .._common._types import Array
from ..mortality.catch_equations import a_year_on, mean_numbers, survivorship
from ..projection.forecast import Forecast, Rule
from .dynamics import born
from .parameters import crowding_of
from .state import State


def forecast(
    states: Sequence[State],
    rules: Iterable[Rule],
    *,
    years: int,
    release_mortality: float,
    rng: np.random.Generator,
) -> dict[Rule, Forecast]:
    """Each rule's results. All meet the same good and bad year classes.

    F is in proportion to effort. Undersized fish are hooked as before and put back, and
    `release_mortality` of them die.
    """

    def stacked(name: str) -> Array:
        return np.array([getattr(state, name) for state in states])

    M, spawning, mass, start = map(stacked, ("M", "spawning", "mass", "numbers"))
    hooked = stacked("key") * stacked("selection") * stacked("F")[:, None, None]
    crowding = np.array([crowding_of(state.steepness) for state in states])
    luck, found = _luck(stacked("luck"), states[0], years, rng), {}
    for rule in rules:
        kept = rule.kept(states[0].limits)
        Z = M + rule.effort * (kept + release_mortality * (1 - kept)) @ hooked
        landed = rule.effort * np.einsum("sl,sla->sa", kept * mass, hooked)
        numbers, catches = start.copy(), []
        for good in luck:
            numbers[:, 0] = good * born((numbers * spawning).sum(axis=1), crowding)
            catches.append((mean_numbers(numbers, Z) * landed).sum(axis=1))
            numbers = a_year_on(numbers, Z, plus_group=True)
        found[rule] = Forecast(
            (survivorship(Z, plus_group=True) * spawning).sum(axis=1),
            (numbers * spawning).sum(axis=1),
            catches[0],
            catches[-1],
        )
    return found


def _luck(last: Array, like: State, years: int, rng: np.random.Generator) -> Array:
    """Each year's recruits over those expected, going on from the logarithm of the last."""
    sd, memory = like.recruit_sd, like.recruit_correlation
    centred, rows = last + sd**2 / 2, []
    for _ in range(years):
        centred = memory * centred + rng.normal(0, sd * np.sqrt(1 - memory**2), len(last))
        rows.append(np.exp(centred - sd**2 / 2))
    return np.array(rows)
