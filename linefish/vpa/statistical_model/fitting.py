"""Statistical catch-at-age: ages, catches and indices in one likelihood."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._common._types import ArrayLike
from ...errors import DataError, caution
from .. import settings
from ..population import age_span, cumulative, most_caught
from . import alternatives, observations, search
from .fitted import StatisticalPopulation
from .likelihood import UNSEEN_SD, Model, Stock
from .observations import Observations, Series
from .refitting import Rules
from .search import Optimum
from .selectivity import Selection

FLAT = 0.5  # a standard error in logarithms at which an interval spans a factor of 7
CLOSE = 10.0  # the gap in deviance, for each unit of dispersion, that rules a rival out
HEAVY = 5.0  # an F that leaves under 1% alive


def statistical(
    proportions: pd.DataFrame,
    catch_mass: ArrayLike | None,
    *,
    mass: ArrayLike | pd.DataFrame,
    M: ArrayLike | pd.DataFrame | None,
    sample_size: ArrayLike,
    catch_sd: float = 0.05,
    effort: ArrayLike | None = None,
    effort_sd: float | None = 0.3,
    selectivity: str = "asymptotic",
    selectivity_change: ArrayLike | None = None,
    flat_from: int | None = None,
    catch_numbers: ArrayLike | None = None,
    recruit_index: ArrayLike | None = None,
    recruit_sd: float = 0.3,
    biomass_index: ArrayLike | None = None,
    biomass_sd: float = 0.3,
    biomass_mass: ArrayLike | pd.DataFrame | None = None,
    biomass_time: float = 0,
    biomass_q: float | None = None,
    first_year: int | None = None,
    plus_group: bool = False,
    ignore_zeros: bool = False,
    allow_runaway: bool = False,
) -> StatisticalPopulation:
    r"""Fit a stock to the ages and size of its catches (Fournier and Archibald 1982).

    Fishing mortality is a year's level times an age's selectivity, :math:`F_{y,a} = F_y S_a`.
    The fit minimises the deviance (Bergh 1986, equations 3.32, 4.5, 4.19, 4.23 and 5.27)

    .. math:: 2 \sum_{y,a} Q_y\, p_{y,a} \ln \frac{p_{y,a}}{\hat p_{y,a}}
        + \sum_{\text{series}} \sum_y \left(\frac{\ln x_y - \ln \hat x_y}{\sigma_x}\right)^2

    in which p is an age's share of the catch, Q the sample size, and x the catch, the effort or
    an index. Each series is a Series indexed by year, whose other years are passed over, or has
    one value for each year of the table. NaN marks a gap.

    The deviance can have several optima, so the search sets out from up to 12 stocks of different
    shapes. If a second optimum lies outside the intervals, and its deviance is higher
    by under 10 (times the dispersion, if that is over 1), a warning gives both. Another warning
    comes if a logistic selectivity, or a change in some year, fits far better and moves the answer.

    Parameters
    ----------
    proportions : pandas.DataFrame
        The catch by year and age, as shares or numbers: each row is scaled to sum to 1. A year
        that is missing, or all NaN or zero, has no age sample.
    catch_mass, catch_numbers : array_like or None
        Each year's total catch. Give either, or each for the years in which it was recorded.
        Numbers come out in the unit of `catch_mass` over that of `mass`: thousands of tonnes
        over grams are thousands of millions.
    mass : array_like or pandas.DataFrame
        The mean mass of a caught fish, by age or by year and age.
    M : float, array_like, pandas.DataFrame or None
        Natural mortality per year. None estimates one value, which few data sets can support.
    sample_size : float or array_like
        The number of fish that, aged at random, would give shares as precise as these.
    catch_sd, effort_sd, recruit_sd, biomass_sd : float
        Standard deviations of the logarithms, roughly c.v.s. ``effort_sd=None`` estimates it.
    effort : array_like, optional
        Taken as proportional to :math:`F_y`.
    selectivity : {"asymptotic", "logistic", "drifting", "free"}
        j / (b + j), with j = 1 at the youngest age; a logistic ogive; an ogive whose midpoint
        moves steadily with time; or a value for each age.
    selectivity_change : int or list of int, optional
        Years from which selectivity, and the catchability of effort, take new values.
    flat_from : int, optional
        The age from which a free selectivity stays the same.
    recruit_index : array_like, optional
        Proportional to the numbers at the youngest age. It may begin before the table, with the
        cohorts alive in its first year; they are assumed unfished until then (equation 7.4).
    biomass_index : array_like, optional
        Proportional to the biomass when the share `biomass_time` of the year has passed.
    biomass_mass : array_like or pandas.DataFrame, optional
        The mass that a fish of each age adds to that index, 0 if it is unseen. Default: `mass`.
    biomass_q : float, optional
        The index over the biomass, if known: 1 for an absolute survey.
    first_year : int, optional
        Start the model in this year, with catches and indices from before the ages begin.
    plus_group : bool
        Whether the last age includes all older fish. Otherwise they leave the model.
    ignore_zeros : bool
        Take an age that is absent from a year's sample as absent from its fitted catch too, as
        in Bergh's section 7.2.4. This discards information.
    allow_runaway : bool
        Return a fit that runs away with a warning, where it would be a `FitError`.

    Examples
    --------
    >>> import linefish as lf
    >>> ages = lf.datasets.load("anchovy_catch_at_age").loc[1968:]
    >>> totals = lf.datasets.load("anchovy_catch_effort").set_index("year")
    >>> mass = lf.datasets.load("anchovy_mass_at_age")
    >>> fit = lf.vpa.statistical(
    ...     ages, totals["catch"], mass=mass["mid_year"], M=1, sample_size=60,
    ...     effort=totals["effort"],
    ... )
    >>> fit.numbers.shape
    (16, 5)
    """
    allow_runaway = _inputs.flag("allow_runaway", allow_runaway)
    shares = observations.age_shares(proportions, first_year)
    selection = Selection.of(selectivity, shares, selectivity_change, flat_from)
    years, ages = shares.index, shares.columns
    if catch_mass is None and catch_numbers is None:
        raise DataError("Give catch_mass or catch_numbers: shares alone cannot size a stock.")
    if effort is None and effort_sd is None:
        raise DataError("effort_sd=None asks for it to be estimated, which needs effort.")
    if biomass_q is not None:
        biomass_q = _inputs.number("biomass_q", biomass_q, above=0)
    series = {}
    notes = [] if _inputs.flag("plus_group", plus_group) else settings.undeclared(shares)
    for name, values, sd_name, sd, fewest in (
        ("catch_mass", catch_mass, "catch_sd", catch_sd, 1),
        ("catch_numbers", catch_numbers, "catch_sd", catch_sd, 1),
        ("effort", effort, "effort_sd", *((0.3, 5) if effort_sd is None else (effort_sd, 2))),
        ("recruit_index", recruit_index, "recruit_sd", recruit_sd, 2),
        ("biomass_index", biomass_index, "biomass_sd", biomass_sd, 1 if biomass_q else 2),
    ):
        if values is not None:
            span = observations.cohort_years(years, ages) if name == "recruit_index" else years
            logs = observations.logs(name, values, years, span, fewest, notes)
            series[name] = Series(logs, _inputs.number(sd_name, sd, at_least=1e-4))
    caught = surveyed = observations.positive("mass", mass, shares, notes)
    if biomass_mass is not None:
        surveyed = observations.positive(
            "biomass_mass", biomass_mass, shares, notes, everywhere=False
        )
    data = Observations(
        years=years,
        ages=ages,
        shares=shares.to_numpy(),
        size=observations.sizes(sample_size, shares, notes),
        series=series,
        mass=caught,
        M=None if M is None else observations.positive("M", M, shares, notes),
        biomass_mass=surveyed,
        biomass_time=_inputs.number("biomass_time", biomass_time, at_least=0, at_most=1),
        biomass_q=biomass_q,
        plus_group=bool(plus_group),
        ignore_zeros=_inputs.flag("ignore_zeros", ignore_zeros),
    )
    low, high = most_caught(shares)
    rules = Rules(effort_sd is None, allow_runaway, slice(low - ages[0], high - ages[0] + 1))
    return _report(rules.fit(Model(data, selection)), rules, (low, high), notes)


def _report(
    found: Optimum, rules: Rules, main: tuple[int, int], notes: list[str]
) -> StatisticalPopulation:
    model, data = found.model, found.model.data
    stock, values = found.stock, model.predict(found.theta)[0]
    headline = rules.headline(found, stock)
    logs, slopes = (np.array(part) for part in zip(*headline.values(), strict=True))
    params = pd.Series(np.exp(logs), list(headline))
    F, fitted, size = np.exp(stock.log_F), model.shares(values), data.size[:, None]

    used = model.counted & (size > 0)
    with np.errstate(all="ignore"):
        pearson = (data.shares - fitted) * np.sqrt(size / (fitted * (1 - fitted)))
    labels = data.labels("recruit_index" if "recruit_index" in data.series else "effort")
    errors = np.full((len(labels), len(data.series)), np.nan)
    for column, (name, known) in zip(errors.T, model.known.items(), strict=True):
        column[-len(known) :][known] = data.series[name].logs[known] - values[model.rows[name]]
    series_residuals = pd.DataFrame(errors, labels, list(data.series))

    dispersion = found.dispersion()
    why = search.runaway(found) if rules.allow_runaway else ""  # or it was refused already
    about = (
        f"These are for {data.years[-1]}: biomass at its start, that as a share of "
        f"{data.years[0]}'s, and F at {age_span(*main)}. For all years see .biomass() and "
        ".mean_F()."
    )
    return StatisticalPopulation(
        title=f"Statistical catch-at-age, {data.years[0]} to {data.years[-1]}, {model.size} "
        "parameters",
        params=params,
        se=params * np.sqrt(found.variance(slopes)),
        notes=(
            about,
            *notes,
            *map(caution, _doubts(found, stock, why, dispersion, series_residuals)),
        ),
        numbers=data.table(np.exp(stock.log_N)),
        fishing_mortality=data.table(F),
        cumulative_F=data.table(cumulative(F, len(data.ages) - data.plus_group)),
        main_ages=main,
        selectivity=data.table(F / F.max(axis=1, keepdims=True)),
        selectivity_params=model.selection.described(found.theta[model.at["S"]]),
        proportions=data.table(fitted),
        residuals=data.table(np.where(used, pearson, np.nan)),
        series_residuals=series_residuals,
        deviance=max(found.misfit.deviance, 0),
        dispersion=float(dispersion),
        _found=found,
        _rules=rules,
    )


def _doubts(
    found: Optimum, stock: Stock, why: str, dispersion: float, errors: pd.DataFrame
) -> Iterator[str]:
    model, data = found.model, found.model.data
    years, remedy = data.years, search.remedy(model)
    F = np.exp(stock.log_F)
    log_B, d_log_B = stock.log_biomass(data.mass, 0)
    growth = np.exp(log_B[-1] - log_B.min())
    slopes = d_log_B, stock.d_log_F[:, data.shares.sum(axis=0).argmax()]
    spread = np.sqrt(np.maximum(*map(found.variance, slopes)))
    watched = np.zeros(len(years), dtype=bool)
    for name in model.known.keys() - {"catch_mass", "catch_numbers"}:
        watched |= model.known[name][-len(years) :]
    if why:
        yield f"The fit runs away: {why}. Base no advice on it. {remedy}"
    elif growth > 20 and F[-1].max() < 0.01 and (spread[-1] > FLAT or not watched[-3:].any()):
        yield (
            f"The last years run away: the biomass grows {growth:,.0f}-fold from "
            f"{years[log_B.argmin()]} while F fades to {F[-1].max():.1g}, and no index holds it "
            f"back. Do not use them, or their intervals. {remedy}"
        )
    elif (flat := spread > FLAT).any():
        yield (
            "The likelihood is flat: the biomass or F could be over twice or under half its "
            f"estimate in {_inputs.listed(years[flat])}. {remedy}"
        )
    elif not watched[-3:].any():
        yield (
            "The last years rest on ages and catches alone. Their likelihood is nearly flat, and "
            f"a small fault in the model can move them far outside their intervals. {remedy}"
        )
    if found.rival and found.rival.badness() - found.badness() < CLOSE * np.fmax(dispersion, 1):
        allowance = f" With a dispersion of {dispersion:.0f}, that" if dispersion > 2 else " That"
        yield (
            f"{search.rivalry(found)}{allowance} is too little to rule it out, and the intervals "
            "do not allow for it."
        )
    if not why and (heavy := F.max(axis=1) > HEAVY).any():
        yield (
            f"F exceeds {HEAVY:g} in {_inputs.listed(years[heavy])}, which leaves under 1% of an "
            "age alive. Old fish may be escaping the gear, or M may be higher."
        )
    if shape := alternatives.better_selectivity(found):
        yield shape
    if dispersion > 2:
        yield (
            f"The ages stray from the model {np.sqrt(dispersion):.1f} times as far as random "
            "samples would, so they have too much weight and the intervals are too narrow. Look "
            "at plot_residuals(). If they have a pattern, first try another selectivity or a "
            "selectivity_change. Then try a sample_size near "
            f"{max(data.size[data.size > 0].mean() / dispersion, 1):.0f}."
        )
    for name, error in zip(data.series, errors.to_numpy().T, strict=True):
        if (scatter := np.sqrt(np.nanmean(error**2))) > 1.5 * data.series[name].sd:
            yield (
                f"The fit misses {name} by {scatter:.2f} in logarithms, against a stated standard "
                f"deviation of {data.series[name].sd:g}. The data disagree with one another or "
                "with the model, so the result depends on their weights."
            )
    if "effort" in data.series and data.series["effort"].sd == search.LOWEST_SD:
        yield f"effort_sd is {search.LOWEST_SD}, which treats effort as almost exact."
    born = data.labels("recruit_index")
    if model.unseen.any():
        yield (
            f"No sample or index covers the recruits of {_inputs.listed(born[model.unseen])}. They "
            f"are assumed to be like the others, with a standard deviation of {UNSEEN_SD:g} in "
            "logarithms."
        )
    if (young := model.absent & (born > years[-1] - F.mean(axis=0).argmax())).any():
        yield (
            f"The recruits of {_inputs.listed(born[young])} are in no sample yet, so they are "
            "estimated as none and the last biomass is too low. Leave out the youngest ages, or "
            "add a recruit_index."
        )
