"""The simulated stocks vary as stated, and each case changes only what it says."""

import ast
import pickle
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.testing_ground import simulate
from linefish.testing_ground.stocks import CASES
from tests.support import ROOT, python, quietly


@pytest.fixture(scope="module")
def many():
    return [simulate("catches and index alone", rng=seed) for seed in range(300)]


@pytest.fixture(scope="module")
def cases():
    return {case: simulate(case, rng=3) for case in CASES}


def test_the_sizes_of_the_samples(cases):
    stock = cases["all data"]
    years = stock.history.index
    assert list(np.diff(years)) == [1] * 44
    assert list(stock.catches["year"]) == list(years[20:])
    counts = stock.fish.groupby("year").count()
    assert list(counts.index) == list(years[-10:])
    assert counts.drop_duplicates().to_dict("records") == [{"length": 300, "age": 60, "mature": 60}]
    assert stock.fish["age"].isna().equals(stock.fish["mature"].isna())


@pytest.mark.parametrize(
    ("value", "low", "high"),
    [
        (lambda s: s.M, 0.12, 0.5),
        (lambda s: s.M / s.k, 0.9, 2.1),
        (lambda s: s.life.selection_length / s.life.maturity_length, 0.7, 1.1),
        (lambda s: s.life.recruitment_sd, 0.3, 0.7),
        (lambda s: s.settings["max_age"] * s.M / 5.4, 1 / 1.8, 1.8),
        (lambda s: s.linf, 40, 130),
        (lambda s: s.life.steepness, 0.6, 0.9),
        (lambda s: s.life.length(0) / s.linf, 0.02, 0.12),
    ],
    ids=["M", "M/k", "selection", "recruitment", "greatest age", "linf", "steepness", "t0"],
)
def test_the_stocks_fill_each_range(many, value, low, high):
    places = (np.array([value(stock) for stock in many]) - low) / (high - low)
    assert 0 <= places.min() < 0.05
    assert 0.95 < places.max() <= 1


def test_there_are_low_and_high_stocks(many):
    ratios = np.array([(stock.spawning_ratio, stock.biomass_ratio) for stock in many])
    assert 0.31 < (ratios < 0.4).all(axis=1).mean() < 0.45
    assert 0.19 < (ratios > 0.55).all(axis=1).mean() < 0.31


@pytest.mark.parametrize(
    ("trend", "low", "high"), [("rises", 1.3, 4), ("holds", 0.8, 1.25), ("is cut", 0.24, 0.75)]
)
def test_F_follows_its_trend(many, trend, low, high):
    F = np.array([stock.history["F"] for stock in many if stock.trend == trend])
    change = F[:, -5:].mean(axis=1) / F[:, 20:25].mean(axis=1)
    assert len(change) > 75
    assert low < change.min() < change.max() < high
    assert (F[:, 0] > 0).all()


def test_the_truth_is_that_of_the_last_years(cases):
    stock = cases["all data"]
    assert pytest.approx(stock.history["F"].tail(3).mean()) == stock.F
    assert stock.biomass_ratio == stock.history["biomass_ratio"].iloc[-1]


def test_fishing_starts_on_an_unfished_stock(many):
    first = [stock.history["biomass_ratio"].iloc[0] for stock in many]
    assert np.mean(first) == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize(
    ("record", "truth", "sd"), [("effort", "F", 0.2), ("catch", "catch", 0.05)]
)
def test_the_records_have_their_noise(many, record, truth, sd):
    errors = [np.log(s.catches[record] / s.history[truth].to_numpy()[20:]) for s in many]
    assert np.sqrt(np.var(errors, axis=1, ddof=1).mean()) == pytest.approx(sd, rel=0.03)


def test_the_stages_follow_the_ogive(cases):
    stock = cases["all data"]
    staged = stock.fish.dropna()
    half = stock.life.maturity_length
    full = half * (1 + stock.life.maturity_width)
    assert staged["mature"][staged["length"] > full].mean() > 0.95
    assert staged["mature"][staged["length"] < half].mean() < 0.4


def test_a_seed_gives_one_stock_in_every_case(cases):
    base = cases["all data"]
    for case, stock in cases.items():
        assert replace(stock.life, dome=1.0, M_power=0.0) == base.life
        assert stock.history["F"].equals(base.history["F"])
        same = stock.history.equals(base.history) and stock.spawning_ratio == base.spawning_ratio
        assert same == (case not in ("dome", "M falls with size"))
    assert simulate(rng=4).life != base.life


def test_a_dome_halves_the_catch_of_the_largest_fish(cases):
    flat, domed = cases["all data"], cases["dome"]
    lengths = np.array([flat.life.selection_length, flat.linf, 1.3 * flat.linf])
    small, *large = domed.life.selection(lengths) / flat.life.selection(lengths)
    assert small == 1
    assert large == pytest.approx([0.5, 0.5], abs=0.15)
    assert domed.settings == flat.settings


def test_creep_hides_two_per_cent_of_the_effort_a_year(cases):
    plain, crept = cases["all data"], cases["effort creep"]
    assert list(plain.catches["effort"] / crept.catches["effort"]) == pytest.approx(
        1.02 ** np.arange(25)
    )
    assert crept.catches["catch"].equals(plain.catches["catch"])
    assert crept.settings == plain.settings


def test_M_falls_with_size_and_the_fish_live_longer(cases):
    plain, stock = cases["all data"], cases["M falls with size"]
    lengths = stock.life.maturity_length * np.array([0.5, 1, 2])
    assert stock.life.natural_mortality(lengths) / plain.M == pytest.approx([2, 1, 0.5])
    longer = stock.life.greatest_age / plain.life.greatest_age
    assert 1.1 < longer < stock.linf / stock.life.maturity_length
    assert stock.settings["max_age"] == pytest.approx(longer * plain.settings["max_age"])
    assert stock.fish["age"].mean() > plain.fish["age"].mean()
    # The strong and weak years are the same.
    changes = [np.diff(np.log(s.history["catch"] / s.history["F"])) for s in (plain, stock)]
    assert np.corrcoef(*changes)[0, 1] > 0.8


def test_the_poorer_cases_only_withhold_data(cases):
    base, lengths, catches = (cases[c] for c in ("all data", *CASES[-2:]))
    assert lengths.catches is None
    pd.testing.assert_frame_equal(lengths.fish, base.fish[["year", "length"]])
    assert catches.fish is None
    pd.testing.assert_frame_equal(catches.catches, base.catches)
    assert catches.settings == {"max_age": base.settings["max_age"]}


def test_a_borrowed_life_history_has_its_errors():
    stocks = [simulate("lengths alone", rng=seed) for seed in range(80)]
    for name, sd in {"linf": 0.05, "k": 0.15, "maturity_length": 0.05}.items():
        errors = np.log([stock.settings[name] / getattr(stock.life, name) for stock in stocks])
        assert np.sqrt(np.mean(errors**2)) == pytest.approx(sd, rel=0.25)


def test_a_stock_cannot_be_changed_and_can_be_pickled(cases):
    stock = pickle.loads(pickle.dumps(cases["all data"]))
    with pytest.raises(FrozenInstanceError):
        stock.spawning_ratio = 1
    stock.settings.clear()
    stock.fish.pop("age")
    assert stock.settings == cases["all data"].settings != {}
    assert "age" in stock.fish


def test_bad_input_is_refused():
    with pytest.raises(lf.DataError, match="Did you mean 'dome'"):
        simulate("domed")
    with pytest.raises(lf.DataError, match="rng must be"):
        simulate(rng=-1)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_assess_reads_all_the_data(cases, case):
    stock = cases[case]
    with quietly():
        data = lf.assess(stock.fish, stock.catches, draws=100, **stock.settings).data
    assert data["unused_columns"] == []
    assert data["fish"] == (None if case == "catches and index alone" else 3000)
    assert (data["aged"] or 0) == (0 if "alone" in case else 600)
    assert data["years"] == (None if case == "lengths alone" else 25)


def test_the_source_imports_none_of_the_methods():
    outside = set()
    for path in (ROOT / "linefish" / "testing_ground").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level == 2:
                whole = node.module in (None, "_checking", "_common", "assessment")
                names = [alias.name for alias in node.names] if whole else [node.module]
                outside |= {name.split(".")[-1] for name in names}
            elif isinstance(node, ast.Import | ast.ImportFrom):
                assert "linefish" not in ast.unparse(node), path
    tools = {"_files", "_inputs", "_parallel", "_types", "_workbooks"}
    assert outside == tools | {"assess", "errors", "result"}


def test_simulating_loads_none_of_the_methods():
    code = (
        "import sys; from linefish.testing_ground import *; simulate(rng=1);"
        "print(*(name.split('.')[1] for name in sys.modules if name.startswith('linefish.')))"
    )
    loaded = {name for name in python("-c", code, cwd=ROOT).split() if not name.startswith("_")}
    assert loaded - {"errors", "result", "style"} == {"testing_ground"}
