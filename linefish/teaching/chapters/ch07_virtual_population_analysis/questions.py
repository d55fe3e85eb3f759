"""Chapter 07."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import datasets, mortality, style, vpa
from ...._common._types import Array, ArrayLike
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise

M = 0.4


def _elf_F(catch: pd.DataFrame, M: float | list[float]) -> float:
    return vpa.run(catch, M=M, extinct_from=7).mean_F(between=(3, 4)).loc[:1972].mean()


@Exercise.of(
    "7.1",
    hint="Multiply the survivors by np.exp(M) and the catch by np.exp(M / 2), and add them. Then "
    "Z is the logarithm of the number at the start over the number at the end.",
    lesson="Of the 831 fish that died, 600 were landed. The other 231 are there only because we "
    "assumed M.",
)
def one_step() -> dict[str, Answer]:
    after, catch = 200, 600
    N = after * np.exp(M) + catch * np.exp(M / 2)
    numbers = {
        "That leaves out natural deaths.": after + catch,
        "The catch is taken at mid-year, so it goes back only half a year.": (after + catch)
        * np.exp(M),
        "The catch needs its own factor for natural deaths.": after * np.exp(M) + catch,
        "Going back in time, the powers are positive.": after / np.exp(M) + catch / np.exp(M / 2),
    }
    rates = {
        "That is Z; the question asks for F. Take away M.": np.log(N / after),
        "That is the share caught, which is not a rate.": catch / N,
    }
    return {"N": Number(N, numbers), "F": Number(np.log(N / after) - M, rates)}


@Exercise.of(
    "7.2",
    hint="The share caught is F / Z * (1 - np.exp(-Z)), with Z = F + M. Divide the catch by it.",
    lesson="The same catch comes from a large stock lightly fished or a small one heavily fished. "
    "Nothing in that catch says which.",
)
def terminal_cell() -> dict[str, Answer]:
    def answer(F: float) -> Number:
        catch, Z = 269, F + M
        mistakes = {
            "That treats F as the share caught.": catch / F,
            "That counts every death as a catch. Only F / Z of them are.": catch / -np.expm1(-Z),
            "That leaves out natural deaths.": catch / -np.expm1(-F),
        }
        return Number(catch / mortality.catch_equation(1, F=F, M=M), mistakes)

    return {"light": answer(0.14), "heavy": answer(0.9)}


@Exercise.of(
    "7.3",
    hint="Pass the list as M, with extinct_from=7. Then take .mean_F(between=(3, 4)).loc[:1972] "
    "and its .mean().",
    lesson="M at age 2 changes the recruits, but not F at ages 3 and 4. A VPA works backwards, so "
    "nothing that happens to younger fish can reach the older ones.",
)
def mortality_by_age() -> dict[str, Answer]:
    elf, by_age = datasets.load("elf_catch_at_age"), [0.8, 0.6, 0.5, *[0.4] * 6]
    found = vpa.run(elf, M=by_age, extinct_from=7)
    mistakes = {
        "That is for M = 0.4 at every age. Pass the list.": _elf_F(elf, M),
        "That averages over all ages. Give between=(3, 4).": found.mean_F(between=(2, 10)).mean(),
    }
    changes = not np.isclose(_elf_F(elf, [1.2, *by_age[1:]]), _elf_F(elf, by_age))
    reasons = {
        "yes": "Which catches and which values of M enter the number at age 3? Try it.",
        "no": "Try it, and compare the two means.",
    }
    return {"F": Number(_elf_F(elf, by_age), mistakes), "changes": Pick.among(changes, reasons)}


@Exercise.of(
    "7.4",
    hint="Run the VPA on elf and on recorded, and compare .mean_F(between=(3, 4)) for 1964 and "
    "1965. The fish aged 3 and 4 in those years are counted from their later catches.",
    lesson="A constant share of the catch gives the right F. A share that changes does not, and "
    "the error falls on the years before the change, whose own records are sound.",
)
def missing_records() -> dict[str, Answer]:
    elf = datasets.load("elf_catch_at_age").astype(float)
    recorded = elf.copy()
    recorded.loc[1966:] *= 0.5
    right, found = (vpa.run(c, M=M, extinct_from=7).mean_F()[1965] for c in (elf, recorded))
    reasons = {
        "too high": "The later catches are part of the number alive in 1965. Are they too small?",
        "too low": "Smaller later catches mean fewer fish alive in 1965. The same catch from fewer "
        "fish is what kind of F?",
        "right": "The catch of 1965 is right, but the number alive then is built from later ones.",
    }
    return {"bias": Pick.among("too high" if found > right else "too low", reasons)}


@Exercise.of(
    "7.5",
    hint="Divide each first estimate by the latest, and take away 1. Average the four results.",
    lesson="Every revision was upwards. That is a pattern, not bad luck, and advice should allow "
    "for it until its cause is found.",
)
def revisions() -> dict[str, Answer]:
    first, latest = np.array([0.31, 0.30, 0.34, 0.33]), np.array([0.48, 0.45, 0.47, 0.40])
    rho = np.mean(first / latest - 1)
    mistakes = {
        "That is the mean difference. Divide each by the latest estimate.": np.mean(first - latest),
        "That is the mean ratio. Take away 1.": rho + 1,
        "The ratio is upside down: the first estimate goes on top.": np.mean(latest / first - 1),
        "That is the sum. Take the mean.": rho * len(first),
    }
    reasons = {
        "too high": "Each earlier first estimate was later raised. What of this one?",
        "too low": "Each earlier first estimate was later lowered. What of this one?",
    }
    return {
        "rho": Number(rho, mistakes),
        "newest": Pick.among("too low" if rho < 0 else "too high", reasons),
    }


@Exercise.of(
    "7.6",
    hint="q is the sum of F over the sum of effort, in the years whose F was calculated. Multiply "
    "it by the last effort. Then ask: does a higher F need more fish to give that catch, or fewer?",
    lesson="Fewer fish in the last year mean fewer in the years before, and so a higher F there "
    "too. That raises q again, which is why tuning must go round more than once.",
)
def one_round_of_tuning() -> dict[str, Answer]:
    effort, F = np.array([40, 50, 60, 70, 90]), np.array([0.34, 0.38, 0.44, 0.38, 0.2])
    q = F[:-1].sum() / effort[:-1].sum()
    mistakes = {
        "That lets the guess help to set q. Leave out year 5.": F.sum() / effort.sum() * 90,
        "That is the mean of the earlier F. Effort has grown since.": F[:-1].mean(),
        "That is q. Multiply it by the last year's effort.": q,
    }
    reasons = {
        "up": "A higher F takes a larger share of the fish, and the catch is still the same.",
        "same": "The last year's fish are worked out from its catch and its terminal F.",
    }
    return {"terminal_F": Number(q * effort[-1], mistakes), "fish": Pick("down", reasons)}


def _counted(catches: ArrayLike, survivors: float, M: float, *, slip: str = "") -> Array:
    """Pope's steps, with or without a usual slip."""
    years = {"whole year": 1, "no deaths": 0}.get(slip, 0.5)
    numbers = [0 if slip == "no survivors" else survivors]
    for catch in np.asarray(catches)[:: 1 if slip == "forwards" else -1]:
        numbers.append(numbers[-1] * np.exp(M) + catch * np.exp(M * years))
    return np.array(numbers[1:])[:: 1 if slip in ("forwards", "reversed") else -1]


def _rebuild(catches: ArrayLike, survivors: float, M: float) -> Array:
    return _counted(catches, survivors, M)


def _first_F(leaving: float, allowed: float = 0) -> float:
    """What the VPA finds in the first year of a cohort whose true F is 0.2."""
    alive = mortality.survivors(10_000, 0.2 + M + leaving, np.arange(10))
    numbers = _rebuild(mortality.catch_equation(alive, F=0.2, M=M + leaving), 0, M + allowed)
    return float(np.log(numbers[0] / numbers[1]) - M - allowed)


def _model_plot(ax: Axes) -> None:
    """The F that the VPA finds rises in a straight line, from about 0.2 when no fish leave to 1
    when they leave at a rate of 0.8. The true F stays level at 0.2."""
    rates = np.linspace(0, 0.8, 9)
    ax.plot(rates, [_first_F(rate) for rate in rates], "o-", label="VPA")
    ax.axhline(0.2, color=style.GREY, linestyle="--", label="simulated truth")
    ax.set(xlabel="rate of leaving (per year)", ylabel="F (per year)", ylim=(0, 1.1))
    ax.legend()


@Exercise.of(
    "7.7",
    hint=(
        "Start with N = survivors and an empty list. Loop with: for catch in reversed(catches). "
        "Work out the new N, and put it at the front of the list with numbers.insert(0, N).",
        "The fish alive are 10000 * np.exp(-(0.2 + 0.4 + leaving) * np.arange(10)). Rebuild their "
        "catches with M = 0.4 alone. F is np.log(numbers[0] / numbers[1]) - 0.4.",
        "Give the F that the VPA reports, and what else could give the same catches. What data "
        "would tell the two apart?",
    ),
    lesson="The VPA adds the whole rate of leaving to F. It would do the same with any natural "
    "deaths that M left out.",
)
def count_backwards() -> dict[str, Answer]:
    inputs = [([300, 120], 50, 0.2), ([80, 410, 150, 40], 0, 0.4), ([25, 0, 60, 9, 4], 12, 0.15)]
    slips = {
        "whole year": "The catch is taken at mid-year, so its factor is np.exp(M / 2).",
        "no deaths": "The catch needs its own factor for natural deaths.",
        "no survivors": "That starts from no fish. Start from the survivors.",
        "forwards": "That starts from the first catch. Start from the last.",
        "reversed": "The numbers are right, but the youngest age must come first.",
    }
    mistakes = {words: partial(_counted, slip=slip) for slip, words in slips.items()}
    found = _first_F(0.5)
    rates = {
        "That is Z. Take away M.": found + M,
        "That tells the VPA of the leaving. Give it M = 0.4 alone.": _first_F(0.5, 0.5),
    }
    return {
        "rebuild": Function(_rebuild, inputs, mistakes),
        "F_found": Number(found, rates, 0.02),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "The catches put fishing mortality at 0.7 a year, well above the natural mortality "
            "of 0.4. But a stock with an F of only 0.2, whose fish move offshore at a rate of "
            "0.5, gives the same result, so the catches cannot say which we have. Do not let the "
            "fishing grow, and sample or tag offshore before deciding on a deep cut."
        ),
    }
