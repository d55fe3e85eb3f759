"""The statistical catch-at-age model, against random starts.

SciPy needs seconds for one such search, so the random starts follow the library's own steps, which
`test_scipy_finds_both_of_the_hakes_optima` checks. No random start comes from `vpa.starts`.
"""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import linefish as lf
from linefish.datasets import load
from linefish.vpa.statistical_model import search
from tests.searches import starts
from tests.vpa import stocks

pytestmark = pytest.mark.filterwarnings("ignore::linefish.AssumptionWarning")
SECOND = "second optimum"


def real(stock="hake", last=1984, **changes):
    totals = load(f"{stock}_catch_effort").set_index("year")
    settings = {
        "mass": load(f"{stock}_mass_at_age")["mid_year"],
        "M": 0.3,
        "sample_size": 1000,
        "effort": totals["effort"],
        "selectivity": "drifting",
        "allow_runaway": True,
    }
    ages = load(f"{stock}_catch_at_age").loc[1968 if stock == "anchovy" else 1964 : last]
    return lf.vpa.statistical(ages, totals["catch"], **settings | changes)


def simulated(seed):
    rng = np.random.default_rng([18, seed])
    stock = stocks.stock(seed, F=rng.uniform(0.1, 0.9), years=rng.integers(8, 18))
    catch = stock.catch * rng.lognormal(0, rng.choice([0.05, 0.3]), stock.catch.shape)
    size, mass = rng.choice([50, 300, 2000]), np.arange(1, 8) ** 1.5
    aged = rng.multinomial(size, catch.div(catch.sum(axis=1), axis=0))
    return lf.vpa.statistical(
        pd.DataFrame(aged, catch.index, catch.columns),
        catch @ mass,
        mass=mass,
        M=0.3,
        sample_size=size,
        effort=stock.effort * rng.lognormal(0, 0.3, len(catch)) if seed % 3 else None,
        effort_sd=rng.choice([0.1, 0.3, 2]),
        selectivity=("asymptotic", "logistic", "drifting", "free")[seed % 4],
        allow_runaway=True,
    )


def random_start(model, rng):
    """Any level of F, any trend in recruitment from any year, and any selectivity."""
    at, data, theta = model.at, model.data, np.zeros(model.size)
    years, level = len(data.years), rng.uniform(-4, 0.5)
    gain = np.interp(np.linspace(0, 1, years), [rng.uniform(0, 0.8), 1], [0, rng.normal(2, 4)])
    theta[at["F"]] = level - gain + rng.normal(0, 0.3, years)
    theta[at["N"]] = np.r_[-0.4 * np.arange(len(data.ages) - 1, 0, -1), gain]
    theta[at["N"]] += rng.normal(0, 0.3, at["N"].stop)
    usual, low, high = model.limits
    theta[at["S"]] = np.clip(rng.normal(usual, 0.1 * np.minimum(high - low, 8)), low, high)
    for name, place in [("catch_mass", "N"), *((one, one) for one in model.constants)]:
        missed = (
            data.series[name].logs[model.known[name]] - model.predict(theta)[0][model.rows[name]]
        )
        theta[at[place]] += missed.mean()
    return theta


def no_start_does_better(fit):
    model, rng = fit._found.model, np.random.default_rng(0)
    ends = [
        search.descend(model, random_start(model, rng), tolerance=1e-3, steps=200).misfit.deviance
        for _ in range(starts.tries(12))
    ]
    assert fit.deviance < np.nanmin(ends) + 0.1
    return np.array(ends)


@pytest.mark.parametrize(
    "changes",
    [
        {"effort_sd": 2},
        {"effort_sd": 4, "sample_size": 200, "ignore_zeros": True},
        {"effort_sd": 4, "selectivity": "logistic"},
        {"effort_sd": 2, "selectivity": "free", "M": 0.39},
        {"effort": None, "selectivity": "free", "M": 0.39, "last": 1978},
        {"stock": "anchovy", "effort_sd": 1, "M": 1, "last": 1978},
    ],
    ids=str,
)
def test_real_stocks_with_several_optima(changes):
    fit = real(**changes)
    assert np.nanmax(no_start_does_better(fit)) > fit.deviance + 1, "there is only one optimum"


@pytest.mark.parametrize("seed", starts.seeds(8))
def test_simulated_stocks(seed):
    no_start_does_better(simulated(seed))


def test_scipy_finds_both_of_the_hakes_optima():
    """The model is written again here. The two deviances were also calculated elsewhere."""
    shares, totals = load("hake_catch_at_age").to_numpy(), load("hake_catch_effort")
    shares, mass = shares / shares.sum(axis=1)[:, None], load("hake_mass_at_age")["mid_year"]
    time = np.arange(21)[:, None] - 10

    def residuals(p):
        middle, delta, drift, log_q = p[51:]
        F = np.exp(p[30:51, None]) / (1 + np.exp((middle + drift * time - np.arange(10)) / delta))
        log_N = np.empty((21, 10))
        log_N[0], log_N[:, 0] = p[9::-1], p[9:30]
        for age in range(1, 10):
            log_N[1:, age] = (log_N - F - 0.3)[:-1, age - 1]
        C = np.exp(log_N) * F / (F + 0.3) * -np.expm1(-F - 0.3)
        ages = starts.poisson(1000 * shares, 1000 * C / C.sum(axis=1)[:, None]).ravel()
        catch = np.log(totals["catch"].to_numpy() / (C @ mass.to_numpy())) / 0.05
        return np.r_[ages, catch, (np.log(totals["effort"].to_numpy()) + log_q - p[30:51]) / 2]

    def deviance(rise):
        gain = np.linspace(0, rise, 21)
        start = np.r_[-0.4 * np.arange(9, 0, -1), gain, -1 - gain, 2, 0.5, -0.1, -4]
        with np.errstate(all="ignore"):
            return 2 * optimize.least_squares(residuals, start, ftol=1e-6).cost

    fit = real(effort_sd=2)
    found = [fit.deviance, fit._found.rival.misfit.deviance]
    np.testing.assert_allclose(found, [deviance(8), deviance(0)], atol=0.2)
    np.testing.assert_allclose(found, [3009.5, 3085.4], atol=0.05)


def test_a_second_optimum_is_told_whichever_is_the_deeper():
    for sd, words in (
        (2, r"1984 is 8\d\.\d, against 26,\d00,000"),
        (1, r"1984 (is 6,\d\d0,000|grows without limit), against 8\d\."),
    ):
        with pytest.warns(lf.AssumptionWarning, match=f"{SECOND}.*{words}"):
            real(effort_sd=sd)
    with pytest.raises(lf.FitError, match=f"runs away.*{SECOND}.*effort_sd is 0.74"):
        real(effort_sd=None, allow_runaway=False)


def test_a_stock_that_outgrows_a_weak_index_is_said_to_run_away():
    with pytest.warns(lf.AssumptionWarning, match="last years run away"):
        real(effort_sd=2)


def test_sound_weights_leave_one_story():
    for sd in (0.1, 0.3, 1, None):
        fit = real(sample_size=50, effort_sd=sd)
        assert not any(SECOND in note or "away" in note for note in fit.notes)
    assert fit.params["effort_sd"] == pytest.approx(0.19, abs=0.005)  # as chapter 18 says
