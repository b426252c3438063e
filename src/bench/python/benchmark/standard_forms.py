"""A problem as the general solvers take it: a cone program, or the dual of a linear one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .problem import Array, Matrix, Problem, Rows, Term


@dataclass(frozen=True)
class ConeProgram:
    """Minimise c·z within the box, with Az = b and h − Gz in a cone. z starts with x.

    The cone is an orthant, followed by second-order cones of the sizes in `cones`.
    """

    c: Array
    lower: Array
    upper: Array
    A: Matrix
    b: Array
    G: Matrix
    h: Array
    cones: list[int]


@dataclass(frozen=True)
class _Support:
    """The largest u·(Mx − d) over low ≤ u ≤ high, with Σu = total if that is given."""

    M: Matrix
    d: Array
    low: float
    high: float
    total: float | None = None


@dataclass(frozen=True)
class _Epigraph:
    """h − Mx − Nt lies in a cone, for variables t ≥ lower of its own that cost c."""

    M: Matrix
    N: Matrix
    h: Array
    c: Array
    lower: Array
    second_order: bool = False


def primal(problem: Problem) -> ConeProgram:
    n, cost = problem.variables, _linear_cost(problem)
    parts, equal, sides = [], [sparse.csr_matrix((0, n))], [np.zeros(0)]
    for limit in (each for rows in problem.all_rows() for each in _limits(rows)):
        if limit.low == 0:
            unused = sparse.csr_matrix((len(limit.d), 0))
            parts.append(_Epigraph(limit.M, unused, limit.d, np.zeros(0), np.zeros(0)))
        else:
            equal.append(limit.M)
            sides.append(limit.d)
    for term in (term for term in problem.terms if term.c is None):
        if support := _support(term, n):
            cost = cost + support.low * (support.M.T @ np.ones(len(support.d)))
            parts.append(_polyhedral(support))
        else:
            parts.append(_second_order(term, n))
    parts.sort(key=lambda part: part.second_order)
    c, (lower, upper) = np.concatenate([cost, *(part.c for part in parts)]), problem.box()
    A, G = sparse.vstack(equal, "csr"), sparse.csr_matrix((0, n))
    A.resize(A.shape[0], len(c))
    if parts:
        G = sparse.hstack([
            sparse.vstack([part.M for part in parts]), sparse.block_diag([p.N for p in parts])
        ])
    return ConeProgram(
        c,
        np.concatenate([lower, *(part.lower for part in parts)]),
        np.concatenate([upper, np.full(len(c) - n, np.inf)]),
        A, np.concatenate(sides),
        G, np.concatenate([np.zeros(0), *(part.h for part in parts)]),
        [len(part.h) for part in parts if part.second_order],
    )


def dual(problem: Problem) -> ConeProgram:
    """It has a row for each variable, and the multipliers of those first rows are x."""
    n = problem.variables
    every_row = [*problem.all_rows(), Rows(sparse.identity(n), *problem.box())]
    parts = [limit for rows in every_row for limit in _limits(rows)]
    for term in (term for term in problem.terms if term.c is None):
        support = _support(term, n)
        if support is None:
            raise ValueError(f"A {term.type} term is not piecewise linear.")
        parts.append(support)
    sizes = [len(part.d) for part in parts]
    sums = [np.ones((int(part.total is not None), len(part.d))) for part in parts]
    return ConeProgram(
        np.concatenate([part.d for part in parts]),
        np.repeat([part.low for part in parts], sizes),
        np.repeat([part.high for part in parts], sizes),
        sparse.vstack([sparse.vstack([part.M for part in parts]).T, sparse.block_diag(sums)]),
        np.append(-_linear_cost(problem), [p.total for p in parts if p.total is not None]),
        sparse.csr_matrix((0, sum(sizes))), np.zeros(0), [],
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


def _residual(term: Term, n: int) -> tuple[Matrix, Array]:
    M = sparse.identity(n, format="csr")[list(term.over or range(n))]
    if term.P is not None:
        M = sparse.csr_matrix(np.linalg.cholesky(term.P / 2).T) @ M
    elif term.A is not None:
        M = sparse.csr_matrix(term.A) @ M
    return M, np.zeros(M.shape[0]) if term.b is None else term.b


def _support(term: Term, n: int) -> _Support | None:
    if term.type in ("squared", "quadratic") or term.p == 2:
        return None
    M, d = _residual(term, n)
    weight = term.row_weight(len(d))
    if term.type == "absolute" or term.p == 1:
        return _Support(M, d, -weight, weight)
    if term.tau is not None:
        return _Support(M, d, -term.tau * weight, (1 - term.tau) * weight)
    if term.type == "hinge":
        return _Support(-sparse.diags(term.y) @ M, d - 1, 0, weight)
    if term.alpha is not None:
        return _Support(M, d, 0, weight / ((1 - term.alpha) * len(d)), weight)
    if term.reduce == "max":
        return _Support(M, d, 0, np.inf, weight)
    raise ValueError(f"A {term.type} term has no cone form here.")


def _polyhedral(support: _Support) -> _Epigraph:
    """Each row's excess over 0, or over a common threshold if the multipliers have a total."""
    rows = len(support.d)
    excesses = rows if np.isfinite(support.high) else 0
    totals = [] if support.total is None else [support.total]
    return _Epigraph(
        support.M,
        -sparse.hstack([sparse.identity(rows, format="csc")[:, :excesses],
                        np.ones((rows, len(totals)))]),
        support.d,
        np.append(np.full(excesses, support.high - support.low), totals),
        np.append(np.zeros(excesses), [-np.inf] * len(totals)),
    )


def _second_order(term: Term, n: int) -> _Epigraph:
    """t ≥ ‖r‖ for a norm. For squares t ≥ ‖r‖², which is t + ¼ ≥ ‖(t − ¼, r)‖."""
    M, d = _residual(term, n)
    head = [0.0] if term.type == "norm" else [0.25, -0.25]
    return _Epigraph(
        sparse.vstack([sparse.csr_matrix((len(head), n)), M]),
        sparse.csr_matrix(np.append(-np.ones(len(head)), np.zeros(len(d)))[:, None]),
        np.append(head, d),
        np.array([term.row_weight(len(d))]),
        np.array([-np.inf]),
        second_order=True,
    )
