"""A production model with priors, in which both the stock and its indices have errors."""

from __future__ import annotations

from typing import Any

from ..._checking import _inputs
from ..._common._types import Seed
from .. import _beliefs, _records
from .doubts import doubted
from .fitted import StateSpaceFit


def state_space(
    catch: Any,
    indices: Any,
    *,
    model: str = "schaefer",
    index_se: Any = None,
    r: Any = None,
    K: Any = None,
    start_depletion: Any = None,
    rng: Seed = None,
    n: int = 32_000,
    p: float | None = None,
    process_sd: Any = None,
    observation_sd: Any = None,
    q: Any = None,
    fixed_se: float = 0.0,
    catch_sd: Any = 0.0,
    fill_catch: bool = False,
    process_from: int | None = None,
    depletion_limits: tuple[float, float] | None = None,
) -> StateSpaceFit:
    r"""Fit a Bayesian state-space production model to yearly catches and indices.

    .. math:: B_{t+1} = \left(B_t + P(B_t) - C_t\right) e^{\eta_t}, \qquad
        I_{t,i} = q_i B_t \, e^{\varepsilon_{t,i}}

    B is the biomass at the start of a year, P its production (see `Stock`), C the catch, and I
    the value of index i. The shocks :math:`\eta` are the stock's good and bad years, or process
    error. The first biomass has one too. The :math:`\varepsilon` are observation errors. Both are
    normal and independent, with a mean of zero, and each q is constant. F is a year's catch over
    the biomass at its start. The model is that of Meyer and Millar (1999), as widened in JABBA by
    Winker, Carvalho and Kapur (2018).

    The catches are taken as given. Real ones rise and fall with the stock, and where fishing has
    been very hard that biases r and MSY downwards.

    A prior is a pair: (median, sd of the logarithm). An sd of 0.35 allows from half to twice the
    median. A single number fixes the value, and `lf.stats.Prior` gives other shapes and limits.

    The posterior is drawn by Hamiltonian Monte Carlo, in 64 chains from scattered starts. There is
    a warning if they have not mixed, if a prior decides the answer or conflicts with the data, and
    if the indices conflict or fit badly.

    Parameters
    ----------
    catch : pandas.Series
        The whole fishery's catch by year, in any unit of mass. A closed year is 0.
    indices : pandas.Series or pandas.DataFrame
        Catch rates or surveys by year, a column for each. They may have gaps, and any units.
    model : {"schaefer", "fox", "pella_tomlinson"}
        The shape of the production curve.
    index_se : float, pandas.Series, pandas.DataFrame or dict, optional
        The known error of the indices, laid out as they are. It is the standard error of the
        logarithm, which is nearly the standard error over the index: 0.2 for 20%. A dictionary
        can give one number for each index.
    r : pair of float, optional
        The prior of the rate of growth, per year. Its meaning changes with the shape, as in JABBA.
        F at MSY is r / 2 for Schaefer, r for Fox, and r / (1 + p) for Pella and Tomlinson. So
        halve a Schaefer r to use it with Fox. The default puts F at MSY at (0.15, 0.7) in each.
    K : pair of float, optional
        The prior of the carrying capacity, in the unit of the catch. By default the median is 8
        times the largest catch, and the sd is 1.
    start_depletion : pair of float, optional
        The prior of the first year's biomass over K. Give it if you can. The default is wide and
        cautious, for a stock that was fished down before the records began: (0.3, 0.7), cut off at
        1.1. It is (0.7, 0.6), cut off at 1.2, if the fishery looks young: its first three catches
        are under half of its best three in a row, and so is the catch over any index of that time.
    rng : int or numpy.random.Generator, optional
        A seed.
    n : int
        The number of draws to keep, rounded up to fill the chains. Under 32,000 there are fewer
        chains, down to 32.
    p : float, optional
        Fixes Pella and Tomlinson's shape; it is JABBA's m less 1. Otherwise 1 + p has the prior
        (1.5, 0.5), which puts the MSY level between 0.27 and 0.63 of K.
    process_sd : pair of float, optional
        The prior of the shocks' standard deviation. The default is (0.08, 0.5).
    observation_sd : pair of float, optional
        The prior of each index's error beyond `index_se`; their variances add. The default is
        (0.2, 0.7). A dictionary gives named indices their own.
    q : pair of float, optional
        The prior of each catchability, or a dictionary of them. Give one for a survey that
        measures the biomass itself. The default is flat on logarithms, and so says nothing of K.
    fixed_se : float
        A further known error of every index, whose variance is added.
    catch_sd : float or pandas.Series
        The sd of the logarithm of the true catch about the one given, in all years or in those
        named.
    fill_catch : bool
        Whether to estimate a missing catch from the years to either side, with an sd of 0.5.
    process_from : int, optional
        The first year whose biomass has a full shock. Before it their sd is 0.01.
    depletion_limits : pair of float, optional
        Soft limits on B/K in every year, as in `lf.stats.Prior.within`.

    Returns
    -------
    StateSpaceFit
        With ``r``, ``K`` and ``msy``; and ``B_over_Bmsy``, ``F_over_Fmsy`` and ``B_over_K`` for
        the year of the last catch. Also ``start_depletion``, ``process_sd`` and ``p``, unless
        they are fixed.

    Examples
    --------
    >>> import linefish as lf
    >>> hake = lf.datasets.load("hake_catch_effort").set_index("year")
    >>> fit = lf.production.state_space(
    ...     hake["catch"], hake["cpue"], start_depletion=(0.8, 0.2), rng=1
    ... )
    >>> print(f"{fit.params['r']:.1f} {fit.params['B_over_K']:.1f}")
    0.3 0.5
    >>> round(fit.chance("B_over_K", below=0.5), 1)
    0.4
    """
    notes: list[str] = []
    n, random = _inputs.whole("n", n, at_least=1000), _inputs.generator(rng)
    fill, fixed = (
        _inputs.flag("fill_catch", fill_catch),
        _inputs.number("fixed_se", fixed_se, at_least=0, at_most=1),
    )
    data = _records.read(
        catch, indices, notes, se=index_se, fixed=fixed, catch_sd=catch_sd, fill=fill
    )
    assumed = _beliefs.read(
        data,
        notes,
        model=model,
        p=p,
        r=r,
        K=K,
        start_depletion=start_depletion,
        process_sd=process_sd,
        observation_sd=observation_sd,
        q=q,
        process_from=process_from,
        depletion_limits=depletion_limits,
    )
    return doubted(StateSpaceFit._drawn(data, assumed, n, random), notes)
