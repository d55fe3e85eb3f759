"""The length-based spawning ratio, as an assessment uses it."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ... import lengths
from ...errors import DataError, FitError, caution
from ...integrated.assumptions import ALL_MATURE, MATURE_AT
from ...lengths.lbspr.forecast import Timed, forecast
from ...projection.forecast import Forecast, Rule
from ..data.classes import class_width, frequency, lately, quantile
from ..data.held import Data
from ..step import Picture, Step
from ..words import percent
from . import series
from .checklist.life import trusted
from .checklist.run import Checklist
from .estimate import Estimate
from .natural import belief
from .shapes import dome_spread, mature_length
from .status import MOST_STOCKS, OTHER_M, YEARS, Doubt, Model, Position

_SAFE = 2 / 3  # of the target: lengths clear a stock only if its whole interval is above this
_MOST_YEARS = 12  # that are fitted one by one, for the trend


class LengthBased(Model):
    """The lengths of the last three years, and a life history."""

    name, title = "length_based", "The length-based spawning ratio"
    fit: lengths.SpawningRatio

    def __init__(self, data: Data, checklist: Checklist, step: Step) -> None:
        super().__init__(data, checklist, step)
        self.fish, curve, settings = (
            data.fish_with("length"),
            trusted(checklist.growth),
            data.settings,
        )
        linf, self.k, _ = curve.values
        self.natural = belief(data, checklist, self.k)
        self.reservations |= self.natural.told(step)
        if settings.maturity_length is not None:
            self.maturity = settings.maturity_length
        elif checklist.maturity:
            self.maturity = mature_length(checklist.maturity.tm.value, *curve.values)
        else:
            self.maturity = MATURE_AT * linf
            self.reservations["maturity"] = caution(
                f"Half the fish were assumed to be mature at {data.size(self.maturity)}, which is "
                f"{MATURE_AT} of their final length. Give --maturity-length."
            )
        self.keywords = {
            "linf": linf,
            "M_over_k": self.natural.M / self.k,
            "maturity": _ogive(self.maturity),
            "linf_sd": min(curve.linf.se / linf, 0.3),
            "M_over_k_sd": min(np.hypot(self.natural.sd, curve.k.se / self.k), 1),
            "dome": self._dome(linf) if settings.selection == "domed" else None,
        }
        self.fit = self.fitted(**self.keywords)
        if words := series.outdated(data):
            self.reservations["stale"] = words
        elif checklist.rates:
            self.reservations["part"] = "This method makes no use of the catch rates."
        if self.fit.params["F_over_M"] == 0:
            self.reservations["growth"] = (
                "There are more large fish than an unfished stock would have, so the growth curve "
                "or natural mortality may not suit this stock."
            )
        if (lower := self.fit.confint().loc["spawning_ratio", "lower"]) < _SAFE * settings.target:
            self.reservations["thin"] = (
                f"The spawning ratio could be as low as {percent(lower)}. A small error in growth "
                "or natural mortality can make lengths look sound, and ages would settle it."
            )
        if self.fit.params["l50"] > 0.9 * linf:
            raise FitError("The gear seems to take only the largest fish. Check --linf.")
        self._describe()

    def fitted(self, fish: pd.DataFrame | None = None, **keywords: Any) -> lengths.SpawningRatio:
        counts = frequency(lately(self.fish) if fish is None else fish, class_width(self.fish))
        return lengths.spawning_ratio(counts.index, counts.to_numpy(), **keywords)

    def position(self, fit: lengths.SpawningRatio) -> Position:
        return Position(Estimate.of(fit, "spawning_ratio", fit.draws["spawning_ratio"]))

    def doubts(self) -> Iterator[Doubt]:
        linf, ratio = self.keywords["linf"], self.keywords["M_over_k"]
        for words, factor in OTHER_M.items():
            yield Doubt("M", f"natural mortality is {words}", {"M_over_k": factor * ratio})
        if self.keywords["dome"]:
            yield Doubt("dome", "the largest fish are as catchable as any", {"dome": None})
        else:
            words = "the largest fish are only half as likely to be caught"
            yield Doubt("dome", words, {"dome": self._dome(linf)})
        for words, factor in (("shorter", 0.9), ("longer", 1.1)):
            words = f"the final length of the fish is a tenth {words}"
            yield Doubt("growth", words, {"linf": factor * linf})
        if "maturity" in self.reservations:
            changes = {"maturity": _ogive(1.3 * MATURE_AT * linf)}
            yield Doubt("maturity", "the fish mature a third longer than was assumed", changes)

    def paths(self) -> dict[str, pd.DataFrame]:
        years, rows = list(self.fish.groupby("year")) if "year" in self.fish else [], {}
        # An error in the life history moves all years alike, so it is no part of a trend's doubt.
        known = self.keywords | {"linf_sd": 0, "M_over_k_sd": 0}
        for year, fish in years[-_MOST_YEARS:] if len(years) > 1 else []:
            with contextlib.suppress(DataError, FitError):
                rows[int(year)] = self.fitted(fish, **known).summary().loc["spawning_ratio"]
        if not rows:
            return {}
        path = pd.DataFrame(rows).T.drop(columns="se").rename_axis("year")
        self.step.tables["Spawning ratio by year"] = path
        return {"fishing": path}

    def estimates(self) -> tuple[dict[str, Estimate], dict[str, float]]:
        fit, best = self.fit, Timed.of(self.fit.stock, self.k)
        M = self.k * fit.draws["M_over_k"]
        ratio = Estimate.of(fit, "spawning_ratio", fit.draws["spawning_ratio"])
        found = {
            "spawning_ratio": ratio,
            "M": Estimate.drawn(best.M, M),
            "F": Estimate.drawn(best.F, M * fit.draws["F_over_M"]),
        }
        return self.with_points(found, best, self._stocks, lambda one: (one, one.F))

    def bearable(self, target: float) -> float:
        stock = self.fit.stock
        return stock.F_over_M_at(target) / stock.F_over_M if stock.F_over_M else np.inf

    def forecast(self, rules: list[Rule]) -> dict[Rule, Forecast]:
        dying = self.data.settings.release_mortality
        return forecast(self._stocks, rules, years=YEARS, release_mortality=dying)

    @cached_property
    def _stocks(self) -> list[Timed]:
        """The first of the draws, which are spread evenly."""
        draws = self.fit.draws.head(min(self.data.settings.draws, MOST_STOCKS // 2))
        return [Timed.of(self.fit.stock, self.k, **draw) for draw in draws.to_dict("records")]

    def _dome(self, linf: float) -> tuple[float, float]:
        """One that begins at the median length, and has fallen to half at linf."""
        top = min(quantile(lately(self.fish), 0.5), 0.9 * linf)
        return top, dome_spread(linf - top)

    def _describe(self) -> None:
        fish, step = lately(self.fish), self.step
        years = fish["year"].dropna().astype(int) if "year" in fish else []
        span = " to ".join(map(str, sorted({min(years), max(years)}))) if len(years) else ""
        step.text.append(
            f"Fishing leaves few fish time to grow large. The lengths{f' of {span}' * bool(span)} "
            "were set beside those of an unfished stock with this growth and natural mortality. "
            "That shows how hard the stock is fished, but not how large it is."
        )
        step.assumptions += [
            "Recruitment and fishing have been steady, and the sample of the catch is fair.",
            f"Half the fish are mature at {self.data.size(self.maturity or 0)}.",
            "Fish of the final length are half as catchable as the usual one (--selection)."
            if self.keywords["dome"]
            else "The largest fish are as catchable as any (--selection).",
            *self.checklist.steps["growth"].assumptions,
        ]
        step.tables["Estimates of the model"] = self.fit.summary()
        step.pictures.append(Picture("The lengths, the fit, and an unfished stock.", self.fit.plot))


def _ogive(half: float) -> tuple[float, float]:
    return half, ALL_MATURE * half
