"""Building a tiny book again. test_fingerprints.py has the changes that rerun a notebook."""

import json
import re
import shutil

import pytest

from linefish import DataError, cli
from linefish.teaching.publishing import book, cache, running
from linefish.teaching.publishing.fingerprints import contents
from tests.support import python
from tests.teaching.tiny_book import chapter, course, notebook

ELF = "# Elf\n\n## Catches\n\nThe elf is a predator, and $Z = F + M$."
HAKE = "# Hake\n\nSee [the elf](01-elf.ipynb#catches)."
COUNT = 'print(open("count.txt").read())'
BOTH = ["01-elf", "02-hake"]


def picture(colour):
    return f'from PIL import Image\nImage.new("RGB", (9, 9), "{colour}")'


@pytest.fixture
def origin(tmp_path, monkeypatch):
    monkeypatch.setenv("LINEFISH_CACHE", str(tmp_path / "the cache é"))
    origin = course(tmp_path / "origin")
    (origin / "manual" / "count.txt").write_bytes(b"41 fish")
    chapter(origin, "01-elf", ELF, COUNT, picture("red"))
    chapter(origin, "02-hake", HAKE, "6 * 7")
    return origin


@pytest.fixture
def build(origin, tmp_path, capsys):
    """Builds the book, and gives the notebooks that were run."""

    def build(out="out", **options):
        capsys.readouterr()
        book.build(tmp_path / out, origin, **options)
        return sorted(re.findall("Running manual/(.*)", capsys.readouterr().out))

    return build


def published(folder):
    files = contents(folder)
    files.pop(book.MARK, None)
    files["searchindex.js"] = json.loads(files["searchindex.js"].partition(b"(")[2][:-1])
    return files


@pytest.mark.slow
def test_a_rebuild_does_what_is_needed_and_gives_the_pages_of_a_plain_build(
    build, origin, tmp_path
):
    (origin / "manual" / "03-kob.md").write_bytes(b"# Kob\n")
    assert build() == BOTH
    chapter(origin, "01-elf", ELF.replace("Elf", "Shad"), COUNT, picture("red"))
    assert build() == []
    assert b"Shad" in (tmp_path / "out/manual/02-hake.html").read_bytes()  # in its menu
    (untouched,) = cache.location().glob("*/course/_build/html/manual/02-hake.html")
    written = untouched.stat().st_mtime_ns
    prose = ELF.replace("Elf", "Shad").replace("predator", "migrant")
    chapter(origin, "01-elf", prose, COUNT, picture("blue"))
    assert build() == ["01-elf"]
    assert untouched.stat().st_mtime_ns == written
    chapter(origin, "01-elf", prose + "\n\n## Tags", COUNT, picture("blue"))
    unlinked = untouched.with_name("03-kob.html")
    written = unlinked.stat().st_mtime_ns
    assert build() == []
    assert unlinked.stat().st_mtime_ns == written
    start = "from jupyter_book.cli.main import main; main()"
    assert python("-c", start, "build", "-W", origin).count("Executing notebook") == 2
    assert published(tmp_path / "out") == published(origin / "_build" / "html")


@pytest.mark.slow
def test_a_failure_is_repeated_and_spares_the_book_and_the_runs(build, origin, tmp_path):
    build()
    earlier = contents(tmp_path / "out")
    chapter(origin, "01-elf", ELF.replace("Catches", "Landings"), COUNT, picture("red"))
    for _ in range(2):  # the broken link is on the page that did not change
        with pytest.raises(book.BookError, match=r"02-hake.*catches"):
            build()
    chapter(origin, "01-elf", ELF, COUNT, picture("red"))
    for code, words in {
        "import warnings; warnings.warn('Few fish')": r"02-hake.*stderr was found",
        "1 / 0": r"(?s)02-hake.*ZeroDivisionError",
    }.items():
        chapter(origin, "02-hake", HAKE, code)
        with pytest.raises(book.BookError, match=words):
            build()
    assert contents(tmp_path / "out") == earlier
    chapter(origin, "02-hake", HAKE, "6 * 7")
    assert build() == []


@pytest.mark.slow
def test_damage_new_data_and_a_fresh_build(build, origin, tmp_path):
    build()
    (folder,) = cache.location().iterdir()
    for name in ("runs/manual/02-hake.ipynb.gz", "course/_build/html/manual/01-elf.html"):
        (folder / name).write_bytes((folder / name).read_bytes()[:-9])
    assert build("mended") == ["02-hake"]
    assert published(tmp_path / "mended") == published(tmp_path / "out")
    assert build(fresh=True) == BOTH
    (origin / "manual" / "count.txt").write_bytes(b"58 fish")
    assert build() == BOTH
    assert b"58 fish" in (tmp_path / "out/manual/01-elf.html").read_bytes()


@pytest.mark.slow
def test_notebooks_run_side_by_side_and_only_sound_runs_are_kept(origin, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "_workers", lambda: 2)
    meet = (
        f"import pathlib, time\nplace = pathlib.Path({str(tmp_path)!r})\n"
        "(place / '{}').touch()\nwhile not (place / '{}').exists(): time.sleep(0.05)"
    )
    notebooks = {
        "manual/a.ipynb": notebook("", meet.format("a", "b")),
        "manual/b.ipynb": notebook("", meet.format("b", "a"), "import sys; sys.stderr.write('!')"),
        "manual/c.ipynb": notebook("", "import os; os._exit(1)"),
    }
    store = tmp_path / "runs"
    runs, errors = running.run_all(notebooks, origin, store, timeout=120, allow_errors=False)
    assert sorted(runs) == ["manual/a.ipynb", "manual/b.ipynb"]
    assert list(errors) == ["manual/c.ipynb"]
    assert list(contents(store)) == ["manual/a.ipynb.gz"]


def test_a_page_that_has_gone_is_deleted_but_nothing_of_the_readers(tmp_path):
    book._publish({"index.html": b"1", "a/gone.html": b"2", "edited.html": b"3"}, tmp_path)
    for name in ("edited.html", "notes.txt"):
        (tmp_path / name).write_bytes(b"mine")
    book._publish({"index.html": b"4"}, tmp_path)
    wanted = {"index.html": b"4", "edited.html": b"mine", "notes.txt": b"mine"}
    assert contents(tmp_path).items() > wanted.items()
    assert not (tmp_path / "a/gone.html").exists()
    (tmp_path / book.MARK).write_bytes(b"")  # as a release left it
    book._publish({"other.html": b"5"}, tmp_path)
    assert contents(tmp_path).items() > wanted.items()


def test_a_cache_that_is_busy_or_unusable_is_left_out(origin, capsys):
    with cache.claim(origin) as first, cache.claim(origin) as second:
        assert first.runs.is_relative_to(cache.location())
        assert not second.runs.is_relative_to(cache.location())
    assert "another build is using it" in capsys.readouterr().out
    with cache.claim(origin) as third:
        assert third.runs == first.runs
    shutil.rmtree(cache.location())
    cache.location().write_bytes(b"mine")
    with cache.claim(origin) as fourth:
        assert fourth.runs.parent.is_dir()
    assert cache.location().read_bytes() == b"mine"


def test_the_cache_is_never_inside_the_book(origin, tmp_path, monkeypatch):
    monkeypatch.setenv("LINEFISH_CACHE", str(tmp_path / "out" / "cache"))
    with pytest.raises(DataError, match="would hold the cache"):
        book.build(tmp_path / "out", origin)


def test_the_command_can_ask_for_a_fresh_build(monkeypatch):
    asked = []
    monkeypatch.setattr(book, "build", lambda out, fresh: asked.append(fresh))
    assert cli.main(["book"]) == cli.main(["book", "--fresh"]) == 0
    assert asked == [False, True]
