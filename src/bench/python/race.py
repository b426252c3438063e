"""Races a running service against the best open solver for each problem, and checks every answer.

It needs the `switchback` package, and CVXPY with Clarabel, HiGHS, OSQP and SCS. SCIP joins if it is
installed. The everyday group also needs R with quantreg and glmnet. Give it a service of its own:
it deletes the datasets that appear during a run. A ratio above 1 means that Switchback is faster.
"""

from __future__ import annotations

import argparse
import re
import sys
import warnings
from pathlib import Path

from benchmark import r_peers, report
from benchmark.catalogue import GROUPS, Family, linear_files
from benchmark.comparison import Comparison, compare
from benchmark.service import Service


def arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", help="the service; by default SWITCHBACK_URL")
    parser.add_argument("--group", choices=GROUPS, action="append", help="by default, all")
    parser.add_argument("--files", type=Path, help="a folder of linear programs in MPS, instead")
    parser.add_argument("--only", default="", metavar="REGEX", help="the problems that match")
    parser.add_argument("--seed", type=int, default=1, help="of the data")
    parser.add_argument("--scale", type=float, default=1, help="a factor on every dimension")
    parser.add_argument("--cap", type=float, default=20, help="the seconds that a run may take")
    parser.add_argument("--no-peers", action="store_true", help="Switchback alone")
    parser.add_argument("--verbose", action="store_true", help="list every peer's run")
    return parser


def main() -> int:
    parser = arguments()
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    service = Service(options.url)
    groups = {name: GROUPS[name] for name in options.group or GROUPS}
    if options.files:
        groups = {"files": linear_files(options.files, service)}
    wanted = re.compile(options.only, re.IGNORECASE)
    chosen = {
        name: kept
        for name, families in groups.items()
        if (kept := [family for family in families if wanted.search(family.title(1))])
    }
    if not chosen:
        parser.error(f"No problem's name matches {options.only!r}.")
    if "everyday" in chosen and not options.no_peers:
        r_peers.require_packages()
    everything: list[Comparison] = []
    for name, families in chosen.items():
        print(f"\n{name}, seed {options.seed}\n\n{report.HEADER}")
        rows = [race(family, service, options) for family in families]
        report.summarise(rows)
        everything += rows
    return report.conclude(everything, options.verbose)


def race(family: Family, service: Service, options: argparse.Namespace) -> Comparison:
    model = family.generate(options.seed, options.scale)
    peers = () if options.no_peers else family.peers
    comparison = compare(family.title(options.scale), model, service, peers, options.cap)
    print(report.row(comparison), flush=True)
    return comparison


if __name__ == "__main__":
    sys.exit(main())
