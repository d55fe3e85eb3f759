"""A diagram: a labelled drawing that shows alike in JupyterLab, the book and the PDF."""

from __future__ import annotations

import html
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ... import style
from ..._checking import _inputs
from .._discover import instances
from ._pictures import image

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .sketch import Sketch

INCHES = 4.8  # so narrow that the lettering can still be read when a phone shrinks it
PIXELS = 560


@dataclass(frozen=True, repr=False)
class Diagram:
    """A drawing, which shows itself when it is a cell's last line.

    ``draw`` takes a `Sketch` that is 100 units wide and ``height`` high. Its docstring describes
    the picture for those who cannot see it. The sheet is white, in the dark theme too.

    Examples
    --------
    >>> from linefish.teaching import Diagram
    >>> @Diagram.of(height=30)
    ... def one_fish(sketch):
    ...     "A fish, with its length marked."
    ...     sketch.fish((50, 19), 50)
    ...     sketch.arrow((25, 6), (75, 6), both=True)
    >>> one_fish
    Diagram: A fish, with its length marked.
    """

    draw: Callable[[Sketch], None]
    height: float

    @classmethod
    def of(cls, *, height: float) -> Callable[[Callable[[Sketch], None]], Diagram]:
        """A decorator that turns a drawing function into a diagram."""
        return lambda draw: cls(draw, height)

    @property
    def name(self) -> str:
        """The name by which `diagram` finds it."""
        return self.draw.__name__

    @property
    def description(self) -> str:
        """The picture's alternative text."""
        return " ".join((self.draw.__doc__ or self.name).split())

    def figure(self) -> Figure:
        """The drawing as a new Matplotlib figure. Use its ``savefig`` to put it on a slide."""
        from matplotlib.figure import Figure

        from .sketch import Sketch

        with style.context():
            figure = Figure(figsize=(INCHES, INCHES * self.height / 100))
            figure.set_layout_engine("none")
            ax = figure.add_axes((0, 0, 1, 1), xlim=(0, 100), ylim=(0, self.height))
            ax.set_axis_off()
            self.draw(Sketch(ax))
        return figure

    def __repr__(self) -> str:
        return f"Diagram: {self.description}"

    def _repr_html_(self) -> str:
        picture = image(self.figure(), self.description, PIXELS)
        return f'<div class="linefish-diagram" data-name="{html.escape(self.name)}">{picture}</div>'


def catalogue() -> dict[str, Diagram]:
    """All of the course's diagrams, by name."""
    return {drawing.name: drawing for drawing in instances("diagrams", Diagram)}


def diagram(name: str) -> Diagram:
    """One of the course's diagrams. Put the call on the last line of a cell."""
    diagrams = catalogue()
    _inputs.choice("The diagram", name, diagrams)
    return diagrams[name]
