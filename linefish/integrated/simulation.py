"""Simulates a fished stock and its records, so that an assessment can be set against the truth."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from .._checking import _inputs
from .._common import _display
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError
from ..growth.curves import von_bertalanffy
from ..mortality.catch_equations import a_year_on, mean_numbers, survivorship
from ..projection.forecast import RECENT
from ..result import Frozen
from ..stats.ogive import LN19, logistic_ogive
from . import dynamics, life
from .parameters import crowding_of

_SCORES = np.linspace(-3.5, 3.5, 141)  # the lengths of one age, in standard deviations
_SHARES = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_CONDITION = 1.4e-5  # mass in kg over the cube of length in cm
_TRIP = 20  # fish measured from one boat


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SimulatedStock(Frozen, _display.Shown):
    """A simulated stock: what an assessor would be given, and what is really so.

    Attributes
    ----------
    fish : pandas.DataFrame
        ``year``, ``trip`` and ``length``; and for some fish ``age``, ``mass`` and ``mature``.
    catches : pandas.DataFrame
        ``catch`` and ``cpue``, with the years in the index.
    truth : pandas.Series
        The true values of the main ``params`` of a fit.
    history : pandas.DataFrame
        The true ``F``, ``spawning_ratio``, ``biomass_ratio`` and ``recruits`` of each year.
    """

    fish: pd.DataFrame
    catches: pd.DataFrame
    truth: pd.Series
    history: pd.DataFrame

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        title = f"A simulated stock: {len(self.catches)} years of catches, {len(self.fish):,} fish"
        return title, self.truth.to_frame("truth"), ()


def simulate(
    F: ArrayLike,
    *,
    M: float = 0.2,
    linf: float = 60.0,
    k: float = 0.14,
    t0: float = -0.8,
    cv: float = 0.1,
    maturity: tuple[float, float] = (33.0, 39.0),
    selection: tuple[float, float] = (31.0, 36.0),
    dome_spread: float | None = None,
    steepness: float = 0.75,
    recruit_sd: float = 0.5,
    unfished_biomass: float = 5000.0,
    last_year: int = 2024,
    recorded_years: int = 25,
    sampled_years: int = 10,
    measured: int = 300,
    aged: int = 60,
    shoaling: float = 0.0,
    index_sd: float = 0.2,
    effort_creep: float = 0.0,
    rng: Seed = None,
) -> SimulatedStock:
    """Fish a simulated stock, and keep the records that `fit` takes.

    The stock starts unfished, and follows the equations of `fit`, with mass as the cube of
    length. So a trial on it shows the effects of chance, and of the faults that you choose to add.
    It cannot show a fault in those equations. The default values are assumed, for a reef fish.

    Parameters
    ----------
    F : array_like
        The F of a fully selected fish in each year, in order, up to `last_year`.
    M, linf, k, t0, cv, maturity, steepness, recruit_sd, effort_creep, dome_spread
        The true values, with the meanings that they have in `fit`. Lengths are in cm.
    selection : (float, float)
        The lengths at which 50% and 95% are selected.
    unfished_biomass : float
        That of the spawners, in the unit wanted for the catch.
    recorded_years, sampled_years : int
        For how many of the last years there are catches and catch rates, and samples of fish.
    measured, aged : int
        The fish measured in a year, 20 from each trip; and how many of those are also aged,
        weighed and checked for maturity.
    shoaling : float
        The correlation between the sizes of fish from one trip. At 0 the sample is random.
    index_sd : float
        The standard deviation of the logarithm of a catch rate. Catches are exact.
    rng : int or numpy.random.Generator, optional

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.integrated.simulate([0.1] * 20 + [0.3] * 20, rng=1)
    >>> print(f"{stock.truth['spawning_ratio']:.2f}", stock.fish.shape, stock.catches.shape)
    0.24 (3000, 6) (25, 2)
    """
    number, whole, rng = _inputs.number, _inputs.whole, _inputs.generator(rng)
    F = _inputs.numeric("F", F)
    if not len(F) or not ((F >= 0) & (F <= 10)).all():
        raise DataError("F needs a value from 0 to 10 for each year, as in [0.2] * 30.")
    M, k = number("M", M, at_least=0.02, at_most=4), number("k", k, above=0)
    linf, t0 = number("linf", linf, above=0), number("t0", t0, below=0.5)
    cv, shoaling = (
        number("cv", cv, above=0, below=0.28),
        number("shoaling", shoaling, at_least=0, below=1),
    )
    recruit_sd = number("recruit_sd", recruit_sd, at_least=0, at_most=2)
    crowding = crowding_of(min(number("steepness", steepness, at_least=0.25, at_most=1), 0.999))
    spread = np.inf if dome_spread is None else number("dome_spread", dome_spread, above=0)
    measured, aged = whole("measured", measured, at_least=1), whole("aged", aged)
    if aged > measured:
        raise DataError(
            f"aged is {aged}, but those fish are among the {measured} measured. Lower aged."
        )
    ripe, (l50, delta) = _ogive("maturity", maturity, linf), _ogive("selection", selection, linf)

    ages = np.arange(int(8 / M) + 2)
    spawners, lengths = (
        np.outer(von_bertalanffy(age, linf, k, t0), 1 + cv * _SCORES)
        for age in (np.maximum(ages, 1), ages + 0.5)
    )
    eggs = (spawners**3 * logistic_ogive(spawners, *ripe)) @ _SHARES * (ages > 0)
    hooked = _SHARES * life.selection(lengths, l50, delta, spread)[0]

    def per_recruit(F: float) -> Array:
        return survivorship(M + F * hooked.sum(axis=1), plus_group=True)

    numbers, years = per_recruit(0), np.arange(-len(F), 0) + whole("last_year", last_year) + 1
    scale = number("unfished_biomass", unfished_biomass, above=0) / (numbers @ eggs)
    eggs = eggs / (numbers @ eggs)
    luck = rng.lognormal(-(recruit_sd**2) / 2, recruit_sd, len(F))
    noise = rng.lognormal(0, number("index_sd", index_sd, at_least=0), len(F))
    sampled = years > years[-1] - whole("sampled_years", sampled_years, at_least=1)
    rows, samples = [], []
    for year, rate, strength, taken in zip(years, F, luck, sampled, strict=True):
        biomass, Z = numbers @ eggs, M + rate * hooked.sum(axis=1)
        numbers[0] = dynamics.born(biomass, crowding) * strength
        exposed = mean_numbers(numbers, Z)[:, None] * hooked
        catchable = scale * (exposed * lengths**3).sum()
        rows.append((rate, per_recruit(rate) @ eggs, biomass, numbers[0], catchable))
        if taken:
            sample = _sample(exposed, lengths, measured, aged, shoaling, ripe, rng)
            samples.append(pd.DataFrame({"year": year, **sample}))
        numbers = a_year_on(numbers, Z, plus_group=True)

    names = ["F", "spawning_ratio", "biomass_ratio", "recruits", "catchable"]
    history = pd.DataFrame(rows, pd.Index(years, name="year"), names)
    catchable = history.pop("catchable")
    skill = (1 + number("effort_creep", effort_creep, above=-0.3, below=0.3)) ** (years - years[-1])
    cpue = 20 * catchable / unfished_biomass * skill * noise
    catches = pd.DataFrame({"catch": F * catchable, "cpue": cpue})
    recent = F[-RECENT:].mean()
    truth = {"spawning_ratio": per_recruit(recent) @ eggs, "biomass_ratio": biomass, "F": recent}
    truth |= {"M": M, "linf": linf, "k": k, "t0": t0, "l50": l50, "l95": l50 + LN19 * delta}
    return SimulatedStock(
        fish=pd.concat(samples, ignore_index=True),
        catches=catches.tail(whole("recorded_years", recorded_years, at_least=1)),
        truth=pd.Series(truth),
        history=history,
    )


def _ogive(name: str, lengths: Any, linf: float) -> tuple[float, float]:
    """The midpoint and the delta, from the lengths at 50% and 95%."""
    if np.shape(lengths) != (2,):
        raise DataError(f"{name} must be two lengths, at 50% and at 95%, not {lengths!r}.")
    half, most = lengths
    half = _inputs.number(
        f"With linf = {linf:g}, the first length in {name}", half, above=0, below=linf
    )
    return half, (_inputs.number(f"The second length in {name}", most, above=half) - half) / LN19


def _sample(
    catch: Array,
    lengths: Array,
    measured: int,
    aged: int,
    shoaling: float,
    ripe: tuple[float, float],
    rng: np.random.Generator,
) -> dict[str, Array]:
    """Each fish has a rank in the catch by length. Those of one trip have ranks that are alike."""
    trip, order = np.arange(measured) // _TRIP, np.argsort(lengths, axis=None, kind="stable")
    shared, own = rng.normal(size=trip[-1] + 1)[trip], rng.normal(size=measured)
    rank = special.ndtr(np.sqrt(shoaling) * shared + np.sqrt(1 - shoaling) * own)
    below = np.cumsum(catch.ravel()[order])
    cell = order[np.searchsorted(below, rank * below[-1])]
    length = lengths.ravel()[cell]
    opened = np.where(rng.permutation(measured) < aged, 1, np.nan)
    return {
        "trip": trip + 1,
        "length": length.round(1),
        "age": opened * (cell // len(_SCORES)),
        "mass": (opened * _CONDITION * length**3 * rng.lognormal(0, 0.08, measured)).round(3),
        "mature": opened * (rng.random(measured) < logistic_ogive(length, *ripe)),
    }
