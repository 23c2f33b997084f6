"""Hands a model to each peer, at zero gap. Each imports its solver itself, as two of them clash.

Loading a model gives back the solve as a function, so that only the solve is timed.
"""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate

from harness.models import Model


@dataclass(frozen=True)
class Answer:
    proven: bool
    bound: float
    # Reads each column's value; None without a solution.
    values: Callable[[], list[float]] | None


Solve = Callable[[], Answer]


def load_highs(model: Model, cores: int, limit: float) -> Solve:
    highspy = importlib.import_module("highspy")
    rows = model.equal + model.at_most
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(model.columns), len(rows)
    lp.col_cost_ = [column.cost for column in model.columns]
    lp.col_lower_ = [0] * len(model.columns)
    lp.col_upper_ = [column.upper for column in model.columns]
    kind = highspy.HighsVarType
    lp.integrality_ = [kind.kInteger if c.arc else kind.kContinuous for c in model.columns]
    lp.row_lower_ = [side for _, side in model.equal] + [-highspy.kHighsInf] * len(model.at_most)
    lp.row_upper_ = [side for _, side in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = [0, *accumulate(len(terms) for terms, _ in rows)]
    lp.a_matrix_.index_ = [column for terms, _ in rows for column, _ in terms]
    lp.a_matrix_.value_ = [value for terms, _ in rows for _, value in terms]
    highs = highspy.Highs()
    options = {"output_flag": False, "mip_rel_gap": 0.0, "threads": cores, "time_limit": limit}
    for option, setting in options.items():
        highs.setOptionValue(option, setting)
    highs.passModel(lp)

    def solve() -> Answer:
        highs.run()
        info = highs.getInfo()
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        return Answer(
            highs.getModelStatus() == highspy.HighsModelStatus.kOptimal,
            info.mip_dual_bound,
            (lambda: list(highs.getSolution().col_value)) if found else None,
        )

    return solve


def load_scip(model: Model, _cores: int, limit: float) -> Solve:
    pyscipopt = importlib.import_module("pyscipopt")
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.setParams({"limits/gap": 0.0, "limits/time": limit})
    x = [scip.addVar(vtype="B" if c.arc else "C", ub=c.upper, obj=c.cost) for c in model.columns]
    for terms, side in model.equal:
        scip.addCons(pyscipopt.quicksum(value * x[column] for column, value in terms) == side)
    for terms, side in model.at_most:
        scip.addCons(pyscipopt.quicksum(value * x[column] for column, value in terms) <= side)

    def solve() -> Answer:
        scip.optimize()
        return Answer(
            scip.getStatus() == "optimal",
            scip.getDualbound(),
            (lambda: [scip.getVal(column) for column in x]) if scip.getNSols() else None,
        )

    return solve


def load_cp_sat(model: Model, cores: int, limit: float) -> Solve:
    cp_model = importlib.import_module("ortools.sat.python.cp_model")
    weighted_sum = cp_model.LinearExpr.weighted_sum
    sat = cp_model.CpModel()
    x = [sat.new_int_var(0, column.upper, "") for column in model.columns]
    for terms, side in model.equal:
        sat.add(weighted_sum([x[c] for c, _ in terms], [value for _, value in terms]) == side)
    for terms, side in model.at_most:
        sat.add(weighted_sum([x[c] for c, _ in terms], [value for _, value in terms]) <= side)
    sat.minimize(weighted_sum(x, [column.cost for column in model.columns]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = cores
    solver.parameters.relative_gap_limit = 0.0
    # With few workers its portfolio would lack the full LP relaxation, which these models need.
    solver.parameters.linearization_level = 2

    def solve() -> Answer:
        status = solver.solve(sat)
        found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        return Answer(
            status == cp_model.OPTIMAL,
            solver.best_objective_bound,
            (lambda: [solver.value(column) for column in x]) if found else None,
        )

    return solve


@dataclass(frozen=True)
class Peer:
    title: str
    package: str
    load: Callable[[Model, int, float], Solve]


PEERS = {
    "highs": Peer("HiGHS", "highspy", load_highs),
    "scip": Peer("SCIP", "pyscipopt", load_scip),
    "cp-sat": Peer("CP-SAT", "ortools", load_cp_sat),
}
