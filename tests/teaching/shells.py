"""Commands that say which Python they reach, and a path on which they reach the wrong one."""

import os
import sys

import linefish as lf

COMMANDS = [
    "python -c \"import sys; print('python is', ascii(sys.prefix))\"",
    "python3 -c \"import sys; print('python3 is', ascii(sys.prefix))\"",
    "pip show --disable-pip-version-check lazy-loader",
    "linefish --version",
]


def expected():
    """What each of the commands prints in this environment."""
    pythons = [f"{name} is {sys.prefix!a}" for name in ("python", "python3")]
    return [*pythons, "Name: lazy", f"linefish {lf.__version__}"]


def elsewhere(folder):
    """The path, led by another Python's commands."""
    (folder / "other").mkdir()
    for name in ("python", "python3", "pip", "linefish"):
        (folder / "other" / f"{name}.bat").write_bytes(b"@echo the wrong one\r\n")
        (folder / "other" / name).write_bytes(b"#!/bin/sh\necho the wrong one\n")
        (folder / "other" / name).chmod(0o700)
    return os.pathsep.join([str(folder / "other"), os.environ["PATH"]])
