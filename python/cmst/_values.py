"""Points, matrices and graphs become the arrays that the solver's reader takes."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

_COST_ATTRIBUTES = ("weight", "cost", "length")
# From here on, a float does not hold every whole number.
_LEAST_INEXACT = 2**53


@dataclass
class Values:
    """An instance in the caller's order of vertices."""

    name: str
    labels: list[Hashable]
    points: NDArray[np.float64] | None = None
    on_globe: bool = False
    # A square matrix, or one for each row of `ends`.
    costs: NDArray[Any] | None = None
    ends: NDArray[np.int64] | None = None
    demands: dict[Hashable, Any] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)


def gather(
    points: Any, lonlat: Any, costs: Any, graph: Any, labels: Any, weight: str | None
) -> Values:
    if points is not None and lonlat is not None:
        raise ValueError("give points or lonlat, not both")
    if graph is not None and (costs is not None or labels is not None):
        raise ValueError("a graph has its own costs and labels")
    if graph is None and weight is not None:
        raise ValueError("weight names an attribute of a graph's edges, and there is no graph")
    name, places = ("points", points) if lonlat is None else ("lonlat", lonlat)
    if isinstance(places, Iterator):
        places = list(places)
    if graph is not None:
        values = _from_graph(graph, weight)
        if places is None and all("pos" in data for data in graph.nodes.values()):
            places = {node: data["pos"] for node, data in graph.nodes.items()}
    elif costs is not None:
        values = _from_sparse(costs) if hasattr(costs, "tocoo") else _from_dense(costs)
    elif isinstance(places, Mapping):
        values = Values(name, list(places))
    elif places is not None:
        values = Values(name, list(range(len(places))))
    else:
        raise ValueError("solve needs a file, an instance, points, lonlat, costs or a graph")

    if labels is not None:
        labels = _plain(labels)
        if len(labels) != len(values.labels):
            raise ValueError(f"there are {len(values.labels)} vertices, but {len(labels)} labels")
        values.labels = labels
    if not values.labels:
        raise ValueError(f"{values.name}: the instance has no vertices")
    if places is not None:
        values.points = _coordinates(name, places, values.labels)
        values.on_globe = lonlat is not None
    return values


def _plain(labels: Iterable[Any]) -> list[Hashable]:
    return [label.item() if isinstance(label, np.generic) else label for label in labels]


def _numbers(name: str, data: Any) -> NDArray[Any]:
    """A contiguous array of int64 or float64. None and masked entries are NaN and infinity."""
    try:
        array = np.asarray(data)
        if array.dtype.kind not in "iufO":
            raise TypeError(f"they are of the type {array.dtype}")
        if array.dtype.kind in "iu" and not np.ma.is_masked(data):
            if array.dtype == np.uint64:
                array = np.minimum(array, np.uint64(2**63 - 1))
            return np.ascontiguousarray(array, np.int64)
        floats = np.ascontiguousarray(array, np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name}: these are not rows of real numbers: {error}") from None
    return np.where(data.mask, np.inf, floats) if np.ma.is_masked(data) else floats


def _with_costs(values: Values, data: Any) -> Values:
    values.costs = costs = _numbers(values.name, data)
    converted = costs.dtype == np.float64 and getattr(data, "dtype", None) != np.float64
    if converted and (costs[np.isfinite(costs)] >= _LEAST_INEXACT).any():
        values.notices.append("the costs are taken as floats, which keep 15 significant digits")
    return values


def _coordinates(name: str, places: Any, labels: list[Hashable]) -> NDArray[np.float64]:
    if isinstance(places, Mapping):
        for missing in (label for label in labels if label not in places):
            raise ValueError(f"{name}: '{missing}' has no position")
        places = [places[label] for label in labels]
    array = _numbers(name, places).astype(np.float64)
    if array.shape != (len(labels), 2):
        raise ValueError(f"{name}: the shape must be ({len(labels)}, 2), not {array.shape}")
    return array


def _size_of_square(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"costs: the matrix must be square, but its shape is {shape}")
    return shape[0]


def _from_dense(matrix: Any) -> Values:
    values = _with_costs(Values("costs", []), matrix)
    values.labels = list(range(_size_of_square(np.asarray(values.costs).shape)))
    if hasattr(matrix, "columns"):
        rows, columns = _plain(matrix.index), _plain(matrix.columns)
        unnamed = values.labels
        values.labels = rows if columns == unnamed else columns
        if rows != columns and (unnamed not in (rows, columns) or set(rows) == set(columns)):
            raise ValueError("costs: the rows and the columns must have the same labels, in order")
    return values


def _from_sparse(matrix: Any) -> Values:
    labels: list[Hashable] = list(range(_size_of_square(matrix.shape)))
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    kept = entries.row != entries.col
    ends = np.column_stack((entries.row[kept], entries.col[kept])).astype(np.int64)
    values = _with_costs(Values("costs", labels, ends=ends), entries.data[kept])
    if zeros := np.count_nonzero(entries.data[kept] == 0):
        values.notices.append(f"zeros that the matrix stores are edges, but for no_edge=0: {zeros}")
    return values


def _from_graph(graph: Any, weight: str | None) -> Values:
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"graph is a NetworkX graph, not a {type(graph).__name__}")
    nodes = list(graph)
    if set(nodes) == set(range(len(nodes))):
        nodes.sort()
    number = {node: v for v, node in enumerate(nodes)}
    edges = [edge for edge in graph.edges(data=True) if edge[0] != edge[1]]
    if weight is None:
        used = (key for key in _COST_ATTRIBUTES if any(key in data for *_, data in edges))
        weight = next(used, _COST_ATTRIBUTES[0])
    cheapest: dict[tuple[int, int], Any] = {}
    for u, v, data in edges:
        cost = data.get(weight)
        if cost is None:
            raise ValueError(
                f"graph: the edge from '{u}' to '{v}' has no '{weight}'; "
                "weight= names the attribute that holds the costs"
            )
        rival = cheapest.setdefault((number[u], number[v]), cost)
        if rival != rival or cost < rival:
            cheapest[number[u], number[v]] = cost
    ends = np.array(list(cheapest), np.int64).reshape(-1, 2)
    values = _with_costs(Values("graph", nodes, ends=ends), list(cheapest.values()))
    if np.asarray(values.costs).ndim != 1:
        raise ValueError(f"graph: an edge's '{weight}' must be one number")
    if len(cheapest) < len(edges):
        values.notices.append("of parallel edges, the cheapest counts")
    values.demands = {n: data["demand"] for n, data in graph.nodes.items() if "demand" in data}
    return values
