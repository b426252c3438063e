"""Solves one problem with the service and its peers, and checks every answer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .evaluation import objective, violation
from .problem import Problem
from .service import Refused, Service
from .timing import Peer

# The service's default relative gap and violation.
TOLERANCE = 1e-6

# A peer counts even if it misses them a hundredfold.
PEER_TOLERANCE = 100 * TOLERANCE

# Two evaluations of an objective may differ by this share.
AGREEMENT = 1e-9

# A peer's point may undercut the bound by this many times its violation, as a share.
SENSITIVITY = 100

# Once a peer has an accurate answer, the others are stopped at this multiple of its time.
PATIENCE = 2


@dataclass(frozen=True)
class PeerRun:
    """Without a point, the objective and the violation are infinite."""

    name: str
    seconds: float
    objective: float
    violation: float
    accurate: bool
    note: str


@dataclass(frozen=True)
class Comparison:
    """`seconds` is the cap if the service's answer has faults."""

    title: str
    cap: float
    seconds: float
    round_trip: float
    method: str
    objective: float
    faults: list[str]
    peers: list[PeerRun]

    @property
    def fastest(self) -> PeerRun | None:
        """Among the peers that were accurate, or still at work when the cap came."""
        counted = [peer for peer in self.peers if peer.accurate or peer.seconds >= self.cap]
        return min(counted, key=lambda peer: peer.seconds) if counted else None

    @property
    def ratio(self) -> float | None:
        peer = self.fastest
        return peer.seconds / self.seconds if peer else None


def compare(
    title: str, problem: Problem, service: Service, peers: Sequence[Peer], cap: float
) -> Comparison:
    try:
        answers = service.solve(problem, cap)
    except Refused as refusal:
        runs = _run_peers(problem, peers, math.inf, cap)
        return Comparison(title, cap, cap, math.nan, "", math.nan, [str(refusal)], runs)
    last = answers.results[-1]
    faults = [fault for result in answers.results for fault in _faults(problem, result)]
    value = math.inf if faults else last["objective"]
    runs = _run_peers(problem, peers, value, cap)
    # An unfinished run's bound may hold only within a ball, and is a fault already.
    bounds = [each["lowerBound"] for each in answers.results if each["status"] == "OPTIMAL"]
    faults += _contradictions(max(bounds, default=-math.inf), runs)
    return Comparison(
        title, cap, cap if faults else answers.seconds, answers.round_trip,
        last["method"]["type"], value, list(dict.fromkeys(faults)), runs,
    )


def _faults(problem: Problem, result: Mapping[str, Any]) -> Iterator[str]:
    if result["status"] != "OPTIMAL":
        yield f"The status is {result['status']}."
        return
    x = np.array(result["x"], dtype=float)
    value, missed = objective(problem, x), violation(problem, x)
    # Each test is written so that NaN fails it.
    if not abs(value - result["objective"]) <= AGREEMENT * abs(value):
        yield f"The objective is {value!r}, not the stated {result['objective']!r}."
    if not missed <= TOLERANCE:
        yield f"The point violates a constraint by {missed:.1e}."
    if not value - result["lowerBound"] <= (TOLERANCE + AGREEMENT) * abs(value):
        yield f"The objective {value!r} is too far above the bound {result['lowerBound']!r}."


def _contradictions(bound: float, runs: Sequence[PeerRun]) -> Iterator[str]:
    for run in runs:
        allowance = (AGREEMENT + SENSITIVITY * run.violation) * abs(bound)
        if run.violation <= TOLERANCE and run.objective < bound - allowance:
            yield f"{run.name} has a point at {run.objective!r}, below the bound {bound!r}."


def _run_peers(problem: Problem, peers: Sequence[Peer], best: float, cap: float) -> list[PeerRun]:
    """`best` is the service's checked objective, or infinity if there is none."""
    runs, limit = [], cap
    for peer in peers:
        run = peer.solve(problem, limit)
        value = missed = math.inf
        if run.x is not None:
            x = np.clip(run.x, *problem.box())
            value, missed = objective(problem, x), violation(problem, x)
        accurate = missed <= PEER_TOLERANCE and value <= best + PEER_TOLERANCE * abs(best)
        runs.append(PeerRun(peer.name, min(run.seconds, cap), value, missed, accurate, run.note))
        if accurate:
            limit = min(limit, PATIENCE * run.seconds)
    return runs
