"""Reads a case for the peers. It shares no code with cmst, so `cmst verify` also checks readers."""

import csv
import math
import re
from dataclasses import dataclass
from pathlib import Path

from harness.common import UsageError


@dataclass(frozen=True)
class Instance:
    """Vertex 0 is the root; every terminal has a positive demand."""

    labels: list[str]
    costs: list[list[int]]
    demands: list[int]
    capacity: int

    def arcs(self) -> list[tuple[int, int]]:
        """Directed away from the root, less those that an optimal tree can do without.

        The root edge can replace an arc into v that is no cheaper, and two terminals that do not
        fit together are never neighbours.
        """
        return [
            (u, v)
            for u, row in enumerate(self.costs)
            for v in range(1, len(row))
            if u != v
            and (u == 0 or row[v] < self.costs[0][v])
            and self.demands[u] + self.demands[v] <= self.capacity
        ]


def read_sites(path: Path) -> tuple[list[str], list[list[int]], list[int]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        sites = list(csv.DictReader(file))
    points = [(float(site["x"]), float(site["y"])) for site in sites]
    costs = [[math.floor(math.dist(a, b) + 0.5) for b in points] for a in points]
    return [site["label"] for site in sites], costs, [1] * (len(sites) - 1)


def read_orlib(path: Path, name: str) -> tuple[list[str], list[list[int]], list[int]]:
    parts = re.split(r"(?m)^\s*([A-Za-z][\w-]*).*$", path.read_text(encoding="latin-1"))
    blocks = {title.lower(): body for title, body in zip(parts[1::2], parts[2::2], strict=True)}
    header, _, body = blocks[name].strip().partition("\n")
    size = int(header.split()[0])
    if name.startswith("cm"):
        demands = [int(word) for word in re.findall(r"\d+", blocks[f"priz{size}r"])][: size - 1]
    else:
        demands = [1] * size
        size += 1
    numbers = [int(word) for word in re.findall(r"\d+", body)]
    if len(numbers) < size * size or len(demands) < size - 1:
        raise ValueError("too few numbers")
    order = [size - 1, *range(size - 1)]
    costs = [[min(numbers[u * size + v], numbers[v * size + u]) for v in order] for u in order]
    return [str(v + 1) for v in order], costs, demands


def read_instance(path: Path, name: str, capacity: int) -> Instance:
    try:
        labels, costs, demands = (
            read_sites(path) if path.suffix == ".csv" else read_orlib(path, name)
        )
    except (KeyError, ValueError) as error:
        raise UsageError(f"{path}: cannot read {name} for the peers: {error!r}") from error
    if min(demands) < 1:
        raise UsageError(f"{path}: the peers' models need positive demands")
    unit = math.gcd(*demands)
    return Instance(labels, costs, [0] + [d // unit for d in demands], capacity // unit)
