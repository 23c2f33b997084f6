"""`cmst export` hands out the problem that `cmst solve` solves."""

import json
import os
import random
import subprocess
from pathlib import Path

import highspy
import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("CMST", ROOT / "build/cmst")
SITES = 'name,x,y,demand\nOSS,0,0,0\n"EOF\nEnd",3,4,0.5\n\\* a,6,9,1\nDEPOT_SECTION: é,-2,7,1.5\n'


def cmst(*arguments):
    words = [PROGRAM, *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, timeout=120, check=False)


def optimum(*arguments):
    return json.loads(cmst("solve", *arguments, "--json").stdout)["cost"]


def optimum_by_highs(path):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(solver.getObjectiveValue(), 6)


def random_instance(seed, folder):
    """With absent edges, decimals, demands of 0, and one root or two. Some have no tree."""
    draw = random.Random(seed)
    pairs = [(u, v) for v in range(9) for u in range(v) if u + 1 == v or draw.random() < 0.5]
    edges = [f"v{u},v{v},{draw.randint(1, 20) / 4 + 9 * (u < 2)}" for u, v in pairs]
    demands = [f"v{v},{draw.choice([0, 0, 0.5, 1, 1.5, 2])}" for v in range(9)]
    (folder / "edges.csv").write_text("\n".join(["from,to,cost", *edges]))
    (folder / "demands.csv").write_text("\n".join(["label,demand", *demands]))
    roots = ["--root=v0", "--root=v1"][: 1 + seed % 2]
    capacity = draw.choice([1.5, 2.25, 3, 4])
    return [folder / "edges.csv", "--demands", folder / "demands.csv", "-Q", capacity, *roots]


def export(instance, folder):
    paths = [folder / f"out.{extension}" for extension in ("vrp", "lp", "mps")]
    done = cmst("export", *instance, *(f"--output={path}" for path in paths))
    assert done.returncode == 0, done.stderr
    return paths


@pytest.mark.parametrize("seed", range(16))
def test_each_format_has_the_optimum(seed, tmp_path):
    instance = random_instance(seed, tmp_path)
    vrp, lp, mps = export(instance, tmp_path)
    cost = optimum(*instance)
    assert optimum_by_highs(lp) == optimum_by_highs(mps) == cost
    assert optimum(vrp) == (cost and round(100 * cost))


def test_a_vrp_file_reads_back_to_the_same_problem(tmp_path):
    first = export(random_instance(1, tmp_path), tmp_path)[0].rename(tmp_path / "first.vrp")
    again = export([first], tmp_path)[0]
    numbers = [path.read_text().split("TYPE : CVRP")[1].split("EOF")[0] for path in (first, again)]
    assert "NO_EDGE" in numbers[0] and numbers[0] == numbers[1]
    assert cmst("inspect", first, "--strict").stderr == ""


def test_labels_and_names_stay_text(tmp_path):
    sites = tmp_path / "EOF: a\nEnd.csv"
    sites.write_text(SITES)
    instance = [sites, "-Q", 2, "--decimals", 2]
    vrp, lp, mps = export(instance, tmp_path)
    assert optimum_by_highs(lp) == optimum_by_highs(mps) == optimum(*instance) == 18.11
    assert optimum(vrp) == 1811
    assert vrp.read_text().endswith("\n3 \\* a\n4 DEPOT_SECTION: é\n")


@pytest.mark.parametrize(
    "options, cause",
    [
        (["-o", "a.lp", "--max-degree", 2], "cannot hold max-degree"),
        (["-o", "a.vrp", "--no-crossings"], "cannot hold no-crossings"),
        (["-o", "a.vrp", "-o", "a.json"], "as .vrp, .lp or .mps"),
        (["-o", "sites.vrp"], "would overwrite the input"),
        ([], "needs -o FILE"),
    ],
)
def test_a_refusal_writes_nothing(options, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sites.vrp").write_text(SITES)
    done = cmst("export", "sites.vrp", "-Q", 2, *options)
    assert done.returncode == 2 and cause in done.stderr
    assert (os.listdir(), Path("sites.vrp").read_text()) == (["sites.vrp"], SITES)


@pytest.mark.parametrize("family", ["tc", "te"])
def test_generate_keeps_its_coordinates_and_its_costs(family, tmp_path):
    exported = []
    for options in ([], ["--coordinates"]):
        cmst("generate", "--family", family, "-n", 30, "-o", tmp_path / "made.txt", *options)
        exported.append(export([tmp_path / "made.txt"], tmp_path)[0].read_text())
    matrix, points = exported
    assert "DISPLAY_DATA_SECTION" in points
    assert matrix.split("EOF")[0] == points.split("DISPLAY_DATA_SECTION")[0]
    assert cmst("generate", "--family", "cm", "--coordinates").returncode == 2
