"""How a state-space model's view of a stock was revised as years were added."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _inputs
from ..._common._progress import progress
from ..._common._types import Seed
from ...errors import DataError, caution
from ...result import Result
from ...vpa.retrospective import draw_runs, mohns_rho
from .drawn import LABELS, Drawn

if TYPE_CHECKING:
    from matplotlib.axes import Axes

RATIOS = ("B_over_Bmsy", "F_over_Fmsy")
LARGE = 0.2  # a rho beyond this is remarked on


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Revisions(Result):
    """What `StateSpaceFit.retrospective` returns: the fit as it would have been in earlier years.

    ``params`` holds Mohn's rho for ``B_over_Bmsy``, ``F_over_Fmsy`` and ``msy``: the mean relative
    difference between the last year of each shorter run and the same year in the full run. At 0.2,
    first estimates were 20% above what is now believed. The runs share their data, so it has no
    standard error.

    Attributes
    ----------
    B_over_Bmsy, F_over_Fmsy : pandas.DataFrame
        Medians. A row is a year; a column is a run, named by the last year that it used.
    msy : pandas.Series
        Each run's median.
    """

    B_over_Bmsy: pd.DataFrame
    F_over_Fmsy: pd.DataFrame
    msy: pd.Series

    def plot(self, ax: Axes | None = None, *, of: str = "B_over_Bmsy") -> Axes:
        """Draw each run's "B_over_Bmsy" or "F_over_Fmsy", with a dot on its last year."""
        _inputs.choice("of", of, RATIOS)
        ax = draw_runs(getattr(self, of), ax)
        ax.axhline(1, color=style.GREY, linestyle="--", linewidth=1)
        ax.set(xlabel="year", ylabel=LABELS[of], ylim=(0, None))
        ax.locator_params(axis="x", integer=True)
        return ax

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return self.title, self.params.to_frame("Mohn's rho"), self.notes


def retrospective(
    fit: Drawn, refit: Callable[..., Drawn], years: int, n: int, rng: Seed
) -> Revisions:
    """See `StateSpaceFit.retrospective`. `refit` draws a fit from other records."""
    records, random = fit._records, _inputs.generator(rng)
    years, n = _inputs.whole("years", years, at_least=1), _inputs.whole("n", n, at_least=1000)
    end, counts = records.catch.index[-1], records.indices.notna().cumsum().max(axis=1)
    usable = (counts >= 3) & (records.catch.cumsum() > 0)
    earliest = max(usable.idxmax(), fit._beliefs.process_from or 0)
    if end - years < earliest:
        raise DataError(
            f"years is how many to leave out, and can be at most {end - earliest} here. Each run "
            "needs three years of an index, and some with process error."
        )
    runs, rough = {}, []
    for last in progress(range(end - years, end), "Refitting"):
        runs[last] = run = refit(records.until(last), fit._beliefs, n, random)
        # Only medians are used, and those need fewer draws than intervals do.
        rough += [last] if run.mixing.loc[[*RATIOS, "msy"], "ess_bulk"].min() < 200 else []
    runs[end] = fit
    tables = {
        name: pd.DataFrame(
            {last: run.trajectory(name)["median"] for last, run in runs.items()}
        ).rename_axis(columns="last year")
        for name in RATIOS
    }
    msy = pd.Series({last: run.params["msy"] for last, run in runs.items()}, name="msy")
    params = pd.Series({name: mohns_rho(table) for name, table in tables.items()})
    params["msy"] = (msy.iloc[:-1] / msy.iloc[-1] - 1).mean()
    doubts = []
    if rough:
        doubts.append(f"The chains have not mixed in the runs to {_inputs.listed(rough)}. Raise n.")
    if abs(rho := params["B_over_Bmsy"]) > LARGE:
        doubts.append(
            f"On average, the shorter runs put the stock {abs(rho):.0%} "
            f"{'higher' if rho > 0 else 'lower'} than the full run does. The latest estimate may "
            "be revised as much. Look for a change in catchability, reporting or production."
        )
    return Revisions(
        title=f"Retrospective analysis of {_inputs.counted(years, 'shorter run')}",
        params=params,
        se=params * np.nan,
        notes=tuple(map(caution, doubts)),
        B_over_Bmsy=tables["B_over_Bmsy"],
        F_over_Fmsy=tables["F_over_Fmsy"],
        msy=msy.rename_axis("last year"),
    )
