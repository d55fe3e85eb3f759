import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.support import quietly, slips

ROW = np.arange(120)
TRIPS = pd.DataFrame(
    {
        "year": 1997 + ROW // 20,
        "trip": ROW,
        "area": np.resize(["bay", "bank"], 120),
        "catch": np.random.default_rng(1).poisson(8, 120).astype(float),
        "effort": 5.0,
    }
)
SIZE = {"bay": 3, "bank": 1}
METHODS = {
    "standardise": lambda t: lf.cpue.standardise(
        t["year"], t["catch"], t["effort"], factors=t[["area"]]
    ),
    "stratify": lambda t: lf.cpue.stratify(
        t["year"], t["area"], t["catch"], t["effort"], size=SIZE
    ),
    "patrols": lambda t: lf.cpue.patrol_effort(
        t["year"], t["area"], t["catch"], t["effort"], length=SIZE
    ),
    "directed": lambda t: lf.cpue.directed_effort(
        t["year"], t["trip"], ["kob"] * 120, t["catch"], t["effort"], of="kob"
    ),
    "trend": lambda t: lf.cpue.trend(t["year"], t["catch"] / t["effort"]),
}
every = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


@every
def test_short_years_are_refused(method):
    with pytest.raises(lf.DataError, match="two digits"):
        method(TRIPS.assign(year=TRIPS["year"] % 100))


@every
def test_a_trip_in_another_unit_is_named(method):
    assert not slips(method, TRIPS)
    wrong = TRIPS.assign(catch=TRIPS["catch"] * np.where(ROW == 47, 1000, 1))
    assert " 47" in slips(method, wrong)[0]


@every
def test_a_year_in_another_unit_is_named(method):
    wrong = TRIPS.assign(catch=TRIPS["catch"] / np.where(TRIPS["year"] == 2000, 1000, 1))
    assert "in 2000" in slips(method, wrong)[0]


def test_a_factor_from_other_rows_is_warned_of_once():
    t = TRIPS[1:]
    with pytest.warns(lf.AssumptionWarning, match="year at 1 with area at 0") as caught:
        index = lf.cpue.standardise(
            t["year"], t["catch"], t["effort"], factors=TRIPS[["area"]][:-1]
        )
    assert index.notes == tuple(str(warning.message) for warning in caught)
    assert len(caught) == 1


def test_an_area_sized_twice_is_refused():
    t = TRIPS
    with pytest.raises(lf.DataError, match="twice"):
        lf.cpue.stratify(t["year"], t["area"], t["catch"], t["effort"], size={**SIZE, "Bay ": 9})


@pytest.mark.parametrize("index", [range(2001, 2006), pd.date_range("2020-12-29", periods=5)])
def test_periods_are_put_in_order_of_time(index):
    catch = pd.Series(100 * 0.8 ** np.arange(5), index).iloc[[1, 0, 3, 2, 4]]
    assert lf.cpue.leslie(catch, [1] * 5).params["N0"] == pytest.approx(500)


def test_months_that_pass_the_new_year_stay_in_order():
    catch = pd.Series(100 * 0.8 ** np.arange(5), pd.Index([11, 12, 1, 2, 3], name="month"))
    with pytest.warns(lf.AssumptionWarning, match="do not rise"):
        assert lf.cpue.leslie(catch, [1] * 5).params["N0"] == pytest.approx(500)


def test_no_limit_of_a_decline_is_above_all():
    with quietly():
        fit = lf.cpue.trend(range(2000, 2005), [10, 4, 7, 1, 2])
    assert fit.params["decline"] < 1 < fit.params["decline"] + fit.se["decline"] * 3
    assert fit.confint().loc["decline", "upper"] == 1
