"""How many threads a run gets, and that its files do not depend on their number."""

import json
import os
import subprocess
from pathlib import Path

import pytest

PROGRAM = Path(os.environ.get("CMST", Path(__file__).parents[2] / "build/cmst")).resolve()
SLURM = ("SLURM_CPUS_ON_NODE", "SLURM_CPUS_PER_TASK", "SLURM_STEP_NUM_TASKS")


@pytest.fixture(autouse=True)
def tiny(cmst, monkeypatch):
    for name in SLURM:
        monkeypatch.delenv(name, raising=False)
    cmst("generate -n 6 -Q 2 -o tiny.txt")


def solve(cmst, line):
    return json.loads(cmst(f"solve {line} --json --quiet").stdout)


def test_the_default_follows_the_affinity(cmst):
    cores = os.sched_getaffinity(0)
    assert 1 <= solve(cmst, "tiny.txt")["threads"] <= len(cores)
    os.sched_setaffinity(0, {min(cores)})
    try:
        assert solve(cmst, "tiny.txt")["threads"] == 1
        assert solve(cmst, "tiny.txt --threads 5")["threads"] == 5
    finally:
        os.sched_setaffinity(0, cores)


@pytest.mark.parametrize(
    ("environment", "threads"),
    [
        ({"OMPI_COMM_WORLD_RANK": 0, "OMPI_COMM_WORLD_SIZE": 1}, 1),
        ({"SLURM_STEP_NUM_TASKS": 1}, 1),
        ({"SLURM_STEP_NUM_TASKS": 1, "SLURM_CPUS_PER_TASK": 3}, 3),
        ({"SLURM_CPUS_ON_NODE": 1}, 1),
    ],
)
def test_a_launcher_sets_the_default(cmst, monkeypatch, environment, threads):
    for name, value in environment.items():
        monkeypatch.setenv(name, str(value))
    assert solve(cmst, "tiny.txt")["threads"] == threads


def test_no_threads_are_refused(cmst):
    assert "--threads is a whole number from 1" in cmst("solve tiny.txt --threads 0", 2).stderr


def test_a_batch_divides_the_cores_among_the_runs_that_it_makes_at_once(cmst):
    def threads(options):
        Path("cases.csv").write_text("file\ntiny.txt\n")
        table = f"table{len(options)}"
        cmst(f"batch cases.csv -o {table}.csv {options}")
        return {json.loads(p.read_text())["threads"] for p in Path(f"{table}.runs").glob("*.json")}

    cores = solve(cmst, "tiny.txt")["threads"]
    assert threads("") == {cores}
    assert threads("--vary seed=1,2") == {max(cores // 2, 1)}
    assert threads("--vary seed=1,2 --jobs 1") == {cores}
    assert threads("--threads 3") == {3}


@pytest.mark.parametrize("algorithm", ["cut", "price"])
def test_a_certificate_grows_over_runs_with_other_threads(cmst, algorithm):
    cmst("generate --family cm -n 40 -Q 200 --seed 2 -o cm.txt")
    line = f"cm.txt --algorithm {algorithm} --checkpoint c.ckpt --certificate c.cert"
    solve(cmst, f"{line} --threads 3 --work-limit 0.1G")
    solve(cmst, f"{line} --threads 1 --node-limit 2")
    result = solve(cmst, f"{line} --threads 4 --node-limit 20")
    check = [PROGRAM.with_name("cmst-check"), "cm.txt", "c.cert"]
    verdict = subprocess.run(check, capture_output=True, text=True, check=True).stdout
    assert verdict == f"cost {result['cost']}\nlower bound {result['lower_bound']}\n"
