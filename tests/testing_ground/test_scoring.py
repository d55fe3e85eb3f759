"""Scores of a table small enough to work out on paper, and the command that prints them."""

import io

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.testing_ground import command, run, scores
from linefish.testing_ground.trials import NUMBERS
from tests.support import ROOT, python
from tests.testing_ground.stand_ins import with_checklist

NONE = [np.nan] * 3


@pytest.fixture
def table():
    """Four low stocks, two high, and two that are neither. The checklist never speaks."""
    own = pd.DataFrame(
        [
            [0.2, 0.3, 0.1, 0.5, 0.1, 0.1, 0.0, 0.2, "overfished", None],
            [0.3, 0.6, 0.5, 0.7, 0.3, 0.2, 0.1, 0.3, "not overfished", None],
            [0.3, 0.3, 0.2, 0.4, 0.2, *NONE, "overfished", None],
            [0.1, *NONE, 0.1, *NONE, "failed", "FitError: no"],
            [0.7, 0.5, 0.4, 0.6, 0.8, 0.4, 0.3, 0.5, "conflicting", None],
            [0.6, 0.8, 0.6, 0.9, 0.9, *NONE, "not overfished", None],
            [0.3, 0.35, 0.2, 0.5, 0.4, *NONE, "overfished", None],
            [0.55, 0.6, 0.3, 0.8, 0.9, *NONE, "overfished", None],
        ],
        columns=[*NUMBERS, "verdict", "error"],
    ).assign(case="dome", method="assess")
    silent = own.filter(regex="true|case").assign(method="checklist", verdict="unclear")
    return pd.concat([own, silent], ignore_index=True)


def test_the_scores(table):
    assert scores(table).loc["dome", "assess"].to_dict() == pytest.approx(
        {
            "stocks": 8,
            "failures": 1,
            "spawning_estimates": 7,
            "spawning_error": 0.1,
            "spawning_bias": 0.5 / 7,
            "spawning_coverage": 5 / 8,
            "biomass_estimates": 3,
            "biomass_error": 0.1,
            "biomass_bias": -0.5 / 3,
            "biomass_coverage": 2 / 8,
            "low": 4,
            "low_flagged": 2 / 4,
            "low_cleared": 1 / 4,
            "high": 2,
            "high_flagged": 0,
            "high_cleared": 1 / 2,
        }
    )


def test_silence_has_no_coverage_and_failure_covers_nothing(table):
    silent = scores(table).loc["dome", "checklist"]
    assert silent.filter(regex="error|bias|coverage").isna().all()
    assert list(silent[["failures", "low", "low_flagged", "low_cleared"]]) == [0, 4, 0, 0]
    failed = scores(table.iloc[[3]]).iloc[0]
    assert list(failed[["failures", "spawning_coverage", "low_flagged"]]) == [1, 0, 0]
    assert np.isnan(failed["high_flagged"])


def test_saved_rows_score_the_same(table):
    saved = pd.read_csv(io.StringIO(table.to_csv(index=False)))
    pd.testing.assert_frame_equal(scores(saved), scores(table))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda table: "rows.csv", "must be the DataFrame"),
        (lambda table: table.drop(columns="verdict"), "no column verdict"),
        (lambda table: table.iloc[:0], "no rows"),
        (lambda table: table.assign(spawning_ratio="low"), "spawning_ratio"),
        (lambda table: table.replace({"true_biomass_ratio": {0.8: np.nan}}), "row 4 and 12"),
    ],
)
def test_a_bad_table_is_refused(table, spoil, words):
    with pytest.raises(lf.DataError, match=words):
        scores(spoil(table))


def test_the_tables_set_the_methods_side_by_side(table):
    lines = command.markdown(scores(table)).splitlines()
    assert [line for line in lines if "dome" in line] == [
        "| dome | 7 / 0 | 0.10 / - | +0.07 / - | 62% / - |",
        "| dome | 3 / 0 | 0.10 / - | -0.17 / - | 25% / - |",
        "| dome | 4 | 50% / 0% | 25% / 0% |",
        "| dome | 2 | 0% / 0% | 50% / 0% |",
        "Failures: dome, 1 / 0.",
    ]
    assert lines[0].startswith("Pairs are assess / checklist.")


def test_the_command_prints_and_saves_what_run_gives(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(lf.assessment, "assess", with_checklist)
    options = ["--stocks", "3", "--cases", "dome", "lengths alone", "--seed", "7"]
    assert command.main([*options, "--save", str(tmp_path / "rows.csv")]) == 0
    table = run(3, cases=["dome", "lengths alone"], rng=7, assess=with_checklist)
    assert command.markdown(scores(table)) in capsys.readouterr().out
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "rows.csv"), table)
    assert command.main([*options, "--save", str(tmp_path / "rows.xlsx")]) == 0
    book = pd.read_excel(tmp_path / "rows.xlsx", engine="openpyxl")
    pd.testing.assert_frame_equal(book, table, check_dtype=False)


@pytest.mark.slow
def test_the_command_runs_the_real_assessment():
    options = ["--stocks", 1, "--cases", "all data"]
    printed = python("-m", "linefish.testing_ground", *options, cwd=ROOT)
    assert printed.startswith("1 simulated stock, from seed 1.")
    assert "| all data | 1 / " in printed
    assert "Failures: none." in printed


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--stocks", "0"], "--stocks must be at least 1"),
        (["--seed", "-1"], "--seed must be at least 0"),
        (["--cases", "domes"], "Did you mean 'dome'"),
        (["--save", "absent/rows.csv"], "a folder that exists"),
    ],
)
def test_a_bad_option_stops_the_command_at_once(options, words, monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=r"^1$"):
        command.main(options)
    assert words in capsys.readouterr().err
