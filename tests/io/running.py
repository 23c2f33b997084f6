"""Runs the command for the tests of reading."""

import json
import os
import subprocess
from decimal import Decimal
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def cmst(*arguments):
    command = [os.environ.get("CMST", ROOT / "build/cmst"), *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)


def solved(*arguments):
    done = cmst("solve", *arguments, "--json", "--quiet")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout, parse_float=Decimal)


def refusal(*arguments):
    done = cmst("solve", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    return done.stderr
