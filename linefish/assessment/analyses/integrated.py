"""The integrated model, as an assessment uses it."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from ... import integrated
from ..._checking import _inputs
from ...errors import AssumptionWarning, FitError, caution
from ...growth.fitting import REACHED
from ...integrated import plots
from ...integrated.doubts import worth_little
from ...integrated.forecast import forecast
from ...integrated.parameters import ENOUGH_AGED
from ...projection.forecast import Forecast, Rule
from ..data.held import Data
from ..step import Picture, Step
from ..words import plain
from . import series
from .checklist.life import trusted
from .checklist.run import Checklist
from .estimate import Estimate
from .natural import belief
from .shapes import dome_spread, mature_length
from .status import CREEP, LIKELY, MOST_STOCKS, OTHER_M, THIN, YEARS, Doubt, Model, Position

_SHARES = (np.arange(4000) + 0.5) / 4000
_SURE = 0.9  # a chance that the prior on F could not have given by itself


class Integrated(Model):
    """Catches, indices, lengths and ages in one fit."""

    name, title = "integrated", "The integrated model"
    fit: integrated.IntegratedFit

    def __init__(self, data: Data, checklist: Checklist, step: Step) -> None:
        super().__init__(data, checklist, step)
        self.fish, self.catches = _fish(data), series.table(data, checklist)
        self.keywords = _keywords(data, checklist)
        self.knows_growth = "linf" in self.keywords or data.count("age", "length") >= ENOUGH_AGED
        natural = belief(data, checklist, checklist.curve.k.value if checklist.curve else None)
        # A first fit gives a growth curve that allows for selection, for M and for maturity.
        with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
            first = integrated.fit(
                self.fish, self.catches, **self.keywords, M=natural.M, M_sd=natural.sd
            )
        curve = first.params[["linf", "k", "t0"]].tolist()
        self._require_sound_growth(curve[0])
        if self.knows_growth:
            natural = belief(data, checklist, curve[1])
        self.keywords |= {"M": natural.M, "M_sd": natural.sd}
        if (age := self._maturity_age()) is not None:
            self.keywords["maturity"] = mature_length(age, *curve)
        self.fit = self.fitted(**self.keywords)
        self.maturity = self.fit.maturity
        self.reservations |= natural.told(step)
        self._judge()
        self._describe()

    def fitted(self, **keywords: Any) -> integrated.IntegratedFit:
        fit = integrated.fit(self.fish, keywords.pop("catches", self.catches), **keywords)
        if "unsound" in fit.doubts:
            raise FitError(fit.doubts["unsound"][0])
        return fit

    def position(self, fit: integrated.IntegratedFit) -> Position:
        draws = fit.quantiles(_SHARES)
        names = ("spawning_ratio", "biomass_ratio")
        return Position(*(Estimate.of(fit, name, draws[name]) for name in names))

    def doubts(self) -> Iterator[Doubt]:
        given, params, fit = self.keywords, self.fit.params, self.fit
        changes: dict[str, Any]
        for words, factor in OTHER_M.items():
            yield Doubt("M", f"natural mortality is {words}", {"M": factor * given["M"]})
        if given["selection"] == "domed":
            yield Doubt(
                "dome", "the largest fish are as catchable as any", {"selection": "logistic"}
            )
        else:
            spread = dome_spread(max(params["linf"] - params["l95"], 0.1 * params["linf"]))
            words = "the largest fish are only half as likely to be caught"
            yield Doubt("dome", words, {"dome_spread": (spread, 0)})
        names = series.indices(self.data, self.checklist)
        if not all(map(series.is_survey, names)):
            words = (
                f"fishing power has grown by {'a further ' * bool(given['effort_creep'])}2% a year"
            )
            yield Doubt("creep", words, {"effort_creep": given["effort_creep"] + CREEP})
        if self.catches is not None and len(fit.numbers) >= series.FEWEST_YEARS:
            first = fit.numbers.index[0]
            if given["start"] == "fished":
                yield Doubt("start", f"there was no fishing before {first}", {"start": "unfished"})
            else:
                yield Doubt("start", f"the stock was fished before {first}", {"start": "fished"})
        else:
            words = "fishing used to be only half as heavy"
            yield Doubt("start", words, {"start": 0.5})
        if given["start"] == "fished":
            yield Doubt("start", "fishing used to be twice as heavy", {"start": 2.0})
        if self.conflicts and names and self.catches is not None:
            rest = self.catches[["total"]] if "total" in self.catches else None
            changes = {"catches": rest, "surveys": []}
            yield Doubt("conflict", "the catch rates do not follow the stock", changes)
        if "gap" in self.reservations and self.catches is not None:
            filled = self.catches.reindex(self.catches.index.union(series.gaps(self.data)))
            catch = filled["total"].interpolate(limit_area="inside")
            filled["total"] = filled["total"].fillna(3 * catch)
            yield Doubt("gap", "the missing catches were three times as large", {"catches": filled})
        if not self.knows_growth and self.data.count("length"):
            changes = {"linf": 1.2 * params["linf"]}
            yield Doubt("growth", "the fish can grow a fifth longer than was guessed", changes)
        if not self.checklist.maturity and "maturity" not in given:
            changes = {"maturity": min(1.3 * fit.maturity, 0.9 * params["linf"])}
            yield Doubt("maturity", "the fish mature a third longer than was assumed", changes)

    def paths(self) -> dict[str, pd.DataFrame]:
        names = {"fishing": "spawning_ratio", "stock": "biomass_ratio"}
        if self.fit.relative and self.checklist.rates:
            return {}  # The early years are then mostly assumed, and the index shows more.
        return {ours: self.fit.trajectory(theirs) for ours, theirs in names.items()}

    def estimates(self) -> tuple[dict[str, Estimate], dict[str, float]]:
        fit, draws = self.fit, self.fit.quantiles(_SHARES)
        names = ("spawning_ratio", "biomass_ratio", "F", "M")
        found = {name: Estimate.of(fit, name, draws[name]) for name in names}
        best = fit.state().per_recruit()
        return self.with_points(found, best, self._states, lambda one: (one.per_recruit(), one.F))

    def bearable(self, target: float) -> float:
        state = self.fit.state()
        return state.per_recruit().F_at_spawning_ratio(target) / state.F if state.F else np.inf

    def forecast(self, rules: list[Rule]) -> dict[Rule, Forecast]:
        dying, rng = self.data.settings.release_mortality, self.data.random(8)
        return forecast(self._states, rules, years=YEARS, release_mortality=dying, rng=rng)

    @cached_property
    def _states(self) -> list[integrated.State]:
        return self.fit.draws(min(self.data.settings.draws, MOST_STOCKS), self.data.random(7))

    def _maturity_age(self) -> float | None:
        """The age at maturity, unless the model has a length for it or can find one."""
        found, staged = self.checklist.maturity, self.data.count("mature", "length")
        if found is None or "maturity" in self.keywords or (found.fit and staged):
            return None
        return found.tm.value

    def _require_sound_growth(self, linf: float) -> None:
        if "linf" in self.keywords or not self.data.count("length"):
            return
        if (largest := self.fish["length"].max()) < REACHED * linf:
            raise FitError(
                f"Its growth curve runs away to {self.data.size(linf)}, and the largest fish is "
                f"{self.data.size(largest)}. Give --linf and --k from a study that had old fish."
            )

    def _judge(self) -> None:
        """Refuse a verdict that only the prior gives, and note what keeps a stock uncleared."""
        doubts = {kind: plain(words[0]) for kind, words in self.fit.doubts.items()}
        chance = max(self.position(self.fit).chances(self.data.settings.target).values())
        if "uninformed" in doubts and LIKELY < chance < _SURE:
            raise FitError("These data say next to nothing of how hard the stock is fished.")
        self.conflicts += [doubts[kind] for kind in ("conflict", "rival") if kind in doubts]
        if self.conflicts:
            self.reservations["conflict"] = "The data tell more than one story."
        if "out of reach" in doubts:
            self.reservations["reach"] = "The fit has most of the stock out of the gear's reach."
        if "stale" in doubts:
            self.reservations["stale"] = doubts["stale"]
        sources = self.fit.sources.dropna(subset="effective")
        if worth_little(sources["effective"], sources["fish"]).any():
            self.reservations["misfit"] = (
                "The model fits the fish badly, so its results may be far out. If a size limit "
                "came in during these years, give its year (--selection-change)."
            )
        self.mind_gaps()
        if "uninformed" in doubts:
            self.reservations["thin"] = THIN
        if (
            abs(np.log(self.fit.params["M"] / self.keywords["M"]))
            > 2.5 * self.keywords["M_sd"] + 0.01
        ):
            self.reservations.setdefault("M", "The fit needs a very different natural mortality.")
        if not self.knows_growth:
            self.reservations["growth"] = (
                "Growth had to be guessed. Give --linf and --k, or age some fish."
            )

    def _describe(self) -> None:
        fit, step, settings = self.fit, self.step, self.data.settings
        step.text += [
            f"One model of the stock, age by age and year by year, was fitted to the "
            f"{_inputs.listed(fit.sources.index, 8)} together. It estimates growth and selection "
            "too, so it allows for the gear taking the faster growers first.",
            *(plain(words) for words in fit.notes),
        ]
        step.assumptions += [
            "There is one stock and one kind of gear, and the fish are a fair sample of its catch.",
            "Both sexes grow alike, and the ages are right.",
            "At a fifth of its unfished size the stock gives about three quarters of its recruits.",
            "The largest fish may escape the gear (--selection)."
            if settings.selection == "domed"
            else "The largest fish are as catchable as any (--selection).",
            "The stock was not fished before the first year (--start)."
            if settings.start == "unfished"
            else "Before the first year, fishing was roughly as heavy as just after (--start).",
            *series.assumptions(self.data, self.checklist),
        ]
        for words in self.checklist.growth.slips if self.checklist.growth else ():
            caution(words)
        if age := self.keywords.get("plus_age"):
            step.text.append(f"The age {age} was taken to hold all older fish too (--plus-group).")
        if self.data.fish_with().attrs.get("open_class") is not None:
            caution("The last length class is open, and its fish were taken to be in the class.")
        step.tables |= {"Estimates of the model": fit.summary(), "Sources of data": fit.sources}
        for name in ("spawning", "biomass"):
            step.tables[f"{name.capitalize()} ratio by year"] = fit.trajectory(f"{name}_ratio")
        label = _inputs.label("length", self.data.fish_with().get("length", pd.Series()))
        for name in fit.sources.index:
            if name in ("lengths", "ages"):
                draw = partial(plots.sampled, fit.compare(name), fit.shares(name), name, label)
                step.pictures.append(Picture(f"The {name} (grey or black), and the fit.", draw, 2))
            elif name != "catch":
                draw = partial(plots.yearly, fit.compare(name), name)
                step.pictures.append(Picture("An index (dots), and the fit with its band.", draw))


def _fish(data: Data) -> pd.DataFrame:
    fish = data.fish_with()
    names = ["year", "length", "age", "count", "mature", *["mass"] * (not fish.attrs["counted"])]
    return fish[[name for name in names if name in fish]]


def _keywords(data: Data, checklist: Checklist) -> dict[str, Any]:
    """The settings of `lf.integrated.fit` that need no fit to find."""
    settings, fishing = data.settings, data.fishing
    given: dict[str, Any] = {
        "selection": settings.selection,
        "selection_change": settings.selection_change,
        "start": settings.start,
        "effort_creep": settings.effort_creep,
        "surveys": list(filter(series.is_survey, series.indices(data, checklist))),
        "catch_in": "numbers" if fishing and fishing.unit == "fish" else "mass",
    }
    if not data.count("length"):
        given["selection_by"] = "age"
    if checklist.mass is None:
        given["b"] = 3
    if settings.maturity_length is not None:
        given["maturity"] = settings.maturity_length
    if settings.linf is not None:
        linf, k, t0 = trusted(checklist.growth).values
        given |= {"linf": (linf, settings.growth_cv / 2), "k": (k, settings.growth_cv)}
        if settings.t0 is not None and not data.count("age", "length"):
            given["t0"] = min(t0, 0.4)
    total = checklist.total
    if data.count("age") and (data.fish_with().attrs["plus_group"] or (total and total.plus_group)):
        given["plus_age"] = max(int(data.fish_with()["age"].max()), 2)
    return given
