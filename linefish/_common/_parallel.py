"""Runs replicates here or in other processes, with the same numbers however they are split."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeAlias, TypeVar

import numpy as np

from .._checking import _inputs
from ..errors import DataError
from ._progress import progress
from ._types import Seed

T = TypeVar("T")

# As in SciPy: a number of processes, -1 for one on each core, or a function that acts as `map`.
Workers: TypeAlias = int | Callable[..., Iterable[Any]]

_BATCHES = 100  # enough to share the work evenly and move a bar, few enough to send cheaply


def replicate(
    work: Callable[[np.random.Generator], T], n: int, *, rng: Seed, workers: Workers, label: str
) -> list[T]:
    """Call `work` `n` times, each with a random generator of its own, and list what it returns.

    Other processes start afresh, so `work` must be picklable: a function of a module, or a
    `functools.partial` of one. Warnings given there are not seen here.
    """
    entropy = _inputs.generator(rng).integers(2**63, size=2).tolist()
    seeds = np.random.SeedSequence(entropy).spawn(n)
    size = max(1, -(-n // _BATCHES))
    batches = [seeds[first : first + size] for first in range(0, n, size)]
    results: list[T] = []
    with _mapper(workers, len(batches)) as spread:
        answers = iter(spread(partial(_run, work), batches))
        for _ in progress(batches, label):
            answer: Any = next(answers, None)
            if hasattr(answer, "result"):  # Dask's map gives futures
                answer = answer.result()
            if not isinstance(answer, list):
                raise DataError(
                    "workers must act as map does: workers(function, items) gives "
                    "function(item) for every item, in order."
                )
            results += answer
    return results


def _run(work: Callable[[np.random.Generator], T], seeds: Sequence[Any]) -> list[T]:
    return [work(np.random.default_rng(seed)) for seed in seeds]


@contextmanager
def _mapper(workers: Workers, most: int) -> Iterator[Callable[..., Iterable[Any]]]:
    if callable(workers):
        yield workers
        return
    count = _inputs.whole("workers", workers, at_least=-1)
    if count == 0:
        raise DataError("workers must be 1 or more, or -1 for one on each core, not 0.")
    count = min((os.cpu_count() or 1) if count == -1 else count, most)
    if count <= 1:
        yield map
        return

    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    # Forking is unsafe under a notebook's threads, and Windows lacks it.
    pool = ProcessPoolExecutor(count, mp_context=multiprocessing.get_context("spawn"))
    try:
        yield pool.map
    except BrokenProcessPool as broken:
        raise RuntimeError(
            "A worker process stopped. In a script, put the work under "
            '`if __name__ == "__main__":`, because each worker imports the script. '
            "Or use workers=1."
        ) from broken
    finally:
        pool.shutdown(cancel_futures=True)
