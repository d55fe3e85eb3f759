"""The curves of hooks and meshes, against random starts."""

import itertools

import numpy as np
import pytest

import linefish as lf
from linefish.datasets import load
from tests.searches import starts
from tests.selectivity import experiments


def experiment(seed):
    """Totals by hook, species and gape. The simulated ones are thin, and break the assumptions."""
    if seed == "course":
        table = load("simulated_hook_experiment").query("species in ['A', 'G']")
    else:
        rng = np.random.default_rng([11, seed])
        trend = rng.normal(0, 0.05)
        table = experiments.draw(
            rng,
            hooks=[(10, 15, 20, 25), (12, 15, 18), (10, 14, 25)][seed % 3],
            days=1,
            effort=rng.choice([5, 15, 100]),
            power=lambda hook: np.exp(trend * (hook - 15)) * (1 + 0.4 * np.sin(seed * hook)),
            g2=rng.uniform(0.3, 1.6),
            sigma1=rng.uniform(1, 7),
        )
    return table.groupby(["hook", "species", "gape"], as_index=False)[["count", "effort"]].sum()


@starts.each(
    ["course", *starts.seeds(2)],
    list(itertools.product(["same_spread", "linear", "separate"], ["equal", "free"])),
    hard=[(24, ("separate", "equal")), (25, ("separate", "equal"))],
)
def test_hooks(seed, kind, request):
    """Each species' abundance is set to give its total, so the search is over the other terms."""
    curves, power = kind
    missed = (seed, curves, power) == (3, "separate", "equal")
    starts.known_miss(request, missed, "a third hollow, 2.4 worse, goes unnamed")
    table = experiment(seed)
    hooks, gapes = np.unique(table["hook"]), np.unique(table["gape"])
    count, effort = (table[n].to_numpy().reshape(len(hooks), 2, -1) for n in ("count", "effort"))
    knots = hooks if curves == "separate" else hooks[[0, -1]]
    sizes = [len(knots), 1 if curves == "same_spread" else len(knots), 2]
    cuts, free = np.cumsum(sizes), power == "free"

    def residuals(x):
        best, spread = (
            np.interp(hooks, knots[: len(v)], v)[:, None, None]
            for v in (x[: cuts[0]], np.exp(x[cuts[0] : cuts[1]]))
        )
        logs = -(((gapes - best) / spread) ** 2) / 2 - x[cuts[1] : cuts[2], None] * gapes
        if free:
            logs[1:] += x[cuts[2] :, None, None]
        mean = effort * np.exp(logs - logs.max())
        mean *= (count.sum(axis=(0, 2)) / mean.sum(axis=(0, 2)))[:, None]
        return starts.poisson(count, mean).ravel()

    def story(x):
        return {
            f"Mprime_{name}": x[cuts[1] + i] for i, name in enumerate(table["species"].unique())
        }

    counts = [*sizes, free * (len(hooks) - 1)]
    box = np.repeat([(5, 70), (1.3, 2.8), (-0.1, 0.3), (-1, 1)], counts, axis=0)
    limits = np.repeat([(-200, 400), (-1, 5.5), (-3, 3), (-40, 40)], counts, axis=0)
    found = starts.ends(residuals, box, 6, limits=limits, steps=50)
    if not free:  # curves whose peaks run against the sizes caught are ruled out by design
        mean = count.sum(axis=1) @ gapes / np.maximum(count.sum(axis=(1, 2)), 1)
        peaks = [np.interp(hooks, knots, end.at[: cuts[0]]) for end in found]
        ordered = [e for e, at in zip(found, peaks, strict=True) if at @ (mean - mean.mean()) > 0]
        found = ordered or found
    fit = starts.attempt(lf.selectivity.fit_hooks, table, curves=curves, power=power)
    if fit is None:
        if (count.any(axis=1).sum(axis=1) > 2).all():
            starts.refusal_stands(found, 1)
        return
    starts.none_better(fit.deviance, found)
    if not free:
        starts.rivals_told(fit, fit.deviance, ordered, story, fit.dispersion)


@pytest.mark.parametrize("curves", ["proportional", "same_spread"])
@pytest.mark.parametrize("seed", ["course", *starts.seeds(4)])
def test_meshes(seed, curves):
    table = experiment(seed).groupby(["hook", "gape"], as_index=False)[["count", "effort"]].sum()
    meshes, lengths = np.unique(table["hook"])[:, None], np.unique(table["gape"])
    count, effort = (
        table[name].to_numpy().reshape(len(meshes), -1) for name in ("count", "effort")
    )

    def residuals(x):
        spread = np.exp(x[1]) * (meshes / meshes.mean() if curves == "proportional" else 1)
        logs = -(((lengths - np.exp(x[0]) * meshes) / spread) ** 2) / 2
        mean = effort * np.exp(logs - logs.max(axis=0))
        return starts.poisson(count, mean / mean.sum(axis=0) * count.sum(axis=0)).ravel()

    def story(x):
        return {"best_per_mesh": np.exp(x[0])}

    limits = [(-4, 4), (-1, np.log(1.5 * np.ptp(lengths[count.any(axis=0)])))]
    found = starts.ends(residuals, [(-1, 2), (1, 3)], 8, limits=limits)
    columns = table["gape"], table["hook"], table["count"]
    fit = starts.attempt(lf.selectivity.fit_meshes, *columns, effort=table["effort"], curves=curves)
    if fit is None:
        mean = count @ lengths / count.sum(axis=1)
        if mean @ (meshes - meshes.mean()) > 0:
            starts.refusal_stands(found, 1)
        return
    starts.none_better(fit.deviance, found)
    starts.rivals_told(fit, fit.deviance, found, story, fit.dispersion)
