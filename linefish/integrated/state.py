"""The stock as a fit leaves it, with all that is needed to carry it forwards."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np

from .._common._types import Array
from ..errors import AssumptionWarning
from ..mortality.catch_equations import a_year_on, survivorship
from ..per_recruit.by_age import AgeStructured
from ..projection.forecast import RECENT
from ..result import Frozen
from . import dynamics
from .life import life
from .likelihood import Model
from .parameters import crowding_of


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class State(Frozen):
    """One possible stock, at the start of the year after the last.

    Fish are counted in units of the unfished recruitment. Ages run from 0 to a plus group.

    Attributes
    ----------
    year : int
        The year that is about to begin.
    numbers : numpy.ndarray
        By age. Age 0 is empty: it is `recruits` of ``numbers @ spawning``, times the year's luck.
    M, spawning : numpy.ndarray
        By age: natural mortality, and what a fish adds to the biomass ratio.
    lengths, mass : numpy.ndarray
        By length class: its midpoint, and what one fish adds to the catch, in the catch's unit.
        That unit is arbitrary if there were no catches.
    limits : numpy.ndarray
        Those of the length classes, from the bottom of the first to the top of the last.
    key, selection : numpy.ndarray
        By length class and age: the share of the age that is in the class at mid-year, and the
        share of F that it feels there. ``(key * selection).sum(axis=0)`` is that of the whole age.
    F, spawning_ratio, biomass_ratio : float
        As in the fit's ``params``.
    steepness, recruit_sd, recruit_correlation : float
        As in `fit`.
    luck : float
        The logarithm of the last year class's luck. That of future ones has the mean
        ``-recruit_sd ** 2 / 2``.

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.integrated.simulate([0.2] * 20, rng=1)
    >>> state = lf.integrated.fit(stock.fish, stock.catches, M=0.2).state()
    >>> print(state.year, f"{state.recruits(1.0):.2f}")
    2025 1.00
    """

    year: int
    numbers: Array
    M: Array
    spawning: Array
    lengths: Array
    limits: Array
    mass: Array
    key: Array
    selection: Array
    F: float
    spawning_ratio: float
    biomass_ratio: float
    steepness: float
    recruit_sd: float
    recruit_correlation: float
    luck: float

    def recruits(self, biomass_ratio: Array | float) -> Array:
        """The mean number of recruits from a spawning stock."""
        return dynamics.born(biomass_ratio, crowding_of(self.steepness))

    def per_recruit(self) -> AgeStructured:
        """This stock's per-recruit model, for reference points. Its masses have no set unit."""
        hooked = self.key * self.selection
        selected = hooked.sum(axis=0)
        mass = self.mass @ hooked / selected
        mature = self.spawning / mass
        with warnings.catch_warnings(action="ignore", category=AssumptionWarning):  # of tables
            return AgeStructured(
                np.arange(len(mass)),
                mass=mass,
                selectivity=selected,
                maturity=mature / mature.max(),
                M=self.M,
                plus_group=True,
            )

    @classmethod
    def _of(cls, model: Model, theta: Array) -> State:
        data, parameters, _ = model
        rules, recent = parameters.rules, slice(-RECENT, None)
        by_age = life(data, parameters, theta)
        stock = dynamics.follow(data, parameters, by_age, theta)
        spawning = by_age.spawning / stock.unfished
        alive = survivorship(by_age.M + stock.F_at_age[recent].mean(axis=0), plus_group=True)
        scale, crowding = (np.exp(theta[parameters.place(name)]) for name in ("scale", "crowding"))
        return cls(
            year=int(data.years[-1]) + 1,
            numbers=a_year_on(stock.numbers[-1], stock.F_at_age[-1] + by_age.M, plus_group=True),
            M=by_age.M,
            spawning=spawning,
            lengths=data.middles,
            limits=data.limits,
            mass=scale * (data.middles / data.limits[-1]) ** (0 if rules.in_numbers else rules.b),
            key=by_age.key,
            selection=by_age.hooked[-1, :-1] / by_age.key,
            F=float(stock.F[recent].mean()),
            spawning_ratio=float(alive @ spawning),
            biomass_ratio=float(stock.biomass[-1]),
            steepness=float((1 + crowding) / (5 + crowding)),
            recruit_sd=rules.recruit_sd,
            recruit_correlation=rules.recruit_correlation,
            luck=float(theta[-1]),
        )
