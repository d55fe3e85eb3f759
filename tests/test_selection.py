"""The rules of a quick run, and of what a whole run need not repeat."""

from dataclasses import dataclass

from tests import selection
from tests.support import ROOT


@dataclass
class Item:
    nodeid: str
    slow: bool = False

    def __post_init__(self):
        file, _, self.name = self.nodeid.partition("::")
        self.path = ROOT / file

    def get_closest_marker(self, name):
        return self.slow and name == "slow"


def test_a_quick_run_takes_first_cases_and_every_promise():
    cases = [Item(f"tests/{file}.py::test[{n}]") for file in ("a", "promises/b") for n in (1, 2)]
    assert selection.quick([*cases, Item("tests/a.py::long", slow=True)]) == [cases[0], *cases[2:]]


def test_nbval_leaves_a_notebook_only_to_a_build_that_will_run_it():
    paths = sorted([*ROOT.glob("manual/**/*.ipynb"), *ROOT.glob("exercises/**/*.ipynb")])
    notebooks = [Item(f"{path.relative_to(ROOT)}::Cell 0") for path in paths]
    assert selection.once(notebooks) == notebooks
    build = Item(f"tests/browser/test_book.py::{selection.BUILDS_THE_BOOK}")
    assert f"def {build.name}(book):" in build.path.read_text(encoding="utf-8")  # and no browser
    assert {item.path for item in selection.once([build, *notebooks])} == {
        build.path,
        *ROOT.glob("manual/10-*.ipynb"),
        *ROOT.glob("exercises/solutions/*.ipynb"),
    }


def test_slow_files_start_first_and_keep_their_own_order():
    wanted = [
        Item("tests/browser/test_book.py::a", slow=True),
        Item("tests/setting_up/test_start.py::a", slow=True),
        Item("tests/b.py::short"),
        Item("tests/b.py::long", slow=True),
        Item("tests/a.py::short"),
    ]
    assert selection.longest_first([wanted[i] for i in (4, 2, 3, 1, 0)]) == wanted
