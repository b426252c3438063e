"""Comparisons as Markdown."""

from __future__ import annotations

from collections.abc import Sequence

from .comparison import Comparison
from .timing import STOPPED

HEADER = (
    "| Problem | Engine | Switchback, s | With HTTP, s | Fastest peer | Its time, s"
    " | Its objective over ours, less 1 | Ratio |\n|---|---|--:|--:|---|--:|--:|--:|"
)


def row(comparison: Comparison) -> str:
    cells = [
        comparison.title,
        comparison.method,
        "failed" if comparison.faults else f"{comparison.seconds:.4f}",
        f"{comparison.round_trip:.3f}",
    ]
    peer = comparison.fastest
    if peer is None:
        cells += ["none", "", "", ""]
    else:
        at_least = "" if peer.accurate else "≥ "
        comparable = peer.accurate and not comparison.faults and comparison.objective != 0
        cells += [
            peer.name,
            f"{at_least}{peer.seconds:.4f}",
            f"{peer.objective / comparison.objective - 1:.0e}" if comparable else "",
            f"{at_least}{comparison.ratio:.2f}",
        ]
    return f"| {' | '.join(cells)} |"


def conclude(comparisons: Sequence[Comparison], verbose: bool) -> int:
    """Prints the faults and the peers that went wrong, and returns the exit status."""
    print()
    for comparison in comparisons:
        for peer in comparison.peers:
            if verbose or not (peer.accurate or peer.note == STOPPED):
                print(
                    f"- {comparison.title}: {peer.name}, {peer.seconds:.4f} s, objective "
                    f"{peer.objective:.9g}, violation {peer.violation:.0e}"
                    f"{'' if peer.accurate else ', not accurate'}. {peer.note}".rstrip()
                )
    failed = [comparison for comparison in comparisons if comparison.faults]
    for comparison in failed:
        print(f"- FAILED {comparison.title}: {' '.join(comparison.faults)}")
    print(f"\n{len(comparisons) - len(failed)} of {len(comparisons)} answers passed the checks.")
    return 1 if failed else 0
