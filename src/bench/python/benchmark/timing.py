"""The one rule by which the service and its peers are timed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from .problem import Array

# A solver's time is the least of so many runs, or of as many as start within so many seconds.
MOST_RUNS = 5
REPEAT_SECONDS = 1.0

STOPPED = "It was stopped."
UNSUITED = "It takes no such problem."


@dataclass(frozen=True)
class Run:
    """`x` is None if the solver failed, or if it was stopped at the cap.

    `seconds` is the solve, and `overhead` the rest of the wait from arrays in memory to the answer.
    """

    seconds: float
    x: Array | None
    note: str = ""
    overhead: float = 0

    @property
    def wait(self) -> float:
        return self.seconds + self.overhead


@dataclass(frozen=True)
class Peer:
    """`solve` takes the model and a cap in seconds."""

    name: str
    solve: Callable[[Any, float], Run]


def best_of(solve: Callable[[], Run], tell: Callable[[Run], None] = lambda run: None) -> Run:
    """The least solve and the least wait. `tell` hears of them after each run."""
    best = solve()
    count, spent = 1, best.wait
    tell(best)
    while best.x is not None and count < MOST_RUNS and spent < REPEAT_SECONDS:
        run = solve()
        seconds = min(best.seconds, run.seconds)
        best = replace(run, seconds=seconds, overhead=min(best.wait, run.wait) - seconds)
        count, spent = count + 1, spent + run.wait
        tell(best)
    return best
