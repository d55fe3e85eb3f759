"""Simulates a stock, and hands over what an assessment would be given in each case."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._common._types import Seed
from ..result import Frozen
from .fishery import YEARS, draw_fishing, record_catches, record_fish
from .life import Life, draw_life, log_uniform
from .population import Population

CASES = (
    "all data",
    "dome",
    "effort creep",
    "M falls with size",
    "lengths alone",
    "catches and index alone",
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Stock(Frozen):
    """A simulated stock: the data that an assessment is given, and the truth that it is not.

    Assess it with ``lf.assess(stock.fish, stock.catches, **stock.settings)``.

    Attributes
    ----------
    case : str
        The case that was simulated.
    fish : DataFrame or None
        ``year`` and ``length`` in cm; and for the aged fish ``age`` and ``mature`` (1 or 0).
    catches : DataFrame or None
        ``year``, ``catch`` in tonnes and ``effort``.
    settings : dict
        What is known from elsewhere, as keywords of `lf.assess`.
    spawning_ratio : float
        The true spawning biomass per recruit over its unfished value, at `F`.
    biomass_ratio : float
        The true spawning biomass at the start of the last year, over its unfished mean.
    F : float
        The mean fishing mortality of the last three years, where selection is full.
    trend : str
        Whether F "rises", "holds" or "is cut" in the recorded years.
    history : DataFrame
        The true ``F``, ``catch`` and ``biomass_ratio`` in each year since fishing began.
    life : Life
        The true life history and selection.
    """

    case: str
    fish: pd.DataFrame | None
    catches: pd.DataFrame | None
    settings: dict[str, Any]
    spawning_ratio: float
    biomass_ratio: float
    F: float
    trend: str
    history: pd.DataFrame
    life: Life

    @property
    def M(self) -> float:
        """The true natural mortality. If it falls with size, its value at maturity."""
        return self.life.M

    @property
    def k(self) -> float:
        """The true growth rate."""
        return self.life.k

    @property
    def linf(self) -> float:
        """The true mean asymptotic length, in cm."""
        return self.life.linf

    def __repr__(self) -> str:
        return (
            f"<Simulated stock ({self.case}): F {self.trend}, spawning ratio "
            f"{self.spawning_ratio:.2f}, biomass ratio {self.biomass_ratio:.2f}>"
        )


def simulate(case: str = "all data", *, rng: Seed = None) -> Stock:
    """Simulate a stock, its fishery, and the data that were collected from it.

    Fishing began 20 years before 25 years of catch and effort. In each of the last 10 years, 300
    fish were measured, and 60 of those were aged and staged.

    Parameters
    ----------
    case : str
        What the assessment is given, and what it is not told:

        - ``"all data"``: fish, catches and ``max_age``.
        - ``"dome"``: the same, but beyond 95% selection the gear takes fewer of the larger fish.
          From `linf` up they are 0.35 to 0.65 as catchable.
        - ``"effort creep"``: the same, but catchability rises by 2% a year.
        - ``"M falls with size"``: the same, but M is inversely proportional to length. The drawn
          M holds at the length at maturity, so adults live longer and ``max_age`` is greater.
        - ``"lengths alone"``: no ages, stages or catches. Beside ``max_age``, the settings give
          ``linf``, ``k`` and ``maturity_length``, with assumed errors of 5%, 15% and 5%.
        - ``"catches and index alone"``: no fish.
    rng : int or Generator, optional
        A seed gives the same life history, F and strong and weak years in every case. Only the
        dome and the falling M change the true ratios.

    Returns
    -------
    Stock

    Notes
    -----
    The stock is kept by age and by 31 growth groups, each with an asymptote of its own, in steps
    of a quarter of a year. Growth is von Bertalanffy's, the catch Baranov's, and recruitment
    Beverton and Holt's. Maturity and selection are logistic in length. Fish spawn, and their
    young recruit at age 0, at the start of the year. They are caught all through it.

    These are the terms of the trial. A range is drawn evenly, or its logarithm is where marked.

    ============================== ============================================================
    M                              0.12 to 0.5 a year (log)
    M / k                          0.9 to 2.1
    Length at 50% selection        0.7 to 1.1 times the length at maturity
    Sd of log recruitment          0.3 to 0.7
    F in the recorded years        Rises, holds or is cut, with equal chances
    Error in the effort            20%, lognormal, and so in the catch per effort too
    Error in ``max_age``           Within a factor of 1.8 (log)
    ============================== ============================================================

    These values are assumed.

    ============================== ============================================================
    linf                           40 to 130 cm (log)
    Spread of length at age        7 to 13% of the mean
    t0                             Such that the length at age 0 is 2 to 12% of linf
    Mass                           Length to the power of 2.9 to 3.2; 1.5 kg at 50 cm
    Length at 50% maturity         0.45 to 0.65 of linf
    From 50% to 95% maturity       A further 10 to 25% in length
    From 50% to 95% selection      A further 10 to 30% in length
    Steepness                      0.6 to 0.9
    Autocorrelation of recruitment 0.2 to 0.6
    True greatest age              5.4 / M, if M is constant
    Unfished spawning biomass      500 to 20,000 tonnes (log)
    The highest F                  0.22 to 2.5 times M (log), before a yearly scatter of 10%
    The start of fishing           F climbs in a line from 0, for 5 to 20 years
    F that rises                   In a line over the 25 years, from 0.25 to 0.6 of the highest
    F that is cut                  To 0.3 to 0.6 of the highest, for the last 5 to 15 years
    Error in the catch             5%, lognormal
    Errors in the fish             None. Lengths are to the mm, and ages in completed years
    ============================== ============================================================

    ``max_age`` is drawn apart from the sample, which may hold older fish.

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.testing_ground.simulate(rng=1)
    >>> len(stock.catches), len(stock.fish), int(stock.fish["age"].count())
    (25, 3000, 600)
    >>> lf.testing_ground.simulate("dome", rng=1).spawning_ratio > stock.spawning_ratio
    True
    """
    _inputs.choice("case", case, CASES)
    # Each part has a stream of its own, so what one case changes leaves the rest as it was.
    seeds = _inputs.generator(rng).integers(2**63, size=6)
    living, fishing, recruiting, sampling, recording, knowing = map(np.random.default_rng, seeds)

    life = draw_life(living)
    tonnes = log_uniform(living, 500, 20_000)
    if case == "dome":
        life = replace(life, dome=living.uniform(0.35, 0.65))
    elif case == "M falls with size":
        life = replace(life, M_power=-1.0)
    trend, F = draw_fishing(life.M, fishing)
    population = Population(life)
    history = population.project(F, population.strengths(len(F), recruiting))
    catch = history.catch * tonnes / population.unfished

    settings: dict[str, Any] = {"max_age": life.greatest_age * log_uniform(knowing, 1 / 1.8, 1.8)}
    fish = catches = None
    if case != "catches and index alone":
        fish = record_fish(population, history, F, sampling)
        settings["length_unit"] = "cm"
        if case == "lengths alone":
            fish = fish[["year", "length"]]
            for name, error in {"linf": 0.05, "k": 0.15, "maturity_length": 0.05}.items():
                settings[name] = getattr(life, name) * knowing.lognormal(0, error)
    if case != "lengths alone":
        catches = record_catches(catch, F, 0.02 if case == "effort creep" else 0, recording)

    recent = float(F[-3:].mean())
    return Stock(
        case=case,
        fish=fish,
        catches=catches,
        settings=settings,
        spawning_ratio=population.spawning_ratio(recent),
        biomass_ratio=float(history.biomass_ratio[-1]),
        F=recent,
        trend=trend,
        history=pd.DataFrame(
            {"F": F, "catch": catch, "biomass_ratio": history.biomass_ratio},
            index=pd.Index(YEARS, name="year"),
        ),
        life=life,
    )
