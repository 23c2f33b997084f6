import os
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
PROGRAM = Path(os.environ.get("CMST", HERE.parents[1] / "build/cmst")).resolve()


@pytest.fixture
def cmst(tmp_path, monkeypatch):
    """Runs a command line in a copy of the fixtures, and checks its exit code."""
    shutil.copytree(HERE / "fixtures", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line, code=0):
        done = subprocess.run([PROGRAM, *line.split()], capture_output=True, text=True, timeout=120)
        assert done.returncode == code, done.stdout + done.stderr
        return done

    return run
