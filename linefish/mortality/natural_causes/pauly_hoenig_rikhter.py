"""Natural mortality from life history: the classical formulas, one at a time."""

from __future__ import annotations

import numpy as np

from ..._checking import _inputs
from ...errors import DataError, FitError, caution


def pauly(
    *,
    linf_cm: float | None = None,
    winf_g: float | None = None,
    k: float,
    temperature: float,
    schooling: bool = False,
) -> float:
    r"""M per year, from Pauly's (1980) regression over 175 stocks.

    .. math:: \log_{10} M = -0.0066 - 0.279 \log_{10} L_\infty + 0.6543 \log_{10} k
        + 0.4634 \log_{10} T

    .. math:: \log_{10} M = -0.2107 - 0.0824 \log_{10} W_\infty + 0.6757 \log_{10} k
        + 0.4627 \log_{10} T

    The true M may be a third of this, or three times it (Butterworth et al. 1989, chapter VI).
    It is for fish only.

    Parameters
    ----------
    linf_cm : float
        Von Bertalanffy's asymptote, as total length in centimetres.
    winf_g : float
        In place of `linf_cm`: the asymptote as a mass in grams.
    k : float
        His rate, per year.
    temperature : float
        The yearly mean where the fish live, in degrees Celsius.
    schooling : bool
        Whether to multiply by 0.8, as Pauly advised for fish that school (Sparre and Venema 1998,
        equation 4.7.2.2).

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.pauly(linf_cm=80, k=0.5, temperature=25):.2f}")
    0.82
    """
    if (linf_cm is None) == (winf_g is None):
        raise DataError("Pauly's formula needs either linf_cm or winf_g, and not both.")
    _inputs.flag("schooling", schooling)
    k = _inputs.number("k", k, above=0)
    temperature = _inputs.number("temperature (in Celsius)", temperature, above=0, below=40)
    if linf_cm is not None:
        M = 10**-0.0066 * final_length(linf_cm) ** -0.279 * k**0.6543 * temperature**0.4634
    else:
        winf_g = _inputs.number("winf_g", winf_g, above=0)
        if not 20 <= winf_g <= 1e6:
            caution(f"winf_g is {winf_g:g}, which few fished species have. Is it in grams?")
        M = 10**-0.2107 * winf_g**-0.0824 * k**0.6757 * temperature**0.4627
    if not 5 <= temperature <= 30:
        caution(f"Pauly's formula is meant for 5 to 30 °C, and the temperature is {temperature:g}.")
    return float(0.8 * M if schooling else M)


def rikhter_efanov(maturity_age: float) -> float:
    r"""M per year, from the age in years at which half of the fish are mature.

    .. math:: M = 1.521 / t_m^{0.72} - 0.155

    This is Rikhter and Efanov's formula (Butterworth et al. 1989, chapter VI), a rough guide.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.rikhter_efanov(2):.2f}")
    0.77
    """
    age = _inputs.number("maturity_age", maturity_age, above=0)
    M = 1.521 / age**0.72 - 0.155
    if M <= 0:
        raise FitError(
            f"The formula gives no mortality for fish that mature as late as {age:g} years. Check "
            "that this is an age and not a length."
        )
    return M


def hoenig(max_age: float) -> float:
    r"""Total mortality per year, from the age in years of the oldest fish.

    .. math:: \ln Z = 1.46 - 1.01 \ln t_{max}

    This is Hoenig's (1983) line for fish (Sparre and Venema 1998, section 4.7.1). It stands for M
    only if the oldest fish lived when the stock was hardly fished. Otherwise it is too high.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.mortality.hoenig(24):.2f}")
    0.17
    """
    age = _inputs.number("max_age", max_age, above=0)
    if age > 120:
        caution(f"max_age is {age:g}, which few fish reach. Is it an age in years?")
    return float(np.exp(1.46) * age**-1.01)


def final_length(linf_cm: float) -> float:
    """Check an asymptotic length for a formula that needs it in centimetres."""
    linf_cm = _inputs.number("linf_cm", linf_cm, above=0)
    if not 3 <= linf_cm <= 350:
        caution(f"linf_cm is {linf_cm:g}, which few fish have. Is it in centimetres?")
    return linf_cm
