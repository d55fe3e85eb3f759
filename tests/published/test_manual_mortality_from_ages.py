"""Sparre and Venema (1998), sections 4.2 to 4.4.4, 4.6 and 4.7."""

import numpy as np

import linefish as lf
from linefish import mortality
from tests.published.comparison import as_printed

WHOLE_MILLIONS = "The catches are printed to whole millions, which could hide it."


def test_the_sums_of_section_4_2(compare):
    start = mortality.survivors(100_000, 1.5, 0.4)
    catch = mortality.catch_equation(start, F=0.6, M=0.9, years=0.4)
    compare.same("Section 4.2: catch in 0.4 years", "9905", catch)
    compare.same("Section 4.2: mean number alive", "41269", mortality.mean_numbers(54881, 1.5, 0.4))
    years, F, M = np.array([[0.5, 0.5, 6], [0, 0.5, 1], [2, 1, 0.5]])
    alive = 100_000 * mortality.survivorship((F + M) * years)
    assert alive[0].round() == 100_000
    compare.same(
        "Section 4.2: alive at the start of period {}", "36788 17377", alive[1:], each="23"
    )
    caught = mortality.catch_equation(alive, F=F, M=M, years=years)
    assert caught[0].round() == 0
    compare.same("Section 4.2: catch in period {}", "6470 11583", caught[1:], each="23")


def test_whiting(compare):
    whiting = lf.datasets.load("whiting_catch_at_age")
    printed, means = [488, 612, 601, 237, 62.3, 15.7, 4.7, 1.4], whiting.mean()
    result = "Table 4.4.3.1: mean catch at each age but 2, millions"
    compare.same(result, as_printed(printed[:2] + printed[3:]), means.drop(2))
    result = "Table 4.4.3.1: mean catch at age 2, millions"
    compare.differs(result, "601", means[2], kind="unexplained", why=WHOLE_MILLIONS)

    def with_reach(catch):
        fit = mortality.catch_curve(whiting.columns, catch, between=(3, 7))
        return fit.params["Z"], fit.confint().loc["Z", "upper"] - fit.params["Z"]

    Z, reach = with_reach(means)
    compare.same("Table 4.4.3.1: whiting $Z$ from a catch curve", "1.28", Z, headline=True)
    assert round(with_reach(printed)[1], 2) == 0.07
    result, why = "Section 4.4.3: the ± of the whiting's $Z$", "The rounded means give it."
    compare.differs(result, "0.07", reach, kind="rounding", why=why, right="0.08")


def test_whiting_year_by_year(compare):
    whiting, result = lf.datasets.load("whiting_catch_at_age"), "Table 4.4.3.1: $Z$ in {}"
    Z = whiting.apply(
        lambda row: mortality.catch_curve(row.index, row, between=(3, 6)).params["Z"], axis=1
    )
    compare.same(result, "1.25 1.33 1.40 1.12", Z.loc[1977:], each=Z.loc[1977:].index)
    logs = np.log(whiting.loc[:, 3:6]).round(2)
    from_rounded = (-np.polyfit(logs.columns, logs.T, 1)[0]).round(2)
    assert from_rounded[[0, 2]].tolist() == [1.88, 1.37]
    why = "Logarithms rounded to two decimals give it."
    compare.differs(result.format(1974), "1.88", Z[1974], kind="rounding", why=why, right="1.87")
    compare.differs(result.format(1975), "1.16", Z[1975], kind="misprint", right="1.26")
    compare.differs(
        result.format(1976), "1.36", Z[1976], kind="unexplained", why=WHOLE_MILLIONS, right="1.37"
    )


def test_the_gulf_of_thailand(compare):
    scad = lf.datasets.load("thailand_scad")
    from_lengths = 1.16 * (20 - scad["mean_length"]) / (scad["mean_length"] - 10)
    assert scad["Z"].tolist() == from_lengths.round(2).tolist()
    unrounded = mortality.z_on_effort(scad["effort"], from_lengths)
    assert unrounded.params.round(3).tolist() == [2.035, 0.253]
    fit = mortality.z_on_effort(scad["effort"], scad["Z"])
    result, ends = "Section 4.6, Gulf of Thailand: ", ["lower", "upper"]
    compare.same(
        "Section 4.6: scad $M$ from $Z$ on effort", "2.034", fit.params["M"], headline=True
    )
    compare.same(result + "$q$", "0.2532", fit.params["q"])
    compare.same(result + "{} limit of $q$", "0.13 0.38", fit.confint().loc["q"], each=ends)
    lower, upper = fit.confint().loc["M"]
    compare.same(result + "upper limit of $M$", "2.70", upper)
    assert round(lower - fit.params["M"] + 2.03, 2) == 1.36
    why = "$M$ rounded to 2.03 gives it."
    compare.differs(result + "lower limit of $M$", "1.36", lower, kind="rounding", why=why)


def test_paulys_table(compare):
    printed = {
        (10, 5): "0.24 0.7 1.1 1.7",
        (80, 5): "0.14 0.38 0.6 1.0",
        (200, 5): "0.10 0.30 0.47 0.7",
        (10, 25): "0.51 1.5 2.3 3.6",
        (80, 25): "0.29 0.8 1.3 2.0",
        (200, 25): "0.22 0.6 1.0 1.6",
    }
    texts = " ".join(printed.values()).split()
    found = [
        mortality.pauly(linf_cm=linf, k=k, temperature=temperature)
        for linf, temperature in printed
        for k in (0.1, 0.5, 1, 2)
    ]
    result = "Table 4.7.2.1: Pauly's $M$"
    odd = f"{result} at 80 cm, $k$ = 0.5, 5 °C"
    compare.differs(odd, texts.pop(5), found.pop(5), kind="misprint", right="0.39")
    compare.same(f"{result}, all cells but one", " ".join(texts), found)
    assert round(mortality.pauly(linf_cm=80, k=0.5, temperature=25), 2) == 0.82


def test_rikhter_and_efanov(compare):
    found = [mortality.rikhter_efanov(age) for age in (4 / 12, 8 / 12, 1, 5, 10)]
    compare.same("Section 4.7.3: Rikhter and Efanov's $M$", "3.2 1.9 1.4 0.3 0.1", found)


def test_the_life_spans_of_table_4_7_1_1(compare):
    ages = (5, 6, 8, 10, 15, 20)
    M = np.array([mortality.natural_mortality(max_age=age).params["Alagaraja"] for age in ages])
    result = "Table 4.7.1.1: $M$ if {} live to {} years"
    compare.same(result.format("1%", "5, 6, 8, 10, 15 or 20"), "0.92 0.77 0.58 0.46 0.31 0.23", M)
    rarer = M * np.log(0.001) / np.log(0.01)
    compare.same(result.format("0.1%", "5, 6 or 8"), "1.38 1.15 0.86", rarer[:3])
    result = result.format("0.1%", "10, 15 or 20")
    compare.differs(result, "0.77 0.69 0.63", rarer[3:], kind="misprint", right="0.69 0.46 0.35")
