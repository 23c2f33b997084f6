"""One layout by OptiWindNet, in a process of its own.

Arguments: METHOD SOLVER SITES CAPACITY TOPOLOGY FEEDERS CORES SECONDS RESULT, where FEEDERS is the
most at a substation, or "any". It ends by SIGALRM if it overruns. Its time is that of meshing and
routing, without imports and Numba's compilation.
"""

import csv
import json
import signal
import sys
import time
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from optiwindnet.api import EWRouter, HGSRouter, MILPRouter, WindFarmNetwork
from optiwindnet.constraints import NetworkConstraints
from optiwindnet.MILP import OWNSolutionNotFound


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


# For compiling, and for building the model, which its own limit leaves out.
SPARE_SECONDS = 300


def coordinates(rows: list[dict[str, str]]) -> Any:
    return np.array([(float(row["x"]), float(row["y"])) for row in rows])


def main() -> None:
    method, solver, sites, capacity, topology, most, cores, limit, result = sys.argv[1:]
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, 2 * float(limit) + SPARE_SECONDS)
    rows, corners = rows_of(Path(sites)), rows_of(Path(sites).with_suffix(".zones.csv"))
    turbines = [row for row in rows if row["type"] == "turbine"]
    substations = [row for row in rows if row["type"] == "substation"]
    obstacles = dict.fromkeys(row["zone"] for row in corners if row["kind"] == "obstacle")

    def route(router: Any, feeders: str, most_feeders: int | None = None) -> Any:
        network = WindFarmNetwork(
            cables=int(capacity),
            turbinesC=coordinates(turbines),
            substationsC=coordinates(substations),
            borderC=coordinates([row for row in corners if row["kind"] == "border"]),
            obstacleC_=[coordinates([r for r in corners if r["zone"] == z]) for z in obstacles],
            constraints=NetworkConstraints(
                topology=topology, feeder_route=feeders, max_substation_feeders=most_feeders
            ),
        )
        network.optimize(router=router)
        return network

    route(HGSRouter(time_limit=0.05, seed=1), "segmented")
    feeders = "straight" if method == "straight" else "segmented"
    route(EWRouter(), feeders)
    if method == "hgs":
        router = HGSRouter(time_limit=float(limit), seed=1)
    else:
        router = MILPRouter(solver, float(limit), mip_gap=0, solver_options={"threads": int(cores)})
    start = time.perf_counter()
    try:
        network = route(router, feeders, None if most == "any" else int(most))
    except OWNSolutionNotFound:
        Path(result).write_text(json.dumps({"length": None}), encoding="utf-8")
        return
    seconds = time.perf_counter() - start

    # It numbers the substations from the end, as Python does.
    names = [row["name"] for row in turbines + substations]
    facts = network.solution_info()
    fields = {
        "status": "optimal" if facts.get("termination", "").lower() == "optimal" else "limit",
        "seconds": seconds,
        "length": network.length(),
        "bound": facts.get("bound", 0),
        "edges": [[names[u], names[v]] for u, v in network.S.edges],
        "version": version("optiwindnet"),
    }
    Path(result).write_text(json.dumps(fields), encoding="utf-8")


if __name__ == "__main__":
    main()
