"""The look-up pages and the primer name only what exists, and quote only real messages."""

import ast
import functools
import json
import re

import pytest

import linefish as lf
from tests.support import ROOT

REFERENCE = ROOT / "manual" / "reference"
PRIMER = ROOT / "manual" / "workshop" / "primer.ipynb"
GLOSSARY, METHODS, TROUBLE, FROM_R = (
    REFERENCE / f"{name}.md" for name in ("glossary", "methods", "troubleshooting", "from-r")
)


def cells(path):
    notebook = json.loads(path.read_bytes())
    return [{**cell, "source": "".join(cell["source"])} for cell in notebook["cells"]]


def text(path):
    if path.suffix == ".ipynb":
        return "\n".join(cell["source"] for cell in cells(path))
    return path.read_text(encoding="utf-8")


def names(page):
    return set(re.findall(r"\blf((?:\.\w+)+)", page))


def resolves(name):
    try:
        functools.reduce(getattr, name.split(".")[1:], lf)
    except AttributeError:
        return False
    return True


@pytest.mark.parametrize("path", [PRIMER, METHODS, TROUBLE, FROM_R], ids=lambda path: path.stem)
def test_every_library_name_resolves(path):
    found = names(text(path))
    assert found
    assert [name for name in found if not resolves(name)] == []


def test_a_wrong_name_is_noticed():
    found = names("Use `lf.growth.fit`, not lf.growth.fitted or self.grown.")
    assert {name: resolves(name) for name in found} == {
        ".growth.fit": True,
        ".growth.fitted": False,
    }


@pytest.mark.parametrize(
    "path", [PRIMER, GLOSSARY, METHODS, TROUBLE, FROM_R], ids=lambda path: path.stem
)
def test_links_lead_somewhere(path):
    links = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text(path))
    assert links
    for file, anchor in links:
        target = path.parent / file if file else path
        assert target.is_file(), file
        if anchor:
            headings = re.findall(r"^#+ (.+)", text(target), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_quoted_messages_are_in_the_source():
    strings = [text(ROOT / "linefish" / "teaching" / "publishing" / "static" / "explorer.js")]
    for path in [ROOT / "start.py", *(ROOT / "linefish").rglob("*.py")]:
        nodes = ast.walk(ast.parse(path.read_bytes()))
        strings += [str(node.value) for node in nodes if isinstance(node, ast.Constant)]
    source = "\n".join(strings)
    quotations = re.findall(r"^> (.+)", text(TROUBLE).replace("`", ""), re.MULTILINE)
    parts = [part.strip() for quotation in quotations for part in quotation.split("…")]
    assert parts
    assert [part for part in parts if part not in source] == []


def test_the_glossary_has_each_term_once_with_a_chapter():
    entries = re.findall(r"^\*\*(.+?)\.\*\* (.+)", text(GLOSSARY), re.MULTILINE)
    assert len(entries) == len(dict(entries)) > 0
    assert [term for term, words in entries if not re.search(r"\]\(\.\./\d\d-", words)] == []
    assert all(map(resolves, names(text(GLOSSARY))))


def test_the_primers_figures_have_alternative_text():
    code = [cell for cell in cells(PRIMER) if cell["cell_type"] == "code"]
    figures = [cell for cell in code if "plt.show()" in cell["source"]]
    assert figures
    assert all(cell["metadata"]["mystnb"]["image"]["alt"] for cell in figures)
