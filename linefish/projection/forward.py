"""A stock projected under a plan of effort or quotas."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._types import ArrayLike, Seed
from ..errors import DataError, caution
from ..result import Result
from . import _plans
from ._futures import Futures
from .model import Model

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_RULES = (
    "selectivity",
    "discards",
    "release_mortality",
    "closed",
    "availability",
    "catchability",
    "max_F",
)
_DRAWN = ("spawning_biomass", "catch", "discards", "shortfall", "effort", "recruits")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Projection(Result):
    """The futures of a stock. Each table has a row for each year and a column for each future.

    ``params`` holds means over the futures: the yearly ``catch``, and the ``final_spawning``
    biomass. Their ``se`` and intervals measure only the error from running so few futures.
    For the spread of the futures, use the tables or `plot`.

    Attributes
    ----------
    spawning_biomass, recruits : pandas.DataFrame
        At the start of each year, and of the year after the last.
    catch, discards, shortfall : pandas.DataFrame
        The mass landed, the mass of discards that die, and the part of the quota not landed.
    effort : pandas.DataFrame
        The effort used.
    numbers, catch_at_age : pandas.DataFrame
        Numbers alive and numbers landed, by year and age, averaged over the futures.
    model : Model
        The model of the first year.
    """

    spawning_biomass: pd.DataFrame
    recruits: pd.DataFrame
    catch: pd.DataFrame
    discards: pd.DataFrame
    shortfall: pd.DataFrame
    effort: pd.DataFrame
    numbers: pd.DataFrame
    catch_at_age: pd.DataFrame
    model: Model
    _positive: tuple[str, ...] = ("catch", "final_spawning")

    def risk(self, threshold: float = 0.2) -> float:
        """The share of futures in which spawning biomass ends any year below this share of K."""
        limit = _inputs.number("threshold", threshold, above=0, below=1) * self.model.K
        return float((self.spawning_biomass.to_numpy()[1:].min(axis=0) < limit).mean())

    def plot(self, ax: Axes | None = None, *, show: str = "spawning_biomass") -> Axes:
        """Draw the median of the table named by `show`, and the middle 90% of its futures."""
        from matplotlib.ticker import MaxNLocator

        _inputs.choice("show", show, _DRAWN)
        ax, table = style.axes(ax), getattr(self, show)
        low, middle, high = np.quantile(table, [0.05, 0.5, 0.95], axis=1)
        ax.plot(table.index, middle, color=style.BLUE, label="median")
        if table.shape[1] > 1:
            look: dict[str, Any] = {"color": style.SKY, "alpha": 0.4, "linewidth": 0}
            ax.fill_between(table.index, low, high, label="90% of futures", **look)
            ax.legend()
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        ax.set(xlabel="year", ylabel=f"projected {show.replace('_', ' ')}")
        ax.set_ylim(bottom=0)
        return ax

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        table = self.params.to_frame("mean")
        if self.catch.shape[1] > 1:
            each = [self.catch.mean(), self.spawning_biomass.iloc[-1]]
            table[["5% of futures below", "5% above"]] = np.quantile(each, [0.05, 0.95], axis=1).T
        return self.title, table, self.notes


def project(
    model: Model,
    *,
    numbers: ArrayLike | None = None,
    start_depletion: float | None = None,
    effort: ArrayLike | None = None,
    quota: ArrayLike | None = None,
    years: int | None = None,
    first_year: int | None = None,
    changes: Mapping[int, Mapping[str, Any]] | None = None,
    past_spawning: ArrayLike | None = None,
    n: int | None = None,
    rng: Seed = None,
) -> Projection:
    """Follow a stock into the future, under a plan of effort or of quotas.

    This is the catch projection of Mertens (1978, chapter 8). Under a quota, each year's effort
    is the least that lands it. If none up to the model's ``max_F`` does, the fleet fishes at
    ``max_F``, and the shortfall is reported. Only recruitment is random: the futures take the
    model as known.

    Parameters
    ----------
    model : Model
        The stock and its fishery.
    numbers : array_like, optional
        Fish at each age at the start of the first year; a Series or a dictionary is matched by
        age. To carry an assessment's uncertainty forward, give a table with a row for each future.
    start_depletion : float, optional
        In place of `numbers`: start in the steady state at this share of K.
    effort, quota : float or array_like
        One or the other: a value for all years, or one for each. A quota is of landed mass. A
        Series or a dictionary is matched by year.
    years : int, optional
        How many years. By default, as many as the plan has, or else 20.
    first_year : int, optional
        The first year's label. By default 0, or the plan's first year if it is a dictionary or
        has an index named "year".
    changes : dict, optional
        New settings for the fishery, by the year from which they hold, such as
        ``{1977: {"selectivity": wider, "closed": [8, 9]}}``.
    past_spawning : array_like, optional
        Spawning biomass up to the year before the first, for recruits that are already born.
    n : int, optional
        Replicates. By default the rows of `numbers`, or 500 with noise, or 1 without.
    rng : int or numpy.random.Generator, optional
        Use one seed for all the plans that you compare, so that they meet the same luck.

    Returns
    -------
    Projection

    Examples
    --------
    >>> import linefish as lf
    >>> model = lf.projection.Model(
    ...     [1, 2, 3], mass=[1, 2, 3], selectivity=1, maturity=[0, 1, 1], M=0.9, recruitment=100
    ... )
    >>> future = lf.projection.project(model, start_depletion=1, quota=40, years=5)
    >>> print(f"{future.effort.loc[0, 0]:.3f} {future.catch.loc[4, 0]:.0f}")
    0.297 40
    """
    if (effort is None) == (quota is None):
        raise DataError("Give either effort or quota. For no fishing, give effort=0.")
    name, given = ("effort", effort) if quota is None else ("quota", quota)
    notes: list[str] = []
    plan, index = _plans.yearly(name, given, years, first_year, notes)
    if n is None:
        n = 500 if getattr(model, "sigma", 0) else 1
        n = np.shape(numbers)[0] if numbers is not None and np.ndim(numbers) == 2 else n
    futures = Futures.of(
        model, numbers, start_depletion, past_spawning, len(plan), n, rng, index[0]
    )
    fleets = _fleets(model, changes or {}, index[:-1])
    q = np.array([fleet.catchability for fleet in fleets])
    steps = futures.run(plan * q if quota is None else plan, quota=name == "quota", fleets=fleets)
    start = futures.numbers
    stock, fished = [(futures.past[-1], start[:, 0])], []
    alive, landed = [start.mean(axis=0)], []
    for step, fleet, wanted in zip(steps, fleets, plan, strict=True):
        year, F = fleet._year, step.F
        catch, waste = (F * year.weighed(step.exposure, way) for way in (year.landed, year.wasted))
        fished.append((catch, waste, np.where(step.met, 0, wanted - catch), F / fleet.catchability))
        stock.append((step.spawning, step.numbers[:, 0]))
        alive.append(step.numbers.mean(axis=0))
        landed.append(np.einsum("r,rsa,sa->a", F, step.exposure, year.landed) / len(F))
    spawning, recruits = np.swapaxes(stock, 0, 1)
    catch, waste, short, used = np.swapaxes(fished, 0, 1)
    notes, n = [*futures.notes, *notes], len(start)
    top = (plan * q).max() if quota is None else 0
    if model.max_F < top and top * model._year.landed.mean(axis=0).max() >= 10:
        notes.append(
            caution(
                f"effort times catchability is F, which reaches {top:.3g} a year. Give effort as a "
                "rate and not a percentage, or give the model the catchability of its unit."
            )
        )
    if short.any():
        where = f" in {short.any(axis=0).sum():,} of the {n:,} futures" if n > 1 else ""
        notes.append(
            caution(
                f"The quota could not be landed{where}, first in year "
                f"{index[short.any(axis=1).argmax()]}, even at max_F. In all, "
                f"{100 * short.mean(axis=1).sum() / plan.sum():.3g}% of it was missed: see "
                "shortfall."
            )
        )
    each = np.array([catch.mean(axis=0), spawning[-1]])
    names, ages = ["catch", "final_spawning"], pd.Index(model._ages, name="age")

    def table(values: Any, columns: pd.Index | None = None) -> pd.DataFrame:
        columns = pd.RangeIndex(n, name="future") if columns is None else columns
        return pd.DataFrame(values, index[: len(values)], columns)

    return Projection(
        title=f"Projection by {name}: {_inputs.counted(len(plan), 'year')}, "
        f"{_inputs.counted(n, 'future')}",
        params=pd.Series(each.mean(axis=1), names),
        se=pd.Series(each.std(axis=1, ddof=1) / np.sqrt(n) if n > 1 else np.nan, names),
        notes=tuple(notes),
        spawning_biomass=table(spawning),
        recruits=table(recruits),
        catch=table(catch),
        discards=table(waste),
        shortfall=table(short),
        effort=table(used),
        numbers=table(np.array(alive), ages),
        catch_at_age=table(np.array(landed), ages),
        model=fleets[0],
    )


def _fleets(model: Model, changes: Any, years: pd.Index) -> list[Model]:
    """The model in force in each year."""
    if not isinstance(changes, Mapping) or not all(
        isinstance(change, Mapping) for change in changes.values()
    ):
        raise DataError('changes must give settings by year, such as {1977: {"closed": [8]}}.')
    if stray := [year for year in changes if year not in years]:
        raise DataError(
            f"changes has the year {_inputs.listed(stray)}, but the projection runs from "
            f"{years[0]} to {years[-1]}. Set first_year."
        )
    fleets = []
    for year in years:
        if year in changes:
            for name in changes[year]:
                _inputs.choice("A setting in changes", name, _RULES)
            model = model.replace(**changes[year])
        fleets.append(model)
    return fleets
