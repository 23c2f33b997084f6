"""One solve by one peer, in a process of its own.

Arguments: PEER MODEL FILE NAME CAPACITY CORES SECONDS RESULT. It ends by SIGALRM if it overruns.
"""

import json
import math
import signal
import sys
import time
from importlib.metadata import version
from pathlib import Path

from harness.instance import read_instance
from harness.models import MODELS
from harness.peers import PEERS

BUILD_SECONDS = 120


def grace(limit: float) -> float:
    """The time past its limit in which a peer must stop by itself and hand over its result."""
    return 1 + limit / 10


def main() -> None:
    peer, model_name, path, name, capacity, cores, limit, result = sys.argv[1:]
    # The alarm has no handler, so the kernel ends the process even deep inside a solver.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, BUILD_SECONDS)
    instance = read_instance(Path(path), name, int(capacity))
    model = MODELS[model_name](instance)
    solve = PEERS[peer].load(model, int(cores), float(limit))

    signal.setitimer(signal.ITIMER_REAL, float(limit) + grace(float(limit)))
    # On one core the processor time is the same, but for what other programs take away.
    clock = time.process_time if int(cores) == 1 else time.perf_counter
    start = clock()
    answer = solve()
    seconds = clock() - start
    signal.setitimer(signal.ITIMER_REAL, BUILD_SECONDS)

    arcs = []
    if answer.values:
        columns = zip(model.columns, answer.values(), strict=True)
        arcs = [column.arc for column, value in columns if column.arc and value > 0.5]
    cost = sum(instance.costs[u][v] for u, v in arcs) if arcs else None
    # Costs are whole numbers, so the peer is credited with its bound rounded up.
    bound = math.ceil(answer.bound - 1e-3) if 0 < answer.bound < math.inf else 0
    fields = {
        "status": "optimal" if answer.proven else "limit",
        "seconds": seconds,
        "cost": cost,
        "lower_bound": cost if answer.proven else bound,
        "edges": [{"parent": instance.labels[u], "child": instance.labels[v]} for u, v in arcs],
        "version": version(PEERS[peer].package),
    }
    Path(result).write_text(json.dumps(fields), encoding="utf-8")


if __name__ == "__main__":
    main()
