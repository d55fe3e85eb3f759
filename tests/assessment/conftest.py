import pytest

from linefish.assessment import page


@pytest.fixture
def no_figures(monkeypatch):
    """Write reports without drawing, which takes most of their time."""
    monkeypatch.setattr(page, "_figure", lambda picture: "")
