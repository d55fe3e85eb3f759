"""The state-space production model, as an assessment uses it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ... import production
from ..._checking import _inputs
from ...errors import FitError
from ...integrated.series import read
from ...production._beliefs import F_MSY
from ...production.state_space_model.doubts import BAD_FIT, DISAGREE
from ...production.state_space_model.forecast import effort_for, forecast, heading_for
from ...projection.forecast import Forecast, Rule
from ...stats.priors import Prior
from ..data.held import Data
from ..step import Needs, Picture, Step
from ..words import plain
from . import series
from .checklist.run import Checklist
from .estimate import Estimate
from .natural import belief
from .status import CREEP, OTHER_M, YEARS, Doubt, Model, Position

_DRAWS, _FOR_A_DOUBT = 8000, 2000
_R_OVER_M, _R_SD = 0.75, 0.4  # assumed. With Fox's curve, r is F at MSY.
_UNFISHED = Prior.lognormal(0.95, 0.1)
_YOUNG = 0.2  # the most that the first catches of a young fishery are, as a share of its highest


class StateSpace(Model):
    """The whole catch, and every index."""

    name, title = "state_space", "The state-space production model"
    fit: production.StateSpaceFit

    def __init__(self, data: Data, checklist: Checklist, step: Step) -> None:
        super().__init__(data, checklist, step)
        self.records = read(series.table(data, checklist), None, [])
        years = len(self.records.indices.dropna(how="all"))
        if min(years, self.records.catch.count()) < series.FEWEST_YEARS:
            raise Needs(f"{series.FEWEST_YEARS} years or more of the whole catch and of an index")
        r, settings = F_MSY, data.settings
        if checklist.natural:
            natural = belief(data, checklist, None)
            r = min(_R_OVER_M * natural.M, 0.8), float(np.hypot(natural.sd, _R_SD))
        means = self.records.catch.dropna().rolling(3).mean().dropna()
        first = means.iloc[0] / means.max()
        self.young = settings.start == "unfished" or first < _YOUNG
        start = _UNFISHED if settings.start == "unfished" else _start(first)
        if left := self._left_when_catches_began():
            self.young = settings.start == "unfished"
            median, sd = (0.95, 0.2) if self.young else (0.6, 0.6)
            start = Prior.lognormal(min(median * left, 0.95), sd).within(0, 1.1)
        self.keywords = {"r": r, "start_depletion": start, "creep": settings.effort_creep}
        self.fit = self.fitted(**self.keywords, n=_DRAWS)
        if not self.fit.mixed:
            raise FitError("Its draws did not settle, so its results cannot be trusted.")
        self.conflicts += [plain(w) for w in self.fit.notes if w.startswith(DISAGREE)]
        if self.conflicts:
            self.reservations["conflict"] = "The indices tell more than one story."
        if any(words.startswith(BAD_FIT) for words in self.fit.notes):
            self.reservations["fit"] = "The model fits the indices badly."
        if not self.young:
            self.reservations["start"] = (
                "Catch rates cannot show how much was lost before they began. Lengths or ages "
                "could. Only if the records begin with the fishery, give --start unfished."
            )
        seen, last = (one.last_valid_index() for one in (self.records.indices, self.records.catch))
        if abs(last - seen) > 2:
            self.reservations["stale"] = (
                f"No index goes beyond {seen}, so the state of the stock in {last} is a forecast."
                if seen < last
                else f"The catches end in {last}, so this is the state of the stock then."
            )
        self.mind_gaps()
        if years < series.LONG:
            self.reservations["short"] = f"An index of {years} years may have missed the fall."
        self._describe(r)

    def fitted(
        self, *, creep: float = 0, only: str | None = None, n: int = _FOR_A_DOUBT, **keywords: Any
    ) -> production.StateSpaceFit:
        catch, indices, errors = self.records.catch, self.records.indices, self.records.errors
        catch = catch.loc[catch.first_valid_index() : catch.last_valid_index()]
        indices = indices[[only]] if only else indices.copy()
        for name in indices.columns[~indices.columns.map(series.is_survey).to_numpy(dtype=bool)]:
            indices[name] /= (1 + creep) ** (indices.index - indices.index[0]).to_numpy()
        return production.state_space(
            catch,
            indices,
            index_se=errors[indices.columns],
            model="fox",
            fill_catch=True,
            n=n,
            rng=self.data.random(9),
            **keywords,
        )

    def position(self, fit: production.StateSpaceFit) -> Position:
        left, heading = fit.draws["B_over_K"], heading_for(fit)
        return Position(
            stock=Estimate.of(fit, "B_over_K", left),
            heading=Estimate.drawn(np.median(heading), heading),
        )

    def doubts(self) -> Iterator[Doubt]:
        (r, sd), creep, names = self.keywords["r"], self.keywords["creep"], self.records.indices
        for words, factor in OTHER_M.items():
            words = f"natural mortality, and so the stock's rate of growth, is {words}"
            yield Doubt("M", words, {"r": (factor * r, sd)})
        if not all(map(series.is_survey, names)):
            words = f"fishing power has grown by {'a further ' * bool(creep)}2% a year"
            yield Doubt("creep", words, {"creep": creep + CREEP})
        first = self.records.catch.first_valid_index()
        if self.data.settings.start == "fished":
            changes = {"start_depletion": _UNFISHED}
            yield Doubt("start", f"there was no fishing before {first}", changes)
        if not self.young:
            changes = {"start_depletion": Prior.lognormal(0.2, 0.1)}
            yield Doubt("start", f"the stock was already down to 20% in {first}", changes)
        for name in names.count().nlargest(4).index if self.conflicts else ():
            yield Doubt("conflict", f"only the index {name!r} follows the stock", {"only": name})

    def paths(self) -> dict[str, pd.DataFrame]:
        return {"stock": self.fit.trajectory().rename(columns={"median": "estimate"})}

    def estimates(self) -> tuple[dict[str, Estimate], dict[str, float]]:
        return {"biomass_ratio": Estimate.of(self.fit, "B_over_K", self.fit.draws["B_over_K"])}, {}

    def bearable(self, target: float) -> float:
        return float(np.median(effort_for(self.fit, target)))

    def forecast(self, rules: list[Rule]) -> dict[Rule, Forecast]:
        return forecast(self.fit, rules, years=YEARS, rng=self.data.random(8))

    def _left_when_catches_began(self) -> float | None:
        """The share of its first level at which an index that began earlier then stood."""
        began, indices = self.records.catch.first_valid_index(), self.records.indices
        early = indices.loc[: began - 1].count()
        index = indices[early.idxmax()].loc[: began + 1].dropna()
        if early.max() < series.FEWEST_YEARS:
            return None
        left = float(index.iloc[-3:].mean() / index.iloc[:3].mean())
        self.step.assumptions.append(
            f"The model starts with the catches, in {began}. By then the index was at {left:.0%} "
            f"of its level in {index.index[0]}, and the starting state allows for that."
        )
        return left

    def _describe(self, r: tuple[float, float]) -> None:
        fit, step, reach = self.fit, self.step, np.exp(1.96 * r[1])
        step.text += [
            "Fox's model of the biomass was stepped through the catches, with good and bad "
            f"years, and fitted to {_inputs.listed(map(repr, fit.indices.index), 8)}. The dots in "
            "the picture are the indices, scaled to the biomass.",
            "The model knows no ages, so it gives no spawning ratio. In its place stands the level "
            "at which the last three years' fishing, kept up, would settle the stock.",
        ]
        low, high = self.keywords["start_depletion"].quantile([0.025, 0.975])
        origin = "from natural mortality" if self.checklist.natural else "for want of --max-age"
        step.assumptions += [
            f"The fishing mortality that gives the most catch is {r[0]:.2g} a year (95% range "
            f"{r[0] / reach:.2g} to {r[0] * reach:.2g}). That was assumed, {origin}.",
            f"In the first year, from {low:.0%} to {min(high, 1):.0%} of the unfished stock was "
            "left (--start).",
            *series.assumptions(self.data, self.checklist),
        ]
        step.tables |= {
            "Estimates of the model": fit.summary()[["estimate", "se", "lower", "upper"]],
            "Biomass ratio by year": self.paths()["stock"],
        }
        draw = partial(fit.plot, of="biomass")
        step.pictures.append(Picture("The biomass, with its 95% band.", draw))


def _start(first: float) -> Prior:
    """What was left in the first year, from the first catches as a share of the highest.

    For an old fishery the chance of under half is about 60%, which gives no verdict by itself.
    """
    shares = (0, 0.15, 0.4)
    median, sd = (
        np.interp(first, shares, values) for values in ((0.95, 0.85, 0.45), (0.1, 0.2, 0.7))
    )
    return Prior.lognormal(float(median), float(sd)).within(0, 1.1)
