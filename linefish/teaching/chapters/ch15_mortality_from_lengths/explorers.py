"""Chapter 15."""

from __future__ import annotations

import warnings

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, mortality, style
from ....errors import AssumptionWarning
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer

TRUE_Z, TRUE_K = 0.6, 0.2


@Explorer.of(
    panels=2,
    start=Slider("from length (cm)", range(10, 16), 13),
    end=Slider("to length (cm)", range(18, 22), 20),
)
def choose_the_classes(curve: Axes, estimate: Axes, start: float, end: float) -> str:
    """On the left, the goatfish catch curve with a line through the chosen classes. On the right,
    the estimate of Z with its interval, among those from the other choices."""
    fish = datasets.load("goatfish_lengths")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)  # the picture shows the fault
        fits = {
            first: mortality.length_converted(
                fish["lower"], fish["count"], linf=23.1, k=0.59, between=(first, end)
            )
            for first in range(10, 16)
        }
    fits[int(start)].plot(curve).set(xlim=(0, 4), ylim=(0, 9))
    Z = np.array([fit.params["Z"] for fit in fits.values()])
    lower, upper = np.array([fit.confint().to_numpy()[0] for fit in fits.values()]).T
    at = list(fits).index(int(start))
    estimate.vlines(list(fits), lower, upper, color=style.GREY, linewidth=1)
    estimate.plot(list(fits), Z, "o", color=style.GREY)
    estimate.plot([start] * 3, [lower[at], Z[at], upper[at]], "o-", color=style.RED, markevery=[1])
    estimate.set(xlim=(9.5, 15.5), ylim=(0, 8))
    estimate.set(xlabel="from length (cm)", ylabel="Z (per year) and 95% interval")
    return (
        f"The {end - start:.0f} classes from {start:g} to {end:g} cm give Z = {Z[at]:.2f}, with a "
        f"95% interval of {lower[at]:.2f} to {upper[at]:.2f}."
    )


@Explorer.of(
    linf=Slider("linf assumed (cm)", [60, 65, 70, 75, 80], 80),
    cv=Slider("c.v. of length at age", [0, 0.05, 0.1, 0.15], 0),
    hook=Slider("big fish escape from (cm)", [40, 50, 100], 100),
)
def lengths_that_mislead(ax: Axes, linf: float, cv: float, hook: float) -> str:
    """The length-converted catch curve of a simulated stock, with the fitted line and a dashed
    line of the true slope. The two part when an assumption is broken."""
    fish = mortality.simulate_lengths(
        linf=70, k=TRUE_K, t0=0, cv=cv, x50=25, delta=5 / 3, width=2.5, M=TRUE_Z, steps=60
    )
    # Beyond `hook`, the chance of landing a fish halves with every 10 cm.
    count = fish["count"] * 0.5 ** np.maximum((fish["lower"] + 1.25 - hook) / 10, 0)
    sample = fish["lower"], 100 * count / count.sum()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)
        fit = mortality.length_converted(*sample, linf=linf, k=TRUE_K, between=(35, 55))
        mean = mortality.mean_length(*sample, linf=linf, k=TRUE_K, full_length=35)
    age = np.array([fit.x[0], 14])
    ax.plot(age, fit.y[0] - TRUE_Z * (age - age[0]), "--", color=style.BLUE, label="true slope")
    fit.plot(ax).set(xlim=(0, 14), ylim=(-4, 5), ylabel="ln(simulated % / years in the class)")
    return (
        f"The true Z is {TRUE_Z:.2f}. The catch curve gives {fit.params['Z']:.2f}, and the mean "
        f"length gives {mean.params['Z']:.2f}."
    )
