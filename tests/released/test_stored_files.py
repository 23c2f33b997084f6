"""Checkpoints and results that a release wrote still open, whole. See README.md for more."""

import csv
import json
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

HERE = Path(__file__).resolve().parent


def read_cases():
    for table in sorted(HERE.glob("*/cases.csv")):
        for row in csv.DictReader(table.read_text().splitlines()):
            stem = table.parent / "stored" / row["name"]
            case = SimpleNamespace(
                inputs=table.parent / "inputs",
                instance=row["instance"].split(),
                search=row["search"].split(),
                finished=not row["stop"],
                checkpoint=stem.with_suffix(".ckpt"),
                results=[stem.with_suffix(f".{kind}") for kind in row["results"].split()],
                then=json.loads(stem.with_suffix(".json").read_text()),
                final_cost=float(row["final_cost"]),
            )
            yield pytest.param(case, id=f"{table.parent.name}/{row['name']}")


each_case = pytest.mark.parametrize("case", list(read_cases()))


@each_case
def test_status_shows_the_search_as_it_was_saved(run, case):
    now = json.loads(run(case.inputs, "status", case.checkpoint, "--json"))
    assert now["status"] == ("optimal" if case.finished else "stopped")
    assert (now["open_prefixes"] == 0) == case.finished
    for key in ("instance", "capacity", "algorithm", "cost", "lower_bound", "nodes"):
        assert now[key] == case.then[key], key


@each_case
def test_a_checkpoint_resumes_to_the_optimum(run, case, tmp_path):
    copy = shutil.copy(case.checkpoint, tmp_path)
    arguments = [*case.instance, *case.search, "--checkpoint", copy, "--json"]
    now = json.loads(run(case.inputs, "solve", *arguments))
    assert now["cost"] == case.final_cost
    assert now["status"] == "optimal" or "heuristic" in case.search
    assert now["lower_bound"] >= case.then["lower_bound"]
    # A search that began afresh would have a history of its own.
    assert now["history"][0] == case.then["history"][0]
    if case.finished:
        assert (now["nodes"], now["edges"]) == (case.then["nodes"], case.then["edges"])


@each_case
def test_a_result_is_valid_and_serves_as_a_start(run, case):
    for result in case.results:
        verdict = run(case.inputs, "verify", *case.instance, result)
        assert verdict.startswith(f"valid: cost {case.then['cost']}")
        # Any tree is within a gap of 100%, so the search ends with the one that it starts from.
        arguments = [*case.instance, "--initial", result, "--gap", "100", "--json"]
        assert json.loads(run(case.inputs, "solve", *arguments))["cost"] <= case.then["cost"]
