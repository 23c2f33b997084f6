#!/usr/bin/env python3
"""Runs wind farms under rules, checks every tree with `cmst verify`, and prints a Markdown table.

  cables    the cases of cable-routing/cases.csv, such as 07-kentish-flats, against the best known
  layouts   each farm of layouts/ with its zones and no crossings, such as thanet/10/tree and
            thanet/10/strings; with --peer, beside OptiWindNet on the same cores

A CASE is any part of a name, and may hold * and ?. Each run is added to a CSV, so the same command
continues a run that was stopped, and the rows of other --ranks or another --peer-solver stay.
OptiWindNet's methods:

  straight   its exact model with straight feeders, to a gap of zero
  segmented  the same, but feeders may cross, and are then bent around the strings
  hgs        its heuristic for strings, with such detours, in a tenth of the time
"""

import inspect
import sys
import tempfile
from pathlib import Path

from harness import farm_figures
from harness.common import ROOT, common_options, positive, run_command, say, use_cores
from harness.farm_contest import METHODS, PEER, FarmContest, find_faults, model_of
from harness.farms import cable_cases, layout_cases, matching
from harness.results import Results
from harness.solver import Solver
from harness.toolbox import python_with

FIGURES = {
    "cables": (cable_cases, farm_figures.cables),
    "layouts": (layout_cases, farm_figures.layouts),
}
PEER_SOLVERS = {"highs": "highspy", "ortools.cp_sat": "ortools", "scip": "pyscipopt"}


def main() -> int:
    parser = common_options(__doc__)
    add = parser.add_argument
    add("figure", choices=list(FIGURES))
    add("cases", nargs="*", metavar="CASE", help="default: all")
    add("-o", "--output", type=Path, help="the CSV (default: build-benchmark/FIGURE.csv)")
    add("--ranks", type=positive(int), default=2, help="also the peer's cores (default: 2)")
    add("--time-limit", type=positive(float), default=60.0, metavar="S", help="default: 60")
    add("--peer", nargs="*", choices=list(METHODS), help="also run these; without names, all")
    add("--peer-solver", choices=list(PEER_SOLVERS), default="highs", help="default: highs")
    add("--redo", action="store_true", help="run cmst again on these cases; keep the peer's rows")
    add("--python", type=Path, help="one with OptiWindNet (default: a venv is made)")
    options = parser.parse_args()
    methods = [] if options.peer is None else options.peer or list(METHODS)
    if methods and options.figure == "cables":
        parser.error("OptiWindNet does not minimise the cost of cables; --peer is for layouts")

    cases_in, tabulate = FIGURES[options.figure]
    farms = matching(cases_in(options.data), options.cases)
    path = options.output or ROOT / f"build-benchmark/{options.figure}.csv"
    models = ["auto", *(model_of(method, options.peer_solver) for method in METHODS)]
    results = Results(path, lambda row: row.cores == options.ranks and row.model in models)
    packages = [PEER, PEER_SOLVERS[options.peer_solver]]
    python = python_with(packages, options.python) if methods else Path(sys.executable)
    use_cores(options.ranks)
    with tempfile.TemporaryDirectory() as scratch:
        solver = Solver(options.cmst, Path(scratch))
        if options.redo:
            results.forget_cmst([farm.name for farm in farms])
        contest = FarmContest(
            solver, results, options.ranks, options.time_limit, methods, options.peer_solver, python
        )
        for farm in farms:
            contest.run(farm)

    print(f"{inspect.getdoc(tabulate)}\n\n{tabulate(farms, results)}")
    faults = [fault for farm in farms for fault in find_faults(results.of(farm.name))]
    for fault in faults:
        print(f"FAULT: {fault}")
    say(f"The runs are in {path}")
    return 1 if faults else 0


if __name__ == "__main__":
    run_command(main)
