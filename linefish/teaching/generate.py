"""Writes the course's generated files: ``python -m linefish.teaching.generate``."""

from __future__ import annotations

import json
from pathlib import Path

from .. import datasets
from .._common import _files
from .exercises import notebooks
from .workspace.course import source

_DATASETS = """\
# Data sets

<!-- Generated from linefish/datasets/tables by `python -m linefish.teaching.generate`. -->

`lf.datasets.load(name)` gives a table, and `lf.datasets.catalogue()` lists them all. The sources
are cited in full on the [first page](../index.md#sources).
"""


def files() -> dict[Path, str]:
    """What each generated file should hold."""
    made = {source() / "manual" / "reference" / "datasets.md": _datasets_page()}
    for path in notebooks.solutions():
        notebook = notebooks.for_learner(notebooks.read(path))
        made[path.parents[1] / path.name] = (
            json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
        )
    return made


def _datasets_page() -> str:
    sections = [
        f"## `{name}`\n\n**{entry.title}.** {entry.about}\n\n"
        f"- Source: {entry.source}\n- Units: {entry.units}\n"
        f"- Corrections: {entry.corrections or 'none'}\n"
        for name, entry in datasets.catalogue().iterrows()
    ]
    return "\n".join([_DATASETS, *sections])


if __name__ == "__main__":
    _files.write({path: text.encode() for path, text in files().items()})
