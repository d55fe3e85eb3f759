from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linefish as lf
from linefish.vpa.classical.separable import log_ratios
from linefish.vpa.statistical_model import search, starts

YEARS, AGES = np.arange(2000, 2016), np.arange(1, 7)
MASS = np.array([0.2, 0.6, 1.1, 1.6, 2.0, 2.3])
LEVEL = np.array([2, 3, 5, 4, 7, 9, 6, 3, 2, 4, 8, 9, 5, 3, 5, 4]) / 10
TIME = (YEARS - YEARS.mean())[:, None]
SHAPES = {
    "asymptotic": AGES / (2 + AGES) + 0 * TIME,
    "logistic": 1 / (1 + np.exp(-(AGES - 2.5) / 0.6)) + 0 * TIME,
    "drifting": 1 / (1 + np.exp(-(AGES - 2.5 + 0.08 * TIME) / 0.6)),
    "free": np.array([0.1, 0.5, 1, 0.9, 0.7, 0.6]) + 0 * TIME,
}
loose = pytest.mark.filterwarnings("ignore::linefish.AssumptionWarning")


def stock(S=SHAPES["asymptotic"], M=0.3, plus_group=False):
    """A stock simulated cell by cell, without the library."""
    born = 1000 * np.exp(np.random.default_rng(0).normal(0, 0.4, 21))
    F, N = LEVEL[:, None] * S, np.zeros((16, 6))
    Z = F + M
    N[0], N[:, 0] = born[5::-1] * np.exp(-0.3 * np.arange(6)), born[5:]
    for y in range(1, 16):
        for a in range(1, 6):
            N[y, a] = N[y - 1, a - 1] * np.exp(-Z[y - 1, a - 1])
        N[y, 5] += plus_group * N[y - 1, 5] * np.exp(-Z[y - 1, 5])
    C = pd.DataFrame(N * F / Z * (1 - np.exp(-Z)), YEARS, AGES)
    return SimpleNamespace(N=N, F=F, Z=Z, C=C, born=pd.Series(born, np.arange(1995, 2016)))


def fit(true, **changes):
    given = {"proportions": true.C, "catch_mass": true.C @ MASS, "mass": MASS, "M": 0.3}
    return lf.vpa.statistical(**{**given, "sample_size": 1000, "effort": LEVEL, **changes})


def noisy(true, seed, size=300, sd=0.2, **changes):
    rng = np.random.default_rng(seed)
    counts = rng.multinomial(size, true.C.div(true.C.sum(axis=1), axis=0))
    data = {
        "proportions": pd.DataFrame(counts, YEARS, AGES),
        "catch_mass": true.C @ MASS * rng.lognormal(0, 0.05, 16),
        "effort": LEVEL * rng.lognormal(0, sd, 16),
    }
    return fit(true, **{**data, "sample_size": size, "effort_sd": sd, **changes})


def recovers(found, true):
    np.testing.assert_allclose(found.biomass()["estimate"], true.N @ MASS, rtol=5e-7)
    np.testing.assert_allclose(found.fishing_mortality, true.F, rtol=1e-5)


@loose
@pytest.mark.parametrize("plus_group", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_exact_data_give_the_truth_from_any_start(shape, plus_group):
    true = stock(SHAPES[shape], plus_group=plus_group)
    found = fit(true, selectivity=shape, plus_group=plus_group)
    recovers(found, true)
    model = found._found.model
    for F in (0.05, 0.3, 2):
        end = search.descend(model, starts.parameters(model, starts.Start(F)))
        np.testing.assert_allclose(np.exp(model.stock(end.theta).log_N), true.N, rtol=1e-6)


@loose
def test_selectivity_is_reported_as_it_is_written():
    assert fit(stock()).selectivity_params.loc[2000, "b"] == pytest.approx(2)
    found = fit(stock(SHAPES["drifting"]), selectivity="drifting")
    np.testing.assert_allclose(found.selectivity_params, [[2.5, 0.6, -0.08]], rtol=1e-5)
    true = stock(np.where(YEARS[:, None] < 2008, AGES / (5 + AGES), AGES / (0.5 + AGES)))
    found = fit(true, selectivity_change=2008)
    recovers(found, true)
    assert found.selectivity_params["b"].to_dict() == pytest.approx({2000: 5, 2008: 0.5})
    true = stock(np.array([0.1, 0.5, 1, 0.8, 0.8, 0.8]))
    recovers(fit(true, selectivity="free", flat_from=4), true)


@loose
def test_each_kind_of_data_with_gaps():
    true, gaps = stock(), np.where(YEARS % 3 == 0, np.nan, 1)
    spawning = MASS * (AGES > 2)
    survey = (true.N * np.exp(-0.4 * true.Z)) @ spawning * gaps
    seen = {"effort": None, "biomass_mass": spawning, "biomass_time": 0.4}
    for changes in (
        {"effort": None},
        {"effort": LEVEL * gaps, "proportions": true.C.drop(2005)},
        {"proportions": true.C.mul(gaps, axis=0)},
        {"catch_mass": None, "catch_numbers": true.C.sum(axis=1) * gaps},
        {"catch_mass": true.C @ MASS * gaps, "catch_numbers": true.C.sum(axis=1).loc[:2009]},
        {"effort": None, "recruit_index": 7 * true.born.drop([1997, 2004])},
        {"effort": None, "recruit_index": true.N[:, 0]},
        {"biomass_index": 3 * survey, **seen},
        {"biomass_index": {2015: 0.5 * survey[-1]}, "biomass_q": 0.5, **seen},
        {"proportions": true.C.loc[2008:], "first_year": 2000, "recruit_index": true.born},
        {"M": None},
    ):
        recovers(fit(true, **changes), true)
    np.testing.assert_allclose(fit(true).recruits()["estimate"], true.born, rtol=1e-6)
    M = np.linspace(0.6, 0.2, 6)
    recovers(fit(stock(M=M), M=M), stock(M=M))


@loose
@pytest.mark.parametrize("shape", SHAPES)
def test_derivatives_agree_with_finite_differences(shape):
    true = stock()
    model = noisy(
        true,
        1,
        size=40,
        proportions=(true.C / 20).round().loc[2007:],
        first_year=2000,
        selectivity=shape,
        selectivity_change=2011,
        M=None,
        catch_numbers=true.C.sum(axis=1),
        recruit_index=true.born.drop(1996),
        biomass_index=true.N @ MASS,
        biomass_time=0.3,
        plus_group=True,
        ignore_zeros=shape == "free",
        allow_runaway=True,
    )._found.model
    assert model.unseen.any()
    theta = starts.parameters(model, starts.Start(0.4)) + np.random.default_rng(2).normal(
        0, 0.05, model.size
    )
    steps = 1e-5 * np.eye(model.size)
    slopes = [model.predict(theta + h)[0] - model.predict(theta - h)[0] for h in steps]
    np.testing.assert_allclose(model.predict(theta)[1].T, np.array(slopes) / 2e-5, atol=1e-7)
    falls = [model.misfit(theta - h).deviance - model.misfit(theta + h).deviance for h in steps]
    np.testing.assert_allclose(model.misfit(theta).score, np.array(falls) / 4e-5, atol=1e-4)


@loose
@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.floats(-6, 9), st.floats(-3, 3))
def test_units_do_not_matter(catch, mass):
    true, effort = stock(), LEVEL * np.linspace(0.8, 1.2, 16)
    scaled = fit(
        true, catch_mass=true.C @ MASS * 10**catch, mass=MASS * 10**mass, effort=effort * 10**mass
    )
    plain = fit(true, effort=effort)
    np.testing.assert_allclose(scaled.numbers, plain.numbers * 10 ** (catch - mass), rtol=1e-4)


@loose
@pytest.mark.slow
def test_intervals_cover_and_the_dispersion_is_one():
    true = stock()
    fits = [noisy(true, seed) for seed in range(120)]
    ends = np.array([one.confint().loc["biomass"] for one in fits])
    assert 0.89 < np.mean((ends[:, 0] < true.N[-1] @ MASS) & (true.N[-1] @ MASS < ends[:, 1])) < 1
    assert np.mean([one.dispersion for one in fits]) == pytest.approx(1, abs=0.08)
    assert np.mean([one.residuals.to_numpy().std() for one in fits]) == pytest.approx(0.8, abs=0.1)


@loose
@pytest.mark.slow
def test_the_effort_variance_is_estimated():
    found = [noisy(stock(), seed, effort_sd=None).params["effort_sd"] for seed in range(20)]
    assert np.mean(found) == pytest.approx(0.2, abs=0.025)


@pytest.mark.slow
def test_the_bootstrap_agrees_with_the_curvature_however_it_is_split():
    found = noisy(stock(), 1)
    boot = found.bootstrap(150, rng=1)
    np.testing.assert_allclose(
        boot.biomass(time=0.5)["se"], found.biomass(time=0.5)["se"], rtol=0.25
    )
    np.testing.assert_allclose(boot.recruits()["se"], found.recruits()["se"], rtol=0.3)
    np.testing.assert_allclose(boot.numbers[:, -1] @ MASS, boot.samples["biomass"])
    with ThreadPoolExecutor(2) as pool:
        for workers in (2, pool.map):
            assert found.bootstrap(6, rng=1, workers=workers).samples.equals(boot.samples[:6])
    for draw in (found.plot, boot.plot, found.plot_residuals, found.retrospective(years=1).plot):
        assert draw().get_ylabel()
    assert "effort" in found.plot_residuals(series="effort").get_ylabel()
    plt.close("all")


@loose
def test_a_retrospective_is_the_fit_to_fewer_years():
    true, effort = stock(), pd.Series(LEVEL / 1.1 ** np.maximum(TIME[:, 0], 0), YEARS)
    assert fit(true).retrospective().params.abs().max() < 1e-5
    data = {"effort": effort, "recruit_index": true.born, "sample_size": 30, "effort_sd": 0.1}
    back = fit(true, **data).retrospective(years=3, between=(2, 4))
    short = fit(true, proportions=true.C.loc[:2013], **data)
    np.testing.assert_allclose(back.F[2013].dropna(), short.mean_F(between=(2, 4)), rtol=1e-4)
    revised = [back.F.loc[y, y] / back.F.loc[y, 2015] - 1 for y in (2012, 2013, 2014)]
    assert back.params["F"] == pytest.approx(np.mean(revised))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"effort": None, "size": 50_000, "sample_size": 150},
            "likelihood is flat.*Add fishing effort",
        ),
        ({"effort": None, "size": 50_000}, "ages and catches alone"),
        ({"sample_size": 3000}, r"sample_size near [23]\d\d\."),
        ({"effort": LEVEL[::-1]}, "misses effort"),
        ({"proportions": stock().C.loc[2008:], "first_year": 2000}, "No sample or index covers"),
        ({"proportions": stock().C * ((YEARS < 2015)[:, None] | (AGES > 1))}, "in no sample yet"),
    ],
)
def test_doubts_are_voiced(changes, words):
    with pytest.warns(lf.AssumptionWarning) as caught:
        notes = noisy(stock(), 1, **changes).notes
    assert pd.Series(notes).str.contains(words).any()
    assert [str(one.message) for one in caught] == list(notes[1:])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"proportions": np.ones((5, 5))}, "must be a DataFrame"),
        ({"proportions": stock().C[::-1]}, "rising order"),
        ({"proportions": stock().C.drop(columns=3)}, "jump from 2 to 4"),
        ({"proportions": stock().C[:3]}, "at least 4 years"),
        ({"proportions": stock().C.mask(stock().C > 200)}, "missing value"),
        ({"catch_mass": None}, "catch_mass or catch_numbers"),
        ({"catch_mass": [1, 2]}, "one for each year"),
        ({"effort": LEVEL - 0.2}, "not in 2000 and 2008"),
        ({"effort": pd.Series(LEVEL, YEARS - 100)}, "set_index"),
        ({"effort": None, "effort_sd": None}, "needs effort"),
        ({"mass": MASS * (AGES > 1)}, "not at age 1"),
        ({"mass": pd.DataFrame({"start": MASS, "middle": MASS}, AGES)}, r'=table\["middle"'),
        ({"mass": pd.DataFrame({"age": AGES, "kg": MASS})}, r'set_index\("age"\)\["kg"'),
        ({"M": -1}, "M must be"),
        ({"sample_size": {2000: 50}}, "not in 2001"),
        ({"catch_sd": 0}, "catch_sd must be"),
        ({"selectivity": "logistc"}, "Did you mean 'logistic'"),
        ({"selectivity_change": 2015}, "each period"),
        ({"flat_from": 3}, "applies only"),
        ({"first_year": 2003}, "cannot be after"),
        ({"first_year": 200}, "mistyped"),
    ],
)
def test_bad_input_is_named(changes, words):
    with pytest.raises(lf.DataError, match=words):
        fit(stock(), **changes)


def test_separable_recovers_the_truth_and_cannot_tell_terminal_values_apart():
    true = stock(SHAPES["free"])
    known = {"M": 0.3, "terminal_selectivity": 0.6, "reference_age": 3}
    found = lf.vpa.separable(true.C, terminal_F=0.4, **known)
    np.testing.assert_allclose(found.numbers, true.N, rtol=1e-7)
    np.testing.assert_allclose(found.selectivity, SHAPES["free"][0], rtol=1e-7)
    wrong = lf.vpa.separable(true.C, terminal_F=0.2, **known)
    assert wrong.numbers.iloc[-1, 2] > 1.6 * true.N[-1, 2]
    assert 0 < wrong.residuals.to_numpy().std() < 0.05  # less than the error of any real catch


def test_separable_derivatives_agree_with_finite_differences():
    theta, M = np.random.default_rng(1).normal(-0.5, 0.5, (1, 9)), np.full((5, 4), 0.3)
    steps = 1e-5 * np.eye(9)
    slopes = (log_ratios(theta + steps, M)[0] - log_ratios(theta - steps, M)[0]) / 2e-5
    np.testing.assert_allclose(log_ratios(theta, M)[1][0], slopes, atol=1e-8)


def test_separable_with_zeros():
    catch = stock().C
    catch.loc[2015, 1] = catch.loc[2004, 6] = 0
    with pytest.warns(lf.AssumptionWarning, match="Left out 1 of 75"):
        found = lf.vpa.separable(catch, M=0.3, terminal_F=0.3)
    assert found.numbers.isna().sum().sum() == 1
    with pytest.raises(lf.DataError, match="reference_age"):
        lf.vpa.separable(catch, M=0.3, terminal_F=0.3, reference_age=6)
    catch.loc[2007] = 0
    with pytest.raises(lf.FitError, match="2006 and 2007"):
        lf.vpa.separable(catch, M=0.3, terminal_F=0.3)


@pytest.mark.parametrize("sample_size", [1000, 60])
@pytest.mark.parametrize(
    ("middle", "changes", "words"),
    [
        (4 + 0 * TIME, {}, 'selectivity="logistic" the deviance'),
        (3.5 + 0 * TIME, {}, 'selectivity="logistic" the deviance'),
        (np.where(TIME < 0, 4, 2), {"selectivity": "logistic"}, "selectivity_change=2008 the dev"),
    ],
)
def test_a_smaller_sample_size_does_not_hide_a_wrong_shape(middle, changes, words, sample_size):
    true = stock(1 / (1 + np.exp(-(AGES - middle) / 0.4)))
    with pytest.warns(lf.AssumptionWarning):
        found = noisy(true, 1, size=1000, sample_size=sample_size, allow_runaway=True, **changes)
    assert any(words in note for note in found.notes)
    assert not 0.5 < found.params["biomass"] / (true.N[-1] @ MASS) < 2


@loose
@pytest.mark.parametrize("shape", ["asymptotic", "logistic"])
def test_the_right_shape_is_not_doubted(shape):
    for seed in range(15):
        notes = noisy(stock(SHAPES[shape]), seed, selectivity=shape).notes
        assert not any("wrong shape" in note for note in notes)
