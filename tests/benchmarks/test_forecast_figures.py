"""The figure of the time left, on one short search."""

import os
import re
from pathlib import Path

from harness import forecast_figures
from harness.lab import Lab
from harness.solver import Solver

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build" / "cmst"))


def test_a_finished_search_gets_a_line_and_the_summary_counts_either_way(tmp_path, monkeypatch):
    monkeypatch.setattr(forecast_figures, "SEARCHES", [("te40-seed1/20", "partition")])
    monkeypatch.setattr(forecast_figures, "SHORTEST_SECONDS", 0)
    monkeypatch.setattr(forecast_figures, "LONGEST_SECONDS", 150)
    monkeypatch.setattr(forecast_figures, "use_cores", lambda count: None)
    lab = Lab(Solver(CMST, tmp_path), ROOT / "instances", [], "", limit=150, rounds=1, vertices=1)
    rows = [line.split(" | ") for line in forecast_figures.time_left(lab).splitlines()[2:]]
    assert [row[0] for row in rows] == [
        "| te40-seed1/20",
        "| Off by a factor of, median",
        "| At worst",
        "| Within the range",
    ]
    assert all(float(cell.strip(" |")) >= 1 for cell in rows[2][4:] if "-" not in cell)
    assert all(re.fullmatch(r"[01] of [01]", cell.strip(" |")) for cell in rows[3][4:])
