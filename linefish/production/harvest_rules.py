"""Rules for setting a quota, tried on a simulated stock."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs, _names
from .._common import _display
from .._common._progress import progress
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError, caution
from ..result import Frozen
from .schaefer_fox import Stock, stock_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .dynamic_method import DynamicFit

_LABELS = {"quota": "catch", "catch": "catch", "harvest_share": "F", "F": "F"}  # in results


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Simulation(Frozen, _display.Shown):
    """Simulated futures of a stock. Each table has a row for a year and a column for a future.

    Attributes
    ----------
    biomass : pandas.DataFrame
        At the start of each year from 0, up to the year after the last catch.
    quota, catch : pandas.DataFrame
        What the rule allowed, and what was taken.
    threshold : float
        The share of K that the stock should not fall below.
    """

    title: str
    stock: Stock
    threshold: float
    biomass: pd.DataFrame
    quota: pd.DataFrame
    catch: pd.DataFrame
    notes: tuple[str, ...]

    @property
    def shortfall(self) -> pd.DataFrame:
        """The part of each quota that the stock could not give."""
        return self.quota - self.catch

    def summary(self) -> pd.Series:
        """How the rule did, over all the futures.

        ================= ====================================================================
        ``mean_catch``    The catch per year.
        ``risk``          The share of futures that end some year below ``threshold`` times K.
        ``catch_change``  The mean change in catch between years, as a share of the mean catch.
        ``depletion``     The median final biomass, as a share of K.
        ``shortfall``     The quota per year that could not be caught.
        ================= ====================================================================
        """
        catch, share = self.catch.to_numpy(), self.biomass.to_numpy()[1:] / self.stock.K
        changes = np.abs(np.diff(catch, axis=0))
        return pd.Series(
            {
                "mean_catch": catch.mean(),
                "risk": (share < self.threshold).any(axis=0).mean(),
                "catch_change": changes.mean() / catch.mean() if changes.any() else 0.0,
                "depletion": np.median(share[-1]),
                "shortfall": (self.quota.to_numpy() - catch).mean(),
            }
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the median biomass, the band that holds 90% of the futures, and five of them."""
        ax, biomass = style.axes(ax), self.biomass.to_numpy()
        low, middle, high = np.quantile(biomass, [0.05, 0.5, 0.95], axis=1)
        years = np.arange(len(biomass))
        ax.fill_between(years, low, high, color=style.SKY, alpha=0.3, linewidth=0)
        ax.plot(years, biomass[:, :5], color=style.GREY, linewidth=0.7)
        ax.plot(years, middle, color=style.BLUE)
        ax.axhline(self.threshold * self.stock.K, color=style.RED, linestyle="--", linewidth=1)
        ax.set(xlabel="year", ylabel="simulated biomass", ylim=(0, None))
        return ax

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return self.title, self.summary().to_frame("value"), self.notes


def simulate(
    stock: Stock | DynamicFit,
    *,
    quota: float | None = None,
    harvest_share: float | None = None,
    start_depletion: float = 1.0,
    years: int = 30,
    noise: float = 0.0,
    survey_error: float = 0.0,
    max_change: float | None = None,
    last_quota: float | None = None,
    threshold: float = 0.2,
    n: int = 1000,
    rng: Seed = None,
    catch: float | None = None,
    F: float | None = None,
) -> Simulation:
    r"""Fish a simulated stock by a constant quota or a constant share of its biomass.

    .. math:: B_{t+1} = \left(B_t + P(B_t) - C_t\right) e^{\varepsilon_t - \sigma^2 / 2}

    The catch C is the quota, or all of :math:`B + P(B)` if that is less. The rest of the quota
    is then a shortfall, and the stock is gone. Good and bad years are independent and the
    stock's curve is known, so the true risk is greater than the simulated one. The rules are
    those of Butterworth et al. (1989), chapter IV, Figures 8 and 9.

    Parameters
    ----------
    stock : Stock or DynamicFit
        The production curve P. A fit gives only its curve: `start_depletion` still sets the start.
    quota, harvest_share : float
        One of the two: the same catch allowed each year, or the same share of the surveyed
        biomass. That share is the F of production models, as in ``F_msy``. It is not a rate.
        It may pass 1, up to 2, because the stock grows during the year.
    start_depletion : float
        The first biomass, as a share of K.
    years, n : int
        How long each future is, and how many there are.
    noise : float
        :math:`\sigma`, the standard deviation of the yearly shock to the logarithm of biomass.
        0.1 is about 10%. The shocks' multiplier has a mean of 1.
    survey_error : float
        The same for the yearly estimate of biomass, on which `harvest_share` acts.
    max_change : float, optional
        The most that the quota may rise or fall in a year, as a share: 0.15 for 15%.
    last_quota : float, optional
        The quota in the year before the first. Without it, the first quota is not capped.
    threshold : float
        The share of K below which a future counts towards the risk.
    rng : int or numpy.random.Generator, optional
        A seed. With the same seed, different rules meet the same good and bad years.
    catch, F
        Older names for `quota` and `harvest_share`.

    Returns
    -------
    Simulation

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.production.Stock(r=0.4, K=1000)
    >>> run = lf.production.simulate(stock, harvest_share=0.2, years=60)
    >>> print(f"{run.biomass.iloc[-1, 0]:.0f} {run.catch.iloc[-1, 0]:.0f}")
    500 100
    """
    stock = stock_of(stock)
    if not isinstance(stock, Stock):
        raise DataError(
            f"stock must be a lf.production.Stock, not a {type(stock).__name__}. A dynamic fit "
            "will do, or its fit.stock."
        )
    name, level = _rule(quota, harvest_share, catch, F)
    rule, level = _LABELS[name], _inputs.number(name, level, at_least=0)
    start = _share("start_depletion", start_depletion, above=0, at_most=2)
    threshold = _share("threshold", threshold, above=0, at_most=1)
    if rule == "F":
        _share(name, level, at_most=2)
    if max_change is not None:
        max_change = _share("max_change", max_change, at_least=0, at_most=1)
    if last_quota is not None:
        last_quota = _inputs.number("last_quota", last_quota, above=0)
        if max_change is None:
            raise DataError("last_quota matters only to a cap on change. Give max_change too.")
    years = _inputs.whole("years", years, at_least=1)
    n = _inputs.whole("n", n, at_least=1)
    random = _inputs.generator(rng)
    shocks, surveys = (
        np.exp(sd * random.standard_normal((years, n)) - sd**2 / 2) if sd else np.ones(years)
        for sd in (
            _share("noise", noise, at_least=0, at_most=1),
            _share("survey_error", survey_error, at_least=0, at_most=1),
        )
    )

    biomass = np.full((years + 1, n), start * stock.K)
    allowed, taken = np.empty((2, years, n))
    overshot = np.zeros(n, dtype=bool)
    before: Any = last_quota
    for t in range(years):
        allowed[t] = level * biomass[t] * surveys[t] if rule == "F" else level
        if max_change is not None and before is not None:
            allowed[t] = np.clip(allowed[t], before * (1 - max_change), before * (1 + max_change))
        before = allowed[t]
        available = np.maximum(biomass[t] + stock.production(biomass[t]), 0)
        overshot |= (biomass[t] > stock.K) & (available < stock.K / 2)
        taken[t] = np.minimum(allowed[t], available)
        biomass[t + 1] = (available - taken[t]) * shocks[t]

    notes = [f"risk is the share of futures that fall below {threshold:.0%} of K."]
    if (short := (taken < allowed).any(axis=0)).any():
        notes.append(
            f"In {short.sum():,} of {_inputs.counted(n, 'future')} the stock could not "
            "give its quota, and was emptied."
        )
    if rule == "catch" and level > 2 * stock.K:
        notes.append(
            caution(f"{name} is {level:g}, but K is only {stock.K:g}. Are they in one unit?")
        )
    if overshot.any():
        notes.append(
            caution(
                "In some futures the stock rose above K, and one yearly step threw it below half "
                "of K before any catch. Such steps are too coarse for this r, p and noise, and "
                "they add to the risk."
            )
        )
    return Simulation(
        title=f"Constant {rule} of {level:g}: {_inputs.counted(n, 'simulated future')} "
        f"of {_inputs.counted(years, 'year')}",
        stock=stock,
        threshold=threshold,
        biomass=_table(biomass),
        quota=_table(allowed),
        catch=_table(taken),
        notes=tuple(notes),
    )


def trade_off(
    stock: Stock | DynamicFit,
    *,
    quota: ArrayLike | None = None,
    harvest_share: ArrayLike | None = None,
    rng: Seed = None,
    catch: ArrayLike | None = None,
    F: ArrayLike | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Risk against reward: `simulate` at several values of `quota`, or of `harvest_share`.

    Every level meets the same good and bad years. Other keywords go to `simulate`, which also
    explains the older names, `catch` and `F`.

    Returns
    -------
    pandas.DataFrame
        A row for each level, with the columns of `Simulation.summary`. The index is named
        ``catch`` for quotas, and ``F`` for shares.

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.production.Stock(r=0.4, K=1000)
    >>> lf.production.trade_off(stock, quota=[90, 130])["risk"].tolist()
    [0.0, 1.0]
    """
    name, given = _rule(quota, harvest_share, catch, F)
    levels = _inputs.numeric(name, [given] if np.ndim(given) == 0 else given)
    if not len(levels):
        raise DataError(f"{name} needs at least one value to try.")
    # A seed is passed on as it is, so that each row is what `simulate` gives with that seed.
    seed = rng if isinstance(rng, int | np.integer) else _inputs.generator(rng).integers(2**63)
    rows = [
        simulate(stock, **{name: level}, rng=int(seed), **settings).summary()
        for level in progress(levels.tolist(), "Simulating")
    ]
    return pd.DataFrame(rows, index=pd.Index(levels, name=_LABELS[name]))


def _rule(quota: Any, harvest_share: Any, catch: Any, F: Any) -> tuple[str, Any]:
    wanted = "either quota, for a constant catch, or harvest_share, for a constant share"
    return _names.one_of(wanted, quota=quota, harvest_share=harvest_share, catch=catch, F=F)


def _share(name: str, value: float, **limits: float) -> float:
    return _inputs.number(f"{name} (a share, so 0.2 for 20%)", value, **limits)


def _table(values: Array) -> pd.DataFrame:
    return pd.DataFrame(values).rename_axis(index="year", columns="future")
