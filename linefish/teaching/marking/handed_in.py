"""Finds each learner's notebooks, and reads the verdicts that were saved in them."""

from __future__ import annotations

import json
import os
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...errors import DataError
from ..workspace import course

_CHECK = re.compile(r"""\bcheck\(\s*["']([^"'\n]{1,40})["']""")
_SAVED = {  # the headings of a `Verdict`, which learners' saved notebooks hold
    "correct": "correct",
    "not right yet": "wrong",
    "unfinished": "unfinished",
    "not attempted yet": "unattempted",
}
_VERDICT = re.compile(rf"^Exercise (\S+): ({'|'.join(_SAVED)})\.\r?$", re.MULTILINE)


@dataclass(frozen=True)
class Cell:
    """A code cell, and what was saved beneath it."""

    code: str
    output: str
    failed: bool

    @property
    def keys(self) -> list[str]:
        """The exercises that it checks."""
        return _CHECK.findall(re.sub(r"(?m)^[ \t]*#.*", "", self.code))


@dataclass
class Script:
    """A notebook that was handed in. `home` is the learner's own folder, if there is one."""

    learner: str
    path: Path
    home: Path | None
    cells: list[Cell]


@dataclass
class Pile:
    """All that was handed in, and what is wrong with any of it."""

    learners: set[str] = field(default_factory=set)
    scripts: list[Script] = field(default_factory=list)
    problems: list[tuple[str, Path, str]] = field(default_factory=list)  # who, where and what


def collect(folder: Path) -> Pile:
    """Read a class's folder: a folder for each learner, or notebooks named after them."""
    if not folder.is_dir():
        raise DataError(f"{folder} is not a folder. Name the one that holds the notebooks.")
    pile = Pile()
    alone = (folder / course.RECORD).is_file()  # one learner's own course folder
    for entry in [folder] if alone else sorted(filter(_wanted, folder.iterdir())):
        if os.path.isdir(entry):  # noqa: PTH112 - unlike Path.is_dir, it never raises
            _add_folder(pile, unicodedata.normalize("NFC", entry.name), entry)
        elif entry.suffix.lower() == ".ipynb":
            _add(pile, _named_in(entry), entry, None)
        elif entry.suffix.lower() == ".zip":
            pile.problems.append(("", entry, "Not read. Unzip it first."))
    if not pile.scripts and not any(p.suffix.lower() == ".ipynb" for _, p, _ in pile.problems):
        raise DataError(
            f"{folder} holds no exercise notebooks. It needs a folder of them for each learner, or "
            "notebooks named after them. Unzip any zip files first."
        )
    marked = {script.learner for script in pile.scripts} | {who for who, _, _ in pile.problems}
    for learner in pile.learners - marked:
        pile.problems.append((learner, folder, "No notebook with an exercise was handed in."))
    return pile


def files(folder: Path, closed: list[OSError]) -> list[Path]:
    """The files at any depth, less hidden ones. Folders that cannot be read go into `closed`."""
    found: list[Path] = []
    for place, folders, names in os.walk(folder, onerror=closed.append):
        folders[:] = [name for name in folders if _wanted(Path(place, name))]
        found += filter(_wanted, (Path(place, name) for name in names))
    return sorted(found)


def _wanted(path: Path) -> bool:
    """Not a checkpoint, the litter of a Mac's zip file, or a Python environment."""
    return not (path.name.startswith((".", "__")) or os.path.lexists(path / "pyvenv.cfg"))


def _named_in(path: Path) -> str:
    """A loose file's learner: its name, less the name of the course's notebook."""
    name = path.stem
    for notebook in (course.source() / "exercises").glob("*.ipynb"):
        name = name.replace(notebook.stem, "")
    return unicodedata.normalize("NFC", name.strip(" -_.") or path.stem)


def _add_folder(pile: Pile, learner: str, home: Path) -> None:
    pile.learners.add(learner)
    closed: list[OSError] = []
    for path in files(home, closed):
        if path.suffix.lower() == ".ipynb":
            _add(pile, learner, path, home)
        elif path.suffix.lower() == ".zip":
            pile.problems.append((learner, path, "Not read. Unzip it first."))
    for error in closed:
        pile.problems.append((learner, Path(error.filename), f"Not read: {error.strerror}."))


def _add(pile: Pile, learner: str, path: Path, home: Path | None) -> None:
    pile.learners.add(learner)
    try:
        if not path.is_file():
            raise OSError(0, "it is not an ordinary file")
        code = [c for c in json.loads(path.read_bytes())["cells"] if c["cell_type"] == "code"]
        worked = any("solution" in c.get("metadata", {}).get("tags", []) for c in code)
        cells = [_cell(c) for c in code]
    except OSError as error:
        pile.problems.append((learner, path, f"Not read: {error.strerror}."))
        return
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pile.problems.append((learner, path, "Not read: it is damaged, or is not a notebook."))
        return
    if worked and home and path.parent.name == "solutions":
        return  # the course's own, which came along with the learner's folder
    if worked:
        pile.problems.append((learner, path, "It was copied from the worked solutions."))
    if any(cell.keys for cell in cells):
        pile.scripts.append(Script(learner, path, home, cells))


def _cell(cell: dict[str, Any]) -> Cell:
    outputs = cell.get("outputs", [])
    texts = ("".join(o.get("text") or o.get("data", {}).get("text/plain", "")) for o in outputs)
    failed = any(output.get("output_type") == "error" for output in outputs)
    return Cell("".join(cell["source"]), "\n".join(texts), failed)


def statuses(
    cells: list[Cell], results: list[tuple[dict[str, str], bool]], unreached: str = "not run"
) -> dict[str, str]:
    """Each exercise's status, given the verdicts of the first cells and whether each failed.

    Where an exercise has several verdicts, the lowest in the notebook counts.
    """
    silent: dict[str, str] = {}
    given: dict[str, str] = {}
    for cell, (verdicts, failed) in zip(cells, results, strict=False):
        given |= verdicts
        silent |= {key: "error" if failed else silent.get(key, "not run") for key in cell.keys}
    return {key: unreached for cell in cells for key in cell.keys} | silent | given


def saved(script: Script) -> dict[str, str]:
    """Each exercise's status when the learner last ran and saved its check."""
    results = []
    for cell in script.cells:
        shown, keys = _VERDICT.findall(cell.output), cell.keys
        results.append(({key: _SAVED[words] for key, words in shown if key in keys}, cell.failed))
    return statuses(script.cells, results)
