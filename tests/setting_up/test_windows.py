"""A learner's first day on Windows, with the real course and its real packages."""

import contextlib
import csv
import json
import os
import re
import shutil
import threading
import time
import urllib.request
import uuid
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
import websocket

from tests.setting_up import windows

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
CHAPTER = "08-catch-curves.ipynb"
# Excel opens a workbook to read and write it, and lets other programs only read it.
EXCEL = """
import _winapi as w, pathlib, time
w.CreateFile('report/results.xlsx', w.GENERIC_READ | w.GENERIC_WRITE, 1, 0, w.OPEN_EXISTING, 0, 0)
pathlib.Path('opened').touch()
while pathlib.Path('opened').exists():
    time.sleep(0.1)
"""


@pytest.fixture(scope="module")
def laptop(short_folder):
    """After two starts at once, over a connection that drops pip once and numpy twice."""
    scratch = short_folder()
    with (windows.native if os.name == "nt" else windows.under_wine)(scratch) as laptop:
        laptop.index.drops.update(pip=1, numpy=2)
        laptop.index.held = "scipy"
        with ThreadPoolExecutor(1) as pool:
            first = pool.submit(laptop.start, "--copy-only")
            first.add_done_callback(lambda _: laptop.index.asked.set())
            laptop.index.asked.wait()
            second = laptop.launch("start.py", "second", "--copy-only")
            laptop.waiting = second.stdout.readline()
            laptop.index.gate.set()
            first.result()
        laptop.waiting += second.communicate(timeout=1200)[0]
        laptop.index.down = True
        laptop.index.requests.clear()
        yield laptop


def wait_for(found, process):
    for _ in range(3000):
        if (answer := found()) or process.poll() is not None:
            return answer
        time.sleep(0.1)
    return None


@pytest.fixture(scope="module")
def kernel(laptop):
    """Runs code in a kernel of the JupyterLab that start.py opens, and returns its outputs."""
    lab, log = laptop.launch("start.py", "--no-browser"), []
    threading.Thread(target=log.extend, args=[lab.stdout], daemon=True).start()
    printed = r"http://(127\.0\.0\.1:\d+)/\S*token=([0-9a-f]{48})"
    address = wait_for(lambda: re.search(printed, "".join(log)), lab)
    assert address, "".join(log)
    host, token = address.groups()

    def call(path, body=None):
        data = None if body is None else json.dumps(body).encode()
        return DIRECT.open(f"http://{host}/api/{path}?token={token}", data, timeout=300).read()

    def listens():
        with contextlib.suppress(OSError):
            return call("status")

    def run(code):
        name, outputs = uuid.uuid4().hex, []
        header = {"msg_id": name, "msg_type": "execute_request", "session": "s", "version": "5.3"}
        request = {"header": header, "parent_header": {}, "metadata": {}, "channel": "shell"}
        socket.send(json.dumps(request | {"content": {"code": code, "silent": False}}))
        while True:
            if isinstance(received := socket.recv(), bytes):  # an explorer's picture
                continue
            message = json.loads(received)
            if message["parent_header"].get("msg_id") != name or message["channel"] != "iopub":
                continue
            content = message["content"]
            if content.get("execution_state") == "idle":
                return outputs
            assert message["msg_type"] != "error", "\n".join(content["traceback"])
            if message["msg_type"] in ("display_data", "execute_result", "stream"):
                outputs.append(content.get("data") or {"text/plain": content.get("text", "")})

    try:
        assert wait_for(listens, lab), "".join(log)
        started = json.loads(call("kernels", {"name": "python3", "path": "manual"}))
        channels = f"ws://{host}/api/kernels/{started['id']}/channels?token={token}"
        socket = websocket.create_connection(channels, 300, http_no_proxy=["127.0.0.1"])
        with contextlib.closing(socket):
            yield run
    finally:
        call("shutdown", {})
        lab.wait(120)


def text(outputs):
    return "".join(output["text/plain"] for output in outputs)


def test_the_set_up_outlasts_dropped_downloads(laptop):
    starts = [first for name, first in laptop.index.downloads if name == "numpy"]
    assert len(starts) == 3
    assert 0 == starts[0] < starts[1] < starts[2]
    assert (laptop.home / ".linefish-env" / "Scripts" / "python.exe").is_file()
    assert not list(laptop.folder.rglob("pyvenv.cfg"))


def test_a_second_start_waits_for_the_first(laptop):
    assert laptop.waiting.startswith("Waiting for a set-up in another window")
    assert (laptop.folder / "second" / "manual" / CHAPTER).is_file()
    assert laptop.index.downloads.count(("scipy", 0)) == 1


def test_a_chapter_runs_in_jupyterlabs_kernel(laptop, kernel):
    notebook = json.loads((laptop.home / "linefish-course" / "manual" / CHAPTER).read_bytes())
    cells = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    outputs = [output for cell in cells for output in kernel(cell)]
    assert sum("image/png" in output for output in outputs) >= 3
    assert any("application/vnd.jupyter.widget-view+json" in output for output in outputs)
    where = text(kernel("import sys; print(sys.platform, lf.__file__)"))
    assert where.startswith("win32 ")
    assert where.strip().endswith(r"Région Côtière\linefish\__init__.py")


def test_an_exercise_is_checked(kernel):
    kernel("from linefish.teaching import check")
    assert "Exercise 1.1: correct" in text(kernel('check("1.1", survival=0.32)'))
    assert "Exercise 1.1: correct" not in text(kernel('check("1.1", survival=0.9)'))


def test_pip_in_a_notebook_is_the_courses_own(kernel):
    assert ".linefish-env" in text(kernel("!pip --version"))


def test_a_workbook_that_is_open_is_named_and_the_report_is_unharmed(laptop):
    report, opened = laptop.folder / "report", laptop.folder / "opened"
    rows = [
        f"{age},{60 * (1 - 0.78 ** (age + 0.5)) * (0.9 + fish * 7 % 21 / 100):.1f}\n"
        for age in range(1, 13)
        for fish in range(round(120 * 0.65**age) + 1)
    ]
    (laptop.folder / "pêche.csv").write_text("age,length_cm\n" + "".join(rows), "ascii")
    assess = ["assess", "--fish", "pêche.csv", "--out", "report", "--max-age"]

    def contents():
        return {path: path.read_bytes() for path in report.rglob("*") if path.is_file()}

    laptop.start(*assess, "20")
    before = contents()
    assert openpyxl.load_workbook(report / "results.xlsx").sheetnames
    excel = laptop.launch("-c", EXCEL)
    try:
        assert wait_for(opened.exists, excel)
        said = laptop.start(*assess, "30", status=1)
    finally:
        opened.unlink(missing_ok=True)
        excel.communicate(timeout=60)
    assert "Close results.xlsx" in said
    assert not re.search("Traceback|WinError", said)
    assert contents() == before
    laptop.start(*assess, "30")
    assert contents()[report / "results.json"] != before[report / "results.json"]


def test_a_class_is_marked_by_running_its_notebooks(laptop):
    sheets = laptop.home / "linefish-course" / "exercises"
    (laptop.folder / "élèves").mkdir()
    shutil.copy(sheets / "solutions" / CHAPTER, laptop.folder / "élèves" / "Aïcha.ipynb")
    shutil.copy(sheets / CHAPTER, laptop.folder / "élèves" / "Noël.ipynb")
    laptop.start("mark", "élèves", "--run", "--timeout", "600")
    with (laptop.folder / "élèves" / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        marks = {row["learner"]: row["exercise 8.1"] for row in csv.DictReader(file)}
    assert marks == {"Aïcha": "correct", "Noël": "unattempted"}


def test_another_copy_in_another_alphabet_starts_with_no_network(laptop, monkeypatch):
    copy = shutil.copytree(laptop.folder, laptop.home / "Рыбный промысел 漁業")
    (copy / "manual" / "news.md").write_text("From the other copy", "ascii")
    monkeypatch.setattr(laptop, "folder", copy)
    laptop.start("курс", "--copy-only")
    assert (copy / "курс" / "manual" / "news.md").is_file()
    assert laptop.index.requests == []
