"""Slips of unit in a population model. Each check yields words of warning."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._common._types import Array
from ..mortality.catch_equations import share_beyond
from ..per_recruit import doubts
from ..recruitment.fitting import RecruitmentFit
from . import _settings


def of_last_age(age: Array, M: Array, spawning: Array) -> Iterator[str]:
    """For a model with no plus group."""
    if M[-1] > 0 and (lost := share_beyond(M, spawning)) > 0.25:
        yield (
            f"Fish older than {age[-1]} are left out. If they live on, they are {lost:.0%} of the "
            "unfished spawning biomass, and K is too low: use plus_group=True."
        )


def of_settings(age: Array, M: Array, by_age: dict[str, Any]) -> Iterator[str]:
    """`by_age` holds the settings that go by age, each as numbers in order or as a function."""
    yield from doubts.rate("M", M.min())
    for name, given in by_age.items():
        if found := doubts.fitted(name, given, "age", age[-1] + 1):
            yield from found
        elif name in ("mass", "catch_mass") and np.ndim(given):
            yield from doubts.masses(name, _settings.by_age(name, given, age)[0], age)
        elif name in ("selectivity", "maturity"):
            most = _settings.by_age(name, given, age, 0.5 * (name == "selectivity")).max()
            # A selectivity that is 1 at some reference age may pass 1 at another.
            yield from doubts.selection(most, 1.5)
            if callable(given) and most < 0.25:
                yield from _by_length(name, given, age[-1] + 1)
    if by_age["catch_mass"] is not None:
        yield from _two_masses(age, by_age)


def of_season(season: Array, catchability: float) -> Iterator[str]:
    if (usual := np.mean(season)) > 5 and catchability == 1:
        yield f"availability makes F {usual:.3g} times the effort. Give shares, not percentages."


def _two_masses(age: Array, by_age: dict[str, Any]) -> Iterator[str]:
    """The fish that are caught may weigh a little more or less than those in the sea."""
    sea, caught = (_settings.by_age(n, by_age[n], age, 0.5).max() for n in ("mass", "catch_mass"))
    if max(sea, caught) > 20 * min(sea, caught):
        yield (
            f"mass reaches {sea:.3g} and catch_mass {caught:.3g}. If their units differ, so do "
            "those of the spawning biomass and the catch."
        )


def _by_length(name: str, curve: Any, oldest: float) -> Iterator[str]:
    """A share that is still to rise when the fish are all dead may be a function of length."""
    if (half := doubts.halfway(curve, np.geomspace(0.5, 300 * oldest, 400))) > oldest:
        yield (
            f"{name} is half-way up only at age {half:.3g}, but no age is above {oldest:g}. It "
            "must be a function of age, not of length."
        )


def recruits_per_stock(given: Any, recruits: Callable[[Array], Array]) -> float:
    """The usual ratio in a fit's data, or else a curve's slope at the origin. 0 if it has none."""
    fit = getattr(given, "__self__", given)
    if isinstance(fit, RecruitmentFit):
        return float(np.median(fit.y / fit.x))
    stocks = np.array([1e-15, 1e-12])
    try:
        with np.errstate(all="ignore"):
            slopes = recruits(stocks) / stocks
    except (ValueError, LookupError):  # it need not work far from the stocks that are projected
        return 0.0
    return (
        float(slopes[0])
        if np.isfinite(slopes[0]) and np.isclose(slopes[0], slopes[1], rtol=0.01)
        else 0.0
    )
