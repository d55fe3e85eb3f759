"""Bergh (1986), chapter 6 and sections 7.1 to 7.5 and 7.9."""

import itertools
from functools import cache

import numpy as np
import pytest

import linefish as lf
from linefish.datasets.generated._pilchard import assess
from linefish.teaching.chapters.ch19_guano.explorers import unfished_pilchard
from tests.published.comparison import as_printed, parameters

LANDINGS = lf.datasets.load("pilchard_landings")["catch"]
REPLACEMENT = 0.00976  # equation 7.27
GAIN = 0.0465 / REPLACEMENT  # equation 7.26
HIS = {"selectivity": "asymptotic", "sample_size": 1000, "effort": None, "allow_runaway": True}

# Tables 6.4 and 6.5 by r, M and T. A period of 0 stands for his asterisk: no lasting cycle.
CELLS = list(itertools.product([1, 1.5, 2], [0.05, 0.1, 0.2], [2, 3, 4]))
PERIODS = [
    [[0, 10, 14], [0, 0, 13], [0, 0, 0]],
    [[6, 11, 16], [5, 10, 16], [5, 9, 12]],
    [[7, 12, 16], [6, 10, 15], [6, 9, 12]],
]
AMPLITUDES = [
    [[0, 0.1, 0.19], [0, 0, 0.25], [0, 0, 0]],
    [[0.08, 0.16, 0.29], [0.11, 0.25, 0.41], [0.19, 0.32, 0.45]],
    [[0.1, 0.21, 0.36], [0.15, 0.33, 0.54], [0.22, 0.53, 0.61]],
]


def setting(r, M, T):
    return f"$r$ = {r}, $T$ = {T}, $M_b$ = {M}"


def colony_root(r, M, T):
    """The largest root of equation 6.13, or with no M of 6.12, made linear at its steady state."""
    survival = np.exp(-M)
    roots = np.roots([1, -survival, *[0] * (T - 2), r - 2 * (1 - survival)])
    return roots[abs(roots).argmax()]


def share_of_peaks_from_5_5_to_7_years(gain, curve):
    model = unfished_pilchard(gain, curve).replace(sigma=0.2, centre="median")
    runs = lf.projection.project(model, start_depletion=1, effort=0, years=77, n=1000, rng=1)
    periods = 78 / (abs(np.fft.rfft(runs.recruits, axis=0))[1:-1].argmax(axis=0) + 1)
    return np.mean((periods >= 5.5) & (periods <= 7))


@cache
def at_his_settings(ignore_zeros=True, **changes):
    fit, stock = assess(**HIS, ignore_zeros=ignore_zeros, **changes)
    return fit, stock["estimate"]


def test_table_6_1_is_for_forty_waves(compare):
    x = np.random.default_rng(1).normal(size=81)
    table = lf.stats.periodogram(range(81), x, n=100_000, rng=1).table.head(10)
    one = [0.192, 0.125, 0.101, 0.085, 0.073, 0.066, 0.059, 0.054, 0.049, 0.046]
    five = [0.157, 0.109, 0.089, 0.076, 0.067, 0.060, 0.055, 0.049, 0.045, 0.043]
    np.testing.assert_allclose(table["critical_1"][:2], one[:2], atol=0.001)
    np.testing.assert_allclose(table["critical_5"][:2], five[:2], atol=0.0005)
    # The table is said to be roughly interpolated.
    levels, printed = table[["critical_1", "critical_5"]].T, as_printed([one, five], ".3f")
    result = "Table 6.1: critical levels at 1% and 5%; ours for 40 waves, though 78 years have 38"
    compare.near(result, printed, levels, atol=0.002, rough=True)


def test_the_short_waves_at_lamberts_bay(compare):
    guano = lf.datasets.load("guano_lamberts_bay")["guano"]
    with pytest.warns(lf.AssumptionWarning):
        table = lf.stats.periodogram(guano.index, guano, rng=1).table
    wave = table[table["period"] < 10].iloc[0]
    assert wave["p_value"] > 0.05
    compare.differs_in_words(
        "Section 6.2.2: short waves in the guano of Lambert's Bay, years",
        "6 and 8, significant",
        f"{wave['period']:.1f}, not significant",
        kind="missing input",
        why="Only 29 of his 78 years are tabulated",
        headline=True,
    )


def test_where_the_delayed_logistic_dies_out(compare):
    for start in (0.8, 1.2):
        runs = (lf.seabirds.colony(r=r, T=3, M=None, years=300, start=start) for r in (0.9, 0.95))
        assert [run["adults"].iloc[-1] > 0 for run in runs] == [True, False]
    assert abs(colony_root(0.61, 0, 3)) < 1 < abs(colony_root(0.62, 0, 3))
    compare.differs_in_words(
        "Equation 6.12: $r$ above which the birds die out, at $T$ = 3",
        "about 0.7",
        "0.9 to 0.95",
        kind="unexplained",
        why="He may mean the onset of lasting cycles, which is at 0.62",
    )


def test_gannets_hardly_cycle(compare):
    for M in (0.02, 0.05, 0.08):
        assert lf.seabirds.cycle(r=0.5, T=3, M=M)["amplitude"] == 0
    compare.same_in_words("Section 6.3.2: gannets that mature at 3", "no cycle", "no cycle")
    amplitude = lf.seabirds.cycle(r=0.5, T=4, M=0.02)["amplitude"]
    assert amplitude > 0 and abs(colony_root(0.5, 0.02, 4)) > 1
    compare.differs_in_words(
        "Section 6.3.2: gannets that mature at 4, with $M_b$ = 0.02",
        "no cycle",
        f"amplitude {amplitude:.2f}",
        kind="unexplained",
        why="His limit for cycles is about $rT$ = 2, and these birds lie on it",
    )


def test_the_cormorant_cycle(compare):
    period = lf.seabirds.cycle(r=1.5, T=3, M=0.1)["period"]
    compare.same("Section 6.6: period of a cormorant colony, years", "10", period, headline=True)


def test_tables_6_4_and_6_5(compare):
    ours = np.array([lf.seabirds.cycle(r=r, T=T, M=M) for r, M, T in CELLS])
    periods, amplitudes = np.ravel(PERIODS), np.ravel(AMPLITUDES)
    cycling, unstable = periods > 0, np.array([abs(colony_root(*cell)) > 1 for cell in CELLS])
    assert ((ours[:, 1] > 0) == unstable).all()
    assert ours[CELLS.index((1.5, 0.1, 3)), 1] == pytest.approx(0.25, abs=0.005)

    odd = np.array([cell in [(1.5, 0.1, 4), (2, 0.05, 4)] for cell in CELLS])
    rest = cycling & ~odd
    result = "Table 6.4: periods in years, but for the cells listed apart"
    compare.near(result, as_printed(periods[rest]), ours[rest, 0], atol=1)
    printed = as_printed(amplitudes[cycling], ".2f")
    compare.near("Table 6.5: amplitudes", printed, ours[cycling, 1], atol=0.03, rtol=0.15)
    for i in np.flatnonzero(odd):
        r, M, T = CELLS[i]
        for start in (0.8, 1.2):  # his disturbance of 20%, and his 300 years
            adults = lf.seabirds.colony(r=r, T=T, M=M, years=300, start=start)["adults"][100:]
            rises = np.flatnonzero(np.diff(1 * (adults > adults.mean())) > 0)
            assert np.diff(rises).mean() == pytest.approx(ours[i, 0], abs=0.2)
        result, why = f"Table 6.4: period at {setting(r, M, T)}", "His periods are approximate"
        compare.differs(result, str(periods[i]), ours[i, 0], kind="unexplained", why=why)

    assert (~cycling & ~unstable).sum() == 4
    compare.same_in_words("Table 6.4: four of the six cells with no cycle", "no cycle", "no cycle")
    for i in np.flatnonzero(~cycling & unstable):
        compare.differs_in_words(
            f"Tables 6.4 and 6.5: {setting(*CELLS[i])}",
            "no cycle",
            f"period {ours[i, 0]:.1f}, amplitude {ours[i, 1]:.2f}",
            kind="unexplained",
            why="The steady state is unstable, so no start can settle: small swings grow by "
            f"{abs(colony_root(*CELLS[i])) - 1:.0%} a year",
        )


def test_the_noisy_pilchard_of_section_6_3_4(compare):
    level = [share_of_peaks_from_5_5_to_7_years(gain, "beverton_holt") for gain in (2, GAIN, 100)]
    assert max(level) < 0.1
    assert share_of_peaks_from_5_5_to_7_years(100, "ricker") > 0.9
    compare.differs_in_words(
        "Section 6.3.5: records from equation 6.15 whose highest wave is of 5.5 to 7 years",
        "18 of 18",
        "under 1 in 10",
        kind="unexplained",
        why="His $a$ and $b$ are not printed, but none can make this curve cycle. A Ricker curve "
        "with a gain of 100 gives over 9 in 10",
    )


def test_the_logistic_pilchard_of_section_6_3_5(compare):
    period = 2 * np.pi / abs(np.angle(colony_root(1.5, 0, 2)))
    assert 5 <= period <= 5.5
    result = "Section 6.3.5: equation 6.12 at $r$ = 1.5, $T$ = 2"
    compare.same_in_words(f"{result}; period, ours of small swings", "5 to 5.5", f"{period:.2f}")
    runs = (lf.seabirds.colony(r=1.5, T=2, M=None, years=78, sigma=0.2, rng=i) for i in range(200))
    assert np.mean([run["adults"].iloc[-1] == 0 for run in runs]) > 0.95
    compare.differs_in_words(
        f"{result}, with noise",
        "lasting swings",
        "dies out",
        kind="unexplained",
        why="From 0.8 $K$, over 95% of runs die within 78 years. His start is not printed",
    )


def test_the_swings_of_section_7_9(compare):
    model = unfished_pilchard(GAIN)
    slope, factor, period = lf.projection.stability(model).iloc[0]
    # He gives neither the delay nor which seven ages he used.
    seven = {name: np.asarray(getattr(model, name))[:7] for name in ("age", "mass", "maturity")}
    b = model.recruitment.b
    for ages, lag in itertools.product([{}, seven], [0, 1]):
        one = model.replace(**ages, lag=lag, recruitment=1)
        other = one.replace(recruitment=lf.recruitment.Curve(a=GAIN / one.K, b=b))
        assert 7.9 < lf.projection.stability(other)["period"].iloc[0] < 10.1
        run = lf.projection.project(
            other, numbers=1.2 * other.steady_numbers(), effort=0, years=200
        )
        assert np.ptp(run.recruits[0][100:]) < 1e-6 * run.recruits[0].mean()
    compare.differs(
        "Section 7.9: period of the pilchard's swings, years",
        "10",
        period,
        kind="missing input",
        why="His masses are not printed. Seven or eight ages, with or without a year's "
        "further delay, give 8 to 10",
    )
    assert slope == pytest.approx(1 - np.log(GAIN)) and slope > -1
    compare.differs_in_words(
        "Section 7.9: the pilchard's own swings",
        "last for 200 years",
        f"fade by {1 - factor:.0%} a year",
        kind="unexplained",
        why=f"His curve has a slope of −{-slope:.2f} in logarithms. Whatever the masses, lasting "
        "swings need one below −1",
        headline=True,
    )


def test_fishing_damps_the_swings(compare):
    unfished, fished = lf.projection.stability(unfished_pilchard(GAIN), [0, 0.1])["factor"]
    assert fished < unfished
    ours = f"fade by {1 - fished:.0%} a year at $F$ = 0.1, against {1 - unfished:.0%} unfished"
    compare.same_in_words("Section 6.6: the pilchard's swings under fishing", "damped", ours)


def test_table_7_2_adds_up_and_has_84_zeros():
    shares = lf.datasets.load("pilchard_catch_at_age")
    assert shares.shape == (34, 8)
    np.testing.assert_allclose(shares.sum(axis=1), 1, atol=0.0021)
    assert (shares == 0).to_numpy().sum() == 84


def test_the_pilchard_collapse_of_section_7_5(compare):
    fit, stock = at_his_settings()
    compare.same("Section 7.2.4: parameters for pilchard", "78", parameters(fit))
    compare.same(
        "Section 7.7: the pilchard's $b$ of selectivity from 1964",
        "0",
        fit.selectivity_params.loc[1964, "b"],
    )
    result = "Section 7.5: fall in the pilchard's spawners from 1960 to 1965, %"
    fall = 100 * (1 - stock[1965] / stock[1960])
    compare.near(result, "80", fall, atol=5, rough=True, headline=True)

    early = stock.loc[:1955]
    assert early.min() > 2000 and early.is_monotonic_decreasing
    compare.same_in_words(
        "Section 7.5: the pilchard's spawners from 1950 to 1955", "falling", "falling"
    )
    assert (fit.recruits()["estimate"] / stock).loc[1960:1965].max() < REPLACEMENT
    result = "Section 7.5: year classes of 1960 to 1965 below the replacement line"
    compare.same_in_words(result, "all", "all")


def test_counting_the_zeros_halves_the_early_stock_and_leaves_the_collapse():
    (fit, counted), left_out = at_his_settings(False), at_his_settings()[1]
    assert counted[1950] / left_out[1950] == pytest.approx(0.5, abs=0.05)
    assert [counted[1960], left_out[1960]] == pytest.approx([2400, 3900], abs=50)
    assert 1 - counted[1965] / counted[1960] == pytest.approx(0.8, abs=0.05)
    assert fit.selectivity_params.loc[1964, "b"] == pytest.approx(0, abs=1e-6)


def test_the_curve_that_chapter_19_draws_for_his_settings():
    fit, stock = assess(selectivity="asymptotic", sample_size=1000, ignore_zeros=True)
    assert stock["estimate"][[1950, 1960]].tolist() == pytest.approx([27_000, 3700], rel=0.015)
    assert any("second optimum" in note for note in fit.notes)


def test_the_stock_from_1955_to_1960(compare):
    left_out, counted, weighted = (
        stock[1960] / stock[1955]
        for _, stock in (at_his_settings(), at_his_settings(False), at_his_settings(recruit_sd=0.1))
    )
    assert max(left_out, counted) < 0.5
    assert weighted == pytest.approx(1, abs=0.05)
    compare.differs_in_words(
        "Section 7.5: change in spawners from 1955 to 1960",
        "no overall decline",
        f"a fall of {1 - left_out:.0%}",
        kind="unexplained",
        why="There is none if the guano's error is 0.1, in place of his 0.3",
    )


def test_the_stock_after_the_collapse(compare):
    for ignore_zeros in (True, False):
        fit = at_his_settings(ignore_zeros)[0]
        assert any("run away" in note for note in fit.notes)
        settings = {name: value for name, value in HIS.items() if name != "effort"}
        steady, stock = assess(**settings, ignore_zeros=ignore_zeros)
        assert stock["estimate"].loc[1967:].max() < 200
        assert 1 < steady.deviance / fit.deviance < 1.005
    compare.differs_in_words(
        "Section 7.5: the pilchard's spawners after the collapse, thousand t",
        "under 200",
        "run away after 1971",
        kind="unexplained",
        why="The likelihood is nearly flat. If $F$ has no trend from 1972 they stay under 200, "
        "with under 0.5% more deviance",
        headline=True,
    )


def test_the_estimated_stock_gives_the_real_landings():
    table, fit = lf.datasets.load("pilchard_stock_recruit"), assess()[0]
    mass = lf.datasets.load("pilchard_mass_at_age")["mass"].to_numpy()
    numbers = fit.numbers.iloc[0].to_numpy()
    for year, F in zip(table.index, fit.fishing_mortality.to_numpy(), strict=True):
        numbers = np.r_[table.loc[year, "recruits"], numbers[1:]]
        assert table.loc[year, "stock"] == pytest.approx(numbers[2:] @ mass[2:])
        catch = (numbers * F / (F + 0.5) * (1 - np.exp(-F - 0.5))) @ mass
        assert catch == pytest.approx(LANDINGS[year], rel=0.05)
        numbers = np.roll(numbers * np.exp(-F - 0.5), 1)
