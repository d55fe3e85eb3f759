"""Data that stop early, start late or have gaps must not pass for a picture of today."""

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.assessment.stocks import assess, catches


def quick(*files, **settings):
    return assess(*files, doubts=False, **settings)


def simulated(F):
    stock = lf.integrated.simulate(F, rng=1)
    return stock.fish, stock.catches


@pytest.mark.parametrize("method", ["best", "length_based"])
def test_old_fish_do_not_clear_a_stock_that_was_fished_down_since(method):
    fish = simulated([0.02] * 12)[0].eval("year = year - 17")
    catch = {"year": np.arange(1996, 2025), "catch": np.r_[[10] * 17, np.geomspace(90, 22, 12)]}
    found = quick(fish, catch, M=0.2, method=method)
    assert found.verdict != "not overfished"
    assert "2007" in " ".join(found.findings)


@pytest.mark.slow
def test_missing_catches_are_on_the_first_page():
    fish, catch = simulated([0.05] * 12 + [0.5] * 8 + [0.04] * 7)
    found = assess(fish, catch.drop(catch.index[12:20]), M=0.2)
    assert "The catch is missing in 2012" in " ".join(found.findings + found.caveats)
    assert "if the missing catches were three times as large" in found.doubts.index


def test_an_index_that_ended_long_ago_clears_nothing():
    table = catches(0.08).assign(CPUE=lambda t: (t["Catch (t)"] / t["Effort"])[:13])
    found = quick(catches=table.drop(columns="Effort"), start="unfished")
    assert found.verdict == "unclear"
    assert "No index goes beyond 2002" in " ".join(found.findings)


def test_a_fall_before_the_catches_begin_is_not_lost():
    index = np.r_[np.geomspace(1, 0.2, 18), [0.2] * 12] * np.tile([1.05, 0.95], 15)
    table = pd.DataFrame({"year": range(1995, 2025), "cpue": index, "catch": 50.0})
    found = quick(catches=table.assign(catch=table["catch"][17:]))
    assert (found.method, found.verdict) == ("state_space", "overfished")
    assert found.params["biomass_ratio"] < 0.25


def test_a_closed_fishery_is_not_told_to_cut_its_effort():
    found = quick(*simulated([0.5] * 21 + [0] * 4), M=0.2)
    assert list(found.options.index) == ["No change"]
    assert "Nothing was caught from 2021 on" in " ".join(found.findings)
    assert "less effort" not in " ".join(found.findings)


def test_a_slip_in_maturity_does_not_lose_the_greatest_age():
    lengths = simulated([0.3] * 12)[0][["length"]] * 10
    found = quick(lengths, linf=600, k=0.15, t0=-0.5, max_age=27, maturity_length=29.5)
    assert found.checklist.params["M"] == pytest.approx(0.2)
