"""An assessment as JSON, as a workbook and as a notebook. Users' text stays text in each."""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd

from ..._common._workbooks import workbook
from ..._version import __version__
from ..advice.conclusion import Conclusion
from .page import estimates

FORMAT_VERSION = 1
# These are always in the JSON, with null for what could not be estimated.
_ALWAYS = (
    *("spawning_ratio", "biomass_ratio"),
    *("linf", "k", "t0", "M", "Z", "F", "F_max", "F_01", "F_SB50", "cpue_decline"),
)
_CHANCES = ("overfishing", "overfished")


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _rows(table: pd.DataFrame) -> dict[str, dict[str, Any]]:
    return {str(name): {k: _finite(v) for k, v in row.items()} for name, row in table.iterrows()}


def _results(assessment: Conclusion) -> dict[str, Any]:
    """The keys that the assessment and its cross-check both have."""
    table, chances = assessment.summary(), assessment.probabilities
    values = _rows(table.reindex([*_ALWAYS, *table.index.difference(_ALWAYS)]))
    for name in table.index[table["estimate"] == math.inf]:
        values[name]["infinite"] = True
    return {
        "estimates": values,
        "probabilities": dict.fromkeys(_CHANCES) | {n: _finite(p) for n, p in chances.items()},
        "verdict": assessment.verdict,
        "findings": assessment.findings,
    }


def as_json(assessment: Conclusion) -> bytes:
    """``results.json``."""
    model = assessment.fits.get(assessment.method)
    content = {
        "format_version": FORMAT_VERSION,
        "linefish_version": __version__,
        "inputs": {
            kind: {"name": file.name, "sha256": hashlib.sha256(file.content).hexdigest()}
            for kind, file in assessment._data.inputs.items()
        },
        "settings": asdict(assessment.settings),
        "seed": assessment.settings.seed,
        "units": {column: assessment._data.unit(column) for column in ("length", "mass")},
        "data": assessment.data,
        "method": assessment.method,
        **_results(assessment),
        "caveats": assessment.caveats,
        "marks": _rows(assessment.marks),
        "options": _rows(assessment.options),
        "doubts": {
            name: row | {"verdict": assessment.doubts["verdict"][name]}
            for name, row in _rows(assessment.doubts.drop(columns="verdict")).items()
        },
        "model": model and _rows(model.summary()[["estimate", "se", "lower", "upper"]]),
        "checklist": _results(assessment.checklist),
        "disagreements": assessment.disagreements,
        "assumptions": assessment.assumptions,
        "warnings": assessment.notes,
        "not_done": assessment.not_done,
    }
    return (json.dumps(content, indent=1, allow_nan=False, default=str) + "\n").encode()


def as_workbook(assessment: Conclusion) -> bytes:
    """``results.xlsx``: the findings, the estimates, and a sheet for each table."""
    words = {
        "data": assessment.steps["data"].text,
        "finding": assessment.findings,
        "caveat": assessment.caveats,
        "disagreement": assessment.disagreements,
        "assumption": assessment.assumptions,
        "warning": assessment.notes,
        "not done": [f"{title}. {why}" for title, why in assessment.not_done.items()],
        "setting": [f"{name} = {v!r}" for name, v in assessment.settings.changed().items()],
    }
    lines = [(kind, line) for kind, group in words.items() for line in group]
    sheets = {
        "Findings": pd.DataFrame(lines, columns=["kind", assessment.title]).set_index("kind"),
        "Estimates": estimates(assessment),
    }
    if assessment.checklist is not assessment:
        sheets["Estimates of the checklist"] = estimates(assessment.checklist)
    for step in assessment.steps.values():
        sheets |= step.tables
    return workbook(
        {
            name: [[table.index.name, *table.columns], *table.itertuples()]
            for name, table in sheets.items()
        }
    )


def as_notebook(assessment: Conclusion, files: Mapping[str, str]) -> bytes:
    """A notebook that repeats the analysis from `files`. Users' text is only in Python literals."""
    arguments: dict[str, Any] = {kind: files[kind] for kind in ("fish", "catches") if kind in files}
    if len(catches := [name for kind, name in files.items() if kind != "fish"]) > 1:
        arguments["catches"] = catches
    arguments |= json.loads(json.dumps(assessment.settings.changed(), default=str))
    call = "".join(f"    {name}={value!r},\n" for name, value in arguments.items())
    cells = [
        (
            "markdown",
            "# The assessment, step by step\n\nThis repeats the analysis from the copies of your "
            "files in `data/`. Change a setting below, or add one such as `M=0.3`, and choose "
            "*Run All Cells* in the *Run* menu.",
        ),
        ("code", f"import linefish as lf\n\nlf.style.use()\nstock = lf.assess(\n{call})\nstock"),
        ("code", "stock.summary()"),
    ]
    for name, step in assessment.steps.items():
        cells += [("markdown", f"## {step.title}"), ("code", f"stock.steps[{name!r}]")]
    cells += [
        (
            "markdown",
            "## Going further\n\n`stock.fits` holds the result behind each step, for use as in the "
            "course, and `stock.checklist` holds the checklist's own verdict. To write a new "
            "report, take the `#` from the last line.",
        ),
        ("code", 'print(list(stock.fits))\n# stock.save("new-report")'),
    ]
    made: list[dict[str, Any]] = [
        {"cell_type": kind, "id": f"c{place}", "metadata": {}, "source": text}
        | ({"execution_count": None, "outputs": []} if kind == "code" else {})
        for place, (kind, text) in enumerate(cells)
    ]
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    metadata = {"kernelspec": kernel, "linefish": {"written": _checksum(made)}}
    notebook = {"cells": made, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return (json.dumps(notebook, indent=1) + "\n").encode()


def is_unedited(notebook: bytes) -> bool:
    """Whether a notebook is one of ours, with its cells as they were written."""
    try:
        content = json.loads(notebook)
        return bool(content["metadata"]["linefish"]["written"] == _checksum(content["cells"]))
    except (ValueError, KeyError, TypeError):
        return False


def _checksum(cells: list[Any]) -> str:
    return hashlib.sha256(json.dumps(["".join(c["source"]) for c in cells]).encode()).hexdigest()
