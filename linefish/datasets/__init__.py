"""The tables that the course uses, each with its source, units and corrections.

A table is described by ``tables/NAME.toml``, and held in ``tables/NAME.csv`` or made by
``generated/NAME.py``. In the description, ``index`` names the column that becomes the index.
Columns headed by a whole number are ages.
"""

from __future__ import annotations

import importlib
import tomllib
from importlib import resources
from typing import Any

import pandas as pd

from .._checking import _inputs

__all__ = ["catalogue", "describe", "load"]


_TABLES = resources.files(__name__) / "tables"


def _names() -> list[str]:
    return sorted(path.name[:-5] for path in _TABLES.iterdir() if path.name.endswith(".toml"))


def _entry(name: str) -> dict[str, Any]:
    _inputs.choice("The data set", name, _names())
    return {"simulated": False, **tomllib.loads((_TABLES / f"{name}.toml").read_text("utf-8"))}


def catalogue() -> pd.DataFrame:
    """A row for each table: title, source, units, corrections, and whether it is simulated.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.datasets.catalogue().loc["cisco_weights", "units"]
    'age: years; mass: g'
    """
    rows = {
        name: {
            "title": entry["title"],
            "source": entry["source"],
            "units": "; ".join(f"{column}: {unit}" for column, unit in entry["units"].items()),
            "corrections": " ".join(entry["corrections"]),
            "about": entry["about"],
            "simulated": entry["simulated"],
        }
        for name, entry in zip(_names(), map(_entry, _names()), strict=True)
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")


def describe(name: str) -> pd.Series:
    """One table's row of the catalogue.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.datasets.describe("hake_catch_effort")["source"]
    'Bergh (1986), Table 8.4'
    """
    table = catalogue()
    _inputs.choice("The data set", name, list(table.index))
    return table.loc[name]


def load(name: str) -> pd.DataFrame:
    """A fresh copy of a table. Its ``attrs`` hold the title, source, units and corrections.

    Examples
    --------
    >>> import linefish as lf
    >>> print(lf.datasets.load("elf_catch_at_age").loc[1956, 3])
    869
    """
    entry, path = _entry(name), _TABLES / f"{name}.csv"
    if path.is_file():
        with path.open(encoding="utf-8") as file:
            table = pd.read_csv(file, index_col=entry.get("index"))
        table = table.rename(columns=lambda head: int(head) if head.isdigit() else head)
        if table.columns.inferred_type == "integer":
            table.columns.name = "age"
    else:
        table = importlib.import_module(f".generated.{name}", __name__).make()
    table.attrs = entry
    return table
