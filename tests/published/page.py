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
            "not checked against that book. Figure A5.1 is missing from the scan, so only regions "
            "1 and 8 of Schnute's curves are confirmed. We number the other six in order round "
            "the plane.",
        ),
        "test_manual_vpa": (
            "Virtual population analysis",
            "The rows of Table 2 from 1973 lost their places in the scan, and are not compared. "
            "Table 4's mean over all ages leaves out the cells in which $F$ is zero, which "
            "chapter 07 counts.",
        ),
        "test_manual_ages": (
            "Keys and catch curves",
            "The manual does not say how it found the regression's standard errors. Leaving out "
            "one age at a time gives both. The usual formula gives smaller ones.",
        ),
        "test_manual_tagging": ("Tags", ""),
        "test_manual_hooks": ("Hook selectivity", "The experiment's catches are not printed."),
    },
    "Bergh (1986)": {
        "test_bergh_foodweb": (
            "The food web",
            "These set printed totals beside the sums of their known parts. Table 2.8 is in "
            "thousand t of carbon a year.",
        ),
        "test_bergh_catch_at_age": (
            "Catch-at-age",
            "The hake fits leave out the empty cells of the table, as he did. Our estimate of "
            "the effort's s.d. divides by the degrees of freedom left, and his by the years.",
        ),
        "test_bergh_guano": (
            "Guano and the pilchard",
            "The other islands' records are not tabulated, so Table 6.2 and the correlations of "
            "section 6.4 cannot be checked. The pilchard's masses at age are not printed, and ours "
            "are assumed. He left out 55 of the 84 zeros in Table 7.2, without saying which, and "
            "we leave out all. Counting them instead halves the stock of 1950, but leaves the "
            "fall from 1960 and $b_2$ as they are.",
        ),
        "test_bergh_recruitment": (
            "Recruitment and yield",
            "The pilchard's rows start from his printed curve, with assumed masses. The hake's "
            "start from his data and settings, with year classes to 1981. Its spawners, and "
            "the lighter pilchard, have masses interpolated to the start of the year. "
            "Chapter 20 explains why its own figures differ. Our "
            "variance about a curve has $n - 2$ degrees of freedom, and his has $n - 3$.",
        ),
    },
    "Sparre and Venema (1998)": {
        "test_manual_mortality_from_ages": ("Mortality from ages, effort and life history", ""),
        "test_sparre_lengths": (
            "Mortality from lengths",
            "The scan does not show clearly which classes Table 4.5.4.1 fits. We take 23 to 43 cm. "
            "The limits printed there and in Table 4.4.6.1 are too narrow, as each point "
            "contains the next: see chapter 15.",
        ),
    },
    "Beyer, Kirchner and Holtzhausen (1999)": {
        "test_beyer": ("Growth from tags", ""),
        "test_beyer_mortality": (
            "The simulation",
            "Table 2 does not give $t_0$, and we take 0. With −2.4, fish with $k$ = 0.4 would be "
            "43 cm long at age 0. Section 3.4.3 rests on 100 random runs, so we allow two of its "
            "standard errors.",
        ),
    },
    "Mertens (1978)": {
        "test_mertens_projection": (
            "The hake model",
            "Growth, mass at length, catchability q and the line of Figure 4.3 are not printed, "
            "nor are the inputs to Tables 6.1 to 6.3. Settings called *inferred* were fitted to "
            "his results, so those rows are reconstructions and not tests. *Our own* are those "
            "that chapter 21 assumes or estimates from the data. Table 8.1's predictions are "
            "corrected as in the errata. In equation 4.4 we take $50L_c$ to belong to the mesh in "
            "use. For Table 6.3 we take q from his slope, give the VPA the true terminal F, and "
            "use Bergh's effort for the years that section 6.2 names. That choice matters: "
            "1964 to 1974 gives a fall of 0.21.",
        ),
    },
}
HEADINGS = {file: heading for files in SOURCES.values() for file, (heading, _) in files.items()}

# What a source's headlines lack, because its data were not printed.
BEYOND_REACH = {
    "Butterworth and others (1989), the manual": (
        "Its verdict from the elf's catch rates (Figure 10) cannot be checked, and nor can Figures "
        "1, 8 and 15, as their inputs are not tabulated."
    ),
    "Beyer, Kirchner and Holtzhausen (1999)": (
        r"Their $M_\infty$ for the real steenbras cannot be checked, as its lengths are not "
        "tabulated. The kob's is worked from it."
    ),
}

OPENING = """\
# Validation

This page sets the results that the sources print beside those of linefish. Each is written by \
the test that checks it."""
VERDICTS = """\
## The verdicts

| Verdict | Meaning |
|---|---|
| Agrees | Ours rounds to the printed digits, or bears out what is said in words |
| Close | Ours is within the tolerance shown |
| Rounding | The printed digits are coarser than they look, or the source's own rounded figures \
give its value |
| Misprint | The source, or its scan, is demonstrably wrong. The [errata](errata.md) give the \
numbers, and the misprinted equations, which are not counted here |
| Missing input | The source does not print something that the result needs, so ours rests on an \
assumption |
| Unexplained | We have not shown why they differ |

A table or series counts as one result, and its row gives the largest difference. Rates are per \
year. The remaining results follow, with the differences first in each table. The tests in \
`tests/peers` also compare linefish with R packages, and are not listed here."""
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


def summary(sections):
    kinds = [row.kind for rows in sections.values() for row in rows if row.headline]
    same, close = map(kinds.count, AGREEMENTS)
    return (
        f"Of the {len(kinds)} headline results, **{same} agree, {close} are close and "
        f"{len(kinds) - same - close} differ**. The table counts all the results, by "
        "[verdict](#the-verdicts) and by first author."
    )


def counts(sections):
    sources = [[row for file in files for row in sections[file]] for files in SOURCES.values()]
    names = [source.split()[0].rstrip(",") for source in SOURCES]
    lines = [f"| Verdict | {' | '.join(names)} |", "|---|" + "--:|" * len(names)]
    for kind in KINDS:
        found = [str(sum(row.kind == kind for row in rows)) for rows in sources]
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
        leading += [f"**{source}.** {BEYOND_REACH.get(source, '')}".strip(), table(headlines)]
    blocks = [OPENING, summary(sections), counts(sections), *leading, VERDICTS, *rest, CLOSING]
    return "\n\n".join(filter(None, blocks))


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
