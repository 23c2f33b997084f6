import os
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent


@pytest.fixture
def run():
    """Runs the command in a folder of instances, and returns what it prints. It must succeed."""
    program = Path(os.environ.get("CMST", HERE.parents[1] / "build/cmst")).resolve()

    def run(folder, *arguments):
        words = [program, *arguments]
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
