import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from tests.lengths.caught_stocks import held, steady
from tests.support import quietly

TRUTH = steady()
LOWER, CATCH = TRUTH.index.to_numpy(), TRUTH["catch"].to_numpy()
COUNT = np.round(5 * CATCH).astype(int)
LIFE = {"linf": 50, "k": 0.4, "M": 0.5, "terminal_E": 0.8 / 1.3}


def analyse(lower=LOWER, count=COUNT, **settings):
    return lf.lengths.cohort_analysis(lower, count, **{**LIFE, **settings})


@pytest.fixture(scope="module")
def stock():
    return analyse()


@pytest.mark.parametrize(("method", "error"), [("jones", 0.02), ("exact", 0.003)])
def test_a_steady_stock_is_rebuilt_from_its_catch(method, error):
    stock = analyse(count=CATCH, method=method)
    assert stock.params["recruits"] == stock.numbers[14] == pytest.approx(1000, rel=error)
    assert stock.mean_numbers.to_numpy() == pytest.approx(TRUTH["alive"].to_numpy(), rel=2 * error)
    assert stock.fishing_mortality.to_numpy() == pytest.approx(
        CATCH / TRUTH["alive"], rel=2 * error
    )
    large = TRUTH.loc[stock.mean_F_from :].sum()
    assert stock.params["mean_F"] == pytest.approx(large["catch"] / large["alive"], rel=error)
    assert stock.confint().isna().all().all() and "Give measured" in stock.notes[-1]


@pytest.mark.parametrize(("method", "error"), [("jones", 0.1), ("exact", 0.01)])
@pytest.mark.parametrize("times", [0, 0.5, 1, 3])
def test_a_prediction_is_what_the_stock_would_do(method, error, times):
    found = analyse(count=CATCH, method=method).predict(times, mass=(1, 3)).loc[times]
    assert found.to_dict() == pytest.approx(
        steady(F=0.8 * times).sum().drop("alive").to_dict(), rel=error
    )


def test_a_size_limit_and_the_spawning_ratio_agree_with_the_per_recruit_model():
    rule = {"minimum_size": 30, "release_mortality": 0.2}
    model = lf.per_recruit.LengthBased(
        growth=lambda age: 50 - 36 * np.exp(-0.4 * age),
        mass=lambda length: length**3,
        selectivity=lambda length: lf.stats.logistic_ogive(length, 22, 1.76),
        maturity=lambda length: lf.stats.logistic_ogive(length, 28, 6 / np.log(19)),
        M=0.5,
        **rule,
    )
    stock = analyse(count=CATCH, method="exact")
    found = stock.predict(1.5, mass=(1, 3), maturity=(28, 34), price=2, **rule).iloc[0]
    assert found["yield"] == pytest.approx(1000 * model.yield_per_recruit(1.2), rel=0.01)
    assert found["spawning_ratio"] == pytest.approx(model.spawning_ratio(1.2), rel=0.01)
    assert found["value"] == pytest.approx(2 * found["yield"])


@given(
    st.lists(st.integers(0, 5000), min_size=1, max_size=12),
    st.floats(0.05, 0.95),
    st.floats(0.1, 2),
    st.sampled_from(["jones", "exact"]),
)
def test_any_catch_is_given_back_and_no_fishing_leaves_negative_fish(middle, E, M, method):
    count = [3, *middle, 1]
    with quietly():
        stock = analyse(LOWER[: len(count)], count, terminal_E=E, M=M, method=method, n=20)
        table = stock.predict([0, 1, 2, 10, 100, 1e6], mass=(1, 3), maturity=15)
    assert (np.diff(stock.numbers) < 0).all() and (stock.fishing_mortality >= 0).all()
    assert table.loc[1, "catch"] == pytest.approx(sum(count))
    assert (table >= 0).all().all() and (np.diff(table["biomass"]) <= 0).all()
    assert table["catch"].max() <= stock.params["recruits"]


def test_units_and_raising_only_rescale(stock):
    other = analyse(10 * LOWER[::-1], COUNT[::-1], linf=500, total_catch=7 * COUNT.sum())
    assert other.summary().to_numpy() == pytest.approx(stock.summary().to_numpy() * [[7], [1]])
    assert "give total_catch" in stock.notes[0] and len(other.notes) == 1
    raised = analyse(count=7 * COUNT, measured=COUNT.sum())
    assert raised.by_class().to_numpy() == pytest.approx(other.by_class().to_numpy())


def test_empty_classes(stock):
    padded = analyse(np.arange(10, 60, 2), np.r_[0, 0, COUNT, np.zeros(9)])
    assert padded.numbers.loc[14:].to_numpy() == pytest.approx(stock.numbers.to_numpy())
    assert padded.numbers[12] == pytest.approx(stock.numbers[14] * (38 / 36) ** (0.5 / 0.4))
    assert "from 42 up are empty" in padded.notes[0]
    gap = analyse(count=COUNT * (LOWER != 36)).by_class().loc[36]
    assert gap["F"] == 0 < gap["F_upper"]


def test_fish_beyond_linf_join_the_open_class(stock):
    lower, count = np.arange(14, 56, 2), np.r_[COUNT[:-1], COUNT[-1] - 28, np.arange(7, 0, -1)]
    with pytest.warns(lf.AssumptionWarning, match="reach 56, but linf is 50.*pool_from=40"):
        wide = analyse(lower, count, method="exact")
    assert wide.catch.index[-1] == 48 and wide.catch.sum() == COUNT.sum()
    assert analyse(lower, count, pool_from=41).numbers.equals(stock.numbers)
    with pytest.warns(lf.AssumptionWarning, match="close to linf"):
        analyse(lower[:17], count[:17], method="exact")


def test_natural_mortality_can_fall_with_length():
    stock = analyse(M=lambda length: 15 / length, method="exact")
    M = 15 / np.append(LOWER[:-1] + 1, 45)
    assert stock.numbers.equals(analyse(M=M, method="exact").numbers)
    Z, years = M + stock.fishing_mortality.to_numpy(), -np.diff(np.log(50 - LOWER)) / 0.4
    assert np.diff(np.log(stock.numbers)) == pytest.approx(-Z[:-1] * years)


def test_mass_in_any_form(stock):
    middle = np.append(LOWER[:-1] + 1, 45)
    by_class = pd.Series(0.01 * middle**3.1, index=pd.Index(LOWER, name="lower"))
    fitted = lf.growth.length_mass(middle, by_class.to_numpy())
    expected = stock.predict([0.5, 2], mass=(0.01, 3.1))
    forms = [[0.01, 3.1], fitted, fitted.params, lambda length: 0.01 * length**3.1]
    for form in (*forms, by_class.tolist(), by_class[::-1], by_class.to_dict()):
        pd.testing.assert_frame_equal(stock.predict([0.5, 2], mass=form), expected)


def test_a_column_of_masses_follows_its_table_through_sorting_and_pooling():
    table = pd.DataFrame({"lower": LOWER, "count": COUNT, "mass": (LOWER + 1.0) ** 3})
    table = table.sample(frac=1, random_state=1)
    stock = analyse(table["lower"], table["count"], pool_from=34)
    found = stock.predict(1, mass=table["mass"]).loc[1, "yield"]
    assert found == pytest.approx(table["count"] @ table["mass"])


def test_maturity_in_any_form(stock):
    def ratio(maturity):
        return stock.predict(1, mass=(1, 3), maturity=maturity).loc[1, "spawning_ratio"]

    assert ratio(28) == pytest.approx(ratio(1.0 * (LOWER >= 28)))
    assert ratio(28) == pytest.approx(ratio(lambda length: length > 28))
    assert ratio(28) == pytest.approx(ratio((28, 28.01)))
    assert ratio(28) > ratio(29) > ratio(30)


def test_relative_predictions_are_surer_than_totals():
    stock = analyse(M_sd=0.2)
    totals, changes = (
        stock.predict([0.8, 1], mass=(1, 3), relative=way, level=0.95) for way in (False, True)
    )
    assert changes.loc[1].to_numpy() == pytest.approx(1)
    assert changes["biomass"].to_numpy() == pytest.approx(totals["biomass"] / totals["biomass"][1])
    spans = [(t["biomass_upper"] / t["biomass_lower"])[0.8] for t in (totals, changes)]
    assert spans[0] > spans[1] > 1
    with pytest.raises(lf.DataError, match="Give measured"):
        analyse(count=CATCH).predict(1, mass=(1, 3), level=0.95)


@pytest.mark.parametrize("name", ["M", "linf", "k", "terminal_E"])
def test_each_doubt_widens_the_interval_and_leaves_the_estimate(stock, name):
    doubted = analyse(**{f"{name}_sd": 0.25})
    assert doubted.params.equals(stock.params)
    assert doubted.se["mean_F"] > 1.5 * stock.se["mean_F"]
    assert f" {name}" not in doubted.notes[-1].partition("They take")[2].partition("as exact")[0]
    assert np.isfinite(doubted.predict(2, mass=(1, 3), maturity=28, level=0.95)).all().all()


def test_pairs_of_growth_parameters_keep_their_link():
    z = np.random.default_rng(1).normal(size=500)
    pairs = pd.DataFrame({"linf": 50 * np.exp(0.05 * z), "k": 0.4 * np.exp(-0.1 * z)})
    linked, apart = analyse(growth_samples=pairs), analyse(linf_sd=0.05, k_sd=0.1)
    assert linked.se["mean_F"] < 0.6 * apart.se["mean_F"]
    with pytest.raises(lf.DataError, match="one unit"):
        analyse(growth_samples=10 * pairs)
    with pytest.raises(lf.DataError, match="either"):
        analyse(growth_samples=pairs, k_sd=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("doubted", [False, True])
def test_intervals_hold_the_truth(doubted):
    """tests/benchmarks repeats this on 200 stocks."""
    with quietly():
        found = pd.DataFrame(
            held(s, lf.lengths.cohort_analysis, doubted=doubted) for s in range(50)
        )
    assert found.mean().min() >= 0.88


def test_a_poor_approximation_is_warned_of():
    coarse = steady(F=4, width=8, top=38)
    catch = {"lower": coarse.index, "count": coarse["catch"], "terminal_E": 4 / 4.5}
    with pytest.warns(lf.AssumptionWarning, match="puts F up to"):
        analyse(**catch)
    assert analyse(**catch, method="exact").fishing_mortality[30] == pytest.approx(4, rel=0.01)
    with pytest.warns(lf.AssumptionWarning, match="multiplier 1, Jones"):
        lf.lengths.thompson_bell([20, 24, 28], [2, 2, 2], 1, linf=50, k=0.4, M=0.5, mass=(1, 3))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"pool_from": 24}, "hangs on terminal_E"),
        ({"count": np.round(100 * CATCH / CATCH.sum())}, "percentages or thousands"),
        ({"linf": 500, "k": 0.03}, "same unit"),
        ({"lower": pd.Series(LOWER + 1, name="midLength")}, "named as midpoints"),
    ],
)
def test_doubts_are_warned_of(settings, words):
    with quietly():
        assert words in " ".join(analyse(**settings).notes)
    with pytest.warns(lf.AssumptionWarning):
        analyse(**settings)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"lower": 10 * LOWER}, "longer than linf"),
        ({"linf": 25}, r"longer than linf \(25\)"),
        ({"count": 1 * (LOWER == 20)}, "at least one class below"),
        ({"pool_from": 12}, "greater length for pool_from"),
        ({"pool_from": 50}, "below linf"),
        ({"count": 0 * COUNT}, "Every count is zero"),
        ({"lower": COUNT, "count": LOWER}, "width|more than once"),
        ({"terminal_E": 50}, "F / Z"),
        ({"terminal_E": 0}, "above 0"),
        ({"M": 0}, "above 0"),
        ({"M": 90}, "not percentages"),
        ({"M": [0.5, 0.4]}, "needs one for each"),
        ({"M_sd": 20}, "a fraction"),
        ({"method": "pope"}, "choices"),
        ({"growth_samples": [50, 0.4]}, "bootstrap"),
    ],
)
def test_bad_input(settings, words):
    with pytest.raises(lf.DataError, match=words):
        analyse(**settings)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"multipliers": [-1, 1]}, "from zero up"),
        ({"multipliers": [np.nan]}, "from zero up"),
        ({"multipliers": []}, "empty list"),
        ({"mass": (3, 0.01)}, "a first"),
        ({"mass": 2.5}, "depend on length"),
        ({"mass": [1, 2, 3]}, "needs one for each"),
        ({"mass": np.where(LOWER == 20, np.nan, 1)}, "every class with fish"),
        ({"mass": lambda length: 30 - length}, "zero or more"),
        ({"maturity": 280}, "one unit"),
        ({"maturity": (30, 25)}, "above 30"),
        ({"maturity": 100.0 * (LOWER > 28)}, "from 0 to 1"),
        ({"maturity": 0 * LOWER}, "zero in every class"),
        ({"minimum_size": 45}, "open class"),
        ({"release_mortality": 20}, "at most 1"),
    ],
)
def test_bad_predictions(stock, settings, words):
    with pytest.raises(lf.DataError, match=words):
        stock.predict(**{"multipliers": 1, "mass": (1, 3), **settings})


def test_thompson_and_bell_from_given_rates(stock):
    F, life = stock.fishing_mortality, {"linf": 50, "k": 0.4, "M": 0.5, "mass": (1, 3)}
    table = lf.lengths.thompson_bell(
        LOWER[::-1], F[::-1], [0.5, 2], **life, recruits=stock.params["recruits"]
    )
    pd.testing.assert_frame_equal(table, stock.predict([0.5, 2], mass=(1, 3)))
    with pytest.raises(lf.DataError, match="linf is 50"):
        lf.lengths.thompson_bell(10 * LOWER, F.to_numpy(), 1, **life)
    with quietly(), pytest.raises(lf.DataError, match="none may be skipped"):
        lf.lengths.thompson_bell([10, 12, 16], [1, 1, 1], 1, **life)


def test_the_plot_shows_F(stock):
    ax = stock.plot()
    assert ax.lines[0].get_ydata() == pytest.approx(stock.fishing_mortality.to_numpy()[:-1])
    assert ax.get_ylabel() == "mortality (per year)"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"k": 0.04}, "12 times k"),
        ({"growth_samples": pd.DataFrame({"linf": [70, 75], "k": [0.4, 0.41]})}, "from 70 to 75"),
        (
            {"lower": np.arange(20, 60, 5), "count": [400, 300, 200, 90, 40, 20, 10, 21]}
            | {"pool_from": 35},
            "a tenth longer than linf",
        ),
    ],
)
def test_a_life_history_that_does_not_suit_is_named(changes, words):
    with quietly():
        assert any(words in note for note in analyse(**changes).notes)


def test_spawners_below_the_first_class_are_missed_aloud():
    settings = {
        "linf": 60,
        "k": 0.3,
        "M": 0.4,
        "mass": (1e-5, 3),
        "maturity": 25,
        "method": "exact",
    }
    with pytest.warns(lf.AssumptionWarning, match="spawning ratio is too low"):
        cut = lf.lengths.thompson_bell([36, 40, 44, 48], [0.6] * 4, 1, **settings)
    whole = lf.lengths.thompson_bell(range(24, 52, 4), [0] * 3 + [0.6] * 4, 1, **settings)
    assert cut["spawning_ratio"].item() < whole["spawning_ratio"].item() - 0.1
