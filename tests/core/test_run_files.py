"""No file of a run is written over another, by whatever name."""

import json
import os
import shutil
from pathlib import Path

import pytest

SOLVE = "solve through.csv -Q 3 --decimals 0"
INPUTS = {
    "--demands": "label,demand\n" + "".join(f"{label},1\n" for label in "ABCDEF"),
    "--cables": "capacity,price\n3,1\n",
    "--zones": "zone,kind,x,y\nZ,obstacle,0,900\nZ,obstacle,9,900\nZ,obstacle,9,909\n",
}


@pytest.mark.parametrize("name", ["run", "run.tmp", "run.prev", "run.lock"])
def test_a_checkpoint_and_its_side_files_never_replace_an_input(cmst, name):
    cmst(f"{SOLVE} -o tree.json")
    texts = {"instance": Path("through.csv").read_text(), **INPUTS}
    for option, text in {**texts, "--initial": Path("tree.json").read_text()}.items():
        Path(name).write_text(text)
        line = f"solve {name} -Q 3" if option == "instance" else f"{SOLVE} {option} {name}"
        assert "would overwrite the input" in cmst(f"{line} --checkpoint ./run", 2).stderr
        assert Path(name).read_text() == text


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize(
    "command", [SOLVE, "inspect through.csv", "verify through.csv t.json -Q 3"]
)
def test_an_output_never_replaces_an_input(cmst, link, command):
    cmst(f"{SOLVE} -o t.json")
    Path("cables.csv").write_text(INPUTS["--cables"])
    for number, name in enumerate(["through.csv", "cables.csv"]):
        before = Path(name).read_text()
        link(name, f"{number}.svg")
        refusal = cmst(f"{command} --cables cables.csv -o {number}.svg", 2)
        assert "would overwrite the input" in refusal.stderr and Path(name).read_text() == before


def test_an_output_never_replaces_an_included_file(cmst):
    cmst(f"{SOLVE} -o farm.yaml")
    Path("system.yaml").write_text("wind_farm: !include farm.yaml\n")
    assert "would overwrite the input" in cmst("solve system.yaml -Q 3 -o farm.yaml", 2).stderr


def test_outputs_and_the_checkpoint_keep_apart_also_before_they_exist(cmst):
    os.symlink("a.json", "a.csv")
    assert "are one file" in cmst(f"{SOLVE} -o a.json -o a.csv", 2).stderr
    os.symlink(".", "here")
    assert "the checkpoint" in cmst(f"{SOLVE} --checkpoint a.json -o here/a.json", 2).stderr
    os.symlink("run.prev", "b.json")
    assert "the checkpoint" in cmst(f"{SOLVE} --checkpoint run -o b.json", 2).stderr
    assert not any(map(os.path.exists, ["a.json", "run", "run.prev"]))
    cmst(f"{SOLVE} -o a.json -o ./a.json")


def test_the_initial_tree_is_replaced_by_a_tree_but_not_by_none(cmst):
    cmst("solve through.csv -Q 1 --decimals 0 -o best.json")
    cmst(f"{SOLVE} --initial best.json -o best.json")
    before = Path("best.json").read_text()
    assert json.loads(before)["cost"] == 5400
    done = cmst(f"{SOLVE} --max-feeders 1 --initial best.json -o ./best.json -o other.json", 3)
    assert "best.json is left as it is" in done.stderr and Path("best.json").read_text() == before
    assert json.loads(Path("other.json").read_text())["status"] == "infeasible"


def test_a_checkpoint_that_is_only_read_is_no_output(cmst):
    shutil.copy("crossing-open.ckpt", "saved.json")
    cmst(f"{SOLVE} --initial saved.json -o saved.json", 2)
    cmst("verify through.csv saved.json -Q 3 -o saved.json", 2)
    cmst(f"{SOLVE} --checkpoint own.json")
    assert "the checkpoint" in cmst("status own.json -o own.json", 2).stderr
