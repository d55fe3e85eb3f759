"""Holds a file open as a Windows program does: really on Windows, and by imitation elsewhere."""

import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from linefish._common import _files


@contextmanager
def held(path, *, readable=True):
    """Nothing can replace, rename or delete `path`; nor read it, unless it is `readable`."""

    def refusing(method):
        def call(*arguments, **options):
            named = [Path(given).absolute() for given in arguments if isinstance(given, str | Path)]
            if path in named and not file.closed:
                raise PermissionError(errno.EACCES, "[WinError 5] Access is denied")
            return method(*arguments, **options)

        return call

    refused = [] if os.name == "nt" else ["replace", "rename", "unlink"]
    with path.open("rb") as file, pytest.MonkeyPatch.context() as patch:
        patch.setattr(_files, "WINDOWS", True)
        patch.setattr(_files, "PAUSES", (0, 0))
        for name in refused + ["read_bytes"] * (not readable):
            patch.setattr(Path, name, refusing(getattr(Path, name)))
        yield file
