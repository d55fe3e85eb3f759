"""start.py as a user runs it, with real pip, on a made-up project and its made-up packages."""

import contextlib
import importlib.metadata
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from packaging.version import Version

import start
from tests.setting_up.index import Index, own_pip, wheel
from tests.support import ROOT

NEEDED = start.IMPORTS.removeprefix("import ").split(", ")
PROJECT = f"""
[project]
name = "linefish"
dependencies = {json.dumps(NEEDED)}
optional-dependencies = {{ book = ["binder"], pdf = ["linefish[book]", "printer"] }}
"""
PROGRAM = """
import json, sys, numpy
print(json.dumps(dict(job=sys.argv[1:], env=sys.prefix, code=__file__, numpy=numpy.version)))
"""
# Python 3.11 on Windows reads a .pth file in the code page, and here it would read it as ASCII.
NOT_UTF8 = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


def package(name, version="1.0", **options):
    return wheel(name, version, {f"{name}/__init__.py": f"version = '{version}'"}, **options)


@pytest.fixture(scope="module")
def wheels():
    files = own_pip("999")
    for name in [*NEEDED, "binder", "printer", "novelty"]:
        files |= package(name)
    return files | package("numpy", "3.0")  # newer than the constraints allow


class Laptop:
    """A home folder, a download and an index."""

    def __init__(self, folder, index):
        self.index, self.home = index, folder / "Zoé"
        self.env = self.home / ".linefish-env"
        self.folder = self.download("Région Côtière")
        self.settings = index.environment() | dict.fromkeys(["HOME", "USERPROFILE"], str(self.home))

    def download(self, name):
        folder = self.home / "OneDrive" / name
        (folder / "linefish").mkdir(parents=True)
        (folder / "linefish" / "__init__.py").touch()
        (folder / "linefish" / "__main__.py").write_text(PROGRAM, "ascii")
        (folder / "pyproject.toml").write_text(PROJECT, "ascii")
        (folder / "constraints.txt").write_text("pip==999\nnumpy==1.0\n", "ascii")
        shutil.copy(ROOT / "start.py", folder)
        return folder

    def edit(self, file, old, new):
        path = self.folder / file
        path.write_text(path.read_text("ascii").replace(old, new), "ascii")

    def launch(self, *arguments, folder=None):
        return subprocess.Popen(
            [sys.executable, str((folder or self.folder) / "start.py"), *arguments],
            cwd=self.home,
            env=self.settings,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )

    def start(self, *arguments, folder=None):
        return outcome(self.launch(*arguments, folder=folder))

    def refusal(self, *arguments):
        """The last line that a failed start printed."""
        process = self.launch(*arguments)
        said = process.communicate(timeout=300)[1]
        assert process.returncode == 1, said
        return said.splitlines()[-1]

    def as_first_released(self):
        """Turn the environment into the .venv that the first release made."""
        self.env = self.env.rename(self.folder / ".venv")
        for name in (start.LOCK, start.RECORD):
            (self.env / name).unlink()
        (self.env / "linefish-course.txt").write_text("0" * 64, "ascii")
        (self.library / "_linefish.pth").write_text(str(self.folder), "utf-8")

    @property
    def library(self):
        return start.libraries(self.env)[0]


def outcome(process):
    printed, said = process.communicate(timeout=300)
    assert process.returncode == 0, printed + said
    return SimpleNamespace(**json.loads(printed.splitlines()[-1]), said=said)


def cut_short(process):
    """End a start and its pip at once, as closing the terminal does."""
    family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]
    for member in family:
        with contextlib.suppress(psutil.NoSuchProcess):
            member.kill()
    process.communicate()


@pytest.fixture(scope="module")
def first(wheels, short_folder):
    """A first set-up, whose download of pip is dropped, and a second start made during it."""
    with Index(wheels) as index:
        laptop = Laptop(short_folder(), index)
        index.drops["pip"], index.held = 1, "numpy"
        one = laptop.launch()
        assert index.asked.wait(300), one.communicate()
        other = laptop.launch("assess", folder=laptop.download("second copy"))
        laptop.waiting = other.stderr.readline()
        index.gate.set()
        laptop.one, laptop.other = outcome(one), outcome(other)
    return laptop


@pytest.fixture
def new(wheels, short_folder):
    with Index(wheels) as index:
        yield Laptop(short_folder(), index)


@pytest.fixture
def laptop(first, new):
    """One that has been set up."""
    shutil.copytree(first.env, new.env, symlinks=True)
    return new


def test_the_environment_is_in_the_home_folder_and_not_the_download(first):
    assert Path(first.one.env) == first.env
    assert first.env.name in first.one.said
    assert not (first.folder / ".venv").exists()


def test_the_versions_are_those_known_to_work(first):
    assert first.one.numpy == "1.0"


def test_a_dropped_download_of_pip_itself_is_fetched_again(first):
    assert [name for name, _ in first.index.downloads[:2]] == ["pip", "pip"]
    assert (first.library / "pip-999.dist-info").is_dir()


def test_two_copies_started_at_once_share_one_download_and_run_their_own_code(first):
    assert "Waiting for a set-up in another window" in first.waiting
    assert first.index.downloads.count(("numpy", 0)) == 1
    assert first.one.env == first.other.env
    assert Path(first.one.code).parents[1] == first.folder
    assert Path(first.other.code).parents[1].name == "second copy"


@pytest.mark.skipif(
    Version(importlib.metadata.version("pip")) < Version("26.1"),
    reason="The index serves this environment's pip, which is older than the extra [test] asks.",
)
def test_a_dropped_download_is_resumed_where_it_stopped(laptop):
    laptop.index.drops["binder"] = 7  # more than pip allows by itself
    assert laptop.start("book", "--pdf").job == ["book", "--pdf"]
    starts = [first for name, first in laptop.index.downloads if name == "binder"]
    assert len(starts) == 8
    assert starts == sorted(set(starts))
    assert ("printer", 0) in laptop.index.downloads


@pytest.mark.parametrize("name", ["Région Côtière", "Рыбалка d'été; 漁業"])
def test_a_moved_folder_needs_no_network_whatever_its_name(laptop, name):
    moved = laptop.folder.rename(laptop.home / name)
    if sys.platform == "linux":
        laptop.settings |= NOT_UTF8
    ran = laptop.start("mine", "--no-browser", folder=moved)
    assert ran.job == ["lab", "mine", "--no-browser"]
    assert Path(os.fsdecode(os.fsencode(ran.code))).parents[1] == moved
    assert (ran.said, laptop.index.requests) == ("", [])


def test_a_running_course_keeps_its_copy_when_another_is_started(laptop):
    laptop.start(folder=laptop.download("other"))
    kernel = [start.python(laptop.env), "-m", "linefish"]
    for variables, name in [({}, "other"), ({"LINEFISH_FOLDER": str(laptop.folder)}, "Côtière")]:
        ran = subprocess.check_output(kernel, cwd=laptop.home, env=laptop.settings | variables)
        assert Path(json.loads(ran)["code"]).parents[1].name.endswith(name)


def test_a_newer_download_keeps_packages_that_will_do(laptop):
    laptop.edit("constraints.txt", "numpy==1.0", "numpy==3.0")
    laptop.edit("pyproject.toml", '"numpy"', '"numpy>=0.5"')
    assert (laptop.start().numpy, laptop.index.requests) == ("1.0", [])


def test_the_first_releases_environment_starts_offline_and_is_completed_online(laptop):
    laptop.as_first_released()
    laptop.edit("pyproject.toml", '"numpy"', '"numpy", "novelty"')
    laptop.index.down = True
    ran = laptop.start()
    assert Path(ran.env) == laptop.env
    assert "cannot be reached" in ran.said
    assert "Starting with the packages that you have" in ran.said
    assert "cannot be reached" in laptop.refusal("book")
    laptop.index.down = False
    assert Path(laptop.start().env) == laptop.env
    assert laptop.index.downloads == [("novelty", 0)]
    assert not (laptop.home / ".linefish-env").exists()


@pytest.mark.parametrize("ours", [True, False], ids=["broken", "someone else's"])
def test_a_venv_that_cannot_be_used_is_passed_over_and_kept(first, laptop, ours):
    laptop.as_first_released()
    (laptop.library / "numpy" / "__init__.py").write_text("raise ImportError", "ascii")
    if not ours:
        (laptop.env / "linefish-course.txt").unlink()
    shared = shutil.copytree(first.env, laptop.home / ".linefish-env", symlinks=True)
    ran = laptop.start()
    assert Path(ran.env) == shared
    assert ("does not work, and is not used" in ran.said) == ours
    assert (laptop.env / start.LOCK).exists() == ours
    assert (laptop.library / "scipy").is_dir()


def test_a_set_up_cut_short_while_installing_is_begun_afresh(laptop):
    slow = {f"numpy/part{n}.py": "x = 1\n" * 20 for n in range(1500)}
    laptop.index.files |= wheel("numpy", "2.0", {"numpy/__init__.py": "version = '2.0'"} | slow)
    laptop.edit("constraints.txt", "numpy==1.0", "numpy==2.0")
    process = laptop.launch("book")
    while not (laptop.library / "numpy" / "part0.py").exists():
        assert process.poll() is None, process.communicate()
        time.sleep(0.002)
    cut_short(process)
    assert not (laptop.library / "numpy-2.0.dist-info" / "INSTALLER").exists()
    (laptop.env / "my notes.txt").touch()
    laptop.edit("constraints.txt", "numpy==2.0", "numpy==1.0")
    ran = laptop.start()
    assert "did not finish" in ran.said
    assert ran.numpy == "1.0"
    assert [path.name for path in laptop.library.glob("*umpy/part0.py")] == []
    assert (laptop.env / "my notes.txt").exists()


def test_a_first_set_up_cut_short_while_installing_downloads_no_package_twice(new):
    slow = {f"numpy/part{n}.py": "x = 1\n" * 20 for n in range(1500)}
    new.index.files |= wheel("numpy", "2.0", {"numpy/__init__.py": "version = '2.0'"} | slow)
    new.edit("constraints.txt", "numpy==1.0", "numpy==2.0")
    process = new.launch()
    while not any((one / "numpy" / "part0.py").exists() for one in start.libraries(new.env)):
        assert process.poll() is None, process.communicate()
        time.sleep(0.002)
    cut_short(process)
    assert any("numpy" in str(one) for one in new.index.downloads)
    new.index.downloads.clear()
    ran = new.start()
    assert ran.numpy == "2.0" and "set-up has finished" in ran.said
    assert [one for one in new.index.downloads if "pip" not in str(one)] == []
    assert not (new.env / start.DOWNLOADS).exists()


def test_a_mistyped_command_is_remarked_on(laptop):
    assert "Did you mean the command assess?" in laptop.start("asess").said


def test_a_set_up_cut_short_while_downloading_leaves_the_course_working(laptop):
    laptop.index.held = "binder"
    process = laptop.launch("book")
    assert laptop.index.asked.wait(300)
    cut_short(process)
    laptop.index.down = True
    assert laptop.start().said == ""
    (laptop.library / "added_by_hand.py").touch()
    assert laptop.start().said == ""
    assert (laptop.library / "added_by_hand.py").exists()


def test_packages_made_for_another_python_are_replaced(laptop):
    record = start.read(laptop.env)
    start.write(laptop.env, **record | {"python": "['.cp310-win_amd64.pyd']"})
    (laptop.library / "numpy" / "__init__.py").write_text("raise ImportError", "ascii")
    assert laptop.start().numpy == "1.0"
    assert start.read(laptop.env)["python"] == record["python"]


def test_an_environment_whose_python_is_gone_is_not_trusted(laptop):
    assert start.is_sound(laptop.env)
    Path(start.python(laptop.env)).unlink()
    assert not start.is_sound(laptop.env)


def test_a_package_that_was_removed_by_hand_is_put_back(laptop):
    laptop.start("book")
    for path in laptop.library.glob("binder*"):
        shutil.rmtree(path)
    laptop.start("book")
    assert (laptop.library / "binder").is_dir()


def test_nothing_is_built_from_source(laptop):
    del laptop.index.files["binder-1.0-py3-none-any.whl"]
    laptop.index.files |= package("binder", tag="cp27-none-win32") | {"binder-1.0.tar.gz": b"C"}
    assert "has no wheel for this computer" in laptop.refusal("book")
    assert laptop.index.downloads == []


def test_a_package_that_does_not_load_is_reported_and_not_trusted(laptop):
    laptop.index.files |= wheel("numpy", "2.0", {"numpy/__init__.py": "raise ImportError"})
    laptop.edit("constraints.txt", "numpy==1.0", "numpy==2.0")
    assert "do not load" in laptop.refusal("book")
    assert not start.is_sound(laptop.env)


def test_a_folder_that_start_did_not_make_is_left_alone(new):
    (new.home / "mine" / "lib").mkdir(parents=True)
    (new.home / "mine" / "pyvenv.cfg").touch()
    new.settings["LINEFISH_ENV"] = str(new.home / "mine")
    assert "was not made by start.py" in new.refusal()
    assert sorted(path.name for path in (new.home / "mine").iterdir()) == ["lib", "pyvenv.cfg"]


def test_a_script_opened_inside_its_zip_file_says_so(new):
    (new.folder / "pyproject.toml").unlink()
    assert "Extract the whole zip file" in new.refusal()


def test_the_help_says_where_the_environment_is(new):
    new.settings["PYTHONIOENCODING"] = "utf-8"
    assert f"delete {new.env}" in "".join(new.launch("--help").communicate())
    assert not new.env.exists()
