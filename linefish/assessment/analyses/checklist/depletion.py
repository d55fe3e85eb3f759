"""The checklist's steps on how much of the stock is left."""

from __future__ import annotations

import warnings
from functools import partial
from typing import NamedTuple

import pandas as pd

from .... import production, stats
from ....cpue._fall import chance_below
from ....errors import AssumptionWarning, FitError
from ....projection.forecast import RECENT
from ... import pictures
from ...data.held import Data
from ...step import Needs, Picture, Step, need
from ...words import error, percent
from ..estimate import Estimate
from .catch_rates import RATES, Rates


class Depletion(NamedTuple):
    """The line of catch rate against effort, and the share left if the line can be trusted."""

    fit: production.EquilibriumFit
    left: Estimate | None
    df: float

    def chance_below(self, mark: float) -> float | None:
        """The chance that under this share is left."""
        return self.left and chance_below(mark, self.left.value, self.left.se, self.df)


def _possible(table: pd.DataFrame) -> pd.DataFrame:
    """A summary in which the limits of the share left reach no further than a share can."""
    most = max(table.loc["depletion", "estimate"], 1)
    table.loc["depletion", ["lower", "upper"]] = table.loc["depletion", ["lower", "upper"]].clip(
        0, most
    )
    return table


def depletion(rates: Rates | None, step: Step) -> Depletion:
    """The share left, from the line of catch rate against effort."""
    known = need(rates, RATES).yearly[["effort", "cpue"]].dropna()
    if len(known) < 4:
        raise Needs(
            "recorded effort beside the catch rate, in at least 4 years. Effort worked out as "
            "catch over the catch rate would make a falling line by itself"
        )
    fit = production.equilibrium(known["cpue"] * known["effort"], known["effort"])
    jackknife, left = fit.jackknife(), None
    if fit.depletion < 0.01:
        raise FitError(
            "The line of catch rate against effort reaches zero, although fish are still caught. "
            "It cannot describe this stock."
        )
    step.text.append(
        "A line of catch rate against effort, extended back to no effort, gives the catch rate of "
        f"the unfished stock. At the effort of {known.index[-1]} it is at "
        f"{percent(fit.depletion)} of that{error(jackknife.se['depletion'])}."
    )
    lately = known["cpue"].iloc[-RECENT:].mean() / fit.predict(0)
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):  # said above
        falling = stats.linear(fit.x, fit.y).confint().loc["slope", "upper"] < 0
    if not falling:
        step.text.append("But the slope could be chance, so this is left out of the findings.")
    elif not 1 / 1.5 < lately / fit.depletion < 1.5:
        step.text.append(
            f"But the catch rates of the last years are at {percent(lately)} of it. The line does "
            "not describe them, so this is left out of the findings."
        )
    else:
        left = Estimate.of(jackknife, "depletion")
    step.assumptions.append(
        "The recorded effort follows that of the whole fishery, and the stock had settled to each "
        "year's effort. While a stock is being fished down, that makes MSY too high."
    )
    step.tables["Catch rate against effort"] = _possible(jackknife.summary())
    draw = partial(pictures.against_effort, fit)
    step.pictures.append(Picture("Catch rate against effort, extended to no effort.", draw))
    return Depletion(fit, left, jackknife.df)


def dynamic(
    data: Data, rates: Rates | None, line: Depletion | None, step: Step
) -> production.DynamicFit:
    """Schaefer's model, stepped through the catches."""
    rates = need(rates, RATES)
    yearly, fishing = rates.yearly, data.fished()
    catch = fishing.total if len(fishing.total) else yearly["cpue"] * yearly["effort"]
    whole = fishing.whole if len(fishing.total) else rates.quoted.yearly
    if not whole or catch.isna().any() or len(catch) < 10:
        raise Needs("a row for each of at least 10 years, with the whole fishery's catch")
    yearly = pd.DataFrame({"catch": catch, "cpue": yearly["cpue"].reindex(catch.index)})
    fit = production.fit(yearly.index.to_series(), yearly["catch"], yearly["cpue"])
    left = fit.params["depletion"]
    step.text.append(
        f"Schaefer's model, stepped through the catches, leaves the stock at {percent(left)} of "
        "its unfished size. This is beyond the checklist, as a check on the line above."
    )
    step.assumptions.append(
        "For the dynamic model, the catches are complete from an unfished start."
    )
    step.tables["Dynamic Schaefer model"] = _possible(fit.summary())
    step.pictures.append(Picture("Catch rates, and those of the dynamic model.", fit.plot))
    if line and line.left and (left < 0.5) != (line.left.value < 0.5):
        step.disagreements.append(
            f"The line against effort leaves {line.left.value:.0%} of the stock, and the "
            f"dynamic model {left:.0%}."
        )
    return fit
