"""A problem as arrays. The fields are named as in docs/problems.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Matrix = Any  # An Array or a sparse matrix. SciPy has no types.


@dataclass(frozen=True)
class Term:
    type: str
    A: Matrix = None
    b: Array | None = None
    y: Array | None = None
    c: Array | None = None
    P: Array | None = None
    constant: float | None = None
    weight: float = 1
    reduce: str | None = None
    over: range | None = None
    p: int | None = None
    tau: float | None = None
    alpha: float | None = None
    threshold: float | None = None

    def row_weight(self, rows: int) -> float:
        """The factor on each row's loss, under a sum or a mean."""
        return self.weight / rows if self.reduce == "mean" else self.weight


@dataclass(frozen=True)
class Rows:
    """lower ≤ Ax ≤ upper."""

    A: Matrix
    lower: Array | float = -np.inf
    upper: Array | float = np.inf

    def limits(self) -> tuple[Array, Array]:
        zeros = np.zeros(self.A.shape[0])
        return zeros + self.lower, zeros + self.upper


@dataclass(frozen=True)
class Problem:
    """With `formulas`, the service gets those fields, and the terms serve the check and peers."""

    variables: int
    terms: Sequence[Term]
    rows: Sequence[Rows] = ()
    lower: Array | float = -np.inf
    upper: Array | float = np.inf
    simplex: bool = False
    formulas: Mapping[str, object] | None = None

    def box(self) -> tuple[Array, Array]:
        zeros = np.zeros(self.variables)
        return zeros + (0 if self.simplex else self.lower), zeros + self.upper

    def all_rows(self) -> list[Rows]:
        """The constraints, with the sum of a simplex."""
        return [*self.rows, *([Rows(np.ones((1, self.variables)), 1, 1)] if self.simplex else [])]
