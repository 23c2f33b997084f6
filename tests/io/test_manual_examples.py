"""The manual shows the examples' files, output and picture as they are."""

import csv
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build" / "cmst")).absolute()
EXAMPLES = ROOT / "examples"


def blocks(page, language):
    text = (ROOT / f"docs/{page}.md").read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def run_commands(page, folder):
    """Each command of the page must print the lines below it; `...` stands for any others."""
    sessions = "".join(blocks(page, "console")).replace("\\\n", "").split("$ cmst ")[1:]
    assert sessions
    for session in sessions:
        command, *shown = session.splitlines()
        done = subprocess.run(
            [CMST, *shlex.split(command)], cwd=folder, capture_output=True, text=True, timeout=120
        )
        assert shown
        assert done.returncode == (1 if shown[0].startswith("not valid") else 0), done.stderr
        assert set(shown) - {"..."} <= set(done.stdout.splitlines())


def test_the_tables_are_the_beginnings_of_the_files():
    names = ("tiny", "layout/farm", "layout/datasheet", "layout/variants", "layout/datasheet")
    tables = [
        table for page in ("concepts", "layouts", "datasheets") for table in blocks(page, "csv")
    ]
    for name, shown in zip(names, tables, strict=True):
        assert (EXAMPLES / f"{name}.csv").read_text().startswith(shown)


@pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="GDAL is not installed")
def test_the_layouts_commands_print_and_draw_what_is_shown(tmp_path):
    shutil.copytree(EXAMPLES / "layout", tmp_path, dirs_exist_ok=True)
    run_commands("layouts", tmp_path)
    assert (tmp_path / "layout.svg").read_bytes() == (ROOT / "docs/layout.svg").read_bytes()
    with open(tmp_path / "results.csv", newline="") as table:
        for row in csv.DictReader(table):
            shown = f"| {row['variant']} | `{row['status']}` | {row['cost']}"
            assert shown in (ROOT / "docs/layouts.md").read_text()


@pytest.mark.parametrize(
    "page", ["concepts", "datasheets", "formats", "partition", "results", "routes", "rules"]
)
def test_the_commands_print_what_is_shown(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    run_commands(page, tmp_path)
