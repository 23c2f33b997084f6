"""Files that invite a wrong reading: every row of misread-files/expected.csv gets its verdict.

read            optimal at the row's cost
read-or-ask     that, or a refusal that names the cause and the option that settles it
read-or-refuse  that, or a refusal that names the cause
says:A|B        a notice or a refusal with one of these words
"""

import csv
import json
import os
import re
import subprocess
from decimal import Decimal
from pathlib import Path

import pytest

FILES = Path(__file__).with_name("misread-files")
CMST = Path(os.environ.get("CMST", FILES.parents[2] / "build/cmst")).resolve()
ROWS = list(csv.DictReader((FILES / "expected.csv").read_text().splitlines()))
# What a refusal must say, by the last file of the command. Any other file must be read.
CAUSES = {
    "cables-current-capacity.csv": "'current_capacity' is a current",
    "cost-turned-date.xlsx": "is a date",
    "formulas-saved-as-zero.xlsx": "never calculated",
}


def last_file(row):
    return [row["file"], *re.findall(r"\S+\.[a-z]+\b", row["options"])][-1]


@pytest.mark.parametrize("row", ROWS, ids=map(last_file, ROWS))
def test_a_file_gets_its_verdict(row):
    command = [CMST, "solve", row["file"], *row["options"].split(), "--json", "--quiet"]
    done = subprocess.run(
        command, cwd=FILES, capture_output=True, text=True, timeout=300, check=False
    )
    assert done.returncode in (0, 2), done.stderr
    result = json.loads(done.stdout, parse_float=Decimal) if done.returncode == 0 else None
    verdict, _, words = row["verdict"].partition(":")
    if verdict == "says":
        said = " ".join(result["notices"]) if result else done.stderr
        # A file's name may hold the word too.
        assert re.search(words, said.replace(row["file"], ""), re.IGNORECASE), said
    elif result:
        assert (result["status"], result["cost"]) == ("optimal", Decimal(row["cost"]))
    else:
        assert verdict != "read" and last_file(row) in CAUSES, done.stderr
        assert CAUSES[last_file(row)] in done.stderr
        assert verdict != "read-or-ask" or " --" in done.stderr
