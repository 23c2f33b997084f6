import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def command():
    """Runs `cmst solve`, and returns its JSON result or else its error's message."""

    def run(*arguments):
        program = os.environ.get("CMST", ROOT / "build/cmst")
        words = [program, "solve", "--json", "--quiet", *map(str, arguments)]
        done = subprocess.run(words, capture_output=True, text=True)
        if done.stdout:
            return json.loads(done.stdout)
        return done.stderr.splitlines()[-1].removeprefix("cmst: error: ")

    return run
