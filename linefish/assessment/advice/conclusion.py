"""All that an assessment found, gathered for the report and for the user."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import pandas as pd

from ..._checking import _inputs
from ...result import Result
from .. import pictures
from ..analyses.checklist.run import Checklist
from ..analyses.choice import Choice
from ..analyses.estimate import Estimate
from ..data.account import facts
from ..data.held import Data
from ..settings import MARKS, Settings
from ..step import Picture, Step
from . import modelled, vote
from .advice import Advice

# The checklist's estimates that rest on its own M and F. A model's take their place.
_REPLACED = ("M", "F", "F_max", "F_01", "F_SB50", "spawning_ratio")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Conclusion(Result):
    """What `Assessment` holds, without its ways of showing and saving itself."""

    method: str
    verdict: str
    findings: tuple[str, ...]
    caveats: tuple[str, ...]
    disagreements: tuple[str, ...]
    probabilities: pd.Series
    options: pd.DataFrame
    doubts: pd.DataFrame
    steps: dict[str, Step]
    fits: dict[str, Any]
    settings: Settings
    data: dict[str, Any]
    _positive: tuple[str, ...] = ("linf", "k", "winf", "tm", "Z", "M")
    _data: Data
    _advice: Advice
    _estimates: dict[str, Estimate]
    _checklist: Self | None

    @classmethod
    def _drawn(cls, data: Data, read: Step, checklist: Checklist, choice: Choice) -> Self:
        """The conclusion of the model that was chosen, or else of the checklist."""
        estimates, chances, fits = checklist.estimates, checklist.chances, checklist.fits
        steps, advice = {"data": read, **checklist.steps}, vote.advise(data, checklist)
        asked = data.settings.method == "checklist"
        own = None if asked else cls._of(data, advice, steps, estimates, chances, fits, None)
        if status := choice.status:
            advice = modelled.advise(data, status, checklist, advice)
            if "F" in status.estimates:
                estimates = {n: one for n, one in estimates.items() if n not in _REPLACED}
            estimates, fits = status.estimates | estimates, fits | {status.method: status.fit}
        elif not asked:
            advice = vote.advise(data, checklist, choice)
        steps = {"data": read, **choice.steps, **advice.steps, **checklist.steps}
        return cls._of(data, advice, steps, estimates, chances, fits, own)

    @classmethod
    def _of(
        cls,
        data: Data,
        advice: Advice,
        steps: dict[str, Step],
        estimates: dict[str, Estimate],
        chances: dict[str, float],
        fits: dict[str, Any],
        checklist: Self | None,
    ) -> Self:
        lead = "In the checklist: " * ("model" in steps)
        others = [w for step in steps.values() for w in step.disagreements]
        names = _inputs.listed(file.name for file in data.inputs.values())
        return cls(
            title=f"Assessment of {data.species or names}",
            params=pd.Series({name: one.value for name, one in estimates.items()}, dtype=float),
            se=pd.Series({name: one.se for name, one in estimates.items()}, dtype=float),
            notes=tuple(f"{step.title}: {w}" for step in steps.values() for w in step.warnings),
            method=advice.method,
            verdict=advice.verdict,
            findings=advice.findings,
            caveats=tuple(advice.caveats),
            disagreements=(
                *advice.disagreements,
                *(lead + words for words in others if words not in advice.disagreements),
            ),
            probabilities=pd.Series(chances | advice.chances, dtype=float),
            options=advice.options,
            doubts=advice.doubts,
            steps=steps,
            fits=fits,
            settings=data.settings,
            data=facts(data),
            _data=data,
            _advice=advice,
            _estimates=estimates,
            _checklist=checklist,
        )

    @property
    def checklist(self) -> Self:
        """The assessment by the manual's checklist alone."""
        return self._checklist or self

    @property
    def marks(self) -> pd.DataFrame:
        """For the target and the marks of 50%, 40% and 25%: the chances of being under each."""
        marks = sorted({self.settings.target, *MARKS}, reverse=True)
        table = pd.DataFrame([self._advice.position.chances(mark) for mark in marks], marks)
        return table.rename_axis("mark") if table.size else table.iloc[:0]

    @property
    def not_done(self) -> dict[str, str]:
        """For each step that could not be done, what it needs."""
        return {step.title: step.not_done for step in self.steps.values() if step.not_done}

    @property
    def assumptions(self) -> list[str]:
        """What the results take for granted."""
        own = self._own_steps()
        return [
            "In the checklist: " * (key not in own) + words
            for key, step in self.steps.items()
            for words in step.assumptions
        ]

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Intervals. Those of M, F, the ratios and the reference points need not be symmetrical."""
        table = super().confint(level)
        for name, estimate in self._estimates.items():
            if estimate.draws is not None:
                table.loc[name] = estimate.interval(level)
        for name in table.index.intersection(["depletion", "spawning_ratio"]):
            table.loc[name] = table.loc[name].clip(0, 1)
        for name in table.index.intersection(["cpue_decline", "standardised_decline"]):
            table.loc[name] = table.loc[name].clip(upper=1)
        return table

    def _own_steps(self) -> dict[str, Step]:
        """The steps on which the verdict rests."""
        checked = self.checklist.steps if "model" in self.steps else {}
        return {k: step for k, step in self.steps.items() if k == "data" or k not in checked}

    def _status(self) -> Picture | None:
        """The stock against the marks."""
        fishing, stock, heading = self._advice.position
        named = {"stock\nnow": stock, "spawning\nratio": fishing, "heading\nfor": heading}
        shares = {name: (one.value, one.sample) for name, one in named.items() if one}
        caption = (
            "The estimate (dot) with its 50% and 95% intervals. The dashed line is the target, "
            "and the dotted ones are other marks in use."
        )
        draw = partial(pictures.position, shares, self.settings.target)
        return Picture(caption, draw) if shares else None

    def _skipped(self) -> list[str]:
        """The steps that were not done, with those that lack the same thing put together."""
        titles: dict[str, list[str]] = {}
        for title, why in self.not_done.items():
            titles.setdefault(why, []).append(title)
        return [
            f"{'; '.join(names)}. {why.replace('It needs', 'They need', len(names) > 1)}"
            for why, names in titles.items()
        ]
