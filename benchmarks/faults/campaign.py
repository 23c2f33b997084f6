"""Searches that are killed again and again, and what must hold after each kill."""

import contextlib
import json
import random
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from faults.job import Fault, Job

SAVE_EVERY_SECONDS = 0.02
RANK_COUNTS = (0, 1, 2, 3, 4)
THREAD_COUNTS = (1, 2, 3)
KINDS = (
    "master",
    "worker",
    "master in a write",
    "worker",
    "any rank at start-up",
    "master in a write",
)

# For each engine, a shape that makes it branch: terminals to begin with, capacity, largest demand.
SHAPES = {"partition": (24, 6, 1), "cut": (16, 200, 100), "price": (60, 30, 20)}


@dataclass(frozen=True)
class Standing:
    """What a result and a checkpoint's status have in common."""

    status: str
    cost: int | None
    lower_bound: int
    nodes: int
    seconds: float

    @staticmethod
    def parse(text: str) -> "Standing":
        fields = json.loads(text)
        return Standing(*(fields[name] for name in Standing.__annotations__))


def check_step(before: Standing | None, after: Standing, optimum: int) -> None:
    """A checkpoint brackets the optimum, and holds no less than the one before it."""
    if after.lower_bound > optimum or (after.cost is not None and after.cost < optimum):
        raise Fault(f"{after} does not bracket the optimum {optimum}")
    if after.status == "optimal" and after.cost != optimum:
        raise Fault(f"{after} claims a proof, but the optimum is {optimum}")
    if before is None:
        return
    tree_lost = before.cost is not None and (after.cost is None or after.cost > before.cost)
    if tree_lost or after.nodes < before.nodes or after.lower_bound < before.lower_bound:
        raise Fault(f"{after} has lost work since {before}")


class Campaign:
    """The searches of one engine, all on one instance."""

    def __init__(
        self, cmst: Path, algorithm: str, seed: int, folder: Path, threads: Sequence[int]
    ) -> None:
        self.thread_counts = threads
        self.cmst = str(cmst)
        self.algorithm = algorithm
        self.random = random.Random(f"{algorithm} {seed}")
        self.folder = folder
        self.kills: Counter[str] = Counter()
        self.proofs = 0
        self.cut_writes = 0
        self.checkpoint_ages: list[float] = []
        self.instance = [str(folder / "sites.csv"), "-Q", str(SHAPES[algorithm][1])]
        self.instance += ["--decimals", "0"]
        self.solve = ["solve", *self.instance, "--algorithm", algorithm, "--quiet"]
        self.reference = self.choose_instance()

    def ask(self, *arguments: str) -> str:
        done = subprocess.run([self.cmst, *arguments], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise Fault(f"cmst {' '.join(arguments)}: exit code {done.returncode}\n{done.stderr}")
        return done.stdout

    def choose_instance(self) -> Standing:
        """Draws instances until an undisturbed search is long enough to be hit, but not long."""
        terminals, _, largest_demand = SHAPES[self.algorithm]
        draw = self.random.randint
        for _ in range(100):
            rows = [
                f"s{site},{draw(1, 999)},{draw(1, 999)},{draw(1, largest_demand)}\n"
                for site in range(terminals)
            ]
            Path(self.instance[0]).write_text("label,x,y,demand\nroot,0,0,0\n" + "".join(rows))
            tree = str(self.folder / "undisturbed.json")
            options = ["--json", "--threads", "1", "--time-limit", "3s", "-o", tree]
            run = Standing.parse(self.ask(*self.solve, *options))
            if run.status == "optimal" and run.seconds >= 0.3 and run.nodes >= 3:
                return run
            terminals += 1 if run.status == "optimal" else -2
        raise Fault("found no instance of a suitable difficulty")

    def run(self, kills: int) -> None:
        while self.kills.total() < kills:
            with tempfile.TemporaryDirectory(dir=self.folder) as folder:
                self.search(Path(folder) / "run.ckpt", kills)
            self.proofs += 1

    def search(self, checkpoint: Path, kills: int) -> None:
        """Kills and resumes one search until it ends with a proof."""
        result = str(checkpoint.with_name("result.json"))
        command = [self.cmst, *self.solve, "-o", result, "--checkpoint", str(checkpoint)]
        command += ["--checkpoint-every", f"{SAVE_EVERY_SECONDS}s"]
        saved, ranks = None, -1
        while True:
            kind = KINDS[self.kills.total() % len(KINDS)]
            fewest = 2 if kind == "worker" else 0
            ranks = self.random.choice([n for n in RANK_COUNTS if n != ranks and n >= fewest])
            threads = ["--threads", str(self.random.choice(self.thread_counts))]
            with contextlib.closing(Job(command + threads, ranks, self.folder)) as job:
                struck = self.kills.total() < kills and self.strike(job, kind, checkpoint)
                if job.wait() == 0:
                    break
                if not struck:
                    raise Fault(f"the job failed by itself:\n{job.log.read_text()}")
            self.kills[kind] += 1
            if saved or checkpoint.exists():
                now = Standing.parse(self.ask("status", str(checkpoint), "--json"))
                check_step(saved, now, self.reference.lower_bound)
                saved = now

        end = Standing.parse(Path(result).read_text())
        check_step(saved, end, self.reference.lower_bound)
        if end.status != "optimal":
            raise Fault(f"the search ended without a proof: {end}")
        self.ask("verify", *self.instance, result)

    def strike(self, job: Job, kind: str, checkpoint: Path) -> bool:
        """Kills one rank at a random moment; false if the search ended first."""
        started = time.time()

        def age() -> float:
            with contextlib.suppress(FileNotFoundError):
                return time.time() - checkpoint.stat().st_mtime
            return float("inf")

        def half_written() -> set[Path]:
            return set(checkpoint.parent.glob("*.tmp*"))

        processes: dict[int, int] = {}

        def all_started() -> bool:
            processes.update(job.rank_processes())
            return len(processes) == max(job.ranks, 1)

        if not job.run_until(all_started):
            return False
        if kind == "any rank at start-up":
            rank, delay = self.random.choice(sorted(processes)), self.random.uniform(0, 0.1)
        else:
            rank = self.random.randrange(1, job.ranks) if kind == "worker" else 0
            delay = self.random.uniform(0, self.reference.seconds / 8)
            if not job.run_until(lambda: age() < time.time() - started):
                return False
        due = time.monotonic() + delay
        if not job.run_until(lambda: time.monotonic() >= due):
            return False
        if kind == "master in a write":
            if not job.run_until(lambda: bool(half_written()), pause=0):
                return False
        elif kind != "any rank at start-up":
            self.checkpoint_ages.append(age())
        job.kill_rank(processes, rank)
        self.cut_writes += kind == "master in a write" and bool(half_written())
        return True
