"""Simple indicators of the state of a stock, from the lengths in its catch."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._checking._lengths import Frequency
from .._common._types import Array, Seed
from ..errors import DataError, caution
from ..result import Result
from ..stats.intervals import tails
from . import _yearly

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NAMES = ["lc", "mean_length", "largest_5", "p_mega"]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Indicators(Result):
    """What `indicators` found. With several years, the estimates are those of the last.

    Attributes
    ----------
    references : pandas.Series
        The value that each indicator should reach.
    lengths : pandas.Series
        Four percentiles, the class that holds the most mass, and the optimum length.
    by_year : pandas.DataFrame
        Each indicator over its reference, for each year. Under 1 is a warning sign.
    """

    references: pd.Series
    lengths: pd.Series
    by_year: pd.DataFrame
    _draws: Array

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Intervals from redrawing the fish. They hold only the luck of the sample."""
        limits = np.quantile(self._draws, tails(level), axis=0).T
        return pd.DataFrame(limits, index=NAMES, columns=["lower", "upper"])

    def summary(self) -> pd.DataFrame:
        """Each indicator and its interval, beside its reference and its ratio to that."""
        references = self.references
        return super().summary().assign(reference=references, ratio=self.params / references)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each indicator over its reference, year by year if there are several."""
        ax, table = style.axes(ax), self.by_year
        if len(table) > 1:
            for name, marker in zip(NAMES, "os^D", strict=True):
                ax.plot(table[name], marker=marker, label=name)
            ax.locator_params(axis="x", integer=True)
            ax.set_xlabel("year")
            ax.legend(ncols=4, loc="upper center")
        else:
            ax.bar(NAMES, table.iloc[0], 0.6, color=style.SKY)
            ax.set_xlabel("indicator")
        ax.axhline(1, color=style.GREY, linestyle="--")
        ax.set(ylabel="indicator over its reference", ylim=(0, 1.25 * max(1, table.max(axis=None))))
        return ax


def indicators(
    lower: Any,
    count: Any,
    *,
    linf: float,
    maturity_length: float,
    M_over_k: float = 1.5,
    year: Any = None,
    peak: str = "first",
    measured: Any = None,
    rng: Seed = 0,
) -> Indicators:
    r"""The length indicators of ICES (2015), each beside the value that it should reach.

    - ``lc`` is the first class with half the peak's count, beside the length at maturity.
    - ``mean_length`` is the mean from that class up, beside the mean if F equalled M.
    - ``largest_5`` is the mean of the largest 5% of the fish, beside 0.8 of `linf`.
    - ``p_mega`` is the share from 1.1 times the optimum length, beside 0.3.

    .. math:: L_{F=M} = \frac{L_\infty + 2 (M/k) L_c}{1 + 2 M/k}, \qquad
        L_{opt} = \frac{3 L_\infty}{3 + M/k}

    Every fish is given the midpoint of its class. The references assume a steady state, and that
    large fish are fully selected. The 0.8 and 0.3 are customary, and suit an M/k near 1.5.

    Parameters
    ----------
    lower, count, year, measured
        As in `spawning_ratio`.
    linf, maturity_length : float
        The asymptote, and the length at which half are mature, in the unit of `lower`.
    M_over_k : float
        Natural mortality over the growth rate.
    peak : {"first", "highest"}
        The peak by which ``lc`` is judged. ICES takes the first, even a chance bump. There is a
        warning if that one is under half as high as the highest.
    rng : int or numpy.random.Generator
        A seed for the intervals.

    Examples
    --------
    >>> import linefish as lf
    >>> count = [5, 40, 100, 70, 45, 25, 10, 5]
    >>> found = lf.lengths.indicators(range(20, 60, 5), count, linf=60, maturity_length=35)
    >>> found.summary()[["estimate", "reference"]].round(2)
                 estimate  reference
    lc              32.50      35.00
    mean_length     38.38      39.38
    largest_5       54.17      48.00
    p_mega           0.13       0.30
    """
    linf = _inputs.number("linf", linf, above=0)
    mature = _inputs.number("maturity_length", maturity_length, above=0)
    M_over_k = _inputs.number("M_over_k", M_over_k, above=0)
    _inputs.choice("peak", peak, ("first", "highest"))
    if mature >= linf:
        raise DataError(
            f"maturity_length ({mature:g}) must be below linf ({linf:g}). Are both in one unit?"
        )
    notes: list[str] = []
    samples = _yearly.samples(lower, count, year, notes)
    key, fish = list(samples.items())[-1]
    counts = np.array([sample.count for sample in samples.values()])
    notes += _yearly.scale(replace(fish, count=counts.sum(axis=0)), lower, linf, mature)
    notes += _yearly.life_history(linf, mature, M_over_k)
    sizes = _yearly.sizes(samples, measured, notes)
    optimum = 3 * linf / (3 + M_over_k)
    values = pd.DataFrame(_values(fish, counts, optimum, peak), list(samples), NAMES)
    at_F_of_M = (linf + 2 * M_over_k * values["lc"]) / (1 + 2 * M_over_k)
    references = values.assign(lc=mature, mean_length=at_F_of_M, largest_5=0.8 * linf, p_mega=0.3)
    if (bumps := _peak(counts, peak) < counts.max(axis=1) / 2).any():
        notes.append(
            caution(
                f"lc was judged by a small first peak{_yearly.when(list(values.index[bumps]))}, "
                'which may be chance. With peak="highest" it is '
                f"{_inputs.listed(_values(fish, counts[bumps], optimum, 'highest')[:, 0], 8)}, and "
                "the mean length and its reference change too."
            )
        )
    size, share = sizes[key], fish.count / fish.count.sum()
    draws = np.full((2, len(NAMES)), np.nan)
    if np.isnan(size):
        notes.append(
            "The counts are not whole, so the intervals need measured, the number of fish."
        )
    else:
        redrawn = _inputs.generator(rng).multinomial(round(size), share, 1000)
        draws = _values(fish, redrawn, optimum, peak)
    if few := [key for key in samples if sizes[key] < 100]:
        words = "so the largest 5% are only a handful"
        notes.append(caution(f"Under 100 fish were measured{_yearly.when(few)}, {words}."))
    percentiles = fish.middle[np.searchsorted(share.cumsum() + 1e-12, [0.25, 0.5, 0.75, 0.95])]
    lengths = dict(zip(("l25", "median", "l75", "l95"), percentiles, strict=True))
    lengths |= {"most_mass": fish.middle[np.argmax(share * fish.middle**3)], "optimum": optimum}
    return Indicators(
        title=f"Length indicators{_yearly.when([key])}",
        params=values.iloc[-1].rename(None),
        se=pd.Series(draws.std(axis=0), index=NAMES),
        notes=tuple(notes),
        references=references.iloc[-1].rename(None),
        lengths=pd.Series(lengths),
        by_year=(values / references).rename_axis("year"),
        _draws=draws,
    )


def _peak(counts: Array, peak: str) -> Array:
    """The count at the peak of each row."""
    if peak == "highest":
        return counts.max(axis=1)
    falls = np.diff(counts, append=0) < 0
    return counts[np.arange(len(counts)), falls.argmax(axis=1)]


def _values(fish: Frequency, counts: Array, optimum: float, peak: str) -> Array:
    """The four indicators for each row of counts."""
    middle, share = fish.middle, counts / counts.sum(axis=1, keepdims=True)
    lc = middle[(counts >= _peak(counts, peak)[:, None] / 2).argmax(axis=1)]
    caught = share * (middle >= lc[:, None])
    largest = np.diff(np.maximum(share.cumsum(axis=1), 0.95), prepend=0.95)
    means = [part @ middle / part.sum(axis=1) for part in (caught, largest)]
    return np.column_stack([lc, *means, share @ (middle >= 1.1 * optimum)])
