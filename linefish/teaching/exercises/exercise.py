"""Exercises: the check, the hint and the solution."""

from __future__ import annotations

import html
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

from ... import style
from ..._checking import _inputs
from ..._common._display import NO_MATHS
from ...errors import AssumptionWarning, DataError
from .._discover import instances
from ..workspace.course import withholds_solutions
from .answers import Answer

T = TypeVar("T")


@dataclass(frozen=True)
class Exercise:
    """One exercise. Learners' notebooks hold its key and its answers' names: never change them."""

    key: str
    hint: str | tuple[str, ...]  # a build-it exercise has one for each of its steps
    lesson: str  # shown with a right answer, and with the solution
    compute: Callable[[], dict[str, Answer]]
    retired: bool = False  # left out of new sheets, but still checked in old ones

    @classmethod
    def of(
        cls, key: str, *, hint: str | tuple[str, ...], lesson: str, retired: bool = False
    ) -> Callable[[Callable[[], dict[str, Answer]]], Exercise]:
        """A decorator for the function that computes an exercise's answers."""
        return lambda compute: cls(key, hint, lesson, compute, retired)

    @property
    def in_steps(self) -> bool:
        """Whether it is a build-it exercise, which is checked in several cells."""
        return not isinstance(self.hint, str)

    def answers(self) -> dict[str, Answer]:
        """The right answers, by name."""
        with warnings.catch_warnings():  # working out a learner's mistake may draw a warning
            warnings.simplefilter("ignore", AssumptionWarning)
            return self.compute()


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` found. ``status`` is unattempted, unfinished, wrong or correct."""

    key: str
    status: Literal["unattempted", "unfinished", "wrong", "correct"]
    remarks: tuple[str, ...]
    _exhibit: str = ""  # HTML: a model plot or answer, beside the learner's

    @property
    def _heading(self) -> str:
        words = {"unattempted": "not attempted yet", "wrong": "not right yet"}
        return f"Exercise {self.key}: {words.get(self.status, self.status)}."

    def __repr__(self) -> str:
        return "\n".join([self._heading, *self.remarks])

    def _repr_html_(self) -> str:
        colour = {"correct": style.GREEN, "wrong": style.RED}.get(self.status, style.GREY)
        lines = "".join(f"<br>{html.escape(remark)}" for remark in self.remarks)
        return (
            f'<div class="linefish-verdict {NO_MATHS}" style="border-left: 5px solid {colour}; '
            f'padding: 0.3em 0.8em"><strong>{self._heading}</strong>{lines}{self._exhibit}</div>'
        )


def catalogue() -> dict[str, Exercise]:
    """All of the course's exercises, by key."""
    return {exercise.key: exercise for exercise in instances("questions", Exercise)}


def _find(key: str) -> Exercise:
    exercises = catalogue()
    _inputs.choice("The exercise", key, exercises)
    return exercises[key]


def check(key: str, /, **given: Any) -> Verdict:
    """Check the answers to an exercise. ``...`` stands for an answer that is not given yet.

    Each step of a build-it exercise gives the answers of the earlier steps again, and adds its own.

    Examples
    --------
    >>> from linefish.teaching import check
    >>> check("1.1", survival=...)
    Exercise 1.1: not attempted yet.
    Replace the ... with your answer for survival, and run the cell again.
    """
    exercise = _find(key)
    answers = exercise.answers()
    if unknown := [name for name in given if name not in answers]:
        raise DataError(
            f"Exercise {key} asks for {_inputs.listed(answers)}, not {_inputs.listed(unknown)}."
        )
    try:
        return _judged(exercise, answers, given)
    finally:
        for name, value in given.items():
            answers[name].release(value)


def _judged(exercise: Exercise, answers: dict[str, Answer], given: dict[str, Any]) -> Verdict:
    key, asked = exercise.key, given if exercise.in_steps and given else answers
    tried = {name: value for name, value in given.items() if not answers[name].blank(value)}
    faults = {name: answers[name].fault(value) for name, value in tried.items()}
    remarks = [f"{name}: {fault or answers[name].passed()}" for name, fault in faults.items()]
    blanks = {name: answers[name].wanted(name) for name in asked if name not in tried}
    if plain := [name for name, words in blanks.items() if not words]:
        names = _inputs.listed(plain)
        remarks.append(f"Replace the ... with your answer for {names}, and run the cell again.")
    remarks += filter(None, blanks.values())
    last = [name for name in answers if name in asked][-1]  # earlier steps have shown theirs
    exhibit = answers[last].exhibit(tried[last]) if last in tried else ""
    if any(faults.values()):
        return Verdict(key, "wrong", tuple(remarks), exhibit)
    if len(tried) < len(answers):
        remarks += [] if blanks else ["Go on to the next step."]
        return Verdict(key, "unfinished" if tried else "unattempted", tuple(remarks), exhibit)
    return Verdict(key, "correct", (*remarks * exercise.in_steps, exercise.lesson), exhibit)


def hint(key: str, /, *, step: int | None = None) -> None:
    """Show an exercise's hint, folded. `step` chooses one step of a build-it exercise."""
    exercise = _find(key)
    hints = (exercise.hint,) if isinstance(exercise.hint, str) else exercise.hint
    words = " ".join(_chosen(hints, step))
    _fold(f"Hint for {_named(key, step)}", words, f"<p>{html.escape(words)}</p>")


def solution(key: str, /, *, step: int | None = None) -> None:
    """Show an exercise's worked solution, folded, unless the course folder goes without them."""
    from .notebooks import worked_steps

    exercise = _find(key)
    if withholds_solutions(Path.cwd()):
        print(f"The solution to {_named(key, step)} has not been handed out yet. Try the hint.")
        return
    steps, answers = worked_steps(key), exercise.answers()
    chosen = _chosen(steps, step)
    names = [name for worked in chosen for name in worked.new]
    code = "\n\n".join(worked.code for worked in chosen)
    values = "; ".join(f"{n} = {answers[n].stated()}" for n in names if answers[n].stated())
    lesson = exercise.lesson if chosen[-1] is steps[-1] else ""
    words = f"This gives {values}. {lesson}".strip() if values else lesson
    exhibit = "".join(answers[name].exhibit() for name in names)
    body = f"<pre><code>{html.escape(code)}</code></pre>{exhibit}<p>{html.escape(words)}</p>"
    _fold(f"Solution to {_named(key, step)}", f"{code}\n{words}", body)


def _chosen(steps: Sequence[T], step: int | None) -> Sequence[T]:
    if step is None:
        return steps
    if (step := _inputs.whole("step", step, at_least=1)) > len(steps):
        raise DataError(f"This exercise has {_inputs.counted(len(steps), 'step')}, not {step}.")
    return [steps[step - 1]]


def _named(key: str, step: int | None) -> str:
    return key if step is None else f"{key}, step {step}"


def _fold(title: str, text: str, body: str) -> None:
    from IPython import get_ipython
    from IPython.display import display

    page = f'<details class="linefish-fold {NO_MATHS}"><summary>{title}</summary>{body}</details>'
    if get_ipython() is None:
        print(f"{title}\n{text}")
    else:
        display({"text/html": page, "text/plain": f"{title}\n{text}"}, raw=True)
