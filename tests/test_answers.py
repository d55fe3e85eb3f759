"""A formula's answer keeps its labels, and does whatever the bare array would do."""

import pickle

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.support import quietly

AGES = pd.Series([5.0, 1, 3, 2], index=[3, 0, 7, 1], name="age")  # a sorted and filtered table's
TABLE = pd.DataFrame([[10.0, 20], [30, 45], [50, 65]], [2001, 2002, 2003], [1, 2], dtype=float)
USES = [
    "x[0]",
    "x[1]",
    "x[-1]",
    "x[[1, 0]]",
    "x[:, None]",
    "x[1:] - x[:-1]",
    "x[x > 12]",
    "x[np.asarray(x) > 12][0]",
    "x[given > 2]",
    "x.argsort()",
    "(2 * x + 1)[-1]",
    "(-x)[0]",
    "(x * np.asarray(given))[0]",
    "(np.asarray(given) * x)[0]",
    "(x / x.max())[0]",
    "((x > 9) & ~(x > 30))[0]",
    "np.log(x)[0]",
    "x.round(1)[0]",
    "np.round(x, 1)[0]",
    "x.clip(10, 20)[0]",
    "x.copy()[0]",
    "x.cumsum()[-1]",
    "x.sum()",
    "x.sum(axis=0)",
    "x.mean(-1)",
    "np.sum(x)",
    "np.mean(x)",
    "x.std()",
    "x.argmax()",
    "x.reshape(-1, 1)",
    "x.ravel()",
    "x.flatten()",
    "x.tolist()",
    "x.T[0]",
    "x.astype(int)[0]",
    "list(x)",
    "x.T @ x",
    "np.diff(x)",
    "np.maximum.accumulate(x)",
    "np.where(x > 12, x, 0)",
    "np.concatenate([x, x])",
    "given - x",
    "x - given",
]


def length(age):
    return lf.growth.von_bertalanffy(age, 50, 0.2, 0)


@pytest.mark.parametrize("given", [AGES, TABLE / 10], ids=["series", "table"])
@pytest.mark.parametrize("use", USES)
def test_it_does_what_the_array_does(use, given):
    bare = 50 * (1 - np.exp(-0.2 * given.to_numpy()))
    with quietly():
        found, expected = (
            eval(use, {"np": np, "given": given, "x": x}) for x in (length(given), bare)
        )
    assert np.shape(found) == np.shape(expected)
    np.testing.assert_allclose(np.asarray(found, float), np.asarray(expected, float))


@pytest.mark.parametrize("given", [AGES, TABLE / 10], ids=["series", "table"])
def test_it_is_changed_as_the_array_is(given):
    found, expected = length(given), length(given.to_numpy())
    for x in (found, expected):
        x[x < 12] = 0
        x[-1] = 7
        x *= 2
    np.testing.assert_allclose(np.asarray(found), expected)
    assert found.index.equals(given.index)


def test_a_position_that_is_also_a_label_is_warned_of():
    found = length(AGES)
    with pytest.warns(lf.AssumptionWarning, match="0 is also a label"):
        assert found[0] == length(5)
    with pytest.warns(lf.AssumptionWarning, match="1 is also a label"):
        assert length(TABLE)[1].tolist() == length([30, 45]).tolist()
    assert found.loc[0] == found.get(0) == length(1)
    assert found[7] == found[2] == length(3)
    assert length(AGES.reset_index(drop=True))[1] == length(1)


def test_the_rest_is_pandas():
    found = lf.mortality.survivors(TABLE, 0)
    assert isinstance(found, pd.DataFrame)
    assert repr(found) == repr(TABLE)
    assert found.loc[:, 1].equals(TABLE[1])
    assert found.loc[2002, 2] == 45
    assert found.describe().equals(TABLE.describe())
    assert found.sum(axis=1).to_dict() == {2001: 30, 2002: 75, 2003: 115}
    assert found.sort_values(1, ascending=False).index[0] == 2003
    assert pickle.loads(pickle.dumps(found))[-1, -1] == 65
    column = lf.mortality.survivors(AGES, 0)
    assert column.describe().equals(AGES.describe().rename(None))
    assert column[column > 2].to_dict() == {3: 5, 7: 3}
    assert AGES.sort_index().to_frame().assign(same=column).eval("age == same").all()


def test_arithmetic_follows_the_rule_for_labels():
    found = lf.mortality.survivors(AGES, 0)
    assert not (found - AGES.sort_values()).any()
    assert type(AGES * found) is pd.Series
    with pytest.warns(lf.AssumptionWarning, match="different labels"):
        assert (AGES.set_axis(list("abcd")) - found).to_dict() == dict.fromkeys("abcd", 0)


def test_row_numbers_that_came_through_a_formula_are_not_taken_for_ages():
    life = pd.DataFrame({"length": [40, 30, 10]}).sort_values("length")
    M = lf.mortality.mortality_at_length(life["length"], M_inf=0.2, linf=50)
    catch = pd.DataFrame([[100, 80, 40], [120, 70, 45]], index=[2020, 2021])
    with pytest.warns(lf.AssumptionWarning, match="taken in order"):
        found = lf.vpa.run(catch, M=M, terminal_F=0.5)
    expected = lf.vpa.run(catch, M=[1, 1 / 3, 1 / 4], terminal_F=0.5)
    np.testing.assert_allclose(found.numbers, expected.numbers)


def test_a_table_from_a_formula_serves_as_data():
    catch = pd.DataFrame([[100.0, 80, 40], [120, 70, 45], [90, 85, 35]], TABLE.index, [0, 1, 2])
    same = lf.mortality.survivors(catch, 0)
    found = lf.vpa.run(same, M=0 * same + 0.2, terminal_F=0.5)
    assert found.numbers.equals(lf.vpa.run(catch, M=0.2, terminal_F=0.5).numbers)
    assert lf.mortality.by_cohort(same).equals(lf.mortality.by_cohort(catch))
