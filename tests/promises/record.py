"""Records what the imported linefish promises: ``python -m tests.promises.record NAME``.

Run it once, at a release. It makes a folder in ``releases/``, which the tests find by themselves.
"""

import os
import re
import sys
import tempfile
import zipfile
from pathlib import Path

import nbformat

import linefish as lf
from tests.promises import compatible, interface
from tests.support import python

FOLDER = Path(__file__).parent / "releases"
RELEASES = sorted(path.parent for path in FOLDER.glob("*/interface.txt"))

UNEDITED, EDITED = "exercises/02-fitting-curves.ipynb", "manual/01-introduction.ipynb"
SHEET = "exercises/01-introduction.ipynb"
# What the learner wrote, and how it was marked. Exercise 1.4 is run as it was handed out.
ANSWERS = {"1.1": "survival = np.exp(-(0.74 + 0.4))", "1.2": "F = 0.98", "1.3": "F = Z - 0.4"}
MARKS = {"1.1": "correct", "1.2": "wrong", "1.3": "error", "1.4": "unattempted"}
# Settings of every type: text, numbers, lists and pairs.
OPTIONS = [
    *("--species", "kob", "--temperature", "16", "--error", "multiplicative", "--draws", "200"),
    *("--fish-columns", "length=Size", "--length-unit", "cm", "--sex-codes", "1=male", "2=female"),
    *("--missing", "-99", "--size-limits", "50", "60", "--no-dayfirst"),
]


def record(name):
    folder = FOLDER / name
    folder.mkdir(parents=True)
    (folder / "interface.txt").write_bytes(compatible.as_text(interface.describe()).encode())
    with tempfile.TemporaryDirectory() as scratch:
        for stem, make in {"course": _course, "report": _report}.items():
            files = make(Path(scratch, stem))
            with zipfile.ZipFile(folder / f"{stem}.zip", "w") as archive:
                for path, content in sorted(files.items()):
                    for place in (scratch, sys.prefix, Path(lf.__file__).parents[1]):
                        assert os.fsencode(place) not in content, f"{path} names {place}"
                    archive.writestr(zipfile.ZipInfo(path), content, zipfile.ZIP_DEFLATED)


def contents(folder):
    """Every file in a folder, by its path there."""
    files = filter(Path.is_file, folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def _annotate(path):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell("My own notes.", id="mine"))
    nbformat.write(notebook, path)


def _course(folder):
    """A learner's folder: its whole record, and three of its notebooks."""
    from nbclient import NotebookClient

    python("-m", "linefish", "lab", folder, "--copy-only", "--no-solutions", cwd=folder.parent)
    _annotate(folder / EDITED)
    sheet = nbformat.read(folder / SHEET, 4)
    for cell in sheet.cells:
        for key, answer in ANSWERS.items():
            if f'check("{key}"' in cell.source:
                cell.source = re.sub(r"\w+ = \.\.\.", answer, cell.source)
    place = {"metadata": {"path": (folder / SHEET).parent}}
    NotebookClient(sheet, allow_errors=True, record_timing=False, resources=place).execute()
    nbformat.write(sheet, folder / SHEET)
    kept = (".linefish-course.json", UNEDITED, EDITED, SHEET)
    return {name: (folder / name).read_bytes() for name in kept}


def _report(folder):
    """A report written twice, so that it has an edited notebook and an unedited one."""
    fish, trips = (lf.datasets.load(name) for name in ("simulated_kob", "simulated_trips"))
    fish = fish.rename(columns={"length": "Size"}).assign(
        sex=fish["sex"].map({"male": "1", "female": "2"})
    )
    fish[::2].to_csv(folder.parent / "fish.csv", index=False, na_rep="-99")
    trips[trips["trip"] % 4 == 0].to_csv(folder.parent / "trips.csv", index=False)
    command = ["assess", "--fish", "fish.csv", "--catches", "trips.csv", "--out", folder.name]
    python("-m", "linefish", *command, *OPTIONS, cwd=folder.parent)
    _annotate(folder / "analysis.ipynb")
    python("-m", "linefish", *command, *OPTIONS, cwd=folder.parent)
    files = contents(folder)
    # The pictures are nine tenths of the folder, and no release reads them.
    files["report.html"] = re.sub(rb"(?<=;base64,)[\w+/=]+", b"", files["report.html"])
    return files


if __name__ == "__main__":
    record(*sys.argv[1:])
