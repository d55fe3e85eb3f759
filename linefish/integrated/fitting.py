"""The integrated model: catches, indices, lengths and ages in one likelihood."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .._checking import _inputs
from ..errors import DataError, FitError, caution
from . import assumptions, doubts, observations, samples, search, series
from .fitted import IntegratedFit
from .observations import Observations
from .parameters import Parameters
from .weighting import Fixed

Belief: TypeAlias = float | tuple[float, float]


def fit(
    fish: pd.DataFrame | None,
    catches: pd.DataFrame | pd.Series | None,
    *,
    M: float,
    M_sd: float = 0.31,
    maturity: float | tuple[float, float] | None = None,
    b: float | None = None,
    linf: Belief | None = None,
    k: Belief | None = None,
    t0: Belief | None = None,
    cv: Belief | None = None,
    selection: str = "logistic",
    selection_change: int | Sequence[int] | Mapping[int, float] | None = None,
    selection_by: str | None = None,
    l50: Belief | None = None,
    dome_spread: Belief | None = None,
    start: str | Belief = "fished",
    steepness: Belief = 0.75,
    recruit_sd: float = 0.5,
    recruit_correlation: float = 0.3,
    effort_creep: float = 0.0,
    M_power: float = 0.0,
    catch_in: str = "mass",
    plus_age: int | None = None,
    indices: Sequence[str] | None = None,
    surveys: Sequence[str] = (),
    catch_sd: float = 0.05,
    index_sd: float | Mapping[str, float] | None = None,
    effective_size: Mapping[str, float] | None = None,
) -> IntegratedFit:
    r"""Fit one age-structured model to catches, indices, lengths and ages given length.

    Of the N fish of age a in year y, the number caught in length class l is

    .. math:: C_{y,a,l} = N_{y,a}\, P_{a,l}\, S_l\, F_y\, \frac{1 - e^{-Z_{y,a}}}{Z_{y,a}},
        \qquad Z_{y,a} = M + F_y \sum_l P_{a,l}\, S_l

    P is the share of the age in the class at mid-year: a normal curve about von Bertalanffy's.
    S is the selection. Recruits follow Beverton and Holt's curve, times each year class's luck.
    The fit minimises the sum of the deviances of the sources and the priors. Catches and indices
    are lognormal. Each year's lengths, and the ages within each length class, are multinomial,
    at effective sizes found by the method of Francis (2011).

    Weak priors on growth, selection, the level of F and its changes from year to year matter only
    when the data are poor.

    It assumes one closed stock and one fleet, the same growth and M for both sexes and in all
    years, and ages read without error. The fish measured must be a fair sample of the catch.
    Those aged may be chosen among them by length. Fish spawn at the start of the year.

    A prior is (median, sd of the logarithm). A single number is given the sd shown below, and an
    sd of 0 fixes the value. Every length is in the unit of the fish.

    Parameters
    ----------
    fish : pandas.DataFrame or None
        A row for each fish, with ``year``, ``length`` and, where known, ``age`` in whole years,
        ``mass`` and ``mature``. With ``count`` a row stands for that many fish, and ``lower``
        may then give the lower limit of a length class. A fish may have an age and no length.
    catches : pandas.DataFrame or None
        A row for each ``year``, with any of the whole ``catch``, ``effort`` and indices of
        abundance; or what `lf.io.read_series` gives. An index has cpue, index or survey in its
        header. Its errors, if known, are under that header with ``_se``. NaN marks a gap, and a
        catch of 0 a year without fishing. Without a catch the results are relative.
    M, M_sd : float
        The prior on natural mortality per year. An sd of 0.31 allows a factor of 1.8 either way.
    maturity : (float, float), optional
        The lengths at which 50% and 95% are mature. By default they come from ``mature``.
    b : float, optional
        The power of length to which mass is proportional. By default it comes from ``mass``.
    linf, k, t0, cv : prior, optional
        Growth, and the c.v. of length at age (sds 0.05, 0.2, 0.3 and 0.2; that of `t0` is in
        years). If fewer than 30 fish were aged, give `linf` and `k`, or they are guessed.
    selection : {"logistic", "domed"}
        A dome rises as the logistic curve does, and falls as a normal curve from ``l95`` on.
    selection_change : int, list or dict, optional
        The first year of each new size limit, from which selection is estimated afresh. If no
        fish have been measured since, give the limit too, as in ``{2022: 40}``.
    selection_by : {"length", "age"}, optional
        Whether the gear takes the larger fish of an age first, or all of them alike. By default
        the aged fish decide, and length is assumed if there are none.
    l50 : prior, optional
        The length at which half are selected, before any change (sd 0.1).
    dome_spread : prior, optional
        How far beyond ``l95`` selection has fallen to 0.61 (sd 0.3). Giving it asks for a dome.
    start : {"fished", "unfished"} or prior
        How hard the stock was fished before the records begin. Give "unfished" if they begin with
        the fishery. "fished" takes the earlier F to be roughly that of the first three years. A
        number says what share of that it was (sd 0.2), so 0.5 is half as hard. "fished" is
        (1, 0.6), or (1, 0.2) without a series of catches or effort.
    steepness : float or (float, float)
        Recruitment at a fifth of the unfished spawning biomass, as a share of that unfished; and
        its plain sd (0.12).
    recruit_sd, recruit_correlation : float
        The sd of the logarithm of a year class's luck, and its correlation with the last one's.
    effort_creep : float
        The yearly gain in what a unit of effort catches: 0.02 for 2%.
    M_power : float
        With 1, M halves when length doubles, and with 0 it is constant.
        `M` is then its value at the length of maturity.
    catch_in : {"mass", "numbers"}
        What the catch and the catch rates count. Their units do not matter.
    plus_age : int, optional
        An age that was recorded for all older fish too.
    indices, surveys : list of str, optional
        The columns that are indices, if their headers do not say so; and those of them that
        follow the spawning biomass and have no creep. Others follow what the gear can catch.
    catch_sd : float
        The sd of the logarithm of a catch.
    index_sd : float or dict, optional
        The same for every index, or by name. By default it is estimated, above any errors given.
    effective_size : dict, optional
        The most that a year's ``"lengths"`` or ``"ages"`` count for, in fish. By default it is
        estimated.

    Returns
    -------
    IntegratedFit

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("simulated_carpenter")
    >>> catches = lf.datasets.load("simulated_carpenter_catches")
    >>> fit = lf.integrated.fit(fish, catches, M=0.2)
    >>> print(f"{fit.params['biomass_ratio']:.1f}")
    0.3
    """
    notes: list[str] = []
    _inputs.choice("selection", selection, ("logistic", "domed"))
    _inputs.choice("catch_in", catch_in, ("mass", "numbers"))
    if selection_by is not None:
        _inputs.choice("selection_by", selection_by, ("length", "age"))
    sample, records = samples.read(fish, notes), series.read(catches, indices, notes)
    surveys = [surveys] if isinstance(surveys, str) else list(surveys)
    for name in surveys:
        _inputs.choice("A survey", name, list(records.indices))
    mature, width = assumptions.maturity(maturity, sample, notes)
    steepness, steepness_sd = assumptions.pair("steepness", steepness, 0.12)
    steepness = min(_inputs.number("steepness", steepness, at_least=0.25, at_most=1), 0.999)
    rules = assumptions.Rules(
        M=assumptions.natural(M, M_sd),
        M_power=_inputs.number("M_power", M_power, at_least=0, at_most=2),
        linf=assumptions.prior("linf", linf, 0.05),
        k=assumptions.prior("k", k, 0.2),
        t0=assumptions.origin(t0),
        cv=assumptions.prior("cv", cv, 0.2, below=0.5),
        maturity=mature,
        maturity_width=width,
        b=assumptions.mass_exponent(b, sample, notes),
        domed=selection == "domed" or dome_spread is not None,
        selection_by=selection_by,
        l50=assumptions.prior("l50", l50, 0.1),
        dome_spread=assumptions.prior("dome_spread", dome_spread, 0.3),
        changes=assumptions.changes(selection_change),
        steepness=(steepness, steepness_sd),
        recruit_sd=_inputs.number("recruit_sd", recruit_sd, at_least=0, at_most=2),
        recruit_correlation=_inputs.number(
            "recruit_correlation", recruit_correlation, at_least=0, at_most=0.95
        ),
        start=assumptions.start(start),
        effort_creep=_inputs.number(
            "effort_creep (0.02 for 2%)", effort_creep, above=-0.3, below=0.3
        ),
        in_numbers=catch_in == "numbers",
    )
    rough = assumptions.rough_linf(rules, sample)
    data = observations.gather(
        sample,
        records,
        M=rules.M.median,
        linf=rough,
        surveys=surveys,
        plus_age=None if plus_age is None else _inputs.whole("plus_age", plus_age, at_least=2),
        notes=notes,
    )
    fixed = _fixed(data, catch_sd, index_sd, effective_size)
    found, other = search.best(data, Parameters(data, rules, rough, notes), fixed)
    if not np.isfinite(found.covariance).all():
        raise FitError(
            "The data leave part of the model quite unknown. Try a simpler one, with logistic "
            "selection and no changes, or give priors for growth."
        )
    kinds = doubts.of(found, other)
    notes += [caution(words) for said in kinds.values() for words in said]
    return IntegratedFit._of(found, notes, kinds)


def _fixed(data: Observations, catch_sd: Any, index_sd: Any, sizes: Any) -> Fixed:
    names = [index.name for index in data.indices]
    if not isinstance(index_sd, Mapping):
        index_sd = {} if index_sd is None else dict.fromkeys(names, index_sd)
    if not isinstance(sizes, Mapping | None):
        raise DataError('effective_size must be a dictionary, such as {"lengths": 50, "ages": 30}.')
    for name in index_sd:
        _inputs.choice("An index in index_sd", name, names)
    for name in sizes or {}:
        _inputs.choice("A source in effective_size", name, ("lengths", "ages"))

    def sd(name: str, value: Any) -> float:
        return _inputs.number(f"{name} (0.05 for 5%)", value, at_least=0.005, at_most=3)

    return Fixed(
        sd("catch_sd", catch_sd),
        {name: sd("index_sd", value) for name, value in index_sd.items()},
        {name: _inputs.number("effective_size", n, above=0) for name, n in (sizes or {}).items()},
    )
