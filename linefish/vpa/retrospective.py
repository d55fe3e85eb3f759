"""How an assessment's estimates were revised as years were added."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from ..errors import FitError, caution
from ..result import Result
from .population import label_F, mean_over_ages

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Run: TypeAlias = tuple[pd.DataFrame, pd.DataFrame]  # numbers and F, by year and age


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Retrospective(Result):
    """An assessment, repeated as it would have been in earlier years.

    ``params`` holds Mohn's rho for ``F`` and for ``recruits``: the mean relative difference
    between the last year of each shorter run and the same year in the full run. At -0.2, first
    estimates were 20% below what is now believed. The runs share their data, so it has no
    standard error.

    Attributes
    ----------
    F, recruits : pandas.DataFrame
        Mean F, and numbers at the youngest age. A row is a year; a column is a run, named by the
        last year that it used.
    ages : tuple of int
        The first and last of the ages over which F is averaged.
    """

    F: pd.DataFrame
    recruits: pd.DataFrame
    ages: tuple[int, int]

    @classmethod
    def _of(cls, runs: Mapping[int, Run | None], ages: tuple[int, int], done: str) -> Retrospective:
        """Compare runs by their last year, the full one last. None could not be `done`."""
        good = {last: run for last, run in runs.items() if run is not None}
        if len(good) < 2:
            raise FitError(f"None of the shorter series can be {done}, so there is no comparison.")
        F = pd.DataFrame({last: mean_over_ages(f, N, *ages) for last, (N, f) in good.items()})
        recruits = pd.DataFrame({last: N.iloc[:, 0] for last, (N, _) in good.items()})
        params = pd.Series({"F": mohns_rho(F), "recruits": mohns_rho(recruits)})
        failed = [last for last in runs if last not in good]
        words = f"Left out the runs to {_inputs.listed(failed)}, which cannot be {done}."
        return cls(
            title=f"Retrospective analysis of {_inputs.counted(len(good) - 1, 'shorter run')}",
            params=params,
            se=params * np.nan,
            notes=(caution(words),) if failed else (),
            F=F.rename_axis(columns="last year"),
            recruits=recruits.rename_axis(columns="last year"),
            ages=ages,
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each run's F, with a dot on its last year."""
        return label_F(draw_runs(self.F, ax), self.ages)

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return self.title, self.params.to_frame("Mohn's rho"), self.notes


def draw_runs(runs: pd.DataFrame, ax: Axes | None) -> Axes:
    """Draw a column for each run, named by its last year. The full run comes last."""
    ax = style.axes(ax)
    for place, last in enumerate(runs.columns[:-1]):
        line, label = runs.loc[:last, last], None if place else "with fewer years"
        ax.plot(line, "o-", markevery=[-1], color=style.RED, linewidth=1, label=label)
    ax.plot(runs.iloc[:, -1], "o-", markevery=[-1], color=style.BLUE, label="with all years")
    ax.legend()
    return ax


def mohns_rho(runs: pd.DataFrame) -> float:
    """The mean relative difference between each shorter run's last year and the full run."""
    first = pd.Series({last: runs.loc[last, last] for last in runs.columns[:-1]})
    return float((first / runs.iloc[:, -1] - 1).mean())  # a closed year is 0 / 0, and is skipped
