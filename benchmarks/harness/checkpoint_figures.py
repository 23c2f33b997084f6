"""Figures of checkpoints: what they cost, and what they save."""

import json
import random
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from faults.job import Fault
from harness.common import UsageError, markdown_table, use_cores
from harness.lab import Lab, Watch

RUN_SECONDS = 5.0


@contextmanager
def saving(lab: Lab) -> Iterator[tuple[Path, list[str]]]:
    """A new checkpoint's path, and the options that write it. It lies on the program's disk."""
    with tempfile.TemporaryDirectory(dir=lab.solver.program.parent) as folder:
        path = Path(folder) / "run.ckpt"
        yield path, ["--checkpoint", str(path), "--checkpoint-every", "1s"]


def unsuited(lab: Lab) -> UsageError:
    return UsageError(f"{lab.chosen} is too short, or its nodes too slow, for this figure")


def overhead(lab: Lab) -> str:
    """Checkpoints every second, on one core that the search shares with the writing thread.

    The runs take turns. The rate of nodes varies with the machine's noise, as its range shows; the
    share of processor time outside the search thread does not.
    """
    use_cores(1)
    case = lab.case(lab.chosen)
    rates: dict[bool, list[float]] = {False: [], True: []}
    shares: dict[bool, list[float]] = {False: [], True: []}
    for turn in range(2 * lab.rounds):
        saves, watch = turn % 4 in (1, 2), Watch()
        with saving(lab) as (_, checkpoint):
            options = ["--algorithm", lab.algorithm, *(checkpoint if saves else [])]
            result = lab.solver.solve(case, 1, RUN_SECONDS, options, watch)
        if result["status"] != "limit" or result["nodes"] == 0:
            raise unsuited(lab)
        rates[saves].append(result["nodes"] / result["seconds"])
        threads = watch.thread_seconds.values()
        shares[saves].append(1 - max(threads) / sum(threads))
    lines = [
        [title, f"{median(rates[saves]):,.0f}"]
        + [f"{min(rates[saves]):,.0f} to {max(rates[saves]):,.0f}"]
        + [
            f"{median(rates[False]) / median(rates[saves]) - 1:+.1%}",
            f"{median(shares[saves]):.2%}",
        ]
        for saves, title in ((False, "No checkpoint"), (True, "Every second"))
    ]
    title = f"{lab.chosen}, {lab.rounds} runs of {RUN_SECONDS:.0f} s each"
    header = [title, "Nodes a second, median", "Range", "Time for a node", "Outside the search"]
    return markdown_table(header, lines)


def hard_kill(lab: Lab) -> str:
    """SIGKILL to one of two ranks that save every second; the other gets no time to save.

    The work lost is estimated from a second run that stops in good order after the same time,
    so it carries the machine's noise; the checkpoint's age does not.
    """
    use_cores(2)
    case, draw = lab.case(lab.chosen), random.Random(1)
    algorithm = ["--algorithm", lab.algorithm]
    lines = []
    for turn in range(lab.rounds):
        rank, moment = turn % 2, draw.uniform(2.5, 3.5)
        with saving(lab) as (path, checkpoint):
            with lab.solver.start(case, 2, algorithm + checkpoint) as job:
                time.sleep(moment)
                if job.process.poll():
                    raise Fault(f"the job failed by itself:\n{job.log.read_text()}")
                if job.process.returncode == 0:
                    raise unsuited(lab)
                processes, killed = job.rank_processes(), time.time()
                job.kill_rank(processes, rank)
            age = killed - path.stat().st_mtime
            saved = json.loads(lab.solver.ask("status", path, "--json"))
        searched = saved["seconds"] + age
        whole = lab.solver.solve(case, 2, searched, algorithm)["nodes"]
        lost = searched * (1 - saved["nodes"] / max(whole, 1))
        lines.append([("Master", "Worker")[rank], f"{searched:.2f}", f"{age:.2f}"])
        lines[-1] += [f"{saved['nodes']:,}", f"{whole:,}", f"{lost:.2f}"]
    header = ["Killed", "After, s", "Checkpoint's age, s", "Nodes saved", "Nodes by then"]
    return markdown_table([*header, "Work lost, s"], lines)
