import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import linefish as lf
from linefish.per_recruit import LengthBased, Regulation, compare
from tests.support import bertalanffy, fish, quietly

BASE = {
    "growth": bertalanffy,
    "mass": lambda length: 1e-5 * length**3.1,
    "selectivity": lambda length: np.exp(-(np.log(length / 35) ** 2) / 0.3),
    "maturity": lambda length: 1 / (1 + np.exp(-(length - 36) / 3)),
    "M": lambda length: 0.15 * 60 / length,
    "release_mortality": 0.2,
}
BAGS = np.repeat([0, 1, 2, 4, 9], [300, 100, 50, 30, 20])


def model(**changes):
    return LengthBased(**BASE | changes)


def followed(F, low=0, high=np.inf, bagged=1):
    """Mass landed, number landed, number released and spawning biomass, by an ODE solver."""

    def change(age, state):
        length, alive = bertalanffy(age), state[0]
        hooked, mass = F * BASE["selectivity"](length) * alive, BASE["mass"](length)
        kept = hooked * bagged * (low <= length <= high)
        dying = BASE["M"](length) * alive + kept + 0.2 * (hooked - kept)
        return [-dying, kept * mass, kept, hooked - kept, alive * mass * BASE["maturity"](length)]

    return solve_ivp(change, (0, 150), [1, 0, 0, 0, 0], rtol=1e-9, atol=1e-12).y[1:, -1]


@pytest.mark.parametrize("F", [0.1, 1, 5])
@pytest.mark.parametrize("slot", [(None, None), (40, None), (30, 45)])
def test_against_an_ode_solver(F, slot):
    m = model(minimum_size=slot[0], maximum_size=slot[1])
    mass, number, _, spawners = followed(F, slot[0] or 0, slot[1] or np.inf)
    assert m.yield_per_recruit(F) == pytest.approx(mass, rel=3e-4)
    assert m.mean_mass(F) == pytest.approx(mass / number, rel=3e-4)
    assert m.spawning_biomass(F) == pytest.approx(spawners, rel=3e-4)


@pytest.mark.filterwarnings("ignore:.* is set at a length of")
@given(
    k=st.floats(0.05, 1),
    ratio=st.floats(0.5, 4),
    t0=st.floats(-1, 1),
    lc=st.floats(5, 50),
    lm=st.floats(5, 45),
)
def test_knife_edges_equal_the_closed_forms(k, ratio, t0, lc, lm):
    exact = lf.per_recruit.BevertonHolt.from_lengths(
        winf=60**3, linf=60, k=k, t0=t0, M=ratio * k, lc=lc, lm=lm
    )
    m = LengthBased(
        growth=lambda age: bertalanffy(age, 60, k, t0),
        mass=lambda length: length**3,
        selectivity=lambda length: length >= lc,
        maturity=lm,
        M=ratio * k,
    )
    F = np.array([0, 0.2, 2]) * k
    for name in ("yield_per_recruit", "mean_mass", "spawning_biomass"):
        assert getattr(m, name)(F) == pytest.approx(getattr(exact, name)(F), rel=3e-4)
    # As reciprocals, so that an infinite F is a zero.
    assert list(k / m.reference_points()) == pytest.approx(
        list(k / exact.reference_points()), rel=1e-3, abs=0.01
    )


@given(unit=st.floats(1e-3, 1e3))
def test_the_unit_of_length_does_not_matter(unit):
    curves = {n: lambda x, n=n: BASE[n](x / unit) for n in ("mass", "selectivity", "maturity", "M")}
    other = model(growth=lambda age: unit * bertalanffy(age), minimum_size=40 * unit, **curves)
    assert other.yield_per_recruit(0.5) == pytest.approx(
        model(minimum_size=40).yield_per_recruit(0.5)
    )


def test_a_slot_narrower_than_a_step_is_found():
    one, two = (model(minimum_size=40, maximum_size=40 + width) for width in (0.02, 0.04))
    assert two.yield_per_recruit(0.5) / one.yield_per_recruit(0.5) == pytest.approx(2, rel=0.002)


def test_first_and_last_ages():
    simple = {"mass": lambda length: 2, "selectivity": 0, "maturity": 0, "M": 0.3}
    m = model(first_age=2, max_age=5, **simple)
    assert m.yield_per_recruit(0.5) == pytest.approx(
        2 * lf.mortality.catch_equation(1, F=0.5, M=0.3, years=3)
    )


@pytest.mark.parametrize("curve", ["von_bertalanffy", "gompertz", "richards", "schnute"])
def test_fitted_curves_serve(curve):
    length = np.array([20, 30, 40, 50.0])
    with quietly():
        growth = lf.growth.fit(*fish(1, n=600), model=curve)
    mass = lf.growth.length_mass(length, BASE["mass"](length) * [1.01, 0.99, 0.99, 1.01])
    m = model(growth=growth.predict, mass=mass.predict, M=0.3)
    assert list(m.reference_points()) == pytest.approx(list(model(M=0.3).reference_points()), 0.1)


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"maturity": 65}, "maturity .* 65, but .* 60"),
        ({"selectivity": 65}, "selectivity .* 65, but .* 60"),
        ({"minimum_size": 400}, "minimum_size .* 400, but .* 60"),
        ({"maturity": lambda x: lf.stats.logistic_ogive(x, 66, 3)}, "maturity .* 66.*60"),
        ({"selectivity": lambda x: x > 350}, "selectivity .* 35.*60"),
        ({"selectivity": lambda x: 0 * x}, "No fish is ever kept"),
        ({"maturity": lambda x: 0 * x}, "maturity is zero"),
        ({"maturity": lambda x: 100 * (x > 30)}, "from 0 to 1"),
        ({"maturity": lambda x: 1 if x > 30 else 0}, "np.where"),
        ({"maturity": [0, 1]}, "maturity must be a single number"),
        ({"growth": 60}, "function of age"),
        ({"growth": lambda age: bertalanffy(age, t0=0.5)}, "first_age"),
        ({"growth": lambda age: np.where(age > 9, np.nan, age + 1)}, "no length at age 9"),
        ({"M": lambda x: 0 * x}, "never dies out"),
        ({"M": 0}, "M must be above 0"),
        ({"minimum_size": 40, "maximum_size": 30}, "maximum_size must be above 40"),
        ({"release_mortality": 10}, "release_mortality"),
        ({"max_age": 0}, "max_age"),
    ],
)
def test_bad_input(bad, words):
    with pytest.raises(lf.DataError, match=words):
        model(**bad)


def test_doubts():
    with pytest.warns(lf.AssumptionWarning, match="reach only 60"):
        assert model(selectivity=lambda x: np.exp(-((x - 90) ** 2) / 800)).notes
    with pytest.warns(lf.AssumptionWarning, match="reaches 3"):
        model(selectivity=lambda x: 3 * (x > 30))


def test_isopleths():
    grid = model().isopleths(F=[0.1, 1], minimum_size=[0, 30, 40])
    assert grid.yield_per_recruit.loc[40, 1] == pytest.approx(followed(1, 40)[0], rel=3e-4)
    assert grid.plot().get_ylabel() == "minimum size"


def test_a_size_limit_saves_nothing_if_released_fish_all_die():
    table = compare(model(release_mortality=1), {"40": Regulation(minimum_size=40)}, F=0.5)
    assert table.loc["40", "spawning_ratio"] == pytest.approx(model().spawning_ratio(0.5), 1e-4)
    assert table.loc["40", "wasted"] == pytest.approx(table.loc["40", "released"])


def test_rules_together_against_an_ode_solver():
    rule = Regulation(maximum_size=50, closed=0.4, displaced=0.5, bag_limit=2)
    row = compare(model(minimum_size=30), {"all": rule}, F=0.5, bags=BAGS).loc["all"]
    today, bagged = followed(0.5, 30)[1] / 0.5, 1
    for _ in range(8):
        mass, number, freed, spawners = followed(0.4, 30, 50, bagged)
        bags = BAGS * number / (0.4 * bagged) / today
        bagged = np.minimum(bags, 2).sum() / bags.sum()
    expected = [
        mass,
        spawners / followed(0)[3],
        mass / number,
        freed / (freed + number),
        0.2 * freed / (0.2 * freed + number),
    ]
    assert list(row) == pytest.approx(expected, rel=3e-4)


def test_rules_at_their_extremes():
    rules = {
        "shut": Regulation(closed=1),
        "moved": Regulation(closed=0.5, displaced=1),
        "loose": Regulation(bag_limit=50),
        "release all": Regulation(bag_limit=0),
    }
    table = compare(model(), rules, F=0.5, bags=BAGS)
    assert list(table.loc["shut"][:2]) == pytest.approx([0, 1])
    assert list(table.loc["moved"]) == list(table.loc["loose"]) == list(table.loc["no change"])
    assert list(table.loc["release all"][:2]) == pytest.approx([0, model().spawning_ratio(0.1)])


def test_a_function_that_has_changed_since_is_noticed():
    k = 0.25
    m = model(growth=lambda age: bertalanffy(age, k=k))
    k = 0.3
    with pytest.raises(lf.DataError, match="Make the model again"):
        compare(m, {"40": Regulation(minimum_size=40)}, F=0.5)


def test_bad_comparisons():
    for rules, words in [
        ({"two": Regulation(bag_limit=2)}, "give bags"),
        ({"mm": Regulation(minimum_size=400)}, "'mm': minimum_size"),
        ({"no change": Regulation()}, "another name"),
        ([Regulation()], "must be like"),
    ]:
        with pytest.raises(lf.DataError, match=words):
            compare(model(), rules, F=0.5)
    with pytest.raises(lf.DataError, match="needs a LengthBased"):
        compare(None, {}, F=0.5)
    for bad in ({"closed": 3}, {"bag_limit": 2.5}, {"displaced": -1}, {"maximum_size": 0}):
        with pytest.raises(lf.DataError, match=next(iter(bad))):
            Regulation(**bad)
