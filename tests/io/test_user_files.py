"""Files in the forms that people have: every row of user-files/expected.csv."""

import csv
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest
from running import cmst, refusal, solved

FILES = Path(__file__).with_name("user-files")
ROWS = list(csv.DictReader((FILES / "expected.csv").read_text().splitlines()))
# What answers the question about a file.
ANSWERS = {
    "zero-means-no-edge.csv": "--no-edge 0",
    "missing-edge-minus-one.csv": "--no-edge -1",
}


@pytest.mark.parametrize("row", ROWS, ids=[row["file"] for row in ROWS])
def test_a_file_gives_its_cost(row):
    # No test is timed: a proof may take as long as it needs, and a good tree takes one node.
    limit = "--node-limit 1 --algorithm heuristic" if row["verdict"] == "at-most" else ""
    arguments = [FILES / row["file"], *row["options"].replace("--time-limit 5", limit).split()]
    if row["file"] in ANSWERS:
        assert row["verdict"] == "read-or-ask"
        answer = ANSWERS[row["file"]]
        assert answer in refusal(*arguments)
        arguments += answer.split()
    result = solved(*arguments)
    if row["verdict"] == "at-most":
        assert result["cost"] <= Decimal(row["cost"])
        return
    assert (result["status"], result["cost"]) == ("optimal", Decimal(row["cost"]))
    if row["verdict"] == "read-and-say":
        assert any("--decimals has no effect" in notice for notice in result["notices"])


@pytest.mark.parametrize("extension", ["geojson", "yaml"])
def test_a_map_verifies_and_starts_a_search(tmp_path, extension):
    instance = (FILES / "placemarks.kml", "-Q", "3", "--decimals", "0")
    output = tmp_path / f"tree.{extension}"
    solved(*instance, "-o", output)
    assert cmst("verify", instance[0], output, *instance[1:]).stdout.startswith(
        "valid: cost 14660,"
    )
    assert solved(*instance, "--initial", output)["cost"] == 14660


def test_a_kmz_file_is_read_as_its_kml(tmp_path):
    with zipfile.ZipFile(tmp_path / "farm.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(FILES / "placemarks.kml", "doc.kml")
    assert solved(tmp_path / "farm.kmz", "-Q", "3", "--decimals", "0")["cost"] == 14660
