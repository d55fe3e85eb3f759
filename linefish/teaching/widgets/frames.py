"""An explorer as HTML that works with no kernel and no network, for the book.

Every combination of the controls' values is drawn as SVG. Successive pictures share most of their
tags, so each tag is stored once and a picture is a list of their numbers. ``static/explorer.js``
puts them together again.
"""

from __future__ import annotations

import base64
import gzip
import html
import itertools
import json
import math
import re

from ..._common._display import NO_MATHS
from .canvas import Canvas
from .controls import Choice, Control, Controlled

MOST_STATES = 150  # each costs about a twentieth of a second of the book's build


def page(explorer: Controlled) -> str:
    """The explorer's controls, its first picture, and the data for all the others."""
    controls = explorer.controls
    count = math.prod(len(control.values) for control in controls.values())
    if count > MOST_STATES:
        raise ValueError(f"{explorer.name} has {count} states, and the book holds {MOST_STATES}.")
    canvas = Canvas(explorer)
    caption, first = canvas.draw(explorer.defaults), _compact(canvas.svg())
    tags: dict[str, int] = {}
    states = []
    for values in itertools.product(*(control.values for control in controls.values())):
        words = canvas.draw(dict(zip(controls, values, strict=True)))
        numbers = [tags.setdefault(tag, len(tags)) for tag in _compact(canvas.svg()).split("<")]
        # Steps between numbers are mostly 1, and compress far better than the numbers.
        steps = [b - a for a, b in itertools.pairwise([0, *numbers])]
        states.append({"caption": words, "steps": steps})
    data = json.dumps({"tags": list(tags), "states": states}, separators=(",", ":"))
    width, height = (round(100 * inches) for inches in explorer.size)
    return (
        f'<div class="linefish-explorer {NO_MATHS}" data-name="{explorer.name}" '
        f'data-frames="{_base64(gzip.compress(data.encode(), mtime=0))}">'
        + "".join(_control(control) for control in controls.values())
        + f'<img alt="{html.escape(explorer.description)}" width="{width}" height="{height}" '
        f'src="data:image/svg+xml;base64,{_base64(first.encode())}">'
        f'<p aria-live="polite">{html.escape(caption)}</p></div>'
    )


def _control(control: Control) -> str:
    place, label = control.values.index(control.value), html.escape(control.label)
    if isinstance(control, Choice):
        options = "".join(
            f"<option{' selected' * (i == place)}>{html.escape(text)}</option>"
            for i, text in enumerate(control.texts)
        )
        return f"<label><span>{label}</span><select disabled>{options}</select></label>"
    return (
        f'<label><span>{label}</span><input type="range" min="0" max="{len(control.values) - 1}" '
        f'value="{place}" data-texts="{html.escape(json.dumps(control.texts))}" disabled>'
        f"<output>{html.escape(control.texts[place])}</output></label>"
    )


def _compact(svg: str) -> str:
    """Drop what no one sees: comments, the names of groups, white space, and tiny fractions."""
    svg = re.sub(r'<!--.*?-->|(?<=<g) id="[^"]*"', "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r"\s+", " ", svg).replace("> <", "><")
    return re.sub(r' [dxy]="[^"]*"', lambda path: re.sub(r"(\.\d\d)\d+", r"\1", path[0]), svg)


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")
