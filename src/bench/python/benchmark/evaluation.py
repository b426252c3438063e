"""A point's objective and violation, from the definitions in docs/problems.md."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from .problem import Array, Problem, Term

# The share of the magnitudes summed in a row that is put down to rounding.
ROUNDING = 1e-14

# Each takes r = Ax − b and the term.
_LOSSES: dict[str, Callable[[Array, Any], Array]] = {
    "affine": lambda r, term: r,
    "absolute": lambda r, term: np.abs(r),
    "squared": lambda r, term: r * r,
    "huber": lambda r, term: special.huber(term.threshold, r),
    "quantile": lambda r, term: r * ((r > 0) - term.tau),
    "exponential": lambda r, term: np.exp(r),
    "entropy": lambda r, term: -special.entr(r),
    "negativeLog": lambda r, term: -np.log(r),
    "hinge": lambda r, term: np.clip(1 - term.y * r, 0, None),
    "logistic": lambda r, term: -special.log_expit(term.y * r),
}


def objective(problem: Problem, x: Array) -> float:
    return sum(
        term.weight * float(_value(term, x if term.over is None else x[term.over]))
        for term in problem.terms
    )


def violation(problem: Problem, x: Array) -> float:
    """The most by which a bound or a row is missed, beyond rounding."""
    lower, upper = problem.box()
    misses = [lower - x, x - upper]
    for rows in problem.all_rows():
        values, noise = rows.A @ x, ROUNDING * (abs(rows.A) @ np.abs(x))
        misses += [rows.lower - values - noise, values - rows.upper - noise]
    return float(np.concatenate(misses).max(initial=0))


def _value(term: Term, x: Array) -> Any:
    if term.c is not None:
        return term.c @ x + (term.constant or 0)
    if term.P is not None:
        return x @ term.P @ x / 2
    if term.type == "multinomial":
        assert term.y is not None
        scores = term.A @ x.reshape(term.A.shape[1], -1)
        return -np.sum(term.y * special.log_softmax(scores, axis=1))
    r = (x if term.A is None else term.A @ x) - (0 if term.b is None else term.b)
    if term.type == "norm":
        return np.linalg.norm(r, term.p)
    losses = _LOSSES[term.type](r, term)
    if term.alpha is not None:
        tail = (1 - term.alpha) * len(losses)
        shares = np.clip(tail - np.arange(len(losses)), 0, 1)
        return shares @ np.sort(losses)[::-1] / tail
    reductions = {None: np.sum, "mean": np.mean, "max": np.max, "logSumExp": special.logsumexp}
    return reductions[term.reduce](losses)
