"""A search's result. Its figures are those of the command's JSON, in the caller's labels."""

from __future__ import annotations

import json
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, Literal

from . import _native
from ._assembly import Assembly
from ._cells import Floats
from ._files import demands_of
from ._options import Path, encoded, warn
from ._plan import Plan

Format = Literal["json", "csv", "svg", "dot", "geojson", "yaml"]
_FORMATS = ("json", "csv", "svg", "dot", "geojson", "yaml")
_FACTS = """status cost lower_bound gap decimals algorithm nodes seconds guesses root_bound
    cost_by_kind cpu_seconds stats electrical threads runs"""


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


class Edge(tuple[Any, Any]):
    """The pair of labels (parent, child), with more about the edge as attributes."""

    cost: float
    #: The demand of the child and all below it.
    load: float
    #: Each of these is None where no rule gives it a meaning.
    length: float | None = None
    cable: str | None = None
    kept: bool | None = None
    route: list[tuple[float, float]] | None = None
    #: With `junctions=`, the labels of all that it passes in the network, with its ends.
    path: list[Any] | None = None
    #: In amperes, with a datasheet.
    current: float | None = None

    @property
    def parent(self) -> Any:
        return self[0]

    @property
    def child(self) -> Any:
        return self[1]

    def as_dict(self) -> dict[str, Any]:
        """With the keys of the JSON result, as a row for a DataFrame."""
        return {"parent": self.parent, "child": self.child, **vars(self)}

    def __repr__(self) -> str:
        return f"Edge({', '.join(f'{key}={value!r}' for key, value in self.as_dict().items())})"


def _edge_of(stated: dict[str, Any], label_of: dict[str, Hashable]) -> Edge:
    edge = Edge((label_of[stated.pop("parent")], label_of[stated.pop("child")]))
    if "route" in stated:
        stated["route"] = [tuple(point) for point in stated["route"]]
    if "path" in stated:
        stated["path"] = [label_of.get(text, text) for text in stated["path"]]
    vars(edge).update(stated)
    return edge


class Result:
    """The best tree that was found, and what is proven about it."""

    status: Literal["optimal", "limit", "interrupted", "infeasible", "cutoff"]
    #: None without a tree.
    cost: float | None
    #: Its parts, such as "edges" and "feeder_cost". None without a tree.
    cost_by_kind: dict[str, float] | None = None
    #: None if there is no tree at all.
    lower_bound: float | None
    #: (cost - lower_bound) / cost, as a fraction; None without a tree.
    gap: float | None
    #: Costs count with so many decimals, and "optimal" refers to those costs.
    decimals: int
    #: Each vertex's label, in the order of the input. A file's roots come first.
    labels: list[Any]
    roots: list[Any]
    #: For each vertex, the position of its parent in `labels`; -1 for a root. Empty without a tree.
    parent: list[int]
    edges: list[Edge]
    #: With `rings=True`, the edge from its root to the last terminal of each ring.
    closing_edges: Sequence[Edge] = ()
    #: In the order of `labels`. The points are None if there are no coordinates.
    points: list[tuple[float, float]] | None
    demands: list[float]
    algorithm: str
    #: How many searched. A seed repeats its run with the same number.
    threads: int
    nodes: int
    seconds: float
    #: All that the command would have said on standard error, but for its progress.
    notices: list[str]
    #: What the reader chose although the input does not settle it. `strict=True` refuses these.
    guesses: list[str]
    #: The bound of the root node, unrounded; None if that node is unfinished.
    root_bound: float | None
    cpu_seconds: float
    #: The settings, nodes and times of each run that the search has had, as in the JSON.
    runs: list[dict[str, Any]]
    #: With `stats=True`, the time, work and counts of each phase by its name; otherwise None.
    stats: dict[str, dict[str, float]] | None
    #: With a datasheet: the prices of the cables and of their losses, and the largest voltage drop.
    electrical: dict[str, Any] | None

    # The files of the run, which `save` protects. A result that release 0.1 pickled has none.
    _files: Sequence[tuple[int, bytes, bytes]] = ()
    _pickled_plan: Plan | None = None

    def __init__(self, assembly: Assembly, solved: _native.Result, said: list[str]) -> None:
        dataset = assembly.dataset
        self._solved: _native.Result | None = solved
        self._files = solved.files
        self._documents: dict[str, str | None] = {}
        self._rounded = dataset.rounded
        facts = json.loads(self.to_text("json"))
        for key in _FACTS.split():
            setattr(self, key, facts.get(key))
        self.notices = list(dict.fromkeys(assembly.notices + said))
        self.labels = labels = assembly.labels
        number = {text: v for v, text in enumerate(assembly.texts)}
        self.roots = [labels[number[root]] for root in facts["roots"]]
        self.parent = [] if self.cost is None else [-1] * len(labels)
        label_of = assembly.junctions | dict(zip(assembly.texts, labels, strict=True))
        for stated in facts["edges"]:
            self.parent[number[stated["child"]]] = number[stated["parent"]]
        self.edges = [_edge_of(stated, label_of) for stated in facts["edges"]]
        self.closing_edges = [_edge_of(own, label_of) for own in facts.get("closing_edges", [])]
        place = {text: v for v, text in enumerate(dataset.labels)}
        points, demands = dataset.points, demands_of(dataset)
        self.points = [points[place[text]] for text in assembly.texts] if points else None
        self.demands = [demands[place[text]] for text in assembly.texts]
        self._texts, self._crs = assembly.texts, assembly.crs
        self._order = [place[text] for text in assembly.texts]

    def _plan(self) -> Plan:
        if self._solved:
            plan = Plan(*self._solved.plan())
            return replace(plan, given_in=self._crs or plan.given_in)
        if self._pickled_plan is None:
            raise ValueError("this result was pickled by a version without frames or gradients")
        return self._pickled_plan

    @property
    def gradient(self) -> Floats | None:
        """For each of `labels`, the derivative of the unrounded cost by its x and y.

        The tree stays fixed. None without a tree, or where the costs are stated and not measured.
        """
        plan = self._plan()
        return plan.gradient(self._order, self.points or []) if plan.slopes else None

    def to_dataframe(self) -> Any:
        """The cable schedule as a pandas DataFrame, with a row for each edge.

        Its `attrs["units"]` has the units of those columns for which the input states one.
        """
        plan = self._plan()
        return plan.frame(dict(zip(self._texts, self.labels, strict=True)))

    def to_geodataframe(self) -> Any:
        """The same as a GeoDataFrame, with each edge's route as a line in the sites' system."""
        if self.points is None:
            raise ValueError("a GeoDataFrame needs coordinates, and the instance has only costs")
        plan = self._plan()
        return plan.geographic_frame(dict(zip(self._texts, self.labels, strict=True)))

    def _render(self, format: str) -> str | None:
        return self._solved.render(format) if self._solved else self._documents[format]

    def to_text(self, format: Format) -> str:
        """What `save` writes to a file with this extension."""
        if format not in _FORMATS:
            raise ValueError(f"the formats are {', '.join(_FORMATS)}, not {format!r}")
        text = self._render(format)
        if text is None:
            raise ValueError(f"{format} needs coordinates, and the instance has only costs")
        return text

    def save(self, path: Path) -> None:
        """Writes the format that the extension names, as the command's -o does."""
        format: Any = _native.format_of(encoded(path))
        said: list[str] = []
        if self._solved:
            self._solved.save(encoded(path), said)
        elif format in _FORMATS:
            text = self.to_text(format)
            _native.save(encoded(path), text, [*self._files], bool(self.parent), said)
        else:
            raise ValueError(
                f"a result that was pickled can be saved only as {', '.join(_FORMATS)}"
            )
        warn(said)

    def to_networkx(self, directed: bool = False) -> Any:
        """The tree as a Graph, or as a DiGraph that points away from the roots.

        Nodes have `demand`, `root` and perhaps `pos`. Edges have the attributes of an Edge, and
        their cost also as `weight`. A ring's closing edge has `closing=True`, and points to its
        root. Only a DiGraph holds both cables of a lone terminal.
        """
        import networkx

        graph = networkx.DiGraph() if directed else networkx.Graph()
        graph.graph.update(status=self.status, cost=self.cost, lower_bound=self.lower_bound)
        roots: set[Hashable] = set(self.roots)
        for v, label in enumerate(self.labels):
            position = {"pos": self.points[v]} if self.points else {}
            graph.add_node(label, demand=self.demands[v], root=label in roots, **position)
        for edge in self.closing_edges:
            if directed or edge not in self.edges:
                graph.add_edge(
                    edge.child, edge.parent, weight=edge.cost, closing=True, **vars(edge)
                )
        for edge in self.edges:
            graph.add_edge(*edge, weight=edge.cost, **vars(edge))
        return graph

    def __str__(self) -> str:
        notices = "".join(f"\nnotice: {notice}" for notice in self.notices)
        return f"{self._render('summary')}{notices}".rstrip()

    def __repr__(self) -> str:
        facts = (
            [f"cost {self.cost}", _counted(len(self.edges), "edge")] if self.parent else ["no tree"]
        )
        if self.status not in ("optimal", "infeasible"):
            facts.append(f"lower bound {self.lower_bound}")
        if self._rounded:
            facts.append(f"costs rounded to {_counted(self.decimals, 'decimal')}")
        return f"<cmst.Result {self.status}: {', '.join(facts)}>"

    def _repr_svg_(self) -> str | None:
        return self.to_text("svg") if self.parent else None

    def __getstate__(self) -> dict[str, Any]:
        """The solver's objects stay behind, so each document is written now."""
        documents = {format: self._render(format) for format in ("summary", *_FORMATS)}
        plan = self._plan() if self._solved else self._pickled_plan
        return {**vars(self), "_solved": None, "_documents": documents, "_pickled_plan": plan}
