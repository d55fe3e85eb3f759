"""The result of ELEFAN, with its response surface and its bootstrap."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _inputs
from ..._checking._formulas import elementwise
from ..._checking._lengths import are_whole
from ..._common._parallel import Workers, replicate
from ..._common._progress import progress
from ..._common._types import Array, ArrayLike, Seed
from ...errors import DataError, caution
from ...growth.curves import phi_prime, seasonal_von_bertalanffy
from ...result import Result
from ...stats.resampled import Resampled
from . import plots
from ._dated import Dated
from .points import Peaks, restructured, rn
from .search import CIRCULAR, NEARLY, Space, past_nets

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FAST_ENOUGH = 0.85  # a resample's fastest curve must collect this share of its best curve's points


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ElefanFit(Result):
    """The growth curve that passes through most peaks. Only `bootstrap` gives intervals.

    Attributes
    ----------
    score : float
        Rn, which is 1 if the curves pass through the top of every peak and through no trough.
    explained, available : float
        The points that the curves collect (ESP), and the most that any could (ASP).
    rivals : pandas.DataFrame
        The ``lowest`` and ``highest`` linf and k among the curves that the search tried and that
        collect 90% as many points as the best. It is not a confidence interval.
    restructured : pandas.DataFrame
        The points of each class, with a column for each sample.
    times : numpy.ndarray
        The dates of those samples, as decimal years.
    """

    score: float
    explained: float
    available: float
    rivals: pd.DataFrame
    restructured: pd.DataFrame
    times: Array
    _samples: Dated
    _peaks: Peaks
    _space: Space
    _window: int
    _skip_nets: bool

    @property
    def phi_prime(self) -> float:
        """The index of growth performance. Compare it only with others for the same unit."""
        return float(phi_prime(*self.params.iloc[:2]))

    @elementwise()
    def predict(self, age: ArrayLike) -> Any:
        """The length at each age, counted in years from the anchor and not from hatching."""
        linf, k, anchor, C, ts = [*self.params, 0.0, 0.0][:5]
        return seasonal_von_bertalanffy(
            _inputs.not_negative(age=age)[0], linf, k, 0, C, ts - anchor
        )

    def plot(self, ax: Axes | None = None, *, counts: bool = False) -> Axes:
        """Draw the restructured samples, and each cohort's curve.

        Peaks point to the right of their date, and troughs to the left. With `counts`, the bars
        are the share of each sample's fish instead.
        """
        ax, fish = style.axes(ax), self._samples.counts
        shares = fish / fish.sum(axis=1, keepdims=True)
        values = shares if _inputs.flag("counts", counts) else self.restructured.to_numpy().T
        ends = plots.draw_samples(ax, self._samples, values)
        lines = plots.cohort_lines(self.params.to_numpy(), *ends, self._peaks.max_age)
        ax.plot(*lines, color=style.RED, linewidth=1.3)
        return ax

    def surface(self, steps: int = 40) -> pd.DataFrame:
        """The response surface: Rn with k in the index and linf in the columns.

        Each has `steps` values over its range, and its estimate. Each cell takes the best of 52
        anchors, one of which is the estimate. C and ts stay at their estimates. Nets are scored
        like any other curve.
        """
        steps, best = _inputs.whole("steps", steps, at_least=2), self.params.to_numpy()
        linfs, ks = (
            np.union1d(np.geomspace(low, high, steps if low < high else 1), value)
            for (low, high), value in zip(self._space.ranges, best, strict=False)
        )
        curves, rows = np.tile(best, (52 * len(linfs), 1)), []
        curves[:, 0] = linfs.repeat(52)
        curves[:, 2] += np.tile(np.arange(52) / 52, len(linfs))
        for k in progress(ks.tolist(), "Surface"):
            curves[:, 1] = k
            rows.append(self._peaks.share(curves).reshape(-1, 52).max(axis=1))
        return pd.DataFrame(
            rn(np.array(rows)), pd.Index(ks, name="k"), pd.Index(linfs, name="linf")
        )

    def plot_surface(self, ax: Axes | None = None, *, steps: int = 40) -> Axes:
        """Draw the response surface. If linf or k was held, draw Rn against the other."""
        from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

        ax, table, (linf, k) = style.axes(ax), self.surface(steps), self.params.iloc[:2]
        unit = self._samples.pooled.label.partition("(")[2]
        names = {"linf": style.literal(f"linf ({unit}" if unit else "linf"), "k": "k (per year)"}
        if 1 in table.shape:
            line = table.iloc[0] if len(table) == 1 else table.iloc[:, 0]
            ax.plot(line.index, line, color=style.BLUE)
            ax.set(xlabel=names[str(line.index.name)], ylabel="score, Rn")
            return ax
        mesh = ax.pcolormesh(table.columns, table.index, table, cmap="Blues", shading="nearest")
        ax.figure.colorbar(mesh, ax=ax, label="score, Rn")
        ax.plot(linf, k, "o", color=style.RED, markeredgecolor="white", markersize=8, clip_on=False)
        ax.set(xlabel=names["linf"], ylabel=names["k"], yscale="log")
        ax.set(xlim=table.columns[[0, -1]], ylim=table.index[[0, -1]])
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5, 7)))
        ax.yaxis.set_major_formatter(FormatStrFormatter("%g"))
        ax.yaxis.set_minor_formatter(NullFormatter())
        return ax

    def bootstrap(
        self, n: int = 200, rng: Seed = None, *, measured: float | None = None, workers: Workers = 1
    ) -> Resampled:
        """Intervals from `n` resamples, widened because ELEFAN tends to find too low a k.

        Each resample draws the dates again, and then the fish of each date. It gives two curves:
        its best, and the one with the highest k among those that collect 85% as many points. The
        intervals are percentiles of both together. That share was chosen on simulated fast
        growers, for which the best curves alone give intervals that miss the true k too often.
        The widened ones err on the safe side. They do not hold for a slow grower, for a stock
        without one spawning season, or if the ranges exclude the truth.

        Parameters
        ----------
        measured : float, optional
            The number of fish in a sample, if the counts are percentages or raised numbers.
        workers : int or function
            The number of processes, or -1 for one on each core.

        Returns
        -------
        Resampled
            With the fit's parameters and ``phi_prime``. ``samples`` has two rows for each
            resample, ``"best"`` and ``"fastest"``. Times of year lie within half a year of their
            estimates, so an anchor of -0.1 is 0.9 of the year before.

        Examples
        --------
        >>> import linefish as lf
        >>> fish = lf.datasets.load("simulated_mackerel_months")
        >>> fit = lf.lengths.elefan(fish, linf=(30, 55), k=(0.2, 2), rng=1)
        >>> fit.bootstrap(10, rng=1).samples.shape
        (20, 4)
        """
        n, counts = _inputs.whole("n", n, at_least=2), self._samples.counts
        if measured is not None:
            sizes = np.full(len(counts), _inputs.number("measured", measured, at_least=1))
        elif are_whole(counts):
            sizes = counts.sum(axis=1)
        else:
            raise DataError(
                "The counts are not whole numbers, so the size of the samples is unknown. Give "
                "measured, the number of fish in a usual sample."
            )
        work = partial(self._refit, sizes.round().astype(np.int64))
        curves = np.concatenate(replicate(work, n, rng=rng, workers=workers, label="Bootstrap"))
        best = self.params.to_numpy()
        curves -= CIRCULAR[: len(best)] * (curves - best).round()
        rows = pd.MultiIndex.from_product(
            [range(n), ["best", "fastest"]], names=["resample", "curve"]
        )
        samples = pd.DataFrame(curves, rows, self.params.index)
        return Resampled.of(
            pd.Series({**self.params, "phi_prime": self.phi_prime}),
            samples.assign(phi_prime=phi_prime(curves[:, 0], curves[:, 1])),
            method="dates and fish",
            title=f"Bootstrap of ELEFAN, {n:,} resamples of the dates and the fish",
            notes=[*self.notes, *self._cut_short(curves)],
            positive=("linf", "k"),
        )

    def _refit(self, sizes: Array, random: np.random.Generator) -> Array:
        """The best curve of one resample, and the fastest that does nearly as well."""
        samples, drawn = self._samples, random.integers(len(sizes), size=len(sizes))
        shares = samples.counts[drawn] / samples.counts[drawn].sum(axis=1, keepdims=True)
        points = restructured(random.multinomial(sizes[drawn], shares), self._window)
        peaks = Peaks.of(points, samples.times[drawn], samples.pooled, self._peaks.max_age)
        searches = past_nets(peaks, self._space, random, 0.4) if peaks.available else None
        if searches is None or searches.whole.shares.max() <= 0:
            return np.full((2, len(self._space.names)), np.nan)
        best = (searches.chosen if self._skip_nets else searches.whole).tied[-1]
        close = (searches.clear or searches.whole).within(_FAST_ENOUGH)
        return np.array([best, close[close[:, 1].argmax()]])

    def _cut_short(self, curves: Array) -> list[str]:
        """Say which intervals end where the search did."""
        places = self._space.places(curves[np.isfinite(curves).all(axis=1)])[:, :2]
        if not len(places):
            return []
        low, high = np.quantile(places, [0.025, 0.975], axis=0)
        notes = []
        for name, below, above in zip(("linf", "k"), low < 0.05, high > 0.95, strict=True):
            if below and above:
                words = f"The interval of {name} fills the range that was searched. These samples"
                notes.append(caution(f"{words} say no more about {name} than that range did."))
            elif below or above:
                notes.append(
                    f"The {'lower' if below else 'upper'} limit of {name} is near the end of the "
                    "range that was searched. A wider range might move it further."
                )
        return notes

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        names = {"lowest": "rivals from", "highest": "rivals to"}
        table = self.params.to_frame("estimate").join(self.rivals.rename(columns=names))
        words = (
            f"Rivals are curves that collect {NEARLY:.0%} as many points as the best. For "
            "intervals, use .bootstrap()."
        )
        return self.title, table, (*self.notes, words)
