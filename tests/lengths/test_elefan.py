import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import linefish as lf
from tests.lengths.monthly_stocks import held, plain_score, samples, varied
from tests.support import quietly

RANGES = {"linf": (28, 56), "k": (0.3, 2.5)}
CLEAR = samples(1, cv=0.04, spawning_sd=0.02, fish=600)
GAPPY = samples(1, Z=1.2, cv=0.07, l50=5, fish=200)  # with empty classes between the year classes


def elefan(table=CLEAR, **settings):
    return lf.lengths.elefan(table, **{**RANGES, "rng": 1, **settings})


@pytest.fixture(scope="module")
def fit():
    return elefan()


def test_clear_peaks_give_the_true_growth_without_a_warning(fit):
    assert fit.params[["linf", "k"]].tolist() == pytest.approx([40, 0.8], rel=0.15)
    assert fit.params["anchor"] == pytest.approx(0.3, abs=1 / 12)
    assert fit.phi_prime == pytest.approx(np.log10(0.8 * 40**2), abs=0.03)
    ages = np.array([1, 2]) + 0.3 - fit.params["anchor"]  # on the dates of the true birthdays
    assert fit.predict(ages) == pytest.approx(40 * (1 - np.exp([-0.8, -1.6])), rel=0.04)
    assert fit.score == pytest.approx(10 ** (fit.explained / fit.available) / 10)
    assert fit.notes == ()
    assert fit.confint().isna().all().all() and "use .bootstrap()" in " ".join(repr(fit).split())


def test_seasonal_growth_is_found():
    table = samples(2, C=0.8, ts=0.1, cv=0.04, spawning_sd=0.02, fish=600)
    fit = elefan(table, seasonal=True)
    assert fit.params[["C", "ts"]].tolist() == pytest.approx([0.8, 0.1], abs=0.15)
    with quietly():
        assert fit.score > 1.1 * elefan(table).score
    linf, k, anchor, C, ts = fit.params
    assert fit.predict(0.6) == pytest.approx(
        lf.growth.seasonal_von_bertalanffy(2020.6 + anchor, linf, k, 2020 + anchor, C, ts)
    )


def test_the_seasonal_curve_grows_at_the_rate_that_it_claims():
    time = np.linspace(0.2, 3, 50)
    length, later = (
        lf.growth.seasonal_von_bertalanffy(time + step, 40, 0.8, 0.2, 0.7, 0.1)
        for step in (0, 1e-7)
    )
    rate = 0.8 * (40 - length) * (1 + 0.7 * np.cos(2 * np.pi * (time - 0.1)))
    assert length[0] == 0
    assert (later - length) / 1e-7 == pytest.approx(rate, rel=1e-4)
    with pytest.raises(lf.DataError, match="above zero"):
        lf.growth.phi_prime(40, 0)


@given(
    st.tuples(st.floats(20, 70), st.floats(0.05, 4), st.floats(0, 0.999)),
    st.tuples(st.floats(0, 1), st.floats(0, 1)),
    st.sampled_from([None, 1, 3, 12]),
)
def test_the_score_is_that_of_a_plain_loop(curve, season, max_age):
    values = np.add([*curve, *season], [1e-7, 1e-7, 1e-7, 0, 0])  # off the limits of the classes
    named = dict(zip(["linf", "k", "anchor", "C", "ts"], values, strict=True))
    plain = plain_score(lf.lengths.restructure(GAPPY), max_age)
    assert lf.lengths.elefan_score(GAPPY, **named, max_age=max_age) == pytest.approx(plain(values))


def test_many_curves_are_scored_at_once_and_keep_their_labels():
    k = pd.Series(np.geomspace(0.05, 3, 700), index=np.arange(700)[::-1])
    scores = lf.lengths.elefan_score(GAPPY, linf=40, k=k, anchor=0.3)
    plain = plain_score(lf.lengths.restructure(GAPPY))
    assert scores.index.equals(k.index)
    assert scores.to_numpy() == pytest.approx([plain([40, each, 0.3]) for each in k])


@given(arrays(int, 12, elements=st.integers(0, 50)).filter(np.any), st.sampled_from([3, 5, 7]))
def test_points_do_not_depend_on_the_size_of_a_sample_or_on_empty_ends(counts, window):
    table = pd.DataFrame({2020.5: counts}, index=np.arange(5, 17))
    points = lf.lengths.restructure(table, window=window)[2020.5]
    wider = lf.lengths.restructure(
        0.37 * table.reindex(np.arange(1, 25), fill_value=0), window=window
    )
    assert wider.loc[5:16, 2020.5].to_numpy() == pytest.approx(points.to_numpy(), abs=1e-9)
    assert (points[counts == 0] <= 0).all()
    assert points.sum() >= -1e-9


def test_no_curve_on_a_fine_grid_beats_the_search(fit):
    linf, k, anchor = np.meshgrid(*(np.linspace(*e, 50) for e in (*RANGES.values(), (0, 1))))
    assert fit.score >= lf.lengths.elefan_score(CLEAR, linf=linf, k=k, anchor=anchor).max()


@pytest.mark.parametrize("seed", range(4))
def test_the_estimate_lies_in_the_middle_of_its_plateau(seed):
    table = samples(seed, width=3, times=2020 + np.arange(4) / 4)
    with quietly():
        fit = elefan(table, rng=seed, window=3)
    steps = np.geomspace(1e-6, 0.5, 400)
    for name, value in fit.params.items():
        room = []
        for way in (-1, 1):
            moved = {**fit.params, name: value + way * steps * (1 if name == "anchor" else value)}
            ties = np.isclose(lf.lengths.elefan_score(table, **moved, window=3), fit.score)
            room.append(steps[ties.argmin()])
        assert min(room) > max(1e-4, 0.2 * max(room)), name


def test_another_unit_only_rescales_the_fit(fit):
    other = elefan(CLEAR.set_axis(10 * CLEAR.index) / CLEAR.sum() * 100, linf=(280, 560))
    assert other.score == pytest.approx(fit.score)
    assert (other.params / fit.params).tolist() == pytest.approx([10, 1, 1], rel=0.01)


def test_a_parameter_can_be_held():
    fit = elefan(linf=40)
    assert fit.params["linf"] == 40 and fit.params["k"] == pytest.approx(0.8, rel=0.05)
    assert fit.surface(10).shape == (11, 1)
    assert fit.plot_surface(steps=10).get_xlabel() == "k (per year)"
    assert fit.bootstrap(5, rng=1).se["linf"] == 0


def test_the_surface_peaks_at_the_estimate(fit):
    surface = fit.surface(12)
    assert surface.shape == (13, 13)
    assert surface.loc[fit.params["k"], fit.params["linf"]] == fit.score == surface.max().max()
    anchors = fit.params["anchor"] + np.arange(52) / 52
    corner = lf.lengths.elefan_score(CLEAR, linf=56, k=0.3, anchor=anchors)
    assert surface.iloc[0, -1] == pytest.approx(corner.max())


def test_the_plotted_curves_are_the_fitted_ones(fit):
    ax = fit.plot()
    time, length = ax.lines[-1].get_xydata().T
    young = (time > 2020.4) & (length < 15)
    assert length[young] == pytest.approx(fit.predict(time[young] - 2020 - fit.params["anchor"]))
    assert len(ax.collections[0].get_paths()) == np.count_nonzero(fit.restructured)
    assert len(fit.plot(counts=True).collections[0].get_paths()) == np.count_nonzero(CLEAR)
    assert fit.plot_surface(steps=5).get_ylabel() == "k (per year)"


def test_a_net_is_passed_over_with_a_note_or_else_warned_of():
    with quietly():
        fit, net = (elefan(GAPPY, k=(0.1, 3), skip_nets=skip) for skip in (True, False))
    assert fit.params["k"] == pytest.approx(0.8, rel=0.25)
    assert "was passed over" in fit.notes[0]
    assert net.params["k"] < 0.2 and net.score > fit.score
    assert "It is a net" in net.notes[0] and "no net has linf" in net.notes[0]


def test_a_greatest_age_keeps_nets_out():
    with quietly():
        fit = elefan(GAPPY, k=(0.1, 3), max_age=4, skip_nets=False)
    assert fit.params["k"] == pytest.approx(0.8, rel=0.25)


@pytest.mark.parametrize(
    ("table", "settings", "words"),
    [
        (CLEAR, {"k": (0.3, 0.7), "linf": (35, 42)}, "upper end of the range"),
        (CLEAR, {"k": (0.9, 2)}, "lower end of the range of k"),
        (CLEAR, {"linf": (100, 150), "k": (0.1, 1)}, "over twice the length"),
        (CLEAR.iloc[:, :1], {}, "With 1 sample"),
        (CLEAR.iloc[:, :1], {"linf": (20, 90)}, "Very different curves"),
        (CLEAR.set_axis(2020 + np.arange(1, 13) / 100, axis=1), {}, "hardly seen to move"),
        (CLEAR.iloc[:, :5], {"seasonal": True}, "cannot fix C and ts"),
        (samples(1, fish=15), {}, "under 30 fish"),
        (samples(1, width=8), {}, "few for a window of 5"),
        (samples(1, spawning_sd=0.6, fish=3000), {"k": (0.7, 2)}, "collects only"),
    ],
)
def test_doubts_are_warned_of(table, settings, words):
    with pytest.warns(lf.AssumptionWarning) as caught:
        fit = elefan(table, **settings)
    assert any(words in note for note in fit.notes)
    assert any(words in str(each.message) for each in caught)


def test_a_plus_group_and_a_mistyped_length_are_named():
    plus = pd.concat([CLEAR.loc[:24], CLEAR.loc[25:].sum().to_frame(25.0).T])
    stray = CLEAR.reindex(np.arange(301.0), fill_value=0)
    stray.iloc[-1, 0] = 1
    with quietly():
        assert "plus group" in " ".join(elefan(plus).notes)
        assert "mistyped" in " ".join(elefan(stray).notes)


@pytest.mark.parametrize("seed", range(6))
def test_a_slow_grower_is_never_fitted_in_silence(seed):
    table = samples(seed, linf=70, k=0.1, Z=0.3, cv=0.1, l50=33, width=2)
    with pytest.warns(lf.AssumptionWarning):
        elefan(table, linf=(50, 100), k=(0.05, 1), rng=seed)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"linf": (280, 560)}, "one unit"),
        ({"linf": (0.3, 2.5), "k": (28, 56)}, "one unit"),
        ({"linf": (56, 28)}, "lowest linf first"),
        ({"linf": (28, 40, 56)}, "lowest and highest"),
        ({"linf": "40"}, "single number"),
        ({"k": (0, 2)}, "at least 0.01"),
        ({"window": 4}, "odd number"),
        ({"window": 1}, "at least 3"),
        ({"max_age": 2.5}, "whole number"),
        ({"seasonal": "no"}, "True or False"),
        ({"effort": 0}, "at least"),
    ],
)
def test_bad_settings(settings, words):
    with pytest.raises(lf.DataError, match=words):
        elefan(**settings)


def test_bad_curves_are_not_scored():
    for curve in ({"k": [0.5, np.nan]}, {"k": -1}, {"C": 1.5}, {"linf": 400}, {"k": []}):
        with pytest.raises(lf.DataError):
            lf.lengths.elefan_score(CLEAR, **{"linf": 40, "k": 1, "anchor": 0, **curve})


def test_samples_that_no_curve_can_follow():
    with pytest.raises(lf.FitError, match="No sample has a peak"):
        elefan(pd.DataFrame({2020.1: [0, 9, 0], 2020.6: [0, 0, 7]}, index=[20, 21, 22]))
    with pytest.raises(lf.FitError, match="Widen the ranges"):
        elefan(CLEAR.loc[10:], k=(0.01, 0.02), max_age=1)


def test_the_bootstrap_is_repeatable_and_keeps_times_of_year_together():
    fit = elefan(samples(1, anchor=0.01, cv=0.04, spawning_sd=0.02, fish=600))
    first, second = (fit.bootstrap(12, rng=3) for _ in range(2))
    assert first.samples.equals(second.samples)
    assert list(first.params.index) == ["linf", "k", "anchor", "phi_prime"]
    assert np.ptp(first.samples["anchor"].to_numpy()) < 0.4
    k = first.samples["k"].unstack()
    assert (k["fastest"] >= k["best"]).all()


def test_the_bootstrap_needs_the_size_of_the_samples(fit):
    shares = elefan(CLEAR / CLEAR.sum())
    with pytest.raises(lf.DataError, match="Give measured"):
        shares.bootstrap(5)
    with quietly():
        few, many = (shares.bootstrap(25, rng=1, measured=n).se["k"] for n in (15, 600))
    assert few > many


def test_an_interval_that_fills_its_range_is_warned_of():
    with quietly():
        fit = elefan(linf=(39, 41))
    with pytest.warns(lf.AssumptionWarning, match="linf fills the range"):
        fit.bootstrap(30, rng=1)


@pytest.mark.slow
def test_intervals_hold_the_truth_where_plain_percentiles_do_not():
    """tests/benchmarks repeats this on 200 stocks."""
    with quietly():
        found = pd.DataFrame(held(seed, lf.lengths.elefan, 30) for seed in range(25))
    assert found[["linf", "k", "phi_prime"]].mean().min() >= 0.88
    assert found["plain k"].mean() < found["k"].mean()
    assert found["width of k"].median() < 3


@pytest.mark.slow
def test_most_fast_growers_are_fitted_without_a_warning():
    with quietly():
        fits = [lf.lengths.elefan(t, **r, rng=1) for t, r, _ in map(varied, range(40))]
    assert np.mean([all("passed over" in note for note in fit.notes) for fit in fits]) >= 0.75


def test_lengths_that_never_move_are_named_whatever_curve_wins():
    slow = lf.datasets.load("simulated_steenbras_months")
    wide = (
        slow.assign(lower=slow["lower"] // 4 * 4).groupby(["date", "lower"], as_index=False).sum()
    )
    with pytest.warns(lf.AssumptionWarning) as said:
        fit = lf.lengths.elefan(wide, linf=(50, 100), k=(0.2, 2), rng=1)
    assert fit.params["k"] > 0.5, "the truth is 0.1"
    assert "nearly the same on every date" in str(said[0].message)


def test_single_fish_are_sent_to_be_counted():
    with pytest.raises(lf.DataError, match="a row for each fish"):
        elefan(pd.DataFrame({"date": ["2023-01-15"] * 2, "length": [20, 30]}))
