"""The validation page's frame, and the comparisons that fill it. conftest.py checks its rows."""

from pathlib import Path

import numpy as np
import pytest

from tests.published import page
from tests.published.comparison import Comparison, Row


def test_the_text_and_counts_are_up_to_date():
    text = page.PAGE.read_text(encoding="utf-8")
    assert page.render(page.parse(text)) == text, f"Run `{page.COMMAND}`."


def test_every_section_has_tests_and_no_result_is_listed_twice():
    for file, rows in page.parse(page.PAGE.read_text(encoding="utf-8")).items():
        assert "compare." in Path(__file__).with_name(f"{file}.py").read_text(encoding="utf-8")
        assert len({row.result for row in rows}) == len(rows) > 0, file


def test_the_rows_that_comparisons_leave():
    made = Comparison()
    made.same("{}", "0.10 -3", [0.09999, -3.26], each="ab")
    made.near("c", "10 20", [10.2, 19.5], rtol=0.03)
    made.differs("d", "70", 71.2, kind="rounding", why="Tens", right="71", rough=True)
    made.same_in_words("e", "117", "over 100", headline=True)
    assert made.rows == [
        Row("a", "0.10", "0.100", "agrees"),
        Row("b", "−3", "−3.3", "agrees"),
        Row("c", "2 values", "off by up to 0.5", "close", "Within 3%."),
        Row("d", "70", "71", "rounding", "Tens."),
        Row("e", "117", "over 100", "agrees", headline=True),
    ]


@pytest.mark.parametrize(
    ("method", "printed", "ours", "options"),
    [
        ("same", "0.10", 0.106, {}),
        ("same", "1 2", [1], {}),
        ("near", "10 20", [10, 21], {"rtol": 0.03, "atol": 0.5}),
        ("differs", "70", 70.2, {}),
        ("differs", "70", np.nan, {}),
        ("differs", "70", 72, {"right": "71"}),
        ("differs", "1 2", [1, 3], {"each": "ab"}),
    ],
)
def test_a_false_comparison_fails(method, printed, ours, options):
    with pytest.raises(AssertionError):
        getattr(Comparison(), method)("{}", printed, ours, **options)


@pytest.mark.parametrize(
    ("change", "stale"),
    [
        ({"ours": "0.999"}, False),
        ({"ours": "1.002"}, True),
        ({"ours": "100.0"}, True),
        ({"why": "Within 3%."}, True),
        ({"printed": "1.01"}, True),
        ({"result": "Table 2"}, True),
        ({"kind": "rounding"}, True),
        ({"headline": True}, True),
    ],
)
def test_only_our_last_digit_may_move(change, stale):
    row = Row("Table 1", "1.00", "1.000", "close", "Within 2%.")
    assert bool(page.unmatched([row._replace(**change)], [row])) == stale
