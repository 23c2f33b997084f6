"""The CSV of results. Each run adds a row, so neither a stop nor other settings lose a figure."""

import csv
import os
from collections.abc import Callable, Collection
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from harness.common import UsageError

CMST = "cmst"


@dataclass(frozen=True)
class Row:
    case: str
    solver: str
    # A peer's model, or the algorithm that cmst was asked for.
    model: str
    cores: int
    # The limit of this run, and whether it was lowered to another run's time.
    limit: float
    capped: bool
    # optimal, limit, killed (for overrunning), too large (not tried) or failed.
    status: str
    seconds: float
    cost: int | None = None
    bound: int = 0
    # A peer's version, or the algorithm that cmst chose.
    note: str = ""

    @property
    def proven(self) -> bool:
        return self.status == "optimal"

    @property
    def counted_seconds(self) -> float:
        return self.seconds if self.proven else self.limit

    @property
    def gap(self) -> float:
        """1 without a tree."""
        return 1.0 if self.cost is None else (self.cost - self.bound) / max(self.cost, 1)

    @property
    def key(self) -> tuple[str, str, str, int]:
        """Of the rows that share it, the last one counts."""
        return self.case, self.solver, self.model, self.cores

    def goes_with(self, algorithm: str) -> bool:
        return self.solver != CMST or self.model == algorithm


HEADER = [field.name for field in fields(Row)]


def parse_row(cells: list[str]) -> Row:
    case, solver, model, cores, limit, capped, status, seconds, cost, bound, note = cells
    run = int(cores), float(limit), capped == "True", status, float(seconds)
    return Row(case, solver, model, *run, int(cost) if cost else None, int(bound), note)


def read_rows(path: Path) -> list[Row]:
    if not path.exists():
        return []
    with path.open(newline="", encoding="utf-8") as file:
        lines = csv.reader(file)
        try:
            if next(lines, None) != HEADER:
                raise ValueError("this is not the benchmark's header")
            return [parse_row(cells) for cells in lines if cells]
        except (ValueError, csv.Error) as error:
            raise UsageError(f"{path}, line {lines.line_num}: {error}") from error


class Results:
    """The rows of a CSV that count. `fits` says which were made with this command's settings."""

    def __init__(self, path: Path, fits: Callable[[Row], bool] = lambda _: True) -> None:
        self.path, self.fits = path, fits
        self.take(read_rows(path))

    def of(self, case: str) -> list[Row]:
        return [row for row in self.rows if row.case == case]

    def put(self, row: Row) -> None:
        self.save([*read_rows(self.path), row])

    def forget_cmst(self, cases: Collection[str]) -> None:
        """Deletes cmst's rows on these cases, but not those of other settings."""
        stale = {row.key for row in self.rows if row.solver == CMST and row.case in cases}
        self.save([row for row in read_rows(self.path) if row.key not in stale])

    def take(self, rows: list[Row]) -> None:
        self.rows = list({row.key: row for row in rows if self.fits(row)}.values())

    def save(self, rows: list[Row]) -> None:
        self.take(rows)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        partial = self.path.with_name(f"{self.path.name}.{os.getpid()}.partial")
        with partial.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows([HEADER, *map(astuple, rows)])
        partial.replace(self.path)
