#!/usr/bin/env python3
"""Turns tables of `cmst batch` into a Markdown or LaTeX table and a performance profile.

Each TABLE is one method, named after its file or by LABEL=TABLE. --by splits a table into several.
A method of your own is either a CSV file with the columns that name a case, `seconds`, and perhaps
`status`, `cost` and `lower_bound`; or a column of times in the list of cases, given by --times.

Cases are matched by those of the columns case, file, name and capacity that all tables have, or by
--case. Runs that differ only in the seed count as their geometric mean, and as proven if all are.
The exit code is 1 if a run failed, or if a bound lies above anybody's cost or above the column
`best_known` or `optimum`, or a cost below `optimum`.
"""

import argparse
import re
from pathlib import Path
from statistics import fmean, geometric_mean

from harness.common import UsageError, markdown_table, run_command, say
from harness.comparison import Comparison, Outcome, compare, read_table
from harness.plot import Curve, draw

LATEX_ESCAPES = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
}


def latex_table(header: list[str], rows: list[list[str]]) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(cell.translate(str.maketrans(LATEX_ESCAPES)) for cell in cells) + r" \\"

    lines = [rf"\begin{{tabular}}{{l{'r' * (len(header) - 1)}}}", r"\toprule", line(header)]
    lines += [r"\midrule", *map(line, rows), r"\bottomrule", r"\end{tabular}"]
    return "\n".join(lines) + "\n"


def plain_markdown(header: list[str], rows: list[list[str]]) -> str:
    head, *body = [[re.sub(r"([\\|*`<\[])", r"\\\1", c) for c in row] for row in [header, *rows]]
    return markdown_table(head, body)


def amount(number: float | None) -> str:
    return "-" if number is None else f"{number:.15g}"


def cell(outcome: Outcome | None) -> str:
    """The time of a proof, or else the gap that is left."""
    if outcome is None:
        return "-"
    if outcome.proven:
        return f"{outcome.seconds:.3f}"
    return "no proof" if outcome.gap is None else f"gap {outcome.gap:.2%}"


def case_table(comparison: Comparison) -> tuple[list[str], list[list[str]]]:
    known = ["Known"] if comparison.known else []
    header = ["Case", *known, "Cost", "Bound", *(f"{method}, s" for method in comparison.methods)]
    rows = []
    for case in comparison.cases:
        outcomes = [own.get(case) for own in comparison.methods.values()]
        figures = [comparison.known.get(case)] if known else []
        figures += [comparison.best_cost(case), comparison.best_bound(case)]
        rows.append([comparison.label(case), *map(amount, figures), *map(cell, outcomes)])
    return header, [[" ".join(text.split()) for text in row] for row in rows]


def method_table(comparison: Comparison) -> tuple[list[str], list[list[str]]]:
    shared = comparison.proven_by_all()
    header = ["Method", "Proven", f"Geometric mean of the {len(shared)} that all prove, s"]
    header += ["Longest proof, s", "All runs, s", "Mean gap", "Largest gap"]
    rows = []
    for method, own in comparison.methods.items():
        proofs = [outcome.seconds for outcome in own.values() if outcome.proven]
        gaps = [outcome.gap for outcome in own.values() if outcome.gap is not None]
        rows.append(
            [
                method,
                f"{len(proofs)} of {len(own)}",
                f"{geometric_mean(own[case].seconds for case in shared):.3f}" if shared else "-",
                f"{max(proofs):.3f}" if proofs else "-",
                f"{sum(outcome.total_seconds for outcome in own.values()):.3f}",
                *([f"{fmean(gaps):.2%}", f"{max(gaps):.2%}"] if gaps else ["-", "-"]),
            ]
        )
    return header, rows


def draw_profile(comparison: Comparison, path: Path, python: Path | None) -> None:
    """As Dolan and Moré define it. One method has no rival, so it is drawn against seconds."""
    proofs = {
        method: {case: outcome.seconds for case, outcome in own.items() if outcome.proven}
        for method, own in comparison.methods.items()
    }
    alone = len(proofs) == 1

    def unit(case: tuple[str, ...]) -> float:
        return 1 if alone else min(own[case] for own in proofs.values() if case in own)

    curves = [
        Curve(method, [seconds / unit(case) for case, seconds in own.items()])
        for method, own in proofs.items()
    ]
    draw(path, curves, len(comparison.cases), python, ratios=not alone)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("tables", nargs="+", metavar="[LABEL=]TABLE")
    add("--by", action="append", default=[], metavar="COLUMN", help="a method for each value")
    add("--times", action="append", default=[], metavar="COLUMN", help="a method's proofs, in s")
    add("--case", action="append", default=[], metavar="COLUMN", help="also tells cases apart")
    add("--latex", action="store_true", help="print LaTeX for the package booktabs")
    add("--summary", action="store_true", help="leave out the table of cases")
    add("--profile", type=Path, metavar="SVG", help="draw the performance profile")
    add("--python", type=Path, help="one with matplotlib (default: this one, or a venv is made)")
    options = parser.parse_args()
    if options.profile and options.profile.suffix != ".svg":
        raise UsageError(f"{options.profile}: the profile's name must end in .svg")

    comparison = compare(
        list(map(read_table, options.tables)), options.by, options.times, options.case
    )
    render = latex_table if options.latex else plain_markdown
    parts = [method_table] if options.summary else [case_table, method_table]
    print("\n".join(render(*part(comparison)) for part in parts), end="")
    if options.profile:
        draw_profile(comparison, options.profile, options.python)
    for fault in comparison.faults:
        say(f"FAULT: {fault}")
    return 1 if comparison.faults else 0


if __name__ == "__main__":
    run_command(main)
