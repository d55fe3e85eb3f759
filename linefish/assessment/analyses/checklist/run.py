"""Runs the checklist. Each step is handed the earlier results that it needs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import pandas as pd

from ....cpue._fall import Fall
from ...data.held import Data
from ...step import Step, attempt
from ..estimate import Estimate
from . import ages, catch_rates, depletion, fishing, lengths, life, natural, yields

T = TypeVar("T")

TITLES = {
    "directed_effort": "Directed effort",
    "decline": "Decline in catch rate",
    "depletion": "Depletion",
    "dynamic": "Dynamic production model",
    "biases": "Likely biases in the catch rates",
    "lengths": "Lengths in the catch",
    "growth": "Growth",
    "mass": "Mass at length",
    "maturity": "Age at maturity",
    "ages": "Ages in the catch, and the age at first capture",
    "M": "Natural mortality",
    "Z": "Total mortality",
    "F": "Fishing mortality",
    "Z_on_effort": "Total mortality against effort",
    "per_recruit": "Yield, spawning biomass and mean mass per recruit",
    "risk": "The chance that fishing is too heavy",
    "sensitivity": "Sensitivity to M and to the age at first capture",
    "size_limits": "Size limits",
}


@dataclass(frozen=True, kw_only=True)
class Checklist:
    """What each step found. None marks one that could not be done."""

    steps: dict[str, Step]
    by_lengths: bool  # whether lengths stood in for ages
    rates: catch_rates.Rates | None
    adjusted: catch_rates.Adjusted | None
    depletion: depletion.Depletion | None
    growth: life.Growth | None
    mass: life.Mass | None
    maturity: life.Maturity | None
    natural: natural.Natural | None
    total: ages.Total | None
    ages: ages.Ages | None
    fishing: fishing.Fishing | None
    curves: yields.Curves | None
    above: dict[str, float] | None  # the chance that F is above each reference point
    size_limits: pd.DataFrame | None
    fits: dict[str, Any]  # the library's results, for users. No step reads them.

    @property
    def curve(self) -> life.Curve | None:
        """The growth curve, if there is one that can be trusted."""
        return self.growth.curve if self.growth else None

    @property
    def falls(self) -> dict[str, Fall]:
        """The fall of each index, with the quoted one first, adjusted where it can be."""
        falls = dict(self.rates.falls) if self.rates else {}
        if self.rates and self.adjusted and self.rates.quoted.from_trips:
            falls[next(iter(falls))] = self.adjusted.fall
        return falls

    @property
    def estimates(self) -> dict[str, Estimate]:
        """Those that could be made, by their names in ``results.json``."""
        rates, adjusted = self.rates, self.adjusted
        found = {
            "cpue_decline": rates and Estimate(rates.fall.share, rates.fall.se),
            "depletion": self.depletion and self.depletion.left,
            "standardised_decline": adjusted and Estimate(adjusted.fall.share, adjusted.fall.se),
            **(self.curve._asdict() if self.curve else {}),
            "winf": self.mass and self.mass.winf,
            "tm": self.maturity and self.maturity.tm,
            "tc": self.ages and Estimate(self.ages.tc),
            "M": self.natural and self.natural.M,
            "Z": self.total and self.total.Z,
            "F": self.fishing and self.fishing.F,
            **(self.curves.estimates if self.curves else {}),
        }
        return {name: estimate for name, estimate in found.items() if estimate}

    @property
    def chances(self) -> dict[str, float]:
        """The chance that each of the manual's marks has been passed."""
        found = {
            "decline_over_half": next((f.chance_below(0.5) for f in self.falls.values()), None),
            "depleted_below_half": self.depletion and self.depletion.chance_below(0.5),
            **(self.above or {}),
        }
        return {name: chance for name, chance in found.items() if chance is not None}


def run(data: Data) -> Checklist:
    """Do each step that the data support. The others say what they need."""
    steps: dict[str, Step] = {}

    def do(key: str, work: Callable[[Step], T]) -> T | None:
        steps[key], found = attempt(TITLES[key], work)
        return found

    bases = do("directed_effort", partial(catch_rates.directed, data))
    rates = do("decline", partial(catch_rates.decline, data, bases))
    line = do("depletion", partial(depletion.depletion, rates))
    dynamic = do("dynamic", partial(depletion.dynamic, data, rates, line))
    adjusted = do("biases", partial(catch_rates.biases, data, bases, rates))

    do("lengths", partial(life.lengths, data))
    growth = do("growth", partial(life.growth_curve, data))
    mass = do("mass", partial(life.length_mass, data, growth))
    maturity = do("maturity", partial(life.maturity, data, growth))
    if by_lengths := data.settings.linf is not None and not data.count("age"):
        aged = do("ages", lambda step: lengths.first_capture(data, life.trusted(growth), step))
        total = do("Z", lambda step: lengths.total_mortality(data, life.trusted(growth), step))
    else:
        aged = do("ages", partial(ages.ages, data))
        total = do("Z", partial(ages.total_mortality, data, aged))
    M = do("M", partial(natural.natural_mortality, data, growth, maturity))
    F = do("F", partial(fishing.fishing_mortality, data, aged, total, M))
    on_effort = do("Z_on_effort", partial(fishing.mortality_on_effort, total, rates, M))

    curves = do(
        "per_recruit", partial(yields.curves, data, growth, mass, maturity, aged, M, total, F)
    )
    above = do("risk", partial(yields.risk, data, curves, F))
    do("sensitivity", partial(yields.sensitivity, curves, M, total))
    size_limits = do("size_limits", partial(yields.size_limits, data, curves, F))
    fits = {
        "directed_effort": bases,
        "trend": rates and rates.fall.line,
        "equilibrium": line and line.fit,
        "dynamic": dynamic,
        "growth": growth and growth.fit,
        "length_mass": mass and mass.fit,
        "maturity": maturity and maturity.fit,
        "natural_mortality": M and M.formulas,
        "catch_curve": total and total.fit,
        "z_on_effort": on_effort,
        "per_recruit": curves and curves.model,
    }
    return Checklist(
        steps={key: steps[key] for key in TITLES},
        by_lengths=by_lengths,
        rates=rates,
        adjusted=adjusted,
        depletion=line,
        growth=growth,
        mass=mass,
        maturity=maturity,
        ages=aged,
        natural=M,
        total=total,
        fishing=F,
        curves=curves,
        above=above,
        size_limits=size_limits,
        fits={name: fit for name, fit in fits.items() if fit is not None},
    )
