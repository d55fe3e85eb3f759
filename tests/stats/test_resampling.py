import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit

import linefish as lf
from linefish.stats import resampling
from tests.support import bertalanffy, fish, quietly


@pytest.mark.parametrize("whole", [True, False])
def test_the_jackknife_is_a_loop_of_refits(whole):
    age, length = fish(1, 30, whole=whole)
    rest = [(np.delete(age, i), np.delete(length, i)) for i in range(30)]
    loop = np.array([curve_fit(bertalanffy, *data, [60, 0.25, -0.5])[0] for data in rest])
    result = lf.growth.fit(age, length).jackknife()
    np.testing.assert_allclose(result.samples, loop, rtol=1e-4)
    se = np.sqrt(29 / 30 * ((loop - loop.mean(axis=0)) ** 2).sum(axis=0))
    assert result.se.tolist() == pytest.approx(se, rel=1e-3)
    curves = np.array([bertalanffy(5, *params) for params in loop])
    assert result.band(5)["se"].item() == pytest.approx(curves.std() * np.sqrt(29), rel=1e-3)
    derived = result.derive(rate=lambda p: p["linf"] * p["k"])
    assert derived.se["rate"] == pytest.approx(
        (loop[:, 0] * loop[:, 1]).std() * np.sqrt(29), rel=1e-3
    )


@pytest.mark.parametrize("model", ["gompertz", "logistic", "putter", "richards", "schnute"])
@pytest.mark.parametrize("error", ["additive", "multiplicative"])
def test_each_growth_curve_refits_to_its_own_optimum(model, error):
    age, length = fish(2, 60, sd=1)
    options = {"model": model, "error": error}
    samples = lf.growth.fit(age, length, **options).jackknife().samples
    for i in (0, 30):
        alone = lf.growth.fit(np.delete(age, i), np.delete(length, i), **options)
        assert samples.loc[i].tolist() == pytest.approx(alone.params.tolist(), rel=1e-3)


def test_the_jackknife_by_group_follows_the_rows_through_missing_values():
    age, length = fish(3, 60)
    length[7], weights, trip = np.nan, np.linspace(1, 3, 60), np.array(list("abcdef") * 10)
    with quietly():
        samples = lf.stats.linear(age, length, weights=weights).jackknife(trip).samples
        for name in "abcdef":
            keep = trip != name
            alone = lf.stats.linear(age[keep], length[keep], weights=weights[keep])
            assert samples.loc[name].tolist() == pytest.approx(alone.params.tolist())


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        (["a"] * 120, "at least two"),
        (["a", "b"], "same number"),
        (["a", None] * 60, "missing in row 1"),
    ],
)
def test_bad_groups(groups, words):
    with pytest.raises(lf.DataError, match=words):
        lf.growth.fit(*fish(1)).jackknife(groups)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ages", "method", "cv"),
    [
        (np.repeat(np.arange(1.0, 16), 2), "conditioned", 0),  # uncorrected, 29% too low
        (np.repeat(np.arange(1.0, 19), [20] * 4 + [1] * 14), "conditioned", 1),
        (np.linspace(1, 15, 60), "residual", 0),
        (np.linspace(1, 15, 100), "pairs", 1),
    ],
)
def test_bootstrap_errors_match_the_spread_between_samples(ages, method, cv):
    rng, mean = np.random.default_rng(1), bertalanffy(ages)
    sd = 0.04 * mean if cv else 1.5
    fits = [lf.growth.fit(ages, mean + sd * rng.normal(size=len(ages))) for _ in range(300)]
    boots = [fit.bootstrap(300, rng, method=method) for fit in fits]
    claimed = np.sqrt(np.mean([boot.se**2 for boot in boots], axis=0))
    assert claimed == pytest.approx(np.std([fit.params for fit in fits], axis=0), rel=0.13)
    covered = [boot.confint().loc["linf"].sub(60).prod() < 0 for boot in boots]
    assert 0.88 <= np.mean(covered) <= 0.98


def test_conditioning_keeps_the_points_at_their_own_x():
    fit = lf.stats.linear([0, 0, 1, 1], [4, 4, 10, 12])
    samples = fit.bootstrap(200, 1).samples
    assert samples["intercept"].to_numpy() == pytest.approx(4)
    assert samples["slope"].round(6).nunique() == 3


def test_distinct_ages_resample_residuals_and_say_so():
    fit = lf.growth.fit(*fish(1, whole=False))
    boot = fit.bootstrap(rng=1)
    assert boot.method == "residual"
    assert "resampled residuals instead" in boot.notes[0]
    assert boot.se.tolist() == pytest.approx(fit.se.tolist(), rel=0.1)
    with pytest.warns(lf.AssumptionWarning, match="standard error of zero"):
        fit.bootstrap(50, 1, method="conditioned")


@pytest.mark.parametrize("method", ["conditioned", "residual", "pairs"])
def test_a_seed_gives_one_answer_for_any_order_of_rows_or_size_of_block(method, monkeypatch):
    age, length = fish(4)
    first = lf.growth.fit(age, length).bootstrap(60, 7, method=method)
    monkeypatch.setattr(resampling, "_BLOCK", 1000)
    fit = lf.growth.fit(age[::-1], length[::-1])
    again = fit.bootstrap(60, np.random.default_rng(7), method=method)
    pd.testing.assert_frame_equal(again.samples, first.samples, rtol=1e-5)
    assert not np.allclose(fit.bootstrap(60, 8, method=method).samples, first.samples)


def test_the_refits_that_fail_are_those_with_no_optimum():
    age, length = fish(5, 24, ages=(1, 4), sd=4)
    with quietly():
        fit = lf.growth.fit(age, length)
        draw = resampling._shifts(fit, np.random.default_rng(1), "conditioned")
        hopeless = []
        for number, means in enumerate(draw(range(150))[0]):
            try:
                lf.growth.fit(age, means[fit._pooled.place])
            except lf.FitError:
                hopeless.append(number)
    with pytest.warns(lf.AssumptionWarning, match="of 150 refits failed"):
        boot = fit.bootstrap(150, 1)
    assert boot.failed == len(hopeless) > 5
    assert sorted({*range(150)} - {*boot.samples.index}) == hopeless


def test_a_jackknife_names_the_point_without_which_there_is_no_fit():
    fit = lf.stats.linear([1, 1, 1, 1, 9], pd.Series([1, 2, 3, 2, 7], index=list("abcde")))
    with pytest.warns(lf.AssumptionWarning, match="1 of 5 refits failed"):
        assert "depends on: e" in fit.jackknife().notes[0]


def test_a_derived_quantity_that_is_sometimes_undefined_is_counted():
    boot = lf.growth.fit(*fish(1)).bootstrap(200, 1)
    edge = boot.samples["linf"].quantile(0.1)
    with pytest.warns(lf.AssumptionWarning, match="20 of 200"):
        assert boot.derive(gap=lambda p: np.log(p["linf"] - edge)).failed == 20
    with pytest.raises(lf.DataError, match="gap cannot be computed"):
        boot.derive(gap=lambda p: np.log(p["linf"] - 100))


@pytest.mark.parametrize(
    "options", [{"n": 1}, {"n": 10.5}, {"rng": "a"}, {"rng": -1}, {"method": "x"}]
)
def test_bad_settings(options):
    with pytest.raises(lf.DataError, match=next(iter(options))):
        lf.growth.fit(*fish(1)).bootstrap(**options)


def test_a_large_bootstrap_works_in_little_memory():
    fit = lf.growth.fit(*fish(1, 100_000))
    tracemalloc.start()
    boot = fit.bootstrap(1000, 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6
    assert boot.se.tolist() == pytest.approx(fit.se.tolist(), rel=0.1)


def test_the_jackknife_of_any_estimator_gives_the_textbook_error_of_a_mean():
    values = fish(1, 12)[1]
    result = lf.stats.Resampled.leaving_out(
        lambda keep: pd.Series({"mean": values[keep].mean()}), pd.RangeIndex(12), "fish"
    )
    assert result.se["mean"] == pytest.approx(values.std(ddof=1) / np.sqrt(12))


def test_labelled_groups_go_with_unlabelled_data_but_not_with_other_labels():
    table = pd.DataFrame({"x": range(12), "y": np.sin(range(12)), "trip": [*"abcdef"] * 2})
    table.index += 50
    expected = lf.stats.linear(table["x"], table["y"]).jackknife(table["trip"]).se
    plain = lf.stats.linear(table["x"].to_numpy(), table["y"].to_numpy())
    assert plain.jackknife(table["trip"]).se.equals(expected)
    with pytest.warns(lf.AssumptionWarning, match="different labels"):
        lf.stats.linear(table["x"], table["y"]).jackknife(table["trip"].rename(lambda i: i + 1))
