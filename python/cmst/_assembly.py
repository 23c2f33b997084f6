"""Gives an instance of Python values its roots, demands and limits, and has the solver read it."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from . import _native
from ._loads import summable
from ._options import is_path, several, text
from ._rules import make_job
from ._values import Values

_FOR_FILES = ("format", "columns", "sheet", "name")


@dataclass
class Assembly:
    """An instance that the solver has read. It puts the roots first, and knows labels as texts."""

    job: _native.Job
    dataset: _native.Dataset
    # In the caller's order.
    labels: list[Hashable]
    texts: list[str]
    notices: list[str]


def assemble(
    values: Values, max_load: Any, options: dict[str, Any], needs_capacity: bool = True
) -> Assembly:
    for key in options.keys() & _FOR_FILES:
        raise ValueError(f"{key} applies only to a file")
    if needs_capacity and "capacity" not in options and "cables" not in options:
        raise ValueError(f"{values.name}: there is no capacity; set one with capacity=")
    number = {label: v for v, label in enumerate(values.labels)}
    native = _native.Values()
    native.labels = texts = _texts(values.labels)
    native.on_globe = values.on_globe
    native.root_reason = "as given" if "root" in options else "by default"
    native.roots = roots = _roots(options.pop("root", None), number)
    feeders = options.pop("max_feeders") if _is_keyed(options.get("max_feeders")) else None
    native.limits = _limits(roots, values.labels, feeders, max_load)

    demands = []
    if not is_path(options.get("demands")):
        demands = _demands(options.pop("demands", values.demands), values, number, roots)
    native.demands, capacity, rounding = summable(demands, options.get("capacity"))
    if capacity is not None:
        options["capacity"] = capacity
    native.notices = values.notices + rounding

    job = make_job(values.name, options, needs_capacity)
    costs = values.costs
    whole = costs is not None and costs.dtype == np.int64
    floats, integers = (None, costs) if whole else (costs, None)
    dataset = job.read_values(native, values.points, floats, integers, values.ends)
    return Assembly(job, dataset, values.labels, texts, dataset.notices)


def _is_keyed(values: Any) -> bool:
    """A dict, or a pandas Series."""
    return hasattr(values, "items")


def _texts(labels: list[Hashable]) -> list[str]:
    texts = [str(label).encode(errors="backslashreplace").decode() for label in labels]
    if len(set(texts)) < len(texts):
        raise ValueError(f"two vertices are called '{Counter(texts).most_common(1)[0][0]}'")
    return texts


def _roots(root: Any, number: Mapping[Hashable, int]) -> list[int]:
    if root is None:
        return [number.get(0, 0)]
    # A tuple may be one node of a graph.
    roots = [root] if isinstance(root, tuple) and root in number else several(root)
    if not roots:
        raise ValueError("root= is empty")
    for unknown in (root for root in roots if root not in number):
        first, *_, last = *number, next(reversed(list(number)))
        raise ValueError(
            f"root={unknown!r} names no vertex; the labels run from {first!r} to {last!r}"
        )
    return list(dict.fromkeys(number[root] for root in roots))


def _limits(
    roots: list[int], labels: list[Hashable], feeders: Any, loads: Any
) -> list[tuple[int, str, str]]:
    names = [labels[root] for root in roots]
    columns = []
    for key, limit in (("max_feeders", feeders), ("max_load", loads)):
        stated = dict(limit.items()) if _is_keyed(limit) else dict.fromkeys(names, limit)
        for unknown in stated.keys() - names:
            raise ValueError(f"{key}: {unknown!r} is not a root")
        columns.append(["" if stated.get(name) is None else text(stated[name]) for name in names])
    return [row for row in zip(roots, columns[0], columns[1], strict=True) if row[1] or row[2]]


def _demands(
    stated: Any, values: Values, number: Mapping[Hashable, int], roots: list[int]
) -> list[Any]:
    """One for each vertex, or none at all."""
    keyed = by_label(stated, values.labels, [values.labels[root] for root in roots])
    for unknown in keyed.keys() - number.keys():
        raise ValueError(f"demands: {unknown!r} is not a vertex")
    if not keyed:
        return []
    demands = [keyed.get(label, 1) for label in values.labels]
    for root in roots:
        own = keyed.pop(values.labels[root], None)
        demands[root] = 0 if own is None or own != own else own
    if missing := len(demands) - len(roots) - len(keyed):
        values.notices.append(f"terminals without a demand, which get 1: {missing}")
    return demands


def by_label(demands: Any, labels: list[Any], roots: list[Any]) -> dict[Any, Any]:
    """From a dict, a list with or without the roots, or one number for every terminal.

    A pandas Series is a dict if its index holds names, and else a list.
    """
    keyed = dict(demands.items()) if _is_keyed(demands) else {}
    if isinstance(demands, Mapping) or not all(isinstance(key, Integral) for key in keyed):
        return keyed
    skipped = set(roots)
    terminals = [label for label in labels if label not in skipped]
    listed = list(demands) if isinstance(demands, Iterable) else [demands] * len(terminals)
    if len(listed) not in (len(labels), len(terminals)):
        raise ValueError(
            f"demands: there are {len(listed)}, but the instance has {len(labels)} vertices, "
            f"of which {len(terminals)} are terminals"
        )
    order = labels if len(listed) == len(labels) else terminals
    if keyed.keys() == set(order) and list(keyed) != order:
        raise ValueError(
            "demands: the index names the vertices in another order; "
            "give .to_dict() to go by it, or .to_list() to go by position"
        )
    return dict(zip(order, listed, strict=True))
