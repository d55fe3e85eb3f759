"""The command that runs the trials, and prints their scores as Markdown tables."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from .._checking import _inputs
from .._common import _files, _workbooks
from ..errors import DataError
from .scoring import HIGH, LOW, scores
from .stocks import CASES
from .trials import run

_FORMS = {"error": ".2f", "bias": "+z.2f", "coverage": ".0%", "flagged": ".0%", "cleared": ".0%"}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run ``python -m linefish.testing_ground``. A bad option ends it with status 1 or 2."""
    parser = argparse.ArgumentParser(
        prog="python -m linefish.testing_ground",
        description="Try linefish assess on simulated stocks, and score it against their truth.",
    )
    add = parser.add_argument
    add("--stocks", type=int, default=200, metavar="N", help="how many (default: 200)")
    names = ", ".join(f'"{case}"' for case in CASES)
    add("--cases", nargs="+", default=CASES, metavar="CASE", help=f"any of {names} (default: all)")
    add("--seed", type=int, default=1, metavar="S", help="the seed of the stocks (default: 1)")
    add("--workers", type=int, default=1, metavar="W", help="processes, or -1 for one on each core")
    add("--save", type=Path, metavar="FILE", help="a CSV or xlsx file for every stock's row")
    options = parser.parse_args(arguments)
    try:
        _inputs.whole("--stocks", options.stocks, at_least=1)
        _inputs.whole("--seed", options.seed)
        # Checked first, as the run is long.
        if options.save and (options.save.is_dir() or not options.save.parent.is_dir()):
            raise DataError(f"--save needs a file in a folder that exists, not {options.save}.")
        saved = [options.save.resolve()] if options.save else []
        _files.check(saved)
        table = run(options.stocks, cases=options.cases, rng=options.seed, workers=options.workers)
        print(f"{_inputs.counted(options.stocks, 'simulated stock')}, from seed {options.seed}.\n")
        print(markdown(scores(table)))
        _files.write({path: _content(table, path) for path in saved})
    except (DataError, OSError) as error:
        parser.exit(1, f"{error}\n")
    return 0


def _content(table: pd.DataFrame, path: Path) -> bytes:
    if path.suffix.lower() == ".xlsx":
        return _workbooks.of_table("Stocks", table)
    return table.to_csv(index=False).encode()


def markdown(scored: pd.DataFrame) -> str:
    """The scores as tables, with a row for each case and the methods side by side in each cell."""
    accuracy = {
        "estimates": "Estimates",
        "error": "Median error",
        "bias": "Bias",
        "coverage": "Truth in interval",
    }
    verdicts = {"": "Stocks", "_flagged": "Flagged", "_cleared": "Cleared"}
    tables = {
        "Spawning ratio": {f"spawning_{end}": head for end, head in accuracy.items()},
        "Biomass ratio": {f"biomass_{end}": head for end, head in accuracy.items()},
        f"Stocks under {LOW} on both": {f"low{end}": head for end, head in verdicts.items()},
        f"Stocks over {HIGH} on both": {f"high{end}": head for end, head in verdicts.items()},
    }
    methods = " / ".join(scored.index.unique("method"))
    parts = [f"Pairs are {methods}. A dash means that there is nothing to score."]
    for title, columns in tables.items():
        lines = [f"| Case | {' | '.join(columns.values())} |", "|---|" + "--:|" * len(columns)]
        for case, rows in scored.groupby(level="case", sort=False):
            lines.append(f"| {case} | {' | '.join(_cell(rows, name) for name in columns)} |")
        parts += [f"**{title}**", "\n".join(lines)]
    failed = [
        f"{case}, {_cell(rows, 'failures')}"
        for case, rows in scored.groupby(level="case", sort=False)
        if rows["failures"].any()
    ]
    return "\n\n".join([*parts, f"Failures: {'; '.join(failed) or 'none'}."])


def _cell(rows: pd.DataFrame, name: str) -> str:
    if name in ("low", "high"):  # the methods share their stocks
        return str(rows[name].iloc[0])
    form = _FORMS.get(name.rpartition("_")[2], "d")
    return " / ".join("-" if pd.isna(value) else format(value, form) for value in rows[name])
