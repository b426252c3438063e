"""The one rule by which the service and its peers are timed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .problem import Array, Problem

# A solver's time is the least of so many runs, or of as many as start within so many seconds.
MOST_RUNS = 7
REPEAT_SECONDS = 2.0

STOPPED = "It was stopped."


@dataclass(frozen=True)
class Run:
    """`x` is None if the solver failed, or if it was stopped at the cap."""

    seconds: float
    x: Array | None
    note: str = ""


@dataclass(frozen=True)
class Peer:
    """`solve` takes the problem and a cap in seconds. Building its model is not timed."""

    name: str
    solve: Callable[[Problem, float], Run]


def best_of(solve: Callable[[], Run]) -> Run:
    runs = [solve()]
    while runs[-1].x is not None:
        if len(runs) == MOST_RUNS or sum(run.seconds for run in runs) >= REPEAT_SECONDS:
            return min(runs, key=lambda run: run.seconds)
        runs.append(solve())
    return runs[-1]
