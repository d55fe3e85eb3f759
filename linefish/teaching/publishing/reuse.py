"""Has Sphinx take its notebooks' outputs from `running`, and redo only the pages that change."""

from __future__ import annotations

import json
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat

from ..._common import _files
from . import running
from .fingerprints import digest


class Reuse:
    """Listens to Sphinx. The notebooks' runs are kept in the folder `store`."""

    def __init__(self, app: Any, store: Path) -> None:
        self.store = store
        self.runs: dict[str, running.Run] = {}
        app.connect("builder-inited", self.drop_late_files)
        app.connect("env-get-outdated", self.to_read)
        app.connect("source-read", self.add_outputs)
        app.connect("doctree-read", self.note_links)
        app.connect("env-updated", self.to_write)
        app.connect("build-finished", self.drop_unused)
        app.connect("build-finished", self.drop_lost_words)

    def drop_late_files(self, app: Any) -> None:
        """Each build ends by copying these. Found earlier, they change the pages' links to them."""
        static = Path(app.outdir, "_static")
        shutil.rmtree(static / "mathjax", ignore_errors=True)
        for path in static.glob("mystnb.*.css"):
            _files.remove(path)

    def to_read(self, app: Any, env: Any, *changes: set[str]) -> list[str]:
        """Run the notebooks, and name the pages whose text or outputs are new."""
        config, course = env.mystnb_config, Path(app.srcdir)
        paths = {page: Path(env.doc2path(page)) for page in env.found_docs}
        notebooks = {}
        if config.execution_mode == "force" and not config.execution_excludepatterns:
            for page, path in paths.items():
                # Sphinx sees to one that cannot be read, or that has settings of its own.
                with suppress(Exception):
                    if path.suffix == ".ipynb":
                        notebook = nbformat.read(path, 4)
                        if "mystnb" not in notebook.metadata:
                            notebooks[f"{page}.ipynb"] = notebook
        runs, errors = running.run_all(
            notebooks,
            course,
            self.store,
            timeout=config.execution_timeout,
            allow_errors=config.execution_allow_errors,
        )
        if errors:
            raise SystemExit("\n".join(f"ERROR in {n}\n{why}" for n, why in sorted(errors.items())))
        self.runs = {name.removesuffix(".ipynb"): run for name, run in runs.items()}
        before = getattr(env, "linefish_pages", {})
        env.linefish_pages = {
            page: digest([digest(path.read_bytes()), self.runs.get(page)])
            for page, path in paths.items()
        }
        not_ours = {p for p, data in getattr(env, "nb_metadata", {}).items() if "exec_data" in data}
        return [p for p in paths if env.linefish_pages[p] != before.get(p) or p in not_ours]

    def add_outputs(self, app: Any, page: str, text: list[str]) -> None:
        """The file stays as it is, because the book offers it for download."""
        if page in self.runs:
            text[0] = running.with_outputs(text[0], self.runs[page])

    def note_links(self, app: Any, tree: Any) -> None:
        """Keep the pages that this one links to. "" stands for any other kind of target."""
        vars(app.env).setdefault("linefish_links", {})[app.env.docname] = {
            link["reftarget"] if link.get("refdomain") == "doc" else ""
            for link in tree.findall(lambda node: node.tagname == "pending_xref")
        }

    def to_write(self, app: Any, env: Any) -> list[str]:
        """The pages whose menu has changed, or the headings or targets that they link to."""
        menu = digest(
            {page: [entry[0].pformat() for entry in toc] for page, toc in env.tocs.items()}
        )
        targets = {
            page: {s: place[1:] for s, place in env.metadata[page].get("myst_slugs", {}).items()}
            for page in env.found_docs
        }
        objects = sorted(str(item) for kind in env.domains.values() for item in kind.get_objects())
        others = digest([objects, env.domaindata["math"]["objects"]])
        before, links = getattr(env, "linefish_basis", {}), env.linefish_links
        env.linefish_basis = {
            page: digest([menu, {other: targets.get(other, others) for other in links[page]}])
            for page in env.found_docs
        }
        return sorted(page for page, key in env.linefish_basis.items() if key != before.get(page))

    def drop_unused(self, app: Any, error: Exception | None) -> None:
        """Delete the figures and downloads that only an earlier build's pages had."""
        for name, files in {"_images": app.env.images, "_downloads": app.env.dlfiles}.items():
            folder = Path(app.outdir, name)
            used = {folder / file for _, file in files.values()}
            for path in set(filter(Path.is_file, folder.rglob("*"))) - used:
                _files.remove(path)

    def drop_lost_words(self, app: Any, error: Exception | None) -> None:
        """Sphinx keeps a word in the search index when no page has it any more."""
        path = Path(app.outdir, "searchindex.js")
        if error is None and path.is_file():
            call, _, text = path.read_bytes().partition(b"(")
            index = json.loads(text.removesuffix(b")"))
            for kind in ("terms", "titleterms"):
                index[kind] = {word: pages for word, pages in index[kind].items() if pages != []}
            _files.write({path: b"%b(%b)" % (call, json.dumps(index).encode())})
