"""A result that is held as draws from a posterior."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._display import figures
from .._common._types import Array
from ..errors import DataError
from ..result import Result
from .intervals import tails
from .priors import Prior

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Posterior(Result):
    """``params`` holds the medians of the draws, and ``se`` their standard deviations.

    Attributes
    ----------
    draws : dict
        For each quantity, an array with a row for each chain, in the order drawn. ArviZ takes
        it as ``arviz_base.from_dict({"posterior": fit.draws})``.
    priors : dict
        The `Prior` of each quantity that was given one.
    """

    draws: dict[str, Array]
    priors: dict[str, Prior]

    @classmethod
    def _of(cls, draws: dict[str, Array], names: Sequence[str], **fields: Any) -> Self:
        """The result whose ``params`` are the draws of these `names`."""
        params = pd.Series({name: np.median(draws[name]) for name in names})
        se = pd.Series({name: np.std(draws[name] - params[name]) for name in names})
        return cls(params=params, se=se, draws=draws, **fields)

    def _lock(self) -> None:
        super()._lock()
        for values in self.draws.values():
            values.flags.writeable = False

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Credible intervals, in the columns ``lower`` and ``upper``: the middle of the draws."""
        rows = {name: np.quantile(self.draws[name], tails(level)) for name in self.params.index}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["lower", "upper"])

    def chance(self, name: str, *, below: float | None = None, above: float | None = None) -> float:
        """The share of the draws in which a quantity is `below` a mark, `above` one, or both."""
        _inputs.choice("name", name, self.draws)
        if below is None and above is None:
            raise DataError("Give the mark, as in below=0.5 or above=1.")
        low = -np.inf if above is None else _inputs.number("above", above)
        high = np.inf if below is None else _inputs.number("below", below, above=low)
        return float(np.mean((self.draws[name] > low) & (self.draws[name] < high)))

    def learnt(self) -> pd.DataFrame:
        """Each prior beside its posterior: the medians and the 95% intervals.

        ``doubt_left`` is the posterior's standard deviation over the prior's, on logarithms.
        Near 1, the data did not narrow the prior.
        """
        rows, points = {}, [0.5, *tails(0.95)]
        for name, prior in self.priors.items():
            draws = self.draws[name]
            left = np.log(draws).std() / prior.moments[1]
            rows[name] = [*prior.quantile(points), *np.quantile(draws, points), left]
        columns = [f"{kind}{end}" for kind in ("prior", "posterior") for end in _ENDS]
        return pd.DataFrame.from_dict(rows, orient="index", columns=[*columns, "doubt_left"])

    def plot_prior(self, name: str, ax: Axes | None = None) -> Axes:
        """Draw one quantity's prior as a line, and its posterior as bars, on a log axis."""
        from matplotlib import ticker

        _inputs.choice("name", name, self.priors)
        ax, prior, logs = style.axes(ax), self.priors[name], np.log(self.draws[name]).ravel()
        low, high = np.quantile(logs, [0.001, 0.999])
        counts, edges = np.histogram(logs, 40 if len(logs) > 2000 else 15, (low, high))
        heights = counts / np.diff(edges) / len(logs)
        ax.stairs(heights, np.exp(edges), fill=True, color=style.SKY, label="posterior")
        ends = np.clip(np.log(prior.quantile([0.005, 0.995])), low - 4, high + 4)
        low, high = min(low, ends[0]), max(high, ends[1])
        values = np.exp(np.linspace(low, high, 300) + (high - low) * np.linspace(-0.05, 0.05, 300))
        ax.plot(values, prior.density(values), "--", color="black", linewidth=1.5, label="prior")
        ax.set(xscale="log", xlabel=style.literal(name), ylabel="weight of belief", yticks=[])
        if high - low > 1.5:
            steps = (1,) if high - low > 5 else (1, 3) if high - low > 2.8 else (1, 2, 5)
            ax.xaxis.set_major_locator(ticker.LogLocator(subs=steps))
        else:
            ax.xaxis.set_major_locator(ticker.MaxNLocator(4))
        ax.xaxis.set_major_formatter(lambda value, _: figures(value, 3))
        ax.xaxis.set_minor_locator(ticker.NullLocator())
        ax.set_ylim(0, 1.3 * ax.get_ylim()[1])
        ax.legend(loc="upper center", ncols=2, columnspacing=1, handlelength=1.5)
        return ax

    def plot_priors(self) -> Any:
        """Draw every prior beside its posterior, and return the panels."""
        names = list(self.priors)
        if not names:
            raise DataError("Every quantity was fixed, so there is no prior to draw.")
        columns = 2 if len(names) == 4 else min(len(names), 3)
        rows = -(-len(names) // columns)
        panels = np.ravel(style.panels(rows, columns, size=(8, 0.3 + 2.2 * rows)))
        for name, ax in zip(names, panels, strict=False):
            self.plot_prior(name, ax)
        for ax in panels[len(names) :]:
            ax.remove()
        return panels[: len(names)]

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        title, table, notes = super()._shown()
        return title, table.drop(columns="se").rename(columns={"estimate": "median"}), notes


_ENDS = ("", "_lower", "_upper")
