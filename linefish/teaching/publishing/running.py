"""Runs the book's notebooks side by side, and keeps their outputs for the next build."""

from __future__ import annotations

import gzip
import json
import os
import re
import tempfile
import threading
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
import psutil
from jupyter_cache.executors.utils import single_nb_execution

from ..._common import _files
from .book import RUNNING
from .fingerprints import Fingerprints, course_files

_KERNEL_BYTES = 500_000_000

Run = dict[str, Any]  # what running adds to a notebook


def run_all(
    notebooks: dict[str, Any], course: Path, store: Path, **settings: Any
) -> tuple[dict[str, Run], dict[str, str]]:
    """The runs of notebooks, by their paths within `course`, and the errors of those that failed.

    A run is taken from the folder `store` if its fingerprint holds. `settings` go to nbclient.
    """
    files = course_files(course)
    prints = Fingerprints(files)
    keys = {name: prints.of(notebook) for name, notebook in notebooks.items()}
    runs = {name: run for name in keys if (run := _kept(store / f"{name}.gz", keys[name]))}
    errors, stopped = {}, threading.Event()

    def go_on(**_: Any) -> None:
        if stopped.is_set():
            raise InterruptedError

    def work(name: str) -> None:
        print(f"\n{RUNNING}{name}\n", end="", flush=True)
        notebook = notebooks[name]
        # Each has its own copy of the course, as it may write files.
        with tempfile.TemporaryDirectory(prefix="linefish-", ignore_cleanup_errors=True) as folder:
            _files.write({Path(folder, file): content for file, content in files.items()})
            place = str(Path(folder, name).parent)
            try:
                error = single_nb_execution(notebook, place, on_cell_start=go_on, **settings).err
            except Exception as failure:  # the kernel died, or never started
                error = failure
        if error:
            errors[name] = re.sub(r"\x1b\[[\d;]*m", "", f"{type(error).__name__}: {error}")
            return
        runs[name] = {
            "key": keys[name],
            "metadata": notebook.metadata,
            "cells": [[cell.execution_count, cell.outputs] for cell in _code(notebook)],
        }
        if not _warned(notebook) and prints.still_true():
            packed = gzip.compress(json.dumps(runs[name]).encode(), compresslevel=1)
            with suppress(OSError):
                _files.write({store / f"{name}.gz": packed})

    if stale := sorted(keys.keys() - runs.keys(), reverse=True):  # the short exercises come last
        # The first import may write a list of fonts, and remark on it. No notebook should.
        import matplotlib.font_manager  # noqa: F401

        pool = ThreadPoolExecutor(_workers())
        try:
            list(pool.map(work, stale))
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)
    return runs, errors


def with_outputs(text: str, run: Run) -> str:
    """A notebook's file as it would be after that run, marked so that Sphinx does not run it."""
    notebook = nbformat.reads(text, 4)
    for cell, (count, outputs) in zip(_code(notebook), run["cells"], strict=True):
        cell.update(execution_count=count, outputs=outputs)
    notebook.metadata = {**run["metadata"], "mystnb": {"execution_mode": "off"}}
    return json.dumps(notebook)


def _code(notebook: Any) -> list[Any]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _warned(notebook: Any) -> bool:
    """Such a run stops the build. It is not kept, because the cause may pass."""
    return any(
        output.get("name") == "stderr"
        for cell in _code(notebook)
        if not {"remove-stderr", "remove-output"} & set(cell.metadata.get("tags", []))
        for output in cell.outputs
    )


def _kept(path: Path, key: str) -> Run | None:
    with suppress(OSError, EOFError, ValueError, LookupError, TypeError, zlib.error):
        run = json.loads(gzip.decompress(path.read_bytes()))  # gzip has a checksum
        if run["key"] == key:
            return run
    return None


def _workers() -> int:
    """One for each core that we may use, as far as the memory goes."""
    ours = getattr(os, "sched_getaffinity", None)
    cores = len(ours(0)) if ours else os.cpu_count() or 1
    return max(1, min(cores, psutil.virtual_memory().available // _KERNEL_BYTES))
