import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import linefish as lf
from tests.ageing.readers import measures, read, trial
from tests.support import quietly

THREE = pd.DataFrame(read(np.random.default_rng(1), 200, readers=3), columns=list("ABC"))
TWO = THREE[["A", "B"]]
tables = st.integers(2, 5).flatmap(
    lambda readers: st.lists(
        st.lists(st.integers(0, 6), min_size=readers, max_size=readers), min_size=5, max_size=30
    )
)


def warned(readings, words, **settings):
    with pytest.warns(lf.AssumptionWarning) as caught:
        found = lf.ageing.agreement(readings, **settings)
    said = [str(warning.message) for warning in caught]
    assert any(words in message for message in said), said
    assert set(said) <= set(found.notes)
    return found


def changed(row, value):
    table = TWO.astype(object)
    table.loc[row, "B"] = value
    return table


def test_a_small_table_by_hand():
    found = lf.ageing.agreement({"a": [0, 4, 2, 6], "b": [0, 4, 2, 6], "c": [0, 4, 5, 6]})
    assert found.params.to_dict() == pytest.approx(
        {"percent_agreement": 75, "APE": 100 * (4 / 3) / 3 / 4, "ACV": 100 * 3**0.5 / 3 / 4}
    )
    assert found.about_median.tolist() == pytest.approx([100 / 2 / 4, 100 * 4.5**0.5 / 2 / 4])
    assert (found.n, found.mean_sd) == pytest.approx((4, 3**0.5 / 4))


def test_the_three_tests_by_hand():
    cells = {(2, 3): 5, (3, 2): 1, (3, 4): 1, (4, 3): 3, (2, 4): 2, (3, 3): 9}
    found = lf.ageing.agreement(np.repeat(list(cells), list(cells.values()), axis=0))
    chi2 = [16 / 6 + 4 / 4 + 4 / 2, 4 / 10 + 4 / 2, 16 / 12]
    expected = np.column_stack([chi2, [3, 2, 1], stats.chi2.sf(chi2, [3, 2, 1])])
    np.testing.assert_allclose(found.symmetry, expected)
    assert found.symmetry.index.tolist() == ["Bowker", "Evans-Hoenig", "McNemar"]
    assert found.table.stack()[lambda n: n > 0].to_dict() == cells


def test_the_bias_table_against_scipy():
    bias = lf.ageing.agreement(TWO).bias.dropna()
    tests = [stats.ttest_1samp(TWO["B"][TWO["A"] == age], age) for age in bias.index]
    limits = [test.confidence_interval() for test in tests]
    np.testing.assert_allclose(bias[["lower", "upper"]], limits)
    assert bias["p_value"].min() == pytest.approx(min(1, len(tests) * min(t.pvalue for t in tests)))


@given(tables)
def test_any_table(rows):
    table = pd.DataFrame(rows)
    with quietly():
        found = lf.ageing.agreement(table, readers=table.columns)
        turned = lf.ageing.agreement(table[::-1], readers=table.columns[::-1])
        back = found.pair(1, 0)
    np.testing.assert_allclose(found.params, measures(np.array(rows)))
    np.testing.assert_allclose(found.summary(), turned.summary(), atol=1e-6)
    np.testing.assert_allclose(found.symmetry, back.symmetry)
    assert found.table.equals(back.table.T)
    assert found.consensus.equals(turned.consensus[::-1])
    assert np.isfinite(found.about_median).all()
    lower, upper = found.confint().to_numpy().T
    assert ((lower >= 0) & (lower <= found.params) & (found.params <= upper + 1e-9)).all()
    assert (lower < upper).all()


@pytest.mark.slow
def test_intervals_cover_and_equal_readers_are_seldom_warned_of():
    *covered, alarms = np.mean([trial(seed, 60) for seed in range(120)], axis=0)
    assert min(covered) > 0.9
    assert alarms < 0.04


def test_perfect_agreement_leaves_the_intervals_open():
    found = lf.ageing.agreement(TWO.assign(B=TWO["A"])[:20])
    assert found.params.tolist() == [100, 0, 0]
    assert found.confint().loc["percent_agreement", "lower"] == pytest.approx(100 * 0.025**0.05)
    assert found.confint().loc["ACV", "upper"] > 1
    assert found.symmetry["p_value"].tolist() == [1, 1, 1]


def test_consensus():
    rows = [[4, 4, 5, 6], [4, 5, 6, None], [4, 4, 5, 5], [3, 4, None, None], [None, 7, None, None]]
    with quietly():
        found = lf.ageing.agreement(pd.DataFrame([*rows, [None] * 4], list("uvwxyz")))
    assert found.consensus.dropna().to_dict() == {"u": 4, "v": 5, "y": 7}
    assert len(found.consensus) == 6


def test_a_reader_who_misses_rings_is_named():
    missed = np.random.default_rng(2).binomial(THREE["C"], 0.08)
    found = warned(THREE.assign(C=THREE["C"] - missed), "A and C differ systematically")
    assert "years below A" in found.notes[0]
    assert not found.pair("A", "B").notes


def test_biases_that_cancel_are_noticed():
    rank = TWO["A"].rank(method="first")
    pull = (rank <= 40).astype(int) - (rank > 160)
    found = warned(TWO.assign(B=TWO["A"] + pull), "B makes the young fish older")
    assert found.symmetry.loc["McNemar", "p_value"] > 0.05


@pytest.mark.parametrize("blank", [np.nan, None, pd.NA, "", " ", "?", "unreadable"])
def test_a_missing_reading_is_named(blank):
    found = warned(changed(7, blank), "1 of 200 fish with a missing reading: row 7")
    assert found.summary().equals(lf.ageing.agreement(TWO.drop(7)).summary())
    assert (repr(blank) in found.notes[0]) == (repr(blank) in ("'?'", "'unreadable'"))


def test_the_tests_keep_fish_that_only_a_third_reader_lacks():
    found = warned(THREE.assign(C=THREE["C"][:50]), "150 of 200")
    assert (found.n, found.table.to_numpy().sum()) == (50, 200)


def test_the_advice_on_a_plus_sign_works():
    table = changed(3, f"{TWO['B'][3]}+")
    with pytest.raises(lf.DataError, match=r"B has '\d+\+' in row 3") as caught:
        lf.ageing.agreement(table)
    assert 'readings.replace(r"\\+", "", regex=True)' in str(caught.value)
    mended = lf.ageing.agreement(table.replace(r"\+", "", regex=True))
    assert mended.params.equals(lf.ageing.agreement(TWO).params)


@pytest.mark.parametrize(
    "form",
    [
        TWO.astype(str),
        TWO.astype("Int64"),
        TWO.astype("category"),
        TWO.astype(str).astype("category"),
        TWO.to_numpy(),
        TWO.to_numpy().tolist(),
        TWO.to_dict("list"),
        [TWO["A"], TWO["B"]],
        TWO.set_axis([0] * 200),
        lf.io.read_table(io.BytesIO(TWO.to_csv(index=False).encode())),
    ],
)
def test_forms_of_table(form):
    found = lf.ageing.agreement(form)
    assert found.summary().equals(lf.ageing.agreement(TWO).summary())
    assert len(found.consensus) == 200


def test_ages_in_half_years():
    half, whole = lf.ageing.agreement(TWO + 0.5), lf.ageing.agreement(TWO)
    assert half.symmetry.equals(whole.symmetry)
    assert half.bias.index[0] == whole.bias.index[0] + 0.5


@pytest.mark.parametrize(
    ("name", "values", "why"),
    [
        ("Fish ID", np.arange(200) % 9, "by the name"),
        ("TL (cm)", TWO["A"] + 2, "by the name"),
        ("x", np.arange(200)[::-1], "runs from 0 to 199"),
        ("x", 20 + 3.1 * TWO["A"], "runs from 2"),
    ],
)
def test_a_stray_column_is_refused(name, values, why):
    table = pd.DataFrame({name: values, **TWO})
    with pytest.raises(lf.DataError, match=rf"{why}.*readers=\['A', 'B'\]"):
        lf.ageing.agreement(table)
    with pytest.raises(lf.DataError, match="cannot be a reader's ages"):
        lf.ageing.agreement(table[[name, "A"]])
    assert not lf.ageing.agreement(table, readers=["A", "B"]).notes


def test_row_numbers_among_a_few_fish_are_refused_but_known_ages_are_not():
    with pytest.raises(lf.DataError, match="only counts the rows"):
        lf.ageing.agreement(TWO[:10].assign(x=range(1, 11)))
    known = {"known": range(1, 11), "read": [1, 2, 3, 4, 4, 6, 7, 9, 9, 10]}
    assert lf.ageing.agreement(known).params["percent_agreement"] == 80


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (changed(4, 99), "and 99 in row 4"),
        (changed(4, 11 * TWO["A"][4]), "mistyped"),
        (TWO.assign(consensus=TWO["A"]), "consensus was worked out"),
        (TWO * 12, "in years"),
        ({"A": TWO["A"][1:], "B": TWO["B"][:-1]}, "paired by position"),
    ],
)
def test_slips_are_warned_of(table, words):
    warned(table, words)


def test_an_acv_made_by_fish_of_age_0_is_explained():
    found = lf.ageing.agreement({"a": [0, 0, 1, 5, 6], "b": [0, 1, 1, 5, 5]})
    assert "called age 0" in found.notes[0]


@pytest.mark.parametrize(
    ("table", "readers", "words"),
    [
        (TWO["A"], None, "must be a table"),
        ("ages.csv", None, "must be a table"),
        ([[1, 2], [3]], None, "must be a table"),
        (TWO[["A"]], None, "two or more readers"),
        (TWO[:0], None, "0 rows"),
        (TWO[:1], None, "there is 1"),
        (TWO.to_numpy().T, None, "as if each row were a reader"),
        (TWO, ["A", "Z"], "no column 'Z'"),
        (TWO, ["A", "A"], "A twice"),
        (TWO.assign(C=np.nan), None, "C holds no ages"),
        (TWO.assign(C="bay"), None, "C holds no ages"),
        (changed(5, -9), None, "-9 in row 5"),
        (changed(5, "4 or 5"), None, "'4 or 5' in row 5"),
        (changed(5, "4?"), None, "in row 5"),
        (THREE.assign(B=THREE["B"][:99], C=THREE["C"][99:]), None, "two readers at a time"),
        ({"A": TWO["A"], "B": TWO["B"][::-1]}, None, "different order"),
    ],
)
def test_refusals(table, readers, words):
    with pytest.raises(lf.DataError, match=words):
        lf.ageing.agreement(table, readers=readers)


def test_the_plot_shows_the_means_and_keeps_names_as_text():
    found = lf.ageing.agreement(TWO.set_axis(["$a", "b$"], axis=1))
    ax = found.plot()
    assert ax.get_xlabel() == r"age by \$a (years)"
    np.testing.assert_allclose(ax.lines[-1].get_ydata(), TWO.groupby("A")["B"].mean())
