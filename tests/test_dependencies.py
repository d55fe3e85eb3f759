"""What the package and the course import is what pyproject.toml asks for."""

import ast
import json
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from IPython.core.inputtransformer2 import TransformerManager

from tests.support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = {  # the files that may import from an extra
    "linefish/teaching/publishing/pdf.py": "pdf",
    "linefish/teaching/publishing/reuse.py": "book",
    "linefish/teaching/publishing/running.py": "book",
}


def names(requirements):
    return {re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", line)[0]).lower() for line in requirements}


def sources():
    for path in (ROOT / "linefish").rglob("*.py"):
        yield path, path.read_bytes()
    for path in [*(ROOT / "manual").rglob("*.ipynb"), *(ROOT / "exercises").rglob("*.ipynb")]:
        for cell in json.loads(path.read_bytes())["cells"]:
            if cell["cell_type"] == "code" and "import" in (code := "".join(cell["source"])):
                yield path, TransformerManager().transform_cell(code)


def imported(code):
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_every_third_party_import_is_declared():
    providers, seen, undeclared = packages_distributions(), set(), set()
    for path, code in sources():
        file = path.relative_to(ROOT).as_posix()
        extra = PROJECT["optional-dependencies"].get(EXTRAS.get(file), [])
        for module in set(imported(code)) - sys.stdlib_module_names - {"linefish"}:
            seen.add(module)
            if not names(providers.get(module, [module])) & names(PROJECT["dependencies"] + extra):
                undeclared.add(f"{file} imports {module}")
    assert not undeclared
    assert {"numpy", "PIL", "IPython", "playwright"} <= seen
