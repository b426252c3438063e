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
    columns = {name: j for j, name in enumerate(converted["variables"])}
    n = len(columns)
    terms = []
    for term in converted.get("objective", ()):
        if term["type"] != "linear":
            raise ValueError("The file is not a linear program.")
        terms.append(Term("linear", c=np.zeros(n) + term["c"], constant=term.get("constant")))
    rows = [_stack(converted["constraints"], columns)] if converted.get("constraints") else []
    box = converted.get("domain", {})
    return Problem(
        n, terms, rows, _bound(box.get("lower"), -np.inf), _bound(box.get("upper"), np.inf)
    )


def _stack(constraints: Sequence[Mapping[str, Any]], columns: Mapping[str, int]) -> Rows:
    """Each converted constraint is one row, over the variables that it names."""
    A = sparse.lil_matrix((len(constraints), len(columns)))
    for i, row in enumerate(constraints):
        A[i, [columns[name] for name in row["over"]]] = row["A"][0]
    lower, upper = (
        [row.get(side, row.get("equals")) for row in constraints] for side in ("atLeast", "atMost")
    )
    return Rows(A.tocsr(), _bound(lower, -np.inf), _bound(upper, np.inf))


def _bound(given: object, absent: float) -> Array:
    values = np.array(given, dtype=float)
    return np.where(np.isnan(values), absent, values)
