import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.support import quietly, slips
from tests.vpa.stocks import stock

CATCH = pd.DataFrame([[100, 80, 40], [120, 70, 45], [90, 85, 35]], [2020, 2021, 2022], [1, 2, 3])
LIFE = pd.DataFrame({"age": [1, 2, 3, 4, 5], "M": [0.9, 0.4, 0.3, 0.25, 0.2]})


def test_a_longer_table_of_M_is_matched_by_age_or_refused():
    oldest = 35 / (0.5 / 0.8 * (1 - np.exp(-0.8)))
    by_hand = (oldest * np.exp(0.4) + 70 * np.exp(0.2)) * np.exp(0.9) + 100 * np.exp(0.45)
    found = lf.vpa.run(CATCH, M=LIFE.set_index("age")["M"][::-1], terminal_F=0.5)
    assert found.numbers.loc[2020, 1] == pytest.approx(by_hand)
    with pytest.raises(lf.DataError, match=r'set_index\("age"\)'):
        lf.vpa.run(CATCH, M=LIFE["M"], terminal_F=0.5)


def test_ages_from_zero_are_not_row_numbers():
    M = pd.DataFrame({"age": [0, 1, 2], "M": [1.5, 0.9, 0.4]}).set_index("age")["M"]
    with pytest.raises(lf.DataError, match="M has no value for age 3"):
        lf.vpa.run(CATCH, M=M, terminal_F=0.5)


def test_the_row_numbers_of_a_sorted_table_are_not_ages():
    table = pd.DataFrame({"age": [2, 1, 0], "F": [0.3, 0.4, 0.9]}).sort_values("age")
    with pytest.raises(lf.DataError, match="only row numbers"):
        lf.vpa.run(CATCH.set_axis([0, 1, 2], axis=1), M=0.2, terminal_F=table["F"])


def test_a_doubt_about_labels_is_kept_in_the_notes():
    with pytest.warns(lf.AssumptionWarning, match="taken as ages") as caught:
        found = lf.vpa.run(CATCH, M=LIFE["M"][1:], terminal_F=0.5)
    assert str(caught[0].message) in found.notes


def test_a_turned_table_is_known_by_the_names_of_its_axes():
    turned = CATCH.set_axis([95, 96, 97]).rename_axis(index="Year", columns="Age").T
    with pytest.raises(lf.DataError, match=r"named 'Year'.*\.T"):
        lf.vpa.run(turned, M=0.2, terminal_F=0.5)
    with pytest.warns(lf.AssumptionWarning, match="named 'Age', but was read as years"):
        lf.vpa.run(turned.rename_axis(columns=None), M=0.2, terminal_F=0.5)
    assert lf.vpa.run(turned.T, M=0.2, terminal_F=0.5).title.endswith("95 to 97")


def test_short_years_are_refused():
    with pytest.raises(lf.DataError, match="two digits"):
        lf.vpa.run(CATCH.set_axis([98, 99, 0]), M=0.2, terminal_F=0.5)


POOLED = stock(F=0.15, M=0.2, plus_group=True)
FITS = {
    "run": lambda **more: lf.vpa.run(POOLED.catch, M=0.2, terminal_F=0.15, **more),
    "tuned": lambda **more: lf.vpa.tuned(POOLED.catch, POOLED.effort, M=0.2, **more),
    "separable": lambda: lf.vpa.separable(POOLED.catch, M=0.2, terminal_F=0.15),
    "statistical": lambda **more: lf.vpa.statistical(
        POOLED.catch,
        POOLED.catch.sum(axis=1),
        mass=1,
        M=0.2,
        sample_size=200,
        effort=POOLED.effort,
        **more,
    ),
}


@pytest.mark.parametrize("name", FITS)
def test_an_undeclared_plus_group_is_noticed(name):
    (words,) = slips(FITS[name])
    assert "like a plus group" in words
    if name != "separable":
        assert not slips(FITS[name], plus_group=True)


def test_the_plus_group_is_in_the_notes():
    with quietly():
        assert any("plus_group=True" in note for note in FITS["run"]().notes)


def test_a_year_in_another_unit_is_named():
    true = stock()
    catch, effort = true.catch.copy(), true.effort.copy()
    catch.loc[2007] *= 1000
    effort[2009] *= 24
    assert "in 2007" in slips(lf.vpa.run, catch, M=0.3, terminal_F=0.5)[0]
    assert "in 2009" in slips(lf.vpa.tuned, true.catch, effort, M=0.3)[0]
