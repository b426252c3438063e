"""A folder of linear programs in MPS on a running service, beside HiGHS's interior-point method.

It needs NumPy and SciPy. The service converts each file, and both solvers get that program. HiGHS
keeps its presolve and its crossover. A solver that gives no accurate answer counts as the cap.
"""

from __future__ import annotations

import argparse
import re
import sys
from pathlib import Path
from statistics import geometric_mean

from benchmark import report
from benchmark.comparison import Comparison, compare
from benchmark.problem import linear_program
from benchmark.scipy_peers import HIGHS_INTERIOR
from benchmark.service import Service, add_arguments

# Times well below a shift hardly count, so the smallest weighs the small files most.
SHIFTS = (0.01, 1, 10)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds .mps or .mps.gz files")
    add_arguments(parser)
    options = parser.parse_args()
    files = [
        file
        for file in sorted(options.folder.glob("*"))
        if file.name.lower().endswith((".mps", ".mps.gz")) and re.search(options.only, file.name)
    ]
    if not files:
        parser.error(f"{options.folder} holds no MPS file whose name matches {options.only!r}.")
    service, rows = Service(options.url), []
    print(report.HEADER)
    for file in files:
        problem = linear_program(service.convert(file.read_bytes()))
        rows.append(compare(file.name, problem, service, [HIGHS_INTERIOR], options.cap))
        print(report.row(rows[-1]), flush=True)
    summarise(rows, options.cap)
    return report.conclude(rows, options.verbose)


def summarise(rows: list[Comparison], cap: float) -> None:
    ours = [row.seconds for row in rows]
    theirs = [row.fastest.seconds if row.fastest else cap for row in rows]
    print(
        f"\nOf {len(rows)} files, Switchback solved {sum(not row.faults for row in rows)} "
        f"and HiGHS {sum(row.peers[0].accurate for row in rows)}. Shifted geometric means:\n"
    )
    print("| Shift, s | Switchback, s | HiGHS, s | Switchback over HiGHS |\n|--:|--:|--:|--:|")
    for shift in SHIFTS:
        mean, peer_mean = shifted_mean(ours, shift), shifted_mean(theirs, shift)
        print(f"| {shift} | {mean:.4f} | {peer_mean:.4f} | {mean / peer_mean:.2f} |")


def shifted_mean(seconds: list[float], shift: float) -> float:
    return geometric_mean(each + shift for each in seconds) - shift


if __name__ == "__main__":
    sys.exit(main())
