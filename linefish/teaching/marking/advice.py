"""Gathers the advice that a class wrote, for the instructor to read. It stays text."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Iterable, Mapping
from html import escape

from ..exercises.building import Advice
from ..exercises.exercise import Exercise
from .handed_in import Cell, Script
from .table import natural

_LOOK = (
    "body { font: 11pt/1.45 system-ui, sans-serif; max-width: 46em; margin: 2em auto; "
    "padding: 0 1em; overflow-wrap: anywhere } dt { font-weight: bold; margin-top: 0.8em } "
    "dd { white-space: pre-line } .model { border-left: 4px solid #999; padding-left: 0.8em }"
)


def _written(cell: Cell) -> str | None:
    """The words that a cell gives to ``advice``. They are read from the code, which is not run."""
    try:
        with warnings.catch_warnings(action="ignore"):  # as of a backslash in the words
            statements = ast.parse(re.sub(r"(?m)^[%!].*", "", cell.code)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        quoted = re.search(r'(?s)\badvice\s*=\s*f?"""(.*?)"""', cell.code)
        return quoted[1].strip() if quoted else None
    words = None
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name("advice")], ast.Constant(str(text))):
                words = text.strip()
            case ast.Assign([ast.Name("advice")], worked_out):
                words = ast.unparse(worked_out)
    return words


def gathered(scripts: Iterable[Script], known: Mapping[str, Exercise]) -> dict[str, dict[str, str]]:
    """Each learner's advice, by exercise. Of several attempts, the last one counts."""
    found: dict[str, dict[str, str]] = {}
    for script in scripts:
        words = None
        for cell in script.cells:
            words = _written(cell) or words  # it may stand in a cell above its check
            keys = [key for key in cell.keys if key in known and known[key].in_steps]
            if keys and re.search(r"\badvice\s*=", cell.code):
                if words and not Advice("").blank(words):
                    found.setdefault(keys[-1], {})[script.learner] = words
                words = None
    return found


def as_rows(found: Mapping[str, Mapping[str, str]]) -> list[list[str]]:
    """A table with a row for each piece of advice."""
    return [["exercise", "learner", "advice"]] + [
        [key, learner, found[key][learner]]
        for key in sorted(found, key=natural)
        for learner in sorted(found[key], key=natural)
    ]


def as_page(found: Mapping[str, Mapping[str, str]], known: Mapping[str, Exercise]) -> bytes:
    """One web page, on which the model answer heads each exercise."""
    parts = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; '
        "style-src 'unsafe-inline'\">",
        f"<title>Advice</title><style>{_LOOK}</style></head><body><h1>The class's advice</h1>",
        "<p>The check sees only that advice was written. Does each say what was found, how sure "
        "that is, and what to do?</p>",
    ]
    for key in sorted(found, key=natural):
        parts.append(f"<h2>Exercise {escape(key)}</h2>")
        parts += [
            f'<p class="model"><em>A model answer:</em> {escape(answer.value)}</p>'
            for answer in known[key].answers().values()
            if isinstance(answer, Advice)
        ]
        entries = (
            f"<dt>{escape(learner)}</dt><dd>{escape(found[key][learner])}</dd>"
            for learner in sorted(found[key], key=natural)
        )
        parts.append(f"<dl>{''.join(entries)}</dl>")
    return "\n".join([*parts, "</body></html>\n"]).encode(errors="replace")
