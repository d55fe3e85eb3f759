import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import interp1d

import linefish as lf
from linefish.projection import Model, project
from tests.support import quietly

LIFE = {"mass": [1, 2, 3], "selectivity": 1, "maturity": 1, "M": 0.9, "recruitment": 100}
MODEL = Model([1, 2, 3], **LIFE)
PLAN = {2027: 10, 2026: 20, 2025: 40}
PAIRS = [10, 25, 50, 80, 120, 200], [41, 70, 135, 130, 155, 105]


@pytest.mark.parametrize("first_year", [None, 2025])
@pytest.mark.parametrize(
    "plan", [PLAN, pd.Series(PLAN), pd.Series(PLAN).rename(str).rename_axis("Year")]
)
def test_a_plan_is_matched_by_year(plan, first_year):
    future = project(MODEL, start_depletion=1, quota=plan, first_year=first_year)
    assert future.catch[0].tolist() == pytest.approx([40, 20, 10])


def test_a_plan_gives_only_the_years_asked_for():
    future = project(MODEL, start_depletion=1, quota=PLAN, first_year=2026, years=1)
    assert future.catch[0].to_dict() == pytest.approx({2026: 20})
    for plan, first in ((PLAN, 2024), ({2025: 1, 2027: 1}, None), (pd.Series(PLAN), 2024)):
        with pytest.raises(lf.DataError, match=r"rise by one|no value for year 2024"):
            project(MODEL, start_depletion=1, quota=plan, first_year=first)


def test_past_catches_may_be_repeated_with_a_warning():
    with pytest.warns(lf.AssumptionWarning, match="taken in order"):
        future = project(MODEL, start_depletion=1, quota=pd.Series(PLAN), first_year=2040)
    assert future.catch.loc[2040, 0] == pytest.approx(10)


@pytest.mark.parametrize("form", [dict, pd.Series])
def test_settings_and_numbers_are_matched_by_age(form):
    model = MODEL.replace(mass=form({"3": 3, "1": 1, "2": 2, "4": 9}))
    future = project(model, numbers=form({3: 10, 2: 30, 1: 60}), effort=0, years=1)
    assert future.spawning_biomass.iloc[0, 0] == 60 * 1 + 30 * 2 + 10 * 3


def test_the_columns_of_a_table_of_futures_are_matched_by_age():
    table = pd.DataFrame([[10, 30, 60], [1, 3, 6]], columns=[3, 2, 1])
    assert project(MODEL, numbers=table, effort=0).spawning_biomass.iloc[0].tolist() == [150, 15]


@pytest.mark.parametrize("index", [pd.Index([1, 2, 3], name="year"), [2020, 2021, 2022]])
def test_the_years_of_a_vpa_are_not_futures(index):
    table = pd.DataFrame([[900, 400, 150], [300, 200, 100], [60, 30, 10]], index, [1, 2, 3])
    with pytest.raises(lf.DataError, match=r"numbers.loc\[year\]"):
        project(MODEL, numbers=table, quota=50)
    with pytest.raises(lf.DataError, match=r"numbers.loc\[year\]"):
        lf.projection.risk(MODEL, 50, numbers=table, n=3)
    assert project(MODEL, numbers=table[-1:], effort=0).spawning_biomass.iloc[0, 0] == 150


def test_months_are_matched_by_number_or_name():
    shares = np.linspace(0.2, 1.8, 12)
    plain = MODEL.replace(steps=12, availability=shares).equilibrium(0.5)
    for labels in (range(1, 13), pd.date_range("2020", periods=12, freq="MS").month_name()):
        monthly = pd.Series(shares, labels).sort_index(ascending=False)
        assert MODEL.replace(steps=12, availability=monthly).equilibrium(0.5).equals(plain)


def test_past_spawning_is_matched_by_year():
    model = MODEL.replace(lag=3, recruitment=lambda S: 10 * np.sqrt(S))
    past = {2025: 900, 2024: 400, 2023: 100, 2022: 25}
    future = project(model, numbers=[60, 30, 10], effort=0, first_year=2025, past_spawning=past)
    assert future.recruits.loc[2026:2027, 0].tolist() == [100, 200]
    with pytest.warns(lf.AssumptionWarning, match="should end in 2029"):
        project(model, numbers=[60, 30, 10], effort=0, first_year=2030, past_spawning=past)


def test_a_recruitment_fit_stands_for_its_curve():
    fit = lf.recruitment.fit(*PAIRS)
    (a, b), each = fit.params, np.exp(-0.9 * np.arange(3)) @ [1, 2, 3]
    model = MODEL.replace(recruitment=fit)
    assert pytest.approx((np.log(a * each) + fit.sigma**2 / 2) / b) == model.K
    assert pytest.approx(np.log(a * each) / b) == model.replace(centre="median").K


def test_a_growth_fit_stands_for_its_predictions():
    with quietly():
        fit = lf.growth.fit([1, 2, 3, 4, 5], [1, 1.9, 2.5, 2.95, 3.2])
    assert MODEL.replace(mass=fit).K == MODEL.replace(mass=fit.predict).K


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"selectivity": [10, 60, 100]}, "selectivity reaches 100"),
        ({"M": 90}, "not a percentage"),
        ({"mass": [1, 2000, 3]}, "another unit"),
        ({"availability": np.linspace(50, 100, 12)}, "not percentages"),
        (
            {"mass": [1000, 2000, 3000], "recruitment": lf.recruitment.Curve(a=4, b=0.01)},
            "credible",
        ),
        ({"mass": [1000, 2000, 3000], "recruitment": lambda S: 4 * S / (1 + S)}, "credible"),
        ({"maturity": lambda x: lf.stats.logistic_ogive(x, 30, 3)}, "not of length"),
        ({"mass": lf.growth.length_mass([20, 30, 40], [82, 265, 650]), "M": 2}, "fitted to length"),
    ],
)
def test_slips_of_unit_in_a_model(slip, words):
    with pytest.warns(lf.AssumptionWarning, match=words):
        model = MODEL.replace(**slip)
    assert words in " ".join(repr(model).split())


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"numbers": [60_000, 30_000, 10_000]}, "times K"),
        ({"numbers": [0.06, 0.03, 0.01]}, "times K"),
        ({"effort": 20}, "not a percentage"),
    ],
)
def test_slips_of_unit_in_a_projection(slip, words):
    with pytest.warns(lf.AssumptionWarning, match=words) as caught:
        future = project(MODEL, **{"numbers": [60, 30, 10], "effort": 0.2, **slip})
    assert future.notes == (str(caught[0].message),)


def test_recruitment_need_only_cover_the_stocks_that_are_met():
    table = interp1d([50, 500], [100, 100])
    future = project(MODEL.replace(recruitment=table), numbers=[60, 30, 10], effort=0.1, years=3)
    assert future.recruits.iloc[-1, 0] == 100
