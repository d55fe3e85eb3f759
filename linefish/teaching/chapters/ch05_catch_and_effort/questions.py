"""Chapter 05."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from .... import cpue, datasets, production
from ...._common._types import Array, ArrayLike
from ....datasets.generated.simulated_targets import SPECIES
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

LEFT = "That is the share that is left. The decline is 1 minus that."


@Exercise.of(
    "5.1",
    hint="For the first, multiply each trip's hours by kob's share of its catch, and add. For the "
    "second, take the trips with over half kob: their hours, times all the kob, over their kob.",
    lesson="The same four trips give anything from 12.7 to 29 hours. The level matters little. "
    "What matters is whether the bases show the same trend.",
)
def allotting() -> dict[str, Answer]:
    hours, kob, other = np.array([[6, 8, 10, 5], [45, 30, 25, 0], [5, 20, 75, 40]])
    share = kob / (kob + other)
    directed, raising = hours[share > 0.5].sum(), kob.sum() / kob[share > 0.5].sum()
    pooled = hours.sum() * kob.sum() / (kob + other).sum()
    majority = {
        "That is the directed effort alone. Scale it up to the whole kob catch.": directed,
        "The ratio of catches is upside down.": directed / raising,
        "That counts trip 3, which caught mostly other fish.": hours[kob > 0].sum(),
    }
    return {
        "proportional": Number(hours @ share, {"Take the share trip by trip, then add.": pooled}),
        "majority": Number(directed * raising, majority),
    }


@Exercise.of(
    "5.2",
    hint="Use lf.cpue.trend and its confint(), then lf.production.equilibrium on catch and effort.",
    lesson="Both methods say that the stock was overfished by 1973. The depletion is the harsher "
    "figure, as it is where the line says the stock would settle at that year's great effort.",
)
def earlier_hake() -> dict[str, Answer]:
    hake = datasets.load("hake_catch_effort_1955")
    trend, rate = cpue.trend(hake["year"], hake["cpue"]), hake["cpue"].to_numpy()
    decline = trend.params["decline"]
    depletion = production.equilibrium(hake["catch"], hake["effort"]).params["depletion"]
    single = "That compares two single years. Use the ends of the fitted line."
    reasons = {
        "yes": "The lower end of the interval is under 0.5.",
        "no": "Look at the row for decline in confint(). Is its lower end above 0.5?",
    }
    mistakes = {
        "That is the share that has gone. Depletion is the share that is left.": 1 - depletion,
        "That comes from the trend in time. Use catch rate against effort.": 1 - decline,
    }
    return {
        "decline": Number(decline, {LEFT: 1 - decline, single: 1 - rate[-1] / rate[0]}),
        "beyond": Pick.among(trend.confint().loc["decline", "lower"] > 0.5, reasons),
        "depletion": Number(depletion, mistakes),
    }


@Exercise.of(
    "5.3",
    hint="Find the catch per day fished in each season. The decline is 1 - last / first.",
    lesson="The recorded catch per day fell by 30%, and the true one by 74%. Most of the decline "
    "lay in the blank days that nobody wrote down.",
)
def marlin() -> dict[str, Answer]:
    first, last = (
        cpue.from_catch_days(np.repeat([1, 2, 3, 4], days)).params
        for days in ([55, 30, 11, 4], [52, 7, 1, 0])
    )
    left, shortcut = last / first, (last["cnd"] - 1) / (first["cnd"] - 1)
    mistakes = {
        LEFT: left["cpue"],
        "That is the decline in CND, which leaves out the blank days.": 1 - left["cnd"],
        "That uses the shortcut CND - 1, which is only approximate.": 1 - shortcut,
    }
    return {"decline": Number(1 - left["cpue"], mistakes)}


@Exercise.of(
    "5.4",
    hint="In each zone, divide all its rods by all its kilometres patrolled. Multiply by the "
    "zone's length, and add the two zones.",
    lesson="Nearly half of the rods are on the wild beach, which had only two patrols. More "
    "patrols there would do most to narrow the interval. Stratifying catch rates is the same sum.",
)
def patrols() -> dict[str, Answer]:
    zone, rods, km = ["town"] * 4 + ["wild"] * 2, [30, 22, 41, 27, 4, 8], [5, 4, 6, 5, 8, 12]
    found = cpue.patrol_effort([1980] * 6, zone, rods, km, length={"town": 10, "wild": 90})
    mistakes = {
        "That pools the zones, so the busy town beach counts for too much.": found.nominal[1980],
        "That adds up the counts, and so depends on how many patrols there were.": sum(rods),
    }
    return {"in_use": Number(found.params[1980], mistakes)}


@Exercise.of(
    "5.5",
    hint='Take params["N0"] from the fit. Then ask whether adding fish that never bite would '
    "change any catch.",
    lesson="A depletion estimate counts only the fish that the gear can catch. With hooks, treat "
    "it as a lower limit, unless fish moved in during the fishing.",
)
def reef() -> dict[str, Answer]:
    catch, effort = [212, 231, 128, 150, 91, 112, 66, 52], [40, 50, 35, 45, 35, 50, 40, 35]
    stock = cpue.leslie(catch, effort, midpoint=True).params["N0"]
    mistakes = {
        "That is the number caught. Some fish are still there.": sum(catch),
        "That is the number left at the end. N0 is the number at the start.": stock - sum(catch),
    }
    reasons = {
        "too high": "The shy fish add nothing to the catches. Can the line have counted them?",
        "right": "It is right for the fish that bite. What about the others?",
    }
    return {"N0": Number(stock, mistakes), "bias": Pick("too low", reasons)}


@Exercise.of(
    "5.6",
    hint="Work with the share of the catch rate that is left, 0.42. Undo the power 0.7 with the "
    "power 1 / 0.7. Undo the better tackle by dividing by 1.02 twenty times.",
    lesson="Either modest assumption turns 58% into more than 70%. That shift is as large as the "
    "standard error, and more years of catch rates would not reveal it.",
)
def misleading_elf() -> dict[str, Answer]:
    left = 1 - 0.58
    crowded, improved = left ** (1 / 0.7), left / 1.02**20
    powers = {
        LEFT: crowded,
        "That goes from stock to catch rate. The way back needs 1 / 0.7, applied to "
        "the share that is left.": 1 - left**0.7,
    }
    gains = {
        LEFT: improved,
        "Better tackle props the catch rate up, so divide by the gain.": 1 - left * 1.02**20,
        "The gains compound: 20 years of 2% come to more than 40%.": 1 - left / 1.4,
    }
    return {
        "hyperstable": Number(1 - crowded, powers),
        "better_tackle": Number(1 - improved, gains),
    }


@Exercise.of(
    "5.7",
    hint="Each period's index is the share of trips with a catch, times np.exp(m + variance / 2). "
    "The decline is 1 - late / early.",
    lesson="One variance cancels out of the ratio, whatever its value. Two do not: the same table "
    "means a decline of 62% or of 43%, on either side of the threshold of 50%.",
)
def two_parts() -> dict[str, Answer]:
    chance, rate = (150 / 300) / (160 / 200), np.exp(0.7 - 1.2)
    left, extra = chance * rate, 1.4 - 0.6
    steady = {
        LEFT: left,
        "That leaves out the blank trips. Multiply by the chance of a catch.": 1 - rate,
        "That is the chance of a catch alone. Multiply by the catch rate.": 1 - chance,
        "Use the share of the trips with a catch, not their number.": 1 - 150 / 160 * rate,
        "m is a logarithm. Turn it back with np.exp.": 1 - chance * 0.7 / 1.2,
    }
    patchy = {
        LEFT: left * np.exp(extra / 2),
        "Add half of the variance, not all of it.": 1 - left * np.exp(extra),
        "That still gives both periods the same variance.": 1 - left,
    }
    return {
        "one_variance": Number(1 - left, steady),
        "patchier": Number(1 - left * np.exp(extra / 2), patchy),
    }


@Exercise.of(
    "5.8",
    hint='Call lf.cpue.standardise with family="tweedie", and again with composition=catches too. '
    "Look at the row for decline in .trend().confint(). Does the interval hold 0?",
    lesson="The simulated carpenter never changed. The fleet left the kob for the reefs, and that "
    "one move made kob look scarcer and carpenter commoner.",
)
def more_carpenter() -> dict[str, Answer]:
    trips = datasets.load("simulated_targets")
    columns = trips["year"], trips["carpenter"], trips["effort"]
    plain, allowed = (
        cpue.standardise(*columns, family="tweedie", composition=table).trend().summary().iloc[0]
        for table in (None, trips[SPECIES])
    )
    declines = {"That allows for targeting. Leave out the composition here.": allowed["estimate"]}
    limits = {
        "That limit ignores targeting. Give composition=catches.": plain["lower"],
        "That is the upper limit.": allowed["upper"],
        "That is the estimate. Take its lower limit from confint().": allowed["estimate"],
    }
    reasons = {
        "yes": "Once targeting is allowed for, does the interval rule out a decline of 0?",
        "no": "The whole interval is below 0, which is a rise.",
    }
    return {
        "decline": Number(plain["estimate"], declines),
        "lower": Number(allowed["lower"], limits, tolerance=0.03),
        "grown": Pick.among(allowed["upper"] < 0, reasons),
    }


@Exercise.of(
    "5.9",
    hint="np.corrcoef(effort, catch / effort)[0, 1] is the correlation. For the second, put 100 "
    "in the place of the catch.",
    lesson="A fleet that fills the same quota every year gives a fine falling line, whatever the "
    "stock is doing. Judge a catch rate by its change over time, and not by this correlation.",
)
def both_axes() -> dict[str, Answer]:
    hake = datasets.load("hake_catch_effort_1955")
    catch, effort = hake["catch"], hake["effort"]
    real, fixed = effort.corr(catch / effort), effort.corr(100 / effort)
    return {
        "real": Number(real, {"That uses the catch. Divide it by effort.": effort.corr(catch)}),
        "fixed": Number(fixed, {"That uses the real catches.": real}),
        "proof": Pick("no", {"yes": "How strong is the correlation with no real catches at all?"}),
    }


def _index(*records: ArrayLike, slip: str = "") -> Array:
    """The method that the learner builds, with or without a usual slip."""
    old_catch, old_hours, new_catch, new_hours = np.array(records, dtype=float)
    power = 1.0
    for _ in range({"nominal": 1, "once": 2}.get(slip, 200)):
        index = (old_catch + new_catch) / (old_hours + power * new_hours)
        power = new_catch.sum() / (index @ new_hours)
    return np.asarray(index if slip == "unscaled" else index / index[0])


def _right(old_catch: Array, old_hours: Array, new_catch: Array, new_hours: Array) -> Array:
    return _index(old_catch, old_hours, new_catch, new_hours)


def _series() -> dict[str, Array]:
    """The stock of step 2 and its two indices, without the luck of the catch."""
    stock, new = np.linspace(1, 0.5, 10), np.linspace(100, 900, 10)
    rate = stock * 1.03 ** np.arange(10)
    records = rate * (1000 - new), 1000 - new, 2 * rate * new, new
    nominal = _index(*records, slip="nominal")
    return {"nominal": nominal, "standardised": _index(*records), "simulated stock": stock}


def _model_plot(ax: Axes) -> None:
    """Over ten years the simulated stock falls to a half. The standardised index falls only to
    about two thirds, and the nominal one ends higher than it began."""
    for (name, values), look in zip(_series().items(), (":", "-", "--"), strict=True):
        ax.plot(range(1, 11), values, look, label=name)
    ax.set(xlabel="year", ylabel="relative to the first year", ylim=(0, 1.4))
    ax.legend(loc="lower left")


@Exercise.of(
    "5.10",
    hint=(
        "In the loop: index = (old_catch + new_catch) / (old_hours + power * new_hours), and then "
        "power = new_catch.sum() / (index * new_hours).sum(). Return index / index[0].",
        "The old boats' catches are rng.poisson(rate * old_hours), and the new boats' are "
        "rng.poisson(2 * rate * new_hours). Each index gives a decline of 1 - index[-1].",
        "Which change in the fleet did your index remove, and which could it not see? In which "
        "direction is it wrong?",
    ),
    lesson="Standardising turns a false rise into a fall, but finds only 35% of the true 50%. It "
    "removes differences between boats, and never a gain that all the boats share.",
)
def two_kinds_of_boat() -> dict[str, Answer]:
    tables = (
        [[60, 10], [10, 4], [36, 60], [3, 12]],
        [[90, 44, 12], [30, 20, 8], [50, 95, 70], [10, 25, 30]],
        [[80, 50, 21, 0], [20, 15, 10, 0], [0, 66, 90, 85], [0, 8, 14, 20]],
    )
    slips = {
        "nominal": "That is the nominal index. Multiply the new boats' hours by their power.",
        "once": "That corrects the power only once. Repeat both steps until they settle.",
        "unscaled": "Divide the index by its first value.",
    }
    mistakes = {words: partial(_index, slip=slip) for slip, words in slips.items()}
    nominal, index, stock = (values[-1] for values in _series().values())
    declines = {
        LEFT: index,
        "That is the true decline. Did all your boats improve by 3% a year?": 1 - stock,
        "That is the nominal index. Use your function.": 1 - nominal,
    }
    return {
        "standardised": Function(_right, [tuple(np.array(t, float)) for t in tables], mistakes),
        "decline": Number(1 - index, declines, tolerance=0.05),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "Recorded catch rates have risen, but with the new boats allowed for they have fallen "
            "by about 35% in ten years. The true fall is larger if all boats have become better "
            "at finding fish: a gain of 3% a year would make it 50%. Do not allow more fishing, "
            "and start a yearly survey with tackle that never changes."
        ),
    }
