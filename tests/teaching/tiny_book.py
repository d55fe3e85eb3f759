"""A course of a few small pages, with the real book's settings."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.support import ROOT

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
CONTENTS = b"format: jb-book\nroot: manual/index\nchapters:\n  - glob: manual/0*\n"


def notebook(prose, *code):
    cells = [new_markdown_cell(prose), *map(new_code_cell, code)]
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    return new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def chapter(origin, name, prose, *code):
    nbformat.write(notebook(prose, *code), origin / "manual" / f"{name}.ipynb")


def course(origin):
    for folder in ("manual", "exercises"):
        (origin / folder).mkdir(parents=True)
    (origin / "_config.yml").write_bytes((ROOT / "_config.yml").read_bytes())
    (origin / "_toc.yml").write_bytes(CONTENTS)
    (origin / "manual" / "index.md").write_bytes(b"# A tiny book\n")
    return origin
