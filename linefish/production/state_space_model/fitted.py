"""Draws the posterior of a state-space production model, and offers what can be done with it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._checking._names import one_of
from ..._common._types import Array, ArrayLike, Seed
from ...errors import DataError, FitError
from ...stats.convergence import mixing
from ...stats.hamiltonian import Chains, sample, shared_out
from ...stats.priors import Prior
from .. import outlook
from .._beliefs import Beliefs
from .._records import Records
from ..schaefer_fox import TITLES, peak
from . import plots
from . import retrospective as revisions
from .density import SHARED, States
from .doubts import DIVERGENT, EFFECTIVE, decided, unmixed
from .drawn import Drawn, named

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAIN = ("r", "K", "msy", "B_over_Bmsy", "F_over_Fmsy", "B_over_K")
MOST = 1.6e7  # numbers in all the draws, which keeps a fit well under 1 GB


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class StateSpaceFit(Drawn):
    """What `state_space` returns. The status is that at the start of the year of the last catch.

    ``draws`` also holds ``B_msy``, ``F_msy``, and each index's ``q`` and ``observation_sd``. With
    several indices those are named as in ``"q[boats]"``. The chance that the stock is under 40% of
    K is ``fit.chance("B_over_K", below=0.4)``.

    Attributes
    ----------
    mixing : pandas.DataFrame
        ``r_hat``, ``ess_bulk`` and ``ess_tail`` for all the draws: see `lf.stats.mixing`.
    divergent : float
        The share of the sampler's moves that went astray, and were refused.
    residuals : pandas.DataFrame
        By year and index: the logarithm of the index over its fitted value.
    overlap : pandas.Series
        For MSY and the state of the stock: the share of the posterior that coincides with what
        the priors and the catches give without any index. Near 1, the indices added nothing.
    """

    @classmethod
    def _drawn(
        cls, records: Records, beliefs: Beliefs, n: int, rng: np.random.Generator
    ) -> StateSpaceFit:
        """The fit, as yet without notes."""
        states, years = States(records, beliefs), records.catch.index
        count, length = shared_out(n)
        start = states.starts(count, rng)
        if n * len(start) > MOST:
            raise DataError(f"n can be at most {MOST // len(start):,.0f} for these data.")

        def good(chains: Chains) -> bool:
            # Chains of 500 draws should agree within 2%, and shorter ones in proportion.
            table = mixing(_quantities(states, chains.positions))
            agree = table["r_hat"].max() < 1 + 0.02 * max(500 / length, 1)
            enough = table[["ess_bulk", "ess_tail"]].min(axis=None) > min(EFFECTIVE, n / 10)
            return agree and enough and chains.divergent < DIVERGENT

        try:
            chains = sample(states, start, length, rng, funnel=states.funnel(), good=good)
        except FitError:
            raise FitError(
                "No stock that the priors allow could have given these catches. Allow a larger K, "
                "and check that it is in the unit of the catch."
            ) from None
        draws, flat = (
            _quantities(states, chains.positions),
            chains.positions.reshape(len(start), -1),
        )
        some = flat[:, :: max(n // 4000, 1)]
        residuals = np.full(records.indices.shape, np.nan)
        residuals[states.year, states.series] = np.median(states.misses(some, states.logs(some)), 1)
        priors = {
            name: prior
            for name, prior in zip(_names(records), states.priors, strict=True)
            if isinstance(prior, Prior) and prior != Prior() and name in draws
        }
        return cls._of(
            draws,
            [name for name in (*MAIN, "start_depletion", "process_sd", "p") if name in draws],
            title=f"State-space {TITLES[beliefs.model]} model, {years[0]} to {years[-1]}",
            priors=priors,
            mixing=mixing(draws),
            divergent=chains.divergent,
            residuals=pd.DataFrame(residuals, years, records.indices.columns),
            overlap=_overlap(draws, *states.unseen(10_000, rng)),
            _path=np.exp(flat[states.path]),
            _catch=states.catches(flat) * records.catch.max(),
            _shocks=states.shocks(some),
            _records=records,
            _beliefs=beliefs,
        )

    @property
    def decided_by_prior(self) -> list[str]:
        """Which of "msy", "B_over_Bmsy" and "F_over_Fmsy" come from the priors, not the data.

        Their ``overlap`` is above 0.7, or their ``influence`` adds up to over 2/3. The state of
        the stock also counts if it varies by less than 1.5 times in the years with an index.
        """
        return list(decided(self))

    @property
    def mixed(self) -> bool:
        """Whether the chains agree: an R-hat of at most 1.05, and 400 or more effective draws.

        That holds for ``params``. The other draws may be a little worse.
        """
        return not unmixed(self)

    def summary(self) -> pd.DataFrame:
        """The medians, standard deviations and 95% intervals, with the checks of mixing."""
        return super().summary().join(self.mixing)

    def chance(self, name: str, *, below: float | None = None, above: float | None = None) -> float:
        """The share of the draws in which a quantity is `below` a mark, `above` one, or both."""
        for mark in (below, above):
            if name == "B_over_K" and mark is not None:
                _inputs.number("The mark (a share of K, so 0.4 for 40%)", mark, at_most=2)
        return super().chance(name, below=below, above=above)

    def project(
        self,
        quota: ArrayLike | None = None,
        *,
        years: int = 10,
        threshold: float | None = None,
        rng: Seed = None,
        catch: ArrayLike | None = None,
        mark: float | None = None,
    ) -> outlook.Outlook:
        """Carry every draw forward under each constant `quota`, with good and bad years.

        The quota begins in the year after the last known catch. `threshold` is the share of K that
        the stock should be above; by default it is the level that gives MSY. Every quota meets
        the same shocks. A stock that cannot give its quota is emptied, and stays so. `catch` and
        `mark` are older names for `quota` and `threshold`.

        Examples
        --------
        >>> import linefish as lf
        >>> hake = lf.datasets.load("hake_catch_effort").set_index("year")
        >>> fit = lf.production.state_space(
        ...     hake["catch"], hake["cpue"], start_depletion=1, n=4000, rng=1
        ... )
        >>> (fit.project([60, 160], rng=1).chance.loc[1995] > 0.5).tolist()
        [True, False]
        """
        _, quotas = one_of("quota, the yearly catches to try", quota=quota, catch=catch)
        _, threshold = one_of("threshold", needed=False, threshold=threshold, mark=mark)
        return outlook.project(self, quotas, years, threshold, rng)

    def retrospective(
        self, years: int = 5, *, n: int = 4000, rng: Seed = None
    ) -> revisions.Revisions:
        """Refit with the same priors, less the last year, the last two and so on."""
        return revisions.retrospective(self, self._drawn, years, n, rng)

    def plot(self, ax: Axes | None = None, *, of: str = "B_over_K") -> Axes:
        """Draw a `trajectory` with its 95% band. A biomass has the indices too, scaled to it."""
        return plots.trajectory(self, of, ax)

    def plot_kobe(self, ax: Axes | None = None) -> Axes:
        """Draw the stock's path by B and F over their levels at MSY, and the last year's draws."""
        return plots.kobe(self, ax)

    def plot_residuals(self, ax: Axes | None = None) -> Axes:
        """Draw each index's residuals by year, with the result of its runs test."""
        return plots.residuals(self, ax)

    def plot_chains(self, name: str = "K", ax: Axes | None = None) -> Axes:
        """Draw a quantity's draws in the order made, for four of the chains."""
        return plots.chains(self, name, ax)

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        title, table, notes = super()._shown()
        table = table.drop(columns="ess_tail").round({"r_hat": 2, "ess_bulk": -1})
        return title, table.rename(columns={"r_hat": "R-hat", "ess_bulk": "effective draws"}), notes


def _overlap(draws: dict[str, Array], msy: Array, state: Array) -> pd.Series:
    """Cut the stocks that know no index into tenths, and see how evenly the draws fill those."""
    shares = {}
    for name, unseen in (("msy", msy), ("B_over_Bmsy", state)):
        if len(unseen) < 200 or not np.ptp(unseen):
            shares[name] = np.nan
            continue
        tenth = np.searchsorted(np.quantile(unseen, np.arange(1, 10) / 10), draws[name].ravel())
        shares[name] = np.minimum(np.bincount(tenth) / len(tenth), 0.1).sum()
    return pd.Series(shares, name="overlap")


def _names(records: Records) -> list[str]:
    """The names of the rows of `States.logs`."""
    kinds = ("q", "observation_sd")
    return [*SHARED, *(named(kind, title, records) for kind in kinds for title in records.indices)]


def _quantities(states: States, positions: Array) -> dict[str, Array]:
    """The draws (chain, draw) of all that is reported, in the user's units."""
    flat, p = positions.reshape(len(positions), -1), states.beliefs.p
    values = dict(
        zip(_names(states.records), np.exp(states.logs(flat) + states.joint.shift), strict=True)
    )
    estimated = {name: values[name] for name in np.array(list(values))[states.joint.free].tolist()}
    if p is None:
        estimated["p"] = p = estimated.pop("1 + p") - 1
    (level, pressure), left = peak(p), np.exp(flat[states.path.stop - 1])
    B_msy, F_msy = level * values["K"], pressure * values["r"]
    catch = states.catches(flat)[-1] * states.records.catch.max()
    draws = {
        "r": values["r"],
        "K": values["K"],
        "msy": F_msy * B_msy,
        "B_over_Bmsy": left / level,
        "F_over_Fmsy": catch / (left * values["K"]) / F_msy,
        "B_over_K": left,
        "B_msy": B_msy,
        "F_msy": F_msy,
        **estimated,
    }
    return {name: draw.reshape(positions.shape[1:]).copy() for name, draw in draws.items()}
