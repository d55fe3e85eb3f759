"""Chapter 25."""

from __future__ import annotations

from .... import style
from ...widgets.drawing import Diagram
from ...widgets.sketch import Sketch


@Diagram.of(height=82)
def hooks_take_fast_growers(sketch: Sketch) -> None:
    """Three young fish of one age and three old ones, each with a slow, an average and a fast
    grower. A dashed line marks the length at which the hook begins to take fish. Of the young
    fish only the fast grower passes it, so the young in the catch are too long. All the old fish
    pass it, so the old in the catch are a fair sample."""
    tail, limit = 20, 39
    sketch.line([limit] * 2, [1, 71], style.RED, linestyle="--", zorder=8)
    sketch.hook((limit + 1.5, 80), 7, style.RED)
    sketch.text((limit + 5, 76.5), "longer fish get hooked", style.RED, "left")
    groups = (("Young", (66, 59.5, 51), (12, 17, 23)), ("Old", (35, 23, 9), (25, 29, 33)))
    for title, heights, lengths in groups:
        sketch.heading((2, heights[1]), title)
        for y, length in zip(heights, lengths, strict=True):
            colour = style.BLUE if tail + length > limit else style.GREY
            sketch.fish((tail + length / 2, y), length, colour)
    sketch.line([2, 98], [43.5] * 2, style.GREY, linewidth=0.6)
    sketch.text(
        (57, 58), "Only the fast grower\nis caught, so young\nfish seem too long.", align="left"
    )
    sketch.text((57, 23), "All are caught.\nThe sample is fair.", align="left")


@Diagram.of(height=104)
def one_stock_four_views(sketch: Sketch) -> None:
    """A flow chart. Guesses at growth, selection, M, each year's F and each year class make one
    stock. That stock predicts four things: the catch, the catch rate, the lengths, and the ages
    at each length. Each is compared with its data, and the four misfits and the priors add up to
    one total. An arrow leads back to the guesses, which are changed until the total is least."""
    middle = 46
    guesses = "Guess: growth, selection, M,\neach year's F, each year class"
    sketch.box((middle, 96), (62, 12), guesses, style.ORANGE)
    sketch.arrow((middle, 90), (middle, 84))
    sketch.box((middle, 73), (62, 22))
    sketch.text((middle, 80), "One stock, year by year")
    for x, y, length in ((23, 73, 8), (23, 67, 8), (36, 73.5, 12), (36, 66.5, 12), (59, 70, 24)):
        sketch.fish((x, y), length)
    views = ("catch", "catch\nrate", "lengths", "ages at\nlength")
    for x, view in zip((13, 35, 57, 79), views, strict=True):
        sketch.arrow((middle + (x - middle) * 0.6, 62), (x, 54.5))
        sketch.box((x, 48), (19, 12), view)
        sketch.arrow((x, 42), (x, 35), both=True)
        sketch.box((x, 31), (19, 8), "data", style.GREEN)
        sketch.arrow((x, 27), (middle + (x - middle) * 0.6, 17.5))
    sketch.text((2, 60.5), "predicts", style.GREY, "left")
    sketch.box((middle, 11), (62, 12), "One misfit: the four,\nplus the priors", style.RED)
    sketch.line([77, 92, 92], [11, 11, 96], style.RED, linewidth=1.3)
    sketch.arrow((92, 96), (77.5, 96), style.RED)
    sketch.text((96, 53), "change the guess, and try again", style.RED, rotation=90)


@Diagram.of(height=62)
def testing_an_assessment(sketch: Sketch) -> None:
    """A loop in four steps. Invent a stock. Sample it as a real fishery would. Assess it from the
    samples alone. Compare the estimate with the truth, which comes straight from the invented
    stock and is hidden from the assessment. Then repeat with many other stocks."""
    sketch.box((21, 49), (38, 20), colour=style.BLUE)
    sketch.text((21, 54.5), "1  Invent a stock")
    sketch.fish((21, 45), 18)
    sketch.box((79, 49), (38, 20), "2  Take catches\nand samples,\nwith errors", style.GREEN)
    sketch.box((79, 18), (38, 14), "3  Assess, from\nthose data alone", style.ORANGE)
    sketch.box((21, 18), (38, 14), "4  Compare", style.RED)
    sketch.arrow((40, 49), (59.5, 49))
    sketch.arrow((79, 39), (79, 25.5))
    sketch.arrow((60, 18), (40.5, 18))
    sketch.text((50, 21.5), "estimate", style.GREY)
    sketch.arrow((12, 39), (12, 25.5))
    sketch.text((15, 32), "the hidden truth", style.GREY, "left")
    sketch.text((50, 5), "Repeat for many different stocks")
