"""Estimates against the truth, on stocks from a simulator that shares no code with the model."""

import numpy as np
import pytest

import linefish as lf
from tests.integrated import stocks, trials
from tests.support import quietly

RICH = {"sigma": 0.3, "noise": 0.03, "measured": 4000, "aged": 2000, "sampled_years": 20}


def fitted(s, **settings):
    with quietly():
        return lf.integrated.fit(s.fish, s.catches, **s.told | {"M_sd": 0} | settings)


@pytest.mark.parametrize(
    ("design", "settings"),
    [
        ({}, {}),
        ({"history": "cut", "first_age": 1}, {}),
        ({"new_limit": (2016, 1.25)}, {"selection_change": 2016}),
        ({"dome": 0.3}, {"selection": "domed"}),
        ({"closed": (2012, 2023)}, {}),
        ({"by_age": True}, {}),
        ({"by_age": True}, {"selection_by": "age"}),
        ({"M_power": 1}, {"M_power": 1}),
        ({"creep": 0.04}, {"effort_creep": 0.04}),
        ({"in_numbers": True}, {"catch_in": "numbers"}),
        ({"timing": "all year", "lognormal": True}, {}),
        ({"M": 0.07}, {}),
        ({"M": 1.4, "t0": -0.1}, {}),
    ],
    ids=str,
)
def test_rich_data_and_the_right_settings_find_the_truth(design, settings):
    s = stocks.stock(5, **RICH | design)
    fit = fitted(s, **settings)
    assert fit.params["spawning_ratio"] == pytest.approx(s.truth["spawning_ratio"], abs=0.03)
    for name, error in {"F": 0.15, "linf": 0.03, "k": 0.08, "l50": 0.03}.items():
        assert fit.params[name] == pytest.approx(s.truth[name], rel=error), name
    for name in ("biomass_ratio", "F", "spawning_ratio"):
        band, true = fit.trajectory(name, level=0.99), s.by_year[name]
        assert true.between(band["lower"] - 1e-9, band["upper"] + 1e-9).mean() >= 0.8, name
    shape = fit.trajectory()["estimate"] / s.by_year["biomass_ratio"]
    assert np.log(shape).std() < 0.07
    if "by_age" in design and not settings:
        assert fit.params["by_length"] < 0.3
        assert any("more by age" in note for note in fit.notes)


@pytest.mark.slow
def test_intervals_hold_the_truth_when_M_is_poorly_known():
    table = trials.trial(range(2000, 2040))
    scores = trials.scores(table)
    assert table[[*trials.RATIOS, "F", "M", "linf", "k", "l50"]].mean().min() >= 0.85
    assert scores["median error"] < 0.13
    assert abs(scores["bias"]) < 0.06
    assert scores["warned"] <= 0.05


@pytest.mark.parametrize("lacking", trials.DATA)
def test_it_works_with_a_source_missing(lacking):
    table = trials.trial(range(2000, 2005), trials.DATA[lacking])
    assert table["spawning_ratio"].sum() >= 4
    assert table["error"].abs().median() < 0.25


def test_growth_is_not_bent_by_the_hooks():
    s = stocks.stock(4, selected=1.1, aged=300, pressure=2)
    aged = s.fish.dropna()
    alone = lf.growth.fit(aged["age"] + 0.5, aged["length"])
    true = lf.growth.von_bertalanffy(3.5, 80, s.truth["k"], -0.5)
    assert alone.predict(3.5) > 1.08 * true
    assert fitted(s).at_age["length"][3] == pytest.approx(true, rel=0.04)


def test_ages_chosen_by_length_do_not_bias_the_fit():
    s = stocks.stock(6, measured=2000, aged=2000)
    fish = s.fish.copy()
    in_class = fish.groupby(["year", fish["length"] // 2]).cumcount()
    fish.loc[in_class >= 5, "age"] = np.nan
    assert fish["age"].mean() > 1.15 * s.fish["age"].mean()
    fit = lf.integrated.fit(fish, s.catches, **s.told, M_sd=0)
    assert fit.params["spawning_ratio"] == pytest.approx(s.truth["spawning_ratio"], abs=0.05)


def test_a_plus_group_is_noticed_and_can_be_declared():
    s = stocks.stock(7, **RICH | {"pressure": 0.5, "sampled_years": 6})
    fish = s.fish.assign(age=s.fish["age"].clip(upper=9))
    with pytest.warns(lf.AssumptionWarning) as caught:
        lf.integrated.fit(fish, s.catches, **s.told, M_sd=0)
    assert any("plus_age" in str(each.message) for each in caught)
    fit = lf.integrated.fit(fish, s.catches, **s.told, M_sd=0, plus_age=9)
    assert fit.params["spawning_ratio"] == pytest.approx(s.truth["spawning_ratio"], abs=0.05)


def test_samples_from_few_trips_count_for_fewer_fish():
    def effective(**design):
        fits = [fitted(stocks.stock(seed, **design)) for seed in range(4)]
        return np.median([fit.sources["effective"]["lengths"] for fit in fits])

    assert effective(trip_effect=0.6) < 100 < 200 < effective() <= 300


def test_the_error_of_an_index_is_estimated():
    for noise in (0.12, 0.45):
        found = [fitted(stocks.stock(seed, noise=noise)).sources["sd"]["cpue"] for seed in range(4)]
        assert np.mean(found) == pytest.approx(noise, rel=0.2)


def test_a_size_limit_stands_in_for_lengths_not_yet_measured():
    s = stocks.stock(8, new_limit=(2022, 1.25))
    fish, limit = s.fish[s.fish["year"] < 2022], s.truth["l50"]
    fit = lf.integrated.fit(fish, s.catches, **s.told, selection_change={2022: limit})
    assert fit.params["l50"] == pytest.approx(limit, rel=0.05)
    assert fit.params["l50_before_2022"] == pytest.approx(limit / 1.25, rel=0.03)
    assert fit.selection(limit / 1.25, year=2021) > 0.4 > 0.1 > fit.selection(limit / 1.25)
    with pytest.warns(lf.AssumptionWarning, match="No fish were measured from 2022 to 2024"):
        lf.integrated.fit(fish, s.catches, **s.told, selection_change=2022)


def test_the_librarys_simulator_agrees_with_the_independent_one():
    s = stocks.stock(0, sigma=0, noise=0, wobble=0, measured=20000, sampled_years=1)
    F = stocks.fishing(s.design, np.random.default_rng(0))[1]
    life = {"M": 0.25, "linf": 80, "k": s.truth["k"], "t0": -0.5, "maturity": s.told["maturity"]}
    own = lf.integrated.simulate(
        F, **life, selection=(43.2, 51.84), recruit_sd=0, index_sd=0, measured=2000, rng=0
    )
    for name in ("F", *trials.RATIOS):
        np.testing.assert_allclose(own.history[name][-25:], s.by_year[name], rtol=0.003)
        assert own.truth[name] == pytest.approx(s.truth[name], rel=0.003)
    assert np.log(own.catches["catch"] / s.by_year["catch"]).std() < 0.002
    assert own.fish["length"][-2000:].mean() == pytest.approx(s.fish["length"].mean(), rel=0.01)
