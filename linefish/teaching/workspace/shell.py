"""Makes ``!pip``, ``!python`` and ``!linefish`` in a notebook reach the course's own Python.

An environment that was never activated is not on the path, and may have no ``pip`` script, or no
pip at all. So a small script for each command goes at the head of the path.
"""

from __future__ import annotations

import importlib.util
import os
import sys
import sysconfig
from pathlib import Path

from ..._common import _files


def settings(folder: Path) -> dict[str, str]:
    """Write the scripts to `folder`, and return the environment variables that put them to use."""
    # The scripts take their paths from variables, as a batch file would garble an accent.
    variable, script, ending = (
        ('"%{}%"', "@{} %*\r\n", ".bat")
        if os.name == "nt"
        else ('"${}"', '#!/bin/sh\nexec {} "$@"\n', "")
    )
    python, base = map(variable.format, ("LINEFISH_LAB_PYTHON", "LINEFISH_LAB_BASE"))
    pip = f"{python} -P -m pip"
    if not importlib.util.find_spec("pip"):  # as on Debian, where the system's pip fills it
        pip = f"{base} -P -m pip --python {python}"
    commands = {"python": python, "python3": python, "pip": pip, "pip3": pip}
    commands["linefish"] = f"{python} -P -m linefish"
    commands.pop(Path(sys.executable).name.lower().removesuffix(".exe"), None)  # it needs none
    scripts = {folder / f"{name}{ending}": script.format(line) for name, line in commands.items()}
    _files.write({path: text.encode() for path, text in scripts.items()})
    for path in scripts:
        path.chmod(0o700)
    ours = [str(folder), str(Path(sys.executable).parent), sysconfig.get_path("scripts")]
    return {
        "PATH": os.pathsep.join([*dict.fromkeys(ours), os.environ.get("PATH") or os.defpath]),
        "LINEFISH_LAB_PYTHON": sys.executable,
        "LINEFISH_LAB_BASE": getattr(sys, "_base_executable", sys.executable),
        "LINEFISH_COMMAND": "linefish",  # how a command that linefish prints must begin
    }
