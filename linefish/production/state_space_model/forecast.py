"""Carries a state-space fit forwards with other levels of effort."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._common._types import Array
from ...projection.forecast import RECENT, Forecast, Rule
from ..schaefer_fox import room, settled, step
from .fitted import StateSpaceFit


def _draws(fit: StateSpaceFit) -> tuple[dict[str, Any], Array]:
    """Every quantity, drawn or fixed; and today's catch over the biomass, for each draw."""
    fixed = {"p": fit._beliefs.p, "process_sd": fit._beliefs.shared["process_sd"]}
    draws: dict[str, Any] = fixed | {name: values.ravel() for name, values in fit.draws.items()}
    return draws, (fit._catch / (fit._path * draws["K"]))[-RECENT:].mean(axis=0)


def heading_for(fit: StateSpaceFit, effort: float = 1.0) -> Array:
    """For each draw, the B/K at which this multiple of today's effort would settle the stock."""
    draws, harvest = _draws(fit)
    return np.asarray(settled(effort * harvest / draws["r"], draws["p"]))


def effort_for(fit: StateSpaceFit, left: float) -> Array:
    """For each draw, the multiple of today's effort that would settle the stock at this B/K."""
    draws, harvest = _draws(fit)
    with np.errstate(divide="ignore"):
        return np.asarray(draws["r"] * room(left, draws["p"]) / harvest)


def forecast(
    fit: StateSpaceFit, rules: Iterable[Rule], *, years: int, rng: np.random.Generator
) -> dict[Rule, Forecast]:
    """Each effort's results, with `heading_for` as the spawning ratio. All meet the same shocks.

    The model knows no lengths, so it cannot try a size limit.
    """
    (draws, harvest), found = _draws(fit), {}
    r, p = draws["r"], draws["p"]
    shocks = np.exp(draws["process_sd"] * rng.standard_normal((years + 1, len(r))))
    start = step(draws["B_over_K"], r, p, fit._catch[-1] / draws["K"]) * shocks[0]
    for rule in rules:
        left, catches = start, []
        for shock in shocks[1:]:
            catches.append(np.minimum(rule.effort * harvest, 1) * left)
            left = step(left, r, p, catches[-1]) * shock
        found[rule] = Forecast(heading_for(fit, rule.effort), left, catches[0], catches[-1])
    return found
