"""An explorer: some controls, and a function that draws.

`live` shows one as widgets, and `frames` as a page that needs no kernel.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from ..._checking import _inputs
from .._discover import instances
from .controls import Control, Controlled

BOOK = "LINEFISH_BOOK"  # set in the environment while the book is being built


@dataclass(frozen=True)
class Explorer(Controlled):
    """A picture that follows its controls. It shows itself when it is a cell's last line.

    ``draw`` takes one Matplotlib axes for each panel, then the controls' values by name, and
    returns a caption. The axes are emptied between calls but keep their labels and scales, so
    ``draw`` sets the same ones every time. With fixed limits it is about twice as fast. Its
    docstring describes the picture for those who cannot see it.

    Examples
    --------
    >>> from linefish.teaching import Explorer, Slider
    >>> @Explorer.of(slope=Slider("slope", [0, 1, 2], 1))
    ... def tilt(ax, slope):
    ...     "A line through the origin."
    ...     ax.plot([0, 1], [0, slope])
    ...     return f"The line rises by {slope}."
    >>> tilt.defaults
    {'slope': 1}
    """

    @classmethod
    def of(cls, panels: int = 1, **controls: Control) -> Callable[[Callable[..., str]], Explorer]:
        """A decorator that turns a drawing function into an explorer."""
        return lambda draw: cls(draw, MappingProxyType(controls), panels)

    def widget(self) -> Any:
        """A new, independent set of live controls and their picture."""
        from .live import Live

        return Live(self)

    def _ipython_display_(self) -> None:
        from IPython.display import HTML, display

        if os.environ.get(BOOK):
            from .frames import page

            display(HTML(page(self)))
        else:
            display(self.widget())


def catalogue() -> dict[str, Explorer]:
    """All of the course's explorers, by name."""
    return {explorer.name: explorer for explorer in instances("explorers", Explorer)}


def explore(name: str) -> Explorer:
    """One of the course's explorers. Put the call on the last line of a cell.

    Examples
    --------
    >>> from linefish.teaching import explore
    >>> explore("line_by_eye").defaults
    {'middle': 8.5, 'slope': 0.0}
    """
    explorers = catalogue()
    _inputs.choice("The explorer", name, explorers)
    return explorers[name]
