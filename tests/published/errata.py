"""Reads the errata, so that tests can hold them to the validation page."""

import re
from typing import NamedTuple

from tests.published import page

PAGE = page.PAGE.with_name("errata.md")
PLACE = re.compile(
    r"\b(table|figure|equation|section|chapter|appendix)s? "
    r"([IVX]+\b|A?\d+(?:\.\d+)*(?:\([a-z]\))?)",
    re.IGNORECASE,
)


class Erratum(NamedTuple):
    place: str
    printed: str
    right: str


def read():
    """The errata of each source."""
    sources, rows = {}, []
    for line in PAGE.read_text(encoding="utf-8").splitlines():
        if line.startswith("## "):
            rows = sources[line.removeprefix("## ")] = []
        elif line.startswith("| ") and not line.startswith("| Place |"):
            rows.append(Erratum(*(cell.strip() for cell in line.split("|")[1:-1])))
    return sources


def places(text):
    return [f"{kind} {name}".lower() for kind, name in PLACE.findall(text)]


def numbers(text):
    """The numbers in a text, without those of places, and without commas between thousands."""
    return set(page.NUMBER.findall(re.sub(r"(?<=\d),(?=\d{3})", "", PLACE.sub("", text))))


def lacking(file, rows):
    """The misprints with no erratum at their first place, or none there with their value."""
    source = next(source for source, files in page.SOURCES.items() if file in files)

    def covers(erratum, row):
        here = set(places(row.result)[:1]) & set(places(erratum.place))
        single = page.NUMBER.fullmatch(row.printed)
        return here and (not single or row.printed in numbers(erratum.printed))

    known = read()[source]
    misprints = [row for row in rows if row.kind == "misprint"]
    return [row for row in misprints if not any(covers(erratum, row) for erratum in known)]
