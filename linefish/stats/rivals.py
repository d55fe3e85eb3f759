"""Says when a search has found a second minimum that fits nearly as well as the best."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np
import pandas as pd

from .._common._display import figures
from .._common._types import Array
from .._common._words import listed
from ..errors import caution
from ..result import Result

if TYPE_CHECKING:
    from .curve import CurveFit
    from .optimise import Minima

SAME = 1e-3  # deviances that are closer are of one minimum, or of one curve written in two ways
Fit = TypeVar("Fit", bound=Result)
Curve = TypeVar("Curve", bound="CurveFit")


def with_rival(fit: Fit, others: pd.DataFrame, gaps: Array, advice: str) -> Fit:
    """The fit, with a warning and a note if another minimum tells a different story.

    `others` has a row of estimates for each minimum, and `gaps` says by how much its deviance
    exceeds the fit's. A rival is within the 95% limit of the likelihood ratio, but has an estimate
    outside the fit's 95% interval. The closest in deviance is named.
    """
    close = (gaps > SAME) & (gaps < fit._t(0.95) ** 2)
    if not close.any():
        return fit
    others = others[close].iloc[gaps[close].argsort()]
    limits = fit.confint().loc[others.columns]
    apart = (others.lt(limits["lower"]) | others.gt(limits["upper"])).any(axis=1)
    if not apart.any():
        return fit
    theirs, ours = others[apart].iloc[0], fit.params[others.columns]
    note = caution(
        f"A different answer fits about as well: {_named(theirs)}, against {_named(ours)} here. "
        f"The data cannot tell the two apart, and the intervals do not allow for it. {advice}"
    )
    return replace(fit, notes=(*fit.notes, note))


def with_rival_curve(fit: Curve, found: Minima, advice: str, names: Sequence[str] = ()) -> Curve:
    """`with_rival` for least squares. `found` holds the fit's own minimum and any others."""
    excess = found.rss - found.rss.min()
    if not fit.sigma > 1e-9 * np.abs(fit._observed).max() or excess.max() < SAME * fit.sigma**2:
        return fit
    with np.errstate(all="ignore"):
        others = pd.DataFrame(fit._model.report(found.theta), columns=fit.params.index)
    return with_rival(fit, others[list(names or others)], excess / fit.sigma**2, advice)


def _named(values: pd.Series) -> str:
    return listed((f"{name} = {figures(value, 3)}" for name, value in values.items()), most=12)
