#!/usr/bin/env python3
"""Runs OptiWindNet on the farms that `cmst batch` has solved, and prints a Markdown table.

TABLE holds the results of benchmarks/cases/layouts.csv, detours.csv or rings.csv, or of some of
their rows. OptiWindNet gets the time limit, the cores and the limit on feeders of cmst's run. Its
results stay in the batch's folder of runs, so the same command continues after a stop. A plus says
that its layout is longer. For rings it gets half the capacity, which it applies to each half of a
ring. Its methods:

  straight   its exact model with straight feeders, to a gap of zero
  segmented  the same, but feeders may cross, and are then bent around the strings
  hgs        its heuristic for strings or rings, with such detours, in a tenth of the time

Its straight layout is "not valid" if `cmst verify` refuses its links on their shortest routes.
Among obstacles it may bend a feeder around a turbine even then. Where cmst had --detours, the
straight model is not run.
"""

import json
import re
import signal
import subprocess
from argparse import Namespace
from pathlib import Path

from faults.job import Fault
from harness.common import UsageError, common_options, markdown_table, run_command, say, use_cores
from harness.comparison import Row, read_table
from harness.solver import Result
from harness.toolbox import python_with, run_module

# Each method, and its share of the time limit. HGS uses all of it, up to eleven times over.
METHODS = {"straight": 1.0, "segmented": 1.0, "hgs": 0.1}
PEER_SOLVERS = {"highs": "highspy", "ortools.cp_sat": "ortools", "scip": "pyscipopt"}


def is_valid(options: Namespace, row: Row, tree: Path) -> bool:
    """Whether the peer's links obey cmst's rules. If so, they cannot cost less than its bound."""
    command = [options.cmst, "verify", options.data / row["file"], tree, "--no-crossings"]
    command += ["--zones", options.data / row["zones"]]
    for name in ("capacity", "decimals", "max_degree", "max_feeders"):
        command += [f"--{name.replace('_', '-')}={row[name]}"] if row.get(name) else []
    command += ["--rings"] if row.get("rings") == "true" else []
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode > 1:
        raise Fault(done.stderr)
    valid = re.match(r"valid: cost ([\d.]+)", done.stdout)
    if valid and float(valid[1]) < float(row["lower_bound"]):
        raise Fault(f"{row['case']}: the valid layout {tree} is below cmst's bound")
    return bool(valid)


def peer_result(options: Namespace, row: Row, method: str) -> Result | None:
    """None if it overran its limit, or found no layout."""
    cores = int(row["ranks"]) * int(row.get("threads") or 1)
    name = f"{row['run']}.{method}-{options.peer_solver}-{cores}.json"
    path = options.table.with_suffix(".runs") / name
    if not path.exists():
        say(f"{row['case']}: {method}")
        use_cores(cores)
        rings = row.get("rings") == "true"
        farm = (
            options.data / row["file"],
            int(row["capacity"]) // (2 if rings else 1),
            "ringed" if rings else "radial" if row.get("max_degree") else "branched",
            row.get("max_feeders") or "any",
        )
        effort = cores, float(row["time_limit"]) * METHODS[method]
        task = method, options.peer_solver, *farm, *effort, path
        done = run_module(options.python, "optiwindnet_process", *task)
        if done.returncode == -signal.SIGALRM:
            return None
        if done.returncode != 0:
            raise Fault(f"{row['case']}: exit code {done.returncode}\n{done.stderr}")
    result: Result = json.loads(path.read_text(encoding="utf-8"))
    if result["length"] is None:
        return None
    return result | {"valid": is_valid(options, row, path)}


def line_of(options: Namespace, row: Row) -> list[str]:
    cost, seconds, proven = float(row["cost"]), float(row["seconds"]), row["status"] == "optimal"

    def excess(length: float) -> str:
        """Less than the rounding of the edges' costs shows as 0.00%."""
        percent = round(100 * (length / cost - 1), 2)
        return f"{percent:+.2f}%" if percent else "0.00%"

    bent = row.get("detours") == "true"
    methods = [method for method in options.methods if method != "straight" or not bent]
    results = {method: peer_result(options, row, method) for method in methods}
    line = [
        row["case"],
        f"{cost:,.0f}",
        f"{seconds:.2f}" if proven else f"gap {float(row['gap']):.2%}",
    ]
    if straight := results.pop("straight", None):
        line.append(excess(straight["length"]) + ("" if straight["valid"] else " (not valid)"))
        line.append(f"{straight['seconds']:.2f}" if straight["status"] == "optimal" else "none")
    else:
        line += ["-", "-"]
    detoured = [result["length"] for result in results.values() if result]
    return [*line, excess(min(detoured)) if detoured else "-"]


def main() -> int:
    parser = common_options(__doc__)
    add = parser.add_argument
    add("table", type=Path, metavar="TABLE")
    add("--methods", nargs="+", choices=list(METHODS), default=list(METHODS), help="default: all")
    add("--peer-solver", choices=list(PEER_SOLVERS), default="highs", help="default: highs")
    add("--python", type=Path, help="one with OptiWindNet (default: a venv is made)")
    options = parser.parse_args()
    rows = read_table(str(options.table)).rows
    if not all(row.get("time_limit", "").replace(".", "").isdecimal() for row in rows):
        raise UsageError(f"{options.table} must be made with a --time-limit in plain seconds")
    options.python = python_with(["optiwindnet", PEER_SOLVERS[options.peer_solver]], options.python)
    header = [
        "Case",
        "cmst, m",
        "Its proof, s",
        "OptiWindNet, straight",
        "Its proof, s",
        "With detours",
    ]
    print(markdown_table(header, [line_of(options, row) for row in rows if row["cost"]]))
    return 0


if __name__ == "__main__":
    run_command(main)
