"""Keeps imports working that name a file of an earlier layout.

``from linefish.mortality.survival import heincke`` gets ``linefish.mortality.heincke``.
"""

from __future__ import annotations

import importlib
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# For each package, the files from which release 5ec5766 took public names.
_FILES = {
    "ageing": "keys modes slices",
    "cpue": "depletion power",
    "growth": "allometry maturation phases plane tags",
    "mortality": (
        "age_groups by_length catch_rates cohort effort length_curves length_fit "
        "length_mean length_sample length_simulation length_sums life_history log_curve "
        "natural straightened survival whole_curve"
    ),
    "per_recruit": "contours model",
    "production": "dynamic harvest steady stock",
    "recruitment": "curves sustainable",
    "tagging": "abundance returns",
    "teaching": "exercise explorer form",
    "vpa": "assessed integrated ratios terminal tuning",
}
_HOMES = {
    f"linefish.{package}.{file}": f"linefish.{package}"
    for package, files in _FILES.items()
    for file in files.split()
}
# Learners' copies of chapters 07 and 13 import a helper from these.
_HOMES["linefish.teaching.explorers"] = "linefish.teaching.chapters"
for _folder in ("ch07_virtual_population_analysis", "ch13_many_species"):
    _HOMES[f"linefish.teaching.explorers.{_folder[5:]}"] = (
        f"linefish.teaching.chapters.{_folder}.explorers"
    )


class Finder:
    """Makes a module that hands each request on to the present home of its names."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader, is_package=True) if name in _HOMES else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        home = importlib.import_module(_HOMES[module.__name__])
        vars(module)["__getattr__"] = lambda name: getattr(home, name)
