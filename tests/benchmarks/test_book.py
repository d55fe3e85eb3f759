"""The whole book, and the book again after an edit to one chapter."""

import os
import time

import nbformat

from linefish._common import _files
from linefish.teaching.publishing import book, fingerprints
from tests.support import ROOT


def test_a_rebuild_takes_under_a_fifth_of_a_full_build(tmp_path, report):
    origin = tmp_path / "course"
    _files.write({origin / name: text for name, text in fingerprints.course_files(ROOT).items()})

    def seconds(job, **options):
        wall, cpu = time.perf_counter(), sum(os.times()[:4])
        book.build(tmp_path / "book", origin, **options)
        wall, cpu = time.perf_counter() - wall, sum(os.times()[:4]) - cpu
        report(f"{job}: {wall:.0f} s, and {cpu:.0f} s of processor time")
        return wall

    full = seconds("The whole book", fresh=True)
    path, ratios = origin / "manual" / "08-catch-curves.ipynb", {}
    for edit, kind, text in [
        ("prose", "markdown", "\n\nA new sentence."),
        ("code", "code", "\n# A new comment."),
        ("headings", "markdown", "\n\n## A new heading"),
        ("title", "markdown", "# A new title: "),
    ]:
        notebook = nbformat.read(path, 4)
        cell = next(cell for cell in notebook.cells if cell.cell_type == kind)
        cell.source = cell.source.replace("# ", text, 1) if edit == "title" else cell.source + text
        nbformat.write(notebook, path)
        ratios[edit] = full / seconds(f"After an edit to a chapter's {edit}")
        report(f"    ratio {ratios[edit]:.1f} (target 5)")
    assert min(ratios.values()) >= 5
