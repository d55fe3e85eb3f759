"""The kinds of answer that an exercise can ask for, and how each is judged."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._checking._inputs import listed
from ..._common._display import figures
from ...result import Result


class Answer:
    """What one name in an exercise's check must hold. `building` has further kinds."""

    def blank(self, given: Any) -> bool:
        """Whether the learner has yet to give an answer."""
        return given is ... or given is None

    def wanted(self, name: str) -> str:
        """How to give an answer, if that is not by replacing ``...``."""
        return ""

    def fault(self, given: Any) -> str | None:
        """What is wrong with an answer, or None if it is right."""
        raise NotImplementedError

    def passed(self) -> str:
        """What to say of an answer without a fault."""
        return "Right."

    def exhibit(self, given: Any = None) -> str:
        """Any HTML to show with the verdict on an answer, or with the solution."""
        return ""

    def release(self, given: Any) -> None:
        """Let go of what the learner gave, once it has been judged."""

    def stated(self) -> str:
        """The right answer, for the solution to quote."""
        return str(self)


@dataclass(frozen=True)
class Number(Answer):
    """A number. `mistakes` maps what to tell the learner to the value that the mistake gives."""

    value: float
    mistakes: Mapping[str, float] = field(default_factory=dict)
    tolerance: float = 0.01  # relative
    also: tuple[float, ...] = ()  # the right answers to the question as older sheets put it

    def __str__(self) -> str:
        return figures(float(self.value), 3)

    def fault(self, given: Any) -> str | None:
        """What is wrong with an answer, or None if it is right."""
        if isinstance(given, Result):
            return 'That is the whole result. Take one number from it, as in fit.params["k"].'
        if (meant := _with_commas(given)) is not None and self._near(meant, self.value):
            return (
                "The figure is right, but Python does not read a comma as part of a number. "
                f"Write it as {meant:.12g}."
            )
        if isinstance(given, str):
            return "That is text. Write the number without quotes, commas or units."
        if isinstance(given, tuple):
            return (
                "That is several numbers. For decimals Python needs a point, not a comma. Write "
                "thousands with nothing between the digits."
            )
        values = np.asarray(given, dtype=object).ravel()
        if len(values) != 1 or not isinstance(values[0], numbers.Real):
            return f"One number is needed, and that is a {type(given).__name__}."
        number = float(values[0])
        if not math.isfinite(number):
            return f"That is {number}. Look for a division by zero, or a logarithm of zero or less."
        if any(self._near(number, right) for right in (self.value, *self.also)):
            return None
        for words, value in self.mistakes.items():
            if self._near(number, value):
                return words
        if number and number in (float(f"{self.value:.{digits}g}") for digits in (1, 2)):
            return f"{figures(number)} is right as far as it goes. Give three significant figures."
        for words, value in self._slips().items():
            if self._near(number, value):
                return words
        if self._near(number, self.value, 4):
            return f"{figures(number)} is close. Keep more digits, and check each step."
        return f"{figures(number)} is too {'high' if number > self.value else 'low'}. Try the hint."

    def _near(self, number: float, target: float, slack: float = 1) -> bool:
        return bool(abs(number - target) <= slack * self.tolerance * abs(target))

    def _slips(self) -> dict[str, float]:
        """The mistakes that can be made in any exercise, and what each gives."""
        value, units = float(self.value), "Check the unit: tonnes or thousands of tonnes, g or kg?"
        slips = {
            "The size is right, but the sign is not.": -value,
            "That is 100 times too large. Is it a percentage?": 100 * value,
            "That is 100 times too small. Is a percentage wanted?": value / 100,
            f"That is 1,000 times too large. {units}": 1000 * value,
            f"That is 1,000 times too small. {units}": value / 1000,
        }
        if value > 0:
            slips["That is the logarithm of the answer. Undo it with np.exp."] = math.log(value)
            slips["That is the answer's logarithm to base 10. Raise 10 to it."] = math.log10(value)
        if 0.05 < abs(value) < 30:  # nearer to zero, any answer close to 1 would match
            slips["A logarithm is missing. Take np.log of what you have."] = math.exp(value)
            slips["A logarithm is missing. Take -np.log of what you have."] = math.exp(-value)
            slips["That uses np.log10, where np.log is needed."] = value / math.log(10)
        return slips


def _with_commas(given: Any) -> float | None:
    """The number that was meant by 28,744, which Python takes for two; or by its text."""
    if isinstance(given, tuple) and all(isinstance(part, int | float) for part in given):
        given = ",".join(f"{part:03g}" if place else str(part) for place, part in enumerate(given))
    grouped = isinstance(given, str) and re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", given)
    return float(given.replace(",", "")) if grouped else None


@dataclass(frozen=True)
class Pick(Answer):
    """One of some words. `mistakes` maps each wrong word to what to tell the learner."""

    value: str
    mistakes: Mapping[str, str]

    def __str__(self) -> str:
        return f'"{self.value}"'

    def fault(self, given: Any) -> str | None:
        """What is wrong with an answer, or None if it is right."""
        if isinstance(given, bool | np.bool_):
            given = "yes" if given else "no"
        word = given.strip().lower() if isinstance(given, str) else ""
        if word == self.value.lower():
            return None
        choices = listed((f'"{w}"' for w in sorted([self.value, *self.mistakes])), most=10)
        reasons = {wrong.lower(): reason for wrong, reason in self.mistakes.items()}
        return reasons.get(word, f"The choices are {choices}, written with the quotes.")

    @classmethod
    def among(cls, right: object, reasons: Mapping[str, str]) -> Pick:
        """The pick whose answer has been computed. `reasons` says why each word would be wrong."""
        word = ("yes" if right else "no") if isinstance(right, bool | np.bool_) else str(right)
        return cls(word, {wrong: reason for wrong, reason in reasons.items() if wrong != word})
