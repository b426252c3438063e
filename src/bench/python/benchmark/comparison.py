"""Solves one problem with the service and its peers, and checks every answer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .timing import STOPPED, Peer, Run

if TYPE_CHECKING:
    from .model import Model
    from .service import Service

# The service's default relative gap and violation, and its gap with whole numbers.
TOLERANCE = 1e-6
INTEGER_GAP = 1e-4

# A peer counts even if it misses them by so much.
PEER_TOLERANCE = 2e-4

# Two evaluations of an objective may differ by this share.
AGREEMENT = 1e-9

# A peer's point may undercut the bound by this many times its violation, as a share.
SENSITIVITY = 100

# Once a peer has an accurate answer, the others are stopped at this multiple of its wait.
PATIENCE = 2


@dataclass(frozen=True)
class PeerRun:
    """Without a point, the objective and the violation are infinite."""

    name: str
    run: Run
    objective: float
    violation: float
    accurate: bool


@dataclass(frozen=True)
class Comparison:
    """`ours` takes the cap if the service's answer has faults."""

    title: str
    ours: Run
    route: str
    faults: list[str]
    peers: list[PeerRun]

    @property
    def counted(self) -> list[PeerRun]:
        """The peers that were accurate, or else those that were still at work at the cap."""
        accurate = [peer for peer in self.peers if peer.accurate]
        return accurate or [peer for peer in self.peers if peer.run.note == STOPPED]

    @property
    def solve_ratio(self) -> float:
        return min(peer.run.seconds for peer in self.counted) / self.ours.seconds

    @property
    def wait_ratio(self) -> float:
        return min(peer.run.wait for peer in self.counted) / self.ours.wait


def compare(
    title: str, model: Model, service: Service, peers: Sequence[Peer], cap: float
) -> Comparison:
    ours, results = service.solve(model, cap)
    if ours.x is None:
        return Comparison(title, ours, "", [ours.note], _run_peers(model, peers, math.inf, cap))
    faults = [fault for result in results for fault in _faults(model, result)]
    runs = _run_peers(model, peers, math.inf if faults else model.assess(ours.x)[0], cap)
    faults += _contradictions(max(_claim(result)[1] for result in results), runs)
    route = ", ".join(results[-1].raw["method"].get("route") or ())
    return Comparison(
        title, Run(cap, None) if faults else ours, route, list(dict.fromkeys(faults)), runs
    )


def _claim(result: Any) -> tuple[float, float]:
    """The objective and its bound, for a minimum."""
    if result.upper_bound is not None:
        return -result.objective, -result.upper_bound
    return result.objective, result.lower_bound


def _faults(model: Model, result: Any) -> Iterator[str]:
    (value, missed), (stated, bound) = model.assess(model.point(result)), _claim(result)
    gap = INTEGER_GAP if "branch and cut" in result.raw["method"]["route"] else TOLERANCE
    # Each test is written so that NaN fails it.
    if not abs(value - stated) <= AGREEMENT * abs(value):
        yield f"The objective is {value!r}, not the stated {stated!r}."
    if not missed <= TOLERANCE:
        yield f"The point violates a constraint by {missed:.1e}."
    if not value - bound <= (gap + AGREEMENT) * abs(value):
        yield f"The objective {value!r} is too far above the bound {bound!r}."


def _contradictions(bound: float, runs: Sequence[PeerRun]) -> Iterator[str]:
    for run in runs:
        allowance = (AGREEMENT + SENSITIVITY * run.violation) * abs(bound)
        if run.violation <= TOLERANCE and run.objective < bound - allowance:
            yield f"{run.name} has a point at {run.objective!r}, below the bound {bound!r}."


def _run_peers(model: Model, peers: Sequence[Peer], best: float, cap: float) -> list[PeerRun]:
    """`best` is the service's checked objective, or infinity if there is none."""
    runs, limit = [], cap
    for peer in peers:
        run = peer.solve(model, limit)
        value = missed = math.inf
        if run.x is not None:
            value, missed = model.assess(model.within_bounds(run.x))
        accurate = missed <= PEER_TOLERANCE and value <= best + PEER_TOLERANCE * abs(best)
        runs.append(PeerRun(peer.name, run, value, missed, accurate))
        if accurate:
            limit = min(limit, PATIENCE * run.wait)
    return runs
