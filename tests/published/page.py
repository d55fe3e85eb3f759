"""The validation page: its text, how to read it back, and when it is out of date."""

import re

from tests.published.comparison import AGREEMENTS, DIFFERENCES, Row, decimals
from tests.support import ROOT

PAGE = ROOT / "manual" / "reference" / "validation.md"
COMMAND = "python -m tests.published.generate"

# Each file that uses `compare` has a section: its heading, and what the reader must know of it.
SOURCES = {
    "Butterworth and others (1989), the manual": {
        "test_manual_growth": (
            "Curves and growth",
            "The cisco's masses are not printed. Ours are attributed to Ricker (1975), and were "
            "not checked against that book.",
        ),
        "test_manual_vpa": (
            "Virtual population analysis",
            "The rows of Table 2 from 1973 lost their places in the scan, and are not compared.",
        ),
        "test_manual_ages": ("Keys and catch curves", ""),
        "test_manual_tagging": ("Tags", ""),
        "test_manual_hooks": ("Hook selectivity", "The experiment's catches are not printed."),
    },
    "Bergh (1986)": {
        "test_bergh_foodweb": ("The food web", "These set printed totals beside their parts."),
        "test_bergh_catch_at_age": (
            "Catch-at-age",
            "The recruitments behind Tables 4.5 and 4.6 are not printed. Ours are steady.",
        ),
        "test_bergh_guano": (
            "Guano and the pilchard",
            "Most cells of Tables 6.4 and 6.5 agree only roughly, and are not compared here. The "
            "pilchard's masses at age are not printed. Ours are assumed.",
        ),
        "test_bergh_recruitment": (
            "Recruitment and yield",
            "The hake's selectivity is not printed. Ours is assumed.",
        ),
    },
    "Sparre and Venema (1998)": {
        "test_manual_mortality_from_ages": ("Mortality from ages, effort and life history", ""),
        "test_sparre_lengths": ("Mortality from lengths", ""),
    },
    "Beyer, Kirchner and Holtzhausen (1999)": {
        "test_beyer": ("Growth from tags", ""),
        "test_beyer_mortality": (
            "The simulation",
            "For Table 2 we fit 45 to 55 cm, or the range in a footnote. Its note gives 40 to "
            "55 cm, which does not reproduce it.",
        ),
    },
    "Mertens (1978)": {
        "test_mertens_projection": (
            "The hake model",
            "Growth and catchability are not printed, so ours are estimated. The tests check "
            "his findings, as his predictions cannot be matched digit for digit.",
        ),
    },
}
HEADINGS = {file: heading for files in SOURCES.values() for file, (heading, _) in files.items()}

OPENING = """\
# Validation

This page sets results that the sources print beside those that linefish computes. Each row is \
written by the test that checks it."""
CLOSING = f"""\
## Updating this page

Do not edit it by hand. In a checkout with the test packages installed, run `{COMMAND}`. The \
tests fail if the page is out of date. They let our values move by one in the last digit shown, \
as that can vary between computers.
"""
KINDS = (*AGREEMENTS, *DIFFERENCES)
HEAD = "| Result | Printed | Ours | Verdict |"
NUMBER = re.compile(r"−?\d+(?:\.\d+)?")
LINK = re.compile(r"\[(.*)\]\(\S*#([\w-]+)\)")


def anchor(heading):
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def as_listed(row):
    """A row as the page holds it: a misprint's numbers are left to the errata."""
    return row._replace(printed="", ours="") if row.kind == "misprint" else row


def line(row, source, heading):
    row, verdict = as_listed(row), row.kind.capitalize()
    if row.kind == "misprint":
        verdict = f"[{verdict}](errata.md#{anchor(source)})"
    result = f"[{row.result}](#{anchor(heading)})" if row.headline else row.result
    return f"| {result} | {row.printed} | {row.ours} | {verdict}{row.why and '. '}{row.why} |"


def table(lines):
    return "\n".join([HEAD, "|---|--:|--:|---|", *lines]) if lines else ""


def counts(sections):
    names = [source.split()[0].rstrip(",") for source in SOURCES]
    lines = [f"| Verdict | {' | '.join(names)} |", "|---|" + "--:|" * len(names)]
    for kind in KINDS:
        found = [
            str(sum(row.kind == kind for file in files for row in sections[file]))
            for files in SOURCES.values()
        ]
        lines.append(f"| {kind.capitalize()} | {' | '.join(found)} |")
    return "\n".join(lines)


def render(sections):
    """The page, from the rows of each test file."""
    leading, rest = ["## Headline results"], []
    for source, files in SOURCES.items():
        headlines = []
        rest.append(f"## {source}")
        for file, (heading, note) in files.items():
            headlines += [line(row, source, heading) for row in sections[file] if row.headline]
            rows = [row for row in sections[file] if not row.headline]
            rows.sort(key=lambda row: -KINDS.index(row.kind))
            rest += [f"### {heading}", note, table([line(row, source, heading) for row in rows])]
        leading += [f"**{source}**", table(headlines)]
    return "\n\n".join(filter(None, [OPENING, counts(sections), *leading, *rest, CLOSING]))


def parse(text):
    """The rows of each test file, from the page. A headline links to its file's section."""
    files = {anchor(heading): file for file, heading in HEADINGS.items()}
    sections, section, inside = {file: [] for file in HEADINGS}, None, False
    for text_line in text.splitlines():
        if text_line.startswith("#"):
            section = anchor(text_line.lstrip("# "))
        elif inside and text_line.startswith("| "):
            result, printed, ours, verdict = (cell.strip() for cell in text_line.split("|")[1:-1])
            kind, _, why = verdict.partition(". ")
            kind = LINK.sub(r"\1", kind).lower()
            link = LINK.fullmatch(result)
            result, home = link.groups() if link else (result, section)
            if home in files:
                sections[files[home]].append(Row(result, printed, ours, kind, why, bool(link)))
        inside = text_line == HEAD or (inside and text_line.startswith("|"))
    return sections


def alike(one, other):
    """Whether two cells are equal, but for one in the last digit of their first number."""
    a, b = NUMBER.search(one), NUMBER.search(other)
    if not (a and b):
        return one == other
    steps = [int(found[0].replace("−", "-").replace(".", "")) for found in (a, b)]
    return (
        NUMBER.sub("#", one, count=1) == NUMBER.sub("#", other, count=1)
        and decimals(a[0]) == decimals(b[0])
        and abs(steps[0] - steps[1]) <= 1
    )


def unmatched(rows, others):
    """The rows that have no counterpart among the others."""

    def match(a, b):
        return a._replace(ours="") == b._replace(ours="") and alike(a.ours, b.ours)

    return [row for row in rows if not any(match(as_listed(row), as_listed(b)) for b in others)]
