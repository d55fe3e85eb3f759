"""Butterworth et al. (1989): curves and growth."""

import numpy as np

import linefish as lf

CISCO = lf.datasets.load("cisco_weights")


def cisco(model):
    return lf.growth.fit(CISCO["age"], CISCO["mass"], model=model)


def test_table_1_totals():
    elf = lf.datasets.load("elf_catch_at_age")
    assert elf.index.tolist() == list(range(1956, 1977))
    assert elf.columns.tolist() == list(range(2, 11))
    assert elf.sum().tolist() == [7732, 21361, 8023, 1796, 639, 147, 75, 34, 60]
    assert elf.loc[[1964, 1966], 5:7].to_numpy().tolist() == [[39, 9, 3], [4, 15, 2]]


def test_table_5_slope():
    total = lf.datasets.load("elf_catch_at_age").sum().loc[3:]
    assert round(lf.stats.linear(total.index, np.log(total)).params["slope"], 2) == -0.95


def test_the_example_of_appendix_iii(compare):
    shown, counted = (
        lf.stats.runs_test([1 if sign == "+" else -1 for sign in signs])
        for signs in ("++---+++--+++", "++---+++--++++")
    )
    assert shown.runs == counted.runs == 5
    result = "Table A3.1: chance of at most 5 runs, for (5, 8) and (5, 9)"
    compare.same(result, "0.152 0.119", [shown.p_value, counted.p_value])
    result = "Appendix III: chance of so few runs in the example"
    compare.differs(result, "0.119", shown.p_value, kind="misprint")


def test_the_misprinted_cells_of_table_a3_1(compare):
    def chance(minus, plus, runs):
        """The first run of each sign takes all the signs that the later runs can spare."""
        lengths = np.ones(runs, dtype=int)
        lengths[:2] += plus - (runs + 1) // 2, minus - runs // 2
        test = lf.stats.runs_test(np.repeat(np.resize([1, -1], runs), lengths))
        assert test.runs == runs
        return test.p_value

    cells = [(4, 7, 7), (4, 7, 8), (6, 8, 5), (6, 9, 9), (6, 10, 7), (7, 9, 12), (8, 10, 6)]
    compare.differs(
        "Table A3.1: seven cells",
        "0.837 0.954 0.096 0.782 0.288 0.973 0.046",
        [chance(*cell) for cell in cells],
        kind="misprint",
        right="0.833 0.955 0.086 0.762 0.287 0.975 0.048",
    )


def table_a5_1(compare, curve, entries):
    """An entry has the printed value, ours, and what ours rounds to if those differ."""
    for name, (printed, ours, *right) in entries.items():
        if right:
            result, why = f"Table A5.1, {curve}: {name}", "Only the last digit differs."
            compare.differs(result, printed, ours, kind="unexplained", why=why, right=right[0])
        else:
            compare.same(f"Table A5.1, {curve}: {name}", printed, ours)


def test_table_a5_1_schnute(compare):
    fit = cisco("schnute")
    marks = fit.landmarks()
    entries = {
        "sum of squares": ("398.0", fit.rss),
        "$y_1$": ("97.8", fit.params["y1"]),
        "$y_2$": ("538.2", fit.params["y2"]),
        "$a$": ("0.58", fit.params["a"]),
        "$b$": ("-0.19", fit.params["b"]),
        "$t^*$": ("3.22", marks["inflection_age"]),
        r"$y_\infty$": ("544.1", marks["linf"]),
        "$y^*$": ("217.7", marks["inflection_size"], "217.6"),
        "region": ("8", fit.region),
    }
    table_a5_1(compare, "Schnute", entries)


def test_table_a5_1_gompertz(compare):
    fit = cisco("gompertz")
    linf, rate, steepest = fit.params
    y1, y2, y_turn = fit.predict([2, 11, steepest])
    entries = {
        "sum of squares": ("423.1", fit.rss),
        "$y_1$": ("95.1", y1, "95.0"),
        "$y_2$": ("539.9", y2),
        "$a$": ("0.54", rate),
        "$t^*$": ("3.05", steepest),
        r"$y_\infty$": ("547.6", linf),
        "$y^*$": ("201.4", y_turn),
        "region": ("8", lf.growth.schnute_region(rate, 0, y1=y1, y2=y2, t1=2, t2=11)),
    }
    table_a5_1(compare, "Gompertz", entries)


def test_table_a5_1_putter(compare):
    fit = cisco("putter")
    linf, rate, origin = fit.params
    steepest = origin + np.log(3) / rate
    y1, y2, y_turn = fit.predict([2, 11, steepest])
    entries = {
        "sum of squares": ("615.3", fit.rss),
        "$y_1$": ("90.3", y1),
        "$y_2$": ("543.3", y2),
        "$a$": ("0.46", rate),
        "$t_0$": ("0.27", origin),
        "$t^*$": ("2.68", steepest),
        r"$y_\infty$": ("555.5", linf),
        "$y^*$": ("164.6", y_turn),
        "region": ("1", lf.growth.schnute_region(rate, 1 / 3, y1=y1, y2=y2, t1=2, t2=11)),
    }
    table_a5_1(compare, "Putter No. 2", entries)


def test_appendix_v_f_test(compare):
    test = lf.stats.f_test(cisco("gompertz"), cisco("schnute"))
    assert test.df == (1, 6)
    assert round((423.1 - 398.0) / (398.0 / 6), 3) == 0.378
    result, why = "Appendix V: the F test's statistic", "The rounded sums of squares give it."
    compare.differs(result, "0.378", test.statistic, kind="rounding", why=why, right="0.379")
