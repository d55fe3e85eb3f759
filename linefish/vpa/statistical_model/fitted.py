"""The result of a statistical catch-at-age model, and of its bootstrap."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _inputs
from ..._common._parallel import Workers, replicate
from ..._common._types import Array, ArrayLike, Seed
from ...errors import DataError
from ...stats.resampled import Resampled
from ..population import Population
from ..retrospective import Retrospective
from . import observations, refitting
from .observations import Observations
from .search import Optimum

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class StatisticalPopulation(Population):
    """A `Population` fitted by likelihood.

    ``params`` holds the last year's ``biomass`` (at its start, with the masses of the catch),
    its ``depletion`` (that biomass over the first year's) and its mean ``F`` at the main ages;
    then ``M`` and ``effort_sd`` if they were estimated. Standard errors come from the curvature
    of the likelihood, and intervals are symmetric in logarithms. They trust the model, the
    sample sizes and the standard deviations that were given.

    Attributes
    ----------
    selectivity : pandas.DataFrame
        By year and age, scaled to 1 at each year's most fished age.
    selectivity_params : pandas.DataFrame
        A row for each period: ``b`` (infinite if selectivity is proportional to j); or ``a50``
        (in the middle of the period), ``delta`` and ``drift`` (in years of age a year); or the
        free values.
    proportions : pandas.DataFrame
        The fitted share of each age in the catch.
    residuals : pandas.DataFrame
        Observed less fitted shares, in standard deviations of a random sample (Pearson's).
    series_residuals : pandas.DataFrame
        ln(observed / fitted) for the catch, the effort and each index.
    deviance : float
        Twice the log likelihood lost against a perfect fit.
    dispersion : float
        The deviance of the ages for each degree of freedom. Near 1 if the sample size is right.
    """

    selectivity: pd.DataFrame
    selectivity_params: pd.DataFrame
    proportions: pd.DataFrame
    residuals: pd.DataFrame
    series_residuals: pd.DataFrame
    deviance: float
    dispersion: float
    _found: Optimum
    _rules: refitting.Rules

    def biomass(
        self, mass: ArrayLike | pd.DataFrame | None = None, *, time: float = 0, level: float = 0.95
    ) -> pd.DataFrame:
        """Each year's biomass, in the columns ``estimate``, ``se``, ``lower`` and ``upper``.

        `mass` is by age, or by year and age; by default it is that of the catch. For spawning
        biomass, multiply it by the share mature. `time` is the share of the year that has
        passed: 0.5 for mid-year.
        """
        found, data = self._found, self._found.model.data
        logs, slopes = found.stock.log_biomass(*_weighing(data, mass, time))
        return self._band(logs, np.sqrt(found.variance(slopes)), data.years, level)

    def recruits(self, *, level: float = 0.95) -> pd.DataFrame:
        """Numbers at the youngest age, in the same columns as `biomass`.

        It begins before the tables do: the older fish of the first year are traced back as if
        they had not been fished.
        """
        found, model = self._found, self._found.model
        stock = found.stock
        spread = np.where(model.absent, np.nan, np.sqrt(found.variance(stock.d_log_R)))
        return self._band(stock.log_R, spread, model.data.labels("recruit_index"), level)

    def bootstrap(
        self, n: int = 200, rng: Seed = None, *, workers: Workers = 1
    ) -> ResampledPopulation:
        """Refit to `n` data sets simulated from this fit (after Bergh 1986, section 4.6).

        Ages are drawn at the given sample size, and each series with its given standard
        deviation. `workers` is a number of processes (-1 for every core) or a function that
        acts as ``map``, such as a Dask client's. It does not change the numbers.
        """
        n, found = _inputs.whole("n", n, at_least=2), self._found
        work = partial(refitting.simulated, found, self._rules)
        runs = replicate(work, n, rng=rng, workers=workers, label="Bootstrap")
        rows = [np.full(len(self.params), np.nan) if run is None else run[0] for run in runs]
        plain = Resampled.of(
            self.params,
            pd.DataFrame(rows, columns=self.params.index),
            method="parametric",
            title=f"Parametric bootstrap of a catch-at-age model, {n:,} refits",
            notes=self.notes,
        )
        kept: list[Any] = [runs[place] for place in plain.samples.index]
        _, N, F, M, R = (np.array(part) for part in zip(*kept, strict=True))
        return ResampledPopulation(
            **vars(plain), numbers=N, fishing_mortality=F, _M=M, _recruits=R, _original=self
        )

    def retrospective(
        self, *, years: int = 5, between: tuple[int, int] | None = None
    ) -> Retrospective:
        """Fit again without the last year, then without the last two, and so on.

        `years` is the most to take away. F is averaged over the ages `between`, or the main ages.
        Recruits that a run has not yet seen in any sample are NaN, and are left out of rho.
        """
        years, ages = _inputs.whole("years", years, at_least=1), self._ages(between)
        index = self.numbers.index
        if len(index) - years < observations.FEWEST_YEARS:
            raise DataError(
                f"Taking {years} of the {len(index)} years away leaves too few: a fit needs "
                f"{observations.FEWEST_YEARS}. Give a smaller years=, or wait for more data."
            )
        runs = {
            index[-1 - cut]: refitting.earlier(self._found, self._rules, cut)
            for cut in range(years, 0, -1)
        }
        runs[index[-1]] = refitting.tables(self._found)
        return Retrospective._of(runs, ages, "fitted")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the biomass with its 95% band."""
        return _draw(self.biomass(), style.axes(ax))

    def plot_residuals(self, ax: Axes | None = None, *, series: str | None = None) -> Axes:
        """Draw the residuals of the ages as bubbles, or those of a `series` such as "effort"."""
        if series is not None:
            _inputs.choice("series", series, list(self.series_residuals))
            ax, error = style.axes(ax), self.series_residuals[series].dropna()
            ax.axhline(0, color=style.GREY, linewidth=1)
            ax.vlines(error.index, 0, error, color=style.BLUE, linewidth=1)
            style.points(ax, error.index, error)
            ax.set(ylabel=f"{series.replace('_', ' ')}: ln(observed / fitted)")
        else:
            ax, table = style.axes(ax), self.residuals
            year, age = np.meshgrid(table.index, table.columns, indexing="ij")
            cells = table.to_numpy()
            largest = max(3.0, np.nanquantile(np.abs(cells), 0.98))
            area = 150 * np.minimum(np.abs(cells) / largest, 1)
            for shown, face, edge, label in (
                (cells > 0, style.BLUE, style.BLUE, "more than fitted"),
                (cells < 0, "none", style.RED, "fewer"),
            ):
                look: dict[str, Any] = {"facecolors": face, "edgecolors": edge, "label": label}
                ax.scatter(year[shown], age[shown], area[shown], **look)
            ax.set(ylabel="age (years)", ylim=(age.min() - 0.6, age.max() + 0.3 * len(age.T)))
            title = f"the largest bubbles are {largest:.0f} s.d. or more"
            ax.legend(ncols=2, loc="upper center", title=title, title_fontsize=9)
            ax.set_yticks(table.columns[:: 1 + len(age.T) // 13])
        ax.set(xlabel="year")
        ax.locator_params(axis="x", integer=True)
        return ax

    def _on_logarithms(self) -> list[Any]:
        return list(self.params.index)

    def _band(self, logs: Array, spread: Array, index: pd.Index, level: float) -> pd.DataFrame:
        reach, estimate = self._t(level) * spread, np.exp(logs)
        with np.errstate(over="ignore"):
            ends = {"lower": np.exp(logs - reach), "upper": np.exp(logs + reach)}
        return pd.DataFrame({"estimate": estimate, "se": estimate * spread, **ends}, index)

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return super(Population, self)._shown()


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ResampledPopulation(Resampled):
    """The bootstrap of a `StatisticalPopulation`. Intervals are percentiles of the refits.

    Attributes
    ----------
    numbers, fishing_mortality : numpy.ndarray
        The two tables of each refit that succeeded: (refit, year, age).
    """

    numbers: Array
    fishing_mortality: Array
    _M: Array
    _recruits: Array
    _original: StatisticalPopulation

    def biomass(
        self, mass: ArrayLike | pd.DataFrame | None = None, *, time: float = 0, level: float = 0.95
    ) -> pd.DataFrame:
        """Each year's biomass and its interval, as in `StatisticalPopulation.biomass`."""
        weights, time = _weighing(self._original._found.model.data, mass, time)
        alive = self.numbers * np.exp(-time * (self.fishing_mortality + self._M))
        fitted = self._original.biomass(mass, time=time)["estimate"]
        return self._by_year(fitted, (alive * weights).sum(axis=2), level)

    def recruits(self, *, level: float = 0.95) -> pd.DataFrame:
        """Numbers at the youngest age and their intervals, as in `StatisticalPopulation`."""
        return self._by_year(self._original.recruits()["estimate"], self._recruits, level)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the biomass with its 95% band."""
        return _draw(self.biomass(), style.axes(ax))

    def _by_year(self, fitted: pd.Series, samples: Array, level: float) -> pd.DataFrame:
        return self._spread(fitted.to_numpy(), samples, level).set_axis(fitted.index)


def _weighing(data: Observations, mass: Any, time: Any) -> tuple[Array, float]:
    time = _inputs.number("time", time, at_least=0, at_most=1)
    if mass is None:
        return data.mass, time
    return observations.positive("mass", mass, data.table(data.shares), everywhere=False), time


def _draw(band: pd.DataFrame, ax: Axes) -> Axes:
    top = 1.05 * np.fmin(band["upper"].max(), 3 * band["estimate"].max())
    upper = band["upper"].clip(upper=2 * top)
    ax.fill_between(band.index, band["lower"], upper, color=style.BLUE, alpha=0.25, linewidth=0)
    ax.plot(band["estimate"], color=style.BLUE)
    ax.set(xlabel="year", ylabel="biomass (unit of the catch)", ylim=(0, top))
    ax.locator_params(axis="x", integer=True)
    return ax
