"""Whether one yearly series follows another."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs
from .._common._types import ArrayLike
from ..errors import DataError, caution
from .yearly import SeriesTest, anomalies, by_year, persistence

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST = 6  # pairs of years at any lag
FEW = 10  # independent pairs; with fewer the test is rough


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LaggedCorrelation(SeriesTest):
    """The outcome of `lagged_correlation`.

    Attributes
    ----------
    table : pandas.DataFrame
        For each ``lag``: the correlation ``r``, the ``pairs`` of years behind it, the number of
        ``independent`` pairs that they are worth, the size of r that is ``critical`` at 5%, and
        the two-sided ``p_value``. The last two are for a lag chosen beforehand.
    lag : int
        The lag with the strongest evidence of a correlation, of either sign.
    r : float
        The correlation at that lag.
    p_value : float
        Its p-value times the number of lags tried, which allows for the search.
    """

    lag: int
    r: float
    p_value: float

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the correlation at each lag, over the range that chance gives at any one lag."""
        ax, table = style.axes(ax), self.table
        reach = table["critical"]
        look = {"color": style.GREY, "alpha": 0.2, "linewidth": 0, "label": "95% of chance values"}
        ax.fill_between(table.index, -reach, reach, **look)  # type: ignore[arg-type]
        ax.vlines(table.index, 0, table["r"], color=style.BLUE)
        style.points(ax, table.index, table["r"])
        ax.locator_params(axis="x", integer=True)
        ax.set(xlabel="lag (years)", ylabel="correlation", ylim=(-1, 1))
        ax.legend(loc="lower left")
        return ax


def lagged_correlation(
    year: ArrayLike, x: ArrayLike, y: ArrayLike, *, max_lag: int = 8, detrend: bool = False
) -> LaggedCorrelation:
    r"""Correlate x in each year with y in the same year, a year later, and so on.

    This is Pearson's correlation at each lag (Bergh 1986, section 6.4.1). Years that resemble
    their neighbours are not independent, so the t test counts n pairs as only

    .. math:: n^* = n\, \frac{1 - \rho_x \rho_y}{1 + \rho_x \rho_y}

    and never as more than n. :math:`\rho` is each series' correlation with itself a year later
    (Bartlett 1935). That allows for persistence which fades steadily, but not for cycles. For
    short and strongly persistent series the test errs on the cautious side.

    Parameters
    ----------
    year, x, y : array-like
        The two series; x is the one thought to lead. Either may have gaps.
    max_lag : int
        The longest lag, in years. With 0 this is a test of an ordinary correlation.
    detrend : bool
        Remove a straight line from each series first.

    Returns
    -------
    LaggedCorrelation

    Examples
    --------
    >>> import linefish as lf
    >>> islands = lf.datasets.load("simulated_guano_islands")
    >>> lf.stats.lagged_correlation(islands.index, islands["nursery"], islands["adult"]).lag
    3
    """
    detrend = _inputs.flag("detrend", detrend)
    max_lag = _inputs.whole("max_lag", max_lag)
    notes: list[str] = []
    data = by_year(year, notes, x=x, y=y, gaps=True)
    for name in data:
        if (known := int(data[name].count())) < FEWEST:
            raise DataError(f"A correlation needs at least {FEWEST} years, but {name} has {known}.")
    first, second = (anomalies(data[name], detrend) for name in data)
    rows = []
    for lag in range(min(max_lag, len(data)) + 1):
        pairs = np.array([first[: len(data) - lag], second[lag:]])
        pairs = pairs[:, ~np.isnan(pairs).any(axis=0)]
        if pairs.shape[1] < FEWEST or pairs.std(axis=1).min() < 1e-10:
            raise DataError(
                f"At a lag of {lag}, x and y share {_inputs.counted(pairs.shape[1], 'year')}. "
                f"They need at least {FEWEST}, over which both vary."
                + (" Lower max_lag." if lag else "")
            )
        rows.append((np.corrcoef(pairs)[0, 1], pairs.shape[1]))
    table = pd.DataFrame(rows, columns=["r", "pairs"]).rename_axis("lag")

    shared = max(0.0, float(persistence(first) * persistence(second)))
    table["independent"] = np.maximum(table["pairs"] * (1 - shared) / (1 + shared), 3)
    half = (table["independent"] - 2) / 2
    table["critical"] = np.sqrt(1 - special.betaincinv(half, 0.5, 0.05))
    table["p_value"] = special.betainc(half, 0.5, 1 - table["r"] ** 2)

    if len(missing := data.index[data.isna().any(axis=1)]):
        notes.append(caution(f"Left out the pairs that lack x or y, in {_inputs.listed(missing)}."))
    if (worth := table["independent"].iloc[0]) < FEW:
        notes.append(
            caution(
                f"These series are worth only about {worth:.0f} independent years, so the "
                "p-values are rough. Any two series with trends are correlated."
            )
        )
    best = int(np.lexsort([-table["r"].abs(), table["p_value"]])[0])
    r, p_value = table["r"].iloc[best], min(1.0, len(table) * table["p_value"].iloc[best])
    return LaggedCorrelation(
        title=f"Lagged correlation{', detrended' if detrend else ''}: {r:.2f} at lag {best}, "
        f"p = {p_value:.2g}{f' allowing for {len(table)} lags' if max_lag else ''}",
        table=table,
        notes=tuple(notes),
        lag=best,
        r=float(r),
        p_value=float(p_value),
    )
