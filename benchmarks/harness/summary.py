"""The docs' tables, from the rows of the CSV."""

from dataclasses import dataclass
from statistics import fmean, geometric_mean

from harness.cases import Case
from harness.common import markdown_table
from harness.peers import PEERS
from harness.plot import Curve
from harness.results import CMST, Row

TITLES = {CMST: CMST} | {name: peer.title for name, peer in PEERS.items()}

NOTES = """\
cmst is charged its whole process. A peer is charged its solve alone, on the better of its two
models. A run without a proof shows its limit and its final gap, and counts as that limit, so a
speed-up marked ≥ is only a lower bound. A run marked * was capped below the full limit, once
another had proven the case. Cases that nobody proves are compared by gap. SCIP searches in one
thread however many cores it has.
"""


def best_of(rows: list[Row]) -> Row | None:
    """The fastest proof, or else the least gap."""
    made = [row for row in rows if row.status not in ("failed", "too large")]
    return min(made, key=lambda row: (not row.proven, row.gap, row.counted_seconds), default=None)


def find_faults(rows: list[Row]) -> list[str]:
    """Of one case: failed runs, and bounds above a tree that anybody has found."""
    cheapest = min((row.cost for row in rows if row.cost is not None), default=None)
    return [
        f"{row.case}, {row.solver} ({row.model}): "
        + ("failed" if row.status == "failed" else f"bound {row.bound} above a tree of {cheapest}")
        for row in rows
        if row.status == "failed" or (cheapest is not None and row.bound > cheapest)
    ]


@dataclass(frozen=True)
class Standing:
    """cmst against the best peer on one case."""

    ours: Row
    theirs: Row
    their_seconds: float

    @staticmethod
    def of(rows: list[Row]) -> "Standing | None":
        ours = best_of([row for row in rows if row.solver == CMST])
        peers = [row for row in rows if row.solver != CMST and best_of([row])]
        theirs = best_of(peers)
        if not ours or not theirs:
            return None
        return Standing(ours, theirs, min(row.counted_seconds for row in peers))

    @property
    def speed_up(self) -> float | None:
        if not self.ours.proven and not self.theirs.proven:
            return None
        return self.their_seconds / self.ours.counted_seconds

    @property
    def ahead(self) -> bool:
        if self.speed_up is None:
            return self.ours.gap < self.theirs.gap
        return self.ours.proven and self.speed_up > 1

    @property
    def mark(self) -> str:
        """Without a proof as fast as the least limit, the peers' true time is not known."""
        return "" if self.theirs.proven and self.theirs.seconds == self.their_seconds else "≥ "

    def __str__(self) -> str:
        if self.speed_up is None or not self.ours.proven:
            return "ahead" if self.ahead else "not ahead"
        return f"{self.mark}{self.speed_up:.1f}"


def cell(row: Row | None) -> str:
    if row is None:
        return "-"
    if row.proven:
        return f"{row.seconds:.3f}"
    gap = "no tree" if row.cost is None else f"{row.gap:.2%}"
    return f"> {row.limit:.4g}{'*' * row.capped} ({gap})"


def solver_line(solver: str, best: list[Row]) -> list[object]:
    open_gaps = [row.gap for row in best if not row.proven and not row.capped]
    return [
        TITLES[solver] if solver == CMST else f"{TITLES[solver]} {max(r.note for r in best)}",
        f"{sum(row.proven for row in best)} of {len(best)}",
        sum(row.capped and not row.proven for row in best),
        f"{geometric_mean(row.counted_seconds for row in best):.3f}",
        f"{max(row.counted_seconds for row in best):.3f}",
        f"{fmean(open_gaps):.2%}" if open_gaps else "-",
    ]


def headline(standings: list[Standing], excesses: list[float]) -> list[list[object]]:
    lines: list[list[object]] = []
    if ratios := [(s.speed_up, s.ours.case) for s in standings if s.speed_up is not None]:
        mean, (least, case) = geometric_mean(ratio for ratio, _ in ratios), min(ratios)
        lines.append(["Speed-up on the fastest peer, geometric mean", f"{mean:.1f}"])
        lines.append(["Least speed-up", f"{least:.1f} ({case})"])
        lower = sum(s.ours.proven and s.mark != "" for s in standings)
        lines.append(["Cases counted at a peer's limit", lower])
        upper = sum(s.theirs.proven and not s.ours.proven for s in standings)
        lines.append(["Cases that only a peer proves, counted at cmst's limit", upper])
    if standings:
        ahead = sum(standing.ahead for standing in standings)
        lines.append(["Cases ahead of every peer", f"{ahead} of {len(standings)}"])
    if excesses:
        lines.append(["Mean cost above the listed one", f"{fmean(excesses):.2%}"])
    return lines


def curves(cases: list[str], rows: list[Row]) -> list[Curve]:
    """Each solver's proofs, for the plot."""
    drawn = []
    for solver, title in TITLES.items():
        own = [row for row in rows if row.solver == solver]
        if best := [row for case in cases if (row := best_of([r for r in own if r.case == case]))]:
            capped = sum(row.capped and not row.proven for row in best)
            label = f"{title} (at least; {capped} capped)" if capped else title
            drawn.append(Curve(label, [row.seconds for row in best if row.proven]))
    return drawn


def summarise(cases: list[Case], rows: list[Row]) -> str:
    solvers = [solver for solver in TITLES if any(row.solver == solver for row in rows)]
    best: dict[str, list[Row]] = {solver: [] for solver in solvers}
    lines, standings, excesses = [], [], []
    for case in cases:
        runs = [row for row in rows if row.case == str(case)]
        each = {s: best_of([row for row in runs if row.solver == s]) for s in solvers}
        for row in filter(None, each.values()):
            best[row.solver].append(row)
        if standing := Standing.of(runs):
            standings.append(standing)
        cost = ours.cost if (ours := each.get(CMST)) else None
        if cost is not None and case.known:
            excesses.append(cost / case.known - 1)
        lines.append(
            [case, case.known or "-", cost or "-", *map(cell, each.values()), standing or "-"]
        )

    tables = [
        markdown_table([f"cmst, cores: {rows[0].cores}", ""], headline(standings, excesses)),
        markdown_table(
            [
                "Solver",
                "Proven",
                "Capped",
                "Geometric mean, s",
                "Longest, s",
                "Mean gap at the limit",
            ],
            [solver_line(solver, best[solver]) for solver in solvers if best[solver]],
        ),
        markdown_table(
            ["Case/Q", "Listed", "Cost", *(f"{TITLES[s]}, s" for s in solvers), "Speed-up"], lines
        ),
    ]
    return "\n".join([*tables, NOTES])
