import numpy as np
import pytest
from scipy import stats

import linefish as lf
from linefish.projection import Model, largest_catch, project, risk
from tests.projection.stocks import stock

pytestmark = pytest.mark.filterwarnings("ignore:.*landed:linefish.AssumptionWarning")

# Fish spawn once, at age 1, and are fished at age 0: the risk of a catch has a closed form.
ANNUAL = Model(
    [0, 1], mass=1, selectivity=[1, 0], maturity=[0, 1], M=0, recruitment=100, sigma=0.5, max_F=20
)
RECRUITS = stats.lognorm(0.5, scale=100 * np.exp(-0.125))


def test_risk_matches_the_closed_form():
    catch = np.array([0, 10, 20, 40])
    found = risk(ANNUAL, catch, start_depletion=1, years=6, n=20_000, rng=1)
    truth = 1 - RECRUITS.sf(20 + catch) ** 5  # the first year's recruits are given
    assert (abs(found.params - truth) < 3 * found.se).all()


@pytest.mark.slow
def test_the_intervals_of_the_largest_catch_cover_the_truth():
    truth = RECRUITS.isf(0.9) - 20
    found = [
        largest_catch(ANNUAL, start_depletion=1, years=2, n=200, rng=seed) for seed in range(60)
    ]
    covered = [low <= truth <= high for fit in found for low, high in fit.confint().to_numpy()]
    assert np.mean(covered) >= 0.9
    catches = [fit.params["catch"] for fit in found]
    assert np.mean(catches) == pytest.approx(truth, abs=1.2)
    se = np.sqrt(0.1 * 0.9 / 200) / RECRUITS.pdf(truth + 20)
    assert np.mean([fit.se["catch"] for fit in found]) == pytest.approx(se, rel=0.1)


def test_the_three_functions_agree():
    model, same = stock(sigma=0.6), {"start_depletion": 0.5, "n": 200, "rng": 3}
    found = largest_catch(model, **same)
    catch = found.params["catch"]
    curve = risk(model, [catch, catch * 1.001], **same)
    assert curve.params.iloc[0] == 0.1 < curve.params.iloc[1]
    assert project(model, quota=catch, **same).risk() == 0.1
    assert catch < model.equilibrium(np.linspace(0, 1, 30))["catch"].max()
    assert found.plot().lines[1].get_xdata() == catch
    assert curve.plot().lines[0].get_ydata()[0] == 0.1


def test_risks_have_exact_intervals():
    found = risk(stock(sigma=0.6), [0, 250, 900], start_depletion=0.5, n=50, rng=1)
    for catch, share in found.params.items():
        exact = stats.binomtest(round(50 * share), 50).proportion_ci()
        np.testing.assert_allclose(found.confint().loc[catch], exact, atol=1e-9)
    assert found.shortfall.iloc[[0, 2]].tolist() == [0, 1]


def test_no_catch_is_safe_or_none_is_risky():
    with (
        pytest.warns(lf.AssumptionWarning, match="starts at 0.05 of K"),
        pytest.raises(lf.FitError, match="Even without fishing"),
    ):
        largest_catch(stock(sigma=0.3), start_depletion=0.05, rng=1)
    refuge = stock(sigma=0.1, selectivity=[0, 0, 0, 0, 0, 0, 1])
    with pytest.raises(lf.FitError, match="sets no limit"):
        largest_catch(refuge, start_depletion=1, n=20, rng=1)
    with pytest.warns(lf.AssumptionWarning, match="miss the catch"):
        risk(refuge, 5000, start_depletion=1, n=20, rng=1)


def test_doubtful_and_bad_settings():
    with pytest.warns(lf.AssumptionWarning, match="recruit_sd is 0"):
        risk(stock(), 10, start_depletion=1, n=2)
    for options, words in (
        ({"risk": 10}, "risk must be below 1"),
        ({"threshold": 20}, "threshold must be below 1"),
        ({"n": 5}, "too few"),
    ):
        with pytest.raises(lf.DataError, match=words):
            largest_catch(stock(sigma=0.3), start_depletion=1, **options)
    with pytest.raises(lf.DataError, match="below zero"):
        risk(stock(sigma=0.3), [1, -1], start_depletion=1)
