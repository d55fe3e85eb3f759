"""Separable and tuned VPA, against random starts."""

import numpy as np
import pytest

import linefish as lf
from linefish.datasets import load
from tests.searches import starts
from tests.vpa import stocks

COURSE = {"elf": (2, 5, 0.4), "hake": (2, 7, 0.3), "anchovy": (0, 2, 1.0), "whiting": (1, 6, 0.2)}


def catches(seed):
    """A table of catches, the effort where there is one, and an M that may be wrong."""
    if isinstance(seed, str):
        first, last, M = COURSE[seed]
        table = load(f"{seed}_catch_at_age").loc[:, first:last]
        if seed in ("hake", "anchovy"):
            return table, load(f"{seed}_catch_effort")["effort"].to_numpy(), M
        return table, None, M
    rng = np.random.default_rng([12, seed])
    stock = stocks.stock(
        seed,
        F=rng.uniform(0.1, 1.2),
        years=rng.choice([5, 8, 12]),
        q=stocks.Q[: rng.integers(4, 8)],
        creep=rng.uniform(-0.1, 0.1),
    )
    noise = rng.lognormal(0, rng.uniform(0.1, 0.7), stock.catch.shape)
    return stock.catch * noise, stock.effort.to_numpy(), rng.uniform(0.15, 0.45)


@pytest.mark.parametrize("terminal_F", [0.2, 1.0])
@pytest.mark.parametrize("seed", [*COURSE, *starts.seeds(4)])
def test_separable(seed, terminal_F):
    table, _, M = catches(seed)
    (years, ages), logs = table.shape, np.log(table.where(table > 0).to_numpy())
    seen = logs[:-1, :-1] - logs[1:, 1:]

    def residuals(x):
        F = np.exp(
            np.r_[x[: years - 1], np.log(terminal_F)][:, None]
            + np.r_[x[years - 1], 0, x[years:], 0]
        )
        taken = np.log(F / (F + M) * -np.expm1(-F - M))
        return ((taken + F + M)[:-1, :-1] - taken[1:, 1:] - seen)[np.isfinite(seen)]

    size = years + ages - 3
    found = starts.ends(residuals, [(-2.5, 1)] * size, 5, limits=[(-12, 4)] * size, steps=60)
    fit = starts.attempt(
        lf.vpa.separable, table, M=M, terminal_F=terminal_F, reference_age=table.columns[1]
    )
    unit = found[0].depth / max(np.isfinite(seen).sum() - size, 1)
    if fit is None:
        return starts.refusal_stands(found, unit)
    starts.none_better(fit.rss, found, unit)
    level = np.log(fit.fishing_mortality.iloc[:-1, 1].to_numpy())
    for end in found:
        if end.hollow and end.depth < fit.rss + starts.RIVAL * unit:
            same = np.abs(end.at[: years - 1] - level).max() < 0.3
            assert same or any(starts.TOLD in note for note in fit.notes), end


@pytest.mark.parametrize("seed", ["hake", "anchovy", *starts.seeds(5)])
def test_the_tuning_has_one_answer(seed):
    """Every set of catchabilities that Pope's VPA gives back unchanged must be the library's."""
    table, effort, M = catches(seed)
    catch, effort = table.to_numpy(), effort / effort.mean()
    ages = catch.shape[1]

    def residuals(x):
        q = np.exp(x)
        F = np.outer(effort, np.append(q, q[-2 if ages >= 5 else -1 :].mean()))
        N = catch * (F + M) / F / -np.expm1(-F - M)
        for age in reversed(range(ages - 1)):
            N[:-1, age] = N[1:, age + 1] * np.exp(M) + catch[:-1, age] * np.exp(M / 2)
        return np.log((np.log(N[:-1, :-1] / N[1:, 1:]) - M).sum(axis=0) / effort[:-1].sum()) - x

    found = starts.ends(residuals, [(-5, 2)] * (ages - 1), limits=[(-14, 3)] * (ages - 1))
    roots = [np.exp(e.at) for e in found if e.depth < 1e-16 and 1e-3 < np.exp(e.at.max()) < 10]
    fit = starts.attempt(lf.vpa.tuned, table, effort, M=M)
    assert fit or not roots
    if fit:
        q = fit.catchability.to_numpy()[:-1]
        assert np.abs(residuals(np.log(q))).max() < 1e-6
        told = any(starts.TOLD in note for note in fit.notes)
        assert told or all(root == pytest.approx(q, rel=0.01) for root in roots)
