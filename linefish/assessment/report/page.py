"""The report: one web page, with nothing outside it. The advice comes first, the detail after."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from importlib import resources

import pandas as pd

from ... import style
from ..._checking import _inputs
from ..._common import _display
from ..._version import __version__
from .. import step as parts
from ..advice.conclusion import Conclusion
from ..advice.options import in_words
from ..data.account import in_brief
from ..options import option
from ..step import Step, table_html, text_html
from ..words import percent

_HALF_PAGE = (4.2, 2.35)  # inches
MEANINGS = {
    "spawning_ratio": "spawning per recruit, over its unfished value",
    "biomass_ratio": "the stock, over its unfished size",
    "cpue_decline": "fall in catch rate, as a share",
    "standardised_decline": "the same, adjusted for boat or area",
    "depletion": "share of the stock left, by catch rate against effort",
    "linf": "asymptotic length",
    "k": "growth rate, per year",
    "t0": "age at length zero, years",
    "winf": "asymptotic mass",
    "tm": "age at maturity, years",
    "tc": "age at first capture, years",
    "M": "natural mortality, per year",
    "Z": "total mortality by a catch curve, per year",
    "F": "fishing mortality, per year",
    "F_max": "F for the largest yield per recruit",
    "F_01": "F beyond which yield gains little",
    "F_SB50": "F that halves the spawning per recruit",
}
_OF_A_MODEL = ["spawning_ratio", "biomass_ratio", "F", "M", "F_SB50", "F_01", "F_max"]


def estimates(found: Conclusion) -> pd.DataFrame:
    """The estimates, each with its meaning."""
    table, meanings = found.summary(), dict(MEANINGS)
    for name, column in (("linf", "length"), ("winf", "mass")):
        meanings[name] += f", {found._data.unit(column) or 'in the unit of the file'}"
    if "F" in table.index and found._estimates["F"].draws is None:
        meanings["F"] = "not measured, because M exceeds Z"
    return table.assign(meaning=[meanings[name] for name in table.index])


def warnings_of(found: Conclusion) -> list[str]:
    """The warnings of the steps on which the verdict rests, beyond those about the files."""
    own = {key: step for key, step in found._own_steps().items() if key != "data"}
    said = " ".join(found.caveats + found.findings + found.disagreements)
    return [
        f"{step.title}: " * (key != "model") + words
        for key, step in own.items()
        for words in step.warnings
        if words not in said
    ]


def cross_check(found: Conclusion) -> str:
    """What the checklist makes of the same data."""
    return f"The manual's checklist, as a cross-check: {found.checklist.findings[0]}"


def _items(lines: Iterable[str], kind: str = "ul") -> str:
    items = "".join(f"<li>{text_html(line)}</li>" for line in lines)
    return f"<{kind}>{items}</{kind}>" * bool(items)


def _paragraph(lines: Iterable[str], kind: str = "") -> str:
    words = text_html(" ".join(lines))
    return f'<p class="{kind}">{words}</p>' * bool(words)


def _folded(title: str, body: str) -> str:
    return f"<details><summary>{escape(title)}</summary>{body}</details>" * bool(body)


def _account(found: Conclusion) -> str:
    """What was read from the files."""
    step = found.steps["data"]
    lines = (
        f'<li class="warning"><em>Warning:</em> {text_html(words)}</li>'
        if words in step.warnings
        else f"<li>{text_html(words)}</li>"
        for words in step.text
    )
    return f'<ul class="account">{"".join(lines)}</ul>'


def _disagreements(lines: Iterable[str]) -> str:
    if not (items := _items(lines)):
        return ""
    return (
        f'<div class="doubt" style="border-left: 4px solid {style.RED}; padding-left: 0.8em">'
        f"<p><strong>Where the evidence disagrees</strong></p>{items}</div>"
    )


def _for_manager(found: Conclusion, heading: str) -> str:
    """The verdict, the stock against the marks, its trend, the options and the caveats."""
    advice = found._advice
    first, *rest = map(escape, advice.opening)
    pictures = filter(None, [found._status(), advice.trend])
    page = [
        f'<p class="verdict"><strong>{first}</strong> {" ".join(rest)}</p>',
        '<div class="pair" style="display: flex; flex-wrap: wrap; column-gap: 1em">',
        *(parts.figure_html(picture, _HALF_PAGE) for picture in pictures),
        "</div>",
        _paragraph(advice.state) if "model" in found.steps else _items(advice.state),
        _paragraph(advice.wanted, "wanted"),
    ]
    if advice.remedy:
        page += [f"<{heading}>Options</{heading}>", _paragraph(advice.remedy)]
    if len(found.options):
        note = "Each catch is set beside what no change would give in the same year."
        page += [table_html(in_words(found.options)), _paragraph([note], "note")]
    if found.caveats:
        page += [f"<{heading}>What could change this</{heading}>", _items(found.caveats, "ol")]
    return "".join(page)


def in_notebook(found: Conclusion) -> str:
    """What was read, and the advice."""
    modelled = "model" in found.steps
    body = [
        f"<p><strong>{escape(found.title)}</strong></p>",
        f"<details open><summary>What was read</summary>{_account(found)}</details>",
        _for_manager(found, "strong"),
        _disagreements(found._advice.disagreements if modelled else found.disagreements),
        _paragraph(found.steps["method"].text if modelled else []),
        _folded(_inputs.counted(len(said := warnings_of(found)), "warning"), _items(said)),
        _folded("What was not done", "" if modelled else _items(found._skipped())),
    ]
    return f'<div class="linefish-result {_display.NO_MATHS}">{"".join(body)}</div>'


def _step(step: Step) -> str:
    count = f" ({_inputs.counted(len(step.warnings), 'warning')})" * bool(step.warnings)
    return _folded(step.title + count, step.html())


def _basis(found: Conclusion) -> list[str]:
    """For a scientist: why this method, its estimates, and the doubts."""
    steps, table = found.steps, estimates(found)
    modelled, marks = "model" in steps, found.marks
    page = ["<h2>How this was found</h2>", _paragraph(steps["method"].text)]
    page.append(_disagreements(found._advice.disagreements if modelled else found.disagreements))
    if modelled:
        table = table.loc[[n for n in _OF_A_MODEL if n in table.index]]
        table = table.loc[["biomass_ratio"]] if found.method == "state_space" else table
    page.append(table_html(table) * bool(len(table)))
    if len(marks):
        shown = marks.map(percent).rename(index="{:.0%}".format)
        page += [
            "<h3>Against other marks</h3>",
            "<p>The manual's mark is 50%. South Africa's linefishery uses 40% and 25%.</p>",
            table_html(shown),
        ]
    if modelled:
        own = [words for step in found._own_steps().values() for words in step.assumptions]
        page += [
            steps["doubts"].html("<h3>The usual doubts</h3>"),
            f"<h3>Warnings</h3>{_items(warnings_of(found)) or '<p>No others on the model.</p>'}",
            f"<h3>Assumptions</h3>{_items(own)}",
            _folded(f"{steps['model'].title}, in detail", steps["model"].html()),
        ]
    return page


def _checklist(found: Conclusion) -> list[str]:
    """The checklist: beside a model its own findings, and in any case its steps."""
    own, page = found.checklist, ["<h2>The manual's checklist</h2>"]
    if "model" in found.steps:
        detail = _items(own.findings[1:]) + _disagreements(own.disagreements)
        detail += table_html(estimates(own)) * bool(len(own.params))
        page += [_paragraph([cross_check(found)]), _folded("Its findings and estimates", detail)]
    else:
        page.append(f"<h3>Warnings</h3>{_items(warnings_of(found)) or '<p>None.</p>'}")
    done = [s for key, s in own.steps.items() if key not in ("data", "method") and not s.not_done]
    return [
        *page,
        *map(_step, done),
        _folded("Assumptions of the checklist", _items(own.assumptions)),
        _folded("Not done", _items(found._skipped())),
    ]


def report(found: Conclusion) -> str:
    """The whole page."""
    read, title = found.steps["data"], escape(found.title)
    settings = " ".join(option(name, value) for name, value in found.settings.changed().items())
    look = (resources.files(__package__) / "report.css").read_text(encoding="utf-8")
    count = len(read.warnings)
    check = f", with {_inputs.counted(count, 'warning')} about the files" * bool(count)
    return "\n".join(
        [
            '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; '
            "img-src data:; style-src 'unsafe-inline'\">",
            f'<title>{title}</title><style>{look}</style></head><body><div class="first">',
            f'<h1>{title}</h1><p class="note">{escape(in_brief(found._data))} Check that against '
            f'<a href="#read">what was read</a>{check}.</p>',
            _for_manager(found, "h2"),
            f'</div><h2 id="read">What was read</h2>{_account(found)}',
            *(_folded("The catches", parts.figure_html(picture)) for picture in read.pictures),
            *_basis(found),
            *_checklist(found),
            f"<footer>Made by linefish {__version__}, with {escape(settings)}. The manual is that "
            "of Butterworth et al. (1989). Every table is in results.xlsx.</footer>",
            "</body></html>\n",
        ]
    )
