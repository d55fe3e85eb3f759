"""The checklist's verdict: a vote among its lines of evidence."""

from __future__ import annotations

from functools import partial

from ..._checking import _inputs
from ...cpue._fall import Fall
from .. import pictures
from ..analyses.checklist.run import Checklist
from ..analyses.choice import Choice
from ..analyses.series import LONG, outdated
from ..analyses.status import Position
from ..data.held import Data
from ..step import Picture
from ..words import change, error, percent, portion
from . import without
from .advice import Advice, reading

_SHORT = 5  # years; a shorter series says nothing

_HEADLINES = {
    "overfished": "The stock is likely to be overfished.",
    "not overfished": "The stock is unlikely to be overfished.",
    "unclear": "These data cannot tell whether the stock is overfished.",
    "conflicting": "The methods disagree on whether the stock is overfished.",
    "none": "These files do not support a verdict on the stock.",
}
_OF_FISHING = {
    "overfished": "Fishing is likely to be too heavy, so the stock is overfished or heading "
    "that way.",
    "not overfished": "Fishing is unlikely to be too heavy.",
}


def _of_index(fall: Fall, target: float) -> str:
    said = reading(fall.chance_below(target))
    enough = LONG if said == "not overfished" else _SHORT
    return said if fall.years >= enough and not fall.disputed else "unclear"


def _readings(found: Checklist, position: Position, target: float) -> dict[str, str]:
    """What each line of evidence says."""
    readings, fish = {}, "the lengths" if found.by_lengths else "the ages"
    if position.fishing:
        said = reading(position.fishing.chance_below(target))
        few = found.total and found.total.few_aged and said == "not overfished"
        readings[fish] = "unclear" if few else said
    elif found.fishing and found.fishing.cure:  # M above Z is no finding
        readings[fish] = "unclear"
    for name, fall in found.falls.items():
        name = f"the index {name!r}" if len(found.falls) > 1 else "the fall in catch rate"
        readings[name] = _of_index(fall, target)
    if found.depletion and (chance := found.depletion.chance_below(target)) is not None:
        # Error in the effort makes a falling line by itself, so the line never speaks alone.
        alone = set(readings.values()) <= {"unclear"}
        readings["catch rate against effort"] = "unclear" if alone else reading(chance)
    return readings


def advise(data: Data, found: Checklist, failed: Choice | None = None) -> Advice:
    """The checklist's advice. If it stands in for models that `failed`, it clears no stock."""
    target, position = data.settings.target, Position(found.estimates.get("spawning_ratio"))
    readings = _readings(found, position, target)
    sides = {
        side: _inputs.listed((name for name, said in readings.items() if said == side), 8)
        for side in ("overfished", "not overfished")
    }
    verdict = next(
        (side for side, names in sides.items() if names), "unclear" if readings else "none"
    )
    by_fish, disagreements = readings.get("the ages", readings.get("the lengths")), []
    if all(sides.values()):
        verdict = "conflicting"
        ages = " Ages overstate F if old fish leave the grounds or M is too low."
        disagreements.append(
            f"Judged by {sides['overfished']}, the stock is overfished. Judged by "
            f"{sides['not overfished']}, it is not. Catch rates miss what was lost before the "
            "records began, and better gear hides a fall." + ages * bool(by_fish),
        )
    elif found.rates and len({fall.share > 1 - target for fall in found.rates.falls.values()}) > 1:
        disagreements.append(
            f"The indices disagree: some fell below {portion(target)} and some did not. Each "
            "covers its own years, and one that begins late cannot show what was lost before."
        )
    opening = [_HEADLINES[verdict]]
    if verdict == by_fish and sides.get(verdict) in ("the ages", "the lengths"):
        opening = [_OF_FISHING[verdict]]
    if verdict == "not overfished" and (failed or by_fish != verdict):
        source = "checklist shows" if by_fish == verdict else "catch rates show"
        opening = [f"The {source} no overfishing, but that does not rule it out."]
        verdict = "unclear" if failed else verdict
    if failed and verdict != "none":
        opening.append("That rests on rough methods, as no model of the stock could be fitted.")
    stale = [words] if by_fish and (words := outdated(data)) else []
    state = [*stale, *_from_fish(found, target), *_from_catches(found, target)]
    return Advice(
        method="none" if failed and verdict == "none" else "checklist",
        verdict=verdict,
        opening=opening,
        state=state + without.description(data) * (verdict == "none"),
        remedy=_remedy(found, target),
        wanted=without.wanted(data, found, bool(by_fish), failed),
        disagreements=disagreements,
        chances=position.chances(target) | _overfished(found, target),
        position=position,
        trend=_trend(found) or without.picture(data),
    )


def _overfished(found: Checklist, target: float) -> dict[str, float]:
    """The chance that an index is under the target share of its start, if the indices agree."""
    falls = [fall for fall in found.falls.values() if fall.years >= _SHORT and not fall.disputed]
    if not falls or {"overfished", "not overfished"} <= {_of_index(f, target) for f in falls}:
        return {}
    return {"overfished": max(fall.chance_below(target) for fall in falls)}


def _trend(found: Checklist) -> Picture | None:
    if not found.rates:
        return None
    rates = found.adjusted.rates.to_frame() if found.adjusted else found.rates.yearly[["cpue"]]
    caption = f"The catch rate in each year{', adjusted for boat or area' * bool(found.adjusted)}."
    return Picture(caption, partial(pictures.lines, rates, "catch rate"))


def _from_fish(found: Checklist, target: float) -> list[str]:
    values, said = found.estimates, []
    if found.fishing and not found.fishing.cure:
        lower, upper = values["F"].interval()
        said.append(
            f"Fishing mortality is {values['F'].value:.2f} a year (95% interval {lower:.2f} to "
            f"{upper:.2f}), beside a natural mortality of {values['M'].value:.2f}."
        )
    elif found.total:
        lack = "a believable M" if found.natural else "M"
        said.append(
            f"Total mortality is {values['Z'].value:.2f} a year. Without {lack} it cannot be split."
        )
    if found.above:
        left = values["spawning_ratio"]
        least, most = map(percent, left.interval())
        span = f" ({least} to {most})" * (least != most)
        said.append(
            f"That leaves {percent(left.value)} of the unfished spawning biomass per "
            f"recruit{span}. The chance that it is under the target of {portion(target)}, which is "
            f"overfishing, is {percent(left.chance_below(target))}."
        )
    return said


def _remedy(found: Checklist, target: float) -> list[str]:
    if not (found.above and found.curves) or found.estimates["spawning_ratio"].value >= target:
        return []
    cut = 1 - found.curves.model.F_at_spawning_ratio(target) / found.estimates["F"].value
    words = f"To reach {portion(target)}, fishing mortality would have to fall by {percent(cut)}."
    if found.size_limits is None or len(found.size_limits) < 2:
        return [words]
    ratio = found.size_limits["spawning_ratio"].iloc[1:]
    if (ratio >= target).any():
        return [f"{words} A minimum size of {ratio[ratio >= target].idxmin()} would also do it."]
    return [f"{words} A minimum size of {ratio.idxmax()} alone would reach {percent(ratio.max())}."]


def _from_catches(found: Checklist, target: float) -> list[str]:
    said, falls = [], found.rates.falls if found.rates else {}
    for name, fall in falls.items():
        which = f"index {name!r}" if len(falls) > 1 else "catch rate"
        said.append(
            f"The {which} {change(fall.share)} from {fall.first} to {fall.last}{error(fall.se)}."
        )
        if abs(fall.share - fall.plain) > 0.25 and fall.share > 0 and not fall.disputed:
            said[-1] += f" From its first three years to its last three, it {change(fall.plain)}."
        if fall.years < (LONG if fall.share < 1 - target else _SHORT):
            said[-1] += f" Its {fall.years} years are too few for a verdict."
    if found.adjusted:
        fall = found.adjusted.fall
        said.append(
            f"Allowing for changes of boat or area, it {change(fall.share)}{error(fall.se)}."
        )
    if left := found.depletion and found.depletion.left:
        said.append(
            f"The line of catch rate against effort puts the stock at {percent(left.value)} of its "
            f"unfished size{error(left.se)}. That line gives no verdict by itself."
        )
    return said
