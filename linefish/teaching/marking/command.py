"""``linefish mark``."""

from __future__ import annotations

import contextlib
import itertools
import math
import operator
import os
import shutil
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ..._common import _files, _workbooks
from ..._common._progress import progress
from ...errors import DataError
from . import handed_in
from .table import Table, one_line

TIMEOUT = 120.0  # seconds for a notebook


def add_parser(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "mark",
        help="make a table of a class's exercises",
        description="Read the notebooks handed in, and give a table of learners by exercises, on "
        "the screen, as a workbook and as CSV. No code is run unless you ask.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "folder", metavar="DIR", help="holds a folder for each learner, or files named after them"
    )
    parser.add_argument(
        "--run",
        action="store_true",
        help="ignore the saved outputs, and run the learners' code with your own rights",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        metavar="SECONDS",
        help=f"the time that --run allows each notebook (default: {TIMEOUT:g})",
    )
    parser.add_argument(
        "--out",
        metavar="FILE",
        help="a new CSV or xlsx file; the other goes beside it (default: marks.csv in DIR)",
    )


def mark(name: str, *, out: str | None, run: bool, timeout: float | None) -> None:
    """Mark the notebooks in the folder `name`, print the table and save it."""
    from ..exercises.exercise import catalogue
    from . import advice

    if timeout is not None and not run:
        raise DataError("--timeout limits the time of --run. Add --run, or leave it out.")
    if timeout is not None and not 0 < timeout < math.inf:
        raise DataError(f"--timeout must be a number of seconds above 0, not {timeout:g}.")
    folder = Path(name).expanduser().resolve()
    pile = handed_in.collect(folder)
    file = Path(out).expanduser().absolute() if out else folder / "marks.csv"
    if out and os.path.lexists(file):
        raise DataError(f"{file} exists, and was left alone. Give --out the name of a new file.")
    if not file.parent.is_dir():
        raise DataError(f"{file.parent} is not a folder that can be written to. Use --out FILE.")
    try:
        _files.check([_place(file, b"")])
    except OSError as error:
        raise DataError(f"{error} To save the marks elsewhere, use --out FILE.") from None

    if run:
        results = _rerun_all(pile.scripts, timeout or TIMEOUT)
    else:
        results = [(handed_in.saved(script), []) for script in pile.scripts]
    known = catalogue()
    found: list[tuple[str, dict[str, str]]] = []
    for script, (statuses, troubles) in zip(pile.scripts, results, strict=True):
        found.append((script.learner, statuses))
        if unknown := sorted(statuses.keys() - known.keys()):
            troubles.append(f"This linefish has no exercise {', '.join(unknown[:5])}.")
        pile.problems += [(script.learner, script.path, words) for words in troubles]
    problems = [
        (who, f"{who if path == folder else path.relative_to(folder).as_posix()}: {words}")
        for who, path, words in pile.problems
    ]
    retired = {key for key, exercise in known.items() if exercise.retired}
    basis = "a new run" if run else "saved outputs"
    table = Table.of(pile.learners, found, known, problems, basis, retired)

    print(table.as_text(shutil.get_terminal_size().columns), end="\n\n")
    if not run:
        print("These marks are from saved outputs, which can be stale or forged.")
        print("Add --run to run the notebooks afresh.")
    text, book, *pages = _save(table, file, advice.gathered(pile.scripts, known))
    print(f"The table is in {one_line(str(text))}")
    print(f"For Excel, open {one_line(str(book))}")
    for page in pages:
        print(f"The learners' written advice is in {one_line(str(page))}")


def _rerun_all(
    scripts: list[handed_in.Script], timeout: float
) -> list[tuple[dict[str, str], list[str]]]:
    from ..._checking._inputs import counted
    from .rerun import rerun

    print(f"Running {counted(len(scripts), 'notebook')}, each for up to {timeout:g} s.", flush=True)
    cancelled = threading.Event()
    # Half of the processors, so that one notebook's loop does not use up another's time.
    pool = ThreadPoolExecutor(min(4, max(1, (os.cpu_count() or 1) // 2)))
    try:
        jobs = [pool.submit(rerun, script, timeout, cancelled) for script in scripts]
        for job in progress(jobs, "Marking"):
            while not job.done():  # on Windows, Ctrl+C cannot break an endless wait
                cancelled.wait(0.05)
        return [job.result() for job in jobs]
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)


def _save(table: Table, first: Path, written: dict[str, dict[str, str]]) -> list[Path]:
    """Write the CSV file, the workbook and any advice, and return their paths in that order."""
    from ..exercises.exercise import catalogue
    from . import advice

    sheets: dict[str, Any] = {"Marks": table.rows()}
    if written:
        sheets["Advice"] = advice.as_rows(written)
    text, book = table.as_csv(), _workbooks.workbook(sheets)
    named_book = first.suffix.lower() == ".xlsx"
    text_file = _place(first.with_suffix(".csv") if named_book else first, text)
    book_file = first if named_book else text_file.with_suffix(".xlsx")
    files = {text_file: text, _place(book_file, book, _workbooks.same): book}
    if written:
        page = advice.as_page(written, catalogue())
        files[_place(first.with_name(f"{first.stem}-advice.html"), page)] = page
    _files.write({path: content for path, content in files.items() if not os.path.lexists(path)})
    return list(files)


def _place(first: Path, content: bytes, same: Callable[[bytes, bytes], bool] = operator.eq) -> Path:
    """The first of name, name-2, name-3 that is free or already holds this content."""
    numbers, path = itertools.count(2), first
    while os.path.lexists(path):
        with contextlib.suppress(PermissionError):  # one that is held shut counts as taken
            if path.is_file() and same(content, _files.read(path)):
                break
        path = first.with_stem(f"{first.stem}-{next(numbers)}")
    return path
