"""Trees to start from."""

import json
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
    texts = assembly.texts
    listed = list(getattr(initial, "edges", initial))
    if all(item is None or isinstance(item, Integral) for item in listed):
        parents = [-1 if parent is None else int(parent) for parent in listed]
        if len(parents) != len(texts) or not all(-1 <= parent < len(texts) for parent in parents):
            raise ValueError(f"initial: give a parent from -1 to {len(texts) - 1} for each vertex")
        pairs = [(texts[parent], texts[v]) for v, parent in enumerate(parents) if parent >= 0]
    else:
        pairs = [(str(u), str(v)) for u, v, *_ in listed]
    edges = [{"parent": u, "child": v} for u, v in pairs]
    assembly.job.start_from(assembly.dataset, json.dumps({"edges": edges}))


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
