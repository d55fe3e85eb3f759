"""Puts an assessment's results into plain words."""

from __future__ import annotations

import numpy as np

from .. import _inputs
from ..io.joining import Fishing
from .falls import Fall, change, error, percent
from .study import Study

_LONG = 10  # years; a shorter series may have missed the fall
_SHORT = 5  # years; a shorter series says nothing

_HEADLINES = {
    "overfished": "The stock is likely to be overfished.",
    "not overfished": "The stock is unlikely to be overfished.",
    "unclear": "These data cannot tell whether the stock is overfished.",
    "conflicting": "The methods disagree on whether the stock is overfished.",
    "none": "These files do not support a verdict on the stock.",
}


def _reading(chance: float) -> str:
    return "overfished" if chance > 2 / 3 else "not overfished" if chance < 1 / 3 else "unclear"


def _of_index(fall: Fall) -> str:
    reading = _reading(fall.chance)
    enough = _LONG if reading == "not overfished" else _SHORT
    return reading if fall.years >= enough and not fall.disputed else "unclear"


def _readings(study: Study) -> dict[str, str]:
    """What each line of evidence says."""
    readings, chances = {}, study.chances
    if "F_above_F_SB50" in chances or "F" in study.lacks:  # M above Z is no finding
        readings["the ages"] = _reading(chances.get("F_above_F_SB50", np.nan))
        if study.few_aged and readings["the ages"] == "not overfished":
            readings["the ages"] = "unclear"
    for place, (name, fall) in enumerate(study.falls.items()):
        name = f"the index {name!r}" if len(study.falls) > 1 else "the fall in catch rate"
        readings[name] = _of_index(fall if place else study.fits.get("adjusted", fall))
    if "depleted_below_half" in chances:
        # Error in the effort makes a falling line by itself, so the line never speaks alone.
        alone = set(readings.values()) <= {"unclear"}
        line = "unclear" if alone else _reading(chances["depleted_below_half"])
        readings["catch rate against effort"] = line
    return readings


def conclude(study: Study) -> tuple[str, list[str], list[str]]:
    """The verdict; the findings, with the headline first; and where the methods disagree."""
    readings = _readings(study)
    words = {"the ages": "the lengths"} if study.lengths_only else {}
    sides = {
        side: _inputs.listed((words.get(n, n) for n, said in readings.items() if said == side), 8)
        for side in ("overfished", "not overfished")
    }
    verdict = next(
        (side for side, names in sides.items() if names), "unclear" if readings else "none"
    )
    disagreements = list(study.disagreements)
    if all(sides.values()):
        verdict = "conflicting"
        ages = " Ages overstate F if old fish leave the grounds or M is too low."
        disagreements.insert(
            0,
            f"Judged by {sides['overfished']}, the stock is overfished. Judged by "
            f"{sides['not overfished']}, it is not. Catch rates miss what was lost before the "
            "records began, and better gear hides a fall." + ages * ("the ages" in readings),
        )
    elif len({fall.share > 0.5 for fall in study.falls.values()}) > 1:
        disagreements.insert(
            0,
            "The indices disagree: some fell by over half and some did not. Each covers its own "
            "years, and one that begins late cannot show what was lost before.",
        )
    headline = _HEADLINES[verdict]
    if verdict == "not overfished" and readings.get("the ages") != verdict:
        headline = "The catch rates show no overfishing, but they cannot rule it out."
    found = [headline, *_from_ages(study), *_from_catches(study)]
    if study.fish is not None and "the ages" not in readings:
        found.append(_wanted_of_fish(study))
    if study.fishing is not None and not study.falls:
        found.append(_wanted_of_catches(study, study.fishing))
    return verdict, found, disagreements


def _wanted_of_fish(study: Study) -> str:
    """What would allow a verdict from the fish."""
    given = study.settings
    wants = {
        "linf": (given.linf, "a growth curve (--linf and --k)"),
        "M": (given.M, "natural mortality (--M or --max-age)"),
        "tm": (given.maturity_length, "maturity (--maturity-age or --maturity-length)"),
    }
    lacking = [want for name, want in wants.items() if name not in study.estimates]
    if given.linf is not None and "linf" not in study.estimates:
        return "The linf that was given does not suit these fish. Is it in the file's unit?"
    if needed := [what for told, what in lacking if told is None]:
        return f"For a verdict from the fish, give {_inputs.listed(needed)}."
    return "The fish give no verdict. The list of what was not done says why."


def _wanted_of_catches(study: Study, fishing: Fishing) -> str:
    """What would allow a verdict from the catches."""
    if fishing.trips is not None and study.species is None:
        return "For a verdict from the catches, choose one species with --species."
    if fishing.trips is not None and not fishing.indices:
        return (
            "For a verdict from the catches, each trip needs its effort and a label. Name a column "
            "as in --catch-columns trip=HEADER, or boat=HEADER where there are dates."
        )
    return (
        "Catches cannot show the state of a stock without at least 5 years of effort or of an "
        "index. A file of those can be added with another --catches."
    )


def _from_ages(study: Study) -> list[str]:
    values, found = {name: pair[0] for name, pair in study.estimates.items()}, []
    if "F" in study.draws:
        lower, upper = study.interval("F")
        found.append(
            f"Fishing mortality is {values['F']:.2f} a year (95% interval {lower:.2f} to "
            f"{upper:.2f}), beside a natural mortality of {values['M']:.2f}."
        )
    elif "Z" in values:
        lack = "a believable M" if "M" in values else "M"
        found.append(
            f"Total mortality is {values['Z']:.2f} a year. Without {lack} it cannot be split."
        )
    if "F_above_F_SB50" in study.chances:
        left, (lower, upper) = values["spawning_ratio"], study.interval("spawning_ratio")
        span = f" ({percent(lower)} to {percent(upper)})" * (percent(lower) != percent(upper))
        found.append(
            f"That leaves {percent(left)} of the unfished spawning biomass per recruit{span}. "
            f"The chance that it is under half, the manual's mark of overfishing, is "
            f"{percent(study.chances['F_above_F_SB50'])}. The chance that F exceeds F_01 is "
            f"{percent(study.chances['F_above_F_01'])}."
        )
        if left < 0.5:
            found.append(_remedy(study, 1 - values["F_SB50"] / values["F"]))
    return found


def _remedy(study: Study, cut: float) -> str:
    words = f"To bring it back to half, fishing mortality would have to fall by {percent(cut)}."
    if (limits := study.fits.get("size_limits")) is None or len(limits) < 2:
        return words
    ratio = limits["spawning_ratio"].iloc[1:]
    if (ratio >= 0.5).any():
        return f"{words} A minimum size of {ratio[ratio >= 0.5].idxmin()} would also do it."
    return f"{words} A minimum size of {ratio.idxmax()} alone would reach {percent(ratio.max())}."


def _from_catches(study: Study) -> list[str]:
    found = []
    for name, fall in study.falls.items():
        which = f"index {name!r}" if len(study.falls) > 1 else "catch rate"
        found.append(
            f"The {which} {change(fall.share)} from {fall.first} to {fall.last}{error(fall.se)}."
        )
        if abs(fall.share - fall.plain) > 0.25 and fall.share > 0 and not fall.disputed:
            found[-1] += f" From its first three years to its last three, it {change(fall.plain)}."
        if fall.years < (_LONG if fall.share < 0.5 else _SHORT):
            found[-1] += f" Its {fall.years} years are too few for a verdict."
    if "standardised_decline" in study.estimates:
        share, se = study.estimates["standardised_decline"]
        found.append(f"Allowing for changes of boat or area, it {change(share)}{error(se)}.")
    if "depletion" in study.estimates:
        left, se = study.estimates["depletion"]
        found.append(
            f"The line of catch rate against effort puts the stock at {percent(left)} of its "
            f"unfished size{error(se)}. That line gives no verdict by itself."
        )
    return found
