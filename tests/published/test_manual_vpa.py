"""Tables 2 to 4 of Butterworth et al. (1989): the Natal elf."""

import io

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import linefish as lf
from tests.published.comparison import as_printed


def printed(text):
    table = pd.read_csv(io.StringIO(text), sep=" ", header=None, index_col=0, na_values="-")
    return table.set_axis(range(2, 2 + table.shape[1]), axis=1)


# Ages 2 to 7, to 1972. The later rows lost their places in the scan.
TABLE_2 = printed("""
1956 4972 3097 1130 414 75 17
1957 3825 2714 1364 613 209 26
1958 4410 2344 1288 438 145 15
1959 3385 2689 858 480 33 1
1960 3772 1969 752 154 77 4
1961 3206 2206 532 105 31 21
1962 3164 2033 1171 155 33 8
1963 4128 1856 601 58 16 7
1964 3612 2541 686 70 13 4
1965 6474 2103 363 74 15 1
1966 4880 3963 479 53 29 6
1967 3032 2406 669 147 33 7
1968 3351 1657 688 133 79 8
1969 5208 2095 722 317 82 50
1970 5013 3151 688 332 197 50
1971 2855 2961 1032 300 203 119
1972 3471 1472 625 276 131 107
""")
# Ages 2 to 6.
TABLE_3 = printed("""
1956 0.21 0.42 0.21 0.28 0.64
1957 0.09 0.35 0.74 1.04 2.26
1958 0.09 0.60 0.59 2.18 4.37
1959 0.14 0.87 1.32 1.43 1.65
1960 0.14 0.91 1.57 1.20 0.89
1961 0.06 0.23 0.83 0.76 1.00
1962 0.13 0.82 2.60 1.84 1.10
1963 0.09 0.60 1.75 1.11 1.10
1964 0.14 1.55 1.82 1.13 1.95
1965 0.09 1.08 1.52 0.53 0.51
1966 0.31 1.38 0.78 0.10 0.98
1967 0.20 0.85 1.21 0.22 1.02
1968 0.07 0.43 0.37 0.09 0.06
1969 0.10 0.71 0.38 0.08 0.09
1970 0.13 0.72 0.43 0.09 0.10
1971 0.26 1.16 0.92 0.43 0.24
1972 0.02 0.54 0.84 0.34 0.37
""")
ELF = lf.datasets.load("elf_catch_at_age")


def vpa(catch=ELF):
    return lf.vpa.run(catch, M=0.4, extinct_from=7)


def slipped():
    """The catches with ages 8 and over of 1959 to 1963 entered one row too low."""
    catch = ELF.copy()
    catch.loc[1959, 8:] = 0
    catch.loc[1960:1964, 8:] = ELF.loc[1959:1963, 8:].to_numpy()
    return catch


def test_the_cohorts_recruited_from_1959(compare):
    found = vpa()
    later = np.subtract.outer(TABLE_2.index.to_numpy(), np.arange(6)) >= 1959
    for result, table, ours, form in [
        ("Table 2: numbers at ages 2 to 7", TABLE_2, found.numbers, ".0f"),
        ("Table 3: $F$ at ages 2 to 6", TABLE_3, found.fishing_mortality, ".2f"),
    ]:
        cells, ours = table.to_numpy(), ours.loc[table.index, table.columns].to_numpy()
        new = later[:, : table.shape[1]]
        compare.same(f"{result}, cohorts from 1959", as_printed(cells[new], form), ours[new])
        earlier = as_printed(cells[~new], form)
        compare.differs(f"{result}, earlier cohorts", earlier, ours[~new], kind="misprint")
    assert found.numbers.loc[1973:, 2].isna().all()


def test_the_earlier_cohorts_were_printed_from_catches_with_ten_fish_a_year_late():
    assert round(vpa().numbers.loc[1956, 2]) == 4898
    found = vpa(slipped())
    assert_allclose(found.numbers.loc[:1972, :7], TABLE_2, atol=0.5)
    assert_allclose(found.fishing_mortality.loc[:1972, :6], TABLE_3, atol=0.005)


def test_recruitment_varies_by_24_per_cent(compare):
    recruits = vpa().numbers[2]
    result = "Chapter V: c.v. of the elf's recruitment, %"
    compare.same(result, "24", 100 * recruits.std() / recruits.mean(), headline=True)


def mean_over_all_ages(catch):
    """Column A of Table 4 leaves out the cells in which F is zero."""
    F = vpa(catch).fishing_mortality.loc[:1972]
    return F[F > 0].mean(axis=1).mean()


def test_the_means_of_table_4(compare):
    young = vpa().mean_F(between=(3, 4)).loc[:1972]
    result = "Chapter V: the elf's mean $F$ at ages 3 and 4, by VPA"
    compare.same(result, "0.92", young.mean(), headline=True)
    result = "Table 4: mean $F$ at ages 3 and 4 in 1972"
    compare.differs(result, "0.73", young[1972], kind="misprint", right="0.69")
    assert round(mean_over_all_ages(slipped()), 3) == 0.742
    result = "Table 4: mean $F$ over all ages"
    compare.differs(result, "0.742", mean_over_all_ages(ELF), kind="misprint", right="0.732")
    assert round(vpa().mean_F(between=(2, 10)).loc[:1972].mean(), 3) == 0.715  # with the zeros
