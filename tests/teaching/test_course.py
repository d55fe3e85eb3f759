import hashlib
import json
from pathlib import Path

import pytest

import linefish as lf
from linefish.teaching.workspace import course
from tests.held import held

ONE, TWO = "manual/01-a.ipynb", "exercises/01-a.ipynb"


def put(folder, name, text):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(text.encode())


def contents(folder):
    files = [path for path in folder.rglob("*") if path.is_file() and path.name != course.RECORD]
    return {path.relative_to(folder).as_posix(): path.read_bytes().decode() for path in files}


@pytest.fixture
def origin(tmp_path, monkeypatch):
    monkeypatch.setattr(course, "source", lambda: tmp_path / "origin")
    return tmp_path / "origin"


@pytest.fixture
def folders(tmp_path, origin):
    mine = tmp_path / "mine"
    put(origin, ONE, "one")
    put(origin, TWO, "two")
    assert course.install(mine).added == [TWO, ONE]
    return mine, origin


def test_running_again_keeps_all_work_and_says_nothing(folders):
    mine, _ = folders
    put(mine, TWO, "my answers")
    put(mine, "manual/notes.txt", "my notes")
    before = contents(mine)
    assert course.install(mine) == course.Changes()
    assert contents(mine) == before


def test_an_upgrade_adds_updates_and_offers(folders):
    mine, origin = folders
    put(mine, TWO, "my answers")
    for name, text in {ONE: "one v2", TWO: "two v2", "manual/02-b.ipynb": "new"}.items():
        put(origin, name, text)
    changes = course.install(mine)
    newer = changes.newer[TWO]
    assert (changes.added, changes.updated) == (["manual/02-b.ipynb"], [ONE])
    expected = {ONE: "one v2", TWO: "my answers", newer: "two v2", "manual/02-b.ipynb": "new"}
    assert contents(mine) == expected

    put(mine, newer, "more answers")
    assert course.install(mine).newer == {TWO: newer}
    put(origin, TWO, "two v3")
    newest = course.install(mine).newer[TWO]
    assert contents(mine) == {**expected, newer: "more answers", newest: "two v3"}

    (mine / newest).unlink()
    assert course.install(mine) == course.Changes()


def test_a_deleted_file_comes_back(folders):
    mine, _ = folders
    (mine / ONE).unlink()
    assert course.install(mine).added == [ONE]


@pytest.mark.parametrize("record", ["", "{", "[]", "null", '{"format_version": 1, "files": 3}'])
def test_a_damaged_record_loses_no_work(folders, record):
    mine, _ = folders
    put(mine, course.RECORD, record)
    put(mine, TWO, "my answers")
    assert list(course.install(mine).newer) == [TWO]
    assert contents(mine)[TWO] == "my answers"


def test_a_folder_of_format_1_opens(tmp_path, origin):
    record = {"format_version": 1, "files": {ONE: hashlib.sha256(b"old").hexdigest()}}
    put(tmp_path / "mine", course.RECORD, json.dumps(record))
    put(tmp_path / "mine", ONE, "old")
    put(origin, ONE, "new")
    assert course.install(tmp_path / "mine").updated == [ONE]


def test_folders_that_are_refused(folders):
    mine, origin = folders
    with pytest.raises(lf.DataError, match="originals"):
        course.install(origin)
    put(mine, course.RECORD, '{"format_version": 2}')
    with pytest.raises(lf.DataError, match="newer linefish"):
        course.install(mine)


def test_the_originals_are_known_under_any_name(folders, monkeypatch):
    _, origin = folders
    other = origin.with_name("ORIGIN")
    if not other.exists():  # a disk that tells capitals apart; macOS resolves neither to the other
        other.symlink_to(origin)
        monkeypatch.setattr(Path, "resolve", Path.absolute)
    with pytest.raises(lf.DataError, match="originals"):
        course.install(other, solutions=False)


def test_a_full_disk_leaves_every_file_whole(folders, monkeypatch):
    mine, origin = folders
    put(origin, ONE, "one v2")
    before, write = contents(mine), Path.write_bytes

    def half(path, data):
        write(path, data[:2])
        raise OSError("No space left")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", half)
        with pytest.raises(OSError, match="No space"):
            course.install(mine)
    assert contents(mine) == before
    assert course.install(mine).updated == [ONE]


def test_the_workshop_is_handed_out(folders):
    mine, origin = folders
    names = ["manual/workshop/capstone.ipynb", "manual/workshop/guide.md"]
    for name in names:
        put(origin, name, "text")
    assert course.install(mine).added == names


def test_taking_the_solutions_back_loses_no_work(folders):
    mine, origin = folders
    plain, edited = (f"exercises/solutions/{name}.ipynb" for name in "ab")
    put(origin, plain, "a"), put(origin, edited, "b")
    course.install(mine)
    put(mine, edited, "my notes"), put(origin, edited, "b v2")
    assert course.install(mine).newer
    put(origin, plain, "a v2")
    changes = course.install(mine, solutions=False)
    assert changes == course.Changes(removed=[plain], kept=[edited])
    assert contents(mine) == {ONE: "one", TWO: "two", edited: "my notes"}
    assert json.loads((mine / course.RECORD).read_bytes())["format_version"] == 1
    assert course.install(mine, solutions=True).added == [plain]
    assert contents(mine)[edited] == "my notes"


def test_an_unchanged_record_is_not_written_again(folders):
    mine, _ = folders
    with held(mine / course.RECORD):
        assert course.install(mine) == course.Changes()


@pytest.mark.parametrize("readable", [True, False])
@pytest.mark.parametrize("name", [course.RECORD, ONE])
def test_an_upgrade_that_meets_a_held_file_is_finished_next_time(folders, name, readable):
    mine, origin = folders
    put(origin, ONE, "one v2"), put(origin, TWO, "two v2")
    with held(mine / name, readable=readable):
        (why,) = course.install(mine).locked
    assert f"Close {Path(name).name}" in why
    assert contents(mine)[TWO] == ("two" if name == course.RECORD and not readable else "two v2")
    changes = course.install(mine)
    assert (changes.newer, changes.locked) == ({}, [])
    assert contents(mine) == {ONE: "one v2", TWO: "two v2"}
