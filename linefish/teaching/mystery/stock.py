"""A team's mystery stock: its briefing, its files and its reveal."""

from __future__ import annotations

import atexit
import hashlib
import html
import numbers
import os
import re
import shutil
import tempfile
import textwrap
import unicodedata
from pathlib import Path

from ..._common import _display, _files
from ...errors import DataError, caution
from . import outcome, records
from .truth import RELEASE_MORTALITY, YEARS, Truth


class MysteryStock:
    """A simulated fishery with one hidden bias, for the capstone. It shows itself as a briefing.

    Parameters
    ----------
    seed : str or int
        A team's name, or a whole number. Capitals and extra spaces do not matter.

    Attributes
    ----------
    species : str
        The stock's name in the logbooks.
    max_age : int
        The greatest age known from before fishing was heavy, in years.
    capture_length, tagging_length : int
        The lengths in centimetres from which fish take the hook, and from which they were tagged.
    release_mortality : float
        The share of undersized fish that die when put back.

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.teaching.MysteryStock("The Gannets")
    >>> list(stock.save(None))
    ['fish', 'trips', 'tags']
    >>> list(stock.reveal(size_limit=45, effort=0.8).plans)
    ['your advice', 'no change', 'good rule']
    """

    def __init__(self, seed: str | int) -> None:
        if isinstance(seed, bool) or not isinstance(seed, str | numbers.Integral):
            raise DataError(f"seed must be a name in quotes or a whole number, not {seed!r:.60}.")
        name = " ".join(unicodedata.normalize("NFKC", str(seed)).casefold().split())
        if not name:
            raise DataError('seed is empty. Give your team\'s name, such as "The Gannets".')
        self._truth = Truth.of(name)
        self.species = records.SPECIES
        self.max_age = self._truth.max_age
        self.capture_length = round(float(self._truth.length(self._truth.capture_age)))
        self.tagging_length = self._truth.tagging_length
        self.release_mortality = RELEASE_MORTALITY

    def save(self, folder: str | os.PathLike[str] | None = ".") -> dict[str, Path]:
        """Write the files, and return their paths under "fish", "trips" and "tags".

        They go into a folder of this stock's own, inside `folder`. A file that is already there
        is never replaced. With ``None`` they go to a temporary folder, which is removed when
        Python stops.
        """
        if folder is None:
            folder = tempfile.mkdtemp(prefix="linefish-")
            atexit.register(shutil.rmtree, folder, ignore_errors=True)
        if not isinstance(folder, str | os.PathLike):
            raise DataError(f"folder must be a folder's name in quotes, not {folder!r:.60}.")
        name = self._truth.name
        code = hashlib.sha256(name.encode(errors="backslashreplace")).hexdigest()[:6]
        words = re.findall("[a-z0-9]+", name[:30])
        own = Path(folder).expanduser() / "-".join(["mystery", *words, code])
        paths = {}
        for kind, content in records.files(self._truth).items():
            path = paths[kind] = own / f"{kind}.csv"
            try:
                if not os.path.lexists(path):
                    _files.write({path: content})
                elif _files.read(path) != content:
                    caution(f"{path} has been changed, and is kept. Delete it to get the original.")
            except OSError as error:
                raise DataError(str(error)) from None
        return paths

    def reveal(self, *, size_limit: float, effort: float) -> outcome.Reveal:
        """Tell the truth, and project your advice beside no change and a good rule.

        Parameters
        ----------
        size_limit : float
            The minimum size in centimetres, or 0 for none.
        effort : float
            Fishing for this species as a multiple of today's, from 0 to 3. F is in proportion.

        Returns
        -------
        Reveal
            It shows itself, and ``plot()`` draws the futures. ``bias`` names the hidden bias,
            ``truth`` holds the true values, and ``plans`` has a column for each plan.
            ``spawning_biomass`` and ``catch`` hold each plan's futures, in per cent.
        """
        return outcome.reveal(self._truth, size_limit, effort)

    def _briefing(self) -> list[str]:
        return [
            f'The simulated stock of "{self._truth.name}"',
            f"The {self.species} is caught on lines from small boats, which also fish for "
            f"{records.OTHER}. It takes the hook from about {self.capture_length} cm, and there "
            f"is no size limit. Fishing for it grew from {YEARS[0]}, and has "
            "been steady for the last ten years or so.",
            f"The oldest fish on record, from before fishing was heavy, was {self.max_age} years "
            f"old. Of the fish that are hooked and put back, {self.release_mortality:.0%} die.",
            f"In the middle of {YEARS[-2]}, observers on the boats tagged every fish of "
            f"{self.tagging_length} cm or more. These were handled with care: none died of it, and "
            "no tag fell off. Each tag was followed for one year. Some carried a reward so large "
            "that they were sure to be handed in.",
            f"The manager wants the largest lasting catch that leaves {outcome.GOAL:.0%} of the "
            "unfished spawning biomass per recruit.",
        ]

    def __repr__(self) -> str:
        return "\n\n".join(textwrap.fill(words, 88) for words in self._briefing())

    def _repr_html_(self) -> str:
        title, *rest = map(html.escape, self._briefing())
        body = "".join(f"<p>{words}</p>" for words in [f"<strong>{title}</strong>", *rest])
        return f'<div class="linefish-result {_display.NO_MATHS}">{body}</div>'
