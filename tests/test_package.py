"""The package as a whole: its imports and its wheel."""

import ast
import graphlib
import importlib
import os
import zipfile

import pytest

import linefish as lf
from tests.support import ROOT, python

# A module may import from its own layer and from lower ones. Any other name is a method.
LAYERS = {
    "stats": 1,
    "datasets": 3,
    "io": 3,
    "assessment": 4,
    "testing_ground": 5,
    "teaching": 6,
    "cli": 7,
    "__main__": 7,
}
BASE = {"errors", "result", "style"}


def loaded_by(code):
    return set(python("-c", f"import sys, linefish as lf; {code}; print(*sys.modules)").split())


def test_importing_loads_nothing_heavy():
    assert not loaded_by("pass") & {"numpy", "pandas", "scipy", "matplotlib", "ipywidgets"}


def test_fitting_loads_no_graphics():
    loaded = loaded_by("lf.growth.fit([1, 2, 3, 4, 5], [10, 18, 23, 26, 28]).jackknife()")
    assert "numpy" in loaded
    assert not loaded & {"matplotlib", "ipywidgets", "scipy.stats"}


def test_imports_run_one_way():
    def layer(name):
        return LAYERS.get(name, 0 if name in BASE or name.startswith("_") else 2)

    checked = 0
    for path in (ROOT / "linefish").rglob("*.py"):
        parts = path.relative_to(ROOT / "linefish").with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                names = [node.module] if node.module else [alias.name for alias in node.names]
                for name in names:
                    checked += 1
                    assert layer(name.partition(".")[0]) <= layer(parts[0]), (
                        f"{path} imports {name}"
                    )
    assert checked > 50


def test_each_stage_of_the_assessment_imports_only_earlier_ones():
    root, graph = ROOT / "linefish" / "assessment", {}
    stages = {"data": 1, "analyses": 2, "advice": 3, "report": 4}
    stages |= dict.fromkeys(["outcome", "run", "command", "examples"], 5)
    for path in root.rglob("*.py"):
        graph[own := path.relative_to(root).with_suffix("").parts] = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and 0 < node.level <= len(own):
                base = (*own[: -node.level], *filter(None, (node.module or "").split(".")))
                graph[own] |= {base, *((*base, alias.name) for alias in node.names)} - {()}
    for own, imported in graph.items():
        assert all(stages.get(name[0], 0) <= stages.get(own[0], 0) for name in imported), own
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) > 100  # or it has a circle


@pytest.mark.parametrize("stub", sorted((ROOT / "linefish").rglob("__init__.pyi")), ids=str)
def test_every_public_name_loads_and_is_documented(stub):
    module = importlib.import_module(".".join(stub.parent.relative_to(ROOT).parts))
    for name in module.__all__:
        assert getattr(module, name).__doc__, name


def test_the_wheel_works_outside_the_checkout(tmp_path):
    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        names = set(wheel.namelist())
    assert {
        "linefish/py.typed",
        "linefish/_course/_config.yml",
        "linefish/_course/_toc.yml",
        "linefish/teaching/publishing/static/explorer.js",
    } <= names
    assert not [name for name in names if "checkpoint" in name or name.startswith("tests")]
    code = (
        "import pathlib, linefish as lf; from linefish.teaching import course, solution;"
        "course.install(pathlib.Path('mine')); solution('1.3'); print(course.source())"
    )
    outside = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(tmp_path / "site")}}
    printed = python("-c", code, **outside)
    assert "lf.stats.linear" in printed
    assert str(tmp_path / "site" / "linefish" / "_course") in printed
    chapters = [path.name for path in sorted((ROOT / "manual").glob("*.ipynb"))]
    assert [
        path.name for path in sorted((tmp_path / "mine" / "manual").glob("*.ipynb"))
    ] == chapters
    assert python("-m", "linefish", "--version", **outside).strip() == f"linefish {lf.__version__}"


def test_the_readmes_example_runs(capsys):
    exec((ROOT / "README.md").read_text(encoding="utf-8").split("```python")[1].split("```")[0], {})
    assert "Conditioned bootstrap" in capsys.readouterr().out
