"""cmst-simulate proves what the solver proves, and its books add up. No test rests on speed."""

import json
import os
import random
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build" / "cmst")).absolute()
SIMULATE = CMST.with_name("cmst-simulate")
SITES = ["sites.csv", "", "5"]

pytestmark = pytest.mark.skipif(not SIMULATE.exists(), reason="cmst-simulate is not built")


def write_sites(count):
    draw = random.Random(1).randrange
    rows = [f"s{site},{draw(1000)},{draw(1000)}\n" for site in range(count)]
    Path("sites.csv").write_text("label,x,y\nroot,0,0\n" + "".join(rows))


@pytest.fixture(autouse=True)
def solved(tmp_path, monkeypatch):
    """Writes sites.csv and its optimal tree best.json, and gives that result."""
    monkeypatch.chdir(tmp_path)
    write_sites(20)
    command = [CMST, "solve", "sites.csv", "-Q", "5", "--quiet", "-o", "best.json"]
    subprocess.run(command, check=True, capture_output=True)
    return json.loads(Path("best.json").read_text())


def run(*words):
    return subprocess.run([SIMULATE, *words], capture_output=True, text=True, timeout=300)


def simulate(*words):
    done = run(*words)
    assert done.returncode == 0, done.stderr
    lines = [line[2:-2].split(" | ") for line in done.stdout.splitlines() if line.startswith("| ")]
    return [dict(zip(lines[0], cells, strict=True)) for cells in lines[1:]]


def value(cell):
    return float(cell.rstrip("% s"))


def digits(cost):
    """The same for a cost in the user's units and in the solver's."""
    return str(cost).replace(".", "").strip("0")


def test_partition_searches_the_same_nodes_on_any_number_of_ranks(solved):
    alone, *runs = simulate(*SITES, "best.json", "4", "40")
    assert (alone["Ranks"], alone["Efficiency"], alone["First split"]) == ("1", "100.0%", "never")
    for row in runs:
        assert digits(row["Cost"]) == digits(solved["cost"])
        assert row["Nodes"] == alone["Nodes"]
        assert value(row["First split"]) <= value(row["Simulated"])
        assert int(row["Messages"]) > int(alone["Messages"])


def test_ranks_work_side_by_side_in_simulated_time():
    # The stretch charges 100 s by the count of nodes, beside which processor time is nothing.
    nodes = simulate(*SITES, "best.json", "1")[0]["Nodes"]
    (row,) = simulate(f"--alone=0.001,{nodes}", *SITES, "best.json", "4x100000")
    assert 25 <= value(row["Simulated"]) < 30
    assert value(row["Efficiency"]) == pytest.approx(2500 / value(row["Simulated"]), abs=0.1)
    assert value(row["Searching"]) == pytest.approx(value(row["Efficiency"]), abs=3)


@pytest.mark.parametrize("algorithm", ["auto", "cut", "price"])
def test_each_engine_proves_the_optimum_from_no_tree(solved, algorithm):
    (row,) = simulate(f"--algorithm={algorithm}", "--alone=1,1", *SITES, "", "3")
    assert digits(row["Cost"]) == digits(solved["cost"])
    assert value(row["Searching"]) > 0


def test_threads_count_as_cores_and_search_the_same_nodes():
    alone, row = simulate("--threads=4", *SITES, "best.json", "3")
    assert (alone["Threads"], row["Threads"], row["Nodes"]) == ("1", "4", alone["Nodes"])
    assert value(row["Efficiency"]) == pytest.approx(100 * value(row["Speed-up"]) / 12, abs=0.6)


@pytest.mark.parametrize("seats", [0, 1])
def test_a_time_limit_ends_long_steps_and_ranks_without_a_seat_sleep(seats):
    write_sites(150)
    options = ["--algorithm=auto", "--alone=1,1", f"--assistants={seats}", "--time-limit=0.05"]
    (row,) = simulate(*options, "sites.csv", "", "20", "", "16")
    assert row["Efficiency"] == "-"
    assert (value(row["Assisting"]) > 0) == (seats > 0)
    assert value(row["Assisting"]) < 100 * (seats + 1) / 16


@pytest.mark.parametrize(
    ("words", "telltale"),
    [
        (["0"], "RANKS"),
        (["4xlong"], "STRETCH"),
        (["4", "--alone=3"], "NODES"),
        (["4", "--algorithm=magic"], "magic"),
        (["4", "--memory=0.001"], "outgrow"),
        ([], "usage"),
    ],
)
def test_errors_name_their_cause(words, telltale):
    done = run(*SITES, "", *words)
    assert done.returncode == 1 and telltale in done.stderr
