import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.support import quietly, slips

STOCK = pd.Series(np.geomspace(300, 20, 20), range(2000, 2020))
RECRUITS = 4 * STOCK * np.exp(-0.01 * STOCK) * np.resize([1.2, 0.85], 20)


def test_a_lag_is_kept_and_its_first_pair_shown():
    later = RECRUITS.set_axis(RECRUITS.index + 2)
    with pytest.warns(lf.AssumptionWarning, match="stock at 2000 with recruits at 2002"):
        fit = lf.recruitment.fit(STOCK, later)
    assert fit.params["b"] == pytest.approx(-np.polyfit(STOCK, np.log(RECRUITS / STOCK), 1)[0])


def test_runs_are_sought_in_order_of_year():
    table = pd.DataFrame({"S": STOCK, "R": RECRUITS * np.repeat([2, 0.5, 2, 0.5], 5)})
    shuffled = table.sample(frac=1, random_state=1)
    with quietly():
        fits = [lf.recruitment.fit(t["S"], t["R"]) for t in (table, shuffled)]
    assert "resembles the last" in fits[0].notes[-1]
    assert fits[0].notes == fits[1].notes


@pytest.mark.parametrize("factor", [10, 1000, 0.1, 0.001])
@pytest.mark.parametrize("name", ["stock", "recruits"])
def test_a_year_in_another_unit_is_named(name, factor):
    columns = {"stock": STOCK.copy(), "recruits": RECRUITS.copy()}
    columns[name][2011] *= factor
    (words,) = slips(lf.recruitment.fit, **columns)
    assert "row 2011" in words


def test_a_curve_keeps_labels():
    curve = lf.recruitment.Curve(a=4, b=0.01)
    pd.testing.assert_series_equal(pd.Series(curve(STOCK)), 4 * STOCK * np.exp(-0.01 * STOCK))
