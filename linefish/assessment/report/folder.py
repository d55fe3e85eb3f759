"""Writes an assessment to a folder, whole or not at all, and over nothing but an earlier report."""

from __future__ import annotations

import itertools
import json
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from ..._common import _files, _workbooks
from ...errors import DataError
from ..advice.conclusion import Conclusion
from . import exports, page

_REPLACED = ("results.xlsx", "report.html", "results.json")


def save(assessment: Conclusion, folder: Path) -> Path:
    """See `Assessment.save`."""
    _require_ours(folder, [file.path for file in assessment._data.inputs.values() if file.path])
    files, copies = {}, {}
    for kind, file in assessment._data.inputs.items():
        copies[kind] = _free(
            folder, f"data/{kind.replace('-', '')}", file.suffix, file.content.__eq__
        )
        if not (folder / copies[kind]).exists():
            files[copies[kind]] = file.content
    workbook = folder / "results.xlsx"
    if workbook.is_file() and _workbooks.resaved(earlier := _files.read(workbook)):
        files[_free(folder, "results-edited", ".xlsx", earlier.__eq__)] = earlier
    files |= {
        "results.xlsx": exports.as_workbook(assessment),
        "report.html": page.report(assessment).encode(errors="replace"),
        _free(folder, "analysis", ".ipynb", exports.is_unedited): exports.as_notebook(
            assessment, copies
        ),
        "results.json": exports.as_json(assessment),
    }
    _files.write({folder / name: content for name, content in files.items()})
    return folder / "report.html"


def check(folder: Path, inputs: Iterable[Path] = ()) -> None:
    """Raise what `save` would raise, so that nobody waits for a report that cannot be saved."""
    _require_ours(folder, inputs)
    notebook = _free(folder, "analysis", ".ipynb", exports.is_unedited)
    _files.check(folder / name for name in (*_REPLACED, notebook))


def _require_ours(folder: Path, inputs: Iterable[Path]) -> None:
    if os.path.isfile(folder):  # noqa: PTH113 - unlike Path.is_file, it never raises
        raise DataError(f"{folder} is a file. Name a folder for the report.")
    present = [folder / name for name in _REPLACED if os.path.lexists(folder / name)]
    for path, source in itertools.product(present, inputs):
        if path.exists() and source.exists() and path.samefile(source):
            raise DataError(f"The report would overwrite your file {path}. Name another folder.")
    try:
        earlier = json.loads(_files.read(folder / "results.json"))
        ours = "linefish_version" in earlier and earlier["format_version"] <= exports.FORMAT_VERSION
    except _files.LockedError:
        raise
    except (OSError, ValueError, KeyError, TypeError):
        ours = False
    if present and not ours:
        raise DataError(
            f"{present[0]} is not part of a report that this linefish wrote, so it was left alone. "
            "Name another folder."
        )


def _free(folder: Path, stem: str, suffix: str, reusable: Callable[[bytes], bool]) -> str:
    """The first of name, name-2, name-3 that is unused, or whose content may be written over."""
    for number in range(1, 10_000):
        name = f"{stem}{f'-{number}' * (number > 1)}{suffix}"
        path = folder / name
        if not os.path.lexists(path) or (path.is_file() and reusable(_files.read(path))):
            return name
    raise DataError(f"{folder} is full of earlier runs. Name another folder.")
