"""Chapter 16."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, mortality, stats, style
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


@Exercise.of(
    "16.1",
    hint="M is 5.40 over the oldest age. Adding 1.96 * 0.31 to ln M is the same as multiplying M "
    "by np.exp(1.96 * 0.31).",
    lesson="Even the best of the formulas leaves the upper end more than three times the lower.",
)
def longevity() -> dict[str, Answer]:
    found = mortality.natural_mortality(max_age=18)
    lower, upper = found.confint().loc[found.preferred]
    others = {
        f"That is the formula of {name}.": found.params[name] for name in ("Alagaraja", "Hoenig")
    }
    mistakes = {
        "The 0.31 belongs to ln M, so the interval multiplies M.": found.M + 1.96 * 0.31,
        "That is one standard deviation. Go out 1.96 of them.": found.M * np.exp(0.31),
        "That is the lower end.": lower,
    }
    return {"M": Number(found.M, others), "upper": Number(upper, mistakes)}


@Exercise.of(
    "16.2",
    hint="lf.mortality.pauly needs the length in centimetres, and schooling=True.",
    lesson="Millimetres would have halved M, with no warning, since some fish do reach 320 cm. "
    "Report this as about 0.7: the formula deserves no more digits.",
)
def schooling_fish() -> dict[str, Answer]:
    def M(linf_cm: float, schooling: bool) -> float:
        return mortality.pauly(linf_cm=linf_cm, k=0.45, temperature=22, schooling=schooling)

    mistakes = {
        "That leaves out the allowance for schooling.": M(32, False),
        "The formula needs centimetres, and the report gave millimetres.": M(320, True),
        "Give the length in centimetres, and allow for schooling.": M(320, False),
    }
    return {"M": Number(M(32, True), mistakes)}


@Exercise.of(
    "16.3",
    hint="The slope q is the rise in Z over the rise in effort. Then M = Z - q * effort, in either "
    "period.",
    lesson="Two points always lie on a line, so nothing here can show that catchability changed. "
    "An error of 0.05 in the first Z would move M by 0.08.",
)
def silliman() -> dict[str, Answer]:
    effort, Z = np.array([4_000, 10_000]), np.array([0.55, 0.94])
    q = np.diff(Z)[0] / np.diff(effort)[0]
    F = q * effort
    rise = {"That is the rise in Z between the periods.": Z[1] - Z[0]}
    return {
        "M": Number(Z[0] - F[0], {"That is F in the first period.": F[0], **rise}),
        "F": Number(F[1], {"That is the first period's F.": F[0], "That is Z.": Z[1], **rise}),
    }


@Exercise.of(
    "16.4",
    hint='The catch rates are catch.div(effort, axis="index"). Give them and the effort to '
    "lf.mortality.paloheimo, with between=(3, 9).",
    lesson="The estimate is 0.6 plus -ln(0.8), or 0.22, and the line fits as well as before. To "
    "this method, any loss that does not follow effort is natural mortality.",
)
def fish_that_leave() -> dict[str, Answer]:
    effort = datasets.load("hake_catch_effort_1955").set_index("year")["effort"]
    whole = datasets.load("simulated_trawl_catches")
    catch = whole * 0.8 ** (whole.columns.to_numpy() - 3)
    M, unchanged = (
        mortality.paloheimo(table.div(effort, axis="index"), effort, between=(3, 9)).params["M"]
        for table in (catch, whole)
    )
    falls = mortality.z_from_cpue(catch, between=(3, 9)).by_year
    from_catches = stats.linear(effort.rolling(2).mean().to_numpy()[1:], falls)
    mistakes = {
        "That is for the unchanged catches. Run the cell above first.": unchanged,
        "That uses catches. Divide them by effort.": from_catches.params["intercept"],
    }
    return {"M": Number(M, mistakes)}


@Exercise.of(
    "16.5",
    hint="Which of the two ages was reached when only natural deaths were at work? Give it as "
    "max_age, and take the result's .M from Z.",
    lesson="The new sample's oldest fish would have given F = 0.05, and a clean bill of health to "
    "a stock that is fished at over twice its natural mortality.",
)
def which_oldest() -> dict[str, Answer]:
    Z = 0.5
    M, circular = (mortality.natural_mortality(max_age=age).M for age in (36, 12))
    mistakes = {
        "That uses the fished sample's oldest fish, which reflects Z and not M.": Z - circular,
        "That is M. Take it from Z.": M,
    }
    reasons = dict.fromkeys(["yes", "no"], "Compare F with the M that the early otoliths give.")
    return {"F": Number(Z - M, mistakes), "above_M": Pick.among(Z - M > M, reasons)}


@Exercise.of(
    "16.6",
    hint="lf.mortality.ceiling takes the ages and the counts. It is a limit on Z, of which M is "
    "only a part.",
    lesson="Old fish can show that an M is too high, but never that it is right. If this stock is "
    "fished hard, its M may be far below the ceiling.",
)
def what_the_old_allow() -> dict[str, Answer]:
    ages = np.arange(2, 17)
    count = np.array([31, 112, 76, 57, 36, 30, 18, 14, 9, 6, 4, 3, 2, 1, 1])
    mistakes = {"That is Hamel and Cope's estimate, and not the ceiling.": 5.4 / 16}
    above = "That M is above the ceiling. So many fish could not have grown so old."
    below = {
        "ruled out": "That M is below the ceiling.",
        "confirmed": "Any lower M would fit too, with fishing making up the rest of Z.",
    }
    return {
        "ceiling": Number(mortality.ceiling(ages, count), mistakes),
        "formula": Pick("ruled out", {"possible": above, "confirmed": above}),
        "colleague": Pick("possible", below),
    }


def _ratio(ages: Array, first: float, record: float, *, slip: str = "") -> float:
    """The method that the learner builds, with or without a usual slip."""
    Z = 1 / (ages.mean() - (0 if slip == "from birth" else first))
    oldest = ages.max() if slip == "no record" else max(ages.max(), record)
    M = 5.4 / (record if slip == "only record" and record else oldest)
    return float({"Z": Z / M, "F": Z - M}.get(slip, (Z - M) / M))


def _right(ages: Array, first: float, record: float) -> float:
    return _ratio(ages, first, record)


def _typical(F: float, record: float) -> float:
    """Nearly the median estimate: that from the true Z and the median oldest of 200 fish."""
    Z = 0.2 + F
    oldest = 2 - np.log1p(-(0.5 ** (1 / 200))) / Z
    return float(Z * max(oldest, record) / 5.4 - 1)


def _model_plot(ax: Axes) -> None:
    """With a record of 27 years, the median estimate of F over M follows the truth from 0 to 2.
    With no record it stays under 0.3, however heavy the fishing is."""
    true = np.linspace(0, 2, 5)
    for record, look, label in ((0, "o-", "no record"), (27, "s--", "a record of 27 years")):
        ax.plot(true, [_typical(0.2 * each, record) for each in true], look, label=label)
    ax.axhline(1, color=style.GREY, linestyle=":", label="overfishing above here")
    ax.set(xlabel="true F/M of the simulated stock", ylabel="median estimate of F/M")
    ax.legend()


@Exercise.of(
    "16.7",
    hint=(
        "np.mean(ages) - first is the mean time lived beyond the first age. The greatest age is "
        "max(np.max(ages), record). F is Z less M.",
        "Use two loops: over the five values of F, and inside it over the 2,000 samples. Z is 0.2 "
        "plus F. Collect the estimates in a list, and take its median.",
        "Compare the reported F/M with the true one. Where could the agency find a greatest age "
        "that fishing has not lowered?",
    ),
    lesson="One sample gave both Z and M, so the two rose together and their ratio hardly moved. "
    "Before you trust a test, check on a simulated stock that it can give bad news.",
)
def a_test_that_cannot_fail() -> dict[str, Answer]:
    inputs = [
        (np.array([2.5, 3, 3, 4.5, 12]), 2, 0),
        (np.array([3.2, 3.9, 4.4, 6.1, 8.4]), 3, 25),
        (np.array([1.1, 1.4, 1.5, 2.3, 2.6, 15.2]), 1, 10),
    ]
    slips = {
        "from birth": "Take the first age from the mean age before you divide.",
        "Z": "That is Z over M. Take M from Z first.",
        "F": "That is F. Divide it by M.",
        "no record": "That leaves out the record.",
        "only record": "Use the record only if it is older than the sample's oldest fish.",
    }
    mistakes = {words: partial(_ratio, slip=slip) for slip, words in slips.items()}
    others = {
        "That is the truth, or the estimate with the record. Give the one without.": 2.0,
        "That is for a stock with no fishing. Use F = 0.4.": _typical(0, 0),
    }
    return {
        "F_over_M": Function(_right, inputs, mistakes),
        "reported": Number(_typical(0.4, 0), others, tolerance=0.15),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "In simulated stocks where F was twice M, your method typically reported an F of "
            "under 0.3 times M, because fishing had removed the old fish from which it takes M. "
            "It can almost never find overfishing, so we do not know the state of any stock that "
            "it passed. Take the greatest age from before the fishing or from a reserve, and "
            "allow for that M being out by a factor of nearly 2."
        ),
    }
