"""The length frequency of a stock whose growth, mortality and recruitment are known."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import special

from ..._checking import _inputs, _names
from ..._common._types import Seed
from ...errors import DataError, caution
from ...growth.curves import von_bertalanffy
from ...stats.ogive import logistic_ogive
from ..catch_equations import mean_numbers, survivors, survivorship
from . import _classes
from .formulas import mortality_at_length

_MOST = 2e7  # ages times classes


def simulate_lengths(
    *,
    linf: float,
    k: float,
    t0: float,
    cv: float,
    x50: float | None = None,
    delta: float | None = None,
    width: float,
    M: float | None = None,
    M_inf: float | None = None,
    recruitment_cv: float = 0.0,
    max_age: int = 50,
    steps: int = 12,
    rng: Seed = None,
    l50: float | None = None,
    steepness: float | None = None,
) -> pd.DataFrame:
    r"""Simulate a year's catch at length, as in section 2.4 of Beyer et al. (1999).

    .. math:: C_i \propto S(L_i) \sum_t \bar N_t \left[
        \Phi\!\left(\frac{u_i - L_t}{\gamma L_t}\right)
        - \Phi\!\left(\frac{l_i - L_t}{\gamma L_t}\right) \right]

    In each month t of life the :math:`\bar N_t` fish alive are normally distributed about the von
    Bertalanffy length :math:`L_t`. Class i runs from :math:`l_i` to :math:`u_i`, and S is a
    logistic ogive. The catch is too small to affect the stock, and has no sampling error.
    An ogive never reaches zero, so if `M_inf` is over about 4 times k and `t0` is near 0, larvae
    can swamp the first classes. Leave those out before you draw a sample.

    Parameters
    ----------
    linf, k, t0 : float
        The curve of mean length at age.
    cv : float
        :math:`\gamma`, the standard deviation of length at age as a fraction of the mean.
    x50, delta : float
        The length at 50% selection, and the ogive's width, as in `lf.stats.logistic_ogive`.
    width : float
        The width of the classes, which start at zero.
    M, M_inf : float
        Give one. `M` holds at all lengths, and may stand for Z. With `M_inf`, each year of life
        has the `mortality_at_length` of its mid-year mean length.
    recruitment_cv : float
        The coefficient of variation of the year classes, which are lognormal and independent.
    max_age : int
        The last year of life.
    steps : int
        Steps in a year. Fast growth with a small `cv` needs more than 12 for a smooth result.
    rng : int or numpy.random.Generator, optional
        A seed for the year classes.
    l50, steepness
        Older names for `x50` and for 1 / `delta`.

    Returns
    -------
    pandas.DataFrame
        ``lower``, the class limits, and ``count``, per cent of the catch.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.mortality.simulate_lengths(
    ...     linf=70, k=0.083, t0=-2.4, cv=0.116, x50=38, delta=2, width=2.5, M_inf=0.285
    ... )
    >>> print(f"{fish['count'][fish['lower'] >= 70].sum():.2f}% are longer than linf")
    0.11% are longer than linf
    """
    linf, k = _classes.growth(linf, k)
    t0, cv = _inputs.number("t0", t0), _inputs.number("cv", cv, at_least=0)
    if cv > 0.5:
        raise DataError(f"cv is a fraction, at most 0.5 (0.1 for 10%), not {cv:g}.")
    half, given = _names.one_of("x50, the length at 50% selection", x50=x50, l50=l50)
    x50, width = _inputs.number(half, given, at_least=0), _inputs.number("width", width, above=0)
    shape, given = _names.one_of("delta, the ogive's width", delta=delta, steepness=steepness)
    given = _inputs.number(shape, given, above=0)
    delta = given if shape == "delta" else 1 / given
    spread = _inputs.number("recruitment_cv", recruitment_cv, at_least=0)
    years, steps = _inputs.whole("max_age", max_age) + 1, _inputs.whole("steps", steps, at_least=1)
    if (M is None) == (M_inf is None):
        raise DataError("Give either M, for a constant mortality, or M_inf, for one that falls.")
    for name, length in ((half, x50), ("width", width)):
        if length >= linf:
            raise DataError(f"{name} ({length:g}) must be below linf ({linf:g}). Check the units.")
    classes = np.ceil(linf * (1 + 6 * cv) / width)
    if classes * years * steps > _MOST:
        raise DataError(
            f"{classes:,.0f} classes by {years * steps:,} steps are too many. Use a greater width, "
            "fewer steps or a lower max_age."
        )

    age, within = np.arange(years), np.arange(steps) / steps
    if M_inf is None:
        rate = np.full(years, _inputs.number("M", M, above=0))
    else:
        size, rate = von_bertalanffy(age + 0.5, linf, k, t0), np.zeros(years)
        M_inf = _inputs.number("M_inf", M_inf, above=0)
        # Until fish have a length their deaths only rescale the year class, so they are left out.
        rate[size > 0] = mortality_at_length(size[size > 0], M_inf=M_inf, linf=linf)
    at_start = survivors(survivorship(rate)[:, None], rate[:, None], within)
    alive = mean_numbers(at_start, rate[:, None], 1 / steps)
    mean = von_bertalanffy(age[:, None] + within + 0.5 / steps, linf, k, t0)

    edges = width * np.arange(classes + 1)
    weight, mean = alive * (mean > 0), np.maximum(mean, 1e-9 * width)
    # Twice the share of the fish above each class limit. This is most of the work, so it is done
    # in place, and the months are added up before the classes are separated.
    above = np.multiply.outer(1 / mean.ravel(), edges)
    if cv:
        above -= 1
        above *= np.sqrt(0.5) / cv
        special.erfc(above, out=above)
    else:
        above = 2.0 * (above <= 1)
        above[:, -1] = 0
    yearly = (weight[:, None] @ above.reshape(years, steps, -1))[:, 0]
    by_age = np.maximum(yearly[:, :-1] - yearly[:, 1:], 0)
    by_age *= logistic_ogive(edges[:-1] + width / 2, x50, delta)
    if not by_age.sum() > 0:
        raise DataError("No fish lives to be caught. Check t0, and that the rates are per year.")
    beyond = by_age[-1].sum() / by_age.sum() / np.expm1(np.clip(rate[-1], 1e-9, 50))
    if beyond > 0.01:
        caution(f"Over 1% of the catch would be older than {years - 1}. Raise max_age.")
    if 0 < x50 < mean[0, 0]:
        caution(
            f"Fish are already {mean[0, 0]:.3g} long at age 0, which is above {half} ({x50:g}), "
            "so the catch lacks the smaller ones. Raise t0."
        )
    recruits = np.ones(years)
    if spread:
        recruits = _inputs.generator(rng).lognormal(0, np.sqrt(np.log1p(spread**2)), years)
    catch = recruits @ by_age
    return pd.DataFrame({"lower": edges[:-1], "count": 100 * catch / catch.sum()}, copy=False)
