"""The result of the integrated model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs
from .._common._progress import progress
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError
from ..projection.forecast import RECENT
from ..result import Result
from ..stats.intervals import tails
from . import dynamics, plots, profiles, sources
from .life import selection
from .search import PLAIN, Optimum, headline, natural, scaled, standard_errors
from .state import State

if TYPE_CHECKING:
    from matplotlib.axes import Axes

WIDENED = 1.5  # without fish, errors on simulated stocks are this many times the standard errors
TRAJECTORIES = ("biomass_ratio", "spawning_ratio", "F", "recruits", "spawning_biomass")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class IntegratedFit(Result):
    """A stock fitted to all its data. ``params`` holds:

    ``spawning_ratio``
        Spawning biomass per recruit over its unfished value, at the mean F of the last three
        years. A low one means overfishing.
    ``biomass_ratio``
        The spawning biomass at the start of the last year, over its unfished value. A low one
        means that the stock is overfished.
    ``F``, ``M``
        Per year. F is that mean, for a fish that is fully selected.
    ``linf``, ``k``, ``t0``, ``cv_young``, ``cv_old``
        Growth, with a fish of age a caught at a + 0.5; and the c.v. of length at the two ends.
    ``l50``, ``l95``, ``dome_spread``
        Selection, with such names as ``l50_before_2015`` for the years before a change.
    ``by_length``
        An estimate: near 1 if the gear selects by length, and near 0 if it takes all the fish of
        an age alike.
    ``unfished_biomass``
        That of the spawners, in the unit of the catch. It needs catches, by mass.

    Intervals come from the curvature of the misfit. They are symmetrical in the log odds of the
    spawning ratio, and in the logarithms of the other positive quantities. They include the doubt
    in M and the other priors, but trust the form of the model.

    Attributes
    ----------
    sources : pandas.DataFrame
        For each source: its ``years``; the ``fish`` in a mean year and their ``effective`` number,
        or the ``sd`` of a series' logarithms; and its ``misfit``, which is a deviance.
    numbers : pandas.DataFrame
        Fish alive at the start of each year, by age, over the unfished number of recruits.
    at_age : pandas.DataFrame
        The mean ``length`` at mid-year; the share of F that is felt (``selected``) in the last
        year; ``M``; and what a fish adds to the biomass ratio (``spawning``).
    relative : bool
        Whether there were no catches, so that the size of the stock is unknown.
    doubts : dict
        The warnings about the fit, by their kind. Base no advice on one that is "unsound" or
        "uninformed". With "conflict" or "rival", the data tell more than one story.
    """

    sources: pd.DataFrame
    numbers: pd.DataFrame
    at_age: pd.DataFrame
    relative: bool
    doubts: dict[str, tuple[str, ...]]
    _found: Optimum
    _covariance: Array
    _scaled: pd.DataFrame  # each estimate and its standard error, on the scale of its interval

    @classmethod
    def _of(
        cls, found: Optimum, notes: list[str], doubts: dict[str, tuple[str, ...]]
    ) -> IntegratedFit:
        guess, data, covariance = found.guess, found.model.data, found.covariance
        estimates = headline(guess)
        if not data.sampled.any() and (variance := found.spread(estimates["F"][1]) ** 2):
            along = covariance @ estimates["F"][1]
            covariance = covariance + (WIDENED**2 - 1) * np.outer(along, along) / variance
        values, slopes = (np.array(part) for part in zip(*estimates.values(), strict=True))
        table = pd.DataFrame(
            {"value": values, "se": standard_errors(slopes, covariance)}, list(estimates)
        )
        params = pd.Series({name: natural(name, value) for name, value in table["value"].items()})
        stretch = params.mask(params.index.isin(PLAIN), 1.0)
        stretch["spawning_ratio"] *= 1 - params["spawning_ratio"]
        years, ages = pd.Index(data.years, name="year"), pd.Index(data.ages, name="age")
        life, weights = guess.life, sources.table(guess)
        at_age = {"length": life.length, "selected": life.selected[-1], "M": life.M}
        span = f"{years[0]} to {years[-1]}" if len(years) > 1 else "one year"
        return cls(
            title=f"Integrated model of {_inputs.listed(weights.index, 8)}, {span}",
            params=params,
            se=stretch * table["se"],
            notes=(*_remarks(found, weights, table), *notes),
            sources=weights,
            numbers=pd.DataFrame(guess.stock.numbers, years, ages),
            at_age=pd.DataFrame(at_age | {"spawning": life.spawning / guess.stock.unfished}, ages),
            relative=not data.landed.any(),
            doubts=doubts,
            _found=found,
            _covariance=covariance,
            _scaled=table,
        )

    @property
    def maturity(self) -> float:
        """The length at which half of the fish are mature: as given, found or assumed."""
        return float(np.exp(self._found.end.theta[self._found.model.parameters.place("maturity")]))

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Intervals, in the columns ``lower`` and ``upper``."""
        return self.quantiles(tails(level)).T.set_axis(["lower", "upper"], axis=1)

    def quantiles(self, shares: ArrayLike) -> pd.DataFrame:
        """For each of ``params``, the values under which it lies with these chances."""
        chances = np.atleast_1d(_inputs.array("shares", shares))
        if not ((chances > 0) & (chances < 1)).all():
            raise DataError("shares must lie between 0 and 1, such as 0.025 for 2.5%.")
        reach = special.ndtri(chances)
        ends = {name: natural(name, at + reach * se) for name, at, se in self._scaled.itertuples()}
        ends["biomass_ratio"] = ends["biomass_ratio"].clip(
            max=_ceiling(self.params["biomass_ratio"])
        )
        return pd.DataFrame(ends, chances)

    def chance_below(self, name: str, mark: float) -> float:
        """The chance that one of ``params`` is under `mark`.

        That of overfishing is ``chance_below("spawning_ratio", 0.5)``, and that of an overfished
        stock is ``chance_below("biomass_ratio", 0.5)``, if the target is a half.
        """
        _inputs.choice("name", name, list(self.params.index))
        most = {"spawning_ratio": 1, "biomass_ratio": 3}.get(name)
        label = "mark (0.4 for 40%)" if most else "mark"
        mark = _inputs.number(label, mark, above=None if name in PLAIN else 0, at_most=most)
        value, se = self._scaled.loc[name]
        gap = scaled(name, mark) - value
        return float(special.ndtr(gap / se) if se else gap > 0)

    def trajectory(self, name: str = "biomass_ratio", *, level: float = 0.95) -> pd.DataFrame:
        """A quantity by year, in the columns ``estimate``, ``lower`` and ``upper``.

        `name` is "biomass_ratio", "spawning_ratio" (at each year's own F), "F", "recruits" (by
        year of birth, over their unfished number) or "spawning_biomass".
        """
        _inputs.choice("name", name, TRAJECTORIES)
        guess = self._found.guess
        stock, d, at = guess.stock, guess.d, guess.parameters.at
        values, slopes = np.log(stock.biomass), d.biomass
        if name == "spawning_ratio":
            values, slopes = dynamics.spawning_odds(
                guess.life, stock, d, stock.F_at_age, d.F_at_age
            )
        elif name == "F":
            values = np.where(guess.data.open, guess.theta[at["F"]], -np.inf)
            slopes = np.eye(len(guess.theta))[at["F"]]
        elif name == "recruits":
            values, slopes = np.log(stock.numbers[:, 0]), d.numbers[:, 0]
        elif name == "spawning_biomass":
            if "unfished_biomass" not in self.params:
                raise DataError(
                    "The size of the stock is unknown without total catches by mass. Ask for "
                    '"biomass_ratio", which is relative to the unfished stock.'
                )
            unfished, d_unfished = headline(guess)["unfished_biomass"]
            values, slopes = values + unfished, slopes + d_unfished
        reach = np.outer(self._t(level) * standard_errors(slopes, self._covariance), [0, -1, 1])
        table = natural(name, values[:, None] + reach)
        if name == "biomass_ratio":
            table[:, 2] = table[:, 2].clip(max=_ceiling(table[:, 0]))
        return pd.DataFrame(table, self.numbers.index, ["estimate", "lower", "upper"])

    def selection(self, length: ArrayLike, *, year: int | None = None) -> Array:
        """The share of F that fish of each length feel in a year, by default the last."""
        parameters, value = self._found.model.parameters, np.exp(self._found.end.theta)
        period = parameters.period[-1 if year is None else self._row(year)]
        l50, delta = (value[parameters.place(name, period)] for name in ("l50", "delta"))
        spread = value[parameters.place("dome_spread")]
        return selection(_inputs.array("length", length), l50, delta, spread)[0]

    def compare(self, source: str, *, level: float = 0.95) -> pd.DataFrame:
        """One of ``sources`` by year: ``observed``, ``fitted``, and a ``residual`` in sds.

        For "lengths" and "ages" these are the year's means, with the ages as whole years. An
        observation should lie between ``lower`` and ``upper`` as often as `level` says.
        """
        _inputs.choice("source", source, list(self.sources.index))
        return sources.compared(self._found.guess, source, self._t(level))

    def shares(self, source: str = "lengths", *, year: int | None = None) -> pd.DataFrame:
        """The ``observed`` and ``fitted`` shares of "lengths" or "ages", in all years or one."""
        _inputs.choice(
            "source", source, [name for name in sources.SAMPLES if name in self.sources.index]
        )
        years = self.compare(source).index
        if year is not None and year not in years:
            raise DataError(
                f"There are {source} for {_inputs.listed(years)}, but not for {year!r}."
            )
        rows = self.numbers.index.isin(years if year is None else [year])
        return sources.shares(self._found.guess, source, rows)

    def doubt(self, name: str = "spawning_ratio") -> pd.Series:
        """Where the doubt in one of ``params`` comes from, as shares of its variance."""
        estimates = headline(self._found.guess)
        _inputs.choice("name", name, list(estimates))
        return sources.doubt_shares(self._found.guess, self._found.covariance, estimates[name][1])

    def profile(
        self, name: str = "biomass_ratio", values: ArrayLike | None = None
    ) -> profiles.Profile:
        """Hold one of ``params`` at each of `values`, fit the rest again, and see who objects.

        The weights stay as they are. By default the values reach three standard errors each way.
        It warns if no value suits two of the sources together.
        """
        return profiles.profile(self._found, name, values)

    def state(self) -> State:
        """The estimated stock, ready to be carried forwards."""
        return State._of(self._found.model, self._found.end.theta)

    def draws(self, n: int = 500, rng: Seed = None) -> list[State]:
        """`n` stocks that the data allow, from the normal distribution behind the intervals."""
        model, n = self._found.model, _inputs.whole("n", n, at_least=1)
        low, high = model.parameters.low, model.parameters.high
        free, thetas = low < high, np.tile(self._found.end.theta, (n, 1))
        root = np.linalg.cholesky(self._covariance[free][:, free])
        thetas[:, free] += _inputs.generator(rng).standard_normal((n, free.sum())) @ root.T
        return [
            State._of(model, theta) for theta in progress(list(thetas.clip(low, high)), "Draws")
        ]

    def plot(self, ax: Axes | None = None, *, name: str = "biomass_ratio") -> Axes:
        """Draw a `trajectory` with its 95% band."""
        return plots.trajectory(style.axes(ax), self.trajectory(name), name)

    def plot_status(self, ax: Axes | None = None, *, target: float = 0.5) -> Axes:
        """Draw the stock's path through overfishing and being overfished, and where it is now."""
        target = _inputs.number("target", target, above=0, below=1)
        path = [self.trajectory(name)["estimate"] for name in ("biomass_ratio", "spawning_ratio")]
        return plots.status(style.axes(ax), path[0], path[1], self.summary(), target)

    def plot_fit(self) -> Any:
        """Draw every source beside its fit, in a new figure, and return the axes."""
        names = list(self.sources.index)
        by_year = {name: self.compare(name) for name in names}
        shares = {name: self.shares(name) for name in names if name in sources.SAMPLES}
        return plots.fits(by_year, shares, self._found.model.data.label)

    def _row(self, year: Any) -> int:
        years = self.numbers.index
        if year not in years:
            raise DataError(f"year must be from {years[0]} to {years[-1]}, not {year!r}.")
        return int(year - years[0])


def _ceiling(ratio: Any) -> Any:
    """The highest limit shown for a biomass ratio. That of a tiny one could run into thousands."""
    return np.maximum(2, 3 * ratio)


def _remarks(found: Optimum, weights: pd.DataFrame, table: pd.DataFrame) -> list[str]:
    data = found.model.data
    years, remarks = data.years[-RECENT:], []
    if len(years) > 1:
        remarks.append(
            f"The spawning ratio is for the mean F of {years[0]} to {years[-1]}, and the biomass "
            f"ratio for the start of {years[-1]}."
        )
    for name in weights.index.intersection(sources.SAMPLES):
        fish, effective = weights.loc[name, ["fish", "effective"]]
        remarks.append(f"A year's {fish:,.0f} {name} count as {effective:,.0f} taken at random.")
    if not data.landed.any():
        remarks.append(
            "There are no total catches, so the results are relative: they say how hard the stock "
            "is fished and what share is left, but not how large it is."
        )
    elif not (known := np.isfinite(data.catch)).all():
        remarks.append(
            f"The catch of {_inputs.listed(data.years[~known])} is unknown, so F there follows the "
            "other data and the neighbouring years."
        )
    value, se = table.loc["biomass_ratio"]
    if value + 1.96 * se > np.log(_ceiling(np.exp(value))):
        remarks.append("The upper limit of the biomass ratio is only a ceiling, not an estimate.")
    if "by_length" in table.index and table.loc["by_length"] @ np.array([1, 3]) < 1:
        remarks.append(
            "The gear seems to select more by age than by length. So l50 and l95 are nearer to "
            "the mean lengths of the ages that are half and almost fully selected."
        )
    return remarks
