"""Trees to start from, or to verify."""

from collections.abc import Hashable
from numbers import Integral
from typing import Any

from ._assembly import Assembly
from ._result import Result


def start_from(initial: Any, assembly: Assembly) -> None:
    """A result is a hint, and is mended if need be. Edges or parents must be a valid tree."""
    if isinstance(initial, Result):
        if initial.parent:
            assembly.job.start_near(_carried_over(initial, assembly))
        return
    assembly.job.start_from(assembly.dataset, edges_of("initial", initial, assembly.texts))


def edges_of(what: str, tree: Any, texts: list[str]) -> list[tuple[str, str]]:
    """Pairs of labels, from a graph, a list of edges, or a parent for each of these labels."""
    listed = list(getattr(tree, "edges", tree))
    if not all(item is None or isinstance(item, Integral) for item in listed):
        return [(str(u), str(v)) for u, v, *_ in listed]
    parents = [-1 if parent is None else int(parent) for parent in listed]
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
