"""Points, matrices and graphs become the arrays that the solver's reader takes."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._cells import Floats, columns_of, crs_of, field_names, has, index_of, numbers, plain
from ._vertices import Vertices, are_integers

_COST_ATTRIBUTES = ("weight", "cost", "length")
# From here on, a float does not hold every whole number.
_LEAST_INEXACT = 2**53


@dataclass
class Values:
    """An instance in the caller's order of vertices."""

    name: str
    vertices: Vertices
    points: Floats | None = None
    on_globe: bool = False
    crs: str = ""
    unit: str = ""
    # A square matrix, or one for each row of `ends`.
    costs: NDArray[Any] | None = None
    ends: NDArray[np.int64] | None = None
    # The attributes of a graph's nodes, each by vertex.
    attributes: dict[Any, dict[int, Any]] = field(default_factory=dict)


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
        values = _from_sparse(costs) if has(costs, "tocoo") else _from_dense(costs)
    elif isinstance(places, Mapping):
        values = Values(name, Vertices(list(places)))
    elif places is not None:
        values = Values(name, Vertices(list(range(len(places))), index_of(places)))
    else:
        raise ValueError("solve needs a file, an instance, points, lonlat, costs or a graph")

    if labels is not None:
        _relabel(values.vertices, labels)
    elif values.vertices.index is not None:
        _doubt_numbering(name, values.vertices)
    if not values.vertices.labels:
        raise ValueError(f"{values.name}: the instance has no vertices")
    if places is not None:
        values.on_globe = lonlat is not None
        _place(name, places, values)
    return values


def _labels(labels: Iterable[Any]) -> list[Hashable]:
    return [label.item() if isinstance(label, np.generic) else label for label in labels]


def _relabel(vertices: Vertices, labels: Any) -> None:
    names, own = _labels(labels), vertices.labels
    if len(names) != len(own):
        raise ValueError(f"there are {len(own)} vertices, but {len(names)} labels")
    if own != list(range(len(own))) and names != own and set(names) == set(own):
        vertices.held.doubt(
            "labels: they rename the vertices by position, whose own labels have another order",
            "leave them out",
        )
    vertices.doubt_order("labels", labels, range(len(own)))
    vertices.labels = names


def _doubt_numbering(name: str, vertices: Vertices) -> None:
    index = vertices.index or []
    if index != vertices.labels and are_integers(index):
        v = next(v for v, key in enumerate(index) if key != v)
        vertices.held.doubt(
            f"{name}: the vertices are numbered by position and not by the index, "
            f"so vertex {v} is the row with the index {index[v]}",
            "give labels=frame.index to go by the index, or .to_numpy()",
        )


def _place(name: str, places: Any, values: Values) -> None:
    vertices = values.vertices
    if isinstance(places, Mapping):
        for missing in (label for label in vertices.labels if label not in places):
            raise ValueError(f"{name}: '{missing}' has no position")
        places = [places[label] for label in vertices.labels]
    elif len(places) == len(vertices.labels):
        vertices.doubt_order(name, places, range(len(places)))
    if has(places, "to_crs") and (not has(places, "columns") or places.active_geometry_name):
        values.crs, places = crs_of(places), places.geometry
    names = field_names(places)
    if not names and getattr(places, "ndim", 1) == 1:
        places = [_pair(name, row) for row in places]
    values.points = numbers(name, places).astype(np.float64)
    if values.points.shape != (len(vertices.labels), 2):
        shape = f"({len(vertices.labels)}, 2), not {values.points.shape}"
        hint = "; a whole table goes in the first argument" if len(names) > 2 else ""
        raise ValueError(f"{name}: the shape must be {shape}{hint}")
    if names:
        values.unit = check_axes(name, names, vertices.held)


def _pair(name: str, row: Any) -> Any:
    """A row as it is, and a point of Shapely's as x and y."""
    shape = getattr(row, "__geo_interface__", None)
    if shape is not None and shape["type"] != "Point":
        raise ValueError(f"{name}: a site is a point, not a {shape['type']}")
    return row if shape is None else shape["coordinates"][:2]


def check_axes(keyword: str, names: list[str], held: _native.Held) -> str:
    """Doubts two columns of coordinates whose names speak against their use. Returns their unit."""
    x, y = (_native.ColumnName(name) for name in names)
    globe = keyword == "lonlat"
    roles = (["lon", "x"], ["lat", "y"]) if globe else (["x"], ["y"])
    first, second = ("the longitude", "the latitude") if globe else ("x", "y")
    if {"lon", "lat"} <= {*x.roles, *y.roles} and not globe:
        order = names if "lon" in x.roles else names[::-1]
        held.doubt(
            f"{keyword}: the columns {names[0]!r} and {names[1]!r} are taken as x and y",
            f"for lengths on the globe, give lonlat=frame[{order}]",
        )
    elif any(
        c.roles and set(own).isdisjoint(c.roles) for c, own in zip((x, y), roles, strict=True)
    ):
        held.doubt(
            f"{keyword}: by position, {names[0]!r} is taken as {first} "
            f"and {names[1]!r} as {second}",
            "choose the columns in that order, or give .to_numpy()",
        )
    if x.length_unit and y.length_unit and x.length_unit != y.length_unit:
        raise ValueError(f"{keyword}: {names[0]!r} and {names[1]!r} are in different units")
    return x.length_unit or y.length_unit


def _with_costs(values: Values, data: Any) -> Values:
    values.costs = costs = numbers(values.name, data)
    converted = costs.dtype == np.float64 and getattr(data, "dtype", None) is not costs.dtype
    if converted and (costs[np.isfinite(costs)] >= _LEAST_INEXACT).any():
        values.vertices.held.notice(
            "the costs are taken as floats, which keep 15 significant digits"
        )
    return values


def _positions_in_square(shape: tuple[int, ...]) -> list[Hashable]:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"costs: the matrix must be square, but its shape is {shape}")
    return list(range(shape[0]))


def _from_dense(matrix: Any) -> Values:
    values = _with_costs(Values("costs", Vertices([])), matrix)
    costs, vertices = np.asarray(values.costs), values.vertices
    vertices.labels = positions = _positions_in_square(costs.shape)
    columns = _labels(name for name, _ in columns_of(matrix)) or positions
    rows = index_of(matrix) or positions
    # A header that was read from a file holds texts, also above an index of numbers.
    place = {str(label): at for at, label in enumerate(columns)}
    order = [place.get(str(label), -1) for label in rows]
    if order != positions and sorted(order) == positions:
        values.costs = np.ascontiguousarray(costs[:, order])
        vertices.labels = rows
    elif order == positions or positions in (rows, columns):
        vertices.labels = columns if rows == positions else rows
    else:
        odd = next((label for label in rows if str(label) not in place), None)
        cause = "a label comes twice" if odd is None else f"no column is called {odd!r}"
        raise ValueError(f"costs: the rows and the columns must have the same labels, but {cause}")
    return values


def _from_sparse(matrix: Any) -> Values:
    vertices = Vertices(_positions_in_square(matrix.shape))
    entries = matrix.tocoo(copy=True)
    stored = np.count_nonzero(entries.row != entries.col)
    entries.sum_duplicates()
    kept = entries.row != entries.col
    if repeated := stored - np.count_nonzero(kept):
        vertices.held.doubt(
            f"costs: entries that the matrix stores again are summed, as SciPy does: {repeated}",
            "store each edge once",
        )
    if zeros := np.count_nonzero(entries.data[kept] == 0):
        vertices.held.notice(f"zeros that the matrix stores are edges, but for no_edge=0: {zeros}")
    ends = np.column_stack((entries.row[kept], entries.col[kept])).astype(np.int64)
    return _with_costs(Values("costs", vertices, ends=ends), entries.data[kept])


def _from_graph(graph: Any, weight: str | None) -> Values:
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"graph is a NetworkX graph, not a {type(graph).__name__}")
    nodes = list(graph)
    if set(nodes) == set(range(len(nodes))):
        nodes.sort()
    vertices = Vertices(nodes)
    if are_integers(nodes) and nodes != sorted(nodes):
        vertices.odd_order = "the graph's nodes are in the order in which they were added"
    edges = [edge for edge in graph.edges(data=True) if edge[0] != edge[1]]
    if weight is None:
        weight = _cost_attribute([data for *_, data in edges], vertices.held)
    cheapest: dict[tuple[int, int], Any] = {}
    for u, v, data in edges:
        if data.get(weight) is None:
            raise ValueError(
                f"graph: the edge from '{u}' to '{v}' has no '{weight}'; "
                "weight= names the attribute that holds the costs"
            )
        cost, pair = plain(data[weight]), (vertices.number[u], vertices.number[v])
        rival = cheapest.get(pair)
        if rival is None or (cost is not None and cost < rival):
            cheapest[pair] = cost
    ends = np.array(list(cheapest), np.int64).reshape(-1, 2)
    values = _with_costs(Values("graph", vertices, ends=ends), list(cheapest.values()))
    if np.asarray(values.costs).ndim != 1:
        raise ValueError(f"graph: an edge's '{weight}' must be one number")
    if len(cheapest) < len(edges):
        vertices.held.notice("of parallel edges, the cheapest counts")
    for v, node in enumerate(nodes):
        for key, value in graph.nodes[node].items():
            values.attributes.setdefault(key, {})[v] = value
    return values


def _cost_attribute(edges: list[Any], held: _native.Held) -> str:
    keys = {key for data in edges for key in data}
    weight = next((key for key in _COST_ATTRIBUTES if key in keys), _COST_ATTRIBUTES[0])
    names = sorted(key for key in keys - {weight} if isinstance(key, str))
    rivals = [key for key in names if "cost" in _native.ColumnName(key).roles]
    # If a second one agrees, as in a result's graph, the choice is confirmed.
    agree = (all(str(data.get(key)) == str(data.get(weight)) for data in edges) for key in rivals)
    if weight in keys and rivals and not any(agree):
        held.doubt(f"graph: an edge costs its {weight!r}, not its {rivals[0]!r}", "weight= chooses")
    return weight
