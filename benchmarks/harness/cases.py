"""The cases, each an instance at a capacity, and the named sets of them."""

import csv
import re
import subprocess
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import product
from pathlib import Path
from random import Random

from harness import ruled_shapes, shapes
from harness.common import ROOT, UsageError, say

FARMS = {"ormonde": 8, "walney_1": 7, "dudgeon": 8, "horns_rev_1": 8, "thanet": 8, "anholt": 8}
GENERATED = re.compile(r"(tc|te|cm)([1-9]\d*)-seed(\d+)/([1-9]\d*)")
SHAPED = re.compile(r"([a-z]+:[a-z]+:[\w.+]+)-([1-9]\d*)-seed(\d+)")

SIZES = ("3", "3.3", "5.3", "10.3", "half")
ALL_SHAPES = [":".join(parts) for parts in product(shapes.GEOMETRIES, shapes.DEMANDS, SIZES)]


@dataclass(frozen=True)
class Case:
    name: str
    capacity: int
    path: Path
    # The cost in the table of optima, and whether it is proven there.
    known: int | None = None
    known_is_optimal: bool = False
    # The options of its rules, whose files lie beside its own.
    rules: dict[str, str] = field(default_factory=dict, compare=False)

    def __str__(self) -> str:
        return f"{self.name}/{self.capacity}"

    def options(self) -> list[str]:
        """What names this case to cmst, after the file."""
        if self.path.suffix == ".vrp":
            return []
        choice = ["--decimals", "0"] if self.path.suffix == ".csv" else ["--name", self.name]
        return [*choice, "-Q", str(self.capacity)]


def named_sets(seed: int) -> dict[str, list[str]]:
    def fresh(shapes: dict[str, tuple[int, ...]], seeds: int) -> list[str]:
        return [
            f"{shape}-seed{seed + offset}/{capacity}"
            for shape, capacities in shapes.items()
            for capacity in capacities
            for offset in range(seeds)
        ]

    def shaped(terminals: int, count: int) -> list[str]:
        sample = Random(seed + terminals).sample(ALL_SHAPES, count)
        return [f"{shape}-{terminals}-seed{seed}" for shape in sample]

    def ruled(terminals: range, count: int, tight: bool) -> list[str]:
        rng = Random(seed + count)
        return [
            f"{ruled_shapes.draw(rng, tight)}-{rng.choice(terminals)}-seed{seed}"
            for _ in range(count)
        ]

    unit, uneven = (5, 10, 20), (200, 400, 800)
    farms = [f"{name}/{capacity}" for name, capacity in FARMS.items()]
    return {
        "small": ["t[ce]40-?/*"],
        "orlib": ["t[ce][48]0-?/*", "cm50r?/*", "cm100r?/*"],
        "cm200": ["cm200r?/*"],
        "sample": ["t[ce]80-1/*", "cm50r1/*", "cm100r1/*", *farms],
        "fresh": fresh({"tc40": (3, 5, 10), "te40": (3, 5, 10)}, 2),
        "fresh-large": fresh({"tc80": unit, "te80": unit, "cm50": uneven, "cm100": uneven}, 1),
        "shapes20": shaped(20, len(ALL_SHAPES)),
        "shapes60": shaped(60, 120),
        "shapes150": shaped(150, 30),
        "ruled20": ruled(range(10, 21), 200, tight=True),
        "ruled60": ruled(range(60, 61), 60, tight=False),
    }


def listed_cases(data: Path) -> dict[str, Case]:
    """Those of the project's table of optima with the values of others, and the wind farms."""
    cases = [Case(name, q, data / f"windfarms/{name}.csv") for name, q in FARMS.items()]
    for table in (data / "optima.csv", ROOT / "instances/optima.csv"):
        if not table.exists():
            continue
        with table.open(newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                if row["file"].startswith(("orlib/", "windfarms/")) and row.get("source") != "cmst":
                    path = data / row["file"]
                    known = int(row["cost"]), row["status"] == "optimal"
                    cases.append(Case(row["name"] or path.stem, int(row["capacity"]), path, *known))
    return {str(case): case for case in cases}


def generate(label: re.Match[str], cmst: Path, folder: Path) -> Case:
    family, size, seed, capacity = label.groups()
    name = label[0].partition("/")[0]
    path = folder / f"{name}-q{capacity}.txt"
    terminals = int(size) - (family == "cm")  # As in OR-Library, a cm name counts the root.
    recipe = ["--family", family, "-n", str(terminals), "-Q", capacity, "--seed", seed]
    if (
        subprocess.run([cmst.absolute(), "generate", *recipe, "-o", path], check=False).returncode
        != 0
    ):
        raise UsageError(f"cmst could not generate {label[0]}")
    return Case(name, int(capacity), path)


def generate_shape(label: re.Match[str], folder: Path) -> Case:
    shape, terminals, seed = label.groups()
    try:
        if "+" in shape:
            path, capacity, rules = ruled_shapes.write(shape, int(terminals), int(seed), folder)
            return Case(label[0], capacity, path, rules=rules)
        instance = shapes.generate(shape, int(terminals), int(seed))
    except ValueError as error:
        raise UsageError(str(error)) from error
    path = folder / f"{instance.name}.vrp"
    path.write_text(instance.tsplib(), encoding="utf-8")
    return Case(label[0], instance.capacity, path)


def select(words: list[str], data: Path, cmst: Path, folder: Path, seed: int = 1) -> list[Case]:
    """Each word is a named set, NAME/CAPACITY, a pattern, or a shape as in `far:kw:3-60-seed1`.

    Generated files go into the folder.
    """
    listed, sets = listed_cases(data), named_sets(seed)
    chosen: dict[str, Case] = {}
    for pattern in (pattern for word in words for pattern in sets.get(word, [word])):
        name, _, capacity = pattern.partition("/")
        found = [
            case for key, case in listed.items() if fnmatchcase(key, f"{name}/{capacity or '*'}")
        ]
        if label := GENERATED.fullmatch(pattern):
            found = [generate(label, cmst, folder)]
        elif label := SHAPED.fullmatch(pattern):
            found = [generate_shape(label, folder)]
        elif not found and capacity.isdecimal():
            same_name = (case for case in listed.values() if fnmatchcase(case.name, name))
            found = [Case(case.name, int(capacity), case.path) for case in same_name]
        if not found:
            raise UsageError(f"'{pattern}' is no case, and none of the sets {', '.join(sets)}")
        for case in found:
            if case.path.exists():
                chosen[str(case)] = case
            elif case.name in FARMS and pattern not in words:
                say(f"Leaving out {case}: there is no {case.path}")
            else:
                raise UsageError(f"there is no {case.path}; see --data and instances/README.md")
    return list(chosen.values())
