"""Cycles in a yearly series, and cycles that two series share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError, caution
from .yearly import SeriesTest, anomalies, by_year, persistence

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST = 9  # years, which give four waves
RANKS = 10  # peaks tested
CELLS = 1_000_000  # simulated values held at one time


def _period_axis(ax: Axes, periods: Array) -> None:
    ticks = [p for p in (2, 3, 4, 6, 10, 20, 40, 100, 1000) if p <= 1.1 * periods.max()]
    ax.set(xscale="log", xlabel="period (years)")
    ax.set_xticks(ticks, [str(tick) for tick in ticks])
    ax.minorticks_off()


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Periodogram(SeriesTest):
    """The outcome of `periodogram`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each wave, indexed by rank from 1: its ``period`` in years, ``amplitude`` in the
        series' units and ``share`` of the variance. ``score`` is what is ranked and tested: the
        share itself, or under red noise the share once persistence is divided out. The ten
        highest have the scores needed at their rank, ``critical_5`` and ``critical_1`` (per
        cent), and a ``p_value``.
    autocorrelation : float
        The correlation of each year with the next.
    """

    autocorrelation: float

    def summary(self) -> pd.DataFrame:
        """The five highest peaks."""
        table = self.table.head(5)
        hidden = ["score"] if table["score"].equals(table["share"]) else []
        return table.drop(columns=[*hidden, "critical_1"])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each wave's score, with the level that the highest must pass."""
        ax, table = style.axes(ax), self.table
        ax.vlines(table["period"], 0, table["score"], color=style.BLUE)
        style.points(ax, table["period"], table["score"])
        level = table["critical_5"].iloc[0]
        ax.axhline(level, color=style.RED, linestyle="--", label="5% level for the highest")
        _period_axis(ax, table["period"].to_numpy())
        plain = table["score"].equals(table["share"])
        ax.set_ylabel("share of the variance" if plain else "share, less persistence")
        ax.set_ylim(0, 1.2 * max(level, table["score"].max()))
        ax.legend(loc="upper left")
        return ax


def _shares(values: Array, red: bool = False) -> Array:
    """Each wave's share of each row of anomalies, from the longest wave to the shortest."""
    from scipy import signal

    waves = slice(1, (values.shape[-1] + 1) // 2)
    frequency, power = signal.periodogram(values, detrend=False)
    power = power[..., waves]
    if red:
        rho = persistence(values)[..., None]
        power = power * (1 - 2 * rho * np.cos(2 * np.pi * frequency[waves]) + rho**2)
    return power / power.sum(axis=-1, keepdims=True)


def _chance_peaks(
    count: int, rho: float, red: bool, detrend: bool, n: int, rng: np.random.Generator
) -> Array:
    """The highest scores (n, ranks) of simulated noise that is treated as the data were."""
    from scipy import signal

    peaks, batch = [], max(1, CELLS // count)
    for done in range(0, n, batch):
        noise = rng.standard_normal((min(batch, n - done), count))
        if red:
            noise[:, 0] /= np.sqrt(1 - rho**2)
            noise = signal.lfilter([1], [1, -rho], noise)
        noise = signal.detrend(noise, type="linear" if detrend else "constant")
        peaks.append(-np.sort(-_shares(noise, red))[:, :RANKS])
    return np.concatenate(peaks)


def periodogram(
    year: ArrayLike,
    x: ArrayLike,
    *,
    detrend: bool = False,
    noise: str = "white",
    n: int = 10_000,
    rng: Seed = None,
) -> Periodogram:
    r"""Split a yearly series into waves, and test the highest peaks by their rank.

    .. math:: g_k = \frac{a_k^2 + b_k^2}{\sum_j (a_j^2 + b_j^2)}

    :math:`a_k` and :math:`b_k` are the sizes of the cosine and sine that fit k times into the
    series (Bergh 1986, equations 6.1 to 6.7). With an even number of years, the wave of exactly
    two years has no sine and is left out. The highest share is compared with the highest in
    simulated normal noise, the second with the second, and so on (Shimshoni 1971). Each rank is
    a separate test, so a lower rank that passes alone is weak evidence.

    Parameters
    ----------
    year, x : array-like
        A value for every year. Take logarithms of a series that varies by factors.
    detrend : bool
        Remove a straight line first. A trend would show as a long wave.
    noise : {"white", "red"}
        What chance is taken to look like. White noise has independent years. In red noise each
        year carries over a part of the last, which is estimated from the series.
    n : int
        The number of simulated series.
    rng : int or numpy.random.Generator, optional
        The seed.

    Returns
    -------
    Periodogram

    Examples
    --------
    >>> import numpy as np, linefish as lf
    >>> year = np.arange(1950, 1990)
    >>> x = np.sin(2 * np.pi * year / 5) + np.random.default_rng(1).normal(0, 0.7, 40)
    >>> top = lf.stats.periodogram(year, x, rng=1).table.loc[1]
    >>> print(top["period"], top["p_value"] < 0.01)
    5.0 True
    """
    detrend = _inputs.flag("detrend", detrend)
    _inputs.choice("noise", noise, ("white", "red"))
    n, random = _inputs.whole("n", n, at_least=100), _inputs.generator(rng)
    notes: list[str] = []
    series, red = by_year(year, notes, x=x)["x"], noise == "red"
    if (count := len(series)) < FEWEST:
        raise DataError(f"A periodogram needs at least {FEWEST} years, but x has {count}.")
    values = anomalies(series, detrend)
    waves = np.arange(1, (count + 1) // 2)
    if np.abs(np.fft.rfft(values)[waves]).max() < 1e-8:
        raise DataError("x only alternates between two values, so it holds no longer wave.")
    # A straight line is orthogonal to what it leaves, so this is the spread of what is left.
    spread = np.mean(values * (series.to_numpy() - series.mean()))
    rho = float(persistence(values))
    table = pd.DataFrame(
        {
            "period": count / waves,
            "amplitude": 2 * spread * np.abs(np.fft.rfft(values)[waves]) / count,
            "share": _shares(values),
            "score": _shares(values, red),
        }
    ).sort_values("score", ascending=False)
    table.index = pd.RangeIndex(1, len(table) + 1, name="rank")

    chance = _chance_peaks(count, rho, red, detrend, n, random)
    tested = table.index[:RANKS]
    for percent in (5, 1):
        table[f"critical_{percent}"] = pd.Series(np.percentile(chance, 100 - percent, 0), tested)
    beaten = (chance >= table["score"].to_numpy()[:RANKS]).sum(axis=0)
    table["p_value"] = pd.Series((beaten + 1) / (n + 1), tested)

    if not red and rho > 2 / np.sqrt(count):
        notes.append(
            caution(
                f"Each year resembles the last (correlation {rho:.2f}). A trend or mere "
                'persistence would then pass as a long cycle: try detrend=True and noise="red".'
            )
        )
    if table.loc[1, "p_value"] < 0.05 and table.loc[1, "period"] > count / 3:  # type: ignore[operator]
        notes.append(
            caution("The strongest wave fits fewer than three times, too few to call it a cycle.")
        )
    return Periodogram(
        title=f"Periodogram of {count} years{', detrended' if detrend else ''}, "
        f"against {noise} noise",
        table=table,
        notes=tuple(notes),
        autocorrelation=rho,
    )


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Coherency(SeriesTest):
    """The outcome of `coherency`.

    Attributes
    ----------
    table : pandas.DataFrame
        For each ``period`` in years: the squared ``coherency``, its ``p_value``, and the ``lag``
        in years by which y follows x. A lag is known only to within whole periods.
    critical : float
        The squared coherency that unrelated series pass at 5% of the periods.
    """

    critical: float

    def summary(self) -> pd.DataFrame:
        """The five most coherent periods."""
        return self.table.nlargest(5, "coherency")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the squared coherency at each period, with its 5% level."""
        ax, table = style.axes(ax), self.table
        ax.plot(table.index, table["coherency"], "o-", color=style.BLUE)
        ax.axhline(self.critical, color=style.RED, linestyle="--", label="5% level")
        _period_axis(ax, table.index.to_numpy())
        ax.set(ylabel="squared coherency", ylim=(0, 1.1))
        ax.legend(loc="upper left")
        return ax


def coherency(year: ArrayLike, x: ArrayLike, y: ArrayLike, *, width: int = 5) -> Coherency:
    r"""Measure how closely two yearly series move together at each period, whatever the lag.

    .. math:: W = \frac{|f_{xy}|^2}{f_{xx} f_{yy}}, \qquad p = (1 - W)^{\text{width} - 1}

    The spectra f are averaged over `width` neighbouring waves (Bergh 1986, equations 6.9 to 6.11,
    with a flat window in place of his trapezium). Without that W would always be 1. Each
    p-value is for one period chosen beforehand, and neighbouring periods share their waves.

    Trends would leak into every period and make unrelated series look coherent. So each series
    first loses its straight line, and both pass through one filter that removes their mean
    persistence. That costs the first year, and changes neither the true W nor the lag.

    Parameters
    ----------
    year, x, y : array-like
        A value of each for every year.
    width : int
        An odd number of waves, from 3 up. More give a steadier but more blurred picture, and
        understate W if the lag is more than about a quarter of the years divided by `width`.

    Returns
    -------
    Coherency

    Examples
    --------
    >>> import numpy as np, linefish as lf
    >>> x = np.random.default_rng(1).normal(size=102)
    >>> shared = lf.stats.coherency(range(101), x[1:], x[:-1]).table.loc[10.0]
    >>> print(f"{shared['coherency']:.1f} at a lag of {shared['lag']:.0f}")
    1.0 at a lag of 1
    """
    from scipy import signal

    width = _inputs.whole("width", width, at_least=3)
    if width % 2 == 0:
        raise DataError(f"width must be odd, so that it has a middle wave, not {width}.")
    notes: list[str] = []
    data = by_year(year, notes, x=x, y=y)
    if len(data) < 2 * width + 4:
        raise DataError(
            f"A width of {width} needs at least {2 * width + 4} years, but there are {len(data)}."
        )
    both = np.array([anomalies(data[name], detrend=True) for name in data])
    first, second = both[:, 1:] - persistence(both).mean() * both[:, :-1]
    count = len(first)
    waves = np.arange(1, (count + 1) // 2)

    def smoothed(a: Array, b: Array) -> Array:
        spectrum = signal.csd(a, b, window="boxcar", nperseg=count)[1]
        return np.convolve(spectrum[waves], np.ones(width), mode="valid")

    cross = smoothed(first, second)
    power = smoothed(first, first).real * smoothed(second, second).real
    squared = np.minimum(np.abs(cross) ** 2 / power, 1)
    period = count / waves[width // 2 : -(width // 2)]
    columns = {
        "coherency": squared,
        "lag": -np.angle(cross) * period / (2 * np.pi),
        "p_value": (1 - squared) ** (width - 1),
    }
    return Coherency(
        title=f"Squared coherency over {len(data)} years, in bands of {width} waves",
        table=pd.DataFrame(columns, index=pd.Index(period, name="period")),
        notes=tuple(notes),
        critical=1 - 0.05 ** (1 / (width - 1)),
    )
