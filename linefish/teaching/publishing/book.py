"""Builds the book."""

from __future__ import annotations

import importlib.util
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from ..._common import _files
from ...errors import DataError
from ..workspace.course import source

MARK = ".linefish-book"  # in a folder that holds a built book, and may be built into again
PDF = "linefish.pdf"


class BookError(RuntimeError):
    """The book could not be built."""


def build(out: Path, origin: Path | None = None) -> Path:
    """Run every chapter, write the book to `out`, and return its first page.

    The work is done in a scratch folder, so a failed build leaves an earlier book as it was.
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
    with tempfile.TemporaryDirectory(prefix="linefish-book-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        for folder in ("manual", "exercises"):
            shutil.copytree(origin / folder, scratch / folder, copy_function=shutil.copyfile)
        for file in ("_config.yml", "_toc.yml"):
            shutil.copyfile(origin / file, scratch / file)
        start = "from jupyter_book.cli.main import main; main()"
        command = [sys.executable, "-X", "utf8", "-c", start, "build", "-W", "--keep-going", name]
        with subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as run:
            log = []
            for line in run.stdout or ():
                log.append(line)
                if "Executing notebook" in line:
                    path = Path(line.partition(": Executing")[0])
                    print(f"Running {path.parent.name}/{path.stem}", flush=True)
        if run.returncode:
            earlier = [line for line in log[:-150] if "WARNING" in line or "ERROR" in line]
            said = "".join(earlier + log[-150:])
            raise BookError(f"The book did not build. Jupyter Book said:\n{said}")
        built = scratch / "_build" / "html"
        pages = {
            out / p.relative_to(built): p.read_bytes() for p in built.rglob("*") if p.is_file()
        }
        _files.write({out / MARK: b"", **pages})
    return out / "index.html"
