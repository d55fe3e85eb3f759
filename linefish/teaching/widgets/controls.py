"""Sliders and choices, and a drawing function that follows them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import style


@dataclass(frozen=True)
class Control:
    """A setting that takes one of a list of values, and starts at ``value``."""

    label: str
    values: tuple[Any, ...]
    value: Any

    def __post_init__(self) -> None:
        if self.value not in self.values:
            raise ValueError(
                f"{self.label} starts at {self.value!r}, which is not among its values."
            )

    @property
    def texts(self) -> list[str]:
        """The values as they are shown."""
        return [value if isinstance(value, str) else f"{value:g}" for value in self.values]


class Slider(Control):
    """A slider over a list of numbers. The book holds a picture for every combination of values."""

    def __init__(self, label: str, values: Iterable[float], value: float) -> None:
        # Rounded, so that 0.30000000000000004 from a range is the 0.3 that was meant.
        super().__init__(label, tuple(np.round(list(values), 10).tolist()), value)


class Choice(Control):
    """A choice among words, which starts at the first."""

    def __init__(self, label: str, *values: str) -> None:
        super().__init__(label, values, values[0])


@dataclass(frozen=True)
class Controlled:
    """The data of an `Explorer`, which describes them and shows them in a notebook."""

    draw: Callable[..., str]
    controls: Mapping[str, Control]
    panels: int = 1

    @property
    def name(self) -> str:
        """The name by which `explore` finds it."""
        return self.draw.__name__

    @property
    def description(self) -> str:
        """The picture's alternative text."""
        return " ".join((self.draw.__doc__ or self.name).split())

    @property
    def size(self) -> tuple[float, float]:
        """The picture's width and height in inches."""
        return style.SIZE if self.panels == 1 else style.WIDE

    @property
    def defaults(self) -> dict[str, Any]:
        """Each control's starting value."""
        return {name: control.value for name, control in self.controls.items()}
