"""Builds the book."""

from __future__ import annotations

import importlib.util
import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from ..._common import _files
from ...errors import DataError
from ..workspace.course import source
from . import cache, fingerprints

MARK = ".linefish-book"  # lists a built book's files. Its folder may be built into again
PDF = "linefish.pdf"
RUNS = "LINEFISH_BOOK_RUNS"  # tells the Sphinx extension where the notebooks' runs are kept
RUNNING = "linefish is running "  # in Sphinx's log, before a notebook's name

# The notebooks run side by side, so a pool of threads in each would only contend.
_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class BookError(RuntimeError):
    """The book could not be built."""


def build(out: Path, origin: Path | None = None, *, fresh: bool = False) -> Path:
    """Run the chapters, write the book to `out`, and return its first page.

    What has not changed since an earlier build is reused, unless `fresh` is true. The work is done
    in the cache, so a failed build leaves an earlier book as it was.
    """
    origin = origin or source()
    if out.exists() and not (out / MARK).exists() and (not out.is_dir() or any(out.iterdir())):
        raise DataError(f"{out} holds something other than the book. Name a new or empty folder.")
    if not all(map(importlib.util.find_spec, ("jupyter_book", "sphinx-mathjax-offline"))):
        raise BookError(
            "Building the book needs two more packages. Install them with\n"
            f'  "{sys.executable}" -m pip install "jupyter-book>=1.0.4,<2" sphinx-mathjax-offline'
        )
    _files.check([out / "index.html"])
    if cache.location().is_relative_to(out.resolve()):
        raise DataError(
            f"{out} would hold the cache, {cache.location()}. Name another folder for the book, "
            "or another for the cache in the environment variable LINEFISH_CACHE."
        )
    files = fingerprints.course_files(origin)
    with cache.claim(origin) as place:
        with place.holding(files, fresh=fresh):
            _run_sphinx(place)
        pages = fingerprints.contents(place.course / "_build" / "html")
    _publish(pages, out)
    return out / "index.html"


def _publish(pages: dict[str, bytes], out: Path) -> None:
    """Write the book. Files that only an earlier book had are deleted, unless they were edited."""
    try:
        earlier = dict(json.loads((out / MARK).read_bytes()))
    except (OSError, ValueError, TypeError):
        earlier = {}
    record = json.dumps({name: fingerprints.digest(page) for name, page in pages.items()})
    _files.write(
        {out / MARK: record.encode(), **{out / name: page for name, page in pages.items()}}
    )
    gone = earlier.keys() - pages.keys()
    for path in list(filter(Path.is_file, out.rglob("*"))):
        if (name := path.relative_to(out).as_posix()) in gone:
            with suppress(OSError):  # the new book is whole without this
                if fingerprints.digest(path.read_bytes()) == earlier[name]:
                    _files.remove(path)


def _run_sphinx(place: cache.Workspace) -> None:
    settings = {RUNS: str(place.runs), **dict.fromkeys(_THREADS, "1")}
    if (root := fingerprints.PACKAGE.parent) == source():  # a checkout may not be the installed one
        paths = [str(root), os.environ.get("PYTHONPATH")]
        settings["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    start = "from jupyter_book.cli.main import main; main()"
    python = [sys.executable, "-P", "-X", "utf8", "-c", start]
    with subprocess.Popen(
        [*python, "build", "-W", "--keep-going", str(place.course)],
        env=os.environ | settings,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as run:
        log = []
        for line in run.stdout or ():
            if line.startswith(RUNNING):
                path = Path(line.removeprefix(RUNNING).strip())
                print(f"Running {path.parent.name}/{path.stem}", flush=True)
            elif line.strip() and not line.startswith("[IPKernelApp]"):  # each kernel's greeting
                log.append(line)
    if run.returncode:
        earlier = [line for line in log[:-150] if "WARNING" in line or "ERROR" in line]
        said = "".join(earlier + log[-150:])
        raise BookError(f"The book did not build. Jupyter Book said:\n{said}")
