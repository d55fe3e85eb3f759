import base64
import gzip
import io
import itertools
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import linefish as lf
from linefish.teaching import Choice, Explorer, Slider, explore
from linefish.teaching._discover import instances
from linefish.teaching.widgets import frames
from linefish.teaching.widgets.canvas import Canvas
from linefish.teaching.widgets.explorer import catalogue


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


@pytest.mark.parametrize("name", catalogue())
def test_every_control_sweeps_to_its_ends(name):
    explorer = explore(name)
    live = explorer.widget()
    first = bytes(live.picture.value), live.caption.value
    for key, control in live.controls.items():
        start, seen = control.index, set()
        for index in (0, len(control.options) - 1, start):
            control.index = index
            assert "No picture" not in live.caption.value
            seen.add(bytes(live.picture.value))
        assert len(seen) > 1, f"{key} changes nothing"
    for corner in itertools.product([0, -1], repeat=len(live.controls)):
        for control, end in zip(live.controls.values(), corner, strict=True):
            control.index = end % len(control.options)
        assert not re.search(r"No picture|\bnan\b", live.caption.value)
        edges = pixels(live.picture.value)
        assert min(edges[[0, -1]].min(), edges[:, [0, -1]].min()) == 255, "a label is cut off"
    for key, control in live.controls.items():
        control.value = explorer.defaults[key]
    assert (bytes(live.picture.value), live.caption.value) == first, "it remembers earlier states"
    assert all(ax.get_xlabel() and ax.get_ylabel() for ax in live.canvas.axes)
    assert len(explorer.description) > 40


def test_names_are_not_shared():
    assert len(catalogue()) == len(instances("explorers", Explorer))


@Explorer.of(
    top=Slider("top <b>", [1, 5, 10], 5), kind=Choice("kind", "plain", "broken", "doubtful")
)
def toy(ax, top, kind):
    """A line whose axes follow it."""
    if kind == "broken":
        raise lf.FitError("no <asymptote>")
    if kind == "doubtful":
        lf.stats.linear([0, 1], [0, top])
    ax.plot([0, 1], [0, top])
    return f"top < {top + 1}"


def test_an_error_takes_the_place_of_the_picture_and_then_goes():
    live = toy.widget()
    live.controls["kind"].value = "broken"
    assert "no &lt;asymptote&gt;" in live.caption.value
    assert live.picture.layout.display == "none"
    live.controls["kind"].value = "doubtful"
    assert "Warning: There are as many parameters as points" in live.caption.value
    assert live.picture.layout.display is None


def test_two_copies_are_independent():
    one, two = toy.widget(), toy.widget()
    before = two.picture.value
    one.controls["top"].value = 10
    assert two.picture.value == before != one.picture.value


def test_the_reused_background_follows_the_axes():
    canvas = Canvas(toy)
    for top in (5, 10, 1):
        canvas.draw({"top": top, "kind": "plain"})
        quick, whole = canvas.png(), io.BytesIO()
        canvas.figure.savefig(whole, format="png")
        assert canvas.axes[0].get_ylim()[1] == pytest.approx(1.05 * top)
        assert np.abs(pixels(quick) - pixels(whole.getvalue())).max() < 30


def test_the_books_frames_hold_every_state():
    explorer = Explorer(toy.draw, {**toy.controls, "kind": Choice("kind", "plain", "doubtful")})
    page = frames.page(explorer)
    data = json.loads(gzip.decompress(base64.b64decode(re.search('data-frames="(.*?)"', page)[1])))
    assert [state["caption"][:8].strip() for state in data["states"][::2]] == [
        "top < 2",
        "top < 6",
        "top < 11",
    ]
    pictures = {"<".join(data["tags"][i] for i in np.cumsum(s["steps"])) for s in data["states"]}
    assert len(pictures) == 3
    assert all(ElementTree.fromstring(svg).tag.endswith("svg") for svg in pictures)
    assert "<b>" not in page


def test_a_broken_or_huge_explorer_stops_the_book():
    with pytest.raises(lf.FitError):
        frames.page(toy)
    with pytest.raises(ValueError, match="200 states"):
        frames.page(Explorer(toy.draw, {"top": Slider("top", range(200), 1)}))
