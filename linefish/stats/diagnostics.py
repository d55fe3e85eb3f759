"""The verdicts of the checks of a fit, and their display."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from .._common import _display
from ..result import Frozen
from .diagnostic_plots import draw
from .fitted_points import FittedPoints
from .significance import LEVEL, OUTLYING, p_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Check(NamedTuple):
    """One check. ``passed`` is None where the data are too few to tell."""

    passed: bool | None
    verdict: str
    statistic: float = np.nan
    p_value: float = np.nan

    @classmethod
    def tested(cls, statistic: float, p_value: float, found: str, good: str, bad: str) -> Check:
        """The check for a test: what was `found`, then what that means."""
        passed = bool(p_value >= LEVEL)
        words = f"{good if passed else bad} ({found}{p_text(p_value)})."
        return cls(passed, words, float(statistic), float(p_value))


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Diagnostics(Frozen):
    """The checks of a fit, the most important first.

    ================== ==========================================================================
    ``runs``           Too few changes of sign along x? Exact.
    ``durbin_watson``  Do neighbouring residuals resemble each other? Exact up to 400 values of x.
    ``lack_of_fit``    Where points share an x, are their means further off than chance allows?
    ``outliers``       Is any point beyond 3 standard deviations, more than the sample's size
                       explains? Each point is judged by the scatter of the others.
    ``influence``      Would leaving out one point move the estimates out of their own 50%
                       confidence region? By Cook's distance.
    ``spread``         Do the absolute residuals trend with the fitted value?
    ``normality``      Shapiro and Wilk's test; D'Agostino and Pearson's above 5,000 points.
    ================== ==========================================================================

    Points that share an x enter the first two as their mean, so the order of the rows plays no
    part. Each test is at the 5% level: about one sound fit in five fails one of them by chance.

    Attributes
    ----------
    checks : dict
        By name, each with ``passed``, ``verdict``, ``statistic`` and ``p_value``.
    points : pandas.DataFrame
        For each row of the data: ``x``, ``y``, ``fitted``, ``residual``, ``studentised``,
        ``leverage`` and ``cooks_distance``.
    """

    checks: dict[str, Check]
    points: pd.DataFrame
    _fit: FittedPoints

    @property
    def problems(self) -> list[str]:
        """The names of the checks that failed."""
        return [name for name, check in self.checks.items() if check.passed is False]

    @property
    def outliers(self) -> pd.DataFrame:
        """The points more than 3 standard deviations from the curve."""
        points = self.points
        return points[points["studentised"].abs() > OUTLYING]

    @property
    def influential(self) -> pd.DataFrame:
        """The points on which the estimates depend too much."""
        points = self.points
        return points[points["cooks_distance"] > self._fit._influence_limit]

    def summary(self) -> pd.DataFrame:
        """A row for each check."""
        rows = {name: check._asdict() for name, check in self.checks.items()}
        return pd.DataFrame.from_dict(rows, orient="index")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the fit and a panel for each kind of check; on axes given, the residuals alone."""
        tested = {name: check.passed is not None for name, check in self.checks.items()}
        return draw(self._fit, self.points, tested, ax)

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        words = {True: "ok", False: "LOOK", None: "untested"}
        rows = {name: (words[check.passed], check.verdict) for name, check in self.checks.items()}
        table = pd.DataFrame.from_dict(rows, orient="index", columns=["result", "verdict"])
        made = sum(check.passed is not None for check in self.checks.values())
        return f"Checks of the fit: {len(self.problems)} of {made} need a look", table, ()

    def __repr__(self) -> str:
        title, table, _ = self._shown()
        lines = [f"{name:<14} {result:<9} {words}" for name, result, words in table.itertuples()]
        return _display.printable("\n".join([title, *lines]))

    def _repr_html_(self) -> str:
        return _display.as_html(*self._shown(), prose=True)
