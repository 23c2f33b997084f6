#!/usr/bin/env python3
"""Measures the figures of the search and its checkpoints, and prints them as Markdown tables.

  table1      the paper's Table 1 again
  tuning      the partition engine against its plain version
  memory      each rank's memory over a run
  checkpoint  the cost of a checkpoint every second
  kill        the work that a hard kill loses
  forecast    how far off the estimated time left is, on searches of its own
  outlook     the same on one search, such as a long one
  large       `auto` on 300 to 50,000 random points

`memory`, `checkpoint`, `kill` and `outlook` take --case and --algorithm. `table1` and `tuning` need
a build with -DCMST_TESTS=ON. These figures watch a search as it runs; all that need only its result
are lists for `cmst batch`, as docs/benchmarks.md shows.
"""

import inspect
import tempfile
from pathlib import Path

from harness import checkpoint_figures, forecast_figures, large_figures, search_figures
from harness.common import common_options, positive, run_command
from harness.lab import Lab
from harness.solver import Solver

FIGURES = {
    "table1": search_figures.table_1,
    "tuning": search_figures.tuning,
    "memory": search_figures.memory,
    "checkpoint": checkpoint_figures.overhead,
    "kill": checkpoint_figures.hard_kill,
    "forecast": forecast_figures.time_left,
    "outlook": forecast_figures.long_time_left,
    "large": large_figures.large,
}


def main() -> int:
    parser = common_options(__doc__)
    add, count = parser.add_argument, positive(int)
    add("figures", nargs="*", metavar="FIGURE", help="default: all")
    add("--case", default="te40-5/10", help="as for benchmark_peers.py (default: te40-5/10)")
    add("--algorithm", default="partition", help="default: %(default)s")
    add("--time-limit", type=positive(float), default=600.0, metavar="S", help="default: 600")
    add("--rounds", type=count, default=4, help="of checkpoint and kill (default: 4)")
    add("--vertices", type=count, default=4_000_000, help="of tuning (default: %(default)s)")
    add("--seed", type=count, default=1, help="of large (default: 1)")
    options = parser.parse_args()
    if unknown := [name for name in options.figures if name not in FIGURES]:
        parser.error(f"no figure is called '{unknown[0]}'; there are {', '.join(FIGURES)}")

    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab(
            solver=Solver(options.cmst, Path(scratch)),
            data=options.data,
            chosen=options.case,
            algorithm=options.algorithm,
            limit=options.time_limit,
            rounds=options.rounds,
            vertices=options.vertices,
            seed=options.seed,
        )
        for name in options.figures or FIGURES:
            table = FIGURES[name](lab)
            print(f"{inspect.getdoc(FIGURES[name])}\n\n{table}", flush=True)
    return 0


if __name__ == "__main__":
    run_command(main)
