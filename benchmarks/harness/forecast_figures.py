"""The figure of the time left that `cmst status` foretells, against the time that was left."""

import json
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
SAVE_SECONDS, LONG_SAVE_SECONDS = 0.05, 5.0


@dataclass
class Album:
    """Keeps the checkpoint's content as it changes, with the time since the job's start."""

    path: Path
    interval: float
    pages: list[tuple[float, bytes]] = field(default_factory=list)

    def __call__(self, job: Job) -> None:
        start = time.monotonic()
        while job.process.returncode is None:
            time.sleep(self.interval)
            if self.path.exists():
                self.pages.append((time.monotonic() - start, self.path.read_bytes()))


@dataclass
class Guess:
    #: The estimate over the true time left, and whether that lay within the range.
    ratio: float
    in_range: bool


def foretold(lab: Lab, album: Album, part: float, whole: float) -> Guess | None:
    """The estimate in the checkpoint of that part of the whole time; None without evidence."""
    _, content = min(album.pages, key=lambda page: abs(page[0] - part * whole))
    album.path.write_bytes(content)
    status = json.loads(lab.solver.ask("status", album.path, "--json"))
    if status["rough_seconds_left"] is None:
        return None
    left = whole - status["seconds"]
    in_range = status["least_seconds_left"] <= left <= status["most_seconds_left"]
    return Guess(status["rough_seconds_left"] / left, in_range)


def time_left(lab: Lab) -> str:
    """The estimated time left over the true one, at three moments of finished searches on one core.

    Above 1 the search ended sooner than foretold. The last lines count a factor either way,
    over the moments that had an estimate.
    """
    return table_of(lab, SEARCHES, min(lab.limit, LONGEST_SECONDS), SAVE_SECONDS)


def long_time_left(lab: Lab) -> str:
    """The estimated time left over the true one, at three moments of one search on one core."""
    return table_of(lab, [(lab.chosen, lab.algorithm)], lab.limit, LONG_SAVE_SECONDS)


def table_of(lab: Lab, searches: list[tuple[str, str]], limit: float, interval: float) -> str:
    use_cores(1)
    lines: list[list[object]] = []
    guesses: list[list[Guess | None]] = []
    for number, (label, algorithm) in enumerate(searches):
        album = Album(lab.solver.scratch / f"forecast-{number}.ckpt", interval)
        options = ["--algorithm", algorithm, "--checkpoint", str(album.path)]
        options += ["--checkpoint-every", str(interval)]
        result = lab.solver.solve(lab.case(label), 1, limit, options, album)
        whole = json.loads(lab.solver.ask("status", album.path, "--json"))["seconds"]
        if result["status"] != "optimal" or whole < SHORTEST_SECONDS:
            say(f"Leaving out {label}: {result['status']} after {whole:.1f} s")
            continue
        guesses.append([foretold(lab, album, part, whole) for part in MOMENTS.values()])
        lines.append([label, f"`{algorithm}`", f"{result['nodes']:,}", f"{whole:.1f}"])
        lines[-1] += [f"{guess.ratio:.2f}" if guess else "unknown" for guess in guesses[-1]]
    if not lines:
        raise UsageError("every search was too short or too long for this figure")
    known = [[guess for guess in column if guess] for column in zip(*guesses, strict=True)]
    factors = [[max(guess.ratio, 1 / guess.ratio) for guess in column] for column in known]
    for title, summary in (("Off by a factor of, median", median), ("At worst", max)):
        lines.append([title, "", "", "", *(f"{summary(c):.1f}" if c else "-" for c in factors)])
    held = [f"{sum(guess.in_range for guess in column)} of {len(column)}" for column in known]
    lines.append(["Within the range", "", "", "", *held])
    return markdown_table(["Case/Q", "Engine", "Nodes", "s", *(f"At {m}" for m in MOMENTS)], lines)
