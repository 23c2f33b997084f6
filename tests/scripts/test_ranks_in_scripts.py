"""What cmst does in a script that each rank of a launcher runs."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build" / "cmst")).absolute()
OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_btl_tcp_if_include": "lo",
}
SOLVE = "$cmst solve tiny.csv --threads 1"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tiny.csv").write_text((ROOT / "examples/tiny.csv").read_text())


def launch(*command, **variables):
    variables = os.environ | OPEN_MPI | {"cmst": str(CMST)} | variables
    words = ["mpirun", "-np", "2", *command]
    return subprocess.run(words, env=variables, capture_output=True, text=True, timeout=120)


def codes_of(script, **variables):
    """The script's exit code on each rank, and what the ranks said."""
    rank = "rank=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"
    done = launch("sh", "-c", f"{rank}; {script}; echo $? >code$rank", **variables)
    return [int(Path(f"code{rank}").read_text()) for rank in (0, 1)], done.stderr


def result(name):
    return json.loads(Path(name).read_text())


def test_each_rank_may_solve_and_verify_alone_as_often_as_it_likes():
    alone = f"{SOLVE} --alone -Q $((rank + 2))"
    script = f"{alone} && {alone} -o $rank.json && $cmst verify tiny.csv $rank.json -Q 2"
    assert codes_of(script)[0] == [0, 1]
    assert [(result(f"{r}.json")["capacity"], result(f"{r}.json")["ranks"]) for r in (0, 1)] == [
        (2, 1),
        (3, 1),
    ]


def test_ranks_with_different_arguments_are_refused():
    codes, said = codes_of(f"{SOLVE} -Q $((rank + 2)) -o tree.json")
    assert codes == [2, 2] and not Path("tree.json").exists()
    assert said.count("rank 1 has '3' where rank 0 has '2'") == 1 and "--alone" in said


def test_a_second_joint_search_is_refused():
    codes, said = codes_of(f"{SOLVE} -Q 2 -o first.json && {SOLVE} -Q 3")
    assert codes == [2, 2] and said.count("searched together before") == 1
    assert result("first.json")["ranks"] == 2


def test_each_rank_learns_how_the_joint_search_ended():
    assert codes_of(f"{SOLVE} -Q 2 --initial absent.csv")[0] == [2, 2]


def test_a_finished_search_keeps_the_ranks_that_proved_it():
    solve = [CMST, "solve", "tiny.csv", "-Q", "2", "--checkpoint", "c.ckpt", "--json"]
    proof = json.loads(launch(*solve).stdout)
    again = json.loads(subprocess.check_output(solve))
    assert (again["ranks"], again["cpu_seconds"]) == (2, proof["cpu_seconds"])


def test_without_a_script_a_result_is_printed_once():
    words = [CMST, "generate", "-n", "5"]
    assert launch(*words).stdout == subprocess.check_output(words, text=True)


def test_the_sites_choice_of_a_transport_stands():
    # Only if cmst does not override the site's file does Open MPI miss this one.
    Path("site.conf").write_text("pml = absent\n")
    done = launch(CMST, "solve", "tiny.csv", "-Q", "2", OMPI_MCA_mca_base_param_files="site.conf")
    assert done.returncode != 0 and "absent" in done.stderr
