"""A simulated stock to try the assessment on."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import pandas as pd

from .. import datasets
from .._common import _files, _workbooks
from .data.sources import Input


def example() -> dict[str, Any]:
    """The arguments of `assess` for the simulated kob. Saved, its files serve as templates.

    Examples
    --------
    >>> import linefish as lf
    >>> list(lf.assessment.example())
    ['fish', 'catches', 'species', 'temperature', 'error']
    """
    fish, trips = (datasets.load(name) for name in ("simulated_kob", "simulated_trips"))
    name = "simulated kob"
    trips = trips.replace({"species": {"kob": name}, "target": {"kob": name}})
    return {
        "fish": fish,
        "catches": trips,
        "species": name,
        "temperature": 16,
        "error": "multiplicative",
    }


def save_templates(report: Path) -> Path:
    """Save the example's tables as workbooks, unless they are there, and return their folder.

    The CSV files in the report's ``data`` open as one column where the decimal mark is a comma.
    """
    folder, tables = report / "templates", example()
    for kind in ("fish", "catches"):
        if not os.path.lexists(path := folder / f"{kind}.xlsx"):
            with_units = pd.read_csv(Input.of(tables[kind], kind).open())
            _files.write({path: _workbooks.of_table(kind, with_units)})
    return folder
