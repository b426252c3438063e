"""Everyday problem families on a running service, each beside its fastest peer.

It needs NumPy and SciPy, and R with quantreg, glmnet and ECOSolveR. It fails unless every answer
of the service passes the checks. A ratio above 1 means that Switchback is faster.
"""

from __future__ import annotations

import argparse
import re
import sys
from statistics import geometric_mean

from benchmark import r_peers, report
from benchmark.catalogue import CORE, FURTHER
from benchmark.comparison import Comparison, compare
from benchmark.service import Service, add_arguments


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_arguments(parser)
    parser.add_argument("--seed", type=int, default=1, help="of the data")
    parser.add_argument("--scale", type=float, default=1, help="a factor on every dimension")
    parser.add_argument("--no-peers", action="store_true", help="Switchback alone")
    options = parser.parse_args()
    wanted = re.compile(options.only, re.IGNORECASE)
    groups = {
        title: [family for family in families if wanted.search(family.title(1))]
        for title, families in (("Core families", CORE), ("Further families", FURTHER))
    }
    if not any(groups.values()):
        parser.error(f"No problem's name matches {options.only!r}.")
    if not options.no_peers:
        r_peers.require_packages()
    service = Service(options.url)
    everything: list[Comparison] = []
    for title, families in groups.items():
        if not families:
            continue
        print(f"\n{title}, seed {options.seed}\n\n{report.HEADER}")
        rows = []
        for family in families:
            problem = family.generate(options.seed, options.scale)
            peers = () if options.no_peers else family.peers
            rows.append(compare(family.title(options.scale), problem, service, peers, options.cap))
            print(report.row(rows[-1]), flush=True)
        summarise(rows)
        everything += rows
    return report.conclude(everything, options.verbose)


def summarise(rows: list[Comparison]) -> None:
    ratios = {row.title: row.ratio for row in rows if row.ratio is not None}
    if ratios:
        least = min(ratios, key=ratios.__getitem__)
        print(
            f"\nOver {len(ratios)} of {len(rows)} problems the geometric mean is "
            f"{geometric_mean(ratios.values()):.2f}. The least is {ratios[least]:.2f}: {least}."
        )


if __name__ == "__main__":
    sys.exit(main())
