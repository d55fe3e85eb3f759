"""What the book needs from Sphinx beyond ``_config.yml``: working explorers, and no network."""

from __future__ import annotations

import gc
import os
import shutil
from pathlib import Path
from typing import Any

from ..widgets.explorer import BOOK
from .book import RUNS
from .reuse import Reuse

_MATHJAX_NEEDS = {"tex-chtml.js", "input", "output"}


def setup(app: Any) -> dict[str, bool]:
    """Sphinx's entry point."""
    # The notebooks' kernels inherit these.
    os.environ.update({BOOK: "1", "TQDM_DISABLE": "1", "JUPYTER_PREFER_ENV_PATH": "1"})
    # Otherwise much of the time goes on searching the pages' nodes for garbage.
    gc.set_threshold(100_000)
    app.connect("builder-inited", _add_files)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("build-finished", _prune, priority=900)
    if store := os.environ.pop(RUNS, None):  # without it, Jupyter Book runs each notebook in turn
        Reuse(app, Path(store))
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _add_files(app: Any) -> None:
    app.config.html_static_path.append(str(Path(__file__).parent / "static"))
    app.add_js_file("explorer.js")
    app.add_css_file("linefish.css")


def _drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Thebe runs code on a remote server. It is unused, and its scripts fail on every page."""

    def wanted(asset: Any) -> bool:
        text = f"{getattr(asset, 'filename', asset)} {getattr(asset, 'attributes', '')}"
        return "thebe" not in text.lower()

    for kind in ("script_files", "css_files"):
        context[kind][:] = filter(wanted, context[kind])


def _prune(app: Any, error: Exception | None) -> None:
    """Delete the four fifths of MathJax that the pages never load."""
    mathjax = Path(app.outdir) / "_static" / "mathjax"
    if error is None and mathjax.is_dir():
        for path in mathjax.iterdir():
            if path.name not in _MATHJAX_NEEDS:
                shutil.rmtree(path) if path.is_dir() else path.unlink()
