"""The man pages and the completion keep up with --help."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CMST = os.environ.get("CMST", ROOT / "build" / "cmst")
COMMANDS = ["solve", "batch", "inspect", "verify", "status", "export", "generate"]


def output(*command):
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


def options_in_help(*command):
    rows = re.findall(r"^ {2,6}(?:(-\w), )?(--[a-z-]+)", output(*command, "--help"), re.MULTILINE)
    assert len(rows) >= 2
    return {option for row in rows for option in row if option}


def options_in_page(page):
    """Rendering also shows that the page gives no warning."""
    text = output("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0", page)
    return set(re.findall(r"(?<![\w-])(--[a-z][a-z-]*|-[A-Za-z]\b)", text))


def completions(*words):
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _cmst "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    return set(
        output("bash", "-c", script, ROOT / "packaging/completion.bash", CMST, *words).split()
    )


def test_the_man_page_names_exactly_the_options(tmp_path):
    page = tmp_path / "cmst.1"
    output("cmake", f"-Dprogram={CMST}", f"-Dpage={page}", "-P", ROOT / "packaging/manual.cmake")
    options = set().union(*(options_in_help(CMST, command) for command in COMMANDS))
    assert options_in_page(page) == options | {"--version"}


def test_the_submit_helpers_page_names_every_option():
    page = ROOT / "packaging/cmst-submit.1"
    assert options_in_page(page) >= options_in_help(ROOT / "slurm/cmst-submit")


@pytest.mark.parametrize("command", COMMANDS)
def test_completion_offers_exactly_a_commands_options(command):
    assert completions(command, "-") == options_in_help(CMST, command)


def test_completion_offers_commands_and_values_and_leaves_files_to_the_shell():
    assert completions("") >= set(
        re.findall(r"^  cmst (\S+)", output(CMST, "--help"), re.MULTILINE)
    )
    assert completions("solve", "--algorithm", "p") == {"partition", "price"}
    assert completions("solve", "--penalty", "=", "c") == {"classic", "cycle"}
    assert completions("solve", "fa") == set()
