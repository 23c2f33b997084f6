"""The cases with rules: wind farms with zones, and with cable types."""

import csv
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from harness.cases import Case
from harness.common import UsageError

DECIMALS = 2
USUAL_CAPACITY = 7


@dataclass(frozen=True)
class Farm(Case):
    rules: tuple[str, ...] = ()
    strings: bool = False
    best_known: float | None = None

    def __str__(self) -> str:
        return self.name

    def options(self) -> list[str]:
        degree = ["--max-degree", "2"] if self.strings else []
        return ["--decimals", str(DECIMALS), "--no-crossings", *degree, *self.rules]

    @property
    def turbines(self) -> int:
        return sum(row["type"] == "turbine" for row in rows_of(self.path))


def rows_of(path: Path) -> list[dict[str, str]]:
    if not path.is_file():
        raise UsageError(f"there is no {path}; see --data")
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def zones_of(sites: Path) -> Path:
    return sites.with_suffix(".zones.csv")


def cable_cases(data: Path) -> list[Farm]:
    """Named as 07-kentish-flats. The cables give the capacity."""
    folder = data / "cable-routing"
    farms = []
    for row in rows_of(folder / "cases.csv"):
        sites = folder / row["sites"]
        feeders = ("--max-feeders", row["max_feeders"]) if row["max_feeders"] else ()
        rules = ("--cables", str(folder / row["cables"]), *feeders)
        name = f"{row['case']}-{sites.stem}"
        farms.append(Farm(name, 0, sites, rules=rules, best_known=float(row["best_known"])))
    return farms


def layout_cases(data: Path) -> list[Farm]:
    """Named as thanet/10/tree and thanet/10/strings, the smallest first."""
    folder = data / "layouts"
    capacities = {row["site"]: int(row["capacity"]) for row in rows_of(folder / "optiwindnet.csv")}
    farms = []
    for zones in sorted(folder.glob("*.zones.csv")):
        name = zones.name.removesuffix(".zones.csv")
        capacity = capacities.get(name, USUAL_CAPACITY)
        rules = ("-Q", str(capacity), "--zones", str(zones))
        for shape in ("tree", "strings"):
            label, sites = f"{name}/{capacity}/{shape}", folder / f"{name}.csv"
            farms.append(Farm(label, capacity, sites, rules=rules, strings=shape == "strings"))
    return sorted(farms, key=lambda farm: farm.turbines)


def matching(farms: list[Farm], patterns: list[str]) -> list[Farm]:
    """Those with a name that a pattern is found in; without patterns, all."""
    for pattern in patterns:
        if not any(fnmatchcase(farm.name, f"*{pattern}*") for farm in farms):
            raise UsageError(f"no case matches '{pattern}'")
    return [f for f in farms if any(fnmatchcase(f.name, f"*{p}*") for p in patterns or [""])]
