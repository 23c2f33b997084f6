"""A seeded search in one process repeats exactly, so a change that only tidies leaves these as is.

After a change that is meant to alter the search, renew the pins and review their diff:

    CMST_RENEW_PINS=1 pytest tests/released/test_pinned_runs.py
"""

import csv
import json
import os
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
TABLE = HERE / "pinned_runs.csv"
PINS = list(csv.DictReader(TABLE.read_text().splitlines()))
FIGURES = ("algorithm", "nodes", "cost", "lower_bound")


@pytest.mark.parametrize("pin", PINS, ids=lambda pin: pin["name"])
def test_a_run_repeats(run, pin):
    arguments = ["--threads", "1", *pin["arguments"].split(), "--json"]
    result = json.loads(run(HERE / "0.1/inputs", "solve", *arguments))
    found = {key: str(result[key]) for key in FIGURES}
    if "CMST_RENEW_PINS" in os.environ:
        # No change to the search may contradict what was proven.
        assert float(pin["lower_bound"]) <= result["cost"]
        assert result["lower_bound"] <= float(pin["cost"])
        pin.update(found)
        with TABLE.open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([pin, *(row.values() for row in PINS)])
    assert found == {key: pin[key] for key in FIGURES}
