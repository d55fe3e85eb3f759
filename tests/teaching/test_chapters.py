"""The form of the notebooks. The numbers in their prose are checked against the built book."""

import itertools
import re

import nbformat
import pytest

from linefish.teaching.exercises import exercise, notebooks
from linefish.teaching.exercises.building import Advice, Function, Plot
from linefish.teaching.widgets import drawing
from linefish.teaching.widgets.canvas import Canvas
from linefish.teaching.widgets.explorer import catalogue
from linefish.teaching.workspace import course
from tests.chapters import EXPLORED
from tests.support import ROOT

CHAPTERS = sorted((ROOT / "manual").glob("*.ipynb"))
NOTEBOOKS = [
    *CHAPTERS,
    *sorted((ROOT / "manual/workshop").glob("*.ipynb")),
    *sorted((ROOT / "exercises").glob("*.ipynb")),
    *sorted((ROOT / "exercises/solutions").glob("*.ipynb")),
]


def text(path, kind):
    return "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: str(path.relative_to(ROOT)))
def test_notebooks_are_valid_plain_and_without_outputs(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert not re.search(r"```\{|:::|\{\w+\}`", text(path, "markdown")), "MyST shows as raw text"


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_each_chapter_has_its_parts(path):
    prose = text(path, "markdown")
    for part in ("## How the method fails", "## What to tell the manager", "## References"):
        assert part in prose
    assert f"(../exercises/{path.name})" in prose
    assert prose.count("**Predict, then") == text(path, "code").count('explore("') > 0
    assert 1500 <= len(prose.partition("## Going further")[0].split()) <= 3200
    assert len(prose.split()) <= 5000


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_chapters_have_diagrams_a_core_folded_answers_and_something_to_build(path):
    prose, cells = text(path, "markdown"), nbformat.read(path, 4).cells
    assert 'diagram("' in text(path, "code")
    assert re.findall("^## (.+)", prose, re.MULTILINE)[-5:] == [
        "How the method fails",
        "What to tell the manager",
        "Going further",
        "Where next",
        "References",
    ]
    for cell, following in itertools.pairwise(cells):
        assert 'explore("' not in cell.source or following.source.startswith("<details>")
    exercises = [
        e for key, e in exercise.catalogue().items() if key.startswith(f"{int(path.name[:2])}.")
    ]
    (built,) = (each for each in exercises if each.in_steps)
    assert sum(not each.retired for each in exercises) > 5
    assert {Function, Plot, Advice} <= {type(answer) for answer in built.answers().values()}
    assert len(built.hint) == len(notebooks.worked_steps(built.key))


def test_every_diagram_is_used():
    calls = (re.findall(r'diagram\("(\w+)"', text(path, "code")) for path in NOTEBOOKS)
    assert set(itertools.chain(*calls)) == set(drawing.catalogue())


def test_every_explorer_is_used():
    used = {
        name for path in CHAPTERS for name in re.findall(r'explore\("(\w+)"', text(path, "code"))
    }
    assert used == set(catalogue())


def test_links_work_in_a_learners_folder(tmp_path):
    course.install(tmp_path)
    pages = {path: text(path, "markdown") for path in tmp_path.rglob("*.ipynb")}
    pages |= {path: path.read_text(encoding="utf-8") for path in tmp_path.rglob("*.md")}
    links = [
        (path, link) for path, page in pages.items() for link in re.findall(r"\]\(([^)#]+)", page)
    ]
    assert len(links) > 20
    assert [(path.name, link) for path, link in links if not (path.parent / link).is_file()] == []


@pytest.mark.parametrize(("name", "values", "words"), EXPLORED)
def test_explorers_show_what_the_prose_says(name, values, words):
    explorer = catalogue()[name]
    chosen = dict(zip(explorer.controls, values, strict=True))
    assert all(value in explorer.controls[key].values for key, value in chosen.items())
    assert words in Canvas(explorer).draw(chosen)
