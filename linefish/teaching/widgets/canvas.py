"""Draws an explorer again and again on one kept figure.

Making axes, laying them out and drawing their ticks cost far more than the data do. So the figure
is made and laid out once, and the picture of its empty axes is reused until they change.
"""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ... import style
from ...errors import AssumptionWarning
from .controls import Controlled

T = TypeVar("T")


class Canvas:
    """One explorer's figure. Call `draw`, then `png` or `svg`."""

    def __init__(self, explorer: Controlled) -> None:
        self.explorer = explorer
        with _settings():
            self.figure = Figure(figsize=explorer.size)
            self._agg = FigureCanvasAgg(self.figure)
            self.axes = list(self.figure.subplots(1, explorer.panels, squeeze=False)[0])
        # The layout is fixed at the first picture, so leave room for longer tick labels.
        self.figure.set_layout_engine("constrained", w_pad=0.12, h_pad=0.06)
        self._laid_out = False
        self._backgrounds: dict[str, tuple[Any, Any]] = {}

    def draw(self, values: Mapping[str, Any]) -> str:
        """Replace the picture with the one for these values, and return its caption."""
        with _settings(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AssumptionWarning)
            for ax in self.axes:
                for artist in _contents(ax):
                    artist.remove()
                ax.containers.clear()
                ax.set_prop_cycle(None)
                ax.relim()
                ax.set_autoscale_on(True)
            caption = self.explorer.draw(*self.axes, **values)
            if not self._laid_out:
                self.figure.draw_without_rendering()
                self._laid_out = True
                self.figure.set_layout_engine(None)
        doubts = [str(w.message) for w in caught if issubclass(w.category, AssumptionWarning)]
        return " ".join([caption, *(f"Warning: {doubt}" for doubt in dict.fromkeys(doubts))])

    def png(self) -> bytes:
        """The picture, for a widget."""

        def render() -> Any:
            self._agg.draw()
            return self._agg.copy_from_bbox(self.figure.bbox)

        self._agg.restore_region(self._background("png", render))
        for ax in self.axes:
            for artist in sorted(_contents(ax), key=lambda artist: artist.get_zorder()):
                ax.draw_artist(artist)
        file = io.BytesIO()
        picture = Image.fromarray(np.asarray(self._agg.buffer_rgba()))
        picture.convert("RGB").save(file, "png", compress_level=1)
        return file.getvalue()

    def svg(self) -> str:
        """The picture, for the book. The same content gives the same text."""

        def render() -> str:
            file, blank = io.StringIO(), dict.fromkeys(("Creator", "Date", "Format", "Type"))
            with _settings():
                self.figure.savefig(file, format="svg", metadata=blank)
            return file.getvalue()

        behind = self._background("svg", render)
        frames = [part for ax in self.axes for part in {*ax.get_children()} - {*_contents(ax)}]
        with _hidden([self.figure.patch, *frames]):
            front = render()
        return behind[: behind.rindex("</svg>")] + front[front.index("<defs>") :]

    def _background(self, kind: str, render: Callable[[], T]) -> T:
        """The picture of the empty axes, rendered anew only if they have changed."""
        frame = [_frame(ax) for ax in self.axes]
        if kind not in self._backgrounds or self._backgrounds[kind][0] != frame:
            with _settings(), _hidden(part for ax in self.axes for part in _contents(ax)):
                self._backgrounds[kind] = (frame, render())
        return self._backgrounds[kind][1]


@contextmanager
def _settings() -> Iterator[None]:
    """The course's style, less its automatic layout, which saving a figure would switch back on."""
    fixed: Any = {
        "figure.constrained_layout.use": False,
        "figure.autolayout": False,
        "savefig.bbox": "standard",
        "svg.hashsalt": "linefish",
    }
    with style.context(), mpl.rc_context(fixed):
        yield


@contextmanager
def _hidden(artists: Iterable[Artist]) -> Iterator[None]:
    shown = [artist for artist in artists if artist.get_visible()]
    for artist in shown:
        artist.set_visible(False)
    try:
        yield
    finally:
        for artist in shown:
            artist.set_visible(True)


def _contents(ax: Axes) -> list[Artist]:
    legend = ax.get_legend()
    drawn = [*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts, *ax.artists]
    return [*drawn, *([legend] if legend else [])]


def _frame(ax: Axes) -> tuple[Any, ...]:
    """Everything that shows on empty axes."""
    sides = []
    for axis in (ax.xaxis, ax.yaxis):
        ticks = list(axis.get_majorticklocs())
        labels = axis.get_major_formatter().format_ticks(ticks)
        sides.append((ticks, labels, axis.get_scale(), axis.get_label_text()))
    return ax.get_xlim(), ax.get_ylim(), ax.get_title("left"), sides
