"""Puts lists and counts into words, for messages."""

from __future__ import annotations

from collections.abc import Iterable


def listed(items: Iterable[object], most: int = 5) -> str:
    """Join the first few items for a message: ``"1, 2, 3 and 4 more"``."""
    words = [f"{item:g}" if isinstance(item, float) else str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Put a number before its noun: ``"1 row"``, ``"2 rows"``."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
