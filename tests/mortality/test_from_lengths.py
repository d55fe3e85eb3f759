import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

import linefish as lf
from linefish import mortality
from tests.mortality.length_stocks import followed, looped
from tests.support import quietly

GROWTH = {"linf": 70, "k": 0.2}
STEENBRAS = {"linf": 70, "k": 0.083, "t0": -2.4, "l50": 38, "steepness": 0.5, "width": 2.5}
LINES = ["length_converted", "jones_van_zalinge", "size_specific"]
ALL = [*LINES, "mean_length", "powell_wetherall"]
LOWER, SHARE = followed(M=0.2, F=0.5, l50=25)


def estimate(name, lower=LOWER, count=SHARE, *, between=(35, 55), linf=70, **more):
    if name == "mean_length":
        return mortality.mean_length(lower, count, linf=linf, k=0.2, full_length=between[0], **more)
    growth = {"linf": linf, "k": 0.2} if name in LINES else {}
    return getattr(mortality, name)(lower, count, between=between, **growth, **more)


@pytest.mark.parametrize("name", ["length_converted", "jones_van_zalinge", "mean_length"])
def test_z_is_recovered_from_exact_counts(name):
    assert estimate(name).params["Z"] == pytest.approx(0.7, rel=0.005)


def test_the_other_estimators_recover_the_truth():
    assert estimate("length_converted", method="beyer").params["Z"] == pytest.approx(0.7, rel=0.005)
    assert estimate("powell_wetherall").params.tolist() == pytest.approx([70, 3.5], rel=0.01)
    for F in (0, 0.4):
        fit = estimate("size_specific", *followed(M_inf=0.3, F=F, l50=25), F=F)
        assert fit.params["M_inf"] == pytest.approx(0.3, rel=0.01)
        assert fit.selection().params.tolist() == pytest.approx([25, 1.5], rel=0.02)
    fit = estimate("straight_line_linf", *followed(M_inf=0.6))
    assert fit.params.tolist() == pytest.approx([3, 70], rel=0.02)


def test_the_ogive_is_right_only_when_small_fish_are_spared_fishing():
    fit = estimate("length_converted", *followed(M=0.2, F=1.5, l50=25, delta=2), between=(38, 55))
    assert fit.selection(M=0.2).params.tolist() == pytest.approx([25, 2], rel=0.01)
    assert fit.selection().params["x50"] > 25.5
    assert "give M" in fit.selection().notes[0]
    with pytest.raises(lf.DataError, match=r"M \(2\) is above the estimate of Z"):
        fit.selection(M=2)


def test_no_ogive_without_small_fish():
    with pytest.raises(lf.FitError, match="give no ogive"):
        estimate("length_converted", LOWER[30:], SHARE[30:]).selection()
    with pytest.raises(lf.DataError, match="leave out M"):
        estimate("size_specific").selection(M=0.2)


@pytest.mark.parametrize("name", ALL)
@settings(max_examples=10, deadline=None, derandomize=True)
@given(unit=st.floats(0.01, 100), scale=st.floats(1e-6, 1e6))
def test_units_and_order_do_not_matter(name, unit, scale):
    usual = estimate(name).params.drop("intercept", errors="ignore")
    other = estimate(
        name,
        unit * LOWER[::-1],
        scale * SHARE[::-1],
        between=(35 * unit, 55 * unit),
        linf=70 * unit,
    )
    for key, value in usual.items():
        assert other.params[key] == pytest.approx(value * (unit if key == "linf" else 1))


def coverage(name, truth, between, interval=lambda fit: fit.confint()):
    rng, held = np.random.default_rng(15), 0
    with quietly():
        for count in rng.multinomial(3000, SHARE, 200):
            lower, upper = interval(estimate(name, count=count, between=between)).iloc[0]
            held += lower <= truth <= upper
    return held / 200


@pytest.mark.slow
def test_intervals_hold_the_truth():
    assert 0.9 <= coverage("length_converted", 0.7, (35, 50)) <= 0.99
    assert 0.9 <= coverage("mean_length", 0.7, (35, 50)) <= 0.99
    assert 0.9 <= coverage("powell_wetherall", 70, (35, 55)) <= 0.99


@pytest.mark.slow
def test_the_cumulated_curve_needs_its_bootstrap():
    assert coverage("jones_van_zalinge", 0.7, (35, 50)) < 0.6
    redrawn = coverage("jones_van_zalinge", 0.7, (35, 50), lambda f: f.bootstrap(300, 1).confint())
    assert 0.9 <= redrawn <= 0.99


def test_the_straightened_curve_has_the_precision_that_it_claims():
    fish = mortality.simulate_lengths(**STEENBRAS, cv=0.116, M_inf=0.3)
    fit = estimate("straight_line_linf", *fish.T.to_numpy(), between=(45, 65), measured=1e6)
    assert fit.se.tolist() == pytest.approx(fit.bootstrap(rng=1).se.tolist(), rel=0.1)


def test_shares_have_no_standard_error_until_the_sample_size_is_given():
    fit = estimate("mean_length")
    assert fit.se.isna().all()
    with pytest.raises(lf.DataError, match="Give measured"):
        fit.bootstrap()
    small, large = (estimate("mean_length", measured=n).se["Z"] for n in (500, 2000))
    assert small == pytest.approx(2 * large)


@pytest.mark.parametrize("name", ALL)
def test_bad_samples_are_refused(name):
    with pytest.raises(lf.DataError, match="Every count is zero"):
        estimate(name, count=0 * SHARE)
    with pytest.raises(lf.DataError, match="no data"):
        estimate(name, [], [])
    with pytest.raises(lf.DataError, match=r"measure 35 to 70.* row number"):
        estimate(name, LOWER[30:], SHARE[30:], between=(3, 9))


@pytest.mark.parametrize("name", LINES)
def test_classes_must_end_below_linf(name):
    with pytest.raises(lf.DataError, match="reach 55, but linf is 52"):
        estimate(name, linf=52)
    with pytest.raises(lf.DataError, match="between must be two lengths"):
        estimate(name, between=35)


def test_a_mean_or_a_full_length_above_linf():
    with pytest.raises(lf.DataError, match=r"mean length \(42.\d+\) is not below linf \(40\)"):
        estimate("mean_length", linf=40)
    with pytest.raises(lf.DataError, match=r"full_length \(35\) must be below linf \(30\)"):
        estimate("mean_length", linf=30)
    with pytest.raises(lf.DataError, match=r"mean \(2\) must be above start \(3\)"):
        mortality.beverton_holt_z(2, start=3)
    with pytest.raises(lf.DataError, match="linf and k for a mean length"):
        mortality.beverton_holt_z(40, start=30, linf=70)


@pytest.mark.parametrize("name", [*ALL, "straight_line_linf"])
def test_a_rising_curve_gives_an_error_or_a_warning(name):
    # The tests turn a warning into an error.
    with pytest.raises((lf.FitError, lf.AssumptionWarning), match=r"descend|still rises"):
        estimate(name, np.arange(35, 41), [10, 20, 40, 80, 160, 320], between=(35, 41), linf=45)


@pytest.mark.parametrize("name", [*LINES, "mean_length"])
def test_doubts(name):
    with pytest.warns(lf.AssumptionWarning, match="still rises from 24"):
        estimate(name, between=(24, 55))
    with pytest.warns(lf.AssumptionWarning, match=r"linf \(700\) is over twice"):
        estimate(name, linf=700)
    with pytest.warns(lf.AssumptionWarning, match="longer than linf"):
        estimate(name, between=(35, 42), linf=50)


def test_an_empty_class_is_named():
    with pytest.warns(lf.AssumptionWarning, match="Left out the class from 40"):
        fit = estimate("length_converted", count=SHARE * (LOWER != 40))
    assert (fit.n, fit.params["Z"]) == (19, pytest.approx(0.7, rel=0.005))


def test_wide_classes_are_warned_of_with_the_size_of_the_bias():
    lower, share = followed(M=2, width=10)
    with pytest.warns(lf.AssumptionWarning, match="too low") as caught:
        Z = estimate("length_converted", lower, share, between=(35, 65)).params["Z"]
    said = float(str(caught[0].message).split("about ")[1].split("%")[0])
    assert said == pytest.approx(100 * (1 - Z / 2), abs=2)
    with pytest.warns(lf.AssumptionWarning, match="less than one class"):
        estimate("mean_length", lower, share)


def test_full_length_is_raised_to_a_class_limit():
    fit = estimate("mean_length", between=(34.2, 0))
    assert fit.params["Z"] == estimate("mean_length").params["Z"]
    assert "raised from 34.2" in fit.notes[0]


@pytest.mark.parametrize("name", ALL)
def test_plots_are_labelled(name):
    ax = estimate(name).plot()
    assert ax.get_xlabel()
    assert ax.get_ylabel()
    assert ax.lines


@pytest.mark.parametrize(("Z", "M_inf"), [(0.5, 0), (0, 0.3), (0.2, 0.3)])
def test_survival_is_the_integral_of_mortality(Z, M_inf):
    deaths = integrate.quad(lambda L: (Z + M_inf * 70 / L) / (0.2 * (70 - L)), 20, 55)[0]
    share = mortality.survival_to_length([20, 55, 70, 80], start=20, Z=Z, M_inf=M_inf, **GROWTH)
    assert share == pytest.approx([1, np.exp(-deaths), 0, 0])
    with pytest.raises(lf.DataError, match="at least start"):
        mortality.survival_to_length(10, start=20, Z=Z, **GROWTH)


def test_mortality_at_length_feeds_a_per_recruit_model():
    model = lf.per_recruit.LengthBased(
        growth=lambda age: lf.growth.von_bertalanffy(age, 70, 0.2, -1),
        mass=lambda length: length**3,
        selectivity=30,
        maturity=40,
        M=lambda length: mortality.mortality_at_length(length, M_inf=0.3, linf=70),
    )
    born = 70 * (1 - np.exp(-0.2))

    def spawners(L):
        alive = mortality.survival_to_length(L, start=born, M_inf=0.3, **GROWTH)
        return alive * L**3 / (0.2 * (70 - L))

    assert model.spawning_biomass(0) == pytest.approx(integrate.quad(spawners, 40, 70)[0], rel=2e-3)


def test_the_simulation_agrees_with_a_plain_loop():
    fish = mortality.simulate_lengths(**STEENBRAS, cv=0.116, M_inf=0.3)
    np.testing.assert_allclose(fish["count"], looped(**STEENBRAS, cv=0.116, M_inf=0.3), atol=1e-10)


def test_the_simulation_copes_with_fish_that_start_late_and_repeats_with_a_seed():
    late = {**STEENBRAS, "t0": 2, "cv": 0.116, "M_inf": 0.3}
    usual = mortality.simulate_lengths(**{**late, "t0": 0})
    np.testing.assert_allclose(mortality.simulate_lengths(**late), usual, atol=1e-4)
    a, b, c = (mortality.simulate_lengths(**late, recruitment_cv=0.5, rng=s) for s in (1, 1, 2))
    assert a.equals(b)
    assert not a.equals(c)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"M_inf": 0.3}, "either M"),
        ({"M": None}, "either M"),
        ({"cv": 11.6}, "cv is a fraction"),
        ({"l50": 380}, r"l50 \(380\) must be below linf \(70\)"),
        ({"width": 1e-6}, "too many"),
        ({"t0": 60}, "No fish lives"),
    ],
)
def test_the_simulation_refuses_bad_settings(change, words):
    with pytest.raises(lf.DataError, match=words):
        mortality.simulate_lengths(**{**STEENBRAS, "cv": 0.1, "M": 0.4, **change})


@pytest.mark.parametrize(("change", "words"), [({"M": 0.05}, "max_age"), ({"k": 0.5}, "Raise t0")])
def test_the_simulation_warns_of_missing_ages(change, words):
    with pytest.warns(lf.AssumptionWarning, match=words):
        mortality.simulate_lengths(**{**STEENBRAS, "cv": 0.1, "M": 0.4, **change})


def test_the_biases_from_varied_lengths_are_as_the_notes_say():
    fish = mortality.simulate_lengths(**{**STEENBRAS, "k": 0.06}, cv=0.116, M_inf=0.3)
    fit = mortality.size_specific(*fish.T.to_numpy(), linf=70, k=0.06, between=(45, 55))
    assert fit.params["M_inf"] < 0.9 * 0.3
    assert "too low" in fit.notes[-1]
    fish = mortality.simulate_lengths(**STEENBRAS, cv=0.116, M=0.25)
    fit = mortality.powell_wetherall(*fish.T.to_numpy(), between=(47.5, 65))
    assert (fit.params > [1.1 * 70, 1.1 * 0.25 / 0.083]).all()
    assert "too high" in fit.notes[-1]


def test_a_step_in_selection_is_explained():
    shares = np.select([LOWER < 29, LOWER < 30, LOWER < 31], [0, 0.03, 0], 1.0)
    shares[LOWER == 20] = 0.02
    fit = estimate("length_converted", count=followed(M=0.7)[1] * shares)
    with pytest.raises(lf.FitError, match="jump too suddenly"):
        fit.selection()
