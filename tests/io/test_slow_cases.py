"""Small instances that stall a search by LPs alone: each gets its verdict within little work."""

import csv
import json
import os
from decimal import Decimal
from pathlib import Path

import pytest
from running import cmst

FILES = Path(os.environ.get("CMST_DATA", "")) / "slow-cases"
TABLE = FILES / "expected.csv"
ROWS = list(csv.DictReader(TABLE.read_text().splitlines())) if TABLE.exists() else []


@pytest.mark.skipif(not ROWS, reason="CMST_DATA has no slow-cases")
@pytest.mark.parametrize("row", ROWS, ids=[row["file"] for row in ROWS])
def test_a_slow_case_gets_its_verdict(row):
    words = row["options"].replace("--time-limit 1", "--target 1e9").split()
    options = [FILES / word if word.endswith(".csv") else word for word in words]
    limits = ["--threads", "1", "--work-limit", "2e9"]
    done = cmst("solve", FILES / row["file"], *options, *limits, "--json", "--quiet")
    result = json.loads(done.stdout, parse_float=Decimal)
    if row["verdict"] == "infeasible":
        assert (done.returncode, result["status"]) == (3, "infeasible")
    elif row["verdict"] == "tree":
        assert result["cost"] is not None
    else:
        assert result["status"] == "optimal"
        assert not row["cost"] or result["cost"] == Decimal(row["cost"])
