import io
import itertools

import ipywidgets
import matplotlib.pyplot as plt
import pytest

import linefish as lf
from linefish.teaching.widgets.explorer import catalogue
from tests.support import python


@pytest.mark.filterwarnings("ignore::linefish.AssumptionWarning")
@pytest.mark.parametrize("name", catalogue())
def test_a_slider_move(race, name, capsys):
    explorer, drawn = catalogue()[name], []

    def draw(**values):
        """What `interact` does in a notebook: a new figure, sent as a PNG."""
        with lf.style.context():
            figure, axes = plt.subplots(1, explorer.panels, figsize=explorer.size, squeeze=False)
            explorer.draw(*axes[0], **values)
            figure.savefig(io.BytesIO(), format="png", bbox_inches="tight")
        plt.close(figure)
        drawn.append(values)

    live = explorer.widget()
    theirs = {
        key: ipywidgets.SelectionSlider(options=c.values, value=c.value)
        for key, c in explorer.controls.items()
    }
    ipywidgets.interact(draw, **theirs)

    def mover(controls):
        slider = next(iter(controls.values()))
        places = itertools.cycle([slider.index - 1 if slider.index else 1, slider.index])
        return lambda: setattr(slider, "index", next(places))

    race(f"Slider move, {name}", mover(live.controls), mover(theirs), target=2, rounds=6)
    assert len(drawn) > 6


def test_import(race):
    def importing(names):
        return lambda: python("-c", f"import {names}")

    everything = "numpy, scipy, pandas, matplotlib, ipywidgets"
    race("Starting Python and importing", importing("linefish"), importing(everything), target=4)
