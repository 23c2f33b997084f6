"""What can be done with a result."""

import json
import pickle
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import cmst

POINTS = np.random.default_rng(1).integers(0, 1000, (16, 2))


@pytest.fixture(scope="module")
def result():
    return cmst.solve(points=POINTS, capacity=4, root=[5, 2], cables=[(2, 1, "thin"), (4, 1.5)])


def test_it_prints_and_draws(result):
    assert repr(result).startswith(f"<cmst.Result optimal: cost {result.cost}, 14 edges")
    assert "14 terminals, roots 5 and 2, capacity 4" in str(result)
    assert ElementTree.fromstring(result._repr_svg_().encode()).tag.endswith("svg")
    assert {edge.cable for edge in result.edges} == {"thin", "2"}
    assert repr(result.edges[0]).startswith("Edge(parent=5, child=")


@pytest.mark.parametrize("format", ["json", "csv", "svg", "dot", "geojson", "yaml"])
def test_it_saves_also_after_a_journey_to_another_process(result, format, tmp_path):
    copy = pickle.loads(pickle.dumps(result))
    assert [edge.as_dict() for edge in copy.edges] == [edge.as_dict() for edge in result.edges]
    result.save(tmp_path / f"a.{format}")
    copy.save(tmp_path / f"b.{format}")
    assert {path.read_text() for path in tmp_path.iterdir()} == {result.to_text(format)}


def test_saving_is_refused_as_the_command_refuses_it(tmp_path):
    table = tmp_path / "costs.csv"
    table.write_text("from,to,cost\na,b,1\n")
    result = cmst.solve(table, capacity=1, root="a", output=tmp_path / "r.json")
    assert json.loads((tmp_path / "r.json").read_text())["cost"] == 1
    for name, cause in (("costs.csv", "overwrite the input"), ("r.geojson", "needs coordinates")):
        with pytest.raises(ValueError, match=cause):
            result.save(tmp_path / name)


def test_it_converts_to_networkx(result):
    graph = result.to_networkx()
    assert nx.is_forest(graph) and nx.number_connected_components(graph) == 2
    assert graph.size("weight") == pytest.approx(result.cost)
    assert graph.nodes[5] == {"demand": 0, "root": True, "pos": tuple(POINTS[5])}
    assert nx.is_branching(result.to_networkx(directed=True))
    assert cmst.solve(graph=graph, root=[5, 2], capacity=4).cost == result.cost


def start_only(**keywords):
    """With no nodes to search, the result is the tree that the search was given."""
    return cmst.solve(**{"capacity": 4, "node_limit": 0, **keywords})


def test_a_tree_in_any_form_starts_the_search(tmp_path):
    star = [-1] + [0] * 15
    first = start_only(points=POINTS, initial=star)
    first.save(tmp_path / "star.json")
    for initial in (
        first,
        first.edges,
        first.to_networkx(),
        np.array(star),
        tmp_path / "star.json",
    ):
        moved = start_only(points=POINTS * 2, initial=initial)
        assert moved.parent == star
        assert moved.cost == pytest.approx(2 * first.cost, rel=1e-4)


@pytest.mark.parametrize("rules", [{}, {"no_crossings": True, "max_degree": 2}])
@pytest.mark.parametrize("seed", range(4))
def test_an_earlier_tree_that_no_longer_holds_is_mended(rules, seed):
    earlier = cmst.solve(points=POINTS, capacity=5, **rules)
    moved = dict(enumerate(POINTS + np.random.default_rng(seed).integers(-200, 200, POINTS.shape)))
    moved["new"] = moved.pop(seed + 1)
    now = {"points": moved, "capacity": 3, "root": [0, 9][: 1 + seed % 2], **rules}
    mended = start_only(**now, initial=earlier)
    assert "the earlier tree is not valid here, and was mended" in mended.notices
    assert start_only(**now, initial=mended.edges).cost == mended.cost
    assert cmst.solve(**now, initial=earlier).cost == cmst.solve(**now).cost


def test_an_earlier_tree_makes_nothing_feasible():
    earlier = cmst.solve(points=POINTS[:4], capacity=3)
    now = cmst.solve(points=POINTS[:4], demands=[2] * 3, capacity=3, max_feeders=2, initial=earlier)
    assert now.status == "infeasible"
