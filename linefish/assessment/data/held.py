"""What the files hold, as the later stages see it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ...io.joining import Fishing
from ..settings import Settings
from ..step import Needs
from .sources import Input


@dataclass
class Data:
    """The fish and the fishing, and the settings by which they were read.

    `fish` has a ``count`` in every row, ages in years, and each length class at its midpoint.
    """

    settings: Settings
    inputs: dict[str, Input] = field(default_factory=dict)
    species: str | None = None
    fish: pd.DataFrame | None = None
    tables: list[pd.DataFrame] = field(default_factory=list)
    fishing: Fishing | None = None
    assumed: list[str] = field(default_factory=list)

    def count(self, *columns: str) -> float:
        """How many fish have a value in each of these columns."""
        if self.fish is None or not set(columns) <= set(self.fish):
            return 0.0
        return float(self.fish.dropna(subset=list(columns))["count"].sum())

    def fish_with(self, *columns: str) -> pd.DataFrame:
        """The fish that have a value in each of these columns."""
        if self.fish is None:
            raise Needs("a file of fish (--fish)")
        if lacking := [name for name in columns if not self.count(name)]:
            words = f"a column for {' and '.join(lacking)} in the file of fish"
            words = words.replace("mature", "maturity")
            if (unused := self.fish.attrs["unused"]) and lacking[0] in ("age", "length"):
                headers = _inputs.listed((f"{header!r:.40}" for header in unused), 8)
                words += f" (if one of {headers} is it, give --fish-columns {lacking[0]}=HEADER)"
            raise Needs(words)
        return self.fish.dropna(subset=list(columns))

    def fished(self) -> Fishing:
        """The catches, effort and indices."""
        if self.fishing is None:
            raise Needs("a file of catches (--catches)")
        return self.fishing

    def unit(self, column: str) -> str | None:
        """The unit of a column of the fish, if it is known."""
        return None if self.fish is None else self.fish.attrs["units"].get(column)

    def size(self, length: float) -> str:
        """A length in words."""
        return f"{length:.{0 if length >= 100 else 1}f} {self.unit('length') or 'units of length'}"

    def random(self, stream: int) -> np.random.Generator:
        """Random numbers for one purpose, which no other step's draws can shift."""
        return np.random.default_rng([self.settings.seed, stream])
