"""Shows a title, a table and notes, as text and as HTML. Whatever users wrote stays text."""

from __future__ import annotations

import html
import math
import sys
import textwrap
from collections.abc import Iterable

import pandas as pd

# JupyterLab and the book would otherwise typeset anything between two dollar signs.
NO_MATHS = "tex2jax_ignore mathjax_ignore"
_PLAIN = str.maketrans({"≥": ">=", "≤": "<=", "\N{MINUS SIGN}": "-"})


def figures(value: float, digits: int = 4) -> str:
    """Write a number to a few significant figures, with an exponent only if it is extreme."""
    if math.isfinite(value) and 10**digits <= abs(value) < 1e10:
        return f"{value:,.0f}"
    return f"{value:.{digits}g}"


def as_text(title: str, table: pd.DataFrame, notes: Iterable[str]) -> str:
    """The display for a terminal."""
    body = table.to_string(float_format=figures, na_rep="-")
    remarks = [textwrap.fill(f"Note: {note}", 88, subsequent_indent="  ") for note in notes]
    return printable("\n".join([title, body, *remarks]))


def printable(text: str) -> str:
    """Text that can be printed even where, as in a pipe on Windows, the output is not Unicode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeError:
        return text.translate(_PLAIN).encode(encoding, "replace").decode(encoding)
    return text


def as_html(title: str, table: pd.DataFrame, notes: Iterable[str], *, prose: bool = False) -> str:
    """The display for a notebook. With `prose` the cells are set to the left."""
    with pd.option_context("display.max_colwidth", None):
        body = table.to_html(float_format=figures, na_rep="–", border=0, escape=True)
    if prose:
        for cell in ("td", "th"):
            body = body.replace(f"<{cell}>", f'<{cell} style="text-align: left">')
    remarks = "".join(f"<p><em>Note:</em> {html.escape(note)}</p>" for note in notes)
    return (
        f'<div class="linefish-result {NO_MATHS}">'
        f"<p><strong>{html.escape(title)}</strong></p>{body}{remarks}</div>"
    )


class Shown:
    """Gives both displays to a class that says what they hold."""

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        """The title, the table and the notes."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return as_text(*self._shown())

    def _repr_html_(self) -> str:
        return as_html(*self._shown())
