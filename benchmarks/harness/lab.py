"""What the figures are measured with: watched runs of cmst, and the engine on its own."""

import contextlib
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

from faults.job import Fault, Job
from harness.cases import Case, select
from harness.common import UsageError
from harness.solver import Solver


@dataclass
class Watch:
    """Samples each rank's memory, and each thread's processor time, until the job ends."""

    megabytes: dict[int, list[float]] = field(default_factory=dict)
    peak_megabytes: dict[int, float] = field(default_factory=dict)
    thread_seconds: dict[str, float] = field(default_factory=dict)

    def __call__(self, job: Job) -> None:
        processes: dict[int, int] = {}
        while job.process.returncode is None:
            time.sleep(0.2)
            if len(processes) < max(job.ranks, 1):
                processes = job.rank_processes()
            for rank, process in processes.items():
                with contextlib.suppress(OSError, KeyError):  # The rank has just ended.
                    self.sample(rank, Path(f"/proc/{process}"))

    def sample(self, rank: int, folder: Path) -> None:
        status = dict(line.split(":", 1) for line in (folder / "status").read_text().splitlines())
        now, peak = (int(status[key].split()[0]) * 1024 / 1e6 for key in ("VmRSS", "VmHWM"))
        self.megabytes.setdefault(rank, []).append(now)
        self.peak_megabytes[rank] = peak
        for thread in (folder / "task").iterdir():
            nanoseconds = int((thread / "schedstat").read_text().split()[0])
            self.thread_seconds[thread.name] = nanoseconds / 1e9


@dataclass(frozen=True)
class Timing:
    nodes: int
    cost: int
    seconds: float


@dataclass
class Lab:
    solver: Solver
    data: Path
    # The search on which memory and checkpoints are measured.
    chosen: str
    algorithm: str
    limit: float
    rounds: int
    vertices: int
    seed: int = 1

    def case(self, label: str) -> Case:
        cases = select([label], self.data, self.solver.program, self.solver.scratch)
        if len(cases) != 1:
            raise UsageError(f"'{label}' names {len(cases)} cases, and one is needed")
        return cases[0]

    def time_engine(self, label: str, vertices: int, *variants: str) -> list[Timing]:
        """The search alone, after the starting tree, by tests/partition/benchmark.cpp."""
        program = self.solver.program.absolute().parent / "benchmarks/partition/partition_benchmark"
        if not program.exists():
            raise UsageError(f"there is no {program}; build with -DCMST_TESTS=ON")
        case = self.case(label)
        command = [program, case.path, case.name, case.capacity, vertices, *variants]
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise Fault(done.stderr)
        lines = map(str.split, done.stdout.splitlines())
        return [Timing(int(nodes), int(cost), float(seconds)) for nodes, cost, seconds in lines]
