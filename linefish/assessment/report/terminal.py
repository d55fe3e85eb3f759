"""An assessment as text."""

from __future__ import annotations

from ..._common import _display
from ..advice.conclusion import Conclusion
from ..advice.options import in_words
from .page import cross_check, warnings_of


def summary(found: Conclusion) -> str:
    """What was read, then the advice, then what to look into."""
    read, modelled = found.steps["data"], "model" in found.steps
    lines = [found.title, "What was read:"]
    lines += [f"  {'Warning: ' * (words in read.warnings)}{words}" for words in read.text]
    lines += ["", *found.findings]
    if modelled:
        table = in_words(found.options).set_axis(
            ["| no overfishing", "| target in 10 y", "| next catch", "| catch in 10 y"], axis=1
        )
        lines += ["", table.to_string(), ""]
        lines += [f"Caveat: {words}" for words in found.caveats]
    disagreements = found._advice.disagreements if modelled else found.disagreements
    lines += [f"Disagreement: {words}" for words in disagreements]
    lines += [f"Warning: {words}" for words in warnings_of(found)]
    if modelled:
        lines += [*found.steps["method"].text, cross_check(found)]
    else:
        lines += [f"Not done: {words}" for words in found._skipped()]
    return _display.printable("\n".join(lines))
