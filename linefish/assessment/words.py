"""The report's vocabulary: shares in words, and words in place of the library's names."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..mortality.from_ages._survival import SCATTER

_NAMES = {
    "F_max": "Fmax",
    "F_01": "F0.1",
    "F_SB50": "F50%",
    "F_over_M": "F over M",
    "F_over_Fmsy": "F over its level at MSY",
    "B_over_Bmsy": "biomass over its level at MSY",
    "B_over_K": "biomass over its unfished level",
    "msy": "MSY",
    "F_msy": "F at MSY",
    "B_msy": "biomass at MSY",
    "effort_msy": "effort at MSY",
    "start_depletion": "the starting state",
    "process_sd": "the stock's own variation",
    "observation_sd": "the error of an index",
    "recruit_sd": "their assumed spread",
    "l50": "length at 50% selection",
    "l95": "length at 95% selection",
    "cv_young": "relative spread of length, young fish",
    "cv_old": "relative spread of length, old fish",
    "dome_spread": "width of the dome",
    "by_length": "selection by length (1) or by age (0)",
    "cpue_decline": "fall in catch rate",
    "standardised_decline": "fall in adjusted catch rate",
    "max_age": "the greatest age",
    "maturity_age": "the age at maturity",
    "linf_cm": "linf",
    "M_over_k": "M over k",
    "plus_age": "the plus group",
    "durbin_watson": "correlation",
    **{
        name: name.replace("_", " ")
        for name in (
            *("spawning_ratio", "biomass_ratio", "unfished_biomass", "lack_of_fit"),
            *("yield_per_recruit", "mean_mass", "spawning_biomass", "catch_per_recruit"),
        )
    },
}
_HEADS = {
    "lower": "lower 95%",
    "upper": "upper 95%",
    "se": "standard error",
    "cpue": "catch rate",
    "overfishing": "chance of overfishing",
    "overfished": "chance that it is overfished",
    "heading_below_target": "chance that it is heading under the mark",
}
_NAME = re.compile(rf"(?<![\w'\"-])({'|'.join(_NAMES)})(?![\w'\"])")
# The methods' advice to a programmer, where the reader of a report can act on it in another way.
_REWORDED = {
    "catch_curve does not need them.": "For a plus group, give --plus-group.",
    "give plus_age=,": "give --plus-group,",
    'give start="unfished"': "give --start unfished",
    "Give maturity=(length at 50%, length at 95%).": "Give --maturity-length.",
    "Give linf= and k= from": "Give --linf and --k from",
    "recruit_sd = 0.5 allows": "was assumed",
    "Look at plot_fit(). ": "",
    "Try other values of M.": "",
    "so M is not to be relied on": "so the M of this line is not to be relied on",
    "The prior alone decides": "What was assumed beforehand decides",
    "The prior decides": "What was assumed beforehand decides",
    "of the sampler's moves went astray (diverged), so it may have missed part of the "
    "posterior": "of the random draws failed, so the intervals may miss some possibilities",
}
# A sentence that advises a change to a call, which that reader cannot make.
_FOR_CALLERS = re.compile(
    r"start_depletion|BevertonHolt\.|lf\.\w+\.|\b(?<!-)[a-z_]+=(?!HEADER)|is an age in|\w\((\)|\")"
    r"|effort_creep|effective_size|catch_sd|dome_spread|Give measured|Raise n\b|other priors"
    r"|values of (start|l50)|narrow any prior",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z])")


def label(name: Any) -> Any:
    """A table's label in words. Any that is not one of the library's names is left as it is."""
    if not isinstance(name, str):
        return name
    if changed := re.fullmatch(r"(l50|l95)_before_(\d+)", name):
        return f"{_NAMES[changed[1]]} before {changed[2]}"
    return _NAMES.get(name, _HEADS.get(name, name))


def plain(message: str) -> str:
    """A method's warning or error, for a reader who does not call the method."""
    if message.startswith(SCATTER):  # the assessment has words of its own
        return ""
    for theirs, ours in _REWORDED.items():
        message = message.replace(theirs, ours)
    first, *rest = _SENTENCE_END.split(message.strip())
    kept = " ".join([first, *(words for words in rest if not _FOR_CALLERS.search(words))])
    return _NAME.sub(lambda name: _NAMES[name[1]], kept)


def percent(share: float) -> str:
    """A share in words, which never claims all or nothing."""
    return "over 99%" if 0.99 < share <= 1 else "under 1%" if 0 <= share < 0.01 else f"{share:.0%}"


def level(share: float) -> str:
    """A share of the unfished stock in words. Good years can take a stock above it."""
    return "over 100%" if share > 1 else percent(share)


def portion(mark: float) -> str:
    """A mark in words."""
    return "half" if mark == 0.5 else f"{100 * mark:.3g}%"


def change(fall: float) -> str:
    """A fall in words. It is negative for a rise."""
    if fall < 0:
        return "rose by under 1%" if fall > -0.01 else f"rose by {-fall:.0%}"
    return f"fell by {percent(fall)}"


def error(se: float) -> str:
    """The standard error of a share, in brackets after it; or nothing if there is none to give."""
    points = round(100 * se) if np.isfinite(se) else 0
    return f" (standard error {points} percentage point{'s' * (points > 1)})" * bool(points)
