"""Gives an instance of Python values its roots, demands and limits, and has the solver read it."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _native
from ._cells import columns_of, plain, safe_text, table_of
from ._loads import load_unit, summable
from ._options import is_path, text
from ._rules import make_job
from ._values import Values
from ._vertices import Vertices, is_keyed, one_column, pairs_of

_FOR_FILES = ("format", "columns", "sheet", "layer", "name", "roots")


@dataclass
class Assembly:
    """An instance that the solver has read. It puts the roots first, and knows labels as texts."""

    job: _native.Job
    dataset: _native.Dataset
    # In the caller's order.
    labels: list[Hashable]
    texts: list[str]
    notices: list[str]
    #: That of a GeoDataFrame of sites.
    crs: str = ""
    #: The label of each junction by its text. Junctions are not among `labels`.
    junctions: dict[str, Hashable] = field(default_factory=dict)


def assemble(
    values: Values, max_load: Any, options: dict[str, Any], needs_capacity: bool = True
) -> Assembly:
    for key in options.keys() & _FOR_FILES:
        raise ValueError(f"{key} applies only to a file or a data frame")
    if needs_capacity and "capacity" not in options and "cables" not in options:
        raise ValueError(f"{values.name}: there is no capacity; set one with capacity=")
    vertices = values.vertices
    native = _native.Values()
    native.labels = texts = _texts(vertices.labels)
    native.on_globe, native.crs, native.unit = values.on_globe, values.crs, values.unit
    native.root_reason = "as given" if "root" in options else "by default"
    roots = vertices.roots(options.pop("root")) if "root" in options else [_default_root(values)]
    native.roots = roots
    feeders = options.pop("max_feeders") if is_keyed(options.get("max_feeders")) else None
    feeders = _limits("max_feeders", feeders, roots, vertices)
    loads = _limits("max_load", max_load, roots, vertices)
    native.limits = [row for row in zip(roots, feeders, loads, strict=True) if row[1] or row[2]]
    native.opening_costs = _opening_costs(options, values, roots)

    demands = []
    if not is_path(options.get("demands")):
        stated = one_column(options.pop("demands", None))
        native.demand_unit = load_unit(stated)
        unlisted = str(options.get("junctions")).lower() == "unlisted"
        demands = _demands(stated, values, roots, unlisted)
    native.demands = summable(demands, options, vertices.held)

    job = make_job(values.name, options, needs_capacity, vertices.held)
    costs = values.costs
    whole = costs is not None and costs.dtype == np.int64
    floats, integers = (None, costs) if whole else (costs, None)
    dataset = job.read_values(native, values.points, floats, integers, values.ends)
    junctions = dict(zip(texts, vertices.labels, strict=True))
    sites = set(dataset.labels)
    texts = [own for own in texts if own in sites]
    labels = [junctions.pop(own) for own in texts]
    return Assembly(job, dataset, labels, texts, dataset.notices, junctions=junctions)


def _texts(labels: list[Hashable]) -> list[str]:
    texts = [safe_text(label) for label in labels]
    if len(set(texts)) < len(texts):
        raise ValueError(f"two vertices are called '{Counter(texts).most_common(1)[0][0]}'")
    return texts


def _default_root(values: Values) -> int:
    """Vertex 0. Without one it is the first, and that is a guess."""
    vertices = values.vertices
    labels, held = vertices.labels, vertices.held
    root = labels.index(0) if 0 in labels else 0
    choice, remedy = f"the root is {labels[root]!r} by default", "name the root with root="
    sources: list[tuple[str, Any, Iterable[tuple[int, Any]]]] = [
        ("its label", "", enumerate(labels)),
        ("the index", "", enumerate(vertices.index or [])),
        *((f"the attribute {key!r}", key, own.items()) for key, own in values.attributes.items()),
    ]
    confirmed = labels[root] == 0
    for source, key, entries in sources:
        marked = _marked_as_roots(safe_text(key), entries)
        confirmed |= root in marked
        # What most vertices have is no mark, but perhaps the substation that they belong to.
        if (others := [v for v in marked if v != root]) and 2 * len(marked) <= len(labels):
            held.doubt(f"{choice}, but {source} marks {labels[others[0]]!r} as a root", remedy)
            return root
    if vertices.odd_order and not confirmed:
        held.doubt(f"{choice}, since {vertices.odd_order}", remedy)
    elif not confirmed:
        held.guess(choice, remedy)
    return root


def _marked_as_roots(key: str, entries: Iterable[tuple[int, Any]]) -> list[int]:
    """By a word such as "substation", or by True under one."""
    is_flag = _native.names_root(key)
    return [
        v
        for v, value in entries
        if (is_flag and (value is True or value is np.True_))
        or (isinstance(value, str) and _native.names_root(safe_text(value)))
    ]


def _limits(keyword: str, limit: Any, roots: list[int], vertices: Vertices) -> list[str]:
    """A text for each root, which is empty for no limit."""
    if not is_keyed(limit):
        return ["" if limit is None else text(limit)] * len(roots)
    stated = {}
    for key, value in pairs_of(keyword, limit, vertices.held).items():
        if value is not None and vertices.number.get(key) not in roots:
            raise ValueError(f"{keyword}: {key!r} is not a root")
        stated[vertices.number.get(key)] = "" if value is None else text(value)
    return [stated.get(root, "") for root in roots]


def _opening_costs(
    options: dict[str, Any], values: Values, roots: list[int]
) -> list[tuple[int, str]]:
    """The roots' own: from a dict, which it takes out of the options, or from a graph's nodes."""
    if is_keyed(options.get("opening_cost")):
        costs = _limits("opening_cost", options.pop("opening_cost"), roots, values.vertices)
    else:
        own = [plain(values.attributes.get("opening_cost", {}).get(root)) for root in roots]
        costs = ["" if cost is None else text(cost) for cost in own]
    return [(root, cost) for root, cost in zip(roots, costs, strict=True) if cost]


def _demands(stated: Any, values: Values, roots: list[int], unlisted: bool) -> list[Any]:
    """One for each vertex, or none at all. If `unlisted`, those that are not stated are None."""
    vertices = values.vertices
    if columns_of(stated):
        table_of(stated).hold(vertices.held, "demands")
        return []
    if stated is not None:
        known = vertices.demands(stated, roots)
    else:
        known = {v: plain(value) for v, value in values.attributes.get("demand", {}).items()}
        for key in () if known else values.attributes:
            if _native.ColumnName(safe_text(key)).may_be_load:
                vertices.held.doubt(
                    f"each terminal has a demand of 1, whatever the attribute {key!r} says",
                    f"give demands=dict(graph.nodes(data={key!r})) or demands=1",
                )
    if not known:
        return []
    known = dict.fromkeys(roots, 0) | known
    if unlisted:
        return [known.get(v) for v in range(len(vertices.labels))]
    if missing := len(vertices.labels) - len(known):
        finding = f"terminals without a demand, which get 1: {missing}"
        vertices.held.notice(finding)
        vertices.held.guess(finding, "give each terminal a demand")
    return [known.get(v, 1) for v in range(len(vertices.labels))]
