import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from tests.support import quietly

PREY = ["krill", "krill", "sprat", "sprat", "cod"]
PREDATOR = ["sprat", "cod", "cod", "seal", "seal"]


def test_each_kind_of_bound():
    web = lf.foodweb.budget(
        PREY, PREDATOR, [500, None, 30, None, 4], biomass={"sprat": 20, "cod": 8}
    )
    assert web.summary().to_numpy().tolist() == [
        ["≥ 500", "–", "?", "–"],
        ["≥ 30", "500", "≥ 1.5", "≥ 0.06"],
        ["4", "≥ 30", "0.5", "≤ 0.133"],
        ["–", "≥ 4", "–", "–"],
    ]
    assert "2 of the 5 flows are unknown" in repr(web)
    assert "≥ 30" in web._repr_html_()
    assert [text.get_position() for text in web.plot().texts] == [(1, 0), (2, 1)]


def test_zero_and_unknown_are_told_apart():
    web = lf.foodweb.budget(["a", "b"], ["c", "d"], [0, ""])
    assert web.summary()["production"].tolist() == ["0", "?", "–", "–"]
    assert web.plot().get_xlabel()


@given(
    st.lists(st.floats(0.01, 1000), min_size=5, max_size=5),
    st.lists(st.booleans(), min_size=5, max_size=5),
    st.floats(1e-3, 1e3),
)
def test_the_bounds_hold_whatever_the_hidden_flows_were_and_in_any_unit(flow, hidden, unit):
    flow, mass = np.array(flow), pd.Series({"krill": 50, "sprat": 20, "cod": 8})
    with quietly():
        whole = lf.foodweb.budget(PREY, PREDATOR, flow, biomass=mass)
        part = lf.foodweb.budget(
            PREY, PREDATOR, np.where(hidden, np.nan, unit * flow), biomass=unit * mass
        )
    assert whole.lower.equals(whole.upper)
    assert whole.lower.isna().equals(part.lower.isna())
    truth = whole.lower * [unit, unit, 1, 1]
    assert not ((part.lower > truth * 1.000001) | (part.upper < truth * 0.999999)).any(axis=None)


def test_a_group_that_yields_more_than_it_eats_and_a_misspelt_one_are_named():
    with pytest.warns(lf.AssumptionWarning, match="taken from sprat than it eats"):
        lf.foodweb.budget(PREY, PREDATOR, [20, 5, 30, None, 4])
    with pytest.warns(lf.AssumptionWarning, match="names spratt"):
        lf.foodweb.budget(PREY, PREDATOR, [500, 5, 30, 1, 4], biomass={"spratt": 20})


@pytest.mark.parametrize(
    ("columns", "biomass", "words"),
    [
        (([], [], []), None, "no data"),
        ((["a", " "], ["b", "c"], [1, 2]), None, "prey has no name in row 1"),
        ((["a", "a "], ["b", "b"], [1, 2]), None, "from a to b is given again in row 1"),
        ((["a"], ["b"], [-999]), None, "negative in row 0"),
        ((["a"], ["b"], ["?"]), None, "leave missing values empty"),
        ((["a"], ["b"], [1, 2]), None, "same number"),
        ((["a"], ["b"], [1]), [3, 4], "by name"),
        ((["a"], ["b"], [1]), {"a": 0}, "is not for a"),
        ((["a"], ["b"], [1]), pd.Series([1, 2], ["a", "a"]), "more than once"),
    ],
)
def test_bad_input(columns, biomass, words):
    with pytest.raises(lf.DataError, match=words):
        lf.foodweb.budget(*columns, biomass=biomass)


def test_capitals_do_not_make_a_new_group():
    web = lf.foodweb.budget(["Sprat", "sprat "], ["cod", "seal"], [30, 10], biomass={"SPRAT": 20})
    assert web.lower.loc["Sprat", ["production", "turnover"]].tolist() == [40, 2]
