"""Works out what each column of a table of fishing holds, and whose it is."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._checking._inputs import listed
from .._checking._lengths import are_whole
from .columns import Column
from .doubts import Doubt
from .headers import recognise, unit_of, words
from .layout import TOTAL
from .sheet import Sheet
from .tidy import is_serial, labels_rows
from .vocabulary import ABOUT, NAMES, NO_FLEET, QUANTITIES, RECKONINGS, UNITS

HOLDS = ("catch", "effort", "cpue", "se")
_WORDS = {"catch": "catches", "effort": "efforts", "cpue": "indices", "se": "errors of indices"}
_MASSES = ("g", "kg", "t", "tons", "lb")
_LETTERS = {"Y": "catch", "C": "catch", "f": "effort", "E": "effort", "U": "cpue"}
_RATE = re.compile(
    r"(?i)(catch|captur[ae]|prise|tangkapan)s?([ _.]?rates?|[ _.](per|par|por)[ _.].*|(?=.*/))"
)
_GEAR = re.compile("(angler|boat|man|rod|hook|trip|line)s?")  # A fleet, or a part of a unit.
_FILLERS = {"of", "de", "log", "total", "annual", "mean", "weight", "in", "per", "x", "fishing"}


class Role(NamedTuple):
    """What a column holds, and for which fleet or survey. The whole fishery's owner is ""."""

    quantity: str
    owner: str = ""


def _parts(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?i:(?<=cpue)(?=[a-z]))", " ", text)
    text = _RATE.sub("cpue ", text)
    return words(re.sub(r"(?i)(standard|std)[ _.]?(error|err|dev)", "se", text))


def quantity_in(text: str) -> str | None:
    """What the words of a header or a title say that the numbers are."""
    said = {QUANTITIES.get(part) for part in _parts(text)}
    return next((name for name in reversed(HOLDS) if name in said), None)


def unit_in(column: Column, quantity: str | None = None) -> str | None:
    """The unit that a header or the name above it states. A fleet's name in brackets is none."""
    found = (unit_of(column.header, quantity), unit_of(column.group), UNITS.get(column.group))
    real = (unit for unit in found if unit and set(words(unit)) & {*UNITS.values(), "hooks"})
    unit = next(real, None)
    if unit and quantity == "catch":
        parts = ["1000" if word == "000" else word for word in unit.split()]
        return " ".join(word for word in parts if not _GEAR.fullmatch(word)) or None
    return unit


def _owner(column: Column) -> str:
    """The header, less its unit and the words that say what the column holds."""

    def is_unit(brackets: re.Match[str]) -> bool:
        return "/" in brackets[0] or any(
            word in UNITS or word == "000" for word in words(brackets[0])
        )

    title = re.sub(
        r"[(\[][^)\]]*[)\]]", lambda found: "" if is_unit(found) else found[0], column.title
    )
    rest = [part for part in _parts(title) if part not in QUANTITIES and part not in _FILLERS]
    letter = [part for part in rest[:1] if part.upper() in title and len(part) == 1]  # Fleet D.
    return " ".join(letter + [part for part in rest[len(letter) :] if part not in UNITS])


def _is_plain(column: Column, quantity: str) -> bool:
    """Whether a column has one of the usual headers for a quantity."""
    usual = recognise(column.header, quantity, NAMES[quantity])[0]
    return usual and quantity_in(column.header) in (quantity, None)


def _stated(column: Column) -> Role | None:
    """The role that a header states."""
    geared = any(map(_GEAR.fullmatch, words(column.header.partition("(")[0])))
    geared = geared and bool(quantity_in(column.title)) and "per" not in words(column.header)
    for name in HOLDS:
        if _is_plain(column, name):
            fleet = column.group and not quantity_in(column.group) and column.group not in UNITS
            bracketed = "(" in column.header and quantity_in(column.header)
            return Role(name, _owner(column) if fleet or bracketed or geared else "")
    quantity, parts = quantity_in(column.title), set(_parts(column.title))
    if words(column.title) == ["survey"] and _could_be_series(column):
        return Role("cpue", "survey") if is_index(column) else None
    about = (parts - {"log", "ln"} if quantity == "se" else parts) & ABOUT
    if quantity is None or about or not column.holds_numbers():
        return None
    if quantity == "cpue" and not is_index(column):
        return None
    whole = quantity != "cpue" and recognise(column.title, quantity)[0] and not geared
    whole = whole or (quantity == "catch" and _owner(column) in RECKONINGS)
    return Role(quantity, "" if whole else _owner(column))


def is_index(column: Column) -> bool:
    """Whether numbers could be an index. "Index" also heads rows' numbers, and fleets' codes."""
    values = column.glance()
    coded = are_whole(np.nan_to_num(values)) and 3 * len(column.cells) <= len(values)
    return not (is_serial(column) or coded or (values < 0).mean() > 0.1)


def _could_be_series(column: Column) -> bool:
    parts = set(_parts(column.header))
    about = (parts != {"value"} and parts & ABOUT) or quantity_in(column.title)
    if recognise(column.header, "year")[0]:
        return False
    varies = len(column.cells) > 1 or len(column.rows) == 1
    return (
        column.holds_numbers()
        and varies
        and not (about or labels_rows(column) or is_serial(column))
    )


def _by_header(sheet: Sheet, free: list[Column], chosen: Mapping[str, Any]) -> dict[Column, Role]:
    """The roles that the user gives, and then those that the headers state."""
    found: dict[Column, Role] = {}
    for name in HOLDS:
        named = sheet.named(chosen, name)
        whole = len(named) == 1 and name in HOLDS[:2]
        found |= {column: Role(name, "" if whole else _owner(column)) for column in named}
    # Other indices are kept beside one that was named.
    settled = {name for name in chosen if name != "cpue" or not chosen[name]}
    for column in free:
        if column not in found and (role := _stated(column)) and role.quantity not in settled:
            found[column] = role
    for name in HOLDS[:3]:
        held = {role.quantity for role in found.values()}
        # With no catch or index beside it, "Boats" may be one fleet or survey among others.
        vague = name == "effort" and held <= {"se"} and sum(map(_could_be_series, free)) > 1
        if name not in chosen and name not in held and not vague:
            for column in sheet.candidates(name, chosen):
                if column in free and column not in found and (name != "cpue" or is_index(column)):
                    found[column] = Role(name)
    return found


def _further_indices(found: dict[Column, Role], unnamed: list[Column]) -> list[Column]:
    """The unnamed columns that have an error beside them, or that are like an unnamed index."""
    errors = {role.owner for role in found.values() if role.quantity == "se"}
    sure = [column for column in unnamed if _owner(column) in errors - {""}]
    known = sure + [c for c, role in found.items() if role.quantity == "cpue" and not _stated(c)]
    if all(role.quantity in HOLDS[2:] for role in found.values()) and (known or "" in errors):
        return unnamed

    def alike(one: Column, other: Column) -> bool:
        sizes = [np.nanmedian(column.glance()) for column in (one, other)]
        return bool(set(_parts(one.header)) & set(_parts(other.header))) or max(sizes) < 5 * min(
            sizes
        )

    return [column for column in unnamed if any(alike(column, index) for index in known)]


def roles(
    sheet: Sheet, free: list[Column], chosen: Mapping[str, Any], hold: str | None, hint: str | None
) -> dict[Column, Role]:
    """The role of each column that has one.

    `hold` is what the user says that the unnamed columns hold, and `hint` what else suggests.
    """
    free = [column for column in free if not column.empty]
    found = _by_header(sheet, free, chosen)
    unnamed = [column for column in free if column not in found and _could_be_series(column)]
    if hold != "cpue":
        unnamed = [c for c in unnamed if not NO_FLEET & set(_parts(c.header))] or unnamed * (
            not found
        )
    if not hold:
        letters = {c: Role(_LETTERS[c.header]) for c in unnamed if c.header in _LETTERS}
        if not found and len(set(letters.values())) == len(letters) > 1:
            return letters
        found |= {c: Role("cpue", _owner(c)) for c in _further_indices(found, unnamed)}
    totals = [c for c in unnamed if TOTAL.fullmatch(c.header) and len(unnamed) > 1]
    unnamed = [column for column in unnamed if column not in found and column not in totals]
    whole = [*totals, *(column for column, role in found.items() if role == Role("catch"))]
    if whole and len(unnamed) > 1 and hold in (None, "catch") and _adds_up(whole[0], unnamed):
        found[whole[0]], hold = Role("catch"), "catch"
    if hold:
        lone = len(unnamed) == 1 and hold in HOLDS[:2] and Role(hold) not in found.values()
        return found | {column: Role(hold, "" if lone else _owner(column)) for column in unnamed}
    if not unnamed:
        return found
    held = {role.quantity for role in found.values()} - {"se"}
    doubt = _unnamed(sheet, unnamed, hint if not held else None, bool(held))
    rated = held | ({"cpue"} if "effort" in held else set())
    if not held or (doubt.assumed and doubt.fix["hold"] not in rated):
        raise doubt
    example = {"cpue" if "cpue" in rated else "effort": sheet.address(unnamed[0])}
    (sheet.notes.append if rated >= {"catch", "cpue"} else sheet.warn)(
        f"If {listed(repr(column.header) for column in unnamed)} should be used, say what "
        f"it is, as in columns={example}. It may be a catch, an effort or a cpue."
    )
    return found


def _adds_up(total: Column, parts: list[Column]) -> bool:
    added = np.nansum([column.glance() for column in parts], axis=0)
    return bool(np.isclose(added, total.glance(), rtol=0.02).mean() > 0.8)


def _unnamed(sheet: Sheet, columns: list[Column], hint: str | None, beside: bool) -> Doubt:
    """The doubt over columns that could be catches by fleet, or indices.

    If they stand `beside` named columns, the table's title may be about those alone.
    """
    means = np.array([np.nanmean(column.glance()) for column in columns])
    units = [unit_in(column) or "" for column in columns]
    titles = {quantity_in(title) for title in sheet.titles if not beside} - {None}
    if all("/" in unit for unit in units):
        hold, reason = "cpue", "the units are rates"
    elif all(unit.split(" ")[-1] in _MASSES for unit in units):
        hold, reason = "catch", "the units are masses"
    elif columns[0].turned and any("of totals" in note for note in sheet.notes):
        hold, reason = "catch", "they have a total"
    elif len(titles) == 1:
        hold, reason = str(titles.pop()), "of the table's title"
    elif (abs(means - 1) < 0.1).all() and (len(columns) > 1 or not beside):
        hold, reason = "cpue", "the mean of each is near 1"
    elif hint:
        hold, reason = hint, "of the file's name, or of what the other files hold"
    else:
        hold, reason = "cpue" if np.median(means) < 20 else "catch", ""
    headers, many = listed((repr(column.header) for column in columns), 8), len(columns) > 1
    others = " or ".join(f"hold={name!r}" for name in HOLDS[:3] if name != hold)
    advice = (
        f"If {headers} {'are' if many else 'holds'} {_WORDS[hold]}, give hold={hold!r}; or else "
        f"{others}. Or name one, as in columns={ ({hold: sheet.address(columns[0])}) }. "
    )
    doubt = sheet.lacks("with catch, effort or CPUE in its header", advice, hold=hold)
    if reason:
        doubt.assumed = (
            f"In {sheet.name}, {headers} {'were' if many else 'was'} taken as {_WORDS[hold]}, "
            f"because {reason}. If that is wrong, give {others}."
        )
    return doubt


def _rivals(sheet: Sheet, quantity: str, columns: list[Column]) -> Doubt:
    """The doubt over two catches or efforts. A catch that holds the landings is safely taken."""
    first, *others = sorted(columns, key=lambda column: -np.nansum(column.glance()))
    doubt = sheet.rivals(quantity, [first, *others])
    landings = all("landing" in c.header.lower() and unit_in(c) == unit_in(first) for c in others)
    if landings and "catch" in first.header.lower():
        doubt.assumed = f"The catch is {first.header!r}, which was taken to include the landings."
    return doubt


def by_owner(sheet: Sheet, cast: dict[Column, Role]) -> dict[str, dict[str, Column]]:
    """Each fleet's or survey's columns, by quantity."""
    owners: dict[str, dict[str, Column]] = {}
    fishing = {column: role for column, role in cast.items() if role.quantity in HOLDS[:2]}
    if sorted(role.quantity for role in fishing.values()) == ["catch", "effort"] and not all(
        role.owner for role in fishing.values()
    ):  # The one effort goes with the one catch.
        cast = cast | {column: Role(role.quantity) for column, role in fishing.items()}
    indices = {column: role.owner for column, role in cast.items() if role.quantity == "cpue"}
    fishers = {role.owner for role in cast.values() if role.quantity in HOLDS[:2]}
    latest = None
    for column in (column for column in sheet.columns if column in cast):
        quantity, owner = cast[column]
        if quantity == "cpue" and len(indices) == 1 and fishers == {""}:
            # The one index goes with the one catch, unless that has a rate of its own from effort.
            apart = Role("effort") in cast.values() and "index" in _parts(column.title)
            owner = owner or "index" if apart else ""
        elif (
            quantity == "se"
            and indices
            and (len(indices) == 1 or owner not in {*indices.values()} - {""})
        ):
            # An error that names no index is of the one before it, unless it is of a catch.
            if latest is None or quantity_in(
                " ".join(set(_parts(column.title)) & {"catch", "effort"})
            ):
                continue
            owner = latest
        if quantity in owners.get(owner, {}):
            if quantity in HOLDS[:2]:
                raise _rivals(sheet, quantity, [c for c in cast if cast[c] == (quantity, owner)])
            if quantity == "se":
                continue
            owner = f"{column.title} ({column.letter})"
        owners.setdefault(owner, {})[quantity] = column
        latest = owner if quantity == "cpue" else latest
    return owners
