"""Checks the settings, and fills in what is not given from the fish or by a stated assumption."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._checking import _inputs, _slips
from .._common._types import Array
from ..errors import DataError, FitError, caution
from ..growth.length_and_mass import length_mass
from ..growth.maturity_ogive import maturity as fit_maturity
from ..stats.ogive import LN19
from ..stats.priors import Prior
from .samples import Fish, column

MATURE_AT = 0.6  # of linf, where nothing better is known
ALL_MATURE = 1.15  # the length at which 95% are mature, over that at which half are; assumed
_WIDTH = (ALL_MATURE - 1) / LN19  # that ogive's delta, over its midpoint
_MOST_ROWS = 5000


class Lognormal(NamedTuple):
    """A median, and the standard deviation of the logarithm. At 0 the value is fixed."""

    median: float
    sd: float


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The checked settings of `fit`. None marks a prior that was not given."""

    M: Lognormal
    M_power: float
    linf: Lognormal | None
    k: Lognormal | None
    t0: tuple[float, float] | None
    cv: Lognormal | None
    maturity: Lognormal | None
    maturity_width: float
    b: float
    domed: bool
    selection_by: str | None
    l50: Lognormal | None
    dome_spread: Lognormal | None
    changes: dict[int, float | None]
    steepness: tuple[float, float]
    recruit_sd: float
    recruit_correlation: float
    start: Lognormal | None
    effort_creep: float
    in_numbers: bool

    @property
    def plus_years(self) -> float:
        """By how much the fish of the plus group are, on average, older than its first age."""
        return float(1 / np.expm1(self.M.median))


def pair(name: str, given: Any, sd: float) -> tuple[Any, float]:
    """A value and its standard deviation, which is `sd` if only the value was given."""
    if isinstance(given, str) or not np.ndim(given):
        return given, sd
    if len(given) != 2:
        raise DataError(f"{name} must be a number, or a number and its standard deviation.")
    value, sd = given
    return value, _inputs.number(f"The standard deviation of {name}", sd, at_least=0)


def prior(name: str, given: Any, sd: float, *, below: float | None = None) -> Lognormal | None:
    """Check a prior, which may be only a median."""
    if given is None:
        return None
    if isinstance(given, Prior):
        return Lognormal(float(np.exp(given.moments[0])), given.moments[1])
    median, sd = pair(name, given, sd)
    if sd > 2:
        raise DataError(
            f"{name} is ({median}, {sd:g}), but a prior is a median and the sd of the "
            "logarithm, which is about a c.v. For an error of 10%, the second number is 0.1."
        )
    return Lognormal(_inputs.number(name, median, above=0, below=below), sd)


def natural(M: Any, M_sd: Any) -> Lognormal:
    """The prior on M."""
    median = _inputs.number("M", M, at_least=0.01)
    if median > 4:
        slip = _slips.percentage("M", median)
        raise DataError(slip or f"M is {median:g}, too high for a model that steps by years.")
    return Lognormal(median, _inputs.number("M_sd", M_sd, at_least=0, at_most=2))


def start(given: Any) -> Lognormal | None:
    """The prior on F before the first year, as a multiple of the first years' F."""
    if isinstance(given, str):
        _inputs.choice("start", given, ("fished", "unfished"))
        return None if given == "fished" else Lognormal(0, 0)
    return prior("start", given, 0.2)


def origin(given: Any) -> tuple[float, float] | None:
    """t0, and its standard deviation in years."""
    if given is None:
        return None
    t0, sd = pair("t0", given, 0.3)
    return _inputs.number("t0", t0), sd


def changes(given: Any) -> dict[int, float | None]:
    """The years in which selection changed, each with its new size limit if that was given."""
    if isinstance(given, Mapping | pd.Series):
        limits = {year: _inputs.number("A size limit", at, above=0) for year, at in given.items()}
    else:
        limits = dict.fromkeys([] if given is None else np.atleast_1d(given).tolist(), 0.0)
    years = {_inputs.whole("A year of selection_change", year): limits[year] for year in limits}
    return {year: years[year] or None for year in sorted(years)}


def maturity(given: Any, fish: Fish, notes: list[str]) -> tuple[Lognormal | None, float]:
    """The length at which half are mature, and the ogive's delta as a share of that length."""
    if given is not None and not np.ndim(given):
        notes.append(
            f"95% of the fish were assumed to be mature at {ALL_MATURE} times the length given."
        )
        return Lognormal(_inputs.number("maturity", given, above=0), 0), _WIDTH
    if given is not None:
        if len(given) != 2:
            raise DataError("maturity must be two lengths: those at which 50% and 95% are mature.")
        half = _inputs.number("The length at 50% maturity", next(iter(given)), above=0)
        most = _inputs.number("The length at 95% maturity", list(given)[1], above=half)
        return Lognormal(half, 0), (most / half - 1) / LN19
    why = "No maturity was given."
    if (found := _known(fish, "mature")) is not None:
        try:
            ogive = fit_maturity(*found)
        except FitError as error:
            why = f"The column mature gave no ogive. {error}"
        else:
            half, delta = ogive.params
            if half > 0 and ogive.se["x50"] < 0.2 * half:
                notes += [
                    f"From the fish, half are mature at a length of {half:.3g}.",
                    *ogive.notes,
                ]
                return Lognormal(half, ogive.se["x50"] / half), delta / half
            why = "The column mature does not fix the length at maturity."
    notes.append(
        caution(
            f"{why} Half the fish were assumed to be mature at {MATURE_AT} of linf, give or take a "
            "third, and the intervals allow for that. Give maturity=(length at 50%, length at 95%)."
        )
    )
    return None, _WIDTH


def mass_exponent(given: Any, fish: Fish, notes: list[str]) -> float:
    """The power of length to which mass is proportional. The constant cancels."""
    if given is not None:
        return _inputs.number("b", given, at_least=2, at_most=4.5)
    why = "No masses were given."
    if (found := _known(fish, "mass")) is not None:
        why = "The column mass does not fix how mass grows with length."
        try:
            curve = length_mass(*found)
        except (DataError, FitError):
            pass
        else:
            notes += curve.notes
            if 2 <= (power := curve.params["b"]) <= 4 and curve.se["b"] < 0.2:
                notes.append(f"From the fish, mass grows as length to the power {power:.2f}.")
                return float(power)
    notes.append(
        caution(f"{why} Mass was assumed to grow as the cube of length. If it does, give b=3.")
    )
    return 3.0


def rough_linf(rules: Rules, fish: Fish) -> float:
    """A first idea of linf, after checking that every length given is in the unit of the fish."""
    longest = float(fish.quantile(0.99))
    if rules.linf:
        linf = rules.linf.median
        if np.isfinite(longest) and (slip := _slips.far_linf(linf, longest)):
            raise DataError(slip)
        if longest > 1.6 * linf:
            raise DataError(
                f"linf is {linf:g}, but one fish in 100 is over {longest:g}. Check that both are "
                "in the same unit, and for the same stock."
            )
    elif np.isfinite(longest):
        linf = longest
    else:
        known = rules.maturity or rules.l50
        linf = known.median / MATURE_AT if known else 100.0
    lengths = [(name, getattr(rules, name)) for name in ("maturity", "l50")]
    named = [(name, given.median) for name, given in lengths if given]
    for name, length in named + [("A size limit", at) for at in rules.changes.values() if at]:
        if not 0.11 * linf < length < (1 if rules.linf else 1.5) * linf:
            against = f"linf is {linf:g}" if rules.linf else f"the fish reach about {linf:g}"
            raise DataError(
                f"{name} is {length:g}, but {against}. It must be a length, in the same unit, "
                "that the fish grow through."
            )
    return linf


def _known(fish: Fish, name: str) -> tuple[pd.Series, pd.Series] | None:
    """The lengths of the fish that have a value in a column, and those values.

    A row that counts several fish is repeated. Of very many, an even selection is enough.
    """
    heads = [head for head in fish.table if head.lower() == name]
    if not heads:
        return None
    values = fish.table[heads[0]]
    known: Array = values.notna().to_numpy() & np.isfinite(fish.length)
    if name == "mass":
        known = known & (column(fish.table, name) > 0)
    rows = np.flatnonzero(known)
    if not len(rows):
        return None
    ends = np.cumsum(fish.count[rows])
    taken = int(min(ends[-1], _MOST_ROWS)) or 1
    rows = rows[np.searchsorted(ends, (np.arange(taken) + 0.5) * ends[-1] / taken)]
    chosen = values.iloc[rows].rename(name)
    if chosen.index.has_duplicates:
        chosen = chosen.reset_index(drop=True)
    return pd.Series(fish.length[rows], chosen.index, name="length"), chosen
