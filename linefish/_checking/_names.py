"""Lets one setting arrive under its taught name, or under an older one that still works.

In a function both are real parameters with the default None, so that type checkers and ``help``
know them. The older ones come last, unless a release took them by position. symbols.md lists them.
"""

from __future__ import annotations

import functools
import inspect
import re
import sys
from collections.abc import Callable
from operator import attrgetter
from typing import Any, TypeVar

from ..errors import DataError

T = TypeVar("T")


def one_of(wanted: str, /, *, needed: bool = True, **names: Any) -> tuple[str, Any]:
    """The name and value of the one argument that was given; else the first name, and None.

    `wanted` completes "Give ..." in an error, and uses only the taught names.
    """
    given = [name for name, value in names.items() if value is not None]
    if len(given) > 1:
        raise DataError(f"{' and '.join(given)} cannot be given together. Give {wanted}.")
    if needed and not given:
        raise DataError(f"Give {wanted}.")
    name = given[0] if given else next(iter(names))
    return name, names[name]


def fields_taught_as(**older: str) -> Callable[[type[T]], type[T]]:
    """Let a frozen dataclass take and show some fields under their taught names.

    The fields themselves keep their released names, so copies and pickles are as they were.
    """

    def decorate(kind: Any) -> Any:
        plain = kind.__init__

        @functools.wraps(plain)
        def __init__(self: Any, *args: Any, **given: Any) -> None:
            # `dataclasses.replace` adds the present value of every field that it was not given.
            if sys._getframe(1).f_globals.get("__name__") != "dataclasses":
                not_both(kind, given)
            typed = {new: old for new, old in older.items() if new not in given and old in given}
            given |= {old: given.pop(new) for new, old in older.items() if new in given}
            try:
                plain(self, *args, **given)
            except DataError as error:
                error.args = (re.sub(r"\w+", lambda word: typed.get(word[0], word[0]), str(error)),)
                raise

        signature = inspect.signature(plain)
        own, taught = signature.parameters, {old: new for new, old in older.items()}
        shown = [one.replace(name=taught.get(name, name)) for name, one in own.items()]
        shown = [one for one in shown if one.name[0] != "_"] + [own[old] for old in taught]
        vars(__init__)["__signature__"] = signature.replace(parameters=shown)
        kind.__init__, kind._older = __init__, older
        for new, old in older.items():
            setattr(kind, new, property(attrgetter(old)))
        return kind

    return decorate


def not_both(kind: Any, given: dict[str, Any]) -> None:
    """Refuse settings for such a class that name one field twice."""
    for new, old in kind._older.items():
        one_of(new, needed=False, **{name: given.get(name) for name in (new, old)})
