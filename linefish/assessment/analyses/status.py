"""What every model of the stock hands to the advice, whichever data it was fitted to."""

from __future__ import annotations

import contextlib
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._common._progress import progress
from ...errors import AssumptionWarning, DataError, FitError
from ...integrated.doubts import VAGUE
from ...per_recruit.draws import POINTS, T, chances, reference_points
from ...per_recruit.reference_points import PerRecruit
from ...projection.forecast import RECENT, Forecast, Rule
from ...result import Result
from ..data.classes import lately, quantile
from ..data.held import Data
from ..step import Step
from . import series
from .checklist.run import Checklist
from .estimate import Estimate

LIKELY, UNLIKELY = 2 / 3, 1 / 3
YEARS = 10  # how far the options look ahead
MOST_STOCKS = 512  # of the draws, carried forwards
OTHER_M = {"a third lower": 2 / 3, "half as high again": 1.5}
CREEP = 0.02
THIN = "These data say little of how hard the stock is fished."
_ABSURD = 2.0  # times the unfished stock
CHANCES = ("overfishing", "overfished", "heading_below_target")


class Position(NamedTuple):
    """Shares of the unfished stock, each with its draws, where the method gives it.

    `fishing` is the spawning ratio, and `stock` the biomass ratio. A production model has no
    spawning ratio, but gives the biomass ratio that today's fishing is `heading` for.
    """

    fishing: Estimate | None = None
    stock: Estimate | None = None
    heading: Estimate | None = None

    def chances(self, mark: float) -> dict[str, float]:
        """The chance that each is under a mark, by its name in `CHANCES`."""
        pairs = zip(CHANCES, self, strict=True)
        return {name: share.chance_below(mark) for name, share in pairs if share}


class Doubt(NamedTuple):
    """Another assumption. `words` complete "If ...", and `changes` are the model's keywords."""

    kind: str
    words: str
    changes: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Status:
    """The state of the stock by one model.

    `paths` has, for "fishing" and "stock", the estimate and its limits by year. A stock cannot be
    cleared while there are `reservations`, which are filed by the kind of doubt.
    """

    method: str
    fit: Result
    position: Position
    estimates: dict[str, Estimate]
    above: dict[str, float]  # the chance that F is above each reference point
    bearable: float  # the multiple of today's effort that would just meet the target
    paths: dict[str, pd.DataFrame]
    reservations: dict[str, str]
    conflicts: list[str]
    trials: list[tuple[Doubt, Position | None]]  # None where the model could not be fitted
    forecasts: dict[Rule, Forecast]


class Model(ABC):
    """A method, set up for the data. Making one fits it, or raises the reason why it cannot be."""

    name: ClassVar[str]
    title: ClassVar[str]
    fit: Any
    maturity: float | None = None  # as a length

    def __init__(self, data: Data, checklist: Checklist, step: Step) -> None:
        self.data, self.checklist, self.step = data, checklist, step
        self.keywords: dict[str, Any] = {}
        self.reservations: dict[str, str] = {}
        self.conflicts: list[str] = []

    def mind_gaps(self) -> None:
        """Say which catches a model of the whole catch had to guess."""
        if len(years := series.gaps(self.data)) > 1:
            self.reservations["gap"] = (
                f"The catch is missing in {_inputs.listed(years, 3)}, and was taken to be like "
                "those of the years around. If it was not, the results may be far out."
            )

    @abstractmethod
    def fitted(self, **keywords: Any) -> Any:
        """The library's fit to the data."""

    @abstractmethod
    def position(self, fit: Any) -> Position:
        """Where a fit puts the stock."""

    @abstractmethod
    def doubts(self) -> Iterator[Doubt]:
        """The other assumptions that are worth a fit."""

    @abstractmethod
    def paths(self) -> dict[str, pd.DataFrame]:
        """See `Status`."""

    @abstractmethod
    def estimates(self) -> tuple[dict[str, Estimate], dict[str, float]]:
        """Those that replace the checklist's, and the chances that F is above each point."""

    @abstractmethod
    def bearable(self, target: float) -> float:
        """See `Status`. It is for the best estimates, and infinite if there is no fishing."""

    @abstractmethod
    def forecast(self, rules: list[Rule]) -> dict[Rule, Forecast]:
        """What each rule would do."""

    def status(self) -> Status:
        """Try the doubts and the options, and gather the results."""
        position = self.position(self.fit)
        if position.stock and position.stock.value > _ABSURD:
            raise FitError(
                f"It puts the stock at {position.stock.value:.1f} times its unfished size. Check "
                "the indices for a mistyped value or a change of unit."
            )
        if position.fishing and np.ptp(position.fishing.interval()) > VAGUE:
            self.reservations.setdefault("thin", THIN)
        with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
            doubts = list(self.doubts()) if self.data.settings.doubts else []
            trials = [(doubt, self._tried(doubt)) for doubt in progress(doubts, "Doubts")]
            estimates, above = self.estimates()
            return Status(
                method=self.name,
                fit=self.fit,
                position=position,
                estimates=estimates,
                above=above,
                bearable=self.bearable(self.data.settings.target),
                paths=self.paths(),
                reservations=self.reservations,
                conflicts=self.conflicts,
                trials=trials,
                forecasts=self.forecast(self._rules(position)),
            )

    def with_points(
        self,
        found: dict[str, Estimate],
        best: PerRecruit,
        draws: Sequence[T],
        stock: Callable[[T], tuple[PerRecruit, float]],
    ) -> tuple[dict[str, Estimate], dict[str, float]]:
        """`estimates`, from those `found` so far. `stock` gives a draw's model and its F."""
        few = int(np.clip(self.data.settings.draws // 5, 50, 256))
        drawn, points = reference_points(draws[:few], stock), best.reference_points()
        found = found | {name: Estimate.drawn(points[name], drawn[name]) for name in POINTS}
        return found, chances(drawn) | {"F_above_F_SB50": found["spawning_ratio"].chance_below(0.5)}

    def _tried(self, doubt: Doubt) -> Position | None:
        with contextlib.suppress(DataError, FitError):
            return self.position(self.fitted(**self.keywords | doubt.changes))
        return None

    def _rules(self, position: Position) -> list[Rule]:
        """No change first, then other efforts, and size limits if the model knows lengths."""
        if len(series.closed(self.data)) >= RECENT and self.name != "length_based":
            return [Rule()]
        sound = max(position.chances(self.data.settings.target).values()) < UNLIKELY
        rules = [Rule(effort) for effort in ((1, 1.25, 0.75) if sound else (1, 0.75, 0.5, 0.25, 0))]
        sizes = self._size_limits()
        rules += [Rule(1, size) for size in sizes]
        return rules if sound else rules + [Rule(0.5, size) for size in sizes[-1:]]

    def _size_limits(self) -> list[float]:
        """Those given; or two that spare a third and two thirds of the catch, and maturity."""
        if self.maturity is None or not self.data.count("length"):
            return []
        fish = lately(self.data.fish_with("length"))
        if (sizes := self.data.settings.size_limits) is None:
            sizes = [quantile(fish, 1 / 3), quantile(fish, 2 / 3)]
            if 1.1 * sizes[-1] < self.maturity < quantile(fish, 0.95):
                sizes.append(self.maturity)
            sizes = [float(f"{size:.2g}") for size in sizes]
        least, most = self.data.fish_with("length")["length"].agg(["min", "max"])
        if self.data.settings.size_limits and not least < min(sizes) <= max(sizes) <= most:
            self.step.warnings.append(
                f"The fish run from {self.data.size(least)} to {self.data.size(most)}, so a size "
                "limit outside that was left out. Give the limits in the file's unit."
            )
        return sorted({size for size in sizes if least < size <= most})
