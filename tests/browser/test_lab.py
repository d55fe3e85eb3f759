"""Real JupyterLab, started as a learner starts it."""

import contextlib
import json
import os
import re
import subprocess
import sys
import time
import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

from linefish.teaching.widgets.controls import Choice
from linefish.teaching.widgets.explorer import catalogue
from tests.assessment.stocks import fish
from tests.teaching.shells import COMMANDS, elsewhere, expected

PATIENT = {"timeout": 90_000}
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with started(tmp_path_factory.mktemp("learner")) as found:
        yield found


@contextlib.contextmanager
def started(home, *options):
    """The address that `linefish lab` prints, and the course folder."""
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = {**os.environ, **{name: str(home / name) for name in places}}
    environment["PATH"] = elsewhere(home)
    # An old configuration that turns the token off must not count.
    settings = home / "JUPYTER_CONFIG_DIR" / "lab" / "user-settings" / "@jupyterlab"
    (settings / "notebook-extension").mkdir(parents=True)
    careless = json.dumps({"IdentityProvider": {"token": ""}, "ServerApp": {"ip": "localhost"}})
    (home / "JUPYTER_CONFIG_DIR" / "jupyter_server_config.json").write_bytes(careless.encode())
    # Keep every cell in the page, not only those in view; and every output, not the first 50.
    tracker = settings / "notebook-extension" / "tracker.jupyterlab-settings"
    tracker.write_bytes(b'{"windowingMode": "none", "maxNumberOutputs": 500}')
    command = [sys.executable, "-m", "linefish", "lab", "my course", "--no-browser", "--allow-root"]
    with (home / "log").open("wb") as log:
        server = subprocess.Popen(
            [*command, *options], cwd=home, env=environment, stdout=log, stderr=log
        )
    try:
        for _ in range(600):
            printed = (home / "log").read_text(encoding="utf-8", errors="replace")
            address = re.search(r"http://127\.0\.0\.1:\d+/\S*token=[0-9a-f]{48}", printed)
            if address or server.poll() is not None:
                break
            time.sleep(0.1)
        assert address, printed
        for _ in range(100):  # the address is printed a moment before the server listens
            with contextlib.suppress(OSError), DIRECT.open(address[0].split("/lab")[0] + "/api"):
                break
            time.sleep(0.1)
        yield address[0], home / "my course"
    finally:
        server.terminate()
        server.wait(60)


def open_notebook(page, address, name=None):
    if name:
        address = re.sub(r"/lab\S*\?", f"/lab/workspaces/w{abs(hash(name))}/tree/{name}?", address)
    page.goto(address)
    expect(page.locator(".jp-Notebook:visible")).to_be_visible(**PATIENT)
    expect(page.get_by_text(re.compile(r"\| Idle"))).to_be_visible(**PATIENT)


def run_all(page):
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    last = page.locator(".jp-CodeCell .jp-InputPrompt").last
    expect(last).to_have_text(re.compile(r"\d"), **PATIENT)
    assert page.locator('[data-mime-type="application/vnd.jupyter.error"]').count() == 0
    assert "Traceback" not in page.locator(".jp-Notebook:visible").inner_text()


def run_new(page, lab, name, source):
    """Make a notebook of one cell, and run it."""
    cell = {"cell_type": "code", "id": "a", "metadata": {}, "outputs": [], "execution_count": None}
    notebook = json.loads((lab[1] / "manual" / "01-introduction.ipynb").read_bytes())
    notebook["cells"] = [cell | {"source": source}]
    (lab[1] / name).write_bytes(json.dumps(notebook).encode())
    open_notebook(page, lab[0], name)
    run_all(page)


def test_the_server_wants_its_token(lab):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        DIRECT.open(re.sub(r"/lab.*", "/api/contents", lab[0]))


def test_it_opens_on_chapter_01_and_the_sliders_work(lab, page):
    open_notebook(page, lab[0])
    expect(page.locator(".jp-Notebook h1")).to_contain_text("01 Introduction")
    run_all(page)
    explorer = page.locator(".linefish-explorer").first
    expect(explorer).to_contain_text("At F = 0.14", **PATIENT)
    picture = explorer.locator("img")
    before = picture.screenshot()
    explorer.get_by_role("slider").press("ArrowRight")
    expect(explorer).to_contain_text("At F = 0.3,", **PATIENT)
    expect(picture).to_have_js_property("naturalWidth", 640)
    assert picture.screenshot() != before
    expect(page.get_by_text("Jupyter news")).to_have_count(0)


def test_every_explorer_answers_its_first_control(lab, page):
    calls = [f"display(explore({name!r}))" for name in catalogue()]
    run_new(page, lab, "all.ipynb", "\n".join(["from linefish.teaching import explore", *calls]))
    explorers = page.locator(".linefish-explorer")
    expect(explorers).to_have_count(len(calls), **PATIENT)
    for explorer, about in zip(explorers.all(), catalogue().values(), strict=True):
        picture, first = explorer.locator("img"), next(iter(about.controls.values()))
        before, last = picture.get_attribute("src"), first.value == first.values[-1]
        if isinstance(first, Choice):
            explorer.locator("select").first.select_option(
                index=0 if last else len(first.values) - 1
            )
        else:
            explorer.get_by_role("slider").first.press("ArrowLeft" if last else "ArrowRight")
        expect(picture).not_to_have_attribute("src", before, **PATIENT)
        expect(picture).to_be_visible()  # one that fails to draw is hidden


def test_an_exercise_is_checked(lab, page):
    open_notebook(page, lab[0], "exercises/01-introduction.ipynb")
    run_all(page)
    cell = page.locator(".jp-CodeCell", has_text='check("1.1"')
    expect(cell).to_contain_text("not attempted yet")
    for answer, reply in [("0.68", "share that dies"), ("np.exp(-1.14)", "correct")]:
        editor = cell.locator(".cm-content")
        editor.fill(f'check("1.1", survival={answer})')
        editor.press("ControlOrMeta+Enter")
        expect(cell.locator(".linefish-verdict")).to_contain_text(reply, **PATIENT)
    fold = page.locator("details", has_text="Solution to 1.1")
    expect(fold.locator("pre")).to_be_hidden()
    fold.locator("summary").click()
    expect(fold.locator("pre")).to_be_visible()


def test_a_diagram_and_a_built_exercise_show_their_pictures(lab, page):
    source = """import matplotlib.pyplot as plt
from linefish.teaching import check, diagram
display(diagram("missing_spawners"))
plt.plot([1, 2]), plt.xlabel("size"), plt.ylabel("chance")
check("23.7", plot=plt.gca())"""
    run_new(page, lab, "built.ipynb", source)
    expect(page.locator(".linefish-verdict img")).to_have_count(2, **PATIENT)
    pictures = page.locator(".jp-OutputArea img")
    assert pictures.count() == 3, "the learner's plot is shown once, beside the model"
    assert all(pictures.evaluate_all("all => all.map(image => image.naturalWidth && image.alt)"))


def choose(page, name, content):
    with page.expect_file_chooser() as chooser:
        page.locator(".linefish-upload").get_by_role("button", name="Fish").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


FORM = "from linefish.teaching import upload\nupload(method='checklist', M=0.2, draws=100)"
SMALL = fish(0.6, n=40)[["Length (cm)"]].to_csv(index=False, lineterminator="\n").encode()
LARGE = b"Length (cm),Remarks\n" + b"".join(
    b"%d,%d%s\n" % (30 + n % 40, n, b"x" * 5500) for n in range(2000)
)


def test_a_file_over_10_MiB_takes_the_place_of_the_earlier_one(lab, page):
    assert len(LARGE) > 10 * 2**20
    run_new(page, lab, "large.ipynb", FORM.replace("upload(", "upload('large', "))
    form = page.locator(".linefish-upload")
    choose(page, "small.csv", SMALL)
    expect(form).to_contain_text("Received: small.csv")
    choose(page, "large.csv", LARGE)
    expect(form).to_contain_text("Received: large.csv (fish, 11.0 MB).")
    form.get_by_role("button", name="Assess").click()
    expect(form).to_contain_text("Assessed: large.csv (fish, 11.0 MB).", **PATIENT)
    expect(form).to_contain_text("2,000 fish")
    assert (lab[1] / "large" / "data" / "fish.csv").read_bytes() == LARGE


def test_a_file_that_jupyter_drops_is_not_passed_off_as_assessed(page, tmp_path):
    usual = f'--ServerApp.tornado_settings={{"websocket_max_message_size": {10 * 2**20}}}'
    with started(tmp_path, usual) as lab:
        run_new(page, lab, "large.ipynb", FORM)
        form = page.locator(".linefish-upload")
        choose(page, "small.csv", SMALL)
        expect(form).to_contain_text("Received: small.csv")
        with page.expect_websocket(lambda socket: "/channels" in socket.url):  # it connects again
            choose(page, "large.csv", LARGE)
        form.get_by_role("button", name="Assess").click()
        expect(form).to_contain_text("Assessed: small.csv", **PATIENT)
        expect(form).to_contain_text("too large for this Jupyter")
        expect(form).not_to_contain_text("large.csv")


def test_commands_in_a_notebook_reach_the_courses_python(lab, page):
    run_new(page, lab, "commands.ipynb", "\n".join(f"!{command}" for command in COMMANDS))
    for words in expected():
        expect(page.locator(".jp-OutputArea")).to_contain_text(words)


def test_a_learners_own_file_is_uploaded_and_assessed(lab, page):
    run_new(page, lab, "mine.ipynb", "from linefish.teaching import upload\nupload(draws=100)")
    form = page.locator(".linefish-upload")
    form.get_by_role("button", name="Assess").click()
    expect(form).to_contain_text("There is nothing to assess", **PATIENT)
    choose(page, "mine.csv", fish(0.6, n=400).to_csv(index=False, sep=";", decimal=",").encode())
    expect(form).to_contain_text("Received: mine.csv")
    form.get_by_label("M (per year)").fill("0,2")
    form.get_by_label("M (per year)").press("Tab")
    form.get_by_role("button", name="Assess").click()
    expect(form).to_contain_text("The stock is likely to be overfished", **PATIENT)
    page.goto((lab[1] / "my-report" / "report.html").as_uri())
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert all(page.locator("img").evaluate_all("all => all.map(image => image.naturalWidth)"))
