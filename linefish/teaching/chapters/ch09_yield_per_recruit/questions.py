"""Chapter 09."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from .... import growth, mortality, per_recruit, stats
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


def _reef(M: float = 0.2, lc: float = 25) -> per_recruit.BevertonHolt:
    return per_recruit.BevertonHolt.from_lengths(
        winf=3500, linf=62, k=0.2, t0=-0.8, M=M, lc=lc, maturity_length=32
    )


@Exercise.of(
    "9.1",
    hint="The share np.exp(-M * tc) lives to be fished. Of those, the share F / (F + M) is caught "
    "in the end. Multiply by the mean mass.",
    lesson="Even at this F, 94 recruits in 100 die of natural causes before they can be caught, "
    "and anglers get only part of the rest.",
)
def yield_by_hand() -> dict[str, Answer]:
    F, M, tc, mass = 0.6, 0.4, 7, 1330
    alive, caught = np.exp(-M * tc), F / (F + M)
    mistakes = {
        "That is per fish that reaches age 7. Most recruits die before then.": caught * mass,
        "That has every survivor caught. Some die of natural causes instead.": alive * mass,
        "Before age 7 only M acts, not F + M.": np.exp(-(F + M) * tc) * caught * mass,
        "That is the first year's catch only. The survivors can be caught later.": mass
        * mortality.catch_equation(alive, F=F, M=M),
    }
    return {"grams": Number(alive * caught * mass, mistakes)}


@Exercise.of(
    "9.2",
    hint="Use lf.per_recruit.BevertonHolt.from_lengths. Then reference_points() has F_01, and "
    "F_at_spawning_ratio takes a fraction.",
    lesson="This fish grows fast for its M and matures soon after it is first caught. So its two "
    "reference points are close, unlike those of the steenbras.",
)
def reef_points() -> dict[str, Answer]:
    model = _reef()
    points = model.reference_points()
    tenth = {"That is F_max, the top of the curve.": points["F_max"]}
    forty = {
        "That leaves half, not 40%.": points["F_SB50"],
        "That removes 40%. The question asks to leave 40%.": model.F_at_spawning_ratio(0.6),
    }
    return {
        "F_01": Number(points["F_01"], tenth),
        "F_40": Number(model.F_at_spawning_ratio(0.4), forty),
    }


@Exercise.of(
    "9.3",
    hint="Count the fish caught, and those within the limit: 3 from each bag of 3 or more. The "
    "fish killed are those kept, and a fifth of the others.",
    lesson="The limit touches only 15 days in 100 and cuts F by a third, because those few days "
    "hold most of the fish.",
)
def bag_by_hand() -> dict[str, Answer]:
    bags = np.repeat([0, 1, 2, 5, 12], [50, 25, 10, 10, 5])
    result = per_recruit.bag_limit(bags, limit=3, release_mortality=0.2).params
    within = bags[bags <= 3].sum() / bags.sum()
    mistakes = {
        "That has every released fish surviving.": result["kept"],
        "That is the cut in F. The question asks for what remains.": 1 - result["F_ratio"],
        "That counts days. F depends on the number of fish.": 1 - result["days_affected"],
        "Anglers with large bags still keep 3 fish each.": within + 0.2 * (1 - within),
    }
    return {"F_ratio": Number(result["F_ratio"], mistakes)}


@Exercise.of(
    "9.4",
    hint="Put each rule in a lf.per_recruit.Regulation, and give both to lf.per_recruit.compare "
    'with F=0.5. Read the column "spawning_ratio".',
    lesson="With so many released fish dying, hooking fewer fish does more than putting them "
    "back. With a release mortality of 0.1, the size limit would win.",
)
def size_or_season() -> dict[str, Answer]:
    def ratios(dying: float) -> list[float]:
        model = per_recruit.LengthBased(
            growth=lambda age: growth.von_bertalanffy(age, 62, 0.2, -0.8),
            mass=lambda length: 0.012 * length**3.05,
            selectivity=lambda length: stats.logistic_ogive(length, 25, 2),
            maturity=lambda length: stats.logistic_ogive(length, 32, 2.5),
            M=0.2,
            release_mortality=dying,
        )
        rules = {
            "size": per_recruit.Regulation(minimum_size=40),
            "season": per_recruit.Regulation(closed=0.5, displaced=0.2),
        }
        return per_recruit.compare(model, rules, F=0.5)["spawning_ratio"].tolist()

    today, size, season = ratios(0.6)
    mistakes = {
        "That is the ratio with no change.": today,
        "That is the ratio with the closed season.": season,
        "That has every released fish surviving.": ratios(0)[1],
    }
    reasons = {
        "size": "Most of the released fish die. Compare the two spawning ratios.",
        "season": "Compare the two spawning ratios.",
    }
    return {
        "size_ratio": Number(size, mistakes),
        "better": Pick.among("size" if size > season else "season", reasons),
    }


@Exercise.of(
    "9.5",
    hint="For each M, make the model and give its spawning_ratio F = 0.55 - M. If the true M is "
    "lower, is the true F higher or lower? And would an unfished stock be larger or smaller?",
    lesson="An M that is too high misleads twice in the same direction. It makes F look smaller, "
    "and the unfished stock too. When in doubt, the lower M is the cautious one.",
)
def wrong_M() -> dict[str, Answer]:
    reported, true = (_reef(M).spawning_ratio(0.55 - M) for M in (0.3, 0.2))
    mistakes = {
        "That is the report's own figure, with M = 0.3.": reported,
        "That keeps F at 0.25. The data fix Z, so F changes with M.": _reef().spawning_ratio(0.25),
        "That uses Z for F. Take away M.": _reef().spawning_ratio(0.55),
    }
    reasons = {
        "too hopeful": "Compare your ratio with the one that M = 0.3 gives.",
        "too gloomy": "Deaths that the report blamed on nature were caused by fishing.",
    }
    return {
        "ratio": Number(true, mistakes),
        "verdict": Pick.among("too hopeful" if reported > true else "too gloomy", reasons),
    }


@Exercise.of(
    "9.6",
    hint="A slope is the rise in yield over the rise in F. Work it out for the first step, and for "
    "the step from 0.2 to 0.3. At F0.1 the second is a tenth of the first.",
    lesson="This yield is still rising, yet F is past F0.1, above M, and about four times "
    "Beddington and Cooke's limit. A rising curve is no reason to fish harder.",
)
def slope_by_hand() -> dict[str, Answer]:
    first, today = 7.7 / 0.001, (575 - 540) / 0.1
    shares = {
        "That is the slope today. Divide it by the slope at the start.": today,
        "That compares the rises in yield. Divide each by its rise in F first.": 35 / 7.7,
        "That is upside down: today's slope goes on top.": first / today,
    }
    reasons = {"no": "The slope falls as F rises, and it is already under a tenth of the first."}
    limits = {"That is Gulland's limit, F = M.": 0.2, "The limit is 0.3 times M, not 0.3.": 0.3}
    return {
        "share": Number(today / first, shares),
        "beyond": Pick("yes", reasons),
        "limit": Number(0.3 * 0.2, limits),
    }


def _landed(F: float, tc: float, dying: float, *, slip: str = "") -> float:
    """The sum that the learner builds, with or without a usual slip."""
    age = np.arange(0.005, 60, 0.01)
    mass = 3500 * growth.von_bertalanffy(age, 1, 0.2, -0.8) ** 3
    released = np.clip(age, 2, tc) - 2 if slip != "from birth" else np.minimum(age, tc)
    share = {"all live": 0, "survivors": 1 - dying}.get(slip, dying)
    alive = np.exp(-0.2 * age - F * (share * released + np.maximum(age - tc, 0)))
    return float((1 if slip == "no F" else F) * 0.01 * np.sum((alive * mass)[age > tc]))


def _right(F: float, tc: float, dying: float) -> float:
    return _landed(F, tc, dying)


def _yields(dying: float) -> list[float]:
    return [_landed(0.5, tc, dying) for tc in range(2, 11)]


def _model_plot(ax: Axes) -> None:
    """Yield per recruit against the age from which fish are kept. If all released fish live, it
    rises to a peak at age 5. If 20% die, it barely rises, peaks at age 3, and then falls fast."""
    for dying, line in ((0, "o--"), (0.2, "o-")):
        ax.plot(range(2, 11), _yields(dying), line, label=f"{dying:.0%} of released fish die")
    ax.set(xlabel="age from which fish are kept (years)", ylabel="simulated yield per recruit (g)")
    ax.set_ylim(0, 450)
    ax.legend()


@Exercise.of(
    "9.7",
    hint=(
        "Copy the chapter's sum, with this fish's growth. The years spent being released are "
        "np.clip(age, 2, tc) - 2. Multiply them by dying * F, and take that away inside np.exp.",
        "[landed(0.5, tc, 0.2) for tc in range(2, 11)] is a list of the yields, and max picks the "
        "largest. Make a second list with no fish dying, and plot both.",
        "Compare each best yield with today's, at age 2. What must be measured before a gain is "
        "promised? Is yield the only reason for a size limit?",
    ),
    lesson="A size limit pays in yield only if the released fish live to grow. Measure their "
    "survival before you promise anglers a larger catch.",
)
def a_limit_that_kills() -> dict[str, Answer]:
    inputs = [(0.3, 2, 0), (0.6, 4, 0), (0.4, 5, 0.25), (0.9, 3.5, 0.7)]
    slips = {
        "no F": "That is the biomass of the legal fish. Multiply by F to get the catch.",
        "all live": "That lets every released fish live.",
        "survivors": "dying is the share that die, not the share that live.",
        "from birth": "That hooks the fish from birth. They are first hooked at age 2.",
    }
    mistakes = {words: partial(_landed, slip=slip) for slip, words in slips.items()}
    wrong = {
        "That is the best yield when every released fish lives.": max(_yields(0)),
        "That is today's yield, with fish kept from age 2.": _yields(0.2)[0],
    }
    return {
        "landed": Function(_right, inputs, mistakes, tolerance=0.015),
        "best": Number(max(_yields(0.2)), wrong, 0.015),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "If every released fish lived, keeping fish only from age 5 would raise the yield per "
            "recruit by about a quarter. If 20% of them die, that rule lowers the yield, and the "
            "best that any size limit gains is about 6%. Measure the survival of released fish "
            "first, and until then defend a size limit by the spawners that it saves."
        ),
    }
