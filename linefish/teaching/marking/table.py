"""The table of learners by exercises, for the screen and for files. Learners' text stays text."""

from __future__ import annotations

import csv
import io
import re
import textwrap
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from ...assessment.command import printable

SIGNS = {  # each status and its sign on the screen, the best first
    "correct": "ok",
    "unfinished": "part",
    "wrong": "x",
    "error": "err",
    "timed out": "time",
    "unattempted": "-",
    "not run": "?",
    "missing": ".",
}


def one_line(text: str) -> str:
    """A learner's text, made safe to print."""
    return printable(text).replace("\n", "?")


@dataclass
class Table:
    """The marks of a class."""

    keys: list[str]
    marks: dict[str, dict[str, str]]  # by learner, then by exercise
    problems: list[tuple[str, str]]  # who, and what
    basis: str
    retired: Collection[str] = ()

    @classmethod
    def of(
        cls,
        learners: Iterable[str],
        found: list[tuple[str, dict[str, str]]],
        known: Iterable[str],
        problems: list[tuple[str, str]],
        basis: str,
        retired: Collection[str] = (),
    ) -> Table:
        """Join the notebooks' statuses. Of a learner's several notebooks, the best counts.

        The columns are all the `known` exercises of each chapter that anyone handed in. One that is
        `retired` counts only for those whose sheets have it.
        """
        chapters = {key.partition(".")[0] for _, statuses in found for key in statuses}
        gone = set(retired).difference(*(statuses for _, statuses in found))
        keys = sorted(
            (key for key in set(known) - gone if key.partition(".")[0] in chapters), key=natural
        )
        marks = {name: dict.fromkeys(keys, "missing") for name in sorted(learners, key=natural)}
        for learner, statuses in found:
            row = marks[learner]
            for key in row.keys() & statuses.keys():
                row[key] = next(status for status in SIGNS if status in (row[key], statuses[key]))
        problems = sorted(problems, key=lambda problem: natural(problem[0]))
        return cls(keys, marks, problems, basis, retired)

    def _out_of(self, row: Mapping[str, str]) -> int:
        return sum(status != "missing" or key not in self.retired for key, status in row.items())

    def as_text(self, width: int) -> str:
        """The table in blocks that fit `width`, then its key and the problems."""
        side = max(len(one_line(name)) for name in ["learner", *self.marks])
        column = 1 + max(map(len, [*self.keys, *SIGNS.values()]))
        blocks: list[list[str]] = [[]]
        room = max(1, (width - side - 11) // column)
        for key in self.keys:
            if len(blocks[-1]) == room:
                blocks.append([])
            blocks[-1].append(key)

        def line(name: str, total: str, cells: Iterable[str]) -> str:
            return f"{one_line(name):<{side}} {total:>8} " + "".join(c.rjust(column) for c in cells)

        lines = []
        for block in blocks:
            lines.append(line("learner", "correct", block))
            for name, row in self.marks.items():
                total = f"{_correct(row)}/{self._out_of(row)}"
                lines.append(line(name, total, (SIGNS[row[key]] for key in block)))
            lines.append("")
        used = {status for row in self.marks.values() for status in row.values()}
        legend = "   ".join(f"{sign} = {word}" for word, sign in SIGNS.items() if word in used)
        lines += textwrap.wrap(legend, max(width, 20))
        if self.problems:
            lines += ["", "Problems:", *(f"  {one_line(words)}" for _, words in self.problems)]
        return "\n".join(lines)

    def rows(self) -> list[list[str | int]]:
        """The table for a spreadsheet, with no header that looks like a date."""
        headers = [f"exercise {key}" for key in self.keys]
        rows: list[list[str | int]] = [
            ["learner", "correct", "out of", *headers, "marked from", "problems"]
        ]
        for name, row in self.marks.items():
            problems = " | ".join(words for who, words in self.problems if who == name)
            rows.append(
                [name, _correct(row), self._out_of(row), *row.values(), self.basis, problems]
            )
        return rows

    def as_csv(self) -> bytes:
        """The table with commas, and the byte-order mark by which Excel knows UTF-8."""
        file = io.StringIO()
        csv.writer(file).writerows([_inert(str(cell)) for cell in row] for row in self.rows())
        return file.getvalue().encode("utf-8-sig", errors="replace")


def _correct(row: Mapping[str, str]) -> int:
    return sum(status == "correct" for status in row.values())


def natural(text: str) -> tuple[str, str]:
    """An order in which 2 comes before 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), text.casefold()), text


def _inert(text: str) -> str:
    """Quote what would start a formula, also where a spreadsheet splits cells at semicolons."""
    return re.sub(r"""(^|;)(?=[\s"]*[-=+@])""", r"\1'", one_line(text))
