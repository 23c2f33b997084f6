"""The limits on work, on the time of all runs and on memory, and the record of the runs."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("CMST", ROOT / "build/cmst")).resolve()


def solve(cmst, line):
    return json.loads(cmst(f"solve {line} --json --quiet").stdout)


@pytest.fixture
def hard(cmst):
    """An instance that no engine proves within these tests' limits."""
    cmst("generate -n 150 -Q 20 -o hard.txt")
    return "hard.txt"


@pytest.mark.parametrize("algorithm", ["auto", "partition", "heuristic"])
def test_a_run_that_its_work_stops_repeats_exactly(cmst, hard, algorithm):
    def outcome(limit):
        facts = solve(cmst, f"{hard} --algorithm {algorithm} --stats --work-limit {limit}")
        assert facts["status"] == "limit" and facts["cost"] > facts["lower_bound"] > 0
        work = sum(phase["work"] for phase in facts["stats"].values())
        return work, facts["nodes"], facts["lower_bound"], facts["edges"]

    first = outcome("0.15G")
    assert first == outcome("1.5e8")
    assert outcome("0")[0] < first[0] and 0.5e8 < first[0] < 1e9


def test_the_total_time_counts_the_earlier_runs(cmst, hard):
    line = f"{hard} --checkpoint c.ckpt"
    first = solve(cmst, f"{line} --work-limit 1e8")
    again = cmst(f"solve {line} --total-time {first['seconds'] / 2} --time-limit 100 --json")
    assert "has used up its --total-time" in again.stderr
    assert json.loads(again.stdout)["status"] == "limit"
    total = json.loads(again.stdout)["seconds"] + 0.2
    last = solve(cmst, f"{line} --total-time {total}")
    assert last["status"] == "limit" and last["seconds"] >= total - 1e-5


@pytest.mark.parametrize(
    "option",
    [
        "--work-limit -1",
        "--work-limit 5s",
        "--total-time soon",
        "--memory-limit 500",
        "--memory-limit 1X",
    ],
)
def test_a_limit_in_another_form_is_refused_with_an_example(cmst, option):
    assert "such as" in cmst(f"solve through.csv -Q 3 {option}", 2).stderr


def test_the_result_records_each_run_that_searched(cmst):
    cmst("generate -n 18 -Q 5 -o small.txt")
    line = "small.txt --algorithm partition --checkpoint c.ckpt"
    first = solve(cmst, f"{line} --node-limit 1 --threads 1 --seed 5")
    proof = solve(cmst, f"{line} --threads 2 --seed 6")
    assert (first["status"], proof["status"]) == ("limit", "optimal")
    assert proof["root_bound"] == first["root_bound"] > 0
    assert proof["runs"][0] == first["runs"][0]
    assert [(r["threads"], r["settings"]["seed"]) for r in proof["runs"]] == [(1, 5), (2, 6)]
    for key in ("nodes", "seconds", "cpu_seconds"):
        assert proof[key] == pytest.approx(sum(run[key] for run in proof["runs"]), abs=1e-5)
    again = solve(cmst, f"{line} --threads 1 --seed 7")
    cmst("status c.ckpt -o status.json")
    for later in (again, json.loads(Path("status.json").read_text())):
        for key in ("runs", "settings", "threads", "cpu_seconds", "root_bound"):
            assert later[key] == proof[key]


def test_the_runs_of_a_version_without_that_record_count_as_one(cmst):
    before = json.loads(cmst("status cutoff.ckpt --json").stdout)
    run, _ = solve(cmst, "through.csv -Q 3 --decimals 0 --checkpoint cutoff.ckpt")["runs"]
    assert (run["nodes"], run["ranks"], run["settings"]) == (before["nodes"], None, None)


def test_a_dry_run_changes_no_file(cmst):
    before = sorted(Path().iterdir())
    assert not cmst("solve through.csv -Q 3 --dry-run -o a.svg --checkpoint c.ckpt").stdout
    assert "-Q" in cmst("solve through.csv --dry-run", 2).stderr
    assert sorted(Path().iterdir()) == before


def solve_under(line, *wrapper):
    """The result of a run that must end normally."""
    words = [*wrapper, PROGRAM, "solve", *line.split(), "--quiet", "-o", "result.json"]
    subprocess.run(words, check=True, capture_output=True, timeout=120)
    return json.loads(Path("result.json").read_text())


def test_a_tight_budget_gives_the_same_optimum_on_fewer_threads(cmst):
    line = f"{ROOT}/instances/cm50-seed1.txt --algorithm price --threads 2"
    tight = cmst(f"solve {line} --memory-limit 60M --json")
    assert "leaves room for 1 thread, not 2" in tight.stderr
    facts = json.loads(tight.stdout)
    assert (facts["status"], facts["cost"]) == ("optimal", solve(cmst, line)["cost"])
    assert (facts["threads"], facts["settings"]["memory_limit"]) == (1, 60 << 20)


@pytest.mark.parametrize(
    "variables",
    [
        "SLURM_MEM_PER_NODE=100",
        "SLURM_MEM_PER_CPU=50 SLURM_CPUS_ON_NODE=2",
        "SLURM_MEM_PER_NODE=800 OMPI_COMM_WORLD_LOCAL_SIZE=4 CMST_SEARCHES_AT_ONCE=2",
    ],
)
def test_the_default_limit_is_a_part_of_what_the_job_has(cmst, monkeypatch, variables):
    for variable in variables.split():
        monkeypatch.setenv(*variable.split("="))
    assert "100M of memory leaves room" in cmst("solve through.csv -Q 3 --threads 8").stderr


def test_an_instance_that_needs_more_than_the_limit_stops_with_a_tree(cmst):
    cmst("generate -n 3000 --coordinates -o large.vrp")
    facts = solve_under("large.vrp --algorithm partition --memory-limit 40M --checkpoint c.ckpt")
    assert facts["status"] == "limit" and facts["cost"] > facts["lower_bound"] > 0
    assert "needs more than the 40M" in facts["notices"][0]
    assert json.loads(cmst("status c.ckpt --json").stdout)["cost"] == facts["cost"]


@pytest.mark.parametrize("limit", ["--as", "--data"])
def test_a_failed_allocation_leaves_a_checkpoint_and_a_result(cmst, limit):
    cmst("generate -n 6000 --coordinates -o large.vrp")
    line = "large.vrp --algorithm partition --threads 2 --checkpoint c.ckpt"
    facts = solve_under(line, "prlimit", f"{limit}={200 << 20}")
    assert facts["status"] == "limit" and "stopped early" in facts["notices"][0]
    saved = json.loads(cmst("status c.ckpt --json").stdout)
    assert (saved["cost"], saved["open_prefixes"]) == (facts["cost"], 1)
    cmst("verify large.vrp result.json")


def test_the_status_gives_the_time_left_as_a_range_once_there_is_evidence(cmst):
    cmst("generate -n 30 -Q 5 -o te.txt")
    line = "te.txt --algorithm partition --threads 1 --checkpoint c.ckpt --node-limit"
    keys = ("least_seconds_left", "rough_seconds_left", "most_seconds_left")
    solve(cmst, f"{line} 1")
    assert [json.loads(cmst("status c.ckpt --json").stdout)[key] for key in keys] == [None] * 3
    solve(cmst, f"{line} 100000")
    least, rough, most = (json.loads(cmst("status c.ckpt --json").stdout)[key] for key in keys)
    assert 0 < least < rough < most
