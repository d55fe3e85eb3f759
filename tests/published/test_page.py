"""The validation page, the comparisons that fill it, and the errata. conftest.py checks rows."""

import re
from pathlib import Path

import numpy as np
import pytest

from tests.published import errata, page
from tests.published.comparison import Comparison, Row


def test_the_text_and_counts_are_up_to_date():
    text = page.PAGE.read_text(encoding="utf-8")
    assert page.render(page.parse(text)) == text, f"Run `{page.COMMAND}`."


def test_every_section_has_tests_and_no_result_is_listed_twice():
    for file, rows in page.parse(page.PAGE.read_text(encoding="utf-8")).items():
        assert "compare." in Path(__file__).with_name(f"{file}.py").read_text(encoding="utf-8")
        assert len({row.result for row in rows}) == len(rows) > 0, file


def test_every_source_has_a_headline():
    sections = page.parse(page.PAGE.read_text(encoding="utf-8"))
    for source, files in page.SOURCES.items():
        assert any(row.headline for file in files for row in sections[file]), source


def test_rows_are_read_back_as_written_but_for_a_misprints_numbers():
    slip = Row("Table 2: b", "3.21", "1.23", "misprint")
    rows = [
        Row("Table 1: $a$ (cm)", "1", "2.0", "missing input", "No mass. Ours is 3.", headline=True),
        slip,
        Row("Table 3: c", "2 values", "off by up to 0.5", "close", "Within 3%."),
    ]
    sections = {file: [] for file in page.HEADINGS} | {"test_beyer": rows}
    text = page.render(sections)
    rows[1] = slip._replace(printed="", ours="")
    assert page.parse(text) == sections


def test_every_misprint_has_its_erratum():
    for file, rows in page.parse(page.PAGE.read_text(encoding="utf-8")).items():
        assert not errata.lacking(file, rows)


@pytest.mark.parametrize(
    ("file", "result", "printed", "found"),
    [
        ("test_manual_ages", "Table 5, from age 3: $F$", "0.44", True),
        ("test_manual_ages", "Table 5, from age 3: $F$", "0.45", False),
        ("test_manual_ages", "Table 55: $F$", "0.44", False),
        ("test_manual_ages", "$F$", "0.44", False),
        ("test_beyer", "Table 5, from age 3: $F$", "0.44", False),
    ],
)
def test_an_erratum_must_match_in_source_place_and_value(file, result, printed, found):
    assert found != bool(errata.lacking(file, [Row(result, printed, "", "misprint")]))


def test_no_misprinted_value_stands_on_both_pages():
    """A number counts if it is given for the same place in the same source."""
    common = re.compile(r"\d\d?|19\d\d")  # ages, lengths and years say where a value stands
    sections = page.parse(page.PAGE.read_text(encoding="utf-8"))
    for source, files in page.SOURCES.items():
        said = [(note, note) for _, note in files.values()]
        said += [
            (row.result, f"{row.printed} {row.ours} {row.why}")
            for file in files
            for row in sections[file]
        ]
        for erratum in errata.read()[source]:
            wrong = {text for text in errata.numbers(erratum.printed) if not common.fullmatch(text)}
            for where, what in said:
                if set(errata.places(where)) & set(errata.places(erratum.place)):
                    assert not wrong & errata.numbers(what), (erratum, where)


def test_the_errata_hold_no_estimate_or_choice_of_ours():
    ours = re.compile(r"\b(linefish|we|ours?|assumed|not printed|chapter \d\d)\b", re.IGNORECASE)
    assert errata.read().keys() == page.SOURCES.keys()
    for rows in errata.read().values():
        assert rows
        assert not [row for row in rows if ours.search(" ".join(row))]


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
        ("differs", "70", 70.2, {"kind": "unexplained"}),
        ("differs", "70", np.nan, {"kind": "unexplained"}),
        ("differs", "70", 72, {"kind": "misprint", "right": "71"}),
        ("differs", "1 2", [1, 3], {"kind": "misprint", "each": "ab"}),
        ("differs", "70", 72, {"kind": "a slip"}),
        ("differs", "70", 72, {"kind": "rounding"}),
        ("differs", "70", 72, {"kind": "missing input"}),
        ("differs", "70", 72, {"kind": "misprint", "why": "It is 72."}),
        ("same_in_words", "a | b", "a", {}),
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
