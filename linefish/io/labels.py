"""Labels that stand for more than a number: an age, a length class, a season or a month."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from .cells import as_date, full_year
from .vocabulary import MONTHS, SEXES, folded

_AGE = re.compile(
    r"(?:age|edad|idade|umur|a|x|n|c)?[ _.-]?(?P<from>>=|≥|\+)? ?(?P<age>\d{1,3})(?:[.,]0+)?"
    r" ?(?:y|yrs?|years?|anos?|ans?)?"
    r"[ _]?(?P<plus>\+|plus|p|\+ ?gp|(?:and|or|&) (?:over|older|above|up))?(?: ?\(.*\))?"
)
_NUMBER = r"\d{1,4}(?:[.,]\d{1,4})?"
_CLASS = re.compile(
    rf"(?P<prefix>[a-z♀♂]*)[ _.]?[\[(]?(?P<side>[<>≥≤]=?)? ?(?P<low>{_NUMBER})"
    rf"(?:(?: ?(?:[-–—_;]|to|a) ?<? ?|, )(?P<high>{_NUMBER}))?[\])]?"
    r" ?\(?(?P<unit>mm|cm|in)?\)? ?(?:(?P<plus>\+)|(?P<onward>[-–]))?"
)
_INTERVAL = re.compile(r"([\[(]\d+(?:\.\d+)?),(\d+(?:\.\d+)?[\])])")  # As R's cut writes it.
_LENGTH_PREFIXES = {"", "x", "l", "len", "length", "fl", "tl", "sl", "lt", "cm", "bin", "size"}
_YEAR = r"(?:1[789]|2[01])\d\d"
_PERIOD = re.compile(
    rf"(?:year|yr|fy|y|x|ano|annee|tahun)?[ _.]?(?P<year>{_YEAR})(?:[.,]0+)?"
    r"(?: ?[-–/_.] ?(?P<next>\d{4}|\d\d?))?(?:[ _-]?q[1-4])?(?: ?\*+| ?\([a-z. ]+\))?"
)


class Period(NamedTuple):
    """When a sample was taken. What the label does not say is 0."""

    year: int
    month: int = 0
    day: int = 0
    season: bool = False  # It could run into the next year, as 2004/05 does.


class Class(NamedTuple):
    """A length class as it is written. `high` is NaN unless both limits are."""

    low: float
    high: float = math.nan
    open_ended: bool = False
    unit: str | None = None
    sex: str | None = None
    named: bool = False  # It is surely a length, and not an age.


def as_age(text: str) -> tuple[int, bool] | None:
    """An age, and whether it is a plus group."""
    found = _AGE.fullmatch(folded(text))
    return (int(found["age"]), bool(found["from"] or found["plus"])) if found else None


def as_class(text: str) -> Class | None:
    """A class such as ``22``, ``L22``, ``20-22 cm`` or ``60+``. In ``f22`` the fish are female."""
    found = _CLASS.fullmatch(_INTERVAL.sub(r"\1;\2", folded(text[:40])))
    if not found or not (found["prefix"] in _LENGTH_PREFIXES or SEXES.get(found["prefix"])):
        return None
    low, high = (float((found[end] or "nan").replace(",", ".")) for end in ("low", "high"))
    if high <= low:
        return None
    if found["side"] and found["side"][0] in "<≤":
        low, high = math.nan, low
    named = bool(
        found["prefix"] not in ("", "x") or found["unit"] or found["high"] or found["onward"]
    )
    open_ended = bool(found["side"] or found["plus"])
    return Class(low, high, open_ended, found["unit"], SEXES.get(found["prefix"]), named)


def as_period(text: str, dayfirst: bool = True) -> Period | None:
    """A year, a season, a month or a date."""
    text = folded(text[:50]).strip("[]")
    if found := _PERIOD.fullmatch(text):
        year, after = int(found["year"]), int(found["next"] or 0)
        season = bool(found["next"]) and after in (year + 1, (year + 1) % 100)
        if season or not found["next"] or 1 <= after <= 12:
            return Period(year, after if after <= 12 else 0, season=season)
    if text.rstrip(".") in MONTHS:
        return Period(0, MONTHS[text.rstrip(".")])
    if found := re.fullmatch(rf"(\d\d)/(\d\d)|(\d\d?)[-/.]({_YEAR})", text):
        if found[3]:
            return Period(int(found[4]), int(found[3])) if 1 <= int(found[3]) <= 12 else None
        if int(found[2]) == (int(found[1]) + 1) % 100:
            return Period(full_year(found[1]), season=True)
    if (found := re.fullmatch(r"([a-z]+)\W?(\d\d|\d{4})", text)) and found[1] in MONTHS:
        return Period(full_year(found[2]), MONTHS[found[1]])
    day, month = as_date(text.removeprefix("x"))
    date = (day or month) if dayfirst else (month or day)
    return Period(date.year, date.month, date.day) if date else None
