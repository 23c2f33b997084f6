#!/usr/bin/env python3
"""Compares this build with earlier releases, case by case, in processor time on one thread.

Those releases have no `cmst batch`, so each case of the list is given to each program's `solve` in
turn. The folder gets the list's instances, and a table for each program that report.py reads.
A release is stopped once an earlier one of the arguments has been faster.
The mean leaves out a case that no program proves, or that is quick for the build and a release.
A run without a proof counts as the time that it took, which understates a gain or a loss.
The exit code is 1 if the results contradict each other, or if the mean is above --most.
"""

import csv
import resource
from pathlib import Path
from statistics import geometric_mean

from harness.cases import GENERATED, Case, generate
from harness.common import (
    ROOT,
    UsageError,
    common_options,
    markdown_table,
    positive,
    run_command,
    say,
)
from harness.solver import Result, Solver

BUILD = "build"
# A time limit is by the wall clock, which runs a little ahead of processor time.
SPARE_SECONDS = 1.0
COLUMNS = ["case", "status", "cost", "lower_bound", "nodes", "seconds"]


def fetch(row: dict[str, str], data: Path, cmst: Path, folder: Path) -> Case | None:
    """Puts the row's instance into the folder, where `cmst batch --data` finds it too."""
    if label := GENERATED.fullmatch(row["case"]):
        return generate(label, cmst, folder)
    source, path = data.absolute() / row["file"], folder / row["file"]
    if not source.exists():
        say(f"Leaving out {row['case']}: there is no {source}")
        return None
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.symlink_to(source)
    return Case(row["name"] or path.stem, int(row["capacity"]), path)


def used_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(program: Solver, judge: Solver, case: Case, limit: float) -> Result:
    path = judge.scratch / "result.json"
    options = ["--threads", "1"] if "--threads" in program.ask("solve", "--help") else []
    options += [*case.options(), "--time-limit", f"{limit:f}", "--quiet", "-o", str(path)]
    before = used_seconds()
    program.ask("solve", case.path, *options)
    seconds = max(round(used_seconds() - before, 3), 0.001)
    return judge.checked(case, path) | {"case": str(case), "seconds": seconds}


def measure_all(programs: list[Solver], case: Case, limit: float) -> list[Result]:
    """The build comes first. Only the fastest release counts, so each gets no longer than that."""
    results: list[Result] = []
    for program in programs:
        times = [r["seconds"] + SPARE_SECONDS for r in results[1:] if r["status"] == "optimal"]
        results.append(measure(program, programs[0], case, min([limit, *times])))
    return results


def shown(result: Result) -> str:
    return f"{'' if result['status'] == 'optimal' else 'over '}{result['seconds']:.1f}"


def main() -> int:
    parser = common_options(__doc__)
    add = parser.add_argument
    add("releases", nargs="+", type=Path, metavar="PROGRAM", help="the cmst of an earlier release")
    add("--into", type=Path, required=True, help="a new folder")
    add("--cases", type=Path, default=ROOT / "benchmarks/cases/releases.csv", metavar="LIST")
    add("--time-limit", type=positive(float), default=90, metavar="S", help="default: 90")
    add("--least", type=float, default=5, metavar="S", help="less is quick (default: 5)")
    add(
        "--most",
        type=positive(float),
        default=1,
        help="the worst mean ratio to accept (default: 1)",
    )
    options = parser.parse_args()
    folder = options.into.absolute()
    folder.mkdir(parents=True)
    build = Solver(options.cmst, folder)
    programs = {BUILD: build} | {path.name: Solver(path, folder) for path in options.releases}
    if len(programs) <= len(options.releases):
        raise UsageError("the programs need different file names, such as cmst-0.1 and cmst-0.2")
    with options.cases.open(newline="", encoding="utf-8") as file:
        cases = [fetch(row, options.data, options.cmst, folder) for row in csv.DictReader(file)]

    tables: dict[str, list[Result]] = {name: [] for name in programs}
    lines, ratios, wrong = [], [], False
    for case in filter(None, cases):
        results = measure_all(list(programs.values()), case, options.time_limit)
        for (name, table), result in zip(tables.items(), results, strict=True):
            table.append(result)
            with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                writer = csv.DictWriter(file, COLUMNS, extrasaction="ignore", lineterminator="\n")
                writer.writeheader()
                writer.writerows(table)
        if max(r["lower_bound"] for r in results) > min(r["cost"] for r in results):
            say(f"FAULT: {case}: one program's bound is above another's cost")
            wrong = True
        ours, best = results[0]["seconds"], min(result["seconds"] for result in results[1:])
        counts = max(ours, best) >= options.least and any(r["status"] == "optimal" for r in results)
        ratios += [ours / best] if counts else []
        lines.append([str(case), *map(shown, results), f"{ours / best:.2f}" if counts else "-"])
        say(" ".join(lines[-1]))

    print(markdown_table(["Case", *(f"{name}, s" for name in programs), "Ratio"], lines))
    mean = geometric_mean(ratios or [1])
    print(f"Geometric mean of {len(ratios)} ratios to the fastest release: {mean:.2f}")
    return 1 if wrong or mean > options.most else 0


if __name__ == "__main__":
    run_command(main)
