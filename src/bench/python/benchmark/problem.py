"""A problem as arrays. The fields are named as in docs/problems.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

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


def linear_program(converted: Mapping[str, Any]) -> Problem:
    """Reads what POST /problems/convert makes of a linear MPS file."""
    variables = converted["variables"]
    n = variables if isinstance(variables, int) else len(variables)
    terms = []
    for term in converted.get("objective", ()):
        if term["type"] != "linear":
            raise ValueError("The file is not a linear program.")
        terms.append(Term("linear", c=np.zeros(n) + term["c"], constant=term.get("constant")))
    rows = []
    for block in converted.get("constraints", ()):
        lower, upper = (block.get(side, block.get("equals")) for side in ("atLeast", "atMost"))
        rows.append(Rows(_matrix(block["A"]), _bound(lower, -np.inf), _bound(upper, np.inf)))
    box = converted.get("domain", {})
    return Problem(
        n, terms, rows, _bound(box.get("lower"), -np.inf), _bound(box.get("upper"), np.inf)
    )


def _matrix(given: Any) -> Matrix:
    if isinstance(given, list):
        return sparse.csr_matrix(given, dtype=float)
    entries = (given["value"], (given["row"], given["column"]))
    return sparse.csr_matrix(entries, given["shape"], float)


def _bound(given: object, absent: float) -> Array:
    values = np.array(given, dtype=float)
    return np.where(np.isnan(values), absent, values)
