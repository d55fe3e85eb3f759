"""Decides whether one interface still allows all that another did."""

import ast
import re
from typing import NamedTuple

NOT_CALLED = "(...)"  # a class that needs a private argument, so that only the library makes one


class Entry(NamedTuple):
    """What is promised of one name."""

    parameters: str | None = None
    offers: tuple[str, ...] = ()


def as_text(entries):
    return "".join(
        f"{name}{parameters or ''}{' -> ' * bool(offers)}{', '.join(offers)}\n"
        for name, (parameters, offers) in entries.items()
    )


def from_text(text):
    lines = (re.fullmatch(r"([^(]+?)(\(.*?\))?(?: -> (.+))?", line) for line in text.splitlines())
    return {m[1]: Entry(m[2], tuple(m[3].split(", ")) if m[3] else ()) for m in lines}


def look_up(entries, name):
    """A name's entry, which it may inherit. None if there is no such name."""
    return entries.get(_listed_as(entries, name))


def _listed_as(entries, name):
    if name in entries:
        return name
    owner, _, member = name.rpartition(".")
    if owner := owner and _listed_as(entries, owner):
        places = (f"{place}.{member}" for place in (owner, *entries[owner].offers))
        return next((place for place in places if place in entries), None)
    return None


def breaks(released, today):
    """Each way in which a program written for `released` could fail with `today`."""
    found = []
    # Today's names too, because a subclass may now replace a method that it used to inherit.
    for name in released | today:
        old, new = look_up(released, name), look_up(today, name)
        if old is not None:
            found += [f"{name}: {words}" for words in _changes(old, new)]
    return found


def _changes(old, new):
    if new is None:
        yield "is gone"
        return
    yield from (f"no longer offers {what}" for what in old.offers if what not in new.offers)
    if old.parameters in (new.parameters, NOT_CALLED):
        return
    if old.parameters is None:
        yield "must now be called"
    elif new.parameters in (None, NOT_CALLED):
        yield "can no longer be called"
    else:
        yield from _changed_parameters(_parsed(old.parameters), _parsed(new.parameters))


class _Parameter(NamedTuple):
    name: str
    place: int | None
    by_name: bool
    default: str | None


def _parsed(text):
    """The parameters. Those that gather the rest are named * and **."""
    given = ast.parse(f"def f{text}: ...").body[0].args
    placed = given.posonlyargs + given.args
    defaults = [None] * (len(placed) - len(given.defaults)) + given.defaults + given.kw_defaults
    found = [
        _Parameter(
            one.arg,
            place if one in placed else None,
            one not in given.posonlyargs,
            default and ast.unparse(default),
        )
        for place, (one, default) in enumerate(
            zip(placed + given.kwonlyargs, defaults, strict=True)
        )
    ]
    found += [_Parameter("*", len(placed), True, "()")] * bool(given.vararg)
    return found + [_Parameter("**", None, True, "{}")] * bool(given.kwarg)


def _changed_parameters(before, after):
    unmatched = list(after)
    for old in before:
        if old.by_name:
            new = next((p for p in unmatched if p.by_name and p.name == old.name), None)
        else:
            new = next((p for p in unmatched if p.place == old.place), None)
        if new is None:
            yield f"no longer takes {old.name}"
            continue
        unmatched.remove(new)
        if old.place not in (None, new.place):
            yield f"{old.name} has moved"
        if old.default is not None and new.default is None:
            yield f"now needs {old.name}"
        elif old.default not in (None, new.default):
            yield f"the default of {old.name} was {old.default}, and is {new.default}"
    yield from (f"now needs {new.name}" for new in unmatched if new.default is None)
