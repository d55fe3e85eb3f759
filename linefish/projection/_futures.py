"""A start and a set of random futures, which can be run under one policy after another."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels, _years
from .._common._types import Array, Seed
from ..errors import DataError, FitError, caution
from ..mortality.catch_equations import a_year_on
from ..stats.yearly import persistent
from . import _settings
from .model import Model


class Step(NamedTuple):
    """A year in every future: its fishing, and the stock at the start of the next."""

    F: Array
    met: Array
    exposure: Array
    numbers: Array
    spawning: Array


@dataclass(frozen=True)
class Futures:
    """`numbers` has a row for each future, and `luck` a row for each year."""

    model: Model
    numbers: Array
    past: list[Array]
    luck: Array
    notes: tuple[str, ...]

    @classmethod
    def of(
        cls,
        model: Model,
        numbers: Any,
        start_depletion: Any,
        past: Any,
        years: int,
        n: int,
        rng: Seed,
        first_year: int | None = None,
    ) -> Futures:
        if not isinstance(model, Model):
            raise DataError(f"model must be an lf.projection.Model, not {type(model).__name__}.")
        if (numbers is None) == (start_depletion is None):
            raise DataError(
                "Say where the stock starts: give either numbers at age, or start_depletion "
                "(1 for an unfished stock)."
            )
        n, notes = _inputs.whole("n", n, at_least=1), list(model._notes)
        if numbers is None:
            _inputs.number("start_depletion", start_depletion, above=0, at_most=1)
        start = _start(
            model, model.steady_numbers(start_depletion) if numbers is None else numbers, n, notes
        )
        needed, now = max(model._lag - 1, 0), start @ model._spawning
        if numbers is not None:
            notes += map(caution, _out_of_scale(model, now))
        before = [now] * needed
        if past is not None:
            given = _past(past, needed, first_year, notes)
            if len(given) < needed or not (given[len(given) - needed :] >= 0).all():
                raise DataError(
                    f"With a lag of {model._lag}, past_spawning needs the spawning biomass of the "
                    f"{_inputs.counted(needed, 'year')} before the first, none missing or negative."
                )
            before = [np.full(n, value) for value in given[len(given) - needed :]]
        elif needed and numbers is not None and callable(model._curve):
            notes.append(
                caution(
                    f"The spawning biomass of the {_inputs.counted(needed, 'year')} before the "
                    "first is taken to equal the first year's. If you know it, give past_spawning."
                )
            )
        # Drawn future by future, so that asking for more leaves the first ones as they were.
        noise = _inputs.generator(rng).standard_normal((n, years)).T
        u, sigma = persistent(noise, model.autocorrelation), model.sigma
        luck = np.exp(sigma * u - (sigma**2 / 2 if model.centre == "mean" else 0))
        return cls(model, start, [*before, now], luck, tuple(notes))

    def run(self, policy: Any, *, quota: bool, fleets: Sequence[Model] = ()) -> Iterator[Step]:
        """Fish each year at its F or to its quota, with that year's model from `fleets`."""
        numbers, spawning = self.numbers, list(self.past)
        for year, luck in enumerate(self.luck):
            model = fleets[year] if fleets else self.model
            rates = model._year
            F, met = np.full(len(numbers), policy[year]), np.ones(len(numbers), dtype=bool)
            if quota:
                F, met = rates.rate_for(numbers, F, model.max_F)
            exposure = rates.exposure(numbers, F)
            numbers = a_year_on(numbers, rates.Z(F), plus_group=model.plus_group)
            parents = spawning[-model._lag] if model._lag else numbers @ model._spawning
            expected = model._recruits(parents)
            if (bad := ~(np.isfinite(expected) & (expected >= 0))).any():
                raise DataError(
                    f"recruitment gave {expected[bad][0]:g} for a spawning biomass of "
                    f"{parents[bad][0]:g}. It must give a finite number, zero or more."
                )
            numbers[:, 0] = expected * luck
            spawning.append(numbers @ model._spawning)
            yield Step(F, met, exposure, numbers, spawning[-1])


def _start(model: Model, numbers: Any, n: int, notes: list[str]) -> Array:
    """The numbers at age in each future."""
    if isinstance(numbers, pd.Series | Mapping):
        numbers = _settings.in_order("numbers", numbers, model.age, notes)
    if np.ndim(numbers) == 0:
        raise DataError(f"numbers must have a value for each age, not {numbers!r:.60}.")
    if np.ndim(numbers) == 1:
        return np.repeat(_settings.by_age("numbers", numbers, model._ages), n, axis=0)
    advice = 'To start from one year of a VPA, write "numbers.loc[year]".'
    if isinstance(numbers, pd.DataFrame) and len(numbers) > 1:
        if _labels.is_named(numbers.index, "age"):
            raise DataError(
                "numbers has the ages in its rows. Give one column, or turn it with .T."
            )
        if _years.dates(numbers.index) is not None and numbers.index.is_unique:
            raise DataError(
                f"numbers has a row for each year, but each row would start a future. {advice} If "
                "that is meant, give numbers.to_numpy()."
            )
    if np.ndim(numbers) > 2 or len(numbers) != n:
        raise DataError(
            f"A table of numbers needs a row for each of the {n} futures, but its shape is "
            f"{np.shape(numbers)}. {advice}"
        )
    if isinstance(numbers, pd.DataFrame):
        places = pd.Series(range(numbers.shape[1]), numbers.columns)
        order = _settings.in_order("numbers", places, model._ages, notes)
        numbers = numbers.to_numpy()[:, order.astype(int)]
    return np.vstack([_settings.by_age("numbers", row, model._ages) for row in numbers])


def _past(given: Any, needed: int, first: int | None, notes: list[str]) -> Array:
    """Spawning biomass up to the year before the `first`, the oldest first."""
    name = "past_spawning"
    if isinstance(given, Mapping):
        given = pd.Series(given).rename_axis("year")
    if not isinstance(given, pd.Series):
        return _inputs.numeric(name, np.atleast_1d(given))
    order, unsure = _years.in_time({name: given})
    notes += map(caution, unsure)
    years = None if order is None else _labels.numbers(given.index)
    if years is not None and first and needed:
        wanted = np.arange(first - needed, first)
        if np.isin(wanted, years).all():
            return _inputs.along(name, given, wanted, "year", notes=notes)
        notes.append(
            caution(
                f"{name} should end in {first - 1}, the year before the first, but it is for "
                f"{_inputs.listed(np.sort(years))}. Its latest values were used."
            )
        )
    return _inputs.numeric(name, given if order is None else given.iloc[order])


def _out_of_scale(model: Model, spawning: Array) -> Iterator[str]:
    """Numbers at age that do not suit the model's recruitment."""
    advice = "Check that numbers, recruitment and mass are in units that go together."
    try:
        share = float(np.median(spawning)) / model.K
    except FitError:
        if 0 < model._gain() < 0.2:
            yield f"Even without fishing, the recruits are far fewer than their parents. {advice}"
        return
    except (ValueError, LookupError):  # a projection needs no K, so recruitment need not give one
        return
    if share > 30 or 0 < share < 0.002:
        yield f"numbers gives a spawning biomass of {share:.3g} times K. {advice}"
