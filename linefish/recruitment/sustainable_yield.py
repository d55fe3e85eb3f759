"""Sustainable yield, from a stock-recruit curve and a per-recruit model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._parallel import Workers, replicate
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError, FitError, caution
from ..per_recruit.reference_points import PerRecruit
from ..result import Result
from ..stats.resampled import Resampled
from ._steady import BLOCK, NAMES, Refits, Schedule
from .fitting import RecruitmentFit
from .quotas import f01_quota
from .ricker_beverton_holt import TITLES, Curve

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SustainableYield(Result):
    """The yield that a stock can give for ever. Its intervals are symmetric on logarithms.

    Attributes
    ----------
    curve : Curve
        The curve of mean recruitment that was used.
    per_recruit : linefish.per_recruit.PerRecruit
        The life of one recruit.
    """

    curve: Curve
    per_recruit: PerRecruit
    _fit: RecruitmentFit | None
    _schedule: Schedule

    def at(self, F: ArrayLike) -> pd.DataFrame:
        """The ``stock``, ``recruits`` and ``catch`` at which each constant F would settle."""
        F = _inputs.numeric("F", [F] if np.ndim(F) == 0 else F)
        spawning = self.per_recruit.spawning_biomass(F)
        stock = self.curve.equilibrium(spawning)
        recruits = self.curve(stock)
        catch = recruits * self.per_recruit.yield_per_recruit(F)
        columns = {"stock": stock, "recruits": recruits, "catch": catch}
        return pd.DataFrame(columns, index=pd.Index(F, name="F"))

    def quota(self, stock: ArrayLike) -> Any:
        """The f0.1 quota for today's spawning biomass. See `f01_quota`."""
        return f01_quota(stock, **self.params[["msy", "msyl", "K"]])

    def bootstrap(self, n: int = 1000, rng: Seed = None, *, workers: Workers = 1) -> Resampled:
        """Redraw whole years, refit the curve, and find each MSY (Bergh 1986, section 7.6.3).

        The years are taken as independent, and the per-recruit model as exact. `workers` is a
        number of processes, or a function that acts as ``map``; it does not change the answer.
        """
        samples = self._samples(_refits(self._fitted(), self._schedule).resampled, n, rng, workers)
        title = f"Pairs bootstrap of the sustainable yield, {len(samples):,} resamples"
        return Resampled.of(self.params, samples, method="pairs", title=title)

    def check_bias(self, n: int = 1000, rng: Seed = None, *, workers: Workers = 1) -> Resampled:
        """Take the fit as true, simulate `n` series from it, and estimate MSY from each.

        These are trials A and B of Bergh (1986, section 7.8): the true stocks stay the same, and
        the errors are those that the fit assumed. It cannot show the harm done by a wrong curve,
        a wrong ``measurement_share``, or the effect of each year class on later stocks.

        Returns
        -------
        linefish.stats.Resampled
            ``params`` are the truth and ``samples`` the estimates. ``bias`` is their mean error.
        """
        fit = self._fitted()
        truth = _refits(fit, self._schedule)._replace(
            x=np.log(fit.true_stock), y=np.log(fit.predict(fit.true_stock))
        )
        samples = self._samples(truth.simulated, n, rng, workers)
        title = f"Estimates from {len(samples):,} series simulated from the fit"
        trials = Resampled.of(self.params, samples, method="simulated", title=title)
        truly = self.params["msy"]
        bias, error = trials.bias["msy"] / truly, trials.se["msy"] / truly / np.sqrt(trials.df + 1)
        words = (
            f"On average msy comes out {bias:+.1%} from the truth, give or take {error:.1%}. The "
            f"median is {trials.samples['msy'].median() / truly - 1:+.1%} from it."
        )
        serious = abs(bias) > max(0.1, 2 * error)
        return replace(trials, notes=(*trials.notes, caution(words) if serious else words))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the sustainable yield against the spawning biomass, and mark its peak."""
        ax, table = style.axes(ax), self.at(np.append(0, self._schedule.F))
        ax.plot(table["stock"], table["catch"], color=style.BLUE)
        ax.plot(self.params["msyl"], self.params["msy"], "o", color="black", label="MSY")
        ax.set(xlabel="spawning biomass", ylabel="sustainable yield per year")
        ax.set(xlim=(0, None), ylim=(0, None))
        ax.legend()
        return ax

    def _on_logarithms(self) -> list[Any]:
        return list(self.params.index)

    def _fitted(self) -> RecruitmentFit:
        if self._fit is None:
            raise DataError("This curve came without data. Give msy the result of fit instead.")
        return self._fit

    @staticmethod
    def _samples(block: Callable[..., Array], n: int, rng: Seed, workers: Workers) -> pd.DataFrame:
        n = _inputs.whole("n", n, at_least=2)
        blocks = replicate(block, -(-n // BLOCK), rng=rng, workers=workers, label="Refitting")
        return pd.DataFrame(np.concatenate(blocks)[:n], columns=NAMES)


def msy(recruitment: RecruitmentFit | Curve, per_recruit: PerRecruit) -> SustainableYield:
    r"""The maximum sustainable yield of a stock whose recruitment depends on its size.

    At each F the stock settles where its recruits just replace it, and the yield is those
    recruits times the yield from each (Bergh 1986, appendix 7.2):

    .. math:: S = R(S) \cdot SB/R, \qquad Y = R(S) \cdot Y/R

    This is a steady state under mean recruitment. A constant catch of MSY is not safe when
    recruitment varies: see `linefish.projection`.

    Parameters
    ----------
    recruitment : RecruitmentFit or Curve
        A fit is given the lognormal correction, and gives standard errors by the delta method.
        A `Curve` is used as it is, and gives none.
    per_recruit : linefish.per_recruit.PerRecruit
        Its recruits must be of the same age as the curve's, and the unit of recruits times its
        unit of mass must be the unit of stock: millions of fish and kg go with thousands of t.

    Returns
    -------
    SustainableYield
        With ``msy``; ``msyl``, the spawning biomass that gives it; ``K``, the spawning biomass
        without fishing; and ``F_msy``.

    Examples
    --------
    >>> import linefish as lf
    >>> life = lf.per_recruit.BevertonHolt(winf=5, k=0.2, t0=0, M=0.2, tc=3, maturity_age=4)
    >>> best = lf.recruitment.msy(lf.recruitment.Curve(a=1, b=0.002), life)
    >>> print(f"{best.params['msy']:.0f} {best.params['K']:.0f}")
    66 868
    """
    if not isinstance(recruitment, RecruitmentFit | Curve):
        raise DataError(
            "recruitment must be the result of lf.recruitment.fit, or an lf.recruitment.Curve, "
            f"not a {type(recruitment).__name__}."
        )
    if not isinstance(per_recruit, PerRecruit):
        raise DataError(
            "per_recruit must be a model such as lf.per_recruit.AgeStructured, not a "
            f"{type(per_recruit).__name__}."
        )
    fit = recruitment if isinstance(recruitment, RecruitmentFit) else None
    curve = recruitment if isinstance(recruitment, Curve) else recruitment.mean_curve
    schedule = Schedule.of(per_recruit)
    if (gain := curve.a * schedule.unfished) <= 1:
        raise FitError(
            f"Even without fishing or crowding, a unit of spawning stock leaves only {gain:.3g} "
            f"in the next generation, so no yield is sustainable. {_UNITS}"
        )
    peak = schedule.peaks(np.array([[curve.a]]), np.array([[curve.b]]), curve.gamma)[0]
    params = pd.Series(peak, index=NAMES)
    notes = (
        [] if fit is None else [*fit.notes, "The intervals take the per-recruit model as exact."]
    )
    return SustainableYield(
        title=f"Sustainable yield with {TITLES[curve.model]} recruitment",
        params=params,
        se=pd.Series(np.nan if fit is None else _errors(fit, schedule), index=NAMES),
        df=np.inf if fit is None else fit.df,
        notes=(*notes, *per_recruit.notes, *map(caution, _doubts(params, fit, gain, schedule))),
        curve=curve,
        per_recruit=per_recruit,
        _fit=fit,
        _schedule=schedule,
    )


_UNITS = (
    "Check that the unit of recruits times the unit of mass is the unit of stock, and that both "
    "models count recruits at the same age."
)


def incredible(gain: float) -> list[str]:
    """Doubt the units if a unit of unfished stock leaves this much in the next generation."""
    if gain <= 200:
        return []
    return [
        f"Without fishing, a unit of stock would leave {gain:,.0f} in the next generation, "
        f"which is hardly credible. {_UNITS}"
    ]


def _refits(fit: RecruitmentFit, schedule: Schedule) -> Refits:
    return Refits(schedule, fit._model, fit._theta, np.log(fit.x), np.log(fit.y), fit.sigma)


def _errors(fit: RecruitmentFit, schedule: Schedule) -> Array:
    """The delta method, over the curve's working parameters and the variance of the scatter."""
    size, scale = len(fit._theta), np.diag(fit._model.sensitivity(fit._theta))
    cov = np.diag([*np.zeros(size), 2 * fit.sigma**4 / fit.df])
    cov[:size, :size] = fit.cov.to_numpy() / np.outer(scale, scale)
    moved = np.append(fit._theta, fit.sigma**2) + 1e-3 * np.kron([[1], [-1]], np.eye(size + 1))
    up, down = np.split(_refits(fit, schedule).mean_peaks(moved[:, :-1], moved[:, -1]), 2)
    slopes = (up - down) / 2e-3
    return np.sqrt(np.abs(np.diag(slopes.T @ cov @ slopes)))


def _doubts(
    params: pd.Series, fit: RecruitmentFit | None, gain: float, schedule: Schedule
) -> list[str]:
    doubts = []
    if fit is not None:
        gain = float(np.median(fit.y / fit.x)) * schedule.unfished
        if params["K"] > 2 * fit.x.max() or not fit.x.min() <= params["msyl"] <= fit.x.max():
            doubts.append(
                f"msyl is {params['msyl']:.3g} and K is {params['K']:.3g}, but the stocks seen ran "
                f"from {fit.x.min():.3g} to {fit.x.max():.3g}. The answer rests on the shape of "
                "the curve where there are no data: try another model."
            )
    doubts += incredible(gain)
    if params["F_msy"] >= schedule.F[-2]:
        doubts.append(
            f"The yield is still rising at F = {schedule.F[-1]:g}, where the search stops, because "
            "enough fish spawn before they can be caught. F_msy is no target."
        )
    return doubts
