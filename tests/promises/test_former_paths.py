"""Imports that name a file of an earlier layout."""

import importlib

import pytest

import linefish as lf
from linefish import _former_paths
from tests.support import ROOT, python


def test_imports_from_moved_files_still_work():
    code = (
        "from linefish.mortality.survival import heincke;"
        "from linefish.vpa.integrated import statistical;"
        "from linefish.teaching.explorers.many_species import then_and_later;"
        "from linefish.teaching.explorers.virtual_population_analysis import simulate;"
        "import linefish as lf;"
        "print(heincke is lf.mortality.heincke, statistical is lf.vpa.statistical)"
    )
    assert python("-c", code, cwd=ROOT).split() == ["True", "True"]


@pytest.mark.parametrize("former", _former_paths._HOMES)
def test_a_former_path_hides_no_public_name(former):
    package, _, file = former.rpartition(".")
    assert importlib.import_module(former).__spec__.origin is None, "a file has taken this name"
    assert file not in getattr(getattr(lf, package.split(".")[1]), "__all__", ())


def test_a_path_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("linefish.mortality.nothing")
    with pytest.raises(ImportError):
        from linefish.mortality.survival import nothing  # noqa: F401
