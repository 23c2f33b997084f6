"""Figures of the search: the paper's Table 1, the tuning, and memory."""

from statistics import fmean

from faults.job import Fault
from harness.common import markdown_table, use_cores
from harness.lab import Lab, Watch

ALL_VERTICES = 2**62
# The reductions in steps and in time that the paper prints, the last being its average.
PAPERS_TABLE_1 = [
    (88.0, 90.8),
    (90.0, 88.7),
    (88.7, 91.4),
    (85.8, 61.4),
    (89.5, 76.3),
    (88.4, 81.7),
]


def table_1(lab: Lab) -> str:
    """The paper's Table 1: `classic` without the rule against `cycle` with it, the search alone."""
    lines: list[list[object]] = []
    savings = []
    for label in (f"tc40-{k}/10" for k in range(1, 6)):
        old, new, exact = lab.time_engine(label, ALL_VERTICES, "classic", "cycle", "tuned")
        if {old.cost, new.cost, exact.cost} != {lab.case(label).known}:
            raise Fault(
                f"{label}: the costs {old.cost}, {new.cost} and {exact.cost} are not all optimal"
            )
        savings.append((1 - new.nodes / old.nodes, 1 - new.seconds / old.seconds))
        lines.append([label])
        for timing in (old, new, exact):
            lines[-1] += [f"{timing.nodes:,}", f"{timing.seconds:.3f}"]
    savings.append((fmean(steps for steps, _ in savings), fmean(time for _, time in savings)))
    lines.append(["Mean", *[""] * 6])
    for line, ours, papers in zip(lines, savings, PAPERS_TABLE_1, strict=True):
        line += [f"{saved:.1%} ({printed}%)" for saved, printed in zip(ours, papers, strict=True)]
    header = ["Case/Q", "`classic` steps", "s", "`cycle` steps", "s", "`exact` steps", "s"]
    return markdown_table([*header, "Steps saved (paper)", "Time saved (paper)"], lines)


def tuning(lab: Lab) -> str:
    """The engine against the plain version, on the same first vertices of te40-2 at Q=12."""
    titles = {"plain": "Plain", "portable": "Tuned, without AVX2", "tuned": "Tuned"}
    timings = lab.time_engine("te40-2/12", lab.vertices, *titles)
    if len({(timing.nodes, timing.cost) for timing in timings}) != 1:
        raise Fault(f"the plain and the tuned search differ: {timings}")
    lines = [
        [title, f"{t.nodes:,}", f"{t.seconds:.2f}", f"{timings[0].seconds / t.seconds:.1f}"]
        for title, t in zip(titles.values(), timings, strict=True)
    ]
    return markdown_table(["Version", "Vertices", "Seconds", "Speed-up"], lines)


def memory(lab: Lab) -> str:
    """Each rank's resident memory in MB, over a run on two ranks."""
    use_cores(2)
    watch, options = Watch(), ["--algorithm", lab.algorithm]
    result = lab.solver.solve(lab.case(lab.chosen), 2, lab.limit, options, watch)
    percents = (10, 25, 50, 75, 90)
    lines = [
        [f"Rank {rank}"]
        + [f"{samples[len(samples) * percent // 100]:.1f}" for percent in percents]
        + [f"{watch.peak_megabytes[rank]:.1f}"]
        for rank, samples in sorted(watch.megabytes.items())
    ]
    title = f"{lab.chosen}, `{result['algorithm']}`, {result['seconds']:.0f} s"
    return markdown_table([title, *(f"At {percent}%" for percent in percents), "Peak"], lines)
