"""docs/layouts.md shows the example's files, output and picture as they are."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build" / "cmst")).absolute()
PAGE = (ROOT / "docs/layouts.md").read_text(encoding="utf-8")
EXAMPLE = ROOT / "examples/layout"


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)


def test_the_tables_are_the_beginnings_of_the_files():
    for name, shown in zip(("farm", "cables", "zones"), blocks("csv"), strict=True):
        assert (EXAMPLE / f"{name}.csv").read_text().startswith(shown)


def test_the_commands_print_and_draw_what_is_shown(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    for block in blocks("console"):
        command, *shown = block.replace("\\\n", "").splitlines()
        arguments = shlex.split(command.removeprefix("$ cmst "))
        done = subprocess.run(
            [CMST, *arguments], cwd=tmp_path, capture_output=True, text=True, timeout=120
        )
        assert done.returncode == 0, done.stderr
        assert shown
        assert set(shown) - {"..."} <= set(done.stdout.splitlines())
    assert (tmp_path / "layout.svg").read_bytes() == (ROOT / "docs/layout.svg").read_bytes()
