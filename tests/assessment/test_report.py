import json
import zipfile
from contextlib import ExitStack
from html.parser import HTMLParser
from pathlib import Path

import nbformat
import openpyxl
import pytest

import linefish as lf
from linefish import cli
from linefish.assessment import Settings, examples, run, step
from linefish.assessment.report import exports
from tests.assessment.stocks import M, assess, catches, checklist, fish
from tests.held import held
from tests.support import ROOT, quietly

NAMES = {"report.html", "results.xlsx", "results.json", "analysis.ipynb"}
NASTY = "=1+1<script>alert(1)</script>'); raise SystemExit #$x^^$"


def contents(folder):
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def small():
    return checklist(catches=catches(0.45)[:8])


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    sample = fish(0.6, n=400, aged=0.5).assign(Species=NASTY, **{"=2+2": 1})
    found = assess(sample, catches(0.45), species=NASTY, M=M, seed=7)
    found.save(folder)
    return found, folder


@pytest.mark.slow
def test_the_json(full):
    found, folder = full
    saved = json.loads((folder / "results.json").read_bytes())
    assert (saved["format_version"], saved["seed"], saved["settings"]["M"]) == (1, 7, M)
    for name in ("linf", "k", "t0", "M", "Z", "F", "F_max", "F_01", "F_SB50", "cpue_decline"):
        entry = saved["estimates"][name]
        assert (entry["estimate"], entry["se"]) == (found.params[name], found.se[name])
    assert saved["verdict"] == "overfished"


def test_what_is_unknown_or_infinite_is_null_in_the_json():
    found = checklist(fish(0.3)[["Length (cm)", "Age"]], M=M, maturity_age=3, capture_age=12)
    saved = json.loads(exports.as_json(found))["estimates"]
    assert saved["cpue_decline"] == dict.fromkeys(["estimate", "se", "lower", "upper"])
    assert (saved["F_max"]["estimate"], saved["F_max"]["infinite"]) == (None, True)


def test_the_page_is_self_contained_and_users_text_stays_text(full):
    tags, words, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda *tag: tags.append(tag), words.append
    parser.feed((full[1] / "report.html").read_text(encoding="utf-8"))
    assert not {"script", "link"} & {name for name, _ in tags}
    sources = [dict(attributes)["src"] for name, attributes in tags if name == "img"]
    assert len(sources) > 10
    assert all(source.startswith("data:") for source in sources)
    assert f"Assessment of {NASTY}" in words
    heads = ["Options", "What was read", "How this was found", "The usual doubts", "Warnings"]
    heads += ["Assumptions", "The manual's checklist", "Not done"]
    assert list(dict.fromkeys(word for word in words if word in heads)) == heads


def test_the_workbook_holds_no_formula(tmp_path):
    trips = lf.datasets.load("simulated_trips").replace({"species": {"kob": NASTY}})
    found = assess(catches=trips, species=NASTY)
    found.steps["decline"].tables["Names"] = trips[["species"]].drop_duplicates()
    found.save(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == NASTY} == {"s"}
    assert "f" not in {cell.data_type for cell in cells}
    assert book["Estimates"]["B2"].value == pytest.approx(found.params["cpue_decline"])


@pytest.mark.slow
def test_the_notebook_gives_the_same_results(full, monkeypatch):
    found, folder = full
    notebook, names = nbformat.read(folder / "analysis.ipynb", 4), {}
    nbformat.validate(notebook)
    monkeypatch.chdir(folder)
    with quietly(), lf.style.context():
        for cell in notebook.cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
    assert names["stock"].summary().equals(found.summary())


@pytest.mark.slow
def test_the_same_inputs_give_the_same_files(tmp_path):
    for name in "ab":
        assess(fish(0.6, n=300)[["Length (cm)", "Age"]], M=M).save(tmp_path / name)
    first, second = contents(tmp_path / "a"), contents(tmp_path / "b")
    assert set(first) == {*NAMES, "data/fish.csv"}
    del first["results.xlsx"], second["results.xlsx"]  # a workbook records when it was saved
    assert first == second


@pytest.mark.parametrize("failing", range(5))
@pytest.mark.parametrize("error", [PermissionError, KeyboardInterrupt])
def test_a_failed_save_leaves_the_earlier_report(small, tmp_path, monkeypatch, failing, error):
    monkeypatch.setattr(step, "figure_html", lambda *picture: "")
    small.save(tmp_path)
    before, replace, calls = contents(tmp_path), Path.replace, []

    def flaky(path, target):
        calls.append(path)
        if len(calls) == failing + 1:
            raise error
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", flaky)
    with pytest.raises(error):
        checklist(catches=catches(0.3)[:8]).save(tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("readable", [True, False])
@pytest.mark.parametrize("name", sorted(NAMES))
def test_a_held_file_is_named_before_the_work(small, tmp_path, monkeypatch, capsys, name, readable):
    monkeypatch.setattr(step, "figure_html", lambda *picture: "")
    monkeypatch.setattr(run, "assessed", lambda *given, strict: pytest.fail("The work began."))
    small.save(tmp_path)
    before = contents(tmp_path)
    with held(tmp_path / name, readable=readable):
        assert cli.main(["assess", "--example", "--out", str(tmp_path)]) == 1
    assert f"open in another program. Close {name}, and" in capsys.readouterr().err
    assert contents(tmp_path) == before


def test_a_workbook_opened_during_the_work_loses_nothing(small, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(step, "figure_html", lambda *picture: "")
    small.save(tmp_path)
    before, later = contents(tmp_path), checklist(catches=catches(0.3)[:8])
    with ExitStack() as excel:

        def work(*given, strict):
            excel.enter_context(held(tmp_path / "results.xlsx"))
            return later

        monkeypatch.setattr(run, "assessed", work)
        assert cli.main(["assess", "--example", "--out", str(tmp_path)]) == 1
    printed = capsys.readouterr()
    assert "Close results.xlsx" in printed.err
    assert later.findings[0] in printed.out
    assert contents(tmp_path) == before


@pytest.mark.slow
def test_edits_inputs_and_strangers_files_are_never_overwritten(small, tmp_path):
    small.save(tmp_path)
    notebook, template = tmp_path / "analysis.ipynb", tmp_path / "data" / "catches.csv"
    notebook.write_bytes(notebook.read_bytes().replace(b"stock.summary()", b"my_work()"))
    template.write_bytes(b"my,data")
    small.save(tmp_path)
    after = contents(tmp_path)
    assert b"my_work" in after["analysis.ipynb"]
    assert after["data/catches.csv"] == b"my,data"
    assert b"data/catches-2.csv" in after["analysis-2.ipynb"]

    catches(0.45).to_excel(tmp_path / "results.xlsx", index=False)
    with pytest.raises(lf.DataError, match="overwrite your file"):
        checklist(catches=tmp_path / "results.xlsx").save(tmp_path)
    (tmp_path / "results.json").unlink()
    with pytest.raises(lf.DataError, match="left alone"):
        small.save(tmp_path)


@pytest.mark.slow
def test_the_example_runs_and_its_files_are_templates(tmp_path, capsys):
    assert cli.main(["assess", "--example", "--draws", "100", "--out", str(tmp_path)]) == 0
    assert "likely to be overfished" in capsys.readouterr().out
    files = (tmp_path / "data" / name for name in ("fish.csv", "catches.csv"))
    again = assess(*files, species="simulated kob", temperature=16, error="multiplicative")
    saved = json.loads((tmp_path / "results.json").read_bytes())
    assert saved["estimates"]["F"]["estimate"] == again.params["F"]
    for name in ("fish", "catches"):
        book = lf.io.read_table(tmp_path / "templates" / f"{name}.xlsx")
        assert book.equals(lf.io.read_table(tmp_path / "data" / f"{name}.csv"))
    (tmp_path / "templates" / "fish.xlsx").write_bytes(b"filled in")
    assert (examples.save_templates(tmp_path) / "fish.xlsx").read_bytes() == b"filled in"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Length;Age\n31;2\n3l;3\n", "fish.csv, row 3, column A"),
        ("Length\tAge\n1,234\t2\n", '--decimal "."'),
        ("FL,TL\n30,31\n", "--fish-columns length="),
        ("Length,Date\n30,01/02/2003\n31,02/01/2003\n0,\n", "the length is 0"),
        ("", "fish.csv"),
    ],
)
def test_the_command_explains_a_bad_file_and_writes_nothing(tmp_path, capsys, text, words):
    (tmp_path / "fish.csv").write_bytes(text.encode())
    out = tmp_path / "out"
    assert cli.main(["assess", "--fish", str(tmp_path / "fish.csv"), "--out", str(out)]) == 1
    assert words in capsys.readouterr().err
    assert not out.exists()


def test_the_commands_options_reach_the_readers(tmp_path):
    (tmp_path / "fish.csv").write_bytes(b"FL,TL,Sex\n30,31,1\n-9,36,2\n40,42,2\n")
    options = "--fish-columns length=FL --sex-codes 1=male 2=female --missing=-9 --length-unit cm"
    command = ["assess", "--fish", str(tmp_path / "fish.csv"), "--out", str(tmp_path / "out")]
    assert cli.main([*command, *options.split()]) == 0
    assert "from 30.0 cm to 40.0 cm" in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_every_setting_is_documented():
    text = (ROOT / "manual" / "reference" / "assess.md").read_text(encoding="utf-8")
    assert [name for name in vars(Settings()) if f"`--{name.replace('_', '-')}" not in text] == []


def test_a_workbook_that_was_saved_from_a_spreadsheet_is_kept(small, tmp_path):
    for _ in range(2):
        small.save(tmp_path)
    assert not list(tmp_path.glob("results-edited*"))
    with zipfile.ZipFile(tmp_path / "results.xlsx", "w") as workbook:
        workbook.writestr("docProps/app.xml", "<AppVersion>16.0300</AppVersion>")  # Excel's
    edited = (tmp_path / "results.xlsx").read_bytes()
    for _ in range(2):
        small.save(tmp_path)
    assert [path.read_bytes() for path in tmp_path.glob("results-edited*")] == [edited]
    assert openpyxl.load_workbook(tmp_path / "results.xlsx").sheetnames
