"""An error that knows which option would settle it, so that one reading can find them all."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ..errors import DataError

Read = TypeVar("Read")


class Doubt(DataError):
    """Something that the file leaves open.

    `fix` holds the options for the likeliest answer. `assumed` says what that answer takes for
    granted, and is set only where it is safe to go on without asking. Even then, the answer may
    be `contested`: only a habit, which another user would not share.
    """

    contested = False

    def __init__(
        self, message: str, fix: Mapping[str, Any] | None = None, assumed: str = ""
    ) -> None:
        super().__init__(message)
        self.fix, self.assumed = dict(fix or {}), assumed


def with_fix(options: Mapping[str, Any], fix: Mapping[str, Any]) -> dict[str, Any]:
    """The options with a fix added. Pairs and lists of marks gain entries; others are replaced."""
    merged = dict(options)
    for name, value in fix.items():
        if isinstance(value, Mapping):
            value = {**(merged.get(name) or {}), **value}
        elif name in ("missing", "pool"):
            value = list(dict.fromkeys([*several(merged.get(name)), *value]))
        merged[name] = value
    return merged


def assuming(read: Callable[..., Read], **options: Any) -> tuple[Read, list[str]]:
    """Call `read`, and again with the fix of each doubt that has a safe answer.

    What those answers took for granted comes second. Any other doubt is raised.
    """
    assumed: list[str] = []
    while True:
        try:
            return read(**options), assumed
        except Doubt as doubt:
            fixed = with_fix(options, doubt.fix)
            if not doubt.assumed or doubt.contested or fixed == options:
                raise
            options = fixed
            assumed.append(doubt.assumed)


def several(given: Any) -> list[str]:
    """One setting or a list of them, as a list of text."""
    if given is None:
        return []
    many = hasattr(given, "__iter__") and not isinstance(given, str)
    return [str(item) for item in (given if many else [given])]
