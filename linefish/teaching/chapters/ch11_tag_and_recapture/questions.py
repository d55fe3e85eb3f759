"""Chapter 11."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from .... import mortality, style, tagging
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

NOT_ANNUAL = 'That is F while the fish are within reach. Take "annual_F".'


def _elf(survival: float = 1, reporting: float = 1) -> tagging.TagRates:
    times = {"mean_return_days": 36, "tag_loss_days": 145}
    return tagging.rates(5111, 402, M=0.4, survival=survival, reporting=reporting, **times)


@Exercise.of(
    "11.1",
    hint="Add 1 to each of the three counts. Multiply the two large ones, divide by the small "
    "one, and take away 1.",
    lesson="With nine recaptures the correction is worth 8%, but the standard error is nearly 30%.",
)
def grunter() -> dict[str, Answer]:
    T, n, r = 120, 85, 9
    mistakes = {
        "That is the plain estimate. The corrected one adds 1 to each count.": n * T / r,
        "Add 1 to the recaptures too.": (n + 1) * (T + 1) / r - 1,
        "That is the number of different fish that you handled.": T + n - r,
    }
    return {"N": Number(tagging.petersen(T, n, r).params["N"], mistakes)}


@Exercise.of(
    "11.2",
    hint="The fish newly tagged on a visit are those sampled less those recaptured. Pass them "
    'first. The upper limit is fit.confint().loc["N", "upper"].',
    lesson="Five small samples gave 26 recaptures, and still the population could be 60% "
    "larger than the estimate.",
)
def reef() -> dict[str, Answer]:
    n, r = np.array([40, 52, 35, 47, 44]), np.array([0, 3, 4, 9, 10])
    fit = tagging.schnabel(n - r, n, r)
    N, (lower, upper) = fit.params["N"], fit.confint().loc["N"]
    plain = tagging.schnabel(n - r, n, r, corrected=False).params["N"]
    slips = {
        "That counts each visit's tags as at large before it.": n
        @ np.cumsum(n - r)
        / (r.sum() + 1),
        "That is without the correction. Add 1 to the total of recaptures.": plain,
    }
    limits = {
        "That is the lower end.": lower,
        "That adds two standard errors, which falls short. Use confint().": N + 2 * fit.se["N"],
    }
    return {"N": Number(N, slips), "upper": Number(upper, limits)}


@Exercise.of(
    "11.3",
    hint="Both kinds of tag are caught at the same rate. Divide the share of ordinary tags that "
    "came back by the share of reward tags.",
    lesson="Three hundred tags of a new kind would nearly treble the estimate. No number of "
    "ordinary tags could have shown it.",
)
def reward() -> dict[str, Answer]:
    ordinary, rewarded = 402 / 5111, 59 / 300
    share = ordinary / rewarded
    fit = _elf(reporting=share).params
    shares = {
        "The ratio is upside down: a share cannot exceed 1.": 1 / share,
        "That is the share that is not reported.": 1 - share,
        "That is the share of the reward tags that came back.": rewarded,
    }
    rates = {
        NOT_ANNUAL: fit["F"],
        "That still assumes that every tag is reported.": _elf().params["annual_F"],
    }
    return {"reporting": Number(share, shares), "annual_F": Number(fit["annual_F"], rates)}


@Exercise.of(
    "11.4",
    hint="Pass mean_return_days=168. Then see whether the interval for E reaches down to 0.",
    lesson="In a study of one year, even tags that never disappeared would come back after half "
    "a year on average. The rule Z = 1 / mean time needs returns that have run their course.",
)
def stopped_early() -> dict[str, Answer]:
    fit = tagging.rates(800, 130, M=0.2, mean_return_days=168)
    mistakes = {
        "That is your colleague's value. It forgets the tags that would have come back after the "
        "study ended.": 365 / 168,
        "That is F; the question asks for Z.": fit.params["F"],
        "That leaves out the return time.": tagging.rates(800, 130, M=0.2).Z,
    }
    reasons = {
        "yes": "The interval for E includes 0, so fishing and natural deaths could explain it all.",
        "no": "The interval for E lies above 0.",
    }
    shown = fit.confint().loc["E", "lower"] > 0
    return {"Z": Number(fit.Z, mistakes), "emigration": Pick.among(shown, reasons)}


@Exercise.of(
    "11.5",
    hint="Use the chapter's call with survival=0.8 and reporting=0.6 added. Look at the upper end "
    "of the interval for annual_F.",
    lesson="Such findings would close only part of the gap. The next suspects would be tag loss "
    "at sea, the ageing, and the assumed M: a higher M lowers the F from ages.",
)
def settled() -> dict[str, Answer]:
    fit = _elf(0.8, 0.6)
    mistakes = {
        NOT_ANNUAL: fit.params["F"],
        "That allows for reporting only.": _elf(1, 0.6).params["annual_F"],
        "survival is the share that lives, not the share that dies.": _elf(0.2, 0.6).params[
            "annual_F"
        ],
    }
    reasons = {
        "yes": "The estimate has risen, but the top of its interval is still far below 0.7.",
        "no": "The top of the interval is above 0.7.",
    }
    agree = fit.confint().loc["annual_F", "upper"] >= 0.7
    return {
        "annual_F": Number(fit.params["annual_F"], mistakes),
        "agree": Pick.among(agree, reasons),
    }


def _share(
    tagged: int, returned: int, mean_days: float, tag_days: float, *, slip: str = ""
) -> float:
    """The analysis that the learner builds, with or without a usual slip."""
    year = 1 if slip == "days" else 365
    Z, L = year / mean_days, 0 if slip == "no loss" else year / tag_days
    F = returned / tagged * (Z - L if slip == "small Z" else Z)
    if slip == "F":
        return F
    return float(mortality.catch_equation(1, F=F, M=Z - L - F))


def _right(tagged: int, returned: int, mean_days: float, tag_days: float) -> float:
    return _share(tagged, returned, mean_days, tag_days)


def _true_share() -> float:
    return float(mortality.catch_equation(1, F=1.2, M=0.3 + 3.5))


def _model_plot(ax: Axes) -> None:
    """The estimates from 500 simulated studies form a heap around 0.17. The true share, 0.238,
    lies to the right of the heap."""
    rng = np.random.default_rng(1)
    returns = rng.binomial(1000, 1.2 / 9, 500)
    shares = [_right(1000, r, rng.exponential(365 / 9, r).mean(), 180) for r in returns]
    ax.hist(shares, 20, color=style.SKY, ec="white")
    ax.axvline(_true_share(), color=style.RED, label="truth")
    ax.set(xlim=(0.1, 0.3), xlabel="estimated share caught in a year", ylabel="simulated studies")
    ax.legend(loc="upper right")


@Exercise.of(
    "11.6",
    hint=(
        "Z is 365 / mean_days, and L is 365 / tag_days. F is Z times the share returned. Then use "
        "the catch equation, with Z - L as the total rate.",
        "Start an empty list. In a loop, draw the number returned and their days, call your "
        "function with days.mean() and 180, and append the result.",
        "Is the manager's mark between the estimate and the truth? Which kind of tagging measures "
        "the loss of tags at sea?",
    ),
    lesson="Tags that fall off unnoticed are counted as fish that swam to safety. So the fishing "
    "looks lighter than it is, and a larger study would only make that look more certain.",
)
def tank_and_sea() -> dict[str, Answer]:
    inputs = [(1000, 100, 36.5, 146), (2400, 310, 25, 60), (650, 41, 48, 75)]
    slips = {
        "F": "That is F. Put it in the catch equation to get the share caught.",
        "no loss": "That is the share of the tags returned. Untagged fish disappear at Z - L.",
        "days": "Those rates are per day. Divide 365 by each time to get a rate per year.",
        "small Z": "F is the share returned times the whole of Z, with L still in it.",
    }
    mistakes = {words: partial(_share, slip=slip) for slip, words in slips.items()}
    averages = {
        "That is the true share. The analyst takes a tag to last 180 days.": _true_share(),
        "That is the share of the tags returned. Put each study through your function.": 1.2 / 9,
    }
    return {
        "share_caught": Function(_right, inputs, mistakes, tolerance=0.002),
        "average": Number(_right(900, 120, 365 / 9, 180), averages, 0.03),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "The tags suggest that anglers take about 17% of the stock each year, give or take 3 "
            "points, which is under your mark of a fifth. But that trusts the tank: in our "
            "simulation tags fell off twice as fast at sea, and the true share was 24%. Keep the "
            "fishing as it is, and give some fish two tags next season to measure the loss at sea."
        ),
    }
