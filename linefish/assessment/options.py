"""Writes settings as a command's options, or as Python's keywords."""

from __future__ import annotations

import ast
import re
import shlex
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from .._common import _files
from ..io.doubts import several
from .settings import Settings

_TEXT = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_ADVICE = re.compile(
    rf"\b({'|'.join(option.name for option in fields(Settings))})="
    rf"""(\{{(?:{_TEXT}|[^'"}}])*\}}|\[(?:{_TEXT}|[^'"\]])*\]|{_TEXT}|\w+)?"""
)


def quoted(word: str) -> str:
    """A word as it is typed in a terminal. Nothing in it is left for the shell to act on."""
    if re.fullmatch(r"[\w=/:+-][\w=/:.+-]*", word):
        return word
    if not _files.WINDOWS:
        return shlex.quote(word) if set('"$`!\\') & set(word) else f'"{word}"'
    # Only PowerShell knows single quotes, so they are kept for what double ones would not protect.
    if re.search(r'["$`]|%.+%', word):
        return "'{}'".format(word.replace("'", "''"))
    return '"{}"'.format(re.sub(r"(\\+)$", r"\1\1", word))  # or the last one hides the quote


def option(name: str, value: Any) -> str:
    """One setting as an option: ``--decimal ","``."""
    flag = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{'' if value else 'no-'}{flag}"
    if isinstance(value, Mapping):
        words = [f"{key}={word}" for key, given in value.items() for word in several(given) or [""]]
    else:
        words = [
            word.removesuffix(".0") if isinstance(value, float) else word for word in several(value)
        ]
    if any(re.match(r"-(?!\d+\.?\d*$)", word) for word in words):  # It would pass for an option.
        return " ".join(quoted(f"--{flag}={word}") for word in words)
    return " ".join([f"--{flag}", *map(quoted, words)])


def as_options(message: str) -> str:
    """Reword the advice in a message, such as ``decimal=','``, for the command line."""

    def reworded(match: re.Match[str]) -> str:
        try:
            return option(match[1], ast.literal_eval(match[2]) if match[2] else [])
        except (ValueError, SyntaxError):
            return match[0]

    return _ADVICE.sub(reworded, message)


def as_keywords(settings: Mapping[str, Any]) -> str:
    """Settings as they are written in a call."""
    return ", ".join(f"{name}={value!r}" for name, value in settings.items())


def for_file(kind: str, text: str) -> str:
    """Two of the readers' options have a name of their own for the fish and for the catches."""
    return re.sub(r"\b(columns|sheet)(?==)|^(columns|sheet)$", rf"{kind}_\g<0>", text)
