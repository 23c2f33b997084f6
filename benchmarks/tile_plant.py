#!/usr/bin/env python3
"""Makes a larger plant from ten copies of one, in two rows of five.

SITES and ZONES are tables with the columns x and y, whose first column holds names. The copies go
to sites.csv and zones.csv in the folder.
"""

import argparse
import csv
from itertools import product
from pathlib import Path

from harness.common import run_command

COLUMNS, ROWS = 5, 2
# The copies stand this part of their size apart.
SPACING = 0.02


def read(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def pitch(sites: list[dict[str, str]], axis: str) -> float:
    values = [float(site[axis]) for site in sites]
    return (1 + SPACING) * (max(values) - min(values))


def write_copies(rows: list[dict[str, str]], width: float, height: float, path: Path) -> None:
    name = next(iter(rows[0]))
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        table.writeheader()
        for across, up, row in product(range(COLUMNS), range(ROWS), rows):
            x, y = float(row["x"]) + across * width, float(row["y"]) + up * height
            table.writerow(
                row | {name: f"{row[name]}.{across}.{up}", "x": f"{x:.3f}", "y": f"{y:.3f}"}
            )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", type=Path, metavar="SITES")
    parser.add_argument("zones", type=Path, metavar="ZONES")
    parser.add_argument("--into", type=Path, required=True, help="a folder")
    options = parser.parse_args()
    sites = read(options.sites)
    width, height = pitch(sites, "x"), pitch(sites, "y")
    options.into.mkdir(parents=True, exist_ok=True)
    write_copies(sites, width, height, options.into / "sites.csv")
    write_copies(read(options.zones), width, height, options.into / "zones.csv")
    return 0


if __name__ == "__main__":
    run_command(main)
