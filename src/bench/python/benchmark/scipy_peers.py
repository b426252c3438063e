"""HiGHS on the dual, L-BFGS and NNLS, as SciPy has them. Their set-up is not timed."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import linalg, optimize, special

from .comparison import TOLERANCE
from .dual_form import dual
from .problem import Array, Problem, Term
from .terms import specialist
from .timing import STOPPED, Run, best_of

Smooth = Callable[[Array], tuple[float, Array]]


def _highs_on_dual(method: str, problem: Problem, cap: float) -> Run:
    form = dual(problem)
    box, A = np.column_stack([form.lower, form.upper]), form.A.tocoo()
    # The dual has no slack left to remove, and presolve only costs time there.
    options = {"time_limit": cap, "presolve": False}

    def run() -> Run:
        began = time.perf_counter()
        reply = optimize.linprog(form.c, None, None, A, form.b, box, method, options=options)
        seconds = time.perf_counter() - began
        if not reply.success:
            return Run(seconds, None, STOPPED if seconds >= cap else reply.message)
        return Run(seconds, reply.eqlin.marginals[:problem.variables])

    return best_of(run)


def _nnls(problem: Problem, cap: float) -> Run:
    """A tall fit is first reduced to a square one, which is much faster than NNLS on all rows."""
    A, b = problem.terms[0].A, problem.terms[0].b

    def run() -> Run:
        began = time.perf_counter()
        root = linalg.cholesky(A.T @ A, check_finite=False)
        x, _ = optimize.nnls(root, linalg.solve_triangular(root, b @ A, trans="T"))
        return Run(time.perf_counter() - began, x)

    return best_of(run)


def _lbfgs(problem: Problem, cap: float) -> Run:
    """A first run gives the point. The timed runs stop within the tolerance of its objective."""
    lower, upper = problem.box()
    bounded = np.isfinite([lower, upper]).any()
    # A logarithm needs its argument kept off the bound.
    box = optimize.Bounds(lower + 1e-10, upper) if bounded else None
    start = np.clip(0, lower + 1, upper)

    def function(x: Array) -> tuple[float, Array]:
        parts = [_smooth(term, x) for term in problem.terms]
        return sum(value for value, _ in parts), np.sum([slope for _, slope in parts], axis=0)

    tight = _descend(function, start, box, lambda value, gradient: False, 5 * cap)
    if tight.x is None:
        return tight
    least = function(tight.x)[0]
    target = least + TOLERANCE * abs(least)
    timed = best_of(lambda: _descend(function, start, box, lambda value, _: value <= target, cap))
    return timed if timed.x is None else Run(timed.seconds, tight.x)


def _lbfgs_on_balancing_dual(problem: Problem, cap: float) -> Run:
    """The weights are a softmax of the multipliers, whose gradient is the rows' violation."""
    A, targets = problem.rows[0].A, problem.rows[0].limits()[0]

    def function(multipliers: Array) -> tuple[float, Array]:
        value, weights = _log_sum_exp(multipliers @ A)
        return value - targets @ multipliers, A @ weights - targets

    def balanced(value: float, gradient: Array) -> bool:
        return bool(np.abs(gradient).max() <= TOLERANCE)

    run = best_of(lambda: _descend(function, np.zeros(len(A)), None, balanced, cap))
    return run if run.x is None else Run(run.seconds, special.softmax(run.x @ A))


class _Done(Exception):
    def __init__(self, run: Run) -> None:
        self.run = run


def _descend(
    function: Smooth, start: Array, box: Any, enough: Callable[[float, Array], bool], cap: float
) -> Run:
    began = time.perf_counter()

    def watched(x: Array) -> tuple[float, Array]:
        value, gradient = function(x)
        seconds = time.perf_counter() - began
        if enough(value, gradient):
            raise _Done(Run(seconds, x.copy()))
        if seconds >= cap:
            raise _Done(Run(seconds, None, STOPPED))
        return value, gradient

    try:
        options = {"ftol": 1e-13, "gtol": 0}
        x = optimize.minimize(watched, start, (), "L-BFGS-B", True, bounds=box, options=options).x
        return Run(time.perf_counter() - began, x)
    except _Done as done:
        return done.run


def _smooth(term: Term, x: Array) -> tuple[float, Array]:
    if term.c is not None:
        return term.weight * (float(term.c @ x) + (term.constant or 0)), term.weight * term.c
    if term.P is not None:
        gradient = term.weight * (term.P @ x)
        return float(gradient @ x) / 2, gradient
    if term.type == "multinomial":
        x = x.reshape(term.A.shape[1], -1)
    r = x if term.A is None else term.A @ x
    value, slopes = _loss(term, r if term.b is None else r - term.b)
    weight = term.row_weight(len(r))
    return weight * value, weight * (slopes if term.A is None else term.A.T @ slopes).ravel()


def _loss(term: Any, r: Array) -> tuple[Any, Array]:
    """The sum over the rows and its derivatives, with one exponential for both."""
    if term.reduce == "logSumExp":
        return _log_sum_exp(r)
    if term.type == "squared":
        return r @ r, 2 * r
    if term.type == "huber":
        slopes = np.clip(r, -term.threshold, term.threshold)
        return slopes @ (r - slopes / 2), slopes
    if term.type == "logistic":
        margins = term.y * r
        small = np.exp(-np.abs(margins))
        value = np.log1p(small).sum() - np.minimum(margins, 0).sum()
        return value, -term.y * np.where(margins > 0, small, 1) / (1 + small)
    if term.type == "exponential":
        rates = np.exp(r)
        return rates.sum(), rates
    if term.type == "negativeLog":
        return -np.log(r).sum(), -1 / r
    if term.type == "multinomial":
        r = r - r.max(axis=1, keepdims=True)
        odds = np.exp(r)
        totals = odds.sum(axis=1, keepdims=True)
        return np.log(totals).sum() - r.ravel() @ term.y.ravel(), odds / totals - term.y
    raise ValueError(f"A {term.type} term has no gradient here.")


def _log_sum_exp(r: Array) -> tuple[Any, Array]:
    top = r.max()
    weights = np.exp(r - top)
    total = weights.sum()
    return top + np.log(total), weights / total


DUAL_INTERIOR = specialist("HiGHS interior point, dual", partial(_highs_on_dual, "highs-ipm"))
DUAL_SIMPLEX = specialist("HiGHS simplex, dual", partial(_highs_on_dual, "highs-ds"))
NNLS = specialist("NNLS", _nnls)
LBFGS = specialist("L-BFGS", _lbfgs)
LBFGS_ON_BALANCING_DUAL = specialist("L-BFGS, dual", _lbfgs_on_balancing_dual)
