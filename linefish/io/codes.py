"""The usual ways of writing sex and maturity."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._checking._inputs import choice
from .._common._types import Array
from ..errors import DataError
from .cells import as_number, shown
from .columns import Column
from .headers import squashed
from .vocabulary import MATURITY, SEXES, folded

_ROMAN = {
    tens + ones: 10 * len(tens) + number
    for tens in ("", "x", "xx")
    for number, ones in enumerate(["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"])
}


def _word(cell: Any) -> str:
    value = np.fmin(*as_number(cell))
    return folded(shown(cell)).strip().rstrip(".") if np.isnan(value) else f"{value:g}"


def sexes(column: Column, codes: Mapping[Any, str | None] | None) -> Array:
    """The sex in each row, or None."""
    if codes is not None and not isinstance(codes, Mapping):
        raise DataError("sex_codes must be written like {1: 'male', 2: 'female', 0: None}.")
    absent, words = column.absent(), [_word(cell) for cell in column.cells]
    meanings, header = dict(SEXES), squashed(column.header)
    if "f" not in words and ("sexo" in header or not {"female", "femea"} & set(words)):
        meanings["h"] = "female"  # Hembra. Beside F it would be a hermaphrodite.
    if not {"m", "f"} & set(words) and ("b" in words or header not in ("sex", "sexo", "sexe")):
        meanings["j"] = "male"  # Jantan. Beside M or F it is a juvenile.
    if {"m", "f"} & set(words):
        del meanings["b"]
    for letter, sex in (("h", "female"), ("j", "male")):
        if letter in words and meanings.get(letter) == sex and not codes:
            column.note(f"{letter.upper()!r} was read as {sex}.")
    for code, meant in (codes or {}).items():
        if meant is not None:
            choice("A sex in sex_codes", meant, ("female", "male"))
        meanings[_word(str(code))] = meant
    unknown = ~absent & ~np.isin(words, list(meanings))
    guesses = {word: {"1": "male", "2": "female"}.get(word) for word in np.array(words)[unknown]}
    column.refuse(
        unknown,
        "{cell} could be either sex. Say what your codes mean, as in "
        "sex_codes={1: 'male', 2: 'female', 0: None}.",
        **({"sex_codes": {str(k): v for k, v in guesses.items()}} if len(guesses) < 9 else {}),
    )
    found = [None if gap else meanings[word] for word, gap in zip(words, absent, strict=True)]
    column.note_missing(np.array([sex is None for sex in found]))
    return column.spread(np.array(found, dtype=object))


def stage(word: str) -> float:
    """The number of a maturity stage such as 3, III or "stage 3a", or NaN."""
    if found := re.fullmatch(
        r"(?:(?:stage|estadio|estagio|stade|tkg) ?)?(\d\d?|[ivx]+)[a-d]?", word
    ):
        return float(found[1]) if found[1].isdigit() else _ROMAN.get(found[1], np.nan)
    return np.nan


def _likely_first(stages: Array) -> float:
    """The first mature stage of the usual scales: 3 of 1 to 5 or more, or 62 of ICES's 61 to 66."""
    return 62 if stages.min(initial=99) > 60 else min(3, stages.max(initial=1))


def maturities(column: Column, mature_from: int | str | None) -> Array:
    """1, 0 or NaN for each row."""
    absent = column.absent()
    words = np.where(absent, "", [_word(cell)[:40] for cell in column.cells])
    if {"m", "f"} <= set(words):
        column.refuse(
            words == "f",
            "M and F look like sexes, not maturity. Name the right columns in columns=, or give "
            "columns={'mature': None}.",
            columns={"mature": None},
        )
    stages = np.array([np.nan if "x" in word and word != "ix" else stage(word) for word in words])
    meanings = dict(MATURITY)
    if {"y", "t"} <= set(words):
        meanings["t"] = 0.0  # Ya and tidak.
    if "n" in words:
        meanings |= {"s": 1.0, "o": 1.0}  # Sí, sim and oui.
    values = np.array([meanings.get(word, np.nan) for word in words])
    staged = ~np.isnan(stages)
    if "m" in words:
        staged &= words != "i"  # Beside M it is for immature, and not a Roman one.
    unknown = ~absent & ~staged & ~np.isin(words, list(meanings))
    # A word that is common is a stage, and to leave out its fish would bend the ogive.
    common = column.spread(unknown).mean() > 0.05
    column.refuse(
        unknown,
        "{cell} does not say whether the fish is mature. Write yes or no, or number the stages and "
        "give mature_from=. If it stands for a missing value, give missing=[{cell}].",
        **({"columns": {"mature": None}} if common else {}),
    )
    if mature_from is not None:
        first = stage(_word(str(mature_from)))
        if np.isnan(first):
            raise DataError(f"mature_from must be a stage such as 3 or 'III', not {mature_from!r}.")
        values[staged] = stages[staged] >= first
        if staged.any():
            column.note(f"stages from {mature_from} up were read as mature.")
    else:
        # Ones alone could all be the first stage, and under "stage" so could ones beside zeros.
        header = squashed(column.header)
        staging = re.search("stage|stad|estagio|tkg", header)
        binary = not staging and ("0" in words or bool(re.search("mature|madur[oa]", header)))
        two_way = np.isin(words, ["0", "1"]) & binary
        doubtful = staged & ~two_way & (words != "i")
        column.refuse(
            doubtful & (stages > 1) if (stages > 1).any() else doubtful,
            "{cell} is a numbered stage, and scales differ. Give the first stage that is mature, "
            "as in mature_from=3 (or mature_from=1 if 1 means mature).",
            mature_from=int(_likely_first(stages[doubtful])),
        )
        values[two_way] = stages[two_way]
    column.note_missing(np.isnan(values))
    return column.spread(values)
