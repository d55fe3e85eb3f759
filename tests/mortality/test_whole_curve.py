import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linefish as lf
from linefish.mortality import whole_catch_curve
from tests.support import quietly

AGE = np.arange(1, 13)


def shares(F=0.5, a50=3.0, delta=0.5, M=0.2, exact=True):
    alive, catch = 1, []
    for age in AGE:
        fishing = F / (1 + np.exp(-(age - a50) / delta))
        left = alive * np.exp(-fishing - M)
        catch.append((alive - left) * fishing / (fishing + M) if exact else alive * fishing)
        alive = left
    return np.array(catch) / sum(catch)


@settings(max_examples=12)
@given(
    st.floats(0.1, 1.5), st.floats(1.5, 5), st.floats(0.35, 1), st.floats(1e-3, 1e6), st.booleans()
)
def test_the_truth_comes_back_in_any_unit(F, a50, delta, unit, exact):
    catch = unit * shares(F, a50, delta, exact=exact)
    fit = whole_catch_curve(AGE, catch, M=0.2, equation="exact" if exact else "manual")
    assert fit.params.tolist() == pytest.approx([F, F + 0.2, a50, delta], rel=1e-3)
    assert fit.table["fitted"].to_numpy() == pytest.approx(catch, abs=1e-5 * unit)


def test_the_manuals_approximation_moves_only_the_ogive():
    fit = whole_catch_curve(AGE, shares(), M=0.2, equation="manual")
    assert fit.params["F"] == pytest.approx(0.5, abs=0.002)
    assert 2.8 < fit.params["a50"] < 2.95
    assert fit.plot().get_yscale() == "log"


@pytest.mark.slow
def test_intervals_cover():
    rng, truth, covered = np.random.default_rng(1), [0.5, 0.7, 3, 0.5], []
    for _ in range(40):
        limits = whole_catch_curve(AGE, rng.multinomial(500, shares()), M=0.2).confint()
        covered.append((limits["lower"] <= truth) & (truth <= limits["upper"]))
    assert 0.9 < np.mean(covered) < 0.995


def test_a_knife_edge_gives_F_but_no_ogive():
    with pytest.warns(lf.AssumptionWarning, match="do not fix a50"):
        fit = whole_catch_curve(AGE, shares(a50=2.5, delta=0.02), M=0.2)
    assert fit.params["F"] == pytest.approx(0.5, rel=1e-3)
    assert fit.se.isna().tolist() == [False, False, True, True]


@pytest.mark.parametrize(
    ("catch", "M", "words"),
    [
        (shares(F=0.1), 0.6, "no faster than M"),
        (2.0**AGE, 0.2, "does not descend"),
        ([5, 20, 8, 3] + [0] * 8, 0.2, "five ages"),
        (shares(F=3, a50=11, delta=2), 0.2, "not fully selected"),
    ],
)
def test_curves_that_give_no_F(catch, M, words):
    with quietly(), pytest.raises(lf.FitError, match=words):
        whole_catch_curve(AGE, catch, M=M)
