#!/usr/bin/env python3
"""Writes a list for `cmst batch`, and beside it the instances that have to be generated.

A case is named as for benchmark_peers.py, or is a shape such as far:kw:3-60-seed1. The sets
shapes20, shapes60 and shapes150 are samples of all shapes with so many terminals, from --seed.
A shape may have rules, as in grid:mixed:4+loads+strings-20-seed1. The set ruled20 has tight rules
on 10 to 20 terminals, and ruled60 has any rules on 60.
"""

import csv
from pathlib import Path

from harness.cases import select
from harness.common import common_options, positive, run_command


def main() -> int:
    parser = common_options(__doc__)
    parser.add_argument("cases", nargs="+", metavar="CASES")
    parser.add_argument("--into", type=Path, required=True, help="a new folder; gets cases.csv")
    parser.add_argument("--seed", type=positive(int), default=100, help="default: 100")
    options = parser.parse_args()
    folder = options.into.absolute()
    folder.mkdir(parents=True)
    cases = select(options.cases, options.data.absolute(), options.cmst, folder, options.seed)
    with (folder / "cases.csv").open("w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file, lineterminator="\n")
        rules = sorted({option for case in cases for option in case.rules})
        rows.writerow(["file", "name", "capacity", "decimals", "best_known", *rules])
        for case in cases:
            path = case.path.name if case.path.parent == folder else case.path
            decimals = 0 if case.path.suffix == ".csv" else None
            name = case.name if case.path.suffix == ".txt" else None
            rows.writerow(
                [path, name, case.capacity, decimals, case.known, *map(case.rules.get, rules)]
            )
    return 0


if __name__ == "__main__":
    run_command(main)
