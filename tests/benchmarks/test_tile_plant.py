"""tile_plant.py moves each copy's zones with its sites, and keeps all names apart."""

import csv
import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "benchmarks" / "tile_plant.py"


def test_ten_copies_stand_side_by_side(tmp_path):
    (tmp_path / "s.csv").write_text("name,type,x,y\nS,substation,0,0\nT,turbine,100,50\n")
    (tmp_path / "z.csv").write_text("zone,kind,x,y\npond,obstacle,10,20\n")
    command = [sys.executable, SCRIPT, "s.csv", "z.csv", "--into", "big"]
    subprocess.run(command, cwd=tmp_path, check=True)
    sites, zones = (
        list(csv.reader((tmp_path / "big" / name).read_text().splitlines()))[1:]
        for name in ("sites.csv", "zones.csv")
    )
    assert len({row[0] for row in sites}) == len({tuple(row[2:]) for row in sites}) == 20
    assert sites[-1] == ["T.4.1", "turbine", "508.000", "101.000"]
    assert zones[-1] == ["pond.4.1", "obstacle", "418.000", "71.000"]
