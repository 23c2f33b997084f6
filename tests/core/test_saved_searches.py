"""Checkpoints as trees, checkpoints of release 0.1 that were wrong, and those with a cutoff."""

import json
import os
from pathlib import Path

import pytest

INSTANCE = "through.csv -Q 3 --decimals 0"


def answer(done, *keys):
    facts = json.loads(done.stdout)
    return tuple(facts[key] for key in keys)


@pytest.mark.parametrize(("name", "bound"), [("crossing-finished", 5400), ("crossing-open", 0)])
def test_an_old_tree_that_crosses_is_dropped_and_its_bound_kept(cmst, name, bound):
    line = f"solve {INSTANCE} --no-crossings --checkpoint {name}.ckpt --json"
    first = cmst(f"{line} --node-limit 0")
    assert "starts again from the root node" in first.stderr
    assert answer(first, "status", "cost", "lower_bound") == ("limit", None, bound)
    second = cmst(line)
    assert "starts again" not in second.stderr
    assert answer(second, "status", "cost") == ("optimal", 6144)
    assert all(step["cost"] != 5400 for step in json.loads(second.stdout)["history"])


def test_the_checkpoint_of_a_misread_file_opens_but_does_not_resume(cmst):
    before = Path("mercator.ckpt").read_bytes()
    assert answer(cmst("status mercator.ckpt --json"), "cost") == (14620,)
    for command in ("solve", "inspect"):
        refusal = cmst(
            f"{command} mercator.geojson -Q 3 --decimals 0 --checkpoint mercator.ckpt", 2
        )
        assert "now reads differently" in refusal.stderr
    assert Path("mercator.ckpt").read_bytes() == before


def test_only_an_old_checkpoint_of_another_problem_is_suspected_of_misreading(cmst):
    cmst(f"solve {INSTANCE} --checkpoint new.ckpt")
    assert "reads differently" not in cmst("solve through.csv -Q 3 --checkpoint new.ckpt", 2).stderr
    line = f"solve {INSTANCE} --no-crossings --algorithm cut --checkpoint crossing-open.ckpt"
    assert "reads differently" not in cmst(line, 2).stderr


def test_a_checkpoint_serves_as_a_tree(cmst):
    cmst(f"solve {INSTANCE} --checkpoint run.ckpt")
    done = cmst(f"verify {INSTANCE} run.ckpt")
    assert done.stdout.startswith("valid: cost 5400") and "order of the vertices" not in done.stderr
    assert "order of the vertices" in cmst(f"verify {INSTANCE} run.ckpt --no-crossings", 1).stderr
    started = cmst(f"solve {INSTANCE} --initial run.ckpt --node-limit 0 --json")
    assert answer(started, "cost") == (5400,)
    assert "vertices" in cmst("verify mercator.geojson run.ckpt -Q 3", 2).stderr
    assert "holds no tree" in cmst(f"verify {INSTANCE} cutoff.ckpt", 2).stderr


def test_status_writes_the_best_tree_from_any_folder(cmst):
    Path("cables.csv").write_text("capacity,price\n1,1\n3,2\n")
    rules = "--cables cables.csv --root A --root S --no-crossings"
    cmst(f"solve {INSTANCE} {rules} --checkpoint run.ckpt -o solved.csv")
    os.mkdir("elsewhere")
    os.chdir("elsewhere")
    cmst("status ../run.ckpt -o best.csv")
    os.chdir("..")
    assert Path("elsewhere/best.csv").read_text() == Path("solved.csv").read_text()
    os.rename("through.csv", "moved.csv")
    assert "through.csv" in cmst("status run.ckpt -o best.csv", 2).stderr
    assert "another instance" in cmst("status run.ckpt moved.csv -Q 3 -o best.csv", 2).stderr
    cmst(f"status run.ckpt moved.csv -Q 3 --decimals 0 {rules} -o best.json")
    cmst(f"verify moved.csv best.json -Q 3 --decimals 0 {rules}")
    assert "needs the instance" in cmst("status mercator.ckpt -o best.csv", 2).stderr


def test_a_resumed_run_keeps_its_cutoff_or_takes_a_lower_one(cmst):
    line = f"solve {INSTANCE} --checkpoint cutoff.ckpt --json"
    before = Path("cutoff.ckpt").read_bytes()
    assert before[8] == 2
    assert "cannot be higher" in cmst(f"{line} --cutoff 5000.5", 2).stderr
    assert answer(cmst(f"{line} --cutoff 0"), "status") == ("cutoff",)
    assert Path("cutoff.ckpt").read_bytes() == before
    cmst(f"{line} --node-limit 0")
    assert answer(cmst("status cutoff.ckpt --json"), "status", "cutoff") == ("stopped", 5000)
    assert answer(cmst(f"{line} --cutoff 4900"), "status", "lower_bound") == ("cutoff", 4900)
    assert answer(cmst(line), "status", "lower_bound") == ("cutoff", 4900)
    assert answer(cmst("status cutoff.ckpt --json"), "status", "cutoff") == ("cutoff", 4900)
    cmst(f"solve {INSTANCE} --checkpoint plain.ckpt")
    assert Path("plain.ckpt").read_bytes()[8] == 1
