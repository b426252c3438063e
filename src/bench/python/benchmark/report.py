"""Comparisons as Markdown."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import geometric_mean

from .comparison import Comparison
from .timing import STOPPED, UNSUITED

HEADER = (
    "| Problem | Solve, s | Wait, s | Fastest peer | Solve ratio | Wait ratio | Route |\n"
    "|---|--:|--:|---|--:|--:|---|"
)


def row(comparison: Comparison) -> str:
    ours = comparison.ours
    cells = ["failed", ""] if comparison.faults else [f"{ours.seconds:.3f}", f"{ours.wait:.3f}"]
    if comparison.counted:
        peer = min(comparison.counted, key=lambda peer: peer.run.seconds)
        ratios = comparison.solve_ratio, comparison.wait_ratio
        cells.append(peer.name if peer.accurate else "none finishes")
        cells += [("" if peer.accurate else "≥ ") + _figure(ratio) for ratio in ratios]
    else:
        cells += ["none", "", ""]
    return f"| {' | '.join([comparison.title, *cells, comparison.route])} |"


def summarise(rows: Sequence[Comparison]) -> None:
    """A problem that no peer finishes stays out of the means."""
    raced = [row for row in rows if any(peer.accurate for peer in row.peers)]
    if raced:
        solve = geometric_mean(row.solve_ratio for row in raced)
        wait = geometric_mean(row.wait_ratio for row in raced)
        print(
            f"\nOver {len(raced)} of {len(rows)} problems the geometric means are "
            f"{_figure(solve)} for the solve and {_figure(wait)} for the wait."
        )


def conclude(comparisons: Sequence[Comparison], verbose: bool) -> int:
    """Prints the faults and the peers that went wrong, and returns the exit status."""
    print()
    for comparison in comparisons:
        for peer in comparison.peers:
            if verbose or not (peer.accurate or peer.run.note in (STOPPED, UNSUITED)):
                print(
                    f"- {comparison.title}: {peer.name}, {peer.run.seconds:.4f} s, objective "
                    f"{peer.objective:.9g}, violation {peer.violation:.0e}"
                    f"{'' if peer.accurate else ', not accurate'}. {peer.run.note}".rstrip()
                )
    failed = [comparison for comparison in comparisons if comparison.faults]
    for comparison in failed:
        print(f"- FAILED {comparison.title}: {' '.join(comparison.faults)}")
    print(f"\n{len(comparisons) - len(failed)} of {len(comparisons)} answers passed the checks.")
    return 1 if failed else 0


def _figure(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}" if ratio >= 1 else f"{ratio:.2f}"
