"""The figures of `auto` on the shapes that users bring, from tiny to very large."""

import itertools
import math
from random import Random
from statistics import geometric_mean

from harness import shapes
from harness.common import markdown_table, say, use_cores
from harness.lab import Lab, Watch
from harness.solver import Result

SIZES = ("3", "3.3", "5.3", "10.3", "half")
ALL_SHAPES = [":".join(p) for p in itertools.product(shapes.GEOMETRIES, shapes.DEMANDS, SIZES)]
# Terminals, cases and seconds.
SAMPLES = [(20, len(ALL_SHAPES), 1), (60, 120, 10), (150, 30, 30)]
# Shape, terminals and seconds.
LARGE = [
    ("centre:unit:10", 300, 60),
    ("centre:unit:10", 1_000, 60),
    ("corner:unit:20", 1_000, 60),
    ("centre:unit:10", 5_000, 60),
    ("centre:unit:10", 15_000, 60),
    ("centre:unit:10", 50_000, 300),
]
MILESTONE_GAP = 3


def gap_of(result: Result) -> float:
    """In percent; infinite without a tree."""
    cost, bound = result["cost"], result["lower_bound"]
    return math.inf if cost is None else float(100 * (cost - bound) / max(cost, 1))


def small(lab: Lab) -> str:
    """Samples of all geometries, demands and sizes of subtree, on one core."""
    use_cores(1)
    lines: list[list[object]] = []
    for terminals, count, limit in SAMPLES:
        results = {}
        for shape in Random(lab.seed + terminals).sample(ALL_SHAPES, count):
            case = lab.case(f"{shape}-{terminals}-seed{lab.seed}")
            results[shape] = result = lab.solver.solve(case, 1, limit)
            if result["status"] != "optimal":
                say(f"{case.name}: a gap of {gap_of(result):.2f}% by {result['algorithm']}")
        proven = sum(result["status"] == "optimal" for result in results.values())
        mean = geometric_mean(result["seconds"] for result in results.values())
        worst = max(results, key=lambda shape: gap_of(results[shape]))
        largest = f"{gap_of(results[worst]):.2f}%, `{worst}`" if proven < count else "none"
        lines.append([terminals, limit, f"{proven} of {count}", f"{mean:.3f}", largest])
    return markdown_table(
        ["Terminals", "Limit, s", "Proven", "Geometric mean, s", "Largest gap"], lines
    )


def large(lab: Lab) -> str:
    """Random points with unit demands, on two ranks."""
    use_cores(2)
    lines: list[list[object]] = []
    for shape, terminals, limit in LARGE:
        watch = Watch()
        case = lab.case(f"{shape}-{terminals}-seed{lab.seed}")
        result = lab.solver.solve(case, 2, min(limit, lab.limit), watch=watch)
        near = [step["seconds"] for step in result["history"] if gap_of(step) <= MILESTONE_GAP]
        lines.append([f"`{shape}`", f"{terminals:,}", f"{result['seconds']:.1f}"])
        lines[-1] += [f"{gap_of(result):.2f}%", f"{near[0]:.1f}" if near else "-"]
        lines[-1].append(f"{max(watch.peak_megabytes.values(), default=0):.0f}")
        say(" ".join(map(str, lines[-1])))
    return markdown_table(
        ["Shape", "Terminals", "s", "Gap", f"Within {MILESTONE_GAP}% after, s", "MB a rank"], lines
    )
