"""The dual of a piecewise linear problem, on which HiGHS is often far faster."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .problem import Array, Matrix, Problem, Rows, Term


@dataclass(frozen=True)
class LinearProgram:
    """Minimise c·z within the box, with Az = b."""

    c: Array
    lower: Array
    upper: Array
    A: Matrix
    b: Array


@dataclass(frozen=True)
class _Support:
    """The largest u·(Mx − d) over low ≤ u ≤ high, with Σu = total if that is given."""

    M: Matrix
    d: Array
    low: float
    high: float
    total: float | None = None


def dual(problem: Problem) -> LinearProgram:
    """It has a row for each variable, and the multipliers of those first rows are x."""
    n = problem.variables
    every_row = [*problem.all_rows(), Rows(sparse.identity(n), *problem.box())]
    parts = [limit for rows in every_row for limit in _limits(rows)]
    parts += [_support(term, n) for term in problem.terms if term.c is None]
    sizes = [len(part.d) for part in parts]
    sums = [np.ones((int(part.total is not None), len(part.d))) for part in parts]
    return LinearProgram(
        np.concatenate([part.d for part in parts]),
        np.repeat([part.low for part in parts], sizes),
        np.repeat([part.high for part in parts], sizes),
        sparse.vstack([sparse.vstack([part.M for part in parts]).T, sparse.block_diag(sums)]),
        np.append(-_linear_cost(problem), [p.total for p in parts if p.total is not None]),
    )


def _linear_cost(problem: Problem) -> Array:
    costs = [term.weight * term.c for term in problem.terms if term.c is not None]
    return np.sum([np.zeros(problem.variables), *costs], axis=0)


def _limits(rows: Rows) -> list[_Support]:
    """The equations, with free multipliers, and then the inequalities as Mx ≤ d."""
    A, (lower, upper) = sparse.csr_matrix(rows.A), rows.limits()
    equal = lower == upper
    above, below = np.isfinite(upper) & ~equal, np.isfinite(lower) & ~equal
    limits = [
        _Support(A[equal], upper[equal], -np.inf, np.inf),
        _Support(A[above], upper[above], 0, np.inf),
        _Support(-A[below], -lower[below], 0, np.inf),
    ]
    return [limit for limit in limits if len(limit.d)]


def _support(term: Term, n: int) -> _Support:
    M = sparse.identity(n, format="csr")[list(term.over or range(n))]
    M = M if term.A is None else sparse.csr_matrix(term.A) @ M
    d = np.zeros(M.shape[0]) if term.b is None else term.b
    weight = term.row_weight(len(d))
    if term.type == "absolute" or term.p == 1:
        return _Support(M, d, -weight, weight)
    if term.tau is not None:
        return _Support(M, d, -term.tau * weight, (1 - term.tau) * weight)
    if term.alpha is not None:
        return _Support(M, d, 0, weight / ((1 - term.alpha) * len(d)), weight)
    if term.reduce == "max":
        return _Support(M, d, 0, np.inf, weight)
    raise ValueError(f"A {term.type} term is not piecewise linear.")
