"""The limits on work, on the time of all runs and on memory, and the record of the runs."""

import json

import pytest


def solve(cmst, line):
    return json.loads(cmst(f"solve {line} --json --quiet").stdout)


@pytest.fixture
def hard(cmst):
    """An instance that no engine proves within these tests' limits."""
    cmst("generate -n 150 -Q 20 -o hard.txt")
    return "hard.txt"


@pytest.mark.parametrize("algorithm", ["auto", "partition", "heuristic"])
def test_a_run_that_its_work_stops_repeats_exactly(cmst, hard, algorithm):
    def outcome(limit):
        facts = solve(cmst, f"{hard} --algorithm {algorithm} --stats --work-limit {limit}")
        assert facts["status"] == "limit" and facts["cost"] > facts["lower_bound"] > 0
        work = sum(phase["work"] for phase in facts["stats"].values())
        return work, facts["nodes"], facts["lower_bound"], facts["edges"]

    first = outcome("0.15G")
    assert first == outcome("1.5e8")
    assert outcome("0")[0] < first[0] and 0.5e8 < first[0] < 1e9


def test_the_total_time_counts_the_earlier_runs(cmst, hard):
    line = f"{hard} --checkpoint c.ckpt"
    first = solve(cmst, f"{line} --work-limit 1e8")
    again = cmst(f"solve {line} --total-time {first['seconds'] / 2} --time-limit 100 --json")
    assert "has used up its --total-time" in again.stderr
    assert json.loads(again.stdout)["status"] == "limit"
    total = json.loads(again.stdout)["seconds"] + 0.2
    last = solve(cmst, f"{line} --total-time {total}")
    assert last["status"] == "limit" and last["seconds"] >= total - 1e-5


@pytest.mark.parametrize("option", ["--work-limit -1", "--work-limit 5s", "--total-time soon"])
def test_a_limit_in_another_form_is_refused_with_an_example(cmst, option):
    assert "such as" in cmst(f"solve through.csv -Q 3 {option}", 2).stderr
