"""A few of the stocks on which the book's page rests. Its figures need all 200."""

import pytest

import linefish as lf


@pytest.fixture(scope="module")
def table():
    return lf.testing_ground.run(12, cases="all data", rng=1)


@pytest.mark.slow
def test_the_assessment_finds_the_truth_more_closely_than_the_checklist(table):
    ours, theirs = (row for _, row in lf.testing_ground.scores(table).iterrows())
    assert ours["spawning_error"] < min(0.15, theirs["spawning_error"])
    assert ours["spawning_coverage"] >= 0.8
    assert ours["low"] >= 3
    assert (ours["low_cleared"], ours["failures"]) == (0, 0)
    assert ours["low_flagged"] >= 0.75


@pytest.mark.slow
def test_each_case_rests_on_the_method_that_suits_it():
    table = lf.testing_ground.run(1, rng=1).query("method == 'assess'")
    assert table["rested_on"].tolist() == ["integrated"] * 4 + ["length_based", "state_space"]
