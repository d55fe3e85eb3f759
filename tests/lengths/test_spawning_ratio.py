import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linefish as lf
from tests.lengths import aged_stocks
from tests.support import quietly

LIFE = {"linf": 60, "M_over_k": 1.5, "maturity": (33, 39)}
EXACT = {"linf_sd": 0, "M_over_k_sd": 0}
FISHED = {**LIFE, "selection": (28, 33), "F_over_M": 1.2}
TRUTH = aged_stocks.stock(**FISHED)
LOWER, SHARE = TRUTH.shares(2)
COUNT = np.random.default_rng(1).multinomial(800, SHARE)


def fit(lower=LOWER, count=COUNT, **changes):
    return lf.lengths.spawning_ratio(lower, count, **{**LIFE, **EXACT, **changes})


@pytest.mark.parametrize(
    "changes",
    [{}, {"M_over_k": 0.6}, {"cv": 0.2, "F_over_M": 4}, {"dome": (36, 8)}, {"cv": 0}],
    ids=str,
)
def test_the_stock_is_the_one_that_ages_give(changes):
    ours, aged = lf.lengths.SteadyStock(**FISHED | changes), aged_stocks.stock(**FISHED | changes)
    assert ours.spawning_ratio == pytest.approx(aged.ratio, abs=0.002)
    share = ours.catch(3)["share"].to_numpy()
    assert np.abs(share - aged.shares(3)[1][: len(share)]).max() < 0.004


def test_a_sharp_edge_has_a_closed_form():
    """Selected and mature from L, with spawning by length: an integral of (1 - x)^(Z/k - 1) x."""
    edge = (30, 30.001)
    stock = lf.lengths.SteadyStock(**FISHED | {"maturity": edge, "selection": edge}, cv=0, b=1)
    fished, unfished = (1 / z - 0.5 / (z + 1) for z in (1.5 * 2.2, 1.5))
    assert stock.spawning_ratio == pytest.approx(fished / unfished, rel=1e-3)
    assert stock.F_over_M_at(fished / unfished) == pytest.approx(1.2, rel=2e-3)
    assert stock.replace(selection=(59, 59.5)).F_over_M_at(0.4) == np.inf


@pytest.mark.parametrize(("width", "start"), [(0.1, 0), (0.5, 0), (2, 0), (2, 0.7), (5, 0), (7, 3)])
def test_the_answer_does_not_depend_on_the_classes(width, start):
    found = fit(*TRUTH.shares(width, start), measured=1000)
    assert found.params["spawning_ratio"] == pytest.approx(TRUTH.ratio, abs=0.003)
    np.testing.assert_allclose(found.params[1:], [1.2, 28, 33], rtol=0.015)


def test_a_size_limit_is_found_with_the_classes_below_it_left_out():
    truth = aged_stocks.stock(**FISHED | {"selection": (36, 36.001)})
    found = fit(*truth.shares(1, 36), measured=1000)
    assert found.params["l50"] == pytest.approx(36, abs=0.1)
    assert found.params["spawning_ratio"] == pytest.approx(truth.ratio, abs=0.003)
    assert np.ptp(found.confint().loc["spawning_ratio"]) < 0.1


def test_a_dome_misleads_unless_it_is_given():
    truth = aged_stocks.stock(**FISHED | {"F_over_M": 0.5}, dome=(36, 10))
    blind, told = (fit(*truth.shares(2), measured=500, dome=d).stock for d in (None, (36, 10)))
    assert told.spawning_ratio == pytest.approx(truth.ratio, abs=0.005)
    assert blind.spawning_ratio < truth.ratio / 2


@pytest.mark.parametrize(("first", "second"), [("female", "male"), ("male", "female")])
def test_the_second_sex_suffers_most(first, second):
    truth = aged_stocks.stock(**FISHED, sex_change=(48, 53))
    with pytest.warns(lf.AssumptionWarning, match=f"by {second}_ratio too"):
        found = fit(LOWER, SHARE, measured=500, sex_change=(48, 53), first_sex=first)
    names = ["spawning_ratio", f"{first}_ratio", f"{second}_ratio"]
    np.testing.assert_allclose(found.params[names], [truth.ratio, truth.first, truth.second], 0.02)
    assert found.stock.F_over_M_at(truth.second, of=names[2]) == pytest.approx(1.2, rel=0.01)
    assert found.chance_below(truth.second, of=names[2]) == pytest.approx(0.5, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("doubt", [(0, 0), (0.05, 0.25)])
def test_the_intervals_hold_the_truth(doubt):
    assert aged_stocks.coverage(range(30), doubt)["held"] >= 0.88


def test_the_doubt_is_what_refitting_gives():
    found = fit(LOWER, SHARE, measured=1e6, linf_sd=0.04)
    ends = [fit(LOWER, SHARE, measured=100, linf=60 * np.exp(z * 0.04)) for z in (1.96, -1.96)]
    limits = found.confint().loc["spawning_ratio"]
    np.testing.assert_allclose(limits, [end.params["spawning_ratio"] for end in ends], rtol=0.015)
    assert found.chance_below(limits["upper"]) == pytest.approx(0.975, abs=0.002)


def test_fish_measured_in_clusters_count_for_less():
    with quietly():
        clustered = fit(count=50 * COUNT + (COUNT > 0))
    assert clustered.effective_size < 3 * 800
    assert clustered.se["spawning_ratio"] > 0.5 * fit().se["spawning_ratio"]


def test_raised_counts_are_worth_the_fish_that_were_measured():
    with pytest.warns(lf.AssumptionWarning, match="multiple of 250"):
        raised = fit(count=250 * COUNT)
    np.testing.assert_allclose(raised.summary(), fit().summary(), rtol=1e-5)
    shares = pd.DataFrame({2020: SHARE, 2021: SHARE})
    limits = fit(count=shares, measured={2021: 1600, 2020: 100}).by_year.eval("upper - lower")
    assert limits[2020] / limits[2021] == pytest.approx(4, rel=0.1)


def test_midpoints_are_noticed_unless_the_column_says_that_they_are_limits():
    lower, share = TRUTH.shares(5, 2.5)
    with pytest.warns(lf.AssumptionWarning, match="subtract 2.5"):
        fit(lower, share, measured=500)
    assert len(fit(pd.Series(lower, name="lower"), share, measured=500).notes) == 1


@settings(max_examples=5)
@given(st.sampled_from([0.01, 1 / 2.54, 10]), st.randoms())
def test_the_unit_and_the_order_do_not_matter(unit, random):
    order = random.sample(range(len(LOWER)), len(LOWER))
    found = fit(LOWER[order] * unit, COUNT[order], linf=60 * unit, maturity=(33 * unit, 39 * unit))
    np.testing.assert_allclose(found.summary()[:2], fit().summary()[:2], rtol=2e-3)


def test_years_in_either_layout_are_each_fitted_alone():
    light = np.round(900 * aged_stocks.stock(**FISHED | {"F_over_M": 0.4}).shares(2)[1])
    wide = pd.DataFrame({"2021": light, "2019": COUNT, "2020": 0, "2022": 3 * (LOWER == 30)})
    long = (
        wide.assign(lower=LOWER).melt("lower", var_name="year").query("value > 0 or year < '2020'")
    )
    with pytest.warns(lf.AssumptionWarning) as said:
        across = fit(LOWER, wide)
        down = fit(long["lower"], long["value"], year=long["year"])
    assert "No fish were measured in 2020" in str(said[0].message)
    assert "no estimate in 2022" in str(said[1].message)
    pd.testing.assert_frame_equal(across.by_year, down.by_year)
    assert across.by_year.loc[2019, "F_over_M"] == pytest.approx(fit().params["F_over_M"])
    assert across.params["F_over_M"] == pytest.approx(0.4, abs=0.03)
    assert "in 2021, the last of 2 years" in across.title
    assert across.chance_below(0.4, year=2019) > 0.99 > 0.01 > across.chance_below(0.4)
    assert list(across.plot_years().lines[0].get_xdata()) == [2019, 2021]
    assert [bar.get_height() for bar in across.plot(year=2019).patches][15] == COUNT[15]
    with pytest.raises(lf.DataError, match="no fit for 2022, only"):
        across.plot(year=2022)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"lower": LOWER * 10}, "same unit"),
        ({"linf": 600, "maturity": (330, 390)}, "same unit"),
        ({"maturity": (330, 390)}, "one unit"),
        ({"maturity": 33}, "two lengths"),
        ({"maturity": (33, 2)}, "x50 \\+ 2.94"),
        ({"cv": 10}, "0.1 for 10%"),
        ({"linf_sd": 3}, "0.05 for 5%"),
        ({"dome": (3.6, 1)}, "turn a gape into a length"),
        ({"count": 0 * COUNT}, "Every count is zero"),
        ({"count": pd.DataFrame({"north": COUNT})}, "a column for each year"),
        ({"first_sex": "male"}, "needs sex_change"),
        ({"dome": (360, 100)}, "one unit"),
        ({"year": ["2019/20"] * len(LOWER)}, "Name a season"),
    ],
)
def test_bad_input_is_named(changes, words):
    with pytest.raises(lf.DataError, match=words):
        fit(**changes)


def test_a_handful_of_fish_is_refused():
    with pytest.raises(lf.FitError, match="at least 10 fish"):
        fit([30, 32, 34, 36], [1, 3, 2, 1])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"M_over_k": 0.2}, "not M itself"),
        ({"maturity": (4, 6)}, "not an age"),
        ({"linf": 42}, "none can reach"),
        ({"lower": LOWER / 2.54}, "half are mature only at 33"),
        ({"count": COUNT * (LOWER < 44)}, "end abruptly"),
        ({"lower": 2 * np.arange(46), "count": np.r_[COUNT, [0] * 6, 1]}, "far beyond linf"),
        ({"M_over_k": 4}, "as without any fishing"),
        ({"linf": 130}, "over five times M"),
        ({"count": 100 * SHARE}, "Give measured"),
        ({"count": COUNT // 12}, "Under 100 fish"),
        ({"count": COUNT + 120 * (LOWER == 46)}, "humps or gaps"),
        ({"lower": LOWER[:23], "count": [*COUNT[:22], COUNT[22:].sum()]}, "plus group"),
        ({"lower": 2 * np.arange(200), "count": np.r_[COUNT, [0] * 160, 1]}, "mistyped"),
    ],
)
def test_a_doubtful_fit_says_so(changes, words):
    with pytest.warns(lf.AssumptionWarning) as said:
        found = fit(**changes)
    assert any(words in str(each.message) and str(each.message) in found.notes for each in said)
    table = found.summary()
    assert (table["lower"] <= table["estimate"]).all()
    assert (table["estimate"] <= table["upper"]).all()
    assert 0 <= table["lower"].iloc[0] <= table["upper"].iloc[0] <= 1


def test_one_mistyped_fish_hardly_moves_the_answer():
    with quietly():
        found = fit(2 * np.arange(200), np.r_[COUNT, [0] * 160, 1])
    assert found.params["spawning_ratio"] == pytest.approx(fit().params["spawning_ratio"], rel=0.01)
