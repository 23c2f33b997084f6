"""The benchmark's own logic: cases, caps, continuing, checks and the table."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from faults.job import Fault
from harness.cases import Case, select
from harness.common import ROOT, UsageError
from harness.contest import Contest, Rules, answers, peer_limit, running_order
from harness.results import Results, Row, read_rows
from harness.solver import Solver, contradiction
from harness.summary import Standing, find_faults, summarise


def proof(solver: str, seconds: float, case: str = "a/3") -> Row:
    return Row(case, solver, "single-flow", 1, 60.0, False, "optimal", seconds, 100, 100, "1.0")


def time_out(solver: str, limit: float, bound: int = 90, case: str = "a/3") -> Row:
    return replace(proof(solver, limit + 0.5, case), status="limit", limit=limit, bound=bound)


@pytest.fixture
def solver(tmp_path: Path) -> Solver:
    if "CMST" not in os.environ:
        pytest.skip("CMST does not name the built program")
    return Solver(Path(os.environ["CMST"]), tmp_path)


def test_sets_and_patterns_name_the_right_cases(tmp_path: Path) -> None:
    (tmp_path / "orlib").mkdir()
    for bundle in ("capmst1.txt", "capmst2.txt"):
        (tmp_path / "orlib" / bundle).touch()

    def chosen(*words: str) -> list[Case]:
        return select(list(words), tmp_path, Path("unused"), tmp_path)

    assert [len(chosen(name)) for name in ("small", "orlib", "cm200", "sample")] == [30, 90, 15, 12]
    assert len(chosen("small", "te40-2", "te80-*/10")) == 35
    assert [(case.known, case.known_is_optimal) for case in chosen("te40-2/10")] == [(573, True)]
    assert [(case.capacity, case.known) for case in chosen("te40-2/12")] == [(12, None)]
    for wrong in ("smal", "thanet/8"):
        with pytest.raises(UsageError, match=wrong.partition("/")[0]):
            chosen(wrong)


def test_a_peer_is_capped_only_where_its_figure_cannot_change() -> None:
    rows = [proof("cmst", 0.1), proof("highs", 7.0), time_out("scip", 2.0)]
    assert peer_limit(Rules(), "highs", rows) == 7.0
    assert peer_limit(Rules(), "scip", rows) == 60.0
    assert peer_limit(Rules(cap_at_fastest=True), "scip", rows) == 7.0
    assert peer_limit(Rules(cap_at_factor=50), "scip", rows) == 5.0


def test_the_winner_on_like_cases_runs_first() -> None:
    rows = [proof("scip", 8.0, "te40-1/10"), proof("highs", 7.0, "te40-1/10")]
    peers, models = ("scip", "highs"), ["load-indexed", "single-flow"]
    assert running_order(peers, models, "te40-seed2/10", rows)[0] == ("highs", "single-flow")
    assert running_order(peers, models, "te40-2/3", rows)[0] == ("highs", "load-indexed")
    assert running_order(peers, models, "te40-2/3", [])[0] == ("scip", "load-indexed")


def test_a_stored_run_is_kept_unless_more_is_asked() -> None:
    wanted = time_out("scip", 10.0)
    assert answers(proof("scip", 1.0), wanted)
    assert answers(time_out("scip", 10.0), wanted)
    assert not answers(time_out("scip", 9.0), wanted)
    assert not answers(replace(wanted, status="failed"), wanted)
    assert not answers(proof("highs", 1.0), wanted)
    assert not answers(proof("cmst", 1.0), replace(proof("cmst", 1.0), model="cut"))


def test_the_csv_keeps_its_rows_and_a_foreign_file_is_refused(tmp_path: Path) -> None:
    path = tmp_path / "results.csv"
    treeless = replace(time_out("scip", 2.5), cost=None, capped=True)
    for row in (proof("cmst", 2.0), treeless, proof("cmst", 1.0)):
        Results(path).put(row)
    assert Results(path).rows == [proof("cmst", 1.0), treeless]
    assert len(read_rows(path)) == 3
    path.write_text("name,cost\n")
    with pytest.raises(UsageError, match="line 1"):
        Results(path)


def test_wrong_costs_and_bounds_are_faults() -> None:
    proven, listed = Case("a", 3, Path(), 100, True), Case("a", 3, Path(), 100, False)
    assert contradiction(proven, 100, 100) is None
    assert contradiction(listed, 99, 90) is None
    assert contradiction(proven, 99, 90)
    assert contradiction(listed, 101, 101)
    assert not find_faults([proof("cmst", 1.0), time_out("scip", 2.0)])
    assert find_faults([proof("cmst", 1.0), replace(time_out("scip", 2.0), cost=99)])


def test_the_table_compares_with_the_fastest_peer() -> None:
    rows = [proof("cmst", 0.5), proof("highs", 4.0), proof("scip", 1.0)]
    rows += [proof("cmst", 0.25, "b/3"), time_out("highs", 8.0, case="b/3")]
    rows += [time_out("cmst", 9.0, 95, "c/3"), time_out("highs", 9.0, 96, "c/3")]
    text = summarise([Case(name, 3, Path()) for name in "abc"], rows)
    assert "geometric mean | 8.0 |" in text
    assert "| 2.0 (a/3) |" in text
    assert "every peer | 2 of 3 |" in text
    assert "| 0.250 | > 8 (10.00%) | - | ≥ 32.0 |" in text
    assert str(Standing.of([time_out("cmst", 1.0), proof("scip", 5.0)])) == "not ahead"


def test_cmst_is_run_once_and_checked(solver: Solver, tmp_path: Path) -> None:
    (case,) = select(["cm9-seed1/150"], tmp_path, solver.program, tmp_path)
    results = Results(tmp_path / "results.csv")
    contest = Contest(Rules(algorithm="partition"), solver, Path("unused"), results)
    contest.run(case)
    (first,) = results.rows
    assert first.proven and first.cost
    contest.run(case)
    assert read_rows(results.path) == [first]

    path = tmp_path / "result.json"
    with pytest.raises(Fault, match="below the optimum"):
        solver.checked(replace(case, known=first.cost + 1, known_is_optimal=True), path)
    result = json.loads(path.read_text())
    path.write_text(json.dumps(result | {"edges": result["edges"][1:]}))
    with pytest.raises(Fault, match="not valid"):
        solver.checked(case, path)


def test_another_algorithm_keeps_the_first_rows(solver: Solver, tmp_path: Path) -> None:
    # It stands for a Python that has matplotlib, and draws nothing.
    python = tmp_path / "python"
    python.write_text("#!/bin/sh\n")
    python.chmod(0o755)

    def benchmark(name: str, *options: str) -> subprocess.CompletedProcess[str]:
        command = [sys.executable, ROOT / "benchmarks/benchmark_peers.py", "cm9-seed1/150"]
        command += ["--cmst", solver.program, "--python", python, "-o", tmp_path / name, *options]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    for options in (["--algorithm=cut"], ["--algorithm=price"], ["--algorithm=price", "--redo"]):
        assert benchmark("r.csv", *options).returncode == 0
    cut, price = read_rows(tmp_path / "r.csv")
    assert (cut.model, price.model) == ("cut", "price")
    for row in (cut, price):
        report = benchmark("r.csv", "--report-only", "--algorithm", row.model).stdout
        assert f"| {row.cost} | {row.seconds:.3f} |" in report

    (tmp_path / "notes.md").write_text("mine")
    assert "would be overwritten" in benchmark("notes.csv").stderr
    assert (tmp_path / "notes.md").read_text() == "mine"
