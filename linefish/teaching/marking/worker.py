"""The process in which a learner's cells run. It notes what each call to ``check`` found."""

from __future__ import annotations

import contextlib
import json
import os
import signal
import sys
import threading
from pathlib import Path
from typing import Any

import psutil

CELLS, RESULTS, DONE = "cells.json", "results.jsonl", "done"


def main(folder: str, marker: int) -> None:
    """Run the cells that are in `folder`, then wait to be ended by the process `marker`."""
    watch = threading.Thread(target=_end_with, args=(psutil.Process(marker),), daemon=True)
    watch.start()
    _run_cells(Path(folder))
    Path(folder, DONE).touch()
    watch.join()  # while this process lives, those that it started can be found


def _run_cells(scratch: Path) -> None:
    from IPython.core.interactiveshell import InteractiveShell

    from ..exercises import exercise

    class Shell(InteractiveShell):
        def enable_gui(self, gui: Any = None) -> None:
            """Accept ``%matplotlib``, though there is no screen."""

    verdicts: dict[str, str] = {}
    check = exercise.check

    def noting(key: str, /, **given: Any) -> exercise.Verdict:
        verdict = check(key, **given)
        verdicts[key] = verdict.status
        return verdict

    exercise.check = noting
    shell = Shell.instance()
    sys.path.append(str(Path.cwd()))  # for a learner's own modules
    for code in json.loads((scratch / CELLS).read_bytes()):
        verdicts.clear()
        result = shell.run_cell(code)
        error = result.error_before_exec or result.error_in_exec
        words = "" if error is None else f"{type(error).__name__}: {error}".splitlines()[0][:200]
        with (scratch / RESULTS).open("ab") as file:
            file.write(json.dumps([verdicts, words]).encode() + b"\n")


def _end_with(marker: psutil.Process) -> None:
    """An endless loop must not outlive a marker whose window was closed."""
    marker.wait()
    end(os.getpid(), running=True)


def end(pid: int, *, running: bool) -> None:
    """Kill a worker and the processes that it started."""
    family: list[psutil.Process] = []
    if running:  # otherwise its number may be another's by now
        with contextlib.suppress(psutil.Error):
            family = [psutil.Process(pid)]
            family[:0] = family[0].children(recursive=True)
    for process in family:
        if process.pid != os.getpid():
            with contextlib.suppress(psutil.Error):
                process.kill()
    if sys.platform == "win32":  # their folder cannot be deleted until they have gone
        with contextlib.suppress(psutil.Error):
            psutil.wait_procs([process for process in family if process.pid != os.getpid()], 5)
    else:  # its group also holds those whose parents have gone
        with contextlib.suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    if pid == os.getpid():
        os._exit(1)
