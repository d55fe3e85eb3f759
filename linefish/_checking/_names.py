"""Lets one setting arrive under its taught name, or under an older one that still works.

Both are real parameters with the default None, so that type checkers and ``help`` know them. The
older ones come last, unless a release took them by position. symbols.md lists them.
"""

from __future__ import annotations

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
