"""What counts as more than chance, the F test, and the wording of a p-value."""

from __future__ import annotations

from dataclasses import dataclass

from scipy import special

from ..errors import FitError

LEVEL = 0.05
OUTLYING = 3.0  # standard deviations


@dataclass(frozen=True)
class FTest:
    """The outcome of an F test.

    Attributes
    ----------
    statistic : float
        F: the fall in the sum of squares for each extra parameter, over the residual variance.
    df : tuple of int
        The number of extra parameters, and the fuller model's residual degrees of freedom.
    p_value : float
        The chance of so large a fall if the simpler model were true.
    """

    statistic: float
    df: tuple[int, int]
    p_value: float

    @classmethod
    def of(cls, simple_rss: float, full_rss: float, extra: int, df: int) -> FTest:
        """Test the fall from one sum of squares to another that took `extra` more parameters."""
        if df < 1 or full_rss <= 0:
            raise FitError(
                "The fuller model fits exactly, which leaves no scatter to test against."
            )
        statistic = max(simple_rss - full_rss, 0) / extra / (full_rss / df)
        return cls(float(statistic), (extra, df), float(special.fdtrc(extra, df, statistic)))

    def __str__(self) -> str:
        return f"F({self.df[0]}, {self.df[1]}) = {self.statistic:.3f}, {p_text(self.p_value)}"


def p_text(p_value: float) -> str:
    """A p-value as it is quoted."""
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.{3 if p_value < 0.1 else 2}f}"
