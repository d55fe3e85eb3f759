"""The ``linefish`` command."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from ._common import _files
from ._version import __version__
from .assessment import command
from .errors import DataError, FitError
from .teaching.marking import command as marking
from .teaching.publishing import book
from .teaching.workspace import course, lab


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a path may not fit the console's code page
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = _parser()
    try:
        if arguments[:1] == ["lab"] and not {"-h", "--help"} & set(arguments):
            _lab(arguments[1:])
        elif (options := parser.parse_args(arguments)).command == "book":
            _book(options.out.expanduser().resolve(), as_pdf=options.pdf, fresh=options.fresh)
        elif options.command == "assess":
            command.run(vars(options))
        elif options.command == "mark":
            marking.mark(options.folder, out=options.out, run=options.run, timeout=options.timeout)
        else:
            parser.print_help()
    except (DataError, FitError, book.BookError, OSError) as error:
        print(f"linefish: {command.printable(str(error))}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="linefish", description="A course in assessing line fisheries from little data."
    )
    parser.add_argument("--version", action="version", version=f"linefish {__version__}")
    commands = parser.add_subparsers(dest="command")
    commands.add_parser(
        "lab",
        parents=[_lab_options()],
        help="open the course in JupyterLab",
        usage="linefish lab [DIR] [--copy-only] [--no-solutions] [JupyterLab's options]",
        description="Copy the course to DIR (by default linefish-course in your home folder) and "
        "open JupyterLab there. Files that you have changed are never overwritten. Other "
        "options, such as --port 8890 or --no-browser, pass to JupyterLab.",
    )
    building = commands.add_parser(
        "book",
        help="build the course as a book of web pages",
        description="Run the chapters and write a book that needs no network to read. What has "
        "not changed is reused from .linefish-cache in your home folder, or from the folder named "
        "in the environment variable LINEFISH_CACHE. You may delete that folder.",
    )
    building.add_argument(
        "--out",
        type=Path,
        default=Path("linefish-book"),
        metavar="DIR",
        help="where to write it (default: linefish-book)",
    )
    building.add_argument(
        "--pdf", action="store_true", help="also print the book to linefish.pdf in DIR"
    )
    building.add_argument(
        "--fresh", action="store_true", help="run every notebook and write every page again"
    )
    command.add_parser(commands)
    marking.add_parser(commands)
    return parser


def _lab_options() -> argparse.ArgumentParser:
    """The options of ``lab`` that are not JupyterLab's."""
    parser = argparse.ArgumentParser(prog="linefish lab", add_help=False, allow_abbrev=False)
    parser.add_argument(
        "--copy-only", action="store_true", help="copy the course, and do not start JupyterLab"
    )
    parser.add_argument(
        "--solutions",
        action=argparse.BooleanOptionalAction,
        help="hand out the worked solutions, or leave them out; the folder remembers",
    )
    return parser


def _book(out: Path, *, as_pdf: bool, fresh: bool) -> None:
    if as_pdf:
        from .teaching.publishing import pdf

        pdf.require()  # before the build, which is long
        _files.check([out / book.PDF])
    print(f"The book is ready. Open {book.build(out, fresh=fresh)} in a browser.", flush=True)
    if as_pdf:
        print(f"The PDF is {pdf.write(out)}")


def _lab(arguments: list[str]) -> None:
    ours, rest = _lab_options().parse_known_args(arguments)
    name, options = lab.split_folder(rest)
    if ours.copy_only and options:
        raise DataError(f"--copy-only does not start JupyterLab, so it cannot use {options[0]}.")
    folder = Path(name).expanduser().resolve() if name else Path.home() / "linefish-course"
    changes = course.install(folder, solutions=ours.solutions)
    print(f"Your course is in {folder}")
    if changes.added or changes.updated:
        print(f"Files added: {len(changes.added)}. Unedited files updated: {len(changes.updated)}.")
    for edited, newer in changes.newer.items():
        print(f"You have changed {edited}, so it was kept. Its newer version is {newer}")
    if course.withholds_solutions(folder):
        print("The worked solutions are left out.")
    for edited in changes.kept:
        print(f"You have changed {edited}, so it was kept.")
    for why in changes.locked:
        print(f"The course could not be brought fully up to date. {why}")
    if ours.copy_only:
        return
    print("Starting JupyterLab. To stop it, press Ctrl+C twice here.", flush=True)
    lab.launch(folder, options)
