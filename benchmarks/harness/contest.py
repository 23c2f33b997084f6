"""Decides which runs a case still needs and how long each may take, and makes them."""

import re
import signal
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path

from faults.job import Fault
from harness.cases import Case
from harness.common import say
from harness.instance import read_instance
from harness.models import count_columns, likely_order
from harness.results import CMST, Results, Row
from harness.solver import Result, Solver
from harness.toolbox import run_module


@dataclass(frozen=True)
class Rules:
    cores: int = 1
    limit: float = 60.0
    algorithm: str = "auto"
    peers: tuple[str, ...] = ()
    peer_limit: float = 60.0
    cap_at_fastest: bool = False
    cap_at_factor: float | None = None
    max_columns: int = 1_000_000


def peer_limit(rules: Rules, peer: str, rows: list[Row]) -> float:
    """Past the time of its own other model, a peer's run cannot change its figure."""
    limit = rules.peer_limit
    for row in (row for row in rows if row.proven):
        if row.solver != CMST and (row.solver == peer or rules.cap_at_fastest):
            limit = min(limit, row.seconds)
        if row.solver == CMST and rules.cap_at_factor:
            limit = min(limit, round(row.seconds * rules.cap_at_factor, 4))
    return limit


def answers(stored: Row, wanted: Row) -> bool:
    """Whether a stored run makes the wanted one needless."""
    timed_out = stored.status in ("limit", "killed") and stored.limit >= wanted.limit
    return stored.key == wanted.key and (stored.proven or timed_out)


def running_order(
    peers: tuple[str, ...], models: list[str], case: str, rows: list[Row]
) -> list[tuple[str, str]]:
    """Pairs of a peer and a model, the likely fastest first, so that caps bite early.

    Wins on cases of the same class and capacity count first, then the order of the models, and
    then a peer's wins on any case.
    """

    def kind(label: str) -> str:
        return re.sub(r"(-seed|-|r)\d+/", "/", label)

    proofs = sorted((r for r in rows if r.proven and r.solver != CMST), key=lambda r: -r.seconds)
    winners = {row.case: row for row in proofs}.values()
    near = Counter((row.solver, row.model) for row in winners if kind(row.case) == kind(case))
    wins = Counter(row.solver for row in winners)
    return sorted(
        product(peers, models), key=lambda run: (-near[run], models.index(run[1]), -wins[run[0]])
    )


def filled(row: Row, result: Result, note: str) -> Row:
    return replace(
        row,
        status=result["status"],
        seconds=max(round(result["seconds"], 4), 0.0001),
        cost=result["cost"],
        bound=result["lower_bound"],
        note=note,
    )


@dataclass(frozen=True)
class Contest:
    rules: Rules
    solver: Solver
    python: Path
    results: Results

    def run(self, case: Case) -> None:
        rules = self.rules
        blank = Row(str(case), CMST, rules.algorithm, rules.cores, rules.limit, False, "failed", 0)
        self.ensure(blank, partial(self.run_cmst, case))
        if not rules.peers:
            return
        instance = read_instance(case.path, case.name, case.capacity)
        models = likely_order(instance)
        for peer, model in running_order(rules.peers, models, blank.case, self.results.rows):
            limit = peer_limit(rules, peer, self.results.of(blank.case))
            capped = limit < rules.peer_limit
            row = replace(blank, solver=peer, model=model, limit=limit, capped=capped)
            if count_columns(instance, model) > rules.max_columns:
                self.ensure(row, partial(replace, status="too large"))
            else:
                self.ensure(row, partial(self.run_peer, case))

    def ensure(self, row: Row, run: Callable[[Row], Row]) -> None:
        if any(answers(stored, row) for stored in self.results.rows):
            return
        try:
            row = run(row)
        except Fault as fault:
            say(f"FAULT in {row.solver}: {fault}")
        self.results.put(row)
        status = "capped" if row.capped and row.status == "limit" else row.status
        say(
            f"{row.case:18} {row.solver:7} {row.model:13} {status:9} {row.seconds:9.3f} s"
            f"   cost {row.cost or '-'}, bound {row.bound}"
        )

    def run_cmst(self, case: Case, row: Row) -> Row:
        result = self.solver.solve(case, row.cores, row.limit, ["--algorithm", row.model])
        return filled(row, result, result["algorithm"])

    def run_peer(self, case: Case, row: Row) -> Row:
        path = self.solver.scratch / "peer.json"
        task = row.solver, row.model, case.path, case.name, case.capacity, row.cores, row.limit
        done = run_module(self.python, "peer_process", *task, path)
        if done.returncode == -signal.SIGALRM:
            return replace(row, status="killed", seconds=row.limit)
        if done.returncode != 0:
            raise Fault(f"{case}: exit code {done.returncode}\n{done.stderr}")
        result = self.solver.checked(case, path)
        return filled(row, result, result["version"])
