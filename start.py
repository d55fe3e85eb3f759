"""Sets linefish up in a private environment, and runs it. It needs nothing but Python.

python3 start.py [DIR]    open the course
python3 start.py assess   assess a stock; add --help for the options
python3 start.py mark DIR mark a class's notebooks
python3 start.py test     run the tests; add --quick for a part of them
python3 start.py book     build the book
python3 start.py lint     run ruff, mypy and the checks of the GitHub workflow
"""

import sys

# Python 3.6 must be able to read this whole file, to get as far as this message.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"linefish needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")

import contextlib
import difflib
import json
import os
import re
import shutil
import signal
import subprocess
import sysconfig
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent
WINDOWS = os.name == "nt"

NEWEST = (3, 15)  # the last Python for which constraints.txt has wheels
ADVISED = "3.14"  # has wheels on every system
LONGEST_PATH = 103  # Windows allows 259 characters, and JupyterLab's deepest file takes 156
SPACE = 1_000_000_000  # bytes: the packages, and their downloads
TRIES = 5
APART = ("-I", "-X", "utf8")  # a Python that ignores the user's own modules and code page

LOCK = "linefish.lock"  # also shows that this script made the folder
RECORD = "linefish.json"
DOWNLOADS = "downloads"  # until the set-up has finished
JOBS = ("lab", "assess", "mark", "test", "book", "lint")
PARTS = ("pyvenv.cfg", "bin", "Scripts", "lib64", "lib", "Lib", "include", "etc", "share")
IMPORTS = "import numpy, scipy, pandas, matplotlib, ipywidgets, jupyterlab"
# Packages suit one series of Python, such as 3.12, on one kind of processor.
KIND_OF_PYTHON = (
    "import os, importlib.machinery as m;"
    "print(m.EXTENSION_SUFFIXES, os.uname().machine if os.name == 'posix' else '')"
)

# Signs in an error that trying again will not help, and what will.
CAUSES = {
    r"\[Errno (28|122)\]|\[WinError 112\]": (
        "The disk is full. Make 1 GB of room, and run the same command again."
    ),
    r"Long Path|\[WinError 206\]": (
        "A path is too long for Windows. Set LINEFISH_ENV to a short folder, and start again."
    ),
    r"\[Errno (13|30)\]|\[WinError (5|32)\]": (
        "A file of the environment is in use, or may not be changed. Stop the course if it is "
        "open in another window, or set LINEFISH_ENV to a folder of your own, and start again."
    ),
    r"CERTIFICATE_VERIFY_FAILED": (
        "The connection's certificate was refused. Check the computer's date, sign in to the "
        "network if it asks you to, or try another network."
    ),
}


class SetUpError(Exception):
    """Why the set-up stopped, and what to do about it."""


def places() -> list[Path]:
    """Where the environment may be, in order. Only the last of them is ever made or replaced."""
    if os.environ.get("LINEFISH_ENV"):
        return [Path(os.environ["LINEFISH_ENV"]).expanduser().resolve()]
    # Not in AppData, where the Microsoft Store's Python would divert it to a far longer path.
    shared, beside = Path.home() / ".linefish-env", ROOT / ".venv"
    return [beside, shared] if is_ours(beside) else [shared]


def is_ours(env: Path) -> bool:
    """Whether this script made a folder. The first release left a stamp in place of a lock."""
    stamps = [env / f"linefish-{job}.txt" for job in ("course", "book", "pdf", "test", "lint")]
    stamped = (env / "pyvenv.cfg").is_file() and any(stamp.is_file() for stamp in stamps)
    return stamped or (env / LOCK).is_file()


@contextlib.contextmanager
def locked(env: Path) -> Iterator[None]:
    """Make other starts wait. The system lifts the lock however this process ends."""
    if env.exists() and (env.is_file() or any(env.iterdir())) and not is_ours(env):
        raise SetUpError(
            f"{env} was not made by start.py, so it was left alone. "
            "Set LINEFISH_ENV to a new or empty folder, and start again."
        )
    env.mkdir(parents=True, exist_ok=True)
    with (env / LOCK).open("ab") as file:
        waits = 0
        while not take_lock(file.fileno()):
            waits += 1
            if waits == 15:  # an ordinary start holds it for a moment too
                say("Waiting for a set-up in another window to finish.")
            time.sleep(0.2)
        yield


def take_lock(file: int) -> bool:
    """Lock an open file, unless another process has done so."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if WINDOWS or isinstance(error, BlockingIOError):  # on Windows its number varies
            return False
        raise
    return True


def python(env: Path) -> str:
    """The environment's Python."""
    return str(env / ("Scripts/python.exe" if WINDOWS else "bin/python"))


def libraries(env: Path) -> list[Path]:
    """The folders that hold the environment's packages."""
    return sorted(env.glob("Lib/site-packages" if WINDOWS else "lib/python*/site-packages"))


def ask(*command: str) -> str | None:
    """What a command prints, or None if it fails."""
    try:
        done = subprocess.run(command, capture_output=True, check=False)
    except OSError:
        return None
    return None if done.returncode else done.stdout.decode(errors="replace")


def link(env: Path) -> None:
    """Let the environment import linefish: from the copy that started it, or else the last used.

    This is the job of `pip install -e`, but that needs the network and serves one copy. It also
    writes the path in UTF-8, which Windows misreads, whereas this line is ASCII.
    """
    line = f"import os, sys; sys.path.append(os.environ.get('LINEFISH_FOLDER', {str(ROOT)!a}))\n"
    for folder in libraries(env):
        for file in {folder / "_linefish.pth", *folder.glob("_*_linefish.pth")}:
            if not file.exists() or file.read_bytes() != line.encode():
                file.write_bytes(line.encode())


def state(env: Path) -> dict[str, Any]:
    """The environment's kind of Python, and what is installed in it."""
    names = [path.name for folder in libraries(env) for path in folder.iterdir()]
    packages = sorted(name for name in names if not name.endswith((".pth", "__pycache__")))
    return {"python": ask(python(env), *APART, "-c", KIND_OF_PYTHON), "packages": packages}


def read(env: Path) -> dict[str, Any]:
    """The environment's state when it was last seen to work, and the requirements that it met."""
    try:
        return dict(json.loads((env / RECORD).read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}


def write(env: Path, **record: Any) -> None:
    """Replace the record in one step."""
    draft = env / f"{RECORD}.new"
    draft.write_text(json.dumps(record), "ascii")
    draft.replace(env / RECORD)


def is_sound(env: Path) -> bool:
    """Whether the environment works. If it does, its record is brought up to date."""
    link(env)  # first, as a misread path can stop Python from starting at all
    then, now = read(env), state(env)
    if not now["python"] or then.get("python", now["python"]) != now["python"]:
        return False
    if then.get("packages") == now["packages"]:
        if then.get("installing"):  # it stopped while downloading, and changed nothing
            write(env, **now, meets=then["meets"])
        return True
    if then.get("installing") or ask(python(env), *APART, "-c", IMPORTS) is None:
        return False
    write(env, **now, meets=[])  # the user has changed the packages, or there was no record
    return True


def objection(version: tuple[int, int], system: str, build: str) -> str | None:
    """Why a Python has no wheels, which are packages that need no compiler."""
    name = f"Python {version[0]}.{version[1]}"
    if build:
        return f"linefish does not run on {build}."
    if version > NEWEST:
        return f"{name} is newer than the packages of this copy of linefish."
    if system == "win-arm64" and not (3, 12) <= version <= (3, 14):
        return f"Some of the packages do not exist for {name} on an ARM64 processor."
    return None


def odd_build() -> str:
    """What sets this Python apart from the usual one, if anything."""
    if sys.implementation.name != "cpython":
        return sys.implementation.name
    if sys.maxsize < 2**32:
        return "a 32-bit Python"
    return "a free-threaded Python" if sysconfig.get_config_var("Py_GIL_DISABLED") else ""


def check_computer(env: Path) -> None:
    """Refuse what cannot work, before anything is deleted or downloaded."""
    reason = objection(sys.version_info[:2], sysconfig.get_platform(), odd_build())
    if reason:
        command = f"py -{ADVISED}" if WINDOWS else f"python{ADVISED}"
        raise SetUpError(
            f"{reason} Install the usual 64-bit Python {ADVISED} from python.org, "
            f"and type: {command} start.py"
        )
    if WINDOWS and len(str(env)) > LONGEST_PATH:
        raise SetUpError(
            f"The path {env} is too long for Windows: it may have {LONGEST_PATH} characters. "
            r"Type setx LINEFISH_ENV C:\linefish-env and start again in a new terminal."
        )
    if Path(sys.prefix).resolve() == env.resolve():
        raise SetUpError("The environment cannot replace itself. Type deactivate, and start again.")


def make(env: Path) -> None:
    """Make an empty environment. Of an earlier one, only the parts that Python made are deleted."""
    check_computer(env)
    if libraries(env):
        say("The last set-up did not finish, or its Python or packages have changed since.")
    write(env, installing=True)
    for part in (env / name for name in PARTS):
        if part.is_symlink() or part.is_file():
            part.unlink()
        elif part.exists():
            shutil.rmtree(part)
    free = shutil.disk_usage(env).free
    if free < SPACE:
        raise SetUpError(
            f"The set-up needs 1 GB of room in {env}, and the disk has {free // 10**6} MB. "
            "Make room, or set LINEFISH_ENV to a folder on another disk."
        )
    errors = watch([sys.executable, *APART, "-m", "venv", "--without-pip", str(env)])
    if errors:
        raise SetUpError(cause(errors) or "Python could not make an environment, as it says above.")
    link(env)


def find_pip(env: Path) -> list[str]:
    """A pip command that installs into the environment."""
    module = [python(env), *APART, "-m"]
    if ask(*module, "pip", "--version") is not None or ask(*module, "ensurepip") is not None:
        return [*module, "pip"]
    # Debian and Ubuntu ship Python without ensurepip, but their own pip can fill an environment.
    outside = [sys.executable, "-m", "pip", "--python", python(env)]
    if ask(*outside, "--version") is not None:
        return outside
    raise SetUpError(
        "This Python has no pip. On Debian or Ubuntu, run: sudo apt install python3-venv"
    )


def watch(command: list[str]) -> str | None:
    """Run a command in view. If it fails, return its errors."""
    # As settings, not options, so that a pip too old to know them passes over them.
    settings = os.environ | {"PIP_RESUME_RETRIES": "50", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    errors = "\n"
    with subprocess.Popen(
        command, env=settings, stderr=subprocess.PIPE, encoding="utf-8", errors="replace"
    ) as process:
        for line in process.stderr or []:
            print(line, end="", file=sys.stderr, flush=True)
            errors += line
    return errors if process.returncode else None


def cause(errors: str) -> str | None:
    """The advice for an error that trying again will not cure."""
    return next((advice for sign, advice in CAUSES.items() if re.search(sign, errors)), None)


def fetch(env: Path, pip: list[str], job: list[str], wanted: list[str]) -> None:
    """Get wheels, in the versions known to work, and try again if the connection drops."""
    before = state(env)
    known = ["--only-binary", ":all:", "--constraint", str(ROOT / "constraints.txt")]
    for _ in range(TRIES):
        errors = watch([*pip, *job, *known, *wanted])
        if not errors:
            return
        if cause(errors):
            raise SetUpError(cause(errors))
        if state(env) != before:
            break  # it failed while installing, so the next start must begin afresh
        # pip reports a site that it cannot reach as one that lacks the package. All have pip.
        if ask(*pip, "index", "versions", "pip", "--no-cache-dir", "--retries", "1") is None:
            raise SetUpError(
                "The packages cannot be reached. Ignore anything above about conflicting versions. "
                "Connect to the internet, sign in to the network if it asks you to, and run the "
                "same command again."
            )
        if re.search("No matching dist|ResolutionImpossible", errors) and "etrying" not in errors:
            raise SetUpError(
                "A package named above has no wheel for this computer, in the version that "
                "linefish needs. The system may be too old: manual/reference/commands.md lists "
                "those that work."
            )
    raise SetUpError("The set-up did not finish. Run the same command again.")


def install(env: Path, wanted: list[str]) -> None:
    """Add to the environment, leaving a record from which a start can tell if it was cut short."""
    job, kept = ["install", "--no-warn-script-location"], env / DOWNLOADS
    # The pip that comes with Python cannot resume a download, so a newer one is fetched first.
    for step in (["pip"], wanted):
        pip, record = find_pip(env), read(env)
        if "packages" in record:  # it works, and still will if pip stops before it changes them
            write(env, **state(env), meets=record["meets"], installing=True)
            fetch(env, pip, job, step)
        elif step is wanted:  # pip's own cache keeps nothing from some mirrors and proxies
            fetch(env, pip, ["download", "--dest", str(kept)], step)
            fetch(env, pip, [*job, "--no-index", "--find-links", str(kept)], step)
        else:
            fetch(env, pip, job, step)
    if watch([python(env), *APART, "-c", IMPORTS]):
        raise SetUpError("The packages were installed, but do not load. The lines above say why.")
    shutil.rmtree(kept, ignore_errors=True)
    say("\nThe set-up has finished. Later starts need no network.")


def requirements(extra: str | None) -> list[str]:
    """What pyproject.toml lists for an extra, or with None for linefish itself."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    found: list[str] = []
    for line in project["optional-dependencies"][extra] if extra else project["dependencies"]:
        other = re.fullmatch(r"linefish\[(\w+)\]", line)
        found += requirements(other[1]) if other else [line]
    return found


def meets(env: Path, wanted: list[str]) -> bool:
    """Whether the environment has all that is wanted, in any versions that will do."""
    trial = ["install", "--dry-run", "--no-index", "--quiet", "--report", "-", *wanted]
    report = ask(*find_pip(env), *trial)
    return bool(report and re.search(r'"install": \[\]', report))


def complete(env: Path, extra: str | None) -> None:
    """Give a sound environment what it lacks. Without a network, make do if the job can."""
    special = requirements(extra) if extra else []
    wanted, met = requirements(None) + special, read(env)["meets"]
    if set(wanted) <= set(met):
        return
    if not meets(env, wanted):
        say(f"Adding packages to {env}.")
        try:
            install(env, wanted)
        except SetUpError as error:
            if not is_sound(env) or (special and not meets(env, special)):
                raise
            say(f"{error}\nStarting with the packages that you have. A few things may not work.")
            return
    write(env, **state(env), meets=sorted({*met, *wanted}))


def set_up(extra: str | None) -> Path:
    """Install what is needed, and return the environment. After that, no start needs a network."""
    *earlier, env = places()
    for old in earlier:
        with locked(old):
            if is_sound(old):
                complete(old, extra)
                return old
        say(f"{old} does not work, and is not used. You can delete it.")
    with locked(env):
        if is_sound(env):
            complete(env, extra)
        else:
            make(env)
            say(f"Setting up in {env}. The first time, this downloads about 130 MB.")
            wanted = requirements(None) + (requirements(extra) if extra else [])
            install(env, wanted)
            write(env, **state(env), meets=wanted)
    return env


def say(text: str) -> None:
    """Print a message, even one with a path that the terminal's code page cannot hold."""
    print(text, file=sys.stderr, flush=True)


def run(env: Path, *arguments: str, cwd: Path | None = None) -> int:
    """Run a module in the environment, and leave Ctrl+C for it to deal with."""
    with subprocess.Popen([python(env), "-P", "-m", *arguments], cwd=cwd) as process:
        signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue


def main(arguments: list[str]) -> int:
    """Set up, then do the job named first; with none named, open the course."""
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__, flush=True)
        for env in places():
            say(f"To remove the environment, if it has been made, delete {env}")
        return 0
    if not all(
        (ROOT / name).exists() for name in ("pyproject.toml", "constraints.txt", "linefish")
    ):
        sys.exit("start.py needs the rest of its folder. Extract the whole zip file first.")
    first = arguments[0] if arguments else ""
    like = difflib.get_close_matches(first.lower(), JOBS, 1, 0.8)
    if first not in JOBS and like and not Path(first).is_dir():
        say(f"{first} is taken as a new folder for the course. Did you mean the command {like[0]}?")
    job, rest = (first, arguments[1:]) if first in JOBS else ("lab", arguments)
    extra = "pdf" if job == "book" and "--pdf" in rest else job
    try:
        env = set_up(None if job in ("lab", "assess", "mark") else extra)
    except SetUpError as error:
        sys.exit(f"\n{error}")
    except OSError as error:
        sys.exit(f"{error}\n{cause(str(error)) or 'The set-up did not finish.'}")
    except KeyboardInterrupt:
        say("The set-up was stopped. Run the same command again.")
        return 130
    os.environ["LINEFISH_FOLDER"] = str(ROOT)
    if job == "test":
        spread = ("-n", "auto", "--maxprocesses", "4", "--dist", "loadfile")
        return run(env, "pytest", *spread, *rest, cwd=ROOT)
    if job == "lint":
        steps = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["tests.lint"])
        return max([run(env, *step, cwd=ROOT) for step in steps])
    # A command that linefish prints must begin as this one did.
    script = f'"{sys.argv[0]}"' if " " in sys.argv[0] else sys.argv[0]
    os.environ["LINEFISH_COMMAND"] = f"{'py' if WINDOWS else 'python3'} {script}"
    return run(env, "linefish", job, *rest)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
