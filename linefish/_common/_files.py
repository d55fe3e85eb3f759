"""Writes files whole or not at all, and says in plain words why a file cannot be used.

Windows will not replace a file that another program has open. A virus scanner or OneDrive lets go
in a moment, so each step is tried again for a little while. Excel holds on until it is closed.
"""

from __future__ import annotations

import contextlib
import errno
import os
import re
import secrets
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

WINDOWS = os.name == "nt"
PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75)  # seconds between tries
_LONGEST_PATH = 247  # for a folder on Windows; a file may have 12 characters more
_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9])(\..*)?", re.IGNORECASE)


class LockedError(PermissionError):
    """One file is open in another program, or is read-only. Others may still be written."""


def write(files: Mapping[Path, bytes]) -> None:
    """Give each path its content, making folders as needed. If one fails, all stay as they were.

    A file that already has its content is not touched.
    """
    before = {path: _present(path) for path in files}
    changed = [path for path, content in files.items() if content != before[path]]
    with contextlib.ExitStack() as tidy:
        drafts, spares = {}, {}
        for path in changed:
            _require_free(path)
            drafts[path] = tidy.enter_context(_draft(path, files[path]))
            if (old := before[path]) is not None and len(changed) > 1:
                spares[path] = tidy.enter_context(_draft(path, old))  # undoing then needs no space
        try:
            for path in changed:
                _patiently(partial(drafts[path].replace, path), path, "replaced")
        except BaseException as error:
            swapped = [path for path in changed if not drafts[path].exists()]
            if len(changed) > 1 and (stuck := [p for p in swapped if not _undo(p, spares.get(p))]):
                raise OSError(
                    f"{error} These are new, and do not match the files beside them until that is "
                    f"done: {', '.join(map(str, stuck))}"
                ) from None
            raise


def check(paths: Iterable[Path]) -> None:
    """Raise now what `write` would raise for these paths, as far as that can be known."""
    for path in paths:
        _present(path)
        _require_free(path)
        with _draft(path, b"trial"):
            pass


def read(path: Path) -> bytes:
    """A file's content."""
    return _patiently(path.read_bytes, path, "read")


def remove(path: Path) -> None:
    """Delete a file, if it is there."""
    _patiently(partial(path.unlink, missing_ok=True), path, "deleted")


def _present(path: Path) -> bytes | None:
    if not os.path.exists(path):  # noqa: PTH110 - unlike Path.exists, it never raises
        return None
    if not path.is_file():
        raise FileExistsError(f"{path} is not an ordinary file, so it was left alone.")
    return read(path)


def _require_free(path: Path) -> None:
    if WINDOWS and os.path.lexists(path):
        if _read_only(path):
            raise _explained(PermissionError(), path, "replaced")
        # Giving a file its own name changes nothing, and fails if the file is held.
        _patiently(partial(path.rename, path), path, "replaced")


def _read_only(path: Path) -> bool:
    return os.path.lexists(path) and not os.access(path, os.W_OK)


@contextlib.contextmanager
def _draft(path: Path, content: bytes) -> Iterator[Path]:
    """A file beside `path`. Unless it is moved, it goes afterwards with the folders made for it."""
    draft = path.with_name(f".{secrets.token_hex(4)}.part")
    made = [folder for folder in path.parents if not os.path.lexists(folder)]
    try:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(content)
        except OSError as error:
            raise _explained(error, path, "written") from None
        yield draft
    finally:
        with contextlib.suppress(OSError):
            if os.path.lexists(draft):
                remove(draft)
        for folder in made:
            with contextlib.suppress(OSError):  # one that holds something stays
                folder.rmdir()


def _undo(path: Path, spare: Path | None) -> bool:
    try:
        _patiently(partial(spare.replace, path) if spare else path.unlink, path, "put back")
    except OSError:
        return False
    return True


def _held(error: OSError) -> bool:
    """Windows has several codes for a file in use, and Python makes them all a PermissionError."""
    return (WINDOWS and isinstance(error, PermissionError)) or error.errno == errno.EBUSY


def _patiently(action: Callable[[], T], path: Path, done: str) -> T:
    pauses = list(PAUSES)
    while True:
        try:
            return action()
        except OSError as error:
            if not (pauses and _held(error)):
                raise _explained(error, path, done) from None
            time.sleep(pauses.pop(0))


def _explained(error: OSError, path: Path, done: str) -> OSError:
    """The same kind of error, with its cause and its cure. Only a draft is "written"."""
    kind, refused = type(error), isinstance(error, PermissionError) or error.errno == errno.EROFS
    blocking = [p for p in path.parents if os.path.isfile(p)]  # noqa: PTH113 - it never raises
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        why = "the disk is full. Make some room, and try again."
    elif WINDOWS and (devices := list(filter(_DEVICE.fullmatch, path.parts))):
        why = f"Windows does not accept the name {devices[0]}, which it keeps for a device."
    elif blocking:
        why = f"{blocking[0]} is a file, not a folder. Name another folder."
    elif done == "written" and refused:
        why = "its folder is read-only, or is not yours. Name another folder."
    elif done != "read" and WINDOWS and refused and _read_only(path):
        kind, why = LockedError, "it is marked read-only. Clear that box in its Properties."
    elif _held(error):
        kind = LockedError
        why = f"it is open in another program. Close {path.name}, and try again."
    elif refused:
        why = "you do not have permission."
    elif error.errno == errno.ENAMETOOLONG or (
        WINDOWS and len(str(path.absolute())) > _LONGEST_PATH
    ):
        why = "its path is too long. Name a folder with a shorter one."
    elif WINDOWS and done != "read" and error.errno in (errno.EINVAL, errno.ENOENT, errno.ENOTDIR):
        why = 'Windows does not accept that path. Check its drive, and leave out < > " | ? and *.'
    else:
        why = f"{error.strerror or error}."
    plain = kind(f"{path} cannot be {done}: {why}")
    plain.errno = error.errno
    return plain
