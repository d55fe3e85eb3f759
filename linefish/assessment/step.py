"""A part of the report: its words, figures and tables. All text is escaped here."""

from __future__ import annotations

import base64
import io
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple, TypeVar

import pandas as pd

from .. import style
from .._common import _display
from ..errors import AssumptionWarning, DataError, FitError
from .words import label, plain

T = TypeVar("T")
_LONGEST = 14  # rows; a longer table is left to the workbook


class Needs(Exception):
    """A step cannot be done. The message completes "It needs ..."."""


def need(found: T | None, what: str) -> T:
    """An earlier step's result; `what` says what is lacking if there is none."""
    if found is None:
        raise Needs(what)
    return found


class Picture(NamedTuple):
    """A figure that is drawn only when it is shown. `draw` takes one axes for each panel."""

    caption: str
    draw: Callable[..., object]
    panels: int = 1


@dataclass(repr=False)
class Step:
    """One analysis, as the report tells it. It shows itself in a notebook."""

    title: str
    text: list[str] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    pictures: list[Picture] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    disagreements: list[str] = field(default_factory=list)
    not_done: str | None = None

    def __repr__(self) -> str:
        doubts = [f"Warning: {words}" for words in self.warnings]
        return "\n".join([self.title, *([self.not_done] if self.not_done else self.text), *doubts])

    def _repr_html_(self) -> str:
        return self.html(f"<strong>{escape(self.title)}</strong>")

    def html(self, heading: str = "") -> str:
        """The words, figures, tables and warnings, under a heading that is already HTML."""
        said = [self.not_done] if self.not_done else self.text
        parts = [heading, *(f"<p>{text_html(words)}</p>" for words in said)]
        parts += map(figure_html, self.pictures)
        for name, table in self.tables.items():
            if len(table) <= _LONGEST:
                caption = f"<p><em>{escape(name)}</em></p>" * (name != self.title)
                parts.append(f'<div class="whole">{caption}{table_html(table)}</div>')
        parts += [f'<p class="warning"><em>Warning:</em> {text_html(w)}</p>' for w in self.warnings]
        return f'<section class="linefish-result {_display.NO_MATHS}">{"".join(parts)}</section>'


def attempt(title: str, do: Callable[[Step], T]) -> tuple[Step, T | None]:
    """Let `do` fill in a step, and keep its warnings there. If it fails, the step says why."""
    step = Step(title)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AssumptionWarning)
        try:
            found = do(step)
        except Needs as lack:
            return Step(title, not_done=f"It needs {lack}."), None
        except (DataError, FitError) as reason:
            return Step(title, not_done=plain(str(reason))), None
    said = (plain(str(w.message)) for w in caught if w.category is AssumptionWarning)
    step.warnings += filter(None, dict.fromkeys(said))
    step.text = [words for words in step.text if words and words not in step.warnings]
    return step, found


def text_html(words: str) -> str:
    """Words as HTML, in which no line ends inside one of the command's options."""
    return re.sub(
        r"(?<![\w-])--[A-Za-z][\w-]*",
        r'<span style="white-space: nowrap">\g<0></span>',
        escape(words),
    )


def table_html(table: pd.DataFrame) -> str:
    """A table, with words in place of the library's names."""
    shown = table.rename(index=label, columns=label)
    if isinstance(shown.index, pd.MultiIndex):
        shown.index = pd.Index([" ".join(map(str, labels)) for labels in shown.index])
    with pd.option_context("display.max_colwidth", None):
        page = shown.rename_axis(index=None, columns=label(shown.index.name)).to_html(
            float_format=lambda value: _display.figures(value, 3), na_rep="–", border=0
        )
    if table.map(lambda cell: isinstance(cell, str) and len(cell) > 24).any(axis=None):
        page = re.sub("<(td|th)>", r'<\1 style="text-align: left">', page)
        page = re.sub(r'left(">[^<]{25})', r"left; min-width: 15em\1", page)
    return f'<div class="table">{page}</div>'


def figure_html(picture: Picture, size: tuple[float, float] | None = None) -> str:
    """A figure, drawn now and held in the page itself."""
    from matplotlib.figure import Figure

    size = size or {1: (6.0, 3.1), 2: (8.0, 3.2), 3: (8.4, 3.0)}[picture.panels]
    file = io.BytesIO()
    with style.context():
        figure = Figure(figsize=size)
        picture.draw(*figure.subplots(1, picture.panels, squeeze=False)[0])
        figure.savefig(file, format="png", dpi=150, metadata={"Software": None})
    data, caption = base64.b64encode(file.getvalue()).decode(), escape(picture.caption)
    return (
        f'<figure style="max-width: {size[0] * 88:.0f}px; margin: 0.6em 0">'
        f'<img alt="{caption}" width="{size[0] * 88:.0f}" style="max-width: 100%" '
        f'src="data:image/png;base64,{data}"><figcaption>{caption}</figcaption></figure>'
    )
