"""Copies the course to a learner's folder and keeps it up to date, without touching their work.

The folder's record, ``.linefish-course.json``, holds a checksum of each file as it was handed out.
A file that still matches has no work in it and may be replaced. Any other is left alone. The record
also says whether the folder goes without the worked solutions.
"""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..._common import _files
from ...errors import DataError

RECORD = ".linefish-course.json"
FORMAT_VERSION = 1
FIRST_CHAPTER = "manual/01-introduction.ipynb"

_SOLUTIONS = "exercises/solutions/"
_HANDED_OUT = (
    "manual/*.ipynb",
    "manual/*.md",
    "manual/reference/*.*",
    "manual/workshop/*.ipynb",
    "manual/workshop/*.md",
    "exercises/*.ipynb",
    f"{_SOLUTIONS}*.ipynb",
)


def source() -> Path:
    """The folder with the course's own files: inside the installed package, or the checkout."""
    package = Path(__file__).resolve().parents[2]
    return package / "_course" if (package / "_course").is_dir() else package.parent


@dataclass
class Changes:
    """What `install` did, by path within the folder."""

    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    newer: dict[str, str] = field(default_factory=dict)  # an edited file, and its newer version
    removed: list[str] = field(default_factory=list)  # solutions that had no work in them
    kept: list[str] = field(default_factory=list)  # solutions that stay, because they were edited
    locked: list[str] = field(default_factory=list)  # why a file had to wait for the next time


def install(folder: Path, *, solutions: bool | None = None) -> Changes:
    """Bring `folder` up to date with the installed course.

    `solutions` says whether the folder is to have the worked solutions. None keeps its last choice.
    A file that another program holds is left for the next time, and does not stop the rest.
    """
    origin = source()
    if folder.exists() and not folder.is_dir():
        raise DataError(f"{folder} is a file. Name a folder for the course.")
    if folder.exists() and folder.samefile(origin):
        raise DataError(f"{folder} holds the course's originals. Name another folder to work in.")
    try:
        record, changes = _read_record(folder), Changes()
    except _files.LockedError as error:  # without it, nothing is known to be safe to change
        return Changes(locked=[str(error)])
    if record["format_version"] > FORMAT_VERSION:
        raise DataError(
            f"{folder} was set up by a newer linefish. Upgrade, or name another folder."
        )
    handed_out = record["files"]
    solutions = record["solutions"] if solutions is None else solutions
    files = sorted(path for pattern in _HANDED_OUT for path in origin.glob(pattern))
    for original in (path for path in files if not path.name.startswith(".")):
        name, content = original.relative_to(origin).as_posix(), original.read_bytes()
        try:
            if name.startswith(_SOLUTIONS) and not solutions:
                _take_back(folder, name, content, handed_out.get(name), changes)
            else:
                _hand_out(folder, name, content, handed_out.get(name), changes)
                handed_out[name] = _checksum(content)
        except _files.LockedError as error:
            changes.locked.append(str(error))
    if changes.removed and not any((folder / _SOLUTIONS).iterdir()):
        with contextlib.suppress(OSError):  # an empty folder that cannot go does no harm
            (folder / _SOLUTIONS).rmdir()
    record = {"format_version": FORMAT_VERSION, "files": handed_out, "solutions": solutions}
    try:
        _files.write({folder / RECORD: json.dumps(record, indent=1, sort_keys=True).encode()})
    except _files.LockedError as error:
        changes.locked.append(str(error))
    return changes


def _hand_out(folder: Path, name: str, content: bytes, last: str | None, changes: Changes) -> None:
    """Add or update a file, or offer the newer one. `last` is the checksum in the record."""
    target, latest = folder / name, _checksum(content)
    beside, present = _beside(target, content), _present(target)
    if not os.path.lexists(target):
        _files.write({target: content})
        changes.added.append(name)
    elif present != latest:
        if last != latest:
            if present and present == last and not target.is_symlink():
                _files.write({target: content})
                changes.updated.append(name)
            elif not os.path.lexists(beside):
                _files.write({beside: content})
        # The reminder lasts until the learner deletes the newer copy.
        if beside.exists():
            changes.newer[name] = beside.relative_to(folder).as_posix()


def _take_back(folder: Path, name: str, content: bytes, last: str | None, changes: Changes) -> None:
    """Remove a worked solution, unless it has work in it."""
    target, latest = folder / name, _checksum(content)
    beside, present = _beside(target, content), _present(target)
    if present and present in (latest, last):
        _files.remove(target)
        changes.removed.append(name)
    elif present:
        changes.kept.append(name)
    if _present(beside) == latest:
        _files.remove(beside)


def _beside(target: Path, content: bytes) -> Path:
    return target.with_name(f"{target.stem}.new-{_checksum(content)[:6]}{target.suffix}")


def _present(path: Path) -> str | None:
    return _checksum(_files.read(path)) if path.is_file() else None


def withholds_solutions(place: Path) -> bool:
    """Whether `place` lies in a course folder that goes without the worked solutions."""
    for folder in (place, *place.parents):
        with contextlib.suppress(OSError):  # a folder further up may be closed to this user
            if (folder / RECORD).is_file():
                return not _read_record(folder)["solutions"]
    return False


def _read_record(folder: Path) -> dict[str, Any]:
    try:
        record = json.loads(_files.read(folder / RECORD))
        return {
            "format_version": int(record["format_version"]),
            "files": dict(record.get("files", {})),
            "solutions": record.get("solutions") is not False,
        }
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        # With no record, every file that differs counts as the learner's work.
        return {"format_version": FORMAT_VERSION, "files": {}, "solutions": True}


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
