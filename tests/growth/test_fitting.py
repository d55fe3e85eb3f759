import collections

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit, least_squares, minimize_scalar

import linefish as lf
from tests.support import bertalanffy, fish, quietly

MODELS = ["von_bertalanffy", "gompertz", "logistic", "putter", "richards", "schnute"]
ERRORS = ["additive", "multiplicative"]
AWKWARD = {"small": (8, (1, 12)), "young": (30, (1, 4)), "old": (30, (8, 18))}


def curve_of(model, age):
    ends = {"t1": age.min(), "t2": age.max()} if model == "schnute" else {}
    return lambda x, *params: getattr(lf.growth, model)(x, *params, **ends)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("error", ERRORS)
def test_exact_data_give_back_the_truth(model, error):
    truth = {"richards": [80, 0.4, 3, -0.4], "schnute": [10, 70, -0.1, 1.7]}.get(
        model, [80, 0.4, 0.3]
    )
    age = np.arange(1.0, 13)
    fit = lf.growth.fit(age, curve_of(model, age)(age, *truth), model=model, error=error)
    assert fit.params.tolist() == pytest.approx(truth, rel=1e-7)


@pytest.mark.parametrize(("a", "b"), [(0, 1), (0, 0), (0.3, 0), (0, 0.5)])
def test_schnute_is_fitted_on_the_lines_between_its_cases(a, b):
    age = np.arange(1.0, 11)
    fit = lf.growth.fit(age, lf.growth.schnute(age, 5, 50, a, b, t1=1, t2=10), model="schnute")
    assert fit.params.tolist() == pytest.approx([5, 50, a, b], abs=1e-6)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("error", "scale"), [("additive", np.array), ("multiplicative", np.log)])
def test_estimates_and_errors_are_scipys(model, error, scale):
    age, length = fish(1, 200, sd=1.5)
    fit, curve = lf.growth.fit(age, length, model=model, error=error), curve_of(model, age)
    params, cov = curve_fit(lambda *a: scale(curve(*a)), age, scale(length), fit.params * 0.99)
    assert fit.params.tolist() == pytest.approx(params, rel=1e-3)
    assert fit.se.tolist() == pytest.approx(np.sqrt(np.diag(cov)), rel=1e-3)
    assert fit.rss == pytest.approx(((scale(length) - scale(fit.predict(age))) ** 2).sum())


def profile_optimum(age, length):
    """The least sum of squares over 0 < k < infinity, or None if a limit does as well."""

    def rss(log_k):
        x = np.expm1(-np.multiply.outer(np.exp(log_k), age - age.min()))
        x, y = x - x.mean(axis=-1, keepdims=True), length - length.mean()
        return y @ y - np.minimum(x @ y, 0) ** 2 / (x**2).sum(axis=-1)

    grid = np.linspace(-16, 12, 4000)
    values = rss(grid)
    best = values.argmin()
    if values[best] >= min(values[0], values[-1]) * (1 - 1e-8):
        return None
    return minimize_scalar(rss, bounds=grid[[best - 1, best + 1]], options={"xatol": 1e-10}).fun


@pytest.mark.slow
@pytest.mark.parametrize("kind", AWKWARD)
@pytest.mark.parametrize("whole", [True, False])
def test_the_optimum_is_found_whenever_one_exists(kind, whole):
    outcomes = collections.Counter()
    for seed in range(250):
        age, length = fish(seed, AWKWARD[kind][0], ages=AWKWARD[kind][1], sd=4, whole=whole)
        expected = profile_optimum(age, length)
        outcomes[expected is None] += 1
        if expected is None:
            with pytest.raises(lf.FitError, match=r"no asymptote|does not increase|a step"):
                lf.growth.fit(age, length)
        else:
            with quietly():
                assert lf.growth.fit(age, length).rss == pytest.approx(expected, rel=1e-7), seed
    assert min(outcomes[True], outcomes[False]) > 3


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("error", ERRORS)
def test_no_other_start_does_better(model, error):
    rng, fitted = np.random.default_rng(1), 0
    scale = np.log if error == "multiplicative" else np.array
    for seed, (n, ages) in enumerate([*AWKWARD.values()] * 3):
        age, length = fish(seed, n, ages=ages, sd=2, whole=False)
        try:
            with quietly():
                fit = lf.growth.fit(age, length, model=model, error=error)
        except lf.FitError:
            continue
        fitted += 1

        def misfit(params, age=age, length=length):
            return np.nan_to_num(scale(curve_of(model, age)(age, *params)) - scale(length), nan=1e3)

        for _ in range(4):
            start = [length.max(), rng.uniform(0.05, 1), ages[0] - rng.uniform(1, 5), -1]
            if model == "schnute":
                start = [length.min(), length.max(), rng.normal(0, 0.5), rng.normal(0, 2)]
            with np.errstate(all="ignore"):
                other = least_squares(misfit, start[: len(fit.params)], method="lm", max_nfev=300)
            rising = other.x[1] > (other.x[0] if model == "schnute" else 0)
            assert not rising or 2 * other.cost >= fit.rss * (1 - 1e-7), seed
    assert fitted >= 3


@given(st.sampled_from(MODELS), st.sampled_from(ERRORS), st.integers(-6, 6))
def test_units_and_the_order_of_rows_do_not_matter(model, error, power):
    age, length = fish(3, sd=1.5)
    plain = lf.growth.fit(age, length, model=model, error=error)
    scaled = lf.growth.fit(age[::-1], length[::-1] * 10.0**power, model=model, error=error)
    units = np.where(plain.params.index.isin(["linf", "y1", "y2"]), 10.0**power, 1)
    assert (scaled.params / units).tolist() == pytest.approx(plain.params.tolist(), rel=1e-5)
    assert (scaled.se / units).tolist() == pytest.approx(plain.se.tolist(), rel=1e-4)


@pytest.mark.parametrize("model", ["von_bertalanffy", "schnute"])
def test_thousands_of_distinct_ages(model):
    age, length = fish(1, 5000, whole=False)
    fit = lf.growth.fit(age, length, model=model)
    params, _ = curve_fit(curve_of(model, age), age, length, fit.params * 0.99)
    assert fit.params.tolist() == pytest.approx(params, rel=1e-4)


def test_a_barely_bent_curve_has_a_huge_error_and_says_so():
    age = np.repeat(np.arange(1.0, 6), 2)
    length = bertalanffy(age, 5000, 0.002, 0) + np.tile([-1, 1], 5)
    with pytest.warns(lf.AssumptionWarning, match="extrapolation|hardly fix"):
        fit = lf.growth.fit(age, length)
    decay = np.exp(-0.002 * age)
    slopes = np.column_stack([1 - decay, 5000 * age * decay, -5000 * 0.002 * decay])
    se = fit.sigma * np.linalg.norm(np.linalg.pinv(slopes), axis=1)
    assert fit.params["linf"] == pytest.approx(5000)
    assert fit.se.tolist() == pytest.approx(se, rel=1e-3)


def test_no_curvature_is_an_error_whose_advice_works():
    age, length = [1, 2, 3, 4, 5], [10, 20, 30.5, 41, 52]
    with pytest.raises(lf.FitError, match=r"no asymptote.*Schnute.*straight line"):
        lf.growth.fit(age, length)
    assert lf.growth.fit(age, length, model="schnute").predict(age) == pytest.approx(
        length, abs=0.1
    )


@pytest.mark.parametrize("model", MODELS[:5])
def test_exponential_growth_has_no_asymptote_under_any_curve(model):
    with pytest.raises(lf.FitError, match="no asymptote"):
        lf.growth.fit(range(1, 8), [2, 3.9, 8.1, 16, 33, 68, 141], model=model)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("length", [[50, 44, 41, 35, 30, 22], [40] * 6])
def test_fish_that_do_not_grow(model, length):
    with pytest.raises(lf.FitError, match="does not increase"):
        lf.growth.fit(range(1, 7), length, model=model)


def test_growth_that_is_over_by_the_second_age():
    with pytest.raises(lf.FitError, match="a step"):
        lf.growth.fit(range(1, 7), [10, 41, 40, 39, 40, 40])


def test_one_missing_length_is_left_out_and_counted():
    age, length = fish(1)
    with pytest.warns(lf.AssumptionWarning, match="1 row of 121"):
        fit = lf.growth.fit([*age, 3], [*length, np.nan])
    assert "1 row of 121" in fit.notes[0]
    assert fit.params.equals(lf.growth.fit(age, length).params)


@pytest.mark.parametrize(
    ("age", "size", "options", "kind", "words"),
    [
        ([], [], {}, lf.DataError, "no data"),
        ([1, 2, 3], [0, 0, 0], {}, lf.DataError, "Every size is zero"),
        (
            [1, 2, -9],
            [5, 8, 9],
            {},
            lf.DataError,
            "age must be zero or more, but it is -9 in row 2",
        ),
        ([1, 2, 3], [5, -999, 9], {}, lf.DataError, "missing value"),
        ([0, 1, 2], [0, 5, 8], {"error": "multiplicative"}, lf.DataError, "logarithms"),
        ([1, 1, 2, 2], [5, 6, 8, 9], {}, lf.FitError, "at least 3 different values of age"),
        ([1, 2, 3], [5, 8, 9], {"model": "schnute"}, lf.FitError, "at least 4"),
        ([1, 2, 3], [5, 8, 9], {"model": "Gompertz"}, lf.DataError, "Did you mean 'gompertz'"),
        ([1, 2, 3], [5, 8, 9], {"reference_ages": (1, 3)}, lf.DataError, "schnute"),
    ],
)
def test_bad_input(age, size, options, kind, words):
    with pytest.raises(kind, match=words):
        lf.growth.fit(age, size, **options)


def test_suspect_values_warn():
    age, length = fish(1)
    with pytest.warns(lf.AssumptionWarning, match="Ages should be in years"):
        lf.growth.fit(age * 365, length)
    with pytest.warns(lf.AssumptionWarning, match="zero in row 120"):
        lf.growth.fit([*age, 5], [*length, 0])


@pytest.mark.parametrize("error", ["additive", "multiplicative"])
def test_counted_fish_give_the_curve_of_the_single_ones(error):
    age, length = fish(4, n=2000)
    single = pd.DataFrame({"age": age, "length": length.round()})
    table = single.value_counts().reset_index()
    counted = lf.growth.fit(table["age"], table["length"], count=table["count"], error=error)
    expected = lf.growth.fit(single["age"], single["length"], error=error)
    assert counted.params.tolist() == pytest.approx(expected.params.tolist(), rel=1e-6)
