"""The warnings about slips stay silent on the course's tables, and seldom speak on simulations."""

import numpy as np
import pytest

import linefish as lf
from tests.production import stocks as fisheries
from tests.slips import TABLES
from tests.support import slips
from tests.vpa.stocks import stock

load = lf.datasets.load


@pytest.mark.parametrize("name", TABLES)
def test_catches_at_age(name):
    assert not slips(lf.vpa.run, load(name), M=0.3, terminal_F=0.5)


@pytest.mark.parametrize(
    "name", ["hake_catch_effort", "hake_catch_effort_1955", "anchovy_catch_effort"]
)
def test_catch_and_effort(name):
    table = load(name).dropna()
    year, catch, effort = table["year"], table["catch"], table["effort"]
    assert not slips(lf.production.fit, year, catch, catch / effort)
    assert not slips(lf.production.equilibrium, catch, effort)
    assert not slips(lf.cpue.trend, year, catch / effort)


@pytest.mark.parametrize(
    "name", ["guano_lamberts_bay", "pilchard_landings", "simulated_guano_islands"]
)
def test_yearly_series(name):
    for _, series in load(name).items():
        assert not slips(lf.cpue.trend, series.index, series)


@pytest.mark.parametrize("model", ["ricker", "beverton_holt"])
@pytest.mark.parametrize("version", ["", "_bergh_settings"])
def test_stock_and_recruits(model, version):
    table = load("pilchard_stock_recruit")
    assert not slips(
        lf.recruitment.fit, table[f"stock{version}"], table[f"recruits{version}"], model=model
    )


def test_trips():
    log = load("simulated_trips")
    columns = [log[name] for name in ("year", "trip", "species", "catch", "effort")]
    for species, rows in log.groupby("species"):
        assert not slips(lf.cpue.directed_effort, *columns, of=species)
        factors = rows[["boat", "area"]]
        assert not slips(
            lf.cpue.standardise, rows["year"], rows["catch"], rows["effort"], factors=factors
        )


def test_life_histories():
    table = load("pilchard_mass_at_age")
    life = {
        "mass": table["mass"],
        "maturity": table["maturity"],
        "selectivity": np.ones(8),
        "M": 0.5,
    }
    assert not slips(lf.per_recruit.AgeStructured, table.index, **life)
    for name in ("simulated_reef_fish", "simulated_kob"):
        fish = load(name).dropna()
        assert not slips(
            lf.per_recruit.LengthBased,
            growth=lf.growth.fit(fish["age"], fish["length"]),
            mass=lf.growth.length_mass(fish["length"], fish["mass"]),
            maturity=lf.growth.maturity(fish["length"], fish["mature"].isin([1, "yes"])),
            selectivity=fish["length"].quantile(0.05),
            M=0.2,
        )


def _production(rng):
    catch, biomass = fisheries.fishery()
    return slips(
        lf.production.fit,
        fisheries.YEAR,
        catch * rng.lognormal(0, 0.1, 30),
        fisheries.index(biomass, rng, 0.3),
    )


def _trend(rng):
    n = rng.integers(5, 30)
    return slips(
        lf.cpue.trend, 1990 + np.arange(n), np.linspace(10, 4, n) * rng.lognormal(0, 0.4, n)
    )


def _recruitment(rng):
    S = 200 * np.exp(np.cumsum(rng.normal(0, 0.25, rng.integers(8, 40))))
    return slips(lf.recruitment.fit, S, 3 * S / (1 + 0.01 * S) * rng.lognormal(0, 0.7, len(S)))


def _trips(rng):
    row = np.arange(200)
    catch, effort = rng.negative_binomial(0.5, 0.1, 200), rng.uniform(2, 10, 200)
    return slips(lf.cpue.standardise, row % 8, catch, effort, factors={"boat": row % 3})


def _vpa(rng):
    catch = stock(rng, F=rng.uniform(0.1, 0.8), years=rng.integers(5, 25)).catch
    return slips(lf.vpa.run, catch * rng.lognormal(0, 0.3, catch.shape), M=0.3, terminal_F=0.5)


@pytest.mark.parametrize("trial", [_production, _trend, _recruitment, _trips, _vpa])
def test_false_alarms_are_rare(trial):
    assert sum(bool(trial(np.random.default_rng(seed))) for seed in range(100)) <= 2
