"""Bergh (1986), chapters 5 and 8. The full multinomial optima were calculated independently."""

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.published.comparison import as_printed, parameters

pytestmark = pytest.mark.filterwarnings("ignore::linefish.AssumptionWarning")


def assess(stock, first, effort=True, ages=None, **settings):
    totals = lf.datasets.load(f"{stock}_catch_effort").set_index("year")
    return lf.vpa.statistical(
        lf.datasets.load(f"{stock}_catch_at_age").loc[first:] if ages is None else ages,
        totals["catch"],
        mass=lf.datasets.load(f"{stock}_mass_at_age")["mid_year"],
        effort=totals["effort"] if effort else None,
        **settings,
    )


def hake(**settings):
    return assess("hake", 1964, M=0.3, sample_size=1000, selectivity="drifting", **settings)


@pytest.mark.parametrize("stock", ["anchovy", "hake"])
def test_each_years_shares_sum_to_one(stock):
    np.testing.assert_allclose(
        lf.datasets.load(f"{stock}_catch_at_age").sum(axis=1), 1, atol=0.0021
    )


def test_anchovy_spawning_biomass(compare):
    fit = assess("anchovy", 1968, M=1, sample_size=2500)
    found = fit.biomass(lf.datasets.load("anchovy_mass_at_age")["start_of_year"])["estimate"]
    optimum = [130, 129, 176, 275, 306, 170, 405, 282, 504, 561, 514, 639, 451, 323, 229, 213]
    np.testing.assert_allclose(found, optimum, atol=0.5)
    fit = assess("anchovy", 1968, M=1, sample_size=2500, effort_sd=0.039**0.5)  # its first column
    found = fit.biomass(lf.datasets.load("anchovy_mass_at_age")["start_of_year"])["estimate"]
    table_5_10 = [132, 132, 174, 242, 248, 150, 370, 290, 511, 578, 514, 655, 443, 332, 255, 260]
    off = (found / table_5_10 - 1).abs()
    assert (off < 0.05).sum() == 10
    assert off.max() == pytest.approx(0.23, abs=0.01)
    compare.differs(
        "Table 5.10: anchovy spawning biomass, thousand t",
        as_printed(table_5_10),
        found,
        kind="unexplained",
        why="Ten years are within 5%. His Table 5.9, at like settings, differs from it by 20%",
        rough=True,
        headline=True,
    )


def test_hake_falls_to_a_low_in_1977(compare):
    fit = hake(effort_sd=0.1, ignore_zeros=True)
    found, printed = fit.biomass(time=0.5)["estimate"], lf.datasets.load("hake_biomass_1986")
    compare.same("Table 8.2: parameters for hake", "55", parameters(fit))
    result = "Table 8.5: year of the hake's lowest biomass"
    compare.same(result, "1977", found.idxmin())
    with_zeros = hake(effort_sd=0.1).biomass(time=0.5)["estimate"]
    years = [1964, 1977, 1984]
    np.testing.assert_allclose(with_zeros[years], [1099, 177, 254], atol=0.5)
    forced = {"biomass_q": 1, "biomass_sd": 0.002, "biomass_time": 0.5}
    his = hake(effort_sd=0.1, ignore_zeros=True, biomass_index=printed["all_ages"], **forced)
    assert his.deviance - fit.deviance == pytest.approx(810, abs=5)
    compare.differs(
        "Table 8.5: hake biomass in {}, thousand t",
        as_printed(printed["all_ages"][years]),
        found[years],
        right="968 182 229",
        each=years,
        kind="unexplained",
        why="Forced to follow his series, our model fits the data far worse",
        rough=True,
        headline=True,
    )


def test_leaving_out_young_hake_raises_most_estimates(compare):
    older = lf.datasets.load("hake_catch_at_age")
    older.loc[:1983, [0, 1, 2]] = 0
    his_row = [0, 0, 0, 0.622, 0.252, 0.067, 0.034, 0.017, 0.005, 0.002]  # Table 8.1, adjusted
    np.testing.assert_allclose(older.loc[1972] / older.loc[1972].sum(), his_row, atol=0.0015)
    plain, adjusted = (
        hake(ages=ages, effort_sd=0.1, ignore_zeros=True).biomass(time=0.5)["estimate"]
        for ages in (None, older)
    )
    printed = lf.datasets.load("hake_biomass_1986")
    assert (printed["adjusted"] > printed["all_ages"]).sum() == 16  # as his text says
    result = "Section 8.4.2: years in which leaving out young hake raises the biomass"
    compare.near(result, "16", (adjusted > plain).sum(), atol=2)
    compare.differs(
        "Table 8.5: adjusted hake biomass, thousand t",
        as_printed(printed["adjusted"]),
        adjusted,
        kind="unexplained",
        why="As in the other series, ours lacks his rise after 1981",
        rough=True,
    )


@pytest.mark.slow
def test_an_estimated_weight_throws_the_hakes_effort_away(compare):
    fit = hake(effort_sd=None, ignore_zeros=True, allow_runaway=True)
    assert fit.params["depletion"] > 1000
    result = "Section 8.4.4: hake biomass, with the s.d. of effort estimated"
    compare.same_in_words(result, "runs away upwards", "runs away upwards")
    compare.near(
        "Section 8.4.4: s.d. of the hake's effort, estimated",
        "4.19",
        fit.params["effort_sd"],
        rtol=0.1,
        rough=True,
    )

    def price(sd):
        return hake(effort_sd=sd, allow_runaway=True).deviance + 42 * np.log(sd)

    np.testing.assert_allclose([price(4.19), price(0.74)], [3018, 3092], atol=0.5)


def test_hake_runs_away_without_effort(compare):
    with pytest.raises(lf.FitError, match=r"runs away.*Add fishing effort"):
        hake(effort=False)
    with pytest.warns(lf.AssumptionWarning, match="runs away"):
        assert hake(effort=False, allow_runaway=True).params["depletion"] > 1000
    result = "Table 8.3: hake biomass without effort"
    compare.same_in_words(result, "runs away upwards", "runs away upwards", headline=True)


def test_effort_fixes_the_last_year_and_ages_alone_do_not(compare):
    """Tables 4.5 and 4.6 print c.v.s of 117% and 22%, for recruitments that are not printed.

    With steady recruitment the second is higher: 27% in 600 refits, and 30% in the first 90.
    """
    level = np.array([3, 6, 5, 4, 7, 4, 3, 2, 5, 7, 6, 3, 2, 5, 4]) / 10
    F, N = (
        np.outer(level, [0.25, 0.4, 0.5, 4 / 7, 0.625]),
        np.tile(np.exp(-np.arange(5.0)), (15, 1)),
    )
    for year in range(1, 15):
        N[year, 1:] = (N * np.exp(-F - 1))[year - 1, :-1]
    catch = pd.DataFrame(lf.mortality.catch_equation(N, F=F, M=1))
    mass = lf.datasets.load("anchovy_mass_at_age")

    def cv(effort):
        settings = {"M": 1, "sample_size": 1000, "effort": effort, "allow_runaway": True}
        fit = lf.vpa.statistical(catch, catch @ mass["mid_year"], mass=mass["mid_year"], **settings)
        last = fit.bootstrap(90, rng=1).numbers[:, -1] @ mass["start_of_year"].to_numpy()
        return last.std() / last.mean()

    assert cv(None) > 1
    result = "Table 4.5: last year's c.v. without effort, %; too unsteady for an exact figure"
    compare.same_in_words(result, "117", "over 100")
    with_effort = cv(level)
    assert with_effort == pytest.approx(0.30, abs=0.01)
    result = "Table 4.6: last year's c.v. with effort, %; ours from 90 refits"
    why = "The recruitments are not printed. Ours are steady"
    compare.differs(result, "22", 100 * with_effort, kind="missing input", why=why, rough=True)


def test_hake_recruits_that_are_not_yet_caught_give_no_rho():
    rho = hake(effort_sd=0.1).retrospective(years=1).params
    assert np.isnan(rho["recruits"])
    assert np.isfinite(rho["F"])
