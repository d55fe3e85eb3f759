"""The state of an assessment while its steps run, and what each step leaves for the report."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .. import _inputs
from .._types import Array
from ..io.joining import Fishing
from ..result import Result
from .falls import Fall
from .settings import Settings


class Needs(Exception):
    """A step cannot be done. The message completes "It needs ..."."""


class Picture(NamedTuple):
    """A figure that is drawn only when it is shown. `draw` takes one axes for each panel."""

    caption: str
    draw: Callable[..., object]
    panels: int = 1


@dataclass(repr=False)
class Step:
    """One item of the checklist. It shows itself in a notebook."""

    title: str
    text: list[str] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    pictures: list[Picture] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    not_done: str | None = None

    def __repr__(self) -> str:
        doubts = [f"Warning: {words}" for words in self.warnings]
        return "\n".join([self.title, *([self.not_done] if self.not_done else self.text), *doubts])

    def _repr_html_(self) -> str:
        from .page import step_html

        return step_html(self)


@dataclass
class Study:
    """The data, and all that the steps so far have found."""

    settings: Settings
    fish: pd.DataFrame | None
    fishing: Fishing | None
    species: str | None
    fits: dict[str, Any] = field(default_factory=dict)
    estimates: dict[str, tuple[float, float]] = field(default_factory=dict)
    draws: dict[str, Array] = field(default_factory=dict)
    chances: dict[str, float] = field(default_factory=dict)
    disagreements: list[str] = field(default_factory=list)
    few_aged: bool = False  # too few to show that a stock is sound
    falls: dict[str, Fall] = field(default_factory=dict)  # of each index, the quoted one first
    lacks: dict[str, str] = field(default_factory=dict)  # why an estimate could not be used

    @property
    def lengths_only(self) -> bool:
        """Whether growth was given and no fish has an age."""
        aged = self.fish is not None and "age" in self.fish and self.fish["age"].notna().any()
        return self.settings.linf is not None and not aged

    def fish_with(self, *columns: str) -> pd.DataFrame:
        """The fish that have a value in each of these columns."""
        if self.fish is None:
            raise Needs("a file of fish (--fish)")
        lacking = [
            name for name in columns if name not in self.fish or self.fish[name].isna().all()
        ]
        if lacking:
            words = f"a column for {' and '.join(lacking)} in the file of fish"
            words = words.replace("mature", "maturity")
            if (unused := self.fish.attrs["unused"]) and lacking[0] in ("age", "length"):
                headers = _inputs.listed((f"{header!r:.40}" for header in unused), 8)
                words += f" (if one of {headers} is it, give --fish-columns {lacking[0]}=HEADER)"
            raise Needs(words)
        return self.fish.dropna(subset=list(columns))

    def fit(self, name: str, what: str) -> Any:
        """An earlier step's result; `what` says what is lacking if there is none."""
        if name not in self.fits:
            raise Needs(what)
        return self.fits[name]

    def value(self, name: str) -> float:
        """An earlier step's estimate."""
        if name not in self.estimates or name in self.lacks:
            raise Needs(self.lacks.get(name) or _SOURCES[name])
        return self.estimates[name][0]

    def record(self, result: Result, **names: str) -> None:
        """Keep estimates of a result, each under a name of the assessment's."""
        for ours, theirs in names.items():
            self.estimates[ours] = (float(result.params[theirs]), float(result.se[theirs]))

    def interval(self, name: str) -> tuple[float, float]:
        """The middle 95% of an estimate's draws, some of which may be infinite."""
        lower, upper = np.quantile(self.draws[name], [0.025, 0.975], method="inverted_cdf")
        return float(lower), float(upper)

    def unit(self, column: str) -> str | None:
        """The unit of a column of the fish, if it is known."""
        return None if self.fish is None else self.fish.attrs["units"].get(column)

    def size(self, length: float) -> str:
        """A length in words."""
        return f"{length:.{0 if length >= 100 else 1}f} {self.unit('length') or 'units of length'}"

    def random(self, stream: int) -> np.random.Generator:
        """Random numbers for one purpose, which no other step's draws can shift."""
        return np.random.default_rng([self.settings.seed, stream])


_SOURCES = {
    "linf": "a growth curve, from fish with ages or from --linf and --k",
    "M": "natural mortality: give --M, --max-age, --temperature or --maturity-age",
    "Z": "total mortality, from fish with ages",
    "F": "both total and natural mortality",
    "tc": "the age at first capture, from fish with ages or from --capture-age",
    "tm": "the age at maturity: a maturity column, --maturity-age or --maturity-length",
}
