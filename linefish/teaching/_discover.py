"""Finds the explorers, diagrams and exercises, so that adding one takes no entry in any list."""

from __future__ import annotations

import importlib.util
import pkgutil
from typing import TypeVar

from . import chapters

T = TypeVar("T")


def instances(file: str, kind: type[T]) -> list[T]:
    """Every object of the class `kind` in each chapter's module of the name `file`."""
    folders = (f"{chapters.__name__}.{one.name}" for one in pkgutil.iter_modules(chapters.__path__))
    names = (f"{folder}.{file}" for folder in folders)
    modules = [importlib.import_module(name) for name in names if importlib.util.find_spec(name)]
    return [
        value for module in modules for value in vars(module).values() if isinstance(value, kind)
    ]
