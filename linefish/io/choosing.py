"""Chooses the rows to read: those of one species, and those that the user asks for."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import counted, listed
from .._common._types import Array
from ..errors import DataError
from .cells import MISSING, as_date, as_number, shown
from .columns import Column
from .doubts import Doubt, several
from .headers import mentions, recognise, squashed, words
from .labels import as_period
from .sheet import Sheet
from .tidy import labels_rows
from .vocabulary import SEXES, folded

_DAY = r"\d{4}-\d\d-\d\d"


def _key(value: object) -> str:
    """A label in one form, whatever its case, accents and spaces."""
    text = " ".join(str(value).split())
    number = as_number(text)[0]
    return folded(text).rstrip(".") if math.isnan(number) else f"{number:.15g}"


def labels(column: Column) -> list[str]:
    """The different labels in a column, the commonest first."""
    sizes = np.bincount(column.spread(np.arange(len(column.cells))))
    found: dict[str, str] = {}
    for place in np.argsort(-sizes, kind="stable"):
        if (text := shown(column.cells[place])).lower() not in MISSING:
            found.setdefault(_key(text), text)
    return list(found.values())


def _fits(values: list[Any], wanted: list[str]) -> tuple[Array, list[str]]:
    """Which values are wanted, and what is wanted but is not there."""
    keys = np.array([_key(value) for value in values], dtype=object)
    fits, lacking = np.zeros(len(keys), dtype=bool), []
    for text in wanted:
        for part in [text] if (keys == _key(text)).any() else text.split(","):
            found = keys == _key(part)
            if not found.any() and (span := re.fullmatch(r"(-?[\d.]*):(-?[\d.]*)", part.strip())):
                low, high = as_number(span[1] or "-1e99")[0], as_number(span[2] or "1e99")[0]
                numbers = np.array([np.fmin(*as_number(key)) for key in keys])
                found = (numbers >= low) & (numbers <= high)
            elif not found.any() and (span := re.fullmatch(f"({_DAY})?:({_DAY})?", part.strip())):
                days = [f"{day:%Y-%m-%d}" if (day := as_date(key)[0]) else "" for key in keys]
                found = np.array([(span[1] or "0") <= day <= (span[2] or "9") for day in days])
            fits |= found
            lacking += [part] * (not found.any())
    return fits, lacking


class Choice:
    """The rows that the user wants, from one file or several. It keeps what each file answered."""

    def __init__(
        self, where: Mapping[str, Any] | None = None, species: Any = None, pool: Any = ()
    ) -> None:
        if where is not None and not isinstance(where, Mapping):
            raise DataError(
                f"where must be written like {{'gear': 'handline'}}, not {where!r:.60}."
            )
        self.where = {str(key): several(value) or [""] for key, value in (where or {}).items()}
        self.species = None if species is None else str(species).strip()
        self.pool = {squashed(header) for header in several(pool)}
        self.unmet, self.species_found = set(self.where), False
        self.insists = False  # That the species be found, because `where` asked for it.
        self.usual: str | None = None  # The one species of an earlier file.
        self.seen: list[str] = []

    def take_species_from_where(self) -> None:
        """Let a choice of one species be just that, so that the trips that caught none are kept."""
        for key, wanted in list(self.where.items()):
            plain = not key.endswith("!") and len(wanted) == 1 and "," not in wanted[0]
            if plain and self.species is None and recognise(key, "species")[0]:
                self.species, self.species_found = wanted[0], key not in self.unmet
                self.insists = True
                self.unmet.discard(key)
                del self.where[key]

    def _kept(self, sheet: Sheet, key: str, values: list[Any], wanted: list[str]) -> Array:
        """Which of a column's different values pass one condition."""
        fits, lacking = _fits(values, wanted)
        if lacking or (key.endswith("!") and fits.all()):
            trouble = f"no row with {listed(map(repr, lacking))}" if lacking else "no other rows"
            there = listed((value for value in values if str(value) not in ("", "nan", "None")), 10)
            raise DataError(f"{sheet.name} has {trouble} in {key.rstrip('!')!r}. It names {there}.")
        self.unmet.discard(key)
        return ~fits if key.endswith("!") else fits

    def _note(self, sheet: Sheet, key: str, kept: Array, noun: str = "row") -> None:
        sheet.notes.append(
            f"Kept {counted(int(kept.sum()), noun)} of {len(kept):,}, where {key.rstrip('!')} is "
            f"{'not ' * key.endswith('!')}{' or '.join(self.where[key]) or 'empty'}."
        )

    def rows(self, sheet: Sheet, later: Collection[str] = ("year", "sex")) -> None:
        """Keep the rows that `where` asks for.

        The standard names in `later` are left to `values`, as they can be written in many ways.
        """
        self.seen += [column.header for column in sheet.columns]
        for key, wanted in self.where.items():
            header = key.rstrip("!")
            if any(recognise(header, name)[0] for name in later):
                continue
            found = sheet.matching(header)
            if not found and header in ("species", "stock", "boat", "area", "month", "trip"):
                found = sheet.candidates(header, {})
            found = found or [
                c
                for c in sheet.columns
                if words(c.header)[:-1] == words(header)
                and words(c.header)[-1] in ("type", "name", "code")
            ]
            if found:
                column = sheet.headed(
                    sheet.address(found[0]) if len(found) < 2 else header, "where"
                )
                kept = column.spread(self._kept(sheet, key, list(map(shown, column.cells)), wanted))
                self._note(sheet, key, kept)
                sheet.keep(kept)
                if not column.holds_numbers() or labels_rows(column):
                    sheet.chose.add(column.letter)

    def values(self, sheet: Sheet, table: pd.DataFrame) -> pd.DataFrame:
        """Keep the years and the sexes that `where` asks for."""
        for key, wanted in self.where.items():
            for name in table.columns.intersection(["year", "sex"]):
                if recognise(key.rstrip("!"), name)[0]:
                    places, values = pd.factorize(table[name], use_na_sentinel=False)
                    if name == "sex":
                        wanted = [SEXES.get(folded(text)) or text for text in wanted]
                    else:
                        wanted = [str(p.year) if (p := as_period(t)) else t for t in wanted]
                    kept = self._kept(sheet, key, values.tolist(), wanted)[places]
                    self._note(sheet, key, kept, "record")
                    table = table[kept]
        return table

    def species_column(self, sheet: Sheet, chosen: Mapping[str, Any]) -> Column | None:
        """The column in which `species` is to be found, or else the column of species."""
        found = sheet.candidates("species", chosen)
        if self.species is not None and "species" not in chosen:
            others = [c for c in sheet.columns if not recognise(c.header, "target")[0]]
            others = [c for c in others if not c.holds_numbers() or recognise(c.header, "stock")[0]]
            for column in [*found, *others]:
                if _key(self.species) in map(_key, labels(column)):
                    return column
            stocks = [c for c in others if re.search("stoc?k|pop", squashed(c.header))]
            found = found or [column for column in stocks if len(labels(column)) > 1][:1]
        if len(found) > 1 and len({len(labels(column)) for column in found}) > 1:
            raise sheet.rivals("species", found)
        return found[0] if found and not found[0].empty else None

    def one_species(
        self, sheet: Sheet, column: Column | None, *, keep_others: bool = False
    ) -> str | None:
        """Keep the rows of the chosen species, or of the only one, and return its name."""
        if column is None:
            if self.species and mentions(" ".join(sheet.titles), self.species):
                self.species_found = True
            return None
        names = labels(column)
        if self.species is None and self.usual and _key(self.usual) in map(_key, names):
            names.sort(key=lambda name: _key(name) != _key(self.usual))
        elif self.species is None:
            if len(names) > 1 and not keep_others and squashed(column.header) not in self.pool:
                raise Doubt(
                    f"{sheet.name} holds {len(names)} species ({listed(names, 10)}). Choose one "
                    f"with species=, or give pool={[sheet.address(column)]!r} to take them as one.",
                    {"species": names[0]},
                )
            if len(names) > 1 and not keep_others:
                sheet.warn(f"{len(names)} species were taken as one: {listed(names)}.")
            if len(names) != 1:
                return None
        wanted = self.species or names[0]
        ours = np.array([_key(shown(cell)) == _key(wanted) for cell in column.cells])
        if not ours.any():
            raise DataError(f"{sheet.name} has no {wanted!r}. It names {listed(names, 10)}.")
        self.species_found = True
        sheet.chose.add(column.letter)
        wanted = next(name for name in names if _key(name) == _key(wanted))
        if not keep_others and not (kept := column.spread(ours)).all():
            sheet.notes.append(
                f"Kept {counted(int(kept.sum()), 'row')} of {len(kept):,}, where "
                f"{column.header} is {wanted}."
            )
            sheet.keep(kept)
        return wanted

    def check(self, files: str, *, species: bool = True) -> None:
        """Refuse a choice of rows, or of a `species`, that no file answered."""
        headers = listed((f"{header!r:.50}" for header in dict.fromkeys(self.seen)), 30)
        for key in sorted(self.unmet):
            raise DataError(
                f"where= names {key.rstrip('!')!r}, but there is no such column in {files}. The "
                f"headers are {headers}."
            )
        if (species or self.insists) and self.species is not None and not self.species_found:
            raise Doubt(
                f"species= chose nothing, because no column of {files} names {self.species!r}. The "
                f"headers are {headers}. If all the rows are of that species, leave the option "
                "out.",
                {"species": None},
            )
