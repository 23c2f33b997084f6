"""The peers' models against brute force. CMST_PEERS_PYTHON names a Python that has the peers."""

import json
import os
import random
import signal
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

from harness.common import ROOT
from harness.instance import Instance, read_instance
from harness.models import MODELS, count_columns
from harness.peers import PEERS
from harness.toolbox import OWN_VENV, missing_packages, run_module

CAPACITY = 9


@pytest.fixture
def bundle(tmp_path: Path) -> Path:
    """Six terminals with even demands and a far root, in a matrix that is not symmetric."""
    draw = random.Random(5).randint
    rows = [" ".join(str(draw(1, 20) + 15 * (6 in (u, v))) for v in range(7)) for u in range(7)]
    path = tmp_path / "bundle.txt"
    path.write_text("priz7r.dat\n2 4 2 6 2 4\n-----\n cm7r1.dat \n 7\n" + "\n".join(rows))
    return path


def tree_cost(instance: Instance, parents: tuple[int, ...]) -> float:
    """Infinite unless the parents make a feasible tree."""
    loads = [0] * len(parents)
    for terminal in range(1, len(parents)):
        top = terminal
        for _ in parents:
            top = parents[top] or top
        loads[top] += instance.demands[terminal]
        if parents[top] != 0 or loads[top] > instance.capacity:
            return float("inf")
    return sum(instance.costs[parents[v]][v] for v in range(1, len(parents)))


def test_the_reader_puts_the_root_first_and_scales_the_demands(bundle: Path) -> None:
    instance = read_instance(bundle, "cm7r1", CAPACITY)
    assert instance.labels == list("7123456")
    assert (instance.demands, instance.capacity) == ([0, 1, 2, 1, 3, 1, 2], 4)
    assert instance.costs == [list(column) for column in zip(*instance.costs, strict=True)]
    assert (2, 4) not in instance.arcs()
    for name, build in MODELS.items():
        assert count_columns(instance, name) == len(build(instance).columns)


@pytest.mark.parametrize("peer", PEERS)
def test_both_models_give_the_optimum(peer: str, bundle: Path, tmp_path: Path) -> None:
    python = Path(os.environ.get("CMST_PEERS_PYTHON", OWN_VENV / "bin/python"))
    if not python.exists() or missing_packages(python, [PEERS[peer].package]):
        pytest.skip(f"{PEERS[peer].package} is not installed; see CMST_PEERS_PYTHON")
    instance = read_instance(bundle, "cm7r1", CAPACITY)
    optimum = min(tree_cost(instance, (0, *parents)) for parents in product(range(7), repeat=6))
    for model in MODELS:
        path = tmp_path / f"{model}.json"
        done = run_module(
            python, "peer_process", peer, model, bundle, "cm7r1", CAPACITY, 1, 60, path
        )
        assert done.returncode == 0, done.stderr
        result = json.loads(path.read_text())
        assert (result["status"], result["cost"]) == ("optimal", optimum)
        parent = {edge["child"]: instance.labels.index(edge["parent"]) for edge in result["edges"]}
        assert tree_cost(instance, (0, *(parent[v] for v in instance.labels[1:]))) == optimum


def test_a_peer_that_ignores_its_limit_is_ended(bundle: Path, tmp_path: Path) -> None:
    stubborn = (
        "import time; from harness import peer_process, peers; "
        "peers.PEERS['slow'] = peers.Peer('', '', lambda *_: lambda: time.sleep(60)); "
        "peer_process.main()"
    )
    task = ["slow", "single-flow", str(bundle), "cm7r1", "9", "1", "0.01", str(tmp_path / "out")]
    done = subprocess.run([sys.executable, "-B", "-c", stubborn, *task], cwd=ROOT / "benchmarks")
    assert done.returncode == -signal.SIGALRM
