"""The figure of `auto` on very large instances."""

import math

from harness.common import markdown_table, say, use_cores
from harness.lab import Lab, Watch
from harness.solver import Result

# Shape, terminals and seconds.
LARGE = [
    ("centre:unit:10", 300, 60),
    ("centre:unit:10", 1_000, 60),
    ("corner:unit:20", 1_000, 60),
    ("corner:unit:100", 2_000, 60),
    ("centre:unit:10", 5_000, 60),
    ("centre:unit:10", 15_000, 60),
    ("centre:unit:10", 50_000, 300),
]
MILESTONE_GAP = 3


def gap_of(result: Result) -> float:
    """In percent; infinite without a tree."""
    cost, bound = result["cost"], result["lower_bound"]
    return math.inf if cost is None else float(100 * (cost - bound) / max(cost, 1))


def large(lab: Lab) -> str:
    """Random points with unit demands, on two threads."""
    use_cores(2)
    lines: list[list[object]] = []
    for shape, terminals, limit in LARGE:
        watch = Watch()
        case = lab.case(f"{shape}-{terminals}-seed{lab.seed}")
        result = lab.solver.solve(case, 1, min(limit, lab.limit), ["--threads", "2"], watch)
        near = [step["seconds"] for step in result["history"] if gap_of(step) <= MILESTONE_GAP]
        lines.append([f"`{shape}`", f"{terminals:,}", f"{result['seconds']:.1f}"])
        lines[-1] += [f"{gap_of(result):.2f}%", f"{near[0]:.1f}" if near else "-"]
        lines[-1].append(f"{max(watch.peak_megabytes.values(), default=0):.0f}")
        say(" ".join(map(str, lines[-1])))
    return markdown_table(
        ["Shape", "Terminals", "s", "Gap", f"Within {MILESTONE_GAP}% after, s", "MB"], lines
    )
