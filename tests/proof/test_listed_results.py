"""The trees and bounds that instances/optima.csv lists for this solver."""

import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build/cmst"))
DATA = os.environ.get("CMST_DATA")
ROWS = list(csv.DictReader((ROOT / "instances/optima.csv").read_text().splitlines()))
OURS = [row for row in ROWS if row["source"] == "cmst"]


def test_bounds_and_costs_are_in_order():
    assert len(OURS) == 15
    for row in ROWS:
        columns = ("certified_bound", "lower_bound", "cost", "tree_cost")
        values = [int(row[column]) for column in columns if row[column]]
        assert values == sorted(values), row


@pytest.mark.skipif(not DATA, reason="CMST_DATA is not set")
@pytest.mark.parametrize("row", OURS, ids=lambda row: f"{row['name']}/{row['capacity']}")
def test_a_stored_tree_has_its_listed_cost(row):
    tree = ROOT / f"instances/cm200-trees/{row['name']}-q{row['capacity']}.csv"
    case = ("--name", row["name"], "-Q", row["capacity"])
    command = (CMST, "verify", Path(DATA) / row["file"], tree, *case, "--json")
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True)
    assert json.loads(done.stdout)["cost"] == int(row["tree_cost"])
