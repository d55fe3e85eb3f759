"""What `assess` returns."""

from __future__ import annotations

import html
import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import _display, _inputs, style
from ..errors import FitError
from ..result import Result
from .settings import Settings
from .sources import Input
from .study import Step, Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Assessment(Result):
    """The results of the standard analyses. ``params`` holds those that could be made.

    Attributes
    ----------
    verdict : str
        ``"overfished"``, ``"not overfished"``, ``"unclear"``, ``"conflicting"`` or ``"none"``.
    findings, disagreements : tuple of str
        The results in plain words, and where the methods conflict.
    probabilities : pandas.Series
        The chance that F exceeds each reference point, and that the stock has halved.
    steps : dict
        Each step's words, tables and figures. A step shows itself in a notebook.
    settings : Settings
        What the assessment was told.
    data : dict
        What was read: the numbers of ``fish`` and of ``aged`` fish, their ``mean_length``, the
        ``years`` with a catch or an index, the ``total_catch`` and the names of the ``indices``.
    """

    verdict: str
    findings: tuple[str, ...]
    disagreements: tuple[str, ...]
    probabilities: pd.Series
    steps: dict[str, Step]
    settings: Settings
    data: dict[str, Any]
    _positive: tuple[str, ...] = ("linf", "k", "winf", "tm", "Z", "M")
    _study: Study
    _inputs: dict[str, Input]

    @property
    def not_done(self) -> dict[str, str]:
        """For each step that could not be done, what it needs."""
        return {step.title: step.not_done for step in self.steps.values() if step.not_done}

    @property
    def assumptions(self) -> list[str]:
        """What the results take for granted."""
        return [words for step in self.steps.values() for words in step.assumptions]

    @property
    def fits(self) -> dict[str, Any]:
        """The results behind the steps, such as ``"growth"`` and ``"per_recruit"``."""
        return {name: fit for name, fit in self._study.fits.items() if hasattr(fit, "notes")}

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Intervals. Those of M, F and the per-recruit results are percentiles of the draws."""
        table, tail = super().confint(level), (1 - _inputs.confidence(level)) / 2
        for name, draws in self._study.draws.items():
            table.loc[name] = np.quantile(draws, [tail, 1 - tail], method="inverted_cdf")
        for name in table.index.intersection(["depletion", "spawning_ratio"]):
            table.loc[name] = table.loc[name].clip(0, 1)
        for name in table.index.intersection(["cpue_decline", "standardised_decline"]):
            table.loc[name] = table.loc[name].clip(upper=1)
        return table

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the per-recruit curves, with today's F."""
        if "per_recruit" not in self.fits:
            raise FitError(f"There is no per-recruit model. {self.steps['per_recruit'].not_done}")
        F = self.params.get("F", np.nan)
        reach = np.fmax(1.3 * F, 3 * self.params["F_01"])
        ax = self.fits["per_recruit"].plot(ax, up_to=float(reach))
        ax.axvline(F, color=style.GREY, linestyle=":", label="now")
        ax.legend()
        return ax

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write the report, workbook, JSON and notebook to a folder, and return the report's path.

        An earlier report there is replaced whole or not at all. Nothing else is overwritten.
        """
        from .folder import save

        return save(self, Path(folder).expanduser())

    def _skipped(self) -> list[str]:
        """The steps that were not done, with those that lack the same thing put together."""
        titles: dict[str, list[str]] = {}
        for title, why in self.not_done.items():
            titles.setdefault(why, []).append(title)
        return [
            f"{'; '.join(names)}. {why.replace('It needs', 'They need', len(names) > 1)}"
            for why, names in titles.items()
        ]

    def __repr__(self) -> str:
        disagreements = [f"Disagreement: {words}" for words in self.disagreements]
        skipped = [f"Not done: {words}" for words in self._skipped()]
        read = self.steps["data"]
        opening = [f"  {'Warning: ' * (words in read.warnings)}{words}" for words in read.text]
        doubts = [f"Warning: {words}" for words in self.notes[len(read.warnings) :]]
        found = [self.findings[0], *disagreements, *self.findings[1:]]
        lines = [self.title, "What was read:", *opening, "", *found, *doubts, *skipped]
        return _display.printable("\n".join(lines))

    def _repr_html_(self) -> str:
        from .page import account_html, findings_html

        counts = (
            f"{_inputs.counted(len(self.notes), 'warning')} in <code>notes</code>; "
            f"{_inputs.counted(len(self.not_done), 'step')} in <code>not_done</code>."
        )
        return (
            f'<div class="linefish-result {_display.NO_MATHS}"><p>{html.escape(self.title)}</p>'
            f"<details open><summary>What was read</summary>{account_html(self)}</details>"
            f"{findings_html(self)}<p>{counts}</p></div>"
        )
