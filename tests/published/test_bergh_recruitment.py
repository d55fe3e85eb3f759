"""Bergh (1986), sections 7.7 to 7.11 and 8.5."""

from functools import cache

import numpy as np
import pytest

import linefish as lf
from linefish.datasets import load

pytestmark = pytest.mark.filterwarnings("ignore::linefish.AssumptionWarning")
NO_MASSES = "The masses at age are not printed"
OTHER_STOCK = "Our biomass differs from his Table 8.5, on which this rests"


def at_new_year(mass):
    """The share of each mid-year mass that a fish has at the start of the year, interpolated."""
    return np.interp(mass.index - 0.5, mass.index, mass) / mass


def pilchard(spawners_weighed_early=False):
    """His curve, with a scaled so that a times SB/R is his, and the assumed life of a pilchard."""
    fish = load("pilchard_mass_at_age")
    maturity = fish["maturity"] * (at_new_year(fish["mass"]) if spawners_weighed_early else 1)
    life = {"mass": fish["mass"], "selectivity": np.ones(8), "maturity": maturity, "M": 0.5}
    one = lf.per_recruit.AgeStructured(fish.index, **life)
    curve = lf.recruitment.Curve(a=0.0465 / 0.00976 / one.spawning_biomass(0), b=0.000644)
    model = lf.projection.Model(fish.index, **life, recruitment=curve, sigma=0.6)
    return lf.recruitment.msy(curve, one).params, model


def test_the_pilchards_carrying_capacity(compare):
    K = lf.recruitment.Curve(a=0.0465, b=0.644).equilibrium(1 / 0.00976)
    compare.same("Section 7.9: pilchard $K$, million t", "2.42", K)


def test_the_pilchards_msy_from_his_curve(compare):
    middle, early = pilchard()[0], pilchard(spawners_weighed_early=True)[0]
    assert middle["msy"] == pytest.approx(392, abs=0.5)  # calculated independently
    assert middle["msyl"] == pytest.approx(1051, abs=1)
    result = "Section 7.7: pilchard {} from his printed curve, thousand t"
    assert early["msy"] == pytest.approx(442, rel=0.05)
    why = f"{NO_MASSES}. With lighter spawners ours is {early['msy']:.0f}"
    layout = {"rough": True, "headline": True}
    compare.differs(
        result.format("MSY"), "442", middle["msy"], kind="missing input", why=why, **layout
    )
    compare.near(result.format("MSYL"), "1020", middle["msyl"], rtol=0.05, rough=True)


@pytest.mark.slow
def test_the_pilchards_catch_at_risk_from_his_curve(compare):
    def safe(model):
        return lf.projection.largest_catch(model, risk=0.1, start_depletion=0.5, n=2000, rng=1)

    middle, early = (safe(pilchard(choice)[1]).params["catch"] for choice in (False, True))
    assert (middle, early) == pytest.approx((253.5, 287), rel=0.03)
    compare.differs(
        "Section 7.10: pilchard catch at 10% risk from his printed curve, thousand t",
        "255",
        middle,
        kind="missing input",
        why=f"{NO_MASSES}. With lighter spawners ours is about {round(early, -1):.0f}",
        rough=True,
        headline=True,
    )


def test_our_own_assessment_of_the_pilchard_gives_less(compare):
    own, fish = load("pilchard_stock_recruit"), load("pilchard_mass_at_age")
    curve = lf.recruitment.fit(own["stock"], own["recruits"], measurement_share=0.5)
    life = {"mass": fish["mass"], "selectivity": np.ones(8), "maturity": fish["maturity"], "M": 0.5}
    best = lf.recruitment.msy(curve, lf.per_recruit.AgeStructured(fish.index, **life))
    compare.differs(
        "Section 7.7: pilchard MSY from our own assessment, thousand t",
        "442",
        best.params["msy"],
        right="208",
        kind="missing input",
        why="His estimates of the stock are not tabulated. Ours are smaller: see chapter 20",
        rough=True,
        headline=True,
    )


@cache
def hake(M=0.3, year=1984):
    """His assessment and curve, and what they give with the selectivity of one year."""
    totals, mass = load("hake_catch_effort").set_index("year"), load("hake_mass_at_age")["mid_year"]
    mass = mass / 1000
    fit = lf.vpa.statistical(
        load("hake_catch_at_age"),
        totals["catch"],
        mass=mass,
        M=M,
        sample_size=1000,
        effort=totals["effort"],
        effort_sd=0.1,
        selectivity="drifting",
        ignore_zeros=True,
    )
    spawning = (mass.index >= 4) * at_new_year(mass)
    stock, recruits = fit.biomass(mass * spawning)["estimate"], fit.recruits()["estimate"]
    years = slice(1964, 1981)
    curve = lf.recruitment.fit(stock.loc[years], recruits.loc[years], measurement_share=0.5)
    life = {"mass": mass, "selectivity": fit.selectivity.loc[year], "maturity": spawning, "M": M}
    best = lf.recruitment.msy(curve, lf.per_recruit.AgeStructured(mass.index, **life)).params
    return {**best, "status": stock[1984] / best["msyl"]}


def test_the_hakes_msy_at_his_settings(compare):
    found, earlier = hake(), hake(year=1980)
    ours = [found["msy"], found["msyl"], found["K"], earlier["msy"]]
    np.testing.assert_allclose(ours, [130, 270, 653, 143], atol=0.5)  # calculated independently
    compare.differs_in_words(
        "Section 8.5.1: hake MSY, thousand t",
        "142",
        f"{found['msy']:.0f} to {earlier['msy']:.0f}",
        kind="missing input",
        why="He does not say which year's selectivity he used. Ours are for 1984 and 1980",
        headline=True,
    )
    compare.near(
        "Section 8.5.1: hake MSYL, thousand t", "259", found["msyl"], rtol=0.05, rough=True
    )
    for name, key, printed in (
        ("$K$, thousand t", "K", "530"),
        ("stock over MSYL", "status", "0.56"),
    ):
        result = f"Section 8.5.1: hake {name}"
        compare.differs(
            result,
            printed,
            found[key],
            kind="unexplained",
            why=OTHER_STOCK,
            rough=True,
            headline=key == "status",
        )


def test_a_higher_M_moves_the_hakes_status_more_than_its_msy(compare):
    low, high = hake(), hake(M=0.4)
    assert high["status"] / low["status"] - 1 > abs(high["msy"] / low["msy"] - 1)
    compare.differs(
        "Section 8.5.1: hake {}, with $M$ = 0.4",
        "142 545 0.68",
        [high["msy"], high["K"], high["status"]],
        each=["MSY", "$K$", "stock over MSYL"],
        right="124 701 0.50",
        kind="unexplained",
        why=OTHER_STOCK,
        rough=True,
    )


def test_the_hakes_quota_and_its_exponent(compare):
    quota = lf.recruitment.f01_quota(145, msy=142, msyl=259, K=530)
    exponent = np.log(quota / 145 * 259 / 142) / np.log(0.9)
    compare.same("Section 8.5.4: exponent of the quota", "1.046", exponent)
    result = "Section 8.5.4: hake quota from his estimates, thousand t"
    compare.differs(
        result,
        "70",
        quota,
        right="71",
        kind="unexplained",
        why="He may have rounded to the nearest ten",
    )


def test_the_hakes_printed_curve_gives_its_K_but_not_its_msyl(compare):
    mass = load("hake_mass_at_age")["mid_year"] / 1000
    life = lf.per_recruit.AgeStructured(
        mass.index,
        mass=mass,
        selectivity=lf.stats.logistic_ogive(np.arange(10), 2, 1 / 3),  # assumed
        maturity=(mass.index >= 4) * at_new_year(mass),
        M=0.3,
    )
    found = lf.recruitment.msy(lf.recruitment.Curve(a=13, b=0.0054), life).params
    result = "Section 8.5.2: hake {} from the curve printed there, thousand t"
    compare.near(result.format("$K$"), "530", found["K"], rtol=0.03)
    assert found["msyl"] == pytest.approx(200, abs=5)
    why = "He calls those values only typical, and Table 8.6 has another MSY for them"
    compare.differs(result.format("MSYL"), "259", found["msyl"], kind="missing input", why=why)
