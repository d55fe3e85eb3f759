"""What constant catches would do to a stock whose state and production are in doubt."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs, _labels
from .._common import _display
from .._common._progress import progress
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError, caution
from ..result import Frozen
from .schaefer_fox import step
from .state_space_model.drawn import Drawn

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LONGEST = 200  # years; more is a date, given in place of a number of years


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Outlook(Frozen, _display.Shown):
    """What `StateSpaceFit.project` returns. A row is the start of a year, and a column a catch.

    Attributes
    ----------
    chance : pandas.DataFrame
        The chance that the stock is above the mark.
    median, lower, upper : pandas.DataFrame
        The biomass as a share of K, with its 95% interval.
    emptied : pandas.DataFrame
        The chance that by then the stock has failed to give its catch.
    mark : float or None
        A share of K, or None for the level that gives MSY.
    """

    title: str
    chance: pd.DataFrame
    median: pd.DataFrame
    lower: pd.DataFrame
    upper: pd.DataFrame
    emptied: pd.DataFrame
    mark: float | None
    notes: tuple[str, ...]

    def summary(self) -> pd.DataFrame:
        """A row for each catch: the state of the stock at the end."""
        tables = {"chance_above": self.chance, "B_over_K": self.median, "lower": self.lower}
        tables |= {"upper": self.upper, "chance_emptied": self.emptied}
        return pd.DataFrame({name: table.iloc[-1] for name, table in tables.items()})

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the chance of being above the mark by year, with a line for each catch."""
        ax = style.axes(ax)
        for (catch, chance), marker in zip(self.chance.items(), cycle("os^DvP"), strict=False):
            ax.plot(chance, marker=marker, markersize=4, label=f"{catch:g}")
        ax.set(xlabel="year", ylabel=f"chance of being above {_named(self.mark)}")
        ax.set_ylim(-0.02, 1.02)
        ax.locator_params(axis="x", integer=True)
        ax.legend(title="catch", loc="center left", bbox_to_anchor=(1, 0.5))
        return ax

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return self.title, self.summary().round(2), self.notes


def _named(mark: float | None) -> str:
    return "the MSY level" if mark is None else f"{100 * mark:g}% of K"


def project(fit: Drawn, catch: ArrayLike, years: int, mark: float | None, rng: Seed) -> Outlook:
    """See `StateSpaceFit.project`."""
    if isinstance(catch, pd.Series) and _labels.are_years(_labels.numbers(catch.index)):
        raise DataError(
            "quota is labelled by year, but each value is tried as a constant catch of its own. "
            "Give a list, such as [80, 100, 120]."
        )
    levels = _inputs.numeric("quota", [catch] if np.ndim(catch) == 0 else catch)
    if not len(levels) or not (levels >= 0).all():
        raise DataError("quota must be one or more constant catches to try, each zero or more.")
    if _inputs.whole("years", years, at_least=1) > LONGEST:
        raise DataError(f"years is how many years to look ahead, at most {LONGEST}, not {years}.")
    if mark is not None:
        mark = _inputs.number("threshold (a share of K, so 0.4 for 40%)", mark, above=0, at_most=1)
    draws, known = {name: values.ravel() for name, values in fit.draws.items()}, fit._records.catch
    r, K, p = draws["r"], draws["K"], draws.get("p", fit._beliefs.p)
    sd: Any = draws.get("process_sd", fit._beliefs.shared["process_sd"])
    line, seed = (
        draws["B_msy"] / K if mark is None else mark,
        _inputs.generator(rng).integers(2**63),
    )

    def future(level: float) -> Array:
        random, left, rows = np.random.default_rng(seed), draws["B_over_K"], []
        for taken in [fit._catch[-1], *[level] * int(years)]:
            left = step(left, r, p, taken / K) * np.exp(sd * random.standard_normal(len(K)))
            points = np.quantile(left, [0.5, 0.025, 0.975])
            rows.append([np.mean(left > line), *points, np.mean(left == 0)])
        return np.array(rows)

    levels = pd.unique(levels)
    tables = np.array([future(level) for level in progress(levels.tolist(), "Projecting")]).T
    first = known.index[-1] + 1
    index = pd.RangeIndex(first, first + int(years) + 1, name="year")
    columns = pd.Index(levels, name="catch")
    chance, median, lower, upper, emptied = (pd.DataFrame(t, index, columns) for t in tables)
    notes = [
        f"chance_above is the chance of being above {_named(mark)} at the start of {index[-1]}. "
        "Good and bad years are taken to be independent, and the catch never to be revised."
    ]
    if levels.max() > 0 and not known.max() / 200 < levels.max() < 20 * known.max():
        notes.append(
            caution(
                f"The catches to try reach {levels.max():g}, but those of the past reach "
                f"{known.max():g}. Are they in the same unit?"
            )
        )
    return Outlook(
        title=f"Constant catches from {first} to {index[-2]}",
        chance=chance,
        median=median,
        lower=lower,
        upper=upper,
        emptied=emptied,
        mark=mark,
        notes=tuple(notes),
    )
