"""What every estimator returns."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import special

from . import style
from ._checking import _inputs
from ._common import _display

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._common._types import Array

_BEND = 0.01  # the share of a positive estimate below which its lower limit is bent


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Frozen:
    """An object that cannot be changed: its arrays are read-only and its tables come as copies."""

    def __post_init__(self) -> None:
        self._lock()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._lock()

    def _lock(self) -> None:
        for field in fields(self):
            value = object.__getattribute__(self, field.name)
            if isinstance(value, np.ndarray):
                view = value.view()
                view.flags.writeable = False
                object.__setattr__(self, field.name, view)

    if not TYPE_CHECKING:  # a type checker would take this to mean that any attribute exists

        def __getattribute__(self, name: str) -> Any:
            value = object.__getattribute__(self, name)
            changeable = isinstance(value, pd.Series | pd.DataFrame | dict) and name != "__dict__"
            return value.copy() if changeable else value


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result(Frozen, _display.Shown):
    """Estimates, with their standard errors and whatever should be known about them.

    Attributes
    ----------
    title : str
        What was estimated, and how.
    params : pandas.Series
        The estimates, by name.
    se : pandas.Series
        Their standard errors. NaN where the data cannot give one.
    notes : tuple of str
        Rows left out, doubtful assumptions and choices made.
    df : float
        Degrees of freedom for intervals. Infinite for intervals from the normal distribution.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.stats.linear([1, 2, 3, 4], [2.1, 3.9, 6.2, 7.8])
    Straight line, 4 points
               estimate      se  lower 95%  upper 95%
    intercept      0.15   0.248     -0.917      1.217
    slope          1.94 0.09055       1.55       2.33
    """

    title: str
    params: pd.Series
    se: pd.Series
    notes: tuple[str, ...] = ()
    df: float = np.inf
    # The estimates that cannot be zero or less. A subclass gives this another default, and a
    # curve takes it from `Model.positive`. Names that are not in `params` are ignored.
    _positive: tuple[Any, ...] = ()

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals, in the columns ``lower`` and ``upper``.

        The lower limit of a quantity that must be positive is held just above zero.
        """
        params, reach = self.params, self._t(level) * self.se
        table = pd.DataFrame({"lower": self._above_zero(params - reach), "upper": params + reach})
        if len(names := self._on_logarithms()):
            with np.errstate(over="ignore"):
                factor = np.exp(reach[names] / params[names])
            table.loc[names, "lower"] = params[names] / factor
            table.loc[names, "upper"] = params[names] * factor
        return table

    def summary(self) -> pd.DataFrame:
        """The estimates, standard errors and 95% intervals in one table."""
        return pd.DataFrame({"estimate": self.params, "se": self.se, **self.confint()})

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each estimate with its 95% interval."""
        ax = style.axes(ax)
        table, rows = self.summary(), np.arange(len(self.params))
        ax.hlines(rows, table["lower"], table["upper"], color=style.BLUE)
        ax.plot(table["estimate"], rows, "o", color=style.BLUE)
        ax.set_yticks(rows, [style.literal(name) for name in table.index])
        ax.set(xlabel="estimate and 95% interval", ylim=(len(rows) - 0.5, -0.5))
        return ax

    def _on_logarithms(self) -> list[Any]:
        """The estimates whose intervals are symmetrical on logarithms, and so stay above zero."""
        return []

    def _above_zero(self, lower: pd.Series) -> pd.Series:
        """Lower limits, with those of the positive estimates bent away from zero.

        Down to a hundredth of the estimate a limit is untouched. From there it follows the
        hyperbola of the same height and slope. So the intervals that others print are kept, a
        higher level always gives a wider interval, and next to no coverage is lost. A change to
        logarithms at that point would lift the limit to a third of the estimate.
        """
        limits: Array = lower.to_numpy(dtype=float, copy=True)
        knee = _BEND * self.params.to_numpy(dtype=float)
        bent = lower.index.isin(self._positive) & (knee > 0) & (limits < knee)
        limits[bent] = knee[bent] / (2 - limits[bent] / knee[bent])
        return pd.Series(limits, index=lower.index)

    def _t(self, level: float) -> float:
        """How many standard errors an interval reaches to either side."""
        tail = (1 + _inputs.confidence(level)) / 2
        return float(special.ndtri(tail) if np.isinf(self.df) else special.stdtrit(self.df, tail))

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        names = {"lower": "lower 95%", "upper": "upper 95%"}
        table, notes = self.summary(), self.notes
        if self._positive:
            held = table.index.isin(self._positive) & (table["lower"] < _BEND * table["estimate"])
            if held.any():
                notes += (
                    f"The data do not fix a lower limit for {_inputs.listed(table.index[held])}. "
                    "The one shown says only that the value cannot be negative.",
                )
        return self.title, table.rename(columns=names), notes
