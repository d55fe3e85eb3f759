"""The risk that a constant catch depletes a stock, and the largest catch at a given risk."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs, _names
from .._common._progress import progress
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError, FitError, caution
from ..result import Result
from ..stats.bisection import bisect
from ..stats.intervals import binomial_limits
from ._futures import Futures
from .model import Model

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_HALVINGS = 16


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class RiskCurve(Result):
    """Risk against constant catch. ``params`` holds the risks, with the catches as its index.

    Standard errors and intervals measure only the error from running so few futures.

    Attributes
    ----------
    shortfall : pandas.Series
        The share of futures in which the catch could not be landed in some year.
    n : int
        The number of futures.
    """

    shortfall: pd.Series
    n: int

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Exact binomial intervals, in the columns ``lower`` and ``upper``."""
        tail, fell = (1 - _inputs.confidence(level)) / 2, (self.params * self.n).round()
        lower, upper = binomial_limits(fell, self.n, tail)
        return pd.DataFrame({"lower": lower, "upper": upper}, fell.index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw risk against catch, with its 95% interval."""
        ax, table = style.axes(ax), self.summary().sort_index()
        ax.fill_between(table.index, table["lower"], table["upper"], color=style.SKY, alpha=0.4)
        ax.plot(table["estimate"], "o-", color=style.BLUE)
        ax.set(xlabel="constant yearly catch", ylabel="risk", ylim=(-0.02, 1.02))
        return ax


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LargestCatch(Result):
    """The largest constant catch at a given risk, as ``params["catch"]``.

    Its standard error and interval measure only the error from running so few futures.

    Attributes
    ----------
    limits : numpy.ndarray
        The largest catch that each future bears, in rising order. Zero if the stock falls too low
        without fishing, and infinite if the fleet cannot bring it so low.
    risk : float
        The risk that was accepted.
    """

    limits: Array
    risk: float

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """The interval of a quantile, from the ranks of the futures' limits."""
        lower, upper, _ = _ranked(self.limits, self.risk, level)
        return pd.DataFrame({"lower": lower, "upper": upper}, self.params.index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw risk against catch, and mark the largest catch."""
        ax, limits = style.axes(ax), self.limits
        share, finite = np.arange(1, len(limits) + 1) / len(limits), np.isfinite(limits)
        ax.step(limits[finite], share[finite], where="post", color=style.BLUE)
        ax.plot(self.params["catch"], self.risk, "o", color=style.RED, label="largest catch")
        ax.set(xlabel="constant yearly catch", ylabel="risk", ylim=(-0.02, 1.02))
        ax.legend()
        return ax


def _ranked(limits: Array, risk: float, level: float) -> tuple[float, float, int]:
    """The ends of a quantile's interval, and how many ranks apart they are."""
    tail, n = (1 - _inputs.confidence(level)) / 2, len(limits)
    low, high = np.searchsorted(special.bdtr(np.arange(n + 1), n, risk), [tail, 1 - tail])
    padded = np.concatenate([[0], limits, [np.inf]])
    return padded[low], padded[high + 1], high + 1 - low


@dataclass(frozen=True)
class _Trial:
    """Futures, and the spawning biomass below which one has failed."""

    futures: Futures
    limit: float
    words: str
    notes: tuple[str, ...]

    @classmethod
    def of(cls, model: Model, start: Any, threshold: Any, years: Any, n: Any, rng: Seed) -> _Trial:
        years = _inputs.whole("years", years, at_least=1)
        threshold = _inputs.number("threshold", threshold, above=0, below=1)
        numbers, start_depletion, past = start
        futures = Futures.of(model, numbers, start_depletion, past, years, n, rng)
        limit, notes = threshold * model.K, list(futures.notes)
        if (now := np.median(futures.past[-1])) < limit * (1 - 1e-6):
            notes.append(
                caution(
                    f"The stock starts at {now / model.K:.2g} of K, already below the threshold. "
                    "The risk is that of ending any year below it, the first included."
                )
            )
        if not model.sigma and (futures.numbers == futures.numbers[0]).all():
            notes.append(
                caution("recruit_sd is 0, so all futures are alike and each risk is 0 or 1.")
            )
        words = f"below {threshold:.3g} K within {_inputs.counted(years, 'year')}"
        words += f", {_inputs.counted(len(futures.numbers), 'future')}"
        return cls(futures, limit, words, tuple(notes))

    def outcome(self, catch: Any) -> tuple[Array, Array]:
        """Whether each future fell below the limit, and whether it ever missed the catch."""
        plan = [np.asarray(catch, dtype=float)] * len(self.futures.luck)
        steps = [(step.spawning, step.met) for step in self.futures.run(plan, quota=True)]
        spawning, met = np.swapaxes(steps, 0, 1)
        return spawning.min(axis=0) < self.limit, ~met.all(axis=0)


def risk(
    model: Model,
    catch: ArrayLike | None = None,
    *,
    quota: ArrayLike | None = None,
    numbers: ArrayLike | None = None,
    start_depletion: float | None = None,
    threshold: float = 0.2,
    years: int = 20,
    past_spawning: ArrayLike | None = None,
    n: int = 500,
    rng: Seed = None,
) -> RiskCurve:
    """risk(model, quota, *, numbers=None, start_depletion=None, threshold=0.2, years=20, \
past_spawning=None, n=500, rng=None)

    The chance that spawning biomass falls below a share of K, under each constant quota.

    It is the share of `n` projections in which the stock ends any year below the threshold (Bergh
    1986, section 7.10). Every catch meets the same luck. The model is taken as known, so the true
    risk of a small catch is usually greater.

    Parameters
    ----------
    model, numbers, start_depletion, past_spawning, n, rng
        As for `project`.
    quota : float or array_like
        The constant quotas to compare, as landed mass a year. `catch` is an older name for it.
    threshold : float
        The share of K.
    years : int
        The length of each projection.

    Returns
    -------
    RiskCurve

    Examples
    --------
    >>> import linefish as lf
    >>> life = dict(mass=[1, 2, 3], selectivity=1, maturity=[0, 1, 1], M=0.9)
    >>> model = lf.projection.Model([1, 2, 3], **life, recruitment=100, recruit_sd=0.5)
    >>> lf.projection.risk(model, [0, 150], start_depletion=1, rng=1).params.round(1).tolist()
    [0.0, 1.0]
    """
    _, given = _names.one_of("quota, the yearly catches to try", quota=quota, catch=catch)
    if isinstance(given, dict):
        raise DataError("quota is a list of constant quotas to compare. For a plan, use project.")
    catches = _inputs.numeric("quota", np.atleast_1d(given))
    if not len(catches) or not (catches >= 0).all():
        raise DataError("quota must be one or more numbers, none missing or below zero.")
    trial = _Trial.of(model, (numbers, start_depletion, past_spawning), threshold, years, n, rng)
    outcomes = np.array([trial.outcome(each) for each in progress(catches.tolist(), "Catches")])
    index, notes = pd.Index(catches, name="catch"), list(trial.notes)
    fell, missed = outcomes[:, 0], outcomes[:, 1]
    if (spared := (missed & ~fell).mean(axis=1) > 0.05).any():
        notes.append(
            caution(
                f"At a catch of {_inputs.listed(catches[spared])}, over 5% of the futures stay "
                "above the threshold but miss the catch, even at max_F. The risk is that of "
                "trying for it: see shortfall."
            )
        )
    risks = pd.Series(fell.mean(axis=1), index, name="risk")
    return RiskCurve(
        title=f"Risk of spawning biomass {trial.words}",
        params=risks,
        se=(risks * (1 - risks) / n) ** 0.5,
        notes=tuple(notes),
        shortfall=pd.Series(missed.mean(axis=1), index, name="shortfall"),
        n=int(n),
    )


def largest_catch(
    model: Model,
    *,
    risk: float = 0.1,
    numbers: ArrayLike | None = None,
    start_depletion: float | None = None,
    threshold: float = 0.2,
    years: int = 20,
    past_spawning: ArrayLike | None = None,
    n: int = 500,
    rng: Seed = None,
) -> LargestCatch:
    """The largest constant catch whose risk is no more than `risk`.

    The largest catch that each future bears is found by bisection, and the answer is a quantile
    of those. It may draw on the starting stock, so it need not be sustainable beyond `years`.

    Parameters
    ----------
    risk : float
        The accepted chance of falling below the threshold: 0.1 for 10%.
    model, numbers, start_depletion, threshold, years, past_spawning, n, rng
        As for the function `risk`.

    Returns
    -------
    LargestCatch

    Examples
    --------
    >>> import linefish as lf
    >>> life = dict(mass=[1, 2, 3], selectivity=1, maturity=[0, 1, 1], M=0.9)
    >>> model = lf.projection.Model([1, 2, 3], **life, recruitment=100, recruit_sd=0.5)
    >>> catch = lf.projection.largest_catch(model, start_depletion=1, rng=1).params["catch"]
    >>> print(lf.projection.risk(model, catch, start_depletion=1, rng=1).params.item())
    0.1
    """
    risk = _inputs.number("risk", risk, above=0, below=1)
    trial = _Trial.of(model, (numbers, start_depletion, past_spawning), threshold, years, n, rng)
    if (allowed := min(int(risk * n + 1e-9), int(n) - 1)) < 1:
        raise DataError(f"{n} futures are too few to measure a risk of {risk:g}. Raise n.")
    doomed = trial.outcome(0)[0]
    if doomed.sum() > allowed:
        raise FitError(
            f"Even without fishing the risk is {doomed.mean():.0%}, so no catch meets {risk:.0%}. "
            "Use project to see how soon the stock could recover."
        )
    # No quota does more harm than one that keeps the fleet at max_F in every year.
    flat_out = list(trial.futures.run([model.max_F] * int(years), quota=False))
    year = model._year
    high = np.max([step.F * year.weighed(step.exposure, year.landed) for step in flat_out], axis=0)
    safe = np.min([step.spawning for step in flat_out], axis=0) >= trial.limit
    borne = bisect(lambda quota: ~trial.outcome(quota)[0], 0 * high, high, _HALVINGS)
    limits = np.sort(np.where(doomed, 0, np.where(safe, np.inf, borne)))
    if np.isinf(catch := limits[allowed]):
        raise FitError(
            f"Even at max_F the risk is only {1 - safe.mean():.0%}, so it sets no limit on the "
            "catch. Either enough fish spawn before they can be caught, or recruitment is assumed "
            "to hold up however small the stock. Use project to see what can be landed."
        )
    (fell, missed), notes = trial.outcome(catch), list(trial.notes)
    if fell.sum() > allowed + 1:
        notes.append(
            caution(
                f"Risk does not rise steadily with catch, and at this catch it is {fell.mean():.1%}"
                ". The stock may cycle: look at the whole curve with lf.projection.risk."
            )
        )
    if (missed & ~fell).mean() > 0.05:
        notes.append(
            caution(f"In {missed.mean():.0%} of the futures this catch cannot always be landed.")
        )
    lower, upper, ranks = _ranked(limits, risk, 0.95)
    return LargestCatch(
        title=f"Largest catch at a {100 * risk:g}% risk of spawning biomass {trial.words}",
        params=pd.Series({"catch": catch}),
        se=pd.Series({"catch": (upper - lower) / ranks * np.sqrt(n * risk * (1 - risk))}),
        notes=tuple(notes),
        limits=limits,
        risk=risk,
    )
