"""Mertens (1978). Settings that he did not print are either estimated from the data, which tests
his findings, or inferred from his results, which only shows that one method gives them all."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares

import linefish as lf
from linefish.teaching.chapters.ch21_projecting_hake import _hake
from linefish.teaching.chapters.ch21_projecting_hake._hake import PATTERNS
from linefish.vpa.classical.pope_and_exact import step_back
from tests.published.comparison import as_printed

load = lf.datasets.load
LANDED = load("hake_landed_numbers")
EARLY, LATE = slice(1964, 1968), slice(1969, 1974)


def test_availability_of_table_4_1(compare):
    printed = [0.72, 0.65, 0.78, 0.84, 1.00, 0.93, 0.81, 0.76, 0.74, 0.72, 0.79, 0.63]
    found = _hake.model("none").availability
    compare.same("Table 4.1: availability in each month", as_printed(printed, ".2f"), found)


def test_the_two_curves_of_table_4_2_reach_a_half_in_the_same_centimetre(compare):
    length = np.arange(25, 71)
    logistic = lf.projection.retention(length, l50=5.69 / 0.13, steepness=0.13)
    power = lf.projection.retention(length, l50=44.25, steepness=6.23, curve="power")
    assert length[abs(logistic - 0.5).argmin()] == length[abs(power - 0.5).argmin()] == 44
    trials = load("hake_mesh_selection")
    assert trials["mesh"].mean() == pytest.approx(119.84)
    compare.same("Table 4.2: mean mesh, mm", "119.84", trials["mesh"].mean())
    # b is printed to two decimals.
    assert (abs(trials["a"] / trials["K"] - trials["b"]) < 0.012).all()


# Chapter 6: can the line of a VPA's F against effort find M?

TRIALS = load("hake_mortality_trials_1978")
TRIED = TRIALS[list(range(3, 10))].to_numpy(dtype=float)
STEADY = TRIALS[["intercept", "slope", "correlation"]].to_numpy()
RISING = TRIALS[["intercept_rising", "slope_rising", "correlation_rising"]].to_numpy()
TRUE = 12  # the row of pattern 13


def line(effort, F):
    """The intercept, slope and correlation, with effort in thousands and his unit of slope."""
    slope, intercept = np.polyfit(effort, F, 1)
    return intercept, 10 * slope, np.corrcoef(effort, F)[0, 1]


def cohort_lines(effort, q, terminal_F):
    """Fish one cohort under the true pattern, and find the line under each of the 29."""
    true_F, M = q * effort, TRIED[TRUE]
    alive = np.exp(-np.append(0, np.cumsum(true_F + M)[:-1]))
    catch = np.tile(lf.mortality.catch_equation(alive, F=true_F, M=M), (len(TRIED), 1))
    F = np.full(TRIED.shape, terminal_F)
    N = catch[:, -1] / lf.mortality.catch_equation(1, F=terminal_F, M=TRIED[:, -1])
    for age in reversed(range(6)):
        N, F[:, age] = step_back(N, catch[:, age], TRIED[:, age], "exact")
    return np.array([line(effort, row) for row in F])


@cache
def inferred_cohort():
    """The seven efforts, q and terminal F that best match Table 6.1, by least squares."""

    def misses(x):
        return (cohort_lines(x[:7], *x[7:]) - STEADY).ravel()

    x = least_squares(misses, [*range(10, 17), 0.05, 1], bounds=(1e-3, 99)).x
    return x[:7], x[7], x[8]


def test_nine_inferred_settings_give_the_87_values_of_table_6_1(compare):
    effort, q, terminal_F = inferred_cohort()
    # Chapter 16 uses these.
    np.testing.assert_allclose(effort, [1.0, 11.7, 13.3, 17.8, 22.6, 13.7, 14.9], atol=0.06)
    assert (q, terminal_F) == pytest.approx((0.05, 0.635), abs=0.001)
    compare.near(
        "Table 6.1: intercepts, slopes and correlations, with nine settings inferred from them",
        as_printed(STEADY, ".2f"),
        cohort_lines(effort, q, terminal_F),
        atol=0.01,
    )


def test_two_more_give_table_6_2_but_for_two_correlations(compare):
    effort, _, terminal_F = inferred_cohort()

    def lines(ends):
        return cohort_lines(effort, np.linspace(*ends, 7), terminal_F)

    ends = least_squares(lambda x: (lines(x) - RISING).ravel(), [0.05, 0.05], bounds=(1e-4, 1)).x
    assert ends == pytest.approx([0.007, 0.077], abs=0.0005)  # as in chapter 16
    found, odd = lines(ends), np.zeros(RISING.shape, bool)
    odd[[22, 23], 2] = True
    compare.near(
        "Table 6.2: all but two values, with the rise of q inferred too",
        as_printed(RISING[~odd], ".2f"),
        found[~odd],
        atol=0.02,
    )
    compare.differs(
        "Table 6.2: correlation for his pattern {} of M by age",
        as_printed(RISING[odd], ".2f"),
        found[odd],
        each=[23, 24],
        kind="unexplained",
        why="Perhaps a slip in copying, since its intercept and slope agree.",
        rough=True,
    )


def test_on_a_real_series_of_effort_a_cohorts_line_does_not_find_M_either(compare):
    effort = load("hake_catch_effort_1955").set_index("year")["effort"].loc[1967:].to_numpy()
    found = cohort_lines(effort, 0.05, 0.05 * effort[-1])
    assert found[TRUE] == pytest.approx([0, 0.5, 1], abs=1e-8)
    wrong = abs(TRIED.mean(axis=1) - TRIED[TRUE].mean()) > 0.15
    assert abs(found[wrong, 0]).min() < 0.03
    assert min(found[:, 2].min(), STEADY[:, 2].min()) > 0.9
    compare.same_in_words(
        "Table 6.1: correlation under every pattern of M, on the effort of 1967 to 1973",
        f"{STEADY[:, 2].min():.2f} or more",
        f"{found[:, 2].min():.2f} or more",
    )
    compare.differs(
        "Table 6.1: change in the intercept from an M of 0.2 to 0.6, effort of 1967 to 1973",
        f"{STEADY[2, 0] - STEADY[0, 0]:.2f}",
        found[2, 0] - found[0, 0],
        kind="missing input",
        why="It depends on the series of effort, which is not printed.",
    )


def yearly_lines(effort, tried, q=0.01):
    """The test of section 6.2. His true M is 0.6, and his slope at that M gives q."""
    model = lf.projection.Model(
        range(3, 10), mass=1, selectivity=1, maturity=1, M=0.6, recruitment=500, catchability=q
    )
    catch = lf.projection.project(model, start_depletion=1, effort=effort).catch_at_age
    terminal = pd.DataFrame(dict.fromkeys(catch.columns, q * effort))
    stocks = (lf.vpa.run(catch, M=M, terminal_F=terminal, method="exact") for M in tried)
    return np.array([line(effort, stock.fishing_mortality.mean(axis=1)) for stock in stocks])


def test_table_6_3_on_the_years_that_section_6_2_names(compare):
    intercepts = "14 12 10 8 7 5 4 3 2 1 0 -1 -1 -2 -2 -2 -2 -2 -2"
    slopes = "18 17 17 16 15 15 14 13 12 12 11 10 9 9 8 7 7 6 5"
    correlations = "96 96 97 98 98 99 99 100 100 100 100 100 99 99 99 99 98 98 97"
    his = np.array([row.split() for row in (intercepts, slopes, correlations)], float).T / 100
    found = yearly_lines(_hake.effort().loc[1965:1975], np.arange(1, 20) / 20)
    assert found[11] == pytest.approx([0, 0.1, 1], abs=1e-8)
    assert found[[7, 15], 0].round(2).tolist() == [0.03, -0.01]  # as chapter 16 quotes
    compare.near(
        "Table 6.3: fall in the intercept from an M of 0.15 to 0.95, on the effort of 1965 to 1975",
        f"{his[2, 0] - his[-1, 0]:.2f}",
        found[2, 0] - found[-1, 0],
        atol=0.01,
        headline=True,
    )
    compare.near("Table 6.3: intercepts", as_printed(his[:, 0], ".2f"), found[:, 0], atol=0.015)
    for column, name in ((1, "slopes"), (2, "correlations")):
        compare.differs(
            f"Table 6.3: {name}",
            as_printed(his[:, column], ".2f"),
            found[:, column],
            kind="missing input",
            why="His effort and terminal F are not printed.",
        )


@pytest.mark.parametrize(
    ("table", "years", "q", "fall"),
    [
        ("hake_catch_effort", slice(1964, 1974), 0.01, 0.21),
        ("hake_catch_effort", slice(1964, 1974), 0.04, 0.39),
        ("hake_catch_effort_1955", slice(1955, 1973), 0.01, 0.26),
    ],
)
def test_that_fall_depends_on_the_years_and_on_q(table, years, q, fall):
    effort = load(table).set_index("year")["effort"].loc[years]
    low, high = yearly_lines(effort, [0.15, 0.95], q)[:, 0]
    assert low - high == pytest.approx(fall, abs=0.005)


def test_on_the_real_landings_the_intercept_cannot_tell_plausible_values_of_M_apart(compare):
    """The range of M is that of section 5.2."""
    effort = _hake.effort().loc[:1974]
    stocks = (lf.vpa.tuned(LANDED, effort, M=M, method="exact") for M in (0.2, 0.4))
    low, high = (lf.stats.linear(effort, each.fishing_mortality.mean(axis=1)) for each in stocks)
    for one, other in ((low, high), (high, low)):
        lower, upper = one.confint().loc["intercept"]
        assert 0 < lower < other.params["intercept"] < upper
    compare.same_in_words(
        "Section 6.4: can the intercept fix the hake's M?",
        "no",
        "no: those for 0.2 and 0.4 lie in each other's 95% intervals",
    )


# Chapter 8: the hindcast.


def test_tables_8_1_and_8_2_match_their_totals(compare):
    numbers = [52, 73, 154, 146, 124, 180, 165, 284, 354, 293, 214]
    mass = [79, 110, 177, 149, 127, 159, 141, 195, 216, 171, 138]
    assert (LANDED.loc[1964, 7], LANDED.loc[1973, 4]) == (10, 75)  # scanned as 4 and 112
    result = "Table 8.1: yearly totals landed, millions; two cells corrected from them"
    compare.near(result, as_printed(numbers), LANDED.sum(axis=1), atol=2)
    result = "Table 8.2: yearly totals landed, thousand t"
    compare.near(result, as_printed(mass), load("hake_landed_mass").sum(axis=1), atol=2)


def test_age_4_of_1973_is_put_back_in_its_rows_of_table_8_1():
    """As scanned, each row has the cell of the row below, and the last has that of 1974."""
    rows = pd.DataFrame([_hake.printed(pattern).loc[1973] for pattern in PATTERNS])
    totals, scanned, mass = np.array([439, 396, 336]), [100, 88, 59], [70, 63, 55]
    assert scanned == [*rows[4][1:], LANDED.loc[1974, 4]]
    assert (totals - (rows.sum(axis=1) - rows[4] + scanned)).tolist() == [13, 13, 26]
    assert abs(totals - rows.sum(axis=1)).max() <= 3
    np.testing.assert_allclose(mass / rows[4], 81 / 129, rtol=0.01)  # the mass of a fish in 1972


def test_growth_is_close_to_berghs_masses():
    bergh = load("hake_mass_at_age")["mid_year"].loc[3:] / 1000
    np.testing.assert_allclose(_hake.mass(np.arange(3.5, 10)), bergh, rtol=0.12)


def young(hindcast, years=slice(None)):
    """Millions landed at ages 3 and 4, under each pattern."""
    return np.array([hindcast(pattern).loc[years, 3:4].sum(axis=None) for pattern in PATTERNS])


def best_pattern(hindcast, years):
    """The pattern with the least misfit on logarithms at ages 3 and 4."""
    misses = {each: np.log(hindcast(each).loc[years, 3:4] / LANDED) for each in PATTERNS}
    return min(PATTERNS, key=lambda pattern: (misses[pattern] ** 2).mean(axis=None))


def test_the_hindcast_is_a_projection_of_one_year_from_each_years_stock():
    stock, effort = _hake.assessed("heavy").numbers.loc[1972], _hake.effort().loc[[1972]]
    year = lf.projection.project(_hake.model("heavy"), numbers=stock, effort=effort)
    np.testing.assert_allclose(_hake.hindcast("heavy").loc[[1972]], year.catch_at_age)


def test_one_q_and_one_mesh_reconstruct_his_hindcast(compare):
    q, mesh = _hake.inferred()
    assert (round(q, 3), round(mesh)) == (0.054, 80)
    rounded = young(lambda pattern: _hake.hindcast_with(pattern, 0.054, 80))
    assert rounded.round().tolist() == [2546, 1929, 1547]
    assert young(_hake.printed).tolist() == [2544, 1889, 1585]
    compare.near(
        "Table 8.1: predicted millions at ages 3 and 4; a reconstruction, fitted to his table",
        as_printed(young(_hake.printed)),
        young(_hake.reconstruction),
        rtol=0.04,
        rough=True,
        headline=True,
    )
    errors = [(_hake.reconstruction(p) / _hake.printed(p) - 1).loc[:, 3:6] for p in PATTERNS]
    assert round(np.median(np.abs(errors)), 2) == 0.04
    assert round(np.abs(errors).max(), 1) == 0.3


def test_our_own_q_and_mesh_land_fewer_young_fish(compare):
    assert LANDED[[3, 4]].sum(axis=None) == 1363
    compare.differs(
        "Table 8.1: predicted millions at ages 3 and 4, with our own q and mesh; discards: {}",
        as_printed(young(_hake.printed)),
        young(_hake.hindcast),
        right="1687 1292 1043",
        each=PATTERNS,
        kind="missing input",
        why="Our q is lower than the inferred one, and our mesh wider.",
        rough=True,
    )


def test_the_inferred_q_is_that_of_the_old_fish():
    q = _hake.catchability("none")
    assert q.loc[5:].round(3).tolist() == [0.032, 0.037, 0.051, 0.056, 0.053]
    assert q.loc[7:].min() < _hake.inferred()[0] < q.loc[7:].max()


def test_discards_bring_the_catch_of_young_fish_closer(compare):
    for hindcast in (_hake.printed, _hake.reconstruction, _hake.hindcast):
        misfit = [(np.log((hindcast(p) / LANDED)[[3, 4]]) ** 2).mean(axis=None) for p in PATTERNS]
        assert misfit[0] > misfit[1] > misfit[2]
        assert best_pattern(hindcast, EARLY) == "heavy"
        assert (hindcast("heavy") > 2 * LANDED).loc[:1965, 3:4].all(axis=None)
    compare.same_in_words(
        "Section 8.3: the discards that fit best over all years, on logarithms; our own q and mesh",
        "heavy",
        best_pattern(_hake.hindcast, slice(None)),
        headline=True,
    )


def test_from_1969_the_best_pattern_depends_on_q_and_the_mesh(compare):
    his, rebuilt, ours = (
        best_pattern(hindcast, LATE)
        for hindcast in (_hake.printed, _hake.reconstruction, _hake.hindcast)
    )
    assert (his, rebuilt, ours) == ("heavy", "heavy", "none")
    result = "Table 8.1: the discards that fit best from 1969, with {}"
    compare.same_in_words(result.format("q and mesh inferred"), his, rebuilt)
    compare.differs_in_words(
        result.format("our own q and mesh"),
        his,
        ours,
        kind="missing input",
        why="Our model catches fewer young fish, and leaves none for discards to explain.",
        headline=True,
    )


def test_a_projection_from_1968_rises_to_1972_and_then_falls(compare):
    """With mean recruitment, it misses the large year classes of the 1970s."""
    start, effort = _hake.assessed("moderate").numbers.loc[1968], _hake.effort().loc[1968:1974]
    catch = lf.projection.project(_hake.model("moderate"), numbers=start, effort=effort).catch[0]
    seen = load("hake_landed_mass").sum(axis=1).loc[1968:]
    assert catch.idxmax() == seen.idxmax() == 1972
    assert (catch.loc[1973:] < seen.loc[1973:]).all()
    compare.same_in_words(
        "Table 8.5: landings of 1973 and 1974, projected from 1968", "too low", "too low"
    )


def test_yearly_steps_are_close_to_monthly_ones():
    def catch(steps):
        model = _hake.model("moderate").replace(steps=steps)
        return lf.projection.project(model, numbers=_hake.start("moderate"), effort=26).catch

    np.testing.assert_allclose(catch(1), catch(12), rtol=0.05)
