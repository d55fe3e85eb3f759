"""An explorer as widgets, for JupyterLab."""

from __future__ import annotations

import html
from typing import Any

import ipywidgets as widgets

from ..._common._display import NO_MATHS
from .canvas import Canvas
from .controls import Choice, Controlled


class Live(widgets.VBox):
    """The controls, the picture and its caption."""

    def __init__(self, explorer: Controlled) -> None:
        self.canvas = Canvas(explorer)
        longest = max(len(control.label) for control in explorer.controls.values())
        self.controls = {
            name: (widgets.Dropdown if isinstance(control, Choice) else widgets.SelectionSlider)(
                options=list(zip(control.texts, control.values, strict=True)),
                value=control.value,
                description=control.label,
                style={"description_width": f"{longest + 2}ch"},
                layout={"width": "40em", "max_width": "95%"},
            )
            for name, control in explorer.controls.items()
        }
        self.picture = widgets.Image(
            format="png",
            layout={"max_width": "100%", "align_self": "flex-start"},
        )
        self.caption = widgets.HTML()
        # An Image widget takes no alternative text, so it stands beside it, for screen readers.
        alternative = widgets.HTML(
            f'<span role="img" aria-label="{html.escape(explorer.description)}"></span>',
            layout={"height": "0", "margin": "0"},
        )
        super().__init__([*self.controls.values(), alternative, self.picture, self.caption])
        self.add_class("linefish-explorer")
        for control in self.controls.values():
            control.observe(self._update, names="index")
        self._update()

    def _update(self, change: Any = None) -> None:
        values = {
            name: control.values[self.controls[name].index]
            for name, control in self.canvas.explorer.controls.items()
        }
        try:
            words = self.canvas.draw(values)
            self.picture.value, self.picture.layout.display = self.canvas.png(), None
        except Exception as error:  # raised from a callback, it would show nowhere on the page
            words = f"No picture for these settings. {type(error).__name__}: {error}"
            self.picture.layout.display = "none"
        look = "line-height: 1.4; max-width: 56em"
        self.caption.value = f'<p class="{NO_MATHS}" style="{look}">{html.escape(words)}</p>'
