"""The Python that has the peers and matplotlib, which nothing but the benchmark needs."""

import os
import subprocess
import sys
from pathlib import Path

from harness.common import ROOT, UsageError, say

OWN_VENV = ROOT / "build-benchmark/venv"
LIST_MISSING = (
    "import importlib.util as u, sys; print(*(p for p in sys.argv[1:] if not u.find_spec(p)))"
)


def missing_packages(python: Path, packages: list[str]) -> list[str]:
    return subprocess.check_output([python, "-c", LIST_MISSING, *packages], text=True).split()


def python_with(packages: list[str], given: Path | None) -> Path:
    """The given Python or else this one, if it has the packages; or our own venv, made to."""
    if given:
        if missing := missing_packages(given, packages):
            raise UsageError(f"{given} lacks {', '.join(missing)}")
        return given
    if not missing_packages(Path(sys.executable), packages):
        return Path(sys.executable)
    python = OWN_VENV / "bin/python"
    try:
        if not (OWN_VENV / "bin/pip").exists():
            subprocess.run([sys.executable, "-m", "venv", OWN_VENV], check=True)
        if missing := missing_packages(python, packages):
            say(f"Installing {', '.join(missing)} in {OWN_VENV}")
            pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
            subprocess.run([python, *pip, *missing], check=True, stdout=sys.stderr)
    except subprocess.CalledProcessError as error:
        raise UsageError(f"could not set up {OWN_VENV}; --python names another Python") from error
    return python


def run_module(
    python: Path, module: str, *arguments: object, given: str = ""
) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [str(python), "-m", f"harness.{module}", *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(ROOT / "benchmarks")},
        input=given,
        capture_output=True,
        text=True,
        check=False,
    )
