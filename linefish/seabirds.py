"""Seabirds and their guano, as a measure of the fish that they eat (Bergh 1986, chapter 6)."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ._checking import _inputs, _labels
from ._checking._tables import whole_labels
from ._common._types import Array, ArrayLike, Seed
from .errors import DataError, caution
from .mortality.catch_equations import survivors
from .stats.yearly import LONGEST, by_year

__all__ = ["adult_biomass", "breeders", "colony", "cycle", "fish_index", "guano_from_fish"]

SETTLING = 2000  # years that a colony runs before its cycle is measured, and again while it is
STEADY = 1e-4  # a smaller amplitude is no cycle


def colony(
    *,
    r: float,
    T: int,
    M: float | None,
    years: int = 100,
    start: float = 0.8,
    sigma: float = 0.0,
    rng: Seed = None,
) -> pd.DataFrame:
    r"""Simulate a colony whose breeding is limited by crowding.

    .. math:: V_{i+1} = V_i\, e^{-M} + X_{i-T+1}, \qquad X_i = r V_i \max(1 - V_i / K,\ 0)

    This is equation 6.13 of Bergh (1986). Numbers are shares of K, the size at which breeding
    stops. A colony that settles does so below K, at :math:`1 - (1 - e^{-M}) / r`.

    Parameters
    ----------
    r : float
        The most young that an adult can rear to maturity in a year.
    T : int
        The age at maturity, in years.
    M : float or None
        The adults' natural mortality, per year. None gives the delayed logistic model (equation
        6.12), in which X is births less deaths and may be negative. It can die out.
    years : int
        The length of the run.
    start : float
        The adults in year 0 and before it, as a share of K.
    sigma : float
        The standard deviation of ln r from year to year, about a median of `r`. At 0 the supply
        of food is constant. Bergh's section 6.3.5 uses 0.2, with ``M=None``, for the pilchard.
    rng : int or numpy.random.Generator, optional
        The seed of that noise.

    Returns
    -------
    pandas.DataFrame
        ``adults`` (V) and ``young`` (X) by year. Guano may be any weighted sum of the two
        (equation 6.17).

    Examples
    --------
    >>> import linefish as lf
    >>> gannets = lf.seabirds.colony(r=0.5, T=3, M=0.05)
    >>> print(f"{gannets['adults'].iloc[-1]:.2f}")
    0.90
    """
    r, T = _inputs.number("r", r, above=0), _inputs.whole("T", T, at_least=1)
    if (start := _inputs.number("start", start, above=0)) > 20:
        caution(f"start is a share of K, not a number of birds, and {start:g} is far above 1.")
    years = _inputs.whole("years", years, at_least=1)
    _inputs.number("years", years, at_most=LONGEST)
    survival = 1.0 if M is None else float(survivors(1, _inputs.number("M", M, above=0)))
    sigma = _inputs.number("sigma", sigma, at_least=0, at_most=5)
    rates = r * _inputs.generator(rng).lognormal(0, sigma, years)
    adults, young = [start], []
    for i, rate in enumerate(rates.tolist()):
        growth = rate * adults[i] * (1 - adults[i]) if adults[i] else 0.0
        young.append(growth if M is None else max(growth, 0.0))
        following = survival * adults[i] + young[max(i - T + 1, 0)]
        adults.append(max(following, 0.0) if adults[i] else 0.0)
    return pd.DataFrame({"adults": adults[:-1], "young": young}).rename_axis("year")


def cycle(*, r: float, T: int, M: float | None) -> pd.Series:
    """The lasting cycle of a `colony`, measured once its start is forgotten.

    Returns
    -------
    pandas.Series
        The mean ``period`` in years, and the ``amplitude``: half the gap between the most and
        the fewest adults, as a share of K. If the colony settles or dies out, the period is NaN
        and the amplitude 0.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.seabirds.cycle(r=1.5, T=3, M=0.1).round(2).tolist()
    [10.0, 0.25]
    """
    _inputs.number("T", T, at_most=50)  # a longer delay leaves too few cycles to measure
    adults = colony(r=r, T=T, M=M, years=2 * SETTLING)["adults"].to_numpy()[SETTLING:]
    above = adults > adults.mean()
    rises = np.flatnonzero(above[1:] & ~above[:-1])
    if np.ptp(adults[SETTLING // 2 :]) / 2 < STEADY or len(rises) < 2:
        return pd.Series({"period": np.nan, "amplitude": 0.0})
    return pd.Series({"period": np.diff(rises).mean(), "amplitude": np.ptp(adults) / 2})


def _amounts(year: ArrayLike, name: str, values: ArrayLike, *, gaps: bool = True) -> pd.Series:
    series = by_year(year, gaps=gaps, **{name: values})[name]
    if len(negative := series.index[series < 0]):
        raise DataError(
            f"{name} is negative in {_inputs.listed(negative)}. Give the amounts themselves, not "
            "logarithms, and leave missing years empty."
        )
    if not (series > 0).any():
        raise DataError(f"{name} is zero or missing in every year.")
    return series


def _carried(series: pd.Series, ages: Array, weights: Array) -> pd.Series:
    """In each year, the weighted sum of the values of `ages` years before."""
    known = len(series.loc[series.first_valid_index() :])
    if known <= ages.max():
        raise DataError(
            f"Ages up to {ages.max()} need at least {ages.max() + 1} years of {series.name}, but "
            f"there are {known}."
        )
    inside = series.loc[series.first_valid_index() : series.last_valid_index()]
    if len(missing := inside.index[inside.isna()]):
        caution(
            f"{series.name} is missing in {_inputs.listed(missing)}, so the result is unknown "
            "for as long as those year classes count."
        )
    past = np.array([series.shift(age) for age in ages])
    return pd.Series((weights[:, None] * past).sum(axis=0), index=series.index)


def adult_biomass(
    year: ArrayLike, recruits: ArrayLike, *, mass: pd.Series | Mapping[int, float], M: float
) -> pd.Series:
    r"""Turn an index of recruitment into an index of the biomass of older fish.

    .. math:: Y_i = \sum_a w_a\, R_{i-a}\, e^{-M a}

    This is equation 6.16 of Bergh (1986). It assumes that there is no fishing, or that the same
    total mortality holds at every age and in every year.

    Parameters
    ----------
    year, recruits : array-like
        R, at age 0, in any units.
    mass : pandas.Series or dict
        w, indexed by age, for just the ages that are to be counted.
    M : float
        The fish's mortality, per year.

    Returns
    -------
    pandas.Series
        Y by year. It is NaN wherever one of the year classes is unknown, as in the first years.

    Examples
    --------
    >>> import linefish as lf
    >>> guano = lf.datasets.load("guano_lamberts_bay")["guano"]
    >>> mass = lf.datasets.load("pilchard_mass_at_age")["mass"]
    >>> print(lf.seabirds.adult_biomass(guano.index, guano, mass=mass.loc[3:6], M=0.5).idxmax())
    1961
    """
    mass = pd.Series(mass).rename_axis("age") if isinstance(mass, Mapping) else mass
    if not isinstance(mass, pd.Series) or mass.empty:
        raise DataError(
            "mass must be a Series with the ages to count in its index, such as "
            "pd.Series({3: 100, 4: 120})."
        )
    ages = whole_labels("mass", "age", mass.index).to_numpy()
    masses = _inputs.numeric("mass", mass)
    if (bad := ~(masses > 0) | (ages < 0)).any():
        raise DataError(
            f"mass needs ages from 0 up and a value above zero at each: see age "
            f"{_inputs.listed(ages[bad])}."
        )
    if _labels.may_be_rows(mass):
        caution(_labels.taken_as("age", "mass", mass.index))
    weights = survivors(masses, _inputs.number("M", M, at_least=0), ages)
    return _carried(_amounts(year, "recruits", recruits), ages, weights).rename("biomass")


def _breeding_ages(T: int, M: float, oldest: int) -> tuple[Array, Array]:
    T = _inputs.whole("T", T, at_least=1)
    oldest = _inputs.whole("oldest", oldest, at_least=T)
    _inputs.number("oldest", oldest, at_most=100)
    ages = np.arange(T, oldest + 1)
    return ages, survivors(1, _inputs.number("M", M, at_least=0, at_most=5), ages)


def breeders(
    year: ArrayLike, guano: ArrayLike, *, T: int = 3, M: float = 0.05, oldest: int = 14
) -> pd.Series:
    r"""An index of adult birds, if each year's guano is in proportion to the chicks reared.

    .. math:: V_i = \sum_{l=T}^{\text{oldest}} G_{i-l}\, e^{-M l}

    These are equations 6.18 and 6.20 of Bergh (1986). The defaults are his values for gannets.

    Parameters
    ----------
    year, guano : array-like
        G, in any units. A year in which the island was not scraped is missing, not zero.
    T, oldest : int
        The birds' age at maturity, and the oldest age counted.
    M : float
        The birds' natural mortality, per year.

    Returns
    -------
    pandas.Series
        V by year, NaN for the first `oldest` years.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.seabirds.breeders([1, 2, 3, 4], [10, 20, 30, 40], T=1, M=0, oldest=2).tolist()
    [nan, nan, 30.0, 50.0]
    """
    series = _amounts(year, "guano", guano)
    if len(zeros := series.index[series == 0]):
        caution(
            f"guano is zero in {_inputs.listed(zeros)}, which is read as no chicks at all. If the "
            "island was not scraped, leave the year empty."
        )
    return _carried(series, *_breeding_ages(T, M, oldest)).rename("breeders")


def fish_index(
    year: ArrayLike,
    guano: ArrayLike,
    *,
    exponent: float,
    T: int = 3,
    M: float = 0.05,
    oldest: int = 14,
) -> pd.Series:
    r"""Correct a guano record for the number of birds, to leave an index of their food.

    .. math:: Y_i = G_i / V_i^{\,c}

    This is equation 6.21 of Bergh (1986), with V from `breeders`, whose arguments it shares.

    Parameters
    ----------
    exponent : float
        c, from 0 (more birds leave no more guano) to 1 (guano is in proportion to birds). The
        record itself cannot tell it: try several.

    Returns
    -------
    pandas.Series
        Y by year, scaled to a mean of 1. NaN where V is unknown or zero.

    Examples
    --------
    >>> import linefish as lf
    >>> guano = lf.datasets.load("guano_lamberts_bay")["guano"]
    >>> print(lf.seabirds.fish_index(guano.index, guano, exponent=1).first_valid_index())
    1957
    """
    exponent = _inputs.number("exponent", exponent, at_least=0, at_most=1)
    birds = breeders(year, guano, T=T, M=M, oldest=oldest)
    index = (_amounts(year, "guano", guano) / birds**exponent).where(birds > 0)
    if not (index > 0).any():
        raise DataError(
            f"No year has guano and an unbroken record from {oldest} to {T} years before it. "
            "Lower oldest, or fill the gaps and say so."
        )
    return (index / index.mean()).rename("fish")


def guano_from_fish(
    year: ArrayLike,
    fish: ArrayLike,
    *,
    exponent: float,
    T: int = 3,
    M: float = 0.05,
    oldest: int = 14,
) -> pd.Series:
    r"""Simulate the guano that a supply of fish would give: the reverse of `fish_index`.

    .. math:: G_i = s\, V_i^{\,c}\, Y_i

    This is equation 6.19 of Bergh (1986). Before the first year the colony is taken to be steady
    on the mean supply, and its guano then is the unit.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.seabirds.guano_from_fish([1, 2, 3], [5, 5, 5], exponent=0.5).round(2).tolist()
    [1.0, 1.0, 1.0]
    """
    exponent = _inputs.number("exponent", exponent, at_least=0, at_most=1)
    supply = _amounts(year, "fish", fish, gaps=False)
    ages, alive = _breeding_ages(T, M, oldest)
    guano = np.ones(ages[-1] + len(supply))
    for i, food in enumerate(supply / supply.mean(), start=ages[-1]):
        guano[i] = food * np.average(guano[i - ages], weights=alive) ** exponent
    return pd.Series(guano[ages[-1] :], index=supply.index, name="guano")
