"""What an assessment can be told. The command's options are made from the same list."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any

import numpy as np

from .._checking import _inputs
from ..errors import DataError
from ..io.doubts import several

CENTIMETRES = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54}
IN_A_YEAR = {"years": 1, "quarters": 4, "months": 12, "weeks": 365.25 / 7, "days": 365.25}
BASES = ("all", "proportional", "caught", "majority", "stated", "possible")
MARKS = (0.5, 0.4, 0.25)  # the manual's, and the two that South Africa's linefishery uses
METHODS = ("best", "integrated", "length_based", "state_space", "checklist")


def _option(words: str, kind: Any = str, default: Any = None) -> Any:
    return field(default=default, metadata={"help": words, "kind": kind})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The keywords of `assess`. Each is also an option of ``linefish assess``.

    The page on assessing a stock lists them all.
    """

    method: str = _option(f"what the verdict rests on: {', '.join(METHODS)}", str, "best")
    target: float = _option("the share of the unfished spawning stock to keep", float, 0.5)
    start: str = _option("fished, or unfished if the records begin with the fishery", str, "fished")
    effort_creep: float = _option("the yearly gain in fishing power: 0.02 for 2%", float, 0.0)
    selection: str = _option("logistic, or domed if the largest fish escape", str, "logistic")
    selection_change: Sequence[int] | None = _option(
        "the first year of each past size limit", list[int]
    )
    doubts: bool = _option("whether to fit again with each of the usual doubts", bool, True)

    species: str | None = _option("the species to assess, if a file holds several")
    where: Mapping[str, Any] | None = _option("the rows to use, as in gear=handline", dict)
    pool: Sequence[str] | None = _option("columns whose stocks or surveys are one", list[str])
    length_unit: str | None = _option("mm, cm, m or in, if the header does not say")
    age_unit: str | None = _option("years, months, weeks or days, if the header does not say")
    plus_group: bool | None = _option("whether the oldest age holds all older fish too", bool)
    M: float | None = _option("natural mortality per year, in place of the formulas", float)
    M_se: float | None = _option("the standard error of M (assumed: 20% of a given M)", float)
    temperature: float | None = _option("mean sea temperature in Celsius, for Pauly's M", float)
    maturity_age: float | None = _option("the age at which half of the fish are mature", float)
    maturity_length: float | None = _option("or the length at which they are", float)
    max_age: float | None = _option("the greatest age known, for Hamel and Cope's M", float)
    linf: float | None = _option("a growth curve's asymptote, in the file's unit", float)
    k: float | None = _option("its rate, per year", float)
    t0: float | None = _option("its age at length zero (assumed: 0)", float)
    growth_cv: float = _option("the relative error of a given k; half that for linf", float, 0.1)
    between: Sequence[float] | None = _option("the two lengths that bound Z's classes", list[float])
    capture_age: float | None = _option("age at first capture (default: the commonest)", float)
    full_age: int | None = _option("first age used for Z (default: the commonest, plus 1)", int)
    error: str = _option("additive or multiplicative error in growth", str, "additive")
    basis: str = _option(f"the basis of effort to quote: {', '.join(BASES)}", str, "all")
    size_limits: Sequence[float] | None = _option("minimum sizes to compare", list[float])
    release_mortality: float = _option("the share of undersized fish that die", float, 0.1)
    draws: int = _option("random draws for the probabilities", int, 1000)
    seed: int = _option("the seed of those draws", int, 1)

    classes: str | None = _option("what a length class's label is: lower, midpoint or upper")
    across: str | None = _option("what numbered columns of counts are: age, length or month")
    hold: Sequence[str] | None = _option(
        "what each file's fleets or surveys give: catch, effort, cpue, se or headed", list[str]
    )
    fish_columns: Mapping[str, Any] | None = _option("headers, as in length=FL", dict)
    catch_columns: Mapping[str, Any] | None = _option("headers, as in effort=Hours", dict)
    fish_sheet: str | None = _option("the sheet that holds the fish")
    catch_sheet: str | Sequence[str] | None = _option("the sheets that hold the catches", list[str])
    mature_from: str | int | None = _option("the first mature stage, if stages are numbered")
    sex_codes: Mapping[Any, str | None] | None = _option("your codes, as in 1=male 2=female", dict)
    missing: Sequence[Any] | None = _option("your marks for a missing value", list[str])
    decimal: str | None = _option("the decimal mark, a point or a comma")
    dayfirst: bool | None = _option("whether 01/02/2024 is in February", bool)
    encoding: str | None = _option("the code page of text files, such as cp1252")
    separator: str | None = _option("what stands between the cells of text files")
    header_row: int | None = _option("the row that names the columns, or 0", int)

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Settings:
        """Check keywords, and hold them as plain numbers, text, lists and dicts."""
        plain = {name: value for name, value in given.items() if value is not None}
        for name in plain:
            _inputs.choice("A setting of assess", name, [option.name for option in fields(cls)])
        for name, limits in _LIMITS.items():
            if name in plain:
                label = name + _EXAMPLES.get(name, "")
                plain[name] = _inputs.number(label, plain[name], **limits)
        for name, least in {"full_age": 0, "draws": 100, "seed": 0, "header_row": 0}.items():
            if name in plain:
                plain[name] = _inputs.whole(name, plain[name], at_least=least)
        _inputs.number("draws", plain.get("draws", 100), at_most=100_000)
        words = {
            "length_unit": CENTIMETRES,
            "age_unit": IN_A_YEAR,
            "error": ("additive", "multiplicative"),
            "basis": BASES,
            "method": METHODS,
            "start": ("fished", "unfished"),
            "selection": ("logistic", "domed"),
        }
        for name, allowed in words.items():
            if name in plain:
                _inputs.choice(name, plain[name], list(allowed))
        if "M_se" in plain and "M" not in plain:
            raise DataError("M_se is the standard error of a given M. Give M as well.")
        if plain.keys() & {"linf", "k", "t0"} and not plain.keys() >= {"linf", "k"}:
            raise DataError("A given growth curve needs both linf and k.")
        if plain.keys() >= {"maturity_age", "maturity_length"}:
            raise DataError("Give maturity_age or maturity_length, not both.")
        for name in plain.keys() & {"size_limits", "between"}:
            plain[name] = [
                _inputs.number(name, s, above=0) for s in _inputs.column(name, plain[name])
            ]
        if "selection_change" in plain:
            years = np.atleast_1d(plain["selection_change"]).tolist()
            plain["selection_change"] = [_inputs.whole("selection_change", year) for year in years]
        if len(plain.get("between", (0, 0))) != 2:
            raise DataError("between must be two lengths.")
        if "species" in plain:
            plain["species"] = str(plain["species"])
        for name in plain.keys() & {"plus_group", "doubts"}:
            plain[name] = _inputs.flag(name, plain[name])
        for name in plain.keys() & {"pool", "hold"}:
            plain[name] = several(plain[name])
        if len(sheets := several(plain.get("catch_sheet"))):
            plain["catch_sheet"] = sheets if len(sheets) > 1 else sheets[0]
        return cls(**plain)

    def changed(self) -> dict[str, Any]:
        """The settings that differ from their defaults, and the seed."""
        usual = asdict(Settings())
        return {k: v for k, v in asdict(self).items() if v != usual[k] or k == "seed"}

    def reading(self) -> dict[str, Any]:
        """The settings that both readers take."""
        names = ("missing", "decimal", "dayfirst", "encoding", "separator", "header_row")
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}


_EXAMPLES = {"target": " (0.4 for 40%)", "effort_creep": " (0.02 for 2%)"}
_LIMITS: dict[str, dict[str, float]] = {
    "target": {"at_least": 0.05, "at_most": 0.9},
    "effort_creep": {"at_least": -0.1, "at_most": 0.2},
    "M": {"above": 0, "at_most": 20},
    "M_se": {"at_least": 0},
    "temperature": {"above": 0, "below": 40},
    "maturity_age": {"above": 0, "at_most": 100},
    "maturity_length": {"above": 0},
    "max_age": {"above": 0, "at_most": 400},
    "linf": {"above": 0},
    "k": {"above": 0, "at_most": 20},
    "t0": {},
    "growth_cv": {"at_least": 0, "at_most": 1},
    "capture_age": {"at_least": 0, "at_most": 100},
    "release_mortality": {"at_least": 0, "at_most": 1},
}
