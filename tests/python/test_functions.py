"""verify, inspect, status and generate, and what keeps a run's files safe in Python."""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import cmst

pytestmark = pytest.mark.filterwarnings("ignore::cmst.Notice")
LINE = {"points": [(0, 0), (3, 4), (6, 8), (0, -1)], "capacity": 2}
SITES = "label,type,x,y\nHub,root,0,0\nA,turbine,300,400\nB,turbine,600,800\n"


@pytest.fixture(autouse=True)
def in_a_folder_with_sites(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sites.csv").write_text(SITES)


def test_verify_takes_a_tree_in_any_form():
    result = cmst.solve(**LINE, output="tree.csv", checkpoint="run.ckpt")
    edges = [(1, 0), (1, 2), (3, 0)]
    for tree in (result, result.parent, edges, result.to_networkx(), "tree.csv", Path("run.ckpt")):
        verdict = cmst.verify(tree=tree, **LINE)
        assert verdict and verdict.cost == verdict["cost"] == 11 and verdict.violations == []
    verdict = cmst.verify(tree=edges, **{**LINE, "capacity": 1}, max_feeders=1, output="bad.json")
    assert not verdict and len(verdict.violations) == 2 and str(verdict).startswith("not valid")
    assert not os.path.exists("bad.json")
    with pytest.raises(TypeError, match="time_limit"):
        cmst.verify(tree=edges, **LINE, time_limit=1)


def test_inspect_checks_without_a_search():
    facts = pickle.loads(pickle.dumps(cmst.inspect("sites.csv", output="sites.svg")))
    assert (facts.roots, facts.terminals, facts.capacity) == (["Hub"], 2, None)
    assert os.path.exists("sites.svg") and not hasattr(facts, "cost")
    assert "above the capacity" in cmst.inspect(**LINE, demands=3).infeasible
    with pytest.raises(ValueError, match="initial"):
        cmst.inspect(**LINE, initial=[-1, 0, 1, 2])


def test_status_writes_the_best_tree():
    cmst.solve("sites.csv", capacity=2, checkpoint="file.ckpt", output="solved.csv")
    assert cmst.status("file.ckpt", output="best.csv").status == "optimal"
    assert Path("best.csv").read_text() == Path("solved.csv").read_text()
    cmst.solve(**LINE, checkpoint="values.ckpt")
    with pytest.raises(ValueError, match="output= needs the instance"):
        cmst.status("values.ckpt", output="best.json")
    assert cmst.status("values.ckpt", **LINE, output="best.json").cost == 11
    assert cmst.verify(tree="best.json", **LINE)


def test_generate_gives_the_commands_instance(command):
    instance = cmst.generate("cm", 12, seed=5, capacity=150, output="cm.txt")
    assert len(instance.labels) == 13
    assert cmst.solve(instance).cost == command("cm.txt")["cost"]


def test_the_search_takes_its_expert_keywords():
    instance = cmst.generate(terminals=20, capacity=4)
    result = cmst.solve(instance, algorithm="cut", stats=True, set={"multistar_cuts": False})
    assert result.stats["lp"]["pivots"] > 0 and "multistar_cuts" not in result.stats
    below = cmst.solve(instance, cutoff=result.cost - 1)
    assert (below.status, below.lower_bound) == ("cutoff", result.cost - 1)
    assert cmst.solve(instance, target=2 * result.cost).status == "limit"


def test_errors_speak_of_keywords_and_leave_labels_alone():
    with pytest.raises(ValueError, match=r"root=.*'--no-edge 0'"):
        cmst.solve("sites.csv", capacity=2, root="--no-edge 0")
    with pytest.raises(ValueError, match='checkpoint_every= needs checkpoint="FILE"'):
        cmst.solve(**LINE, checkpoint_every=1)


def test_the_settings_tell_a_warm_start_from_a_cold_one():
    def initial(tree):
        return json.loads(cmst.solve(**LINE, initial=tree).to_text("json"))["settings"]["initial"]

    assert initial(None) is None
    assert initial([-1, 0, 0, 0]) == initial(cmst.solve(**LINE)) == "(a tree in memory)"


def test_files_stay_where_they_were_named(tmp_path):
    os.mkdir("other")
    Path("other/run.ckpt").write_text("another search's")
    names = {"checkpoint": "run.ckpt", "output": "tree.json"}
    result = cmst.solve(**LINE, **names, progress=lambda _: os.chdir(tmp_path / "other"))
    assert os.listdir() == ["run.ckpt"] and Path("run.ckpt").read_text() == "another search's"
    assert cmst.status(tmp_path / "run.ckpt").cost == result.cost
    assert (tmp_path / "tree.json").exists()


@pytest.mark.parametrize("pickled", [False, True])
def test_a_result_is_never_saved_over_its_input(pickled):
    cmst.solve("sites.csv", capacity=2, output="start.json")
    result = cmst.solve("sites.csv", capacity=0.5, initial="start.json")
    result = pickle.loads(pickle.dumps(result)) if pickled else result
    os.mkdir("other")
    os.chdir("other")
    with pytest.raises(ValueError, match="would overwrite the input"):
        result.save("../sites.csv")
    result.save("sites.csv")
    with pytest.warns(cmst.Notice, match="left as it is"):
        result.save("../start.json")
    assert Path("../sites.csv").read_text() == SITES
    assert json.loads(Path("../start.json").read_text())["cost"] == 1000


@pytest.mark.parametrize("pause", [0, 0.05])
def test_python_may_exit_slowly_while_a_daemon_thread_solves(pause):
    script = f"""if True:
        import cmst, threading, time
        class Slow:
            def __del__(self, sleep=time.sleep): sleep(0.5)
        called = threading.Event()
        def progress(_):
            called.set()
            time.sleep({pause})
        options = dict(algorithm="partition", penalty="none", progress=progress)
        instance = cmst.generate(terminals=40, capacity=3)
        threading.Thread(target=cmst.solve, args=[instance], kwargs=options, daemon=True).start()
        called.wait()
        time.slow = Slow()"""
    path = {"PYTHONPATH": str(Path(cmst.__file__).parents[1])}
    done = subprocess.run([sys.executable, "-c", script], env=path, capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("tree_format", [None, "groups"])
def test_rows_are_read_as_a_files_are(tree_format):
    line = {"points": [(x, 0) for x in range(7)], "capacity": 3, "tree_format": tree_format}
    groups = [[1, 2, 3], [4, 5, 6]]
    Path("groups.txt").write_text("1 2 3\n4 5 6\n")
    for tree in (groups, [set(group) for group in groups], "groups.txt"):
        verdict = cmst.verify(tree=tree, **line)
        assert (verdict.valid, verdict.cost) == (True, 3 + 6)
    assert cmst.solve(**line, initial=groups).cost == 9


def test_the_tree_format_decides_what_rows_are():
    line = {"points": [(x, 0) for x in range(4)], "capacity": 3}
    assert cmst.verify(tree=[(0, 1, 9.5), (1, 2, {}), (0, 3, 7)], **line).cost == 5
    assert cmst.verify(tree=[1, 2, 3], tree_format="groups", **line).cost == 3
    assert not cmst.verify(tree=[[1, 2, 3]], tree_format="edges", **line)


def test_a_tree_in_memory_is_not_in_the_files_encoding():
    Path("wide.csv").write_text(SITES.replace("A,", "Å,"), encoding="utf-16-le")
    wide = {"capacity": 2, "encoding": "utf-16le"}
    for tree in ([("Hub", "Å"), ("Å", "B")], cmst.solve("wide.csv", **wide)):
        assert cmst.verify("wide.csv", tree, **wide).cost == 1000


def test_verify_names_the_likely_cause():
    verdict = cmst.verify("sites.csv", [(0, "A"), ("A", "B")], capacity=2)
    assert "(the root's label is 'Hub')" in verdict.violations[0]["message"]
    Path("cables.csv").write_text("name,capacity,price\nthin,2,7\n")
    verdict = cmst.verify("sites.csv", cmst.solve("sites.csv", cables="cables.csv"), capacity=2)
    assert "was it made with cables=" in verdict.violations[0]["message"]


def test_strict_lists_its_guesses_on_one_line():
    Path("vague.csv").write_bytes(b"label,x,y\nP,0,0\n\xc5,3,4\nB,6,8\n")
    with pytest.raises(ValueError, match=r"guess: \(1\) .* \(2\) ") as refusal:
        cmst.solve("vague.csv", capacity=2, strict=True)
    assert "\\x0a" not in str(refusal.value)


def test_a_picture_of_sites_speaks_of_no_tree():
    cmst.inspect(**LINE, output="sites.svg")
    picture = Path("sites.svg").read_text()
    assert "not searched" in picture
    assert "lower bound" not in picture and "Wider edges" not in picture


@pytest.mark.parametrize("file", ["loads.xlsx", "loads.csv"])
def test_a_table_without_demands_suggests_naming_the_column(file):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["label", "heft"], ["A", 1], ["B", 2]):
        book.active.append(row)
    book.create_sheet("Notes").append(["nothing", "here"])
    book.save("loads.xlsx")
    Path("loads.csv").write_text("label,colour,heft\nA,red,1\nB,blue,2\n")
    given = {"capacity": 2, "demands": file}
    with pytest.raises(ValueError, match="columns=.*demand=NAME"):
        cmst.solve("sites.csv", **given)
    assert cmst.solve("sites.csv", **given, columns="demand=heft").cost == 1500
