"""The catches and the indices, as the models take them."""

from __future__ import annotations

import pandas as pd

from ...projection.forecast import RECENT
from ..data.held import Data
from .checklist.run import Checklist

FEWEST_YEARS = 5
LONG = 10  # years; a shorter index may have missed the fall


def total_catch(data: Data) -> pd.Series | None:
    """The whole fishery's catch by year, if that is what the files hold."""
    fishing = data.fishing
    return fishing.total if fishing and fishing.whole and fishing.total.gt(0).any() else None


def indices(data: Data, checklist: Checklist) -> dict[str, pd.Series]:
    """Each index. That of trips is on the basis chosen, and adjusted for boat and area."""
    rates = checklist.rates
    every = rates.indices if rates else data.fishing.indices if data.fishing else {}
    found = {name: series.table["cpue"].dropna() for name, series in every.items()}
    if rates and checklist.adjusted and rates.quoted.from_trips:
        found[next(iter(rates.falls))] = checklist.adjusted.rates
    return {name: values for name, values in found.items() if values.gt(0).sum() > 1}


def table(data: Data, checklist: Checklist) -> pd.DataFrame | None:
    """Both in one table, in the form of `lf.io.read_series`."""
    columns = {("cpue", name): values for name, values in indices(data, checklist).items()}
    errors = data.fishing.of_indices("se") if data.fishing else {}
    columns |= {("se", name): errors[name] for _, name in columns if name in errors}
    if (catch := total_catch(data)) is not None:
        columns["total", ""] = catch
    return pd.DataFrame(columns).sort_index().rename_axis("year") if columns else None


def is_survey(name: str) -> bool:
    """Whether an index comes from a survey, whose gear does not improve."""
    return "survey" in name.casefold()


def assumptions(data: Data, checklist: Checklist) -> list[str]:
    """What a model takes for granted in these series."""
    said, creep = [], data.settings.effort_creep
    if total_catch(data) is not None:
        said.append("The catches are those of the whole fishery.")
    elif data.fishing and len(data.fishing.total):
        said.append("The trips are only a part of the fishery, so their total catch was not used.")
    if not all(map(is_survey, indices(data, checklist))):
        gain = f"has grown by {creep:.1%} a year" if creep else "has not grown"
        said.append(f"Catch rates follow the stock, and fishing power {gain} (--effort-creep).")
    if checklist.adjusted and checklist.rates and checklist.rates.quoted.from_trips:
        said.append("The trips' catch rate was adjusted for the boats or areas that they name.")
    return said


def last_year(data: Data) -> int | None:
    """The last year of which the catches, the effort or an index tell."""
    if (fishing := data.fishing) is None:
        return None
    tables = (fishing.catches, fishing.efforts, fishing.of_indices("cpue"))
    return max(
        (int(t.dropna(how="all").index.max()) for t in tables if t.count().any()), default=None
    )


def outdated(data: Data) -> str | None:
    """A warning, if the records of fishing go on for years after the last fish was sampled."""
    if not (last := last_year(data)) or not data.count("year"):
        return None
    if last - (sampled := int(data.fish_with()["year"].max())) <= RECENT:
        return None
    return (
        f"The last fish were sampled in {sampled}, and the records of fishing run to {last}. What "
        f"the fish show is the fishing of {sampled}, not today's."
    )


def gaps(data: Data) -> list[int]:
    """The years without a total catch, between the first and the last that have one."""
    if (catch := total_catch(data)) is None:
        return []
    known = catch.dropna().index
    return sorted(set(range(known.min(), known.max())) - set(known))


def closed(data: Data) -> list[int]:
    """The last years, if nothing was caught in them."""
    if (catch := total_catch(data)) is None:
        return []
    catch = catch.dropna()
    return [int(year) for year in catch.index[catch.index > catch.index[catch > 0].max()]]
