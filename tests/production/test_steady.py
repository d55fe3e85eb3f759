import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from tests.production.stocks import fishery, growth
from tests.support import quietly

EFFORT = np.linspace(5, 30, 12)
CATCH = EFFORT * (10 - EFFORT / 4 + np.random.default_rng(1).normal(0, 0.3, 12))


@pytest.mark.parametrize(("model", "p", "msy"), [("schaefer", 1, 100), ("fox", 0, 400 / np.e)])
def test_a_stock_that_has_settled_gives_its_own_msy(model, p, msy):
    biomass = np.linspace(900, 250, 8)
    catch = growth(biomass, 0.4, 1000, p)
    fit = lf.production.equilibrium(catch, catch / (0.01 * biomass), model=model)
    assert fit.params.tolist() == pytest.approx([msy, 40 / (1 + p), 0.25])
    assert fit.predict([0, *fit.x]) == pytest.approx([10, *fit.y])


def test_a_stock_that_is_being_fished_down_gives_too_much():
    catch, biomass = fishery(pressure=np.linspace(0.1, 2.5, 15))
    fit = lf.production.equilibrium(catch, catch / (0.01 * biomass[:-1]))
    assert fit.params["msy"] > 125
    assert "too high" in fit.notes[0]


@given(st.floats(-6, 9), st.floats(-6, 9), st.sampled_from(["schaefer", "fox"]))
def test_units_do_not_matter(mass, days, model):
    scale = np.array([10**mass, 10**days, 1])
    fit = lf.production.equilibrium(CATCH, EFFORT, model=model)
    other = lf.production.equilibrium(CATCH * scale[0], EFFORT * scale[1], model=model)
    assert (other.summary().T / scale).to_numpy() == pytest.approx(fit.summary().T.values, rel=1e-5)


@pytest.mark.slow
def test_intervals_cover_the_truth_when_the_stock_has_settled():
    rng, truth, hits = np.random.default_rng(1), np.array([100, 20, 0.25]), []
    for _ in range(200):
        catch = EFFORT * (10 - EFFORT / 4 + rng.normal(0, 0.5, 12))
        table = lf.production.equilibrium(catch, EFFORT).confint()
        hits.append((table["lower"] < truth) & (truth < table["upper"]))
    assert np.mean(hits, axis=0) == pytest.approx(0.95, abs=0.04)


@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_refits_are_fits(model):
    fit = lf.production.equilibrium(CATCH, EFFORT, model=model)
    without = lf.production.equilibrium(CATCH[1:], EFFORT[1:], model=model)
    assert fit.jackknife().samples.iloc[0].tolist() == pytest.approx(without.params.tolist())
    assert fit.bootstrap(rng=1).se.tolist() == pytest.approx(fit.se.tolist(), rel=0.15)
    assert fit.bootstrap(50, 1).plot().get_xlabel() == "effort"


def test_closed_years_zero_catches_and_gaps_are_told_apart():
    catch, effort = [0, 0, np.nan, *CATCH], [0, 9, 9, *EFFORT]
    with quietly():
        fox = lf.production.equilibrium(catch, effort, model="fox")
        assert lf.production.equilibrium(catch, effort).n == 13
    assert fox.n == 12
    for words in ("missing catch: row 2", "no catch rate: row 0", "no logarithm: row 1"):
        assert words in " ".join(fox.notes)


@pytest.mark.parametrize(
    ("catch", "effort", "words"),
    [
        ([9, 17, 23, 28], [1, 2, 3, 4], "beyond the greatest effort"),
        ([9, 8, 24, 8, 20], [1, 2, 3, 4, 5], "could be chance"),
        ([10, 14, 9, 4, 2.5, 1], [1, 2, 3, 4, 5, 6], "reaches zero"),
    ],
)
def test_doubts(catch, effort, words):
    with pytest.warns(lf.AssumptionWarning, match=words):
        lf.production.equilibrium(catch, effort)


@pytest.mark.parametrize(
    ("catch", "effort", "error", "words"),
    [
        ([1, 4, 9], [1, 2, 3], lf.FitError, "does not fall"),
        ([0.1, 0.2, 0.3], [1, 2, 3], lf.FitError, "does not fall"),
        ([1, 2, 3], [2, 2, 2], lf.FitError, "different values of effort"),
        ([0, 0, 0], [1, 2, 3], lf.DataError, "Every catch is zero"),
        ([1, 2, 3], [0, 2, 3], lf.DataError, "where there was a catch.*row 0"),
        ([1, -9, 3], [1, 2, 3], lf.DataError, "row 1"),
    ],
)
def test_refusals(catch, effort, error, words):
    with pytest.raises(error, match=words):
        lf.production.equilibrium(catch, effort)
