"""The options that all the readers share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from .._checking._inputs import choice, whole
from ..errors import DataError
from .doubts import several


@dataclass
class Options:
    """The settings that settle what a file leaves open. `read_table` describes them."""

    sheet: str | int | None = None
    header_row: int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    dayfirst: bool | None = None
    missing: Any = ()

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Options:
        for name in given:
            choice("An option", name, [field.name for field in fields(cls)])
        return cls(**given)

    def __post_init__(self) -> None:
        if self.decimal is not None:
            choice("decimal", self.decimal, (".", ","))
        if self.separator is not None:
            choice("separator", self.separator, (",", ";", "\t", "|", " ", ":"))
        if self.header_row is not None:
            self.header_row = whole("header_row", self.header_row)
        if self.dayfirst not in (None, True, False):
            raise DataError(f"dayfirst must be True or False, not {self.dayfirst!r}.")
        self.missing = several(self.missing)
