"""The length-based spawning potential ratio, LB-SPR."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _inputs, _slips
from ..._checking._lengths import Frequency
from ..._common._progress import progress
from ...errors import DataError, FitError, caution
from ...result import Result
from ...stats.intervals import tails
from .. import _yearly
from .search import Found, Sample, lives, search
from .steady_stock import SteadyStock

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SpawningRatio(Result):
    """What `spawning_ratio` found. With several years, the estimates are those of the last."""

    _years: dict[int | None, Found]
    _label: str
    _doubt: tuple[float, float]

    @property
    def stock(self) -> SteadyStock:
        """The fitted stock. Its ``replace`` shows what other fishing would lead to."""
        return self._found().stock

    @property
    def effective_size(self) -> float:
        """The number of fish, taken at random, that would scatter about the fit as these do."""
        return self._found().worth

    @property
    def by_year(self) -> pd.DataFrame:
        """Each year's estimates, with the 95% limits of its spawning ratio."""
        rows = {}
        for year, found in self._years.items():
            estimates, limits = _estimates(found), _limits(found, 0.95).iloc[0]
            rows[year] = {**estimates[:1], **limits, **estimates[1:], "fish": found.measured.sum()}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("year")

    @property
    def draws(self) -> pd.DataFrame:
        """Values of ``params`` that the doubt allows, each with its ``linf`` and ``M_over_k``."""
        linf, M_over_k = lives(self.stock, self._doubt).T
        table = pd.DataFrame(self._found().draws, columns=self.params.index)
        return table.assign(linf=linf, M_over_k=M_over_k)

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Intervals that carry the doubt in `linf` and M/k, and the scatter of the sample."""
        return _limits(self._found(), level)

    def chance_below(
        self, mark: float, *, year: int | None = None, of: str = "spawning_ratio"
    ) -> float:
        """The chance that the spawning ratio is under `mark`, if the method's assumptions hold.

        With a change of sex, `of` may be "female_ratio" or "male_ratio".
        """
        _inputs.choice("of", of, names := self.stock._names)
        mark = _inputs.number("mark (0.4 for 40%)", mark, above=0, below=1)
        return float((self._found(year).draws[:, names.index(of)] < mark).mean())

    def plot(self, ax: Axes | None = None, *, year: int | None = None) -> Axes:
        """Draw a year's lengths, the fit, and the catch from as many recruits if never fished."""
        ax, found = style.axes(ax), self._found(year)
        stock, middle = found.stock, found.lower + found.width / 2
        groups = stock._groups(stock.linf / 100)
        gear = stock._selected(groups)
        fished, unfished = (
            gear * groups.standing(stock.M_over_k * (1 + F * gear)) for F in (stock.F_over_M, 0)
        )
        scale = found.measured.sum() / fished.sum() * found.width / np.diff(groups.edges)
        ax.bar(middle, found.measured, 0.9 * found.width, color=style.SKY, label="measured")
        ax.plot(groups.middle, scale * fished, color=style.BLUE, label="fitted")
        ax.plot(groups.middle, scale * unfished, "--", color=style.GREY, label="if never fished")
        ax.axvline(stock.maturity[0], color=style.GREEN, linestyle=":", label="half are mature")
        shown = middle[(found.measured > 0) | (found.expected > 0.01 * found.expected.max())]
        ax.set_xlim(
            max(shown[0] - 2 * found.width, 0), max(shown[-1] + found.width, stock._longest)
        )
        ax.set(xlabel=style.literal(self._label), ylabel="fish in each class")
        ax.legend()
        return ax

    def plot_years(self, ax: Axes | None = None, *, target: float = 0.4) -> Axes:
        """Draw each year's spawning ratio and its 95% interval, against a target."""
        if None in self._years:
            raise DataError("The lengths came without years. Give year= to spawning_ratio.")
        ax, table = style.axes(ax), self.by_year
        ax.vlines(table.index, table["lower"], table["upper"], color=style.SKY)
        ax.plot(table["spawning_ratio"], "o", color=style.BLUE, label="estimate and 95% interval")
        ax.axhline(target, color=style.GREY, linestyle="--", label=f"target of {target:g}")
        ax.locator_params(axis="x", integer=True, min_n_ticks=1)
        ax.set(xlabel="year", ylabel="spawning ratio", ylim=(0, 1.02))
        ax.legend()
        return ax

    def _found(self, year: int | None = None) -> Found:
        years = self._years
        if year is not None and year not in years:
            raise DataError(f"There is no fit for {year!r}, only one{_yearly.when(list(years))}.")
        return list(years.values())[-1] if year is None else years[year]


def spawning_ratio(
    lower: Any,
    count: Any,
    *,
    linf: float,
    M_over_k: float,
    maturity: tuple[float, float],
    cv: float = 0.1,
    year: Any = None,
    linf_sd: float = 0.05,
    M_over_k_sd: float = 0.25,
    dome: tuple[float, float] | None = None,
    sex_change: tuple[float, float] | None = None,
    first_sex: str = "female",
    b: float = 3.0,
    measured: Any = None,
) -> SpawningRatio:
    """The spawning ratio, from the lengths in the catch and a life history (Hordyk et al. 2016).

    The selection and F/M of a `SteadyStock` are fitted to the counts by maximum likelihood, from
    three starts. It assumes steady recruitment and fishing, the same M at all lengths, one growth
    curve for both sexes, and that the sample stands for the whole year's catch. Unless `dome` says
    otherwise, the largest fish are taken to be as catchable as any.

    The estimates are for the life history given. For the intervals, the sample is refitted with
    other values of `linf` and M/k, and any scatter beyond the luck of sampling widens them. They do
    not allow for a broken assumption.

    Parameters
    ----------
    lower, count : array-like
        Lower class limits, and the fish in each class. Classes that are not listed are empty.
        `count` may be a table with a column for each year.
    linf, M_over_k, maturity, cv, dome, sex_change, first_sex, b
        As in `SteadyStock`. `maturity` is the lengths at 50% and 95%.
    year : array-like, optional
        The year of each row. Each year is fitted alone, and ``by_year`` has the results.
    linf_sd, M_over_k_sd : float
        The doubt in each, as the standard deviation of its logarithm: 0.05 is about 5%. The two
        errors are taken to be independent. The defaults are assumed, and suit a growth curve from
        this very stock with an M from its ages. Borrowed values deserve twice as much.
    measured : float or pandas.Series, optional
        The number of fish measured, in every year or by year, if `count` holds percentages or
        raised numbers.

    Returns
    -------
    SpawningRatio
        ``params`` has ``spawning_ratio``, ``F_over_M``, and the selection's ``l50`` and ``l95``.
        With `sex_change` it also has ``female_ratio`` and ``male_ratio``.

    Examples
    --------
    >>> import linefish as lf
    >>> life = {"linf": 60, "M_over_k": 1.5, "maturity": (33, 39)}
    >>> stock = lf.lengths.SteadyStock(**life, selection=(28, 33), F_over_M=1.5)
    >>> catch = stock.catch(width=2)
    >>> fit = lf.lengths.spawning_ratio(catch["lower"], catch["share"], **life, measured=800)
    >>> print(f"{stock.spawning_ratio:.2f}, {fit.params['spawning_ratio']:.2f}")
    0.18, 0.18
    """
    stock = SteadyStock(
        linf=linf,
        M_over_k=M_over_k,
        maturity=maturity,
        selection=maturity,
        F_over_M=0,
        cv=cv,
        b=b,
        dome=dome,
        sex_change=sex_change,
        first_sex=first_sex,
    )
    doubt = (
        _inputs.number("linf_sd (0.05 for 5%)", linf_sd, at_least=0, at_most=0.3),
        _inputs.number("M_over_k_sd (0.25 for 25%)", M_over_k_sd, at_least=0, at_most=1),
    )
    notes = list(stock._doubts)
    samples = _yearly.samples(lower, count, year, notes)
    last = list(samples.values())[-1]
    pooled = replace(last, count=np.sum([fish.count for fish in samples.values()], axis=0))
    notes += _yearly.scale(pooled, lower, stock.linf, stock.maturity[0])
    notes += _misplaced(pooled, stock)
    years, sizes = {}, _yearly.sizes(samples, measured, notes)
    for key in progress(list(samples), "years"):
        try:
            years[key] = search(Sample(samples[key], stock, doubt), sizes[key])
        except FitError as error:
            reason = str(error)
    if not years:
        raise FitError(f"{reason} Measure more fish, use narrower classes, or pool some years.")
    if failed := [key for key in samples if key not in years]:
        notes.append(caution(f"There is no estimate{_yearly.when(failed)}. {reason}"))
    notes += _doubts(years, sizes)
    notes.append(
        f"The intervals allow for a doubt of {doubt[0]:.0%} in linf and {doubt[1]:.0%} in M/k, as "
        "standard deviations. They assume that recruitment and fishing have been steady, and that "
        + ("the dome is right." if dome is not None else "large fish are fully selected.")
    )
    key, found = list(years.items())[-1]
    params = _estimates(found)
    return SpawningRatio(
        title=f"Spawning ratio from lengths{_yearly.when([key])}"
        + f", the last of {len(years)} years" * (len(years) > 1),
        params=params,
        # Half the range that holds 68%, as a few wild draws would rule a standard deviation.
        se=_limits(found, 0.6827).diff(axis=1)["upper"].rename(None) / 2,
        notes=tuple(notes),
        _years=years,
        _label=last.label,
        _doubt=doubt,
    )


def _estimates(found: Found) -> pd.Series:
    l50, l95 = found.stock.selection
    return pd.Series(
        {**found.stock.ratios, "F_over_M": found.stock.F_over_M, "l50": l50, "l95": l95}
    )


def _limits(found: Found, level: float) -> pd.DataFrame:
    estimates = _estimates(found)
    lower, upper = np.quantile(found.draws, tails(level), axis=0)
    return pd.DataFrame(
        {"lower": estimates.clip(upper=lower), "upper": estimates.clip(lower=upper)}
    )


def _misplaced(fish: Frequency, stock: SteadyStock) -> list[str]:
    """Warnings of lengths that do not suit the life history."""
    beyond = fish.count[fish.lower >= stock._longest].sum() / fish.count.sum()
    shortest = fish.lower[fish.count > 0][0]
    if stock.dome and stock.dome[0] + 2 * stock.dome[1] < shortest:
        raise DataError(
            f"The dome is best for fish of {stock.dome[0]:g}, but the shortest caught is "
            f"{shortest:g}. Give it in the unit of the lengths: turn a gape into a length first."
        )
    return _slips.told(
        f"{beyond:.0%} of the fish are longer than {stock._longest:.4g}, which none can reach with "
        "this linf and cv. If those lengths are right, linf is too low and the spawning ratio is "
        "too high." * bool(beyond > 0.01),
        f"Classes {fish.width:g} wide hide the shape of the lengths. Use classes under a tenth of "
        "linf." * (fish.width > 0.13 * stock.linf),
    )


def _doubts(years: dict[int | None, Found], sizes: dict[int | None, float]) -> list[str]:
    """A warning for each kind of doubt about the fits, which names the years that have it."""
    named: dict[str, list[int | None]] = {}
    for year, found in years.items():
        stock, ratios = found.stock, found.stock.ratios
        beyond = found.expected[np.flatnonzero(found.measured)[-1] + 1 :].sum()
        beyond /= found.measured.sum()
        signs = {
            "The lengths end abruptly{}, where the model expects larger fish. A maximum size, or "
            "large fish sold before the measuring, would do that, and make the stock look worse.": (
                beyond > 0.005 and beyond * sizes[year] > 7
            ),
            "The counts are not whole numbers{}, so the size of the sample was judged from its "
            "scatter. Give measured, the number of fish.": np.isnan(sizes[year]),
            "Under 100 fish were measured{}. The few large ones decide the answer, so measure more "
            "or pool some years.": sizes[year] < 100,
            "The lengths{} have humps or gaps that a steady stock would not. A strong year class, "
            "a mixture of gears or a sample from few trips would do that, and may bias the answer "
            "either way. Look at the plot.": found.misfit > 0.06,
            "There are as many large fish{} as without any fishing, or more. Either fishing is "
            "very light, or linf is too low or M/k too high.": stock.F_over_M == 0,
            "F is over five times M{}, which is rare and poorly estimated. It is also what a linf "
            "that is too high gives, or gear that misses large fish.": stock.F_over_M > 5,
            "The gear seems to select only the largest fish{}, so the lengths say little about "
            "fishing. Check linf.": stock.selection[0] > 0.9 * stock.linf,
            "Another selection curve fits about as well{}, with a spawning ratio of "
            f"{found.rival:.2f} against {ratios.iloc[0]:.2f} here. The sample cannot tell them "
            "apart.": np.isfinite(found.rival),
        }
        for sex, least in (("female", 0.8), ("male", 0.5)):  # it is the eggs that are counted on
            words = (
                f"The {sex}s keep a much smaller share than both sexes together{{}}. Judge the "
                f"stock by {sex}_ratio too."
            )
            signs[words] = ratios.get(f"{sex}_ratio", 1) < least * ratios.iloc[0]
        for words in filter(signs.get, signs):
            named.setdefault(words, []).append(year)
    return [caution(words.format(_yearly.when(keys))) for words, keys in named.items()]
