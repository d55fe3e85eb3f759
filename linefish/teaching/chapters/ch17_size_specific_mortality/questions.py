"""Chapter 17."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import mortality
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

LINF, K, M_INF = 70, 0.083, 0.29


@Exercise.of(
    "17.1",
    hint="The slope is M_inf / k - 1. Then M at a length is M_inf times linf over that length.",
    lesson="The rate at 25 cm is an extrapolation. The line was fitted to fish of 42.5 to 55 cm, "
    "and only the assumed law carries it down to small ones.",
)
def from_the_slope() -> dict[str, Answer]:
    slope = 2.43
    M_inf = (slope + 1) * K
    mistakes = {
        "Add one to the slope before you multiply by k.": slope * K,
        "The one is added to the slope, not taken away.": (slope - 1) * K,
        "That is M_inf / k. Multiply by k.": slope + 1,
    }
    at_25 = mortality.mortality_at_length(25, M_inf=M_inf, linf=LINF)
    upside_down = {"The ratio is upside down. Small fish die faster.": M_inf * 25 / LINF}
    return {"M_inf": Number(M_inf, mistakes), "M_at_25": Number(at_25, upside_down)}


@Exercise.of(
    "17.2",
    hint="Multiply two factors, each to the power M_inf / k: the ratio of the growth left at 40 "
    "and at 30 cm, and 30 / 40.",
    lesson="About one in seven or eight gets there. It is then 2.4 times as heavy, which does not "
    "make up the loss in yield. The case for releasing it must rest on spawning.",
)
def put_back() -> dict[str, Answer]:
    def chance(**rates: float) -> float:
        return mortality.survival_to_length(40, start=30, linf=LINF, k=K, **rates)

    mistakes = {
        "That has only one factor, as for a constant M. Include the other.": chance(Z=M_INF),
        "That is the chance of dying on the way.": 1 - chance(M_inf=M_INF),
        "The power is M_inf / k, not M_inf.": chance(M_inf=M_INF * K),
    }
    return {"chance": Number(chance(M_inf=M_INF), mistakes)}


@Exercise.of(
    "17.3",
    hint="The bream's M_inf is the mortality of a steenbras that is 45 cm long.",
    lesson="A small species never outgrows its predators. What the two species share is the "
    "product of M_inf and linf.",
)
def neighbour() -> dict[str, Answer]:
    mistakes = {
        "The ratio is upside down. The smaller species dies faster.": M_INF * 45 / LINF,
        "That is for a fish of 70 cm, which the bream never reaches.": M_INF,
    }
    return {"M_inf": Number(mortality.mortality_at_length(45, M_inf=M_INF, linf=LINF), mistakes)}


@Exercise.of(
    "17.4",
    hint='size_specific gives "M_inf". straight_line_linf gives "M_inf_over_k", which you '
    "multiply by this stock's k.",
    lesson="Straightening turns an estimate that is a fifth too low into one that is a tenth too "
    "high. Here the two bracket the truth.",
)
def straightening() -> dict[str, Answer]:
    k = 0.06
    lower, count = mortality.simulate_lengths(
        linf=LINF, k=k, t0=0, cv=0.15, x50=38, delta=2, width=2.5, M_inf=0.3
    ).T.to_numpy()
    plain = mortality.size_specific(lower, count, linf=LINF, k=k, between=(45, 55)).params["M_inf"]
    ratio = mortality.straight_line_linf(lower, count, between=(45, 65)).params["M_inf_over_k"]
    other_k = "That uses the k of steenbras. This stock's is 0.06."
    return {
        "plain": Number(plain, {other_k: plain * K / k}),
        "straightened": Number(
            k * ratio, {other_k: K * ratio, "That is M_inf / k. Multiply by k.": ratio}
        ),
    }


@Exercise.of(
    "17.5",
    hint="Give size_specific the limits and the counts, with between=(42.5, 55) and no F. For the "
    "second part, remember that F = Z - M.",
    lesson="Hidden fishing is counted as natural death, and then makes every fished stock look "
    "safer than it is. If F is known, size_specific(..., F=0.15) allows for it.",
)
def poaching() -> dict[str, Answer]:
    lower = np.arange(42.5, 55, 2.5)
    alive = mortality.survival_to_length(
        lower + 1.25, start=40, linf=LINF, k=K, Z=0.15, M_inf=M_INF
    )
    count = alive / (LINF - lower - 1.25)
    found = mortality.size_specific(lower, count, linf=LINF, k=K, between=(42.5, 55)).params
    mistakes = {
        "That is the truth. The analyst does not know of the fishing, so leave out F.": M_INF,
        "F does not add to M_inf one for one. Fit the curve.": M_INF + 0.15,
    }
    reasons = {
        "too high": "F is what is left of Z after M is taken away. Is this M too large or small?",
        "too low": "The analyst's M is below the truth, which leaves more of Z to fishing.",
        "right": "Z is right, but the M that is taken from it is not.",
    }
    return {
        "M_inf": Number(found["M_inf"], mistakes),
        "F_elsewhere": Pick.among("too low" if found["M_inf"] > M_INF else "too high", reasons),
    }


@Exercise.of(
    "17.6",
    hint="Write 3 k (linf - L) / L = M_inf linf / L, and multiply both sides by L. For steenbras, "
    "see whether the L that you get is a possible length.",
    lesson="If M_inf is over three times k, a year class loses mass at every size. No size limit "
    "can then raise the yield, though one can still protect the spawners.",
)
def heaviest_year_class() -> dict[str, Answer]:
    linf, k, M_inf = 103, 0.14, 0.2
    mistakes = {
        "That takes M as a constant 0.2. It is M_inf linf / L.": 3 * k * linf / (3 * k + M_inf),
        "That is the growth that is left. Take it from linf.": linf * M_inf / (3 * k),
    }
    reasons = {"yes": "The length comes out below zero, because M_inf is more than 3 k."}
    return {
        "heaviest": Number(linf * (1 - M_inf / (3 * k)), mistakes),
        "steenbras": Pick("no", reasons),
    }


def _return(
    length: float, limit: float, linf: float, k: float, M_inf: float, *, slip: str = ""
) -> float:
    """The method that the learner builds, with or without a usual slip."""
    rate = {"constant": {"Z": M_inf}, "no k": {"M_inf": M_inf * k}}.get(slip, {"M_inf": M_inf})
    survival = mortality.survival_to_length(limit, start=length, linf=linf, k=k, **rate)
    return float(survival * (limit / length) ** {"numbers": 0, "no cube": 1}.get(slip, 3))


def _right(length: float, limit: float, linf: float, k: float, M_inf: float) -> float:
    return _return(length, limit, linf, k, M_inf)


def _chance(length: float, unharmed: float = 0.9) -> float:
    """The chance of a gain: that M_inf is under the value at which a release breaks even."""
    survival = mortality.survival_to_length(55, start=length, linf=103, k=0.14, M_inf=0.2)
    even = np.log(unharmed * (55 / length) ** 3) / -np.log(survival)  # as a multiple of 0.2
    return float(special.ndtr(np.log(even) / 0.2))


def _model_plot(ax: Axes) -> None:
    """The chance that a release gains mass falls from 86% for a kob of 25 cm to one half at
    40 cm, and to almost nothing at 50 cm."""
    lengths = range(25, 55, 5)
    ax.plot(lengths, [_chance(length) for length in lengths], "o-")
    ax.set(xlabel="length at release (cm)", ylabel="simulated chance of a gain", ylim=(0, 1))


@Exercise.of(
    "17.7",
    hint=(
        "Survival is the product of two factors, as in exercise 17.2. Each survivor is heavier by "
        "(limit / length) ** 3.",
        "Loop over the six lengths. Multiply each of the 2,000 returns by 0.9, for the fish that "
        "die of the hook. np.mean(np.array(returns) > 1) is the share that gain.",
        "0.9 * returned(30, 55, 103, 0.14, 0.2) is a typical return. Compare it with the promise.",
    ),
    lesson="Growth and death nearly cancel, so the return is small and even its sign is in doubt. "
    "The sure gain from a size limit is in spawners.",
)
def a_released_fish() -> dict[str, Answer]:
    inputs = [(20, 40, 100, 0.2, 0.2), (30, 40, 70, 0.083, 0.29), (35, 60, 130, 0.12, 0.15)]
    slips = {
        "numbers": "That is the share that survives. The survivors are also heavier.",
        "no cube": "Mass goes as the cube of length.",
        "constant": "That is for a constant M. Survival has a second factor.",
        "no k": "The power is M_inf / k, not M_inf.",
    }
    mistakes = {words: partial(_return, slip=slip) for slip, words in slips.items()}
    others = {
        "That is for 25 cm, or it leaves out the fish that die of the hook.": _chance(30, 1),
        "That is the chance of a loss.": 1 - _chance(30),
    }
    return {
        "returned": Function(_right, inputs, mistakes),
        "chance": Number(_chance(30), others, tolerance=0.06),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "A kilogram of kob released at 30 cm becomes about 1.3 kg at the limit, and not all "
            "of that will be caught. With our assumed growth, the chance of any gain is about "
            "four in five at 30 cm, and only one in two at 40 cm. Do release small kob, because "
            "the survivors will spawn before they reach the limit, but do not expect heavier "
            "catches from it."
        ),
    }
