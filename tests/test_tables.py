import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish._checking._tables import by_year_and_age, unbroken


def table(cell=4, years=(2001, 2002), ages=(2, 3)):
    return pd.DataFrame([[1, 2], [cell, 0]], index=list(years), columns=list(ages))


def test_text_is_read_and_labels_are_put_in_order():
    clean = by_year_and_age("catch", table(" 4", years=("2002", "2001.0"), ages=("3", " 2")))
    assert clean.to_dict("index") == {2001: {2: 0, 3: 4}, 2002: {2: 2, 3: 1}}
    assert (list(clean.index), list(clean.columns)) == ([2001, 2002], [2, 3])
    assert (clean.index.name, clean.columns.name) == ("year", "age")
    assert (clean.dtypes == "float64").all()


def test_the_result_is_a_copy():
    given = table().astype(float)
    clean = by_year_and_age("catch", given)
    clean.iloc[0, 0] = 99
    assert given.equals(table().astype(float))
    assert given.index.name is None


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (table("1,200"), "age 2 in 2002. The first is '1,200'"),
        (table(-9), "1 negative value: age 2 in 2002"),
        (table(np.nan), "1 missing value: age 2 in 2002"),
        (table(None).astype("Int64"), "1 missing value: age 2 in 2002"),
        (table(" "), "1 missing value: age 2 in 2002"),
        (table(np.inf), "1 infinite value: age 2 in 2002"),
        (table(years=(2001, "2001")), "year 2001 more than once"),
        (table(ages=(2, 2)), "age 2 more than once"),
        (table(ages=(2, 2.5)), "whole numbers, not '2.5'"),
        (table(ages=(2, "3+")), "plus group"),
        (table(ages=(-1, 0)), "below zero"),
        (table(years=(2001, np.nan)), "years of catch must be whole"),
        (table().rename_axis("year").reset_index(), "set_index"),
        (table().T, "turn it over"),
        (table() > 1, "bool"),
        (table() * 0, "zero in every year"),
        (table().iloc[:0], "empty"),
        (table().to_numpy(), "must be a DataFrame"),
    ],
)
def test_a_bad_table_is_refused_with_the_place(given, words):
    with pytest.raises(lf.DataError, match=words):
        by_year_and_age("catch", given)


@pytest.mark.parametrize("labels", [{"years": (2001, 2003)}, {"ages": (2, 4)}])
def test_gaps_are_refused_only_on_request(labels):
    clean = by_year_and_age("catch", table(**labels))
    with pytest.raises(
        lf.DataError, match="jump from {} to {}".format(*next(iter(labels.values())))
    ):
        unbroken("catch", clean)
