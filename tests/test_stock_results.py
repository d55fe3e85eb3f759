"""What holds for the result of every method that assesses a stock from its catches."""

import pickle

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.cpue.test_labels_and_slips import METHODS, TRIPS
from tests.production.stocks import YEAR, fishery, index
from tests.support import quietly
from tests.vpa.stocks import stock

TRUE, (CATCH, BIOMASS) = stock(years=8), fishery()
LIFE = {"mass": [1, 2, 3], "selectivity": [1, 1, 1], "maturity": [0, 1, 1], "M": 0.9}
FISH = lf.datasets.load("simulated_reef_fish")


def recruits():
    return lf.recruitment.fit(
        range(10, 90, 10), [30, 22, 48, 29, 55, 33, 41, 58], model="beverton_holt"
    )


def model():
    return lf.projection.Model([1, 2, 3], **LIFE, recruitment=recruits(), sigma=1.5)


def by_length():
    return lf.per_recruit.LengthBased(
        growth=lf.growth.fit(FISH["age"], FISH["length"]),
        mass=lf.growth.length_mass(FISH["length"], FISH["mass"]).predict,
        selectivity=25,
        maturity=32,
        M=0.2,
    )


def tuned():
    return lf.vpa.tuned(TRUE.catch, TRUE.effort, M=0.3)


def statistical():
    totals = TRUE.catch.sum(axis=1)
    return lf.vpa.statistical(TRUE.catch, totals, mass=1, M=0.3, sample_size=30, effort=TRUE.effort)


def dynamic():
    return lf.production.fit(YEAR[:20], CATCH[:20], index(BIOMASS, 3, sd=0.4)[:20])


def sustainable():
    return lf.recruitment.msy(recruits(), lf.per_recruit.AgeStructured([1, 2, 3], **LIFE))


# Each of these is poorly known, so a symmetrical interval would pass below zero.
POSITIVE = {
    "recruitment": recruits,
    "dynamic": dynamic,
    "equilibrium": lambda: lf.production.equilibrium(
        [90, 240, 200, 390, 330], [10, 20, 30, 40, 50]
    ),
    "leslie": lambda: lf.cpue.leslie([10, 14, 3], [1] * 3),
    "delury": lambda: lf.cpue.delury([10, 12, 8, 11, 9], [1] * 5),
    "sustainable": sustainable,
    "bag limit": lambda: lf.per_recruit.bag_limit([0, 1, 1, 30], limit=1),
    "catch days": lambda: lf.cpue.from_catch_days([1, 1, 2]),
    "projection": lambda: lf.projection.project(model(), start_depletion=1, effort=1, n=2, rng=3),
}
OTHERS = {
    **{name: lambda method=method: method(TRIPS) for name, method in METHODS.items()},
    "run": lambda: lf.vpa.run(TRUE.catch, M=0.3, terminal_F=0.5),
    "separable": lambda: lf.vpa.separable(TRUE.catch, M=0.3, terminal_F=0.5),
    "tuned": tuned,
    "retrospective": lambda: tuned().retrospective(years=2),
    "statistical": statistical,
    "statistical bootstrap": lambda: statistical().bootstrap(3, rng=1),
    "dynamic bootstrap": lambda: dynamic().bootstrap(20, rng=1),
    "diagnostics": lambda: dynamic().diagnostics(),
    "both errors": lambda: lf.recruitment.fit(
        [10, 25, 50, 80, 120], [41, 70, 135, 130, 155], measurement_share=0.5
    ),
    "bias": lambda: sustainable().check_bias(20, rng=1),
    "simulation": lambda: lf.production.simulate(dynamic(), F=0.1, n=3),
    "model": model,
    "risk": lambda: lf.projection.risk(model(), [5], start_depletion=1, n=20, rng=1),
    "largest": lambda: lf.projection.largest_catch(
        model().replace(sigma=0.2), start_depletion=1, n=20, rng=1
    ),
    "by length": by_length,
    "isopleths": lambda: by_length().isopleths(F=[0.1, 0.2], minimum_size=[30, 40]),
    "knife edges": lambda: lf.per_recruit.BevertonHolt(winf=5, k=0.2, t0=0, M=0.2, tc=3, tm=4),
    "budget": lambda: lf.foodweb.budget(["sprat", "sprat"], ["cod", "seal"], [30, None]),
}


@pytest.mark.parametrize("name", POSITIVE | OTHERS)
def test_a_result_survives_pickling(name):
    with quietly():
        result = (POSITIVE | OTHERS)[name]()
        shown = repr(result)
        again = pickle.loads(pickle.dumps(result))
        assert repr(again) == shown
    if isinstance(result, lf.Result):
        pd.testing.assert_frame_equal(again.confint(0.8), result.confint(0.8))


@pytest.mark.parametrize("name", POSITIVE)
def test_positive_estimates_have_positive_limits(name):
    with quietly():
        result = POSITIVE[name]()
    assert (result.params < result._t(0.999) * result.se).any()
    assert (result.confint(0.999)["lower"] > 0).all()


@pytest.mark.parametrize("name", ["recruitment", "dynamic", "equilibrium", "delury"])
def test_so_do_their_jackknives(name):
    with quietly():
        result = POSITIVE[name]().jackknife()
    lower = result.confint(0.999)["lower"].to_numpy()
    assert (lower[~np.isnan(lower)] > 0).all()
