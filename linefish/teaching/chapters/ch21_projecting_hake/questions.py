"""Chapter 21."""

from __future__ import annotations

from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import mortality, projection, recruitment, style
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

AGE = np.arange(1, 11)


def _reef_fish(**changes: Any) -> projection.Model:
    return projection.Model(
        AGE,
        mass=4 * (1 - np.exp(-0.25 * AGE)) ** 3,
        selectivity=AGE >= 2,
        maturity=AGE >= 4,
        M=0.25,
        recruitment=recruitment.Curve(a=1.2, b=0.01, model="beverton_holt"),
        plus_group=True,
    ).replace(**changes)


@cache
def _largest(risk: float = 0.05, depletion: float = 0.4, constant: bool = False) -> float:
    model = _reef_fish(recruit_sd=0.6)
    if constant:
        model = model.replace(recruitment=model.steady_numbers()[1])
    found = projection.largest_catch(model, risk=risk, start_depletion=depletion, rng=1)
    return float(found.params["catch"])


@Exercise.of(
    "21.1",
    hint="Selection is 1 / (1 + np.exp(-0.13 * (40 - 36))). Multiply it by q, the effort and the "
    "availability. In the catch equation, the time is 1 / 12.",
    lesson="F stays a rate per year in a monthly step. The month enters once, as the time.",
)
def one_month() -> dict[str, Answer]:
    s = projection.retention(40, x50=36, delta=1 / 0.13)
    F = 0.04 * s * 26 * 0.72
    rates = {
        "That leaves out the selection.": F / s,
        "That leaves out the availability.": F / 0.72,
        "That uses the share that escapes. Check the sign in the power.": F / s * (1 - s),
        "That is for one month. Give F per year.": F / 12,
    }
    catches = {
        "That is a whole year's catch. Use Z / 12.": mortality.catch_equation(300, F=F, M=0.24),
        "That counts natural deaths as well.": 300 - mortality.survivors(300, F + 0.24, 1 / 12),
    }
    caught = mortality.catch_equation(300, F=F, M=0.24, years=1 / 12)
    return {"F": Number(F, rates), "caught": Number(caught, catches, 0.005)}


@Exercise.of(
    "21.2",
    hint="The landings are the quarter of the catch that was kept.",
    lesson="The guess about discards multiplies this catch by 1, 2 or 4, and the VPA's recruits "
    "follow it.",
)
def discarded() -> dict[str, Answer]:
    landed, share = 117, 0.75
    mistakes = {
        "The 75% is a share of the catch, not of the landings.": landed * (1 + share),
        "Divide by the share that was kept, not the share discarded.": landed / share,
        "That is the discards alone. Add the landings.": landed * share / (1 - share),
    }
    return {"caught": Number(landed / (1 - share), mistakes)}


@Exercise.of(
    "21.3",
    hint="Make the new model with reef.replace(discards=age < 4, release_mortality=0.2). Project "
    "it from start with effort=0.4, and read .catch.loc[0, 0] and .catch.loc[19, 0].",
    lesson="The limit costs a quarter of the landings at once, and by the twentieth year they are "
    "three times what they would have been. They are still below the first year's: at this F, a "
    "size limit alone does not rebuild the fishery.",
)
def size_limit() -> dict[str, Answer]:
    start = _reef_fish().steady_numbers(0.15)

    def landed(**rule: Any) -> Any:
        model = _reef_fish(**rule)
        return projection.project(model, numbers=start, effort=0.4).catch[0]

    right = landed(discards=AGE < 4, release_mortality=0.2)
    unchanged = "That is without the size limit. Project the new model."
    later = {
        unchanged: landed()[19],
        "That lets every released fish die. Set release_mortality.": landed(discards=AGE < 4)[19],
        "That lets every released fish live.": landed(discards=AGE < 4, release_mortality=0)[19],
    }
    return {"first": Number(right[0], {unchanged: landed()[0]}), "last": Number(right[19], later)}


@Exercise.of(
    "21.4",
    hint="Use lf.projection.largest_catch on reef.replace(recruit_sd=0.6), with risk=0.05, "
    'start_depletion=0.4 and rng=1. Take .params["catch"].',
    lesson="The safe catch depends on where the stock starts, and on the risk that is accepted. "
    "The second is the manager's choice, not the biologist's.",
)
def safe_catch() -> dict[str, Answer]:
    mistakes = {
        "That is for a risk of 10%. Set risk=0.05.": _largest(risk=0.1),
        "That starts from an unfished stock.": _largest(depletion=1),
    }
    return {"catch": Number(_largest(), mistakes)}


@Exercise.of(
    "21.5",
    hint="At 0.4 K, does the curve give more recruits than at K, or fewer? To confirm, repeat 21.4 "
    "with recruitment=reef.steady_numbers()[1].",
    lesson="Constant recruitment assumes that fishing cannot harm the next generation. It is "
    "defensible only over the range of stocks from which the average came.",
)
def constant_recruitment() -> dict[str, Answer]:
    reasons = {
        "too high": "A smaller stock gives fewer recruits, and the colleague's model ignores that.",
        "too low": "The colleague keeps the recruits of an unfished stock. Does the fished stock "
        "really get as many?",
        "the same": "The two models agree only at K, and this stock is far below it.",
    }
    higher = _largest(constant=True) > _largest()
    return {"advice": Pick.among("too high" if higher else "too low", reasons)}


@Exercise.of(
    "21.6",
    hint="Project reef from 0.8 * start, once with quota=13.8 and once with effort=0.2. The first "
    "year's F is .effort.loc[0, 0]. What must the boats do to land the quota from fewer fish?",
    lesson="Under fixed effort a smaller stock gives a smaller catch, and recovers. Under the "
    "quota it is fished ever harder, and here it collapses. Effort has its own weakness: boats "
    "grow better at catching fish.",
)
def quota_or_effort() -> dict[str, Answer]:
    model = _reef_fish()
    fewer = 0.8 * model.steady_numbers(0.15)
    F = projection.project(model, numbers=fewer, quota=13.8, years=1).effort.to_numpy().item()
    rates = {
        "That is for the stock that was assumed. Start from 0.8 * start.": 0.2,
        "The catch is not quite in proportion to F. Ask the model.": 0.2 / 0.8,
    }
    reasons = {"quota": "The same tonnes from fewer fish raise F, which leaves fewer fish still."}
    return {"F": Number(F, rates), "safer": Pick("effort", reasons)}


RATES = np.array([0, 0.05, 0.1, 0.15, 0.2])


def _step(numbers: Array, F: Array, M: float, recruits: Any, *, slip: str = "") -> Array:
    """The learner's step, with or without a usual slip. Ages run along the last axis."""
    Z = F if slip == "no M" else F + M
    alive = numbers * (1 - Z if slip == "shares" else np.exp(-Z))
    following = np.roll(alive, 1, axis=-1)
    following[..., 0] = recruits
    if slip != "no plus group":
        following[..., -1] += alive[..., -1]
    return following


def _next_year(numbers: Array, F: Array, M: float, recruits: float) -> Array:
    return _step(numbers, F, M, recruits)


@cache
def _chances() -> Array:
    """The chance at each F that the spawning biomass doubles in ten years."""
    today, rng = _reef_fish().steady_numbers(0.15).to_numpy(), np.random.default_rng(1)
    spawning = 4 * (1 - np.exp(-0.25 * AGE)) ** 3 * (AGE >= 4)
    numbers, F = np.tile(today, (2000, len(RATES), 1)), np.outer(RATES, AGE >= 2)
    for _ in range(10):
        stock = numbers @ spawning
        recruits = 1.2 * stock / (1 + 0.01 * stock) * rng.lognormal(-0.18, 0.6, (2000, 1))
        numbers = _step(numbers, F, 0.25, recruits)
    return (numbers @ spawning >= 2 * today @ spawning).mean(axis=0)


def _model_plot(ax: Axes) -> None:
    """The chance of doubling the spawners in ten years is near certainty without fishing, and
    nine in ten at an F of 0.05. It is under a half at 0.1, and almost nothing at 0.2."""
    ax.plot(RATES, _chances(), "o-")
    ax.axhline(0.8, color=style.GREY, linestyle="--")
    ax.set(xlabel="F (per year)", ylabel="simulated chance of doubling", xticks=RATES)


@Exercise.of(
    "21.7",
    hint=(
        "First find the survivors at every age. np.append(recruits, alive[:-1]) moves them up one "
        "age. Then add the survivors of the last age, alive[-1], to the last place.",
        "Use three loops: over F, over the 500 futures, and over the ten years. Set numbers back "
        "to today at the start of each future.",
        "Give the F, its chance, and the cut from today's 0.4. Which of the chapter's wrong "
        "worlds would spoil your plan?",
    ),
    lesson="Halving the fishing sounds bold, but here it does little more than stop the decline. "
    "A projection shows what a promise will cost before it is made.",
)
def a_plan_to_rebuild() -> dict[str, Answer]:
    inputs = [
        (np.array([100.0, 50, 20]), np.array([0.1, 0.3, 0.3]), 0.2, 80),
        (np.array([40.0, 90, 10, 30]), np.zeros(4), 0.5, 120),
        (np.array([9.0, 7, 8, 3, 1, 6]), np.array([0, 0.2, 0.6, 1.1, 0.9, 0.4]), 0.15, 0),
    ]
    slips = {
        "no plus group": "The last age is a plus group. Add its own survivors to it.",
        "no M": "That leaves out natural deaths. Z is F plus M.",
        "shares": "Z is a rate, not a share. The share that survives is np.exp(-Z).",
    }
    mistakes = {words: partial(_step, slip=slip) for slip, words in slips.items()}
    rates = {
        "That F has less than four chances in five. Does each future start from today?": 0.1,
        "A closure will do, but so will a little fishing.": 0,
    }
    return {
        "next_year": Function(_next_year, inputs, mistakes),
        "highest": Number(RATES[_chances() >= 0.8].max(), rates),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "An F of 0.05, an eighth of today's, has about nine chances in ten of doubling the "
            "spawners in ten years, and an F of 0.1 has less than one in two. These chances allow "
            "only for luck in recruitment, and would be lower if poor years came in runs or the "
            "curve were too hopeful. Either cut the fishing that far or set a later date, and "
            "assess the stock again after five years."
        ),
    }
