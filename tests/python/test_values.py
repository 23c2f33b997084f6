"""Points, matrices and graphs, against a search of every tree."""

import itertools
from decimal import Decimal
from fractions import Fraction
from math import inf, nan

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import cmst

pytestmark = pytest.mark.filterwarnings("error::cmst.Notice")
LINE = [(0, 0), (3, 4), (6, 8)]
TRIANGLE = [[0, 1, 5], [1, 0, 2], [5, 2, 0]]


def least_cost(costs, demands, capacity, roots):
    terminals = [v for v in range(len(costs)) if v not in roots]
    best = inf
    for choice in itertools.product(range(len(costs)), repeat=len(terminals)):
        parent = dict(zip(terminals, choice, strict=True))
        cost = sum(costs[v][parent[v]] for v in terminals)
        if cost >= best:
            continue
        loads = dict.fromkeys(terminals, 0)
        for v in terminals:
            top = v
            for _ in terminals:
                top = top if parent[top] in roots else parent[top]
            loads[top] += demands[v] if parent[top] in roots else inf
        if max(loads.values()) <= capacity:
            best = cost
    return None if best == inf else best


def test_the_shortest_call():
    result = cmst.solve(points=LINE, capacity=2)
    assert (result.status, result.cost, result.lower_bound, result.gap) == ("optimal", 10, 10, 0)
    assert (result.parent, result.edges) == ([-1, 0, 1], [(0, 1), (1, 2)])
    assert cmst.solve(points=LINE, capacity=1).cost == 15
    assert cmst.solve(points=iter(LINE), demands=1.5, capacity=2).cost == 15
    assert cmst.solve(points=[(0, 0)], capacity=1).parent == [-1]


@pytest.mark.parametrize("seed", range(12))
def test_every_form_gives_the_least_cost_in_the_callers_order(seed):
    random = np.random.default_rng(seed)
    costs = np.triu(random.integers(1, 400, (6, 6)) / 4 * (random.random((6, 6)) < 0.8), 1)
    costs += costs.T
    dense = np.where(costs == 0, inf, costs)
    roots = random.permutation(6)[: 1 + seed % 2].tolist()
    demands = [0 if v in roots else random.integers(1, 6) / 2 for v in range(6)]
    graph = nx.Graph()
    graph.add_nodes_from(random.permutation(6).tolist())
    graph.update(nx.from_numpy_array(costs))
    best = least_cost(dense, demands, 3.5, roots)
    for form in (
        {"costs": dense},
        {"costs": dense.tolist()},
        {"costs": np.asfortranarray(costs, np.float32), "no_edge": 0},
        {"costs": np.ma.masked_equal(costs, 0)},
        {"costs": sparse.csr_array(costs)},
        {"costs": sparse.triu(costs)},
        {"graph": graph},
        {"graph": graph.to_directed()},
    ):
        result = cmst.solve(**form, demands=demands, capacity=3.5, root=roots)
        assert (result.cost, result.roots, result.demands) == (best, roots, demands)
        assert result.status == ("infeasible" if best is None else "optimal")
        assert sum(dense[v, u] for v, u in enumerate(result.parent) if u >= 0) == (best or 0)


def test_labels_stay_the_callers_objects():
    graph = nx.grid_2d_graph(2, 2)
    nx.set_edge_attributes(graph, 2, "length")
    graph.add_edge((1, 1), "pump", length=1)
    result = cmst.solve(graph=graph, root=(1, 1), capacity=3)
    assert (result.cost, result.roots, result.labels) == (7, [(1, 1)], list(graph))
    assert ((1, 1), "pump") in result.edges
    named = cmst.solve(points=dict(zip("abc", LINE, strict=True)), root="c", capacity=2)
    assert named.edges == [("c", "b"), ("b", "a")]
    frame = pd.DataFrame(TRIANGLE, index=list("abc"), columns=list("abc"))
    heavy = pd.Series({"c": 2, "b": 1})
    assert cmst.solve(costs=frame, demands=heavy, capacity=2).edges == [("a", "b"), ("a", "c")]


def test_a_graphs_attributes_and_parallel_edges():
    graph = nx.MultiGraph([(0, 1, {"km": 9}), (0, 1, {"km": 4}), (1, 2, {"km": 1}), (2, 2)])
    graph.add_edge(0, 2, km=7)
    graph.nodes[2]["demand"] = 2
    with pytest.warns(cmst.Notice) as caught:
        assert cmst.solve(graph=graph, weight="km", capacity=2).cost == 11
    assert [str(notice.message) for notice in caught] == [
        "of parallel edges, the cheapest counts",
        "terminals without a demand, which get 1: 1",
    ]
    assert caught[0].filename == __file__


def test_degrees_give_metres():
    result = cmst.solve(lonlat=[(0, 0), (1, 0)], capacity=1)
    assert (result.cost, result.points) == (111319, [(0, 0), (1, 0)])


def test_whole_costs_stay_exact():
    big = 2**55 + 1
    assert cmst.solve(costs=[[0, big], [big, 0]], capacity=1).cost == big
    with pytest.warns(cmst.Notice, match="taken as floats"):
        cmst.solve(costs=[[inf, big], [big, inf]], capacity=1)


@pytest.mark.parametrize("long_ones", [1, 27])
def test_rounded_costs_are_never_silent(long_ones):
    costs = np.full((8, 8), 500.0)
    for u, v in itertools.islice(itertools.combinations(range(8), 2), long_ones):
        costs[u, v] = costs[v, u] = 1 / 3
    with pytest.warns(cmst.Notice, match=r"rounded as by decimals=\d") as caught:
        result = cmst.solve(costs=costs, capacity=3)
    assert str(caught[0].message).endswith(f"={result.decimals}")
    assert f"rounded to {result.decimals} decimals" in repr(result)
    assert f"rounded to {result.decimals} decimals" in str(result)
    assert cmst.solve(costs=costs, capacity=3, decimals=9).edges[0].cost == 0.333333333


def test_a_huge_cost_hides_no_rounding():
    with pytest.warns(cmst.Notice, match="decimals=0"):
        cmst.solve(
            costs=[[0, 1e-4 / 3, 1e9], [1e-4 / 3, 0, 1], [1e9, 1, 0]], capacity=2, no_edge="none"
        )


def test_floating_point_loads_lose_no_tree():
    line = [(x, 0) for x in range(4)]
    for demands, capacity in (
        ([0.1, 0.1, 0.1], 0.3),
        ([0.1 + 0.2, 0.1 + 0.7, 0.1], 1.2),
        (np.full(3, 0.1, np.float32), 0.3),
        ([Decimal("0.1")] * 3, Fraction(3, 10)),
    ):
        assert cmst.solve(points=line, demands=demands, capacity=capacity).cost == 3
    with pytest.warns(cmst.Notice, match="rounded down and the capacity up, to 12 decimals"):
        assert cmst.solve(points=line, demands=[2 / 3] * 3, capacity=2).cost == 3
        with pytest.warns(cmst.Notice, match="exceed the capacity by less"):
            assert cmst.solve(points=line, demands=[2 / 3] * 3, capacity=2 - 1e-9).cost == 4
        random = np.random.default_rng(1)
        demands = random.random(39)
        result = cmst.solve(points=random.random((40, 2)), demands=demands, capacity=demands.sum())
    assert result.status == "optimal"


def test_gaps_that_may_be_mistakes_are_noticed():
    with pytest.warns(cmst.Notice, match="NaN"):
        assert cmst.solve(costs=[[0, 1, 5], [1, 0, nan], [5, None, 0]], capacity=2).cost == 6
    stored = sparse.coo_array(([1, 0, 5], ([0, 1, 0], [1, 2, 2])), shape=(3, 3))
    with pytest.warns(cmst.Notice, match="zeros that the matrix stores"):
        assert cmst.solve(costs=stored, capacity=2).cost == 1


def test_an_infeasible_instance_says_why():
    result = cmst.solve(points=LINE, demands=[1, 9], capacity=2)
    assert (result.status, result.cost, result.lower_bound) == ("infeasible", None, None)
    assert (result.parent, result.edges) == ([], [])
    assert "'2'" in result.notices[0] and result.notices[0] in str(result)


@pytest.mark.parametrize(
    "keywords, message",
    [
        ({}, "solve needs a file"),
        ({"points": []}, "no vertices"),
        ({"points": [(0, 0), (1,)]}, "not rows of real numbers"),
        ({"points": [(0, 0, 0), (1, 1, 1)]}, r"shape must be \(2, 2\)"),
        ({"points": [(0, 0), (nan, 1)]}, "'1' is at nan, 1"),
        ({"points": [(0, 0), (1e300, 1)]}, "overflow"),
        ({"lonlat": [(0, 0), (5, 100)]}, "not a longitude and a latitude"),
        ({"points": LINE, "capacity": None}, "no capacity"),
        ({"points": LINE, "capacity": -1}, "negative"),
        ({"points": LINE, "capacity": nan}, "capacity"),
        ({"points": LINE, "root": 3}, "root: 3 is not a vertex; the labels run from 0 to 2"),
        ({"points": LINE, "root": []}, "root is empty"),
        ({"points": LINE, "labels": [1, "1", 2]}, "two vertices are called '1'"),
        ({"points": LINE, "labels": "ab"}, "3 vertices, but 2 labels"),
        ({"points": LINE, "demands": [1]}, "there are 1, but"),
        ({"points": LINE, "demands": [0, 1, -1]}, "the demand of '2' is negative"),
        ({"points": LINE, "demands": [0, 1, nan]}, "the demand of '2'"),
        ({"points": LINE, "demands": {7: 1}}, "7 is not a vertex"),
        ({"points": LINE, "demands": pd.Series({2: 0, 0: 1, 1: 2})}, "another order"),
        ({"points": LINE, "max_load": {1: 1}}, "1 is not a root"),
        ({"points": LINE, "sheet": 1}, "only to a file"),
        ({"points": LINE, "no_crossings": "no"}, "True or False"),
        ({"points": LINE, "checkpoint": "a\0b"}, "null character"),
        ({"points": LINE, "cables": [(1,)]}, "cable 1: give"),
        ({"points": LINE, "cables": [(1, 1), (2, -1)]}, "cables: row 2: the price -1 is negative"),
        ({"points": LINE, "zones": {"lake": []}}, "keys 'border' and 'obstacles'"),
        ({"points": LINE, "zones": {"border": [(0, 0), (1, 1)]}}, "fewer than three corners"),
        ({"points": LINE, "initial": [-1, 2, 1]}, "listed twice"),
        ({"points": LINE, "initial": [-1, 0, 9]}, "a parent from -1 to 2"),
        ({"costs": [[0, 1, 2], [1, 0, 2]]}, "must be square"),
        ({"costs": 5}, "must be square"),
        ({"costs": [[0, 1j], [1j, 0]]}, "complex"),
        ({"costs": [[0, 1], [2, 0]]}, "not symmetric: '0' to '1' costs 1"),
        ({"costs": [[0, -1], [-1, 0]]}, r"-1 is negative.*\(from '0' to '1'\)"),
        ({"costs": [[0, -inf], [-inf, 0]]}, "the cost"),
        ({"costs": np.full((2, 2), 2**64 - 1, np.uint64)}, "overflow"),
        ({"costs": [[0, 1, 0], [1, 0, 7], [0, 7, 0]]}, "no_edge=0"),
        ({"costs": pd.DataFrame(TRIANGLE, list("abc"), list("abd"))}, "same labels"),
        ({"costs": TRIANGLE, "no_crossings": True}, "needs the sites' coordinates"),
        ({"graph": nx.path_graph(3)}, "from '0' to '1' has no 'weight'"),
    ],
)
def test_bad_values_are_refused(keywords, message):
    with pytest.raises(ValueError, match=message):
        cmst.solve(**{"capacity": 2, **keywords})
