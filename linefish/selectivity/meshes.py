"""Selectivity from a table of length by gear size, with no model of the population."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._checking._formulas import elementwise
from .._checking._lengths import on_limits
from .._common._types import Array, ArrayLike
from ..errors import FitError, caution
from .domes import Domes, caught_sizes, dome
from .experiment import read
from .reporting import DomeFit, beyond, estimates, scatter


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class MeshFit(DomeFit):
    """Selection curves by length for gears of several sizes. See `fit_meshes`.

    It has ``dispersion``, ``deviance``, ``aic``, ``parameters`` and ``fitted``, like `HookFit`.
    """

    _positive: tuple[str, ...] = ("best_per_mesh", "sigma_per_mesh", "sigma")

    @property
    def fitted(self) -> pd.DataFrame:
        """A row for each mesh and length, with its ``count`` and its ``expected`` count."""
        return super().fitted.drop(columns="species")

    @elementwise()
    def selectivity(self, length: ArrayLike, mesh: ArrayLike) -> Any:
        """How well a mesh catches fish of each length, from 0 to 1. The arguments broadcast."""
        lengths, meshes = _inputs.not_negative(length=length, mesh=mesh)
        p = self.params
        spread = p["sigma"] if "sigma" in p else p["sigma_per_mesh"] * meshes
        return dome(lengths, p["best_per_mesh"] * meshes, spread)


def fit_meshes(
    length: ArrayLike,
    mesh: ArrayLike,
    count: ArrayLike,
    *,
    effort: ArrayLike | None = None,
    curves: str = "proportional",
    absent: str | None = None,
) -> MeshFit:
    r"""Fit selection curves to catches by length and gear size (Millar and Holst 1997).

    .. math:: C_{lm} = E_m\, N_l\, e^{-(l - b m)^2 / (2 \sigma_m^2)}

    Each length class has its own abundance N, so nothing is assumed about the population: the
    curves come from the way in which the meshes share out each length. It assumes that the best
    length is in proportion to the size of the gear, that the meshes have equal power, and that
    the counts are Poisson. It serves for hooks as well as for gill nets.

    Parameters
    ----------
    length, mesh, count : array-like
        The middle of the length class, the size of the gear, and the number caught: one of each
        for every combination of length and mesh.
    effort : array-like, optional
        The effort of that row's mesh, times its relative power if that is known. By default all
        were fished alike.
    curves : {"proportional", "same_spread"}
        Whether the spread is in proportion to the mesh, or the same for all.
    absent : {"zero", "skip"}, optional
        What a combination without a row means, as in `fit_hooks`.

    Returns
    -------
    MeshFit
        With ``best_per_mesh`` (b), and ``sigma_per_mesh`` or ``sigma``.

    Examples
    --------
    >>> import linefish as lf
    >>> length = [20, 25, 30, 35, 40] * 2
    >>> mesh = [5] * 5 + [7] * 5
    >>> count = [54, 100, 36, 3, 0, 2, 21, 46, 50, 20]
    >>> fit = lf.selectivity.fit_meshes(length, mesh, count)
    >>> print(f"{fit.params['best_per_mesh']:.1f}")
    5.0
    """
    _inputs.choice("curves", curves, ("proportional", "same_spread"))
    columns = {"length": length, "mesh": mesh, "count": count}
    columns |= {} if effort is None else {"effort": effort}
    notes: list[str] = []
    rows = _inputs.aligned(columns, notes)
    values = {name: _inputs.numeric(name, given) for name, given in columns.items()}
    data = read(pd.DataFrame({"effort": 1.0, **values}, rows), "mesh", "length", absent, even=False)
    if "lower" in (name := _inputs.label("length", length)).lower() and len(data.sizes) > 1:
        notes += _not_middles(name, data.sizes)
    caught = data.count.any(axis=(0, 1, 2))  # a length that no mesh caught says nothing of them
    data = replace(
        data,
        sizes=data.sizes[caught],
        count=data.count[..., caught],
        effort=data.effort[..., caught],
        labels=(_inputs.label("mesh", mesh), _inputs.label("length", length)),
    )
    if (shared := int(((data.count[0, :, 0] > 0).sum(axis=0) > 1).sum())) < 2:
        raise FitError(
            "Meshes are compared at lengths that more than one of them caught. At least two such "
            f"classes are needed, and there are {shared}."
        )
    mean, within = caught_sizes(data)
    if mean @ (data.gears - data.gears.mean()) <= 0:
        raise FitError(
            "The larger meshes did not catch larger fish. Check that mesh is a measured size, and "
            "that length comes first."
        )
    size = (data.gears / data.gears.mean())[:, None]
    same = curves == "same_spread"
    terms = np.eye(len(data.sizes))[data.cells[2]]
    model = Domes(data, terms, size, np.ones_like(size) if same else size, within)
    found, *others = model.fit(model.start(mean, np.full(len(mean), f * within)) for f in (1, 2))

    def report(theta: Array) -> dict[str, float]:
        best, spread = (values[0] for values in model.curves(theta))
        width = {"sigma": spread} if same else {"sigma_per_mesh": spread / data.gears[0]}
        return {"best_per_mesh": best / data.gears[0], **width}

    dispersion, doubts = scatter(data, found)
    params, se, loose = estimates(report, found, dispersion)
    notes += [*data.notes, *doubts, *loose, *beyond(data, model.curves(found.theta)[0])]
    if found.df < 1:
        notes.append(
            caution("There are as many parameters as cells, so the fit cannot be checked.")
        )
    notes.append(
        "The meshes are assumed to have equal power" + " and equal effort" * (effort is None) + "."
    )
    fit = MeshFit(
        title=f"Selectivity by length: {data.count.sum():,.0f} fish, {len(data.gears)} meshes",
        params=params,
        se=se,
        notes=tuple(notes),
        dispersion=dispersion,
        _model=model,
        _found=found,
    )
    return fit._with_rival(report, others, params.index)


def _not_middles(name: str, sizes: Array) -> list[str]:
    """A warning for a column named as lower limits, unless half a class has been added to it."""
    width = float(np.diff(sizes).min())
    if not on_limits(sizes, width):
        return []
    return [
        caution(
            f"The column {name!r} is named as lower limits, but was taken as the middles of the "
            f"classes. If it holds lower limits, add {width / 2:g} to it."
        )
    ]
