"""Lets one setting arrive under its taught name, or under an older one that still works.

Both are real parameters with the default None, so that type checkers and ``help`` know them. The
older ones come last, unless a release took them by position. symbols.md lists them.
"""

from __future__ import annotations

from numbers import Real
from typing import Any

from ..errors import DataError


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


def twin_fields(model: Any, taught: str, older: str, *, default: float | None = None) -> str:
    """Give two fields of a frozen model the value of the one that was given, and return its name.

    ``dataclasses.replace`` hands on both, so the model keeps in ``_twins`` what they held, and
    the one that was given is the one that differs. `default` is the older field's.
    """
    held = model._twins.get(taught)
    before = {taught: held, older: default if held is None else held}
    given = {n: getattr(model, n) for n, old in before.items() if not _same(getattr(model, n), old)}
    if len(given) == 2 and _same(*given.values()):  # as in a copy made field by field
        del given[older]
    one_of(taught, needed=False, **{taught: None, **given})
    name = next((n for n, value in given.items() if value is not None), next(iter(given), taught))
    value = given.get(name, before[older])
    vars(model).update({taught: value, older: value, "_twins": {**model._twins, taught: value}})
    return name


def _same(a: Any, b: Any) -> bool:
    return a is b or (isinstance(a, Real) and isinstance(b, Real) and a == b)
