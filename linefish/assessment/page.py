"""The report: one web page, with nothing outside it. All text is escaped here."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable
from html import escape
from importlib import resources
from typing import TYPE_CHECKING

import pandas as pd
from matplotlib.figure import Figure

from .. import __version__, _display, style
from .study import Picture, Step

if TYPE_CHECKING:
    from .outcome import Assessment

_LONGEST = 14  # rows; a longer table is left to the workbook
MEANINGS = {
    "cpue_decline": "fall in catch rate, as a share",
    "standardised_decline": "the same, adjusted for boat or area",
    "depletion": "share of the unfished stock left",
    "linf": "asymptotic length",
    "k": "growth rate, per year",
    "t0": "age at length zero, years",
    "winf": "asymptotic mass",
    "tm": "age at maturity, years",
    "tc": "age at first capture, years",
    "M": "natural mortality, per year",
    "Z": "total mortality, per year",
    "F": "fishing mortality, per year",
    "F_max": "F for the largest yield per recruit",
    "F_01": "F beyond which yield gains little",
    "F_SB50": "F that halves the spawning biomass",
    "spawning_ratio": "share of the spawning biomass per recruit left",
}


def estimates(assessment: Assessment) -> pd.DataFrame:
    """The estimates, each with its meaning."""
    table, meanings = assessment.summary(), dict(MEANINGS)
    for name, column in (("linf", "length"), ("winf", "mass")):
        meanings[name] += f", {assessment._study.unit(column) or 'in the unit of the file'}"
    if "F" in assessment._study.lacks:
        meanings["F"] = "not measured, because M exceeds Z"
    return table.assign(meaning=[meanings[name] for name in table.index])


def _items(lines: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(line)}</li>" for line in lines) + "</ul>"


def _table(table: pd.DataFrame) -> str:
    shown = table.rename(columns={"lower": "lower 95%", "upper": "upper 95%"})
    if isinstance(shown.index, pd.MultiIndex):
        shown.index = pd.Index([" ".join(map(str, labels)) for labels in shown.index])
    with pd.option_context("display.max_colwidth", None):
        page = shown.rename_axis(index=None, columns=shown.index.name).to_html(
            float_format=lambda value: _display.figures(value, 3), na_rep="–", border=0
        )
    if table.select_dtypes("number").empty:
        page = page.replace("<td>", '<td style="text-align: left">')
    return f'<div class="table">{page}</div>'


def _figure(picture: Picture) -> str:
    size = {1: (6.0, 3.1), 2: (8.0, 3.2), 3: (8.4, 3.0)}[picture.panels]
    file = io.BytesIO()
    with style.context():
        figure = Figure(figsize=size)
        picture.draw(*figure.subplots(1, picture.panels, squeeze=False)[0])
        figure.savefig(file, format="png", dpi=150, metadata={"Software": None})
    data, caption = base64.b64encode(file.getvalue()).decode(), escape(picture.caption)
    return (
        f'<figure><img alt="{caption}" width="{size[0] * 88:.0f}" style="max-width: 100%" '
        f'src="data:image/png;base64,{data}"><figcaption>{caption}</figcaption></figure>'
    )


def account_html(assessment: Assessment) -> str:
    """What was read from the files."""
    step = assessment.steps["data"]
    lines = (
        f'<li class="warning"><em>Warning:</em> {escape(words)}</li>'
        if words in step.warnings
        else f"<li>{escape(words)}</li>"
        for words in step.text
    )
    return f'<ul class="account">{"".join(lines)}</ul>'


def findings_html(assessment: Assessment) -> str:
    """The verdict, any disagreements, and the main results."""
    page = f'<p class="verdict"><strong>{escape(assessment.findings[0])}</strong></p>'
    if assessment.disagreements:
        page += (
            f'<div class="doubt" style="border-left: 4px solid {style.RED}; padding-left: 0.8em">'
            f"<p><strong>Where the methods disagree</strong></p>"
            f"{_items(assessment.disagreements)}</div>"
        )
    return page + _items(assessment.findings[1:])


def step_html(step: Step, heading: str = "strong") -> str:
    """One step: its words, figures, tables and warnings."""
    parts = [f"<{heading}>{escape(step.title)}</{heading}>"]
    parts += [
        f"<p>{escape(words)}</p>" for words in ([step.not_done] if step.not_done else step.text)
    ]
    parts += map(_figure, step.pictures)
    for name, table in step.tables.items():
        if len(table) <= _LONGEST:
            parts.append(f'<div class="whole"><p><em>{escape(name)}</em></p>{_table(table)}</div>')
    parts += [f'<p class="warning"><em>Warning:</em> {escape(w)}</p>' for w in step.warnings]
    return f'<section class="linefish-result {_display.NO_MATHS}">{"".join(parts)}</section>'


def report(assessment: Assessment) -> str:
    """The whole page."""
    read, *steps = assessment.steps.values()
    settings = [f"{name} = {value!r}" for name, value in assessment.settings.changed().items()]
    lists = {
        "Assumptions": assessment.assumptions,
        "Warnings": assessment.notes,
        "Not done": assessment._skipped(),
    }
    look = (resources.files(__package__) / "report.css").read_text(encoding="utf-8")
    title = escape(assessment.title)
    return "\n".join(
        [
            '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; '
            "img-src data:; style-src 'unsafe-inline'\">",
            f"<title>{title}</title><style>{look}</style></head><body><h1>{title}</h1>",
            f"<h2>What was read</h2>{account_html(assessment)}",
            f"<h2>Findings</h2>{findings_html(assessment)}",
            f'<p>Before you quote these, read the <a href="#Assumptions">assumptions</a> and the '
            f"warnings ({len(assessment.notes)}), and what was not done.</p>",
            _table(estimates(assessment)) if len(assessment.params) else "",
            "<h2>The analyses</h2>",
            *map(_figure, read.pictures),
            *(step_html(step, "h3") for step in steps if not step.not_done),
            *(
                f'<h2 id="{name}">{name}</h2>{_items(lines) if lines else "<p>None.</p>"}'
                for name, lines in lists.items()
            ),
            f"<footer>Made by linefish {__version__}, after Butterworth et al. (1989),"
            f" with {escape(', '.join(settings))}. Every table is in results.xlsx.</footer>",
            "</body></html>\n",
        ]
    )
