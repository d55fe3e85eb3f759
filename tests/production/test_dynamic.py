import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit, least_squares

import linefish as lf
from tests.production.stocks import PRESSURE, YEAR, fishery, growth, index, schaefer_residuals
from tests.support import quietly

CATCH, BIOMASS = fishery()
CPUE = index(BIOMASS, 1)


@pytest.fixture(scope="module")
def fit():
    return lf.production.fit(YEAR, CATCH, CPUE)


def changed(values, **cells):
    values = np.array(values, dtype=float)
    for year, value in cells.items():
        values[int(year[1:]) - YEAR[0]] = value
    return values


@pytest.mark.parametrize(
    ("p", "start", "options"),
    [
        (1, 1, {}),
        (0, 1, {"model": "fox"}),
        (2.5, 1, {"model": "pella_tomlinson"}),
        (-0.2, 1, {"model": "pella_tomlinson", "p": -0.2}),
        (1, 0.5, {"start_depletion": 0.5}),
        (0, 0.4, {"model": "fox", "start_depletion": "estimate"}),
        (2, 0.7, {"model": "pella_tomlinson", "start_depletion": "estimate"}),
    ],
)
def test_exact_data_give_back_the_stock(p, start, options):
    catch, biomass = fishery(p=p, start=start)
    fit = lf.production.fit(YEAR, catch, index(biomass, 1, sd=0), **options)
    msy = growth(np.linspace(1, 1000, 100_000), 0.4, 1000, p).max()
    truth = {"r": 0.4, "K": 1000, "q": 0.01, "p": p, "start_depletion": start, "msy": msy}
    truth["depletion"] = biomass[-1] / 1000
    assert fit.params.to_dict() == pytest.approx({n: truth[n] for n in fit.params.index}, rel=1e-6)
    assert fit.biomass.to_numpy() == pytest.approx(biomass, rel=1e-6)
    assert fit.biomass.index[-1] == 2010
    assert (fit.stock.msy, fit.depletion) == pytest.approx((msy, truth["depletion"]), rel=1e-6)


def test_standard_errors_match_scipys_numerical_derivatives():
    def curve(_, r, K, q, p, start):
        biomass = [start * K]
        for catch in CATCH[:-1]:
            biomass.append(biomass[-1] + growth(biomass[-1], r, K, p) - catch)
        return np.log(q * np.array(biomass))

    cpue = index(BIOMASS, 2, sd=0.02)
    fit = lf.production.fit(YEAR, CATCH, cpue, model="pella_tomlinson", start_depletion="estimate")
    best, cov = curve_fit(curve, YEAR, np.log(cpue), [0.4, 1000, 0.01, 1, 1])
    assert fit.params.iloc[:5].to_numpy() == pytest.approx(best, rel=1e-3)
    assert fit.se.iloc[:5].to_numpy() == pytest.approx(np.sqrt(np.diag(cov)), rel=1e-2)


@pytest.mark.parametrize("r", [0.5, 0.7])
def test_a_stock_that_was_nearly_emptied_is_still_fitted(r):
    catch, biomass = fishery(r, pressure=2.2 * np.sin(np.linspace(0.2, 2.9, 40)))
    cpue = index(biomass, 1, sd=0.2)
    with quietly():
        fit = lf.production.fit(np.arange(40), catch, cpue)
    assert fit.rss <= np.sum(schaefer_residuals(np.log([r, 1000]), catch, np.log(cpue)) ** 2)
    assert fit.params["msy"] == pytest.approx(250 * r, rel=0.05)


@given(st.floats(-6, 9), st.floats(-6, 6), st.permutations(range(30)))
def test_units_and_the_order_of_rows_do_not_matter(fit, mass, rate, order):
    mass, rate = 10**mass, 10**rate
    other = lf.production.fit(YEAR[order], mass * CATCH[order], rate * CPUE[order])
    scale = np.array([1, mass, rate / mass, mass, 1])
    assert (other.params / scale).to_numpy() == pytest.approx(fit.params.to_numpy(), rel=1e-6)
    assert (other.se / scale).to_numpy() == pytest.approx(fit.se.to_numpy(), rel=1e-4)


def test_each_jackknife_refit_is_scipys(fit):
    samples = fit.jackknife().samples
    for row in (0, 14, 29):

        def without(logs, row=row):
            misfit = np.delete(schaefer_residuals(logs, CATCH, np.log(CPUE)), row)
            return misfit - misfit.mean()

        r, K = np.exp(least_squares(without, np.log([0.4, 1000]), ftol=1e-13).x)
        assert samples.loc[row, ["r", "K", "msy"]].tolist() == pytest.approx(
            [r, K, r * K / 4], rel=1e-4
        )


@pytest.mark.slow
def test_intervals_cover_the_truth():
    truth, hits = np.array([0.4, 1000, 0.01, 100, BIOMASS[-1] / 1000]), []
    with quietly():
        for seed in range(80):
            fit = lf.production.fit(YEAR, CATCH, index(BIOMASS, seed, sd=0.15))
            tables = fit.confint(), fit.bootstrap(200, seed).confint()
            hits.append([(t["lower"] < truth) & (truth < t["upper"]) for t in tables])
    assert np.mean(hits, axis=0).min() > 0.87


def test_good_and_bad_years_spoil_the_intervals_as_the_note_says():
    rng, hits = np.random.default_rng(1), []
    for seed in range(30):
        biomass, catch = [1000.0], []
        for share in 0.2 * PRESSURE:
            b = biomass[-1]
            catch.append(share * b)
            biomass.append((b + growth(b, 0.4, 1000, 1) - catch[-1]) * rng.lognormal(-0.005, 0.1))
        with quietly():
            fit = lf.production.fit(YEAR, catch, index(np.array(biomass), seed, sd=0.15))
        lower, upper = fit.confint().loc["msy"]
        hits.append(lower < 100 < upper)
    assert 0.25 < np.mean(hits) < 0.7
    assert "far too narrow" in fit.notes[1]


def test_the_bootstrap_is_seeded_and_has_a_band(fit):
    one, two = fit.bootstrap(300, rng=1), fit.bootstrap(300, rng=1)
    pd.testing.assert_frame_equal(one.samples, two.samples)
    assert one.se.to_numpy() == pytest.approx(fit.se.to_numpy(), rel=0.2)
    assert one.band()["estimate"].to_numpy() == pytest.approx(fit.params["q"] * fit.biomass.values)
    assert one.plot().get_xlabel() == "year"


def test_predictions_and_diagnostics(fit):
    assert np.log(CPUE / fit.predict(YEAR)) == pytest.approx(fit.residuals)
    assert fit.predict(1990.5) == pytest.approx(fit.predict([1990, 1991]).mean())
    assert fit.diagnostics().points["leverage"].sum() == pytest.approx(3)
    fit.diagnostics().plot()
    with pytest.raises(lf.DataError, match="no catch rate for 2011"):
        fit.predict(2011)


def test_zero_and_missing_catch_rates_are_told_apart_and_their_catches_count():
    cpue = changed(index(BIOMASS, 1, sd=0), y1980=np.nan, y1981=np.nan, y1995=0)
    with pytest.warns(lf.AssumptionWarning) as caught:
        fit = lf.production.fit(YEAR, CATCH, cpue)
    assert "missing in 1980 and 1981" in str(caught[0].message)
    assert "zero in 1995" in fit.notes[1]
    assert (fit.n, fit.params["K"]) == (27, pytest.approx(1000))


def test_a_closed_year_is_fitted():
    catch, biomass = fishery(pressure=changed(np.linspace(0.1, 1.8, 30), y2000=0))
    assert lf.production.fit(YEAR, catch, biomass[:-1]).params["r"] == pytest.approx(0.4)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"year": YEAR + 2 * (YEAR > 1990)}, "no row for 1991 to 1992"),
        ({"year": changed(YEAR, y1985=1984)}, "more than one row for 1984"),
        ({"year": changed(YEAR, y1985=np.nan)}, "whole number.*row 5"),
        ({"catch": changed(CATCH, y1985=np.nan)}, "catch is missing in 1985"),
        ({"cpue": changed(CPUE, y1985=-99)}, "cpue is negative in 1985"),
        ({"catch": 0 * CATCH}, "Every catch"),
        ({"cpue": 0 * CPUE}, "zero or missing in every year"),
        ({"year": [], "catch": [], "cpue": []}, "no data"),
        ({"cpue": CPUE[1:]}, "same number"),
        ({"model": "Schaeffer"}, "Did you mean 'schaefer'"),
        ({"p": 2}, "shape is fixed"),
        ({"start_depletion": 50}, "share of K"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(lf.DataError, match=words):
        lf.production.fit(**{"year": YEAR, "catch": CATCH, "cpue": CPUE, **change})


@pytest.mark.parametrize(
    ("cpue", "words"),
    [
        (np.ones(30), "K has no upper limit"),
        (np.linspace(1, 2, 30), "K has no upper limit"),
        (5000 - np.cumsum(CATCH) + CATCH, "no production"),
        (np.where(YEAR < 1983, CPUE, np.nan), "at least 4 years"),
    ],
)
def test_a_runaway_fit_is_refused(cpue, words):
    with quietly(), pytest.raises(lf.FitError, match=words):
        lf.production.fit(YEAR, CATCH, cpue)


def test_a_one_way_decline_is_called_flat_and_its_failed_refits_are_counted():
    hake = lf.datasets.load("hake_catch_effort_1955")
    with pytest.warns(lf.AssumptionWarning, match="flat: a stock that has no production"):
        fit = lf.production.fit(hake["year"], hake["catch"], hake["cpue"], start_depletion=0.7)
    with pytest.warns(lf.AssumptionWarning, match="refits failed"):
        refits = fit.bootstrap(200, rng=1)
    assert refits.failed + len(refits.samples) == 200
    assert (refits.samples > 0).all(axis=None)


def test_a_large_first_catch_casts_doubt_on_a_start_at_k():
    hake = lf.datasets.load("hake_catch_effort")
    with pytest.warns(lf.AssumptionWarning, match="first catch is already 130% of MSY"):
        fit = lf.production.fit(hake["year"], hake["catch"], hake["cpue"])
    told = lf.production.fit(hake["year"], hake["catch"], hake["cpue"], start_depletion=1)
    assert told.params.equals(fit.params)


def test_linked_residuals_are_warned_of():
    with pytest.warns(lf.AssumptionWarning, match="resembles the last"):
        lf.production.fit(YEAR, CATCH, BIOMASS[:-1] * np.exp(0.1 * np.sin(YEAR / 1.5)))
