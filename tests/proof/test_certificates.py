"""`cmst solve --certificate` and `cmst-check`, as a user runs them."""

import csv
import json
import os
import random
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build/cmst"))
DATA = os.environ.get("CMST_DATA")
FIXTURES = Path(__file__).parent / "fixtures"
INPUTS = ROOT / "tests/released/0.1/inputs"
TE30 = INPUTS / "te30.txt"


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)


def solve(*arguments):
    done = run(CMST, "solve", *arguments, "--json", "--quiet")
    assert done.returncode in (0, 3), done.stderr
    return json.loads(done.stdout)


def refusal(*arguments):
    done = run(CMST, "solve", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    return done.stderr


def check(*arguments):
    return run(CMST.with_name("cmst-check"), *arguments)


def checked(*arguments):
    done = check(*arguments)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def lines(cost, bound):
    return f"cost {cost}\nlower bound {bound}\n"


@pytest.fixture
def proof(tmp_path):
    return tmp_path / "proof.cert"


@pytest.mark.parametrize(
    "row", list(csv.DictReader((FIXTURES / "cases.csv").open())), ids=lambda row: row["certificate"]
)
def test_stored_certificates_pass_and_need_each_kind_of_line(row, proof):
    instance = (ROOT / row["instance"], "-Q", row["capacity"])
    stored = FIXTURES / row["certificate"]
    assert checked(*instance, stored) == lines(row["optimum"], row["optimum"])
    text = stored.read_text().splitlines()
    for kind in row["needs"].split(";"):
        proof.write_text("\n".join(line for line in text if not line.startswith(kind)))
        assert check(*instance, proof).returncode in (1, 2), kind
    text[2:4] = [f"bound {int(row['optimum']) + 1}", "tree 0"]
    proof.write_text("\n".join(text))
    done = check(*instance, proof)
    assert (done.returncode, done.stdout) == (1, "")
    assert "does not hold" in done.stderr


@pytest.mark.skipif(not DATA, reason="CMST_DATA is not set")
@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("orlib/capmst1.txt", ["--name", "tc80-1", "-Q", "5"]),
        ("orlib/capmst2.txt", ["--name", "cm50r1", "-Q", "800"]),
        ("orlib-single/TC40-1.TXT", ["-Q", "5"]),
        ("orlib-single/TE16.txt", ["-Q", "3"]),
        ("orlib-fixed-width/TC4001.DAT", []),
        ("orlib-fixed-width/te80-1.dat", []),
    ],
)
def test_the_checker_reads_the_public_files(file, options, proof):
    cost = solve(Path(DATA, file), *options, "--certificate", proof)["cost"]
    assert checked(Path(DATA, file), proof, *options) == lines(cost, cost)


def test_a_limit_and_a_cutoff_give_their_bounds(proof):
    instance = (TE30, "-Q", "8")
    result = solve(*instance, "--algorithm", "cut", "--node-limit", "2", "--certificate", proof)
    assert result["status"] == "limit"
    assert checked(*instance, proof) == lines(result["cost"], result["lower_bound"])
    cutoff = result["lower_bound"] + 1
    result = solve(*instance, "--cutoff", str(cutoff), "--certificate", proof)
    assert result["status"] == "cutoff"
    assert checked(*instance, proof).endswith(f"lower bound {result['lower_bound']}\n")


def test_an_exported_instance_with_two_roots_and_decimals(proof, tmp_path):
    instance = (INPUTS / "two-roots.csv", "-Q", "5", "--decimals", "1")
    cost = round(10 * solve(*instance, "--certificate", proof)["cost"])
    assert run(CMST, "export", *instance, "-o", tmp_path / "it.vrp").returncode == 0
    assert checked(tmp_path / "it.vrp", proof) == lines(cost, cost)


@pytest.mark.parametrize("capacity", ["1", "2"], ids=["simple", "search"])
def test_there_is_no_tree(capacity, proof, tmp_path):
    star = tmp_path / "star.csv"
    star.write_text("from,to,cost\nr,a,1\na,b,1\na,c,1\n")
    instance = (star, "--root", "r", "-Q", capacity)
    assert solve(*instance, "--certificate", proof)["status"] == "infeasible"
    assert run(CMST, "export", *instance, "-o", tmp_path / "it.vrp").returncode == 0
    assert checked(tmp_path / "it.vrp", proof) == lines("none", "infinity")


def test_what_cannot_be_certified_is_refused_by_name(proof, tmp_path):
    asked = (TE30, "-Q", "8", "--certificate", proof)
    assert "cannot certify the algorithm partition" in refusal(*asked, "--algorithm", "partition")
    assert "degree" in refusal(*asked, "--max-degree", "3")
    assert "would overwrite" in refusal(*asked, "--checkpoint", proof)
    assert "would overwrite" in refusal(
        TE30, "-Q", "8", "--checkpoint", tmp_path / "a", "--certificate", tmp_path / "a.proof"
    )
    large = tmp_path / "large.csv"
    large.write_text("x,y\n" + "".join(f"{i % 40}00,{i // 40}00\n" for i in range(1025)))
    assert "1025 vertices" in refusal(large, "-Q", "5", "--certificate", proof)
    assert "would overwrite" in refusal(large, "-Q", "5", "--certificate", large)
    assert not proof.exists()


def test_a_checkpoint_needs_its_whole_log(proof, tmp_path):
    search = (TE30, "-Q", "8", "--algorithm", "cut", "--checkpoint", tmp_path / "run")
    leg = (*search, "--node-limit", "25", "--certificate", proof)
    log = tmp_path / "run.proof"
    solve(*leg)
    early = log.read_bytes()
    assert solve(*leg)["status"] == "limit"
    whole = log.read_bytes()
    for damaged in (early, b""):
        log.write_bytes(damaged)
        assert "run.proof is missing, damaged" in refusal(*leg)
    log.write_bytes(whole)
    solve(*search, "--node-limit", "1")
    assert "has run without that option" in refusal(*leg)


def test_unreadable_input_has_exit_code_2(proof, tmp_path):
    stored = FIXTURES / "cut.cert"
    proof.write_bytes(random.Random(1).randbytes(5000))
    for arguments, part in [
        ((TE30, proof, "-Q", "8"), "no certificate"),
        ((TE30, tmp_path / "none", "-Q", "8"), "cannot be read"),
        ((TE30, tmp_path, "-Q", "8"), "cannot be read"),
        ((INPUTS / "farm.csv", stored), "cmst export"),
        ((TE30, stored, "-Q", "1.5"), "whole number"),
        ((TE30,), "usage"),
    ]:
        done = check(*arguments)
        assert (done.returncode, done.stdout) == (2, "")
        assert part in done.stderr


VRP = """NAME : a\nDIMENSION : 2\nCAPACITY : 1\n{}EDGE_WEIGHT_SECTION\n0 4\n{} 0
DEMAND_SECTION\n1 0\n2 1\nDEPOT_SECTION\n1\n-1\nEOF\n"""


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        (VRP.format("", 4), [], 0),
        (VRP.format("", 9), [], 2),
        (VRP.format("COMMENT : a\rNO_EDGE : 4\n", 4), [], 1),
        (VRP.format("DISPLAY_DATA_SECTION\n1 0 0\nNO_EDGE : 4\n", 4), [], 2),
        (VRP.format("DISTANCE : 3\n", 4), [], 2),
        ("1 1\n9 4\n4 9\n7\n", [], 0),
        ("1 1\n9 4\n9\n7\n", [], 2),
        ("1 1\n9 4\n4 9\n---\nsmall\n1 1\n9 2\n2 9\n", ["--name", "smal"], 2),
    ],
    ids=["vrp", "asymmetric", "return", "display", "keyword", "trailer", "lost cell", "name"],
)
def test_the_checker_does_not_misread_an_instance(text, options, code, proof, tmp_path):
    (tmp_path / "instance").write_bytes(text.encode())
    proof.write_text("cmst-certificate 1 terminals 1 bound 4 tree 1 0 weights 1 1 simple end")
    assert check(tmp_path / "instance", proof, *options).returncode == code


def test_a_batch_takes_the_option_as_a_column(tmp_path):
    (tmp_path / "cases.csv").write_text(f"file,capacity,certificate\n{TE30},8,{{run}}.cert\n")
    done = run(CMST, "batch", tmp_path / "cases.csv", "-o", tmp_path / "table.csv")
    assert done.returncode == 0, done.stderr
    [written] = tmp_path.glob("*.cert")
    assert checked(TE30, written, "-Q", "8") == lines(498, 498)


def test_python_takes_the_option_as_a_keyword(proof):
    cmst = pytest.importorskip("cmst")
    assert cmst.solve(TE30, capacity=8, certificate=proof).cost == 498
    assert checked(TE30, proof, "-Q", "8") == lines(498, 498)


def test_a_refusal_names_the_capacity(proof, tmp_path):
    vrp = tmp_path / "te30.vrp"
    run(CMST, "export", TE30, "-Q", "2", "-o", vrp)
    solve(vrp, "-Q", "30", "--certificate", proof)
    done = check(vrp, proof)
    assert done.returncode == 1
    assert "capacity 2, the file's own" in done.stderr and "-Q" in done.stderr
    lone = tmp_path / "te30-seed2.txt"
    lone.write_text(TE30.read_text().split("\n", 1)[1])
    for instance in (vrp, lone):
        assert checked(instance, proof, "-Q", "30", "--name", "TE30-seed2")
        done = check(instance, proof, "-Q", "30", "--name", "tc30")
        assert done.returncode == 2 and "is 'te30-seed2', not 'tc30'" in done.stderr
