"""Seeded shapes under rules, which are made to be tight.

A ruled shape is GEOMETRY:DEMANDS:SIZE+RULE+RULE..., as in `villages:mixed:5.3+loads+strings`. The
first three parts are those of shapes.py, but the geometry must have sites. It may have no tree.

    loads      two or three roots, whose greatest loads add up to 1% more than the demand
    feeders    two or three roots, which share one feeder more than the demand needs
    fewest     the fewest feeders in all
    strings    no branches
    cables     three types of cable
    zones      a few square obstacles
    uncrossed  no crossings
"""

import math
from collections.abc import Callable
from pathlib import Path
from random import Random

from harness import shapes

RULES = ("loads", "feeders", "fewest", "strings", "cables", "zones", "uncrossed")
# The ratings of three wind turbines, in units of 100 kW.
RATINGS = (36, 50, 82)
DEMANDS: dict[str, Callable[[Random], int]] = {
    **{kind: shapes.DEMANDS[kind] for kind in ("unit", "small", "kw", "zeros")},
    "two": lambda rng: rng.choice(RATINGS[::2]),
    "mixed": lambda rng: rng.choice(RATINGS),
}
SIZES = ("3.3", "4", "5.3", "8.3")
SPARE_LOAD = 1.01
OBSTACLES = 4
OBSTACLE_SIDE = shapes.SIDE // 12


def draw(rng: Random, tight: bool) -> str:
    """A random shape. A tight one limits the roots' loads or has the fewest feeders."""
    rules = {rule for rule in RULES if rng.random() < 0.3}
    if tight or not rules:
        rules.add(rng.choice(("loads", "fewest")))
    parts = (rng.choice(list(choices)) for choices in (shapes.LAYOUTS, DEMANDS, SIZES))
    return "+".join([":".join(parts), *(rule for rule in RULES if rule in rules)])


def obstacles(rng: Random, points: list[shapes.Point]) -> list[str]:
    """The rows of a file of zones. No obstacle holds a site."""
    rows: list[str] = []
    for zone, (left, low) in enumerate(shapes.scatter(rng, 100)):
        right, high = left + OBSTACLE_SIDE, low + OBSTACLE_SIDE
        if not any(left <= x <= right and low <= y <= high for x, y in points):
            corners = (left, low), (right, low), (right, high), (left, high)
            rows += [f"z{zone},obstacle,{x},{y}" for x, y in corners]
    return ["zone,kind,x,y", *rows[: 4 * OBSTACLES]]


def write(shape: str, n: int, seed: int, folder: Path) -> tuple[Path, int, dict[str, str]]:
    """Writes the files. Returns that of the sites, the capacity, and the options of the rules."""
    plain, *rules = shape.split("+")
    geometry, kind, size = plain.split(":")
    if geometry not in shapes.LAYOUTS or kind not in DEMANDS or not set(rules) <= set(RULES):
        raise ValueError(f"there is no shape {shape}")
    rng = Random(f"{shape} {n} {seed}")
    demands = [DEMANDS[kind](rng) for _ in range(n)]
    total = sum(demands)
    capacity = max(1, *demands, math.ceil(float(size) * total / n))
    first, *terminals = shapes.LAYOUTS[geometry](rng, n)
    more_roots = rng.randint(1, 2) if {"loads", "feeders"} & set(rules) else 0
    roots = [first, *shapes.scatter(rng, more_roots)]
    load = math.ceil(SPARE_LOAD * total / len(roots)) if "loads" in rules else ""
    feeders = math.ceil((total / capacity + 1) / len(roots)) if "feeders" in rules else ""

    def save(suffix: str, rows: list[str]) -> Path:
        path = folder / f"{shape.replace(':', '-')}-{n}-{seed}{suffix}.csv"
        path.write_text("".join(f"{row}\n" for row in rows), encoding="utf-8")
        return path

    rows = ["name,type,x,y,demand,max_load,max_feeders"]
    rows += [f"S{i},substation,{x},{y},,{load},{feeders}" for i, (x, y) in enumerate(roots)]
    rows += [f"T{i},turbine,{x},{y},{demands[i]},," for i, (x, y) in enumerate(terminals)]
    options = {}
    if "fewest" in rules:
        options["max-feeders"] = "min"
    if "strings" in rules:
        options["max-degree"] = "2"
    if "uncrossed" in rules:
        options["no-crossings"] = "true"
    if "cables" in rules:
        types = [f"{math.ceil(capacity * k / 3)},{price}" for k, price in enumerate((4, 5, 7), 1)]
        options["cables"] = save(".cables", ["capacity,price", *types]).name
    if "zones" in rules:
        options["zones"] = save(".zones", obstacles(rng, roots + terminals)).name
    return save("", rows), capacity, options
