"""The benchmark of farms with rules, on a farm of three turbines."""

import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from harness.common import ROOT
from harness.farm_contest import PEER, find_faults
from harness.farm_figures import peer_cells
from harness.results import CMST, Results, Row, read_rows
from harness.toolbox import OWN_VENV, missing_packages

PROGRAM = Path(os.environ.get("CMST", ROOT / "build" / "cmst"))
SITES = (
    "name,type,x,y\nS,substation,0,0\nA,turbine,1000,0\nB,turbine,1300,400\nC,turbine,1300,-400\n"
)
CORNERS = ("-100,-900", "2000,-900", "2000,900", "-100,900")
FILES = {
    "layouts/fork.csv": SITES,
    "layouts/fork.zones.csv": "zone,kind,x,y\n" + "".join(f"b,border,{at}\n" for at in CORNERS),
    "layouts/optiwindnet.csv": "site,capacity\nfork,3\n",
    "cable-routing/fork.csv": SITES,
    "cable-routing/c.csv": "capacity,price\n1,1\n3,2\n",
    "cable-routing/cases.csv": "case,sites,cables,max_feeders,best_known\n"
    "01,fork.csv,c.csv,1,2500\n",
}


@pytest.fixture
def benchmark(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)

    def run(*arguments):
        command = [sys.executable, ROOT / "benchmarks/benchmark_layouts.py", *arguments]
        command += ["--cmst", PROGRAM, "--data", tmp_path, "--ranks=1", "-o", tmp_path / "runs.csv"]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    return run


def test_layouts_are_run_once_as_trees_and_as_strings(benchmark):
    assert "fork/3/strings" not in benchmark("layouts", "tree").stdout
    done = benchmark("layouts")
    assert done.returncode == 0, done.stderr
    assert "fork/3/tree" not in done.stderr
    assert "| fork/3/tree | 3 | 2,000 | 2,000 | proven |" in done.stdout
    assert "| fork/3/strings | 3 | 2,300 | 2,300 | proven |" in done.stdout
    assert "no case matches 'spoon'" in benchmark("layouts", "spoon").stderr


def test_the_rows_of_other_settings_stay_and_do_not_count(benchmark, tmp_path):
    other = Row("01-fork", CMST, "auto", 2, 60, False, "optimal", 0.5, 100, 100)
    Results(tmp_path / "runs.csv").put(other)
    for _ in range(2):
        assert "| 01-fork | 3 | 3,000 |" in benchmark("cables", "--redo").stdout
    assert [row.cores for row in read_rows(tmp_path / "runs.csv")] == [2, 1]


def test_cables_are_set_against_the_best_known(benchmark):
    table = benchmark("cables").stdout
    assert "| 01-fork | 3 | 3,000 | 3,000 | proven |" in table
    assert "| 2,500 | +20.00% |" in table


def test_optiwindnet_finds_the_same_tree(benchmark):
    python = Path(os.environ.get("CMST_PEERS_PYTHON", OWN_VENV / "bin/python"))
    if not python.exists() or missing_packages(python, [PEER, "highspy"]):
        pytest.skip(f"{PEER} is not installed; see CMST_PEERS_PYTHON")
    done = benchmark("layouts", "tree", "--peer", "straight", "--python", python)
    assert "; valid: cost 2000.00" in done.stderr
    assert "| 0.00% |" in done.stdout


def test_only_a_valid_layout_below_the_bound_is_a_fault():
    own = Row("farm", CMST, "auto", 2, 60, False, "optimal", 0.5, 1000, 1000)
    valid = Row(
        "farm", PEER, "straight", 2, 60, False, "optimal", 5, 990, 990, "1; valid: cost 9.90"
    )
    refused = replace(valid, note="1; not valid: the edge from 'A' to 'B' crosses")
    assert find_faults([own, valid])
    assert not find_faults([own, refused])
    assert peer_cells(own, [refused]) == ["-1.00% (not valid)", "5.0", "10", "-"]
