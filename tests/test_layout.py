"""Includes run one way, in the order in which docs/architecture.md lists the folders."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SECTION = (ROOT / "docs/architecture.md").read_text().split("\n## Folders\n")[1].split("\n## ")[0]
FOLDERS = re.findall(r"^\| `(\S+)` \|", SECTION, re.MULTILINE)
SOURCES = [path for top in ("src", "mpi") for path in (ROOT / top).rglob("*.[ch]pp")]


def folder_of(path):
    return path.parent.relative_to(ROOT).as_posix()


def included_by(path):
    names = re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE)
    places = [base / name for name in names for base in (ROOT / "src", ROOT, path.parent)]
    return [place for place in places if place.exists()]


def test_the_table_lists_every_folder():
    assert {folder_of(path) for path in SOURCES} == set(FOLDERS)


def test_no_folder_includes_a_later_one():
    upward = [
        (path, header)
        for path in SOURCES
        for header in included_by(path)
        if FOLDERS.index(folder_of(header)) > FOLDERS.index(folder_of(path))
    ]
    assert not upward


def test_the_engine_and_the_reader_are_used_by_nothing_below_them():
    for top in ("src/lp/engine", "src/io/read/read_dataset"):
        uses = {}
        for path in (ROOT / top).parent.glob("*.[ch]pp"):
            headers = {header.with_suffix("") for header in included_by(path)}
            uses.setdefault(path.with_suffix(""), set()).update(headers - {path.with_suffix("")})
        assert ROOT / top in TopologicalSorter(uses).static_order()  # Raises for a cycle.
        assert not [module for module, used in uses.items() if ROOT / top in used]


def test_only_one_folder_sees_clp_and_one_mpi():
    for header, folder in (("<ClpSimplex.hpp>", "src/lp/simplex"), ("<mpi.h>", "mpi")):
        assert {folder_of(path) for path in SOURCES if header in path.read_text()} == {folder}


def test_nothing_includes_the_header_that_lacks_format_since_fmt_12():
    tops = ("src", "mpi", "include", "tests", "benchmarks", "examples", "python")
    paths = [path for top in tops for path in (ROOT / top).rglob("*.[ch]pp")]
    assert len(paths) > len(SOURCES)
    assert not [path for path in paths if "<fmt/core.h>" in path.read_text()]
