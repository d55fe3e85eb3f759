import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

import linefish as lf
from tests.selectivity.experiments import HOOKS, TRUTH, draw, exact, means
from tests.support import quietly


def fit(table, **options):
    return lf.selectivity.fit_hooks(table, **{"power": "equal", **options})


def test_exact_catches_give_back_the_truth():
    table = exact()
    found = fit(table)
    np.testing.assert_allclose(found.params[TRUTH.index], TRUTH, rtol=1e-4)
    rows = table[table["species"] == "B"]
    rate = found.predict(rows["gape"], rows["hook"], "B")
    np.testing.assert_allclose(rate, rows["mean"] / rows["effort"], atol=1e-5)
    assert found.predict(31, 15) == pytest.approx(sum(found.predict(31, 15, s) for s in "AB"))
    # A hook between those tested: its best gape is 25.2 and its spread 5.6.
    np.testing.assert_allclose(found.selectivity([25.2, 30.8], 12), [1, np.exp(-0.5)], rtol=1e-4)


def test_equation_8_6_has_a_curve_for_each_hook():
    params = fit(exact(), curves="separate").params
    for h in HOOKS:
        assert params[[f"g_{h}", f"sigma_{h}"]].tolist() == pytest.approx(
            [6 + 1.6 * h, 2 + 0.3 * h], rel=1e-4
        )


def test_it_is_the_maximum_of_the_likelihood_of_the_daily_counts():
    table = draw(1)
    found = fit(table)

    def likelihood(params):
        return stats.poisson.logpmf(table["count"], means(**params)["mean"]).sum()

    top = likelihood(found.params)
    for name in TRUTH.index:
        step = found.se.where(found.se.index == name, 0) / 100
        assert max(likelihood(found.params + step), likelihood(found.params - step)) < top


@pytest.mark.slow
@pytest.mark.parametrize("power", ["equal", "free"])
def test_intervals_cover_the_truth(power):
    truth = TRUTH.copy()
    truth["Mprime_B - Mprime_A"] = 0.06
    for h in HOOKS:
        truth[f"peak_{h}"] = 6 + 1.6 * h - 0.04 * (2 + 0.3 * h) ** 2
    table, inside = means(days=1, effort=30), []
    for seed in range(80):
        with quietly():
            lower, upper = fit(draw(seed, table), power=power).confint().dropna().T.iterrows()
        true = truth[lower[1].index]
        inside.append((lower[1] < true) & (true < upper[1]))
    assert 0.92 < np.mean(inside) < 0.98
    assert np.mean(inside, axis=0).min() > 0.86


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.floats(1e-3, 1e3), st.floats(1e-3, 1e3), st.floats(1e-3, 1e3))
def test_units_and_the_order_of_rows_do_not_matter(g, h, e):
    table = draw(2)
    scaled = table.assign(
        gape=table["gape"] * g, hook=table["hook"] * h, effort=table["effort"] * e
    )
    one, two = fit(table), fit(scaled.sample(frac=1, random_state=0))
    factor = [g, g / h, g, g / h, 1 / g, 1 / g, 1 / e, 1 / e]
    np.testing.assert_allclose(two.params[TRUTH.index], one.params * factor, rtol=1e-4)
    np.testing.assert_allclose(two.se[TRUTH.index], one.se * factor, rtol=1e-4)


def test_the_default_warns_of_equal_power_and_says_how_much_it_matters():
    with pytest.warns(lf.AssumptionWarning, match="equal power.*about 0.029 higher") as caught:
        found = lf.selectivity.fit_hooks(exact(power=lambda h: 2 ** (h / 15), sigma2=0, sigma1=7))
    assert found.notes == (str(caught[0].message),)
    # The wrong model fits perfectly, and is out by just what the note says.
    assert found.deviance < 100
    assert found.params["Mprime_A"] == pytest.approx(0.04 - np.log(2) / 24, rel=1e-3)
    assert found.params["g1"] == pytest.approx(6 - 49 * np.log(2) / 24, rel=1e-3)
    assert "equal power" in fit(draw(1)).notes[0]


@pytest.mark.parametrize("curves", ["linear", "separate"])
def test_free_power_reports_only_what_power_cannot_change(curves):
    table = exact(power=lambda h: h**2 / 100 + h % 2)
    with pytest.warns(lf.AssumptionWarning, match="cannot be separated"):
        found = fit(table, power="free", curves=curves)
    lost = found.params.index.str.fullmatch(r"g\d|g_\d+|Mprime_.|lambda_.")
    assert found.summary()[lost].isna().all(axis=None)
    assert found.summary()[~lost].notna().all(axis=None)
    assert found.params["Mprime_B - Mprime_A"] == pytest.approx(0.06, rel=1e-4)
    assert found.params["peak_20"] == pytest.approx(38 - 0.04 * 8**2, rel=1e-4)
    rows = table[table["species"] == "B"]
    rate = found.predict(rows["gape"], rows["hook"], "B")
    np.testing.assert_allclose(rate, rows["mean"] / rows["effort"], atol=1e-4)
    with pytest.raises(lf.FitError, match="cannot place"):
        found.selectivity(30, 15)
    with pytest.raises(lf.DataError, match="only the hooks tested"):
        found.predict(30, 12)


def test_with_one_spread_the_spacing_of_the_curves_survives_free_power():
    with quietly():
        found = fit(exact(sigma1=7, sigma2=0, power=np.sqrt), power="free", curves="same_spread")
    assert np.isnan(found.params["g1"])
    assert found.params[["g2", "sigma1"]].tolist() == pytest.approx([1.6, 7], rel=1e-4)


def test_one_hook_gives_a_shifted_curve_and_no_more():
    with pytest.warns(lf.AssumptionWarning, match="single hook"):
        params = fit(exact(hooks=[20])).params.dropna()
    expected = {"sigma_20": 8, "Mprime_B - Mprime_A": 0.06, "peak_20": 38 - 0.04 * 64}
    assert params.to_dict() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("curves", ["linear", "separate"])
def test_of_the_two_exact_fits_to_two_hooks_the_rising_one_is_chosen(curves):
    found = fit(exact(hooks=[10, 20]), curves=curves)
    assert found.params["Mprime_A"] == pytest.approx(0.04, rel=1e-3)


def test_species_that_never_shared_a_hook_leave_blanks():
    table = draw(3, hooks=[10, 20], effort=40)
    table = table[(table["species"] == "A") == (table["hook"] == 10)]
    with pytest.warns(lf.AssumptionWarning, match="do not fix g_10, g_20, Mprime_A"):
        found = fit(table, absent="skip", curves="separate")
    assert list(found.params.dropna().index) == ["sigma_10", "sigma_20"]
    assert found.se.isna().equals(found.params.isna())
    with pytest.raises(lf.FitError, match="do not fix"):
        found.selectivity(30, 10)


def test_absent_rows_are_an_error_until_they_are_explained():
    table = draw(4)
    caught = table[table["count"] > 0]
    within = table[table["gape"].between(caught["gape"].min(), caught["gape"].max())]
    with pytest.raises(lf.DataError, match=f"no row for {len(within) - len(caught)} cells"):
        fit(caught)
    filled = fit(caught, absent="zero")
    np.testing.assert_allclose(filled.params[TRUTH.index], fit(within).params, rtol=1e-6)
    with quietly():
        skipped = fit(caught, absent="skip")
    assert "no row has a count of 0" in skipped.notes[0]
    assert skipped.selectivity(45, 15) > 2 * filled.selectivity(45, 15)


def test_a_class_without_any_row_is_filled_in():
    table = draw(4).query("gape != 71")
    assert fit(table, absent="zero").fitted.query("gape == 71")["count"].tolist() == [0] * 8


def test_skipping_suits_fish_that_were_not_recorded():
    table = exact().query("species == 'A' or gape > 25")
    np.testing.assert_allclose(fit(table, absent="skip").params, TRUTH, rtol=1e-4)


def test_a_blank_day_of_one_hook_is_not_lost_silently():
    table = draw(5).query("not (hook == 25 and day == 1)")
    with pytest.warns(lf.AssumptionWarning, match="not fished.*hook 25 on day 1"):
        fit(table, absent="zero")


def test_a_missing_count_is_not_a_zero():
    table = exact()
    table.loc[table["count"].idxmax(), "count"] = np.nan
    with pytest.warns(lf.AssumptionWarning, match="1 row with missing count"):
        np.testing.assert_allclose(fit(table, absent="zero").params, TRUTH, rtol=1e-4)


def test_one_species_on_one_day_needs_neither_column():
    table = exact(days=1).query("species == 'A'").drop(columns=["species", "day"])
    assert fit(table).params["Mprime_all"] == pytest.approx(0.04, rel=1e-4)


def changed(column, value, row=7):
    return lambda t: t.assign(**{column: t[column].astype(object).mask(t.index == row, value)})


@pytest.mark.parametrize(
    ("spoil", "options", "words"),
    [
        (lambda t: t.to_numpy(), {}, "must be a table"),
        (lambda t: t.rename(columns={"effort": "hours"}), {}, "no column effort"),
        (lambda t: t[:0], {}, "no data"),
        (lambda t: t.assign(count=0), {}, "No fish"),
        (changed("count", 0.5), {}, "whole number.*row 7"),
        (changed("count", -1), {}, "whole number.*row 7"),
        (changed("hook", "2/0"), {}, "'2/0' in row 7"),
        (changed("effort", 1), {}, "same in all rows of one hook and day.*row 7"),
        (lambda t: t.assign(effort=0), {}, "above zero where fish"),
        (changed("gape", 29.5), {}, "classes of one width"),
        (lambda t: t.drop(columns="day"), {}, "same hook, species and gape"),
        (lambda t: t, {"groups": {"x": ["A"]}}, "B is in no group"),
        (lambda t: t, {"groups": {"x": ["A", "B"], "y": "B"}}, "two groups"),
        (lambda t: t, {"groups": ["A", "B"]}, "species of each group"),
        (lambda t: t, {"absent": "zeros"}, "Did you mean 'zero'"),
        (lambda t: t, {"curves": "8.6"}, "choices"),
    ],
)
def test_bad_input(spoil, options, words):
    with pytest.raises(lf.DataError, match=words):
        fit(spoil(draw(1)), **options)


def kept(table, query):
    return table.assign(count=table["count"].where(table.eval(query), 0))


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (kept(draw(1), "gape == 31"), {}, "fewer than three"),
        (kept(draw(1), "hook < 25"), {"curves": "separate"}, "Hook 25 caught fish in fewer"),
        (kept(draw(1), "hook < 25"), {"power": "free"}, "Hook 25 caught nothing"),
        (kept(draw(1), "species == 'A' or gape == 23"), {}, "cannot be estimated for B"),
        (means().assign(count=lambda t: (t["gape"] - 40) ** 2 // 50), {}, "dome-shaped"),
    ],
)
def test_catches_that_cannot_support_the_model(table, options, words):
    with pytest.raises(lf.FitError, match=words):
        fit(table, **options)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (kept(draw(1), "species == 'A'"), "no catch: species B"),
        (draw(1, lambda_B=0.2), "Fewer than 50 fish lie behind M' for B"),
        (changed("count", 1, row=19)(draw(1)), "almost none: gape 79 with hook 10"),
        (draw(1).assign(hook=lambda t: 30 - t["hook"]), "run backwards"),
        (draw(1, Mprime_A=-0.03, lambda_A=0.1), "Mprime_A is below zero"),
        (draw(1, effort=100).query("gape < 40"), "hook 25 has its peak outside"),
    ],
)
def test_doubts(table, words):
    with pytest.warns(lf.AssumptionWarning) as caught:
        notes = fit(table).notes
    assert any(words in note for note in notes)
    assert any(words in str(warning.message) for warning in caught)


def test_uneven_days_widen_the_errors_and_the_jackknife_agrees():
    table = means(days=12)
    luck = np.random.default_rng(6).gamma(5, 1 / 5, (12, 26))[table["day"], table["hook"]]
    with pytest.warns(lf.AssumptionWarning, match="from day to day within a hook"):
        found = fit(draw(6, table.assign(mean=table["mean"] * luck)))
    ratio = found.se["Mprime_A"] / fit(draw(6, table)).se["Mprime_A"]
    assert ratio > 2
    assert 0.5 < found.jackknife().se["Mprime_A"] / found.se["Mprime_A"] < 1.5


def test_the_jackknife_refits_without_each_day_and_leaves_out_the_blanks():
    table = draw(7)
    with quietly():
        samples = fit(table, power="free").jackknife().samples
        without = fit(table.query("day != 1"), power="free").params.dropna()
    pd.testing.assert_series_equal(samples.loc[1], without, check_names=False, rtol=1e-5)


def test_hooks_beyond_the_experiment_and_unknown_species():
    found = fit(draw(1))
    with pytest.warns(lf.AssumptionWarning, match="Hook 40 lies outside"):
        found.selectivity(50, 40)
    with pytest.raises(lf.DataError, match="no species 'Z'"):
        found.predict(30, 15, "Z")


def test_the_plot_has_each_hooks_catch():
    table = draw(1)
    lines = fit(table).plot(Figure().subplots()).lines
    totals = table.groupby("hook")["count"].sum()
    assert [line.get_ydata().sum() for line in lines[::2]] == totals.tolist()


def test_two_spellings_of_a_species_are_pointed_out():
    catches = lf.datasets.load("simulated_hook_experiment").replace({"species": {"B": "a "}})
    with pytest.warns(lf.AssumptionWarning, match="'A' and 'a ' were kept apart"):
        lf.selectivity.fit_hooks(catches, power="equal")
