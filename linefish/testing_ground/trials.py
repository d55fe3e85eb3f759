"""Assesses many simulated stocks, and sets each answer beside the truth."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._common._parallel import Workers, replicate
from .._common._types import Seed
from ..errors import DataError, FitError
from .stocks import CASES, Stock, simulate

DRAWS = 200
RATIOS = ("spawning_ratio", "biomass_ratio")
VERDICTS = ("overfished", "not overfished", "unclear", "conflicting", "none")
NUMBERS = [
    column for name in RATIOS for column in (f"true_{name}", name, f"{name}_lower", f"{name}_upper")
]
COLUMNS = ["stock", "seed", "case", "method", *NUMBERS, "verdict", "rested_on", "error"]


def run(
    n: int = 200,
    *,
    cases: str | Iterable[str] = CASES,
    rng: Seed = None,
    workers: Workers = 1,
    assess: Callable[..., Any] | None = None,
) -> pd.DataFrame:
    """Assess simulated stocks in each case, and list the answers beside the truth.

    Parameters
    ----------
    n : int
        The number of stocks. The same ones serve in every case.
    cases : str or list of str
        Any of the cases of `simulate`. The default is all six.
    rng : int or Generator, optional
        A seed gives the same first stocks whatever `n`, `cases` and `workers` are.
    workers : int or function
        A number of processes, -1 for one on each core, or a function that acts as `map`, such as
        a Dask client's. Give Dask's workers one thread each, as Python cannot silence warnings
        thread by thread.
    assess : function, optional
        An assessment to try in place of `lf.assess`. It is called as
        ``assess(fish, catches, draws=200, **settings)``, and must be picklable if `workers` is
        not 1. Its result needs a ``verdict``, ``params`` and ``confint()``. It may lack either
        ratio, and may have a ``method``, and a ``checklist`` that is such a result too.

    Returns
    -------
    DataFrame
        A row for each stock, case and method, for `scores`:

        - ``stock``, counted from 1, and ``seed``: ``simulate(case, rng=seed)`` makes it again.
        - ``case``, and ``method``, which is "assess" or "checklist".
        - ``true_spawning_ratio``; the estimate ``spawning_ratio``; and its 95% interval,
          ``spawning_ratio_lower`` and ``spawning_ratio_upper``. The same for ``biomass_ratio``.
        - ``verdict``, and ``rested_on``, the method behind it.
        - ``error``, the words of a `DataError` or `FitError`. The verdict is then "failed", in
          the checklist's row too. Any other error is a fault, and stops the run.

    Examples
    --------
    >>> from types import SimpleNamespace
    >>> import pandas as pd
    >>> import linefish as lf
    >>> def by_catch_rate(fish, catches, **settings):
    ...     rate = catches["catch"] / catches["effort"]
    ...     left = rate.tail(3).mean() / rate.head(3).mean()
    ...     return SimpleNamespace(
    ...         verdict="overfished" if left < 0.5 else "not overfished",
    ...         params={"biomass_ratio": left},
    ...         confint=lambda: pd.DataFrame(
    ...             {"lower": left / 1.4, "upper": left * 1.4}, index=["biomass_ratio"]
    ...         ),
    ...     )
    >>> table = lf.testing_ground.run(20, cases="all data", rng=1, assess=by_catch_rate)

    The catch rate misses the fall that came before the records, so it is too hopeful:

    >>> bool(lf.testing_ground.scores(table).loc[("all data", "assess"), "biomass_bias"] > 0.2)
    True
    """
    n = _inputs.whole("n", n, at_least=1)
    chosen = list(cases) if isinstance(cases, Iterable) and not isinstance(cases, str) else [cases]
    if not chosen:
        raise DataError(f"cases is empty. The choices are {', '.join(map(repr, CASES))}.")
    for case in chosen:
        _inputs.choice("A case", case, CASES)
    if assess is not None and not callable(assess):
        raise DataError(f"assess must be a function like lf.assess, not {assess!r:.60}.")

    work = partial(_try_stock, tuple(dict.fromkeys(chosen)), assess or _standard)
    stocks = replicate(work, n, rng=rng, workers=workers, label="Assessing simulated stocks")
    rows = [{"stock": place, **row} for place, own in enumerate(stocks, 1) for row in own]
    table = pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(NUMBERS, float))
    # A call that fails cannot show whether it has a checklist, so the other calls decide.
    if assess is not None and not any(row.get("has_checklist") for row in rows):
        table = table[table["method"] != "checklist"].reset_index(drop=True)
    return table


def _standard(*data: Any, **settings: Any) -> Any:
    from ..assessment import assess

    return assess(*data, **settings, doubts=False)  # they change no score, and take the longest


def _try_stock(
    cases: tuple[str, ...], assess: Callable[..., Any], rng: np.random.Generator
) -> list[dict[str, Any]]:
    seed = int(rng.integers(10**15))  # few enough digits to survive a spreadsheet
    rows = []
    for case in cases:
        stock = simulate(case, rng=seed)
        truth = {f"true_{name}": getattr(stock, name) for name in RATIOS}
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                answers = _answers(assess, stock)
        except Exception as fault:
            fault.add_note(f"The stock was lf.testing_ground.simulate({case!r}, rng={seed}).")
            raise
        rows += [
            {"seed": seed, "case": case, "method": method, **truth, **answer}
            for method, answer in zip(("assess", "checklist"), answers, strict=True)
        ]
    return rows


def _answers(assess: Callable[..., Any], stock: Stock) -> tuple[dict[str, Any], dict[str, Any]]:
    """What an assessment and its checklist say of a stock."""
    try:
        result = assess(stock.fish, stock.catches, draws=DRAWS, **stock.settings)
    except (DataError, FitError) as error:
        failed = {"verdict": "failed", "error": f"{type(error).__name__}: {error}"}
        return failed, failed
    checklist = getattr(result, "checklist", None)
    if checklist is None:
        return _read(result), {"verdict": "none"}
    return _read(result), {**_read(checklist), "has_checklist": True}


def _read(result: Any) -> dict[str, Any]:
    if lacking := [name for name in ("verdict", "params", "confint") if not hasattr(result, name)]:
        raise DataError(f"The result of assess has no {_inputs.listed(lacking)}.")
    _inputs.choice("The verdict of assess", result.verdict, VERDICTS)
    answer = {"verdict": result.verdict, "rested_on": getattr(result, "method", None)}
    if names := [name for name in RATIOS if result.params.get(name) is not None]:
        limits = result.confint().reindex(names)
        for name in names:
            answer[name] = result.params[name]
            answer |= {f"{name}_{end}": limits.loc[name, end] for end in ("lower", "upper")}
    return answer
