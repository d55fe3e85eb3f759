import base64
import itertools
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import linefish as lf
from linefish.teaching import Diagram, diagram
from linefish.teaching._discover import instances
from linefish.teaching.widgets.drawing import catalogue
from linefish.teaching.widgets.sketch import LETTERING


def faults(drawing):
    """What would make a diagram hard to read."""
    figure = drawing.figure()
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    texts = [text for ax in figure.axes for text in ax.texts]
    boxes = [(text.get_text(), text.get_window_extent().padded(-1)) for text in texts]
    found = [f"small: {text.get_text()}" for text in texts if text.get_fontsize() < LETTERING]
    found += [
        f"crowded: {a}, {b}"
        for (a, one), (b, other) in itertools.combinations(boxes, 2)
        if one.overlaps(other)
    ]
    pixels = np.asarray(canvas.buffer_rgba())[..., :3]
    if min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min()) < 255:
        found.append("cut off")
    return found + ["unlabelled"] * (len(texts) < 2)


@pytest.mark.parametrize("name", catalogue())
def test_each_diagram_can_be_read(name):
    assert faults(diagram(name)) == []
    assert len(diagram(name).description.split()) > 12


def test_a_poor_diagram_is_noticed():
    @Diagram.of(height=20)
    def poor(sketch):
        sketch.text((50, 10), "one")
        sketch.text((51, 11), "two", fontsize=8)
        sketch.fish((99, 10), 20)

    assert faults(poor) == ["small: two", "crowded: one, two", "cut off"]


def test_a_diagram_is_one_picture_that_is_always_the_same():
    @Diagram.of(height=20)
    def marked(sketch):
        """A "<b>" fish."""
        sketch.fish((50, 10), 20)

    page = marked._repr_html_()
    assert page == marked._repr_html_()
    assert 'alt="A &quot;&lt;b&gt;&quot; fish."' in page
    svg = ElementTree.fromstring(base64.b64decode(re.search('base64,(.*?)"', page)[1]))
    assert svg.get("viewBox") == "0 0 345.6 69.12"


def test_names_are_not_shared_and_a_wrong_one_is_named():
    assert len(catalogue()) == len(instances("diagrams", Diagram))
    with pytest.raises(lf.DataError, match="Did you mean 'missing_spawners'"):
        diagram("missing_spawner")
