import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from tests.support import bertalanffy, quietly

TABLE = pd.DataFrame({1: [8, 2, 0], 2: [2, 8, 4], 3: [0, 0, 6]}, index=[20, 25, 35])


@pytest.fixture
def key():
    return lf.ageing.key_from_counts(TABLE, width=5)


def test_the_anchovy_fish_give_the_printed_key():
    fish, printed = (lf.datasets.load(f"anchovy_age_length{end}") for end in ("", "_key"))
    key = lf.ageing.key(fish["length"], fish["age"], width=0.5)
    assert key.aged.tolist() == printed.pop("aged").tolist()
    assert key.shares.to_numpy() == pytest.approx(printed.to_numpy(), abs=0.01)
    assert "445 fish" in repr(key)
    assert "<table" in key._repr_html_()
    assert key.plot().get_xlabel() == "length (cm)"


@given(st.lists(st.integers(1, 900), min_size=7, max_size=7), st.sampled_from([0.1, 1, 2.54]))
def test_a_key_conserves_fish_in_any_unit(count, unit):
    lower = np.arange(10, 45, 5)
    with quietly():
        one, other = (
            lf.ageing.key_from_counts(TABLE.set_axis(TABLE.index * u), width=5 * u).apply(
                lower * u, count, fill="nearest"
            )
            for u in (1, unit)
        )
    assert one.params.sum() == pytest.approx(sum(count))
    assert other.summary().to_numpy() == pytest.approx(one.summary().to_numpy())


def test_a_class_without_aged_fish_is_named(key):
    with pytest.raises(lf.DataError, match=r"class from 30, where 50.0%.*nearest"):
        key.apply([20, 25, 30], [10, 0, 10])
    with pytest.warns(lf.AssumptionWarning, match="class from 30"):
        found = key.apply([20, 25, 30], [10, 0, 10], fill="nearest")
    assert found.params.tolist() == pytest.approx([8 + 1, 2 + 4 + 2, 3])
    assert key.apply([20, 25, 30], [10, 10, 0]).notes == ()


def test_filling_and_narrow_classes_invent_no_aged_fish(key):
    whole = key.apply([20], [100])
    with quietly():
        assert key.apply([15, 20], [50, 50], fill="nearest").se.tolist() == pytest.approx(whole.se)
    assert key.apply([20, 22.5], [50, 50]).se.tolist() == pytest.approx(whole.se)
    assert whole.se[1] == pytest.approx(100 * np.sqrt(0.8 * 0.2 / 9))


def test_raised_counts_keep_the_precision_of_the_sample(key):
    sample = key.apply([20, 25], [30, 70])
    raised = key.apply([20, 25], [30_000, 70_000], measured=100)
    assert raised.shares.to_numpy() == pytest.approx(sample.shares.to_numpy())
    with pytest.warns(lf.AssumptionWarning, match="measured="):
        assert key.apply([20, 25], [0.3, 0.7]).se.isna().all()
    assert len(sample.plot().patches) == 3


def test_a_lone_aged_fish_is_warned_of():
    with pytest.warns(lf.AssumptionWarning, match=r"single aged fish .*from 25"):
        lf.ageing.key([21, 22, 26], [1, 2, 2], width=5).apply([20, 25], [10, 10])


@pytest.mark.parametrize(
    ("lower", "words"),
    [([22.5, 27.5], "not midpoints"), ([20, 30], "10 wide"), ([200, 205], "same unit")],
)
def test_classes_that_are_not_the_keys(key, lower, words):
    with pytest.raises(lf.DataError, match=words):
        key.apply(lower, [5, 5], fill="nearest")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (TABLE / 10, "multiply each row"),
        (-TABLE, "whole numbers of fish"),
        (TABLE * 0, "Every count is zero"),
        (TABLE.assign(total=10), "there is total"),
        (TABLE.set_axis([20, 25, 32]), "it has 32"),
        (TABLE.set_axis([20, 25, 25]), "it has 25"),
        (TABLE.to_numpy(), "DataFrame"),
    ],
)
def test_bad_tables(table, words):
    with pytest.raises(lf.DataError, match=words):
        lf.ageing.key_from_counts(table, width=5)


def test_bad_fish():
    with pytest.raises(lf.DataError, match=r"whole number of years.*row 1"):
        lf.ageing.key([20, 21], [1, 1.5], width=5)
    with pytest.warns(lf.AssumptionWarning, match="missing length"):
        key = lf.ageing.key([20, np.nan, 21], [1, 1, 2], width=5)
    assert "missing length" in key.apply([20], [9]).notes[0]


def test_intervals_cover_when_ten_fish_of_each_class_are_aged():
    rng, true, covered = np.random.default_rng(1), np.array([0.2, 0.4, 0.2, 0.12, 0.08]), []
    for _ in range(200):
        age = 1 + rng.choice(5, 1000, p=true)
        length = bertalanffy(age + 0.5) * rng.normal(1, 0.08, 1000)
        aged = pd.Series(age).groupby(length // 2).head(10).index
        table = lf.ageing.frequency(length, width=2)
        key = lf.ageing.key(length[aged], age[aged], width=2)
        limits = key.apply(table["lower"], table["count"]).confint() / 1000
        covered.append((limits["lower"] <= true) & (true <= limits["upper"]))
    assert 0.92 < np.mean(covered) < 0.98


def test_a_key_from_a_crosstab_of_intervals_and_one_the_wrong_way_round():
    rng = np.random.default_rng(1)
    age = pd.Series(rng.integers(1, 6, 200), name="age")
    length = (20 + 4 * age + rng.integers(0, 8, 200)).rename("length")
    table = pd.crosstab(pd.cut(length, range(20, 55, 5), right=False), age)
    expected = lf.ageing.key(length, age, width=5).counts
    pd.testing.assert_frame_equal(lf.ageing.key_from_counts(table, width=5).counts, expected)
    with pytest.raises(lf.DataError, match="Turn the table over"):
        lf.ageing.key_from_counts(pd.crosstab(age, length), width=1)
    with pytest.warns(lf.AssumptionWarning, match="swapped"):
        lf.ageing.key(age, length, width=1)
