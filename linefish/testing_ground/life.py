"""How a simulated fish grows, matures, dies and takes a hook, and how these vary among stocks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from .._common._types import Array

LIFETIME = 5.4  # M times the greatest age: about one unfished fish in 220 lives so long


@dataclass(frozen=True, kw_only=True)
class Life:
    """The true life history of a simulated stock, and its selection by the gear.

    Lengths are in cm, and rates are per year. `simulate` lists the range of each value.

    Attributes
    ----------
    M : float
        Natural mortality. If it falls with size, this is its value at `maturity_length`.
    linf, k, t0 : float
        The growth curve of the average fish, before fishing has removed any.
    length_cv : float
        The spread of the fishes' own asymptotes, as a share of `linf`.
    mass_power : float
        The power of length to which mass is proportional.
    maturity_length, selection_length : float
        The lengths at which half are mature, and at which the gear takes half of its full share.
    maturity_width, selection_width : float
        The step from 50% to 95% of each ogive, as a share of its length at 50%.
    steepness : float
        The share of unfished recruitment that a fifth of the unfished spawners give.
    recruitment_sd, autocorrelation : float
        The standard deviation of log recruitment, and its correlation from year to year.
    dome : float
        The selection of fish of `linf` or longer. It is 1 where there is no dome.
    M_power : float
        M is proportional to length to this power. It is 0 where M is constant.

    Examples
    --------
    >>> import linefish as lf
    >>> life = lf.testing_ground.simulate(rng=1).life
    >>> round(float(life.selection(life.selection_length)), 3)
    0.5
    """

    M: float
    linf: float
    k: float
    t0: float
    length_cv: float
    mass_power: float
    maturity_length: float
    maturity_width: float
    selection_length: float
    selection_width: float
    steepness: float
    recruitment_sd: float
    autocorrelation: float
    dome: float = 1.0
    M_power: float = 0.0

    def length(self, age: Array | float, deviate: Array | float = 0.0) -> Array:
        """Length at an age, for a fish whose asymptote is `deviate` standard deviations high."""
        own = self.linf * (1 + self.length_cv * deviate)
        return own * -np.expm1(-self.k * (age - self.t0))

    def mass(self, length: Array | float) -> Array:
        """Mass in kg. A fish of 50 cm is assumed to weigh 1.5 kg."""
        return 1.5 * np.power(length / 50, self.mass_power)

    def maturity(self, length: Array | float) -> Array:
        """The share of fish of a length that are mature."""
        return _ogive(length, self.maturity_length, self.maturity_width)

    def selection(self, length: Array | float) -> Array:
        """The share of the full F that fish of a length suffer."""
        top = self.selection_length * (1 + self.selection_width)
        beyond = np.clip((length - top) / (self.linf - top), 0, 1)
        falling = 1 - (1 - self.dome) * np.sin(beyond * np.pi / 2) ** 2
        return _ogive(length, self.selection_length, self.selection_width) * falling

    def natural_mortality(self, length: Array | float) -> Array:
        """M at a length."""
        return self.M * np.power(length / self.maturity_length, self.M_power)

    @property
    def greatest_age(self) -> float:
        """The age that one unfished fish in 220 reaches, which is 5.4 / M if M is constant.

        If M falls with size, the extra deaths of the immature fish are not counted.
        """
        ages = np.linspace(0, 4 * LIFETIME / self.M, 2001)
        rates = np.minimum(self.natural_mortality(self.length((ages[1:] + ages[:-1]) / 2)), self.M)
        return float(np.interp(LIFETIME, np.cumsum(rates * np.diff(ages)), ages[1:]))


def _ogive(length: Array | float, half: float, width: float) -> Array:
    return expit(np.log(19) * (length / half - 1) / width)


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    """A number between two limits, as likely to be in one doubling as in another."""
    return float(low * (high / low) ** rng.random())


def draw_life(rng: np.random.Generator) -> Life:
    """A life history with a constant M and no dome."""
    M = log_uniform(rng, 0.12, 0.5)
    k = M / rng.uniform(0.9, 2.1)
    linf = log_uniform(rng, 40, 130)
    maturity_length = linf * rng.uniform(0.45, 0.65)
    return Life(
        M=M,
        linf=linf,
        k=k,
        t0=float(np.log1p(-rng.uniform(0.02, 0.12)) / k),
        length_cv=rng.uniform(0.07, 0.13),
        mass_power=rng.uniform(2.9, 3.2),
        maturity_length=maturity_length,
        maturity_width=rng.uniform(0.1, 0.25),
        selection_length=maturity_length * rng.uniform(0.7, 1.1),
        selection_width=rng.uniform(0.1, 0.3),
        steepness=rng.uniform(0.6, 0.9),
        recruitment_sd=rng.uniform(0.3, 0.7),
        autocorrelation=rng.uniform(0.2, 0.6),
    )
