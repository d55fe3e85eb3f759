"""The reveal: the truth, and what the learner's advice would have done."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ... import cpue, projection, style
from ..._checking import _inputs
from ..._common import _display
from ...errors import AssumptionWarning, DataError
from ...result import Frozen
from .biases import BIASES
from .truth import AGES, SIGMA, YEARS, Truth, random

GOAL = 0.5  # of the unfished spawning biomass per recruit
_AHEAD, _FUTURES, _MOST_EFFORT = 20, 200, 3


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Reveal(Frozen):
    """A mystery stock's truth, and its futures under three plans."""

    bias: str
    truth: pd.Series
    plans: pd.DataFrame
    notes: tuple[str, ...]
    spawning_biomass: dict[str, pd.DataFrame]
    catch: dict[str, pd.DataFrame]

    def plot(self) -> Any:
        """Draw each plan's median future, and a band that holds 80% of them."""
        axes = style.panels(1, 2, size=style.WIDE)
        panels = {
            "spawning biomass (% of unfished)": self.spawning_biomass,
            f"catch (% of that in {YEARS[-1]})": self.catch,
        }
        looks = ((style.BLUE, "-"), (style.RED, "--"), (style.GREEN, ":"))
        for ax, (label, futures) in zip(axes, panels.items(), strict=True):
            for (plan, table), (colour, dashes) in zip(futures.items(), looks, strict=True):
                low, middle, high = np.quantile(table, [0.1, 0.5, 0.9], axis=1)
                ax.fill_between(table.index, low, high, color=colour, alpha=0.15, linewidth=0)
                ax.plot(table.index, middle, dashes, color=colour, label=plan)
            ax.set(xlabel="year", ylabel=label, ylim=(0, None), xticks=table.index[::5])
        axes[0].set_title("Simulated futures")
        axes[1].legend()
        return axes

    def _parts(self) -> list[tuple[str, pd.DataFrame, tuple[str, ...]]]:
        story = BIASES[self.bias].story()
        return [
            ("The truth of the simulated stock", self.truth.to_frame("truth").round(2), story),
            (f"The next {_AHEAD} years, in {_FUTURES} futures", self.plans.round(2), self.notes),
        ]

    def __repr__(self) -> str:
        return "\n\n".join(_display.as_text(*part) for part in self._parts())

    def _repr_html_(self) -> str:
        return "".join(_display.as_html(*part) for part in self._parts())


def _settled(truth: Truth, limit: float, effort: Any) -> pd.DataFrame:
    """The catch per recruit, and the spawning ratio, at each effort."""
    table = truth.per_recruit.replace(**truth.size_limit(limit)).equilibrium(effort)
    return table.assign(ratio=table["spawning_biomass"] / truth.per_recruit.K)


def good_rule(truth: Truth) -> tuple[float, float]:
    """The size limit and effort, up to today's, that meet the goal with the best yield."""
    yields: dict[tuple[float, float], float] = {}
    for limit in np.unique(np.linspace(0, 0.8 * truth.linf, 25).round()):
        table = _settled(truth, limit, np.arange(1, 21) / 20)
        safe = table.loc[table["ratio"] >= GOAL, "catch"]
        yields |= {(float(limit), float(effort)): catch for effort, catch in safe.items()}
    return max(yields, key=yields.__getitem__)


def facts(truth: Truth) -> pd.Series:
    """The true values of what the learner estimated."""
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        fall = cpue.trend(YEARS, truth.history.catch_rate.to_numpy()).params["decline"]
    return pd.Series(
        {
            "linf (cm)": truth.linf,
            "k": truth.k,
            "length at maturity (cm)": float(truth.length(truth.maturity_age)),
            "M": truth.M,
            "F": truth.F,
            "fall in catch rate": fall,
            "spawning ratio": _settled(truth, 0, [1])["ratio"].iloc[0],
        }
    )


def reveal(truth: Truth, size_limit: Any, effort: Any) -> Reveal:
    """Project the advice, no change and a good rule through the same run of luck."""
    size_limit = _inputs.number("size_limit", size_limit, at_least=0)
    effort = _inputs.number("effort", effort, at_least=0)
    if (truth.size_limit(size_limit)["discards"] == 1).all():
        raise DataError(
            f"No fish reaches a size_limit of {size_limit:g} cm. Give it in centimetres. To close "
            "the fishery, give effort=0."
        )
    if effort > _MOST_EFFORT:
        raise DataError(
            f"effort is {effort:g} times today's, and the fleet can reach only {_MOST_EFFORT}. "
            "Give a multiple, not a percentage: 0.8 is a cut of 20%."
        )
    rules = {
        "your advice": (size_limit, effort),
        "no change": (0, 1),
        "good rule": good_rule(truth),
    }
    luck, K = int(random(truth.name, "futures").uniform(0, 2**31)), truth.model.K
    today = truth.history.catch_rate.iloc[-1]
    spawning, catch, columns = {}, {}, {}
    for plan, (limit, fished) in rules.items():
        future = projection.project(
            truth.model.replace(recruit_sd=SIGMA, **truth.size_limit(limit)),
            numbers=pd.Series(truth.history.numbers, AGES),
            effort=fished,
            years=_AHEAD,
            first_year=int(YEARS[-1]) + 1,
            n=_FUTURES,
            rng=luck,
        )
        spawning[plan] = 100 * future.spawning_biomass / K
        catch[plan] = 100 * future.catch / today
        columns[plan] = {
            "size limit (cm)": limit,
            "effort": fished,
            "spawning ratio": _settled(truth, limit, [fished])["ratio"].iloc[0],
            "final spawning biomass (%)": round(spawning[plan].iloc[-1].mean()),
            "catch, first 5 years (%)": round(catch[plan].to_numpy()[:5].mean()),
            "catch, last 5 years (%)": round(catch[plan].to_numpy()[-5:].mean()),
        }
    ratio = columns["your advice"]["spawning ratio"]
    late = {plan: table.to_numpy()[-5:].mean() for plan, table in catch.items()}
    notes = (
        f"Your advice {'meets' if ratio >= GOAL else 'misses'} the goal: it leaves {ratio:.1%} of "
        f"the unfished spawning biomass per recruit, against {GOAL:.0%}. In the last 5 years it "
        f"lands {late['your advice'] / late['good rule']:.0%} of the good rule's catch.",
        "The good rule has the highest yield per recruit that meets the goal with no more effort "
        "than today. It was found by trial with the truth known, so it needs no margin for error.",
        "Spawning biomass is a percentage of the unfished stock's, and catch of that in "
        f"{YEARS[-1]}. Both are means over the futures.",
    )
    return Reveal(
        bias=str(truth.bias),
        truth=facts(truth),
        plans=pd.DataFrame(columns),
        notes=notes,
        spawning_biomass=spawning,
        catch=catch,
    )
