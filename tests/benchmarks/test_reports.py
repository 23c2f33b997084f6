"""The scripts that make lists for `cmst batch`, and that read its tables."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import report
from harness.common import ROOT
from harness.comparison import compare, read_table

PROGRAM = Path(os.environ.get("CMST", ROOT / "build" / "cmst")).absolute()
OURS = """name,capacity,seed,optimum,paper,status,cost,lower_bound,seconds
a_1,3,1,100,6,optimal,100,100,1
a_1,3,2,100,6,optimal,100,100,4
b|2,3,1,200,,limit,200,190,60
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ours.csv").write_text(OURS)
    Path("mine.csv").write_text("Name;Q;Seconds;Cost\na_1;3;0.5;100\nb|2;3;9;200\n")


def script(name, *words):
    command = [sys.executable, ROOT / "benchmarks" / name, *words]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_method_is_a_table_or_a_column():
    done = script("report.py", "ours.csv", "My method=mine.csv", "--times", "paper")
    assert done.returncode == 0, done.stderr
    assert "| Case | Known | Cost | Bound | ours, s | paper, s | My method, s |" in done.stdout
    assert "| a_1/3 | 100 | 100 | 100 | 2.000 | 6.000 | 0.500 |" in done.stdout
    assert r"| b\|2/3 | 200 | 200 | 190 | gap 5.00% | no proof | 9.000 |" in done.stdout
    assert "| ours | 1 of 2 | 2.000 | 2.000 | 65.000 | 2.50% | 5.00% |" in done.stdout
    latex = script("report.py", "ours.csv", "--latex", "--by", "seed").stdout
    assert r"a\_1/3 & 100 & 100 & 100 & 1.000 & 4.000 \\" in latex
    assert r"gap 5.00\% & -" in latex


def test_the_profile_has_the_ratios_to_the_fastest(monkeypatch):
    drawn = []
    monkeypatch.setattr(report, "draw", lambda _, curves, *__, **___: drawn.extend(curves))
    report.draw_profile(compare(list(map(read_table, ["ours.csv", "mine.csv"])), [], [], []), *"ab")
    assert drawn == [("ours", [pytest.approx(4)]), ("mine", [1, 1])]


@pytest.mark.parametrize(
    ("old", "new", "code", "cause"),
    [
        ("200,190", "210,201", 1, "bound 201.0 is above 200"),
        ("200,190", "199,190", 1, "below the optimum"),
        ("limit", "error", 1, "status error"),
        ("2,100,6", "2,100,7", 2, "differ in 'paper'"),
    ],
)
def test_what_cannot_be_right_is_reported(old, new, code, cause):
    Path("ours.csv").write_text(OURS.replace(old, new))
    done = script("report.py", "ours.csv")
    assert (done.returncode, cause in done.stderr) == (code, True)


def test_generated_cases_become_a_list():
    cases = ["cm9-seed1/150", "far:kw:3-8-seed1", "grid:unit:4+feeders+cables+zones-8-seed1"]
    assert script("list_cases.py", *cases, "--into", "new", "--cmst", PROGRAM).returncode == 0
    subprocess.run([PROGRAM, "batch", "new/cases.csv", "-o", "new.csv"], check=True)
    assert "| new | 3 of 3 |" in script("report.py", "new.csv").stdout


def test_a_peers_layout_is_verified_and_set_against_ours():
    sites = "name,type,x,y\nS,substation,0,0\nA,turbine,10,0\nB,turbine,13,4\nC,turbine,13,-4\n"
    corners = ("-1,-9", "20,-9", "20,9", "-1,9")
    Path("fork.csv").write_text(sites)
    Path("z.csv").write_text("zone,kind,x,y\n" + "".join(f"b,border,{at}\n" for at in corners))
    Path("c.csv").write_text(
        "case,file,zones,capacity,max-degree,decimals\nf,fork.csv,z.csv,3,,2\n"
    )
    subprocess.run([PROGRAM, "batch", "c.csv", "-o", "t.csv", "--time-limit=9"], check=True)
    # It stands for a Python that has OptiWindNet, whose result is stored already.
    Path("python").write_text("#!/bin/sh\n")
    Path("python").chmod(0o755)
    stored = Path(f"t.runs/{read_table('t.csv').rows[0]['run']}.straight-highs-1.json")
    options = [
        "--cmst",
        PROGRAM,
        "--data=.",
        "--methods=straight",
        "--python",
        Path.cwd() / "python",
    ]
    for edges, cells in (
        (["SA", "AB", "BC"], "+15.00% |"),
        (["SA", "AB"], "+15.00% (not valid) |"),
    ):
        result = {"status": "optimal", "seconds": 5, "length": 23, "edges": list(map(list, edges))}
        stored.write_text(json.dumps(result))
        assert f"| {cells} 5.00 |" in script("benchmark_optiwindnet.py", "t.csv", *options).stdout
