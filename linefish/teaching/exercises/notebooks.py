"""Makes the learners' exercise notebooks from the worked ones.

In a worked notebook each exercise has one cell tagged ``solution`` that ends in its call to
``check``; a build-it exercise has one for each step. Run ``python -m linefish.teaching.generate``
after changing one. Cells tagged ``retired`` serve the solutions of old sheets, and are left out of
new ones.
"""

from __future__ import annotations

import ast
import copy
import json
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import DataError
from ..workspace.course import source

Notebook = dict[str, Any]


class Worked(NamedTuple):
    """The parts of a solution cell."""

    key: str
    new: list[str]  # the answers that no earlier step gave
    code: str
    check: str


def read(path: Path) -> Notebook:
    """A notebook's JSON."""
    return json.loads(path.read_text(encoding="utf-8"))


def solutions() -> list[Path]:
    """The worked notebooks."""
    return sorted((source() / "exercises" / "solutions").glob("*.ipynb"))


def _worked(notebook: Notebook) -> dict[str, Worked]:
    """The solution cells, by their ids."""
    found: dict[str, Worked] = {}
    for cell in notebook["cells"]:
        if "solution" not in cell["metadata"].get("tags", []):
            continue
        lines = "".join(cell["source"]).splitlines()
        match ast.parse("\n".join(lines)).body[-1]:
            case ast.Expr(ast.Call(ast.Name("check"), [ast.Constant(str(key))], keywords)) as call:
                old = [name for step in found.values() if step.key == key for name in step.new]
                new = [str(keyword.arg) for keyword in keywords if keyword.arg not in old]
                code, check = lines[: call.lineno - 1], lines[call.lineno - 1 :]
                found[cell["id"]] = Worked(key, new, "\n".join(code).strip(), "\n".join(check))
            case _:
                raise ValueError(f"The solution cell {cell['id']} must end in its call to check.")
    return found


def worked_steps(key: str) -> list[Worked]:
    """The cells that solve an exercise."""
    for path in solutions():
        if steps := [step for step in _worked(read(path)).values() if step.key == key]:
            return steps
    raise DataError(f"The worked solution to {key} is not installed.")


def _blanked(worked: Worked) -> str:
    """A solution cell as the learner first sees it."""
    blanks = "\n".join(f"{name} = ..." for name in worked.new)
    return f"# Your working goes here.\n{blanks}\n\n{worked.check}"


def _blanked_step(worked: Worked) -> str:
    """The same for a step of a build-it exercise. A function keeps its head and docstring."""
    lines = worked.code.splitlines()
    functions = {n.name: n for n in ast.parse(worked.code).body if isinstance(n, ast.FunctionDef)}
    if len(worked.new) == 1 and (function := functions.get(worked.new[0])):
        first = function.body[0]
        end = first.end_lineno if ast.get_docstring(function) else first.lineno - 1
        head = "\n".join(lines[function.lineno - 1 : end])
        return f"{head}\n    # Your working goes here.\n    return ...\n\n\n{worked.check}"
    if worked.new == ["advice"]:
        ask = "# Give at least one figure, in digits."
        return f'{ask}\nadvice = """\n...\n"""\n\n{worked.check}'
    drawing = (
        "\n# Draw your plot here, label both axes, and leave out plt.show().\n\nplot = plt.gca()"
    )
    return _blanked(worked).replace("plot = ...", drawing)


def for_learner(notebook: Notebook) -> Notebook:
    """A worked notebook with a blank in place of each solution, and its help folded beneath."""

    def code(name: str, text: str, tag: str) -> dict[str, Any]:
        return {
            "cell_type": "code",
            "execution_count": None,
            "id": name,
            "metadata": {"tags": [tag]},  # the tags tidy the page in the book
            "outputs": [],
            "source": text.splitlines(keepends=True),
        }

    cells, solved = [], _worked(notebook)
    for cell in copy.deepcopy(notebook["cells"]):
        if "retired" in cell["metadata"].get("tags", []):
            continue
        if worked := solved.get(cell["id"]):
            steps = [step for step in solved.values() if step.key == worked.key]
            which = f'"{worked.key}"' + f", step={steps.index(worked) + 1}" * (len(steps) > 1)
            helps = f"hint({which})\nsolution({which})"
            blanked = _blanked_step(worked) if len(steps) > 1 else _blanked(worked)
            cells.append(code(cell["id"], blanked, "remove-output"))
            cells.append(code(f"{cell['id']}-help", helps, "remove-input"))
        else:
            cell["source"] = [
                line.replace("](../../", "](../").replace(
                    "from linefish.teaching import check",
                    "from linefish.teaching import check, hint, solution",
                )
                for line in cell["source"]
            ]
            cells.append(cell)
    return {**notebook, "cells": cells}
