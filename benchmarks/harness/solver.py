"""Runs cmst, and checks anybody's result with it."""

import contextlib
import json
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from faults.job import Fault, Job
from harness.cases import Case
from harness.common import UsageError

Result = dict[str, Any]  # The JSON result, or the same fields from a peer.


def contradiction(case: Case, cost: int | None, bound: int) -> str | None:
    """How a result disagrees with the table of optima, if it does."""
    if case.known is not None and bound > case.known:
        return f"the bound {bound} is above the known cost {case.known}"
    if case.known_is_optimal and cost is not None and case.known is not None and cost < case.known:
        return f"the cost {cost} is below the optimum {case.known}"
    return None


@dataclass(frozen=True)
class Solver:
    program: Path
    scratch: Path

    def __post_init__(self) -> None:
        if not self.program.is_file():
            raise UsageError(f"there is no {self.program}; build it, or name it with --cmst")

    def ask(self, *arguments: object) -> str:
        command = [str(self.program.absolute()), *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise Fault(f"cmst {arguments[0]}: {(done.stderr + done.stdout).strip()}")
        return done.stdout

    def checked(self, case: Case, path: Path) -> Result:
        """Reads a result whose tree is valid, costs what it says and agrees with the optima."""
        result: Result = json.loads(path.read_text(encoding="utf-8"))
        cost = result["cost"]
        if cost is not None:
            self.ask("verify", case.path, path, *case.options())
        if result["status"] == "optimal" and cost != result["lower_bound"]:
            raise Fault(f"{case}: a proof of {cost} with the bound {result['lower_bound']}")
        if wrong := contradiction(case, cost, result["lower_bound"]):
            raise Fault(f"{case}: {wrong}")
        return result

    def start(self, case: Case, ranks: int, options: Sequence[str]) -> contextlib.closing[Job]:
        """One rank runs without a launcher. A rank has one thread, unless the options say more."""
        command = [str(self.program.absolute()), "solve", str(case.path), *case.options()]
        command += ["--quiet", *options, *([] if "--threads" in options else ["--threads", "1"])]
        return contextlib.closing(Job(command, ranks if ranks > 1 else 0, self.scratch))

    def solve(
        self,
        case: Case,
        ranks: int,
        limit: float,
        options: Sequence[str] = (),
        watch: Callable[[Job], None] | None = None,
    ) -> Result:
        """The checked result, with the whole process's time, launcher included, as `seconds`.

        `watch` runs in a thread beside the job, and must return when that has ended.
        """
        path = self.scratch / "result.json"
        path.unlink(missing_ok=True)
        start = time.perf_counter()
        with self.start(
            case, ranks, [*options, "--time-limit", f"{limit:f}", "-o", str(path)]
        ) as job:
            guard = threading.Timer(limit * 1.1 + 10, job.close)
            watcher = threading.Thread(target=watch, args=[job], daemon=True)
            try:
                guard.start()
                watcher.start()
                code = job.process.wait()
                seconds = time.perf_counter() - start
            finally:
                guard.cancel()
        watcher.join()
        if code != 0:
            raise Fault(f"{case}: exit code {code} after {seconds:.1f} s\n{job.log.read_text()}")
        return self.checked(case, path) | {"seconds": seconds}
