"""Trees to start from, or to verify."""

import json
from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

from . import _native
from ._assembly import Assembly
from ._cells import columns_of, listed, title
from ._result import Result


def start_from(initial: Any, assembly: Assembly, tree_format: str | None) -> None:
    """A result is a hint, and is mended if need be. Any other tree must be valid."""
    if isinstance(initial, Result):
        if initial.parent and not _keeps_its_detours(initial, assembly):
            assembly.job.start_near(_carried_over(initial, assembly))
        return
    content = as_file("initial", initial, assembly.texts, tree_format)
    assembly.job.start_from(assembly.dataset, content)


def _keeps_its_detours(earlier: Result, assembly: Assembly) -> bool:
    """Starts from a result of a search with detours as it is drawn, if that is still valid."""
    text = earlier.to_text("json")
    if "detours" not in json.loads(text).get("rules", ()):
        return False
    try:
        assembly.job.start_from(assembly.dataset, text.encode())
    except ValueError:
        return False
    return True


def as_file(what: str, tree: Any, texts: list[str], tree_format: str | None) -> bytes:
    """A tree as a JSON file, so that the core reads it as it reads any other.

    A graph, a table and a dict from child to parent hold edges, and so does a parent's position for
    each of the labels `texts`. Rows stay bare: the core tells whether they are edges or groups.
    """
    are_edges = True
    if columns := columns_of(tree):
        ends = [
            [own for name, own in columns if role in _native.ColumnName(title(name)).roles]
            for role in ("from", "to")
        ]
        if not all(ends):
            raise ValueError(f"{what}: a table of edges needs the columns parent and child")
        tree = zip(listed(ends[0][0]), listed(ends[1][0]), strict=True)
    elif isinstance(tree, Mapping) and not hasattr(tree, "isdisjoint"):  # NetworkX's edges do.
        tree = [(parent, child) for child, parent in tree.items() if parent is not None]
    else:
        are_edges = hasattr(tree, "edges")
    items = listed(getattr(tree, "edges", tree))
    are_numbers = all(item is None or isinstance(item, Real) for item in items)
    if are_numbers and tree_format != "groups":
        items, are_edges = _edges_to_parents(what, items, texts), True
    rows = [
        [str(cell) for cell in item]
        if isinstance(item, Iterable) and not isinstance(item, str)
        else str(item)
        for item in items
    ]
    return json.dumps({"edges": rows} if are_edges else rows).encode()


def _edges_to_parents(what: str, items: list[Any], texts: list[str]) -> list[tuple[str, str]]:
    parents = [-1 if item is None else int(item) if item % 1 == 0 else -2 for item in items]
    if len(parents) != len(texts) or not all(-1 <= parent < len(texts) for parent in parents):
        raise ValueError(f"{what}: give a parent from -1 to {len(texts) - 1} for each vertex")
    return [(texts[parent], texts[v]) for v, parent in enumerate(parents) if parent >= 0]


def _carried_over(earlier: Result, assembly: Assembly) -> list[int]:
    """Parents in the solver's numbers. Each terminal hangs from its nearest ancestor that is still
    there, and failing that from the first root."""
    labels, roots = assembly.dataset.labels, assembly.dataset.roots
    number: dict[Hashable, int] = {label: v for v, label in enumerate(labels)}
    parent = [-1] * roots + [0] * (len(labels) - roots)
    stand_in = {root: number.get(str(root), 0) for root in earlier.roots}
    for above, child in earlier.edges:  # They come from the roots down.
        v = number.get(str(child))
        if v is not None and v >= roots:
            parent[v] = stand_in[above]
        stand_in[child] = stand_in[above] if v is None else v
    return parent
