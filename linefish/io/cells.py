"""What one cell can mean: a number, a date, a missing value or nothing usable."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime
from typing import TypeAlias

from .vocabulary import MONTHS, folded


@dataclass(frozen=True)
class Broken:
    """A cell that cannot be read. It is an error only if its column is used."""

    text: str
    trouble: str


Cell: TypeAlias = str | float | datetime | Broken

# The first set is missing anywhere. The second could be a name, so it is not missing among names.
MISSING = {"", "na", "n/a", "n.a.", "<na>", "nan", "nat", "null", "-", "--", "---", "–", "—", "."}
MISSING |= {"?", "\\n"}
MISSING_VALUE = MISSING | {"none", "nd", "n.d.", "n/d", "no data", "missing", "unknown", "unk"}
MISSING_VALUE |= {"not recorded", "not measured", "not available", "not determined", "not aged"}
MISSING_VALUE |= {
    "undetermined",
    "unreadable",
    "not read",
    "no otolith",
    "s/d",
    "sin dato",
    "sin datos",
    "sem dados",
}

_ERROR = re.compile(
    r"#(N/A|NV|DIV/0!|(VALUE|REF|NUM|NULL|SPILL|CALC|WERT|VALEUR|VALOR)!|NAME\?|##+)|Err:\d{3}"
)
# Full-width letters become plain ones, and characters that cannot be seen are removed.
_PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | dict.fromkeys(
    (0xAD, 0x200B, 0x200E, 0x200F, 0xFEFF)
)


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands} '’])\d{{3}}(?:\1\d{{3}})*"
    plain = rf"(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?"
    return re.compile(rf"[-+]?(?:{plain}|{grouped}(?:[{decimal}]\d*)?)", re.ASCII)


_POINT, _COMMA = _pattern(".", ","), _pattern(",", ".")
_FROM_POINT, _FROM_COMMA = str.maketrans("", "", ", '’"), str.maketrans(",", ".", ". '’")

_TIME = re.compile(r"[ t](\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc|[-+][\d:]+)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(?<=\d)(st|nd|rd|th)\b")
_DATE = re.compile(r"(\d{1,4}|[a-z]{3,9})[-/., ]+(\d{1,4}|[a-z]{3,9})(?:[-/., ]+(\d{1,4}))?", re.A)
_CLOCK = re.compile(
    r"(?:(\d{1,5}) days?,? )?(\d{1,7})(?::| ?h ?)([0-5]?\d)(?: ?min| ?m|:([0-5]\d(?:\.\d+)?))?",
    re.A,
)
_SPAN = re.compile(r"[\[(]?\d+(?:[.,]\d+)? ?[-–/,] ?<?\d+(?:[.,]\d+)?[\])]?")


def tidied(cell: Cell) -> Cell:
    """A cell with its spaces and accents in one form, and a spreadsheet's error marked."""
    if not isinstance(cell, str):
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_PLAIN)
    cell = " ".join(cell.replace("\0", "").split())
    return spreadsheet_error(cell) if cell[:1] in "#E" and _ERROR.fullmatch(cell) else cell


def spreadsheet_error(text: str) -> Broken:
    return Broken(text, f"the cell holds the error {text}. Mend its formula, or empty the cell.")


def shown(cell: Cell) -> str:
    """A cell as text."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell.text if isinstance(cell, Broken) else str(cell).removesuffix(" 00:00:00")


def as_number(cell: Cell) -> tuple[float, float]:
    """The cell's value if the decimal mark is a point, and if it is a comma. NaN if it has none."""
    point = comma = math.nan
    if isinstance(cell, float):
        point = comma = cell
    elif isinstance(cell, str) and len(cell) < 100:
        if cell.isdecimal():
            return float(cell), float(cell)
        cell = cell.replace("−", "-")
        if _POINT.fullmatch(cell):
            point = float(cell.translate(_FROM_POINT))
        if _COMMA.fullmatch(cell):
            comma = float(cell.translate(_FROM_COMMA))
    return (math.nan, math.nan) if math.isinf(point) or math.isinf(comma) else (point, comma)


def is_number(cell: Cell) -> bool:
    return not all(map(math.isnan, as_number(cell)))


def full_year(digits: str) -> int:
    """A year written with four digits, or with two, which are taken as 1950 to 2049."""
    return int(digits) + (0 if len(digits) == 4 else 2000 if int(digits) < 50 else 1900)


def as_date(cell: Cell) -> tuple[datetime | None, datetime | None]:
    """The cell's date if the day is written before the month, and if it is written after."""
    if isinstance(cell, datetime):
        return cell, cell
    if not isinstance(cell, str) or len(cell) > 50:
        return None, None
    text, clock = _WEEKDAY.sub("", folded(cell)), (0, 0, 0)
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[4] == "pm") if time[4] else int(time[1])
        text, clock = text[: time.start()].rstrip(","), (hour, int(time[2]), int(time[3] or 0))
    if not (parts := _DATE.fullmatch(text)):
        return None, None

    def date(year: str, month: str, day: str) -> datetime | None:
        try:
            found = datetime(full_year(year), int(MONTHS.get(month, month)), int(day), *clock)
        except ValueError:
            return None
        return found if len(year) in (2, 4) and 1700 <= found.year <= 2200 else None

    a, b, c = parts.groups()
    if c is None:
        only = date(b, a, "1") if a in MONTHS and len(b) == 4 else None
    elif a.isdigit() and len(a) == 4:
        only = date(a, b, c)
    elif a in MONTHS or b in MONTHS:
        only = date(c, a, b) if a in MONTHS else date(c, b, a)
    else:
        return date(c, b, a), date(c, a, b)
    return only, only


def as_hours(cell: Cell) -> float:
    """The hours in a duration such as ``5:30``, ``5h30`` or ``PT05H30M00S``, or NaN."""
    text = cell.lower() if isinstance(cell, str) else ""
    if not (found := _CLOCK.fullmatch(re.sub(r"^pt(\d+)h(\d+)m([\d.]+)s$", r"\1:\2:\3", text))):
        return math.nan
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
    return 24 * days + hours + minutes / 60 + seconds / 3600


def duration(days: float) -> str:
    """A spreadsheet's time as text, with the hours running on past 24."""
    minutes, seconds = divmod(round(days * 86400), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"


def is_value(cell: Cell) -> bool:
    """Whether the cell is a number, a date, a duration, or a span such as a class or a season."""
    if is_number(cell) or any(as_date(cell)):
        return True
    return isinstance(cell, str) and bool(_SPAN.fullmatch(cell) or as_hours(cell) >= 0)


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING_VALUE
