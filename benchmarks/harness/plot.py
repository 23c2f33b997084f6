"""Plots the cases proven against time. Arguments: CSV ALGORITHM SVG CASE..."""

import importlib
import sys
from pathlib import Path

from harness.results import Results, Row
from harness.summary import TITLES, best_of

COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73")


def plot(rows: list[Row], cases: list[str], path: str) -> None:
    figure = importlib.import_module("matplotlib.figure").Figure((7, 4), layout="constrained")
    axes = figure.subplots()
    left = min((row.counted_seconds for row in rows), default=1) / 2
    right = max((row.counted_seconds for row in rows), default=1) * 1.2
    for (solver, title), colour in zip(TITLES.items(), COLOURS, strict=True):
        own = [row for row in rows if row.solver == solver]
        best = [row for case in cases if (row := best_of([r for r in own if r.case == case]))]
        if not best:
            continue
        times = sorted(row.seconds for row in best if row.proven)
        capped = sum(row.capped and not row.proven for row in best)
        axes.step(
            [left, *times, right],
            [*range(len(times) + 1), len(times)],
            where="post",
            color=colour,
            linestyle="--" if capped else "-",
            label=f"{title} (at least; {capped} capped)" if capped else title,
        )
    axes.set(xscale="log", xlim=(left, right), ylim=(0, len(cases) * 1.05))
    axes.set(xlabel="Seconds for a case", ylabel=f"Cases proven, of {len(cases)}")
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main() -> None:
    table, algorithm, path, *cases = sys.argv[1:]
    results = Results(Path(table), lambda row: row.goes_with(algorithm) and row.case in cases)
    plot(results.rows, cases, path)


if __name__ == "__main__":
    main()
