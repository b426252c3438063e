"""A problem of terms as a model for the race."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import numpy as np

from .evaluation import objective, violation
from .problem import Array, Problem, Rows, Term
from .timing import Peer, Run

# Each takes r = Ax − b and the term.
_LOSSES: dict[str, Callable[[Any, Any], Any]] = {
    "affine": lambda r, term: r,
    "absolute": lambda r, term: cp.abs(r),
    "huber": lambda r, term: cp.huber(r, term.threshold) / 2,
    "quantile": lambda r, term: cp.pos(r) - term.tau * r,
    "exponential": lambda r, term: cp.exp(r),
    "entropy": lambda r, term: -cp.entr(r),
    "negativeLog": lambda r, term: -cp.log(r),
    "hinge": lambda r, term: cp.pos(1 - cp.multiply(term.y, r)),
    "logistic": lambda r, term: cp.logistic(-cp.multiply(term.y, r)),
}


@dataclass(frozen=True)
class Terms:
    problem: Problem

    def request(self) -> Mapping[str, Any]:
        problem = self.problem
        lower, upper = problem.box()
        domain: dict[str, object] = {"type": "simplex" if problem.simplex else "free"}
        if not problem.simplex and np.isfinite([lower, upper]).any():
            domain = {"type": "box", "lower": problem.lower, "upper": problem.upper}
        return problem.formulas or {
            "variables": problem.variables,
            "objective": [
                {name: value for name, value in vars(term).items() if value is not None}
                for term in problem.terms
            ],
            "constraints": [
                {"type": "linear", "A": rows.A, "atLeast": rows.lower, "atMost": rows.upper}
                for rows in problem.rows
            ],
            "domain": domain,
        }

    def twin(self) -> Any:
        problem = self.problem
        x = cp.Variable(problem.variables, bounds=list(problem.box()))
        cost = sum(
            term.weight * _expression(term, x if term.over is None else x[term.over])
            for term in problem.terms
        )
        constraints = [each for rows in problem.all_rows() for each in _constraints(rows, x)]
        return cp.Problem(cp.Minimize(cost), constraints)

    def point(self, result: Any) -> Array:
        return np.asarray(result.x, float)

    def assess(self, x: Array) -> tuple[float, float]:
        return objective(self.problem, x), violation(self.problem, x)

    def within_bounds(self, x: Array) -> Array:
        return np.clip(x, *self.problem.box())


def specialist(name: str, solve: Callable[[Problem, float], Run]) -> Peer:
    """A peer that reads the terms themselves."""
    return Peer(name, lambda model, cap: solve(model.problem, cap))


def _constraints(rows: Rows, x: Any) -> list[Any]:
    lower, upper = rows.limits()
    equal = lower == upper
    above, below = np.isfinite(upper) & ~equal, np.isfinite(lower) & ~equal
    sides = ((equal, operator.eq, upper), (above, operator.le, upper), (below, operator.ge, lower))
    return [holds(rows.A[kept] @ x, limit[kept]) for kept, holds, limit in sides if kept.any()]


def _expression(term: Term, x: Any) -> Any:
    if term.c is not None:
        return term.c @ x + (term.constant or 0)
    if term.P is not None:
        return cp.quad_form(x, cp.psd_wrap(term.P)) / 2
    if term.type == "multinomial":
        scores = term.A @ cp.reshape(x, (term.A.shape[1], -1), order="C")
        return cp.sum(cp.log_sum_exp(scores, axis=1)) - cp.sum(cp.multiply(term.y, scores))
    r = x if term.A is None else term.A @ x
    r = r if term.b is None else r - term.b
    if term.type == "norm":
        return cp.norm(r, term.p)
    if term.type == "squared":
        return cp.sum_squares(r) / (r.size if term.reduce == "mean" else 1)
    losses = _LOSSES[term.type](r, term)
    if term.alpha is not None:
        return cp.cvar(losses, term.alpha)
    reductions = {None: cp.sum, "mean": cp.mean, "max": cp.max, "logSumExp": cp.log_sum_exp}
    return reductions[term.reduce](losses)
