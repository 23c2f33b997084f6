"""What slurm/cmst.sbatch makes of endings that the tests' SLURM cannot stage, with stand-ins."""

import fcntl
import os
import shutil
import signal
import struct
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build" / "cmst")).absolute()
# Runs the rank alone, without the launcher's options.
RANK = 'while [[ $1 != */cmst ]]; do shift; done; "$@"'
EASY = [ROOT / "instances/wind-farm.csv", "-Q", "8"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", f"{tmp_path}/bin:{os.environ['PATH']}")
    for name in [name for name in os.environ if name.startswith(("SLURM_", "CMST_LAUNCHER"))]:
        monkeypatch.delenv(name)
    stand_in("scontrol", '[[ $1 != requeue ]] || echo "$*" >>requeues')


def stand_in(name, body):
    path = Path("bin", name)
    path.write_text(f"#!/bin/bash\n{body}\n")
    path.chmod(0o755)


def start(run=1, arguments=EASY, **variables):
    variables |= {"SLURM_JOB_ID": "9", "SLURM_RESTART_COUNT": str(run - 1)}
    command = [ROOT / "slurm/cmst.sbatch", f"CMST={CMST}", "run", *arguments]
    with open("log", "w") as log:
        return subprocess.Popen(command, env=os.environ | variables, stdout=log, stderr=log)


def outcome(job):
    """The exit code, how often the job has been requeued, and the last line of this run's log."""
    code = job.wait(150)
    requeues = Path("requeues").read_text().count("\n") if Path("requeues").exists() else 0
    assert not list(Path().glob("run.9-run*"))
    return code, requeues, Path("log").read_text().splitlines()[-1]


@pytest.mark.parametrize("code", [0, 1, 2, 3, 127, 137, 143, 205])
def test_ranks_that_vanish_are_requeued_but_not_for_ever(code):
    stand_in("srun", f"echo running >$CMST_STAGE_FILE; exit {code}")
    for run in (1, 2):
        status, requeues, line = outcome(start(run))
        assert (status, requeues) == (75, run)
        assert "memory" in line and f"srun returned {code}" in line
    status, requeues, line = outcome(start(3))
    assert (status, requeues) == (1, 2)
    assert "made no progress" in line


def test_a_kill_for_memory_after_progress_is_always_requeued():
    stand_in("srun", f"{RANK}; echo running >$CMST_STAGE_FILE; exit 1")
    search = [ROOT / "instances/te40-seed1.txt", "--algorithm=partition", "--node-limit=100"]
    for run in range(1, 5):
        assert outcome(start(run, search))[:2] == (75, run)


def test_the_solvers_own_ending_counts_whatever_the_launcher_returns():
    stand_in("srun", f"{RANK} >/dev/full; exit 137")
    assert outcome(start())[:2] == (1, 0)
    stand_in("srun", f"{RANK}; exit 137")
    assert outcome(start(arguments=["absent.csv"]))[:2] == (2, 0)
    assert outcome(start())[:2] == (0, 0)


@pytest.mark.parametrize("code", [0, 1, 2, 3, 75, 127])
@pytest.mark.parametrize("stage", ["", "joining"])
def test_a_step_that_did_not_start_is_tried_again(code, stage):
    first = f"touch tried; echo {stage} >$CMST_STAGE_FILE; exit {code}"
    stand_in("srun", f"[[ -e tried ]] || {{ {first}; }}; {RANK}")
    status, requeues, line = outcome(start())
    assert (status, requeues) == (0, 0)
    assert "finished" in line and '"optimal"' in Path("run.json").read_text()
    assert Path("log").read_text().count("trying again") == 1


@pytest.mark.parametrize("code", [0, 3, 75])
def test_ranks_that_never_start_give_no_verdict_even_beside_an_old_result(code):
    Path("run.json").write_text('{"status": "optimal"}')
    stand_in("srun", f"echo >>tries; exit {code}")
    for run, ending in enumerate([(75, 1), (75, 2), (1, 2)], 1):
        status, requeues, line = outcome(start(run))
        assert (status, requeues) == ending
        assert "did not start" in line
    assert len(Path("tries").read_text()) == 2 + 3 + 4


def test_a_program_that_the_nodes_cannot_run_ends_only_a_search_that_never_began():
    stand_in("srun", "exit 127")
    assert outcome(start())[:2] == (127, 0)
    Path("run.ckpt").touch()
    assert outcome(start())[:2] == (75, 1)


def test_a_launcher_that_hangs_after_the_warning_does_not_end_the_job():
    stand_in("srun", "trap '' USR1; touch started; exec sleep 300")
    job = start(CMST_PATIENCE="0")
    while job.poll() is None and not Path("started").exists():
        time.sleep(0.01)
    job.send_signal(signal.SIGUSR1)
    assert outcome(job)[:2] == (75, 1)
    assert "srun does not end" in Path("log").read_text()


def test_a_checkpoint_in_use_ends_a_new_job_but_not_a_requeued_one():
    stand_in("srun", RANK)
    stopped = [*EASY, "--algorithm=partition", "--node-limit=1"]
    assert outcome(start(1, stopped))[0] == 0
    with open("run.ckpt.lock", "w") as lock:
        fcntl.fcntl(lock, fcntl.F_OFD_SETLK, struct.pack("hhqqi4x", fcntl.F_WRLCK, 0, 0, 0, 0))
        assert outcome(start(1, stopped))[:2] == (2, 0)
        status, requeues, line = outcome(start(2, stopped))
    assert (status, requeues) == (75, 1)
    assert "still in use" in line
    assert outcome(start(3, stopped))[0] == 0


def test_mpirun_is_told_the_size_however_the_job_was_sized():
    stand_in("mpirun", 'echo "$1 $2" >options')
    outcome(start(CMST_LAUNCHER="mpirun", SLURM_TASKS_PER_NODE="8(x2),3"))
    assert Path("options").read_text() == "-np 19\n"


@pytest.mark.parametrize(
    ("launcher", "option"), [("srun", "--cpus-per-task=8"), ("mpiexec", "--bind-to none")]
)
def test_the_threads_of_a_rank_get_its_cores(launcher, option):
    stand_in(launcher, 'echo "$*" >options')
    outcome(start(CMST_LAUNCHER=launcher, SLURM_CPUS_PER_TASK="8"))
    assert option in Path("options").read_text()


@pytest.mark.parametrize("warning", [signal.SIGUSR1, signal.SIGUSR2])
def test_the_warning_reaches_the_ranks_of_a_launcher_that_is_a_script(warning):
    save = "sleep 0.3; echo exit 75 >$CMST_STAGE_FILE; touch saved; exit 75"
    stand_in("real", f"trap '{save}' USR1; touch started; while :; do sleep 0.05; done")
    stand_in("mpirun", "real; exit")
    job = start(CMST_LAUNCHER="mpirun")
    while job.poll() is None and not Path("started").exists():
        time.sleep(0.01)
    job.send_signal(warning)
    status, requeues, line = outcome(job)
    assert (status, requeues) == (75, 1) and "saved and stopped" in line and Path("saved").exists()


def test_a_search_that_reaches_its_total_time_is_not_requeued():
    stand_in("srun", RANK)
    search = [ROOT / "instances/tc80-seed1.txt", "-Q5", "--algorithm=partition", "--total-time=0.1"]
    for run in (1, 2):
        assert outcome(start(run, search))[:2] == (0, 0)
        assert '"status": "limit"' in Path("run.json").read_text()


@pytest.mark.skipif("CMST_OPEN_MPI_5" not in os.environ, reason="CMST_OPEN_MPI_5 is not set")
def test_the_run_script_works_under_open_mpi_5():
    # This mpirun cannot be told to keep to loopback, so it gets no other network.
    apart = ["unshare", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
    if subprocess.run([*apart, "true"], capture_output=True).returncode != 0:
        pytest.skip("a network namespace needs root")
    home = os.environ["CMST_OPEN_MPI_5"]
    shutil.copytree(ROOT / "scripts", "scripts")
    with open("scripts/common.sh", "a") as common:
        common.write("need_packages() { :; }; configure() { :; }; build() { :; }\n")
    Path("build").symlink_to(CMST.parent)
    variables = {
        "PATH": f"{home}/bin:{os.environ['PATH']}",
        "LD_LIBRARY_PATH": f"{home}/lib",
        "OMPI_MCA_btl": "self,sm",
        "CMST_RANKS": "2",
    }
    command = [*apart, "scripts/run.sh", *EASY]
    done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "optimal" in done.stdout and "2 ranks" in done.stdout
