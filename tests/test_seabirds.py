import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from linefish import seabirds

YEAR = np.arange(1901, 1941)
FISH = np.random.default_rng(1).lognormal(0, 0.5, 40)
MASS = pd.Series({3: 100.0, 4: 120.0, 6: 140.0})


@pytest.mark.parametrize("T", [2, 3, 4])
@pytest.mark.parametrize("r", [0.3, 0.8, 1.2, 2])
def test_cycles_arise_just_where_the_equilibrium_is_unstable(r, T):
    survival = np.exp(-0.1)
    level = 1 - (1 - survival) / r
    roots = np.roots([1, -survival, *[0] * (T - 2), -r * (1 - 2 * level)])
    unstable = np.abs(roots).max() > 1
    assert (seabirds.cycle(r=r, T=T, M=0.1)["amplitude"] > 0) == unstable
    if not unstable:
        adults = seabirds.colony(r=r, T=T, M=0.1, years=3000)["adults"]
        assert adults.iloc[-1] == pytest.approx(level)


def test_the_delayed_logistic_settles_then_cycles_then_dies_out():
    limit = 2 * np.cos(2 * np.pi / 5)  # where its equilibrium loses stability, for T = 3
    assert seabirds.cycle(r=limit - 0.02, T=3, M=None)["amplitude"] == 0
    assert seabirds.cycle(r=limit + 0.02, T=3, M=None)["period"] == pytest.approx(10, abs=0.5)
    doomed = seabirds.colony(r=1.5, T=3, M=None)["adults"]
    assert doomed.min() == doomed.iloc[20:].max() == 0


def test_small_swings_have_the_period_and_growth_of_the_linear_equation():
    gap = seabirds.colony(r=1.5, T=2, M=None, years=40, start=1 - 1e-9)["adults"].to_numpy() - 1
    # Near K the equation is gap[i + 1] = gap[i] - r gap[i - 1].
    weights = np.linalg.lstsq(np.c_[gap[1:-1], gap[:-2]], gap[2:], rcond=None)[0]
    assert weights == pytest.approx([1, -1.5], abs=1e-4)


def test_noise_multiplies_r_by_a_lognormal_factor():
    settings = {"r": 0.3, "T": 3, "M": 0.2, "years": 4000, "sigma": 0.2, "rng": 1}
    birds = seabirds.colony(**settings)
    luck = np.log(birds["young"] / (0.3 * birds["adults"] * (1 - birds["adults"])))
    assert [luck.mean(), luck.std()] == pytest.approx([0, 0.2], abs=0.01)
    assert abs(luck.autocorr()) < 0.05
    assert birds.equals(seabirds.colony(**settings))


def test_biomass_is_that_of_a_population_followed_year_by_year():
    found, numbers = seabirds.adult_biomass(YEAR, FISH, mass=MASS, M=0.5), np.full(7, np.nan)
    for year, recruits in zip(YEAR, FISH, strict=True):
        numbers = np.r_[recruits, numbers[:-1] * np.exp(-0.5)]
        assert found[year] == pytest.approx(numbers[MASS.index] @ MASS, nan_ok=True)


def test_breeders_are_the_chicks_that_survived():
    one_brood = np.where(YEAR == 1920, 1.0, 1e-15)
    birds = seabirds.breeders(YEAR, one_brood)
    assert birds[[1922, 1923, 1934, 1935]].tolist() == pytest.approx(
        np.exp([-99, -0.15, -0.7, -99])
    )


@given(exponent=st.floats(0, 1), scale=st.floats(1e-6, 1e6), T=st.integers(1, 5))
def test_the_correction_gives_back_the_fish_in_any_units(exponent, scale, T):
    guano = scale * seabirds.guano_from_fish(YEAR, FISH, exponent=exponent, T=T)
    found = seabirds.fish_index(YEAR[::-1], guano.to_numpy()[::-1], exponent=exponent, T=T)
    np.testing.assert_allclose(found.loc[1915:], FISH[14:] / FISH[14:].mean())
    assert found.loc[:1914].isna().all()


def test_a_gap_is_unknown_and_a_zero_is_not():
    with pytest.warns(lf.AssumptionWarning, match="missing in 1920"):
        birds = seabirds.breeders(np.delete(YEAR, 19), np.delete(FISH, 19))
    assert birds.loc[1915:].index[birds.loc[1915:].isna()].tolist() == list(range(1923, 1935))
    with pytest.warns(lf.AssumptionWarning, match="zero in 1920"):
        birds = seabirds.breeders(YEAR, np.where(YEAR == 1920, 0, FISH))
    assert birds.loc[1915:].notna().all()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: seabirds.colony(r=1, T=2.5, M=0.1), "T must be a whole"),
        (lambda: seabirds.colony(r=1, T=3, M=-0.1), "M must be above 0"),
        (lambda: seabirds.colony(r=1, T=3, M=0.1, sigma=-1), "sigma must be at least 0"),
        (lambda: seabirds.breeders(YEAR[:10], FISH[:10]), "at least 15 years"),
        (lambda: seabirds.breeders(YEAR, np.log(FISH)), "not logarithms"),
        (lambda: seabirds.breeders(YEAR, 0 * FISH), "zero or missing in every year"),
        (lambda: seabirds.breeders(YEAR, FISH, oldest=2), "oldest must be at least 3"),
        (lambda: seabirds.fish_index(YEAR, FISH, exponent=2), "at most 1"),
        (lambda: seabirds.adult_biomass(YEAR, FISH, mass=[1, 2], M=0.5), "must be a Series"),
        (lambda: seabirds.adult_biomass(YEAR, FISH, mass=MASS - 100, M=0.5), "see age 3"),
        (lambda: seabirds.guano_from_fish([1, 3], [1, 1], exponent=1), "no value for 2"),
    ],
)
def test_unusable_input(call, words):
    with pytest.raises(lf.DataError, match=words):
        call()


def test_masses_come_by_age_and_not_by_row():
    found = lf.seabirds.adult_biomass([1, 2, 3], [10, 20, 30], mass={2: 5, 1: 3}, M=0)
    assert found[3] == 3 * 20 + 5 * 10
    table = pd.DataFrame({"age": [1, 2], "mass": [3, 5]})
    with pytest.warns(lf.AssumptionWarning, match="only row numbers"):
        lf.seabirds.adult_biomass([1, 2, 3], [10, 20, 30], mass=table["mass"], M=0)


def test_a_count_of_birds_is_not_taken_silently_as_a_share_of_K():
    with pytest.warns(lf.AssumptionWarning, match="share of K"):
        lf.seabirds.colony(r=0.5, T=3, M=0.1, start=5000)
