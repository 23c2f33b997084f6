"""The sbatch command that slurm/cmst-submit makes. tests/e2e runs it on a real SLURM."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest

SLURM = Path(__file__).resolve().parents[2] / "slurm"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "farm.csv").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CMST", "sh")
    monkeypatch.delenv("CMST_LAUNCHER", raising=False)


def dry_run(file, *arguments, script="cmst-submit"):
    command = [SLURM / script, file, "--dry-run", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def words(*arguments, **script):
    """What comes before the job script, and what comes after it and its two settings."""
    done = dry_run(*arguments, **script)
    assert done.returncode == 0, done.stderr
    command = shlex.split(done.stdout)
    at = command.index(str(SLURM / "cmst.sbatch"))
    return command[:at], command[at + 3 :]


def test_each_option_goes_to_its_program():
    here = os.getcwd()
    sbatch, job = words(
        "farm.csv", "-Q8", "--tasks=64", "-p", "long", "--time", "2-0", "--", "--json"
    )
    assert sbatch[-5:] == [
        "--ntasks=64",
        "--time=2-0",
        f"--output={here}/farm-Q8.log",
        "-p",
        "long",
    ]
    assert job == [f"{here}/farm-Q8", f"{here}/farm.csv", "--capacity", "8", "--json"]


@pytest.mark.parametrize(
    ("options", "tasks"),
    [
        ("", ["--ntasks=2"]),
        ("--nodes 1 --ntasks-per-core=1", ["--ntasks=2"]),
        ("--nodes 1 --ntasks-per-node 8", []),
        ("--tasks-per-node=8", []),
        ("-N4", []),
        ("--nodes=16", []),
        ("--nodes 2 --tasks 6", ["--ntasks=6"]),
    ],
)
def test_the_default_size_gives_way_to_any_other(options, tasks):
    sbatch, _ = words("farm.csv", *options.split())
    assert [word for word in sbatch if word.startswith("--ntasks=")] == tasks


def test_odd_names_stay_text():
    name = "it's $(x) 50%j &.csv"
    Path(name).touch()
    sbatch, job = words(name)
    assert job[1] == f"{os.getcwd()}/{name}"
    assert f"--output={os.getcwd()}/it's $(x) 50%%j &.log" in sbatch


def test_the_tasks_of_an_array_never_share_a_checkpoint():
    sbatch, job = words("farm.csv", "-Q", "8", "--array", "1-4", "--", "--seed", "{task}")
    assert job[0].endswith("/farm-Q8-{task}")
    assert f"--output={os.getcwd()}/farm-Q8-%a.log" in sbatch


def test_the_papers_table_takes_further_options():
    sbatch, job = words("farm.csv", "--array=2,5", "--", "--penalty=cycle", script="te41-table.sh")
    assert sbatch[-2:] == ["--array=1-5", "--array=2,5"]
    assert (
        " ".join(job[2:])
        == "--name te41-{task} --capacity 10 --algorithm partition --penalty=cycle"
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.csv"], "cannot read absent.csv"),
        (["-Q", "8"], "comes first"),
        (["farm.csv", "-Q"], "-Q needs a value"),
        (["farm.csv", "--launcher", "ssh"], "srun or mpirun"),
        (["farm.csv", "--launcher", "nowhere/mpirun"], "cannot run"),
        (["farm.csv", "--prefix", "nowhere/run"], "cannot write"),
        (["farm.csv", "--prefix", "a\\b"], "backslash"),
        (["farm.csv", "--", "--checkpoint=mine"], "--prefix"),
        (["farm.csv", "--table", "t.csv", "--array=1-3"], "makes the array itself"),
        (["farm.csv", "--table", "t.csv", "--", "--ranks=4"], "--tasks"),
        (["farm.csv", "--jobs", "3"], "needs --table"),
    ],
)
def test_a_job_that_cannot_work_is_not_submitted(arguments, cause):
    done = dry_run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
