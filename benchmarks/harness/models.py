"""The two integer programs that a peer is given, in a form that belongs to no solver."""

from collections import defaultdict
from dataclasses import dataclass, field

from harness.instance import Instance

Terms = list[tuple[int, int]]  # Pairs of a column and its coefficient.


@dataclass(frozen=True, slots=True)
class Column:
    """A binary choice of an arc, or else a flow. Its lower bound is 0."""

    cost: int
    upper: int
    arc: tuple[int, int] | None


@dataclass
class Model:
    columns: list[Column] = field(default_factory=list)
    equal: list[tuple[Terms, int]] = field(default_factory=list)
    at_most: list[tuple[Terms, int]] = field(default_factory=list)

    def add(self, column: Column) -> int:
        self.columns.append(column)
        return len(self.columns) - 1


class Balances:
    """What both models ask of each terminal: one arc enters it, and it keeps its demand."""

    def __init__(self) -> None:
        self.entering: dict[int, Terms] = defaultdict(list)
        self.kept: dict[int, Terms] = defaultdict(list)

    def carry(self, u: int, v: int, column: int, load: int) -> None:
        self.kept[v].append((column, load))
        self.kept[u].append((column, -load))

    def rows(self, instance: Instance) -> list[tuple[Terms, int]]:
        terminals = range(1, len(instance.demands))
        one_parent = [(self.entering[v], 1) for v in terminals]
        return one_parent + [(self.kept[v], instance.demands[v]) for v in terminals]


def loads(instance: Instance, u: int, v: int) -> range:
    return range(instance.demands[v], instance.capacity - instance.demands[u] + 1)


def single_flow(instance: Instance) -> Model:
    """A flow on each arc, within its possible loads if it is chosen; no edge is used both ways."""
    model, balances = Model(), Balances()
    choices = {}
    for u, v in instance.arcs():
        possible = loads(instance, u, v)
        chosen = choices[u, v] = model.add(Column(instance.costs[u][v], 1, (u, v)))
        flow = model.add(Column(0, possible[-1], None))
        model.at_most.append(([(chosen, possible[0]), (flow, -1)], 0))
        model.at_most.append(([(chosen, -possible[-1]), (flow, 1)], 0))
        if (v, u) in choices:
            model.at_most.append(([(choices[v, u], 1), (chosen, 1)], 1))
        balances.entering[v].append((chosen, 1))
        balances.carry(u, v, flow, 1)
    model.equal = balances.rows(instance)
    return model


def load_indexed(instance: Instance) -> Model:
    """A binary choice for each arc at each of its possible loads."""
    model, balances = Model(), Balances()
    for u, v in instance.arcs():
        column = Column(instance.costs[u][v], 1, (u, v))
        for load in loads(instance, u, v):
            chosen = model.add(column)
            balances.entering[v].append((chosen, 1))
            balances.carry(u, v, chosen, load)
    model.equal = balances.rows(instance)
    return model


MODELS = {"load-indexed": load_indexed, "single-flow": single_flow}


def count_columns(instance: Instance, model: str) -> int:
    if model == "single-flow":
        return 2 * len(instance.arcs())
    return sum(len(loads(instance, u, v)) for u, v in instance.arcs())


def likely_order(instance: Instance) -> list[str]:
    """The load-indexed model is tighter, but grows with the capacity."""
    return list(MODELS) if instance.capacity <= 5 else list(reversed(MODELS))
