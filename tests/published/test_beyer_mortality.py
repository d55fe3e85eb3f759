"""Beyer, Kirchner and Holtzhausen (1999): the simulation, and what was found with it."""

import numpy as np
import pytest

import linefish as lf
from tests.published.comparison import as_printed
from tests.support import quietly

STEENBRAS = {"linf": 70, "k": 0.083, "t0": -2.4, "l50": 38, "steepness": 0.5, "width": 2.5}


def simulate(**settings):
    return lf.mortality.simulate_lengths(**{**STEENBRAS, **settings})


def equation_9(fish, linf=70, k=0.083, between=(45, 55)):
    return lf.mortality.size_specific(fish["lower"], fish["count"], linf=linf, k=k, between=between)


def equation_6(fish, linf=70):
    return lf.mortality.length_converted(
        fish["lower"], fish["count"], linf=linf, k=0.083, between=(45, 55), method="beyer"
    )


def line(compare, figure, fit, slope, intercept, right=None):
    """Set a fit beside a printed line. `right` is the intercept, where that was misprinted."""
    found = fit.params["intercept"]
    compare.same(f"Figure {figure}: slope", slope, fit.slope)
    if right:
        compare.differs(
            f"Figure {figure}: intercept", intercept, found, kind="misprint", right=right
        )
    else:
        compare.same(f"Figure {figure}: intercept", intercept, found)


@pytest.mark.parametrize(
    ("figure", "truth", "equation", "printed"),
    [
        ("7(a)", {"M_inf": 0.3, "cv": 0}, equation_9, ("2.59", "7.66")),
        ("7(b)", {"M_inf": 0.3, "cv": 0}, equation_6, ("4.01", "-10.6")),
        ("7(c)", {"M": 0.4, "cv": 0}, equation_6, ("3.78", "-8.91", "-9.61")),
        ("7(d)", {"M": 0.4, "cv": 0}, equation_9, ("2.42", "7.83")),
        ("8(a)", {"M_inf": 0.3, "cv": 0.116}, equation_9, ("2.21", "7.45")),
        ("8(b)", {"M_inf": 0.3, "cv": 0.116}, equation_6, ("3.48", "-8.89")),
        ("8(c)", {"M": 0.4, "cv": 0.116}, equation_6, ("3.08", "-7.40")),
        ("8(d)", {"M": 0.4, "cv": 0.116}, equation_9, ("1.93", "7.49")),
    ],
)
def test_figures_7_and_8(compare, figure, truth, equation, printed):
    line(compare, figure, equation(simulate(**truth)), *printed)


def test_spread_in_length_makes_the_estimate_a_tenth_too_low(compare):
    found = [equation_9(simulate(M_inf=0.3, cv=cv)).params["M_inf"] for cv in (0, 0.116)]
    result = r"Section 3.4.1: estimate of a true $M_\infty$ of 0.3, {} spread in length"
    compare.same(result, "0.30 0.27", found, each=["without", "with"], headline=True)


def test_figures_10_and_11(compare):
    fit = equation_9(simulate(k=0.2, t0=0, cv=0.1, M_inf=0.3), k=0.2)
    line(compare, "10(b)", fit, "0.508", "6.52")
    line(compare, "11(a)", equation_9(simulate(cv=0.116, M_inf=0.3), linf=80), "2.92", "6.90")
    line(compare, "11(b)", equation_6(simulate(cv=0.116, M=0.4), linf=85), "5.44", "17.5", "-17.5")


def test_the_tail(compare):
    fish, sizes = simulate(cv=0.116, M_inf=0.285), (70, 77.5, 80)
    shares = [fish["count"][fish["lower"] >= size].sum() / 100 for size in sizes]
    result = "Section 3.4.1: share of the catch from {} cm"
    compare.same(result, "0.0011 0.00010 0.00004", shares, each=sizes)
    M_inf = equation_9(fish, 80, between=(45, 70)).params["M_inf"]
    compare.same(r"Section 3.4.2: $M_\infty$ with $L_\infty$ taken as 80 cm", "0.307", M_inf)


# c.v., k; then the bias (%) in M_inf / k and in M_inf, for linf 77 and for linf 63.
TABLE_2 = [
    (0.025, 0.05, 16, -7.1, -23, -7.2),
    (0.025, 0.10, 8.5, -13, -19, -2.7),
    (0.025, 0.20, 5.7, -15, -11, 7.1),
    (0.025, 0.40, -12, -30, 7.2, 29),
    (0.05, 0.05, 11, -11, -25, -10),
    (0.05, 0.10, 7.5, -14, -20, -3.4),
    (0.05, 0.20, 6.1, -15, -11, 7.4),
    (0.05, 0.40, -13, -30, 6.7, 28),
    (0.1, 0.05, -1.9, -22, -31, -17),
    (0.1, 0.10, 7.6, -14, -22, -6.2),
    (0.1, 0.20, 8.4, -13, -9.2, 8.9),
    (0.1, 0.40, -15, -32, 5.3, 26),
    (0.125, 0.05, -7.3, -26, -34, -20),
    (0.125, 0.10, 4.6, -16, -23, -8.0),
    (0.125, 0.20, 9.9, -12, -8.3, 10),
    (0.125, 0.40, -9.8, -28, 8.6, 30),
]


def biases(cv, k, usual=(45, 55)):
    """The ranges of lengths are the footnotes', or else the usual one."""
    fish, found = simulate(cv=cv, k=k, t0=0, M_inf=0.3), []
    high = (42.5, 52.5) if k == 0.1 and cv < 0.1 else usual
    low = {0.05: (40, 50), 0.1: (42.5, 52.5)}.get(k, usual)
    for linf, error, between in ((77, 0.8, high), (63, 1.2, low)):
        with quietly():
            M_inf = equation_9(fish, linf, error * k, between).params["M_inf"]
        found += [100 * (M_inf / error / 0.3 - 1), 100 * (M_inf / 0.3 - 1)]
    return found


def test_table_2(compare):
    found = np.array([biases(*row[:2]) for row in TABLE_2])
    cells = as_printed([row[2:] for row in TABLE_2])
    compare.same("Table 2: bias (%) from errors in growth", cells, found, headline=True)
    as_noted = [biases(*row[:2], usual=(40, 55)) for row in TABLE_2]
    compare.differs("Table 2: the range of lengths in its note", cells, as_noted, kind="misprint")


@pytest.mark.parametrize(
    ("k", "plain", "linf", "straight"), [(0.1, -11, 81, 8), (0.05, -25, 93, 11)]
)
def test_the_straight_line_asymptote(compare, k, plain, linf, straight):
    fish = simulate(cv=0.15, k=k, M_inf=0.3)
    fit = lf.mortality.straight_line_linf(fish["lower"], fish["count"], between=(45, 65))
    found = {
        "bias, %": 100 * (equation_9(fish, k=k).params["M_inf"] / 0.3 - 1),
        r"straight-line $L_\infty$, cm": fit.params["linf"],
        "bias with that length, %": 100 * (fit.params["M_inf_over_k"] * k / 0.3 - 1),
    }
    result = f"Section 3.4.2, c.v. 0.15, ratio {0.3 / k:.0f}: {{}}"
    compare.same(result, f"{plain} {linf} {straight}", list(found.values()), each=found)


def test_varying_recruitment(compare):
    """Section 3.4.3 has a mean of 0.267 and a c.v. of 8.6% from 100 runs, each good to 2 s.e."""
    with quietly():
        M_inf = [
            equation_9(simulate(cv=0.116, M_inf=0.3, recruitment_cv=0.5, rng=seed)).params["M_inf"]
            for seed in range(300)
        ]
    mean, result = np.mean(M_inf), r"Section 3.4.3: {} of $M_\infty$ as recruitment varies"
    compare.near(result.format("mean"), "0.267", mean, atol=0.0046, rough=True)
    compare.near(result.format("c.v. (%)"), "8.6", 100 * np.std(M_inf) / mean, atol=1.2, rough=True)


def test_equation_13_and_the_kob(compare):
    constant = lf.mortality.mortality_at_length(1, M_inf=0.29, linf=70)
    compare.same("Equation 13: the steenbras's $M$ times its length", "20", constant)
    kob = lf.mortality.mortality_at_length(103, M_inf=0.29, linf=70)
    compare.same(r"Section 3.5: the kob's $M_\infty$", "0.2", kob, headline=True)
