"""Chapter 13."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, foodweb, production, style
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


@Exercise.of(
    "13.1",
    hint="Multiply the biomass, the daily ration, the days present and the share of the diet.",
    lesson="Bergh gives 28,000 t. If each of the four factors were a quarter too low, the truth "
    "would be about three times as large.",
)
def yellowtail() -> dict[str, Answer]:
    eaten = 15_000 * 0.07 * 0.25 * 365 * 0.3
    mistakes = {
        "That is all their food. Only 30% of it is anchovy.": eaten / 0.3,
        "That has them present all year.": eaten / 0.25,
        "The ration is for a day. Turn the quarter of a year into days.": eaten / 365,
    }
    return {"eaten": Number(eaten, mistakes, tolerance=0.02)}


@Exercise.of(
    "13.2",
    hint="Divide the fishery's flow by the sum of the known flows. What would happen to that "
    "fraction if the gaps were filled in?",
    lesson="A lower bound on a total is an upper bound on any known part's share of it.",
)
def fishery_share() -> dict[str, Answer]:
    flows = datasets.load("benguela_flows")
    row = flows[flows["prey"] == "pilchard"].set_index("predator")["flow"]
    caught, known = row["fishery"], row.sum()
    mistakes = {
        "The total should include the fishery's own flow.": caught / (known - caught),
        "That is the predators' share.": 1 - caught / known,
    }
    reasons = {
        "at least": "The unknown flows add to the bottom of the fraction, which makes it smaller.",
        "exactly": "That counts the unknown flows as zero. They occur, but have not been measured.",
        "at most": "No flow is unknown, so the share is exact.",
    }
    bound = Pick.among("at most" if row.isna().any() else "exactly", reasons)
    return {"share": Number(caught / known, mistakes), "bound": bound}


@Exercise.of(
    "13.3",
    hint="Call sea.equilibrium twice: with the boats' and seals' shares added together, and with "
    "the boats' alone.",
    lesson="The attack rate is the one at which the chapter's cull made no difference. A small "
    "shift in the seals' diet is enough to turn it into a loss of a sixth.",
)
def other_tastes() -> dict[str, Answer]:
    stocks = {"prey": production.Stock(r=1, K=1000), "predator": production.Stock(r=0.4, K=100)}
    sea = foodweb.PredatorPrey(**stocks, attack=0.004, conversion=0.1)
    before = sea.equilibrium(prey_taken=0.35, predator_taken=0.35)
    after = sea.equilibrium(prey_taken=0.2, predator_taken=0.1)
    direct = sea.equilibrium(prey_taken=0.2, predator_taken=0.35)
    change = 100 * (after / before - 1)
    mistakes = {
        "That is the predator's change.": change["predator"],
        "That spares the prey only. The predator is spared too.": 100
        * (direct / before - 1)["prey"],
        "That is the change in biomass, not in per cent.": (after - before)["prey"],
    }
    return {"change": Number(change["prey"], mistakes)}


@Exercise.of(
    "13.4",
    hint="MSY is r K / 4, and 65% of K is left.",
    lesson="A quota at 80% of the old MSY survives a loss of up to 20% of K, and no more.",
)
def silted() -> dict[str, Answer]:
    old, new, lost = (production.Stock(r=0.3, K=share * 2000) for share in (1, 0.65, 0.35))
    mistakes = {
        "That is the MSY before the loss.": old.msy,
        "That uses the part of K that was lost, not the part that is left.": lost.msy,
        "That is the biomass that gives MSY.": new.msyl,
    }
    reasons = {
        "yes": "The quota is more than the stock can now produce at any biomass.",
        "no": "The quota is still below MSY.",
    }
    return {"msy": Number(new.msy, mistakes), "sustainable": Pick.among(new.msy >= 120, reasons)}


@Exercise.of(
    "13.5",
    hint="Each record in each season is a candidate. Then take np.mean(best > 0.62).",
    lesson="The report's test was right for one comparison of independent years. About one such "
    "search in four would do as well with no link at all.",
)
def rainfall() -> dict[str, Answer]:
    def chance(candidates: int, persistence: float) -> float:
        best = foodweb.chance_correlations(
            15, candidates=candidates, autocorrelation=persistence, n=40_000, rng=0
        )
        return float(np.mean(best > 0.62))

    found = chance(12, 0.4)
    mistakes = {
        "That is for a single series. Twelve were tried.": chance(1, 0.4),
        "That counts the three records, but not the four seasons.": chance(3, 0.4),
        "That leaves out the persistence.": chance(12, 0),
    }
    reasons = {
        "yes": "Chance alone does as well far more often than 5% of the time.",
        "no": "Chance alone does as well less than 5% of the time.",
    }
    return {
        "chance": Number(found, mistakes, tolerance=0.06),
        "convincing": Pick.among(found < 0.05, reasons),
    }


@Exercise.of(
    "13.6",
    hint="Production is Z times biomass. Take away the known flows, and turn carbon into fish. "
    "Then do the same with half of the biomass.",
    lesson="Filling a gap by making the flows balance is what Ecopath does. The filled gap takes "
    "up the errors of every other number, so it is no measurement of what squid eat.",
)
def filling_the_gap() -> dict[str, Answer]:
    flows, biomass = datasets.load("benguela_flows"), datasets.load("benguela_biomass")["biomass"]
    known, made = flows["flow"][flows["prey"] == "anchovy"].sum(), 1.5 * biomass["anchovy"]
    mistakes = {
        "That is in carbon. A tonne of carbon is ten tonnes of fish.": made - known,
        "That is the whole production. Take away the known flows.": 10 * made,
        "Production is Z times the biomass, and not the biomass itself.": 10 * (made / 1.5 - known),
    }
    reasons = {
        "squid eat no anchovy": "Even then, the known flows would be more than the production.",
        "the anchovy are increasing": "More is taken from them than they produce.",
    }
    return {
        "squid": Number(10 * (made - known), mistakes),
        "meaning": Pick("an input is wrong", reasons),
    }


def _gain(attack: Any, on_prey: Any, on_predator: Any, *, slip: str = "") -> Any:
    """The function that the learner builds, with or without a usual slip. It takes arrays too."""
    prey, predator, ends = 500.0, 50.0, []
    conversion = {"unfed": 0, "overfed": 1}.get(slip, 0.1)
    for seals in (1, 0 if slip == "all" else 0.5):
        prey_taken = 0.2 + seals * on_prey
        predator_taken = 0.1 + (1 if slip == "direct" else seals) * on_predator
        for _ in range(100):
            eaten = attack * prey * predator
            prey += prey * (1 - prey / 1000) - eaten - prey_taken * prey
            predator += (0.4 * (1 - predator / 100) - predator_taken) * predator
            predator += conversion * eaten
        ends.append(np.copy(prey))
    return (1 if slip == "share" else 100) * (ends[1] / ends[0] - 1)


def _right(attack: float, on_prey: float, on_predator: float) -> float:
    return float(_gain(attack, on_prey, on_predator))


def _seas(n: int) -> tuple[Any, Any]:
    """The attack rates of simulated seas, and the gain from a cull in each."""
    seas = np.random.default_rng(13).uniform([0.001, 0.1, 0.1], [0.005, 0.3, 0.3], (n, 3))
    return seas[:, 0], _gain(*seas.T)


def _model_plot(ax: Axes) -> None:
    """The gain from a cull falls as the attack rate rises. At the lowest rates every simulated sea
    gains, mostly by 5% to 25%. At the highest, about two in three lose, by up to 20%."""
    ax.plot(*_seas(2000), ".", markersize=3, alpha=0.4)
    ax.axhline(0, color=style.GREY, linestyle="--")
    ax.set(xlabel="attack rate (per thousand t a year)", ylabel="simulated change in catch (%)")


@Exercise.of(
    "13.7",
    hint=(
        "Put the chapter's loop inside another: for seals in [1, 0.5]. The share of the prey that "
        "is taken is 0.2 + seals * on_prey. Keep the prey's biomass at the end of each century.",
        "In a loop, draw the three values, call cull_gain and append the result to a list. "
        "np.mean(np.array(gains) < 0) is the share of the seas that lose.",
        "Give a typical gain, the chance of a loss, and the study that would settle it. Remember "
        "that the ranges were assumed, and that the model has only one indirect path.",
    ),
    lesson="One run at the middle of every range promises a gain of about 5%, and hides a real "
    "chance of harm. The plot also shows what is worth measuring.",
)
def weighing_a_cull() -> dict[str, Answer]:
    inputs = [(0.002, 0.2, 0.2), (0.003, 0.25, 0.1), (0.0045, 0.12, 0.28), (0, 0.3, 0.15)]
    slips = {
        "share": "That is a share. Multiply by 100 for a percentage.",
        "all": "That removes all the seals. Half of them stay.",
        "direct": "That spares the prey only. The predatory fish are spared too.",
        "unfed": "The predator gains a tenth of what it eats. Add 0.1 * eaten.",
        "overfed": "The predator gains only a tenth of what it eats.",
    }
    mistakes = {words: partial(_gain, slip=slip) for slip, words in slips.items()}
    chance = float(np.mean(_seas(20_000)[1] < 0))
    chances = {"That is the chance of a gain. Count the seas below zero.": 1 - chance}
    return {
        "cull_gain": Function(_right, inputs, mistakes, tolerance=0.01, slack=0.05),
        "chance": Number(chance, chances, tolerance=0.18),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "In our simulated seas, removing half of the seals typically raises the catch by about "
            "5%, but it lowers the catch in more than one sea in four. Even that chance rests on "
            "assumed ranges, and on a model that leaves out most of the food web. I advise against "
            "a cull until we have measured what the seals and the predatory fish eat."
        ),
    }
