"""From fitted curves to a result: standard errors, checks of the fit, and the picture."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs
from .._common._types import Array
from ..errors import caution
from ..result import Result
from ..stats.counts import CountFit
from ..stats.optimise import slopes_at
from ..stats.rivals import with_rival
from .domes import Domes
from .experiment import Experiment

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def estimates(
    report: Callable[[Array], dict[str, float]], fit: CountFit, dispersion: float
) -> tuple[pd.Series, pd.Series, list[str]]:
    """Reported values, standard errors and notes. What the data do not fix becomes NaN."""
    params = pd.Series(report(fit.theta), dtype=float)
    slopes = slopes_at(
        lambda theta: np.array(list(report(theta).values())), fit.theta, np.ones(len(fit.theta))
    )
    se = np.sqrt(dispersion * np.abs((slopes * (fit.cov @ slopes)).sum(axis=0)))
    loose = np.linalg.norm(fit.flat @ slopes, axis=0) > 1e-4 * np.linalg.norm(slopes, axis=0)
    notes = []
    if loose.any():
        names = _inputs.listed(params.index[loose], most=8)
        notes.append(caution(f"These data do not fix {names}: other values fit equally well."))
    return params.mask(loose), pd.Series(se, index=params.index).mask(loose), notes


def scatter(data: Experiment, fit: CountFit) -> tuple[float, list[str]]:
    """How many times Poisson's variance the counts have (1 unless clearly more), and notes."""
    (count, effort), (gear, size) = data.totals, data.words
    # Pearson's statistic is erratic where less than a fish is expected, so those cells are pooled.
    large = fit.expected >= 1
    seen, due = (np.append(x[large], x[~large].sum()) for x in (count, fit.expected))
    used = len(count) - fit.df
    tests = {"about the fitted curves": (_pearson(seen, np.maximum(due, 1)), large.sum() - used)}
    daily = np.zeros(data.count.shape)
    daily[:, data.seen] = data.effort[:, data.seen] * fit.expected / effort
    for others in ((2, 3), (1, 3)):
        seen, due = data.count.sum(axis=others), daily.sum(axis=others)
        due = due * seen.sum(axis=0) / np.maximum(due.sum(axis=0), 1e-300)
        enough = due.sum(axis=0) >= np.maximum((due > 0).sum(axis=0), 1)
        seen, due = seen[:, enough], due[:, enough]
        words = f"from day to day within a {gear if others[0] == 2 else 'species'}"
        tests[words] = _pearson(seen[due > 0], due[due > 0]), (due > 0).sum() - enough.sum()
    excess = {
        words: statistic / df
        for words, (statistic, df) in tests.items()
        if df > 0 and special.chdtrc(df, statistic) < 0.005
    }
    dispersion, notes = max(excess.values(), default=1.0), []
    if excess:
        notes.append(
            caution(
                f"The counts vary {dispersion:.1f} times as much as Poisson counts would, "
                f"{max(excess, key=excess.__getitem__)}. The standard errors have been multiplied "
                f"by {dispersion**0.5:.1f}, which is rough, and does not mend a wrong model."
                + " Check them with jackknife()."
                * (len(data.days) > 1)
            )
        )
    if (stray := (count > 0) & (fit.expected < 1e-5)).any():
        at_gear, _, at_size = (at[stray] for at in data.cells)
        where = _inputs.listed(
            f"{size} {g:g} with {gear} {h:g}"
            for h, g in zip(data.gears[at_gear], data.sizes[at_size], strict=True)
        )
        notes.append(
            caution(
                f"Fish were caught where the model allows almost none: {where}. Such fish widen "
                "the curves. Check those records."
            )
        )
    return float(dispersion), notes


def _pearson(seen: Array, due: Array) -> float:
    return float(((seen - due) ** 2 / due).sum())


def beyond(data: Experiment, best: Array) -> list[str]:
    """A note if a curve has its peak outside the sizes that were caught."""
    caught = data.sizes[data.count.any(axis=(0, 1, 2))]
    outside = (best < caught[0]) | (best > caught[-1])
    if not outside.any():
        return []
    gear, size = data.words
    return [
        caution(
            f"The curve of {gear} {_inputs.listed(data.gears[outside])} has its peak outside the "
            f"range of {size} caught ({caught[0]:g} to {caught[-1]:g}), so it is an extrapolation."
        )
    ]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class DomeFit(Result):
    """What the fits for hooks and for meshes have in common."""

    dispersion: float
    _model: Domes
    _found: CountFit

    @property
    def deviance(self) -> float:
        """The Poisson deviance of the counts, after adding them up over days."""
        return self._found.deviance

    @property
    def parameters(self) -> int:
        """How many independent parameters were fitted."""
        return len(self._found.expected) - self._found.df

    @property
    def aic(self) -> float:
        """Akaike's information criterion, for Poisson counts added up over days."""
        return 2 * self.parameters - 2 * self._found.log_likelihood

    @property
    def fitted(self) -> pd.DataFrame:
        """A row for each cell, added up over days, with its ``count`` and ``expected`` count."""
        data = self._model.data
        (gear, species, size), (count, effort) = data.cells, data.totals
        return pd.DataFrame(
            {
                data.words[0]: data.gears[gear],
                "species": data.species[species],
                data.words[1]: data.sizes[size],
                "effort": effort,
                "count": count,
                "expected": self._found.expected,
            }
        )

    def _with_rival(
        self, report: Callable[[Array], dict[str, float]], others: list[CountFit], names: pd.Index
    ) -> Self:
        """This fit, with a warning if one of the `others` is as good but differs in `names`."""
        rivals = pd.DataFrame([report(other.theta) for other in others], columns=names)
        gaps = (np.array([other.deviance for other in others]) - self.deviance) / self.dispersion
        return with_rival(self, rivals, gaps, "Try a model with fewer parameters.")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each gear's catch by size: observed as points, and fitted as a line."""
        ax, (gear, size) = style.axes(ax), self._model.data.words
        totals = self.fitted.groupby([gear, size])[["count", "expected"]].sum()
        for i, value in enumerate(self._model.data.gears):
            part, colour = totals.loc[value], style.COLOURS[i % len(style.COLOURS)]
            line = "-" if i < len(style.COLOURS) else "--"
            ax.plot(part.index, part["count"], "o", color=colour, markersize=3, alpha=0.7)
            ax.plot(part.index, part["expected"], line, color=colour, label=f"{value:g}")
        gears, sizes = map(style.literal, self._model.data.labels)
        ax.set(xlabel=sizes, ylabel="fish caught in each class")
        ax.legend(title=gears)
        return ax
