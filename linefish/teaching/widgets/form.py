"""A form for assessing the learner's own files from a notebook."""

from __future__ import annotations

import html
import os
import warnings
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from IPython.display import HTML

from ..._common._display import NO_MATHS
from ..._common._words import counted
from ...errors import AssumptionWarning, DataError, FitError
from ...io.grid import named_file
from .explorer import BOOK

_NUMBERS = {
    "max_age": "greatest age known",
    "temperature": "sea temperature (°C)",
    "M": "M (per year)",
    "maturity_age": "age at maturity",
    "linf": "linf, if no ages",
    "k": "k, if no ages",
}
# Jupyter drops an upload that is over its limit, and the kernel never hears of it.
_LOST = (
    "If a file that you chose is not named here, it has not arrived. Wait a moment. If it still "
    "does not come, it is too large for this Jupyter: give its name to lf.assess instead, or run "
    "this cell again and choose a smaller one."
)


class Form(widgets.VBox):
    """Two uploads, the usual settings and a button. The last result is its ``assessment``."""

    def __init__(self, folder: Path, settings: dict[str, Any]) -> None:
        self.folder, self.settings = folder, settings
        self.assessment: Any = None
        look = {"style": {"description_width": "12em"}}
        self.files = {
            kind: widgets.FileUpload(
                accept=".csv,.tsv,.txt,.dat,.xlsx,.xlsm,.xlsb,.xls,.ods",
                description=kind.capitalize(),
                multiple=kind == "catches",
            )
            for kind in ("fish", "catches")
        }
        units = [("in the header", ""), *((unit, unit) for unit in ("mm", "cm", "in"))]
        self.fields = {
            "length_unit": widgets.Dropdown(options=units, description="unit of length", **look),
            **{
                name: widgets.Text(description=label, placeholder="if known", **look)
                for name, label in {"species": "species", **_NUMBERS}.items()
            },
        }
        self.button, self.answer = widgets.Button(description="Assess"), widgets.HTML()
        self.button.on_click(self._assess)
        self.arrived = widgets.HTML()
        for upload in self.files.values():
            upload.observe(self._show_arrivals, "value")
        self._show_arrivals()
        uploads = widgets.HBox(list(self.files.values()))
        super().__init__([uploads, self.arrived, *self.fields.values(), self.button, self.answer])
        self.add_class("linefish-upload")

    def _files(self, heading: str) -> str:
        """The name and size of each file that has reached the kernel."""
        named = [
            f"{file['name']} ({kind}, {_size(len(file['content']))})"
            for kind, upload in self.files.items()
            for file in upload.value
        ]
        words = html.escape("; ".join(named) or "no file")
        return f"<p><strong>{heading}: {words}.</strong> <small>{_LOST}</small></p>"

    def _show_arrivals(self, change: Any = None) -> None:
        self.arrived.value = _block(self._files("Received"))
        self.assessment, self.answer.value = None, ""  # they were about other files

    def _given(self) -> dict[str, Any]:
        given = {
            name: field.value.strip() for name, field in self.fields.items() if field.value.strip()
        }
        for name in given.keys() & _NUMBERS.keys():
            try:
                given[name] = float(given[name].replace(",", "."))
            except ValueError:
                raise DataError(
                    f"{_NUMBERS[name]} must be a number, not {given[name]!r}."
                ) from None
        for kind, upload in self.files.items():
            if files := [named_file(file["name"], file["content"]) for file in upload.value]:
                given[kind] = files if kind == "catches" else files[0]
        return self.settings | given

    def _assess(self, button: Any) -> None:
        from ...assessment import assess
        from ...assessment.report import folder

        self.assessment, self.answer.value = None, "Working… This can take a minute or two."
        top = "<strong>No report.</strong>"
        try:
            folder.check(self.folder.expanduser())
            with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
                self.assessment = found = assess(**self._given())
                top = self._files("Assessed") + found._repr_html_()  # even if it cannot be saved
                page = found.save(self.folder).resolve()
            words = f"The whole report, with its warnings, is {page}"
        except Exception as error:  # raised from a callback, it would show nowhere on the page
            expected = isinstance(error, DataError | FitError | OSError)
            words = str(error) if expected else repr(error)
            if self.assessment is not None:
                words = f"The report was not saved. {words}"
            if getattr(error, "fix", None):
                words += "\nWrite them between the brackets of upload(), and run its cell again."
        self.answer.value = _block(
            f'{top}<p style="white-space: pre-line">{html.escape(words)}</p>'
        )


def _block(body: str) -> str:
    return f'<div class="{NO_MATHS}" style="line-height: 1.4">{body}</div>'


def _size(count: int) -> str:
    if count < 1000:
        return counted(count, "byte")
    return f"{count / 1e3:.1f} kB" if count < 1e6 else f"{count / 1e6:.1f} MB"


def upload(folder: str | os.PathLike[str] = "my-report", **settings: Any) -> Any:
    """A form that assesses uploaded files, and saves the report in `folder`.

    Further keywords go to `linefish.assess`. The form names each file that arrives. Under
    ``linefish lab`` an upload may be as large as the readers allow. A Jupyter that was started in
    another way carries about 10 MB; give a larger file to ``lf.assess`` by its name.
    """
    if os.environ.get(BOOK):
        return HTML("<p><em>The form works when you run this chapter in JupyterLab.</em></p>")
    return Form(Path(folder), settings)
