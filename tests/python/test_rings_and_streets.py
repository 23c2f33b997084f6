"""Rings and junctions, from the command and from Python, through every output and back."""

import csv
import itertools
import json
import math
import os
import subprocess
from pathlib import Path

import networkx
import pytest

import cmst

ROOT = Path(__file__).resolve().parents[2]
FARM = ROOT / "examples/layout"
NO_LIMITS = ["--columns", "max_feeders=none"]
STREETS = ROOT / "examples/streets"
TINY = [ROOT / "examples/tiny.csv", "-Q", "2", "--decimals", "0"]


def run(*arguments):
    program = os.environ.get("CMST", ROOT / "build/cmst")
    return subprocess.run([program, *map(str, arguments)], capture_output=True, text=True)


def faults(tmp_path, tree, *options):
    path = tmp_path / "tree.json"
    path.write_text(json.dumps(tree))
    done = run("verify", TINY[0], path, *TINY[1:], "--json", *options)
    return [violation["kind"] for violation in json.loads(done.stdout)["violations"]]


def test_a_ring_costs_its_edges_and_its_closing_edge(command):
    result = command(*TINY, "--rings", "--feeder-cost", "10")
    assert (result["status"], result["cost"]) == ("optimal", 389 + 4 * 10)
    assert result["cost_by_kind"] == {"edges": 389, "feeder_cost": 40}
    assert len(result["edges"]) == 4
    assert result["closing_edges"] == [
        {"parent": "S", "child": "B", "cost": 95, "load": 0},
        {"parent": "S", "child": "D", "cost": 70, "load": 0},
    ]
    assert "closing_edges" not in command(*TINY)


def test_a_lone_terminal_has_two_cables(command):
    assert command(TINY[0], "-Q", "1", "--decimals", "0", "--rings")["cost"] == 2 * 266


@pytest.mark.parametrize(("limit", "cost"), [("4", 389), ("min", 389), ("3", None)])
def test_a_limit_on_feeders_counts_both_ends(command, limit, cost):
    assert command(*TINY, "--rings", "--max-feeders", limit)["cost"] == cost


def test_every_output_has_the_closing_edges_and_is_read_back(command, tmp_path):
    rules = ["--zones", FARM / "zones.csv", "--cables", FARM / "cables.csv", "--no-crossings"]
    rules += ["--clearance", "20", "--rings", *NO_LIMITS]
    trees = [tmp_path / f"rings.{form}" for form in ("json", "csv", "geojson", "yaml")]
    outputs = [f"--output={path}" for path in (*trees, tmp_path / "r.svg", tmp_path / "r.dot")]
    result = command(FARM / "farm.csv", *rules, *outputs, "--gap", "5")
    closing, edges = result["closing_edges"], result["edges"] + result["closing_edges"]
    assert sum(edge["cost"] for edge in edges) == pytest.approx(result["cost"])
    assert len({edge["cable"] for edge in edges}) == 1
    rows = list(csv.DictReader(trees[1].read_text(encoding="utf-8-sig").splitlines()))
    assert [row["child"] for row in rows if row["closing"] == "true"] == [
        edge["child"] for edge in closing
    ]
    assert (tmp_path / "r.svg").read_text().count('stroke-dasharray="7 6"') == len(closing) + 1
    assert (tmp_path / "r.dot").read_text().count("closing=true") == len(closing)
    for tree in trees:
        done = run("verify", FARM / "farm.csv", tree, *rules, "--json", "--as-drawn")
        verdict = json.loads(done.stdout)
        assert (verdict["violations"], verdict["cost"]) == ([], result["cost"]), tree
        assert len(verdict["closing_edges"]) == verdict["subtrees"] == len(closing)
    again = command(FARM / "farm.csv", *rules, "--initial", trees[1], "--node-limit", "0")
    assert again["cost"] <= result["cost"]
    kept = command(FARM / "farm.csv", *rules, "--links", trees[0], "--gap", "5")
    assert all(edge["kept"] for edge in kept["closing_edges"])


def test_rings_may_take_detours(command, tmp_path):
    rules = [FARM / "farm.csv", "-Q", "4", *NO_LIMITS, "--rings", "--clearance", "150"]
    rules += ["--no-crossings", "--zones", FARM / "zones.csv"]
    straight = command(*rules)
    tree = tmp_path / "bent.json"
    bent = command(*rules, "--detours", "--work-limit", "1e9", "--threads", "1", "-o", tree)
    assert bent["lower_bound"] <= bent["cost"] <= straight["cost"]
    cables = bent["edges"] + bent["closing_edges"]
    assert sum(edge["cost"] for edge in cables) == pytest.approx(bent["cost"])
    done = run("verify", rules[0], tree, *rules[1:], "--detours", "--json")
    assert (done.returncode, json.loads(done.stdout)["cost"]) == (0, bent["cost"])


def test_verify_finds_what_is_wrong_with_rings(tmp_path):
    strings = [["S", "A"], ["A", "B"], ["S", "C"], ["C", "D"]]
    closed = [*strings, ["B", "S"], ["D", "S"]]
    assert faults(tmp_path, {"edges": strings, "cost": 389}, "--rings") == []
    assert faults(tmp_path, {"edges": closed[::-1], "cost": 389}, "--rings") == []
    assert faults(tmp_path, {"groups": [["A", "B"], ["D", "C"]], "cost": 389}, "--rings") == []
    assert faults(tmp_path, {"edges": closed}) == ["cycle", "cycle"]
    assert faults(tmp_path, {"edges": closed[:-1]}, "--rings") == ["rings"]
    assert faults(tmp_path, {"edges": strings, "closing_edges": []}, "--rings") == ["rings"] * 2
    assert faults(tmp_path, {"edges": [*closed, ["S", "B"]]}, "--rings") == ["repeated-edge"]
    branched = [["S", "A"], ["A", "B"], ["A", "C"], ["S", "D"]]
    assert faults(tmp_path, {"edges": branched}, "--rings", "-Q", "3") == ["rings"]
    # Only the closing edge from C to S crosses another, that from B to D.
    crossed = {"groups": [["A", "C"], ["D", "B"]]}
    assert faults(tmp_path, crossed, "--rings") == []
    assert "no-crossings" in faults(tmp_path, crossed, "--rings", "--no-crossings")


@pytest.mark.parametrize(
    ("option", "refusal"),
    [("--algorithm=cut", "cannot honour rings"), ("--certificate=c.txt", "under rings")],
)
def test_what_cannot_do_rings_says_so(command, option, refusal):
    assert refusal in command(*TINY, "--rings", option)


def test_a_search_for_rings_resumes(command, tmp_path):
    farm = [
        FARM / "farm.csv",
        "-Q",
        "6",
        *NO_LIMITS,
        "--rings",
        "--no-crossings",
        "--set",
        "heuristic=off",
    ]
    saved = [*farm, "--checkpoint", tmp_path / "rings.ckpt"]
    assert command(*saved, "--work-limit", "1e6", "--threads", "1")["status"] == "limit"
    resumed = command(*saved, "--threads", "2")
    assert (resumed["status"], resumed["cost"]) == ("optimal", command(*farm)["cost"])


def test_rings_reach_the_optimum_of_cvrplib(command):
    path = Path(os.environ.get("CMST_DATA", "/")) / "vrplib/E-n13-k4.vrp"
    if not path.exists():
        pytest.skip("CMST_DATA has no vrplib")
    result = command(path, "--rings")
    assert (result["status"], result["cost"]) == ("optimal", 247)


def test_python_has_the_closing_edges():
    points = {"S": (0, 0), "A": (3, 0), "B": (3, 4), "C": (0, -9)}
    options = {"points": points, "root": "S", "capacity": 2, "rings": True}
    result = cmst.solve(**options)
    assert (result.cost, result.closing_edges) == (30, [("S", "B"), ("S", "C")])
    assert result.to_networkx(directed=True).size(weight="cost") == 30
    assert list(result.to_dataframe()["closing"]) == [0, 0, 1, 0, 1]
    assert result.gradient[3] == pytest.approx([0, -2])
    assert cmst.verify(tree=result, **options).cost == 30
    assert cmst.solve(**options, initial=result).cost == 30


def town():
    """A grid of streets, with houses at some corners."""
    graph = networkx.grid_2d_graph(5, 4)
    for number, (u, v) in enumerate(graph.edges):
        graph.edges[u, v]["weight"] = 1 + number * 7 % 5
    networkx.set_node_attributes(graph, {node: node for node in graph}, "pos")
    return graph, dict.fromkeys([(4, 0), (4, 3), (2, 2), (0, 3), (3, 3)], 1)


@pytest.mark.parametrize("rings", [False, True])
@pytest.mark.parametrize("junctions", ["zero", "unlisted"])
def test_cables_take_the_shortest_paths_of_a_graph(junctions, rings):
    graph, houses = town()
    demands = houses if junctions == "unlisted" else dict.fromkeys(graph, 0) | houses
    options = {"root": (0, 0), "capacity": 3, "rings": rings}
    result = cmst.solve(graph=graph, demands=demands, junctions=junctions, **options)
    sites = [(0, 0), *houses]
    assert sorted(result.labels) == sorted(sites)
    between = networkx.Graph()
    for u, v in itertools.combinations(sites, 2):
        between.add_edge(u, v, weight=networkx.dijkstra_path_length(graph, u, v))
    assert result.cost == cmst.solve(graph=between, **options).cost
    for edge in [*result.edges, *result.closing_edges]:
        assert (edge.path[0], edge.path[-1]) == edge
        assert networkx.path_weight(graph, edge.path, "weight") == edge.cost
        assert edge.route == edge.path
    assert "Street" in result.to_text("svg")
    assert cmst.verify(tree=result, graph=graph, demands=demands, junctions=junctions, **options)


def test_a_file_takes_its_demands_from_python():
    houses = dict.fromkeys(["j1", "j2", "j3"], 0) | dict.fromkeys(["H1", "H2", "H3", "H4"], 1)
    streets = cmst.read(STREETS / "streets.csv", root="Station", demands=houses, junctions="zero")
    assert streets.labels == ["Station", "H1", "H2", "H3", "H4"]
    assert cmst.solve(streets, capacity=3).cost == 235


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bare.txt", "1 2 5\n2 3 1\n2 4 2\n"),
        ("roads.gr", "p edge 4 3\ne 1 2 5\ne 2 3 1\ne 2 4 2\n"),
        ("graph.stp", "SECTION Graph\nNodes 4\nE 1 2 5\nE 2 3 1\nE 2 4 2\nEND\nEOF\n"),
        ("graph.edgelist", "1 2 {'weight': 5}\n2 3 {'weight': 1}\n2 4 {'weight': 2}\n"),
    ],
)
def test_each_list_of_edges_may_have_junctions(command, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    (tmp_path / "demands.csv").write_text("name,demand\n3,1\n4,1\n")
    options = ["--demands", tmp_path / "demands.csv", "--junctions", "unlisted", "-Q", "2"]
    result = command(tmp_path / name, *options, "-o", tmp_path / "tree.csv")
    assert [edge["path"] for edge in result["edges"]] == [["1", "2", "3"], ["3", "2", "4"]]
    assert (result["cost"], result["rules"]) == (9, {"junctions": "unlisted"})
    assert "3 > 2 > 4" in (tmp_path / "tree.csv").read_text()
    assert run("verify", tmp_path / name, tmp_path / "tree.csv", *options).returncode == 0


def test_steinlibs_terminals_are_the_sites(command, tmp_path):
    graph = "SECTION Graph\nNodes 4\nE 1 2 5\nE 2 3 1\nE 2 4 2\nEND\n"
    (tmp_path / "g.stp").write_text(graph + "SECTION Terminals\nT 1\nT 4\nEND\nEOF\n")
    assert command(tmp_path / "g.stp", "--junctions", "unlisted", "-Q", "2")["cost"] == 7


def test_cables_are_priced_by_the_length_of_their_paths(command, tmp_path):
    (tmp_path / "cables.csv").write_text("capacity,price\n1,1\n3,1.5\n")
    options = ["--demands", STREETS / "houses.csv", "--junctions", "unlisted"]
    result = command(STREETS / "streets.csv", *options, "--cables", tmp_path / "cables.csv")
    assert math.isclose(result["cost"], 60 + 1.5 * 100 + 25 + 50)


def test_a_stranded_site_is_named_but_a_stranded_junction_does_no_harm(tmp_path):
    (tmp_path / "streets.csv").write_text("from,to,length\nS,j,1\nj,A,1\nk,B,1\n")
    for houses, code in (("A,1\n", 0), ("A,1\nB,1\n", 3)):
        (tmp_path / "houses.csv").write_text("name,demand\n" + houses)
        options = ["--demands", tmp_path / "houses.csv", "--junctions", "unlisted", "-Q", "2"]
        done = run("solve", tmp_path / "streets.csv", *options)
        assert done.returncode == code
    assert "'B' cannot reach the root 'S': the network is in several pieces" in done.stderr


def test_junctions_say_what_they_need(command):
    streets = [STREETS / "streets.csv", "-Q", "3", "--junctions"]
    houses = ["--demands", STREETS / "houses.csv"]
    assert "give those with --demands" in command(*streets, "unlisted")
    assert "'j1' is missing; --junctions unlisted" in command(*streets, "zero", *houses)
    assert "does not go with" in command(*streets, "unlisted", *houses, "--no-crossings")
    assert "needs a list of edges" in command(*TINY, "--junctions", "zero")
