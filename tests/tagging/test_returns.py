import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.stats import binom

import linefish as lf
from tests.support import quietly

ELF = {"M": 0.4, "mean_return_days": 36, "tag_loss_days": 145}


def returns(rng, tagged, F, M, L, E, kept=1.0):
    """Days at liberty of the simulated fish that are caught before anything else befalls them."""
    caught, gone = rng.exponential(1 / F, tagged), rng.exponential(1 / (M + L + E), tagged)
    return 365 * caught[(caught < gone) & (caught < 1) & (rng.random(tagged) < kept)]


def annual(F, M, E):
    taken = F / (F + M + E) * (1 - np.exp(-F - M - E))
    return brentq(lambda x: x / (x + M) * (1 - np.exp(-x - M)) - taken, 1e-9, 50)


@given(st.floats(0.05, 2), st.floats(0.05, 1), st.floats(0.1, 8), st.floats(0.3, 4))
def test_exact_returns_give_back_the_rates(F, M, E, years):
    Z = F + M + E + 1
    share = quad(lambda t: F * np.exp(-Z * t), 0, years)[0]
    days = 365 * quad(lambda t: t * F * np.exp(-Z * t), 0, years)[0] / share
    times = {"mean_return_days": days, "tag_loss_days": 365, "years": years}
    fit = lf.tagging.rates(10**12, round(0.4e12 * share), M=M, survival=0.8, reporting=0.5, **times)
    assert fit.params.tolist() == pytest.approx([F, E, annual(F, M, E)], rel=1e-6)
    assert pytest.approx(Z) == fit.Z


@pytest.mark.parametrize(("tagged", "E"), [(5111, 6.4), (200, 6.4), (500, 0.5)])
def test_intervals_with_return_times_cover(tagged, E):
    rng, truth, inside = np.random.default_rng(2), [0.8, E, annual(0.8, 0.4, E)], []
    for _ in range(120):
        days = returns(rng, tagged, 0.8, 0.4, 2.5, E)
        with quietly():
            times = {"mean_return_days": days.mean(), "tag_loss_days": 146}
            limits = lf.tagging.rates(tagged, len(days), M=0.4, **times).confint()
        inside.append((limits["lower"] <= truth) & (limits["upper"] >= truth))
    assert np.mean(inside, axis=0).min() >= 0.9  # 2.5 standard errors of this simulation


def test_the_interval_from_the_count_alone_covers_and_the_error_is_right():
    counts = np.arange(25, 75)
    chance = binom.pmf(counts, 220, 0.3 / 0.7 * (1 - np.exp(-0.7)))
    F, se, lower, upper = np.array(
        [lf.tagging.rates(220, r, M=0.4).summary().loc["F"] for r in counts]
    ).T
    assert 0.95 <= chance @ ((lower <= 0.3) & (upper >= 0.3)) < 0.98
    assert chance @ se == pytest.approx(np.sqrt(chance @ (F - 0.3) ** 2), rel=0.02)


def test_missing_tags_lower_f_until_they_are_allowed_for():
    days = returns(np.random.default_rng(3), 400_000, 0.8, 0.4, 2.5, 6.4, kept=0.5)
    given = {"M": 0.4, "mean_return_days": days.mean(), "tag_loss_days": 146}
    for allowed, F in [({}, 0.4), ({"survival": 0.5}, 0.8), ({"reporting": 0.5}, 0.8)]:
        fit = lf.tagging.rates(400_000, len(days), **given, **allowed)
        assert fit.params["F"] == pytest.approx(F, rel=0.03)


def test_tag_loss_alone_acts_like_more_natural_deaths():
    fit = lf.tagging.rates(500, 60, M=0.4, tag_loss_days=365)
    assert fit.params.equals(lf.tagging.rates(500, 60, M=1.4).params)
    assert fit.removed == pytest.approx(lf.mortality.catch_equation(1, F=fit.params["F"], M=0.4))


def test_slow_returns_never_give_negative_emigration():
    with pytest.warns(lf.AssumptionWarning, match="E is set to 0"):
        fit = lf.tagging.rates(500, 60, M=0.4, mean_return_days=175)
    F = lf.tagging.rates(500, 60, M=0.4).params["F"]
    assert fit.params.tolist() == pytest.approx([F, 0, F])
    assert fit.confint().loc["E", "upper"] > 0
    with pytest.raises(lf.FitError, match="Even with no emigration"):
        lf.tagging.rates(5111, 402, **{**ELF, "mean_return_days": 170})


def test_no_returns_give_an_upper_limit():
    with pytest.warns(lf.AssumptionWarning, match="only 0 returns"):
        fit = lf.tagging.rates(100, 0, M=0)
    assert fit.params["F"] == 0
    assert fit.confint().loc["F"].tolist() == pytest.approx([0, -np.log(0.025) / 100])


@pytest.mark.parametrize("slip", [{"mean_return_days": 0.1}, {"years": 365}])
def test_days_and_years_mixed_up_are_warned_of(slip):
    with pytest.warns(lf.AssumptionWarning, match="If th"):
        assert lf.tagging.rates(5111, 402, M=0.4, **slip).notes


@pytest.mark.parametrize(
    ("counts", "settings", "error", "words"),
    [
        ((402, 5111), {}, lf.DataError, "only 402 fish were tagged"),
        ((50, 50), {}, lf.FitError, "no upper limit"),
        ((500, 60), {"reporting": 0.1}, lf.FitError, "of the 50 that could"),
        ((500, 60), {"reporting": 50}, lf.DataError, "reporting must be at most 1"),
        ((500, 60), {"M": -1}, lf.DataError, "M must be at least 0"),
        ((500, 60), {"mean_return_days": 400}, lf.DataError, "Set years"),
        ((500, 60), {"mean_return_days": 0}, lf.DataError, "above 0"),
        ((500, 0), {"mean_return_days": 30}, lf.DataError, "recaptured is 0"),
    ],
)
def test_bad_input(counts, settings, error, words):
    with quietly(), pytest.raises(error, match=words):
        lf.tagging.rates(*counts, **{"M": 0.4, **settings})


def test_the_plot_builds_up_to_the_returns():
    days, back = lf.tagging.rates(5111, 402, **ELF).plot().lines[0].get_data()
    assert back[-1] == pytest.approx(402)
    assert np.interp(36, days, back) == pytest.approx(402 * (1 - 1 / np.e), rel=1e-3)


def test_a_percentage_for_M_warns():
    with pytest.warns(lf.AssumptionWarning, match="not a percentage"):
        lf.tagging.rates(1000, 50, M=20)
