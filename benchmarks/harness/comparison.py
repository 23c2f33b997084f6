"""Tables of runs, matched up by case and by method."""

import csv
import io
import math
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean, geometric_mean

from harness.common import UsageError

Row = dict[str, str]
CaseKey = tuple[str, ...]

CASE_COLUMNS = ("case", "file", "name", "capacity")
# Those that may differ between repeats of one run.
RESULT_COLUMNS = {"seed", "status", "cost", "lower_bound", "gap", "nodes", "seconds", "root_bound"}
RESULT_COLUMNS |= {"engine", "ranks", "message", "run"}
PROVEN = ("optimal", "infeasible", "cutoff")
UNFINISHED = ("waiting", "running", "interrupted", "error")
# A ratio of times needs them above 0, and a paper may print 0.00.
LEAST_SECONDS = 0.001
# A published cost may have been rounded in another way than ours.
TOLERANCE = 1e-7


def column_name(heading: str) -> str:
    name = heading.strip().lstrip("-").lower().replace("-", "_").replace(" ", "_")
    return "capacity" if name == "q" else name


@dataclass(frozen=True)
class Table:
    label: str
    path: Path
    rows: list[Row]

    def number(self, row: Row, column: str) -> float | None:
        text = row.get(column, "")
        try:
            if text.lower() in ("", "-", "na", "nan"):
                return None
            if math.isfinite(number := float(text)):
                return number
        except ValueError:
            pass
        raise UsageError(f"{self.path}: '{text}' in the column {column} is no number")


def read_table(argument: str) -> Table:
    label, _, name = ("", "", argument) if Path(argument).exists() else argument.rpartition("=")
    path = Path(name)
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    header, *lines = [*csv.reader(io.StringIO(text), delimiter=delimiter)] or [[]]
    names = list(map(column_name, header))
    lines = [[cell.strip() for cell in line] + [""] * len(names) for line in lines if any(line)]
    if "seconds" not in names or not lines:
        raise UsageError(f"{path} needs a column 'seconds', and rows")
    return Table(label or path.stem, path, [dict(zip(names, line, strict=False)) for line in lines])


@dataclass(frozen=True)
class Outcome:
    """What one method made of one case, over all seeds."""

    proven: bool
    seconds: float
    total_seconds: float
    cost: float | None = None
    bound: float | None = None
    gap: float | None = None


def outcome_of(table: Table, rows: list[Row], column: str = "seconds") -> Outcome:
    def numbers(name: str) -> list[float]:
        return [number for row in rows if (number := table.number(row, name)) is not None]

    times = [max(seconds, LEAST_SECONDS) for seconds in numbers(column)]
    proven, mean = len(times) == len(rows), geometric_mean(times or [1])
    if column != "seconds":
        return Outcome(proven, mean, mean if proven else 0)
    proven &= all(row.get("status", "optimal").lower() in PROVEN for row in rows)
    costs, bounds = numbers("cost"), numbers("lower_bound")
    gap = None
    if len(costs) == len(bounds) == len(rows):
        gap = fmean(
            1 - bound / cost if cost else 0 for cost, bound in zip(costs, bounds, strict=True)
        )
        proven &= gap <= TOLERANCE
    return Outcome(
        proven, mean, sum(times), min(costs, default=None), max(bounds, default=None), gap
    )


@dataclass
class Comparison:
    # The columns that name a case.
    columns: list[str]
    # In the order of their first rows.
    cases: dict[CaseKey, None] = field(default_factory=dict)
    methods: dict[str, dict[CaseKey, Outcome]] = field(default_factory=dict)
    known: dict[CaseKey, float] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def label(self, case: CaseKey) -> str:
        parts = dict(zip(self.columns, case, strict=True))
        if parts.get("case"):
            parts = {name: text for name, text in parts.items() if name not in CASE_COLUMNS[1:]}
        if parts.get("name"):
            parts.pop("file", None)
        return "/".join(filter(None, parts.values()))

    def outcomes(self, case: CaseKey) -> list[Outcome]:
        return [own[case] for own in self.methods.values() if case in own]

    def best_cost(self, case: CaseKey) -> float | None:
        return min((o.cost for o in self.outcomes(case) if o.cost is not None), default=None)

    def best_bound(self, case: CaseKey) -> float | None:
        return max((o.bound for o in self.outcomes(case) if o.bound is not None), default=None)

    def proven_by_all(self) -> list[CaseKey]:
        count = len(self.methods)
        return [case for case in self.cases if sum(o.proven for o in self.outcomes(case)) == count]

    def add(self, table: Table, by: list[str], times: list[str], prefix: str) -> None:
        groups: dict[tuple[str, CaseKey], list[Row]] = defaultdict(list)
        for row in table.rows:
            case = tuple(row[column] for column in self.columns)
            self.cases[case] = None
            if row.get("status") in UNFINISHED:
                self.faults.append(
                    f"{table.path}: {self.label(case)} has the status {row['status']}"
                )
                continue
            values = ", ".join(f"{name} {row[name] or 'unset'}" for name in by if name in row)
            groups[(prefix + values if values else table.label), case].append(row)
        for (method, case), rows in groups.items():
            for name in rows[0].keys() - RESULT_COLUMNS:
                if len({row[name] for row in rows}) > 1:
                    raise UsageError(
                        f"{table.path}: the runs of {self.label(case)} differ in '{name}'; "
                        f"give --by {name} for a method, or --case {name} for another problem"
                    )
            self.methods.setdefault(method, {})[case] = outcome = outcome_of(table, rows)
            optimum = table.number(rows[0], "optimum")
            if (known := optimum or table.number(rows[0], "best_known")) is not None:
                self.known[case] = known
            if optimum and outcome.cost is not None and outcome.cost < optimum * (1 - TOLERANCE):
                self.faults.append(f"{self.label(case)}: {method} has a cost below the optimum")
        for column in (column for column in times if column in table.rows[0]):
            for (_, case), rows in groups.items():
                self.methods.setdefault(column, {})[case] = outcome_of(table, rows[:1], column)

    def check_bounds(self) -> None:
        for case in self.cases:
            costs = [c for c in (self.best_cost(case), self.known.get(case)) if c is not None]
            bound = self.best_bound(case)
            if costs and bound is not None and bound > min(costs) * (1 + TOLERANCE):
                self.faults.append(f"{self.label(case)}: the bound {bound} is above {min(costs)}")


def compare(tables: list[Table], by: list[str], times: list[str], case: list[str]) -> Comparison:
    by, times, case = ([column_name(name) for name in names] for names in (by, times, case))
    headers = [table.rows[0].keys() for table in tables]
    for name in by + times + case:
        if not (all if name in case else any)(name in header for header in headers):
            raise UsageError(f"there is no column '{name}'")
    if len({table.label for table in tables}) < len(tables):
        raise UsageError("two tables have one name; tell them apart by LABEL=TABLE")
    shared = [name for name in CASE_COLUMNS if all(name in header for header in headers)]
    comparison = Comparison([name for name in dict.fromkeys(shared + case) if name not in by])
    if not comparison.columns:
        raise UsageError(f"the tables share none of the columns {', '.join(CASE_COLUMNS)}")
    for table in tables:
        comparison.add(table, by, times, f"{table.label}: " if len(tables) > 1 else "")
    comparison.check_bounds()
    return comparison
