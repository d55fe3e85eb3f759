"""A learner's folder, as a release wrote it, opens whole."""

import csv
import shutil
import zipfile

import pytest

from linefish import cli
from linefish.teaching.workspace import course
from tests.promises.record import EDITED, MARKS, RELEASES, SHEET, UNEDITED, contents


@pytest.fixture(params=RELEASES, ids=lambda release: release.name)
def folder(request, tmp_path):
    with zipfile.ZipFile(request.param / "course.zip") as archive:
        archive.extractall(tmp_path / "ana")
    return tmp_path / "ana"


def upgrade(folder):
    assert cli.main(["lab", str(folder), "--copy-only"]) == 0
    return contents(folder)


def test_an_upgrade_gives_todays_course_and_keeps_the_work(folder, tmp_path):
    before = contents(folder)
    after = upgrade(folder)
    course.install(tmp_path / "fresh", solutions=False)
    fresh = contents(tmp_path / "fresh")
    expected = fresh | {name: before[name] for name in (EDITED, SHEET)}
    del expected[course.RECORD]
    assert not [name for name in expected if after.get(name) != expected[name]]
    assert not (folder / "exercises" / "solutions").exists()  # the folder remembers
    assert upgrade(folder) == after


def test_the_record_tells_work_from_what_was_handed_out(folder, tmp_path, monkeypatch, capsys):
    # Today's notebooks may be the released ones still, which would leave nothing to update.
    later = tmp_path / "later"
    for name in (UNEDITED, EDITED, SHEET):
        (later / name).parent.mkdir(parents=True, exist_ok=True)
        (later / name).write_bytes(f"a later {name}".encode())
    monkeypatch.setattr(course, "source", lambda: later)
    before = contents(folder)
    after, printed = upgrade(folder), capsys.readouterr().out
    assert after[UNEDITED] == (later / UNEDITED).read_bytes()
    for name in (EDITED, SHEET):
        assert after[name] == before[name]
        (beside,) = (path for path in after if after[path] == (later / name).read_bytes())
        assert beside in printed


@pytest.mark.parametrize("options", [[], ["--run"]], ids=["saved", "run"])
def test_the_answers_get_the_same_marks(folder, tmp_path, options):
    (tmp_path / "class" / "ana").mkdir(parents=True)
    shutil.copy(folder / SHEET, tmp_path / "class" / "ana")
    assert cli.main(["mark", str(tmp_path / "class"), *options]) == 0
    with (tmp_path / "class" / "marks.csv").open(encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert {key: row[f"exercise {key}"] for key in MARKS} == MARKS
    assert (row["learner"], row["correct"]) == ("ana", "1")
    # Only a run reports the learner's own slip in exercise 1.3.
    assert "NameError" in row["problems"] if options else not row["problems"]
