"""The answers of a build-it exercise: a function, a plot and written advice."""

from __future__ import annotations

import copy
import difflib
import html
import inspect
import re
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import style
from ..._common._display import figures
from ..._common._words import counted, listed
from ..widgets._pictures import image
from .answers import Answer

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Function(Answer):
    """A function that must agree with `value` on every one of `inputs`, the simplest first.

    It returns a number or an array. `mistakes` maps what to tell the learner to a function that
    makes the mistake. Arguments are passed by position, so the learner may rename them.
    """

    value: Callable[..., Any]
    inputs: Sequence[tuple[Any, ...]]
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    tolerance: float = 1e-3  # relative
    slack: float = 0.0  # a difference that is allowed besides, as for a chance read from a grid

    def blank(self, given: Any) -> bool:
        """Whether there is no function, or one that still returns ``...``."""
        if not callable(given):
            return super().blank(given)
        return _outcome(given, self.inputs[0]) is ...

    def fault(self, given: Any) -> str | None:
        """The first input on which the function is wrong, and why. None if there is none."""
        names = list(inspect.signature(self.value).parameters)
        if not callable(given):
            return "Give the function itself: its name, with no brackets after it."
        try:
            inspect.signature(given).bind(*names)
        except TypeError:
            return f"It must take {counted(len(names), 'argument')}, in order: {listed(names, 9)}."
        except ValueError:  # some built-in functions do not tell
            pass
        for arguments in self.inputs:
            found, wanted = _outcome(given, arguments), self.value(*copy.deepcopy(arguments))
            if (difference := self._difference(found, wanted)) is None:
                continue
            pairs = (f"{n} = {_written(a)}" for n, a in zip(names, arguments, strict=True))
            known = [words for words, wrong in self.mistakes.items() if self._agree(given, wrong)]
            if not known and arguments is not self.inputs[0]:
                known = ["It was right for simpler inputs. What is new in these?"]
            return " ".join([f"With {listed(pairs, 9)}, {difference}", *known[:1]])
        return None

    def _agree(self, given: Callable[..., Any], other: Callable[..., Any]) -> bool:
        pairs = ((_outcome(given, each), _outcome(other, each)) for each in self.inputs)
        return all(self._difference(*pair) is None for pair in pairs)

    def _difference(self, found: Any, wanted: Any) -> str | None:
        if isinstance(found, Exception):
            return f"your function stopped. {type(found).__name__}: {str(found)[:200]}"
        if found is None:
            return "your function gave nothing back. End it with return, not with print."
        try:
            got, right = (np.squeeze(np.asarray(each, dtype=float)) for each in (found, wanted))
        except (TypeError, ValueError):
            return f"your function gave a {type(found).__name__}, where numbers are needed."
        if got.shape != right.shape:
            sizes = [" by ".join(map(str, each.shape)) or "1" for each in (got, right)]
            return f"your function gave {sizes[0]} where {sizes[1]} values are needed."
        rounding = self.slack + 1e-9 * np.abs(right[np.isfinite(right)]).max(initial=0)
        near = np.isclose(got, right, rtol=self.tolerance, atol=rounding, equal_nan=True)
        if near.all():
            return None
        return f"your function gave {_written(got)}. It should give {_written(right)}."

    def stated(self) -> str:
        """Nothing: the worked code is the answer."""
        return ""


@dataclass(frozen=True)
class Plot(Answer):
    """A plot, which is shown beside the one that `value` draws. Its docstring describes that one.

    Only what a program can judge is checked: that something is drawn, on labelled axes.
    """

    value: Callable[[Axes], object]

    def blank(self, given: Any) -> bool:
        """Whether there is no plot, or only empty axes."""
        axes = _axes(given)
        return not any(ax.has_data() for ax in axes) if axes else super().blank(given)

    def wanted(self, name: str) -> str:
        """How to hand a plot in."""
        return "Draw your plot above the line plot = plt.gca(), and leave out plt.show()."

    def fault(self, given: Any) -> str | None:
        """What the plot lacks, or None."""
        if not (axes := _axes(given)):
            return "That is not a plot. Draw one, and keep the line plot = plt.gca() after it."
        labels = {"x": [ax.get_xlabel() for ax in axes], "y": [ax.get_ylabel() for ax in axes]}
        if bare := [side for side, texts in labels.items() if not "".join(texts).strip()]:
            calls = listed(f'plt.{side}label("...")' for side in bare)
            return f"A reader cannot tell what it shows. Add {calls}, with any units."
        return None

    def passed(self) -> str:
        """What is left for the learner to judge."""
        return "Drawn and labelled. Compare it with the model plot beside it."

    def release(self, given: Any) -> None:
        """Close the figure, which the notebook would otherwise show a second time."""
        if (axes := _axes(given)) and "matplotlib.pyplot" in sys.modules:
            sys.modules["matplotlib.pyplot"].close(axes[0].figure)

    def exhibit(self, given: Any = None) -> str:
        """The model plot, after the learner's own if there is one."""
        from matplotlib.figure import Figure

        with style.context():
            model = Figure(figsize=(4.6, 3.2))
            self.value(model.subplots())
            about = " ".join((self.value.__doc__ or "").split())
            pictures = {"A model plot": image(model, about, 460, sharp=False)}
        if axes := _axes(given):
            own = image(axes[0].figure, "The plot that you drew for this step.", 460, sharp=False)
            pictures = {"Your plot": own, **pictures}
        return _side_by_side(pictures)

    def stated(self) -> str:
        """Nothing: the model plot is the answer."""
        return ""


@dataclass(frozen=True)
class Advice(Answer):
    """Three sentences for a manager, which are shown beside the model answer `value`.

    A program cannot judge advice. It checks that there is some, and that it gives a figure.
    """

    value: str

    def blank(self, given: Any) -> bool:
        """Whether nothing has been written."""
        return not given.strip(" \t\r\n.…") if isinstance(given, str) else super().blank(given)

    def wanted(self, name: str) -> str:
        """Where to write."""
        return "Write your advice between the triple quotes, and run the cell again."

    def fault(self, given: Any) -> str | None:
        """What the advice plainly lacks, or None."""
        if not isinstance(given, str):
            return 'Write words, between triple quotes: """like this""".'
        words = given.split()
        if difflib.SequenceMatcher(None, words, self.value.split(), autojunk=False).ratio() > 0.8:
            return "That is the model answer. Say it in words of your own."
        if len(" ".join(words)) < 80:
            return "Write three sentences: what you found, how sure you are, and what to do."
        if not re.search(r"\d", given):
            return "Give the manager at least one figure from your work, written in digits."
        return None

    def passed(self) -> str:
        """What is left for the learner to judge."""
        return (
            "Written. The check cannot judge advice, so compare it with the model answer. Does "
            "yours say what you found, how sure you are, and what to do?"
        )

    def exhibit(self, given: Any = None) -> str:
        """The learner's advice beside the model answer."""
        if self.fault(given):
            return ""  # it is held back for a real attempt, and the solution's code holds it
        texts = {"Your advice": given, "A model answer": self.value}
        return _side_by_side({name: html.escape(text) for name, text in texts.items()})

    def stated(self) -> str:
        """Nothing: the worked cell holds the model answer."""
        return ""


def _outcome(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """What a learner's function returns, or the error that it raises."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return function(*copy.deepcopy(arguments))
    except Exception as error:
        return error


def _written(value: Any) -> str:
    """An input or a result, as it could be typed to try it again."""
    if isinstance(value, str):
        return repr(value)
    if np.ndim(value):
        return f"[{', '.join(map(_written, value))}]"
    return figures(float(value), 5).replace(",", "")


def _axes(given: Any) -> list[Any]:
    """All the axes of the figure that `given` is, or is a part of."""
    from matplotlib.artist import Artist

    figure = getattr(given, "figure", None) if isinstance(given, Artist) else None
    return list(figure.axes) if figure else []


def _side_by_side(parts: Mapping[str, str]) -> str:
    """Two pieces of HTML under their titles. On a narrow screen one goes under the other."""
    boxes = "".join(
        '<div style="display: inline-block; vertical-align: top; width: 26em; max-width: 100%; '
        f'margin: 0.5em 1em 0 0"><strong>{title}</strong><br>{part}</div>'
        for title, part in parts.items()
    )
    return f'<div class="linefish-compared">{boxes}</div>'
