"""Runs a farm for cmst and for OptiWindNet. Rows hold costs in hundredths."""

import json
import re
import signal
from dataclasses import dataclass, replace
from pathlib import Path

from faults.job import Fault
from harness.common import say
from harness.contest import answers
from harness.farms import DECIMALS, Farm
from harness.results import CMST, Results, Row
from harness.solver import Solver
from harness.toolbox import run_module

PEER = "optiwindnet"
# Each method, and its share of the time limit. HGS uses all of it, up to eleven times over.
METHODS = {"straight": 1.0, "segmented": 1.0, "hgs": 0.1}
SCALE: int = 10**DECIMALS


def scaled(cost: float) -> int:
    return round(cost * SCALE)


def model_of(method: str, peer_solver: str) -> str:
    """What a row calls the method. It names the MIP solver, unless that is HiGHS or is not used."""
    return method if peer_solver == "highs" or method == "hgs" else f"{method} by {peer_solver}"


def method_of(row: Row) -> str:
    return row.model.split()[0]


@dataclass(frozen=True)
class FarmContest:
    solver: Solver
    results: Results
    cores: int
    limit: float
    methods: list[str]
    peer_solver: str
    python: Path

    def run(self, farm: Farm) -> None:
        blank = Row(farm.name, CMST, "auto", self.cores, self.limit, False, "failed", 0)
        peer = replace(blank, solver=PEER)
        peers = [
            replace(peer, model=model_of(name, self.peer_solver), limit=self.limit * METHODS[name])
            for name in self.methods
        ]
        for row in [blank, *peers]:
            if any(answers(old, row) for old in self.results.rows):
                continue
            try:
                row = self.run_cmst(farm, row) if row is blank else self.run_peer(farm, row)
            except Fault as fault:
                say(f"FAULT in {row.solver}: {fault}")
            self.results.put(row)
            cost = "-" if row.cost is None else f"{row.cost / SCALE:.2f}"
            say(
                f"{row.case:22} {row.solver:11} {row.model:9} {row.status:7} {row.seconds:7.2f} s"
                f"   cost {cost}, bound {row.bound / SCALE:.2f}   {row.note}"
            )

    def run_cmst(self, farm: Farm, row: Row) -> Row:
        result = self.solver.solve(farm, row.cores, row.limit)
        cost = None if result["cost"] is None else scaled(result["cost"])
        row = replace(row, status=result["status"], seconds=round(result["seconds"], 4))
        return replace(
            row, cost=cost, bound=scaled(result["lower_bound"]), note=result["algorithm"]
        )

    def run_peer(self, farm: Farm, row: Row) -> Row:
        path = self.solver.scratch / "peer.json"
        topology = "radial" if farm.strings else "branched"
        task = method_of(row), self.peer_solver, farm.path, farm.capacity, topology
        done = run_module(self.python, "optiwindnet_process", *task, row.cores, row.limit, path)
        if done.returncode == -signal.SIGALRM:
            return replace(row, status="killed", seconds=row.limit)
        if done.returncode != 0:
            raise Fault(f"{farm}: exit code {done.returncode}\n{done.stderr}")
        result = json.loads(path.read_text(encoding="utf-8"))
        row = replace(row, status=result["status"], seconds=round(result["seconds"], 4))
        row = replace(row, cost=scaled(result["length"]), bound=scaled(max(0, result["bound"])))
        return replace(row, note=f"{result['version']}; {self.verdict(farm, path)}")

    def verdict(self, farm: Farm, tree: Path) -> str:
        """What `cmst verify` says of the peer's links, laid along cmst's routes."""
        try:
            return self.solver.ask("verify", farm.path, tree, *farm.options()).strip()
        except Fault as fault:
            if refusal := re.search("not valid: .*", str(fault)):
                return refusal[0]
            raise


def verified_cost(row: Row) -> int | None:
    """What a peer's links cost, if they obey cmst's rules."""
    valid = re.search(r"; valid: cost ([\d.]+)", row.note)
    return scaled(float(valid[1])) if valid else None


def find_faults(rows: list[Row]) -> list[str]:
    """Among the rows of one farm: a run of cmst that failed, or a valid tree below its bound."""
    own = next(row for row in rows if row.solver == CMST)
    faults = [f"{own.case}: cmst failed"] if own.status == "failed" else []
    for row in rows:
        if (cost := verified_cost(row)) is not None and cost < own.bound:
            faults.append(f"{own.case}: the valid layout by {row.model} is below cmst's bound")
    return faults
