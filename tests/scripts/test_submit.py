"""The sbatch command that slurm/cmst-submit makes. tests/e2e runs it on a real SLURM."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest

SLURM = Path(__file__).resolve().parents[2] / "slurm"
CMST = Path(os.environ.get("CMST", SLURM.parent / "build/cmst")).absolute()
SITES = "label,x,y\nroot,0,0\na,3,4\nb,6,8\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "farm.csv").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CMST", "/bin/true")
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


@pytest.mark.parametrize(
    ("options", "size"),
    [
        ("--nodes 4", ["--ntasks-per-node=1"]),
        ("--tasks 6", ["--ntasks=6"]),
        ("--ntasks-per-node=2", ["--ntasks-per-node=2"]),
    ],
)
def test_threads_get_their_cores_and_one_rank_a_node(options, size):
    sbatch, job = words("farm.csv", "--threads", "64", *options.split())
    assert [word for word in sbatch if word.startswith("--ntasks")] == size
    assert "--cpus-per-task=64" in sbatch and job[-2:] == ["--threads", "64"]


def test_the_environment_cannot_override_what_the_job_needs_but_an_option_can():
    sbatch, _ = words("farm.csv", "--signal=B:USR1@600")
    assert {"--requeue", "--open-mode=append"} <= set(sbatch)
    assert [word[-3:] for word in sbatch if word.startswith("--signal")] == ["120", "600"]


@pytest.mark.parametrize("option", ["-o farm.svg", "--output=farm.JSON", "-efarm.csv"])
def test_a_log_with_the_name_of_a_result_gets_a_warning(option):
    done = dry_run("farm.csv", *option.split())
    assert done.returncode == 0 and "will be the job's log" in done.stderr
    assert not dry_run("farm.csv", "-o", "farm.out", "--", "-o", "farm.svg").stderr


def test_inputs_are_found_from_the_jobs_own_folder():
    Path("job").mkdir()
    for name in ("cables.csv", "zones.csv", "tree.csv", "job/tree.csv"):
        Path(name).touch()
    options = [
        "--cables",
        "cables.csv",
        "--zones=zones.csv",
        "--initial",
        "tree.csv",
        "--root",
        "cables.csv",
    ]
    _, job = words("farm.csv", "--chdir", "job", "--", *options)
    here = os.getcwd()
    assert job[2:] == ["--cables", f"{here}/cables.csv", f"--zones={here}/zones.csv", *options[3:]]


def test_each_task_of_an_array_has_its_own_folder_and_outputs(monkeypatch):
    for folder in ("runs/1", "runs/3", "bin"):
        Path(folder).mkdir(parents=True)
    options = [
        "--prefix",
        "runs/{task}/x",
        "--",
        "-o",
        "tree.csv",
        "--output={task}.svg",
        "-oa.b/c",
    ]
    _, job = words("farm.csv", "--array=1-3:2%1", *options)
    assert job[2:] == ["-o", "tree-{task}.csv", "--output={task}.svg", "-oa.b/c-{task}"]
    assert "runs/2/" in dry_run("farm.csv", "--array=1-3", *options).stderr
    Path("bin/sbatch").symlink_to("/bin/true")
    monkeypatch.setenv("PATH", f"bin:{os.environ['PATH']}")
    monkeypatch.setenv("SBATCH_ARRAY_INX", "3,1")
    said = subprocess.check_output(
        [SLURM / "cmst-submit", "farm.csv", *options], stderr=subprocess.STDOUT
    )
    assert f"Progress: cmst status {os.getcwd()}/runs/3/x.ckpt\n" in said.decode()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "-Q"),
        ("-Q 2 -- --tim-limit 5", "tim-limit"),
        ("-Q 2 -- --cables absent.csv", "absent.csv"),
        ("-Q 2 -- -o absent/tree.svg", "absent"),
        ("-Q 2 --array 1,2 -- --max-degree x{task}", "task 1: --max-degree"),
        ("-Q 2 --prefix old", "capacity 1, not 2"),
    ],
)
def test_what_the_solver_would_refuse_does_not_wait_in_the_queue(monkeypatch, options, cause):
    monkeypatch.setenv("CMST", str(CMST))
    Path("farm.csv").write_text(SITES)
    subprocess.check_output([CMST, "solve", "farm.csv", "-Q1", "--checkpoint", "old.ckpt"])
    before = sorted(Path().iterdir())
    done = dry_run("farm.csv", *options.split())
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr
    assert dry_run("farm.csv", "--no-check", *options.split()).returncode == 0
    assert not dry_run("farm.csv", "-Q", "2", "--", "-o", "tree.svg").stderr
    assert sorted(Path().iterdir()) == before


def test_a_program_that_runs_only_on_the_nodes_is_submitted_unchecked(monkeypatch):
    monkeypatch.setenv("CMST", "sh")
    done = dry_run("farm.csv")
    assert done.returncode == 0 and "the check before submitting failed" in done.stderr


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
        (["farm.csv", "--threads", "all"], "takes a number"),
        (["farm.csv", "--array", "1..3"], "like 1-10"),
        (["farm{task}.csv", "--array", "7"], "cannot read farm7.csv"),
    ],
)
def test_a_job_that_cannot_work_is_not_submitted(arguments, cause):
    done = dry_run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
