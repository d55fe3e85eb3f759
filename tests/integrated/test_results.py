"""What a fit offers, and when it warns."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linefish as lf
from linefish.integrated import doubts, search
from tests.integrated import stocks
from tests.support import quietly


def warned(fish, catches, **settings):
    """A fit, and its warnings as one text. Each is also among its notes."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", lf.AssumptionWarning)
        fit = lf.integrated.fit(fish, catches, **settings)
    said = [str(each.message) for each in caught]
    assert set(said) <= set(fit.notes)
    return fit, " ".join(said)


def test_intervals_are_symmetrical_on_their_scales(fit):
    table = fit.summary()
    odds = np.log(table.loc["spawning_ratio"] / (1 - table.loc["spawning_ratio"]))
    assert odds["lower"] + odds["upper"] == pytest.approx(2 * odds["estimate"])
    for name in ("biomass_ratio", "F", "M", "linf", "l50"):
        estimate, se, lower, upper = table.loc[name]
        assert lower * upper == pytest.approx(estimate**2)
        assert np.log(upper / estimate) == pytest.approx(1.96 * se / estimate, rel=1e-3)


@given(st.floats(0.5, 0.98), st.sampled_from(["spawning_ratio", "biomass_ratio", "F", "t0"]))
def test_chances_agree_with_the_intervals(fit, level, name):
    lower, upper = fit.confint(level).loc[name]
    assert fit.chance_below(name, lower) == pytest.approx((1 - level) / 2)
    assert fit.chance_below(name, upper) == pytest.approx((1 + level) / 2)


def test_trajectories_end_at_the_estimates(fit):
    last = fit.trajectory("biomass_ratio").loc[2024]
    np.testing.assert_allclose(last, fit.summary().loc["biomass_ratio", last.index])
    assert fit.trajectory("F")["estimate"][-3:].mean() == pytest.approx(fit.params["F"])
    ratio = fit.trajectory("spawning_biomass")["estimate"] / fit.params["unfished_biomass"]
    np.testing.assert_allclose(ratio, fit.numbers @ fit.at_age["spawning"])
    np.testing.assert_allclose(fit.trajectory("recruits")["estimate"], fit.numbers[0])


def test_the_spawning_ratio_is_that_of_a_per_recruit_sum(fit):
    table = fit.at_age
    Z = table["M"] + fit.params["F"] * table["selected"]
    alive = lf.mortality.survivorship(Z.to_numpy(), plus_group=True)
    assert alive @ table["spawning"] == pytest.approx(fit.params["spawning_ratio"])


def test_a_state_carries_the_stock_into_the_next_year(stock):
    early = lf.integrated.fit(
        stock.fish[stock.fish["year"] < 2024], stock.catches[:-1], **stock.told, M_sd=0
    )
    state, true = early.state(), stock.by_year.loc[2024]
    assert state.year == 2024
    assert state.spawning_ratio == pytest.approx(early.params["spawning_ratio"])
    change = state.numbers @ state.spawning / state.biomass_ratio
    assert change == pytest.approx(
        true["biomass_ratio"] / stock.by_year["biomass_ratio"][2023], 0.1
    )
    hooked = state.key * state.selection
    present = lf.mortality.mean_numbers(state.numbers, state.M + true["F"] * hooked.sum(axis=0))
    assert true["F"] * state.mass @ hooked @ present == pytest.approx(true["catch"], rel=0.25)
    assert state.recruits(0.2) == pytest.approx(state.steepness)


def test_draws_scatter_as_the_intervals_do(fit):
    draws = fit.draws(400, rng=1)
    for name in ("spawning_ratio", "biomass_ratio", "F"):
        lower, upper = fit.confint(0.8).loc[name]
        values = pd.Series([getattr(state, name) for state in draws])
        assert values.between(lower, upper).mean() == pytest.approx(0.8, abs=0.08)
    assert fit.draws(2, rng=1)[1].F == draws[1].F


def test_each_source_is_set_beside_its_fit(stock, fit):
    assert list(fit.sources.index) == ["catch", "cpue", "lengths", "ages"]
    assert fit.sources.loc["ages", ["years", "fish"]].tolist() == [10, 60]
    means, rate = (
        stock.fish.groupby("year").mean(),
        stock.catches["catch"] / stock.catches["effort"],
    )
    np.testing.assert_allclose(fit.compare("cpue")["observed"], rate)
    np.testing.assert_allclose(fit.compare("ages")["observed"], means["age"])
    np.testing.assert_allclose(fit.compare("lengths")["observed"], means["length"], atol=0.15)
    assert (fit.compare("cpue")["residual"] ** 2).sum() == pytest.approx(
        fit.sources["misfit"]["cpue"]
    )
    for source in ("lengths", "ages"):
        table = fit.shares(source)
        assert (table["observed"] - table["fitted"]).abs().max() < 0.03
    ages = stock.fish["age"][stock.fish["year"] == 2020]
    assert fit.shares("ages", year=2020)["observed"][5] == pytest.approx((ages == 5).sum() / 60)


def test_the_doubt_is_traced_to_its_sources(stock, fit):
    share = fit.doubt()
    assert share.index[0] == "prior on M"
    assert share.sum() == pytest.approx(1)
    known = lf.integrated.fit(stock.fish, stock.catches, **stock.told, M_sd=0)
    assert known.se["M"] == 0
    assert known.se["spawning_ratio"] < np.sqrt(1 - share.iloc[0]) * fit.se["spawning_ratio"]


@pytest.mark.parametrize("name", ["M", "spawning_ratio", "linf"])
def test_a_profile_agrees_with_the_interval(fit, name):
    lower, upper = fit.confint().loc[name]
    profile = fit.profile(name, [upper, fit.params[name], lower])
    below, middle, above = profile.misfit["total"]
    assert middle == 0
    # The two sides are not alike, but together they span the same 1.96 standard errors each.
    assert np.sqrt(below) + np.sqrt(above) == pytest.approx(2 * 1.96, rel=0.1)
    parts = profile.misfit.drop(columns="total").sum(axis=1)
    np.testing.assert_allclose(parts - parts.min(), profile.misfit["total"], atol=1e-6)
    assert not profile.conflicts


def test_the_prior_has_its_own_part_in_a_profile(fit):
    rise = fit.profile("M", [0.25, 0.25 * np.exp(0.31)]).misfit["prior on M"]
    assert rise.tolist() == pytest.approx([0, 1], abs=0.02)


def test_indices_that_pull_apart_are_named(stock):
    rate = stock.catches["catch"] / stock.catches["effort"]
    catches = stock.catches.assign(cpue=rate, shore_cpue=rate * 1.1 ** np.arange(25))
    fit, said = warned(stock.fish, catches, **stock.told, index_sd=0.2)
    assert "on one side for years at a time" in said
    with pytest.warns(lf.AssumptionWarning, match="No biomass ratio suits both the"):
        profile = fit.profile("biomass_ratio", np.geomspace(0.15, 1.5, 6))
    assert profile.best["shore_cpue"] > 2 * profile.best["cpue"]
    assert ("cpue", "shore_cpue") in profile.conflicts
    # Left to find its own weights, the fit trusts the index that agrees with the fish.
    fit, said = warned(stock.fish, catches, **stock.told)
    assert fit.sources["sd"]["shore_cpue"] > 2 * fit.sources["sd"]["cpue"]
    assert "misses shore_cpue" in said


@pytest.mark.parametrize(
    ("creep", "words"), [(0.07, "Without the cpue"), (0.12, "get steadily better")]
)
def test_catch_rates_that_contradict_the_fish_are_warned_of(creep, words):
    s = stocks.stock(2, pressure=2.5, creep=creep, noise=0.1, aged=200, sampled_years=25)
    assert words in warned(s.fish, s.catches, **s.told, index_sd=0.1)[1]


def test_an_unmentioned_size_limit_is_a_bad_fit():
    s = stocks.stock(3, new_limit=(2020, 1.4), pressure=2)
    assert "lengths stray so far" in warned(s.fish, s.catches, **s.told)[1]
    assert not warned(s.fish, s.catches, **s.told, selection_change=2020)[1]


def test_lengths_with_two_humps_are_a_bad_fit(stock):
    fish = stock.fish.drop(columns="age")
    fish = fish[~fish["length"].between(50, 56)]
    said = warned(fish, stock.catches, **stock.told, linf=80, k=0.17)[1]
    assert "misses the shape of the lengths" in said


def test_too_much_weight_is_warned_of():
    s = stocks.stock(1, trip_effect=0.8)
    fit, said = warned(s.fish, s.catches, **s.told, effective_size={"lengths": 300})
    assert "further than their weight allows" in said
    assert fit.sources["effective"]["lengths"] == pytest.approx(300)


def test_an_M_that_the_ages_contradict_is_warned_of():
    s = stocks.stock(1, M=0.12, pressure=0.4, aged=150)
    fit, said = warned(s.fish, s.catches, **s.told | {"M": 0.6})
    assert "The data pull M to" in said
    assert fit.params["M"] < 0.25


def test_wild_year_classes_are_warned_of():
    s = stocks.stock(2, sigma=1.4, aged=200)
    assert "vary more than recruit_sd" in warned(s.fish, s.catches, **s.told)[1]


def test_a_prior_that_decides_is_warned_of(stock):
    assert (
        "The prior alone decides M" in warned(stock.fish, stock.catches, **stock.told, M_sd=0.05)[1]
    )
    few = stock.fish.drop(columns="age")[-40:]
    said = warned(few, None, **stock.told, linf=(80, 0.2), k=(0.17, 0.6))[1]
    assert "The prior alone decides the level of F" in said


def test_without_fish_the_estimates_are_called_rough(stock):
    assert "state_space" in warned(None, stock.catches, M=0.25)[1]


def test_old_samples_make_the_last_year_a_forecast(stock):
    fish, catches = stock.fish[stock.fish["year"] < 2018], stock.catches.drop(columns="effort")
    assert "is a forecast" in warned(fish, catches, **stock.told)[1]


def test_a_catch_that_no_stock_could_give_is_warned_of(stock):
    catches = stock.catches.assign(cpue=stock.catches["catch"] / stock.catches["effort"])
    catches.loc[20, "catch"] *= 60
    assert "catch is" in warned(stock.fish, catches.drop(columns="effort"), **stock.told)[1]


def test_a_fit_at_its_limits_is_disowned(stock):
    said = warned(stock.fish, stock.catches, **stock.told | {"M": 4})[1]
    assert "cannot support this model" in said


def test_a_rival_hollow_is_reported_only_if_it_is_deep(fit):
    found = fit._found
    for gap, reported in ((1, True), (20, False)):
        said = doubts.of(found, search.Rival(np.array([0.91, 0.82]), gap)).get("rival", ())
        assert any("0.91 and a biomass ratio of 0.82" in words for words in said) == reported
    assert not list(doubts.of(found, None))


def test_without_catches_the_results_are_relative(stock, fit):
    relative = lf.integrated.fit(stock.fish, None, **stock.told)
    assert relative.relative
    assert not fit.relative
    assert "unfished_biomass" not in relative.params
    assert any("results are relative" in note for note in relative.notes)
    with pytest.raises(lf.DataError, match="without total catches"):
        relative.trajectory("spawning_biomass")


def test_three_closed_years_leave_no_overfishing():
    s = stocks.stock(1, closed=(2022, 2023, 2024))
    fit = lf.integrated.fit(s.fish, s.catches, **s.told)
    assert fit.summary().loc["F"].tolist() == [0, 0, 0, 0]
    assert fit.params["spawning_ratio"] == pytest.approx(1)
    assert fit.chance_below("spawning_ratio", 0.5) == 0
    assert fit.trajectory("spawning_ratio").notna().all(axis=None)


def test_the_usual_doubts_move_the_answer_the_right_way(stock, fit):
    def changed(name, **settings):
        with quietly():
            other = lf.integrated.fit(stock.fish, stock.catches, **stock.told | settings)
        return other.params[name] - fit.params[name]

    assert changed("spawning_ratio", M=0.35) > 0.05
    assert changed("spawning_ratio", dome_spread=(15, 0)) > 0.02
    assert changed("biomass_ratio", effort_creep=0.03) < -0.02
    assert changed("biomass_ratio", start="unfished") > changed("biomass_ratio", start=(2, 0))
    assert changed("biomass_ratio", steepness=(1, 0)) > changed("biomass_ratio", steepness=(0.5, 0))
    with quietly():
        steady = lf.integrated.fit(stock.fish, stock.catches, **stock.told, recruit_sd=0)
    spread = [np.log(each.numbers[0]).diff().std() for each in (steady, fit)]
    assert spread[0] < spread[1] / 5


@pytest.mark.slow
def test_every_picture_has_labelled_axes(stock, fit):
    catches = stock.catches.rename(columns={"effort": "_$index$"})
    with quietly():
        odd = lf.integrated.fit(stock.fish[-300:], catches, **stock.told)
        lone = lf.integrated.fit(stock.fish[-300:], None, **stock.told)
    axes = [fit.plot(name="F"), fit.plot_status(), fit.profile("M", [0.2, 0.3]).plot()]
    axes += [*odd.plot_fit(), lone.plot(), lone.plot_status(), *lone.plot_fit()]
    assert all(ax.get_xlabel() and ax.get_ylabel() for ax in axes)
    axes[4].figure.canvas.draw()
    assert axes[4].get_title("left") + axes[4].get_title() == r" _\$index\$"


def test_a_pickled_fit_still_works(fit):
    again = pickle.loads(data := pickle.dumps(fit))
    assert len(data) < 1e6
    assert again.trajectory().equals(fit.trajectory())


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda fit: fit.chance_below("spawning_ratio", 40), "0.4 for 40%"),
        (lambda fit: fit.chance_below("spawning ratio", 0.4), "Did you mean 'spawning_ratio'"),
        (lambda fit: fit.profile("spawning_ratio", [0.5, 2]), "between 0 and 1"),
        (lambda fit: fit.compare("survey"), "The choices are 'catch', 'cpue'"),
        (lambda fit: fit.shares("ages", year=2001), "not for 2001"),
        (lambda fit: fit.selection(40, year=1990), "from 2000 to 2024"),
    ],
)
def test_a_wrong_question_is_refused(fit, call, words):
    with pytest.raises(lf.DataError, match=words):
        call(fit)


@pytest.mark.slow
@settings(max_examples=15)
@given(
    st.integers(0, 10**6),
    st.sampled_from([25, 60, 400]),
    st.sampled_from([0, 3, 25]),
    st.integers(1, 4),
    st.sampled_from([0, 2, 12]),
    st.floats(0.3, 3),
)
def test_scant_data_give_a_sound_result_or_a_refusal(seed, measured, aged, sampled, years, error):
    s = stocks.varied(seed, M=(0.2, 1.3), measured=measured, aged=aged, sampled_years=sampled)
    with quietly():
        try:
            fit = lf.integrated.fit(s.fish, s.catches.tail(years), M=s.truth["M"] * error)
        except lf.FitError:
            return
    table = fit.summary()
    assert table.notna().all(axis=None)
    assert (table["lower"] <= table["estimate"]).all()
    assert (table["estimate"] <= table["upper"]).all()
    assert table["upper"]["spawning_ratio"] <= 1
