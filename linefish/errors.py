"""The two errors and the one warning that linefish raises."""

from __future__ import annotations

import inspect
import warnings


class DataError(ValueError):
    """The input is wrong: text for a number, columns of unequal length, an impossible value."""


class FitError(RuntimeError):
    """The input is valid, but it cannot support the model that was asked for."""


class AssumptionWarning(UserWarning):
    """A result rests on something doubtful. The same words are in the result's ``notes``."""


def caution(message: str) -> str:
    """Warn at the user's own line of code, and return the message for a result's notes."""
    frame, level, inside = inspect.currentframe(), 1, ("linefish", "dataclasses")  # for `replace`
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in inside:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AssumptionWarning, stacklevel=level)
    return message
