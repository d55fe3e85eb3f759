"""A progress bar that appears only when work turns out to be long."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

PATIENCE = 2.0  # seconds before a bar appears


def progress(steps: Sequence[T], label: str) -> Iterator[T]:
    """Yield each step. Setting the environment variable ``TQDM_DISABLE=1`` hides the bar."""
    started = time.monotonic()
    for done, step in enumerate(steps):
        if time.monotonic() - started >= PATIENCE:
            # Imported late: in a notebook it loads ipywidgets, which quick work does not need.
            from tqdm.auto import tqdm

            yield from tqdm(steps[done:], desc=label, initial=done, total=len(steps), leave=False)
            return
        yield step
