#!/usr/bin/env python3
"""Measures the figures of the search and its checkpoints, and prints them as Markdown tables.

  table1      the paper's Table 1 again
  proofs      te40-2 and te40-5 at Q=10, by `partition` on two ranks
  tuning      the partition engine against its plain version
  ranks       two ranks against one
  memory      each rank's memory over a run
  checkpoint  the cost of a checkpoint every second
  kill        the work that a hard kill loses
  legs        --rounds runs to the time limit, each from the last one's checkpoint, which stays in
              build-benchmark/legs for the next command
  forecast    how far off the estimated time left is, on searches of its own
  shapes      `auto` on generated shapes of 20, 60 and 150 terminals
  large       `auto` on 300 to 50,000 random points

From `ranks` to `legs` they take --case and --algorithm; for these two, --case may be repeated. All
need about half an hour on two quiet cores, and a build with -DCMST_TESTS=ON. A run that
several figures need is made once.
"""

import inspect
import tempfile
from pathlib import Path

from harness import checkpoint_figures, forecast_figures, search_figures, shape_figures
from harness.common import common_options, positive, run_command
from harness.lab import Lab
from harness.solver import Solver

FIGURES = {
    "table1": search_figures.table_1,
    "proofs": search_figures.proofs,
    "tuning": search_figures.tuning,
    "ranks": search_figures.ranks,
    "memory": search_figures.memory,
    "checkpoint": checkpoint_figures.overhead,
    "kill": checkpoint_figures.hard_kill,
    "legs": checkpoint_figures.legs,
    "forecast": forecast_figures.time_left,
    "shapes": shape_figures.small,
    "large": shape_figures.large,
}


def main() -> int:
    parser = common_options(__doc__)
    add, count = parser.add_argument, positive(int)
    add("figures", nargs="*", metavar="FIGURE", help="default: all")
    add("--case", action="append", help="as for benchmark_peers.py (default: te40-5/10)")
    add("--algorithm", default="partition", help="default: %(default)s")
    add("--time-limit", type=positive(float), default=600.0, metavar="S", help="default: 600")
    add("--rounds", type=count, default=4, help="of checkpoint, kill, legs (default: 4)")
    add("--vertices", type=count, default=4_000_000, help="of tuning (default: %(default)s)")
    add("--seed", type=count, default=1, help="of shapes and large (default: 1)")
    add("--seeds", type=count, default=1, help="how many of the solver's, for ranks (default: 1)")
    options = parser.parse_args()
    if unknown := [name for name in options.figures if name not in FIGURES]:
        parser.error(f"no figure is called '{unknown[0]}'; there are {', '.join(FIGURES)}")

    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab(
            solver=Solver(options.cmst, Path(scratch)),
            data=options.data,
            searches=options.case or ["te40-5/10"],
            algorithm=options.algorithm,
            limit=options.time_limit,
            rounds=options.rounds,
            vertices=options.vertices,
            seed=options.seed,
            seeds=options.seeds,
        )
        for name in options.figures or FIGURES:
            table = FIGURES[name](lab)
            print(f"{inspect.getdoc(FIGURES[name])}\n\n{table}", flush=True)
    return 0


if __name__ == "__main__":
    run_command(main)
