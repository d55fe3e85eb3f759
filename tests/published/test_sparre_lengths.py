"""Sparre and Venema (1998), sections 4.4.5 to 4.5.4."""

import numpy as np
import pytest

import linefish as lf
from tests.published.comparison import as_printed

GOATFISH = {"linf": 23.1, "k": 0.59}
YEARS = (1960, 1970, 1980)
# The points of Tables 4.4.5.1 and 4.4.6.1 from 13 to 20 cm, which the source rounds and then fits.
CONVERTED = [1.49, 1.67, 1.88, 2.12, 2.40, 2.74, 3.15], [8.15, 7.83, 7.13, 5.89, 5.48, 2.94, 1.44]
CUMULATED = [2.31, 2.21, 2.09, 1.96, 1.81, 1.63, 1.41], [7.35, 6.86, 6.12, 5.19, 4.45, 2.56, 1.79]
ROUNDED_POINTS = {"kind": "rounding", "why": "The source fits points rounded to two decimals."}


def goatfish(method, top):
    fish = lf.datasets.load("goatfish_lengths")
    return method(fish["lower"], fish["count"], between=(13, top), **GOATFISH)


def with_reach(fit):
    return [fit.params["Z"], fit.confint().loc["Z", "upper"] - fit.params["Z"]]


def printed_line(points, n):
    return lf.stats.linear(*(values[:n] for values in points))


def test_the_length_converted_catch_curve(compare):
    fit = goatfish(lf.mortality.length_converted, 20)
    result, (Z, reach) = "Table 4.4.5.1, 13 to 20 cm: ", with_reach(fit)
    name = "Table 4.4.5.1: goatfish $Z$ from a length-converted catch curve"
    compare.same(name, "4.19", Z, headline=True)
    assert round(np.ptp(printed_line(CONVERTED, 7).confint().loc["slope"]) / 2, 2) == 0.76
    compare.differs(result + "the ± of $Z$", "0.76", reach, right="0.77", **ROUNDED_POINTS)
    compare.same(result + "ages", as_printed(CONVERTED[0], ".2f"), fit.x)
    rest = as_printed(np.delete(CONVERTED[1], 1))
    compare.same(result + "log catch rates but one", rest, np.delete(fit.y, 1))
    assert round(np.log(493 / 0.197), 2) == 7.83
    result, why = "Table 4.4.5.1: log catch rate at 14 cm", "The rounded 0.197 years gives it."
    compare.differs(result, "7.83", fit.y[1], kind="rounding", why=why, right="7.82")


def test_the_variance_of_the_slope_to_19_cm(compare):
    variance = printed_line(CONVERTED, 6).se["slope"] ** 2
    result = "Table 4.4.5.1, 13 to 19 cm: variance of the slope"
    compare.differs(result, "1.198", variance, kind="misprint", right="0.198")


def test_jones_and_van_zalinge(compare):
    fit = goatfish(lf.mortality.jones_van_zalinge, 20)
    Z, reach = with_reach(fit)
    compare.same("Table 4.4.6.1: goatfish $Z$ by Jones and van Zalinge", "3.84", Z, headline=True)
    compare.same("Table 4.4.6.1, 13 to 20 cm: the ± of $Z$", "0.50", reach)
    result = "Table 4.4.6.1: catch above 6, 13 and 19 cm"
    compare.same(result, "3816 1563 6", np.exp(fit.classes["y"][[6, 13, 19]]))


@pytest.mark.parametrize(
    ("result", "method", "points", "per_Z", "printed"),
    [
        ("4.4.5.1: $Z$", "length_converted", CONVERTED, -1, [2.64, 3.61, 3.20, 4.03]),
        ("4.4.6.1: $Z/k$", "jones_van_zalinge", CUMULATED, 1 / 0.59, [5.61, 6.20, 5.98, 6.86]),
    ],
)
def test_the_shorter_ranges(compare, result, method, points, per_Z, printed):
    slopes = np.array([printed_line(points, n).params["slope"] for n in range(3, 7)])
    assert abs(slopes).round(2).tolist() == printed
    Z = [goatfish(getattr(lf.mortality, method), top).params["Z"] for top in range(16, 20)]
    found = np.multiply(Z, per_Z)
    assert found == pytest.approx(slopes, rel=0.025)
    result = f"Table {result} over the shorter ranges"
    compare.differs(result, as_printed(printed, ".2f"), abs(found), **ROUNDED_POINTS)


def test_mean_lengths(compare):
    fits = [
        lf.mortality.mean_length(year["lower"], year["count"], linf=100, k=0.3, full_length=45)
        for _, year in lf.datasets.load("simulated_three_decades").groupby("year")
    ]
    assert [fit.measured for fit in fits] == [1500, 1098, 680]
    means, Z = [fit.mean for fit in fits], [fit.params["Z"] for fit in fits]
    compare.same("Table 4.5.0.1: fish measured", "1500 1098 680", [fit.measured for fit in fits])
    compare.same("Table 4.5.0.1: mean length in {}, cm", "63.44 58.90 56.21", means, each=YEARS)
    compare.same("Table 4.5.0.1: $Z$ in {}", "0.6 0.9 1.2", Z, each=YEARS)


def test_mean_ages(compare):
    Z = lf.mortality.beverton_holt_z([3.65, 3.11, 2.84], start=2)
    compare.same("Table 4.5.2.1: $Z$ from the mean age in {}", "0.6 0.9 1.2", Z, each=YEARS)


def test_powell_and_wetherall(compare):
    fish = lf.datasets.load("powell_wetherall_example")
    fit = lf.mortality.powell_wetherall(fish["lower"], fish["count"], between=(23, 43))
    line = [fit.intercept, fit.slope]
    compare.same("Table 4.5.4.1: {}", "11.671 -0.2349", line, each=["intercept", "slope"])
    result, found = "Table 4.5.4.1: {} by Powell and Wetherall", fit.params[["linf", "Z_over_k"]]
    compare.same(result, "49.7 3.26", found, each=[r"$L_\infty$ (cm)", "$Z/k$"], headline=True)
    result = "Table 4.5.4.1: mean length beyond 3, 23 and 43 cm"
    compare.same(result, "18.101 6.279 1.462", fit.classes["y"][[3, 23, 43]])
