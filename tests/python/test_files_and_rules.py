"""The package and the command agree."""

import csv
import io
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cmst

pytestmark = pytest.mark.filterwarnings("ignore::cmst.Notice")
ROOT = Path(__file__).resolve().parents[2]
FILES = ROOT / "tests/io/user-files"
LAYOUT = ROOT / "examples/layout"
FLAGS = {"-Q": "capacity", "-o": "output"}
SITES = "label,x,y\nHub,0,0\nA,300,400\nB,600,800\n"


def unspelt(message):
    """Without the options that it names, which each front end spells in its own way."""
    words = re.sub(r"--([a-z-]+)|-Q|-o\b", lambda flag: flag[1] or FLAGS[flag[0]], message)
    return re.sub(r'[-_=" ]', "", words)


def python(*arguments):
    path = {"PYTHONPATH": str(Path(cmst.__file__).parents[1])}
    words = [sys.executable, *arguments]
    return subprocess.run(words, env=path, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    "path", [path for path in sorted(FILES.iterdir()) if path.name != "villages.csv"], ids=str
)
def test_a_file_gives_the_commands_result_or_its_message(path, command):
    expected = command(path, "-Q", 1000)
    if isinstance(expected, str):
        with pytest.raises(ValueError) as caught:
            cmst.solve(cmst.read(path), capacity=1000)
        assert unspelt(str(caught.value)) == unspelt(expected)
        return
    result = cmst.solve(cmst.read(path), capacity=1000)
    assert (result.status, result.cost) == (expected["status"], expected["cost"])
    notices = [unspelt(notice) for notice in expected["notices"]]
    assert [unspelt(notice) for notice in result.notices[: len(notices)]] == notices


@pytest.mark.parametrize(
    "key, value",
    [("time_limit", -1), ("gap", 101), ("algorithm", "best"), ("max_degree", 0), ("root", "Z")]
    + [("decimals", 1.5), ("cables", "absent.csv"), ("output", "a.png"), ("seed", "")],
)
def test_a_bad_option_gets_the_commands_message(key, value, command):
    path = LAYOUT / "farm.csv"
    with pytest.raises(ValueError) as caught:
        cmst.solve(path, capacity=7, **{key: value})
    expected = command(path, "-Q", 7, f"--{key.replace('_', '-')}={value}")
    assert unspelt(str(caught.value)) == unspelt(expected) and "--" not in str(caught.value)


def test_the_keywords_are_the_commands_options():
    flags = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", python("-m", "cmst", "solve", "-h"), re.M)
    options = {flag.replace("-", "_") for flag in flags} - {"help", "json", "dry_run", "initial"}
    assert options == cmst.SolveOptions.__optional_keys__
    assert f'version = "{cmst.__version__}"' in (ROOT / "pyproject.toml").read_text()
    with pytest.raises(TypeError, match="unexpected keyword argument 'timelimit'"):
        cmst.solve(points=[(0, 0)], capacity=1, timelimit=1)


def test_an_instance_outlives_its_file_and_its_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("-sites.csv").write_text(SITES)
    Path("demands.csv").write_text("A,1\nB,2\n")
    instance = cmst.read("-sites.csv", demands="demands.csv", capacity=3)
    Path("-sites.csv").unlink()
    with pytest.raises(ValueError, match="-sites.csv"):
        cmst.read("-sites.csv")
    monkeypatch.chdir(ROOT)
    assert (instance.labels, instance.demands) == (["Hub", "A", "B"], [0, 1, 2])
    assert instance.points == [(0, 0), (300, 400), (600, 800)]
    assert cmst.solve(instance).cost == 1000
    assert cmst.solve(instance, capacity=2).cost == 1500
    assert cmst.solve(instance, capacity=2, demands={"A": 0.5, "B": 1.5}).cost == 1000
    assert cmst.solve(instance, demands=np.array([2, 1.5])).cost == 1500


def test_tables_need_no_file():
    frame = pd.read_csv(io.StringIO(SITES))
    for table in (frame, frame.set_index("label"), io.StringIO(SITES), io.BytesIO(SITES.encode())):
        assert cmst.solve(table, capacity=2).edges == [("Hub", "A"), ("A", "B")]
    with pytest.raises(ValueError, match="no capacity"):
        cmst.solve(cmst.read(frame))


def test_rules_from_values_are_those_from_files():
    sites = pd.read_csv(LAYOUT / "farm.csv", index_col="name")
    zones = {"border": {}, "obstacles": {}}
    for name, kind, x, y in list(csv.reader((LAYOUT / "zones.csv").read_text().splitlines()))[1:]:
        zones[kind if kind == "border" else "obstacles"].setdefault(name, []).append(
            (float(x), float(y))
        )
    rules = {"no_crossings": True, "clearance": 100, "decimals": 0}
    from_files = cmst.solve(
        LAYOUT / "farm.csv", cables=LAYOUT / "cables.csv", zones=LAYOUT / "zones.csv", **rules
    )
    from_values = cmst.solve(
        points=sites[["x", "y"]],
        labels=sites.index,
        root=["West", "East"],
        max_feeders=sites.max_feeders.dropna(),
        cables=pd.read_csv(LAYOUT / "cables.csv"),
        zones=zones,
        **rules,
    )
    assert from_values.cost == from_files.cost == 6034934
    assert from_values.to_text("csv") == from_files.to_text("csv")


def test_each_form_of_a_zone_bends_the_route():
    class Shape:
        def __init__(self, ring):
            self.__geo_interface__ = {"type": "MultiPolygon", "coordinates": [[ring]]}

    rock = [(3, 4), (2, -9), (4, -9)]
    for form in (rock, [rock], np.array(rock), {"rock": rock}, Shape(rock), [Shape(rock)]):
        (edge,) = cmst.solve(points=[(0, 0), (6, 0)], capacity=1, zones={"obstacles": form}).edges
        assert (edge.length, edge.route) == (10, [(0, 0), (3, 4), (6, 0)])


def test_each_limit_changes_the_tree():
    sites = {"points": [(0, 0), (1, 0), (-1, 0), (0, 2), (10, 0)], "capacity": 9, "decimals": 0}
    assert cmst.solve(**sites, root=[0, 4]).cost == 4
    assert cmst.solve(**sites, root=[0, 4], max_feeders=1).cost == 5
    assert cmst.solve(**sites, root=[0, 4], max_load={0: 2}).cost == 12
    assert cmst.solve(**sites, root=[0, 4], max_feeders={0: 0}).parent[1] == 4
    assert cmst.solve(**sites, root=[0, 4], max_degree=1, max_feeders=2).cost == 12


def test_the_example_draws_its_layout(tmp_path):
    printed = python(ROOT / "examples/layout.py", tmp_path / "farm.svg")
    assert re.search(r"status +optimal\ncost +6034934\n", printed)
    assert "240 mm2" in (tmp_path / "farm.svg").read_text()


def test_the_manuals_code_runs(tmp_path, monkeypatch):
    for path in LAYOUT.iterdir():
        (tmp_path / path.name).symlink_to(path)
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    exec("".join(blocks), {})
    assert (tmp_path / "layout.svg").exists()


def test_an_instance_hands_out_its_costs_and_its_capacity(tmp_path):
    edges = pd.DataFrame({"from": list("rra"), "to": list("abc"), "cost": [1.5, 2, 0.25]})
    instance = cmst.read(edges, root="r", capacity=2.5)
    no = np.inf
    costs = [[0, 1.5, 2, no], [1.5, 0, no, 0.25], [2, no, 0, no], [no, 0.25, no, 0]]
    assert (instance.labels, instance.capacity) == (list("rabc"), 2.5)
    assert instance.costs.tolist() == costs
    assert cmst.read(io.StringIO(SITES)).capacity is None

    cmst.export(instance, tmp_path / "a.vrp")
    cmst.export(costs=instance.costs, capacity=2.5, output=tmp_path / "b.vrp")
    for name in ("a.vrp", "b.vrp"):
        back = cmst.read(tmp_path / name)
        assert (back.capacity, back.demands) == (25, [0, 10, 10, 10])
        assert np.array_equal(back.costs, 100 * instance.costs)
    assert cmst.generate("tc", 5, coordinates=True).points[0] == (50, 50)


def test_detours_are_in_a_result_and_come_back_from_it():
    points = [(0, 0), (1000, -100), (1000, 100), (2000, 10), (2100, 20)]
    rules = {"capacity": 2, "decimals": 0, "no_crossings": True, "clearance": 30, "detours": True}
    found = cmst.solve(points=points, **rules)
    assert found.status == "limit"
    assert max(len(edge.route) for edge in found.edges) > 2
    assert cmst.verify(points=points, tree=found, **rules).cost == found.cost
    assert cmst.solve(points=points, initial=found, node_limit=0, **rules).cost == found.cost
    moved = [*points[:2], (1000, 130), *points[3:]]
    assert cmst.solve(points=moved, initial=found, node_limit=0, **rules).cost > found.cost
