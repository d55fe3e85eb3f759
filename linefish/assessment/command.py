"""``linefish assess``."""

from __future__ import annotations

import argparse
import dataclasses
import os
import re
import warnings
from pathlib import Path
from typing import Any

from ..errors import AssumptionWarning, DataError
from .settings import Settings


def add_parser(commands: Any) -> None:
    """Add the command, with an option for each of the settings."""
    parser = commands.add_parser(
        "assess",
        help="assess a stock from your own files",
        description="Assess a stock from text files or workbooks, and write a report.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--fish",
        metavar="FILE",
        action="append",
        help="a row for each fish, or counts by length or age",
    )
    parser.add_argument(
        "--catches",
        metavar="FILE",
        nargs="+",
        action="extend",
        help="catches, effort or indices, by year or by trip; may be given more than once",
    )
    parser.add_argument("--example", action="store_true", help="use a simulated stock's files")
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the report")
    forms: dict[Any, dict[str, Any]] = {
        bool: {"action": argparse.BooleanOptionalAction},
        dict: {"nargs": "+", "action": "extend", "type": _pair, "metavar": "NAME=VALUE"},
        list[float]: {"nargs": "+", "type": float, "metavar": "X"},
        list[int]: {"nargs": "+", "type": int, "metavar": "YEAR"},
        list[str]: {"nargs": "+", "action": "extend", "metavar": "X"},
    }
    for option in dataclasses.fields(Settings):
        kind, words = option.metadata["kind"], option.metadata["help"].replace("%", "%%")
        usual = "" if option.default is None else f" (default: {option.default})"
        form = forms.get(kind, {"type": kind, "metavar": "X"})
        parser.add_argument(f"--{option.name.replace('_', '-')}", help=words + usual, **form)


def _pair(text: str) -> tuple[str, str | None]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} should be like length=FL")
    return name, value or None


def _pairs(pairs: list[tuple[str, str | None]], repeats: bool) -> dict[str, Any]:
    """Pairs as a dict. If a name `repeats`, its values make a list."""
    found: dict[str, list[str | None]] = {}
    for name, value in pairs:
        found[name] = [*found.get(name, []), value] if repeats and value else [value]
    return {name: values if len(values) > 1 else values[0] for name, values in found.items()}


def run(options: dict[str, Any]) -> None:
    """Assess, save the report, and print the findings."""
    from .data.reading import Doubts
    from .examples import example, save_templates
    from .options import as_options
    from .report import folder
    from .run import assessed

    _, out, wants_example = (options.pop(name) for name in ("command", "out", "example"))
    given = {name: value for name, value in options.items() if value is not None}
    for option in dataclasses.fields(Settings):
        if option.metadata["kind"] is dict and option.name in given:
            given[option.name] = _pairs(given[option.name], option.name != "sex_codes")
    if len(given.get("fish", ())) > 1:
        raise DataError("--fish takes one file. Put the fish in one table, with a column of years.")
    if "fish" in given:
        given["fish"] = given["fish"][0]
    if wants_example and given.keys() & {"fish", "catches"}:
        raise DataError("--example brings its own files. Leave it out to assess yours.")
    named = [given.get("fish"), *given.get("catches", ())]
    folder.check(Path(out).expanduser(), map(Path, filter(None, named)))
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):  # printed below
        try:
            settings = example() | given if wants_example else dict(given)
            files = settings.pop("fish", None), settings.pop("catches", None)
            assessment = assessed(*files, settings, strict=True)
        except Doubts as error:
            words = as_options(error.listing())
            if error.fix:
                again = {"example": wants_example or None, **given, **error.fix, "out": out}
                words += f"\n{error.advice('this command')}\n{_command(again)}"
            raise DataError(words) from None
        except DataError as error:
            raise DataError(as_options(str(error))) from None
        print(printable(repr(assessment)), flush=True)  # first, in case it cannot be saved
        page = assessment.save(out)
    if wants_example:
        print(f"The templates for your own data are in {save_templates(page.parent)}")
    print(f"The report is {page}")


def _command(given: dict[str, Any]) -> str:
    """The command with these options. ``start.py`` says how it was itself started."""
    from .options import option

    options = [option(name, value) for name, value in given.items() if value is not None]
    return " ".join([os.environ.get("LINEFISH_COMMAND", "linefish"), "assess", *options])


def printable(text: str) -> str:
    """A control character from a user's file must not drive the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)
