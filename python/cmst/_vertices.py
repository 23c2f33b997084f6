"""Which vertex a key or a position stands for.

Lists and arrays go by position, and so does a pandas Series whose index holds integers. Where an
index says otherwise, the position still counts, and a doubt names the index.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from . import _native
from ._cells import columns_of, has, index_of, listed, plain
from ._options import several


def are_integers(keys: Iterable[Any]) -> bool:
    return all(isinstance(key, Integral) for key in keys)


def is_keyed(values: Any) -> bool:
    """A dict, or a pandas Series."""
    return isinstance(values, Mapping) or has(values, "iloc")


def goes_by_label(values: Any) -> bool:
    return isinstance(values, Mapping) or not are_integers(index_of(values) or [])


def one_column(values: Any) -> Any:
    """A frame of a single column is that column."""
    columns = columns_of(values)
    return columns[0][1] if len(columns) == 1 else values


def pairs_of(keyword: str, values: Any, held: _native.Held) -> dict[Any, Any]:
    """The plain values of a dict or a Series, by key."""
    if isinstance(values, Mapping):
        return {key: plain(value) for key, value in values.items()}
    for key in values.index[values.index.duplicated()][:1].tolist():
        held.doubt(f"{keyword}: the index repeats {key!r}, and the last value counts", "give one")
    return dict(zip(values.index.tolist(), listed(values), strict=True))


@dataclass
class Vertices:
    labels: list[Hashable]
    # For each vertex, the pandas index of the row that it came from.
    index: list[Any] | None = None
    # Why a list for all vertices may be in another order than they are; empty if nothing says so.
    odd_order: str = ""
    # The doubts go here, and later the tables of demands and cables.
    held: _native.Held = field(default_factory=_native.Held)

    @cached_property
    def number(self) -> dict[Hashable, int]:
        """Each vertex by its label, and by its index too if that cannot be taken for a label."""
        number = {label: v for v, label in enumerate(self.labels)}
        by_index = {key: v for v, key in enumerate(self.index or [])}
        distinct = len(by_index) == len(number) and number.keys().isdisjoint(by_index)
        return number | by_index if distinct else number

    def find(self, keyword: str, key: Any) -> int:
        if isinstance(key, Hashable) and key in self.number:
            return self.number[key]
        raise ValueError(
            f"{keyword}: {key!r} is not a vertex; "
            f"the labels run from {self.labels[0]!r} to {self.labels[-1]!r}"
        )

    def roots(self, root: Any) -> list[int]:
        """From a label, a list of them, or a mask with True for each root."""
        # A tuple may be one node of a graph.
        is_label = isinstance(root, tuple) and root in self.labels
        keys = [root] if is_label else listed(several(plain(root)))
        if any(isinstance(key, bool | np.bool_) for key in keys):
            if len(keys) != len(self.labels):
                raise ValueError("root: give labels, or True or False for each vertex")
            self.doubt_order("root", root, range(len(keys)))
            roots = [v for v, marked in enumerate(keys) if marked]
        else:
            roots = list(dict.fromkeys(self.find("root", key) for key in keys))
        if not roots:
            raise ValueError("root is empty")
        return roots

    def demands(self, stated: Any, roots: list[int]) -> dict[int, Any]:
        """From a dict, a list with or without the roots, or one number for every terminal."""
        stated = plain(stated)
        if goes_by_label(stated):
            pairs = pairs_of("demands", stated, self.held)
            return {self.find("demands", key): value for key, value in pairs.items()}
        everyone = list(range(len(self.labels)))
        terminals = sorted(set(everyone) - set(roots))
        if not isinstance(stated, Iterable):
            return dict.fromkeys(terminals, stated)
        amounts = listed(stated)
        if len(amounts) not in (len(everyone), len(terminals)):
            raise ValueError(
                f"demands: there are {len(amounts)}, but the instance has {len(everyone)} "
                f"vertices, of which {len(terminals)} are terminals"
            )
        order = everyone if len(amounts) == len(everyone) else terminals
        index, labels = index_of(stated) or [], [self.labels[v] for v in order]
        shuffled = index != labels and set(index) == set(labels)
        if shuffled and index != [(self.index or self.labels)[v] for v in order]:
            raise ValueError(
                "demands: the index names the vertices in another order; "
                "give .to_dict() to go by it, or .to_list() to go by position"
            )
        self.doubt_order("demands", stated, order)
        return dict(zip(order, amounts, strict=True))

    def doubt_order(self, keyword: str, values: Any, order: Sequence[int]) -> None:
        """For values that go by position to these vertices."""
        index = index_of(values)
        finding = f"{keyword}: the values go by position"
        if isinstance(values, Set) and not has(values, "mapping"):
            self.held.doubt(f"{finding}, but a set has no order", "give a list")
        elif index is not None and self._contradicts(index, order):
            self.held.doubt(
                f"{finding}, although their index has another order than the vertices",
                "give a dict by label, or a list in the order of the labels",
            )
        elif self.odd_order and index in (None, list(range(len(order)))):
            self.held.doubt(f"{finding}, and {self.odd_order}", "give a dict by label")

    def _contradicts(self, index: list[Any], order: Sequence[int]) -> bool:
        keys = [str(key) for key in index]
        names = [[str(own[v]) for v in order] for own in (self.labels, self.index) if own]
        if keys in names:
            return False
        if index == list(range(len(index))):  # It only counts, unless the vertices are so called.
            return any(set(keys) == set(own) for own in names)
        was_sorted = are_integers(index) and index != sorted(index)
        return was_sorted or any(not set(keys).isdisjoint(own) for own in names)
