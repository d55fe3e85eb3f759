"""A program written for a release keeps working."""

import argparse
import importlib
import sys

import pytest

from tests.promises import interface
from tests.promises.compatible import as_text, breaks, from_text
from tests.promises.record import FOLDER, RELEASES


@pytest.fixture(scope="module")
def today():
    return interface.describe()


def released(folder):
    return from_text((folder / "interface.txt").read_text(encoding="utf-8"))


def test_the_first_release_is_recorded():
    assert "5ec5766" in [folder.name for folder in RELEASES]


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_all_that_was_released_is_still_there(release, today):
    found = breaks(released(release), today)
    assert not found, "\n".join(found)


def test_todays_interface_can_be_recorded(today):
    assert from_text(as_text(today)) == today


@pytest.mark.parametrize(
    "name",
    [
        "lf.growth.fit",
        "lf.stats.CurveFit.bootstrap",
        "lf.assessment.Assessment.steps.tables",
        "lf.teaching.MysteryStock.max_age",
        "lf.seabirds.colony",
        "lf.style.BLUE",
        "data cisco_weights",
        "linefish lab --no-solutions",
        "explorer line_by_eye",
        "exercise 1.1",
    ],
)
def test_the_loss_of_any_kind_of_name_is_seen(name, today):
    rest = {other: entry for other, entry in today.items() if other != name}
    assert f"{name}: is gone" in breaks(released(FOLDER / "5ec5766"), rest)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("f(a, b=1)", "f(a, b=1, c=2, *more, d=3, **rest)", None),
        ("f(a, *, b, c=1)", "f(a=0, c=1, *, b=2)", None),
        ("f(a, /)", "f(x)", None),
        ("f(*a, **b)", "f(*x, c=1, **y)", None),
        ("f(...)", "f(a)", None),
        ("data x -> a, b", "data x -> c, b, a", None),
        ("f(a)", "g(a)", "f: is gone"),
        ("f(a, b=1)", "f(a)", "no longer takes b"),
        ("f(a, b=1)", "f(a, c=1)", "no longer takes b"),
        ("f(*, b=1)", "f(**rest)", "no longer takes b"),
        ("f(a)", "f(a, /)", "no longer takes a"),
        ("f(a, /)", "f(*, a)", "no longer takes a"),
        ("f(**rest)", "f()", "no longer takes **"),
        ("f(a, b)", "f(b, a)", "a has moved"),
        ("f(a, b=1)", "f(a, c=2, b=1)", "b has moved"),
        ("f(a, b=1)", "f(a, *, b=1)", "b has moved"),
        ("f(a, *more)", "f(a, b=1, *more)", "* has moved"),
        ("f(a=None)", "f(a)", "now needs a"),
        ("f(a)", "f(a, *, b)", "now needs b"),
        ("f(*, a='x')", "f(*, a=None)", "default of a was 'x', and is None"),
        ("f", "f(self)", "must now be called"),
        ("f(self)", "f", "can no longer be called"),
        ("f(a)", "f(...)", "can no longer be called"),
        ("data x -> a, b", "data x -> a, c", "no longer offers b"),
    ],
)
def test_the_comparison(old, new, words):
    found = breaks(from_text(old), from_text(new))
    assert words in "\n".join(found) if words else not found


TOY = """
from __future__ import annotations
from dataclasses import dataclass

class Base:
    def plot(self, ax=None): ...

class Curve(Base):
    pass

@dataclass
class _Fit(Base):
    slope: float

    @property
    def aic(self): ...

def fit(x) -> _Fit: ...
"""


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("_Fit", "_Line", []),
        ("_Fit", "Fit", []),
        ("slope: float", "slope: float\n    notes: str", []),
        ("slope:", "gradient:", ["toy.fit.slope: is gone"]),
        ("@property", "", ["toy.fit.aic: must now be called"]),
        ("_Fit(Base)", "_Fit", ["toy.fit: no longer offers toy.Base"]),
        ("pass", "def plot(self): ...", ["toy.Curve.plot: no longer takes ax"]),
    ],
)
def test_changes_to_real_classes_are_judged(tmp_path, monkeypatch, old, new, expected):
    def described(code, folder):
        folder.mkdir()
        (folder / "toy.py").write_text(code, encoding="utf-8")
        monkeypatch.syspath_prepend(folder)
        try:
            return interface.library(importlib.import_module("toy"), "toy")
        finally:
            del sys.modules["toy"]

    before = described(TOY, tmp_path / "before")
    assert breaks(before, described(TOY.replace(old, new), tmp_path / "after")) == expected


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"type": str, "nargs": "*", "action": "extend"}, None),
        ({"type": int}, "no longer offers a decimal"),
        ({"nargs": None}, "no longer offers several"),
        ({"default": 2}, "no longer offers by default 1"),
        ({"required": True}, "now needs size"),
    ],
)
def test_changes_to_real_options_are_judged(change, words):
    def described(**form):
        parser = argparse.ArgumentParser()
        parser.add_argument("--size", **{"type": float, "nargs": "+", "default": 1, **form})
        return interface.commands(parser, "toy")

    found = breaks(described(), described(**change))
    assert words in "\n".join(found) if words else not found
