import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from tests.support import quietly

TRUE = np.linspace(1, 0.4, 6) / 0.7


def fleet(seed, n=60):
    """Better boats come in as the stock falls, and many trips catch nothing."""
    rng, year = np.random.default_rng(seed), np.repeat(np.arange(6), n)
    trips = pd.DataFrame({"year": year, "boat": year + rng.integers(3, size=len(year))})
    trips["area"] = rng.choice(["bay", "bank"], len(year))
    trips["effort"] = rng.uniform(1, 4, len(year))
    mean = trips["effort"] * TRUE[year] * 1.2 ** trips["boat"] * (1 + (trips["area"] == "bank")) / 3
    return trips.assign(mean=mean, catch=rng.negative_binomial(1.5, 1.5 / (1.5 + mean)))


def run(trips, factors=("boat", "area")):
    columns = (trips[name] for name in ("year", "catch", "effort"))
    return lf.cpue.standardise(*columns, factors=trips[list(factors)])


TRIPS = fleet(1)


def test_exact_catches_give_the_truth():
    index = run(TRIPS.assign(catch=TRIPS["mean"]))
    np.testing.assert_allclose(index.params, TRUE)
    boats = index.power["boat"].params
    np.testing.assert_allclose(boats / boats[0], 1.2 ** np.arange(8))
    assert boats[TRIPS.groupby("boat")["effort"].sum().idxmax()] == 1
    assert index.trend().params["decline"] == pytest.approx(0.6)
    assert index.plot().get_ylim()[0] == 0


def test_against_newtons_method_on_the_single_trips():
    table = pd.get_dummies(TRIPS[["year", "boat", "area"]].astype("category"), drop_first=True)
    x, y = table.assign(one=1).to_numpy(dtype=float), TRIPS["catch"].to_numpy()
    theta = np.zeros(x.shape[1])
    for _ in range(40):
        mean = TRIPS["effort"].to_numpy() * np.exp(x @ theta)
        bread = np.linalg.inv(x.T @ (x * mean[:, None]))
        theta += bread @ x.T @ (y - mean)
    df = len(y) - len(theta)
    dispersion = ((y - mean) ** 2 / mean).sum() / df
    sandwich = bread @ (x.T * (y - mean) ** 2) @ x @ bread * len(y) / df
    index = run(TRIPS)
    np.testing.assert_allclose(np.log(index.params / index.params[0])[1:], theta[:5], atol=1e-8)
    assert (index.dispersion, index.df) == pytest.approx((dispersion, df))
    area = index.power["area"]
    assert (area.se / area.params).max() ** 2 == pytest.approx(
        max(sandwich[-2, -2], dispersion * bread[-2, -2])
    )


@given(st.floats(1e-9, 1e9), st.floats(1e-9, 1e9))
def test_units_and_order_do_not_matter(mass, time):
    other = TRIPS.assign(catch=TRIPS["catch"] * mass, effort=TRIPS["effort"] * time)[::-1]
    np.testing.assert_allclose(run(other).summary(), run(TRIPS).summary(), rtol=1e-6)


@pytest.mark.slow
def test_intervals_cover_with_overdispersion():
    years, declines = [], []
    with quietly():
        for seed in range(80):
            index = run(fleet(seed))
            years += list((index.confint().sub(TRUE, axis=0) > 0).sum(axis=1) == 1)
            declines.append(index.trend().confint().loc["decline"].searchsorted(0.6) == 1)
    assert 0.92 < np.mean(years) < 0.985
    assert np.mean(declines) > 0.9


def test_a_new_fleet_is_confounded_with_the_years():
    trips = TRIPS.assign(gear=np.where(TRIPS["year"] < 4, "hand", "reel"))
    with pytest.raises(lf.FitError, match=r"confounded with gear: .* 0 to 4 and 5"):
        run(trips, ["boat", "gear", "area"])


def test_a_link_made_only_of_blank_trips_is_no_link():
    with pytest.raises(lf.FitError, match="confounded with boat"):
        lf.cpue.standardise(
            [1, 1, 2, 2, 2], [3, 4, 0, 5, 6], [1] * 5, factors={"boat": list("aaabb")}
        )


def test_boats_nested_in_ports_leave_the_index_alone():
    with pytest.warns(lf.AssumptionWarning, match="boat and port are confounded"):
        index = run(TRIPS.assign(port=TRIPS["boat"] % 2), ["boat", "port", "area"])
    np.testing.assert_allclose(index.summary(), run(TRIPS).summary(), rtol=1e-6)
    assert index.power["port"].params.isna().sum() == 1


@pytest.mark.parametrize("name", ["year", "boat"])
def test_a_level_without_a_catch_is_zero(name):
    trips = TRIPS.assign(catch=TRIPS["catch"].where(TRIPS[name] != 5, 0))
    with pytest.warns(lf.AssumptionWarning, match="Nothing was caught"):
        index = run(trips)
    assert f"for {name} 5" in index.notes[0]
    assert np.isnan(index.power["boat"].params[7]) == (name == "year")  # it fished only in year 5
    rest = run(trips[trips[name] != 5]).params
    assert {"year": index, **index.power}[name].params[5] == 0
    assert index.params.mean() == pytest.approx(1)
    assert index.params[4] / index.params[0] == pytest.approx(rest[4] / rest[0])


def test_a_year_fished_only_by_a_useless_boat_is_unknown():
    trips = pd.concat([TRIPS, TRIPS[:3].assign(year=6, boat=99, catch=0)])
    with quietly():
        index = run(trips)
        assert np.isnan(index.params[6])
        np.testing.assert_allclose(index.trend().summary(), run(TRIPS).trend().summary())


def test_areas_with_different_trends_are_noticed():
    trips = fleet(2, n=400)
    assert not run(trips).notes
    trips["catch"] *= np.where(trips["area"] == "bay", 0.7 ** trips["year"], 1)
    with pytest.warns(lf.AssumptionWarning) as caught:
        run(trips)
    assert "for each area" in " ".join(str(warning.message) for warning in caught)


def test_a_trip_without_a_boat_is_counted():
    with pytest.warns(lf.AssumptionWarning, match="missing boat: row 7"):
        run(TRIPS.assign(boat=TRIPS["boat"].where(TRIPS.index != 7)))


@pytest.mark.parametrize(
    ("trips", "factors", "error", "words"),
    [
        (TRIPS.assign(catch=0), ["boat"], lf.DataError, "zero on every trip"),
        (TRIPS.assign(effort=0), ["boat"], lf.DataError, "effort must be above zero"),
        (TRIPS, ["year"], lf.DataError, "must not include year"),
        (TRIPS[:60], ["boat"], lf.FitError, "at least two"),
        (TRIPS.assign(catch=1), ["mean"], lf.FitError, "too many levels .* mean has 360"),
    ],
)
def test_refusals(trips, factors, error, words):
    with pytest.raises(error, match=words):
        run(trips, factors)


def test_the_simulated_logbooks_hold_what_their_description_says():
    log = lf.datasets.load("simulated_trips")
    trips = log.groupby("trip").first()
    trips["catch"] = log[log["species"] == "kob"].set_index("trip")["catch"]
    index = run(trips.fillna(0), ["boat", "area", "target"])
    assert len(trips) == 3600
    assert index.trend().params["decline"] == pytest.approx(0.6, abs=0.05)
    assert index.power["area"].params["bank"] == pytest.approx(1.5, rel=0.1)
    assert index.power["target"].params["snoek"] == pytest.approx(0.2, rel=0.1)
