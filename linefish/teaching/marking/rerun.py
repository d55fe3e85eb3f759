"""Runs a learner's notebook afresh, in a process and a folder of its own, with a time limit."""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from . import handed_in, worker

_START = (  # so that the worker uses this very linefish, however it was found
    "import sys; sys.path.insert(0, sys.argv[1]); import linefish; del sys.path[0];"
    "from linefish.teaching.marking.worker import main; main(sys.argv[2], int(sys.argv[3]))"
)


def rerun(
    script: handed_in.Script, timeout: float, cancelled: threading.Event
) -> tuple[dict[str, str], list[str]]:
    """Each exercise's status, and what went wrong on the way. Saved outputs play no part."""
    cells = script.cells
    with tempfile.TemporaryDirectory(prefix="linefish-mark-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        try:
            place = _lay_out(script, scratch / "work")
            (scratch / worker.CELLS).write_bytes(json.dumps([c.code for c in cells]).encode())
            (scratch / worker.RESULTS).touch()
            late = _run(scratch, place, timeout, cancelled)
            lines = (scratch / worker.RESULTS).read_bytes().split(b"\n")[:-1]  # whole ones only
            ran = [(dict(verdicts), str(error)) for verdicts, error in map(json.loads, lines)]
        except (OSError, ValueError, TypeError) as error:
            return handed_in.statuses(cells, []), [f"It could not be run: {error}"]
    errors = [f"Code cell {n} gave {error}" for n, (_, error) in enumerate(ran, 1) if error]
    problems = errors[:1]  # later ones often follow from the first
    if len(ran) < len(cells):
        how = f"It was stopped after {timeout:g} s" if late else "Python stopped"
        problems.append(f"{how}, with {len(ran)} of its {len(cells)} code cells run.")
    results = [(verdicts, bool(error)) for verdicts, error in ran]
    return handed_in.statuses(cells, results, "timed out" if late else "error"), problems


def _lay_out(script: handed_in.Script, work: Path) -> Path:
    """Copy the learner's data files, and return the place among them that the notebook had."""
    home = script.home or script.path.parent
    for path in handed_in.files(home, []) if script.home else []:
        if path.suffix.lower() != ".ipynb":
            copy = work / path.relative_to(home)
            with contextlib.suppress(OSError):  # a cell that needs the file will say so
                if path.is_file() and not path.is_symlink():
                    copy.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, copy)
    place = work / script.path.parent.relative_to(home)
    place.mkdir(parents=True, exist_ok=True)
    return place


def _run(scratch: Path, place: Path, timeout: float, cancelled: threading.Event) -> bool:
    """Run the worker, end it and all that it started, and say whether its time ran out."""
    root = Path(__file__).resolve().parents[3]
    settings = {
        "MPLBACKEND": "agg",
        "IPYTHONDIR": str(scratch / "ipython"),
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONIOENCODING": "utf-8",  # as in a notebook; Windows' own cannot print a Greek letter
    }
    deadline = time.monotonic() + timeout
    with subprocess.Popen(
        [sys.executable, "-P", "-c", _START, str(root), str(scratch), str(os.getpid())],
        cwd=place,
        env=os.environ | settings,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # ignored on Windows
    ) as process:
        try:
            while process.poll() is None and not (scratch / worker.DONE).exists():
                if cancelled.wait(0.05) or time.monotonic() > deadline:
                    return True
            return False
        finally:
            worker.end(process.pid, running=process.poll() is None)
