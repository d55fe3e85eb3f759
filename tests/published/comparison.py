"""Assertions about printed results, each of which leaves a row for the validation page."""

from typing import NamedTuple

import numpy as np

AGREEMENTS = ("agrees", "close")
DIFFERENCES = ("rounding", "misprint", "missing input", "unexplained")


class Row(NamedTuple):
    result: str
    printed: str
    ours: str
    kind: str
    why: str = ""
    headline: bool = False


def decimals(text):
    return len(text.partition(".")[2])


def shown(value, digits):
    return f"{value:z.{digits}f}".replace("-", "−")


class Comparison:
    """The `compare` fixture. Give it only what a source printed.

    `result` starts with the place in the source, as in "Table 5: slope".

    `printed` is text, so that it keeps its digits: "0.10", or "1.2 3.4" for several values.
    Several values make one row, with their count and largest difference. If `result` has a {}
    and `each` lists what goes there, they make a row each.

    Ours is shown with one digit more than was printed. Pass `rough=True` to leave that digit off
    where it may vary between platforms, as after a long search or a simulation.

    `headline=True` marks one of a source's chief results, which lead the page.

    A difference has a `kind`, one of DIFFERENCES, and `why` explains it in a short sentence.
    A misprint has no `why`: its facts stand in the errata, under the place that `result` names.
    """

    def __init__(self):
        self.rows = []

    def same(self, result, printed, ours, **layout):
        """Ours rounds to the printed digits."""
        texts, values = _paired(printed, ours)
        assert _rounded(values, texts) == [float(text) for text in texts], f"{result}: {values}"
        self._record(result, texts, values, "agrees", "", **layout)

    def near(self, result, printed, ours, *, atol=0, rtol=0, **layout):
        """Ours is within the larger of two tolerances, which the page shows."""
        texts, values = _paired(printed, ours)
        wanted = np.array(texts, dtype=float)
        close = abs(values - wanted) <= np.maximum(atol, rtol * abs(wanted))
        assert close.all(), f"{result}: {values} against {wanted}"
        limits = [
            text for limit, text in ((atol, f"{atol:g}"), (rtol, f"{100 * rtol:g}%")) if limit
        ]
        self._record(result, texts, values, "close", f"Within {' or '.join(limits)}.", **layout)

    def differs(self, result, printed, ours, *, kind, why="", right=None, **layout):
        """Ours does not round to the printed digits. It rounds to `right`, if that is given."""
        _check_reason(result, kind, why)
        texts, values = _paired(printed, ours)
        if right is not None:
            rights = _paired(right, ours)[0]
            wanted = [float(text) for text in rights]
            assert _rounded(values, rights) == wanted, f"{result}: {values}"
        apart = np.array(_rounded(values, texts)) != np.array(texts, dtype=float)
        assert apart.all() if "each" in layout else apart.any(), f"{result} agrees"
        self._record(result, texts, values, kind, why, **layout)

    def same_in_words(self, result, printed, ours, *, headline=False):
        """List an agreement that `same` cannot judge. The caller asserts it."""
        self._add(result, printed, ours, "agrees", "", headline)

    def differs_in_words(self, result, printed, ours, *, kind, why="", headline=False):
        """List a disagreement that `differs` cannot judge. The caller asserts it."""
        _check_reason(result, kind, why)
        self._add(result, printed, ours, kind, why, headline)

    def _record(self, result, texts, values, kind, why, *, each=None, rough=False, headline=False):
        if each is not None:
            for name, text, value in zip(each, texts, values, strict=True):
                one = result.format(name), [text], np.array([value])
                self._record(*one, kind, why, rough=rough, headline=headline)
            return
        extra = 0 if rough or values.dtype.kind == "i" else 1
        if len(texts) == 1:
            cells = texts[0].replace("-", "−"), shown(values[0], decimals(texts[0]) + extra)
        else:
            digits = max(min(map(decimals, texts)) + extra, max(map(decimals, texts)))
            off = abs(values - np.array(texts, dtype=float)).max()
            cells = f"{len(texts)} values", f"off by up to {shown(off, digits)}"
        self._add(result, *cells, kind, why, headline)

    def _add(self, result, printed, ours, kind, why, headline):
        assert not {"|", "\n"} & set(result + printed + ours + why), f"{result} breaks the table"
        why = why if not why or why.endswith(".") else f"{why}."
        self.rows.append(Row(result, printed, ours, kind, why, headline))


def _check_reason(result, kind, why):
    assert kind in DIFFERENCES, f"{result}: kind is one of {DIFFERENCES}"
    if kind == "misprint":
        assert not why, f"{result}: a misprint is explained in the errata alone"
    elif kind != "unexplained":
        assert why, f"{result}: say why"


def _paired(printed, ours):
    texts, values = printed.split(), np.ravel(ours)
    assert len(texts) == len(values) > 0, f"{len(texts)} printed values, and {len(values)} of ours"
    assert np.isfinite(values).all(), values
    return texts, values


def _rounded(values, texts):
    return [round(float(value), decimals(text)) for value, text in zip(values, texts, strict=True)]


def as_printed(values, form=""):
    """The text of a table of printed values that a test holds as numbers."""
    return " ".join(format(value, form) for value in np.ravel(np.array(values, dtype=object)))


def parameters(fit):
    """The number of parameters that a fit's title states."""
    return int(fit.title.partition(" parameters")[0].split()[-1])
