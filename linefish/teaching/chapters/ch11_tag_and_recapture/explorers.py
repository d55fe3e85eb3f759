"""Chapter 11."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from .... import mortality, style, tagging
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer
from ..ch01_introduction.explorers import ELF_M

# What Butterworth et al. (1989) report for the Natal elf.
TAGGED, RETURNED, RETURN_DAYS, LOSS_DAYS = 5111, 402, 36, 145
AGES_F = np.array([0.7, 1.0])
FALL = np.array([0.34, 0.82])


@Explorer.of(
    F=Slider("F (per year)", [0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 9.7], 0.1),
    other=Slider("tag loss and emigration (per year)", [0, 1, 2.5, 5, 7, 8.9, 12, 16], 0),
)
def tag_returns(ax: Axes, F: float, other: float) -> str:
    """Two curves show tags coming back through a year. One has the elf's total and mean return
    time, and levels off within four months. The other follows the chosen rates."""
    days = np.geomspace(0.2, 365, 100)
    elf = -np.expm1(-days / RETURN_DAYS)
    ax.plot(days, RETURNED * elf, "--", color=style.BLUE, label="implied by 402 tags and 36 days")
    back = mortality.catch_equation(TAGGED, F=F, M=ELF_M + other, years=days / 365)
    ax.plot(days, back, color=style.RED, label="expected at these rates")
    ax.set(yscale="log", xlim=(0, 365), ylim=(5, 7000))
    ax.yaxis.set_major_formatter("{x:,g}")
    ax.set(xlabel="time since release (days)", ylabel="tags back so far, of 5,111")
    ax.legend(loc="lower right")
    middle = np.arange(365) + 0.5
    mean = np.average(middle, weights=mortality.survivors(1, F + ELF_M + other, middle / 365))
    return (
        f"{back[-1]:,.0f} tags would come back within a year, after {mean:.0f} days on average. "
        f"For the elf it was {RETURNED} tags and {RETURN_DAYS} days."
    )


@Explorer.of(
    missing=Slider("tags that go missing (%)", [0, 20, 40, 50, 60, 70, 75, 80], 0),
    leaving=Slider("rate of leaving for good (per year)", np.arange(0, 0.75, 0.1), 0),
)
def three_answers(ax: Axes, missing: float, leaving: float) -> str:
    """Three bars show the fishing mortality of the elf according to tags, catch rates and ages.
    The second is very long. Missing tags move the first up. Fish that leave move the second up
    and the last down. With enough missing tags, all three overlap."""
    tags = tagging.rates(
        TAGGED,
        RETURNED,
        M=ELF_M + leaving,
        mean_return_days=RETURN_DAYS,
        tag_loss_days=LOSS_DAYS,
        reporting=1 - missing / 100,
    )
    ranges = {
        "tags": tags.confint().loc["annual_F"].to_numpy(),
        "catch rates": (ELF_M + leaving) * FALL / (1 - FALL),
        "ages": np.maximum(AGES_F - leaving, 0),
    }
    low, high = np.array(list(ranges.values())).T
    ax.barh(range(3), high - low, 0.5, low, color=[style.BLUE, style.GREEN, style.RED])
    if high[1] > 2:
        ax.text(1.98, 1, f"to {high[1]:.1f} →", color="white", ha="right", va="center")
    ax.axvline(ELF_M, color=style.GREY, linestyle="--", linewidth=1, label="assumed M")
    if low.max() <= high.min():
        ax.axvspan(low.max(), high.min(), color=style.GREY, alpha=0.25, linewidth=0)
        verdict = f"All three allow F from {low.max():.2f} to {high.min():.2f}."
    else:
        verdict = "No F suits all three."
    ax.set_yticks(range(3), list(ranges))
    ax.set(xlim=(0, 2), ylim=(2.6, -0.6), ylabel="source")
    ax.set(xlabel="F (per year), if the assumed values on the sliders are true")
    ax.legend(loc="lower right")
    told = ", ".join(f"{name} {a:.2f} to {b:.2f}" for name, (a, b) in ranges.items())
    return f"{told.capitalize()}. {verdict}"
