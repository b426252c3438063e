"""The open solvers, through CVXPY. Each runs in a child process, so that it can be stopped."""

from __future__ import annotations

import multiprocessing
import time
from collections.abc import Mapping
from functools import partial
from typing import Any

import cvxpy as cp

from .model import Model, point_of
from .timing import REPEAT_SECONDS, STOPPED, UNSUITED, Peer, Run, best_of


def _solve(solver: str, options: Mapping[str, object], model: Model, cap: float) -> Run:
    if solver not in cp.installed_solvers():
        return Run(0, None, UNSUITED)
    ours, theirs = multiprocessing.Pipe(duplex=False)
    once = partial(_once, solver, options, model)
    child = multiprocessing.get_context("fork").Process(target=best_of, args=(once, theirs.send))
    child.start()
    theirs.close()
    best, deadline = Run(cap, None, STOPPED), time.monotonic() + cap + REPEAT_SECONDS
    try:
        while ours.poll(max(0, deadline - time.monotonic())):
            best = ours.recv()
    except EOFError:
        best = Run(0, None, "It crashed.") if best.note == STOPPED else best
    child.kill()
    child.join()
    return best


def _once(solver: str, options: Mapping[str, object], model: Model) -> Run:
    began = time.perf_counter()
    problem = model.twin()
    try:
        problem.solve(solver=solver, **options)
    except cp.SolverError as error:
        return Run(0, None, str(error) if "failed" in str(error) else UNSUITED)
    except ValueError:
        return Run(0, None, "It ended in a status that CVXPY does not know.")
    wait = time.perf_counter() - began
    if problem.status not in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
        return Run(wait, None, f"It says {problem.status}.")
    seconds = min(wait, problem.solver_stats.solve_time or wait)
    return Run(seconds, point_of(problem), overhead=wait - seconds)


def _peer(name: str, solver: str, **options: Any) -> Peer:
    return Peer(name, partial(_solve, solver, options))


# The first-order methods get Switchback's accuracy, and the searches its gap for whole numbers.
CLARABEL = _peer("Clarabel", "CLARABEL")
HIGHS = _peer("HiGHS", "HIGHS")
HIGHS_INTERIOR = _peer(
    "HiGHS interior point", "HIGHS", highs_options={"solver": "ipm", "run_crossover": "off"}
)
OSQP = _peer("OSQP", "OSQP", eps_abs=1e-6, eps_rel=1e-6, max_iter=1_000_000)
SCS = _peer("SCS", "SCS", eps_abs=1e-6, eps_rel=1e-6)
SCIP = _peer("SCIP", "SCIP", scip_params={"limits/gap": 1e-4})

CONVEX = (CLARABEL, HIGHS_INTERIOR, HIGHS, OSQP, SCS)
INTEGER = (HIGHS, SCIP)
