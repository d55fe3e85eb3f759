"""Recognises a column by its header, and finds the unit that the header states."""

from __future__ import annotations

import re
from functools import lru_cache

from .vocabulary import FURTHER, NAMES, UNITS, folded

_KINDS = {
    "length": {"mm", "cm", "m", "in"},
    "mass": {"mg", "g", "kg", "t", "tons", "lb", "oz"},
    "age": {"years", "quarters", "months", "weeks", "days"},
}
# Words that may stand beside a unit without changing it.
_ASIDES = re.compile(
    r"\b(fl|tl|sl|weight|fork|total|standard|whole|wet|round|live|body"
    r"|otoliths?|scales?|nearest|lt|lf|mid|midpoints?|lower|upper|limit|class|(in|en|em)(?= ))\b"
)
_IN_UNITS = re.compile(
    r"per|en|em|\d+|x|thousands?|millions?|(angler|boat|man|rod|hook|trip|line)s?"
)
_AMOUNTS = ("catch", "effort", "cpue")

_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]?")


def words(text: str) -> list[str]:
    """The words and numbers of a header, in small letters."""
    text = folded(text).replace("/", " per ")
    return re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", text)


def mentions(text: str, name: str) -> bool:
    """Whether a text holds the words of a name, together and whole."""
    return f" {' '.join(words(name))} " in f" {' '.join(words(text))} "


def squashed(text: str) -> str:
    """A header without its case, spaces or punctuation."""
    return "".join(words(text))


def _unit(text: str, name: str | None) -> str | None:
    """One spelling of a unit. Anything more, as in "1000 t" or "kg/h", is kept."""
    parts = _ASIDES.sub("", " ".join(words(text))).split()
    if len(parts) == 1 and parts[0] in UNITS:
        return UNITS[parts[0]]
    if name in _AMOUNTS or any(part in UNITS for part in parts):
        spelt = " ".join(UNITS.get(part, part) if part != "no" else part for part in parts)
        return spelt.replace(" per ", "/") or None
    return None


def is_unit(text: str) -> bool:
    """Whether a cell could belong to a row of units."""
    parts = words(text)
    known = bool(parts) and all(part in UNITS or _IN_UNITS.fullmatch(part) for part in parts)
    return (
        bool(known or _BRACKETS.fullmatch(text))
        and any(map(str.isalpha, text))
        and (not text[0].isdigit())
    )


@lru_cache(maxsize=4096)
def _readings(header: str) -> list[tuple[str, str]]:
    """Each way to part a header into a squashed name and a unit, the longest name first."""
    header = header[:200]
    inside, parts = " ".join(_BRACKETS.findall(header)), words(_BRACKETS.sub(" ", header))
    found = [("".join(parts), inside)]
    for cut in range(len(parts) - 1, 0, -1):
        if not (parts[cut] in UNITS or _IN_UNITS.fullmatch(parts[cut])):
            break
        if any(not part[0].isdigit() for part in parts[cut:]):
            found.append(("".join(parts[:cut]), " ".join([*parts[cut:], inside])))
    if joined := re.fullmatch(
        "(.{2,}?)(mm|cm|kg|lbs?|grams|inches|months|weeks|days)", found[0][0]
    ):
        found.append((joined[1], joined[2]))
    if joined := re.fullmatch("(.*[a-z])(G|In|T)", header):
        found.append((squashed(joined[1]), joined[2]))
    return found


def patterns(name: str) -> list[str]:
    """The ways to name a quantity, the surest first."""
    return [NAMES[name], *FURTHER.get(name, ())]


@lru_cache(maxsize=4096)
def recognise(header: str, name: str, pattern: str = "") -> tuple[bool, str | None]:
    """Whether a header names this quantity, in any way or by one `pattern`, and its unit."""
    for place, (key, rest) in enumerate(_readings(header)):
        if not re.fullmatch(pattern or "|".join(patterns(name)), key):
            continue
        if name == "age" and (rest == "m" or "monthly" in key):
            rest = "months"
        unit = _unit(rest, name)
        if name in _KINDS:
            left = _ASIDES.sub("", " ".join(words(rest))).split()
            if not left or {UNITS.get(w) for w in left if not w[0].isdigit()} <= _KINDS[name]:
                return True, unit
        elif name in _AMOUNTS:
            if name == "catch" and "per" in words(rest):
                continue  # A catch rate.
            if name == "effort" and not unit and re.search("hours|hrs|days|hooks|trips", key):
                unit = _unit(header.lower().replace("fished", ""), name)
            return True, unit
        elif place == 0 or name == "number":
            return True, None
    return False, None


def unit_of(header: str, name: str | None = None) -> str | None:
    """The unit in any header, recognised or not."""
    if name is not None and (found := recognise(header, name))[0]:
        return found[1]
    readings = _readings(header)
    for _, rest in [readings[0], *readings[:0:-1]]:
        unit = _unit(rest, name)
        # A lone letter or "no" at the end of a name is seldom a unit.
        doubtful = rest != readings[0][1] and unit in ("fish", "years", "days", "m", "t", "in")
        if unit and (not doubtful or unit in _KINDS.get(name or "", ())):
            return unit
    return None


def is_label(header: str) -> bool:
    """Whether a column says what its rows belong to, and is not something measured."""
    names = ("year", "month", "date", "species", "stock", "series", "trip", "boat", "area", "place")
    return any(recognise(header, name)[0] for name in names)
