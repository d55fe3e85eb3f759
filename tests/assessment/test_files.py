"""Invented files, each of a kind that people have and that is easy to misread."""

import json
import re
import shlex
from html import unescape
from pathlib import Path

import pytest

from linefish import cli
from tests.assessment.stocks import impossible

FILES = Path(__file__).parent / "files"
LIFE = "--linf {} --k {} --M {} --maturity-length {}"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, no_figures):
    """Run the command on the files with this number, and return its JSON, with what it printed."""

    def run(number, kind, options=""):
        files = [f"--{kind}={path}" for path in sorted(FILES.glob(f"{number:02d}_*"))]
        command = ["assess", *files, *shlex.split(options), "--draws=200", f"--out={tmp_path}"]
        status, printed = cli.main(command), capsys.readouterr()
        assert status == 0, printed.err
        saved = json.loads((tmp_path / "results.json").read_bytes())
        assert not impossible(saved)
        values = {name: entry["estimate"] for name, entry in saved["estimates"].items()}
        page = (tmp_path / "report.html").read_text("utf-8")
        return saved | saved["data"] | values | {"printed": printed.out, "page": page}

    return run


def near(value, within):
    return pytest.approx(value, abs=within)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "kind", "options", "expected"),
    [
        (
            1,
            "fish",
            "--length-unit cm " + LIFE.format(80, 0.2, 0.2, 40),
            {
                "fish": 3190,
                "mean_length": near(35.3, 0.05),
                "Z": near(0.9, 0.06),
                "verdict": "overfished",
            },
        ),
        (2, "fish", "", {"fish": 1200, "mean_length": near(45.2, 0.05), "classes": "lower"}),
        (3, "catches", "--species REEF_N", {"years": 16, "cpue_decline": near(0.8, 0.02)}),
        (3, "catches", "--where stock=reef_n", {"years": 16, "cpue_decline": near(0.8, 0.02)}),
        (4, "fish", "--temperature 18 --maturity-age 4", {"linf": None, "F_SB50": None}),
        (5, "catches", "", {"verdict": "unclear"}),
        (5, "catches", "--method checklist", {"verdict": "not overfished"}),
        (6, "catches", "", {"verdict": "unclear"}),
        (7, "catches", "", {"cpue_decline": near(0.95, 0.025), "verdict": "overfished"}),
        (8, "fish", "--temperature 26 --maturity-age 2 --method checklist", {"F": 0}),
        (9, "fish", "--temperature 17", {"k": near(0.9, 0.1)}),
        (10, "fish", LIFE.format(55, 0.22, 0.25, 30), {"fish": 899, "Z": near(0.8, 0.06)}),
        (11, "catches", "", {"years": 16, "cpue_decline": near(0.42, 0.04)}),
        (12, "catches", "", {"years": 12, "indices": ["catch per effort"]}),
        (13, "catches", "", {"years": 30, "indices": ["CPUE"]}),
        (14, "catches", "--catch-columns cpue=LL_late", {"indices": ["LL_early", "LL_late"]}),
        (15, "fish", "--temperature 22", {"aged": 150, "mean_length": near(28.5, 0.05)}),
        (16, "fish", "--length-unit mm --temperature 18", {"aged": 150}),
        (17, "catches", "", {"years": 12}),
        (18, "fish", "--length-unit cm", {"fish": 600, "aged": None}),
        (20, "fish", "--temperature 10", {"aged": 120}),
        (21, "fish", "--length-unit cm --M 0.3", {"fish": 90, "Z": near(0.5, 0.05)}),
        (22, "catches", "", {"cpue_decline": near(0.66, 0.01)}),
        (23, "catches", "", {"cpue_decline": near(0.45, 0.01)}),
        (24, "fish", "", {"fish": 3000, "years": None, "total_catch": None, "indices": None}),
    ],
)
def test_each_kind_is_read_rightly(run, number, kind, options, expected):
    found = run(number, kind, options)
    assert {name: found[name] for name in expected} == expected


def test_the_terminal_and_the_report_open_with_what_was_read(run):
    found = run(18, "fish", "--length-unit cm")
    for text in (found["printed"], unescape(re.sub("<[^>]*>", "", found["page"]))):
        opening = text[: text.index(found["findings"][0])]
        for words in ("600 fish", "5 years from 2015 to 2019", "24 to 70 cm"):
            assert words in opening
        for words in ("'Fleet' and 'Nsamps'", "taken as lower limits", "--classes midpoint"):
            assert words in text


def test_midpoints_shift_the_classes(run):
    life = LIFE.format(80, 0.2, 0.2, 40) + " --method checklist"
    lower, middle = run(1, "fish", life), run(1, "fish", f"{life} --classes midpoint")
    assert middle["mean_length"] == lower["mean_length"]
    assert middle["Z"] > lower["Z"]  # the fish are further from linf


@pytest.mark.slow
def test_a_curve_that_ran_away_is_not_used_and_a_given_one_is(run):
    options = "--temperature 18 --maturity-age 4"
    found = run(4, "fish", options)
    assert "--linf and --k" in found["disagreements"][0]
    assert "Pauly" not in " ".join(found["findings"] + found["disagreements"])
    assert "Size limits" in found["not_done"]
    assert "Size limits" not in run(4, "fish", f"{options} --linf 55 --k 0.1 --M 0.1")["not_done"]


def test_effort_that_was_derived_gives_no_line(run):
    found = run(6, "catches", "--method checklist")
    assert "depletion" not in found
    assert "recorded effort" in found["not_done"]["Depletion"]


@pytest.mark.slow
def test_the_oldest_fish_rule_out_an_m(run):
    found = run(8, "fish", "--temperature 26 --maturity-age 2")
    assert "The oldest fish is 27, and so many old fish rule out" in found["printed"]
    assert "--max-age" in found["printed"]
    assert found["M"] < found["Z"] < found["checklist"]["estimates"]["M"]["estimate"]
    assert found["verdict"] == "unclear"
    found = run(8, "fish", "--temperature 26 --maturity-age 2 --method checklist")
    assert "The oldest fish is 27, which rules out" in found["printed"]
    assert not any(found["probabilities"].values())
    assert found["spawning_ratio"] is None


@pytest.mark.slow
def test_both_files_reach_the_dynamic_model_and_the_notebook(run, tmp_path):
    found = run(13, "catches")
    assert "Index 'CPUE': 22 years" in found["printed"]
    assert "Dynamic production model" not in found["not_done"]
    assert list(found["inputs"]) == ["catches", "catches-2"]
    assert "['data/catches.csv', 'data/catches2.csv']" in (tmp_path / "analysis.ipynb").read_text(
        "utf-8"
    )


def test_a_short_late_index_does_not_hide_an_early_fall(run):
    found = run(14, "catches", "--catch-columns cpue=LL_late")
    assert "'LL_early' fell by 63%" in found["printed"]
    assert "indices disagree" in found["disagreements"][0]
    assert (
        run(14, "catches", "--catch-columns cpue=LL_late --where year=2012:")["verdict"]
        == "unclear"
    )


@pytest.mark.slow
def test_growth_is_shown_by_sex(run):
    page = run(19, "fish", "--length-unit cm")["page"]
    assert "Growth by sex" in page
    assert "<th>female linf</th>" in page
