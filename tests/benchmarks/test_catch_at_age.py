"""The 78-parameter pilchard fit of Bergh (1986), against SciPy with numerical derivatives."""

import numpy as np
import pytest
from scipy import optimize, special

import linefish as lf
from linefish.vpa.statistical_model import search, starts

AGES = lf.datasets.load("pilchard_catch_at_age")
LANDINGS = lf.datasets.load("pilchard_landings")["catch"].loc[1950:1983]
GUANO = lf.datasets.load("guano_lamberts_bay")["guano"]
MASS = lf.datasets.load("pilchard_mass_at_age")["mass"].to_numpy(dtype=float)
SHARES = AGES.div(AGES.sum(axis=1), axis=0).to_numpy()
LOG_CATCH, LOG_GUANO = np.log(LANDINGS.to_numpy()), np.log(GUANO.to_numpy())
J, PERIOD = np.arange(1, 9), (AGES.index >= 1964).astype(int)
BEFORE = 0.5 * np.maximum(7 - np.arange(29), 0)


def ours():
    return lf.vpa.statistical(
        AGES,
        LANDINGS,
        mass=MASS,
        M=0.5,
        sample_size=1000,
        selectivity_change=1964,
        recruit_index=GUANO,
    )


def residuals(theta):
    F = np.exp(theta[41:75, None]) * J / (J + theta[75:77][PERIOD, None] * (8 - J))
    Z, log_N = F + 0.5, np.empty((34, 8))
    log_N[0], log_N[:, 0] = theta[7::-1], theta[7:41]
    for age in range(1, 8):
        log_N[1:, age] = log_N[:-1, age - 1] - Z[:-1, age - 1]
    C = np.exp(log_N) * F / Z * -np.expm1(-Z)
    P = C / C.sum(axis=1, keepdims=True)
    ages = np.sign(SHARES - P) * np.sqrt(2000 * np.abs(special.kl_div(SHARES, P)))
    catch = (LOG_CATCH - np.log(C @ MASS)) / 0.05
    return np.concatenate(
        [ages.ravel(), catch, (LOG_GUANO - theta[:29] - BEFORE - theta[77]) / 0.3]
    )


@pytest.mark.filterwarnings("ignore::linefish.AssumptionWarning")
def test_the_pilchard_fit(race):
    fit = ours()
    model = fit._found.model
    start = starts.parameters(model, starts.Start(0.1))
    low, high = np.full(78, -np.inf), np.full(78, np.inf)
    low[75:77], high[75:77] = 0, 1

    def theirs():
        return optimize.least_squares(residuals, start, bounds=(low, high))

    assert fit.deviance == pytest.approx(2 * theirs().cost, rel=1e-6)

    def theirs_from_each_start():
        for shape in starts.FIRST:  # these agree, so the library follows no more
            optimize.least_squares(residuals, starts.parameters(model, shape), bounds=(low, high))

    race(
        "Pilchard, 78 parameters: checks, starts and report", ours, theirs_from_each_start, target=3
    )
    race(
        "Pilchard: one search from the same start",
        lambda: search.descend(model, start),
        theirs,
        target=3,
    )
