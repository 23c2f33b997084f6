"""Draws how many cases each method proves within a time, or within a factor of the fastest."""

import importlib
import json
import sys
from pathlib import Path
from typing import NamedTuple

from harness.common import UsageError
from harness.toolbox import python_with, run_module

# Okabe and Ito's, which stay apart for colour-blind readers. The dashes do that in grey print.
COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("-", "--", "-.", ":")


class Curve(NamedTuple):
    label: str
    # The seconds or the ratio of each proven case.
    values: list[float]


def draw(path: Path, curves: list[Curve], cases: int, python: Path | None, ratios: bool) -> None:
    """In a Python that has matplotlib."""
    task = json.dumps([str(path), curves, cases, ratios])
    done = run_module(python_with(["matplotlib"], python), "plot", given=task)
    if done.returncode != 0:
        raise UsageError(f"could not draw {path}:\n{done.stderr}")


def plot(path: str, curves: list[Curve], cases: int, ratios: bool) -> None:
    figure = importlib.import_module("matplotlib.figure").Figure((7, 4), layout="constrained")
    axes = figure.subplots()
    every = [value for _, values in curves for value in values] or [1]
    left, right = 1 if ratios else min(every) / 2, max(every) * 1.5
    lines = [
        axes.step(
            [left, *sorted(values), right],
            [*range(len(values) + 1), len(values)],
            where="post",
            color=COLOURS[number % len(COLOURS)],
            linestyle=DASHES[number % len(DASHES)],
        )[0]
        for number, (_, values) in enumerate(curves)
    ]
    axes.set_xscale("log", base=2 if ratios and right < 1000 else 10)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set(
        xlim=(left, right), ylim=(-0.02 * cases, cases * 1.05), ylabel=f"Cases proven, of {cases}"
    )
    axes.set_xlabel(
        "Time as a multiple of the fastest method's" if ratios else "Seconds for a case"
    )
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.grid(alpha=0.3)
    labels = [label.replace("$", r"\$") for label, _ in curves]
    figure.legend(lines, labels, loc="outside upper center", ncols=2, frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    plot(*json.load(sys.stdin))
