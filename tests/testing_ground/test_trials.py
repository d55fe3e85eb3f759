"""The rows of a run, however its work is split."""

import pandas as pd
import pytest

import linefish as lf
from linefish.testing_ground import run, simulate
from tests.testing_ground.stand_ins import answer, by_catch_rate, fall, with_checklist

TWO = ["effort creep", "lengths alone"]


def rows(n=4, **settings):
    return run(n, **{"cases": TWO, "rng": 1, "assess": with_checklist, **settings})


@pytest.fixture(scope="module")
def table():
    return rows()


def test_there_is_a_row_for_each_stock_case_and_method(table):
    wanted = pd.MultiIndex.from_product([[1, 2, 3, 4], TWO, ["assess", "checklist"]])
    assert list(table.set_index(["stock", "case", "method"]).index) == list(wanted)
    assert table["true_biomass_ratio"].nunique() == table["seed"].nunique() == 4


def test_a_row_holds_the_truth_and_the_answer_of_its_stock(table):
    own, checklist = table.iloc[4], table.iloc[5]
    stock = simulate(own["case"], rng=own["seed"])
    left = fall(stock.catches)
    for row in (own, checklist):
        assert row["true_spawning_ratio"] == stock.spawning_ratio
        assert row["true_biomass_ratio"] == stock.biomass_ratio
        assert pd.isna(row["error"])
    assert list(own.filter(regex="^biomass")) == pytest.approx([left, left - 0.1, left + 0.2])
    assert own.filter(regex="^spawning").isna().all()
    assert list(checklist.filter(regex="^spawning")) == pytest.approx([0.3, 0.2, 0.5])
    assert (own["rested_on"], checklist["rested_on"]) == ("state_space", "checklist")
    assert checklist["verdict"] == "unclear"


def test_a_failure_keeps_its_rows(table):
    failed = table[table["case"] == "lengths alone"]
    assert list(failed["verdict"]) == ["failed"] * 8
    assert set(failed["error"]) == {"FitError: There are no catches."}
    assert failed["true_spawning_ratio"].notna().all()


def test_an_assessment_needs_no_checklist():
    assert list(rows(2, assess=by_catch_rate)["method"]) == ["assess"] * 4


def test_each_stock_is_assessed_once_with_its_settings():
    calls = []

    def noting(fish, catches, **settings):
        calls.append(settings)
        return answer("none")

    table = rows(1, cases=["lengths alone"] * 2, assess=noting)
    assert calls == [{"draws": 200, **simulate("lengths alone", rng=table["seed"][0]).settings}]


def test_a_fault_stops_the_run_and_names_the_stock(table):
    with pytest.raises(ZeroDivisionError) as fault:
        rows(assess=lambda *data, **settings: 1 / 0)
    assert f"simulate('effort creep', rng={table['seed'][0]})" in fault.value.__notes__[0]


def test_the_stocks_do_not_depend_on_their_number_or_on_the_other_cases(table):
    fewer = rows(2, cases="effort creep").drop(columns="error")
    same = table.query("stock <= 2 and case == 'effort creep'").drop(columns="error")
    pd.testing.assert_frame_equal(fewer, same.reset_index(drop=True))
    assert not set(rows(2, rng=2)["seed"]) & set(table["seed"])


@pytest.mark.slow
def test_two_processes_give_the_same_rows(table):
    pd.testing.assert_frame_equal(rows(workers=2), table, check_exact=True)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_rows(table):
    from distributed import Client, LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **local) as cluster, Client(cluster) as client:
        pd.testing.assert_frame_equal(rows(workers=client.map), table, check_exact=True)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"n": 0}, "n must be at least 1"),
        ({"cases": []}, "cases is empty"),
        ({"cases": None}, "A case cannot be None"),
        ({"cases": ["dome", "creep"]}, "A case cannot be 'creep'"),
        ({"workers": 0}, "workers must"),
        ({"assess": "mine"}, "assess must be a function"),
        ({"assess": lambda *data, **settings: 0.4}, "has no verdict, params and confint"),
        ({"assess": lambda *data, **settings: answer("Overfished")}, "mean 'overfished'"),
    ],
)
def test_bad_input_is_refused(settings, words):
    with pytest.raises(lf.DataError, match=words):
        rows(**settings)
