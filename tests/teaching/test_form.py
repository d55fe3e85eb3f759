"""The upload form, without a browser."""

from datetime import UTC, datetime

import pytest

from linefish import assessment
from linefish.assessment import step
from linefish.io.grid import LIMITS
from linefish.teaching import upload
from linefish.teaching.workspace import lab
from tests.assessment.stocks import catches
from tests.held import held

CONTENT = catches(0.45)[:8].to_csv(index=False).encode()


def send(form, *names):
    about = {"type": "text/csv", "size": len(CONTENT), "last_modified": datetime.now(UTC)}
    form.files["catches"].value = [
        about | {"name": name, "content": memoryview(CONTENT)} for name in names
    ]


@pytest.fixture
def form(tmp_path, monkeypatch):
    monkeypatch.setattr(step, "figure_html", lambda *picture: "")
    form = upload(tmp_path, method="checklist", draws=100)
    assert "Received: no file." in form.arrived.value
    send(form, "<b>.csv")
    form.button.click()
    return form


def test_the_form_and_its_result_name_the_files(form):
    named = f"&lt;b&gt;.csv (catches, {len(CONTENT)} bytes)."
    assert f"Received: {named}" in form.arrived.value
    assert f"Assessed: {named}" in form.answer.value
    send(form, "a.csv", "b.csv")
    assert "a.csv" in form.arrived.value and "b.csv" in form.arrived.value
    assert (form.answer.value, form.assessment) == ("", None)


def test_a_held_workbook_is_named_before_the_work(form, tmp_path, monkeypatch):
    monkeypatch.setattr(assessment, "assess", lambda **given: pytest.fail("The work began."))
    with held(tmp_path / "results.xlsx"):
        form.button.click()
    assert "Close results.xlsx" in form.answer.value


def test_a_file_that_is_too_large_for_the_readers_still_arrives_to_be_refused():
    assert LIMITS["bytes"] < lab.LARGEST_UPLOAD
