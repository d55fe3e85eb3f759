"""The package as a whole: its imports and its wheel."""

import ast
import functools
import graphlib
import importlib.util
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


@functools.cache
def imports(root=ROOT / "linefish"):
    """For each module, such as ("stats", "curve"), those of the package that it imports.

    Imports in functions and under TYPE_CHECKING count, and so do the lazy ones in a stub.
    """
    files = [*root.rglob("*.py"), *root.rglob("*.pyi")]
    paths = {file: file.relative_to(root).with_suffix("").parts for file in files}
    modules = {file: path[:-1] if file.stem == "__init__" else path for file, path in paths.items()}
    graph = {module: set() for module in modules.values()}
    for file, own in modules.items():
        package = ".".join([root.name, *paths[file][:-1]])
        for name in imported_names(file, package):
            top, *parts = name.split(".")
            if top == root.name:
                graph[own].add(tuple(parts if tuple(parts) in graph else parts[:-1]))
    return graph


def imported_names(file, package):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{source}.{alias.name}" for alias in node.names)


def circle(graph):
    """The modules of one circle of imports, if there is any."""
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return [".".join(module) for module in reversed(error.args[1])]
    return []


def test_no_modules_import_each_other_in_a_circle():
    assert ("stats", "checks") in imports()["stats", "curve"]
    assert not (found := circle(imports())), " imports ".join(found)


@pytest.mark.parametrize(
    "closing",
    [
        "from ..top import Fit",
        "from .. import top",
        "from .. import Fit",
        "import toy.top",
        "from toy.top import Fit",
        "def draw():\n    from ..top import Fit",
        "if TYPE_CHECKING:\n    from ..top import Fit",
    ],
)
def test_a_circle_is_found_however_it_is_closed(tmp_path, closing):
    files = {
        "__init__.pyi": "from .top import Fit as Fit",
        "top.py": "from .inner import middle",
        "inner/__init__.py": "",
        "inner/middle.py": "from .low import draw",
    }
    for case, low in {"open": "import top", "closed": closing}.items():
        (root := tmp_path / case / "toy").joinpath("inner").mkdir(parents=True)
        for name, text in {**files, "inner/low.py": low}.items():
            (root / name).write_text(text, encoding="utf-8")
    assert not circle(imports(tmp_path / "open" / "toy"))
    assert {"top", "inner.middle", "inner.low"} <= set(circle(imports(tmp_path / "closed" / "toy")))


def test_imports_run_one_way():
    def layer(name):
        return LAYERS.get(name, 0 if name in BASE or name.startswith("_") else 2)

    pairs = [(own, other) for own, others in imports().items() if own for other in others]
    assert len(pairs) > 50
    for own, other in pairs:
        assert other, f"{own} imports from the top of the package, which stands above it"
        assert layer(other[0]) <= layer(own[0]), f"{own} imports {other}"


def test_each_stage_of_the_assessment_imports_only_earlier_ones():
    stages = {"data": 1, "analyses": 2, "advice": 3, "report": 4}
    stages |= dict.fromkeys(["outcome", "run", "command", "examples"], 5)
    inside = [module for module in imports() if module[:1] == ("assessment",) and module[1:]]
    stage = {module: stages.get(module[1], 0) for module in inside}
    assert set(stage.values()) == {0, *stages.values()}
    for own in stage:
        assert all(stage.get(other, 0) <= stage[own] for other in imports()[own]), own


def test_the_machinery_reaches_the_chapters_only_through_discover():
    chapters = {module for module in imports() if module[:2] == ("teaching", "chapters")}
    importers = {own for own, others in imports().items() if others & chapters}
    assert importers - chapters == {("teaching", "_discover")}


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
        "import pathlib, linefish as lf; from linefish.teaching import solution;"
        "from linefish.teaching.workspace import course;"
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
