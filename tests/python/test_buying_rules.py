"""Fixed costs, the choice of roots and links as Python values, and in checkpoints and pictures."""

import networkx
import pandas
import pytest

import cmst

# Two roots at the ends of a row of three terminals.
ROW = {
    "points": {"W": (0, 0), "E": (40, 0), "a": (10, 0), "b": (20, 0), "c": (30, 0)},
    "root": ["W", "E"],
    "capacity": 3,
    "decimals": 0,
    "threads": 1,
}


def pairs(result):
    return {frozenset(edge) for edge in result.edges}


def test_opening_costs_come_by_root_or_from_the_nodes_of_a_graph():
    result = cmst.solve(**ROW, opening_cost={"W": 9, "E": 4}, feeder_cost=2, extra_length=1)
    assert result.edges[0] == ("E", "c")
    parts = {"edges": 30, "extra_length": 3, "feeder_cost": 2, "opening_cost": 4}
    assert (result.cost, result.cost_by_kind) == (39, parts)
    assert "W: root, not opened" in result.to_text("svg")
    assert "E: root<" in result.to_text("svg")

    graph = networkx.Graph([("W", "a", {"cost": 1}), ("E", "a", {"cost": 2})])
    graph.nodes["W"]["opening_cost"] = 1.5
    assert cmst.solve(graph=graph, root=["W", "E"], capacity=1).cost == 2
    assert cmst.solve(graph=graph, root=["W", "E"], capacity=1, opening_cost=3).cost == 2.5


@pytest.mark.parametrize(
    "links",
    [
        [("a", "c", "keep", None, 1), ("W", "a", "forbid")],
        [
            {"from": "c", "to": "a", "rule": "keep", "cost": 1},
            {"from": "W", "to": "a", "rule": "forbid"},
        ],
        pandas.DataFrame(
            {"from": ["a", "W"], "to": ["c", "a"], "rule": ["keep", "forbid"], "cost": [1, None]}
        ),
    ],
)
def test_links_come_as_values(links):
    result = cmst.solve(**ROW, links=links)
    assert result.cost_by_kind == {"edges": 20, "kept_links": 1}
    assert result.edges[0] == ("E", "c")
    assert [edge for edge in result.edges if edge.kept] == [("c", "a")]
    assert "c to a: kept" in result.to_text("svg")


@pytest.mark.parametrize("rings", [False, True])
@pytest.mark.parametrize("suffix", ["", ".json", ".csv", ".geojson"])
def test_a_result_is_kept_when_a_site_is_added(suffix, rings, tmp_path):
    first = cmst.solve(**ROW, rings=rings, links={"forbid": [("a", "b")]})
    if suffix:
        first.save(tmp_path / f"first{suffix}")
    more = {**ROW, "points": {**ROW["points"], "d": (20, 5)}}
    second = cmst.solve(**more, rings=rings, links=tmp_path / f"first{suffix}" if suffix else first)
    laid = [*second.edges, *second.closing_edges]
    assert pairs(first) < {frozenset(edge) for edge in laid}
    assert all(edge.kept for edge in laid if "d" not in edge)
    assert second.cost == sum(edge.cost for edge in laid) > first.cost


@pytest.mark.parametrize(
    ("rule", "one", "other"),
    [
        ("feeder_cost", 1, 2),
        ("extra_length", 1, 2),
        ("opening_cost", 1, 2),
        ("max_roots", 1, 2),
        ("max_length", 10, 20),
        ("max_feeder_length", 10, 20),
        ("min_feeder_load", 2, 3),
        ("balanced", True, False),
        ("links", [("a", "b", "keep", 1)], [("a", "b", "keep", 2)]),
    ],
)
def test_a_search_resumes_only_under_its_rule_and_is_not_certified(rule, one, other, tmp_path):
    saved = {**ROW, "checkpoint": tmp_path / "search"}
    cost = cmst.solve(**saved, **{rule: one}).cost
    assert cmst.solve(**saved, **{rule: one}).cost == cost
    with pytest.raises(ValueError, match="checkpoint"):
        cmst.solve(**saved, **{rule: other})
    with pytest.raises(ValueError, match="cannot certify .*" + rule.replace("_", "-")):
        cmst.solve(**ROW, **{rule: one}, certificate=tmp_path / "proof")


def test_a_limit_that_cuts_a_site_off_is_named():
    result = cmst.solve(**ROW, max_feeder_length=5)
    assert result.status == "infeasible"
    assert "no path is left under max_feeder_length=5" in result.notices[-1]


def test_balance_needs_equal_demands():
    with pytest.raises(ValueError, match="needs equal demands, but 'a' has 1 and 'c' has 2"):
        cmst.solve(**ROW, demands={"a": 1, "b": 1, "c": 2}, balanced=True)
