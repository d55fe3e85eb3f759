"""Reads catches, effort and indices from one file or several, and joins them by year."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

import pandas as pd

from .._checking._inputs import choice as check_choice
from .._checking._inputs import listed
from ..errors import DataError, caution
from .books import NoSuchSheet, SeveralSheets
from .choosing import Choice
from .doubts import Doubt, assuming, several
from .fishing import read_fishing
from .grid import Source, contents, is_workbook, named_file
from .joining import join
from .options import Options
from .quantities import HOLDS, quantity_in

AS_HEADED = "headed"


def _hint(name: str) -> str | None:
    """What a file's name says that it holds, if it says one thing."""
    stem = re.sub("(?i)(catch|cpue|effort|landings)(?!es|.?rate)", r" \1 ", PurePath(name).stem)
    said = {quantity_in(word) for word in re.split(r"(?i)[ _.-]+(?!rate)", stem)} - {None}
    return "se" if "se" in said else said.pop() if len(said) == 1 else None


def read_tables(
    files: Sequence[tuple[str, bytes]],
    options: Options,
    choice: Choice,
    columns: Mapping[str, Any] | None,
    hold: Any,
    *,
    hints: bool = True,
) -> list[pd.DataFrame]:
    """Each table of the files. A sheet or a header that was named need be in only one of them."""
    holds = several(hold) or [AS_HEADED] * len(files)
    for word in holds:
        check_choice("hold", word, (*HOLDS, AS_HEADED))
    if len(holds) != len(files):
        raise DataError(
            f"hold= needs one word for each of the {len(files)} files of catches, in their order. "
            f"Write {AS_HEADED} for a file whose headers say what it holds."
        )
    names = [name for name, _ in files]
    files = [
        (f"{name} ({n + 1})" if names.count(name) > 1 else name, data)
        for n, (name, data) in enumerate(files)
    ]
    sheets, tables = several(options.sheet), []
    absent: dict[str, NoSuchSheet | None] = {}
    lenient, waiting = len(files) > 1 or len(sheets) > 1, []

    def read(place: int, sheet: str | None, hint: str | None) -> None:
        word = None if holds[place] == AS_HEADED else holds[place]
        given, file = replace(options, sheet=sheet), named_file(*files[place])
        try:
            tables.append(
                read_fishing(
                    file, given, choice, columns, hold=word, hint=hint, one_of_several=lenient
                )
            )
        except Doubt as doubt:
            if "hold" in doubt.fix:
                doubt.fix["hold"] = [*holds[:place], doubt.fix["hold"], *holds[place + 1 :]]
            if isinstance(doubt, SeveralSheets):  # Sheets of catches and of indices are all wanted.
                held = [quantity_in(name) for name in doubt.names]
                apart = all(held) and len(set(held)) == len(held)
                doubt.fix["sheet"] = [*sheets, *doubt.names[: None if apart else 1]]
            raise

    for place, (name, data) in enumerate(files):
        hint, before = _hint(name) if hints else None, len(tables)
        book = is_workbook(data)
        try:
            for sheet in sheets * book:
                try:
                    read(place, sheet, hint)
                    absent[sheet] = None
                except NoSuchSheet as error:
                    if len(files) == 1:
                        raise
                    absent.setdefault(sheet, error)
            if len(tables) == before:
                read(place, None, hint)
        except Doubt as doubt:
            if "hold" not in doubt.fix or doubt.assumed or len(files) == 1 or sheets:
                raise
            waiting.append(place)
    for place in waiting:  # What the other files lack is likely to be in this one.
        held = {name for table in tables for own in table.attrs["owners"].values() for name in own}
        read(place, None, {"catch": "cpue", "cpue": "catch"}.get("".join(held - {"se"})))
    for nowhere in filter(None, absent.values()):
        raise nowhere
    for name, headers in (columns or {}).items():
        there = [h for table in tables for h in several(table.attrs["chosen"].get(name))]
        if lacking := [header for header in several(headers) if header not in there]:
            raise DataError(
                f"columns= names {listed(map(repr, lacking))}, which no file of catches has."
            )
    return tables


def read_series(
    *paths: Source,
    columns: Mapping[str, Any] | None = None,
    hold: str | Sequence[str] | None = None,
    species: str | None = None,
    where: Mapping[str, Any] | None = None,
    pool: Any = (),
    **options: Any,
) -> pd.DataFrame:
    """Read the catches, effort and indices of one stock, and join them by year.

    Fleets and indices may stand side by side, with their errors; or in one column, with another
    that names them; or in rows, with the years across. Several rows of one year are added up.

    Parameters
    ----------
    *paths
        One or more text files or workbooks.
    columns
        Your headers, as in ``{"catch": ["Handline", "Trawl"], "cpue": "Survey"}``.
    hold : {"catch", "effort", "cpue", "se", "headed"}, optional
        For each file, what its columns hold if their headers name only a fleet or a survey.
    species, where, pool, **options
        As in `read_lengths`.

    Returns
    -------
    pandas.DataFrame
        Years in the index. ``table["catch"]``, ``table["effort"]``, ``table["cpue"]`` and
        ``table["se"]`` each have a column for each series, where there is any, and
        ``table["total"]`` is the whole catch. A standard error or c.v. is kept as it was written.

    Examples
    --------
    >>> import io, linefish as lf
    >>> catches = io.BytesIO(b"Year,Catch\\n2022,310\\n2023,295\\n")
    >>> indices = io.BytesIO(b"Year,Boats,Boats se,Shore,Shore se\\n2023,1.4,0.2,0.6,0.3\\n")
    >>> lf.io.read_series(catches, indices)["cpue"]
          Boats  Shore
    year
    2022    NaN    NaN
    2023    1.4    0.6
    """
    files, choice = [contents(path) for path in paths], Choice(where, species, pool)
    if not files:
        raise DataError("Give at least one file.")
    read = partial(read_tables, files, Options.of(options), choice)
    tables, assumed = assuming(read, columns=columns, hold=hold)
    choice.check(listed(name for name, _ in files))
    fishing = join(tables, next((t.attrs["species"] for t in tables if t.attrs["species"]), None))
    parts = {
        "total": fishing.total.to_frame(""),
        "catch": fishing.catches,
        "effort": fishing.efforts,
        "cpue": fishing.of_indices("cpue"),
        "se": fishing.of_indices("se"),
    }
    if all(part.empty for part in parts.values()):
        raise DataError("The files give no series. If they hold several species, give species=.")
    table = pd.concat({k: part for k, part in parts.items() if not part.empty}, axis=1).sort_index()
    doubts = [*assumed, *(w for t in tables for w in t.attrs["warnings"]), *fishing.warnings]
    notes = [*(note for t in tables for note in t.attrs["notes"]), *fishing.notes]
    table = table.rename_axis("year")
    table.attrs = {"notes": tuple(dict.fromkeys([*notes, *map(caution, doubts)]))}
    return table
