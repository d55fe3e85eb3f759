"""Catch-MSY: the stocks that could have given a series of catches and ended where assumed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import style
from .._checking import _inputs
from .._common._display import figures
from .._common._progress import progress
from .._common._types import Array, Seed
from ..errors import DataError, FitError, caution
from ..stats.posterior import Posterior
from ..stats.priors import Prior
from ._beliefs import span
from ._history import History
from ._records import read_catch
from .schaefer_fox import FASTEST, TITLES, peak, shape

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BATCH = 20_000
FEWEST, ENOUGH = 20, 100  # stocks kept: with fewer there is no answer, or only a rough one


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CatchOnlyFit(Posterior):
    """What `catch_only` returns.

    ``draws`` holds the stocks that were kept, as one chain of independent draws. It has their
    ``start_depletion`` and ``end_depletion`` too. Those are left out of ``params``, because they
    were assumed.

    Attributes
    ----------
    tried, kept : int
        The numbers of stocks.
    """

    tried: int
    kept: int
    _refused: Array  # r and K for some of the stocks that were not kept

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the pairs of r and K that were kept, among some of those that were not."""
        ax, r, K = style.axes(ax), self.draws["r"][0, :2000], self.draws["K"][0, :2000]
        ax.plot(*self._refused, ".", color="0.8", markersize=3, label="thrown away")
        ax.plot(r, K, ".", color=style.BLUE, markersize=3, label="kept")
        ax.set(xlabel="r (per year)", ylabel="K (in the unit of the catch)")
        ax.legend(loc="upper right", frameon=True, framealpha=1, markerscale=3)
        return ax


def catch_only(
    catch: Any,
    *,
    r: Any,
    K: Any,
    start_depletion: Any,
    end_depletion: Any,
    n: int = 30_000,
    rng: Seed = None,
    model: str = "schaefer",
    p: float | None = None,
) -> CatchOnlyFit:
    r"""Estimate MSY from catches and an assumed state of the stock (Martell and Froese 2013).

    .. math:: B_{t+1} = B_t + P(B_t) - C_t

    Many stocks are drawn evenly from the ranges, and each is put through the catches, with no good
    or bad years. One is kept if it is never emptied, never passes K, and ends in the assumed range.

    **This is not an estimate of the stock's state.** Catches alone cannot tell a stock that has
    collapsed from a fleet that has left. The state that comes out is the one that was put in, and
    MSY depends on it. With any index of abundance, use `state_space`.

    The method also takes the catches to say nothing of the stock, as if set by quota. Where they
    were a share of a stock that was fished hard, its MSY runs low, and its interval often misses.

    Parameters
    ----------
    catch : pandas.Series
        The whole fishery's catch by year, in any unit of mass. A closed year is 0.
    r : pair of float
        The least and the greatest rate of growth, per year. Here and below, a single number fixes
        the value.
    K : pair of float
        The range of the carrying capacity, in the unit of the catch. From the largest catch to 50
        times that will usually hold all the stocks that can be kept.
    start_depletion, end_depletion : pair of float
        The ranges of the biomass as a share of K, before the first catch and after the last.
    n : int
        The number of stocks to try.
    rng : int or numpy.random.Generator, optional
        A seed.
    model, p
        The production curve P, as in `Stock`.

    Returns
    -------
    CatchOnlyFit
        With the medians of ``r``, ``K`` and ``msy`` among the stocks that were kept.

    Examples
    --------
    >>> import linefish as lf
    >>> catch = lf.datasets.load("hake_catch_effort").set_index("year")["catch"]
    >>> ranges = {"r": (0.2, 0.8), "K": (250, 5000), "start_depletion": (0.6, 1)}
    >>> fit = lf.production.catch_only(catch, **ranges, end_depletion=(0.2, 0.6), rng=1)
    >>> print(f"{fit.params['msy']:.0f}")
    121
    """
    notes: list[str] = []
    catches = read_catch(catch, notes)[0]
    if (p := shape(model, p)) is None:
        raise DataError("Catches alone cannot show the shape of the curve. Give p.")
    ranges = {
        "r": _range("r", r, above=0, below=FASTEST),
        "K": _range("K", K, above=0),
        "start_depletion": _range(
            "start_depletion (a share of K)", start_depletion, above=0, at_most=1
        ),
    }
    low, high = _range("end_depletion (a share of K)", end_depletion, at_least=0, at_most=1)
    if low == high:
        raise DataError("end_depletion must be a range, as no stock ends at one value exactly.")
    n, random = _inputs.whole("n", n, at_least=ENOUGH), _inputs.generator(rng)
    history = History(catches.index[0], catches.to_numpy(), p, None)
    least, most = np.array(list(ranges.values())).T[:, :, None]
    parts, under = [], 0
    for done in progress(range(0, n, BATCH), "Trying stocks"):
        stocks = random.uniform(least, most, (3, min(BATCH, n - done)))
        with np.errstate(all="ignore"):
            path = history.path(stocks[0], catches.max() / stocks[1], p, stocks[2])
        keep = (path.max(axis=0) <= 1) & (path[-1] >= low) & (path[-1] <= high)
        parts.append(np.vstack([stocks, path[-1]])[:, keep])
        under += int((~(path[-1] >= low)).sum())
        if not done:
            refused = stocks[:2, ~keep][:, :3000]
    draws = dict(zip([*ranges, "end_depletion"], np.hstack(parts)[:, None], strict=True))
    kept = draws["r"].size
    if kept < FEWEST:
        raise FitError(_too_few(n, kept, under, catches.max()))
    level, pressure = peak(p)
    draws["msy"] = draws["r"] * pressure * draws["K"] * level
    doubts = []
    if kept < ENOUGH:
        sizes = span(draws["K"].min(), draws["K"].max())
        doubts.append(
            f"Only {kept} of {n:,} stocks were kept, so the intervals are rough. Raise n, or "
            f"narrow K towards those kept, which run from {sizes}."
        )
    bottom, top = ranges["K"]
    if top > bottom and np.mean(draws["K"] > top - (top - bottom) / 10) > 0.05:
        doubts.append(
            "Stocks at the top of the range of K are still kept. So that limit decides how large "
            "K and MSY can be, and the catches do not."
        )
    ranges["end_depletion"] = low, high
    return CatchOnlyFit._of(
        draws,
        ["r", "K", "msy"],
        title=f"{TITLES[model]} model from catches alone, {catches.index[0]} to "
        f"{catches.index[-1]}: {kept:,} of {n:,} stocks kept",
        notes=(
            *notes,
            *map(caution, doubts),
            f"The status of the stock was assumed, not estimated. It ends at {low:.0%} to "
            f"{high:.0%} of K because only such stocks were kept. Do not report that as a finding. "
            "MSY rests on it too, so try another range.",
        ),
        priors={name: Prior.uniform(a, b) for name, (a, b) in ranges.items() if a < b},
        tried=n,
        kept=kept,
        _refused=refused,
    )


def _range(name: str, given: Any, **limits: float) -> tuple[float, float]:
    ends = [given, given] if np.ndim(given) == 0 else list(given)
    if len(ends) != 2 or isinstance(given, Prior):
        raise DataError(f"{name} must be a range, (lowest, highest), not {given!r:.60}.")
    low, high = (_inputs.number(name, end, **limits) for end in ends)
    if low > high:
        raise DataError(
            f"{name} must be a range, (lowest, highest), not {given!r:.60}. It is state_space "
            "that takes a median and an sd."
        )
    return low, high


def _too_few(n: int, kept: int, under: int, largest: float) -> str:
    """What became of the stocks, and what to change."""
    over = n - kept - under
    if not over:
        advice = "Allow a larger K or r, and check that K is in the unit of the catch"
    elif not under:
        advice = "Allow a smaller K or r, and check that K is in the unit of the catch"
    else:
        advice = "Raise n, widen end_depletion, or narrow a range of K that is very wide"
    return (
        f"Only {kept} of {n:,} stocks could be kept, and at least {FEWEST} are needed: {under:,} "
        f"were emptied or ended too low, and {over:,} ended too high or passed K. {advice}. The "
        f"largest catch is {figures(largest)}."
    )
