"""Reads one table of catches, effort or indices, in any layout."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking._inputs import listed
from .._common._types import Array
from .cells import shown
from .choosing import Choice, labels
from .columns import Column
from .doubts import Doubt, several
from .grid import Source
from .groups import check_pooling, drop_subtotals, stated_units
from .headers import mentions, recognise, squashed
from .labels import as_period
from .layout import TOTAL
from .options import Options
from .quantities import HOLDS, Role, by_owner, is_index, roles, unit_in
from .reshaping import spread_values, turn, years_across
from .sheet import Sheet, choices, knowing, open_sheet
from .tidy import find_all, finished, is_dated, is_serial, labels_rows, read_columns, rows_repeat
from .vocabulary import FISHES

_RATES = HOLDS[:3]
_TRIPS = ("trip", "date", "boat", "area", "target", "possible_target")
_PLAIN = ("year", *_RATES, "species", *_TRIPS)
NAMES = (*_PLAIN, "se", "series")


def _species(column: Column) -> Array:
    column.refuse(
        np.array([bool(TOTAL.fullmatch(shown(cell))) for cell in column.cells]),
        "{cell} looks like a total, which would count the catch twice. Remove the row.",
    )
    return column.names(unify=True)


def _no_rates(sheet: Sheet) -> Doubt:
    advice = "Name it, as in columns={'catch': 'My header'}. "
    return sheet.lacks("with catch, effort or CPUE in it", advice)


def _opened(path: Source, options: Options, choice: Choice, chosen: Mapping[str, Any]) -> Sheet:
    sheet = open_sheet(
        path, options, knowing(_PLAIN, chosen), knowing(_RATES, chosen), species=choice.species
    )
    sheet.fill_labels()
    choice.rows(sheet, later=["year"])
    return sheet


def _find(sheet: Sheet, names: tuple[str, ...], chosen: Mapping[str, Any]) -> dict[str, Column]:
    """The columns for these names, of which the year is needed."""
    found = find_all(sheet, names, chosen)
    if "year" not in found:
        dated = [column for column in sheet.columns if is_dated(column)]
        if not dated or dated[0] is not sheet.columns[0] or "year" in chosen:
            example = {"year": sheet.address(dated[0]) if dated else "My header"}
            fix = {"columns": example} if dated else {}
            advice = f"Name it, as in columns={example}. "
            raise sheet.lacks("with years or dates in it", advice, **fix)
        found = {"year": dated[0], **found}
    if "date" in found:
        periods = (as_period(shown(cell)) for cell in found["date"].cells[:100] if cell != "")
        if all(period and not period.day for period in periods):
            del found["date"]  # Years or months, under the heading "Date".
    return found


def _amounts(column: Column, name: str, beside: list[Column], found: Mapping[str, Any]) -> Array:
    """A trip's one effort may be merged over the rows of its species."""
    of_trip = name == "effort" and "species" in found and bool(found.keys() & {"trip", "date"})
    return column.amounts(beside, shared=of_trip)


def read_plain(
    path: Source, options: Options, choice: Choice, columns: Mapping[str, Any] | None
) -> pd.DataFrame:
    """The rows of a table that has at most one column each of catch, effort and cpue."""
    chosen = choices(columns, _PLAIN)
    sheet = _opened(path, options, choice, chosen)
    if years_across(sheet):
        turn(sheet)
    found = _find(sheet, _PLAIN, chosen)
    if "cpue" in found and "cpue" not in chosen and "cpue" not in found["cpue"].header.lower():
        vague = "ind" in found["cpue"].header.lower()
        if vague and ("effort" in found or not is_index(found["cpue"])):
            del found["cpue"]
    if not (rates := [found[name] for name in _RATES if name in found]):
        raise _no_rates(sheet)
    timed = "effort" in found and found["effort"].take_durations()
    readers = {"species": _species, "effort": lambda c: _amounts(c, "effort", rates, found)}
    table = finished(sheet, choice.values(sheet, read_columns(sheet, found, readers)), found)
    table.attrs["units"] |= {"effort": "hours"} if timed else {}
    return table


def _are_trips(sheet: Sheet, chosen: Mapping[str, Any], kinds: Column | None) -> bool:
    """Whether the rows are of species within trips, so that those of other species matter too."""

    def has(name: str) -> list[Column]:
        return sheet.candidates(name, chosen)

    if kinds is None or kinds not in has("species") or not has("effort"):
        return False
    if has("trip") or has("date"):
        return True
    keys = [
        kinds,
        *(column for name in ("year", "series", "month", "area") for column in has(name)),
    ]
    return rows_repeat(keys)


def _series_column(sheet: Sheet, chosen: Mapping[str, Any], years: Array) -> Column | None:
    """The column that names each row's fleet or survey, if each of those runs for some years."""
    if "series" in chosen:
        return sheet.find("series", chosen)
    worded = [c for c in sheet.columns if squashed(c.header) == "index"]
    worded = [c for c in worded if not c.holds_numbers() or not (is_index(c) or is_serial(c))]
    for column in [*sheet.candidates("series", chosen), *worded]:
        if 1 < len(column.cells) <= 100 and (column in worded or labels_rows(column)):
            spells = pd.DataFrame({"year": years, "name": column.codes}).drop_duplicates()
            in_turn = "source" in column.header.lower() and spells["year"].is_unique
            if spells["name"].value_counts().median() >= 3 and not in_turn:
                return column
    return None


def _species_across(free: list[Column], species: str) -> list[Column]:
    """The columns whose headers name a species, with any effort that all species share."""
    own = [column for column in free if mentions(column.title, species)]
    return own and own + [c for c in free if c not in own and recognise(c.title, "effort")[0]]


def _note_areas(sheet: Sheet, found: Mapping[str, Column]) -> None:
    if "area" in found and len(areas := labels(found["area"])) > 1:
        (sheet.notes.append if found.keys() & {"trip", "date"} else sheet.warn)(
            f"The {len(areas)} areas ({listed(areas, 4)}) were taken as one stock. To choose one, "
            f"give where={ ({sheet.address(found['area']): areas[0]})!r}."
        )


def _present(sheet: Sheet, chosen: Mapping[str, Any]) -> dict[str, Any]:
    """The user's choice of columns, less the headers that this table does not have."""
    there = {name: list(filter(sheet.matching, several(given))) for name, given in chosen.items()}
    return {name: there[name] or None for name in chosen if there[name] or chosen[name] is None}


def read_fishing(
    path: Source,
    options: Options,
    choice: Choice,
    columns: Mapping[str, Any] | None,
    *,
    hold: str | None,
    hint: str | None,
    one_of_several: bool,
) -> pd.DataFrame:
    """The rows of one stock, once for each ``owner`` of columns: a fleet, a survey, or "".

    ``attrs["owners"]`` gives the header and the unit of each of an owner's quantities. A
    column ``part`` numbers the months and ports, which tell a year's rows apart.
    """
    chosen = choices(columns, NAMES)
    choice.take_species_from_where()
    sheet = _opened(path, options, choice, chosen)
    spread_values(sheet)
    turned = bool(years_across(sheet))
    if one_of_several and not turned:
        chosen = _present(sheet, chosen)
    kinds = choice.species_column(sheet, {} if turned else chosen)
    trips = not turned and _are_trips(sheet, chosen, kinds)
    species = choice.one_species(sheet, kinds, keep_others=trips)
    if turned:
        stocks = [c for c in sheet.candidates("stock", {}) if c.letter not in sheet.chose]
        check_pooling(sheet, stocks, choice.pool)
        turn(sheet)
        chosen, kinds = _present(sheet, chosen) if one_of_several else chosen, None
    found = _find(sheet, ("year", *_TRIPS), chosen)
    if kinds is not None and labels(kinds):
        found["species"] = kinds
    if not trips and (caught := sheet.candidates("catch", chosen)[:1]):
        drop_subtotals(sheet, found["year"], caught)
    sides = read_columns(sheet, found, {"species": _species})
    years, logbook = sides["year"].to_numpy(), bool(found.keys() & {"trip", "date"})
    if (not logbook or "series" in chosen) and (column := _series_column(sheet, chosen, years)):
        found["series"], sides["series"] = column, column.names(unify=True)
    free = sheet.free(found.values())
    across = _species_across(free, choice.species) if choice.species and not species else []
    if across:
        choice.species_found, species = True, choice.species
        shared = any(recognise(column.title, "effort")[0] for column in across)
        cast = roles(sheet, across, chosen, hold or ("catch" if shared else None), hint)
        cast = {column: Role(role.quantity) for column, role in cast.items()}
    else:
        cast = roles(sheet, free, chosen, hold, hint)
    if not (owners := by_owner(sheet, cast)):
        raise _no_rates(sheet)
    fishes = [owner for owner in owners if FISHES.search(owner)]
    if len({FISHES.findall(owner)[0] for owner in fishes}) > 1 and not chosen.keys() & set(_RATES):
        raise Doubt(
            f"{sheet.name}: the columns for {listed(fishes)} look like species. Choose one with "
            "species=. To add them together, name each in columns=.",
            {"species": fishes[0]},
        )
    used = [column for own_columns in owners.values() for column in own_columns.values()]
    taken = [*found.values(), *used, *sheet.candidates("species", {})]
    stated = stated_units(sheet, sheet.free(taken), ("catch", "effort"), found.get("series"))
    check_pooling(
        sheet, sheet.free(taken), choice.pool, None if logbook or "boat" in found else years
    )
    _note_areas(sheet, found)
    parts, described = [], {}
    for owner, own_columns in owners.items():
        units = {
            name: unit_in(column, name) or stated.get(name) for name, column in own_columns.items()
        }
        if "effort" in own_columns and own_columns["effort"].take_durations():
            units["effort"] = "hours"
        part = sides.assign(**{n: _amounts(c, n, used, found) for n, c in own_columns.items()})
        if across and logbook and {"catch", "effort"} <= set(part):  # Nothing written, none caught.
            part["catch"] = part["catch"].fillna(part["effort"] * 0)
        parts.append(part.assign(owner=np.where(part.isna().all(axis=1), np.array(None), owner)))
        described[owner] = {name: (c.title, units[name]) for name, c in own_columns.items()}
    table = finished(sheet, choice.values(sheet, pd.concat(parts)), found, used)
    within = [] if logbook else [*sheet.candidates("month", {}), *sheet.candidates("place", {})]
    if within:
        codes = np.unique([column.codes for column in within], axis=1, return_inverse=True)[1]
        table["part"] = pd.Series(codes.ravel(), sides.index).loc[table.index].to_numpy()
    table.attrs |= {"species": species, "owners": described, "name": sheet.name, "chosen": chosen}
    return table
