#!/usr/bin/env python3
"""Runs cases for cmst and for general solvers in turn, checks every result, and compares them.

Writes a CSV, and beside it a table (.md) and a plot (.svg). The same command continues a run that
was stopped. The CSV keeps the rows of every --algorithm, and the table and the plot show the one
that is given. A case is NAME/CAPACITY, such as te40-2/10 or, generated, te60-seed7/10. Patterns
such as 'te80-*/10' work too, and so do these sets:

  small        the 30 tc40 and te40 cases
  orlib        the 90 OR-Library cases up to 100 vertices
  cm200        the 15 cm200 cases
  sample       the first tc80, te80, cm50 and cm100 instance at each capacity, and the wind farms
  fresh        12 generated cases like `small`, from --seed
  fresh-large  12 generated cases like `sample`, from --seed
"""

import argparse
import tempfile
from pathlib import Path

from harness.cases import select
from harness.common import (
    ROOT,
    UsageError,
    common_options,
    positive,
    run_command,
    say,
    use_cores,
)
from harness.contest import Contest, Rules
from harness.peers import PEERS
from harness.plot import draw
from harness.results import CMST, Results, read_rows
from harness.solver import Solver
from harness.summary import curves, find_faults, summarise
from harness.toolbox import python_with


def parse_options() -> argparse.Namespace:
    parser = common_options(__doc__)
    add, seconds = parser.add_argument, positive(float)
    add("cases", nargs="+", metavar="CASES")
    add("-o", "--output", type=Path, help="the CSV (default: build-benchmark/ranks-N.csv)")
    add("--ranks", type=positive(int), default=1, help="also the peers' cores (default: 1)")
    add("--time-limit", type=seconds, default=60.0, metavar="S", help="of a run (default: 60)")
    add("--algorithm", default="auto", help="cmst's (default: auto)")
    add("--peers", nargs="*", choices=list(PEERS), help="also run these; without names, all")
    add("--peer-time-limit", type=seconds, metavar="S", help="default: as --time-limit")
    add("--cap-at-fastest", action="store_true", help="stop a peer at the fastest peer's time")
    add("--cap-at-factor", type=seconds, metavar="F", help="stop a peer at F times cmst's time")
    add(
        "--max-columns",
        type=positive(int),
        default=Rules.max_columns,
        metavar="N",
        help="a larger model is not tried (default: %(default)s)",
    )
    add("--redo", action="store_true", help="run cmst again on these cases; keep the peers' rows")
    add("--report-only", action="store_true", help="run nothing; write the table and the plot")
    add("--seed", type=positive(int), default=100, help="of the fresh sets (default: 100)")
    add("--python", type=Path, help="one with the peers and matplotlib (default: a venv is made)")
    return parser.parse_args()


def rules_of(options: argparse.Namespace) -> Rules:
    return Rules(
        cores=options.ranks,
        limit=options.time_limit,
        algorithm=options.algorithm,
        peers=() if options.peers is None else tuple(options.peers or PEERS),
        peer_limit=options.peer_time_limit or options.time_limit,
        cap_at_fastest=options.cap_at_fastest,
        cap_at_factor=options.cap_at_factor,
        max_columns=options.max_columns,
    )


def open_results(options: argparse.Namespace) -> Results:
    path = options.output or ROOT / f"build-benchmark/ranks-{options.ranks}.csv"
    if path.suffix != ".csv":
        raise UsageError(f"{path}: the output's name must end in .csv")
    for report in (path.with_suffix(".md"), path.with_suffix(".svg")):
        if report.exists() and not path.exists():
            raise UsageError(f"{report} is no report of {path.name}, and would be overwritten")
    results = Results(path, lambda row: row.goes_with(options.algorithm))
    for row in read_rows(path)[:1]:
        if row.cores != options.ranks and not options.report_only:
            raise UsageError(f"{path} was run with --ranks {row.cores}; name another file")
    return results


def main() -> int:
    options = parse_options()
    rules, results = rules_of(options), open_results(options)
    if not options.report_only:
        use_cores(rules.cores)
    with tempfile.TemporaryDirectory() as scratch:
        solver = Solver(options.cmst, Path(scratch))
        cases = select(options.cases, options.data, solver.program, solver.scratch, options.seed)
        names = [str(case) for case in cases]
        packages = ["matplotlib", *(PEERS[peer].package for peer in rules.peers)]
        python = python_with(packages, options.python)
        if not options.report_only:
            if options.redo:
                results.forget_cmst(names)
            for case in cases:
                Contest(rules, solver, python, results).run(case)

    rows = [row for row in results.rows if row.case in names]
    if not any(row.solver == CMST for row in rows):
        raise UsageError(f"{results.path} has none of these cases by {rules.algorithm}")
    found = [f"FAULT: {fault}\n" for name in names for fault in find_faults(results.of(name))]
    text = summarise(cases, rows) + "".join(f"\n{fault}" for fault in found)
    print(text)
    table, picture = results.path.with_suffix(".md"), results.path.with_suffix(".svg")
    table.write_text(text, encoding="utf-8")
    draw(picture, curves(names, rows), len(names), python, ratios=False)
    say(f"Wrote {results.path}, {table.name} and {picture.name}")
    return 1 if found else 0


if __name__ == "__main__":
    run_command(main)
