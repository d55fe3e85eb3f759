"""The draws of a state-space fit: what its doubts, pictures and projections work on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._common._types import Array
from ...stats.intervals import tails
from ...stats.posterior import Posterior
from ...stats.serial import runs_test
from .._beliefs import Beliefs
from .._records import Records

LABELS = {
    "biomass": "biomass (in the unit of the catch)",
    "B_over_K": "biomass, as a share of K",
    "B_over_Bmsy": "biomass over its level at MSY",
    "F": "F, the share caught in a year",
    "F_over_Fmsy": "F over its level at MSY",
    "shock": "shock to the logarithm of biomass",
}


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Drawn(Posterior):
    """The data of a `StateSpaceFit`, which describes them."""

    mixing: pd.DataFrame
    divergent: float
    residuals: pd.DataFrame
    overlap: pd.Series
    _path: Array  # B/K by year and draw
    _catch: Array  # the true catch by year, and by draw if it is in doubt
    _shocks: Array  # by year, for some of the draws
    _records: Records
    _beliefs: Beliefs

    @property
    def kobe(self) -> pd.Series:
        """The chance of each quarter of the Kobe plot.

        The stock is overfished if B is below its level at MSY. There is overfishing if F is above.
        """
        low, hard = self.draws["B_over_Bmsy"] < 1, self.draws["F_over_Fmsy"] > 1
        quarters = {
            "neither": ~low & ~hard,
            "overfishing only": ~low & hard,
            "overfished only": low & ~hard,
            "both": low & hard,
        }
        return pd.Series({name: part.mean() for name, part in quarters.items()}, name="chance")

    @property
    def indices(self) -> pd.DataFrame:
        """How each index fits: its ``years``, ``q`` and ``observation_sd``, and its residuals.

        ``scatter`` is their root mean square. A small ``runs_p`` means that they change sign too
        seldom: see `lf.stats.runs_test`.
        """
        rows = {}
        for title, residuals in self.residuals.items():
            misses = residuals.dropna().to_numpy()
            rows[title] = {
                "years": len(misses),
                "q": np.median(self._own("q", title)),
                "observation_sd": np.median(self._own("observation_sd", title)),
                "scatter": np.sqrt(np.mean(misses**2)),
                "runs_p": runs_test(misses).p_value,
            }
        return pd.DataFrame.from_dict(rows, orient="index")

    @property
    def influence(self) -> pd.DataFrame:
        """The share of the doubt in each answer (columns) that comes from each prior (rows).

        Move a prior by one of its standard deviations, on logarithms. The answer then moves by
        the root of this share of its own. It is exact if the logarithms are normal. A value that
        was fixed has no row, though the answer rests on it entirely.
        """
        draws, rows = self.draws, {}
        answers = {"msy": draws["msy"], "B_over_Bmsy": draws["B_over_Bmsy"]}
        # With the last catch known, this is F over its level at MSY, even in a closed year.
        answers["F_over_Fmsy"] = 1 / (draws["msy"] * draws["B_over_Bmsy"])
        logs = np.log([values.ravel() for values in answers.values()])
        for name in ("r", "K", "start_depletion"):
            if name in self.priors:
                table = np.cov(np.log(draws[name]).ravel(), logs)
                moved, doubt = (table[0, 1:] / self.priors[name].moments[1]) ** 2, np.diag(table)
                share = moved / np.maximum(doubt[1:], 1e-20)  # fixed values may leave no doubt
                rows[name] = np.minimum(share, 1)
        return pd.DataFrame.from_dict(rows, orient="index", columns=list(answers))

    def trajectory(self, of: str = "B_over_K", level: float = 0.95) -> pd.DataFrame:
        """A quantity by year, in the columns ``median``, ``lower`` and ``upper``.

        It is one of "biomass", "B_over_K", "B_over_Bmsy", "F", "F_over_Fmsy" and "shock".
        """
        _inputs.choice("of", of, LABELS)
        catch, values = self._records.catch, self._shocks if of == "shock" else self._path
        if of not in ("shock", "B_over_K"):
            values = values * self.draws["K"].ravel()
        if of.startswith("F"):
            values = self._catch / values
        if of.endswith("msy"):
            values = values / self.draws[f"{of[0]}_msy"].ravel()
        points = np.quantile(values, [0.5, *tails(level)], axis=1).T
        return pd.DataFrame(points, catch.index, ["median", "lower", "upper"])

    def _own(self, kind: str, title: Any) -> Any:
        """The draws of an index's q or error, or the value at which it was fixed."""
        name = named(kind, title, self._records)
        return self.draws.get(name, getattr(self._beliefs, kind)[title])


def named(kind: str, title: Any, records: Records) -> str:
    return kind if records.indices.shape[1] == 1 else f"{kind}[{title}]"
