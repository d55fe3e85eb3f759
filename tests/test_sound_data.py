"""The warnings of slips are silent on the course's data, and rare on simulated sound data."""

import numpy as np
import pytest

import linefish as lf
from linefish.datasets import load
from tests import slips
from tests.support import bertalanffy

FISH = ["simulated_kob", "simulated_landings", "simulated_reef_fish"]


@pytest.mark.parametrize("name", [*FISH, "anchovy_age_length", "simulated_steenbras"])
def test_single_fish(name):
    fish = load(name)
    assert not slips.of_sizes(fish["age"], fish["length"])
    lengths = lf.ageing.frequency(fish["length"].dropna(), width=fish["length"].max() // 12 / 2)
    assert not slips.of_lengths(lengths["lower"], lengths["count"])
    if "mass" in fish:
        assert not slips.of_sizes(fish["age"], fish["mass"])
        assert not slips.alarms(lambda: lf.growth.length_mass(fish["length"], fish["mass"]))
    for x in ("length", "age") if "mature" in fish else ():
        assert not slips.alarms(lambda x=x: lf.growth.maturity(fish[x], fish["mature"]))


def test_mean_masses_and_tags():
    cisco, tags = load("cisco_weights"), load("steenbras_tags")
    assert not slips.of_sizes(cisco["age"], cisco["mass"])
    for name in ("anchovy_mass_at_age", "hake_mass_at_age", "pilchard_mass_at_age"):
        mass = load(name).iloc[:, 0].loc[lambda mass: mass > 0]
        assert not slips.of_sizes(mass.index, mass)
    years = tags["days"] / 365
    assert not slips.alarms(lambda: lf.growth.fit_tags(tags["length1"], tags["length2"], years))


@pytest.mark.parametrize("name", slips.TABLES)
def test_catches_at_age(name):
    table = load(name)
    assert not slips.of_ages(table.columns, table.sum())
    assert not slips.alarms(lambda: lf.mortality.by_cohort(table))


@pytest.mark.parametrize(
    "name",
    [
        "goatfish_lengths",
        "powell_wetherall_example",
        "simulated_steenbras_lengths",
        "simulated_three_decades",
    ],
)
def test_length_frequencies(name):
    table = load(name)
    for _, part in table.groupby("year") if "year" in table else [(0, table)]:
        assert not slips.of_lengths(part["lower"], part["count"])


@pytest.mark.parametrize(
    ("name", "x", "y"),
    [
        ("anchovy_catch_effort", "effort", "catch"),
        ("guano_lamberts_bay", "year", "guano"),
        ("hake_catch_effort", "year", "cpue"),
        ("hake_catch_effort_1955", "effort", "cpue"),
        ("hake_monthly", "effort", "catch"),
        ("pilchard_landings", "year", "catch"),
        ("pilchard_stock_recruit", "stock", "recruits"),
        ("simulated_kob", "length", "mass"),
        ("thailand_scad", "effort", "Z"),
    ],
)
def test_regressions(name, x, y):
    table = load(name).reset_index()
    assert not slips.of_line(table[x], table[y])


@pytest.mark.parametrize(("n", "samples"), [(8, 60), (30, 60), (300, 20), (100_000, 1)])
def test_simulated_fish(n, samples):
    rng, said = np.random.default_rng(n), []
    for _ in range(samples):
        age = rng.geometric(0.25, n) - 1.0
        length = bertalanffy(age) * rng.lognormal(0, 0.12, n)
        mass = 0.01 * length**3 * rng.lognormal(0, 0.15, n)
        mature = rng.random(n) < 1 / (1 + np.exp((30 - length) / 3))
        said += slips.alarms(
            lambda a=age, x=length: lf.growth.fit(a, x),
            lambda x=length, w=mass: lf.growth.length_mass(x, w),
            lambda x=length, m=mature: lf.growth.maturity(x, m),
        )
    assert len(said) <= samples // 50
