"""Type names shared by the whole package."""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Error: TypeAlias = Literal["additive", "multiplicative"]
Seed: TypeAlias = int | np.random.Generator | None

__all__ = ["Array", "ArrayLike", "Error", "Seed"]
