"""The tables of the cases with rules."""

from harness.common import markdown_table
from harness.farm_contest import PEER, SCALE, method_of, verified_cost
from harness.farms import Farm
from harness.results import CMST, Results, Row


def amount(hundredths: int | None) -> str:
    return "-" if hundredths is None else f"{hundredths / SCALE:,.0f}"


def excess(cost: float | None, base: float | None) -> str:
    """Less than the rounding of the edges' costs shows as 0.00%."""
    if cost is None or not base:
        return "-"
    percent = round(100 * (cost / base - 1), 2)
    return f"{percent:+.2f}%" if percent else "0.00%"


def own_cells(farm: Farm, results: Results) -> tuple[Row, list[object]]:
    own = next(row for row in results.of(farm.name) if row.solver == CMST)
    gap = "proven" if own.proven else "-" if own.cost is None else f"{100 * own.gap:.2f}%"
    cells = [amount(own.cost), amount(own.bound), gap, f"{own.seconds:.2f}"]
    return own, [farm.name, farm.turbines, *cells]


def cables(farms: list[Farm], results: Results) -> str:
    """Cable types, a feeder limit and no crossings; costs in euros."""
    lines = []
    for farm in farms:
        own, cells = own_cells(farm, results)
        best = round((farm.best_known or 0) * SCALE)
        lines.append([*cells, amount(best), excess(own.cost, best)])
    header = ["Case", "Turbines", "Cost", "Bound", "Gap", "s", "Best known", "cmst against it"]
    return markdown_table(header, lines)


def peer_cells(own: Row, peers: list[Row]) -> list[object]:
    cells: list[object] = ["-"] * 4
    for row in peers:
        if method_of(row) != "straight" or row.cost is None:
            continue
        refused = "" if verified_cost(row) is not None else " (not valid)"
        cells[0] = excess(row.cost, own.cost) + refused
        cells[1] = f"{row.seconds:.1f}" if row.proven else "no proof"
        cells[2] = f"{row.seconds / own.seconds:.0f}" if row.proven and own.proven else "-"
    if detoured := [r.cost for r in peers if method_of(r) != "straight" and r.cost is not None]:
        cells[3] = excess(min(detoured), own.cost)
    return cells


def layouts(farms: list[Farm], results: Results) -> str:
    """Zones and no crossings; lengths in metres. A plus says that OptiWindNet's is longer.

    Its straight layout is "not valid" if `cmst verify` refuses its links on their shortest routes.
    Among obstacles it may bend a feeder around a turbine even then, which cmst never does.
    """
    header = ["Case", "Turbines", "Length", "Bound", "Gap", "s"]
    compared = any(row.solver == PEER for farm in farms for row in results.of(farm.name))
    if compared:
        header += ["OptiWindNet, straight", "Its proof, s", "Times as long", "With detours"]
    lines = []
    for farm in farms:
        own, cells = own_cells(farm, results)
        peers = [row for row in results.of(farm.name) if row.solver == PEER]
        lines.append(cells + (peer_cells(own, peers) if compared else []))
    return markdown_table(header, lines)
