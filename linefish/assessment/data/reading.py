"""Reads all the files of an assessment, and reports every doubt about them at once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from ..._checking import _inputs
from ...errors import DataError
from ...io.choosing import Choice
from ...io.doubts import with_fix
from ...io.joining import join
from ...io.options import Options
from ...io.sample import read_sample
from ...io.series import read_tables
from ..options import as_keywords, for_file
from ..settings import Settings
from .held import Data
from .measured import checked
from .sources import Input

_MOST_DOUBTS = 30
_LENGTHS = ("linf", "maturity_length", "size_limits", "between")


class Doubts(DataError):
    """All that is wrong with the files or open in them, and the settings likeliest to settle it.

    If they are not `enough`, a file must be mended too.
    """

    def __init__(
        self, doubts: Sequence[str] = (), fix: Mapping[str, Any] | None = None, enough: bool = True
    ) -> None:
        super().__init__(doubts, fix, enough)
        self.doubts, self.fix, self.enough = list(doubts), dict(fix or {}), enough

    def listing(self) -> str:
        """The doubts, numbered if there are several."""
        if len(self.doubts) == 1:
            return self.doubts[0]
        lines = (f"{number}. {doubt}" for number, doubt in enumerate(self.doubts, 1))
        return "\n".join([f"There are {len(self.doubts)} things to settle.", *lines])

    def advice(self, what: str) -> str:
        """The words that lead to a command or to settings."""
        mend = "" if self.enough else "Mend what no setting can settle. "
        return f"{mend}The answers in {what} are guesses, so check each against your file:"

    def __str__(self) -> str:
        ending = f"\n{self.advice('these settings')}\n{as_keywords(self.fix)}" * bool(self.fix)
        return self.listing() + ending


def _fish(source: Input, data: Data, choice: Choice) -> None:
    settings = data.settings
    sample = read_sample(
        source.open(),
        Options(sheet=settings.fish_sheet, **settings.reading()),
        choice,
        columns=settings.fish_columns,
        mature_from=settings.mature_from,
        sex_codes=settings.sex_codes,
        classes=settings.classes,
        across=settings.across,
        needs_lengths=False,
    )
    data.fish = checked(sample, source.name, settings)
    data.species = choice.usual = sample.attrs["species"]


def _catches(sources: list[Input], data: Data, choice: Choice) -> None:
    settings = data.settings
    data.tables = read_tables(
        [(source.name, source.content) for source in sources],
        Options(sheet=settings.catch_sheet, **settings.reading()),  # type: ignore[arg-type]
        choice,
        settings.catch_columns,
        settings.hold,
        hints=all(source.named for source in sources),
    )
    named = [table.attrs["species"] for table in data.tables if table.attrs["species"]]
    names = {name.casefold(): name for name in (data.species, *named) if name}
    if len(names) > 1:
        data.assumed.append(
            f"The files name different species or stocks ({_inputs.listed(names.values())}), and "
            "were taken to be of one."
        )
    data.species = next(iter(named), data.species)
    data.fishing = join(data.tables, data.species)


def _is_safe(error: DataError, settings: Settings) -> bool:
    """Whether a doubt's likeliest answer may be taken without asking."""
    # Between total and fork length, only Pauly's formula gives a reason to choose the total.
    free = settings.temperature and not any(getattr(settings, name) for name in _LENGTHS)
    if getattr(error, "contested", False) and not free:
        return False
    return bool(getattr(error, "assumed", ""))


def read_all(inputs: dict[str, Input], given: Mapping[str, Any], *, strict: bool) -> Data:
    """Read the files. After each doubt, read again with its likeliest answer, to find the next.

    If `strict`, a species that no file names is refused. Otherwise it is a title, with a warning.
    """
    fish, catches = inputs.get("fish"), [file for kind, file in inputs.items() if kind != "fish"]
    doubts: list[str] = []
    assumed: list[str] = []
    asked: set[str] = set()
    stuck: set[str] = set()
    options = dict(given)
    for _ in range(_MOST_DOUBTS):
        data = Data(settings := Settings.of(options), inputs)
        choice, kind = Choice(settings.where, settings.species, settings.pool), "fish"
        try:
            if fish and kind not in stuck:
                _fish(fish, data, choice)
            if catches and (kind := "catch") not in stuck:
                _catches(catches, data, choice)
            if not stuck:
                kind = "both"
                choice.check(
                    _inputs.listed(file.name for file in inputs.values()),
                    species=strict,
                )
        except DataError as error:
            ours = partial(for_file, kind)
            fix = {ours(name): value for name, value in getattr(error, "fix", {}).items()}
            if doubts and kind == "both":  # An earlier guess may have hidden the species.
                fix = {}
            fixed = with_fix(options, fix)
            if fixed != options and _is_safe(error, settings):
                assumed.append(ours(error.assumed))  # type: ignore[attr-defined]
            else:
                doubts.append(ours(str(error)))
                asked |= set(fix) if fixed != options else set()
                stuck |= {kind} if fixed == options else set()
            options = fixed
            continue
        if not doubts:
            data.assumed[:0] = assumed
            if settings.species and not choice.species_found:
                data.assumed.append(
                    f"No column names {settings.species!r}, so species= chose no rows. It is "
                    "only the title."
                )
            return data
        break
    fix = {name: value for name, value in options.items() if name in asked}
    raise Doubts(list(dict.fromkeys(doubts)), fix, enough=not stuck)
