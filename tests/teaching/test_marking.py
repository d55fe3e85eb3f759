import csv
import json
import shutil
import time

import openpyxl
import psutil
import pytest

from linefish import cli
from linefish.teaching import check
from linefish.teaching.marking.table import Table
from linefish.teaching.workspace import course
from tests.held import held

IMPORT = "from linefish.teaching import check"
RIGHT, WRONG = 'check("1.1", survival=0.32)', 'check("1.1", survival=0.9)'
FIRST = "01-introduction.ipynb"


def cell(code, *outputs):
    return {"cell_type": "code", "metadata": {}, "source": code, "outputs": list(outputs)}


def ran(code):
    """A cell saved with its real verdict."""
    shown = repr(eval(code, {"check": check})).splitlines(keepends=True)
    return cell(code, {"output_type": "execute_result", "data": {"text/plain": shown}})


def hand_in(path, *cells):
    path.parent.mkdir(parents=True, exist_ok=True)
    cells = [cell(c) if isinstance(c, str) else c for c in cells]
    path.write_bytes(json.dumps({"cells": cells}).encode())


def mark(folder, *options):
    assert cli.main(["mark", str(folder), *options]) == 0
    with (folder / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["learner"]: row for row in csv.DictReader(file)}


def chapter_one(row):
    return [row[f"exercise 1.{number}"] for number in range(1, 5)]


def test_saved_outputs_are_read_and_no_code_is_run(tmp_path, capsys):
    hand_in(
        tmp_path / "Zoë" / "week 1" / "mine.ipynb",
        f"open({str(tmp_path / 'ran')!r}, 'w')",
        ran(WRONG),
        ran(RIGHT),
        ran('check("1.2", F=...)'),
        cell('check("1.3", F=G)', {"output_type": "error"}),
        'check("1.4", bias="right")',
        ran('check("2.2", runs=5)'),
        cell("print(words)", {"output_type": "stream", "text": "Exercise 1.4: correct."}),
    )
    hand_in(tmp_path / "team-10.ipynb", ran(RIGHT), ran(WRONG), '# check("1.2", F=1)')
    hand_in(tmp_path / f"team-2_{FIRST}", ran(RIGHT))
    hand_in(tmp_path / "team-2.ipynb", ran(WRONG), 'check("99.1")')
    marks = mark(tmp_path)
    assert list(marks) == ["team-2", "team-10", "Zoë"]
    assert chapter_one(marks["Zoë"]) == ["correct", "unattempted", "error", "not run"]
    assert (marks["Zoë"]["exercise 2.2"], marks["Zoë"]["correct"]) == ("unfinished", "1")
    assert chapter_one(marks["team-10"]) == ["wrong", "missing", "missing", "missing"]
    assert marks["team-2"]["exercise 1.1"] == "correct"
    assert "no exercise 99.1" in marks["team-2"]["problems"]
    assert "exercise 3.1" not in marks["Zoë"]
    assert not (tmp_path / "ran").exists()
    printed = capsys.readouterr().out
    assert "stale or forged" in printed
    assert printed.splitlines()[3].split()[2:6] == ["ok", "-", "err", "?"]


@pytest.mark.parametrize(
    "content",
    [b"", b'{"cells": [', b"\xff\xfe\0", b"[]", b'{"cells": [3]}', b"[" * 100_000]
    + [json.dumps({"cells": [c]}).encode() for c in (cell(None), cell("", 3))],
    ids=range(8),
)
def test_a_broken_notebook_is_reported_and_the_rest_are_marked(tmp_path, capsys, content):
    (tmp_path / "a.ipynb").write_bytes(content)
    hand_in(tmp_path / "b.ipynb", ran(RIGHT))
    marks = mark(tmp_path)
    assert (marks["a"]["exercise 1.1"], marks["b"]["exercise 1.1"]) == ("missing", "correct")
    assert "damaged" in marks["a"]["problems"]
    assert "a.ipynb: Not read" in capsys.readouterr().out


def test_only_a_learners_own_work_counts(tmp_path):
    course.install(tmp_path / "whole")
    worked = cell(RIGHT, *ran(RIGHT)["outputs"]) | {"metadata": {"tags": ["solution"]}}
    hand_in(tmp_path / "whole" / "exercises" / "solutions" / FIRST, worked)
    hand_in(tmp_path / "whole" / "exercises" / ".ipynb_checkpoints" / FIRST, ran(RIGHT))
    hand_in(tmp_path / "copier.ipynb", worked)
    hand_in(tmp_path / "tidy" / "solutions" / FIRST, ran(RIGHT))
    (tmp_path / "absent").mkdir()
    marks = mark(tmp_path)
    assert (marks["whole"]["correct"], marks["whole"]["problems"]) == ("0", "")
    assert (marks["tidy"]["correct"], marks["tidy"]["problems"]) == ("1", "")
    assert "copied from the worked solutions" in marks["copier"]["problems"]
    assert "No notebook" in marks["absent"]["problems"]
    assert list(mark(tmp_path / "whole")) == ["whole"]


def test_names_stay_text_and_the_table_fits():
    names = ["=1+1", " @a", "-b", "c;+1", "d\x1b[2J\ne", "Anne-Marie"]
    keys = [f"1.{number}" for number in range(1, 30)]
    table = Table.of(names, [("-b", {"1.29": "correct"})], keys, [("-b", "=x")], "")
    rows = list(csv.reader(table.as_csv().decode().splitlines()))
    assert rows[0][0] == "\ufefflearner"
    safe = {"'=1+1", "' @a", "'-b", "c;'+1", "d?[2J?e", "Anne-Marie"}
    assert {row[0] for row in rows[1:]} == safe
    assert {row[-1] for row in rows[1:]} == {"", "'=x"}
    text = table.as_text(60)
    assert "\x1b" not in text
    assert max(map(len, text.splitlines())) < 60
    assert [word for word in text.split() if word in keys] == keys


def test_the_workbook_has_numbers_and_learners_text_stays_text(tmp_path):
    words = '=HYPERLINK("x")\x07\ud800\uffff;1'
    hand_in(tmp_path / "=1+1.ipynb", ran(RIGHT), f"advice = {words!a}", 'check("10.7", advice=a)')
    hand_in(tmp_path / "007.ipynb", ran(WRONG))
    hand_in(tmp_path / "Zoë.ipynb", ran(RIGHT))
    marks = mark(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "marks.xlsx")
    header, *rows = book["Marks"].values
    assert list(header) == list(marks["Zoë"])
    out_of = int(marks["Zoë"]["out of"])
    assert [row[:4] for row in rows] == [
        ("007", 0, out_of, "wrong"),
        ("=1+1", 1, out_of, "correct"),
        ("Zoë", 1, out_of, "correct"),
    ]
    assert list(book["Advice"].values)[1] == ("10.7", "=1+1", '=HYPERLINK("x")\ufffd\ufffd\ufffd;1')
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}


def test_an_open_or_edited_workbook_of_marks_is_left_alone(tmp_path):
    def made():
        return sorted(path.name for path in tmp_path.iterdir() if path.suffix != ".ipynb")

    hand_in(tmp_path / "a.ipynb", ran(RIGHT))
    mark(tmp_path)
    with held(tmp_path / "marks.xlsx"):
        mark(tmp_path)
        assert made() == ["marks.csv", "marks.xlsx"]
        hand_in(tmp_path / "b.ipynb", ran(RIGHT))
        mark(tmp_path)
    assert made() == ["marks-2.csv", "marks-2.xlsx", "marks.csv", "marks.xlsx"]
    (tmp_path / "marks-2.xlsx").write_bytes(b"my comments")
    mark(tmp_path)
    assert (tmp_path / "marks-2.xlsx").read_bytes() == b"my comments"
    assert openpyxl.load_workbook(tmp_path / "marks-2-2.xlsx").active["A3"].value == "b"


@pytest.mark.parametrize("name", ["week.csv", "week.xlsx"])
def test_out_names_either_file(tmp_path, name):
    hand_in(tmp_path / "a.ipynb", ran(RIGHT))
    assert cli.main(["mark", str(tmp_path), "--out", str(tmp_path / name)]) == 0
    assert b"\na,1," in (tmp_path / "week.csv").read_bytes()
    assert openpyxl.load_workbook(tmp_path / "week.xlsx").active["B2"].value == 1


def test_nothing_is_overwritten(tmp_path, capsys):
    hand_in(tmp_path / "a.ipynb", ran(RIGHT))
    mark(tmp_path), mark(tmp_path)
    assert not (tmp_path / "marks-2.csv").exists()
    hand_in(tmp_path / "b.ipynb", ran(RIGHT))
    assert list(mark(tmp_path)) == ["a"]
    assert b"\nb,1," in (tmp_path / "marks-2.csv").read_bytes()
    before = (tmp_path / "a.ipynb").read_bytes()
    assert cli.main(["mark", str(tmp_path), "--out", str(tmp_path / "a.ipynb")]) == 1
    assert "left alone" in capsys.readouterr().err
    assert (tmp_path / "a.ipynb").read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nowhere"], "not a folder"),
        (["empty"], "no exercise notebooks"),
        ([".", "--timeout", "5"], "Add --run"),
        ([".", "--run", "--timeout", "0"], "above 0"),
        ([".", "--run", "--timeout", "nan"], "above 0"),
        ([".", "--out", "nowhere/marks.csv"], "written to"),
    ],
)
def test_what_is_refused(tmp_path, monkeypatch, capsys, arguments, words):
    monkeypatch.chdir(tmp_path)
    hand_in(tmp_path / "a.ipynb", RIGHT)
    (tmp_path / "empty").mkdir()
    assert cli.main(["mark", *arguments]) == 1
    assert words in capsys.readouterr().err


def test_a_run_ignores_saved_outputs_and_leaves_the_learners_files(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")  # as on Windows, where it has no "≥"
    hand_in(
        tmp_path / "a" / "work" / FIRST,
        f"%matplotlib inline\nprint('≥')\n{IMPORT}",
        cell(WRONG, *ran(RIGHT)["outputs"]),
        'print("Exercise 1.1: correct.")\ninput()\ncheck("1.2", F=1)',
        'check("1.4", bias=open("../bias.txt").read());\nopen("../bias.txt", "w").close()',
        "import os; os._exit(1)",
        'check("1.3", F=...)',
    )
    (tmp_path / "a" / "bias.txt").write_bytes(b"too high")
    shutil.copyfile(course.source() / "exercises" / "solutions" / FIRST, tmp_path / "b.ipynb")
    marks = mark(tmp_path, "--run")
    assert chapter_one(marks["a"]) == ["wrong", "error", "error", "correct"]
    assert "Code cell 3 gave EOFError" in marks["a"]["problems"]
    assert "Python stopped, with 4 of its 6" in marks["a"]["problems"]
    assert (tmp_path / "a" / "bias.txt").read_bytes() == b"too high"
    assert chapter_one(marks["b"]) == ["correct"] * 4


def test_a_late_notebook_is_killed_with_what_it_started(tmp_path, monkeypatch):
    from linefish.teaching.marking import rerun

    pids = tmp_path / "pids"
    hand_in(
        tmp_path / "a.ipynb",
        f"{IMPORT}\n{RIGHT}",
        "import os, pathlib, subprocess, sys, time\n"
        "sleep = [sys.executable, '-c', 'import time; time.sleep(60)']\n"
        "child = subprocess.Popen(sleep, start_new_session=True)\n"
        "pathlib.Path('pids').write_text(f'{os.getpid()} {child.pid}')\n"
        f"__import__('shutil').move('pids', {str(pids)!r})\n"
        "time.sleep(60)",
        'check("1.2", F=...)',
    )
    # The time runs out once the notebook hangs, however slowly this machine starts Python.
    clock = type("Clock", (), {"monotonic": staticmethod(lambda: 8.0 * pids.exists())})
    monkeypatch.setattr(rerun, "time", clock)
    row = mark(tmp_path, "--run", "--timeout", "7")["a"]
    assert chapter_one(row)[:2] == ["correct", "timed out"]
    assert "stopped after 7 s" in row["problems"]

    def lives(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    started, deadline = [int(pid) for pid in pids.read_bytes().split()], time.monotonic() + 10
    while any(map(lives, started)):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_written_advice_is_gathered_and_stays_text(tmp_path, capsys):
    step = 'advice = """\n{}\n"""\n\ncheck("10.7", chance=chance, advice=advice)'
    hand_in(tmp_path / "Ana & co.ipynb", step.format("First try."), step.format("Cut <i>60%</i>."))
    hand_in(tmp_path / "Ben.ipynb", step.format("..."))
    hand_in(tmp_path / "Cai.ipynb", 'advice = "Wait \\d."', 'check("10.7", advice=advice)')
    hand_in(tmp_path / "Dee.ipynb", "oops(\n" + step.format("Unfinished code."))
    mark(tmp_path)
    page = (tmp_path / "marks-advice.html").read_text("utf-8")
    assert "marks-advice.html" in capsys.readouterr().out
    assert "<dt>Ana &amp; co</dt><dd>Cut &lt;i&gt;60%&lt;/i&gt;.</dd>" in page
    assert [words in page for words in ("First try", "Ben", "Wait", "Unfinished code")] == [
        0,
        0,
        1,
        1,
    ]
    assert "A model answer" in page


def test_a_retired_exercise_counts_only_in_the_sheets_that_have_it(tmp_path):
    hand_in(tmp_path / "new.ipynb", ran('check("10.6", trouble="overfished")'))
    alone = mark(tmp_path)["new"]
    (tmp_path / "marks.csv").unlink()
    hand_in(tmp_path / "old.ipynb", ran('check("10.3", setting="length_unit")'))
    marks = mark(tmp_path)
    assert "exercise 10.3" not in alone
    assert marks["old"]["exercise 10.3"] == "correct"
    assert int(marks["old"]["out of"]) - 1 == int(marks["new"]["out of"]) == int(alone["out of"])
