"""The folder in which the book is built. It is kept, so that the next build has less to do."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ..._common import _files
from .fingerprints import Fingerprints, contents, digest


def location() -> Path:
    """Where builds keep their work. It may be deleted at any time between builds."""
    return Path(os.environ.get("LINEFISH_CACHE") or "~/.linefish-cache").expanduser().resolve()


class Workspace:
    """``runs`` holds the notebooks' outputs, and ``course`` the sources and Sphinx's own files."""

    def __init__(self, folder: Path) -> None:
        self.runs, self.course, self._seal = folder / "runs", folder / "course", folder / "seal"

    @contextmanager
    def holding(self, files: dict[str, bytes], *, fresh: bool) -> Iterator[None]:
        """Put the course's files in place, and seal the folder if the build succeeds.

        Sphinx trusts what it finds, and does not repeat a warning about a page that it has read.
        So its files are used only as a successful build left them, and for the same library.
        """
        prints = Fingerprints(files)
        basis = [prints.shared, sorted(files), digest(files["_toc.yml"])]
        try:
            sealed = self._seal.read_bytes() == self._state(basis)
        except OSError:
            sealed = False
        _clear(self._seal)
        if fresh:
            _clear(self.runs)
        if fresh or not sealed:
            _clear(self.course)
        _files.write({self.course / name: content for name, content in files.items()})
        yield
        if prints.still_true():
            _files.write({self._seal: self._state(basis)})

    def _state(self, basis: object) -> bytes:
        found = {name: digest(content) for name, content in contents(self.course).items()}
        return digest([basis, found]).encode()


@contextmanager
def claim(origin: Path) -> Iterator[Workspace]:
    """The workspace for a course. If it is in use or cannot be written, a temporary one."""
    folder = location() / f"book-{digest(str(origin.resolve()))[:8]}"
    with ExitStack() as held:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            _lock(held.enter_context((folder / "lock").open("ab")).fileno())
        except OSError as error:
            busy = isinstance(error, BlockingIOError)
            why = "another build is using it" if busy else error.strerror or error
            print(f"The cache in {folder} is left out: {why}.", flush=True)
            scratch = tempfile.TemporaryDirectory(prefix="linefish-", ignore_cleanup_errors=True)
            folder = Path(held.enter_context(scratch)).resolve()
        yield Workspace(folder)


def _lock(file: int) -> None:
    """The system lets go when the file is closed, or the process ends in any way."""
    if sys.platform == "win32":
        import msvcrt

        try:
            msvcrt.locking(file, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise BlockingIOError from None
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _clear(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        _files.remove(path)
