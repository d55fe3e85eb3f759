"""Thompson and Bell's prediction: where a stock settles if the fishing on each class changes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _slips
from .._checking._lengths import SLACK, length_frequency, lower_limits
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..mortality.from_lengths import _classes
from ._by_class import Classes, PerFish
from ._class_steps import METHODS, Steps


def thompson_bell(
    lower: ArrayLike,
    F: ArrayLike,
    multipliers: ArrayLike,
    *,
    linf: float,
    k: float,
    M: Any,
    mass: Any,
    recruits: float = 1.0,
    price: Any = None,
    maturity: Any = None,
    minimum_size: float | None = None,
    release_mortality: float = 0.0,
    method: str = "jones",
) -> pd.DataFrame:
    r"""The long-term catch, yield and biomass when F in every length class is multiplied.

    With :math:`E = F / Z` and the :math:`H` of `cohort_analysis` (Sparre and Venema 1998),

    .. math:: N_{i+1} = N_i \frac{1 / H - E}{H - E}, \qquad C_i = E (N_i - N_{i+1})

    Under very heavy fishing that gives fewer than no survivors, and none are then taken to
    survive. The mean number in the sea is :math:`C_i / F`. It assumes that recruitment stays the
    same however few spawners are left. After a `cohort_analysis`, use its ``predict``.

    Parameters
    ----------
    lower, F : array-like
        The lower limit of each class, and today's fishing mortality in it. The last is open.
    multipliers : float or array-like
        What to multiply F by. 1 is today's fishing.
    linf, k, M, method
        As for `cohort_analysis`.
    mass : (a, b), array-like, function or fitted curve
        The mass of a fish: as ``a * length**b``, for each class, or at any length.
    recruits : float
        The number of fish that grow into the first class in a year.
    price : float, array-like or function, optional
        The price of a unit of mass: one for all, for each class, or at any length.
    maturity : float, (float, float), array-like, function or fitted curve, optional
        The length at maturity, or the lengths at 50% and 95%, or the share that is mature.
    minimum_size : float, optional
        Shorter fish are hooked as often as before, but released.
    release_mortality : float
        The share of released fish that die.

    Returns
    -------
    pandas.DataFrame
        For each multiplier: the ``catch`` in numbers and the ``yield`` in the unit of `mass`, both
        for a year, and the mean ``biomass``. With a price there is ``value``, and with maturity
        ``spawning_ratio``. Fish shorter than the first class are not counted.

    Examples
    --------
    >>> import linefish as lf
    >>> table = lf.lengths.thompson_bell(
    ...     [20, 25, 30, 35], [0.2, 0.6, 0.8, 0.8], [0.5, 1], linf=50, k=0.4, M=0.5, mass=(0.01, 3)
    ... )
    >>> table["yield"].round().tolist()
    [148.0, 168.0]
    """
    _inputs.choice("method", method, METHODS)
    rates = _inputs.complete("Every class needs its F.", lower=lower_limits(lower), F=F)
    rates.require("F", rates["F"] >= 0, "zero or more")
    fish, (linf, k) = length_frequency(lower, np.ones(len(rates["F"]))), _classes.growth(linf, k)
    if len(fish.lower) > len(rates["F"]):
        raise DataError("Every class needs its F: none may be skipped.")
    if fish.lower[-1] >= linf - SLACK * fish.width:
        raise DataError(
            f"The last class starts at {fish.lower[-1]:g}, but linf is {linf:g}. End with a class "
            "that starts below linf, and check that both are in one unit."
        )
    _slips.told(_slips.far_linf(linf, fish.upper[-1]))
    classes = Classes(fish.lower, fish.width, lower_limits(lower), np.ones(len(fish.lower)))
    steps = steps_for(classes, linf, k, M, method, [])
    start = np.array([_inputs.number("recruits", recruits, above=0)])
    outlook = Outlook.of(classes, linf, mass, price, maturity, minimum_size, release_mortality)
    return outlook.table(steps, start, rates["F"][np.argsort(rates["lower"])][None], multipliers)


def steps_for(
    classes: Classes, linf: float, k: float, M: Any, method: str, notes: list[str]
) -> Steps:
    """The classes under one life history. `M` is checked, and any doubt is added to `notes`."""
    shape = (1, len(classes.lower))
    linfs, ks, exact = np.array([[linf]]), np.array([[k]]), method == "exact"
    steps = Steps(classes.lower, classes.width, linfs, ks, np.ones(shape), exact)
    rates = np.array(classes.per_fish("M", M)(steps.middle))
    _inputs.number("M", rates.min(), above=0)
    if (rates * steps.years)[~steps.open].sum() > 100:
        raise DataError(
            f"With M at {rates.max():g} and k at {k:g}, no fish would live to reach the last "
            "class. Both are rates per year, not percentages."
        )
    odd = (
        f"M is {rates.min() / k:.2g} times k, where most fish have from 0.5 to 3. Check that both "
        "are rates per year."
    )
    slip = _slips.percentage("M", rates.min())
    notes += _slips.told(slip or odd * (not 0.2 < rates.min() / k < 7))
    return replace(steps, M=rates)


@dataclass(frozen=True)
class Outlook:
    """What each fish is worth, and the shares of the hooked fish that are kept and that die."""

    mass: PerFish
    price: PerFish | None
    maturity: PerFish | None
    kept: Array
    killed: Array

    @classmethod
    def of(
        cls,
        classes: Classes,
        linf: float,
        mass: Any,
        price: Any,
        maturity: Any,
        minimum_size: Any,
        release_mortality: Any,
    ) -> Outlook:
        """Check what the user gave."""
        limit = 0 if minimum_size is None else _inputs.number("minimum_size", minimum_size, above=0)
        if limit > classes.lower[-1] + SLACK * classes.width:
            raise DataError(
                f"minimum_size is {limit:g}, but all fish from {classes.lower[-1]:g} up are in one "
                "open class, which cannot be split. Check that all lengths are in one unit."
            )
        if 0 < limit <= classes.lower[0] / 2:
            caution(
                f"minimum_size is {limit:g}, but the first class starts at {classes.lower[0]:g}, "
                "so it has no effect. Check that all lengths are in one unit."
            )
        dying = _inputs.number("release_mortality", release_mortality, at_least=0, at_most=1)
        kept = (1 + (classes.lower - limit) / classes.width).clip(0, 1)
        return cls(
            classes.mass(mass),
            None if price is None else classes.per_fish("price", price),
            None if maturity is None else classes.maturity(maturity, linf),
            kept,
            kept + dying * (1 - kept),
        )

    @property
    def today(self) -> Outlook:
        """The same without a size limit."""
        return replace(self, kept=np.ones_like(self.kept), killed=np.ones_like(self.kept))

    def totals(
        self, steps: Steps, recruits: Array, F: Array, multipliers: Array
    ) -> dict[str, Array]:
        """Each column of the table, with a row for each multiplier and a column for each stock."""
        rows = [self._settled(steps, recruits, times * F) for times in (0.0, *multipliers)]
        totals = {name: np.array([row[name] for row in rows[1:]]) for name in rows[0]}
        if self.maturity is not None:
            if not (unfished := rows[0]["spawning_ratio"]).any():
                raise DataError("mass or maturity is zero in every class. Check their units.")
            totals["spawning_ratio"] /= np.where(unfished > 0, unfished, np.nan)
        return totals

    def _settled(self, steps: Steps, recruits: Array, F: Array) -> dict[str, Array]:
        """The totals at one F. ``spawning_ratio`` is still the mass of the spawners."""
        fish, landed = steps.standing(recruits, F * self.killed), F * self.kept
        length, weights = steps.lengths(F * self.killed)
        biomass = fish * weights[:, None, None] * self.mass(length)
        parts = {"catch": (landed * fish)[None], "yield": landed * biomass, "biomass": biomass}
        if self.price is not None:
            parts["value"] = parts["yield"] * self.price(length)
        if self.maturity is not None:
            parts["spawning_ratio"] = biomass * self.maturity(length)
        return {name: part.sum(axis=(0, 2)) for name, part in parts.items()}

    def table(self, steps: Steps, recruits: Array, F: Array, multipliers: Any) -> pd.DataFrame:
        """The table for one stock, with a warning if Jones's approximation fails in it."""
        times = _inputs.numeric("multipliers", np.atleast_1d(multipliers))
        if not len(times) or not ((times >= 0) & (times <= 1e12)).all():
            raise DataError(
                "multipliers must be one or more numbers from zero up, such as 0.5 for half of "
                f"today's fishing, not {_inputs.listed(times) or 'an empty list'}."
            )
        totals = self.totals(steps, recruits, F, times)
        if not steps.exact:
            exact = self.totals(replace(steps, exact=True), recruits, F, times)
            limits = {"yield": 0.12, "biomass": 0.2}
            poor = np.any([abs(totals[n] - exact[n]) > limits[n] * exact[n] for n in limits], 0)[
                :, 0
            ]
            if poor.any():
                caution(
                    f"At the multiplier {_inputs.listed(times[poor])}, Jones's approximation is "
                    "well out in yield or biomass. Too many fish die within one class, or too "
                    'much of the stock is in the open class. Use method="exact".'
                )
        columns = {name: values[:, 0] for name, values in totals.items()}
        return pd.DataFrame(columns, pd.Index(times, name="multiplier"))
