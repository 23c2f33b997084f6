"""The CSV of results. It is rewritten after each run, so a stop loses only the run in hand."""

import csv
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
    def key(self) -> tuple[str, str, str]:
        return self.case, self.solver, "" if self.solver == CMST else self.model


HEADER = [field.name for field in fields(Row)]


def parse_row(cells: list[str]) -> Row:
    case, solver, model, cores, limit, capped, status, seconds, cost, bound, note = cells
    run = int(cores), float(limit), capped == "True", status, float(seconds)
    return Row(case, solver, model, *run, int(cost) if cost else None, int(bound), note)


class Results:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.rows: list[Row] = []
        if not path.exists():
            return
        with path.open(newline="", encoding="utf-8") as file:
            lines = csv.reader(file)
            try:
                if next(lines, None) != HEADER:
                    raise ValueError("this is not the benchmark's header")
                self.rows = [parse_row(cells) for cells in lines if cells]
            except (ValueError, csv.Error) as error:
                raise UsageError(f"{path}, line {lines.line_num}: {error}") from error

    def of(self, case: str) -> list[Row]:
        return [row for row in self.rows if row.case == case]

    def put(self, row: Row) -> None:
        self.save([old for old in self.rows if old.key != row.key] + [row])

    def save(self, rows: list[Row]) -> None:
        self.rows = rows
        partial = self.path.with_name(self.path.name + ".partial")
        with partial.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows([HEADER, *map(astuple, rows)])
        partial.replace(self.path)
