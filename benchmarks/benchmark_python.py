#!/usr/bin/env python3
"""Measures the cost of a call from Python, and prints it as Markdown tables.

The farm has the sites of examples/layout, with one root and no rules. The package
must be importable: install it, or set PYTHONPATH=build/python.
"""

import json
import resource
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

import cmst
from harness.common import ROOT, common_options, markdown_table, positive, run_command
from harness.solver import Solver

CAPACITY = 7


def megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 1e6


def against_the_command(solver: Solver, points: list[tuple[float, float]], rounds: int) -> str:
    table = solver.scratch / "farm.csv"
    table.write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in points))
    searches, processes, calls = [], [], []
    for _ in range(rounds):
        start = time.perf_counter()
        answer = solver.ask("solve", table, "-Q", CAPACITY, "--json", "--quiet")
        middle = time.perf_counter()
        cmst.solve(points=points, capacity=CAPACITY)
        calls.append(time.perf_counter() - middle)
        processes.append(middle - start)
        searches.append(json.loads(answer)["seconds"])
    search, process, call = (1e3 * statistics.median(t) for t in (searches, processes, calls))
    return markdown_table(
        ["Turbines", "The command's search, ms", "Its process, ms", "A call, ms", "Call / search"],
        [[len(points) - 1, *(f"{n:.2f}" for n in (search, process, call, call / search))]],
    )


def in_a_loop(points: list[tuple[float, float]], solves: int) -> str:
    """Each solve moves every site by about 20 m, and starts from the last result."""
    random = np.random.default_rng(1)
    result, rows, start = None, [], time.perf_counter()
    for count in range(1, solves + 1):
        moved = np.array(points) + random.normal(0, 20, (len(points), 2))
        result = cmst.solve(points=moved, capacity=CAPACITY, initial=result)
        if count % max(solves // 5, 1) == 0:
            rows.append([count, f"{time.perf_counter() - start:.1f}", f"{megabytes():.1f}"])
    return markdown_table(["Solves", "Seconds", "Resident MB"], rows)


def main() -> int:
    parser = common_options(__doc__)
    parser.add_argument("--rounds", type=positive(int), default=51, help="default: 51")
    parser.add_argument("--solves", type=positive(int), default=1000, help="default: 1000")
    options = parser.parse_args()
    # The second substation counts as the thirtieth turbine.
    points = cmst.read(ROOT / "examples/layout/farm.csv").points or []
    with tempfile.TemporaryDirectory() as scratch:
        print(against_the_command(Solver(options.cmst, Path(scratch)), points, options.rounds))
    print(in_a_loop(points, options.solves))
    return 0


if __name__ == "__main__":
    run_command(main)
