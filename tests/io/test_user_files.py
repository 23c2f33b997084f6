"""Files in the forms that people have: every row of user-files/expected.csv, and workbooks."""

import csv
import json
import os
import subprocess
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FILES = Path(__file__).with_name("user-files")
ROWS = list(csv.DictReader((FILES / "expected.csv").read_text().splitlines()))
# What answers the question about a file.
ANSWERS = {
    "zero-means-no-edge.csv": "--no-edge 0",
    "missing-edge-minus-one.csv": "--no-edge -1",
}
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def cmst(*arguments):
    command = [os.environ.get("CMST", ROOT / "build/cmst"), *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)


def solved(*arguments):
    done = cmst("solve", *arguments, "--json", "--quiet")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout, parse_float=Decimal)


def refusal(*arguments):
    done = cmst("solve", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    return done.stderr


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


def workbook(path, sheets, strings=""):
    """A number is a cell of that value, a text in <> a cell's XML, and any other text inline."""

    def cell(value):
        if not isinstance(value, str):
            return f"<c><v>{value}</v></c>"
        return value if value[0] == "<" else f'<c t="inlineStr"><is><t>{value}</t></is></c>'

    def relations(*entries):
        items = (f'<Relationship Id="{i}" Type="{RELATION}/{t}" Target="{i}"/>' for i, t in entries)
        return f"<Relationships>{''.join(items)}</Relationships>"

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", relations(("xl/book.xml", "officeDocument")))
        parts = [(f"{name}.xml", "worksheet") for name in sheets]
        archive.writestr("xl/_rels/book.xml.rels", relations(("s.xml", "sharedStrings"), *parts))
        listed = "".join(f'<sheet name="{name}" r:id="{name}.xml"/>' for name in sheets)
        archive.writestr(
            "xl/book.xml", f'<workbook xmlns:r="{RELATION}"><sheets>{listed}</sheets></workbook>'
        )
        archive.writestr("xl/s.xml", f"<sst>{strings}</sst>")
        for name, rows in sheets.items():
            data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
            archive.writestr(
                f"xl/{name}.xml",
                f'<worksheet xmlns="{MAIN}"><sheetData>{data}</sheetData></worksheet>',
            )
    return path


SITES = [["name", "x", "y"], ["S", 0, 0], ["A", 30, 40]]


def test_a_workbooks_cells_count_by_their_type(tmp_path):
    strings = "<si><r><t>Old</t></r><r><t> Mill</t></r><rPh><t>oldo</t></rPh></si>"
    rows = [
        ["from", "to", "cost"],
        ["S", '<c t="s"><v>0</v></c>', "<c><f>A1</f><v>10.199999999999999</v></c>"],
        ["S", "B", "1,5"],
        ["S", "C", 1.234],
    ]
    result = solved(workbook(tmp_path / "a.xlsx", {"Lines": rows}, strings), "-Q", "1")
    assert (result["cost"], result["edges"][0]["child"]) == (Decimal("12.934"), "Old Mill")
    rows[3][2] = "<c><f>A1</f></c>"
    error = refusal(workbook(tmp_path / "a.xlsx", {"Lines": rows}, strings), "-Q", "1")
    assert "sheet 'Lines': row 4: in column 3, the cost 'a formula that was never" in error


def test_a_sheet_is_chosen_only_if_no_other_could_be_meant(tmp_path):
    slip = [*SITES, ["B", 1, "none"]]
    book = workbook(tmp_path / "a.xlsx", {"Notes": [["Revision", 2]], "Old": SITES, "New": slip})
    assert "choose with --sheet among 'Old', 'New'" in refusal(book, "-Q", "1")
    assert solved(book, "-Q", "1", "--sheet", "old")["cost"] == 50
    assert "sheet 'New': row 4" in refusal(book, "-Q", "1", "--sheet", "3")
    assert "there are 'Notes', 'Old', 'New'" in refusal(book, "-Q", "1", "--sheet", "Next")


def test_chosen_columns_find_their_sheet(tmp_path):
    book = workbook(tmp_path / "a.xlsx", {"Old": SITES, "New": [["p", "q"], [0, 0], [3, 4]]})
    assert solved(book, "-Q", "1", "--columns", "x=p,y=q")["cost"] == 5


def test_demands_may_be_another_sheet(tmp_path):
    book = workbook(tmp_path / "a.xlsx", {"Sites": SITES, "Loads": [["name", "load"], ["A", 7]]})
    assert solved(book, "-Q", "9", "--demands", book)["edges"][0]["load"] == 7


def test_a_workbook_that_expands_past_the_limit_is_refused(tmp_path):
    shared = [['<c t="s"><v>0</v></c>'] * 200]
    book = workbook(tmp_path / "a.xlsx", {"A": shared}, f"<si><t>{'x' * 2**20}</t></si>")
    assert "past the limit of 128 MiB" in refusal(book, "-Q", "1")
    book = workbook(tmp_path / "b.xlsx", {"A": SITES}, " " * 2**27)
    assert "past the limit of 128 MiB" in refusal(book, "-Q", "1")
