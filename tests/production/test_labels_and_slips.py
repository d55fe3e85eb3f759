import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.production.stocks import YEAR, fishery, index
from tests.support import quietly, slips

_catch, _biomass = fishery()
CATCH, CPUE = pd.Series(_catch, YEAR), pd.Series(index(_biomass, 1), YEAR)


def test_series_of_different_years_are_warned_of():
    with pytest.warns(lf.AssumptionWarning) as caught:
        fit = lf.production.fit(YEAR[:-1], CATCH.iloc[:-1], CPUE.iloc[1:])
    assert "year at 1980 with cpue at 1981" in str(caught[0].message)
    assert str(caught[0].message) in fit.notes


def test_the_latest_year_is_found_by_its_label():
    effort = pd.Series([100, 80, 60, 40, 20], [2024, 2023, 2022, 2021, 2020])
    catch = effort * (20 - 0.14 * effort)
    assert lf.production.equilibrium(catch, effort).depletion == pytest.approx(6 / 20)
    with pytest.warns(lf.AssumptionWarning, match="do not rise"):
        lf.production.equilibrium(catch.set_axis([4, 3, 2, 1, 0]), effort.to_numpy())


@pytest.mark.parametrize("factor", [10, 1000, 0.1, 0.001])
@pytest.mark.parametrize("name", ["catch", "cpue"])
def test_a_year_in_another_unit_is_named(name, factor):
    columns = {"catch": CATCH.copy(), "cpue": CPUE.copy()}
    columns[name][1995] *= factor
    (words,) = slips(lf.production.fit, YEAR, **columns)
    assert words.startswith(f"{name} is") and "in 1995" in words


def test_a_change_of_unit_is_named():
    (words,) = slips(lf.production.fit, YEAR, CATCH, CPUE.where(YEAR < 2000, CPUE * 1000))
    assert "jumps from" in words and "in 2000" in words


def test_a_smaller_slip_is_found_in_the_residuals():
    cpue = index(_biomass, 1, sd=0.03) * np.where(YEAR == 1990, 2.2, 1)
    assert "year = 1990" in slips(lf.production.fit, YEAR, CATCH, cpue)[0]


def test_short_years_are_refused():
    with pytest.raises(lf.DataError, match="two digits"):
        lf.production.fit(YEAR % 100, _catch, CPUE.to_numpy())


def test_a_depleted_start_is_suggested():
    catch, biomass = np.r_[np.linspace(35, 110, 14), np.linspace(110, 70, 11)], [500]
    for taken in catch[:-1]:
        biomass.append(biomass[-1] * (1 + 0.4 * (1 - biomass[-1] / 1000)) - taken)
    data = range(2000, 2025), catch, biomass * np.resize([1.05, 0.95], 25)
    with pytest.raises(lf.FitError, match=r"^The catch rate rises.*start_depletion"):
        lf.production.fit(*data)
    with pytest.raises(lf.FitError) as told:
        lf.production.fit(*data, start_depletion=1)
    assert "start_depletion" not in str(told.value)
    assert lf.production.fit(*data, start_depletion="estimate").params["msy"] == pytest.approx(
        100, 0.01
    )


def test_a_fit_stands_for_its_stock():
    with quietly():
        fit = lf.production.fit(YEAR, CATCH, CPUE)
    assert lf.production.trade_off(fit, F=[0.1]).equals(lf.production.trade_off(fit.stock, F=[0.1]))
    assert lf.foodweb.PredatorPrey(prey=fit, predator=fit, attack=0, conversion=0).prey == fit.stock


def test_labels_are_kept():
    stock = lf.production.Stock(r=0.4, K=1000)
    assert stock.production({2020: 200, 2021: 500}).to_dict() == pytest.approx(
        {2020: 64, 2021: 100}
    )
