"""Puts a figure into a page as one tag that needs no other file."""

from __future__ import annotations

import base64
import html
import io
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def image(figure: Figure, description: str, width: int, *, sharp: bool = True) -> str:
    """An ``img`` tag, on white. Not `sharp`, it is a PNG, whose size no number of points swells."""
    import matplotlib as mpl

    file, kind = io.BytesIO(), "svg+xml" if sharp else "png"
    same: Any = {"savefig.bbox": "standard", "svg.hashsalt": "linefish", "svg.fonttype": "path"}
    with mpl.rc_context(same):
        if sharp:
            blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
            figure.savefig(file, format="svg", facecolor="white", metadata=blank)
        else:
            figure.savefig(file, format="png", facecolor="white", dpi=100)
    data = base64.b64encode(file.getvalue()).decode("ascii")
    return (
        f'<img alt="{html.escape(description)}" width="{width}" '
        f'style="max-width: 100%; height: auto" src="data:image/{kind};base64,{data}">'
    )
