"""Digests of all that a notebook's outputs rest on. While they stay the same, it need not be run.

Every notebook rests on the whole library, but on only some of the chapters' own files: those that
define a name that it looks up, those that it imports, and so on from each of these. A notebook
whose needs cannot be read from its code rests on every file.
"""

from __future__ import annotations

import ast
import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import metadata, resources
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from ..workspace.course import source

PACKAGE = Path(str(resources.files("linefish")))

_PAGES = (".md", ".ipynb")
_CHAPTERS = "linefish/teaching/chapters/"
_FORMER = "linefish/teaching/explorers/"  # has no files, but `_former_paths` answers for it
_MODULES = {"chapters", "explorers", "diagrams", "questions"}  # the words by which code names them
_LOOK_UPS = {"explore", "diagram", "check", "hint", "solution"}
# Code that has one of these names may reach any chapter.
_OPAQUE = {"catalogue", "instances", "marking", "notebooks", "cli", "subprocess", "importlib"}
_OPAQUE |= {"exec", "eval", "__import__", "get_ipython"}
_SETTINGS = ("MPL", "MATPLOTLIB", "PYTHONWARNINGS", "PYTHONHASHSEED", "LANG", "LC_")


def digest(value: Any) -> str:
    """The SHA-256 of bytes, or of what JSON can hold."""
    content = value if isinstance(value, bytes) else json.dumps(value, sort_keys=True).encode()
    return hashlib.sha256(content).hexdigest()


def contents(folder: Path, *, without: Iterable[str] = ()) -> dict[str, bytes]:
    """The files under a folder, by their paths within it, leaving out folders of some names."""
    found, skipped = {}, {"__pycache__", ".ipynb_checkpoints", *without}
    for parent, folders, names in os.walk(folder, followlinks=True):
        folders[:] = set(folders) - skipped
        for path in (Path(parent, name) for name in names):
            if path.is_file():
                found[path.relative_to(folder).as_posix()] = path.read_bytes()
    return found


def course_files(origin: Path) -> dict[str, bytes]:
    """The files that the book is made from."""
    files = {name: (origin / name).read_bytes() for name in ("_config.yml", "_toc.yml")}
    for folder in ("manual", "exercises"):
        files |= {f"{folder}/{name}": text for name, text in contents(origin / folder).items()}
    return files


class Fingerprints:
    """The library, the course and the environment, as they are at this moment.

    ``shared`` is the digest of what every notebook rests on.
    """

    def __init__(self, course: dict[str, bytes]) -> None:
        self._course = course
        self._library = _library()
        self._chapters = {
            name: content.decode(errors="replace")
            for name, content in self._library.items()
            if _in_chapters(name) and name.endswith(".py") and not name.endswith("/__init__.py")
        }
        for name, content in self._library.items():
            if name.startswith("solutions/") and name.endswith(".ipynb"):
                self._chapters[name] = _solutions(content)
        self._needs: dict[str, set[str] | None] = {}
        common = {name: self._library[name] for name in self._common()}
        common |= {
            name: content
            for name, content in course.items()
            if not name.endswith(_PAGES) and name != "_toc.yml"
        }
        self.shared = digest([_digests(common), _environment()])

    def of(self, notebook: dict[str, Any]) -> str:
        """The digest for one notebook, in which its prose has no part."""
        cells = _code_cells(notebook)
        used = self._followed(self._named("\n".join(code for code, _ in cells)))
        files: Any = (
            [_digests(self._library), _digests(self._course)]
            if used is None
            else {name: self._chapters[name] for name in used}
        )
        return digest([self.shared, notebook["metadata"], cells, files])

    def still_true(self) -> bool:
        """Whether the library is as it was. Someone may edit it while the notebooks run."""
        return _library() == self._library

    def _common(self) -> set[str]:
        """All but the chapters' files, and any of those that can act without being asked for."""
        common = set(self._library) - set(self._chapters)
        extra = {n for n, code in self._chapters.items() if n.endswith(".py") and _acts(code)}
        mention = re.compile(rf"(from|import) .*\b({'|'.join(_MODULES)})\b".encode())
        for name in common:
            code = self._library[name]
            if name.endswith(".py") and (_in_chapters(name) or mention.search(code)):
                extra |= set(_imports(_parse(code), name)) & set(self._chapters)
        followed = self._followed(extra)
        return common | (set(self._chapters) if followed is None else followed)

    def _followed(self, files: set[str] | None) -> set[str] | None:
        """These files and all that they need, or None if that cannot be told."""
        if files is None:
            return None
        found, waiting = set(files), [name for name in files if name.endswith(".py")]
        while waiting:
            if (name := waiting.pop()) not in self._needs:
                self._needs[name] = self._named(self._chapters[name], name)
            if (needs := self._needs[name]) is None:
                return None
            waiting += [other for other in needs - found if other.endswith(".py")]
            found |= needs
        return found

    def _named(self, code: str, file: str = "") -> set[str] | None:
        """The chapters' files that some code imports or looks up, or None if it may be any."""
        if (tree := _parse(code)) is None or (names := _looked_up(tree)) is None:
            return None
        found = set()
        for node in ast.walk(tree):
            files = set(_imports(node, file)) if isinstance(node, _IMPORTS) else set()
            if any(map(_in_chapters, files)) and not files & self._library.keys():
                return None
            found |= files & self._chapters.keys()
        for name in names:
            signs = (f"def {name}(", f'"{name}"', f"'{name}'")
            homes = {f for f, text in self._chapters.items() if any(s in text for s in signs)}
            if not homes:
                return None
            found |= homes
        return found


_IMPORTS = (ast.Import, ast.ImportFrom)


def _library() -> dict[str, bytes]:
    """The package, and the worked exercises that `solution` reads."""
    folders = {"linefish": PACKAGE, "solutions": source() / "exercises" / "solutions"}
    return {
        f"{top}/{name}": content
        for top, folder in folders.items()
        for name, content in contents(folder, without=["_course"]).items()
    }


def _environment() -> list[Any]:
    import matplotlib

    return [
        sys.version,
        sys.prefix,
        sorted({f"{package.name} {package.version}" for package in metadata.distributions()}),
        {name: value for name, value in os.environ.items() if name.startswith(_SETTINGS)},
        digest(Path(matplotlib.matplotlib_fname()).read_bytes()),
    ]


def _digests(files: dict[str, bytes]) -> dict[str, str]:
    return {name: digest(content) for name, content in files.items()}


def _in_chapters(file: str) -> bool:
    return file.startswith((_CHAPTERS, _FORMER))


def _code_cells(notebook: dict[str, Any]) -> list[tuple[str, list[str]]]:
    return [
        ("".join(cell["source"]), cell["metadata"].get("tags", []))
        for cell in notebook["cells"]
        if cell["cell_type"] == "code"
    ]


def _solutions(content: bytes) -> str:
    """A worked notebook without its prose."""
    try:
        return "\n".join(f"{code}\n{tags}" for code, tags in _code_cells(json.loads(content)))
    except (ValueError, KeyError, TypeError):
        return content.decode(errors="replace")


def _parse(code: str | bytes) -> ast.Module | None:
    try:
        return ast.parse(code)
    except (SyntaxError, ValueError):  # IPython's % and ! among them
        return None


def _acts(code: str) -> bool:
    """Whether importing a module does more than define names. Any look-up imports them all."""
    if (tree := _parse(code)) is None:
        return True
    for node in tree.body:
        match node:
            case ast.Import() | ast.ImportFrom() | ast.FunctionDef() | ast.ClassDef():
                continue
            case ast.Expr(ast.Constant()) | ast.AnnAssign(ast.Name()):
                continue
            case ast.Assign([ast.Name() | ast.Tuple()]):
                continue
        return True
    return False


def _imports(tree: ast.AST | None, file: str) -> Iterator[str]:
    """The files that the imports would load, if there were such files."""
    package = ".".join(file.split("/")[:-1])
    for node in ast.walk(tree) if tree else ():
        modules = []
        if isinstance(node, ast.Import):
            modules = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.level <= file.count("/"):
            base = resolve_name("." * node.level + (node.module or ""), package)
            modules = [base, *(f"{base}.{alias.name}" for alias in node.names)]
        yield from (f"{module.replace('.', '/')}.py" for module in modules)


def _looked_up(tree: ast.Module) -> set[str] | None:
    """The explorers, diagrams and exercises that code asks for, or None if it may be any."""
    names, plain = set(), set()
    for node in ast.walk(tree):  # a call comes before its parts
        match node:
            case ast.Call(ast.Name(word) | ast.Attribute(attr=word), [ast.Constant(str(name)), *_]):
                if word in _LOOK_UPS:
                    names.add(name)
                    plain.add(node.func)
            case ast.Attribute(ast.Attribute(attr="datasets"), "catalogue"):
                pass
            case ast.Name(word) | ast.Attribute(attr=word) if node not in plain:
                if word in _LOOK_UPS | _OPAQUE | _MODULES:
                    return None
            case ast.alias(word, renamed):
                if set(word.split(".")) & (_OPAQUE | _LOOK_UPS if renamed else _OPAQUE):
                    return None
            case ast.Constant(str(text)) if text.endswith(_PAGES) or text in _LOOK_UPS:
                return None
    return names
