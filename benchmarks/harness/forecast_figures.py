"""The figure of the time left that `cmst status` foretells, against the time that was left."""

import json
import math
import time
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from faults.job import Job
from harness.common import UsageError, markdown_table, say, use_cores
from harness.lab import Lab

# The estimator's numbers were chosen on other searches than these.
SEARCHES = [
    ("te40-4/5", "cut"),
    ("te40-5/5", "cut"),
    ("tc80-4/10", "cut"),
    ("tc80-5/10", "cut"),
    ("cm50r3/400", "cut"),
    ("cm50r5/400", "cut"),
    ("cm130-seed2/800", "cut"),
    ("cm100r5/200", "price"),
    ("cm120-seed3/200", "price"),
    ("cm130-seed4/200", "price"),
    ("cm150-seed3/200", "price"),
    ("te100-seed3/20", "price"),
    ("te120-seed2/10", "price"),
    ("tc40-2/5", "partition"),
]
MOMENTS = {"a tenth": 0.1, "a quarter": 0.25, "half": 0.5}
SHORTEST_SECONDS, LONGEST_SECONDS = 1.0, 25.0
SAVE_SECONDS = 0.05


@dataclass
class Album:
    """Keeps the checkpoint's content as it changes, with the time since the job's start."""

    path: Path
    pages: list[tuple[float, bytes]] = field(default_factory=list)

    def __call__(self, job: Job) -> None:
        start = time.monotonic()
        while job.process.returncode is None:
            time.sleep(SAVE_SECONDS)
            if self.path.exists():
                self.pages.append((time.monotonic() - start, self.path.read_bytes()))


def foretold(lab: Lab, album: Album, part: float, whole: float) -> float | None:
    """The estimate over the true time left, by the checkpoint of that part of the whole time."""
    _, content = min(album.pages, key=lambda page: abs(page[0] - part * whole))
    album.path.write_bytes(content)
    status = json.loads(lab.solver.ask("status", album.path, "--json"))
    left = status["rough_seconds_left"]
    return None if left is None else float(left / (whole - status["seconds"]))


def time_left(lab: Lab) -> str:
    """The estimated time left over the true one, at three moments of finished searches on one core.

    Above 1 the search ended sooner than foretold. The last lines count a factor either way, and
    an unknown estimate as infinitely far off.
    """
    use_cores(1)
    lines: list[list[object]] = []
    factors: list[list[float]] = []
    for number, (label, algorithm) in enumerate(SEARCHES):
        album = Album(lab.solver.scratch / f"forecast-{number}.ckpt")
        options = ["--algorithm", algorithm, "--checkpoint", str(album.path)]
        options += ["--checkpoint-every", str(SAVE_SECONDS)]
        result = lab.solver.solve(
            lab.case(label), 1, min(lab.limit, LONGEST_SECONDS), options, album
        )
        whole = json.loads(lab.solver.ask("status", album.path, "--json"))["seconds"]
        if result["status"] != "optimal" or whole < SHORTEST_SECONDS:
            say(f"Leaving out {label}: {result['status']} after {whole:.1f} s")
            continue
        ratios = [foretold(lab, album, part, whole) for part in MOMENTS.values()]
        factors.append([max(ratio, 1 / ratio) if ratio else math.inf for ratio in ratios])
        lines.append([label, f"`{algorithm}`", f"{result['nodes']:,}", f"{whole:.1f}"])
        lines[-1] += [f"{ratio:.2f}" if ratio else "unknown" for ratio in ratios]
    if not lines:
        raise UsageError("every search was too short or too long for this figure")
    columns = list(zip(*factors, strict=True))
    lines.append(["Off by a factor of, median", "", "", "", *(f"{median(c):.1f}" for c in columns)])
    lines.append(["At worst", "", "", "", *(f"{max(c):.1f}" for c in columns)])
    return markdown_table(["Case/Q", "Engine", "Nodes", "s", *(f"At {m}" for m in MOMENTS)], lines)
