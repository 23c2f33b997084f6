"""`cmst verify`, `cmst generate` and the download script, as a user runs them."""

import json
import os
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "tests/io/samples"


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


def cmst(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return run(os.environ.get("CMST", ROOT / "build/cmst"), *arguments)


@pytest.mark.parametrize("family", ["tc", "te", "cm"])
def test_a_generated_instance_is_solved_and_its_results_verify(tmp_path: Path, family: str) -> None:
    instance = tmp_path / "an instance.txt"
    assert cmst("generate", "--family", family, "-n", "12", "-o", instance).returncode == 0
    assert cmst("generate", "--family", family, "-n", "12").stdout == instance.read_text()
    outputs = [tmp_path / f"tree.{extension}" for extension in ("json", "csv", "svg")]
    assert cmst("solve", instance, *(f"--output={path}" for path in outputs)).returncode == 0
    cost = json.loads(outputs[0].read_text())["cost"]
    for result in outputs[:2]:
        verdict = cmst("verify", instance, result)
        assert (verdict.returncode, verdict.stdout.split(",")[0]) == (0, f"valid: cost {cost}")
    assert len(ET.parse(outputs[2]).findall(".//{*}line")) == 12


def test_verify_tells_a_bad_tree_from_bad_input() -> None:
    files = (SAMPLES / "edges.csv", SAMPLES / "tree.csv")
    verdict = cmst("verify", *files, "-Q", "1")
    assert verdict.returncode == 1
    assert verdict.stdout == "not valid: the subtree at 'B' has a load of 2, above the capacity 1\n"
    assert cmst("verify", *files).returncode == 2
    assert cmst("verify", files[0], "-Q", "2").returncode == 2
    for option in ("--decimals", "--symmetrize", "--decimal-mark", "--root"):
        refusal = cmst("verify", *files, "-Q", "2", option, "19")
        assert (refusal.returncode, option in refusal.stderr) == (2, True)


@pytest.mark.parametrize("option", ["--family=xy", "--terminals=0", "--seed=-1", "-Q=1.5"])
def test_generate_names_a_bad_option(option: str) -> None:
    refusal = cmst("generate", option)
    assert (refusal.returncode, refusal.stdout) == (2, "")
    assert option.split("=")[0] in refusal.stderr


def bundle(stem: str, count: int) -> str:
    return "".join(f" {stem}{i}.txt\n 1\n 0 1\n 1 0\n -----\n" for i in range(count))


def download(mirror: Path, folder: Path) -> subprocess.CompletedProcess[str]:
    return run(ROOT / "scripts/download-orlib.sh", "--from", mirror.as_uri(), "--into", folder)


def test_download_keeps_only_whole_files_and_overwrites_nothing(tmp_path: Path) -> None:
    mirror, folder = tmp_path / "a mirror", tmp_path / "a folder"
    mirror.mkdir()
    assert "could not download" in download(mirror, folder).stderr
    (mirror / "capmst1.txt").write_text(bundle("tc1-", 20))
    (mirror / "capmst2.txt").write_text(bundle("cm2r", 15)[:-10])
    assert "not a whole bundle" in download(mirror, folder).stderr
    assert [path.name for path in folder.iterdir()] == ["capmst1.txt"]
    (mirror / "capmst2.txt").write_text(bundle("cm2r", 15))
    assert download(mirror, folder).returncode == 0
    assert (folder / "capmst2.txt").read_text() == bundle("cm2r", 15)
    (folder / "capmst1.txt").write_text("my notes")
    assert download(mirror, folder).returncode == 1
    assert (folder / "capmst1.txt").read_text() == "my notes"


@pytest.mark.skipif("CMST_DATA" not in os.environ, reason="CMST_DATA is not set")
def test_download_accepts_copies_of_the_real_files(tmp_path: Path) -> None:
    mirror = Path(os.environ["CMST_DATA"]).resolve() / "orlib"
    assert download(mirror, tmp_path).returncode == 0
    for name in ("capmst1.txt", "capmst2.txt"):
        assert (tmp_path / name).read_bytes() == (mirror / name).read_bytes()
