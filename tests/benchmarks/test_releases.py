"""The comparison of a build with earlier releases."""

import os
import subprocess
import sys
from pathlib import Path

from harness.common import ROOT

PROGRAM = Path(os.environ.get("CMST", ROOT / "build" / "cmst")).absolute()
WITHOUT_THREADS = f"""#!/bin/sh
case "$*" in *--help*) exit 0;; *--threads*) exit 2;; esac
exec "{PROGRAM}" "$@"
"""


def script(name, *words):
    command = [sys.executable, ROOT / "benchmarks" / name, *words]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_build_is_compared_with_a_release_that_has_no_threads(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("c.csv").write_text(
        "case,file,name,capacity\nte9-seed1/3,te9-seed1-q3.txt,,3\nx/3,missing.txt,,3\n"
    )
    Path("old").write_text(WITHOUT_THREADS)
    Path("old").chmod(0o755)
    common = ["old", "--cmst", PROGRAM, "--cases=c.csv", "--least=0"]
    done = script("compare_releases.py", *common, "--into=a", "--most=1e9")
    assert done.returncode == 0, done.stderr
    assert "Leaving out x/3" in done.stderr
    assert "Geometric mean of 1 ratios" in done.stdout
    assert "| old | 1 of 1 |" in script("report.py", "a/build.csv", "a/old.csv").stdout
    assert script("compare_releases.py", *common, "--into=b", "--most=1e-9").returncode == 1
