#!/usr/bin/env python3
"""A control loop and a backtest on a saved model, against CVXPY's repeated solve with Clarabel.

It needs the `switchback` package, CVXPY and Clarabel. Each answer is compared with Clarabel's.
"""

from __future__ import annotations

import argparse
import statistics
import time
from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np
import switchback

HORIZON, STATES, CONTROLS = 30, 12, 4
MODEL = f"""
variable X[{HORIZON + 1}, {STATES}]
variable U[{HORIZON}, {CONTROLS}] >= -0.3, <= 0.3
minimize sum_squares(X) + 0.1 * sum_squares(U)
subject to X[0] == now; X[1:] == X[:-1] @ A.T + U @ B.T
"""


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    began = time.perf_counter()
    answer = work()
    return time.perf_counter() - began, answer


def peer(a: Any, b: Any) -> Callable[[Any], tuple[float, Any]]:
    """From a state to the optimum and the controls. CVXPY compiles it once."""
    x, u = cp.Variable((HORIZON + 1, STATES)), cp.Variable((HORIZON, CONTROLS))
    now = cp.Parameter(STATES)
    problem = cp.Problem(
        cp.Minimize(cp.sum_squares(x) + 0.1 * cp.sum_squares(u)),
        [x[0] == now, x[1:] == x[:-1] @ a.T + u @ b.T, u <= 0.3, u >= -0.3],
    )

    def solve(state: Any) -> tuple[float, Any]:
        now.value = state
        return problem.solve(solver=cp.CLARABEL), u.value

    return solve


def check(ours: float, theirs: float) -> None:
    if abs(ours - theirs) > 1e-5 * max(1, abs(theirs)):
        raise SystemExit(f"The objectives differ: {ours} and {theirs}.")


def control(plan: Any, a: Any, b: Any, random: Any, steps: int) -> None:
    """The two solvers take turns on each state of a disturbed system."""
    def ours() -> tuple[Any, Any]:
        result = plan.solve(now=state)
        return result, result["U"]

    theirs, state = peer(a, b), 3 * random.randn(STATES)
    theirs(state)
    waits, solves, peers = [], [], []
    for _ in range(steps):
        wait, (result, controls) = timed(ours)
        seconds, (optimum, _) = timed(lambda: theirs(state))
        check(result.objective, optimum)
        waits.append(wait)
        solves.append(result.seconds)
        peers.append(seconds)
        state = a @ state + b @ controls[0] + random.randn(STATES)
    for name, times in (("round trip", waits), ("its solve", solves), ("CVXPY", peers)):
        mean, median = 1e3 * statistics.mean(times), 1e3 * statistics.median(times)
        print(f"  {name:10} mean {mean:6.2f} ms, median {median:6.2f} ms")
    print(f"  CVXPY's time over ours: {sum(peers) / sum(waits):.2f}")


def backtest(plan: Any, a: Any, b: Any, random: Any, count: int) -> None:
    cases = [{"now": 3 * random.randn(STATES)} for _ in range(count)]
    apart, results = timed(lambda: [plan.submit(**case).result() for case in cases])
    together, runs = timed(lambda: plan.submit(cases=cases).result())
    theirs = peer(a, b)
    for case, result, run in zip(cases, results, runs):
        optimum = theirs(case["now"])[0]
        check(result.objective, optimum)
        check(run.objective, optimum)
    print(f"  {count} jobs {apart:.3f} s, one job of {count} cases {together:.3f} s: "
          f"{together / apart:.2f} of the time")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", help="the service; by default SWITCHBACK_URL")
    parser.add_argument("--steps", type=int, default=300)
    parser.add_argument("--cases", type=int, default=60)
    parser.add_argument("--rounds", type=int, default=3, help="the first runs on cold code")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    client = switchback.Client(arguments.url, progress=False)
    for round_ in range(arguments.rounds):
        random = np.random.RandomState(arguments.seed + round_)
        a = 0.99 * np.linalg.qr(random.randn(STATES, STATES))[0]
        b = random.randn(STATES, CONTROLS)
        plan = client.save("benchmark-control", MODEL, A=a, B=b, now=np.zeros(STATES))
        print(f"Round {round_ + 1}")
        control(plan, a, b, random, arguments.steps)
        backtest(plan, a, b, random, arguments.cases)
        plan.delete()


if __name__ == "__main__":
    main()
