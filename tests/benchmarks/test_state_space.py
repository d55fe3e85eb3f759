"""The state-space model's speed and memory, and how often its intervals hold the truth."""

import time
import tracemalloc
from contextlib import suppress

import emcee
import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.production.state_space_model.density import States
from tests.production import histories
from tests.production.stocks import growth
from tests.support import quietly

HAKE = lf.datasets.load("hake_catch_effort").set_index("year")
PRIORS = {
    "r": (0.3, 0.5),
    "K": (2000, 1),
    "start_depletion": (0.8, 0.2),
    "process_sd": (0.08, 0.5),
    "observation_sd": (0.2, 0.7),
}
CENTRE, SPREAD = np.log([m for m, _ in PRIORS.values()]), np.array([s for _, s in PRIORS.values()])
CATCH, LOG_CPUE = HAKE["catch"].to_numpy()[:-1], np.log(HAKE["cpue"].to_numpy())
ANSWERS = ["msy", "B_over_Bmsy", "F_over_Fmsy"]


def log_density(walkers):
    """For all the walkers at once, with no loop over years and no gradient.

    A row holds the logarithms of the five quantities with priors, of qK, and of each B/K.
    """
    r, K, _, process, observation = np.exp(walkers[:, :5]).T[:, :, None]
    path = walkers[:, 6:]
    P = np.exp(path[:, :-1])
    expected = np.hstack([walkers[:, 2:3], np.log(P + r * P * (1 - P) - CATCH / K)])
    squares = ((path - expected) / process) ** 2
    squares += ((LOG_CPUE - walkers[:, 5:6] - path) / observation) ** 2
    prior = (((walkers[:, :5] - CENTRE) / SPREAD) ** 2).sum(axis=1)
    density = -(squares.sum(axis=1) + prior) / 2 - len(LOG_CPUE) * walkers[:, 3:5].sum(axis=1)
    return np.where(np.isnan(density), -np.inf, density)


@pytest.mark.parametrize(("move", "target"), [("StretchMove", 20), ("DEMove", 5)])
def test_effective_draws_of_k_beside_emcee(report, move, target):
    """emcee's walkers start as draws of the posterior, so it has no warm-up to pay for.

    Our time is that of the whole call, with its warm-up and its checks. The first move is emcee's
    default, for which the target was set. The second suits this posterior better.
    """
    started = time.process_time()
    fit = lf.production.state_space(HAKE["catch"], HAKE["cpue"], **PRIORS, rng=1)
    ours = fit.mixing.loc["K", "ess_bulk"] / (seconds := time.process_time() - started)
    draws = {name: values.ravel() for name, values in fit.draws.items()}
    rows = [*(draws[name] for name in PRIORS), draws["q"] * draws["K"], *fit._path]
    sampler = emcee.EnsembleSampler(
        256, len(rows), log_density, vectorize=True, moves=getattr(emcee.moves, move)()
    )
    start = emcee.State(
        np.log(rows).T[::125][:256], random_state=np.random.RandomState(1).get_state()
    )
    started = time.process_time()
    with np.errstate(invalid="ignore"):
        sampler.run_mcmc(start, 1000, thin_by=40)
    theirs_seconds = time.process_time() - started
    K = np.exp(sampler.get_chain()[:, :, 1].T)
    theirs = lf.stats.mixing({"K": K}).loc["K", "ess_bulk"] / theirs_seconds
    report(
        f"State-space hake, effective draws of K per second: {ours:,.0f} (a fit takes "
        f"{seconds:.1f} s) against {theirs:,.0f} for emcee's {move}, ratio {ours / theirs:.0f}"
    )
    assert np.quantile(K, [0.1, 0.5, 0.9]) == pytest.approx(
        np.quantile(draws["K"], [0.1, 0.5, 0.9]), rel=0.05
    )
    assert ours / theirs >= target


def test_emcee_is_given_the_same_posterior():
    fit = lf.production.state_space(HAKE["catch"], HAKE["cpue"], **PRIORS, n=8000, rng=1)
    states = States(fit._records, fit._beliefs)
    ours = states.starts(8, np.random.default_rng(1))
    r, K, start, process, _, q, observation = states.logs(ours) + states.joint.shift
    theirs = np.vstack([r, K, start, process, observation, q + K, ours[states.path]]).T
    assert np.ptp(log_density(theirs) - states(ours)[0]) < 1e-5


def test_memory_of_a_large_fit(report):
    stock, rng = histories.fishery(1, years=100), np.random.default_rng(1)
    indices = pd.DataFrame({i: stock.biomass * rng.lognormal(0, 0.2, 100) for i in range(10)})
    tracemalloc.start()
    with quietly():
        fit = lf.production.state_space(stock.catch, indices, catch_sd=0.1, rng=1)
    fit.project([50, 100], years=50)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    report(f"State-space fit to 100 years of 10 indices, with catch error: {peak:.0f} MB")
    assert peak < 800 and fit.mixed


def plain_limits(stock, start):
    """The 95% intervals that `lf.production.fit` implies, by the delta method on logarithms."""
    fit = lf.production.fit(stock.catch.index, stock.catch, stock.index, start_depletion=start)

    def logs(theta):
        with np.errstate(all="ignore"):
            params = fit._model.report(theta[None])
            B, msy = 2 * fit._model.depletions(params)[-2, 0], params[0, -2]
            return np.log([msy, B, stock.catch.iloc[-1] / (msy * B)])

    theta = fit._theta
    steps = 1e-6 * np.diag(np.abs(theta))
    slopes = np.array([(logs(theta + h) - logs(theta - h)) / (2 * h.sum()) for h in steps])
    design = fit._model.logarithms(fit.x, theta[None])[1][0]
    covariance = fit.sigma**2 * np.linalg.inv(design @ design.T)
    with np.errstate(all="ignore"):
        reach = fit._t(0.95) * np.sqrt(np.diag(slopes.T @ covariance @ slopes))
        return np.exp([logs(theta) - reach, logs(theta) + reach])


@pytest.mark.parametrize(
    ("stocks", "settings"),
    [
        ("varied stocks, half fished before", {}),
        ("stocks that start at K, with shocks of 10%", {"start": 1, "noise": 0.1}),
    ],
)
@pytest.mark.trial
def test_coverage_with_the_default_priors(report, stocks, settings):
    """The fit without priors is told the true start, and judged only where it gives an answer."""
    ours, theirs, mixed, decided = [], [], [], []
    for seed in range(1000, 1200):
        stock = histories.varied(seed, **settings)
        truth = pd.Series(stock.truth)[ANSWERS]
        with quietly():
            fit = lf.production.state_space(stock.catch, stock.index, rng=seed)
            with suppress(lf.FitError):
                theirs.append(truth.between(*plain_limits(stock, stock.truth["start_depletion"])))
        ours.append(truth.between(*fit.confint().loc[ANSWERS].T.to_numpy()))
        mixed.append(fit.mixed)
        decided.append(bool(fit.decided_by_prior))
    held, plain = pd.DataFrame(ours).mean(), pd.DataFrame(theirs).mean()
    report(
        f"Coverage on 200 {stocks}: state_space {held.round(3).to_dict()}, mixed in "
        f"{np.mean(mixed):.1%}, prior decides in {np.mean(decided):.0%}; fit "
        f"{plain.round(2).to_dict()} of the {len(theirs)} that it could fit"
    )
    assert held.min() >= 0.88


@pytest.mark.trial
def test_overfished_stocks_are_seldom_cleared(report):
    """Age-structured stocks, fished for 20 years before the records, with every default."""
    cleared, unwarned = [], []
    for seed in range(1000, 1500):
        stock = histories.long_fished(seed)
        if max(stock.truth.values()) < 0.4:
            with quietly():
                fit = lf.production.state_space(stock.catch, stock.index, n=4000, rng=seed)
            cleared.append(fit.chance("B_over_K", below=0.5) < 1 / 3)
            unwarned.append(cleared[-1] and not fit.decided_by_prior)
    report(
        f"Of {len(cleared)} clearly overfished stocks, {np.mean(cleared):.0%} have under a third "
        f"of a chance of being below half of K; {np.mean(unwarned):.0%} with no warning that the "
        "prior decides"
    )
    assert np.mean(unwarned) <= 0.1


@pytest.mark.trial
def test_coverage_of_catch_only(report):
    """The method assumes catches set by quota. Those that follow the stock are only reported."""

    def holds(catch, msy, ranges):
        with quietly():
            limits = lf.production.catch_only(catch, **ranges, n=60_000, rng=1).confint()
        return limits.loc["msy", "lower"] < msy < limits.loc["msy", "upper"]

    def by_effort(seed):
        rng = np.random.default_rng(seed)
        r, start = rng.uniform(0.2, 0.8), rng.uniform(0.6, 1)
        stock = histories.fishery(rng, [*histories.PATTERNS][seed % 4], r=r, start=start, noise=0)
        B = stock.biomass.iloc[-1]
        low = (B + growth(B, r, 1000, 1) - stock.catch.iloc[-1]) / 1000 - rng.uniform(0, 0.3)
        ranges = {"r": (0.2, 0.8), "K": (250, 5000), "start_depletion": (0.6, 1)}
        return (
            stock.catch,
            stock.truth["msy"],
            ranges | {"end_depletion": (max(low, 0), min(low + 0.3, 1))},
        )

    quota, effort = (
        np.mean([holds(*make(seed)) for seed in range(200)])
        for make in (histories.by_quota, by_effort)
    )
    report(
        f"catch_only's interval holds MSY for {quota:.0%} of 200 stocks fished by quota, and "
        f"{effort:.0%} of 200 whose catch follows the stock"
    )
    assert quota >= 0.88
