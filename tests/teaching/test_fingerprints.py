"""Which changes have the book run a notebook again."""

from types import SimpleNamespace

import nbformat
import pytest

from linefish.teaching.publishing import fingerprints
from linefish.teaching.publishing.fingerprints import Fingerprints
from tests.support import ROOT
from tests.teaching.tiny_book import notebook

ELF, HAKE = "linefish/teaching/chapters/elf", "linefish/teaching/chapters/hake"
LIBRARY = {
    "linefish/growth.py": b"",
    "linefish/datasets/elf.csv": b"",
    "linefish/teaching/form.py": b"from .chapters.hake.shared import x\n",
    f"{ELF}/explorers.py": b"def leave(): ...\n",
    f"{ELF}/diagrams.py": b"def hook(): ...\n",
    f"{ELF}/questions.py": b'KEY = "1.1"\n',
    f"{HAKE}/explorers.py": b"from ..elf.explorers import M\ndef quota(): ...\n",
    f"{HAKE}/questions.py": b'from . import explorers\nKEY = "2.1"\n',
    f"{HAKE}/shared.py": b"",
    "solutions/01.ipynb": nbformat.writes(notebook("Worked", 'check("1.1", Z=4)')).encode(),
}
COURSE = {"_config.yml": b"", "_toc.yml": b"", "manual/fish.csv": b"", "manual/index.md": b""}
CODE = {
    "elf": 'explore("leave")\nteaching.diagram("hook")',
    "hake": 'explore("quota")',
    "sheet 1": 'solution("1.1")',
    "sheet 2": 'check("2.1", F=1)',
    "importer": "from linefish.teaching.chapters.elf.diagrams import hook",
    "plain": "lf.datasets.catalogue()",
}


def keys(monkeypatch, changes=None, code=CODE):
    library, course = dict(LIBRARY), dict(COURSE)
    for name, content in (changes or {}).items():
        (course if name in course else library)[name] = content
    monkeypatch.setattr(fingerprints, "_library", lambda: library)
    prints = Fingerprints(course)
    return {name: prints.of(notebook("", text)) for name, text in code.items()}


def edited(name):
    return {name: (LIBRARY | COURSE).get(name, b"") + b"y = 1\n"}


@pytest.fixture
def packages(monkeypatch):
    installed = [SimpleNamespace(name="numpy", version="2.0")]
    monkeypatch.setattr(fingerprints.metadata, "distributions", lambda: installed)
    return installed


@pytest.mark.parametrize(
    ("changes", "rerun"),
    [
        (edited(f"{ELF}/explorers.py"), ["elf", "hake", "sheet 2"]),
        (edited(f"{ELF}/diagrams.py"), ["elf", "importer"]),
        (edited(f"{ELF}/questions.py"), ["sheet 1"]),
        (edited(f"{HAKE}/explorers.py"), ["hake", "sheet 2"]),
        ({f"{ELF}/diagrams.py": b"def renamed(): ...\n"}, ["elf", "importer"]),
        ({f"{HAKE}/diagrams.py": b"def hook(): ...\n"}, ["elf"]),
        ({"solutions/01.ipynb": LIBRARY["solutions/01.ipynb"].replace(b"Z=", b"F=")}, ["sheet 1"]),
        ({"solutions/01.ipynb": LIBRARY["solutions/01.ipynb"].replace(b"Worked", b"Done")}, []),
        (edited("manual/index.md"), []),
        ({f"{HAKE}/diagrams.py": b'rcParams["font.size"] = 4\n'}, list(CODE)),
        ({f"{HAKE}/diagrams.py": b"def broken(\n"}, list(CODE)),
        (edited(f"{HAKE}/shared.py"), list(CODE)),
        (edited("linefish/growth.py"), list(CODE)),
        (edited("linefish/new.py"), list(CODE)),
        (edited("linefish/datasets/elf.csv"), list(CODE)),
        (edited("manual/fish.csv"), list(CODE)),
        (edited("_config.yml"), list(CODE)),
    ],
)
def test_a_change_reruns_the_notebooks_that_could_see_it(monkeypatch, packages, changes, rerun):
    before, after = keys(monkeypatch), keys(monkeypatch, changes)
    assert [name for name in CODE if before[name] != after[name]] == rerun


@pytest.mark.parametrize(
    "code",
    [
        "explore(name)",
        'explore("unknown")',
        "list(map(diagram, names))",
        "from linefish.teaching import explore as show",
        "from linefish.teaching.explorer import catalogue",
        "from linefish.teaching.explorers.moved import x",
        "teaching.chapters.hake.questions.KEY",
        'getattr(teaching, "explore")',
        'exec("anything")',
        'open("index.md")',
        "%run other.ipynb",
    ],
)
def test_code_that_hides_its_needs_rests_on_everything(monkeypatch, packages, code):
    before = keys(monkeypatch, code={"it": code})
    for name in (f"{HAKE}/questions.py", "manual/index.md"):
        assert keys(monkeypatch, edited(name), {"it": code}) != before


def test_versions_and_settings_count(monkeypatch, packages, tmp_path):
    seen = [keys(monkeypatch)["plain"]]
    packages[0].version = "2.1"
    seen.append(keys(monkeypatch)["plain"])
    monkeypatch.setenv("MATPLOTLIBRC", str(tmp_path))
    for size in (b"8", b"9"):
        (tmp_path / "matplotlibrc").write_bytes(b"font.size: " + size)
        seen.append(keys(monkeypatch)["plain"])
    assert len(set(seen)) == 4


def test_code_and_tags_count_and_prose_does_not(packages):
    prints, tagged = Fingerprints(COURSE), notebook("Elf", "1")
    tagged.cells[1].metadata.tags = ["skip-execution"]
    assert prints.of(notebook("Elf", "1")) == prints.of(notebook("Shad", "1"))
    assert len({prints.of(n) for n in (notebook("Elf", "1"), notebook("Elf", "2"), tagged)}) == 3


def test_an_edit_during_the_build_is_noticed(monkeypatch, packages):
    prints = Fingerprints(COURSE)
    assert prints.still_true()
    monkeypatch.setattr(fingerprints, "_library", lambda: LIBRARY)
    assert not prints.still_true()


@pytest.mark.slow
def test_in_the_real_course_an_explorer_reruns_its_own_chapter(monkeypatch, packages):
    paths = [*ROOT.glob("manual/**/*.ipynb"), *ROOT.glob("exercises/*.ipynb")]
    notebooks = {path: nbformat.read(path, 4) for path in paths}
    library, before = fingerprints._library(), Fingerprints(COURSE)
    (home,) = (name for name, code in library.items() if b"def line_by_eye(" in code)
    monkeypatch.setattr(fingerprints, "_library", lambda: library | {home: library[home] + b"\n"})
    after = Fingerprints(COURSE)
    rerun = [path.name for path, each in notebooks.items() if before.of(each) != after.of(each)]
    assert set(rerun) == {"02-fitting-curves.ipynb"}
